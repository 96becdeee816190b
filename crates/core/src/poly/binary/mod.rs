//! Products in `GF(2)[x]`: schoolbook, then Karatsuba, then an additive FFT.

mod additive_fft;
mod basis;
mod comb;
mod frobenius;
mod gf64;
mod half_words;
mod karatsuba;
mod network;
mod rows;
mod schoolbook;
mod tables;

use super::entries::{clipped, longest};
use super::transform::{Doubling, Transform};
use super::{Products, Spectra, piecewise};
use crate::field::Binary;
use additive_fft::AdditiveFft;
use karatsuba::Karatsuba;
use std::ops::Range;

/// No product of large matrices takes a transform for fewer words than this.
const DENSE_WORDS: usize = 12;

impl Products for Binary {
    fn doubling(&self, capacity: usize) -> Option<Box<dyn Doubling<Word = u64>>> {
        let fft = AdditiveFft(self.0);
        let is_used = capacity >= 2 * self.0.tuning().additive_fft_words;
        if is_used && fft.is_dense(capacity) { Some(Box::new(fft)) } else { None }
    }

    fn dense_transform(&self, inner: usize, lens: [usize; 2]) -> Option<Box<dyn Transform<Word = u64>>> {
        let shorter = lens[0].min(lens[1]);
        let pays = shorter >= DENSE_WORDS && shorter * inner >= 2 * self.0.tuning().additive_fft_words;
        if pays { Some(Box::new(AdditiveFft(self.0))) } else { None }
    }

    fn multiply(&self, left: &[&[u64]], right: &[&[u64]], inner: usize, cache: Spectra) -> Vec<Vec<u64>> {
        let tuning = self.0.tuning();
        if longest(left).min(longest(right)) >= tuning.additive_fft_words {
            return piecewise::multiply(self, &AdditiveFft(self.0), left, right, inner, cache);
        }
        let mut karatsuba = Karatsuba::new(self.0, tuning.karatsuba_words);
        super::schoolbook::multiply(left, right, inner, |sum, a, b| karatsuba.add_product(sum, a, b))
    }

    fn middle_product(
        &self,
        matrix: &[&[u64]],
        vector: &[&[u64]],
        range: Range<usize>,
        cache: &mut Spectra,
    ) -> Vec<Vec<u64>> {
        let tuning = self.0.tuning();
        if longest(matrix).min(range.len()) >= tuning.additive_fft_words {
            return piecewise::middle_product(&AdditiveFft(self.0), matrix, vector, range, cache);
        }
        let mut karatsuba = Karatsuba::new(self.0, tuning.karatsuba_words);
        super::schoolbook::middle_product(matrix, vector, range.len(), |sum, factor, signal| {
            let (offset, signal) = clipped(signal, range.end, factor.len() + range.len());
            karatsuba.add_middle_product(sum, factor, offset, signal);
        })
    }
}
