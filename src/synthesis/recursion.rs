//! Divide and conquer, for every field.
//!
//! With x = 1, a step multiplies the column (f, g) by a matrix of polynomials in z. The residuals u = f S and v = g S
//! hold the discrepancies, and h steps depend only on h of their coefficients and on |g| - |f|. Each row is known only
//! up to a constant factor, which no step notices, so the leaves need no inversions.

use super::leaf::{Leaf, Walk, recording_leaf};
use crate::Result;
use crate::field::Value;
use crate::poly::{Matrix, Spectra};
use crate::runtime::{Task, parallel};

/// A half of more leaves than this is worth overlapping with another thread.
const OVERLAP_LEAVES: usize = 4;

/// The matrix of `steps` steps on these residuals: at least its first `rows` rows.
pub fn solve<F: Leaf>(
    field: &F,
    [u, v]: [&[F::Word]; 2],
    steps: usize,
    rows: usize,
    walk: &mut Walk<F>,
    task: &Task,
) -> Result<Matrix<F::Word>> {
    if u.iter().all(Value::is_zero) {
        walk.idle(steps);
        task.advance(steps)?;
        let one = field.pack([field.one()].into_iter());
        let shift = if rows == 2 { field.scaled(&one, steps, &field.one()) } else { Vec::new() };
        return Ok(Matrix::new(vec![one, Vec::new(), Vec::new(), shift], Spectra::default()));
    }
    if steps <= field.leaf_steps() {
        task.advance(steps)?;
        let leaf = if walk.ratios.is_some() { recording_leaf } else { F::leaf };
        return Ok(Matrix::new(leaf(field, u, v, steps, walk), Spectra::default()));
    }

    let early = node_size(field, steps) / 2;
    let first = solve(field, [u, v].map(|residual| &residual[..early / F::PACKING]), early, 2, walk, task)?;
    finish(field, [u, v], steps, first, rows, walk, task)
}

/// The rest of [`solve`], given the matrix of the first half.
fn finish<F: Leaf>(
    field: &F,
    residuals: [&[F::Word]; 2],
    steps: usize,
    mut first: Matrix<F::Word>,
    rows: usize,
    walk: &mut Walk<F>,
    task: &Task,
) -> Result<Matrix<F::Word>> {
    let early = node_size(field, steps) / 2;
    let late = steps - early;
    let middle = early / F::PACKING;
    let end = residuals[0].len();
    let mut window = |range| first.window(field, &residuals, range);
    let second = if late > OVERLAP_LEAVES * field.leaf_steps() && parallel::is_shared() {
        // The second half can start on its own first half while another thread makes the rest of its residuals.
        let third = node_size(field, late) / 2;
        let mut moved = window(middle..middle + third / F::PACKING);
        let (started, rest) = parallel::join(
            || solve(field, [&moved[0], &moved[1]], third, 2, walk, task),
            || window(middle + third / F::PACKING..end),
        );
        moved.iter_mut().zip(rest).for_each(|(moved, rest)| moved.extend(rest));
        finish(field, [&moved[0], &moved[1]], late, started?, rows, walk, task)?
    } else {
        let moved = window(middle..end);
        if rows == 0 {
            drop(first);
            return solve(field, [&moved[0], &moved[1]], late, rows, walk, task);
        }
        solve(field, [&moved[0], &moved[1]], late, rows, walk, task)?
    };
    Ok(if rows == 0 { second } else { second.times(field, rows, first) })
}

/// The least leaf size times a power of two that holds `steps`. Leaves are a little short of a power of two, so that at
/// every level the matrices of random input just fit their transforms.
pub fn node_size<F: Leaf>(field: &F, steps: usize) -> usize {
    field.leaf_steps() * steps.div_ceil(field.leaf_steps()).next_power_of_two()
}
