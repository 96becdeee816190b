//! The complexities of several blocks of bits at once, with one block in each lane of a vector.
//!
//! A leaf over GF(2) is one chain of dependent steps, so it leaves most of the CPU idle. Here each *stride* of steps is taken
//! with masks in place of branches, which lets all the lanes take it together. Each block's matrix is then applied to the
//! rest of its own residuals, as in `binary_leaf`. No matrix is kept, since only the complexity is wanted.

use super::binary_leaf::{WordMatrix, apply, bits_at, joined};
use crate::arch::{Buffer, MAX_LANES, Simd};
use crate::field::word_at;
use std::ops::Range;

/// On random bits, the matrices of two such strides nearly always have a product whose entries fit words.
const STRIDE: usize = 57;
/// The words of a pair of residuals that two strides can depend on, in whole vectors.
const NEAR_WORDS: usize = 8;

/// The linear complexity of each of these blocks of `block` bits.
#[inline(always)]
pub fn complexities_in_lanes<S: Simd>(simd: S, words: &[u64], block: usize, blocks: Range<usize>) -> Vec<usize> {
    let end = (2 * block.div_ceil(64)).next_multiple_of(S::LANES);
    let row_len = end + NEAR_WORDS;
    let mut storage = Buffer::stale((S::LANES * row_len).next_power_of_two());
    // A row for each lane: its residuals u and v, interleaved word by word.
    let rows = &mut storage[..S::LANES * row_len];
    let mut complexities = Vec::with_capacity(blocks.len());

    for first in blocks.clone().step_by(S::LANES) {
        let count = (blocks.end - first).min(S::LANES);
        rows.fill(0);
        for (number, row) in (first..first + count).zip(rows.chunks_exact_mut(row_len)) {
            for (index, pair) in row[..end].chunks_exact_mut(2).enumerate() {
                pair[0] = word_at(words, number * block + 64 * index);
            }
        }
        // |f| - |g| for each lane. It starts at -1.
        let mut excess = simd.splat(u64::MAX);
        for done in (0..block).step_by(2 * STRIDE) {
            let place = done / 64 * 2;
            let mut near = [[0; NEAR_WORDS]; MAX_LANES];
            for (near, row) in near.iter_mut().zip(rows.chunks_exact(row_len)) {
                near.copy_from_slice(&row[place..][..NEAR_WORDS]);
            }
            let early = stride(simd, &near, done % 64, block - done, &mut excess);
            for lane in 0..S::LANES {
                apply(simd, &early[lane], &mut near[lane]);
            }
            let late = stride(simd, &near, done % 64 + STRIDE, (block - done).saturating_sub(STRIDE), &mut excess);
            for (lane, row) in rows.chunks_exact_mut(row_len).enumerate() {
                let rest = &mut row[place / S::LANES * S::LANES..end];
                if let Some(both) = joined(simd, &late[lane], &early[lane]) {
                    apply(simd, &both, rest);
                } else {
                    apply(simd, &early[lane], rest);
                    apply(simd, &late[lane], rest);
                }
            }
        }
        // |f| + |g| is the number of terms plus one, and |f| is the complexity.
        let complexity = |&excess: &u64| (block as i64 + 1 + excess as i64) as usize / 2;
        complexities.extend(simd.lanes(excess)[..count].iter().map(complexity));
    }
    complexities
}

/// Each lane's matrix, for up to a stride of steps from bit `start` of its residuals.
#[inline(always)]
fn stride<S: Simd>(
    simd: S,
    residuals: &[[u64; NEAR_WORDS]; MAX_LANES],
    start: usize,
    steps: usize,
    excess: &mut S::Vector,
) -> [WordMatrix; MAX_LANES] {
    let mut heads = [[0; MAX_LANES]; 2];
    for (lane, residuals) in residuals[..S::LANES].iter().enumerate() {
        [heads[0][lane], heads[1][lane]] = bits_at(residuals, start);
    }
    let one = simd.splat(1);
    let all = simd.splat(u64::MAX);
    let mut u = simd.load(&heads[0]);
    let mut v = simd.load(&heads[1]);
    let mut f = [one, simd.zero()];
    let mut g = [simd.zero(), one];
    for _ in 0..steps.min(STRIDE) {
        // Subtracting 1 turns a bit into the opposite mask. A miss is a jump where the excess is negative.
        let misses = simd.xor(simd.add(simd.and(u, one), all), all);
        let stays = simd.add(simd.and(u, simd.shift_right(*excess, 63)), all);
        let jumps = simd.xor(stays, all);
        *excess = simd.add(simd.xor(*excess, jumps), stays);
        // At a miss f becomes f + g. At a jump, adding that to g gives the old f.
        u = simd.xor(u, simd.and(misses, v));
        v = simd.xor(v, simd.and(jumps, u));
        u = simd.shift_right(u, 1);
        for column in 0..2 {
            f[column] = simd.xor(f[column], simd.and(misses, g[column]));
            g[column] = simd.xor(g[column], simd.and(jumps, f[column]));
            g[column] = simd.add(g[column], g[column]);
        }
    }
    let [a, b, c, d] = [simd.lanes(f[0]), simd.lanes(f[1]), simd.lanes(g[0]), simd.lanes(g[1])];
    std::array::from_fn(|lane| [[a[lane], b[lane]], [c[lane], d[lane]]])
}
