//! Prints a report as text, as JSON, or as bare values.

use crate::failure::{Failure, Outcome, printable};
use crate::{host, offered};
use lincomp::Message;
use lincomp::report::{Report, Value};
use std::io::{self, Write};
use std::path::Path;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Printing {
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print just these keys of the JSON, and do just the work that they need; without --json, a bare value on each line
    #[arg(long, value_name = "KEY,...", value_delimiter = ',')]
    pub only: Option<Vec<String>>,
    /// Print long polynomials and lists whole
    #[arg(long)]
    pub full: bool,
}

pub fn note(note: impl std::fmt::Display) {
    host::tell(&format!("note: {}", printable(&note.to_string())));
}

pub fn worded(remarks: &[Message]) -> Vec<String> {
    remarks.iter().map(|remark| remark.offering(offered::offers).worded(host::word)).collect()
}

pub fn notes(remarks: &[Message]) {
    worded(remarks).iter().for_each(note);
}

impl Printing {
    pub fn is_text(&self) -> bool {
        !self.json && self.only.is_none()
    }

    pub fn keys(&self) -> Option<Vec<&str>> {
        self.only.as_ref().map(|keys| keys.iter().map(|key| key.trim()).collect())
    }

    /// Says whether the verdict is positive.
    pub fn print(&self, report: &Report) -> Outcome<bool> {
        self.print_to(None, report)
    }

    pub fn print_to(&self, path: Option<&Path>, report: &Report) -> Outcome<bool> {
        notes(&if self.is_text() { report.remarks_beside_text() } else { report.remarks().to_vec() });
        let width = host::terminal_width().filter(|_| path.is_none());
        host::observe(report)?;
        let written = if self.is_text() {
            let mut pieces = report.text_in_pieces(self.full, width)?;
            host::write(path, |out| pieces.try_for_each(|piece| Ok(out.write_all(piece?.as_bytes())?)))
        } else {
            let mut entries = self.entries(report, self.keys())?;
            // People read a form as the paper prints it, and programs as its coefficients.
            for (_, value) in entries.iter_mut().filter(|_| !self.json && path.is_none() && host::has_terminal()) {
                if let Value::Form(form) = value {
                    *value = form.to_string().into();
                }
            }
            host::write(path, |out| Ok(self.write_entries(out, entries)?))
        };
        match written {
            // The verdict stands, however little of it was read.
            Ok(()) | Err(Failure::ClosedPipe) => Ok(report.is_positive()),
            Err(failure) => Err(failure),
        }
    }

    /// The report on one line of many. Bare values are parted by tabs.
    pub fn one_line(&self, report: &Report, is_faulty: bool) -> Outcome<Vec<u8>> {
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

    fn entries(&self, report: &Report, keys: Option<Vec<&str>>) -> Outcome<Vec<(&'static str, Value)>> {
        let known = report.keys();
        let wanted = keys.unwrap_or_else(|| known.clone());
        if let Some(unknown) = wanted.iter().find(|key| !known.contains(key)) {
            report.value(unknown).map_err(|error| Failure::from(error).at("--only"))?;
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
