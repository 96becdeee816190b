//! The butterflies of the NTT, with lazy reduction. Forward values are wide and inverse ones narrow.

use super::super::butterflies::Butterflies;
use crate::arch::{Factor, Modulus, Simd};

/// The twiddle of block b is a root of unity to the power of b with its bits reversed.
#[derive(Clone, Copy)]
pub struct Network<'a> {
    pub modulus: Modulus,
    pub twiddles: Factor<&'a [u64]>,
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

    #[inline(always)]
    fn first_butterfly<const FORWARD: bool>(self, simd: S, a: S::Vector, b: S::Vector) -> (S::Vector, S::Vector) {
        let p = &self.modulus;
        if FORWARD {
            let (a, b) = (simd.narrow(p, a), simd.narrow(p, b));
            (simd.add_residues(a, b), simd.sub_residues(p, a, b))
        } else {
            (simd.narrow(p, simd.add_residues(a, b)), simd.narrow(p, simd.sub_residues(p, a, b)))
        }
    }

    #[inline(always)]
    fn bottom<const FORWARD: bool>(self, simd: S, data: &mut [u64], first: usize) {
        // One block alone is a single chain of dependent products, so several go together.
        if data.len() >= 8 * S::LANES {
            self.bottom_groups::<S, FORWARD, 4>(simd, data, first)
        } else {
            self.bottom_groups::<S, FORWARD, 1>(simd, data, first)
        }
    }
}

impl Network<'_> {
    /// A block is two vectors. Each zip lines up the pairs of the next level.
    #[inline(always)]
    fn bottom_groups<S: Simd, const FORWARD: bool, const GROUP: usize>(self, simd: S, data: &mut [u64], first: usize) {
        for (index, words) in data.chunks_exact_mut(2 * GROUP * S::LANES).enumerate() {
            let mut blocks = [[simd.zero(); 2]; GROUP];
            for (place, vector) in blocks.as_flattened_mut().iter_mut().enumerate() {
                *vector = simd.load(&words[place * S::LANES..]);
            }
            macro_rules! levels {
                ($($level:literal)*) => {{ $(if 1 << $level <= S::LANES {
                    self.bottom_level::<S, FORWARD, GROUP, $level>(simd, &mut blocks, first + index * GROUP)
                })* }};
            }
            if FORWARD {
                levels!(0 1 2 3)
            } else {
                levels!(3 2 1 0)
            }
            for (place, &vector) in blocks.as_flattened().iter().enumerate() {
                simd.store(
                    &mut words[place * S::LANES..],
                    if FORWARD { simd.narrow(&self.modulus, vector) } else { vector },
                );
            }
        }
    }

    #[inline(always)]
    fn bottom_level<S: Simd, const FORWARD: bool, const GROUP: usize, const LEVEL: u32>(
        self,
        simd: S,
        blocks: &mut [[S::Vector; 2]; GROUP],
        first: usize,
    ) {
        let values = &self.twiddles.value[first << LEVEL..][..GROUP << LEVEL];
        let quotients = &self.twiddles.quotient[first << LEVEL..][..GROUP << LEVEL];
        for (index, block) in blocks.iter_mut().enumerate() {
            let value = simd.to_residue(descendants::<S, LEVEL>(simd, values, index));
            let twiddle = Factor { value, quotient: descendants::<S, LEVEL>(simd, quotients, index) };
            let (a, b) = if FORWARD && LEVEL > 0 { simd.zip(block[0], block[1]) } else { (block[0], block[1]) };
            let (a, b) = self.butterfly::<FORWARD>(simd, a, b, twiddle);
            *block = if !FORWARD && LEVEL > 0 { simd.unzip(a, b) } else { (a, b) }.into();
        }
    }
}

/// The entries for the 2^`LEVEL` descendants of a block, repeated across the lanes.
#[inline(always)]
fn descendants<S: Simd, const LEVEL: u32>(simd: S, table: &[u64], block: usize) -> S::Vector {
    if LEVEL == 0 { simd.splat(table[block]) } else { simd.load_repeated(&table[block << LEVEL..], 1 << LEVEL) }
}
