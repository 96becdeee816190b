use super::self_check::{agrees_with_arrays, residues_are_exact};
use super::*;
use crate::testing::Random;
use std::io::Write;

#[test]
fn back_ends_that_cannot_be_tested_are_named() {
    let available = Backend::available();
    assert_eq!(available[0], Backend::Portable);
    for backend in
        [Backend::Avx2, Backend::Avx512, Backend::Neon].into_iter().filter(|backend| !available.contains(backend))
    {
        // Written directly, since the harness hides what a passing test prints.
        writeln!(std::io::stderr(), "SKIPPED: this CPU lacks the {backend} back end").unwrap();
    }
}

#[test]
fn carry_less_products_match_shift_and_add() {
    let mut random = Random::new(1);
    let mut words = vec![0, 1, 15, u64::MAX, 1 << 63];
    words.extend((0..40).map(|_| random.word()));
    for isa in Isa::all() {
        for (&a, &b) in words.iter().flat_map(|a| words.iter().map(move |b| (a, b))) {
            let expected = (0..64).filter(|i| a >> i & 1 == 1).fold(0, |sum, i| sum ^ (u128::from(b) << i));
            assert_eq!(on_backend!(isa, simd => simd.clmul_word(a, b)), expected);
        }
    }
}

#[test]
fn wrappers_match_the_array_model() {
    for isa in Isa::all() {
        assert!(on_backend!(isa, simd => agrees_with_arrays(simd)), "{isa:?}");
    }
}

/// A back end that failed its check would be passed over in silence, and the other tests would not notice.
#[cfg(target_arch = "aarch64")]
#[test]
fn neon_is_available_wherever_there_is_pmull() {
    assert_eq!(Backend::available().contains(&Backend::Neon), std::arch::is_aarch64_feature_detected!("aes"));
}

#[test]
fn residues_are_exact_at_the_ends_of_their_ranges() {
    let mut random = Random::new(3);
    for isa in Isa::all() {
        for p in [3, 998_244_353, (1 << 50) - 27] {
            for _ in 0..2000 {
                let values = [(); 4].map(|_| [0, p, 2 * p - 1, random.word() % (2 * p)][random.below(4)]);
                assert!(on_backend!(isa, simd => residues_are_exact(simd, p, values)), "{isa:?}: {values:?} mod {p}");
            }
        }
    }
}
