//! Small operations on sequences of bits, and the lengths of the simplest codes.

use super::constants::{
    BINS, EQUAL_IN_WINDOW, LAGS, LIKELY, MILD_EQUAL_IN_WINDOW, SIEVED_WORDS, STEADY_BYTES, UNUSUAL,
};
use lincomp_core::{Field, Polynomial, Sequence, set_bits, word_at};
use statrs::function::factorial::ln_binomial;
use std::f64::consts::LN_2;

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

/// A code for all counts from 0: these lengths have weights 1 / ((k + 1)(k + 2)), which sum to 1.
pub fn count_bits(count: usize) -> f64 {
    ((count + 1) as f64 * (count + 2) as f64).log2()
}

pub fn log2_binomial(total: usize, chosen: usize) -> f64 {
    ln_binomial(total as u64, chosen as u64) / LN_2
}

/// Says how many of the places are chosen, by a code that suits a few or by one that suits any number, and then which.
pub fn scattered(places: usize, chosen: usize) -> f64 {
    let any_number = UNUSUAL / 2.0 + LIKELY + ((places + 1) as f64).log2();
    (LIKELY + count_bits(chosen)).min(any_number) + log2_binomial(places, chosen)
}

/// The least that symbols with these counts can take, with the best chances for them.
pub fn entropy(counts: impl IntoIterator<Item = usize> + Clone) -> f64 {
    let total: usize = counts.clone().into_iter().sum();
    counts.into_iter().filter(|&count| count > 0).map(|count| count as f64 * (total as f64 / count as f64).log2()).sum()
}

/// The eight bits from `start` on, with the first lowest.
pub fn byte_at(words: &[u64], start: usize) -> u8 {
    word_at(words, start) as u8
}

/// The share of ones in each of equal stretches, for a plot.
pub fn shares(bits: &Sequence) -> Vec<f64> {
    let count = (bits.len() / 8).clamp(1, BINS);
    let edge = |bin: usize| (bin as f64 / count as f64 * bits.len() as f64) as usize;
    (0..count).map(|bin| share_of_ones(&bits.slice(edge(bin)..edge(bin + 1)))).collect()
}

/// For the window that starts at each word, the bytes at any bit that come again within a few bytes.
pub fn equal_bytes(bits: &Sequence) -> Vec<u32> {
    let words = bits.bits();
    let in_word = |pair: &[u64]| {
        let both = u128::from(pair[1]) << 64 | u128::from(pair[0]);
        let equal_at = |lag: usize| {
            let changes = both ^ both >> (8 * lag);
            let in_byte = [1, 2, 4].into_iter().fold(changes, |changes, shift| changes | changes >> shift);
            (in_byte as u64).count_zeros()
        };
        (1..=LAGS).map(equal_at).sum::<u32>()
    };
    let counts: Vec<_> = words[..bits.len() / 64].windows(2).map(in_word).collect();
    (0..counts.len()).map(|start| counts[start..].iter().take(SIEVED_WORDS).sum()).collect()
}

/// How many of those make a window stand out in a capture of this length.
pub fn many_equal_bytes(len: usize) -> u32 {
    EQUAL_IN_WINDOW + (len + 1).ilog2()
}

/// Fibonacci hashing, to this many bits.
pub fn hashed(value: u64, bits: u32) -> u64 {
    value.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)
}

/// The mild sieve: whether the bits have a stretch that may be data. A few in ten of noise's blocks pass.
pub fn may_hold_data(bits: &Sequence) -> bool {
    let mut steady = bits.differences(8).bits().to_vec();
    steady.truncate(bits.len().saturating_sub(8) / 64);
    // After each round, a zero is a place where the bit stays the same for more bytes.
    let mut run = 1;
    while run < STEADY_BYTES - 1 && !steady.is_empty() {
        let step = run.min(STEADY_BYTES - 1 - run);
        steady = (0..steady.len().saturating_sub(step.div_ceil(8)))
            .map(|word| steady[word] | word_at(&steady, 64 * word + 8 * step))
            .collect();
        run += step;
    }
    steady.iter().any(|&word| word != u64::MAX)
        || equal_bytes(bits).into_iter().any(|count| count >= MILD_EQUAL_IN_WINDOW)
}
