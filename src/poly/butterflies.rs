//! The network of butterflies that the additive FFT and the NTT share.
//!
//! Block b splits into blocks 2b and 2b + 1, by one twiddle that depends on b alone. Two levels are done in each pass,
//! depth first, so that all but the top levels run in the first cache.

use crate::arch::{Simd, vectorized};

/// Blocks of up to this many words are finished level by level.
pub const CACHED_WORDS: usize = 1 << 11;

pub trait Butterflies<S: Simd>: Copy {
    type Twiddle: Copy;
    /// Blocks of this many words are left to [`Butterflies::bottom`].
    const BOTTOM_WORDS: usize;

    fn twiddle(self, simd: S, block: usize) -> Self::Twiddle;
    fn butterfly<const FORWARD: bool>(
        self,
        simd: S,
        a: S::Vector,
        b: S::Vector,
        twiddle: Self::Twiddle,
    ) -> (S::Vector, S::Vector);
    /// The butterfly of block 0, whose twiddle needs no product.
    fn first_butterfly<const FORWARD: bool>(self, simd: S, a: S::Vector, b: S::Vector) -> (S::Vector, S::Vector);
    /// The lowest levels of consecutive blocks, from block `first` on. It may leave a spectrum in any order.
    fn bottom<const FORWARD: bool>(self, simd: S, data: &mut [u64], first: usize);
}

/// Transforms `data` as block number `block`, or undoes that.
pub fn transform<S: Simd, B: Butterflies<S>, const FORWARD: bool>(simd: S, kind: B, data: &mut [u64], block: usize) {
    if data.len() <= CACHED_WORDS {
        return vectorized!(simd, level_by_level::<S, B, FORWARD>(simd, kind, data, block));
    }
    if FORWARD {
        two_levels::<S, B, FORWARD>(simd, kind, data, data.len(), block);
    }
    for (index, quarter) in data.chunks_exact_mut(data.len() / 4).enumerate() {
        transform::<S, B, FORWARD>(simd, kind, quarter, 4 * block + index);
    }
    if !FORWARD {
        two_levels::<S, B, FORWARD>(simd, kind, data, data.len(), block);
    }
}

/// The forward transform of data that is zero after its first `filled` words, a power of two. The levels that would
/// only add zeros are copies.
pub fn forward_padded<S: Simd, B: Butterflies<S>>(simd: S, kind: B, data: &mut [u64], filled: usize) {
    let (first, rest) = data.split_at_mut(filled);
    for (index, copy) in rest.chunks_exact_mut(filled).enumerate() {
        copy.copy_from_slice(first);
        transform::<S, B, true>(simd, kind, copy, index + 1);
    }
    transform::<S, B, true>(simd, kind, first, 0);
}

#[inline(always)]
fn level_by_level<S: Simd, B: Butterflies<S>, const FORWARD: bool>(simd: S, kind: B, data: &mut [u64], block: usize) {
    let levels = (data.len() / B::BOTTOM_WORDS).ilog2();
    let (odd, passes) = (levels % 2, levels / 2);
    if FORWARD && odd == 1 {
        one_level::<S, B, FORWARD>(simd, kind, data, block);
    }
    if !FORWARD {
        kind.bottom::<FORWARD>(simd, data, block << levels);
    }
    for pass in 0..passes {
        let depth = odd + 2 * if FORWARD { pass } else { passes - 1 - pass };
        two_levels::<S, B, FORWARD>(simd, kind, data, data.len() >> depth, block << depth);
    }
    if FORWARD {
        kind.bottom::<FORWARD>(simd, data, block << levels);
    }
    if !FORWARD && odd == 1 {
        one_level::<S, B, FORWARD>(simd, kind, data, block);
    }
}

#[inline(always)]
fn one_level<S: Simd, B: Butterflies<S>, const FORWARD: bool>(simd: S, kind: B, data: &mut [u64], block: usize) {
    let twiddle = kind.twiddle(simd, block);
    let (low, high) = data.split_at_mut(data.len() / 2);
    for (low, high) in low.chunks_exact_mut(S::LANES).zip(high.chunks_exact_mut(S::LANES)) {
        let (a, b) =
            either::<S, B, FORWARD>(simd, kind, simd.load(low), simd.load(high), (block > 0).then_some(twiddle));
        simd.store(low, a);
        simd.store(high, b);
    }
}

/// Block 0 has no twiddle.
#[inline(always)]
fn either<S: Simd, B: Butterflies<S>, const FORWARD: bool>(
    simd: S,
    kind: B,
    a: S::Vector,
    b: S::Vector,
    twiddle: Option<B::Twiddle>,
) -> (S::Vector, S::Vector) {
    match twiddle {
        Some(twiddle) => kind.butterfly::<FORWARD>(simd, a, b, twiddle),
        None => kind.first_butterfly::<FORWARD>(simd, a, b),
    }
}

/// The top two levels of each block of `len` words, from block `first` on.
fn two_levels<S: Simd, B: Butterflies<S>, const FORWARD: bool>(
    simd: S,
    kind: B,
    data: &mut [u64],
    len: usize,
    first: usize,
) {
    vectorized!(simd, {
        let (origin, rest) = data.split_at_mut(if first == 0 { len } else { 0 });
        quarters::<S, B, FORWARD>(simd, kind, origin, None, kind.twiddle(simd, 1));
        for (block, data) in (first.max(1)..).zip(rest.chunks_exact_mut(len)) {
            let leading = [kind.twiddle(simd, block), kind.twiddle(simd, 2 * block)];
            quarters::<S, B, FORWARD>(simd, kind, data, Some(leading), kind.twiddle(simd, 2 * block + 1));
        }
    })
}

/// The twiddles are those of the block and its left half, and of its right half.
#[inline(always)]
fn quarters<S: Simd, B: Butterflies<S>, const FORWARD: bool>(
    simd: S,
    kind: B,
    data: &mut [u64],
    leading: Option<[B::Twiddle; 2]>,
    right: B::Twiddle,
) {
    let (outer, left, quarter) = (leading.map(|pair| pair[0]), leading.map(|pair| pair[1]), data.len() / 4);
    let (low, high) = data.split_at_mut(2 * quarter);
    let ((q0, q1), (q2, q3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    let low = q0.chunks_exact_mut(S::LANES).zip(q1.chunks_exact_mut(S::LANES));
    for ((q0, q1), (q2, q3)) in low.zip(q2.chunks_exact_mut(S::LANES).zip(q3.chunks_exact_mut(S::LANES))) {
        let (mut a, mut b, mut c, mut d) = (simd.load(q0), simd.load(q1), simd.load(q2), simd.load(q3));
        if FORWARD {
            (a, c) = either::<S, B, FORWARD>(simd, kind, a, c, outer);
            (b, d) = either::<S, B, FORWARD>(simd, kind, b, d, outer);
        }
        (a, b) = either::<S, B, FORWARD>(simd, kind, a, b, left);
        (c, d) = kind.butterfly::<FORWARD>(simd, c, d, right);
        if !FORWARD {
            (a, c) = either::<S, B, FORWARD>(simd, kind, a, c, outer);
            (b, d) = either::<S, B, FORWARD>(simd, kind, b, d, outer);
        }
        simd.store(q0, a);
        simd.store(q1, b);
        simd.store(q2, c);
        simd.store(q3, d);
    }
}
