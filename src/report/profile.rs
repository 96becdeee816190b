//! The report of `profile`.

use super::parts::{Part, TextPieces, details};
use super::prose::{self, counted, grouped};
use super::{Lazy, Report, Value};
use lincomp_core::{Profile, Result, Style, partial_quotients, profile};
use lincomp_input::Input;
use std::fmt::Write;
use std::sync::Arc;

const CHART_COLUMNS: usize = 64;
const CHART_ROWS: i64 = 12;

/// The lines in one piece of a profile as CSV.
const CSV_LINES: usize = 1 << 16;

impl Report {
    /// The report of a profile, with the length and the complexity of every prefix as its text.
    pub(crate) fn with_profile_as_csv(mut self) -> Result<Self> {
        let Value::Jumps(profile) = self.value("jumps")? else { unreachable!("a profile's report has its jumps") };
        let (len, jumps) = (profile.complexities().count(), profile.jumps().collect::<Vec<_>>());
        let piece = move |number: usize| {
            let mut text = if number == 0 { "length,complexity\n".into() } else { String::new() };
            let mut passed = jumps.partition_point(|jump| jump.0 <= number * CSV_LINES);
            for prefix in number * CSV_LINES + 1..=len.min((number + 1) * CSV_LINES) {
                passed += usize::from(jumps.get(passed).is_some_and(|jump| jump.0 == prefix));
                let complexity = passed.checked_sub(1).map_or(0, |last| jumps[last].1);
                writeln!(text, "{prefix},{complexity}").expect("a string takes any text");
            }
            Ok(text)
        };
        let pieces = TextPieces { count: len.div_ceil(CSV_LINES).max(1), piece: Arc::new(piece) };
        self.text = Box::new(move |_| Ok(vec![Part::Stream(pieces.clone())]));
        Ok(self)
    }

    /// The profile, and if asked its partial quotients.
    pub fn profile(mut input: Input, quotients: bool) -> Result<Self> {
        input.note_unused_index();
        let profile = profile(&input.terms)?;
        let terms = input.terms.clone();
        let quotients = quotients.then(|| Lazy::new(move || partial_quotients(&terms)));
        let shown = profile.clone();
        let listed = quotients.clone();
        let mut report = Self::new(move |full| {
            let jumps = shown.jumps().map(|(len, complexity)| format!("{len}:{complexity}"));
            let mut rows = vec![("jumps (length:complexity)", prose::listed(jumps, full))];
            if let Some(quotients) = &listed {
                rows.push((
                    "partial quotients",
                    prose::listed(
                        quotients.get()?.iter().map(|quotient| quotient.text(Style::Plain, prose::most(full))),
                        full,
                    ),
                ));
            }
            Ok([vec![Part::Answer(summary(&shown)), Part::Chart(chart(&shown))], details(rows)].concat())
        });
        #[cfg(feature = "plot")]
        {
            let drawn = profile.clone();
            report.picture = Some(Box::new(move |name, is_narrow| super::plot::profile(&drawn, (name, is_narrow))));
        }
        let counted = profile.clone();
        report = report
            .with_input(&input)
            .with_lazy("complexity", move || Ok(counted.complexity().into()))
            .with("perfect", profile.is_perfect());
        report = report.with("first_imperfection", profile.first_imperfection()).with("jumps", Value::Jumps(profile));
        Ok(quotients.into_iter().fold(report, |report, quotients| {
            report.with_lazy("quotients", move || Ok(quotients.get()?.iter().cloned().collect()))
        }))
    }
}

fn summary(profile: &Profile) -> String {
    let rises = format!(
        "The complexity of the {} rises to {} in {}.",
        counted(profile.terms(), "term"),
        grouped(profile.complexity()),
        counted(profile.jump_count(), "jump")
    );
    let Some(len) = profile.first_imperfection() else {
        return rises + " The profile is perfect: each prefix has complexity half its length, rounded up.";
    };
    let there = profile.jumps().take_while(|jump| jump.0 <= len).last().map_or(0, |jump| jump.1);
    format!(
        "{rises} The profile is not perfect: at length {} the complexity is {}, where a perfect one has {}.",
        grouped(len),
        grouped(there),
        grouped(len.div_ceil(2))
    )
}

/// The staircase against n/2; or, when that would hide every step, the spread about n/2.
fn chart(profile: &Profile) -> String {
    let runs = profile.envelope(CHART_COLUMNS);
    let reach = runs.iter().map(|run| run.1.abs().max(run.2.abs())).max().unwrap_or(0);
    let as_deviation = profile.terms() > CHART_COLUMNS && reach * CHART_ROWS < profile.terms() as i64;
    // Heights are doubled, so that n/2 is whole. A column is the span to fill, and where n/2 is.
    let column = |&(len, low, high): &(usize, i64, i64)| {
        if as_deviation { (low, high, 0) } else { ((len as i64 + low).max(0), len as i64 + high, len as i64) }
    };
    let columns: Vec<_> = runs.iter().map(column).collect();
    let top = columns.iter().map(|column| column.1.max(column.2)).max().unwrap_or(0).max(1);
    let step = 2 * ((if as_deviation { 2 * reach } else { top }).max(1) as u64).div_ceil(2 * CHART_ROWS as u64) as i64;
    // A row is labelled with the most that it holds, so only 0 is on row 0.
    let row_of = |height: i64| height.signum() * (height.abs() + step - 1).div_euclid(step);
    let rows = columns.iter().map(|column| row_of(column.0)).min().unwrap_or(0).min(0)..=row_of(top);
    let margin = (top.max(reach) / 2 + step).to_string().len() + 3;
    let repeat = (CHART_COLUMNS / 2 / columns.len().max(1)).clamp(1, 3);
    let mut text = format!(
        "  {}\n",
        if as_deviation { "complexity minus n/2: its range (#) in each stretch" } else { "complexity (#) and n/2 (.)" }
    );
    for row in rows.rev() {
        let mark = |&(low, high, line): &(i64, i64, i64)| {
            if (row_of(low)..=row_of(high)).contains(&row) {
                "#"
            } else if row_of(line) == row {
                "."
            } else {
                " "
            }
            .repeat(repeat)
        };
        text += format!("{:margin$} |{}", row * step / 2, columns.iter().map(mark).collect::<String>()).trim_end();
        text.push('\n');
    }
    let width = repeat * columns.len();
    text + &format!(
        "{:margin$} +{}\n{:margin$}  {:>width$}\n",
        "",
        "-".repeat(width),
        "",
        format!("n = {}", grouped(profile.terms()))
    )
}
