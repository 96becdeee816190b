//! The report on one line of many.

use super::{KeyEntry, Part, Report, terminal};
use lincomp_core::{ErrorKind, Result};
use lincomp_input::{Input, Line};

impl Report {
    /// The report that `make` gives for a line, with the keys `line` and `label` in front, and a text of one line. If the line
    /// is at fault, the only other key is `error`.
    pub fn of_line(line: Line, make: impl FnOnce(Input) -> Result<Self>) -> Result<Self> {
        let mut report = match line.input.and_then(make) {
            Ok(report) => report,
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            Err(error) => {
                let text = vec![Part::Verbatim(format!("error: {error}"))];
                Self { positive: false, ..Self::new(move |_| Ok(text.clone())) }.with("error", error.to_string())
            }
        };
        let name =
            line.label.as_ref().map_or(format!("line {}", line.number), |label| label.replace(char::is_control, "?"));
        let (summary, whole) = (report.summary.take(), report.text);
        report.text = Box::new(move |full| {
            let line = match &summary {
                Some(summary) => summary(full)?,
                None => terminal::text(&whole(full)?, None, &|setting| setting.to_string())?,
            };
            Ok(vec![Part::Verbatim(format!("{name}: {}\n", line.trim_end()))])
        });
        report.entries.splice(
            0..0,
            [("line", KeyEntry::Known(line.number.into())), ("label", KeyEntry::Known(line.label.into()))],
        );
        Ok(report)
    }
}
