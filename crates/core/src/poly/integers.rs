//! Products over Z, by packing each polynomial into one integer, and so over Q.

use super::entries::clipped;
use super::{Products, Spectra, schoolbook};
use crate::field::{Rationals, clear_denominators};
use crate::number::{Rational, from_limbs, signed_limbs};
use dashu_base::{BitTest, Sign};
use dashu_int::IBig;
use std::ops::Range;

/// The length of the shorter operand, or of the output, from which packing wins.
const PACKING_CUT_OFF: usize = 24;

pub fn largest_bits(numbers: &[IBig]) -> usize {
    numbers.iter().map(BitTest::bit_len).max().unwrap_or(0)
}

/// The coefficients in `range` of the product.
pub fn product(a: &[IBig], b: &[IBig], range: Range<usize>) -> Vec<IBig> {
    if a.len().min(b.len()).min(range.len()) < PACKING_CUT_OFF {
        let meetings = |k: usize| (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
        return range.map(|k| meetings(k).map(|i| &a[i] * &b[k - i]).sum()).collect();
    }
    let (_, reached) = clipped(b, range.end, a.len() + range.len());
    let skipped = range.start.saturating_sub(a.len());
    let slot = (largest_bits(a) + largest_bits(reached) + a.len().bit_len() + 2).div_ceil(64);
    // Half a slot's range is added to each, so that no coefficient borrows from the next.
    let half = IBig::ONE << (64 * slot - 1);
    let count = (a.len() + reached.len()).max(range.end - skipped);
    let biased = pack(a.iter(), slot) * pack(reached.iter(), slot) + pack(std::iter::repeat_n(&half, count), slot);
    let mut words = signed_limbs(&biased).1.to_vec();
    words.resize(count * slot, 0);
    words
        .chunks(slot)
        .skip(range.start - skipped)
        .take(range.len())
        .map(|slot| IBig::from(from_limbs(slot)) - &half)
        .collect()
}

fn pack<'a>(numbers: impl ExactSizeIterator<Item = &'a IBig>, slot: usize) -> IBig {
    let mut by_sign = [vec![0; numbers.len() * slot], vec![0; numbers.len() * slot]];
    for (index, (sign, words)) in numbers.map(signed_limbs).enumerate() {
        by_sign[usize::from(sign == Sign::Negative)][index * slot..][..words.len()].copy_from_slice(&words);
    }
    IBig::from(from_limbs(&by_sign[0])) - IBig::from(from_limbs(&by_sign[1]))
}

fn add_product(sum: &mut [Rational], factor: &[Rational], signal: &[Rational], start: usize) {
    let (_, reached) = clipped(signal, start + sum.len(), factor.len() + sum.len());
    let first = start.min(factor.len());
    let (factor, a) = clear_denominators(factor);
    let (signal, b) = clear_denominators(reached);
    let denominator = a * b;
    for (numerator, sum) in product(&factor, &signal, first..first + sum.len()).into_iter().zip(sum) {
        *sum = &*sum + &Rational::new(numerator, denominator.clone());
    }
}

impl Products for Rationals {
    fn multiply(
        &self,
        left: &[&[Rational]],
        right: &[&[Rational]],
        inner: usize,
        _cache: Spectra,
    ) -> Vec<Vec<Rational>> {
        schoolbook::multiply(left, right, inner, |sum, a, b| add_product(sum, a, b, 0))
    }

    fn middle_product(
        &self,
        matrix: &[&[Rational]],
        vector: &[&[Rational]],
        range: Range<usize>,
        _cache: &mut Spectra,
    ) -> Vec<Vec<Rational>> {
        schoolbook::middle_product(matrix, vector, range.len(), |sum, a, b| add_product(sum, a, b, range.start))
    }
}
