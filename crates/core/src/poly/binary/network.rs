//! The butterflies of the additive FFT over GF(2^64), and its pointwise products.
//!
//! This transform has no wrap-around to exploit. A middle product is the transpose of a product instead, which on reversed data
//! is the same network with 1 added to each twiddle.

use super::basis::{self, BOTTOM_WORDS};
use super::gf64::{self, BinaryTwiddles, TWIDDLES};
use super::tables;
use crate::arch::transpose::transpose_squares;
use crate::arch::{Buffer, Simd, vectorized};
use crate::poly::butterflies::{self, Butterflies};
use crate::poly::transform::Transformed;
use crate::runtime::parallel;

/// The pointwise products of one or two pairs, summed, and added to `out` or written over it.
pub fn sum_products<S: Simd>(simd: S, pairs: &[(&Buffer, &Buffer)], out: &mut [u64], add: bool) {
    vectorized!(simd, {
        let [first, last] =
            [pairs[0], pairs[pairs.len() - 1]].map(|(a, b)| a.chunks_exact(S::LANES).zip(b.chunks_exact(S::LANES)));
        for (out, ((a, b), (c, d))) in out.chunks_exact_mut(S::LANES).zip(first.zip(last)) {
            let a = simd.load(a);
            let b = simd.load(b);
            let mut even = simd.clmul::<0x00>(a, b);
            let mut odd = simd.clmul::<0x11>(a, b);
            if pairs.len() == 2 {
                let c = simd.load(c);
                let d = simd.load(d);
                even = simd.xor(even, simd.clmul::<0x00>(c, d));
                odd = simd.xor(odd, simd.clmul::<0x11>(c, d));
            }
            let sum = gf64::reduce(simd, even, odd);
            if add { simd.xor_into(out, sum) } else { simd.store(out, sum) }
        }
    })
}

/// The same for many pairs, with one reduction for each sum. It writes over `out`.
pub fn sum_many_products<S: Simd>(simd: S, pairs: &[(&Buffer, &Buffer)], out: &mut [u64]) {
    const VECTORS: usize = 4;
    vectorized!(simd, {
        let len = VECTORS * S::LANES;
        for (start, out) in (0..).step_by(len).zip(out.chunks_exact_mut(len)) {
            let mut sums = [[simd.zero(); 2]; VECTORS];
            for (a, b) in pairs {
                let vectors = a[start..][..len].chunks_exact(S::LANES).zip(b[start..][..len].chunks_exact(S::LANES));
                for ([even, odd], (a, b)) in sums.iter_mut().zip(vectors) {
                    let (a, b) = (simd.load(a), simd.load(b));
                    *even = simd.xor(*even, simd.clmul::<0x00>(a, b));
                    *odd = simd.xor(*odd, simd.clmul::<0x11>(a, b));
                }
            }
            for ([even, odd], out) in sums.into_iter().zip(out.chunks_exact_mut(S::LANES)) {
                simd.store(out, gf64::reduce(simd, even, odd));
            }
        }
    })
}

#[derive(Clone, Copy)]
pub struct BinaryNetwork {
    twiddles: &'static BinaryTwiddles,
    operand: Transformed,
}

impl<S: Simd> Butterflies<S> for BinaryNetwork {
    type Twiddle = S::Vector;
    const BOTTOM_WORDS: usize = BOTTOM_WORDS;
    const OVERLAPPED: bool = S::TUNING.has_clmul;

    #[inline(always)]
    fn twiddle(self, simd: S, block: u64) -> S::Vector {
        simd.splat(self.twiddle_of(block))
    }

    #[inline(always)]
    fn butterfly<const FORWARD: bool, const LAZY: bool>(
        self,
        simd: S,
        a: S::Vector,
        b: S::Vector,
        twiddle: S::Vector,
    ) -> (S::Vector, S::Vector) {
        if FORWARD {
            let a = simd.xor(a, gf64::multiply(simd, b, twiddle));
            (a, simd.xor(a, b))
        } else {
            let b = simd.xor(a, b);
            (simd.xor(a, gf64::multiply(simd, b, twiddle)), b)
        }
    }

    #[inline(always)]
    fn first_butterfly<const FORWARD: bool>(self, simd: S, a: S::Vector, b: S::Vector) -> (S::Vector, S::Vector) {
        // The twiddle is 0 for a factor, and 1 for a signal.
        let sum = simd.xor(a, b);
        let is_signal = simd.splat(if self.operand == Transformed::Signal { u64::MAX } else { 0 });
        if FORWARD {
            (simd.select(is_signal, sum, a), simd.select(is_signal, a, sum))
        } else {
            (simd.select(is_signal, b, a), sum)
        }
    }

    /// Transposes a group of blocks, so that each has a lane to itself. The spectrum stays transposed.
    #[inline(always)]
    fn bottom<const FORWARD: bool>(self, simd: S, data: &mut [u64], first: u64) {
        for (index, group) in data.chunks_exact_mut(BOTTOM_WORDS * S::LANES).enumerate() {
            let first = first + (index * S::LANES) as u64;
            // Before the transpose, each square holds the same words of every block.
            let gathered = |vector: usize| vector % S::LANES * BOTTOM_WORDS + vector / S::LANES * S::LANES;
            let mut block = [simd.zero(); BOTTOM_WORDS];
            for (index, vector) in block.iter_mut().enumerate() {
                *vector = simd.load(&group[if FORWARD { gathered(index) } else { index * S::LANES }..]);
            }
            macro_rules! levels {
                ($($level:literal)*) => {{ $(self.bottom_level::<S, FORWARD, $level>(simd, &mut block, first);)* }};
            }
            if FORWARD {
                block = transpose_squares(simd, block);
                basis::convert_bottom::<S, FORWARD>(simd, &mut block, self.operand);
                levels!(0 1 2 3);
            } else {
                levels!(3 2 1 0);
                basis::convert_bottom::<S, FORWARD>(simd, &mut block, self.operand);
                block = transpose_squares(simd, block);
            }
            for (index, &vector) in block.iter().enumerate() {
                simd.store(&mut group[if FORWARD { index * S::LANES } else { gathered(index) }..], vector);
            }
        }
    }
}

/// Repeats a statement for each of the eight butterflies of a level, so that the block can stay in registers.
macro_rules! eight_times {
    ($index:ident => $body:block) => { eight_times!($index $body 0 1 2 3 4 5 6 7) };
    ($index:ident $body:block $($value:literal)*) => {{ $({ let $index: usize = $value; $body })* }};
}

impl BinaryNetwork {
    pub fn new(operand: Transformed) -> Self {
        Self { twiddles: &TWIDDLES, operand }
    }

    #[inline(always)]
    fn twiddle_of(self, block: u64) -> u64 {
        self.twiddles.of(block) ^ u64::from(self.operand == Transformed::Signal)
    }

    /// [`butterflies::transform`]. With no carry-less multiplier, each block that is long enough has a table for its twiddle.
    pub fn transform<S: Simd, const FORWARD: bool>(self, simd: S, data: &mut [u64], block: u64) {
        if S::TUNING.has_clmul || data.len() < tables::NIBBLE_TABLE_WORDS {
            return butterflies::transform::<S, _, FORWARD>(simd, self, data, block);
        }
        if FORWARD {
            tables::level::<FORWARD>(self.twiddle_of(block), data);
        }
        parallel::for_chunks(data, data.len() / 2, |index, half| {
            self.transform::<S, FORWARD>(simd, half, 2 * block + index as u64)
        });
        if !FORWARD {
            tables::level::<FORWARD>(self.twiddle_of(block), data);
        }
    }

    #[inline(always)]
    fn bottom_level<S: Simd, const FORWARD: bool, const LEVEL: usize>(
        self,
        simd: S,
        block: &mut [S::Vector; BOTTOM_WORDS],
        first: u64,
    ) {
        let half = BOTTOM_WORDS >> (LEVEL + 1);
        let shared = simd.xor(self.twiddle(simd, first << LEVEL), simd.load(&self.twiddles.by_lane[LEVEL]));
        eight_times!(index => {
            let part = index / half;
            let low = index + index / half * half;
            let twiddle = if part == 0 { shared } else { simd.xor(shared, simd.splat(self.twiddles.by_lane[0][part])) };
            (block[low], block[low + half]) = self.butterfly::<FORWARD, true>(simd, block[low], block[low + half], twiddle);
        });
    }
}
