//! The report of `test` alone: one verdict, and what it covers.

use super::parts::{Part, TextTable};
use super::prose::p_is;
use super::randomness::{jump_finding, nist_finding, plane_finding, predicting_command, verdict};
use super::{Report, Value};
use crate::stats::Battery;
use lincomp_core::{Result, Sequence};
use lincomp_input::Input;

/// One test's part in the verdict.
struct TestRow {
    key: &'static str,
    subject: &'static str,
    passed: bool,
    p_value: f64,
    finding: String,
}

impl Report {
    /// Runs every test that suits the input, and gives one verdict at the level `alpha`.
    pub fn test(input: &Input, alpha: f64) -> Result<Self> {
        let words = &input.words[..];
        let battery = match (input.word_width(), input.output_bits) {
            (Some(width), _) if !words.is_empty() => Battery::run(&bits_of(words, width), Some((words, width)), alpha)?,
            (_, Some(width)) => Battery::run(&input.terms, Some((&words_of(&input.terms, width), width)), alpha)?,
            _ => Battery::run(&input.terms, None, alpha)?,
        };
        let rows = rows(&battery);
        let passed = rows.iter().all(|row| row.passed);
        let named = |passed: bool| {
            let subjects: Vec<_> = rows.iter().filter(|row| row.passed == passed).map(|row| row.subject).collect();
            subjects.join(", ")
        };
        let finding = match passed {
            true => format!("these are as in random bits: {}", named(true)),
            false => format!("these are not as in random bits: {}", named(false)),
        };
        let mut text = verdict(passed, &finding, rows.iter().map(|row| row.p_value).fold(1.0, f64::min));
        let cells =
            |row: &TestRow| [row.key.into(), if row.passed { "passes" } else { "fails" }.into(), row.finding.clone()];
        let level = format!("the {} tests share the level {alpha}", rows.len());
        text.push(Part::Table(TextTable::of(rows.iter().map(cells)).explained(level)));
        if battery.planes.is_none() && input.word_width().is_none() && input.bit_order.is_some() {
            text.push(Part::paragraph(
                "Each bit of the generator's words was not tested apart. For that, give `word`.",
            ));
        }
        text.extend(battery.planes.as_ref().and_then(|test| predicting_command(test, input)));
        let value = |row: &TestRow| {
            Value::Object(vec![
                ("test", row.key.into()),
                ("passed", row.passed.into()),
                ("p_value", row.p_value.into()),
            ])
        };
        let report = Self::of_test(passed, text, None).with("tests", rows.iter().map(value).collect::<Value>());
        let report = report.with("share_of_ones", battery.ones.share());
        Ok(if words.is_empty() { report.with_input(input) } else { report.with_input_of_words(input) })
    }
}

/// The p-value of a test that has several is the least, times their number.
fn rows(battery: &Battery) -> Vec<TestRow> {
    let Battery { ones, jumps, nist, planes, level } = battery;
    let mut rows = vec![TestRow {
        key: "ones",
        subject: "the share of ones",
        passed: ones.p_value() >= *level,
        p_value: ones.p_value(),
        finding: format!("{:.2}% of the bits are ones ({})", 100.0 * ones.share(), p_is(ones.p_value())),
    }];
    rows.extend(nist.iter().map(|test| TestRow {
        key: "nist",
        subject: "the complexities of blocks",
        passed: test.passed,
        p_value: test.p_value,
        finding: nist_finding(test),
    }));
    rows.push(TestRow {
        key: "jumps",
        subject: "the jumps of the profile",
        passed: jumps.passed,
        p_value: jumps.size_p_value.map_or(jumps.p_value, |other| (2.0 * other.min(jumps.p_value)).min(1.0)),
        finding: jump_finding(jumps),
    });
    rows.extend(planes.iter().map(|test| TestRow {
        key: "planes",
        subject: "the complexity of each bit of the words",
        passed: test.passed,
        p_value: test.planes.iter().map(|plane| plane.log2_p.exp2() * test.planes.len() as f64).fold(1.0, f64::min),
        finding: plane_finding(test),
    }));
    rows
}

/// Each word's most significant bit comes first.
fn bits_of(words: &[u64], width: u32) -> Sequence {
    words.iter().flat_map(|&word| (0..width).rev().map(move |bit| word >> bit & 1 == 1)).collect()
}

fn words_of(bits: &Sequence, width: u32) -> Vec<u64> {
    let word = |start: usize| lincomp_core::field::word_at(bits.bits(), start).reverse_bits() >> (u64::BITS - width);
    (0..bits.len()).step_by(width as usize).map(word).collect()
}
