//! The leaf over GF(2): 64 steps at a time in registers, then one pass of carry-less products over the rest.

use super::leaf::{Entries, Leaf, Walk};
use crate::arch::{MAX_LANES, Simd, on_backend};
use crate::field::Binary;
use std::hint::select_unpredictable as select;

const LEAF_WORDS: usize = 63;
/// The same, where carry-less products are emulated.
const SLOW_LEAF_WORDS: usize = 15;
/// Room for the two polynomials of a leaf, interleaved, in whole vectors.
const PAIRS_LEN: usize = (2 * LEAF_WORDS + 2).next_multiple_of(MAX_LANES);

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

/// The matrix of up to 64 steps. Its second row is zero if it overflowed, which only z^64 times a unit row can.
struct WordMatrix {
    rows: [[u64; 2]; 2],
    jumps: u64,
}

#[inline(always)]
fn word_steps(mut u: u64, mut v: u64, steps: u32, gap: &mut i64) -> WordMatrix {
    let (mut f, mut g) = ([1u64, 0], [0u64, 1]);
    let (mut done, mut jumps, mut d) = (0, 0u64, *gap);
    loop {
        // A step clears the discrepancy, so the next run of zeros includes that step's own multiplication by z.
        let zeros = u.trailing_zeros();
        if done + zeros >= steps {
            break;
        }
        (u, g) = (u.wrapping_shr(zeros), [g[0].wrapping_shl(zeros), g[1].wrapping_shl(zeros)]);
        (done, d) = (done + zeros, d + i64::from(zeros));
        let grows = d > 0;
        jumps |= u64::from(grows).wrapping_shl(done);
        d = select(grows, -d, d);
        (u, v) = (u ^ v, select(grows, u, v));
        (f, g) = ([f[0] ^ g[0], f[1] ^ g[1]], [select(grows, f[0], g[0]), select(grows, f[1], g[1])]);
    }
    *gap = d + i64::from(steps - done);
    WordMatrix { rows: [f, g.map(|entry| entry.unbounded_shl(steps - done))], jumps }
}

/// Multiplies a column of two interleaved polynomials by the matrix, dropping what overflows the slice.
#[inline(always)]
fn apply<S: Simd>(simd: S, matrix: &WordMatrix, pairs: &mut [u64]) {
    if matrix.rows[1] == [0, 0] {
        return apply_overflowed(simd, matrix, pairs);
    }
    let first = simd.unpack_low(simd.splat(matrix.rows[0][0]), simd.splat(matrix.rows[0][1]));
    let second = simd.unpack_low(simd.splat(matrix.rows[1][0]), simd.splat(matrix.rows[1][1]));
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

#[inline(always)]
fn apply_overflowed<S: Simd>(simd: S, matrix: &WordMatrix, pairs: &mut [u64]) {
    // The new g is z^64 times the old f if the first step was a jump, and times the old g if none was.
    let source = usize::from(matrix.jumps == 0);
    let mut carried = [0, 0];
    for pair in pairs.chunks_exact_mut(2) {
        let f = simd.clmul_word(matrix.rows[0][0], pair[0]) ^ simd.clmul_word(matrix.rows[0][1], pair[1]);
        let upper = [(f >> 64) as u64, pair[source]];
        (pair[0], pair[1], carried) = (f as u64 ^ carried[0], carried[1], upper);
    }
}

#[inline(always)]
fn leaf<S: Simd>(simd: S, u: &[u64], v: &[u64], steps: usize, walk: &mut Walk<Binary>) -> Entries<Binary> {
    #[repr(align(64))]
    struct Aligned([[u64; PAIRS_LEN]; 3]);
    let mut storage = Aligned([[0; PAIRS_LEN]; 3]);
    let [residuals, left, right] = &mut storage.0;
    residuals.chunks_exact_mut(2).zip(u.iter().zip(v)).for_each(|(pair, (&u, &v))| (pair[0], pair[1]) = (u, v));
    (left[0], right[1]) = (1, 1);
    let end = (2 * u.len()).next_multiple_of(S::LANES);
    // The words in use in each entry.
    let mut len = 1usize;
    for word in 0..u.len() {
        let count = (steps - 64 * word).min(64);
        let matrix = word_steps(residuals[2 * word], residuals[2 * word + 1], count as u32, &mut walk.gap);
        let jumps = u128::from(matrix.jumps) << (walk.position % 64);
        walk.jumps[walk.position / 64] |= jumps as u64;
        walk.jumps[walk.position / 64 + 1] |= (jumps >> 64) as u64;
        walk.position += count;

        apply(simd, &matrix, &mut residuals[2 * word / S::LANES * S::LANES..end]);
        let reach = (2 * len + 2).next_multiple_of(S::LANES);
        apply(simd, &matrix, &mut left[..reach]);
        apply(simd, &matrix, &mut right[..reach]);
        len += usize::from(left[2 * len] | left[2 * len + 1] | right[2 * len] | right[2 * len + 1] != 0);
    }
    let entry = |column: &[u64], row: usize| {
        crate::field::trimmed(column[..2 * len].chunks_exact(2).map(|pair| pair[row]).collect())
    };
    vec![entry(left, 0), entry(right, 0), entry(left, 1), entry(right, 1)]
}
