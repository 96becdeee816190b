//! The report on one line of many.

use super::{Entry, Report};
use crate::input::{Input, Line};
use crate::{ErrorKind, Result};

impl Report {
    /// The report that `make` gives for a line, with the keys `line` and `label` in front, and a text of one line. If the line
    /// is at fault, the only other key is `error`.
    pub fn of_line(line: Line, make: impl FnOnce(Input) -> Result<Self>) -> Result<Self> {
        let mut report = match line.input.and_then(make) {
            Ok(report) => report,
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            Err(error) => {
                let text = format!("error: {error}");
                Self { positive: false, ..Self::new(move |_| Ok(text.clone())) }.with("error", error.to_string())
            }
        };
        let name =
            line.label.as_ref().map_or(format!("line {}", line.number), |label| label.replace(char::is_control, "?"));
        let summary = report.summary.take().unwrap_or(report.text);
        report.text = Box::new(move |full| Ok(format!("{name}: {}\n", summary(full)?.trim_end())));
        report
            .entries
            .splice(0..0, [("line", Entry::Known(line.number.into())), ("label", Entry::Known(line.label.into()))]);
        Ok(report)
    }
}
