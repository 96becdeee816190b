//! For the tests: four lanes of doubles as plain arrays. It stops at the first sum that is too large to be exact.

use super::floating::{self, Doubles, floating_residues};
use super::portable::Portable;
use super::simd::{ByteMap, LaneModulus, ShoupFactor, Simd};
use super::tuning::{self, Tuning};
use std::array::from_fn;

#[derive(Clone, Copy, Debug)]
pub struct FloatingModel;

type V = [u64; 4];

fn each<const N: usize>(vectors: [V; N], operation: impl Fn([f64; N]) -> f64) -> V {
    from_fn(|lane| operation(vectors.map(|vector| f64::from_bits(vector[lane]))).to_bits())
}

fn exact(sum: f64) -> f64 {
    assert!(sum.abs() < (1u64 << 53) as f64, "a reduction is missing: {sum} may have been rounded");
    sum
}

impl Doubles for FloatingModel {
    fn add_doubles(self, a: V, b: V) -> V {
        each([a, b], |[a, b]| exact(a + b))
    }

    fn sub_doubles(self, a: V, b: V) -> V {
        each([a, b], |[a, b]| exact(a - b))
    }

    fn mul_doubles(self, a: V, b: V) -> V {
        each([a, b], |[a, b]| a * b)
    }

    fn sub_product(self, c: V, a: V, b: V) -> V {
        each([a, b, c], |[a, b, c]| exact((-a).mul_add(b, c)))
    }

    fn round(self, a: V) -> V {
        each([a], |[a]| a.round_ties_even())
    }

    fn is_negative(self, a: V) -> V {
        a.map(|lane| if f64::from_bits(lane) < 0.0 { u64::MAX } else { 0 })
    }
}

macro_rules! as_portable {
    ($(fn $name:ident($($argument:ident: $kind:ty),*) $(-> $result:ty)?;)*) => {$(
        fn $name(self, $($argument: $kind),*) $(-> $result)? {
            Portable::<4>.$name($($argument),*)
        }
    )*};
}

impl Simd for FloatingModel {
    type Vector = V;
    const LANES: usize = 4;
    const TUNING: Tuning = tuning::NEON;

    floating_residues!();

    as_portable! {
        fn splat(word: u64) -> V;
        fn load(words: &[u64]) -> V;
        fn store(words: &mut [u64], a: V);
        fn load_bytes(bytes: &[u8]) -> V;
        fn store_bytes(bytes: &mut [u8], a: V);
        fn load_repeated(words: &[u64], period: usize) -> V;
        fn xor(a: V, b: V) -> V;
        fn and(a: V, b: V) -> V;
        fn add(a: V, b: V) -> V;
        fn shift_left(a: V, bits: u32) -> V;
        fn shift_right(a: V, bits: u32) -> V;
        fn reduce_once(a: V, bound: u64) -> V;
        fn mul_lower(a: V, b: V) -> V;
        fn mul_halves(a: V, b: V) -> V;
        fn sub_halves(a: V, b: V) -> V;
        fn min_halves(a: V, b: V) -> V;
        fn unpack_low(a: V, b: V) -> V;
        fn unpack_high(a: V, b: V) -> V;
        fn zip(a: V, b: V) -> (V, V);
        fn unzip(a: V, b: V) -> (V, V);
        fn slide(previous: V, current: V, lanes: usize) -> V;
        fn slide_down(current: V, next: V) -> V;
        fn reverse(a: V) -> V;
        fn clmul_word(a: u64, b: u64) -> u128;
        fn map_bytes(map: &ByteMap, a: V) -> V;
    }

    fn clmul<const PICK: i32>(self, a: V, b: V) -> V {
        Portable::<4>.clmul::<PICK>(a, b)
    }

    #[inline(never)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}
