//! The leaf over GF(2): two strides of steps in registers, then one pass of carry-less products over the rest.

use super::leaf::{Entries, Leaf, Walk};
use crate::arch::{MAX_LANES, Simd, on_backend};
use crate::field::{Binary, funnel};
use std::hint::select_unpredictable as select;

const LEAF_WORDS: usize = 126;
/// The same, where carry-less products are emulated.
const SLOW_LEAF_WORDS: usize = 31;
/// n random steps have a matrix of degree about n/2, so that of two strides nearly always fits in words.
const STRIDE: usize = 59;
/// Room for the two polynomials of a leaf, interleaved, and for looking ahead, in whole vectors.
const PAIRS_LEN: usize = (2 * LEAF_WORDS + 8).next_multiple_of(MAX_LANES);

impl Leaf for Binary {
    fn leaf_steps(&self) -> usize {
        fn words<S: Simd>(_: S) -> usize {
            if S::SLOW_CLMUL { SLOW_LEAF_WORDS } else { LEAF_WORDS }
        }
        64 * on_backend!(self.0, simd => words(simd))
    }

    fn leaf(&self, u: &[u64], v: &[u64], steps: usize, walk: &mut Walk<Self>) -> Entries<Self> {
        on_backend!(self.0, simd => leaf(simd, u, v, steps, walk))
    }
}

/// Row by row.
type WordMatrix = [[u64; 2]; 2];

/// The matrix of fewer than 64 steps, and which of them are jumps.
#[inline(always)]
fn word_steps(mut u: u64, mut v: u64, steps: u32, gap: &mut i64) -> (WordMatrix, u64) {
    let mut f = [1u64, 0];
    let mut g = [0u64, 1];
    let mut done = 0;
    let mut jumps = 0u64;
    let mut d = *gap;
    loop {
        // A step clears the discrepancy, so the next run of zeros includes that step's own multiplication by z.
        let zeros = u.trailing_zeros();
        if done + zeros >= steps {
            break;
        }
        u = u.wrapping_shr(zeros);
        g = [g[0].wrapping_shl(zeros), g[1].wrapping_shl(zeros)];
        done = done + zeros;
        d = d + i64::from(zeros);
        let grows = d > 0;
        jumps |= u64::from(grows).wrapping_shl(done);
        d = select(grows, -d, d);
        (u, v) = (u ^ v, select(grows, u, v));
        (f, g) = ([f[0] ^ g[0], f[1] ^ g[1]], [select(grows, f[0], g[0]), select(grows, f[1], g[1])]);
    }
    *gap = d + i64::from(steps - done);
    ([f, g.map(|entry| entry << (steps - done))], jumps)
}

/// Multiplies a column of two interleaved polynomials by the matrix, dropping what overflows the slice.
#[inline(always)]
fn apply<S: Simd>(simd: S, matrix: &WordMatrix, pairs: &mut [u64]) {
    let first = simd.unpack_low(simd.splat(matrix[0][0]), simd.splat(matrix[0][1]));
    let second = simd.unpack_low(simd.splat(matrix[1][0]), simd.splat(matrix[1][1]));
    let mut previous = simd.zero();
    for words in pairs.chunks_exact_mut(S::LANES) {
        let column = simd.load(words);
        let f = simd.xor(simd.clmul::<0x00>(column, first), simd.clmul::<0x11>(column, first));
        let g = simd.xor(simd.clmul::<0x00>(column, second), simd.clmul::<0x11>(column, second));
        let upper = simd.unpack_high(f, g);
        let carried = if S::LANES == 2 { previous } else { simd.slide(previous, upper, 2) };
        simd.store(words, simd.xor(simd.unpack_low(f, g), carried));
        previous = upper;
    }
}

/// The 64 bits from `start` on, of each of two interleaved polynomials.
#[inline(always)]
fn bits_at(pairs: &[u64], start: usize) -> [u64; 2] {
    let words = &pairs[start / 64 * 2..][..4];
    let bits = start % 64;
    [funnel(words[0], words[2], bits), funnel(words[1], words[3], bits)]
}

/// Takes up to a stride of steps, and notes them.
#[inline(always)]
fn stride([u, v]: [u64; 2], steps: usize, walk: &mut Walk<Binary>) -> WordMatrix {
    let steps = steps.min(STRIDE);
    let (matrix, jumps) = word_steps(u, v, steps as u32, &mut walk.gap);
    let jumps = u128::from(jumps) << (walk.position % 64);
    walk.jumps[walk.position / 64] |= jumps as u64;
    walk.jumps[walk.position / 64 + 1] |= (jumps >> 64) as u64;
    walk.position += steps;
    matrix
}

#[inline(always)]
fn leaf<S: Simd>(simd: S, u: &[u64], v: &[u64], steps: usize, walk: &mut Walk<Binary>) -> Entries<Binary> {
    #[repr(align(64))]
    struct Aligned([[u64; PAIRS_LEN]; 3]);
    let mut storage = Aligned([[0; PAIRS_LEN]; 3]);
    let [residuals, left, right] = &mut storage.0;
    residuals.chunks_exact_mut(2).zip(u.iter().zip(v)).for_each(|(pair, (&u, &v))| (pair[0], pair[1]) = (u, v));
    left[0] = 1;
    right[1] = 1;
    let end = (2 * u.len()).next_multiple_of(S::LANES);
    // The words in use in each entry.
    let mut len = 1usize;
    let mut head = bits_at(residuals, 0);
    for done in (0..steps).step_by(2 * STRIDE) {
        // The steps wait only for this copy of the next few words, so the long passes overlap them.
        let place = done / 64 * 2;
        let mut near = [0; 8];
        near.copy_from_slice(&residuals[place..][..8]);
        let first = stride(head, steps - done, walk);
        apply(simd, &first, &mut near);
        let mut both = [first[0][0], first[1][0], 0, 0, first[0][1], first[1][1], 0, 0];
        let second = stride(bits_at(&near, done % 64 + STRIDE), (steps - done).saturating_sub(STRIDE), walk);
        apply(simd, &second, &mut near);
        head = bits_at(&near, done % 64 + 2 * STRIDE);

        apply(simd, &second, &mut both);
        let fits = both[2] | both[3] | both[6] | both[7] == 0;
        let matrices: &[_] = if fits { &[[[both[0], both[4]], [both[1], both[5]]]] } else { &[first, second] };
        for matrix in matrices {
            apply(simd, matrix, &mut residuals[place / S::LANES * S::LANES..end]);
            let reach = (2 * len + 2).next_multiple_of(S::LANES);
            apply(simd, matrix, &mut left[..reach]);
            apply(simd, matrix, &mut right[..reach]);
            len += usize::from(left[2 * len] | left[2 * len + 1] | right[2 * len] | right[2 * len + 1] != 0);
        }
    }
    let entry = |column: &[u64], row: usize| {
        crate::field::trimmed(column[..2 * len].chunks_exact(2).map(|pair| pair[row]).collect())
    };
    vec![entry(left, 0), entry(right, 0), entry(left, 1), entry(right, 1)]
}
