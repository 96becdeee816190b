//! GF(2^64) modulo x^64 + x^4 + x^3 + x + 1, and the twiddles of its Cantor basis.

use crate::arch::{Isa, MAX_LANES, Simd, on_backend};
use std::array::from_fn;
use std::sync::LazyLock;

/// Reduces the 128-bit products of the even lanes and of the odd lanes.
#[inline(always)]
pub fn reduce<S: Simd>(simd: S, even: S::Vector, odd: S::Vector) -> S::Vector {
    let low = simd.unpack_low(even, odd);
    let high = simd.unpack_high(even, odd);
    // x^4 + x^3 + x + 1 = (x^3 + 1)(x + 1). The bits that this pushes out of the word are folded in first.
    let folded = simd.xor3(high, simd.shift_right(high, 60), simd.shift_right(high, 61));
    let partial = simd.xor(folded, simd.add(folded, folded));
    simd.xor3(low, partial, simd.shift_left(partial, 3))
}

#[inline(always)]
pub fn multiply<S: Simd>(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
    reduce(simd, simd.clmul::<0x00>(a, b), simd.clmul::<0x11>(a, b))
}

pub fn times_x(a: u64) -> u64 {
    (a << 1) ^ ((a >> 63) * 0b11011)
}

pub fn product(a: u64, b: u64) -> u64 {
    on_backend!(Isa::active(), simd => simd.lanes(multiply(simd, simd.splat(a), simd.splat(b)))[0])
}

/// The twiddle of block b is the sum of basis elements i + 1 over the set bits i of b, so it is linear in b.
pub struct BinaryTwiddles {
    /// The Cantor basis, and then zeros.
    pub basis: [u64; 128],
    by_byte: [[u64; 256]; 4],
    /// Row k holds the twiddles of blocks 0, 2^k, 2 2^k, and so on.
    pub by_lane: [[u64; MAX_LANES]; 4],
}

pub static TWIDDLES: LazyLock<BinaryTwiddles> = LazyLock::new(|| {
    let basis = cantor_basis();
    let mut by_byte = [[0; 256]; 4];
    for (table, basis) in by_byte.iter_mut().zip(basis[1..].chunks(8)) {
        (1..256usize).for_each(|byte| table[byte] = table[byte & (byte - 1)] ^ basis[byte.trailing_zeros() as usize]);
    }
    BinaryTwiddles { by_lane: from_fn(|level| from_fn(|lane| by_byte[0][lane << level])), by_byte, basis }
});

impl BinaryTwiddles {
    /// At most one of the upper 32 bits of `block` is set.
    #[inline(always)]
    pub fn of(&self, block: u64) -> u64 {
        let look_up = |byte: usize| self.by_byte[byte][(block >> (8 * byte)) as usize & 255];
        let most = look_up(0) ^ look_up(1) ^ self.basis[33 + (block >> 32).trailing_zeros() as usize];
        if block as u32 >> 16 == 0 { most } else { most ^ look_up(2) ^ look_up(3) }
    }
}

/// 1, and then a root y of y^2 + y = c for each element c.
fn cantor_basis() -> [u64; 128] {
    let map = Preimages::new(from_fn(|bit| product(1 << bit, 1 << bit) ^ 1 << bit));
    let mut basis = std::iter::successors(Some(1), |&last| Some(map.of(last))).take(64);
    from_fn(|_| basis.next().unwrap_or(0))
}

/// Solves a GF(2)-linear map on words. Each pivot is an image and its preimage, filed by the image's top bit.
pub struct Preimages([(u64, u64); 64]);

impl Preimages {
    /// From the image of each bit.
    pub fn new(images: [u64; 64]) -> Self {
        let mut pivots = Self([(0, 0); 64]);
        for (bit, image) in images.into_iter().enumerate() {
            let row = pivots.eliminate((image, 1 << bit));
            if let Some(top) = row.0.checked_ilog2() {
                pivots.0[top as usize] = row;
            }
        }
        pivots
    }

    pub fn of(&self, image: u64) -> u64 {
        self.eliminate((image, 0)).1
    }

    fn eliminate(&self, mut row: (u64, u64)) -> (u64, u64) {
        while let Some(pivot) = row.0.checked_ilog2().map(|top| self.0[top as usize]).filter(|pivot| pivot.0 != 0) {
            row = (row.0 ^ pivot.0, row.1 ^ pivot.1);
        }
        row
    }
}
