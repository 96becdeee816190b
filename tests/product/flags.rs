//! No flag is accepted and then ignored: each changes what its command prints, or is refused, or gets a note.

use crate::{shell, shell_in};
use lincomp_core::testing::trials;

/// A value for each flag that takes one. None is the default.
const VALUES: [(&str, &str); 70] = [
    ("--shape", "2x1"),
    ("--alphabet", "10"),
    ("--radix", "2"),
    ("--seed-range", "2..1"),
    ("--complete", "0102"),
    ("--mod", "6"),
    ("--planes", "3"),
    ("--recurrence", "1,1"),
    ("--model", "xor"),
    ("--order", "1"),
    ("--degree", "1"),
    ("--terms", "0,1,1"),
    ("--field", "3"),
    ("--modulus", "x^2+1"),
    ("--format", "unpacked"),
    ("--bit-order", "lsb"),
    ("--word", "u16le"),
    ("--width", "9"),
    ("--bit", "1"),
    ("--column", "2"),
    ("--sheet", "1"),
    ("--decimal", "comma"),
    ("--skip", "3"),
    ("--step", "3"),
    ("--take", "520"),
    ("--first-index", "4"),
    ("--only", "field"),
    ("-n", "24"),
    ("--at", "7"),
    ("--plot", "-"),
    ("--form", "x^-2"),
    ("--limit", "1"),
    ("--max-size", "1"),
    ("--nonzero-at", "0,1"),
    ("--emit", "sage"),
    ("--to", "hex"),
    ("--output", "out"),
    ("--seed", "5"),
    ("--standard", "prbs9"),
    ("--connection", "0x13"),
    ("--minimal", "0x13"),
    ("--state", "1010101"),
    ("--fibonacci", "4,3"),
    ("--galois-right", "0xc"),
    ("--galois-left", "0x3"),
    ("--koopman", "0xc"),
    ("--gnuradio", "3,1,3"),
    ("--length", "9"),
    ("--channel", "2"),
    ("--frame", "40"),
    ("--header", "8"),
    ("--frame-start", "8"),
    ("--sync", "ff"),
    ("--key-order", "lsb"),
    ("--slips", "9:1"),
    ("--oversampling", "3"),
    ("--line-code", "nrzi"),
    ("--range", "1"),
    ("--generator", "java"),
    ("--baud", "9600"),
    ("--sync-bits", "2,66"),
    ("--sync-start", "3"),
    ("--bursts", "9:90"),
    ("--seeds", "1010101"),
    ("--alpha", "0.999999"),
    ("--block", "50"),
    ("--stream-length", "500"),
    ("--streams", "2"),
    ("--threads", "0"),
    ("--list", ""),
];

/// Flags that ask for what these runs do anyway. Other tests show them at work.
const ALREADY_SO: [&str; 6] = ["--degree", "--help", "--full", "--force", "--additive", "--no-invert"];

const READERS: [&str; 10] = [
    "find",
    "guess",
    "predict --at 2000",
    "profile",
    "ideal",
    "identify",
    "descramble --standard prbs7",
    "test nist",
    "test jumps",
    "test planes --word u8",
];
const OTHERS: [&str; 7] = [
    "rueppel -n 8",
    "generate rueppel -n 16",
    "generate perfect -n 16",
    "generate lfsr --standard prbs7 -n 16",
    "describe --standard prbs7",
    "describe --list",
    "ideal --form x^-3",
];

#[test]
fn every_flag_of_every_command_has_an_effect_or_says_that_it_has_none() {
    let folder = tempfile::tempdir().unwrap();
    let make = "for to in bits list hex; do lincomp generate lfsr --standard prbs11 -n 1200 --to $to > $to; done";
    assert_eq!(shell_in(folder.path(), make).status, 0);
    // In a quick run, each command reads only one of the files.
    let files = |number: usize| ["bits", "list", "hex"].into_iter().cycle().skip(number).take(trials(1, 3));
    let with_input =
        (0..).zip(READERS).flat_map(|(number, command)| files(number).map(move |file| format!("{command} {file}")));
    let mut tried = 0;
    for command in with_input.chain(OTHERS.map(String::from)) {
        let run = |flag: &str| {
            let ran = shell_in(folder.path(), &format!("lincomp {command} {flag}"));
            (ran.status, ran.out, ran.err)
        };
        let plain = run("");
        let help = shell(&format!("lincomp {command} --help")).out;
        let listed = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
        let flags = listed.filter_map(|line| line.split_whitespace().find(|word| !word.ends_with(',')));
        // Planes refuses plain bits whatever else is given.
        for flag in flags.filter(|flag| !ALREADY_SO.contains(flag) && plain.0 != 2) {
            let value = VALUES.iter().find(|entry| entry.0 == flag).map_or("", |entry| entry.1);
            let flagged = run(&format!("{flag} {value}"));
            assert!(!flagged.2.contains("a value is required"), "{flag} needs a value in this test");
            // In a list with no marks and no rounded numbers, these two apply and find nothing to change.
            let is_idle = command.ends_with(" list") && ["--exact", "--decimal"].contains(&flag);
            assert!(is_idle || flagged != plain, "lincomp {command} ignores {flag}");
            tried += 1;
        }
    }
    assert!(tried > trials(200, 500), "{tried}");
}
