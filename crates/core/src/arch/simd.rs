//! What a kernel may ask of a vector of 64-bit lanes.

use super::tuning::Tuning;

pub const MAX_LANES: usize = 8;

/// Vector arithmetic serves odd moduli below 2 to this power.
pub const RESIDUE_BITS: u32 = 50;

/// Below 2 to this power, four times a modulus fits half a lane.
pub const HALF_RESIDUE_BITS: u32 = 30;

/// An odd modulus p below 2^50, with what any back end needs to reduce by it.
#[derive(Clone, Copy, Debug)]
pub struct LaneModulus {
    pub value: u64,
    /// 1/p modulo 2^64.
    pub inverse: u64,
    /// 1/p, for back ends whose residues are doubles.
    #[cfg_attr(not(any(test, target_arch = "x86_64", target_arch = "aarch64")), expect(dead_code))]
    pub reciprocal: f64,
}

impl LaneModulus {
    pub fn new(value: u64) -> Self {
        // Newton's iteration doubles the correct bits, and an odd number is its own inverse modulo 8.
        let inverse = (0..5).fold(value, |x, _| x.wrapping_mul(2u64.wrapping_sub(value.wrapping_mul(x))));
        Self { value, inverse, reciprocal: 1.0 / value as f64 }
    }
}

/// A constant w and an estimate of w / p, in the formats that multiply by it.
#[derive(Clone, Copy, Debug)]
pub struct ShoupFactor<T> {
    pub value: T,
    pub quotient: T,
}

/// A GF(2)-linear map on bytes, as a bit matrix and as a table for each half of the byte.
#[derive(Clone, Copy, Debug)]
pub struct ByteMap {
    #[cfg(target_arch = "x86_64")]
    pub(super) matrix: u64,
    pub(super) nibbles: [[u8; 16]; 2],
}

impl ByteMap {
    /// From the image of each bit.
    pub fn new(images: [u8; 8]) -> Self {
        let mut nibbles = [[0; 16]; 2];
        for (table, images) in nibbles.iter_mut().zip(images.chunks(4)) {
            (1..16usize)
                .for_each(|bits| table[bits] = table[bits & (bits - 1)] ^ images[bits.trailing_zeros() as usize]);
        }
        Self {
            #[cfg(target_arch = "x86_64")]
            matrix: u64::from_be_bytes(std::array::from_fn(|row| {
                (0..8).map(|column| (images[column] >> row & 1) << column).sum()
            })),
            nibbles,
        }
    }

    #[inline(always)]
    pub fn apply(&self, byte: u8) -> u8 {
        self.nibbles[0][usize::from(byte & 15)] ^ self.nibbles[1][usize::from(byte >> 4)]
    }
}

/// The lower half of each field of twice `bits` bits.
#[inline(always)]
pub(super) fn lower_halves(bits: u32) -> u64 {
    u64::MAX / ((1 << bits) + 1)
}

/// [`Simd::swap_corners`], for the sizes that a back end has no shuffle for.
#[inline(always)]
pub(super) fn swap_corners_by_shifts<S: Simd>(
    simd: S,
    a: S::Vector,
    b: S::Vector,
    bits: u32,
) -> (S::Vector, S::Vector) {
    let lower = simd.splat(lower_halves(bits));
    (simd.select(lower, a, simd.shift_left(b, bits)), simd.select(lower, simd.shift_right(a, bits), b))
}

/// An instruction set. A value of the type proves that the CPU has it.
///
/// A *residue* is a lane that stands for a number modulo p, in the back end's own format. It is *narrow* or *wide*:
/// in [0, 2p) or [0, 4p) as an integer, and at most 2p or 4p in size as a double. Zero bits always mean zero.
pub trait Simd: Copy + Send + Sync + 'static {
    type Vector: Copy;
    /// 2, 4 or 8.
    const LANES: usize;
    /// [`Simd::dot_residues`] divides its result by 2 to this power.
    const MONTGOMERY_BITS: u32;
    /// Whether residues are doubles. They may then grow to 8p between reductions, and a product by a factor is at most p.
    const FLOATING: bool = false;
    const TUNING: Tuning;

    /// Runs `kernel`, which must be inlined, with the instruction set enabled.
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn splat(self, word: u64) -> Self::Vector;
    fn load(self, words: &[u64]) -> Self::Vector;
    fn store(self, words: &mut [u64], vector: Self::Vector);
    fn load_bytes(self, bytes: &[u8]) -> Self::Vector;
    fn store_bytes(self, bytes: &mut [u8], vector: Self::Vector);
    /// The first `period` words, repeated. The period is a power of two from 2 to the number of lanes.
    fn load_repeated(self, words: &[u64], period: usize) -> Self::Vector;

    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_left(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn shift_right(self, a: Self::Vector, bits: u32) -> Self::Vector;

    /// Subtracts `bound` from each lane that reaches it. The two differ by less than 2^63.
    fn reduce_once(self, a: Self::Vector, bound: u64) -> Self::Vector;
    /// The whole product of the lower halves of each lane.
    fn mul_lower(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// These three take each half of a lane as a number, and wrap round.
    fn mul_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// In each pair of lanes, the first (or second) lane of `a`, then that of `b`.
    fn unpack_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn unpack_high(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a0 b0 a1 b1 ..., over two vectors.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// The inverse of [`Simd::zip`].
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// `current` moved up by 1, 2 or 4 lanes (fewer than it has), filled from the top of `previous`.
    fn slide(self, previous: Self::Vector, current: Self::Vector, lanes: usize) -> Self::Vector;
    /// `current` moved down by one lane, filled from the bottom of `next`.
    fn slide_down(self, current: Self::Vector, next: Self::Vector) -> Self::Vector;
    fn reverse(self, a: Self::Vector) -> Self::Vector;

    /// In each pair of lanes, the carry-less product of one lane of `a` (bit 0 of `PICK`) and one of `b` (bit 4).
    fn clmul<const PICK: i32>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn clmul_word(self, a: u64, b: u64) -> u128;
    fn map_bytes(self, map: &ByteMap, a: Self::Vector) -> Self::Vector;

    /// From integers below 2p, to narrow residues.
    fn to_residue(self, integers: Self::Vector) -> Self::Vector;
    /// From narrow residues, or from any doubles that are exact, to integers below p.
    fn to_integer(self, p: &LaneModulus, narrow: Self::Vector) -> Self::Vector;
    fn narrow(self, p: &LaneModulus, wide: Self::Vector) -> Self::Vector;
    /// Narrow operands, wide result.
    fn add_residues(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub_residues(self, p: &LaneModulus, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The narrow product of a factor and a residue that is wide or is any number below 2^50.
    fn mul_factor(self, p: &LaneModulus, wide: Self::Vector, factor: ShoupFactor<Self::Vector>) -> Self::Vector;
    /// The narrow sum of a_i b_i, divided by 2^MONTGOMERY_BITS. The operands are two narrow pairs, or three below p.
    fn dot_residues<const N: usize>(self, p: &LaneModulus, a: [Self::Vector; N], b: [Self::Vector; N]) -> Self::Vector;

    /// Prepares a constant below p for [`Simd::mul_factor`]. For integers, that is Shoup's quotient floor(w 2^52 / p).
    #[inline(always)]
    fn factor(self, p: &LaneModulus, value: u64) -> ShoupFactor<u64> {
        ShoupFactor { value, quotient: ((u128::from(value) << 52) / u128::from(p.value)) as u64 }
    }

    /// For each half of a lane, the upper half of its product.
    #[inline(always)]
    fn mul_high_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let upper = self.mul_lower(self.shift_right(a, 32), self.shift_right(b, 32));
        self.swap_corners(self.mul_lower(a, b), upper, 32).1
    }

    /// Subtracts `bound` from each half of a lane that reaches it.
    #[inline(always)]
    fn reduce_halves(self, a: Self::Vector, bound: Self::Vector) -> Self::Vector {
        self.min_halves(a, self.sub_halves(a, bound))
    }

    /// Montgomery's reduction for p below 2^30: each lane divided by 2^32, in its upper half. The result is the upper half
    /// as it was, plus at most p.
    #[inline(always)]
    fn reduce_to_upper(self, p: &LaneModulus, a: Self::Vector) -> Self::Vector {
        self.add(a, self.mul_lower(self.mul_lower(a, self.splat(p.inverse.wrapping_neg())), self.splat(p.value)))
    }

    #[inline(always)]
    fn tuning(self) -> &'static Tuning {
        &Self::TUNING
    }

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat(0)
    }

    #[inline(always)]
    fn xor3(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        self.xor(self.xor(a, b), c)
    }

    /// Each bit from `ones` where the mask is set, and from `zeros` where it is not.
    #[inline(always)]
    fn select(self, mask: Self::Vector, ones: Self::Vector, zeros: Self::Vector) -> Self::Vector {
        self.xor(zeros, self.and(mask, self.xor(ones, zeros)))
    }

    /// In each field of twice `bits` bits, a power of two, the upper half of `a` changes places with the lower half of `b`.
    #[inline(always)]
    fn swap_corners(self, a: Self::Vector, b: Self::Vector, bits: u32) -> (Self::Vector, Self::Vector) {
        swap_corners_by_shifts(self, a, b, bits)
    }

    /// Transposes the lanes of as many vectors as there are lanes. Each perfect shuffle rotates a word's index by a bit.
    #[inline(always)]
    fn transpose_lanes(self, square: &mut [Self::Vector]) {
        for _ in 0..Self::LANES.ilog2() {
            let mut old = [self.zero(); MAX_LANES];
            old[..Self::LANES].copy_from_slice(square);
            for pair in 0..Self::LANES / 2 {
                (square[2 * pair], square[2 * pair + 1]) = self.zip(old[pair], old[pair + Self::LANES / 2]);
            }
        }
    }

    #[inline(always)]
    fn lanes(self, a: Self::Vector) -> [u64; MAX_LANES] {
        let mut lanes = [0; MAX_LANES];
        self.store(&mut lanes, a);
        lanes
    }

    /// Like [`Simd::load`], with zeros past the end of the slice.
    #[inline(always)]
    fn load_partial(self, words: &[u64]) -> Self::Vector {
        if words.len() >= Self::LANES {
            return self.load(words);
        }
        let mut lanes = [0; MAX_LANES];
        lanes[..words.len()].copy_from_slice(words);
        self.load(&lanes)
    }

    /// Like [`Simd::store`], dropping the lanes past the end of the slice.
    #[inline(always)]
    fn store_partial(self, words: &mut [u64], a: Self::Vector) {
        if words.len() >= Self::LANES {
            return self.store(words, a);
        }
        words.copy_from_slice(&self.lanes(a)[..words.len()]);
    }

    #[inline(always)]
    fn xor_into(self, words: &mut [u64], a: Self::Vector) {
        self.store(words, self.xor(self.load(words), a));
    }

    #[inline(always)]
    fn splat_factor(self, factor: ShoupFactor<u64>) -> ShoupFactor<Self::Vector> {
        ShoupFactor { value: self.splat(factor.value), quotient: self.splat(factor.quotient) }
    }
}

/// Writes each `fn name(arguments) -> type { intrinsics }` as an inlined method whose body is an `unsafe` block.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! wrappers {
    ($(fn $name:ident $(<const $constant:ident: $kind:ty>)? ($($arguments:tt)*) $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name $(<const $constant: $kind>)? ($($arguments)*) $(-> $result)? {
            // SAFETY: `self` is made only by `detect`, so the CPU has these instructions. Each pointer comes from a
            // slice that was just cut to the size of the access, and every access is an unaligned one.
            unsafe { $body }
        }
    )*};
}
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) use wrappers;
