//! The butterflies of the NTT, with lazy reduction. Forward values are wide and inverse ones narrow, between passes.

use super::lanes::Lanes;
use super::twiddles::Twiddles;
use crate::arch::{Buffer, ShoupFactor, Simd, vectorized};
use crate::poly::butterflies::Butterflies;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Network<'a, L> {
    lanes: L,
    twiddles: ShoupFactor<&'a [u64]>,
    within_words: ShoupFactor<&'a [u64]>,
}

impl<S: Simd, L: Lanes> Butterflies<S> for Network<'_, L> {
    type Twiddle = ShoupFactor<S::Vector>;
    const BOTTOM_WORDS: usize = 2 * S::LANES;
    const OVERLAPPED: bool = S::FLOATING && L::RESIDUES == 1;

    #[inline(always)]
    fn twiddle(self, simd: S, block: u64) -> Self::Twiddle {
        // Each block has an entry in the table, so its number is an index.
        let block = block as usize;
        simd.splat_factor(ShoupFactor { value: self.twiddles.value[block], quotient: self.twiddles.quotient[block] })
    }

    #[inline(always)]
    fn butterfly<const FORWARD: bool, const LAZY: bool>(
        self,
        simd: S,
        a: S::Vector,
        b: S::Vector,
        twiddle: Self::Twiddle,
    ) -> (S::Vector, S::Vector) {
        let lanes = self.lanes;
        if FORWARD {
            let a = lanes.narrow::<S, LAZY>(simd, a);
            let b = lanes.mul(simd, b, twiddle);
            (lanes.add(simd, a, b), lanes.sub(simd, a, b))
        } else {
            (lanes.narrow::<S, LAZY>(simd, lanes.add(simd, a, b)), lanes.mul(simd, lanes.sub(simd, a, b), twiddle))
        }
    }

    #[inline(always)]
    fn first_butterfly<const FORWARD: bool>(self, simd: S, a: S::Vector, b: S::Vector) -> (S::Vector, S::Vector) {
        let lanes = self.lanes;
        if FORWARD {
            let a = lanes.narrow::<S, false>(simd, a);
            let b = lanes.narrow::<S, false>(simd, b);
            (lanes.add(simd, a, b), lanes.sub(simd, a, b))
        } else {
            (
                lanes.narrow::<S, false>(simd, lanes.add(simd, a, b)),
                lanes.narrow::<S, false>(simd, lanes.sub(simd, a, b)),
            )
        }
    }

    #[inline(always)]
    fn bottom<const FORWARD: bool>(self, simd: S, data: &mut [u64], first: u64) {
        let first = first as usize;
        // One block alone is a single chain of dependent products, so several go together.
        if data.len() >= 8 * S::LANES {
            self.bottom_groups::<S, FORWARD, 4>(simd, data, first)
        } else {
            self.bottom_groups::<S, FORWARD, 1>(simd, data, first)
        }
    }
}

impl<'a, L: Lanes> Network<'a, L> {
    pub fn new(lanes: L, table: &'a Twiddles) -> Self {
        let borrowed =
            |table: &'a ShoupFactor<Vec<u64>>| ShoupFactor { value: &table.value[..], quotient: &table.quotient[..] };
        Self { lanes, twiddles: borrowed(&table.between_words), within_words: borrowed(&table.within_words) }
    }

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
                levels!(0 1 2 3);
            }
            if L::RESIDUES == 2 {
                self.level_within_words::<S, FORWARD, GROUP>(simd, &mut blocks, first + index * GROUP);
            }
            if !FORWARD {
                levels!(3 2 1 0);
            }
            for (place, &vector) in blocks.as_flattened().iter().enumerate() {
                let vector = if FORWARD { self.lanes.narrow::<S, true>(simd, vector) } else { vector };
                simd.store(&mut words[place * S::LANES..], vector);
            }
        }
    }

    #[inline(always)]
    fn level_within_words<S: Simd, const FORWARD: bool, const GROUP: usize>(
        self,
        simd: S,
        blocks: &mut [[S::Vector; 2]; GROUP],
        first: usize,
    ) {
        let values = &self.within_words.value[first * S::LANES..][..GROUP * S::LANES];
        let quotients = &self.within_words.quotient[first * S::LANES..][..GROUP * S::LANES];
        for (index, block) in blocks.iter_mut().enumerate() {
            let place = index * S::LANES;
            let twiddle = ShoupFactor { value: simd.load(&values[place..]), quotient: simd.load(&quotients[place..]) };
            let (a, b) = if FORWARD { simd.swap_corners(block[0], block[1], 32) } else { (block[0], block[1]) };
            let (a, b) = self.butterfly::<FORWARD, false>(simd, a, b, twiddle);
            *block = if FORWARD { (a, b) } else { simd.swap_corners(a, b, 32) }.into();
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
            let value = descendants::<S, LEVEL>(simd, values, index);
            let twiddle = ShoupFactor { value, quotient: descendants::<S, LEVEL>(simd, quotients, index) };
            let (a, b) = if FORWARD && LEVEL > 0 { simd.zip(block[0], block[1]) } else { (block[0], block[1]) };
            // Doubles have three levels here, and one reduction leaves their results narrow.
            let (a, b) = if LEVEL == if FORWARD { 2 } else { 1 } {
                self.butterfly::<FORWARD, false>(simd, a, b, twiddle)
            } else {
                self.butterfly::<FORWARD, true>(simd, a, b, twiddle)
            };
            *block = if !FORWARD && LEVEL > 0 { simd.unzip(a, b) } else { (a, b) }.into();
        }
    }
}

/// The entries for the 2^`LEVEL` descendants of a block, repeated across the lanes.
#[inline(always)]
fn descendants<S: Simd, const LEVEL: u32>(simd: S, table: &[u64], block: usize) -> S::Vector {
    if LEVEL == 0 { simd.splat(table[block]) } else { simd.load_repeated(&table[block << LEVEL..], 1 << LEVEL) }
}

/// The pointwise products of the pairs of spectra, summed. They are the words in `row` of each buffer.
pub fn sum_products<S: Simd, L: Lanes>(
    simd: S,
    lanes: L,
    pairs: &[(&Buffer, &Buffer)],
    row: Range<usize>,
    out: &mut [u64],
) {
    vectorized!(simd, {
        // A copy, which no store can seem to change, so that its constants stay in registers.
        let lanes = { lanes };
        for (index, pairs) in pairs.chunks(2).enumerate() {
            let [first, last] = [pairs[0], pairs[pairs.len() - 1]]
                .map(|(a, b)| a[row.clone()].chunks_exact(S::LANES).zip(b[row.clone()].chunks_exact(S::LANES)));
            for (out, ((a, b), (c, d))) in out.chunks_exact_mut(S::LANES).zip(first.zip(last)) {
                let c = if pairs.len() == 2 { simd.load(c) } else { simd.zero() };
                let mut sum = lanes.dot(simd, [simd.load(a), c], [simd.load(b), simd.load(d)]);
                if index > 0 {
                    sum = lanes.narrow::<S, false>(simd, lanes.add(simd, simd.load(out), sum));
                }
                simd.store(out, sum);
            }
        }
    })
}
