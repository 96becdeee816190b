//! The randomness tests, on generators written from their published definitions.

use lincomp::stats::{NistOptions, jump_test, nist_test, plane_test};
use lincomp::{BitOrder, Sequence};
use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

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
