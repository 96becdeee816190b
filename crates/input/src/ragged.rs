//! A table whose rows grow, such as Pascal's triangle: as lines or as inner lists, with or without the number of each row.

use super::marks::Marks;
use super::text::Text;
use super::{Collector, Decimal};
use crate::syntax::cell::{is_spreadsheet_error, is_term};
use lincomp_core::{Result, invalid, quoted};

const FEWEST_ROWS: usize = 4;
const SEPARATORS: [char; 12] = [' ', '\t', '\n', ',', ';', '(', ')', '[', ']', '{', '}', '&'];

#[derive(Clone, Copy)]
pub struct Ragged {
    /// Whether the first cell of each row is its number.
    pub has_numbers: bool,
    pub has_brackets: bool,
}

/// The cells of each row. A number in front may be marked, as in `3:`, `3 |` or `n=3:`.
fn rows(text: &str) -> Vec<Vec<&str>> {
    let closers = [']', '}', ')'];
    let has_lists = text.contains(closers);
    let rows = text.split(|c: char| if has_lists { closers.contains(&c) } else { c == '\n' });
    let cells =
        |row| str::split(row, |c| SEPARATORS.contains(&c) || c == ':' || c == '|').filter(|cell| !cell.is_empty());
    let all = rows.filter(|row| !row.trim_start().starts_with('#') || is_spreadsheet_error(row.trim_start()));
    let all = all
        .map(|row| Vec::from_iter(cells(row).map(|cell| cell.trim_start_matches("n=")).filter(|cell| *cell != "...")));
    all.filter(|cells| !cells.is_empty()).collect()
}

impl Ragged {
    /// The last row may be cut short.
    pub fn of(head: &str) -> Option<Self> {
        let has_empty_cell = head.lines().any(|line| line.trim_end_matches([',', ' ']).contains(",,"));
        let rows = Some(rows(head)).filter(|rows| rows.len() >= FEWEST_ROWS && !has_empty_cell)?;
        let whole = &rows[..rows.len() - 1];
        let grows = whole.is_sorted_by_key(Vec::len) && whole[whole.len() - 1].len() > whole[0].len() + 1;
        let number = |row: &Vec<&str>| row[0].parse::<i32>().ok().map(i64::from);
        let counts_up =
            rows.windows(2).all(|pair| number(&pair[0]).is_some_and(|own| Some(own + 1) == number(&pair[1])));
        let has_numbers = counts_up && rows[0].len() > 1;
        let are_terms = rows.iter().flatten().all(|cell| is_term(cell) || *cell == "?");
        let is_plain = has_numbers || !head.contains([':', '|', '=']);
        (grows && are_terms && is_plain).then(|| Self { has_numbers, has_brackets: head.contains([']', '}', ')']) })
    }

    pub fn read(self, text: &mut Text, collector: &mut Collector) -> Result<()> {
        let whole = text.all()?;
        let (start, rows) = (text.at, rows(&whole));
        let (marks, first) =
            (Marks { decimal: Decimal::Point, thousands: false }, rows[0][0].parse::<i64>().unwrap_or(0));
        for (number, row) in (first..).zip(&rows) {
            for (place, cell) in row.iter().enumerate().take_while(|_| !collector.is_full()).collect::<Vec<_>>() {
                let outcome = match *cell {
                    _ if self.has_numbers && place == 0 && cell.parse() == Ok(number) => Ok(()),
                    _ if self.has_numbers && place == 0 => {
                        Err(invalid!("this row has the number {}, and not {number}", quoted(cell)))
                    }
                    "?" if collector.takes_gaps() => collector.push_gap(),
                    _ => marks.read(cell, collector).and_then(|term| collector.push(term)),
                };
                outcome.map_err(|error| {
                    text.at = start + (cell.as_ptr().addr() - whole.as_ptr().addr()).min(text.rest().len());
                    text.located(error)
                })?;
            }
        }
        if self.has_numbers {
            collector.note("the number of each row was passed over; `format=list` takes it as a term".into());
        }
        collector.rows_are(rows.iter().map(|row| row.len() - usize::from(self.has_numbers)).collect());
        Ok(())
    }
}
