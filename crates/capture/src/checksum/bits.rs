//! A packet as one long number, whose last bit is the lowest. That is also its polynomial over GF(2).
//!
//! A search takes tens of thousands of gcds. Most are of a few words, which is too small a job for the engine's polynomials.

use lincomp_core::{Polynomial, Sequence, find, word_at};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// The engine takes a gcd sooner than Stein's method does, if both have more words than this.
const LONG_WORDS: usize = 6;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bits {
    /// The lowest first.
    pub words: SmallVec<[u64; 4]>,
    pub len: usize,
}

pub fn mask(width: usize) -> u64 {
    u64::MAX >> (64 - width)
}

pub fn reversed(value: u64, width: usize) -> u64 {
    value.reverse_bits() >> (64 - width)
}

impl Bits {
    pub fn zeros(len: usize) -> Self {
        Self { words: smallvec![0; len.div_ceil(64)], len }
    }

    pub fn of(packet: &Sequence) -> Self {
        Self { words: packet.bits().into(), len: packet.len() }.backwards()
    }

    pub fn to_sequence(&self) -> Sequence {
        Sequence::of_bits(self.backwards().words.into_vec(), self.len)
    }

    fn backwards(&self) -> Self {
        let words: SmallVec<_> =
            self.words[..self.len.div_ceil(64)].iter().rev().map(|word| word.reverse_bits()).collect();
        Self { len: 64 * words.len(), words }.slice(0..self.len)
    }

    /// Up to 64 bits from a place, which counts from the start.
    pub fn get(&self, place: usize, width: usize) -> u64 {
        word_at(&self.words, self.len - place - width) & mask(width)
    }

    pub fn set(&mut self, place: usize, width: usize, value: u64) {
        self.add_word(self.get(place, width) ^ value, self.len - place - width);
    }

    pub fn slice(&self, range: Range<usize>) -> Self {
        let (low, len) = (self.len - range.end, range.len());
        let word = |start: usize| word_at(&self.words, low + start) & mask((len - start).min(64));
        Self { words: (0..len).step_by(64).map(word).collect(), len }
    }

    /// With the bits of each byte, or of each nibble, the other way round.
    pub fn reflected(mut self, unit: usize) -> Self {
        const LOW_NIBBLES: u64 = u64::MAX / 17;
        for word in &mut self.words {
            *word = word.reverse_bits().swap_bytes();
            if unit == 4 {
                *word = (*word & LOW_NIBBLES) << 4 | *word >> 4 & LOW_NIBBLES;
            }
        }
        self
    }

    /// The two are aligned at their ends.
    pub fn joined_by(&self, other: &Self, join: impl Fn(u64, u64) -> u64) -> Self {
        let word = |bits: &Self, place: usize| bits.words.get(place).copied().unwrap_or(0);
        let words = (0..self.words.len().max(other.words.len())).map(|at| join(word(self, at), word(other, at)));
        Self { words: words.collect(), len: self.len.max(other.len) }
    }

    pub fn xor(&self, other: &Self) -> Self {
        self.joined_by(other, |a, b| a ^ b)
    }

    /// There is none for zero.
    pub fn degree(&self) -> Option<usize> {
        self.words.iter().rposition(|&word| word != 0).map(|top| 64 * top + self.words[top].ilog2() as usize)
    }

    /// The least power of x in it.
    pub fn valuation(&self) -> Option<usize> {
        self.words.iter().position(|&word| word != 0).map(|low| 64 * low + self.words[low].trailing_zeros() as usize)
    }

    /// Adds `word` times x^`shift`.
    pub fn add_word(&mut self, word: u64, shift: usize) {
        let wide = u128::from(word) << (shift % 64);
        for (place, part) in (shift / 64..).zip([wide as u64, (wide >> 64) as u64]).filter(|own| own.1 != 0) {
            self.words.resize(self.words.len().max(place + 1), 0);
            self.words[place] ^= part;
        }
    }

    /// Adds `other` times `factor`.
    pub fn add_product(&mut self, other: &Self, factor: u64) {
        self.words.resize(self.words.len().max(other.words.len() + 1), 0);
        for (place, &word) in other.words.iter().enumerate() {
            let (mut product, mut rest) = (0, factor);
            while rest != 0 {
                product ^= u128::from(word) << rest.trailing_zeros();
                rest &= rest - 1;
            }
            self.words[place] ^= product as u64;
            self.words[place + 1] ^= (product >> 64) as u64;
        }
    }

    /// The lowest two words.
    pub fn low(&self) -> u128 {
        self.words.iter().take(2).rev().fold(0, |low, &word| low << 64 | u128::from(word))
    }

    /// Divides by as many x as it can, and drops zero words from the top.
    fn make_odd(&mut self) {
        let shift = self.valuation().unwrap_or(0);
        if shift >= 64 {
            self.words.drain(..shift / 64);
        }
        let (words, shift) = (&mut self.words[..], shift % 64);
        for place in 1..words.len() {
            words[place - 1] = ((u128::from(words[place]) << 64 | u128::from(words[place - 1])) >> shift) as u64;
        }
        words.last_mut().into_iter().for_each(|top| *top >>= shift);
        let len = words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1);
        self.words.truncate(len);
    }

    /// The greatest common divisor but for powers of x, by Stein's method.
    pub fn gcd(mut self, mut other: Self) -> Self {
        self.make_odd();
        other.make_odd();
        loop {
            if (self.words.len(), self.words.last()) < (other.words.len(), other.words.last()) {
                std::mem::swap(&mut self, &mut other);
            }
            if other.words.is_empty() {
                return self;
            }
            if other.words.len() > LONG_WORDS {
                return self.gcd_by_engine(&other);
            }
            if self.words.len() <= 2 {
                let gcd = short_gcd(self.low(), other.low());
                return Self { words: smallvec![gcd as u64, (gcd >> 64) as u64], len: 128 };
            }
            self.words.iter_mut().zip(&other.words).for_each(|(own, other)| *own ^= other);
            self.make_odd();
        }
    }

    /// Both are odd, and `lower` has no higher degree. The series of their quotient has its reduced denominator as its
    /// connection polynomial.
    fn gcd_by_engine(&self, lower: &Self) -> Self {
        let polynomial = |bits: &Self| Polynomial::new(Sequence::of_bits(bits.words.to_vec(), 64 * bits.words.len()));
        let (numerator, denominator) = (polynomial(lower), polynomial(self));
        let len = 2 * denominator.len();
        let series = numerator.segment(denominator.series_inverse(len).coefficients(), 0, len);
        // A search that is cancelled stops at its next look at the task.
        let Ok(recurrence) = find(&series) else { return Self::default() };
        let gcd = denominator.divided(&recurrence.connection_polynomial()).0;
        Self { words: gcd.coefficients().bits().into(), len: gcd.len() }
    }
}

/// The same for two words. The first is odd.
pub fn short_gcd(mut odd: u128, mut other: u128) -> u128 {
    while other != 0 {
        other >>= other.trailing_zeros();
        (odd, other) = (odd.min(other), odd ^ other);
    }
    odd
}

/// The quotient, if there is no remainder.
pub fn exact_quotient(mut dividend: u128, divisor: u128) -> Option<u128> {
    let mut quotient = 0;
    while dividend != 0 {
        let shift = dividend.ilog2().checked_sub(divisor.ilog2())?;
        (dividend, quotient) = (dividend ^ divisor << shift, quotient | 1 << shift);
    }
    Some(quotient)
}
