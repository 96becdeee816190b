//! The butterflies of the NTT, with lazy reduction. Forward values are wide and inverse ones narrow.

use super::super::butterflies::Butterflies;
use crate::arch::{Factor, Modulus, Simd};

/// The twiddle of block b is a root of unity to the power of b with its bits reversed.
#[derive(Clone, Copy)]
pub struct Network<'a> {
    pub modulus: Modulus,
    pub twiddles: Factor<&'a [u64]>,
}

impl Network<'_> {
    /// The twiddles of the 2^`level` descendants of a block, repeated across the lanes.
    #[inline(always)]
    fn descendants<S: Simd>(self, simd: S, block: usize, level: u32) -> Factor<S::Vector> {
        let value = simd.to_residue(simd.load_repeated(&self.twiddles.value[block << level..], 1 << level));
        Factor { value, quotient: simd.load_repeated(&self.twiddles.quotient[block << level..], 1 << level) }
    }
}

impl<S: Simd> Butterflies<S> for Network<'_> {
    type Twiddle = Factor<S::Vector>;
    const BOTTOM_WORDS: usize = 2 * S::LANES;

    #[inline(always)]
    fn twiddle(self, simd: S, block: usize) -> Self::Twiddle {
        simd.splat_factor(Factor { value: self.twiddles.value[block], quotient: self.twiddles.quotient[block] })
    }

    #[inline(always)]
    fn butterfly<const FORWARD: bool>(
        self,
        simd: S,
        a: S::Vector,
        b: S::Vector,
        twiddle: Self::Twiddle,
    ) -> (S::Vector, S::Vector) {
        let p = &self.modulus;
        if FORWARD {
            let (a, b) = (simd.narrow(p, a), simd.mul_factor(p, b, twiddle));
            (simd.add_residues(a, b), simd.sub_residues(p, a, b))
        } else {
            (simd.narrow(p, simd.add_residues(a, b)), simd.mul_factor(p, simd.sub_residues(p, a, b), twiddle))
        }
    }

    /// A block is two vectors. Each zip lines up the pairs of the next level.
    #[inline(always)]
    fn bottom<const FORWARD: bool>(self, simd: S, data: &mut [u64], first: usize) {
        // A level at a time over all the blocks: one block alone is a single chain of dependent products.
        macro_rules! levels {
            ($($level:literal)*) => {{ $(if 1 << $level <= S::LANES { self.bottom_level::<S, FORWARD, $level>(simd, data, first) })* }};
        }
        if FORWARD { levels!(0 1 2 3) } else { levels!(3 2 1 0) }
    }
}

impl Network<'_> {
    #[inline(always)]
    fn bottom_level<S: Simd, const FORWARD: bool, const LEVEL: u32>(self, simd: S, data: &mut [u64], first: usize) {
        for (block, words) in (first..).zip(data.chunks_exact_mut(2 * S::LANES)) {
            let (mut a, mut b) = (simd.load(words), simd.load(&words[S::LANES..]));
            if FORWARD && LEVEL > 0 {
                (a, b) = simd.zip(a, b);
            }
            let twiddle = if LEVEL == 0 { self.twiddle(simd, block) } else { self.descendants(simd, block, LEVEL) };
            (a, b) = self.butterfly::<FORWARD>(simd, a, b, twiddle);
            if !FORWARD && LEVEL > 0 {
                (a, b) = simd.unzip(a, b);
            }
            if FORWARD && LEVEL == S::LANES.ilog2() {
                (a, b) = (simd.narrow(&self.modulus, a), simd.narrow(&self.modulus, b));
            }
            simd.store(words, a);
            simd.store(&mut words[S::LANES..], b);
        }
    }
}
