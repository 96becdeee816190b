//! GF(2), 64 terms to a word, lowest bit first.

use super::{FieldOps, RingOps, Vectors, tail};
use crate::arch::Isa;
use crate::number::Rational;
use dashu_base::BitTest;

#[derive(Clone, Copy)]
pub struct Binary(pub Isa);

/// The 64 bits from bit `start` on.
#[inline(always)]
pub fn word_at(words: &[u64], start: usize) -> u64 {
    let word = |index: usize| words.get(index).copied().unwrap_or(0);
    funnel(word(start / 64), word(start / 64 + 1), start % 64)
}

/// The two words shifted down by fewer than 64 bits.
#[inline(always)]
pub fn funnel(low: u64, high: u64, bits: usize) -> u64 {
    low >> bits | high << 1 << (63 - bits)
}

/// The lowest bit of each byte, first byte lowest.
#[inline(always)]
pub fn lowest_bits(eight: [u8; 8]) -> u8 {
    ((u64::from_le_bytes(eight) & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}

/// Zeroes what follows bit `len` in the last of just enough words.
pub fn clear_tail(words: &mut [u64], len: usize) {
    if let Some(last) = words.last_mut() {
        *last &= u64::MAX >> (len.wrapping_neg() % 64);
    }
}

/// The positions of the set bits, ascending.
pub fn set_bits(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let mut rest = word;
        (0..word.count_ones()).map(move |_| {
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            64 * index + bit
        })
    })
}

impl RingOps for Binary {
    type Scalar = bool;

    fn one(&self) -> bool {
        true
    }

    fn add(&self, a: &bool, b: &bool) -> bool {
        a ^ b
    }

    fn neg(&self, a: &bool) -> bool {
        *a
    }

    fn mul(&self, a: &bool, b: &bool) -> bool {
        a & b
    }

    fn scalar(&self, number: &Rational) -> Option<bool> {
        number.denominator().bit(0).then(|| number.numerator().bit(0))
    }

    fn number(&self, scalar: &bool) -> Rational {
        u8::from(*scalar).into()
    }

    fn small_scalar(&self, number: u64) -> Option<bool> {
        Some(number & 1 == 1)
    }

    fn small_number(&self, scalar: &bool) -> Option<u64> {
        Some(u64::from(*scalar))
    }
}

impl FieldOps for Binary {
    fn inverse(&self, a: &bool) -> Option<bool> {
        a.then_some(true)
    }
}

impl Vectors for Binary {
    type Word = u64;
    const PACKING: usize = 64;

    #[inline]
    fn get(&self, words: &[u64], index: usize) -> bool {
        words.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    #[inline]
    fn set(&self, words: &mut [u64], index: usize, value: bool) {
        let word = &mut words[index / 64];
        *word = *word & !(1 << (index % 64)) | u64::from(value) << (index % 64);
    }

    fn extract(&self, words: &[u64], start: usize, len: usize) -> Vec<u64> {
        let count = len.div_ceil(64);
        let source = tail(words, start / 64);
        let mut part = Vec::with_capacity(count);
        let pairs = source.iter().zip(tail(source, 1));
        part.extend(pairs.take(count).map(|(&low, &high)| funnel(low, high, start % 64)));
        part.extend(source.last().filter(|_| part.len() < count).map(|last| last >> (start % 64)));
        part.resize(count, 0);
        clear_tail(&mut part, len);
        part
    }

    fn reversed(&self, words: &[u64], len: usize) -> Vec<u64> {
        let word = |index| words.get(index).map_or(0, |word: &u64| word.reverse_bits());
        let flipped: Vec<u64> = (0..len.div_ceil(64)).rev().map(word).collect();
        self.extract(&flipped, len.wrapping_neg() % 64, len)
    }

    fn add_scaled(&self, target: &mut [u64], offset: usize, source: &[u64], factor: &bool) {
        let (Some(target), true) = (target.get_mut(offset / 64..), *factor) else { return };
        let bits = offset % 64;
        target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source << bits);
        if bits > 0 && !target.is_empty() {
            target[1..].iter_mut().zip(source).for_each(|(target, source)| *target ^= source >> (64 - bits));
        }
    }

    fn dot(&self, a: &[u64], b: &[u64], offset: usize) -> bool {
        // The two parts of each shifted word are summed apart, so that both loops are plain enough to vectorise.
        let bits = offset % 64;
        let lower = a.iter().zip(tail(b, offset / 64)).fold(0, |sum, (a, b)| sum ^ (a & b >> bits));
        let upper = a.iter().zip(tail(b, offset / 64 + 1)).fold(0, |sum, (a, b)| sum ^ (a & b << 1 << (63 - bits)));
        (lower ^ upper).count_ones() % 2 == 1
    }

    fn first_nonzero(&self, words: &[u64]) -> Option<usize> {
        // A run of words is tested without a branch for each.
        const RUN: usize = 32;
        let is_zero = |run: &&[u64; RUN]| run.iter().fold(0, |any, word| any | word) == 0;
        let zeros = RUN * words.as_chunks().0.iter().take_while(is_zero).count();
        let index = zeros + words[zeros..].iter().position(|&word| word != 0)?;
        Some(64 * index + words[index].trailing_zeros() as usize)
    }

    fn significant(&self, words: &[u64]) -> usize {
        words.iter().rposition(|&word| word != 0).map_or(0, |last| 64 * last + words[last].ilog2() as usize + 1)
    }

    fn word_bytes(&self) -> usize {
        8
    }
}
