//! A far term over Q of a recurrence of order 1, whose coefficients are products of linear factors.
//!
//! The term is an earlier one times a quotient of products of small integers. So the exponent of each prime is counted, and the
//! powers are multiplied up a tree. No gcd or division of large numbers is needed.

use super::Operator;
use crate::field::clear_denominators;
use crate::number::Rational;
use crate::poly::factor_over_q;
use crate::runtime::{Task, memory};
use crate::{Polynomial, Result};
use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use std::ops::Range;

/// The sieve may be this many times as long as the jump.
const WIDEST_SIEVE: i128 = 32;

/// The product of -p_1(n)/p_0(n) over these places. There is none unless it is of that form, with no zero factor.
pub fn ratio(operator: &Operator, places: Range<usize>) -> Result<Option<Rational>> {
    let [below, above] = &operator.coefficients[..] else { return Ok(None) };
    let ordinals = [places.start, places.end - 1].map(|place| i128::from(operator.first_ordinal) + place as i128);
    let mut constant = Rational::from(-1);
    // Each is the slope and the intercept of a factor, and its exponent.
    let mut lines = Vec::new();
    for (coefficients, side) in [(above, 1), (below, -1)] {
        let polynomial = Polynomial::new(coefficients.clone());
        let Some(leading) = Some(polynomial.leading()).filter(|leading| !leading.is_zero()) else { return Ok(None) };
        let monic = polynomial.scaled(&polynomial.field().inv(&leading), 0);
        let Some(factors) = factor_over_q(&monic)? else { return Ok(None) };
        let mut scale = leading.0;
        for factor in factors {
            let (integers, slope) = clear_denominators(factor.polynomial.coefficients().rationals());
            let small = |integer: &IBig| i32::try_from(integer).ok().map(i128::from);
            let [Some(intercept), Some(step)] = integers.iter().map(small).collect::<Vec<_>>()[..] else {
                return Ok(None);
            };
            scale = &scale / &Rational::from(slope.pow(factor.multiplicity));
            lines.push((step, intercept, side * factor.multiplicity as i64));
        }
        constant = if side > 0 { &constant * &scale } else { &constant / &scale };
    }
    let ends = lines.iter().flat_map(|&(slope, intercept, _)| ordinals.map(|n| slope * n + intercept));
    let largest = ends.clone().chain([1]).max().expect("there is one");
    let (top, bottom) = constant.into_parts();
    let is_negative = top.sign() == Sign::Negative && places.len() % 2 == 1;
    let [Ok(top), Ok(bottom)] = [top.into_parts().1, bottom].map(|part| u32::try_from(part).map(|part| part as usize))
    else {
        return Ok(None);
    };
    let largest = largest.max(top.max(bottom) as i128);
    if ends.into_iter().any(|end| end <= 0) || largest > (WIDEST_SIEVE * places.len() as i128).min(u32::MAX.into()) {
        return Ok(None);
    }

    memory::ensure(12 * largest as usize, "a term this far on")?;
    let mut exponents = vec![0i64; largest as usize + 1];
    exponents[top] += places.len() as i64;
    exponents[bottom] -= places.len() as i64;
    for (slope, intercept, exponent) in lines {
        let [first, last] = ordinals.map(|n| (slope * n + intercept) as usize);
        exponents[first..=last].iter_mut().step_by(slope as usize).for_each(|own| *own += exponent);
    }
    onto_primes(&mut exponents);
    let [numerator, denominator] = [1, -1].map(|side| {
        let powers = exponents.iter().enumerate().skip(2).filter(|power| side * power.1 > 0);
        product(&powers.map(|(prime, exponent)| (prime as u64, exponent.unsigned_abs())).collect::<Vec<_>>())
    });
    let sign = if is_negative { Sign::Negative } else { Sign::Positive };
    Ok(Some(Rational::in_lowest_terms(IBig::from_parts(sign, numerator?), denominator?)))
}

/// Hands the exponent of each composite number on to two of its factors.
fn onto_primes(exponents: &mut [i64]) {
    let mut factors = vec![0u16; exponents.len()];
    for prime in 2..=exponents.len().isqrt() {
        if factors[prime] == 0 {
            factors.iter_mut().skip(prime * prime).step_by(prime).for_each(|factor| *factor = prime as u16);
        }
    }
    for (number, &factor) in factors.iter().enumerate().rev().filter(|pair| *pair.1 > 0) {
        let exponent = std::mem::take(&mut exponents[number]);
        exponents[usize::from(factor)] += exponent;
        exponents[number / usize::from(factor)] += exponent;
    }
}

/// The product of powers, by squaring for each bit of the exponents.
fn product(powers: &[(u64, u64)]) -> Result<UBig> {
    fn tree(numbers: &[u64]) -> UBig {
        match numbers.len() {
            ..=16 => numbers.iter().fold(UBig::ONE, |product, &number| product * number),
            len => tree(&numbers[..len / 2]) * tree(&numbers[len / 2..]),
        }
    }
    let bits = powers.iter().map(|power| power.1.ilog2() + 1).max().unwrap_or(0);
    let task = Task::begin(bits as usize);
    (0..bits).rev().try_fold(UBig::ONE, |product, bit| {
        let bases: Vec<_> = powers.iter().filter(|power| power.1 >> bit & 1 == 1).map(|power| power.0).collect();
        task.advance(1).map(|()| product.sqr() * tree(&bases))
    })
}
