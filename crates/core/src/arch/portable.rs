//! Vectors as plain arrays. Two lanes serve any CPU; the tests also run four and eight, to check every kernel at the
//! widths of the other back ends. Residues are integers.

use super::simd::{ByteMap, LaneModulus, ShoupFactor, Simd};
use super::tuning::{self, Tuning};
use std::array::from_fn;

#[derive(Clone, Copy, Debug)]
pub struct Portable<const N: usize>;

/// Carry-less products are made from integer ones. Bits are kept four apart, so that carries land in the holes.
const SPACED: u64 = 0x1111_1111_1111_1111;

#[inline(never)]
fn clmul(a: u64, b: u64) -> u128 {
    if cfg!(target_pointer_width = "64") { clmul_by_wide_products(a, b) } else { clmul_by_low_products(a, b) }
}

#[inline(always)]
fn clmul_by_wide_products(a: u64, b: u64) -> u128 {
    // Sixteen ones in a column would carry out of its hole, so the lowest four bits of `a` are handled apart.
    let a_parts: [u64; 4] = from_fn(|phase| a & !15 & (SPACED << phase));
    let b_parts: [u64; 4] = from_fn(|phase| b & (SPACED << phase));
    let mut product = 0;
    for phase in 0..4 {
        let sum = (0..4).fold(0, |sum, i| sum ^ (u128::from(a_parts[i]) * u128::from(b_parts[(phase + 4 - i) % 4])));
        product ^= sum & ((u128::from(SPACED) << 64 | u128::from(SPACED)) << phase);
        product ^= u128::from(a & 15) * u128::from(b_parts[phase]);
    }
    product
}

/// For a target with no instruction for the high word of a product. That word, reversed, is the low word of the product of
/// the reversed factors.
#[inline(always)]
fn clmul_by_low_products(a: u64, b: u64) -> u128 {
    let high = low_clmul(a.reverse_bits(), b.reverse_bits()).reverse_bits() >> 1;
    u128::from(high) << 64 | u128::from(low_clmul(a, b))
}

/// The low word of a carry-less product. Only the top columns can hold sixteen ones, and their carry leaves the word.
///
/// It has no loops, since a build for size would not unroll them.
#[inline(always)]
fn low_clmul(a: u64, b: u64) -> u64 {
    #[inline(always)]
    fn parts(word: u64) -> [u64; 4] {
        [word & SPACED, word & SPACED << 1, word & SPACED << 2, word & SPACED << 3]
    }
    #[inline(always)]
    fn dot(a: [u64; 4], b: [u64; 4]) -> u64 {
        a[0].wrapping_mul(b[0]) ^ a[1].wrapping_mul(b[1]) ^ a[2].wrapping_mul(b[2]) ^ a[3].wrapping_mul(b[3])
    }
    let a = parts(a);
    let [b0, b1, b2, b3] = parts(b);
    dot(a, [b0, b3, b2, b1]) & SPACED
        | dot(a, [b1, b0, b3, b2]) & SPACED << 1
        | dot(a, [b2, b1, b0, b3]) & SPACED << 2
        | dot(a, [b3, b2, b1, b0]) & SPACED << 3
}

#[inline(always)]
fn reduce_once(a: u64, bound: u64) -> u64 {
    a.min(a.wrapping_sub(bound))
}

#[inline(always)]
fn on_halves(a: u64, b: u64, operation: impl Fn(u32, u32) -> u32) -> u64 {
    u64::from(operation(a as u32, b as u32)) | u64::from(operation((a >> 32) as u32, (b >> 32) as u32)) << 32
}

/// Lane `index` of `a` followed by `b`.
#[inline(always)]
fn joined<const N: usize>(a: &[u64; N], b: &[u64; N], index: usize) -> u64 {
    if index < N { a[index] } else { b[index - N] }
}

macro_rules! lanewise {
    ($(fn $name:ident($($arguments:tt)*) |$lane:ident| $value:expr;)*) => {$(
        #[inline(always)]
        fn $name($($arguments)*) -> [u64; N] {
            let mut lanes = [0; N];
            for ($lane, lane) in lanes.iter_mut().enumerate() {
                *lane = $value;
            }
            lanes
        }
    )*};
}

impl<const N: usize> Simd for Portable<N> {
    type Vector = [u64; N];
    const LANES: usize = N;
    const MONTGOMERY_BITS: u32 = 64;
    /// The wider ones are models, so they keep the cut-offs of the back ends that they stand for.
    const TUNING: Tuning = [tuning::PORTABLE, tuning::AVX2, tuning::AVX512][N / 4];

    lanewise! {
        fn splat(self, word: u64) |_i| word;
        fn load(self, words: &[u64]) |i| words[..N][i];
        fn load_bytes(self, bytes: &[u8]) |i| u64::from_le_bytes(bytes[..8 * N].as_chunks().0[i]);
        fn load_repeated(self, words: &[u64], period: usize) |i| words[i % period];
        fn xor(self, a: [u64; N], b: [u64; N]) |i| a[i] ^ b[i];
        fn and(self, a: [u64; N], b: [u64; N]) |i| a[i] & b[i];
        fn add(self, a: [u64; N], b: [u64; N]) |i| a[i].wrapping_add(b[i]);
        fn shift_left(self, a: [u64; N], bits: u32) |i| a[i] << bits;
        fn shift_right(self, a: [u64; N], bits: u32) |i| a[i] >> bits;
        fn reduce_once(self, a: [u64; N], bound: u64) |i| reduce_once(a[i], bound);
        fn mul_lower(self, a: [u64; N], b: [u64; N]) |i| u64::from(a[i] as u32) * u64::from(b[i] as u32);
        fn mul_halves(self, a: [u64; N], b: [u64; N]) |i| on_halves(a[i], b[i], u32::wrapping_mul);
        fn sub_halves(self, a: [u64; N], b: [u64; N]) |i| on_halves(a[i], b[i], u32::wrapping_sub);
        fn min_halves(self, a: [u64; N], b: [u64; N]) |i| on_halves(a[i], b[i], u32::min);
        fn unpack_low(self, a: [u64; N], b: [u64; N]) |i| if i % 2 == 0 { a[i] } else { b[i - 1] };
        fn unpack_high(self, a: [u64; N], b: [u64; N]) |i| if i % 2 == 0 { a[i + 1] } else { b[i] };
        fn slide(self, previous: [u64; N], current: [u64; N], lanes: usize) |i| joined(&previous, &current, N + i - lanes);
        fn slide_down(self, current: [u64; N], next: [u64; N]) |i| joined(&current, &next, i + 1);
        fn reverse(self, a: [u64; N]) |i| a[N - 1 - i];
        fn map_bytes(self, map: &ByteMap, a: [u64; N]) |i| {
            (0..8).fold(0, |sum, bit| sum ^ ((a[i] >> bit & 0x0101_0101_0101_0101) * u64::from(map.nibbles[bit / 4][1 << (bit % 4)])))
        };
        fn to_residue(self, integers: [u64; N]) |i| integers[i];
        fn to_integer(self, p: &LaneModulus, narrow: [u64; N]) |i| reduce_once(narrow[i], p.value);
        fn narrow(self, p: &LaneModulus, wide: [u64; N]) |i| reduce_once(wide[i], 2 * p.value);
        fn add_residues(self, a: [u64; N], b: [u64; N]) |i| a[i] + b[i];
        fn sub_residues(self, p: &LaneModulus, a: [u64; N], b: [u64; N]) |i| a[i] + 2 * p.value - b[i];
        fn mul_factor(self, p: &LaneModulus, wide: [u64; N], factor: ShoupFactor<[u64; N]>) |i| {
            let quotient = ((u128::from(wide[i]) * u128::from(factor.quotient[i] << 12)) >> 64) as u64;
            wide[i].wrapping_mul(factor.value[i]).wrapping_sub(quotient.wrapping_mul(p.value))
        };
    }

    #[inline(always)]
    fn dot_residues<const PAIRS: usize>(self, p: &LaneModulus, a: [[u64; N]; PAIRS], b: [[u64; N]; PAIRS]) -> [u64; N] {
        from_fn(|i| {
            let sum: u128 = (0..PAIRS).map(|pair| u128::from(a[pair][i]) * u128::from(b[pair][i])).sum();
            let excess = u128::from((sum as u64).wrapping_mul(p.inverse)) * u128::from(p.value);
            (sum >> 64) as u64 + p.value - (excess >> 64) as u64
        })
    }

    #[inline(never)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[inline(always)]
    fn store(self, words: &mut [u64], a: [u64; N]) {
        words[..N].copy_from_slice(&a);
    }

    #[inline(always)]
    fn store_bytes(self, bytes: &mut [u8], a: [u64; N]) {
        bytes[..8 * N].copy_from_slice(a.map(u64::to_le_bytes).as_flattened());
    }

    #[inline(always)]
    fn zip(self, a: [u64; N], b: [u64; N]) -> ([u64; N], [u64; N]) {
        (from_fn(|i| joined(&a, &b, i / 2 + i % 2 * N)), from_fn(|i| joined(&a, &b, (N + i) / 2 + i % 2 * N)))
    }

    #[inline(always)]
    fn unzip(self, a: [u64; N], b: [u64; N]) -> ([u64; N], [u64; N]) {
        (from_fn(|i| joined(&a, &b, 2 * i)), from_fn(|i| joined(&a, &b, 2 * i + 1)))
    }

    #[inline(always)]
    fn clmul<const PICK: i32>(self, a: [u64; N], b: [u64; N]) -> [u64; N] {
        let mut lanes = [0; N];
        for pair in (0..N).step_by(2) {
            let product = clmul(a[pair + (PICK & 1) as usize], b[pair + (PICK >> 4) as usize]);
            lanes[pair] = product as u64;
            lanes[pair + 1] = (product >> 64) as u64;
        }
        lanes
    }

    #[inline(always)]
    fn clmul_word(self, a: u64, b: u64) -> u128 {
        clmul(a, b)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_carry_less_products_match_shifting_and_adding() {
        let mixed = (1..60u64).map(|step| step.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let words: Vec<u64> = [0, 1, 15, 1 << 63, SPACED, SPACED << 3, u64::MAX].into_iter().chain(mixed).collect();
        for &a in &words {
            for &b in &words {
                let expected = (0..64).filter(|bit| b >> bit & 1 == 1).fold(0, |sum, bit| sum ^ u128::from(a) << bit);
                assert_eq!(clmul_by_wide_products(a, b), expected);
                assert_eq!(clmul_by_low_products(a, b), expected);
            }
        }
    }
}
