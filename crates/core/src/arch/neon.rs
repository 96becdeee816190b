//! Four lanes, in a pair of NEON registers, with PMULL. Residues are doubles, since the widest integer product is of 32 bits.
//!
//! The transforms place their reductions for four lanes of doubles. There are 32 registers, so as many pairs fit as AVX2
//! has vectors.

use super::floating::{self, Doubles, floating_residues};
use super::self_check::agrees_with_arrays;
use super::simd::{ByteMap, LaneModulus, ShoupFactor, Simd, swap_corners_by_shifts, wrappers};
use super::tuning::{self, Tuning};
use std::arch::aarch64::*;
use std::arch::is_aarch64_feature_detected;
use std::sync::OnceLock;

#[derive(Clone, Copy, Debug)]
pub struct Neon(());

type V = [uint64x2_t; 2];

impl Neon {
    /// This back end has run only under emulation, so it must also pass a check of its wrappers on the CPU itself.
    pub fn detect() -> Option<Self> {
        static WORKS: OnceLock<bool> = OnceLock::new();
        // PMULL comes with the AES extension.
        let present = is_aarch64_feature_detected!("neon") && is_aarch64_feature_detected!("aes");
        present.then_some(Self(())).filter(|&neon| *WORKS.get_or_init(|| agrees_with_arrays(neon)))
    }

    wrappers! {
        // The lower half of each lane.
        fn lower_halves(self, a: V) -> uint32x4_t { vuzp1q_u32(vreinterpretq_u32_u64(a[0]), vreinterpretq_u32_u64(a[1])) }
        fn products(self, a: uint32x4_t, b: uint32x4_t) -> V { [vmull_u32(vget_low_u32(a), vget_low_u32(b)), vmull_high_u32(a, b)] }
        fn carry_less<const PICK: i32>(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
            let a = if PICK & 1 == 0 { vgetq_lane_u64::<0>(a) } else { vgetq_lane_u64::<1>(a) };
            let b = if PICK & 16 == 0 { vgetq_lane_u64::<0>(b) } else { vgetq_lane_u64::<1>(b) };
            pmull(a, b)
        }
        fn look_up(self, table: &[u8; 16], indices: uint8x16_t) -> uint8x16_t { vqtbl1q_u8(vld1q_u8(table.as_ptr()), indices) }
    }
}

/// The intrinsic can be inlined only into a function that names its feature, which a wrapper cannot.
#[inline]
#[target_feature(enable = "neon,aes")]
fn pmull(a: u64, b: u64) -> uint64x2_t {
    vreinterpretq_u64_p128(vmull_p64(a, b))
}

#[target_feature(enable = "neon,aes")]
fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

/// Evaluates the body for each register of the named vectors. With `as`, it sees them as vectors of that type.
macro_rules! both {
    ($($vector:ident),* => $body:expr) => { [{ $(let $vector = $vector[0];)* $body }, { $(let $vector = $vector[1];)* $body }] };
    ($($vector:ident),* as u32 => $body:expr) => { both!(vreinterpretq_u32_u64 vreinterpretq_u64_u32: $($vector),* => $body) };
    ($($vector:ident),* as u16 => $body:expr) => { both!(vreinterpretq_u16_u64 vreinterpretq_u64_u16: $($vector),* => $body) };
    ($($vector:ident),* as u8 => $body:expr) => { both!(vreinterpretq_u8_u64 vreinterpretq_u64_u8: $($vector),* => $body) };
    ($($vector:ident),* as f64 => $body:expr) => { both!(vreinterpretq_f64_u64 vreinterpretq_u64_f64: $($vector),* => $body) };
    ($into:ident $back:ident: $($vector:ident),* => $body:expr) => {
        both!($($vector),* => { $(let $vector = $into($vector);)* $back($body) })
    };
}

impl Doubles for Neon {
    wrappers! {
        fn add_doubles(self, a: V, b: V) -> V { both!(a, b as f64 => vaddq_f64(a, b)) }
        fn sub_doubles(self, a: V, b: V) -> V { both!(a, b as f64 => vsubq_f64(a, b)) }
        fn mul_doubles(self, a: V, b: V) -> V { both!(a, b as f64 => vmulq_f64(a, b)) }
        fn sub_product(self, c: V, a: V, b: V) -> V { both!(a, b, c as f64 => vfmsq_f64(c, a, b)) }
        fn round(self, a: V) -> V { both!(a as f64 => vrndnq_f64(a)) }
        fn is_negative(self, a: V) -> V { both!(a => vcltzq_f64(vreinterpretq_f64_u64(a))) }
    }
}

impl Simd for Neon {
    type Vector = V;
    const LANES: usize = 4;
    const TUNING: Tuning = tuning::NEON;

    floating_residues!();

    wrappers! {
        fn splat(self, word: u64) -> V { [vdupq_n_u64(word); 2] }
        fn load(self, words: &[u64]) -> V {
            let words = &words[..4];
            [vld1q_u64(words.as_ptr()), vld1q_u64(words[2..].as_ptr())]
        }
        fn store(self, words: &mut [u64], a: V) {
            let words = &mut words[..4];
            vst1q_u64(words.as_mut_ptr(), a[0]);
            vst1q_u64(words[2..].as_mut_ptr(), a[1]);
        }
        fn load_bytes(self, bytes: &[u8]) -> V {
            let bytes = &bytes[..32];
            [vreinterpretq_u64_u8(vld1q_u8(bytes.as_ptr())), vreinterpretq_u64_u8(vld1q_u8(bytes[16..].as_ptr()))]
        }
        fn store_bytes(self, bytes: &mut [u8], a: V) {
            let bytes = &mut bytes[..32];
            vst1q_u8(bytes.as_mut_ptr(), vreinterpretq_u8_u64(a[0]));
            vst1q_u8(bytes[16..].as_mut_ptr(), vreinterpretq_u8_u64(a[1]));
        }
        fn load_repeated(self, words: &[u64], period: usize) -> V {
            if period == 2 { [vld1q_u64(words[..2].as_ptr()); 2] } else { self.load(words) }
        }

        fn xor(self, a: V, b: V) -> V { both!(a, b => veorq_u64(a, b)) }
        fn and(self, a: V, b: V) -> V { both!(a, b => vandq_u64(a, b)) }
        fn add(self, a: V, b: V) -> V { both!(a, b => vaddq_u64(a, b)) }
        fn select(self, mask: V, ones: V, zeros: V) -> V { both!(mask, ones, zeros => vbslq_u64(mask, ones, zeros)) }
        fn shift_left(self, a: V, bits: u32) -> V { both!(a => vshlq_u64(a, vdupq_n_s64(bits.into()))) }
        fn shift_right(self, a: V, bits: u32) -> V { both!(a => vshlq_u64(a, vdupq_n_s64(-i64::from(bits)))) }

        fn reduce_once(self, a: V, bound: u64) -> V {
            let less = both!(a => vsubq_u64(a, vdupq_n_u64(bound)));
            both!(a, less => vbslq_u64(vcltzq_s64(vreinterpretq_s64_u64(less)), a, less))
        }
        fn mul_halves(self, a: V, b: V) -> V { both!(a, b as u32 => vmulq_u32(a, b)) }
        fn sub_halves(self, a: V, b: V) -> V { both!(a, b as u32 => vsubq_u32(a, b)) }
        fn min_halves(self, a: V, b: V) -> V { both!(a, b as u32 => vminq_u32(a, b)) }
        fn mul_high_halves(self, a: V, b: V) -> V {
            both!(a, b as u32 => {
                let [first, second] = self.products(a, b);
                vuzp2q_u32(vreinterpretq_u32_u64(first), vreinterpretq_u32_u64(second))
            })
        }

        fn swap_corners(self, a: V, b: V, bits: u32) -> (V, V) {
            match bits {
                32 => (both!(a, b as u32 => vtrn1q_u32(a, b)), both!(a, b as u32 => vtrn2q_u32(a, b))),
                16 => (both!(a, b as u16 => vtrn1q_u16(a, b)), both!(a, b as u16 => vtrn2q_u16(a, b))),
                8 => (both!(a, b as u8 => vtrn1q_u8(a, b)), both!(a, b as u8 => vtrn2q_u8(a, b))),
                _ => swap_corners_by_shifts(self, a, b, bits),
            }
        }

        fn unpack_low(self, a: V, b: V) -> V { both!(a, b => vzip1q_u64(a, b)) }
        fn unpack_high(self, a: V, b: V) -> V { both!(a, b => vzip2q_u64(a, b)) }
        fn slide(self, previous: V, current: V, lanes: usize) -> V {
            let by_two = [previous[1], current[0]];
            if lanes == 1 { both!(by_two, current => vextq_u64::<1>(by_two, current)) } else { by_two }
        }
        fn slide_down(self, current: V, next: V) -> V {
            let by_two = [current[1], next[0]];
            both!(current, by_two => vextq_u64::<1>(current, by_two))
        }
        fn reverse(self, a: V) -> V { [vextq_u64::<1>(a[1], a[1]), vextq_u64::<1>(a[0], a[0])] }

        fn clmul_word(self, a: u64, b: u64) -> u128 { std::mem::transmute(pmull(a, b)) }
        fn map_bytes(self, map: &ByteMap, a: V) -> V {
            both!(a as u8 => {
                let low = self.look_up(&map.nibbles[0], vandq_u8(a, vdupq_n_u8(15)));
                veorq_u8(low, self.look_up(&map.nibbles[1], vshrq_n_u8::<4>(a)))
            })
        }
    }

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` is made only by `detect`, which found the features that the function names.
        unsafe { enabled(kernel) }
    }

    #[inline(always)]
    fn mul_lower(self, a: V, b: V) -> V {
        self.products(self.lower_halves(a), self.lower_halves(b))
    }

    #[inline(always)]
    fn clmul<const PICK: i32>(self, a: V, b: V) -> V {
        both!(a, b => self.carry_less::<PICK>(a, b))
    }

    #[inline(always)]
    fn zip(self, a: V, b: V) -> (V, V) {
        let low = self.unpack_low(a, b);
        let high = self.unpack_high(a, b);
        ([low[0], high[0]], [low[1], high[1]])
    }

    #[inline(always)]
    fn unzip(self, a: V, b: V) -> (V, V) {
        let first = [a[0], b[0]];
        let second = [a[1], b[1]];
        (self.unpack_low(first, second), self.unpack_high(first, second))
    }

    #[inline(always)]
    fn transpose_lanes(self, square: &mut [V]) {
        let rows = [square[0], square[1], square[2], square[3]];
        for register in 0..2 {
            let even_rows = [rows[0][register], rows[2][register]];
            let odd_rows = [rows[1][register], rows[3][register]];
            square[2 * register] = self.unpack_low(even_rows, odd_rows);
            square[2 * register + 1] = self.unpack_high(even_rows, odd_rows);
        }
    }
}
