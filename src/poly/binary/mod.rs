//! Products in `GF(2)[x]`: schoolbook, then Karatsuba, then an additive FFT.

mod additive_fft;
mod basis;
mod frobenius;
mod gf64;
mod half_words;
mod karatsuba;
mod network;
mod rows;
mod schoolbook;

use super::matrix::Doubling;
use super::products::{clipped, longest};
use super::{Products, Spectra, blocks};
use crate::arch::{Simd, on_backend};
use crate::field::Binary;
use additive_fft::AdditiveFft;
use karatsuba::Karatsuba;
use std::ops::Range;

/// The length in words of the shorter operand from which each method wins.
#[derive(Clone, Copy)]
pub(super) struct CutOffs {
    pub karatsuba: usize,
    pub fft: usize,
}

impl Binary {
    pub(super) fn cut_offs(&self) -> CutOffs {
        fn of<S: Simd>(_: S) -> CutOffs {
            // With a vector carry-less product, the FFT overtakes schoolbook before Karatsuba does.
            if S::SLOW_CLMUL { CutOffs { karatsuba: 8, fft: 28 } } else { CutOffs { karatsuba: 56, fft: 56 } }
        }
        on_backend!(self.0, simd => of(simd))
    }
}

impl Products for Binary {
    fn doubling(&self, capacity: usize) -> Option<Box<dyn Doubling<Word = u64>>> {
        let fft = AdditiveFft(self.0);
        if fft.is_dense(capacity) { Some(Box::new(fft)) } else { None }
    }

    fn multiply(&self, left: &[&[u64]], right: &[&[u64]], inner: usize, cache: Spectra) -> Vec<Vec<u64>> {
        let cut_offs = self.cut_offs();
        if longest(left).min(longest(right)) >= cut_offs.fft {
            return blocks::multiply(self, &AdditiveFft(self.0), left, right, inner, cache);
        }
        let mut karatsuba = Karatsuba::new(self.0, cut_offs.karatsuba);
        super::schoolbook::multiply(left, right, inner, |sum, a, b| karatsuba.add_product(sum, a, b))
    }

    fn window(&self, matrix: &[&[u64]], vector: &[&[u64]], range: Range<usize>, cache: &mut Spectra) -> Vec<Vec<u64>> {
        let cut_offs = self.cut_offs();
        if longest(matrix).min(range.len()) >= cut_offs.fft {
            return blocks::window(&AdditiveFft(self.0), matrix, vector, range, cache);
        }
        let mut karatsuba = Karatsuba::new(self.0, cut_offs.karatsuba);
        super::schoolbook::window(matrix, vector, range.len(), |sum, factor, signal| {
            let (offset, signal) = clipped(signal, range.end, factor.len() + range.len());
            karatsuba.add_window(sum, factor, offset, signal);
        })
    }
}
