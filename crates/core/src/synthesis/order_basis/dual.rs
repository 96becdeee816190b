//! The first rows of the order basis of [S; I], where S has few rows and many columns, through the dual problem.
//!
//! For an A by B matrix S, the basis P has m = A + B rows whose degree is near the order n. The rows that are orthogonal to
//! P modulo x^n are the order problem of the transpose of [I S], which has only A columns. Its basis G has rows of degree near
//! n A / m, and so is about B / A times smaller. With the shifts negated,
//!
//! ```text
//! P = x^n times the transpose of the inverse of G
//! ```
//!
//! The rows of G are taken last first, so that ties in degree fall the other way, and P has its leading terms on the
//! diagonal. Reversed, G has a triangular constant term. So the corner of P that is wanted is a division of series.
//!
//! Source: J. Rosenkilde and A. Storjohann, *Algorithms for simultaneous Padé approximations* (ISSAC 2016).

use super::{OrderBasis, order_basis};
use crate::poly::matrix_series::inverse_corner;
use crate::{Result, Sequence};

/// The degrees of the whole basis, and if it `is_wanted`, its first A rows and columns. `series` is S, row by row, and
/// there is a shift for each row of [S; I].
pub fn basis(series: &[Sequence], rows: usize, shifts: &[usize], order: usize, is_wanted: bool) -> Result<OrderBasis> {
    let (size, columns) = (shifts.len(), shifts.len() - rows);
    let one = Sequence::unit(series[0].field());
    let entry = |place: usize| match (size - 1 - place / rows, place % rows) {
        (row, column) if row < rows => one.part(0, usize::from(row == column)),
        (row, column) => series[column * columns + row - rows].clone(),
    };
    let top = *shifts.iter().max().expect("there is a row");
    let negated: Vec<_> = shifts.iter().rev().map(|shift| top - shift).collect();
    let transposed: Vec<_> = (0..size * rows).map(entry).collect();
    let dual = order_basis(&transposed, &negated, order, if is_wanted { size } else { 0 })?;
    let degrees: Vec<_> = dual.degrees.iter().rev().map(|degree| order + top - degree).collect();
    let mut basis = OrderBasis { rows: Vec::new(), degrees, least_degrees: Vec::new() };
    if is_wanted {
        let reversed: Vec<_> = dual.rows.into_iter().flatten().map(|entry| entry.reversed()).collect();
        let len = |row: usize, column: usize| (basis.degrees[row] + 1).saturating_sub(shifts[column]);
        let longest = (0..rows * rows).map(|place| len(place / rows, place % rows)).max().expect("there is a row");
        let corner = inverse_corner(&reversed, columns..size, longest)?;
        let entry =
            |row: usize, column: usize| corner[rows - 1 - row][rows - 1 - column].part(0, len(row, column)).reversed();
        basis.rows = (0..rows).map(|row| (0..rows).map(|column| entry(row, column)).collect()).collect();
    }
    Ok(basis)
}
