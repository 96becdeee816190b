//! The randomness tests and `guess`, on real generators and on ones written from their published definitions.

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

#[test]
fn real_generators_are_predicted_from_as_few_outputs_as_the_docs_give() {
    // Python is always there, and the other runtimes take a while to start.
    let runtime = ["python", ""][lincomp_core::testing::trials(0, 1)];
    let ran =
        crate::shell(&format!("python3 -B '{}/bench/generators.py' lincomp 1 {runtime}", env!("CARGO_MANIFEST_DIR")));
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    assert!(ran.out.lines().count() >= 6 && ran.out.lines().all(|line| line.contains(": 1 of 1 ")), "{}", ran.out);
}

/// `outputs` is a Python expression, in which `r` is a seeded generator.
fn guessed(outputs: &str, flags: &str) -> serde_json::Value {
    let python = format!("import random, itertools; r = random.Random(1); print(*({outputs}), sep=chr(10))");
    let ran = crate::shell(&format!("python3 -c \"{python}\" | lincomp guess --json {flags}"));
    serde_json::from_str(&ran.out).expect(&ran.err)
}

fn congruential(multiplier: &str, increment: u64, modulus: &str, count: usize) -> String {
    format!(
        "itertools.accumulate(range({count} - 1), lambda x, _: ({multiplier} * x + {increment}) % ({modulus}), initial=98765432123)"
    )
}

#[test]
fn earlier_wrong_and_missing_outputs_are_given_in_the_form_of_the_input() {
    let java = congruential("0x5deece66d", 11, "2**48", 40);
    let unknown = congruential("6364136223846793005", 1, "2**64", 40);
    let floats = congruential("1664525", 1013904223, "2**32", 41);
    for (outputs, model) in [
        (format!("str(x >> 16) for x in {java}"), "truncated"),
        (format!("'%.6f' % (x / 2**48) for x in {java}"), "truncated"),
        (format!("str(x / 2**32) for x in list({floats})[1:]"), "truncated"),
        (format!("str(x - 2**63) for x in {unknown}"), "modular"),
    ] {
        let all = guessed(&format!("list({outputs})[1:]"), "--at 0 -n 39")["values"].clone();
        let faulty = format!("(lambda all: all[5:8] + [all[1]] + all[9:12] + ['?'] + all[13:])(list({outputs})[1:])");
        let report = guessed(&faulty, "--first-index 5 --at 0 -n 39");
        assert_eq!((&report["model"], &report["values"]), (&model.into(), &all), "{outputs}");
        assert_eq!(report["corrections"], serde_json::json!([[8, all[8]], [12, all[12]]]), "{outputs}");
    }
}

#[test]
fn an_answer_that_may_be_off_says_by_how_much() {
    let top = format!("x >> 40 for x in {}", congruential("6364136223846793005", 1, "2**64", 20));
    let report = guessed(&top, "");
    assert_eq!((&report["doubts"][0], &report["error"]), (&"approximate".into(), &1.0.into()));
    let exact = guessed("r.random() for _ in range(624)", "");
    assert!(exact["doubts"] == serde_json::json!([]) && exact.get("error").is_none());
}

#[test]
fn with_nothing_found_the_report_says_what_would_do() {
    let text = |python: &str| crate::shell(&format!("python3 -c '{python}' | lincomp guess")).out;
    let few = text("import random; random.seed(1); print(*[random.random() for _ in range(600)])");
    assert!(few.contains("needs about 24 more outputs"), "{few}");
    // The lowest bit of a sum of two linear words is linear.
    let sums = "x = 1\nfor _ in range(200):\n y = x; x ^= x << 13 & 2**32 - 1; x ^= x >> 17; x ^= x << 5 & 2**32 - 1; print((x + y) % 2**32)";
    assert!(text(sums).contains("bit 0, of order 32"));
    assert!(crate::shell("lincomp describe java").out.contains("3 of nextInt"));
}

/// The outputs were recorded from OpenJDK 17 and libstdc++ 12.
#[test]
fn recorded_draws_are_continued_exactly() {
    for (flags, outputs, next) in [
        ("--range 0..100", "42 6 86 65 44 1 14 70 45 50 71 89 23 39 91 68", "6,21"),
        ("", "6b263525 25d9cf56 e7558a9 c238d212", "dcb0f1d1,8bd2a1ce"),
        ("--range 0..100", "41.855175 14.785475 5.6478024 75.86795 86.20749 54.61827", "65.49081,17.324226"),
        (
            "--range 0..1",
            "0.51117510182622028 0.34835395572243716 0.65378319132204943",
            "0.75117145817297049,0.50563032217729198",
        ),
        ("--range 0..1", "0.97454991202241736 0.26012241962799831", "0.067959668120852273,0.35389899052849316"),
        ("--range 1..6", "2 5 4 4 1 1 5 3 5 2 5 1 5 1 1 3 3 5 3 3", "4,5"),
    ] {
        let ran = crate::shell(&format!("echo {outputs} | lincomp guess -n 2 --only values,doubts {flags}"));
        assert_eq!(ran.out.trim(), next, "{outputs}");
    }
}

#[test]
fn a_header_of_hex_letters_does_not_make_decimals_hex() {
    let column = "print('decade', *[10**7 + n * n for n in range(1, 10)], sep='\\n')";
    assert_eq!(
        crate::shell(&format!("python3 -c \"{column}\" | lincomp guess -n 1 --only values")).out.trim(),
        "10000100"
    );
}

#[test]
fn more_outputs_are_not_advised_where_the_walk_would_be_too_long() {
    let report = crate::shell("echo 2 5 4 1 1 6 3 5 | lincomp guess --range 1..6").out;
    let (_, too_long) = report.split_once("too long a search").unwrap();
    assert!(too_long.contains("(xorshift128+)"), "{report}");
}

#[test]
fn a_good_generator_has_no_rule() {
    let mut generator = ChaCha20Rng::seed_from_u64(5);
    for len in (3..40).chain([64, 130, 700]) {
        let words: Vec<_> = (0..len).map(|_| generator.next_u64()).collect();
        let floats = words.iter().map(|word| ((word >> 11) as f64 / 2f64.powi(53)).to_string()).collect::<Vec<_>>();
        let integers = words.iter().map(|word| (word >> [0, 32, 49, 56][len % 4]).to_string()).collect();
        for outputs in [floats, integers] {
            let ran =
                crate::shell(&format!("echo {} | lincomp guess --format list --only found,doubts", outputs.join(",")));
            assert!(ran.status == 1 || ran.out.contains("few-terms"), "{outputs:?}: {}{}", ran.out, ran.err);
        }
    }
}
