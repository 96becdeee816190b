//! Prints a report as text, as JSON, or as bare values.

use crate::source::Origin;
use crate::{host, notes};
use lincomp::report::{Report, Value};
use lincomp::{ErrorKind, Result};
use lincomp_core::{invalid, settings};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

settings! {
    pub struct Printing {
        /// Print one JSON object.
        pub json: bool,
        /// Print just these keys of the JSON, and do just the work that they need; without `json`, a bare value on each line.
        pub only: Vec<String> ["KEY,..."],
        /// Print long polynomials and lists whole.
        pub full: bool,
    }
}

pub fn plot(report: &Report, path: &Path, origin: &Origin) -> Result<()> {
    origin.ensure_kept(path, "`plot`")?;
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        return Err(invalid!("`plot` writes SVG, so its file should end in .svg, and {} does not", host::shown(path)));
    }
    let svg = report.svg(&origin.name()).expect("only commands that draw take a path")?;
    host::write(Some(path), |out| Ok(out.write_all(svg.as_bytes())?))
}

impl Printing {
    pub fn is_text(&self) -> bool {
        !self.json && self.only.is_empty()
    }

    pub fn keys(&self) -> Option<Vec<&str>> {
        (!self.only.is_empty()).then(|| self.only.iter().flat_map(|keys| keys.split(',')).map(str::trim).collect())
    }

    /// Says whether the verdict is positive.
    pub fn print(&self, path: Option<&Path>, report: &Report) -> Result<bool> {
        notes::all(&if self.is_text() { report.remarks_beside_text() } else { report.remarks().to_vec() });
        let width = host::terminal_width().filter(|_| path.is_none());
        let written = if self.is_text() {
            let mut pieces = report.text_in_pieces(self.full, width)?;
            host::write(path, |out| pieces.try_for_each(|piece| Ok(out.write_all(piece?.as_bytes())?)))
        } else {
            let mut entries = self.entries(report, self.keys())?;
            // People read a form as the paper prints it, and programs as its coefficients.
            for (_, value) in entries.iter_mut().filter(|_| !self.json && path.is_none() && io::stdout().is_terminal())
            {
                if let Value::Form(form) = value {
                    *value = form.to_string().into();
                }
            }
            host::write(path, |out| Ok(self.write_entries(out, entries)?))
        };
        match written {
            // The verdict stands, however little of it was read.
            Err(error) if error.kind() != ErrorKind::Closed => Err(error),
            _ => Ok(report.is_positive()),
        }
    }

    /// The report on one line of many. Bare values are parted by tabs.
    pub fn one_line(&self, report: &Report, is_faulty: bool) -> Result<Vec<u8>> {
        if self.is_text() || (is_faulty && !self.json) {
            return Ok(report.text(self.full)?.into_bytes());
        }
        let entries = self.entries(report, self.keys().filter(|_| !is_faulty))?;
        let mut line = Vec::new();
        self.write_entries(&mut line, entries)?;
        let end = line.len() - 1;
        line[..end].iter_mut().filter(|byte| **byte == b'\n').for_each(|byte| *byte = b'\t');
        Ok(line)
    }

    fn entries(&self, report: &Report, keys: Option<Vec<&str>>) -> Result<Vec<(&'static str, Value)>> {
        let known = report.keys();
        let wanted = keys.unwrap_or_else(|| known.clone());
        if let Some(unknown) = wanted.iter().find(|key| !known.contains(key)) {
            report.value(unknown).map_err(|error| error.at("`only`"))?;
        }
        let once = wanted.iter().enumerate().filter(|(index, key)| !self.json || !wanted[..*index].contains(key));
        once.filter_map(|(_, wanted)| known.iter().find(|key| *key == wanted))
            .map(|&key| Ok((key, report.value(key)?)))
            .collect()
    }

    fn write_entries(&self, out: &mut dyn Write, entries: Vec<(&'static str, Value)>) -> io::Result<()> {
        if self.json {
            Value::Object(entries).write_json(out)?;
            return writeln!(out);
        }
        entries.iter().try_for_each(|(_, value)| value.write_bare(out).and_then(|()| writeln!(out)))
    }
}
