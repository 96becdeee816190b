//! The program on what people give it, and what it says of doubtful answers.

use crate::program::printed;
use crate::shell;
use lincomp::lfsr::Register;
use lincomp::{BitOrder, Field, Polynomial, Sequence};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::process::Command;

fn words(line: &str) -> String {
    shell(line).out.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn arguments_are_terms_unless_they_name_a_file() {
    for (arguments, recurrence) in [
        ("1 -2 4 -8", "-2"),
        ("-1/2 1 -2 --first-index -3", "-2"),
        ("-1,2,-4", "-2"),
        ("1, 3, 9", "3"),
        ("1 10 100", "10"),
    ] {
        assert_eq!(printed(&format!("lincomp find {arguments} --only recurrence")).trim(), recurrence, "{arguments}");
    }
    assert_eq!(printed("echo 1 5 25 > 1,2,4; lincomp find 1,2,4 --only recurrence"), "5\n");
    assert!(shell("touch a.txt b.txt; lincomp find *.txt").err.contains("one file at a time"));
}

#[test]
fn a_doubt_follows_the_answer_and_nothing_is_called_confirmed() {
    for (terms, doubts) in [
        ("30000000 1 4 5 5 5 5 5 5 5", "constant-tail,few-terms"),
        ("--field 1e9+7 7 1 0 0 0 0 0", "constant-tail,few-terms"),
        ("64 96 144 216 324 486 729", "fractional"),
        ("0 1 1 2 3 5", "few-terms"),
    ] {
        for command in ["find", "predict"] {
            assert_eq!(
                printed(&format!("lincomp {command} {terms} --only doubts,confirmed")),
                format!("{doubts}\ntrue\n")
            );
            let ran = shell(&format!("lincomp {command} {terms}"));
            assert!(
                ran.out.lines().take(3).any(|line| line.contains("Doubtful")) && !ran.out.contains("confirmed"),
                "{}",
                ran.out
            );
            let bare = shell(&format!("lincomp {command} {terms} --only complexity"));
            assert_eq!((ran.err.contains("doubtful"), bare.err.contains("doubtful")), (false, command == "predict"));
        }
    }
}

#[test]
fn far_terms_that_are_small_are_found() {
    for (terms, at, value) in [
        ("1,0,2,0,4,0,8,0,16,0", "1e18+1", "0"),
        ("1,7,0,2,7,0,4,7,0,8,7,0,16,7,0,32,7,0", "1e18", "7"),
        ("1,1,3,2,9,3,27,4,81,5,243,6,729,7,2187,8", "2e18-1", "1000000000000000000"),
        ("1,1,4,1,16,1,64,1,256,1,1024,1", "-1000000000000000001", "1"),
    ] {
        assert_eq!(printed(&format!("lincomp predict {terms} --at {at} --only values")).trim(), value);
    }
}

#[test]
fn the_text_says_what_helps_and_no_more() {
    let noise = "lincomp generate perfect --field 2^31-1 -n 40";
    assert!(words(&format!("{noise} | lincomp predict")).starts_with("There is no prediction."));
    assert!(words(&format!("{noise} | lincomp predict --force")).starts_with("a(40) ="));
    assert!(!words("lincomp find 1 2 4 8 16 31 57 99 163 256 386 562").contains("mistake"));
    assert!(words("lincomp find 1 2 4 8 16 33 64 128 256 512 1024 2048 4096 8192 16384 32768").contains("a(5) = 33"));
    assert!(words("lincomp generate perfect -n 200 | lincomp find").contains("lincomp identify"));
    assert!(words("lincomp describe prbs15").contains("The output is inverted"));
    assert!(!words("lincomp identify ff e1 1d 9a ed 85 33 24 ea 7a d2 39").contains("most significant"));
    assert!(words("lincomp find 0 5 0 0 0 0").contains("generating function 5*x Input"));
    assert!(words("lincomp find 1 2 4").contains("1 more term that fits"));
    let zeros = words("head -c 99999 /dev/zero | lincomp test nist --format bytes");
    assert!(zeros.contains("(p < 1e-300") && zeros.contains("T is how far") && !zeros.contains("unlucky"));
    assert!(words("lincomp generate perfect -n 999 | lincomp test jumps").contains("each must reach 0.005"));
    assert!(!shell("lincomp rueppel -n 2^39").err.contains("--take"));
    let chart = printed("lincomp generate lfsr --standard prbs7 -n 400 | lincomp profile");
    assert!(
        chart.lines().find(|line| line.trim_start().starts_with("0 |")).is_some_and(|row| row.matches('#').count() < 2)
    );
    for test in ["nist", "planes --word u8"] {
        assert!(
            words(&format!("head -c 9999 /dev/zero | lincomp test {test} --format bytes --plot -"))
                .contains("> FAILED: ")
        );
    }
}

#[test]
fn sage_gets_a_long_form_in_parts() {
    let text =
        printed("lincomp generate perfect --field 998244353 -n 1000 | lincomp ideal --field 998244353 --emit sage");
    assert!(text.contains("sum([") && text.lines().all(|line| line.matches(" + ").count() <= 100));
}

#[test]
fn the_input_is_not_replaced_by_another_format() {
    for command in
        ["descramble --standard prbs7 f -o f", "descramble --standard prbs7 -o ./f --json < f", "profile f --plot f"]
    {
        assert_eq!(printed(&format!("printf b72d > f; lincomp {command}; echo $?; cat f")), "2\nb72d", "{command}");
    }
}

#[test]
fn a_signal_leaves_no_draft() {
    let script = "mkfifo in; lincomp descramble --standard prbs7 in -o out & job=$!
        until ls -A | grep -q lincomp; do sleep 0.01; done; kill -TERM $job; wait $job; echo $?; ls -A";
    assert_eq!(printed(script), "143\nin\n");
}

#[test]
fn a_row_of_rtl_433_keeps_its_order_under_any_standard() {
    assert_eq!(printed("lincomp descramble --standard pn9 --skip 4 --to hex --terms '{28}5ffe11d'"), "000000\n");
}

/// A file that holds the bits, and the flags that read it.
fn written(bits: &Sequence, style: usize, order: BitOrder) -> (Vec<u8>, String) {
    let bytes = bits.to_bytes(order).unwrap();
    let each = |write: fn(&u8) -> String| bytes.iter().map(write).collect::<String>();
    let levels = || bits.iter().map(|bit| if bit.is_zero() { 0.75f32 } else { -1.25 });
    let words = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&pair| if order == BitOrder::Msb { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) });
    let (text, flags) = match style {
        0 => return (bytes, "--format bytes".into()),
        1 => return (levels().flat_map(f32::to_le_bytes).collect(), "--word f32le".into()),
        2 => (each(|byte| format!("{byte:02x}")), "--format hex".into()),
        3 => (each(|byte| format!("{byte} ")), "--format decimal-bytes".into()),
        4 => (format!("t;-a b\n{}", each(|byte| format!("0,5;{byte:#04x}\n"))), "--column=-a~b".into()),
        5 => (words.map(|word| format!("{word}, ")).collect(), format!("--width 16 --bit-order {order}")),
        6 => (bits.iter().map(|bit| format!("{}, ", 3 + 4 * bit.to_i128().unwrap())).collect(), "--bit 2".into()),
        7 => (bits.iter().map(|bit| format!("{}, ", 4 + bit.to_i128().unwrap())).collect(), "--field 2".into()),
        _ => (bits.to_string().replace(',', ""), String::new()),
    };
    (text.into_bytes(), flags)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn undo_leaves_exactly_the_wrong_bits(
        (degree, taps, state, inverted) in (5..24usize, any::<u32>(), any::<u32>(), any::<bool>()),
        (style, is_lsb, skip, step, take) in (0..9usize, any::<bool>(), 0..5usize, 1..3usize, 1500..1600usize),
        wrong in prop::collection::btree_set(0..1500usize, 0..6),
    ) {
        let mask = (1 << degree) + (taps | 1) % (1 << degree);
        let connection = Polynomial::parse(&Field::binary(), &format!("{mask:#x}")).unwrap();
        let state = Sequence::from_bits((0..degree).map(|place| (state | 1) >> place & 1 == 1));
        let register = Register::new(connection, Some(state)).unwrap().with_inversion(inverted).unwrap();
        let stream = register.generate(1600).unwrap().into_sequence().unwrap();
        // The other bit order is tried only for whole, consecutive bytes.
        let (order, skip, step, take) = if is_lsb { (BitOrder::Lsb, 8 * skip, 1, take / 8 * 8) } else { (BitOrder::Msb, 3 * skip, step, take) };
        let captured = stream.iter().enumerate().flat_map(|(place, bit)| [bit.is_zero() == wrong.contains(&place), true].into_iter().take(step));
        let bits = Sequence::from_bits(std::iter::repeat_n(true, skip).chain(captured).chain([false; 16]).take((skip + 1600 * step).next_multiple_of(16)));

        let (file, flags) = written(&bits, style, order);
        let input = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&input, file).unwrap();
        let run = |arguments: Vec<String>| Command::new(env!("CARGO_BIN_EXE_lincomp")).args(arguments).arg(input.path()).output().unwrap();
        let identify = format!("identify --json {flags} --skip {skip} --step {step} --take {take}");
        let identified = run(identify.split_whitespace().map(|word| word.replace('~', " ")).collect());
        let report: serde_json::Value = serde_json::from_slice(&identified.stdout).unwrap();
        // The output of a register with a very short period merely repeats.
        let has_period = |period: usize| stream.slice(0..100) == stream.slice(period..period + 100);
        prop_assume!(!(1..=2 * degree + 32).any(has_period));
        prop_assert!(identified.status.success(), "{identify}: {identified:?}");
        let plain = run(serde_json::from_value(report["undo"].clone()).unwrap()).stdout;
        let plain = plain.trim_ascii_end();
        // Some reducible registers give just what shorter ones do over an idle pattern, or with a clock or a line code. Undoing
        // any of those must still leave a pattern, but for the first bit and the wrong ones.
        if report["data"] == "periodic" || !report["oversampling"].is_null() || !report["line_code"].is_null() {
            let misses = |period: usize| plain.iter().zip(&plain[period.min(plain.len())..]).filter(|(a, b)| a != b).count();
            prop_assert!(plain.len() >= 64 && (1..=64).any(|period| 8 * misses(period) < plain.len()), "{report}");
            return Ok(());
        }
        let ones: Vec<_> = (0..plain.len()).filter(|&place| plain[place] == b'1').collect();
        prop_assert_eq!(plain.len(), take);
        prop_assert_eq!(&report["error_positions"], &serde_json::json!(ones));
    }
}
