//! Transposes of bits, of bytes and of lanes. The steps work on eight vectors, which stay in registers.

use super::Simd;

/// Of 64 by 64 bits, in every lane at once. `rows` is 64 vectors.
#[inline(always)]
pub fn transpose<S: Simd>(simd: S, rows: &mut [u64]) {
    let rows = &mut rows[..64 * S::LANES];
    each_eight::<S, 8>(simd, rows);
    each_eight::<S, 1>(simd, rows);
}

#[inline(always)]
fn each_eight<S: Simd, const UNIT: usize>(simd: S, rows: &mut [u64]) {
    for group in 0..8 {
        let rows = &mut rows[if UNIT == 1 { 8 * group } else { group } * S::LANES..];
        let eight = transpose_units::<S, UNIT>(simd, load_eight(simd, rows, UNIT * S::LANES));
        store_eight(simd, rows, UNIT * S::LANES, eight);
    }
}

#[inline(always)]
pub fn load_eight<S: Simd>(simd: S, words: &[u64], stride: usize) -> [S::Vector; 8] {
    let mut eight = [simd.zero(); 8];
    for (row, vector) in eight.iter_mut().enumerate() {
        *vector = simd.load(&words[row * stride..]);
    }
    eight
}

#[inline(always)]
pub fn store_eight<S: Simd>(simd: S, words: &mut [u64], stride: usize, eight: [S::Vector; 8]) {
    for (row, &vector) in eight.iter().enumerate() {
        simd.store(&mut words[row * stride..], vector);
    }
}

/// Of each square of 8 by 8 units, which are bits (1) or bytes (8).
#[inline(always)]
pub fn transpose_units<S: Simd, const UNIT: usize>(simd: S, mut eight: [S::Vector; 8]) -> [S::Vector; 8] {
    macro_rules! swap {
        ($distance:literal: $($low:literal)*) => {$(
            (eight[$low], eight[$low + $distance]) =
                simd.swap_corners(eight[$low], eight[$low + $distance], $distance * UNIT as u32);
        )*};
    }
    swap!(4: 0 1 2 3);
    swap!(2: 0 1 4 5);
    swap!(1: 0 2 4 6);
    eight
}

/// Of the lanes of each square of consecutive vectors.
#[inline(always)]
pub fn transpose_squares<S: Simd, const COUNT: usize>(simd: S, mut vectors: [S::Vector; COUNT]) -> [S::Vector; COUNT] {
    for square in vectors.chunks_exact_mut(S::LANES) {
        simd.transpose_lanes(square);
    }
    vectors
}
