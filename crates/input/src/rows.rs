//! The rows of a table, as cells.

use super::text::Text;
use crate::syntax::cell::{GROUP_SPACE, is_spreadsheet_error};
use lincomp_core::{Error, Result, invalid, limits, past_limit};
use std::io::{self, Read};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    Byte(u8),
    Spaces,
    /// A single column.
    Nothing,
}

/// Of Markdown, and of the tables that databases print.
pub const BAR: Separator = Separator::Byte(b'|');

/// Rows that are neither empty, comments nor decoration, with their cells trimmed.
pub struct Rows<R> {
    reader: csv::Reader<R>,
    record: csv::ByteRecord,
    separator: Separator,
    /// The first empty line between the last row and the one before it.
    empty_line: Option<u64>,
}

impl<R: Read> Rows<R> {
    pub fn new(source: R, separator: Separator) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).quoting(separator != Separator::Spaces);
        builder.delimiter(if let Separator::Byte(byte) = separator { byte } else { 0 });
        Self { reader: builder.from_reader(source), record: csv::ByteRecord::new(), separator, empty_line: None }
    }

    pub fn next(&mut self) -> Result<Option<Vec<String>>> {
        self.empty_line = None;
        loop {
            let next_line = self.line() + 1;
            if !self.reader.read_byte_record(&mut self.record).map_err(unwrapped)? {
                return Ok(None);
            }
            let cells = self.cells();
            // A cell that is too narrow for its number shows as `####`.
            let is_empty = self.record.as_slice().trim_ascii().iter().all(|&byte| byte == b'#');
            let line_ends = self.record.as_slice().iter().filter(|&&byte| byte == b'\n').count() as u64;
            // The CSV reader passes over lines that have nothing at all.
            if is_empty || self.line() > next_line + line_ends {
                self.empty_line.get_or_insert(next_line);
            }
            if cells.first().is_some_and(|first| is_comment(first)) {
                if line_ends > 0 {
                    return Err(invalid!("a comment opens a quotation and does not close it on its line"));
                }
            } else if cells.iter().any(|cell| !cell.is_empty())
                && !is_decoration(self.record.as_slice(), self.separator)
            {
                return Ok(Some(cells));
            }
        }
    }

    fn cells(&self) -> Vec<String> {
        let cells = self.record.iter().map(String::from_utf8_lossy);
        if self.separator == Separator::Spaces {
            return split_at_spaces(&cells.collect::<Vec<_>>().join("\0"));
        }
        let mut cells: Vec<String> = cells.map(|cell| cell.trim().trim_matches('"').trim().into()).collect();
        // Bars at both ends of the line are its border.
        if self.separator == BAR && cells.len() > 2 && self.record[0].is_empty() && cells[cells.len() - 1].is_empty() {
            cells.pop();
            cells.remove(0);
        }
        cells
    }

    /// The line on which the last row ended.
    pub fn line(&self) -> u64 {
        self.reader.position().line() - 1
    }

    pub fn empty_line_above(&self) -> Option<u64> {
        self.empty_line
    }
}

impl Rows<Bounded<'_>> {
    /// The next row, which is an error if it is past the limit in length.
    pub fn next_bounded(&mut self) -> Result<Option<Vec<String>>> {
        self.reader.get_mut().start_row();
        self.next()
    }
}

fn split_at_spaces(line: &str) -> Vec<String> {
    let comment = line.match_indices('#').map(|(at, _)| at).find(|&at| is_comment(&line[at..]));
    let line = &line[..comment.unwrap_or(line.len())];
    // A no-break space parts cells only in a line that has no other kind.
    let line = if line.trim().contains([' ', '\t']) { line.into() } else { line.replacen(GROUP_SPACE, " ", 1) };
    line.split_ascii_whitespace().map(|cell| cell.trim().trim_matches('"').into()).collect()
}

fn is_comment(text: &str) -> bool {
    let is_of_sigrok = text.strip_prefix("; ").is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    (text.starts_with('#') && !is_spreadsheet_error(text)) || text.starts_with("```") || is_of_sigrok
}

/// A rule across the table, or the footer of pandas or a database.
fn is_decoration(row: &[u8], separator: Separator) -> bool {
    let row = String::from_utf8_lossy(row);
    let row = row.trim();
    let is_line = row.bytes().all(|byte| b"-=+:| ".contains(&byte));
    // Elsewhere a few dashes may stand for a missing term.
    let is_rule = is_line && (row.contains("-+") || row.contains("-----") || (separator == BAR && row.contains("--")));
    let counts_rows = row.starts_with(['(', '[']) && row.contains(" rows");
    is_rule || counts_rows || row.contains("dtype: ")
}

fn unwrapped(error: csv::Error) -> Error {
    let message = error.to_string();
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error.into(),
        _ => invalid!("{message}"),
    }
}

/// Gives the text to the CSV reader, which would otherwise hold a row of any length.
pub struct Bounded<'a> {
    text: Text<'a>,
    row_bytes: usize,
}

impl<'a> Bounded<'a> {
    pub fn new(text: Text<'a>) -> Self {
        Self { text, row_bytes: 0 }
    }

    fn start_row(&mut self) {
        self.row_bytes = 0;
    }
}

impl Read for Bounded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.row_bytes > 2 * limits::DIGITS {
            return Err(io::Error::other(past_limit!("a row is past the limit of {} characters", 2 * limits::DIGITS)));
        }
        self.text.peek(0).map_err(io::Error::other)?;
        let len = self.text.rest().read(buffer)?;
        self.text.at += len;
        self.row_bytes += len;
        Ok(len)
    }
}
