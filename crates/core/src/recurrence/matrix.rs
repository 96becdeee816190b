//! The minimal generator of a sequence of vectors or matrices, and what it predicts.

use super::shared::SharedRule;
use super::{ensure_room, find_together, integer_index};
use crate::error::{invalid, quoted};
use crate::poly::matrix_series::continued;
use crate::{Doubt, Element, Error, Evidence, Polynomial, Result, Sequence, evidence};
use std::fmt;
use std::str::FromStr;

/// The most rows, and the most columns.
const MOST_LINES: usize = 1 << 12;
/// Over Q, this many of the next matrices of integers should be integers too.
const INTEGERS_AHEAD: usize = 16;

/// The size of a matrix. It parses from, and prints as, `2x3` for two rows and three columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MatrixShape {
    rows: usize,
    columns: usize,
}

impl MatrixShape {
    /// The shape with so many rows and columns, each of which must be from 1 to 4,096.
    pub fn new(rows: usize, columns: usize) -> Result<Self> {
        match [rows, columns].iter().all(|lines| (1..=MOST_LINES).contains(lines)) {
            true => Ok(Self { rows, columns }),
            false => Err(invalid!("a matrix has from 1 to {MOST_LINES} rows and columns, and not {rows} by {columns}")),
        }
    }

    /// A, of A by B.
    pub fn rows(self) -> usize {
        self.rows
    }

    /// B, of A by B.
    pub fn columns(self) -> usize {
        self.columns
    }

    pub fn size(self) -> usize {
        self.rows * self.columns
    }

    /// The sequence of each entry, row by row.
    pub fn entries(self, numbers: &Sequence) -> Result<Vec<Sequence>> {
        let size = self.size();
        if !numbers.len().is_multiple_of(size) {
            let rest = numbers.len() % size;
            return Err(
                invalid!("a {self} matrix has {size} numbers, but the last has only {rest}").advise("check `shape`")
            );
        }
        Ok((0..size).map(|entry| numbers.decimated(entry, size)).collect())
    }
}

impl FromStr for MatrixShape {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let sizes =
            text.split_once(['x', 'X', '\u{d7}']).map(|(rows, columns)| (rows.trim().parse(), columns.trim().parse()));
        let Some((Ok(rows), Ok(columns))) = sizes else {
            return Err(invalid!("{} is no shape: write the rows and the columns as in 2x3", quoted(text)));
        };
        Self::new(rows, columns)
    }
}

impl fmt::Display for MatrixShape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}x{}", self.rows, self.columns)
    }
}

/// Finds the minimal generator of a sequence of matrices. `numbers` has the matrices one after the other, each row by row.
///
/// This is the matrix form of Berlekamp and Massey's problem, as block Wiedemann needs it. About D/A + D/B matrices of A by B
/// determine a generator of complexity D. The time is quasi-linear in their number.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Sequence};
/// // x' = x + 2y and y' = x + y.
/// let pairs = Sequence::new(&Field::rationals(), [1, 1, 3, 2, 7, 5, 17, 12, 41, 29, 99, 70])?;
/// let found = lincomp::find_matrix(&pairs, "2x1".parse()?)?;
/// assert_eq!(found.generator()[0].iter().map(ToString::to_string).collect::<Vec<_>>(), ["x - 1", "-2"]);
/// assert_eq!(found.next_terms(1)?.to_string(), "239,169");
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn find_matrix(numbers: &Sequence, shape: MatrixShape) -> Result<MatrixRecurrence> {
    MatrixRecurrence::find(shape.entries(numbers)?, shape)
}

/// A rows of A polynomials, with the matrices S that they were found from. For each row c, the sum of c_i S(k + i) is zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MatrixRecurrence {
    shape: MatrixShape,
    entries: Vec<Sequence>,
    degrees: Vec<usize>,
    /// The generator, with each entry reversed at the degree of its row.
    connection: Vec<Sequence>,
    evidence: Evidence,
}

impl MatrixRecurrence {
    pub fn find(entries: Vec<Sequence>, shape: MatrixShape) -> Result<Self> {
        let SharedRule { degrees, connection, evidence } = SharedRule::find(&entries, shape.rows)?;
        Ok(Self { shape, entries, degrees, connection, evidence })
    }

    /// The degree of each row of the generator.
    pub fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// The sum of the degrees.
    pub fn complexity(&self) -> usize {
        self.degrees.iter().sum()
    }

    /// The rows, in Popov form: entry (j, j) is monic, and has a higher degree than any to its right or in its column.
    pub fn generator(&self) -> Vec<Vec<Polynomial>> {
        let row = |row: &[Sequence]| row.iter().map(|entry| Polynomial::new(entry.reversed())).collect();
        self.connection.chunks(self.shape.rows).map(row).collect()
    }

    /// How far the matrices justify the row of highest degree, which has the least evidence.
    pub fn evidence(&self) -> Evidence {
        self.evidence
    }

    /// The reasons to distrust it, even if it is confirmed.
    pub fn doubts(&self) -> Result<Vec<Doubt>> {
        let coefficients = || {
            let all = Sequence::interleaved(&self.connection);
            Ok(all.slice(if self.shape.rows == 1 { 1 } else { 0 }..usize::MAX))
        };
        let size = self.entries[0].field().size();
        let mut doubts = evidence::of_recurrence(&self.entries, size, self.highest(), &self.evidence, coefficients)?;
        // One row may be half of another, so fractions among the coefficients need not bring any among the terms.
        if self.shape.rows > 1
            && doubts.contains(&Doubt::Fractional)
            && self.next_terms(INTEGERS_AHEAD)?.iter().all(|number| number.is_integer())
        {
            doubts.retain(|&doubt| doubt != Doubt::Fractional);
        }
        Ok(doubts)
    }

    /// The `count` matrices after those that it was found from, one after the other, each row by row.
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn next_terms(&self, count: usize) -> Result<Sequence> {
        self.terms_from(self.entries[0].len(), count)
    }

    /// `count` matrices from the one at `index`, which is as for [`Recurrence::term`](crate::Recurrence::term).
    ///
    /// # Errors
    /// If no term has that index, or the terms are past a limit, or the work is cancelled.
    pub fn terms_from(&self, index: impl Into<Element>, count: usize) -> Result<Sequence> {
        let index = integer_index(index.into())?;
        let numbers = count.saturating_mul(self.shape.size());
        ensure_room(numbers, Sequence::bytes_for(self.entries[0].field(), numbers))?;
        // Every entry obeys the determinant of the generator, and this many terms of each show that.
        let enough = self.entries[0].len() + 2 * self.complexity();
        let entries = match usize::try_from(&index).ok().filter(|start| start.saturating_add(count) <= enough) {
            Some(start) => self.extended(start + count)?.iter().map(|entry| entry.part(start, count)).collect(),
            None => find_together(&self.extended(enough)?)?.terms_from(Element(index.into()), count)?,
        };
        Ok(Sequence::interleaved(&entries))
    }

    fn highest(&self) -> usize {
        *self.degrees.iter().max().expect("there is a row")
    }

    /// The entries, to at least `len` terms.
    fn extended(&self, len: usize) -> Result<Vec<Sequence>> {
        let mut entries = self.entries.clone();
        let (known, order) = (entries[0].len(), self.highest());
        let latest: Vec<_> = entries.iter().map(|entry| entry.part(known - order, order)).collect();
        for (entry, next) in entries.iter_mut().zip(continued(&self.connection, &latest, len.saturating_sub(known))?) {
            entry.append(&next)?;
        }
        Ok(entries)
    }
}
