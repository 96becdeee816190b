//! The recursion: the matrix of h steps of the construction, by divide and conquer, for every field.
//!
//! With x = 1, each step multiplies the column (f, g) by a 2 by 2 matrix of polynomials in z:
//!
//! ```text
//! if D = 0:  [ 1  0 ]      if d <= 0:  [ 1  -q ]      if d > 0:  [ 1  -q ]
//!            [ 0  z ]                  [ 0   z ]                 [ z   0 ]
//! ```
//!
//! The residuals u = f S and v = g S change by the same matrix, and their next coefficients are the discrepancies D and D'.
//! So the next h steps depend only on d and on h coefficients of u and v. That gives the recursion:
//!
//! ```text
//! u, v   |------- early -------|------- late -------|
//!        A = solve(early)
//!                              A (u, v), late part only     a middle product
//!                              B = solve(that)
//! result = B A                                              a product
//! ```
//!
//! The invariant is that D', the first coefficient of v, is not zero. Each row is known only up to a constant factor. No
//! step notices that, so the leaves need no inversions. The cost is O(M(h) log h), where M(h) is that of a product.
//!
//! Sources: this is the form of the half-gcd that Blahut gives for Berlekamp-Massey (*Theory and Practice of Error Control
//! Codes*, 1983, chapter 11), with the middle product of Hanrot, Quercia and Zimmermann (2004).

use super::leaf::{Leaf, recording_leaf};
use super::walk::Walk;
use crate::Result;
use crate::field::Zeroable;
use crate::poly::{Matrix, Spectra, fixed};
use crate::runtime::{Task, parallel};

/// The matrix of `steps` steps on these residuals: at least its first `rows` rows.
pub fn solve<F: Leaf>(
    field: &F,
    [u, v]: [&[F::Word]; 2],
    steps: usize,
    rows: usize,
    walk: &mut Walk<F>,
    task: &Task,
) -> Result<Matrix<F::Word>> {
    debug_assert!(u.len() == field.words_for(steps) && v.len() == u.len());
    debug_assert!(!field.get(v, 0).is_zero(), "the discrepancy of g is not zero");
    if u.iter().all(Zeroable::is_zero) {
        walk.idle(steps);
        task.advance(steps)?;
        let shift = if rows == 2 { field.monomial(steps) } else { Vec::new() };
        return Ok(Matrix::new(vec![field.monomial(0), Vec::new(), Vec::new(), shift], Spectra::default()));
    }
    if steps <= field.leaf_steps() {
        task.advance(steps)?;
        if rows == 0 && walk.ratios.is_none() {
            field.leaf_without_matrix(u, v, steps, walk);
            return Ok(Matrix::new(Vec::new(), Spectra::default()));
        }
        let leaf = if walk.ratios.is_some() { recording_leaf } else { F::leaf };
        return Ok(Matrix::new(leaf(field, u, v, steps, walk).into(), Spectra::default()));
    }

    let early_steps = node_size(field, steps) / 2;
    let early_words = early_steps / F::PACKING;
    let early = solve(field, [&u[..early_words], &v[..early_words]], early_steps, 2, walk, task)?;
    finish(field, [u, v], steps, early, rows, walk, task)
}

/// The rest of [`solve`], given the matrix of the early half.
fn finish<F: Leaf>(
    field: &F,
    residuals: [&[F::Word]; 2],
    steps: usize,
    mut early: Matrix<F::Word>,
    rows: usize,
    walk: &mut Walk<F>,
    task: &Task,
) -> Result<Matrix<F::Word>> {
    let early_steps = node_size(field, steps) / 2;
    let late_steps = steps - early_steps;
    let late_words = early_steps / F::PACKING..residuals[0].len();
    let mut moved_on = |words| fixed::<2, _>(early.middle_product(field, &residuals, words));

    let late = if late_steps > field.leaf_steps() && parallel::is_shared() {
        // The late half has an early half of its own. This thread solves that, while another makes the other residuals.
        let next_steps = node_size(field, late_steps) / 2;
        let cut = late_words.start + next_steps / F::PACKING;
        let [mut u, mut v] = moved_on(late_words.start..cut);
        let (next, [rest_of_u, rest_of_v]) =
            parallel::join(|| solve(field, [&u, &v], next_steps, 2, walk, task), || moved_on(cut..late_words.end));
        u.extend(rest_of_u);
        v.extend(rest_of_v);
        finish(field, [&u, &v], late_steps, next?, rows, walk, task)?
    } else {
        let [u, v] = moved_on(late_words);
        if rows == 0 {
            // No product will need it, and the late half can use its memory.
            drop(early);
            return solve(field, [&u, &v], late_steps, rows, walk, task);
        }
        solve(field, [&u, &v], late_steps, rows, walk, task)?
    };
    Ok(if rows == 0 { late } else { late.times(field, rows, early) })
}

/// The least leaf size times a power of two that holds `steps`.
///
/// The matrix of h steps on random terms has degree about h/2. Leaves are a little short of a power of two, so that at every
/// level such matrices just fit their transforms.
pub fn node_size<F: Leaf>(field: &F, steps: usize) -> usize {
    field.leaf_steps() * steps.div_ceil(field.leaf_steps()).next_power_of_two()
}
