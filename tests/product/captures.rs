//! Captures of every shape, made by the benchmark's own scramblers from a fixed seed.

use crate::shell;

#[test]
fn each_kind_of_capture_is_undone_and_plain_bits_are_not() {
    let ran = shell(concat!("python3 '", env!("CARGO_MANIFEST_DIR"), "/bench/captures.py' lincomp 4 1"));
    assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    assert_eq!(ran.out.lines().filter(|line| line.ends_with(": 4 of 4 undone")).count(), 9, "{}", ran.out);
    assert_eq!(ran.out.lines().filter(|line| line.ends_with(": 0 of 4 found")).count(), 10, "{}", ran.out);
}

#[test]
fn a_packet_that_is_not_whole_bytes_is_written_with_its_count_of_bits() {
    let ran = shell(
        "printf '{27}2dd4ffe0\\n{24}2dd4fe\\n' | lincomp descramble --standard prbs11 --packets --sync 2dd4 --to hex",
    );
    assert_eq!(ran.out, "{11}0000\n01\n");
    assert_eq!(shell("echo 2dd4ff | lincomp descramble --standard prbs11 --packets --to bytes").status, 2);
    assert!(shell("echo 2dd4ff | lincomp descramble --standard prbs11 --sync 1234").err.contains("nowhere"));
}

/// Asserts that `identify` and its `undo` give back the data of a capture, which is an expression in `bench/captures.py`'s names.
fn assert_undone(capture: &str) {
    let script = format!("from captures import *; print(fault('lincomp', {capture}))");
    let ran = shell(&format!("PYTHONPATH='{}/bench' python3 -B -c \"{script}\"", env!("CARGO_MANIFEST_DIR")));
    assert_eq!(ran.out, "None\n", "{capture}: {}", ran.err);
}

#[test]
fn the_top_bits_of_text_are_not_taken_for_a_codes_check() {
    assert_undone("text(False, Random(74))");
}

#[test]
fn a_mask_on_words_is_not_taken_into_the_register() {
    // With each of these seeds, a longer register that makes some or all of the mask is as brief a description.
    for seed in [10304u32, 3161412782, 3161412789, 3161412832] {
        assert_undone(&format!("words(Random({seed}))"));
    }
}

#[test]
fn each_polarity_of_a_line_code_has_its_flag() {
    let decoded = |code: &str, chips: &str| {
        let line = format!("lincomp descramble --connection 1 --self-synchronising --line-code {code} --terms {chips}");
        crate::program::printed(&line).trim().to_string()
    };
    assert_eq!([decoded("nrzi", "01101"), decoded("nrzs", "01101")], ["01011", "10100"]);
    assert_eq!([decoded("manchester", "100101"), decoded("manchester-ieee", "100101")], ["100", "011"]);
}

#[test]
fn a_standard_whose_own_convention_is_another_gets_a_note() {
    let notes = |flags: &str| crate::shell(&format!("lincomp descramble --terms {} {flags}", "0110".repeat(20))).err;
    assert!(notes("--standard g3ruh --line-code nrzi").contains("--line-code nrzs"));
    assert!(!notes("--standard g3ruh --line-code nrzs").contains("--line-code"));
    assert!(notes("--standard cc1101 --header 32").contains("--key-order lsb"));
    let followed = "lincomp descramble --standard cc1101 --header 8 --bit-order msb --key-order lsb --terms";
    let ran = crate::shell(&format!("{followed} 10101010111111111110000100011101"));
    assert_eq!((ran.out.trim(), ran.err.lines().count()), ("10101010000000000000000000000000", 1));
    assert_eq!(crate::program::printed("lincomp describe v34-gpa --only standards"), "v34-b\n");
}

#[test]
fn counts_have_their_units_and_agree() {
    let words = |line: &str| crate::shell(line).out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words("head -c 800 /dev/urandom | lincomp test planes --word u32le").contains("Input: 200 words"));
    let narrow = words("lincomp generate perfect --field 127 -n 100 | lincomp identify --format decimal-bytes");
    assert!(narrow.matches("700 bits").count() == 2 && !narrow.contains("800"), "{narrow}");
}

#[test]
fn sync_bits_seeds_and_three_levels_are_undone() {
    let plain = |flags: &str| crate::program::printed(&format!("lincomp descramble {flags}")).replace('\n', " ");
    let bare = "--connection 1 --self-synchronising";
    assert_eq!(plain(&format!("{bare} --sync-bits 2,5 --sync-start 4 --terms 100011000110")), "0000000 ");
    assert_eq!(plain(&format!("{bare} --line-code biphase --terms 11010010")), "0101 ");
    assert_eq!(plain(&format!("{bare} --line-code mlt3 --terms '0 1 1 0 -1 -1 0'")), "0101101 ");
    assert_eq!(plain("--connection 0x7 --seeds 01,11 --frame 3 --terms 011110011"), "000000000 ");
    assert_eq!(plain("--connection 0x7 --seeds 01,11 --bursts 1:4,5 --terms 101101101"), "000 0000 ");
    for flags in ["--seeds 011", "--bursts 9,3", "--bursts 3 --frame 8", "--sync-bits 5,5", "--sync-start 1"] {
        assert_eq!(shell(&format!("lincomp descramble --connection 0x7 --state 01 {flags} --terms 0110")).status, 2);
    }
}

#[test]
fn a_burst_is_found_in_a_long_capture_of_prose() {
    let prose = "python3 -c \"import random; random.seed(1); print(*random.choices(open('README.md').read().split(), k=9000))\"";
    let line = format!("cp {}/README.md . && {prose} > text", env!("CARGO_MANIFEST_DIR"));
    let burst = "lincomp generate lfsr --standard prbs23 -n 800 --to bytes";
    let ran = super::shell(&format!(
        "{line}; lincomp identify text --format bytes --only found; (cat text; {burst}; cat text) | lincomp identify --format bytes --only standards"
    ));
    assert_eq!(ran.out, "false\nprbs23,v34-a\n", "{}", ran.err);
}
