//! The reports of `test nist`, `test jumps` and `test planes`.

use super::command::{flags, for_shell};
use super::parts::{Part, Parts, TextTable, details};
use super::prose::{BIN_NAMES, chance, counted, grouped, p_is};
use super::{Report, Value};
use crate::stats::{JumpTest, NistTest, Ones, Plane, PlaneTest, Streams};
use lincomp_core::message;
use lincomp_input::Input;

/// Luck does not explain a p-value below this.
const BEYOND_LUCK: f64 = 1e-9;
/// A test of something else speaks of the share of ones if its p-value is below this.
const UNEVEN_ONES: f64 = 1e-6;

/// `least_p` is the least p-value that the verdict rests on.
pub(super) fn verdict(passed: bool, finding: &str, least_p: f64) -> Parts {
    let certainty = match passed {
        true => Part::Certainty("No test can show that a generator is good, or secure.".into()),
        false if least_p < BEYOND_LUCK => Part::Certainty("Random bits do not do that.".into()),
        false => Part::Doubt("Random bits seldom do that. A run on fresh bits tells whether it was bad luck.".into()),
    };
    vec![Part::Answer(format!("{}: {finding}.", if passed { "PASSED" } else { "FAILED" })), certainty]
}

impl Report {
    /// Says that the share of ones is beyond chance, if it is, right after the verdict of a test that cannot see that.
    fn with_ones(mut self, ones: Option<Ones>) -> Self {
        let Some(ones) = ones.filter(|ones| self.positive && ones.p_value() < UNEVEN_ONES) else { return self };
        let finding = format!(
            "{:.2}% of the bits are ones, which is beyond chance ({})",
            100.0 * ones.share(),
            p_is(ones.p_value())
        );
        self.repeat(message!("{finding}, and this test cannot see that"));
        let text = self.text;
        self.text = Box::new(move |full| {
            let mut parts = text(full)?;
            parts[1] = Part::Doubt(format!("Yet they are not random: {finding}. This test cannot see that."));
            Ok(parts)
        });
        self
    }

    pub(super) fn of_test(passed: bool, text: Parts, input: Option<&Input>) -> Self {
        input
            .into_iter()
            .fold(Self { positive: passed, ..Self::new(move |_| Ok(text.clone())) }, Self::with_input)
            .with("passed", passed)
    }

    /// The outcome of the NIST test, and how its input was read if that is known.
    pub fn nist(test: NistTest, input: Option<&Input>) -> Self {
        let counts = test.counts;
        let streams = test.streams.as_ref();
        let finding = nist_finding(&test);
        let row = |name: &str, cells: [String; 7]| [name.to_string()].into_iter().chain(cells).collect::<Vec<_>>();
        let bins = [
            row("observed", counts.bins().map(|count| count.to_string())),
            row("expected", test.expected.map(|count| format!("{count:.1}"))),
        ];
        let rows = vec![
            ("chi-square", format!("{:.6}", test.chi_square)),
            ("p-value", chance(test.p_value)),
            ("bits left over", grouped(counts.discarded())),
        ];
        let bins = TextTable::of(bins).headed(&[&["T"], &BIN_NAMES[..]].concat());
        let bins = Part::Table(bins.explained("T is how far a block's complexity is from half its length"));
        let least_p = test.p_value.min(streams.and_then(|streams| streams.uniformity_p_value).unwrap_or(1.0));
        let mut report = Self::of_test(
            test.passed,
            [verdict(test.passed, &finding, least_p), vec![bins], details(rows)].concat(),
            input,
        )
        .with_ones(test.ones);

        let blocks = counts.blocks() / streams.map_or(1, |streams| streams.p_values.len().max(1) as u64);
        if !(500..=5000).contains(&counts.block()) {
            report.note(message!("NIST advises blocks of 500 to 5000 bits, and these have {}", counts.block()));
        }
        if blocks < 200 {
            report.note(message!(
                "NIST advises at least 200 blocks in a stream; with {blocks}, the p-value is only rough"
            ));
        }
        report =
            report.with("block", counts.block()).with("blocks", counts.blocks()).with("discarded", counts.discarded());
        report =
            report.with("counts", Value::from_iter(counts.bins())).with("expected", Value::from_iter(test.expected));
        report = report.with("chi_square", test.chi_square).with("p_value", test.p_value);
        if let Some(streams) = streams {
            report = report
                .with("p_values", Value::from_iter(streams.p_values.clone()))
                .with("proportion", streams.proportion)
                .with("uniformity_p_value", streams.uniformity_p_value);
        }
        #[cfg(feature = "plot")]
        {
            report.picture = Some(Box::new(move |name, is_narrow| super::plot::nist(&test, (name, is_narrow))));
        }
        report
    }

    /// The outcome of the jump test.
    pub fn jumps(test: JumpTest, input: &Input) -> Self {
        let finding = jump_finding(&test);
        let sizes =
            test.size_chi_square.zip(test.size_p_value).map_or("too few jumps to test".into(), |(statistic, p)| {
                format!("chi-square = {statistic:.3}, {}", p_is(p))
            });
        let count = format!(
            "{}, where {:.1} are expected: z = {:.3}, {}",
            grouped(test.jumps),
            test.expected_jumps,
            test.z,
            p_is(test.p_value)
        );
        let mut text = verdict(test.passed, &finding, test.p_value.min(test.size_p_value.unwrap_or(1.0)));
        let rows = [("jumps", count), ("their sizes", sizes), ("linear complexity", grouped(test.complexity))];
        let level = format!("the two p-values share the level {}, so each must reach {}", test.alpha, test.alpha / 2.0);
        let table = TextTable::of(rows.map(|(name, value)| [name.into(), value]));
        text.push(Part::Table(if test.size_p_value.is_some() { table.explained(level) } else { table }));
        let report = Self::of_test(test.passed, text, Some(input))
            .with_ones(Some(Ones::of(&input.terms)).filter(|ones| ones.bits > 0))
            .with("complexity", test.complexity)
            .with("jumps", test.jumps)
            .with("z", test.z);
        report
            .with("p_value", test.p_value)
            .with("size_chi_square", test.size_chi_square)
            .with("size_p_value", test.size_p_value)
    }

    /// The outcome of the plane test.
    pub fn planes(test: PlaneTest, input: &Input) -> Self {
        let finding = plane_finding(&test);
        let row = |plane: &Plane| {
            [
                plane.bit.to_string(),
                grouped(plane.complexity),
                format!("{:.1}", if plane.log2_p > -0.05 { 0.0 } else { plane.log2_p }),
                if plane.passed { "" } else { "fails" }.into(),
            ]
        };
        let table = TextTable::of(test.planes.iter().map(row)).headed(&["bit", "complexity", "log2 p", "verdict"]);
        let value = |plane: &Plane| {
            Value::Object(vec![
                ("bit", u64::from(plane.bit).into()),
                ("complexity", plane.complexity.into()),
                ("log2_p", plane.log2_p.into()),
                ("passed", plane.passed.into()),
            ])
        };
        let least_p = test.planes.iter().map(|plane| plane.log2_p.exp2()).fold(1.0, f64::min);
        let table = Part::Table(table.explained(format!("the bits share the level {}", test.alpha)));
        let filled = test.planes.iter().rposition(|plane| plane.complexity > 0).map(|top| top + 1);
        let advice = filled.filter(|&filled| filled < test.planes.len()).map(|filled| {
            message!("the top bits are always zero; if the generator gives {filled} bits, say so with `word` or `width={filled}`")
        });
        let text =
            verdict(test.passed, &finding, least_p).into_iter().chain(predicting_command(&test, input)).chain([table]);
        let mut report = Self::of_test(test.passed, text.collect(), None)
            .with_ones(Some(test.ones))
            .with_input_of_words(input)
            .with("planes", test.planes.iter().map(value).collect::<Value>());
        advice.into_iter().for_each(|advice| report.note(advice));
        #[cfg(feature = "plot")]
        let report = Self {
            picture: Some(Box::new(move |name, is_narrow| super::plot::planes(&test, (name, is_narrow)))),
            ..report
        };
        report
    }
}

pub(super) fn nist_finding(test: &NistTest) -> String {
    if let Some(streams) = &test.streams {
        return stream_finding(streams, test.alpha);
    }
    let is_reached_exactly = test.passed && test.p_value < test.alpha;
    format!(
        "the complexities of {} of {} are {}spread as those of random bits are ({}, at level {}{})",
        counted(test.counts.blocks(), "block"),
        counted(test.counts.block(), "bit"),
        if test.passed { "" } else { "not " },
        p_is(test.p_value),
        level(test.alpha),
        if is_reached_exactly { ", which the exact chance for so few blocks reaches" } else { "" }
    )
}

pub(super) fn jump_finding(test: &JumpTest) -> String {
    match test.passed {
        true => "the profile has as many jumps, of such sizes, as that of random bits".into(),
        false if test.size_p_value.is_some_and(|p| p < test.p_value) => {
            "the sizes of the jumps in the profile are not those of random bits".into()
        }
        false => format!("the profile has too {} jumps", if test.z < 0.0 { "few" } else { "many" }),
    }
}

pub(super) fn plane_finding(test: &PlaneTest) -> String {
    if test.passed {
        let (words, degree) = (counted(test.words, "word"), grouped(test.words / 2));
        return format!(
            "none of the {} bits of the {words} is linear of a degree below about {degree}",
            test.planes.len()
        );
    }
    let mut weak: Vec<(u32, &Plane)> = Vec::new();
    for plane in test.planes.iter().filter(|plane| !plane.passed) {
        match weak.last_mut() {
            Some((_, last)) if (last.bit + 1, last.complexity) == (plane.bit, plane.complexity) => *last = plane,
            _ => weak.push((plane.bit, plane)),
        }
    }
    let describe = |&(first, last): &(u32, &Plane)| {
        let bits =
            if first == last.bit { format!("bit {first} is") } else { format!("bits {first} to {} are", last.bit) };
        match last.complexity {
            0 => format!("{bits} always zero"),
            degree if is_linear(test, last) => format!("{bits} linear, of degree {}", grouped(degree)),
            complexity => format!("{bits} low in complexity, at {}", grouped(complexity)),
        }
    };
    weak.iter().map(describe).collect::<Vec<_>>().join("; ")
}

/// A level as it was given, or a share of one to six places.
fn level(alpha: f64) -> String {
    let exact = alpha.to_string();
    if exact.len() > 16 { chance(alpha) } else { exact }
}

fn is_linear(test: &PlaneTest, plane: &Plane) -> bool {
    lincomp_core::Evidence::new(&lincomp_core::Field::binary(), test.words, plane.complexity).is_confirmed()
}

/// If every plane is linear, how to get the generator's next words.
pub(super) fn predicting_command(test: &PlaneTest, input: &Input) -> Option<Part> {
    if test.passed || !test.planes.iter().all(|plane| is_linear(test, plane)) {
        return None;
    }
    if input.output_bits.is_some() {
        let command = ["guess".into()].into_iter().chain(flags(input.options.given())).collect::<Vec<_>>();
        return Some(Part::Commands(
            "To predict its next outputs from a file:".into(),
            vec![format!("lincomp {} FILE", for_shell(&command))],
        ));
    }
    let mut settings = vec![("planes", test.planes.len().into())];
    settings.extend(input.options.given().into_iter().filter(|setting| !["width", "field"].contains(&setting.0)));
    let command = format!("lincomp predict {} -n 10 FILE", for_shell(&flags(settings)));
    Some(Part::Commands("To predict its next words from a file:".into(), vec![command]))
}

fn stream_finding(streams: &Streams, alpha: f64) -> String {
    let count = streams.p_values.len();
    let passes = streams.p_values.iter().filter(|&&p| p >= alpha).count();
    let share = format!(
        "{} of {} pass at level {alpha}, which chance {}",
        grouped(passes),
        counted(count, "stream"),
        if streams.proportion_passed { "allows" } else { "does not allow" }
    );
    match streams.uniformity_p_value {
        Some(p) => format!(
            "{share}, and their p-values are {}spread as those of random bits are ({})",
            if streams.uniformity_passed { "" } else { "not " },
            p_is(p)
        ),
        None => share + " (the spread of their p-values needs more streams to test)",
    }
}
