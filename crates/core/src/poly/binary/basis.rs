//! The change from powers of x to the basis of Lin, Chung and Han. With a Cantor basis it needs only XORs.
//!
//! It is a list of layers, each of which divides every block of 2H coefficients by x^H + x^d. A signal takes the inverse
//! transpose of each layer, on reversed data; that differs only in which d coefficients are added first.

use crate::arch::{Simd, vectorized};
use crate::poly::butterflies::CACHED_WORDS;
use crate::poly::transform::Transformed;
use crate::runtime::parallel;
use std::sync::OnceLock;

/// Blocks of this many words take their own layers later, together with their butterflies.
pub const BOTTOM_WORDS: usize = 16;

/// H and d, in bits.
#[derive(Clone, Copy, PartialEq)]
struct Layer {
    half: usize,
    shift: usize,
}

/// The layers that convert a range of the bits of each coefficient's index.
pub struct BasisChange {
    layers: Vec<Layer>,
    reversed: Vec<Layer>,
    /// Bit k of an index stands for the subspace polynomial s_k. Where this has a bit set, it stands for the square of what
    /// bit k - 1 does instead, since some layers were left out.
    pub squares: u64,
}

impl BasisChange {
    /// For 2^`log` coefficients that are words: all layers but the bottom ones.
    pub fn of_words(log: u32) -> &'static Self {
        static KNOWN: [OnceLock<BasisChange>; 64] = [const { OnceLock::new() }; 64];
        KNOWN[log as usize].get_or_init(|| Self::new(6, log, 6 + BOTTOM_WORDS.ilog2(), u32::MAX))
    }

    /// Converts the `log` bits of the index from bit `first` on, but for the steps that concern only those below `floor`,
    /// or only those from `ceiling` on.
    pub fn new(first: u32, log: u32, floor: u32, ceiling: u32) -> Self {
        let mut conversion = Self { layers: Vec::new(), reversed: Vec::new(), squares: 0 };
        let mut pending = vec![(first, log)];
        while let Some((first, log)) = pending.pop() {
            if log <= 1 || first + log <= floor {
                continue;
            }
            if first >= ceiling {
                conversion.squares |= ((1 << log) - 2) << first;
                continue;
            }
            // Expands in y = x^(2^k) + x, where k is a power of two, and then converts in y and in x apart.
            let k = 1 << (log - 1).ilog2();
            let levels = (first + k..first + log).rev();
            conversion.layers.extend(levels.map(|level| Layer { half: 1 << level, shift: 1 << (level - k) }));
            pending.extend([(first, k), (first + k, log - k)]);
        }
        conversion.reversed = conversion.layers.iter().rev().copied().collect();
        conversion
    }

    /// Applies the layers, or their inverses. The data may be several polynomials; or the lower part of a factor that is
    /// zero above it; or, going back, the upper part of a signal. Its length is a power of two.
    pub fn apply<S: Simd, const FORWARD: bool>(&self, simd: S, data: &mut [u64], operand: Transformed) {
        depth_first::<S, FORWARD>(simd, data, if FORWARD { &self.layers } else { &self.reversed }, operand);
    }
}

fn depth_first<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], layers: &[Layer], operand: Transformed) {
    let half = data.len() / 2;
    let is_inner = |layer: &Layer| layer.half < 64 * half;
    for run in layers.chunk_by(|a, b| half <= CACHED_WORDS || (is_inner(a) && is_inner(b))) {
        if half > CACHED_WORDS && is_inner(&run[0]) {
            parallel::for_chunks(data, half, |_, part| depth_first::<S, FORWARD>(simd, part, run, operand));
            continue;
        }
        let mut rest = run;
        while let Some(&layer) = rest.first() {
            let stride = stride_of_sixteen::<FORWARD>(rest)
                .filter(|&stride| (S::LANES..=half.min(CACHED_WORDS / 2) / 8).contains(&stride));
            match stride {
                Some(stride) => vectorized!(simd, sixteens::<S, FORWARD>(simd, data, stride, operand)),
                None => vectorized!(simd, one_layer::<S, FORWARD>(simd, data, layer, operand)),
            }
            rest = &rest[if stride.is_some() { 4 } else { 1 }..];
        }
    }
}

/// If the next four layers convert 16 coefficients, how many words apart those are.
fn stride_of_sixteen<const FORWARD: bool>(layers: &[Layer]) -> Option<usize> {
    let stride = layers.first()?.half / if FORWARD { 8 } else { 2 };
    let mut four =
        [(8, 2), (4, 1), (8, 4), (2, 1)].map(|(half, shift)| Layer { half: half * stride, shift: shift * stride });
    if !FORWARD {
        four.reverse();
    }
    layers.starts_with(&four).then_some(stride / 64)
}

/// The four layers in one pass.
#[inline(always)]
fn sixteens<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], stride: usize, operand: Transformed) {
    for words in data.chunks_exact_mut(BOTTOM_WORDS * stride) {
        for start in (0..stride).step_by(S::LANES) {
            let mut block = [simd.zero(); BOTTOM_WORDS];
            for (index, vector) in block.iter_mut().enumerate() {
                *vector = simd.load(&words[start + index * stride..]);
            }
            convert_bottom::<S, FORWARD>(simd, &mut block, operand);
            for (index, &vector) in block.iter().enumerate() {
                simd.store(&mut words[start + index * stride..], vector);
            }
        }
    }
}

#[inline(always)]
fn one_layer<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], layer: Layer, operand: Transformed) {
    // Short blocks are mostly overhead unless their loops are unrolled, so the common ones get code of their own.
    macro_rules! unrolled {
        ($($half:literal $bits:literal),*) => {
            match (layer.half / 64, layer.shift) {
                $(($half, $bits) => sized_layer::<S, FORWARD>(simd, data, $half, $bits, operand),)*
                (half, bits) => sized_layer::<S, FORWARD>(simd, data, half, bits, operand),
            }
        };
    }
    unrolled!(4 1, 8 2, 16 4, 32 8, 16 64, 32 128, 64 256)
}

#[inline(always)]
fn sized_layer<S: Simd, const FORWARD: bool>(
    simd: S,
    data: &mut [u64],
    half: usize,
    bits: usize,
    operand: Transformed,
) {
    match bits {
        1 if S::LANES > 4 && half < S::LANES => short_layer::<S, FORWARD>(simd, data, operand),
        ..64 => narrow_layer::<S, FORWARD>(simd, data, half, bits as u32, operand),
        64 => narrow_layer::<S, FORWARD>(simd, data, half, 64, operand),
        128 if S::LANES > 2 => narrow_layer::<S, FORWARD>(simd, data, half, 128, operand),
        256 if S::LANES > 4 => narrow_layer::<S, FORWARD>(simd, data, half, 256, operand),
        _ => wide_layer::<S, FORWARD>(simd, data, half, bits / 64, operand),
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
fn wide_layer<S: Simd, const FORWARD: bool>(
    simd: S,
    data: &mut [u64],
    half: usize,
    shift: usize,
    operand: Transformed,
) {
    for block in data.chunks_exact_mut(2 * half) {
        let (low, high) = block.split_at_mut(half);
        if !FORWARD {
            xor_slices(simd, &mut low[shift..], high);
        }
        let (start, end) =
            if operand == Transformed::Factor { &mut *high } else { &mut *low }.split_at_mut(half - shift);
        xor_slices(simd, start, end);
        if FORWARD {
            xor_slices(simd, &mut low[shift..], high);
        }
    }
}

/// `current` moved up by fewer bits than it has, filled from the top of `previous`. It holds `ways` interleaved polynomials.
#[inline(always)]
fn moved_up<S: Simd>(simd: S, previous: S::Vector, current: S::Vector, bits: u32, ways: usize) -> S::Vector {
    if bits >= 64 {
        return simd.slide(previous, current, bits as usize / 64);
    }
    simd.xor(simd.shift_left(current, bits), simd.shift_right(simd.slide(previous, current, ways), 64 - bits))
}

/// A layer whose shift is less than a vector.
#[inline(always)]
fn narrow_layer<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], half: usize, bits: u32, operand: Transformed) {
    for block in data.chunks_exact_mut(2 * half) {
        let (low, high) = block.split_at_mut(half);
        if FORWARD {
            wrap_round(simd, if operand == Transformed::Factor { high } else { low }, bits);
        }
        let mut previous = simd.zero();
        for (low, high) in low.chunks_exact_mut(S::LANES).zip(high.chunks_exact(S::LANES)) {
            let current = simd.load(high);
            simd.xor_into(low, moved_up(simd, previous, current, bits, 1));
            previous = current;
        }
        if !FORWARD {
            wrap_round(simd, if operand == Transformed::Factor { high } else { low }, bits);
        }
    }
}

/// Adds the last `bits` bits to the first ones.
#[inline(always)]
fn wrap_round<S: Simd>(simd: S, words: &mut [u64], bits: u32) {
    let last = simd.load(&words[words.len() - S::LANES..]);
    simd.xor_into(words, moved_up(simd, last, simd.zero(), bits, 1));
}

/// A layer that shifts by one bit, in blocks of one vector. A zip parts the halves of two blocks.
#[inline(always)]
fn short_layer<S: Simd, const FORWARD: bool>(simd: S, data: &mut [u64], operand: Transformed) {
    for blocks in data.chunks_exact_mut(2 * S::LANES) {
        let (mut low, mut high) = simd.zip(simd.load(blocks), simd.load(&blocks[S::LANES..]));
        if !FORWARD {
            low = simd.xor(low, moved_up(simd, simd.zero(), high, 1, 2));
        }
        let wrapped = if operand == Transformed::Factor { &mut high } else { &mut low };
        *wrapped = simd.xor(*wrapped, moved_up(simd, *wrapped, simd.zero(), 1, 2));
        if FORWARD {
            low = simd.xor(low, moved_up(simd, simd.zero(), high, 1, 2));
        }
        let (first, second) = simd.unzip(low, high);
        simd.store(blocks, first);
        simd.store(&mut blocks[S::LANES..], second);
    }
}

/// The bottom layers, or their inverses, on one block in each lane.
#[inline(always)]
pub fn convert_bottom<S: Simd, const FORWARD: bool>(
    simd: S,
    block: &mut [S::Vector; BOTTOM_WORDS],
    operand: Transformed,
) {
    macro_rules! layers {
        ($operand:expr, $($half:literal $shift:literal),*) => {{ $(bottom_layer::<S, FORWARD, $half, $shift>(simd, block, $operand);)* }};
    }
    match (FORWARD, operand) {
        (true, Transformed::Factor) => layers!(Transformed::Factor, 8 2, 4 1, 8 4, 2 1),
        (true, Transformed::Signal) => layers!(Transformed::Signal, 8 2, 4 1, 8 4, 2 1),
        (false, Transformed::Factor) => layers!(Transformed::Factor, 2 1, 8 4, 4 1, 8 2),
        (false, Transformed::Signal) => layers!(Transformed::Signal, 2 1, 8 4, 4 1, 8 2),
    }
}

#[inline(always)]
fn bottom_layer<S: Simd, const FORWARD: bool, const HALF: usize, const SHIFT: usize>(
    simd: S,
    block: &mut [S::Vector; BOTTOM_WORDS],
    operand: Transformed,
) {
    for part in 0..BOTTOM_WORDS / (2 * HALF) {
        // A factor's sums run downwards and a signal's upwards; undoing them runs the other way.
        for step in 0..HALF {
            let rank = if FORWARD == (operand == Transformed::Signal) { step } else { HALF - 1 - step };
            let index = 2 * HALF * part + rank + if operand == Transformed::Factor { SHIFT } else { 0 };
            block[index] = simd.xor(block[index], block[index + HALF - SHIFT]);
        }
    }
}
