//! The quadratic product of packed words. Each vector of the output is summed in registers and written once.

use crate::arch::{MAX_LANES, Simd};

/// XORs into `out` the words, from `factor.len()` on, of `factor` times `signal` moved up by `offset` words.
///
/// Words go in pairs, and Karatsuba's trick multiplies two pairs by three products.
#[inline(always)]
pub fn add_middle_product<S: Simd>(
    simd: S,
    out: &mut [u64],
    factor: &[u64],
    offset: usize,
    signal: &[u64],
    scratch: &mut Vec<u64>,
) {
    let taps = factor.len().next_multiple_of(2);
    let offset = offset + taps - factor.len();
    let len = (taps + out.len() + 2 * MAX_LANES).next_multiple_of(MAX_LANES);
    scratch.resize(2 * (len + taps + MAX_LANES), 0);
    // The factor's pairs go last first. Each pair's sum stands at its place in a second row.
    let (words, sums) = scratch.split_at_mut(len + taps + MAX_LANES);
    words[..offset].fill(0);
    words[offset..][..signal.len()].copy_from_slice(signal);
    words[offset + signal.len()..].fill(0);
    words[len..len + taps].iter_mut().rev().zip(factor).for_each(|(place, &word)| *place = word);
    for (words, sums) in words.chunks_exact(S::LANES).zip(sums.chunks_exact_mut(S::LANES)) {
        let words = simd.load(words);
        simd.store(sums, simd.xor(words, simd.unpack_high(words, words)));
    }

    // Place 0 is the pair before the output: its products spill into the first pair wanted.
    let mut previous = [simd.zero(); 3];
    for place in (0..out.len() + S::LANES).step_by(S::LANES) {
        let mut low = simd.zero();
        let mut middle = simd.zero();
        let mut high = simd.zero();
        // Only some of the factor meets the signal.
        let first = offset.saturating_sub(place + S::LANES - 2) / 2 * 2;
        let end = if place >= out.len() + 2 { 0 } else { (offset + signal.len()).saturating_sub(place).min(taps) };
        if first < end {
            let count = (end - first).div_ceil(2);
            let pairs = &words[len + first..][..2 * count];
            let pair_sums = &sums[len + first..][..2 * count];
            let reach = place + first..place + first + 2 * count + S::LANES - 2;
            let words = &words[reach.clone()];
            let sums = &sums[reach];
            for index in 0..count {
                let pair = simd.load_repeated(&pairs[2 * index..], 2);
                let window = simd.load(&words[2 * index..]);
                low = simd.xor(low, simd.clmul::<0x10>(window, pair));
                high = simd.xor(high, simd.clmul::<0x01>(window, pair));
                let pair = simd.splat(pair_sums[2 * index]);
                let window = simd.load(&sums[2 * index..]);
                middle = simd.xor(middle, simd.clmul::<0x00>(window, pair));
            }
        }
        let middle = simd.xor3(middle, low, high);
        if place > 0 {
            let target = &mut out[place - S::LANES..];
            let next_low = simd.slide_down(simd.slide_down(previous[0], low), simd.slide_down(low, low));
            let sum = simd.xor3(next_low, simd.slide_down(previous[1], middle), previous[2]);
            simd.store_partial(target, simd.xor(simd.load_partial(target), sum));
        }
        previous = [low, middle, high];
    }
}
