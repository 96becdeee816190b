//! Divide and conquer, for every field.
//!
//! With x = 1, a step multiplies the column (f, g) by a matrix of polynomials in z. The residuals u = f S and v = g S
//! hold the discrepancies, and h steps depend only on h of their coefficients and on |g| - |f|. Each row is known only
//! up to a constant factor, which no step notices, so the leaves need no inversions.

use super::leaf::{Leaf, Matrix, Walk, recording_leaf};
use crate::Result;
use crate::field::Value;
use crate::poly::{Spectra, slices};
use crate::runtime::Task;

/// The matrix of `steps` steps on these residuals: at least its first `rows` rows.
pub fn solve<F: Leaf>(
    field: &F,
    [u, v]: [&[F::Word]; 2],
    steps: usize,
    rows: usize,
    walk: &mut Walk<F>,
    task: &Task,
) -> Result<Matrix<F>> {
    if u.iter().all(Value::is_zero) {
        walk.idle(steps);
        task.advance(steps)?;
        let one = field.pack([field.one()].into_iter());
        let shift = if rows == 2 { field.scaled(&one, steps, &field.one()) } else { Vec::new() };
        return Ok(vec![one, Vec::new(), Vec::new(), shift]);
    }
    if steps <= field.leaf_steps() {
        task.advance(steps)?;
        return Ok(if walk.ratios.is_some() {
            recording_leaf(field, u, v, steps, walk)
        } else {
            field.leaf(u, v, steps, walk)
        });
    }

    let early = node_size(field, steps) / 2;
    let middle = early / F::PACKING;
    let first = solve(field, [&u[..middle], &v[..middle]], early, 2, walk, task)?;
    let mut cache = Spectra::default();
    let residuals = field.window(&slices(&first), &[u, v], middle..u.len(), &mut cache);
    if rows == 0 {
        drop((first, cache));
        return solve(field, [&residuals[0], &residuals[1]], steps - early, rows, walk, task);
    }
    let second = solve(field, [&residuals[0], &residuals[1]], steps - early, rows, walk, task)?;
    drop(residuals);
    Ok(field.multiply(&slices(&second[..2 * rows]), &slices(&first), 2, cache))
}

/// The least leaf size times a power of two that holds `steps`. Leaves are a little short of a power of two, so that at
/// every level the matrices of random input just fit their transforms.
pub fn node_size<F: Leaf>(field: &F, steps: usize) -> usize {
    field.leaf_steps() * steps.div_ceil(field.leaf_steps()).next_power_of_two()
}
