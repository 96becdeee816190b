//! Four lanes: AVX2, FMA and PCLMULQDQ. Residues are doubles, since the only wide multiplier is the FMA unit.

use super::floating::{self, Doubles, floating_residues};
use super::simd::{ByteMap, LaneModulus, ShoupFactor, Simd, lower_halves, wrappers};
use super::tuning::{self, Tuning};
use std::arch::asm;
use std::arch::x86_64::*;

/// `WIDE_CLMUL` says that the CPU also has the 256-bit VPCLMULQDQ.
#[derive(Clone, Copy, Debug)]
pub struct Avx2<const WIDE_CLMUL: bool>(());

type V = __m256i;

impl<const WIDE_CLMUL: bool> Avx2<WIDE_CLMUL> {
    /// The cfg `narrow_clmul` hides VPCLMULQDQ, so that the other form can be timed on any CPU.
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
            && is_x86_feature_detected!("pclmulqdq")
            && (!WIDE_CLMUL || (is_x86_feature_detected!("vpclmulqdq") && !cfg!(narrow_clmul)));
        present.then_some(Self(()))
    }

    wrappers! {
        fn float(self, a: V) -> __m256d { _mm256_castsi256_pd(a) }
        fn bits(self, a: __m256d) -> V { _mm256_castpd_si256(a) }
        fn look_up(self, table: &[u8; 16], indices: V) -> V {
            let nibbles = self.and(indices, _mm256_set1_epi8(15));
            _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast())), nibbles)
        }
        fn swap_halves(self, a: V, b: V) -> (V, V) {
            let a = opaque(a);
            let b = opaque(b);
            (opaque(_mm256_permute2x128_si256::<0x20>(a, b)), opaque(_mm256_permute2x128_si256::<0x31>(a, b)))
        }
    }
}

impl<const WIDE_CLMUL: bool> Doubles for Avx2<WIDE_CLMUL> {
    wrappers! {
        fn add_doubles(self, a: V, b: V) -> V { self.bits(_mm256_add_pd(self.float(a), self.float(b))) }
        fn sub_doubles(self, a: V, b: V) -> V { self.bits(_mm256_sub_pd(self.float(a), self.float(b))) }
        fn mul_doubles(self, a: V, b: V) -> V { self.bits(_mm256_mul_pd(self.float(a), self.float(b))) }
        fn sub_product(self, c: V, a: V, b: V) -> V { self.bits(_mm256_fnmadd_pd(self.float(a), self.float(b), self.float(c))) }
        fn round(self, a: V) -> V {
            self.bits(_mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(self.float(a)))
        }
        fn is_negative(self, a: V) -> V { self.bits(_mm256_cmp_pd::<_CMP_LT_OQ>(self.float(a), _mm256_setzero_pd())) }
    }
}

/// Hides where a vector came from. LLVM would merge the cheap shuffles on either side into ones that AMD's CPUs do slowly.
#[inline]
#[target_feature(enable = "avx")]
fn opaque(mut a: V) -> V {
    // SAFETY: the template is a comment, so nothing is read or changed.
    unsafe { asm!("/* {0} */", inout(ymm_reg) a, options(pure, nomem, nostack, preserves_flags)) };
    a
}

/// LLVM takes the intrinsic for a whole product of masked lanes, and in some loops compiles it as one.
#[inline]
#[target_feature(enable = "avx2")]
fn mul_lower(a: V, b: V) -> V {
    let product;
    // SAFETY: the instruction is part of AVX2, and touches only these registers.
    unsafe {
        asm!("vpmuludq {}, {}, {}", lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b, options(pure, nomem, nostack, preserves_flags))
    };
    product
}

#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt,pclmulqdq")]
fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

#[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt,pclmulqdq,vpclmulqdq")]
fn enabled_with_wide_clmul<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

impl<const WIDE_CLMUL: bool> Simd for Avx2<WIDE_CLMUL> {
    type Vector = V;
    const LANES: usize = 4;
    const TUNING: Tuning = if WIDE_CLMUL { tuning::AVX2 } else { tuning::AVX2_NARROW };

    floating_residues!();

    wrappers! {
        fn splat(self, word: u64) -> V { _mm256_set1_epi64x(word as i64) }
        fn load(self, words: &[u64]) -> V { _mm256_loadu_si256(words[..4].as_ptr().cast()) }
        fn store(self, words: &mut [u64], a: V) { _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), a) }
        fn load_bytes(self, bytes: &[u8]) -> V { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
        fn store_bytes(self, bytes: &mut [u8], a: V) { _mm256_storeu_si256(bytes[..32].as_mut_ptr().cast(), a) }
        fn load_repeated(self, words: &[u64], period: usize) -> V {
            match period {
                2 => _mm256_broadcastsi128_si256(_mm_loadu_si128(words[..2].as_ptr().cast())),
                _ => self.load(words),
            }
        }

        fn xor(self, a: V, b: V) -> V { _mm256_xor_si256(a, b) }
        fn and(self, a: V, b: V) -> V { _mm256_and_si256(a, b) }
        fn add(self, a: V, b: V) -> V { _mm256_add_epi64(a, b) }
        fn shift_left(self, a: V, bits: u32) -> V { _mm256_sllv_epi64(a, self.splat(bits.into())) }
        fn shift_right(self, a: V, bits: u32) -> V { _mm256_srlv_epi64(a, self.splat(bits.into())) }

        fn reduce_once(self, a: V, bound: u64) -> V {
            let less = self.float(_mm256_sub_epi64(a, self.splat(bound)));
            self.bits(_mm256_blendv_pd(less, self.float(a), less))
        }
        fn mul_lower(self, a: V, b: V) -> V { mul_lower(a, b) }
        fn mul_halves(self, a: V, b: V) -> V { _mm256_mullo_epi32(a, b) }
        fn sub_halves(self, a: V, b: V) -> V { _mm256_sub_epi32(a, b) }
        fn min_halves(self, a: V, b: V) -> V { _mm256_min_epu32(a, b) }

        fn swap_corners(self, a: V, b: V, bits: u32) -> (V, V) {
            let up = self.shift_left(b, bits);
            let down = self.shift_right(a, bits);
            match bits {
                32 => (_mm256_blend_epi32::<0xaa>(a, up), _mm256_blend_epi32::<0xaa>(down, b)),
                16 => (_mm256_blend_epi16::<0xaa>(a, up), _mm256_blend_epi16::<0xaa>(down, b)),
                _ => {
                    let change = self.and(self.xor(down, b), self.splat(lower_halves(bits)));
                    (self.xor(a, self.shift_left(change, bits)), self.xor(b, change))
                }
            }
        }

        fn unpack_low(self, a: V, b: V) -> V { _mm256_unpacklo_epi64(a, b) }
        fn unpack_high(self, a: V, b: V) -> V { _mm256_unpackhi_epi64(a, b) }
        fn slide(self, previous: V, current: V, lanes: usize) -> V {
            let by_two = _mm256_permute2x128_si256::<0x21>(previous, current);
            if lanes == 1 { _mm256_alignr_epi8::<8>(current, by_two) } else { by_two }
        }
        fn slide_down(self, current: V, next: V) -> V { _mm256_alignr_epi8::<8>(self.slide(current, next, 2), current) }
        fn reverse(self, a: V) -> V { _mm256_permute4x64_epi64::<0x1b>(a) }

        fn clmul<const PICK: i32>(self, a: V, b: V) -> V {
            if WIDE_CLMUL {
                return _mm256_clmulepi64_epi128::<PICK>(a, b);
            }
            let low = _mm_clmulepi64_si128::<PICK>(_mm256_castsi256_si128(a), _mm256_castsi256_si128(b));
            let high = _mm_clmulepi64_si128::<PICK>(_mm256_extracti128_si256::<1>(a), _mm256_extracti128_si256::<1>(b));
            _mm256_set_m128i(high, low)
        }
        fn clmul_word(self, a: u64, b: u64) -> u128 {
            std::mem::transmute(_mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64)))
        }
        fn map_bytes(self, map: &ByteMap, a: V) -> V {
            self.xor(self.look_up(&map.nibbles[0], a), self.look_up(&map.nibbles[1], _mm256_srli_epi64::<4>(a)))
        }
    }

    #[inline(always)]
    fn vectorize<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` is made only by `detect`, which found every feature that the chosen function names.
        unsafe { if WIDE_CLMUL { enabled_with_wide_clmul(kernel) } else { enabled(kernel) } }
    }

    #[inline(always)]
    fn zip(self, a: V, b: V) -> (V, V) {
        self.swap_halves(self.unpack_low(a, b), self.unpack_high(a, b))
    }

    #[inline(always)]
    fn unzip(self, a: V, b: V) -> (V, V) {
        let (low, high) = self.swap_halves(a, b);
        (self.unpack_low(low, high), self.unpack_high(low, high))
    }

    #[inline(always)]
    fn transpose_lanes(self, square: &mut [V]) {
        let a = square[0];
        let b = square[1];
        let c = square[2];
        let d = square[3];
        (square[0], square[2]) = self.swap_halves(self.unpack_low(a, b), self.unpack_low(c, d));
        (square[1], square[3]) = self.swap_halves(self.unpack_high(a, b), self.unpack_high(c, d));
    }
}
