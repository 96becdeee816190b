//! What numbers cost to write down with no rule, in bits.
//!
//! Each function here takes the cheapest of a few simple codes. A *plain* code charges for the size of a number. An *adaptive*
//! one first says whether the number is a repeat, and of which, so that zeros and other common values are cheap. Integers may
//! also be written as their differences, so that slow growth is cheap.

use crate::number::Rational;
use crate::{Element, Sequence};
use dashu_base::{EstimatedLog2, UnsignedAbs};
use dashu_int::UBig;
use std::collections::HashMap;

/// In a finite ring, any code but the uniform one pays this much for being chosen. So random terms cost what they seem to.
const CHOICE_BITS: f64 = 8.0;

/// The bits of a number's size, and one more. In a ring of `size` elements, one near that size is a small negative number.
pub fn plain_bits(number: &Rational, size: Option<&UBig>) -> f64 {
    let numerator = number.numerator().unsigned_abs();
    let least =
        size.filter(|&size| numerator < *size).map_or(numerator.clone(), |size| (size - &numerator).min(numerator));
    1.0 + f64::from((least + UBig::ONE).log2_est()) + f64::from(number.denominator().log2_est()).max(0.0)
}

/// The cost of the numbers from `start` on, where a new one costs `fresh` (Witten and Bell's estimate of the chance of that).
fn adaptive_bits(numbers: &[Rational], start: usize, fresh: &dyn Fn(&Rational) -> f64) -> f64 {
    let mut counts = HashMap::<&Rational, f64>::new();
    let mut bits = 0.0;
    for (place, number) in numbers.iter().enumerate() {
        let escapes = counts.len() as f64 + 1.0;
        let total = place as f64 + escapes;
        let count = counts.entry(number).or_default();
        if place >= start && *count > 0.0 {
            bits -= ((*count + escapes * (-fresh(number)).exp2()) / total).log2();
        } else if place >= start {
            bits += fresh(number) - (escapes / total).log2();
        }
        *count += 1.0;
    }
    bits
}

/// The cost of the numbers from `start` on, where a rule predicts those from `predicted` on.
fn cheapest(
    numbers: &[Rational],
    [predicted, start]: [usize; 2],
    size: Option<&UBig>,
    plain: &dyn Fn(&Rational) -> f64,
) -> f64 {
    let uniform = size.map(|size| f64::from(size.log2_est()));
    let mut bits: f64 = numbers[start..].iter().map(plain).sum();
    if !are_equal(&numbers[predicted..]) {
        bits = bits.min(adaptive_bits(numbers, start, &|number| uniform.unwrap_or(f64::INFINITY).min(plain(number))));
    }
    uniform.map_or(bits, |each| (bits + CHOICE_BITS).min(each * (numbers.len() - start) as f64))
}

/// A code under which every number is a repeat would itself be the rule, so it is no rival to one.
fn are_equal(numbers: &[Rational]) -> bool {
    numbers.windows(2).all(|pair| pair[0] == pair[1])
}

fn numbers(terms: &Sequence) -> Vec<Rational> {
    terms.iter().map(|Element(number)| number).collect()
}

/// The cost of the terms from `start` on, once the earlier ones are known. A rule predicts those from `predicted` on.
pub fn term_bits(terms: &Sequence, predicted: usize, start: usize, size: Option<&UBig>) -> f64 {
    let plain = |number: &Rational| plain_bits(number, size);
    let as_they_are = numbers(terms);
    let bits = cheapest(&as_they_are, [predicted, start], size, &plain);
    if size.is_some() || !as_they_are.iter().all(Rational::is_int) {
        return bits;
    }
    let differences = numbers(&terms.scaled(&1.into(), 1).differences(1));
    if are_equal(&differences[predicted..]) {
        bits
    } else {
        bits.min(cheapest(&differences, [predicted, start], size, &plain))
    }
}

/// The cost of a rule's coefficients. Nothing foretells their sizes, so each also pays for saying how long it is.
pub fn coefficient_bits(coefficients: &Sequence, size: Option<&UBig>) -> f64 {
    let with_length = |number: &Rational| plain_bits(number, size) + plain_bits(number, size).log2();
    cheapest(&numbers(coefficients), [0, 0], size, &with_length)
}
