//! Table look-ups, for CPUs with no instruction for carry-less products or for maps of bytes.
//!
//! A product by a fixed element of GF(2^64) is a linear map on words. So is each step of `rows`. Such a map is the sum of
//! the images of the digits of its argument, and those can be looked up. A table repays its making where it is used some
//! dozens of times, which is in all but the lowest levels of butterflies.

use super::gf64;

/// The shortest blocks, in words, that repay a table of half bytes, and a table of bytes.
pub const NIBBLE_TABLE_WORDS: usize = 64;
const BYTE_TABLE_WORDS: usize = 1024;

/// A linear map on words, as the image of each value of each digit.
pub struct MultiplesTable<const DIGITS: usize, const VALUES: usize>([[u64; VALUES]; DIGITS]);

pub type ByteTable = MultiplesTable<8, 256>;
type NibbleTable = MultiplesTable<16, 16>;

impl<const DIGITS: usize, const VALUES: usize> MultiplesTable<DIGITS, VALUES> {
    const DIGIT_BITS: usize = 64 / DIGITS;

    /// From the image of each bit, lowest first.
    #[inline(always)]
    pub fn new(mut images: impl Iterator<Item = u64>) -> Self {
        let mut table = [[0; VALUES]; DIGITS];
        for row in &mut table {
            for bit in 0..Self::DIGIT_BITS {
                let image = images.next().expect("each bit has an image");
                let (without, with) = row.split_at_mut(1 << bit);
                with.iter_mut().zip(without).for_each(|(with, without)| *with = *without ^ image);
            }
        }
        Self(table)
    }

    #[inline(always)]
    pub fn of(&self, word: u64) -> u64 {
        let digit = |place: usize| (word >> (place * Self::DIGIT_BITS)) as usize % VALUES;
        self.0.iter().enumerate().fold(0, |sum, (place, row)| sum ^ row[digit(place)])
    }

    #[inline(never)]
    fn level<const FORWARD: bool>(twiddle: u64, data: &mut [u64]) {
        let times_twiddle = Self::new(std::iter::successors(Some(twiddle), |&image| Some(gf64::times_x(image))));
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (a, b) in low.iter_mut().zip(high) {
            if FORWARD {
                *a ^= times_twiddle.of(*b);
                *b ^= *a;
            } else {
                *b ^= *a;
                *a ^= times_twiddle.of(*b);
            }
        }
    }
}

/// The top level of butterflies of a block that has at least [`NIBBLE_TABLE_WORDS`].
pub fn level<const FORWARD: bool>(twiddle: u64, data: &mut [u64]) {
    if data.len() < BYTE_TABLE_WORDS {
        NibbleTable::level::<FORWARD>(twiddle, data)
    } else {
        ByteTable::level::<FORWARD>(twiddle, data)
    }
}
