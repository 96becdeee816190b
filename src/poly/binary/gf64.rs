//! GF(2^64) modulo x^64 + x^4 + x^3 + x + 1, and the twiddles of its Cantor basis.

use crate::arch::{Isa, MAX_LANES, Simd, on_backend};
use std::array::from_fn;
use std::sync::LazyLock;

/// Reduces the 128-bit products of the even lanes and of the odd lanes.
#[inline(always)]
pub fn reduce<S: Simd>(simd: S, even: S::Vector, odd: S::Vector) -> S::Vector {
    let (low, high) = (simd.unpack_low(even, odd), simd.unpack_high(even, odd));
    // x^4 + x^3 + x + 1 = (x^3 + 1)(x + 1). The bits that this pushes out of the word are folded in first.
    let folded = simd.xor3(high, simd.shift_right(high, 60), simd.shift_right(high, 61));
    let partial = simd.xor(folded, simd.add(folded, folded));
    simd.xor3(low, partial, simd.shift_left(partial, 3))
}

#[inline(always)]
pub fn multiply<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
    reduce(simd, simd.clmul::<0x00>(a, b), simd.clmul::<0x11>(a, b))
}

/// The twiddle of block b is the sum of basis elements i + 1 over the set bits i of b, so it is linear in b.
pub struct Twiddles {
    by_byte: [[u64; 256]; 5],
    /// Row k holds the twiddles of blocks 0, 2^k, 2 2^k, and so on.
    pub by_lane: [[u64; MAX_LANES]; 4],
}

pub static TWIDDLES: LazyLock<Twiddles> = LazyLock::new(|| {
    let basis = cantor_basis();
    let mut by_byte = [[0; 256]; 5];
    for (table, basis) in by_byte.iter_mut().zip(basis[1..].chunks(8)) {
        (1..256usize).for_each(|byte| table[byte] = table[byte & (byte - 1)] ^ basis[byte.trailing_zeros() as usize]);
    }
    Twiddles { by_lane: from_fn(|level| from_fn(|lane| by_byte[0][lane << level])), by_byte }
});

impl Twiddles {
    #[inline(always)]
    pub fn of(&self, block: usize) -> u64 {
        let look_up = |byte: usize| self.by_byte[byte][(block as u64 >> (8 * byte)) as usize & 255];
        let low = look_up(0) ^ look_up(1);
        if block >> 16 == 0 { low } else { low ^ look_up(2) ^ look_up(3) ^ look_up(4) }
    }
}

/// 1, and then a root y of y^2 + y = c for each element c, by Gaussian elimination on that linear map.
fn cantor_basis() -> Vec<u64> {
    let square =
        |word| on_backend!(Isa::active(), simd => simd.lanes(multiply(simd, simd.splat(word), simd.splat(word)))[0]);
    // An image and its preimage, by the image's top bit.
    let mut pivots = [(0u64, 0u64); 64];
    let eliminate = |pivots: &[(u64, u64); 64], mut row: (u64, u64)| {
        while let Some(pivot) = row.0.checked_ilog2().map(|top| pivots[top as usize]).filter(|pivot| pivot.0 != 0) {
            row = (row.0 ^ pivot.0, row.1 ^ pivot.1);
        }
        row
    };
    for word in (0..64).map(|bit| 1 << bit) {
        let row = eliminate(&pivots, (square(word) ^ word, word));
        if let Some(top) = row.0.checked_ilog2() {
            pivots[top as usize] = row;
        }
    }
    std::iter::successors(Some(1), |&last| Some(eliminate(&pivots, (last, 0)).1)).take(41).collect()
}
