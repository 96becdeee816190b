//! A short recurrence of large integers, straight from its linear system.
//!
//! Bareiss's elimination (Math. Comp. 22, 1968) divides each new entry exactly by the pivot before, so every entry is a
//! minor of the matrix and no gcd is needed. It takes O(L^3) products.

use crate::Result;
use crate::runtime::Task;
use dashu_int::IBig;

/// A multiple of the connection polynomial of order L for 2L terms, whose Hankel minor of size L must not be zero.
pub fn connection(terms: &[IBig]) -> Result<Vec<IBig>> {
    let order = terms.len() / 2;
    let task = Task::begin(order * order);
    // Row i says that c_L s(i) + ... + c_1 s(i + L - 1) + c_0 s(i + L) = 0.
    let mut rows: Vec<Vec<IBig>> = terms.windows(order + 1).map(<[IBig]>::to_vec).collect();
    let mut last_pivot = IBig::ONE;
    for column in 0..order {
        let place = (column..order).find(|&row| !rows[row][column].is_zero()).expect("the minor is not zero");
        rows.swap(column, place);
        let pivot_row = std::mem::take(&mut rows[column]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            for later in column + 1..=order {
                row[later] = (&row[later] * &pivot_row[column] - &row[column] * &pivot_row[later]) / &last_pivot;
            }
            task.advance(1)?;
        }
        last_pivot = pivot_row[column].clone();
        rows[column] = pivot_row;
    }
    // Now row i says that determinant * c_(L-i) + row[L] * c_0 = 0.
    Ok([last_pivot].into_iter().chain(rows.iter().rev().map(|row| -&row[order])).collect())
}
