//! The randomness tests, on generators written from their published definitions.

use chacha20::ChaCha20Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use lincomp::stats::{NistOptions, jump_test, nist_test, plane_test};
use lincomp::{BitOrder, Sequence};

/// Matsumoto and Nishimura's MT19937, as the recurrence on words that defines it.
fn mersenne_twister(seed: u32, count: usize) -> Vec<u64> {
    let mut x = vec![seed];
    (1..624).for_each(|i| x.push(1_812_433_253u32.wrapping_mul(x[i - 1] ^ x[i - 1] >> 30).wrapping_add(i as u32)));
    for k in 0..count {
        let joined = x[k] & 0x8000_0000 | x[k + 1] & 0x7fff_ffff;
        x.push(x[k + 397] ^ joined >> 1 ^ (0x9908_b0df * (joined & 1)));
    }
    let temper = |&y: &u32| {
        let y = y ^ y >> 11;
        let y = y ^ y << 7 & 0x9d2c_5680;
        let y = y ^ y << 15 & 0xefc6_0000;
        u64::from(y ^ y >> 18)
    };
    x[624..].iter().map(temper).collect()
}

fn complexities(words: &[u64], width: u32) -> Vec<usize> {
    let test = plane_test(words, width, 0.01).unwrap();
    assert!(!test.passed);
    test.planes.iter().map(|plane| plane.complexity).collect()
}

#[test]
fn every_plane_of_the_mersenne_twister_has_its_degree() {
    let words = mersenne_twister(5489, 41_000);
    assert_eq!(words[9999], 4_123_659_995);
    assert_eq!(complexities(&words, 32), [19_937; 32]);
}

#[test]
fn the_low_planes_of_xoroshiro128_plus_are_linear() {
    let next = |&[a, b]: &[u64; 2]| Some([a.rotate_left(24) ^ (a ^ b) ^ (a ^ b) << 16, (a ^ b).rotate_left(37)]);
    let words: Vec<_> = std::iter::successors(Some([0x1234_5678_9abc, 0xfedc_ba98]), next)
        .map(|s| s[0].wrapping_add(s[1]))
        .take(20_000)
        .collect();
    assert_eq!(complexities(&words, 2), [128, 8256]);
}

#[test]
fn the_low_planes_of_xoshiro256_plus_are_linear() {
    let next = |&[a, b, c, d]: &[u64; 4]| Some([a ^ d ^ b, b ^ c ^ a, c ^ a ^ b << 17, (d ^ b).rotate_left(45)]);
    let words: Vec<_> = std::iter::successors(Some([11, 222, 3333, 44444]), next)
        .map(|s| s[0].wrapping_add(s[3]))
        .take(70_000)
        .collect();
    assert_eq!(complexities(&words, 2), [256, 32_896]);
}

/// Whether each of the three tests fails on a ChaCha stream.
fn rejections(seed: u64, len: usize) -> [bool; 3] {
    let mut bytes = vec![0; len];
    ChaCha20Rng::seed_from_u64(seed).fill_bytes(&mut bytes);
    let bits = Sequence::from_bytes(&bytes, BitOrder::Msb);
    let words: Vec<u64> = bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word).into()).collect();
    let passed = [
        nist_test(&bits, &NistOptions::default()).unwrap().passed,
        jump_test(&bits, 0.01).unwrap().passed,
        plane_test(&words, 32, 0.01).unwrap().passed,
    ];
    passed.map(|passed| !passed)
}

#[test]
fn chacha_passes_all_three_tests() {
    assert_eq!(rejections(0, 250_000), [false; 3]);
}

#[test]
fn each_test_rejects_about_as_often_as_its_level() {
    let outcomes: Vec<_> = (1..=2000).map(|seed| rejections(seed, 12_500)).collect();
    let counts = [0, 1, 2].map(|test| outcomes.iter().filter(|outcome| outcome[test]).count());
    println!("rejections of 2000 by nist, jumps and planes: {counts:?}");
    assert!(counts.iter().all(|count| (1..=35).contains(count)), "{counts:?}");
}

fn predicted(words: &[u64], flags: &str) -> Vec<u64> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("words"), format!("{words:?}")).unwrap();
    let ran = crate::shell_in(folder.path(), &format!("lincomp {flags} --only values words"));
    assert_eq!(ran.status, 0, "{}", ran.err);
    ran.out.trim().split(',').map(|word| word.parse().unwrap()).collect()
}

#[test]
fn the_mersenne_twister_is_predicted_as_a_known_generator_and_as_an_unknown_one() {
    let words = mersenne_twister(7, 5_000_100);
    assert_eq!(predicted(&words[..20_700], "predict --planes 32 -n 9"), words[20_700..][..9]);
    assert_eq!(predicted(&words[77..][..624], "guess -n 700"), words[77 + 624..][..700]);
    assert_eq!(predicted(&words[77..][..624], "guess --at 5000000 -n 3"), words[5_000_077..][..3]);
    assert_eq!(predicted(&words[77..][..624], "guess --at -70 -n 3"), words[7..][..3]);
}

#[test]
fn the_twister_of_64_bits_is_predicted() {
    let mut x = vec![5489u64];
    (1..312).for_each(|i| {
        x.push(6_364_136_223_846_793_005u64.wrapping_mul(x[i - 1] ^ x[i - 1] >> 62).wrapping_add(i as u64))
    });
    for k in 0..312 {
        let joined = x[k] & !0x7fff_ffff | x[k + 1] & 0x7fff_ffff;
        x.push(x[k + 156] ^ joined >> 1 ^ (0xb502_6f5a_a966_19e9 * (joined & 1)));
    }
    let temper = |&y: &u64| {
        let y = y ^ y >> 29 & 0x5555_5555_5555_5555;
        let y = y ^ y << 17 & 0x71d6_7fff_eda6_0000;
        let y = y ^ y << 37 & 0xfff7_eee0_0000_0000;
        y ^ y >> 43
    };
    let words: Vec<_> = x[312..].iter().map(temper).collect();
    // The C++ standard gives this value for `mt19937_64`.
    assert_eq!(predicted(&words, "guess --at 9999"), [9_981_545_732_273_789_042]);
}

#[test]
fn the_command_that_a_failed_plane_test_prints_gives_the_next_words() {
    let next = |&x: &u32| {
        Some([13, -17, 5].into_iter().fold(x, |x, shift: i32| x ^ if shift > 0 { x << shift } else { x >> -shift }))
    };
    let words: Vec<_> = std::iter::successors(Some(1), next).take(210).collect();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("FILE"),
        words[..200].iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>(),
    )
    .unwrap();
    let report = crate::shell_in(folder.path(), "lincomp test planes --word u32be FILE").out;
    let command = report.lines().find(|line| line.starts_with("  lincomp")).unwrap();
    let values = crate::shell_in(folder.path(), &format!("{command} --only values")).out;
    assert_eq!(values.trim(), format!("{:?}", &words[200..]).replace(['[', ']', ' '], ""));
}
