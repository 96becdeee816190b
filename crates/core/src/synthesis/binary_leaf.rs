//! The leaf over GF(2): a few thousand steps, in O(h^2 / 64^2) carry-less products.
//!
//! Fewer than 64 steps depend only on one word of each residual, and their matrix has entries of one word. So a *stride* of
//! 59 steps is taken in registers, with shifts and XORs alone. Its matrix is then applied to the rest of the residuals, and
//! to the matrix so far, by carry-less products. The invariant is that the residuals are the leaf's (u, v) times that matrix.
//!
//! On random bits a stride's matrix has degree about 30, so the product of two still fits words, and one pass serves both:
//!
//! ```text
//! residuals   | 59 steps | 59 steps |  the rest ...
//!               A          B           times B A, in one pass; or times A and then B, if B A is too long
//! ```
//!
//! Pairs of polynomials are interleaved word by word (u_0 v_0 u_1 v_1 ...), so that one vector product serves both.
//!
//! Source: this is Lehmer's idea for the gcd (Amer. Math. Monthly 45, 1938), where here the short steps are exact.

use super::leaf::{Entries, Leaf};
use super::walk::Walk;
use crate::arch::{MAX_LANES, Simd, on_backend};
use crate::field::{Binary, funnel, trimmed};
use std::hint::select_unpredictable as select;

/// No back end's leaf has more.
const MOST_WORDS: usize = 126;
const STRIDE: usize = 59;
/// The words of a pair that two strides, and the start of the next, can depend on.
const NEAR_WORDS: usize = 8;
/// Room for an interleaved pair, and for looking ahead, in whole vectors.
const PAIRS_LEN: usize = (2 * MOST_WORDS + NEAR_WORDS).next_multiple_of(MAX_LANES);

impl Leaf for Binary {
    fn leaf_steps(&self) -> usize {
        64 * self.0.tuning().binary_leaf_words
    }

    fn leaf(&self, u: &[u64], v: &[u64], steps: usize, walk: &mut Walk<Self>) -> Entries<Self> {
        on_backend!(self.0, simd => leaf::<_, true>(simd, u, v, steps, walk))
    }

    fn leaf_without_matrix(&self, u: &[u64], v: &[u64], steps: usize, walk: &mut Walk<Self>) {
        on_backend!(self.0, simd => leaf::<_, false>(simd, u, v, steps, walk));
    }
}

/// Row by row.
pub type WordMatrix = [[u64; 2]; 2];

/// The matrix of fewer than 64 steps, and which of them are jumps.
#[inline(always)]
fn word_steps(mut u: u64, mut v: u64, steps: u32, gap: &mut i64) -> (WordMatrix, u64) {
    debug_assert!(steps == 0 || v & 1 == 1, "the discrepancy of g is not zero");
    let mut f = [1u64, 0];
    let mut g = [0u64, 1];
    let mut done = 0;
    let mut jumps = 0u64;
    let mut d = *gap;
    loop {
        // Pass over the terms that f fits, multiplying g by z for each. The last step made f fit its own term, so that
        // term is among them.
        let zeros = u.trailing_zeros();
        if done + zeros >= steps {
            break;
        }
        u = u.wrapping_shr(zeros);
        g = [g[0].wrapping_shl(zeros), g[1].wrapping_shl(zeros)];
        done += zeros;
        d += i64::from(zeros);
        let grows = d > 0;
        jumps |= u64::from(grows).wrapping_shl(done);
        d = select(grows, -d, d);
        // f <- f + g, and at a jump g <- the old f. A branch here could not be predicted.
        let next_v = select(grows, u, v);
        let next_g = [select(grows, f[0], g[0]), select(grows, f[1], g[1])];
        u ^= v;
        f = [f[0] ^ g[0], f[1] ^ g[1]];
        v = next_v;
        g = next_g;
    }
    *gap = d + i64::from(steps - done);
    ([f, g.map(|entry| entry << (steps - done))], jumps)
}

/// Multiplies a column of two interleaved polynomials by the matrix, dropping what overflows the slice.
///
/// Words commute, so three products serve for four (Winograd, *A new algorithm for inner product*, 1968):
///
/// ```text
/// a u + b v = (b + u)(a + v) + u v + a b
/// c u + d v = (d + u)(c + v) + u v + c d        u v is shared, and a b and c d are the same for every word
/// ```
#[inline(always)]
pub fn apply<S: Simd>(simd: S, [[a, b], [c, d]]: &WordMatrix, pairs: &mut [u64]) {
    let first = simd.unpack_low(simd.splat(*b), simd.splat(*a));
    let second = simd.unpack_low(simd.splat(*d), simd.splat(*c));
    let ab = product_of_pair(simd, first);
    let cd = product_of_pair(simd, second);
    // Each product has two words. The upper one belongs to the next pair.
    let mut previous = simd.unpack_high(ab, cd);
    let constants = simd.xor(simd.unpack_low(ab, cd), previous);
    for words in pairs.chunks_exact_mut(S::LANES) {
        let column = simd.load(words);
        let uv = product_of_pair(simd, column);
        let f = simd.xor(product_of_pair(simd, simd.xor(column, first)), uv);
        let g = simd.xor(product_of_pair(simd, simd.xor(column, second)), uv);
        let upper = simd.unpack_high(f, g);
        let carried = if S::LANES == 2 { previous } else { simd.slide(previous, upper, 2) };
        simd.store(words, simd.xor3(simd.unpack_low(f, g), carried, constants));
        previous = upper;
    }
}

/// In each pair of lanes, the product of the two.
#[inline(always)]
fn product_of_pair<S: Simd>(simd: S, pairs: S::Vector) -> S::Vector {
    simd.clmul::<0x01>(pairs, pairs)
}

/// The 64 bits from `start` on, of each of two interleaved polynomials.
#[inline(always)]
pub fn bits_at(pairs: &[u64], start: usize) -> [u64; 2] {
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

/// `later` times `earlier`, if every entry of that fits a word.
#[inline(always)]
pub fn joined<S: Simd>(simd: S, later: &WordMatrix, earlier: &WordMatrix) -> Option<WordMatrix> {
    // Each column of `earlier` is a pair, with an empty pair after it to take what overflows.
    let mut columns = [earlier[0][0], earlier[1][0], 0, 0, earlier[0][1], earlier[1][1], 0, 0];
    apply(simd, later, &mut columns);
    let [a, c, a_over, c_over, b, d, b_over, d_over] = columns;
    (a_over | b_over | c_over | d_over == 0).then_some([[a, b], [c, d]])
}

#[inline(always)]
fn leaf<S: Simd, const WANTS_MATRIX: bool>(
    simd: S,
    u: &[u64],
    v: &[u64],
    steps: usize,
    walk: &mut Walk<Binary>,
) -> Entries<Binary> {
    #[repr(align(64))]
    struct Aligned([[u64; PAIRS_LEN]; 3]);
    let mut storage = Aligned([[0; PAIRS_LEN]; 3]);
    // The residuals, and the two columns of the matrix so far.
    let [residuals, left, right] = &mut storage.0;
    for (pair, (&u, &v)) in residuals.chunks_exact_mut(2).zip(u.iter().zip(v)) {
        pair.copy_from_slice(&[u, v]);
    }
    left[0] = 1;
    right[1] = 1;
    let residuals_end = (2 * u.len()).next_multiple_of(S::LANES);
    // The words in use in each entry of the matrix.
    let mut len = 1usize;
    let mut head = bits_at(residuals, 0);

    for done in (0..steps).step_by(2 * STRIDE) {
        // The strides work on a copy of the next few words. They then need not wait for the long passes below, and the CPU
        // runs the two side by side.
        let place = done / 64 * 2;
        let mut near = [0; NEAR_WORDS];
        near.copy_from_slice(&residuals[place..][..NEAR_WORDS]);
        let first = stride(head, steps - done, walk);
        apply(simd, &first, &mut near);
        let second = stride(bits_at(&near, done % 64 + STRIDE), (steps - done).saturating_sub(STRIDE), walk);
        apply(simd, &second, &mut near);
        head = bits_at(&near, done % 64 + 2 * STRIDE);

        let passes: &[WordMatrix] = match joined(simd, &second, &first) {
            Some(both) => &[both],
            None => &[first, second],
        };
        for matrix in passes {
            apply(simd, matrix, &mut residuals[place / S::LANES * S::LANES..residuals_end]);
            if !WANTS_MATRIX {
                continue;
            }
            let reach = (2 * len + 2).next_multiple_of(S::LANES);
            apply(simd, matrix, &mut left[..reach]);
            apply(simd, matrix, &mut right[..reach]);
            let has_grown = left[2 * len] | left[2 * len + 1] | right[2 * len] | right[2 * len + 1] != 0;
            len += usize::from(has_grown);
        }
    }
    let entry = |column: &[u64], row: usize| trimmed(column[..2 * len].chunks_exact(2).map(|pair| pair[row]).collect());
    [entry(left, 0), entry(right, 0), entry(left, 1), entry(right, 1)]
}
