//! The prime factors of an integer, as far as a bounded effort finds them.

use super::primality::is_prime;
use super::{BigPrime, RingOps, WordPrime};
use crate::Result;
use crate::arch::Isa;
use crate::runtime::Task;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::UBig;

/// The products that Pollard's rho may take for a number of two words. A longer number's count for more.
pub const EFFORT: usize = 5 << 20;
/// A longer number is not even tested for primality.
const LONGEST_BITS: usize = 1 << 15;
/// The exponents from 9,000 to 140,000 of the Mersenne primes. Long registers are given these lengths, and a test takes seconds.
const MERSENNE_EXPONENTS: [usize; 10] = [9689, 9941, 11213, 19937, 21701, 23209, 44497, 86243, 110503, 132049];

/// Divisors whose product is a number: each is prime, or resisted factoring.
pub type IntegerFactors = Vec<(UBig, bool)>;

/// Factors a number as far as the `effort` allows, and uses some of that up. Its large prime factors are 1 modulo `period`.
pub fn factor_integer(mut number: UBig, period: usize, effort: &mut usize) -> Result<IntegerFactors> {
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
            Ok(word) => rho(&WordPrime::new(word, Isa::active()), &number, 2, &mut { EFFORT })?,
            Err(_) => rho(&BigPrime::new(number.clone(), Isa::active()), &number, period << (period % 2), effort)?,
        };
        match divisor {
            Some(divisor) => waiting.extend([number / &divisor, divisor]),
            None => parts.push((number, false)),
        }
    }
    Ok(parts)
}

/// A proper divisor, by Brent's form of Pollard's method. The ring is the integers modulo the number.
///
/// It iterates x^exponent + c. If the exponent divides p - 1, the powers are fewer modulo p, and so repeat sooner (Brent and
/// Pollard, *Factorization of the eighth Fermat number*, 1981).
fn rho<R: RingOps>(ring: &R, number: &UBig, exponent: usize, effort: &mut usize) -> Result<Option<UBig>> {
    // Past two words, each product also allocates.
    let words = crate::number::limbs(number).len();
    let cost =
        if words <= 2 { 1 } else { 4 + words * words / 10 } * (exponent.ilog2() + exponent.count_ones()) as usize;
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
                let power = (0..exponent.ilog2()).rev().fold(value.clone(), |power, bit| {
                    let square = ring.mul(&power, &power);
                    if exponent >> bit & 1 == 1 { ring.mul(&square, &value) } else { square }
                });
                value = ring.add(&power, &constant);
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
