//! The packing for short transforms: each 32 bits of a polynomial become one element, so that products do not overflow.

use super::basis::{BOTTOM_WORDS, BasisChange};
use super::network::BinaryNetwork;
use crate::arch::{MAX_LANES, Simd, vectorized};
use crate::field::tail;
use crate::poly::butterflies;
use crate::poly::transform::Transformed;

pub const LEAST_POINTS: usize = BOTTOM_WORDS * MAX_LANES;

/// Evaluates `words`, placed after `offset` zeros.
pub fn evaluate<S: Simd>(simd: S, words: &[u64], offset: usize, operand: Transformed, points: &mut [u64]) {
    let end = 2 * (offset + words.len());
    let filled = if operand == Transformed::Factor { end.next_power_of_two().max(LEAST_POINTS) } else { points.len() };
    points[..2 * offset].fill(0);
    points[end..filled].fill(0);
    vectorized!(simd, spread(simd, words, &mut points[2 * offset..end]));
    BasisChange::of_words(filled.ilog2()).apply::<S, true>(simd, &mut points[..filled], operand);
    butterflies::forward_padded(simd, BinaryNetwork::new(operand), points, filled);
}

/// Fills `out` with the words from `start` on.
pub fn interpolate<S: Simd>(simd: S, points: &mut [u64], operand: Transformed, start: usize, out: &mut [u64]) {
    butterflies::transform::<S, _, false>(simd, BinaryNetwork::new(operand), points, 0);
    BasisChange::of_words(points.len().ilog2()).apply::<S, false>(simd, points, operand);
    vectorized!(simd, gather(simd, points, start, out));
}

#[inline(always)]
fn spread<S: Simd>(simd: S, words: &[u64], points: &mut [u64]) {
    for (words, points) in words.chunks(S::LANES).zip(points.chunks_mut(2 * S::LANES)) {
        let words = simd.load_partial(words);
        let (first, second) = simd.zip(simd.and(words, simd.splat(u32::MAX.into())), simd.shift_right(words, 32));
        let (low, high) = points.split_at_mut(S::LANES.min(points.len()));
        simd.store_partial(low, first);
        simd.store_partial(high, second);
    }
}

#[inline(always)]
fn gather<S: Simd>(simd: S, points: &[u64], start: usize, out: &mut [u64]) {
    let mut previous = simd.splat(if start == 0 { 0 } else { points[2 * start - 1] });
    for (out, points) in out.chunks_mut(S::LANES).zip(points[2 * start..].chunks(2 * S::LANES)) {
        let (even, odd) = simd.unzip(simd.load_partial(points), simd.load_partial(tail(points, S::LANES)));
        let spilled = simd.shift_right(simd.slide(previous, odd, 1), 32);
        simd.store_partial(out, simd.xor3(even, simd.shift_left(odd, 32), spilled));
        previous = odd;
    }
}
