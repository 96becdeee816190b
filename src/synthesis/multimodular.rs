//! The engine over Q: the recursion modulo primes, and proofs over the integers.
//!
//! The values of a profile are the sizes of the leading Hankel minors that are not zero. A minor that is not zero modulo
//! one prime is not zero. That a minor is zero is proved either by the exact recurrence of the size before it, or by
//! enough primes to pass Hadamard's bound.

use super::modular::{self, Keep, LARGE_TERM_BITS, PRIME_BITS, primes};
use super::reconstruction::Image;
use super::solution::{Jumps, Solution, Want};
use super::{Synthesizer, hankel};
use crate::arch::Isa;
use crate::field::{Field, Kind, clear_denominators};
use crate::number::Rational;
use crate::poly::integers::{self, largest_bits};
use crate::runtime::{Task, memory, parallel};
use crate::{Element, Polynomial, Result, Sequence};
use dashu_base::BitTest;
use dashu_int::IBig;
use std::cell::OnceCell;
use std::collections::BTreeSet;

/// Up to this order, elimination on large terms is quicker than primes.
const ELIMINATED_ORDER: usize = 8;

struct Problem<'a> {
    terms: &'a [Rational],
    isa: Isa,
    /// The terms times their common denominator.
    integers: OnceCell<Vec<IBig>>,
}

/// The last recurrence that some prefix determines.
struct Determined {
    /// The connection polynomial, times its common denominator, with trailing zeros kept.
    connection: Vec<IBig>,
    /// The first term that it misses.
    miss: Option<usize>,
}

impl Determined {
    fn order(&self) -> usize {
        self.connection.len() - 1
    }

    fn minimal(&self, field: &Field) -> Result<Polynomial> {
        let fraction = |numerator: &IBig| Element(Rational::new(numerator.clone(), self.connection[0].clone()));
        let task = Task::begin(self.connection.len());
        let threaded = largest_bits(&self.connection) > 1 << 12;
        let fractions = parallel::map(threaded, self.connection.len(), |index| {
            task.advance(1).map(|()| fraction(&self.connection[index]))
        });
        Sequence::new(field, fractions.into_iter().rev().collect::<Result<Vec<_>>>()?).map(Polynomial::new)
    }
}

impl<'a> Problem<'a> {
    fn new(terms: &'a Sequence) -> Self {
        let (terms, isa) = match terms.field().kind() {
            Kind::Rationals(field) => (terms.words(field), field.0),
            _ => (&[][..], Isa::active()),
        };
        Self { terms, isa, integers: OnceCell::new() }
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
    fn sample(&self) -> Result<Solution> {
        let first = primes().find_map(|p| modular::solve(self.terms, p, self.isa, Want::Complexity).transpose());
        first.unwrap_or_else(|| Err(crate::error::past_limit!("every prime divides some denominator")))
    }

    /// How many primes make a modulus above every leading minor up to this size.
    fn hadamard_primes(&self, order: usize) -> Result<usize> {
        let bits = largest_bits(&self.integers()?[..2 * order]) + order.bit_len().div_ceil(2);
        Ok(order.saturating_mul(bits) / PRIME_BITS + 1)
    }

    /// The one recurrence of this order for twice as many terms. The minor of that size must not be zero.
    fn recurrence(&self, order: usize) -> Result<Vec<IBig>> {
        let integers = &self.integers()?[..2 * order];
        if order <= ELIMINATED_ORDER && largest_bits(integers) >= LARGE_TERM_BITS {
            return hankel::connection(integers);
        }
        let task = Task::begin(2 * self.hadamard_primes(order)?);
        let mut primes = primes();
        let mut known: Option<Image> = None;
        let mut used = 0;
        loop {
            let batch: Vec<u64> = primes.by_ref().take(1 + used / 2).collect();
            used += batch.len();
            memory::ensure(used.saturating_mul(order + 1).saturating_mul(64), "the exact coefficients")?;
            let images = self.solve_modulo_each(2 * order, &batch, Want::Leading, &|p, solution| {
                task.advance(1)?;
                // A prime that divides the minor gives a shorter recurrence, which is no image of ours.
                let connection = solution.connection.filter(|_| solution.complexity == order);
                Ok(connection.map(|connection| Image::new(p, connection.coefficients().part(0, order + 1).bits())))
            })?;
            let Some(image) = Image::combine(images.into_iter().flatten().collect()) else { continue };
            let image = if let Some(known) = known.take() { known.merge(image) } else { image };
            let image = known.insert(image);
            let Some(candidate) = image.reconstruct().filter(|candidate| !candidate[0].is_zero()) else { continue };
            // Each discrepancy is a multiple of the modulus, so one that is smaller than the modulus is zero.
            let bits = largest_bits(&candidate) + largest_bits(integers) + candidate.len().bit_len();
            if bits + 1 < image.modulus.bit_len() || first_miss(&candidate, integers, order)?.is_none() {
                return Ok(candidate);
            }
        }
    }

    /// What `keep` makes of the solution of the first `len` terms modulo each prime that divides no denominator.
    fn solve_modulo_each<T: Send>(&self, len: usize, primes: &[u64], want: Want, keep: &Keep<'_, T>) -> Result<Vec<T>> {
        if self.terms[..len].iter().all(|term| term.height_bits() < LARGE_TERM_BITS) {
            return modular::solve_each(&self.terms[..len], primes, self.isa, want, keep);
        }
        // A common factor changes no recurrence, and integers can be reduced modulo many primes at once.
        let integers: Vec<_> = self.integers()?[..len].iter().cloned().map(Rational::from).collect();
        modular::solve_each(&integers, primes, self.isa, want, keep)
    }

    /// For the first `len` terms. `hint` gives sizes of minors that are not zero.
    fn last_determined(&self, len: usize, hint: &Jumps) -> Result<Determined> {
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

/// The first term, from `start` on, at which the discrepancy is not zero.
fn first_miss(connection: &[IBig], terms: &[IBig], mut start: usize) -> Result<Option<usize>> {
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

pub fn solve(terms: &Sequence, want: Want) -> Result<Solution> {
    let problem = Problem::new(terms);
    let field = terms.field();
    let len = terms.len();
    let sample = problem.sample()?;
    let bare = |complexity| Solution {
        terms: len,
        complexity,
        connection: None,
        auxiliary: None,
        idle: 0,
        jumps: sample.jumps.clone(),
    };
    if want == Want::Complexity && sample.complexity == len.div_ceil(2) {
        return Ok(bare(sample.complexity));
    }
    let last = problem.last_determined(len, &sample.jumps)?;
    let order = last.order();
    match (last.miss, want) {
        (Some(miss), Want::Complexity) => return Ok(bare(miss + 1 - order)),
        (None, Want::Complexity) if largest_bits(&last.connection) > 1 << 10 => return Ok(bare(order)),
        (None, Want::Complexity | Want::Leading) => {
            return Ok(Solution { connection: Some(last.minimal(field)?.reciprocal(order)), ..bare(order) });
        }
        _ => {}
    }
    // Up to the miss, g is a power of z times the recurrence before this one. After it, the terms determine nothing, so
    // only the construction itself can say which pair it reaches.
    let before = if order == 0 {
        Polynomial::power_of_x(field, 0)
    } else {
        problem.last_determined(2 * order - 1, &sample.jumps)?.minimal(field)?
    };
    let reached = last.miss.unwrap_or(len);
    let mut synthesizer = Synthesizer::at(terms.slice(0..reached), &last.minimal(field)?, &before, false);
    synthesizer.extend_plainly(&terms.slice(reached..len))?;
    let (f, g) = synthesizer.polynomials();
    Ok(Solution { jumps: sample.jumps, ..Solution::of_pair(len, &f, &g) })
}

pub fn jumps(terms: &Sequence) -> Result<Jumps> {
    let problem = Problem::new(terms);
    let len = terms.len();
    let sample = problem.sample()?;
    let mut orders: BTreeSet<_> = sample.jumps.iter().map(|jump| jump.1).filter(|order| 2 * order <= len + 1).collect();
    let mut beyond = None;
    if sample.complexity != len.div_ceil(2) {
        let last = problem.last_determined(len, &sample.jumps)?;
        orders.insert(last.order());
        beyond = last.miss.map(|miss| miss + 1 - last.order());
    }
    let doubted = (1..orders.last().copied().unwrap_or(0)).rev().find(|order| !orders.contains(order)).unwrap_or(0);
    if doubted > 0 {
        let mut wanted = problem.hadamard_primes(doubted)?;
        let task = Task::begin(wanted);
        let mut primes = primes();
        // Large terms are reduced modulo many primes at once.
        let batch_len = (wanted / doubted).max(64);
        while wanted > 0 {
            let batch: Vec<u64> = primes.by_ref().take(wanted.min(batch_len)).collect();
            let keep = |_, solution: Solution| task.advance(1).map(|()| solution.jumps);
            for jumps in problem.solve_modulo_each(2 * doubted, &batch, Want::Complexity, &keep)? {
                orders.extend(jumps.iter().map(|jump| jump.1).filter(|&order| order <= doubted));
                wanted -= 1;
            }
        }
    }
    let mut bits = vec![0; len / 64 + 1];
    let mut previous = 0;
    for order in orders.into_iter().filter(|&order| order > 0).chain(beyond) {
        let index = std::mem::replace(&mut previous, order) + order - 1;
        bits[index / 64] |= 1 << (index % 64);
    }
    Ok(Jumps(bits))
}
