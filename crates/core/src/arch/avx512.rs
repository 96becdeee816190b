//! Eight lanes: AVX-512 with IFMA, VPCLMULQDQ and GFNI. Residues are integers.

use super::simd::{ByteMap, LaneModulus, ShoupFactor, Simd, swap_corners_by_shifts, wrappers};
use super::tuning::{self, Tuning};
use std::arch::asm;
use std::arch::x86_64::*;

#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

type V = __m512i;

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = super::avx2::Avx2::<true>::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512ifma")
            && is_x86_feature_detected!("gfni");
        present.then_some(Self(()))
    }

    wrappers! {
        fn pick(self, a: V, b: V, lanes: [u64; 8]) -> V { _mm512_permutex2var_epi64(a, self.load(&lanes), b) }
    }
}

/// A masked access touches only these lanes, so it stays inside a slice of `count` words.
#[inline(always)]
fn first_lanes(count: usize) -> u8 {
    (1 << count) - 1
}

/// In assembly for the same reason as with AVX2.
#[inline]
#[target_feature(enable = "avx512f")]
fn mul_lower(a: V, b: V) -> V {
    let product;
    // SAFETY: the instruction is part of AVX-512 F, and touches only these registers.
    unsafe {
        asm!("vpmuludq {}, {}, {}", lateout(zmm_reg) product, in(zmm_reg) a, in(zmm_reg) b, options(pure, nomem, nostack, preserves_flags))
    };
    product
}

#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt,pclmulqdq,vpclmulqdq,gfni")]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512ifma")]
fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

impl Simd for Avx512 {
    type Vector = V;
    const LANES: usize = 8;
    const MONTGOMERY_BITS: u32 = 52;
    const TUNING: Tuning = tuning::AVX512;

    wrappers! {
        fn splat(self, word: u64) -> V { _mm512_set1_epi64(word as i64) }
        fn load(self, words: &[u64]) -> V { _mm512_loadu_si512(words[..8].as_ptr().cast()) }
        fn store(self, words: &mut [u64], a: V) { _mm512_storeu_si512(words[..8].as_mut_ptr().cast(), a) }
        fn load_partial(self, words: &[u64]) -> V {
            if words.len() >= 8 { self.load(words) } else { _mm512_maskz_loadu_epi64(first_lanes(words.len()), words.as_ptr().cast()) }
        }
        fn store_partial(self, words: &mut [u64], a: V) {
            if words.len() >= 8 { self.store(words, a) } else { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), first_lanes(words.len()), a) }
        }
        fn load_bytes(self, bytes: &[u8]) -> V { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) }
        fn store_bytes(self, bytes: &mut [u8], a: V) { _mm512_storeu_si512(bytes[..64].as_mut_ptr().cast(), a) }
        fn load_repeated(self, words: &[u64], period: usize) -> V {
            match period {
                2 => _mm512_broadcast_i64x2(_mm_loadu_si128(words[..2].as_ptr().cast())),
                4 => _mm512_broadcast_i64x4(_mm256_loadu_si256(words[..4].as_ptr().cast())),
                _ => self.load(words),
            }
        }

        fn xor(self, a: V, b: V) -> V { _mm512_xor_si512(a, b) }
        fn and(self, a: V, b: V) -> V { _mm512_and_si512(a, b) }
        fn xor3(self, a: V, b: V, c: V) -> V { _mm512_ternarylogic_epi64::<0x96>(a, b, c) }
        fn select(self, mask: V, ones: V, zeros: V) -> V { _mm512_ternarylogic_epi64::<0xca>(mask, ones, zeros) }
        fn add(self, a: V, b: V) -> V { _mm512_add_epi64(a, b) }
        fn shift_left(self, a: V, bits: u32) -> V { _mm512_sllv_epi64(a, self.splat(bits.into())) }
        fn shift_right(self, a: V, bits: u32) -> V { _mm512_srlv_epi64(a, self.splat(bits.into())) }

        fn reduce_once(self, a: V, bound: u64) -> V { _mm512_min_epu64(a, _mm512_sub_epi64(a, self.splat(bound))) }
        fn mul_lower(self, a: V, b: V) -> V { mul_lower(a, b) }
        fn mul_halves(self, a: V, b: V) -> V { _mm512_mullo_epi32(a, b) }
        fn sub_halves(self, a: V, b: V) -> V { _mm512_sub_epi32(a, b) }
        fn min_halves(self, a: V, b: V) -> V { _mm512_min_epu32(a, b) }

        fn swap_corners(self, a: V, b: V, bits: u32) -> (V, V) {
            match bits {
                32 => (_mm512_mask_shuffle_epi32::<0xb1>(a, 0xaaaa, b), _mm512_mask_shuffle_epi32::<0xb1>(b, 0x5555, a)),
                _ => swap_corners_by_shifts(self, a, b, bits),
            }
        }
        fn unpack_low(self, a: V, b: V) -> V { _mm512_unpacklo_epi64(a, b) }
        fn unpack_high(self, a: V, b: V) -> V { _mm512_unpackhi_epi64(a, b) }
        fn slide(self, previous: V, current: V, lanes: usize) -> V {
            match lanes {
                1 => _mm512_alignr_epi64::<7>(current, previous),
                2 => _mm512_alignr_epi64::<6>(current, previous),
                _ => _mm512_alignr_epi64::<4>(current, previous),
            }
        }
        fn slide_down(self, current: V, next: V) -> V { _mm512_alignr_epi64::<1>(next, current) }
        fn reverse(self, a: V) -> V { _mm512_permutexvar_epi64(self.load(&[7, 6, 5, 4, 3, 2, 1, 0]), a) }

        fn clmul<const PICK: i32>(self, a: V, b: V) -> V { _mm512_clmulepi64_epi128::<PICK>(a, b) }
        fn clmul_word(self, a: u64, b: u64) -> u128 {
            std::mem::transmute(_mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64)))
        }
        fn map_bytes(self, map: &ByteMap, a: V) -> V { _mm512_gf2p8affine_epi64_epi8::<0>(a, self.splat(map.matrix)) }

        fn sub_residues(self, p: &LaneModulus, a: V, b: V) -> V {
            _mm512_sub_epi64(self.add(a, self.splat(2 * p.value)), b)
        }
        fn mul_factor(self, p: &LaneModulus, wide: V, factor: ShoupFactor<V>) -> V {
            let quotient = _mm512_madd52hi_epu64(self.zero(), wide, factor.quotient);
            let product = _mm512_madd52lo_epu64(self.zero(), wide, factor.value);
            let remainder = _mm512_madd52lo_epu64(product, quotient, self.splat(p.value.wrapping_neg()));
            self.and(remainder, self.splat((1 << 52) - 1))
        }
        fn dot_residues<const N: usize>(self, p: &LaneModulus, a: [V; N], b: [V; N]) -> V {
            // The sum is below 8p^2, so its high part is below 2p. Starting from p keeps the result in (0, 3p).
            let mut low = self.zero();
            let mut high = self.splat(p.value);
            for pair in 0..N {
                low = _mm512_madd52lo_epu64(low, a[pair], b[pair]);
                high = _mm512_madd52hi_epu64(high, a[pair], b[pair]);
            }
            let multiple = _mm512_madd52lo_epu64(self.zero(), low, self.splat(p.inverse));
            let excess = _mm512_madd52hi_epu64(self.zero(), multiple, self.splat(p.value));
            self.narrow(p, _mm512_sub_epi64(self.add(high, self.shift_right(low, 52)), excess))
        }
    }

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` is made only by `detect`, which found every feature that `enabled` names.
        unsafe { enabled(kernel) }
    }

    #[inline(always)]
    fn zip(self, a: V, b: V) -> (V, V) {
        (self.pick(a, b, [0, 8, 1, 9, 2, 10, 3, 11]), self.pick(a, b, [4, 12, 5, 13, 6, 14, 7, 15]))
    }

    #[inline(always)]
    fn unzip(self, a: V, b: V) -> (V, V) {
        (self.pick(a, b, [0, 2, 4, 6, 8, 10, 12, 14]), self.pick(a, b, [1, 3, 5, 7, 9, 11, 13, 15]))
    }

    #[inline(always)]
    fn to_residue(self, integers: V) -> V {
        integers
    }

    #[inline(always)]
    fn to_integer(self, p: &LaneModulus, narrow: V) -> V {
        self.reduce_once(narrow, p.value)
    }

    #[inline(always)]
    fn narrow(self, p: &LaneModulus, wide: V) -> V {
        self.reduce_once(wide, 2 * p.value)
    }

    #[inline(always)]
    fn add_residues(self, a: V, b: V) -> V {
        self.add(a, b)
    }
}
