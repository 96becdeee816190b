//! The complexities of many short blocks, with one block in each bit of a vector.
//!
//! The steps are those of the engine, on the residuals u and v alone: u takes v where the discrepancy is 1, and v takes u
//! where the complexity jumps. Several steps share each pass over them.

use crate::arch::transpose::transpose;
use crate::arch::{Buffer, MAX_LANES, Simd};
use crate::field::word_at;

/// The linear complexity of each of these blocks of `block` bits.
#[inline(always)]
pub fn complexities<S: Simd>(simd: S, words: &[u64], block: usize, blocks: std::ops::Range<usize>) -> Vec<usize> {
    let rows = (block + 2 * MAX_LANES).next_multiple_of(64);
    let mut storage = Buffer::stale(((2 * rows + 64) * S::LANES).next_power_of_two());
    let (u, rest) = storage.split_at_mut(rows * S::LANES);
    let (counter, v) = rest.split_at_mut(64 * S::LANES);
    let mut complexities = Vec::with_capacity(blocks.len());
    for first in blocks.clone().step_by(64 * S::LANES) {
        // Block number row * LANES + lane of the group ends up in bit `row` of that lane.
        let count = (blocks.end - first).min(64 * S::LANES);
        for (column, square) in u.chunks_exact_mut(64 * S::LANES).take(block.div_ceil(64)).enumerate() {
            for (number, word) in square[..count].iter_mut().enumerate() {
                *word = word_at(words, (first + number) * block + 64 * column);
            }
            transpose(simd, square);
        }
        v[..rows * S::LANES].fill(0);
        // The counter holds |f| - |g| in two's complement, a vector for each bit. It starts at -1.
        let width = block.ilog2() as usize + 3;
        counter[..width * S::LANES].fill(u64::MAX);
        // The masks of the fused steps, and their window on u, must fit in the registers.
        if S::TUNING.sliced_steps == 8 {
            steps::<S, 8>(simd, u, v, &mut counter[..width * S::LANES], block)
        } else {
            steps::<S, 4>(simd, u, v, &mut counter[..width * S::LANES], block)
        }
        transpose(simd, counter);
        let signed = |&word: &u64| (word << (64 - width)) as i64 >> (64 - width);
        complexities.extend(counter[..count].iter().map(|word| (block as i64 + 1 + signed(word)) as usize / 2));
    }
    complexities
}

/// `v` starts `FUSED` vectors before its place 0.
#[inline(always)]
fn steps<S: Simd, const FUSED: usize>(simd: S, u: &mut [u64], v: &mut [u64], counter: &mut [u64], block: usize) {
    for start in (0..block).step_by(FUSED) {
        let u = &mut u[start * S::LANES..];
        let remaining = block - start;
        let mut misses = [simd.zero(); FUSED];
        let mut jumps = [simd.zero(); FUSED];

        // The masks depend only on the first few positions, so they are found on a copy of those.
        let mut near_u = [simd.zero(); FUSED];
        let mut near_v = [simd.zero(); FUSED];
        for place in 0..FUSED {
            near_u[place] = simd.load(&u[place * S::LANES..]);
            near_v[place] = simd.load(&v[(FUSED + place) * S::LANES..]);
        }
        for step in 0..FUSED {
            if step < remaining {
                misses[step] = near_u[step];
                jumps[step] = count_step(simd, counter, misses[step]);
            }
            for place in 1..FUSED - step {
                let old_u = near_u[step + place];
                let old_v = near_v[place];
                near_u[step + place] = simd.xor(old_u, simd.and(misses[step], old_v));
                near_v[place] = simd.select(jumps[step], old_u, old_v);
            }
        }

        // Place i of u meets place i - t of v in step t, so v trails through a window. Both are spoilt up to place 0.
        let mut window = [simd.zero(); FUSED];
        for first in (0..remaining).step_by(FUSED) {
            let us = &mut u[first * S::LANES..][..FUSED * S::LANES];
            let vs = &mut v[first * S::LANES..][..2 * FUSED * S::LANES];
            for place in 0..FUSED {
                let mut at_u = simd.load(&us[place * S::LANES..]);
                let mut at_v = simd.load(&vs[(FUSED + place) * S::LANES..]);
                for step in 0..FUSED {
                    at_u = simd.xor(at_u, simd.and(misses[step], at_v));
                    // A jump is a miss, so there u has just become u + v.
                    at_v = std::mem::replace(&mut window[step], simd.xor(at_v, simd.and(jumps[step], at_u)));
                }
                simd.store(&mut us[place * S::LANES..], at_u);
                simd.store(&mut vs[(place + 1) * S::LANES..], window[FUSED - 1]);
            }
        }
    }
}

/// Says where a miss is a jump, and moves the counter on: to its complement there, and down by one elsewhere.
#[inline(always)]
fn count_step<S: Simd>(simd: S, counter: &mut [u64], misses: S::Vector) -> S::Vector {
    let jumps = simd.and(misses, simd.load(&counter[counter.len() - S::LANES..]));
    let mut flips = simd.splat(u64::MAX);
    for words in counter.chunks_exact_mut(S::LANES) {
        let bits = simd.load(words);
        simd.store(words, simd.xor(bits, flips));
        flips = simd.select(bits, simd.and(flips, jumps), flips);
    }
    jumps
}
