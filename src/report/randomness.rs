//! The reports of `test nist`, `test jumps` and `test planes`.

use super::prose::{chance, counted, details, grouped, paragraph, table};
use super::{Report, Value};
use crate::input::Input;
use crate::message::message;
use crate::stats::{JumpTest, NistTest, Plane, PlaneTest, Streams};

pub(super) const BIN_NAMES: [&str; 7] = ["<= -3", "-2", "-1", "0", "1", "2", ">= 3"];

fn verdict(passed: bool, finding: &str) -> String {
    paragraph(&match passed {
        true => format!(
            "PASSED: {finding}. That does not show that the generator is secure, or even good: only that this test saw nothing."
        ),
        false => format!(
            "FAILED: {finding}. Random bits seldom do that, so either these are not random or they were unlucky: a run on fresh bits tells which."
        ),
    })
}

impl Report {
    fn of_test(passed: bool, text: String, input: Option<&Input>) -> Self {
        input
            .into_iter()
            .fold(Self { positive: passed, ..Self::new(move |_| Ok(text.clone())) }, Self::with_input)
            .with("passed", passed)
    }

    /// The outcome of the NIST test, and how its input was read if that is known.
    pub fn nist(test: NistTest, input: Option<&Input>) -> Self {
        let (counts, streams) = (test.counts, test.streams.as_ref());
        let finding = match streams {
            Some(streams) => stream_finding(streams, test.alpha),
            None => {
                let fit = if test.passed {
                    "are spread as those of random bits are"
                } else {
                    "are not spread as those of random bits are"
                };
                format!(
                    "the complexities of {} of {} bits {fit} (p = {}, at level {})",
                    counted(counts.blocks(), "block"),
                    counts.block(),
                    chance(test.p_value),
                    test.alpha
                )
            }
        };
        let row = |name: &str, cells: [String; 7]| [name.to_string()].into_iter().chain(cells).collect::<Vec<_>>();
        let bins = [
            row("T", BIN_NAMES.map(String::from)),
            row("observed", counts.bins().map(|count| count.to_string())),
            row("expected", test.expected.map(|count| format!("{count:.1}"))),
        ];
        let rows = [
            ("chi-square", format!("{:.6}", test.chi_square)),
            ("p-value", chance(test.p_value)),
            ("bits left over", grouped(counts.discarded())),
        ];
        let mut report =
            Self::of_test(test.passed, verdict(test.passed, &finding) + &table(&bins) + &details(rows), input);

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
            report.picture = Some(Box::new(move |name| super::plot::nist(&test, name)));
        }
        report
    }

    /// The outcome of the jump test.
    pub fn jumps(test: JumpTest, input: &Input) -> Self {
        let finding = match test.passed {
            true => "the profile has as many jumps, of such sizes, as that of random bits".into(),
            false if test.size_p_value.is_some_and(|p| p < test.p_value) => {
                "the sizes of the jumps in the profile are not those of random bits".into()
            }
            false => format!("the profile has too {} jumps", if test.z < 0.0 { "few" } else { "many" }),
        };
        let sizes =
            test.size_chi_square.zip(test.size_p_value).map_or("too few jumps to test".into(), |(statistic, p)| {
                format!("chi-square = {statistic:.3}, p = {}", chance(p))
            });
        let count = format!(
            "{}, where {:.1} are expected: z = {:.3}, p = {}",
            grouped(test.jumps),
            test.expected_jumps,
            test.z,
            chance(test.p_value)
        );
        let text = verdict(test.passed, &finding)
            + &details([("jumps", count), ("their sizes", sizes), ("linear complexity", grouped(test.complexity))]);
        let report = Self::of_test(test.passed, text, Some(input))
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
            let kind = if crate::Evidence::new(&crate::Field::binary(), test.words, last.complexity).is_confirmed() {
                "linear, of degree"
            } else {
                "low in complexity, at"
            };
            format!("{bits} {kind} {}", grouped(last.complexity))
        };
        let finding = match test.passed {
            true => format!(
                "none of the {} bits of the {} is linear of a degree below about {}",
                test.planes.len(),
                counted(test.words, "word"),
                grouped(test.words / 2)
            ),
            false => weak.iter().map(describe).collect::<Vec<_>>().join("; "),
        };
        let row = |plane: &Plane| {
            [
                plane.bit.to_string(),
                grouped(plane.complexity),
                format!("{:.1}", if plane.log2_p > -0.05 { 0.0 } else { plane.log2_p }),
                if plane.passed { "" } else { "fails" }.into(),
            ]
        };
        let rows: Vec<_> = [["bit", "complexity", "log2 p", ""].map(String::from)]
            .into_iter()
            .chain(test.planes.iter().map(row))
            .collect();
        let value = |plane: &Plane| {
            Value::Object(vec![
                ("bit", u64::from(plane.bit).into()),
                ("complexity", plane.complexity.into()),
                ("log2_p", plane.log2_p.into()),
                ("passed", plane.passed.into()),
            ])
        };
        let report = Self::of_test(test.passed, verdict(test.passed, &finding) + &table(&rows), Some(input))
            .with("planes", test.planes.iter().map(value).collect::<Value>());
        #[cfg(feature = "plot")]
        let report = Self { picture: Some(Box::new(move |name| super::plot::planes(&test, name))), ..report };
        report
    }
}

fn stream_finding(streams: &Streams, alpha: f64) -> String {
    let (count, passes) = (streams.p_values.len(), streams.p_values.iter().filter(|&&p| p >= alpha).count());
    let share = format!(
        "{} of {} pass at level {alpha}, which chance {}",
        grouped(passes),
        counted(count, "stream"),
        if streams.proportion_passed { "allows" } else { "does not allow" }
    );
    match streams.uniformity_p_value {
        Some(p) => format!(
            "{share}, and their p-values are {}spread evenly (p = {})",
            if streams.uniformity_passed { "" } else { "not " },
            chance(p)
        ),
        None => share + " (the spread of their p-values is tested from 55 streams on)",
    }
}
