//! Finds a linear relation among multiples of the terms, for models whose equations are few.
//!
//! The unknowns come in order, the simplest first, and no more are taken than are needed. That is worked out modulo a prime.
//! Only a relation that holds there is solved for exactly.

use crate::Result;
use crate::field::clear_denominators;
use crate::number::{Rational, eliminate, gcd, inverse};
use dashu_base::{RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};
use std::collections::HashSet;

const PRIME: u64 = (1 << 31) - 1;

/// An entry of an equation: an integer, times the term at a place if there is one.
#[derive(Clone, Copy)]
pub struct Entry {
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

/// A column, and the multiple of each of the first columns that it is the sum of.
struct Column {
    values: Vec<u64>,
    parts: Vec<u64>,
}

impl<'a> Fitter<'a> {
    pub fn new(terms: &'a [Rational]) -> Self {
        let (integers, denominator) = clear_denominators(terms);
        let inverse = inverse(&(denominator % PRIME).into(), &PRIME.into());
        let inverse = inverse.map_or(0, |inverse| residue(&inverse.into()));
        Self { terms, residues: integers.iter().map(|integer| residue(integer) * inverse % PRIME).collect() }
    }

    fn residue(&self, entry: Entry) -> u64 {
        entry.factor.rem_euclid(PRIME as i64) as u64 * entry.place.map_or(1, |place| self.residues[place]) % PRIME
    }

    pub fn value(&self, entry: Entry) -> Rational {
        entry.place.map_or(entry.factor.into(), |place| &self.terms[place] * &entry.factor.into())
    }

    /// The first relation among the columns in which one that `is_wanted` has a part. `entry` takes a row and a column.
    pub fn relation(
        &self,
        [rows, columns]: [usize; 2],
        entry: &dyn Fn(usize, usize) -> Entry,
        is_wanted: &dyn Fn(usize) -> bool,
    ) -> Result<Option<Relation>> {
        // Each independent column so far, with the row of its pivot.
        let mut basis = Vec::<(usize, Column)>::new();
        for column in 0..columns {
            let values = (0..rows).map(|row| self.residue(entry(row, column))).collect();
            let mut own = Column { values, parts: (0..=column).map(|other| u64::from(other == column)).collect() };
            for (row, other) in &basis {
                let (keep, take) = (other.values[*row], PRIME - own.values[*row]);
                if take < PRIME {
                    let combine = |own: &mut [u64], other: &[u64]| {
                        let others = other.iter().chain(std::iter::repeat(&0));
                        own.iter_mut().zip(others).for_each(|(own, other)| *own = (*own * keep + other * take) % PRIME);
                    };
                    combine(&mut own.values, &other.values);
                    combine(&mut own.parts, &other.parts);
                }
            }
            match own.values.iter().position(|&value| value != 0) {
                Some(row) => basis.push((row, own)),
                None if (0..=column).any(|other| own.parts[other] != 0 && is_wanted(other)) => {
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
        basis: &[(usize, Column)],
        last: usize,
        entry: &dyn Fn(usize, usize) -> Entry,
    ) -> Result<Option<Vec<IBig>>> {
        let columns: Vec<_> = basis.iter().map(|(_, column)| column.parts.len() - 1).chain([last]).collect();
        let equation = |(row, _): &(usize, Column)| {
            clear_denominators(&Vec::from_iter(columns.iter().map(|&column| self.value(entry(*row, column))))).0
        };
        let mut rows: Vec<_> = basis.iter().map(equation).collect();
        let mut coefficients = vec![IBig::ZERO; last + 1];
        coefficients[last] = -eliminate(&mut rows)?;
        rows.iter().zip(&columns).for_each(|(row, &column)| coefficients[column] = row[basis.len()].clone());
        let content = coefficients.iter().fold(UBig::ZERO, |content, number| gcd(&content, &number.unsigned_abs()));
        Ok((!coefficients[last].is_zero()).then(|| coefficients.into_iter().map(|number| number / &content).collect()))
    }
}
