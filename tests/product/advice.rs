//! Advice is a promise. Whenever a test's command is refused, its advice is followed, and the command must then be accepted.

use crate::{Ran, run_in, shell_in};
use std::path::Path;

/// What a user might give a flag whose value the advice leaves open. Any other is taken for a switch.
const VALUES: [(&str, &[&str]); 25] = [
    ("--shape", &["1x1"]),
    ("--terms", &["0101"]),
    ("--column", &["1", "2", "3"]),
    ("--sheet", &["1"]),
    ("--decimal", &["point", "comma"]),
    ("--format", &["list", "hex", "bits", "bytes"]),
    ("--word", &["u8", "u16le", "u32le"]),
    ("--width", &["8", "16", "64"]),
    ("--bit", &["0"]),
    ("--field", &["2", "Q", "7", "2^8"]),
    ("--modulus", &["x^2+1", "x^8+x^4+x^3+x+1"]),
    ("--mod", &["2", "1000"]),
    ("--planes", &["64"]),
    ("--frame", &["64"]),
    ("--sync", &["ff", "00", "0"]),
    ("--stream-length", &["500"]),
    ("--state", &["1111111", "111"]),
    ("--length", &["16"]),
    ("--take", &["20"]),
    ("--limit", &["1e6"]),
    ("--connection", &["x^7+x^6+1"]),
    ("--minimal", &["x^7+x^6+1", "x^3+x"]),
    ("--fibonacci", &["7,6"]),
    ("--galois-right", &["0x60"]),
    ("--to", &["bits", "list"]),
];

/// Each flag in the remedy of the last error, with the values to try.
fn advised(error: &str) -> Vec<(String, Vec<String>)> {
    let last = error.lines().rfind(|line| line.starts_with("error: ")).unwrap_or("");
    let remedy = last.split_once("; ").map_or("", |parts| parts.1);
    let words: Vec<_> = remedy.split(' ').map(|word| word.trim_matches([',', ';', '(', ')', '.', ':'])).collect();
    let with_values = |(place, flag): (usize, &&str)| {
        let usual = VALUES.iter().find(|entry| entry.0 == *flag).map_or(&[""][..], |entry| entry.1);
        let values = words.get(place + 1).into_iter().chain(usual);
        (flag.to_string(), values.map(|value| value.to_string()).collect())
    };
    words.iter().enumerate().filter(|(_, word)| word.starts_with("--")).map(with_values).collect()
}

/// The words as they are, and without each argument in turn. Advice may offer a flag in place of another.
fn with_one_dropped(words: &[String]) -> Vec<Vec<String>> {
    let mut choices = vec![words.to_vec()];
    for place in 2..words.len() {
        let has_value =
            words[place].starts_with("--") && words.get(place + 1).is_some_and(|next| !next.starts_with("--"));
        if words[place].starts_with("--") || words.len() == 3 {
            choices.push([&words[..place], &words[place + 1 + usize::from(has_value)..]].concat());
        }
    }
    choices
}

/// Whether a run gave a verdict and printed it, or wrote it to a file. A crash is a fault in any case.
fn is_answer(ran: &Ran, writes_file: bool) -> bool {
    assert!((0..=2).contains(&ran.status) && !ran.err.contains("panicked"), "{}", ran.err);
    ran.status < 2 && !ran.err.contains("error: ") && (writes_file || !ran.out.is_empty())
}

/// `before` is whatever pipes into the command.
fn can_be_followed(folder: &Path, before: &str, words: &[String], error: &str, rounds: usize) -> bool {
    let mut later = Vec::new();
    for (flag, values) in advised(error) {
        for kept in with_one_dropped(words) {
            for value in &values {
                let mended: Vec<_> =
                    kept.iter().chain([&flag, value]).filter(|word| !word.is_empty()).cloned().collect();
                let ran =
                    run_in(folder, &format!("{before}{}", shlex::try_join(mended.iter().map(String::as_str)).unwrap()));
                if is_answer(&ran, mended.iter().any(|word| word == "-o" || word == "--output")) {
                    return true;
                }
                later.push((mended, ran.err));
            }
        }
    }
    let leaves_out = error.contains("leave out")
        && with_one_dropped(words).iter().any(|kept| {
            is_answer(
                &run_in(folder, &format!("{before}{}", shlex::try_join(kept.iter().map(String::as_str)).unwrap())),
                false,
            )
        });
    leaves_out
        || (rounds > 1
            && later
                .iter()
                .any(|(mended, next)| next != error && can_be_followed(folder, before, mended, next, rounds - 1)))
}

/// It applies to a line that ends in one plain command.
pub fn follow(folder: &Path, line: &str, ran: &Ran) {
    let Some(start) = line.rfind("lincomp ").filter(|_| ran.status == 2 && !advised(&ran.err).is_empty()) else {
        return;
    };
    let (before, command) = line.split_at(start);
    let Some(words) =
        shlex::split(command).filter(|words| !words.iter().any(|word| ["<", ">", "|"].contains(&&**word)))
    else {
        return;
    };
    let name = if ["test", "generate"].contains(&&*words[1]) { &words[..3] } else { &words[..2] };
    let help = run_in(folder, &format!("{} --help", name.join(" "))).out;
    for (flag, _) in advised(&ran.err) {
        assert!(help.split_whitespace().any(|word| word == flag), "{line} advises {flag}, which it lacks: {}", ran.err);
    }
    assert!(can_be_followed(folder, before, &words, &ran.err, 2), "the advice of {line} does not help: {}", ran.err);
}

#[test]
fn the_advice_of_each_refused_acceptance_case_can_be_followed() {
    let folder = tempfile::tempdir().unwrap();
    let mut advised_cases = 0;
    for file in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/acceptance/cases")).unwrap() {
        for line in std::fs::read_to_string(file.unwrap().path()).unwrap().lines() {
            let case: serde_json::Value = serde_json::from_str(line).unwrap();
            if case["exit"] != 2 && case["or_refused"].is_null() {
                continue;
            }
            let hex = case["stdin_hex"].as_str().unwrap_or("");
            let bytes = (0..hex.len() / 2).map(|place| u8::from_str_radix(&hex[2 * place..][..2], 16).unwrap());
            let input: Vec<_> = bytes.chain(case["stdin"].as_str().unwrap_or("").bytes()).collect();
            std::fs::write(folder.path().join("input"), input).unwrap();
            let words = case["args"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
            let ran = shell_in(folder.path(), &format!("cat input | lincomp {}", shlex::try_join(words).unwrap()));
            advised_cases += usize::from(!advised(&ran.err).is_empty());
        }
    }
    assert!(advised_cases > 20, "{advised_cases}");
}

#[test]
fn no_advice_makes_a_good_generator_fail() {
    let folder = tempfile::tempdir().unwrap();
    let words = shell_in(folder.path(), "lincomp generate perfect --field 4294967291 --seed 3 -n 3000").out;
    let words: Vec<u32> = words.trim().split(',').map(|word| word.parse().unwrap()).collect();
    let floats = || words.iter().map(|&word| f64::from(word) / 2f64.powi(32));
    std::fs::write(folder.path().join("text"), floats().map(|float| format!("{float}\n")).collect::<String>()).unwrap();
    std::fs::write(folder.path().join("raw"), floats().flat_map(f64::to_le_bytes).collect::<Vec<_>>()).unwrap();
    for arguments in
        ["nist text", "nist raw", "nist text --word f32le", "jumps raw --word f64le", "planes raw --word f64le"]
    {
        let ran = shell_in(folder.path(), &format!("lincomp test {arguments}"));
        assert!(
            !ran.out.contains("FAILED") && (!ran.err.contains("--word") || ran.err.contains("--range 1 and --word")),
            "{arguments}: {}{}",
            ran.out,
            ran.err
        );
    }
}

#[test]
fn advice_names_only_the_flags_of_its_command() {
    for command in ["profile", "ideal"] {
        for flags in ["--field 87879487", "--field 256", "--field 2^32"] {
            let ran = crate::shell(&format!("lincomp {command} 1 2 4 8 {flags}"));
            assert!(!(ran.out + &ran.err).contains("--mod "), "{command} {flags}");
        }
    }
    assert!(crate::shell("lincomp find 1 2 4 8 --field 87879487").err.contains("--mod"));
}
