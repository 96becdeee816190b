//! Writes a report's plot.

use crate::failure::{Failure, Outcome};
use crate::host;
use crate::source::Source;
use lincomp::report::Report;
use std::path::Path;

/// Does nothing if there is no path.
pub fn write(report: &Report, path: Option<&Path>, source: &Source) -> Outcome {
    let Some(path) = path else { return Ok(()) };
    if source.is_replaced_by(path) {
        return Err(Failure::Refusal(format!("--plot would replace the input, {}; name another file", path.display())));
    }
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        return Err(Failure::Refusal(format!(
            "--plot writes SVG, so its file should end in .svg, and {} does not",
            path.display()
        )));
    }
    let svg = report.svg(&source.name()).expect("only commands that draw take a path")?;
    host::write(Some(path), |out| Ok(out.write_all(svg.as_bytes())?))
}
