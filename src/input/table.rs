//! The rows of a table, and reading its one column of terms.

use super::Collector;
use super::cell::is_spreadsheet_error;
use super::layout::Layout;
use super::text::{GROUP_SPACE, Text};
use crate::error::{invalid, past_limit, quoted};
use crate::{Error, Result, limits};
use std::io::{self, Read};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    Byte(u8),
    Spaces,
    /// A single column.
    Nothing,
}

/// Rows that are neither empty nor comments, with their cells trimmed.
pub struct Rows<R> {
    reader: csv::Reader<R>,
    record: csv::ByteRecord,
    separator: Separator,
}

impl<R: Read> Rows<R> {
    pub fn new(source: R, separator: Separator) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).quoting(separator != Separator::Spaces);
        builder.delimiter(if let Separator::Byte(byte) = separator { byte } else { 0 });
        Self { reader: builder.from_reader(source), record: csv::ByteRecord::new(), separator }
    }

    pub fn next(&mut self) -> Result<Option<Vec<String>>> {
        while self.reader.read_byte_record(&mut self.record).map_err(unwrapped)? {
            let cells = self.record.iter().map(String::from_utf8_lossy);
            let cells: Vec<String> = if self.separator == Separator::Spaces {
                let line: String = cells.collect::<Vec<_>>().join("\0");
                let line = &line[..line
                    .match_indices('#')
                    .map(|found| found.0)
                    .find(|&at| is_comment(&line[at..]))
                    .unwrap_or(line.len())];
                // A no-break space parts cells only in a line that has no other kind.
                let line =
                    if line.trim().contains([' ', '\t']) { line.into() } else { line.replacen(GROUP_SPACE, " ", 1) };
                line.split_ascii_whitespace().map(|cell| cell.trim().trim_matches('"').into()).collect()
            } else {
                cells.map(|cell| cell.trim().trim_matches('"').trim().into()).collect()
            };
            if cells.first().is_some_and(|first| is_comment(first)) {
                if cells.iter().any(|cell| cell.contains('\n')) {
                    return Err(invalid!("a comment opens a quotation and does not close it on its line"));
                }
            } else if cells.iter().any(|cell| !cell.is_empty()) {
                return Ok(Some(cells));
            }
        }
        Ok(None)
    }

    /// The line on which the last row ended.
    fn line(&self) -> u64 {
        self.reader.position().line() - 1
    }
}

fn is_comment(text: &str) -> bool {
    text.starts_with('#') && !is_spreadsheet_error(text.as_bytes())
}

fn unwrapped(error: csv::Error) -> Error {
    let message = error.to_string();
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error.downcast::<Error>().unwrap_or_else(Error::from),
        _ => invalid!("{message}"),
    }
}

/// Gives the text to the CSV reader, which would otherwise hold a row of any length.
struct Bounded<'a> {
    text: Text<'a>,
    row_bytes: usize,
}

impl Read for Bounded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.row_bytes > 2 * limits::DIGITS {
            return Err(io::Error::other(past_limit!("a row is past the limit of {} characters", 2 * limits::DIGITS)));
        }
        self.text.peek(0).map_err(io::Error::other)?;
        let len = self.text.rest().read(buffer)?;
        (self.text.at, self.row_bytes) = (self.text.at + len, self.row_bytes + len);
        Ok(len)
    }
}

pub fn read(text: Text, layout: &Layout, collector: &mut Collector) -> Result<()> {
    collector.used("column");
    let mut rows = Rows::new(Bounded { text, row_bytes: 0 }, layout.separator);
    (0..layout.leading_rows).try_for_each(|_| rows.next().map(drop))?;
    if layout.leading_rows > 1 {
        collector.note(format!(
            "the first {} rows are not numbers, and were taken for a title and header",
            layout.leading_rows
        ));
    }
    let (mut next_index, mut fault) = (None, None);
    while !collector.is_full() {
        rows.reader.get_mut().row_bytes = 0;
        let Some(cells) = rows.next()? else { break };
        let at = |column: usize, error: Error| error.placed(rows.line(), column as u64 + 1);
        if let Some(extra) = (layout.width..cells.len()).find(|&column| !cells[column].is_empty()) {
            return Err(at(
                extra,
                invalid!(
                    "this row has more cells than the {} of the others; a number with a mark in it needs quotes",
                    layout.width
                ),
            ));
        }
        // A column may end before the others do.
        let cell = cells.get(layout.column).map_or("", String::as_str);
        if cell.is_empty()
            || cell == "..."
            || cells[0] == "..."
            || (layout.separator == Separator::Spaces && cells.len() < layout.width)
        {
            fault.get_or_insert_with(|| {
                at(layout.column, invalid!("this cell is empty, or \"...\", but more terms follow"))
            });
            if layout.separator == Separator::Spaces && cells.len() < layout.width && cells[0] != "..." {
                return Err(at(
                    cells.len(),
                    invalid!("this row has fewer cells than the {} of the others, so one is empty", layout.width),
                ));
            }
            continue;
        }
        if let Some(fault) = fault {
            return Err(fault);
        }
        if let Some(column) = layout.index {
            let written = cells.get(column).map_or("", String::as_str);
            let index = super::layout::index(written)
                .ok_or_else(|| at(column, invalid!("{} is not an index", quoted(written))))?;
            let expected = *next_index.get_or_insert(index);
            if index != expected {
                return Err(at(
                    column,
                    invalid!("the index is {index} where {expected} should be: the terms must be consecutive"),
                ));
            }
            collector.file_index.get_or_insert(index);
            next_index = Some(index.saturating_add(1));
        }
        let number = layout.marks.read(cell, collector.takes_rounded());
        number.and_then(|number| collector.push(number)).map_err(|error| at(layout.column, error))?;
    }
    Ok(())
}
