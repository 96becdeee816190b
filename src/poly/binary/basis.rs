//! The change from powers of x to the basis of Lin, Chung and Han. With a Cantor basis it needs only XORs.
//!
//! It is a list of layers, each of which divides every block of 2H words by x^H + x^d. A signal takes the inverse
//! transpose of each layer, on reversed data; that differs only in which d words are added first.

use super::super::blocks::Role;
use super::super::butterflies::CACHED_WORDS;
use crate::arch::{Simd, vectorized};
use std::sync::OnceLock;

/// Blocks of this many words take their own layers later, together with their butterflies.
pub const BOTTOM_WORDS: usize = 16;

#[derive(Clone, Copy)]
struct Layer {
    half: usize,
    shift: usize,
}

/// Expands in y = x^(2^k) + x, where k is a power of two, and then converts in y and in x apart.
fn push_layers(layers: &mut Vec<Layer>, log: u32, stride: usize) {
    if log <= 1 || stride << log <= BOTTOM_WORDS {
        return;
    }
    let k = 1 << (log - 1).ilog2();
    layers.extend((k..log).rev().map(|level| Layer { half: stride << level, shift: stride << (level - k) }));
    push_layers(layers, log - k, stride << k);
    push_layers(layers, k, stride);
}

/// All layers but the bottom ones, or their inverses.
pub fn convert<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], role: Role) {
    static LAYERS: [OnceLock<[Vec<Layer>; 2]>; 64] = [const { OnceLock::new() }; 64];
    let log = data.len().ilog2();
    let layers = LAYERS[log as usize].get_or_init(|| {
        let mut layers = Vec::new();
        push_layers(&mut layers, log, 1);
        [layers.iter().rev().copied().collect(), layers]
    });
    depth_first::<S, FORWARD>(simd, data, &layers[usize::from(FORWARD)], role);
}

fn depth_first<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], layers: &[Layer], role: Role) {
    let half = data.len() / 2;
    for run in layers.chunk_by(|a, b| half <= CACHED_WORDS || (a.half < half && b.half < half)) {
        if half > CACHED_WORDS && run[0].half < half {
            data.chunks_exact_mut(half).for_each(|part| depth_first::<S, FORWARD>(simd, part, run, role));
            continue;
        }
        vectorized!(
            simd,
            for &layer in run {
                match layer.shift {
                    1 => narrow_layer::<S, FORWARD>(simd, data, layer.half, 1, role),
                    2 if S::LANES > 2 => narrow_layer::<S, FORWARD>(simd, data, layer.half, 2, role),
                    4 if S::LANES > 4 => narrow_layer::<S, FORWARD>(simd, data, layer.half, 4, role),
                    _ => wide_layer::<S, FORWARD>(simd, data, layer, role),
                }
            }
        );
    }
}

#[inline(always)]
fn xor_slices<S: Simd>(simd: S, target: &mut [u64], source: &[u64]) {
    for (target, source) in target.chunks_exact_mut(S::LANES).zip(source.chunks_exact(S::LANES)) {
        simd.xor_into(target, simd.load(source));
    }
}

/// A layer whose shift is a whole number of vectors.
#[inline(always)]
fn wide_layer<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], Layer { half, shift }: Layer, role: Role) {
    for block in data.chunks_exact_mut(2 * half) {
        let (low, high) = block.split_at_mut(half);
        if !FORWARD {
            xor_slices(simd, &mut low[shift..], high);
        }
        let (start, end) = if role == Role::Factor { &mut *high } else { &mut *low }.split_at_mut(half - shift);
        xor_slices(simd, start, end);
        if FORWARD {
            xor_slices(simd, &mut low[shift..], high);
        }
    }
}

/// A layer whose shift is less than a vector.
#[inline(always)]
fn narrow_layer<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], half: usize, shift: usize, role: Role) {
    for block in data.chunks_exact_mut(2 * half) {
        let (low, high) = block.split_at_mut(half);
        if FORWARD {
            wrap_round(simd, if role == Role::Factor { high } else { low }, shift);
        }
        let mut previous = simd.zero();
        for (low, high) in low.chunks_exact_mut(S::LANES).zip(high.chunks_exact(S::LANES)) {
            let current = simd.load(high);
            simd.xor_into(low, simd.slide(previous, current, shift));
            previous = current;
        }
        if !FORWARD {
            wrap_round(simd, if role == Role::Factor { high } else { low }, shift);
        }
    }
}

/// Adds the last `shift` words to the first ones.
#[inline(always)]
fn wrap_round<S: Simd>(simd: S, words: &mut [u64], shift: usize) {
    let last = simd.load(&words[words.len() - S::LANES..]);
    simd.xor_into(words, simd.slide(last, simd.zero(), shift));
}

/// The bottom layers, or their inverses, on one block in each lane.
#[inline(always)]
pub fn convert_bottom<S: Simd, const FORWARD: bool>(simd: S, block: &mut [S::Vector; BOTTOM_WORDS], role: Role) {
    macro_rules! layers {
        ($role:expr, $($half:literal $shift:literal),*) => {{ $(bottom_layer::<S, FORWARD, $half, $shift>(simd, block, $role);)* }};
    }
    match (FORWARD, role) {
        (true, Role::Factor) => layers!(Role::Factor, 8 2, 4 1, 8 4, 2 1),
        (true, Role::Signal) => layers!(Role::Signal, 8 2, 4 1, 8 4, 2 1),
        (false, Role::Factor) => layers!(Role::Factor, 2 1, 8 4, 4 1, 8 2),
        (false, Role::Signal) => layers!(Role::Signal, 2 1, 8 4, 4 1, 8 2),
    }
}

#[inline(always)]
fn bottom_layer<S: Simd, const FORWARD: bool, const HALF: usize, const SHIFT: usize>(
    simd: S,
    block: &mut [S::Vector; BOTTOM_WORDS],
    role: Role,
) {
    for part in 0..BOTTOM_WORDS / (2 * HALF) {
        // A factor's sums run downwards and a signal's upwards; undoing them runs the other way.
        for step in 0..HALF {
            let rank = if FORWARD == (role == Role::Signal) { step } else { HALF - 1 - step };
            let index = 2 * HALF * part + rank + if role == Role::Factor { SHIFT } else { 0 };
            block[index] = simd.xor(block[index], block[index + HALF - SHIFT]);
        }
    }
}
