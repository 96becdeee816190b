//! Prints a report for each line of the input.

use crate::printing::Printing;
use crate::source::Origin;
use crate::{host, notes};
use lincomp::Result;
use lincomp::command::Source;
use lincomp::input::{self, Input, Line, Options};
use lincomp::report::{Report, Value};
use lincomp_core::invalid;

/// A note is shown for the first line that has it, up to this many.
const MOST_NOTES: usize = 100;

struct Printed {
    number: u64,
    bytes: Vec<u8>,
    notes: Vec<String>,
    is_positive: bool,
    is_faulty: bool,
    precedes_pause: bool,
}

/// Says whether any verdict is positive. It fails at the end if any line was at fault.
pub fn print(
    origin: &Origin,
    options: &Options,
    printing: &Printing,
    make: impl Fn(Input) -> Result<Report> + Sync,
) -> Result<bool> {
    let work = |line: Line| -> Result<Printed> {
        let Line { number, precedes_pause, .. } = line;
        let report = Report::of_line(line, &make)?;
        // An approximate rule has this key too, for a number.
        let is_faulty = matches!(report.value("error"), Ok(Value::Text(_)));
        let bytes = printing.one_line(&report, is_faulty)?;
        Ok(Printed {
            number,
            bytes,
            notes: notes::worded(report.remarks()),
            is_positive: report.is_positive(),
            precedes_pause,
            is_faulty,
        })
    };
    let mut is_positive = false;
    let mut faults = 0u64;
    let mut shown_notes = Vec::new();
    host::write(None, |out| {
        let mut take = |printed: Result<Printed>| -> Result<()> {
            let printed = printed?;
            for note in printed.notes {
                if shown_notes.len() < MOST_NOTES && !shown_notes.contains(&note) {
                    notes::note(&format!("first on line {}: {note}", printed.number));
                    shown_notes.push(note);
                }
            }
            is_positive |= printed.is_positive;
            faults += u64::from(printed.is_faulty);
            out.write_all(&printed.bytes)?;
            Ok(if printed.precedes_pause { out.flush() } else { Ok(()) }?)
        };
        let mut outcome = Ok(());
        origin.open(&mut |bytes| {
            input::for_each_line(bytes, options, work, |printed| {
                outcome = take(printed);
                outcome.is_ok()
            })
        })?;
        outcome
    })?;
    match faults {
        0 => Ok(is_positive),
        1 => Err(invalid!("1 line has an error in place of its report")),
        _ => Err(invalid!("{faults} lines have an error in place of their report")),
    }
}
