//! The transpose of 64 by 64 bits, in every lane at once.

use crate::arch::Simd;

/// `rows` is 64 vectors.
#[inline(always)]
pub fn transpose<S: Simd>(simd: S, rows: &mut [u64]) {
    let rows = &mut rows[..64 * S::LANES];
    three_rounds::<S, 8>(simd, rows);
    three_rounds::<S, 1>(simd, rows);
}

/// Swaps the corners of squares of side 8, 4 and 2 times `UNIT`, on eight rows at a time.
#[inline(always)]
fn three_rounds<S: Simd, const UNIT: usize>(simd: S, rows: &mut [u64]) {
    for group in 0..8 {
        let place = |row: usize| (if UNIT == 1 { 8 * group } else { group } + row * UNIT) * S::LANES;
        let mut eight = [simd.zero(); 8];
        for (row, vector) in eight.iter_mut().enumerate() {
            *vector = simd.load(&rows[place(row)..]);
        }
        for distance in [4, 2, 1] {
            let shift = (distance * UNIT) as u32;
            let mask = simd.splat(u64::MAX / ((1 << shift) + 1));
            for pair in 0..4 {
                let low = pair + pair / distance * distance;
                let (a, b) = (eight[low], eight[low + distance]);
                (eight[low], eight[low + distance]) =
                    (simd.select(mask, a, simd.shift_left(b, shift)), simd.select(mask, simd.shift_right(a, shift), b));
            }
        }
        for (row, &vector) in eight.iter().enumerate() {
            simd.store(&mut rows[place(row)..], vector);
        }
    }
}
