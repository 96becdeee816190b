//! The order of x modulo an irreducible polynomial, which needs the factors of q^d - 1. The effort on those is bounded.

use crate::arch::Isa;
use crate::field::primality::is_prime;
use crate::field::{BigPrime, RingOps, WordPrime};
use crate::poly::Residues;
use crate::runtime::Task;
use crate::sorting::Arrange;
use crate::{Polynomial, Result};
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;
use std::collections::BTreeMap;

/// Steps of Pollard's rho for a number of two words, in one description. A longer number's steps count for more.
const EFFORT: usize = 1 << 24;
/// A longer number is not even tested for primality.
const LONGEST_BITS: usize = 1 << 15;
/// The exponents from 9,000 to 140,000 of the Mersenne primes. Long registers are given these lengths, and a test takes seconds.
const MERSENNE_EXPONENTS: [usize; 10] = [9689, 9941, 11213, 19937, 21701, 23209, 44497, 86243, 110503, 132049];

/// Divisors whose product is a number: each is prime, or resisted factoring.
type Parts = Vec<(UBig, bool)>;

pub struct Orders {
    size: UBig,
    effort: usize,
    /// The value at q of each cyclotomic polynomial so far, and its parts.
    cyclotomic: BTreeMap<usize, (UBig, Parts)>,
}

impl Orders {
    pub fn new(size: &UBig) -> Self {
        Self { size: size.clone(), effort: EFFORT, cyclotomic: BTreeMap::new() }
    }

    /// `None` if it depends on a number that could not be factored. The polynomial is not x.
    pub fn of(&mut self, irreducible: &Polynomial) -> Result<Option<UBig>> {
        let degree = irreducible.len() - 1;
        let mut parts = Vec::new();
        for divisor in (1..=degree).filter(|divisor| degree.is_multiple_of(*divisor)) {
            if !self.cyclotomic.contains_key(&divisor) {
                let earlier = self.cyclotomic.iter().filter(|entry| divisor % entry.0 == 0);
                let value = earlier.fold(self.size.pow(divisor) - UBig::ONE, |rest, (_, (value, _))| rest / value);
                let factored = self.factor(value.clone())?;
                self.cyclotomic.insert(divisor, (value, factored));
            }
            parts.extend(self.cyclotomic[&divisor].1.clone());
        }
        let ring = Residues::new(irreducible.clone());
        let x = Polynomial::power_of_x(irreducible.field(), 1);
        let mut order = self.size.pow(degree) - UBig::ONE;
        parts.arrange_by_key(|part| part.1);
        for (part, is_prime) in parts {
            let smaller = &order / &part;
            if ring.pow(&x, &smaller)? == Polynomial::power_of_x(x.field(), 0) {
                order = smaller;
            } else if !is_prime {
                return Ok(None);
            }
        }
        Ok(Some(order))
    }

    fn factor(&mut self, mut number: UBig) -> Result<Parts> {
        let mut parts = Vec::new();
        for trial in 2..1u64 << 12 {
            while &number % trial == 0 {
                number /= trial;
                parts.push((trial.into(), true));
            }
        }
        let mut waiting = Vec::from_iter((!number.is_one()).then_some(number));
        while let Some(number) = waiting.pop() {
            let is_mersenne = MERSENNE_EXPONENTS.iter().any(|&exponent| number == (UBig::ONE << exponent) - UBig::ONE);
            if is_mersenne || (number.bit_len() <= LONGEST_BITS && is_prime(&number)) {
                parts.push((number, true));
                continue;
            }
            let divisor = match u64::try_from(&number) {
                Ok(word) => rho(&WordPrime::new(word, Isa::active()), &number, &mut { EFFORT })?,
                Err(_) => rho(&BigPrime::new(number.clone(), Isa::active()), &number, &mut self.effort)?,
            };
            match divisor {
                Some(divisor) => waiting.extend([number / &divisor, divisor]),
                None => parts.push((number, false)),
            }
        }
        Ok(parts)
    }
}

/// A proper divisor, by Brent's form of Pollard's method. The ring is the integers modulo the number.
fn rho<R: RingOps>(ring: &R, number: &UBig, effort: &mut usize) -> Result<Option<UBig>> {
    let cost = crate::number::limbs(number).len().pow(2).div_ceil(8);
    let task = Task::begin(*effort);
    for attempt in 1.. {
        let constant = ring.small_scalar(attempt).expect("every integer has a residue");
        let mut value = ring.one();
        let mut anchor = ring.one();
        let mut steps = 0usize;
        // Differences share a gcd in batches, which grow slowly so that they seldom catch every factor at once.
        let common = loop {
            let batch = (steps / 64).clamp(1, 256);
            let mut product = ring.one();
            let Some(left) = effort.checked_sub(batch * cost) else { return Ok(None) };
            *effort = left;
            task.advance(batch * cost)?;
            for _ in 0..batch {
                value = ring.add(&ring.mul(&value, &value), &constant);
                steps += 1;
                product = ring.mul(&product, &ring.sub(&value, &anchor));
                if steps.is_power_of_two() {
                    anchor = value.clone();
                }
            }
            let common = ring.number(&product).into_parts().0.unsigned_abs().gcd(number);
            if !common.is_one() {
                break common;
            }
        };
        if common != *number {
            return Ok(Some(common));
        }
    }
    Ok(None)
}
