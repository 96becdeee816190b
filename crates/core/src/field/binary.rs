//! GF(2), 64 terms to a word, lowest bit first.

use super::{FieldOps, RingOps, Vectors, tail};
use crate::arch::{Isa, MAX_LANES, on_backend};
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
        on_backend!(self.0, _simd => {
            target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source << bits);
            if bits > 0 && !target.is_empty() {
                target[1..].iter_mut().zip(source).for_each(|(target, source)| *target ^= source >> (64 - bits));
            }
        })
    }

    #[inline]
    fn add_combination(&self, target: &mut [u64], sources: &[&[u64]], factors: &[bool]) {
        if target.len() < MAX_LANES {
            // A branch on each bit would cost more than these few words.
            for (source, &factor) in sources.iter().zip(factors) {
                let mask = u64::from(factor).wrapping_neg();
                target.iter_mut().zip(*source).for_each(|(target, source)| *target ^= source & mask);
            }
            return;
        }
        // The sources are picked out with no branch, and added four to a pass.
        on_backend!(self.0, _simd => for (sources, factors) in sources.chunks(64).zip(factors.chunks(64)) {
            let mut picked = factors.iter().rev().fold(0u64, |bits, &factor| bits << 1 | u64::from(factor));
            let count = picked.count_ones();
            let len = target.len();
            let mut next = || {
                let source = &sources[picked.trailing_zeros() as usize][..len];
                picked &= picked - 1;
                source
            };
            for _ in 0..count / 4 {
                let [a, b, c, d] = [next(), next(), next(), next()];
                (0..len).for_each(|place| target[place] ^= a[place] ^ b[place] ^ c[place] ^ d[place]);
            }
            for _ in 0..count % 4 {
                target.iter_mut().zip(next()).for_each(|(target, source)| *target ^= source);
            }
        })
    }

    fn transposed(&self, words: &[u64], rows: usize, columns: usize) -> Vec<u64> {
        let [old_stride, stride] = [columns, rows].map(|len| len.div_ceil(64));
        let mut result = vec![0; columns * stride];
        for (band, word) in (0..stride).flat_map(|band| (0..old_stride).map(move |word| (band, word))) {
            let mut square = [0; 64];
            (64 * band..rows).zip(&mut square).for_each(|(row, bits)| *bits = words[row * old_stride + word]);
            transpose_square(&mut square);
            (64 * word..columns).zip(square).for_each(|(column, bits)| result[column * stride + band] = bits);
        }
        result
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

/// Each round exchanges the corners of squares of half the size (Warren, *Hacker's Delight*, section 7-3).
fn transpose_square(rows: &mut [u64; 64]) {
    for size in [32, 16, 8, 4, 2, 1] {
        let lower = u64::MAX / ((1 << size) + 1);
        for block in rows.chunks_exact_mut(2 * size) {
            let (top, bottom) = block.split_at_mut(size);
            for (top, bottom) in top.iter_mut().zip(bottom) {
                let difference = (*top >> size ^ *bottom) & lower;
                *top ^= difference << size;
                *bottom ^= difference;
            }
        }
    }
}

/// The number of ones in the XOR of three rows of words.
pub fn ones_in_sum([a, b, c]: [&[u64]; 3]) -> u32 {
    // No vector is asked for, but the back end may bring a quick count of ones.
    crate::arch::on_backend!(Isa::active(), _simd => a.iter().zip(b).zip(c).map(|((a, b), c)| (a ^ b ^ c).count_ones()).sum())
}
