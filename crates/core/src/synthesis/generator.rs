//! The minimal generator of a sequence of A by B matrices, from an order basis.
//!
//! Let S be the series of the N matrices, last first. A row c of A polynomials, of degree d, generates the matrices just when
//! c S is modulo x^N a row r of lower degree. So the pairs (c, r) are the solutions of an order problem for the rows [S; I].
//!
//! The basis takes the rows in order where degrees are equal, so each row has its leading term on the diagonal. The first A
//! rows are then a minimal generator. The other B are what the paper's g is for one sequence: they give every other answer.

use super::order_basis::{OrderBasis, dual, order_basis};
use crate::runtime::Task;
use crate::{Result, Sequence};

/// Rows whose degrees differ by more than this are reduced by a second order basis, and not term by term.
const WIDEST_SPREAD: usize = if cfg!(test) { 4 } else { 32 };

/// With this many columns for each row, the dual problem is the quicker.
const DUAL_RATIO: usize = 2;

pub struct MatrixGenerator {
    pub degrees: Vec<usize>,
    /// The generator in Popov form, row by row, with each entry reversed at the degree of its row. So for one row it is the
    /// connection polynomial. It is empty if it was not wanted.
    pub connection: Vec<Sequence>,
    /// Whether no other generator of these degrees fits.
    pub is_unique: bool,
    /// For each column that ever raised a degree, about how many of its last terms have been predicted. Ascending.
    pub leads: Vec<i64>,
    /// Whether every system of equations on the way is known to have had full rank. If that holds modulo a prime, it holds over Q.
    pub has_full_rank: bool,
}

/// `entries` has the sequence of each entry of the matrices, row by row. The columns may differ in length.
pub fn minimal_generator(entries: &[Sequence], rows: usize, is_wanted: bool) -> Result<MatrixGenerator> {
    let columns = entries.len() / rows;
    let lens: Vec<_> = entries[..columns].iter().map(Sequence::len).collect();
    let order = *lens.iter().max().expect("there is a column");
    // A shorter column is moved up to end with the others, and its remainder is allowed as much more.
    let latest_first = entries.iter().map(|entry| entry.reversed().scaled(&1.into(), order - entry.len()));
    let series: Vec<_> = latest_first.collect();
    let shifts = [vec![order; rows], lens.clone()].concat();
    let mut basis = basis_of(&series, rows, &shifts, order, is_wanted)?;

    let degrees: Vec<_> = basis.degrees[..rows].iter().map(|degree| degree - order).collect();
    let highest = *degrees.iter().max().expect("there is a row");
    let lowest = *degrees.iter().min().expect("there is a row");
    // The least degree of a generating row that each of the other rows could be added to.
    let mut others: Vec<_> = basis.degrees[rows..].iter().map(|degree| degree + 1 - order).collect();
    // A column that is shorter than a row accounts for some multiples in which c is zero.
    let multiples: usize = others.iter().map(|&other| (highest + 1).saturating_sub(other)).sum();
    let zeros: usize = lens.iter().map(|&len| highest.saturating_sub(len)).sum();
    for len in &lens {
        if let Some(never_raised) = others.iter().position(|&other| other == len + 1) {
            others.swap_remove(never_raised);
        }
    }
    let mut leads: Vec<_> = others.iter().map(|&other| other as i64 - highest as i64 - 1).collect();
    leads.sort_unstable();
    let has_full_rank = are_balanced(&basis.degrees, &shifts);

    let mut ranking: Vec<_> = (0..rows).collect();
    if is_wanted && highest - lowest > WIDEST_SPREAD {
        // With these shifts, the basis is the Popov form times a constant triangular matrix (Sarkar and Storjohann, 2011).
        let top = basis.degrees.iter().max().expect("there is a row");
        let levelling: Vec<_> =
            basis.degrees.iter().zip(&shifts).map(|(degree, shift)| top - (degree - shift)).collect();
        basis = basis_of(&series, rows, &levelling, order, true)?;
    } else {
        ranking.sort_by_key(|&row| degrees[row]);
    }
    let connection = if is_wanted { popov_connection(&basis.rows[..rows], &degrees, &ranking)? } else { Vec::new() };
    Ok(MatrixGenerator { degrees, connection, is_unique: multiples == zeros, leads, has_full_rank })
}

/// The order basis of [S; I]: its degrees, and if it is wanted, at least its first rows and columns.
fn basis_of(series: &[Sequence], rows: usize, shifts: &[usize], order: usize, is_wanted: bool) -> Result<OrderBasis> {
    let columns = shifts.len() - rows;
    if columns >= DUAL_RATIO * rows {
        return dual::basis(series, rows, shifts, order, is_wanted);
    }
    let one = Sequence::unit(series[0].field());
    let identity = (0..columns * columns).map(|place| one.part(0, usize::from(place % (columns + 1) == 0)));
    order_basis(
        &Vec::from_iter(series.iter().cloned().chain(identity)),
        shifts,
        order,
        if is_wanted { rows } else { 0 },
    )
}

/// Whether each row was raised only when it was the first of least degree, so that no equation was lost.
fn are_balanced(degrees: &[usize], shifts: &[usize]) -> bool {
    let next = (0..degrees.len()).map(|row| (degrees[row], row)).min().expect("there is a row");
    (0..degrees.len()).all(|row| degrees[row] == shifts[row] || (degrees[row] - 1, row) < next)
}

/// Reduces each row by those before it in the `ranking`, and then reverses its entries.
fn popov_connection(basis: &[Vec<Sequence>], degrees: &[usize], ranking: &[usize]) -> Result<Vec<Sequence>> {
    let field = basis[0][0].field();
    let count = basis.len();
    let task = Task::begin(count);
    // With its entries interleaved, a row is one vector, whose terms are in the order in which they lead.
    let leading = |row: usize| degrees[row] * count + row;
    let mut reduced = vec![Sequence::zeros(field, 0); count];
    for (rank, &row) in ranking.iter().enumerate() {
        let mut vector = Sequence::interleaved(&basis[row]);
        let reducible = ranking[..rank].iter().flat_map(|&other| (leading(other)..vector.len()).step_by(count));
        let mut places: Vec<_> = reducible.collect();
        places.sort_unstable();
        for place in places.into_iter().rev() {
            let factor = vector.at(place);
            if factor != 0.into() {
                vector =
                    vector.plus_multiple(&field.neg(&factor), &reduced[place % count], place - leading(place % count));
            }
        }
        debug_assert_eq!(vector.significant(), leading(row) + 1, "the row leads on the diagonal");
        reduced[row] = vector.part(0, leading(row) + 1).scaled(&field.inv(&vector.at(leading(row))), 0);
        task.advance(1)?;
    }
    let entry = |row: usize, column: usize| reduced[row].decimated(column, count).part(0, degrees[row] + 1).reversed();
    Ok((0..count * count).map(|place| entry(place / count, place % count)).collect())
}
