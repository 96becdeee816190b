//! Exact recurrences of rational terms, from their images modulo primes.
//!
//! The values of a profile are the sizes of the leading Hankel minors that are not zero. A minor that is not zero modulo
//! one prime is not zero, so one prime shows a size L for which 2L terms have exactly one recurrence. Its coefficients are
//! found modulo more and more primes, until their rational reconstruction is proved over the integers. A prime may hide a
//! later minor; then the recurrence misses a term, and that says which size is next.

use super::lifting::lift;
use super::modular::{self, Keep, LARGE_TERM_BITS, PRIME_BITS, primes};
use super::reconstruction::Image;
use super::solution::{Jumps, Solution, Want};
use crate::arch::Isa;
use crate::field::{Field, FieldKind, clear_denominators};
use crate::number::{Rational, eliminate};
use crate::poly::integers::{self, largest_bits};
use crate::runtime::{Task, memory, parallel};
use crate::{Element, Polynomial, Result, Sequence};
use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use std::cell::OnceCell;
use std::collections::BTreeSet;

/// Up to this order, elimination on large terms is quicker than primes.
const ELIMINATED_ORDER: usize = 8;

pub struct RationalProblem<'a> {
    terms: &'a [Rational],
    isa: Isa,
    /// The terms times their common denominator.
    integers: OnceCell<Vec<IBig>>,
}

/// The last recurrence that some prefix determines.
pub struct Determined {
    /// The connection polynomial, times its common denominator, with trailing zeros kept.
    pub connection: Vec<IBig>,
    /// The first term that it misses.
    pub miss: Option<usize>,
}

impl Determined {
    pub fn order(&self) -> usize {
        self.connection.len() - 1
    }

    pub fn minimal(&self, field: &Field) -> Result<Polynomial> {
        let fraction = |numerator: &IBig| Element(Rational::new(numerator.clone(), self.connection[0].clone()));
        let task = Task::begin(self.connection.len());
        let threaded = largest_bits(&self.connection) > 1 << 12;
        let fractions = parallel::map(threaded, self.connection.len(), |index| {
            task.advance(1).map(|()| fraction(&self.connection[index]))
        });
        Sequence::new(field, fractions.into_iter().rev().collect::<Result<Vec<_>>>()?).map(Polynomial::new)
    }
}

impl<'a> RationalProblem<'a> {
    pub fn new(terms: &'a Sequence) -> Self {
        let FieldKind::Rationals(rationals) = terms.field().kind() else { unreachable!("the terms are over Q") };
        Self { terms: terms.words(rationals), isa: rationals.0, integers: OnceCell::new() }
    }

    fn integers(&self) -> Result<&[IBig]> {
        if self.integers.get().is_none() {
            // The distinct denominators bound the common one, and each term grows to that size.
            let distinct: BTreeSet<_> = self.terms.iter().map(Rational::denominator).collect();
            let largest = distinct.last().map_or(0, |largest| usize::try_from(*largest).unwrap_or(usize::MAX));
            let chained =
                distinct.iter().zip(distinct.iter().skip(1)).filter(|(small, large)| !(**large % **small).is_zero());
            let bits = chained.map(|(small, _)| small.bit_len()).sum::<usize>().min(largest.saturating_mul(2));
            memory::ensure((bits / 8).saturating_mul(self.terms.len()), "a common denominator for these fractions")?;
        }
        Ok(self.integers.get_or_init(|| clear_denominators(self.terms).0))
    }

    /// The jumps and complexity modulo the first prime that divides no denominator.
    pub fn sample(&self) -> Result<Solution> {
        let first = primes().find_map(|p| modular::solve(self.terms, p, self.isa, Want::Complexity).transpose());
        first.unwrap_or_else(|| Err(crate::error::past_limit!("every prime divides some denominator")))
    }

    /// How many primes make a modulus above every leading minor up to this size.
    pub fn hadamard_primes(&self, order: usize) -> Result<usize> {
        let bits = largest_bits(&self.integers()?[..2 * order]) + order.bit_len().div_ceil(2);
        Ok(order.saturating_mul(bits) / PRIME_BITS + 1)
    }

    /// The one recurrence of this order for twice as many terms. The minor of that size must not be zero.
    fn recurrence(&self, order: usize) -> Result<Vec<IBig>> {
        let integers = &self.integers()?[..2 * order];
        if order <= ELIMINATED_ORDER && largest_bits(integers) >= LARGE_TERM_BITS {
            return by_elimination(integers);
        }
        let task = Task::begin(2 * self.hadamard_primes(order)?);
        let images = |batch: &[u64]| {
            let images = self.solve_modulo_each(2 * order, batch, Want::Leading, &|p, solution| {
                task.advance(1)?;
                // A prime that divides the minor gives a shorter recurrence, which is no image of ours.
                let connection = solution.connection.filter(|_| solution.complexity == order);
                Ok(connection.map(|connection| Image::new(p, connection.coefficients().part(0, order + 1).residues())))
            })?;
            Ok(images.into_iter().flatten().collect())
        };
        let is_proved = |candidate: &[IBig], modulus: &UBig| {
            // Each discrepancy is a multiple of the modulus, so one that is smaller than the modulus is zero.
            let bits = largest_bits(candidate) + largest_bits(integers) + candidate.len().bit_len();
            Ok(!candidate[0].is_zero()
                && (bits + 1 < modulus.bit_len() || first_miss(candidate, integers, order)?.is_none()))
        };
        Ok(lift(order + 1, usize::MAX, images, is_proved)?.expect("the minor is not zero, so there is a solution"))
    }

    /// What `keep` makes of the solution of the first `len` terms modulo each prime that divides no denominator.
    pub fn solve_modulo_each<T: Send>(
        &self,
        len: usize,
        primes: &[u64],
        want: Want,
        keep: &Keep<'_, T>,
    ) -> Result<Vec<T>> {
        if self.terms[..len].iter().all(|term| term.height_bits() < LARGE_TERM_BITS) {
            return modular::solve_each(&self.terms[..len], primes, self.isa, want, keep);
        }
        // A common factor changes no recurrence, and integers can be reduced modulo many primes at once.
        let integers: Vec<_> = self.integers()?[..len].iter().cloned().map(Rational::from).collect();
        modular::solve_each(&integers, primes, self.isa, want, keep)
    }

    /// For the first `len` terms. `hint` gives sizes of minors that are not zero.
    pub fn last_determined(&self, len: usize, hint: &Jumps) -> Result<Determined> {
        let mut order = hint.iter().map(|jump| jump.1).take_while(|order| 2 * order <= len).last().unwrap_or(0);
        loop {
            let connection = self.recurrence(order)?;
            let miss = first_miss(&connection, &self.integers()?[..len], 2 * order)?;
            match miss.map(|miss| miss + 1 - order) {
                Some(next) if 2 * next <= len => order = next,
                _ => return Ok(Determined { connection, miss }),
            }
        }
    }
}

/// A multiple of the connection polynomial of order L for 2L terms, straight from its linear system.
fn by_elimination(terms: &[IBig]) -> Result<Vec<IBig>> {
    let order = terms.len() / 2;
    // Row i says that c_L s(i) + ... + c_1 s(i + L - 1) + c_0 s(i + L) = 0.
    let mut rows: Vec<Vec<IBig>> = terms.windows(order + 1).map(<[IBig]>::to_vec).collect();
    let determinant = eliminate(&mut rows)?;
    assert!(!determinant.is_zero(), "the minor is not zero");
    // Now row i says that determinant * c_(L-i) + row[L] * c_0 = 0.
    Ok([determinant].into_iter().chain(rows.iter().rev().map(|row| -&row[order])).collect())
}

/// The first term, from `start` on, at which the discrepancy is not zero.
pub fn first_miss(connection: &[IBig], terms: &[IBig], mut start: usize) -> Result<Option<usize>> {
    let task = Task::begin(terms.len() - start);
    let mut count = 1;
    while start < terms.len() {
        let end = (start + count).min(terms.len());
        let bits =
            largest_bits(connection) + largest_bits(&terms[start + 1 - connection.len().min(start + 1)..end]) + 64;
        memory::ensure((connection.len() + count).saturating_mul(bits * 2), "checking the recurrence exactly")?;
        if let Some(miss) = integers::product(connection, terms, start..end).iter().position(|value| !value.is_zero()) {
            return Ok(Some(start + miss));
        }
        task.advance(end - start)?;
        start = end;
        count = 4 * connection.len().max(64);
    }
    Ok(None)
}
