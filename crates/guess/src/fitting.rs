//! Finds a linear relation among multiples of the terms, for models whose equations are few.
//!
//! The unknowns come in order, the simplest first, and no more are taken than are needed. That is worked out modulo a prime.
//! Only a relation that holds there is solved for exactly.

use dashu_base::{RemEuclid, UnsignedAbs};
use lincomp_core::field::clear_denominators;
use lincomp_core::number::{eliminate, gcd};
use lincomp_core::{IBig, Rational, Result, UBig};
use std::collections::HashSet;

/// A prime so small that a word holds a sum of thousands of products.
const PRIME: u64 = (1 << 26) - 5;

/// An entry of an equation: an integer, times the term at a place if there is one.
#[derive(Clone, Copy)]
pub struct Evaluation {
    pub factor: i64,
    pub place: Option<usize>,
}

pub struct Fitter<'a> {
    terms: &'a [Rational],
    residues: Vec<u64>,
}

pub struct Relation {
    /// One for each of the first unknowns. They have no common factor.
    pub coefficients: Vec<IBig>,
    /// The different equations, beyond those that it took to fix them.
    pub spare: i64,
}

fn residue(integer: &IBig) -> u64 {
    u64::try_from(integer.rem_euclid(IBig::from(PRIME))).expect("it is below the prime")
}

/// The inverse of a residue, and 0 for 0.
fn inverted(residue: u64) -> u64 {
    let step =
        |power: u64, bit: u32| power * power % PRIME * if (PRIME - 2) >> bit & 1 == 1 { residue } else { 1 } % PRIME;
    (0..=PRIME.ilog2()).rev().fold(1, step)
}

/// An independent column, after elimination.
struct ColumnPivot {
    /// The row in which it is 1.
    row: usize,
    column: usize,
    /// The pivot's entries, and then the multiple of each of the first columns that it is the sum of.
    values: Vec<u32>,
}

impl<'a> Fitter<'a> {
    pub fn new(terms: &'a [Rational]) -> Self {
        let (integers, denominator) = clear_denominators(terms);
        let inverse = inverted(residue(&denominator.into()));
        Self { terms, residues: integers.iter().map(|integer| residue(integer) * inverse % PRIME).collect() }
    }

    fn residue(&self, entry: Evaluation) -> u64 {
        entry.factor.rem_euclid(PRIME as i64) as u64 * entry.place.map_or(1, |place| self.residues[place]) % PRIME
    }

    pub fn value(&self, entry: Evaluation) -> Rational {
        entry.place.map_or(entry.factor.into(), |place| &self.terms[place] * &entry.factor.into())
    }

    /// The first relation among the columns in which one that `is_wanted` has a part. `entry` takes a row and a column.
    pub fn relation(
        &self,
        [rows, columns]: [usize; 2],
        entry: &dyn Fn(usize, usize) -> Evaluation,
        is_wanted: &dyn Fn(usize) -> bool,
    ) -> Result<Option<Relation>> {
        let mut basis = Vec::<ColumnPivot>::new();
        for column in 0..columns {
            let parts = (0..=column).map(|other| u64::from(other == column));
            let mut own: Vec<_> = (0..rows).map(|row| self.residue(entry(row, column))).chain(parts).collect();
            for pivot in &basis {
                let factor = (PRIME - own[pivot.row] % PRIME) as u32;
                own.iter_mut()
                    .zip(&pivot.values)
                    .for_each(|(own, &other)| *own += u64::from(factor) * u64::from(other));
            }
            own.iter_mut().for_each(|value| *value %= PRIME);
            match own[..rows].iter().position(|&value| value != 0) {
                Some(row) => {
                    let scale = inverted(own[row]);
                    basis.push(ColumnPivot {
                        row,
                        column,
                        values: own.iter().map(|value| (value * scale % PRIME) as u32).collect(),
                    });
                }
                None if (0..=column).any(|other| own[rows + other] != 0 && is_wanted(other)) => {
                    let equation =
                        |row: usize| Vec::from_iter((0..=column).map(|column| self.residue(entry(row, column))));
                    let different: HashSet<_> = (0..rows).map(equation).collect();
                    let spare = different.len() as i64 - basis.len() as i64;
                    let coefficients = self.solved(&basis, column, entry)?;
                    return Ok(coefficients.map(|coefficients| Relation { coefficients, spare }));
                }
                None => {}
            }
        }
        Ok(None)
    }

    /// The exact relation of the last column with those of the basis, in the rows of their pivots.
    fn solved(
        &self,
        basis: &[ColumnPivot],
        last: usize,
        entry: &dyn Fn(usize, usize) -> Evaluation,
    ) -> Result<Option<Vec<IBig>>> {
        let columns: Vec<_> = basis.iter().map(|pivot| pivot.column).chain([last]).collect();
        let equation = |pivot: &ColumnPivot| {
            clear_denominators(&Vec::from_iter(columns.iter().map(|&column| self.value(entry(pivot.row, column))))).0
        };
        let mut rows: Vec<_> = basis.iter().map(equation).collect();
        let mut coefficients = vec![IBig::ZERO; last + 1];
        coefficients[last] = -eliminate(&mut rows)?;
        rows.iter().zip(&columns).for_each(|(row, &column)| coefficients[column] = row[basis.len()].clone());
        let content = coefficients.iter().fold(UBig::ZERO, |content, number| gcd(&content, &number.unsigned_abs()));
        Ok((!coefficients[last].is_zero()).then(|| coefficients.into_iter().map(|number| number / &content).collect()))
    }
}
