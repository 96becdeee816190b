//! Small linear systems of large integers.
//!
//! Bareiss's elimination (Math. Comp. 22, 1968) divides each new entry exactly by the pivot before, so every entry is a
//! minor of the matrix and no gcd is needed. It takes O(n^3) products.

use crate::Result;
use crate::runtime::Task;
use dashu_int::IBig;

/// Takes n rows, whose first n columns are a square matrix, and gives its determinant, up to sign. Unless that is zero,
/// each later column then holds the determinant times the solution for that column.
pub fn eliminate(rows: &mut [Vec<IBig>]) -> Result<IBig> {
    let size = rows.len();
    let task = Task::begin(size * size);
    let mut last_pivot = IBig::ONE;
    for column in 0..size {
        let Some(place) = (column..size).find(|&row| !rows[row][column].is_zero()) else { return Ok(IBig::ZERO) };
        rows.swap(column, place);
        let pivot_row = std::mem::take(&mut rows[column]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            for later in column + 1..row.len() {
                row[later] = (&row[later] * &pivot_row[column] - &row[column] * &pivot_row[later]) / &last_pivot;
            }
            task.advance(1)?;
        }
        last_pivot = pivot_row[column].clone();
        rows[column] = pivot_row;
    }
    Ok(last_pivot)
}
