//! The quadratic product of packed words. Each vector of the output is summed in registers and written once.

use crate::arch::{MAX_LANES, Simd};

/// XORs into `out` the words, from `factor.len()` on, of `factor` times `signal` moved up by `offset` words.
#[inline(always)]
pub fn add_window<S: Simd>(
    simd: S,
    out: &mut [u64],
    factor: &[u64],
    offset: usize,
    signal: &[u64],
    padded: &mut Vec<u64>,
) {
    padded.clear();
    padded.resize(factor.len() + out.len() + 2 * MAX_LANES, 0);
    padded[offset..][..signal.len()].copy_from_slice(signal);

    // Place 0 is the one before the output: its products spill their upper words into the first word wanted.
    let places = out.len();
    let mut previous = (simd.zero(), simd.zero());
    for place in (0..places + S::LANES).step_by(S::LANES) {
        let (mut even, mut odd) = (simd.zero(), simd.zero());
        // Lane j sums factor[i] * padded[top + j - i]. Only some i meet the signal.
        let top = place + factor.len() - 1;
        let first = (top + 1).saturating_sub(offset + signal.len());
        let end = if place > places { 0 } else { (top + S::LANES).saturating_sub(offset).min(factor.len()) };
        if first < end {
            let windows = padded[top + 1 - end..top - first + S::LANES].windows(S::LANES).rev();
            for (&word, window) in factor[first..end].iter().zip(windows) {
                let (word, window) = (simd.splat(word), simd.load(window));
                even = simd.xor(even, simd.clmul::<0x00>(window, word));
                odd = simd.xor(odd, simd.clmul::<0x01>(window, word));
            }
        }
        if place > 0 {
            let target = &mut out[place - S::LANES..];
            let sum = simd.xor3(simd.load_partial(target), previous.1, simd.slide_down(previous.0, even));
            simd.store_partial(target, sum);
        }
        previous = (even, odd);
    }
}
