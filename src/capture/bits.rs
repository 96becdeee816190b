//! Small operations on sequences of bits.

use crate::field::{set_bits, word_at};
use crate::{Field, Polynomial, Sequence};

pub fn ones(bits: &Sequence) -> usize {
    bits.bits().iter().map(|word| word.count_ones() as usize).sum()
}

pub fn share_of_ones(bits: &Sequence) -> f64 {
    ones(bits) as f64 / bits.len().max(1) as f64
}

pub fn zeros(len: usize) -> Sequence {
    Sequence::zeros(&Field::binary(), len)
}

/// As long as the longer of the two.
pub fn xor(a: &Sequence, b: &Sequence) -> Sequence {
    a.plus_multiple(&1.into(), b, 0)
}

/// Zero wherever the mask, which is as long, is 1.
pub fn without(bits: &Sequence, mask: &Sequence) -> Sequence {
    Sequence::of_bits(bits.bits().iter().zip(mask.bits()).map(|(word, mask)| word & !mask).collect(), bits.len())
}

pub fn joined(first: &Sequence, second: &Sequence) -> Sequence {
    first.plus_multiple(&1.into(), second, first.len())
}

/// The first `len` bits of a pattern that repeats for ever.
pub fn repeated(pattern: &Sequence, len: usize) -> Sequence {
    let mut bits = pattern.clone();
    while bits.len() < len {
        bits = joined(&bits, &bits);
    }
    bits.part(0, len)
}

/// From 1 to 64 bits, with the first lowest.
pub fn window(words: &[u64], start: usize, len: usize) -> u64 {
    word_at(words, start) & u64::MAX >> (64 - len)
}

/// 1 + x^lag, which gives [`Sequence::differences`].
pub fn binomial(lag: usize) -> Polynomial {
    Polynomial::new(Sequence::from_bits((0..=lag).map(|power| power == 0 || power == lag)))
}

/// A bit for each place where the recurrence can be checked, set where it fails.
pub fn syndrome(connection: &Polynomial, bits: &Sequence) -> Sequence {
    let degree = connection.len() - 1;
    connection.segment(bits, degree, bits.len().saturating_sub(degree))
}

/// Whether it is a polynomial in x^step.
pub fn is_in_powers_of(polynomial: &Polynomial, step: usize) -> bool {
    set_bits(polynomial.coefficients().bits()).all(|power| power % step == 0)
}
