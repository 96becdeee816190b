//! The first rows of a table, and what can be told from them: where the data starts, and which columns hold it.

use super::marks::index;
use super::rows::{BAR, Rows, Separator};
use crate::syntax::Time;
use crate::syntax::cell::{hex_byte, is_faulty_term, is_numeric, is_term, level};
use std::cmp::Reverse;

/// Fewer rows than this are too few to tell bytes in hex from short labels.
const FEWEST_BYTES: usize = 4;
/// Or to tell a list of transitions from samples.
const FEWEST_TRANSITIONS: usize = 16;

pub struct Sample {
    pub separator: Separator,
    rows: Vec<Vec<String>>,
    pub width: usize,
    /// The columns that mostly hold terms.
    pub numeric: Vec<usize>,
    /// The columns that hold bytes in hex, with no `0x`.
    pub bare_hex: Vec<usize>,
    /// The first row of data.
    pub start: usize,
    /// How many of the first columns only label the rows.
    pub labels: usize,
    /// Whether its numbers were held as numbers, so that their marks are in no doubt.
    pub has_typed_numbers: bool,
}

/// How a column of integers goes from row to row.
#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Even,
    /// The column only rises, or only falls, as an index with rows left out does.
    Uneven,
    /// The same, but its steps only grow or only shrink, as those of most sequences do.
    Curved,
    Unordered,
}

impl Sample {
    /// `None` if the lines of `head` are no table with this separator.
    pub fn take(head: &str, separator: Separator) -> Option<Self> {
        let mut reader = Rows::new(head.as_bytes(), separator);
        let rows: Vec<_> = std::iter::from_fn(|| reader.next().ok().flatten()).collect();
        let sample = Self::of_rows(rows, separator)?;
        let is_barred = separator == BAR && head.contains('|');
        ((sample.width == 1) == (separator == Separator::Nothing) || is_barred).then_some(sample)
    }

    /// From cells that are already apart. With no `names`, the rows may have a header of their own.
    pub fn of_cells(names: &[String], mut rows: Vec<Vec<String>>, labels: usize) -> Option<Self> {
        let mut sample = Self::of_rows(rows.clone(), Separator::Byte(b','))?;
        if !names.is_empty() {
            rows.insert(0, names.to_vec());
            sample = Self { rows, start: 1, ..sample };
        }
        Some(Self { labels, has_typed_numbers: true, ..sample })
    }

    fn of_rows(rows: Vec<Vec<String>>, separator: Separator) -> Option<Self> {
        let bare_hex = bare_hex_columns(&rows);
        let mut sample = Self {
            separator,
            rows,
            width: 0,
            numeric: Vec::new(),
            bare_hex,
            start: 0,
            labels: 0,
            has_typed_numbers: false,
        };

        let has_term = |row: &&Vec<String>| (0..row.len()).any(|column| sample.is_term(row, column));
        let with_terms: Vec<_> = sample.rows.iter().filter(has_term).collect();
        let mut widths: Vec<_> = with_terms.iter().map(|row| row.len()).collect();
        widths.sort_unstable();
        let width = *widths.get(widths.len().checked_sub(1)? / 2)?;
        let is_regular = 2 * widths.iter().filter(|&&other| other == width).count() > widths.len();
        let is_numeric_column = |&column: &usize| {
            let filled = with_terms.iter().filter(|row| row.get(column).is_some_and(|cell| !cell.is_empty()));
            let terms = filled.clone().filter(|row| sample.is_term(row, column)).count();
            terms > 0 && 2 * terms >= filled.count()
        };
        let numeric: Vec<_> = (0..width).filter(is_numeric_column).collect();
        if !is_regular || numeric.is_empty() {
            return None;
        }
        sample.width = width;
        sample.numeric = numeric;
        sample.start = sample.first_row_of_data()?;
        (sample.start < sample.rows.len()).then_some(sample)
    }

    fn is_term(&self, row: &[String], column: usize) -> bool {
        is_term(&row[column]) || (self.bare_hex.contains(&column) && hex_byte(&row[column]).is_some())
    }

    fn first_row_of_data(&self) -> Option<usize> {
        // A row that begins with a number is data, however wrong the rest of it is. So is one with any number under one.
        let holds_data = |row: &Vec<String>| {
            self.is_term(row, 0)
                || (row.len() == self.width && self.numeric.iter().any(|&column| self.is_term(row, column)))
        };
        let mut start = self.rows.iter().position(holds_data)?;
        while start > 0 && self.is_faulty_data(start - 1) {
            start -= 1;
        }
        // pandas leaves the index unnamed, and numbers unnamed columns from 0.
        let (corner, names) = self.rows[start].split_first()?;
        let is_numbered = names.iter().enumerate().all(|(number, cell)| *cell == number.to_string());
        Some(start + usize::from(self.width > 1 && corner.is_empty() && is_numbered))
    }

    /// Whether a row above the first numbers is data with a faulty term, which must not pass for a header.
    fn is_faulty_data(&self, place: usize) -> bool {
        let row = &self.rows[place];
        let below = &self.rows[place + 1];
        let has_header = place > 0;
        if row.len() != self.width {
            return false;
        }
        if self.width == 1 {
            return is_faulty_term(&row[0]) || (has_header && row[0].split(' ').any(is_numeric));
        }
        // A lone dash or an empty cell is at home in a row of units.
        let is_faulty = |cell: &String| is_faulty_term(cell) && cell.contains(char::is_alphanumeric);
        let is_like_below = |(cell, below): (&String, &String)| {
            cell.contains(|c: char| c.is_ascii_digit()) && pattern(cell) == pattern(below)
        };
        self.numeric.iter().any(|&column| is_faulty(&row[column]) && (has_header || row[column].len() > 2))
            || row.iter().zip(below).any(is_like_below)
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows[self.start..].iter().map(move |row| row.get(column).map_or("", String::as_str))
    }

    /// The rows that name the columns or give their units, with the fullest first. R and pandas name no index.
    pub fn headers(&self) -> Vec<Vec<String>> {
        let lacks_corner = |row: &Vec<String>| {
            self.separator == Separator::Spaces
                && row.len() + 1 == self.width
                && (self.counts_up(0) || self.spacing(0).is_some_and(|(_, spacing)| spacing == Spacing::Even))
        };
        let mut headers = Vec::new();
        for row in self.rows[..self.start].iter().rev() {
            if lacks_corner(row) {
                headers.insert(0, [&[String::new()], &row[..]].concat());
            } else if row.len() == self.width {
                headers.insert(0, row.clone());
            } else {
                break;
            }
            // With these separators a title has as many cells as a header, by chance or always.
            if self.width == 1 || self.separator == Separator::Spaces {
                break;
            }
        }
        headers.sort_by_key(|names| names.iter().filter(|name| name.is_empty()).count());
        headers
    }

    pub fn has_header(&self) -> bool {
        !self.headers().is_empty()
    }

    /// A sheet's data need not start in its first column.
    pub fn first_filled_column(&self) -> usize {
        (0..self.width).find(|&column| self.cells(column).any(|cell| !cell.is_empty())).expect("a column has terms")
    }

    /// Whether the column mostly counts up by 1, and is not the only one.
    pub fn counts_up(&self, column: usize) -> bool {
        let indices: Vec<_> = self.cells(column).map(index).collect();
        let is_step = |pair: &&[Option<i64>]| pair[0].zip(pair[1]).is_some_and(|(a, b)| a.checked_add(1) == Some(b));
        let steps = indices.windows(2).filter(is_step).count();
        self.has_company(column)
            && steps > 0
            && 2 * steps >= indices.len() - 1
            && (self.start > 0 || 2 * steps >= indices.len())
    }

    fn has_company(&self, column: usize) -> bool {
        (0..self.width).any(|other| other != column && (other > column || self.numeric.contains(&other)))
    }

    /// The commonest step of a column of integers that is not the only one, and how the others differ from it.
    pub fn spacing(&self, column: usize) -> Option<(i64, Spacing)> {
        let indices: Vec<_> = self.cells(column).map(index).collect();
        let steps: Vec<_> = indices.windows(2).filter_map(|pair| pair[1]?.checked_sub(pair[0]?)).collect();
        // A last row may be a total.
        if !self.has_company(column) || steps.len() < 2 || steps.len() + 3 < indices.len() {
            return None;
        }
        let mut sorted = steps.clone();
        sorted.sort_unstable();
        let commonest =
            sorted.chunk_by(|a, b| a == b).max_by_key(|equal| (equal.len(), Reverse(equal[0].unsigned_abs())))?;
        let is_curved = steps.is_sorted() || steps.iter().rev().is_sorted();
        let spacing = match commonest.len() {
            _ if sorted[0] <= 0 && sorted[sorted.len() - 1] >= 0 => Spacing::Unordered,
            count if count == steps.len() => Spacing::Even,
            count if is_curved && 2 * count <= steps.len() => Spacing::Curved,
            _ => Spacing::Uneven,
        };
        Some((if commonest[0] == 0 { 1 } else { commonest[0] }, spacing))
    }

    /// Whether the rows are pairs of numbers, of which the first are evenly spaced.
    pub fn is_even_pairs(&self) -> bool {
        let is_pair = |row: &Vec<String>| row.len() == 2 && !row[1].is_empty();
        self.spacing(0).is_some_and(|(_, spacing)| spacing == Spacing::Even)
            && self.rows[self.start..].iter().all(is_pair)
    }

    /// Whether the first column is an index, and the rows are not just the lines of a list.
    pub fn is_indexed(&self) -> bool {
        let is_pairs = self.rows.len() > 3 && self.numeric.len() == 2;
        (self.counts_up(self.first_filled_column()) && (is_pairs || !self.has_trailing_separators()))
            || (is_pairs && self.is_even_pairs() && !self.has_trailing_separators())
    }

    /// Whether each row is a name and one number.
    pub fn is_labelled(&self) -> bool {
        let is_name = |cell: &str| {
            !cell.is_empty() && !is_term(cell) && !is_faulty_term(cell) && !cell.contains(['(', '[', '{', ',', ';'])
        };
        self.width == 2 && self.numeric == [1] && self.cells(0).count() > 2 && self.cells(0).all(is_name)
    }

    fn has_trailing_separators(&self) -> bool {
        self.cells(self.width - 1).filter(|cell| cell.is_empty()).count() * 2 >= self.rows.len() - self.start
            || self.cells(self.width - 1).any(|cell| cell.ends_with([',', ';']))
            || (self.separator == Separator::Spaces && self.cells(0).any(|cell| cell.ends_with([',', ';'])))
    }

    pub fn is_grid(&self) -> bool {
        let is_full = self.rows.iter().all(|row| row.len() == self.width && row.iter().all(|cell| is_numeric(cell)));
        self.width > 1 && self.rows.len() > 1 && is_full
    }

    /// Whether the first column rises by uneven steps, as times may.
    pub fn has_uneven_times(&self) -> bool {
        let Some(times) = self.cells(0).map(Time::parse).collect::<Option<Vec<_>>>() else { return false };
        // The last row of a list of transitions marks the end of the capture.
        let steps = times.windows(2).map(|pair| pair[1].since(pair[0])).rev().skip(1);
        let shortest = steps.clone().filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min);
        self.width > 1 && steps.clone().all(|step| step >= 0.0) && steps.into_iter().any(|step| step > 1.5 * shortest)
    }

    pub fn names_time(&self) -> bool {
        self.headers().first().is_some_and(|names| names[0].to_lowercase().starts_with("time"))
    }

    /// The columns after the first that hold the levels of a logic analyser's channels.
    pub fn channels(&self) -> Vec<usize> {
        let is_level = |cell: &str| level(cell).is_some() || ["X", "x", "Z", "z"].contains(&cell);
        self.numeric.iter().copied().filter(|&column| column > 0 && self.cells(column).all(is_level)).collect()
    }

    /// Whether it lists changes: its times are uneven, and some level differs from nearly every row to the next.
    pub fn lists_transitions(&self) -> bool {
        let rows = &self.rows[self.start..self.rows.len() - 1];
        let channels = self.channels();
        let is_steady = |pair: &&[Vec<String>]| channels.iter().all(|&channel| pair[0][channel] == pair[1][channel]);
        let is_long_enough = rows.len() >= FEWEST_TRANSITIONS || self.names_time();
        let has_changes = !channels.is_empty() && 10 * rows.windows(2).filter(is_steady).count() < rows.len();
        is_long_enough && has_changes && self.has_uneven_times()
    }
}

/// The text with each run of digits as one 0, so that dates are alike, and so are `w9` and `w10`.
fn pattern(cell: &str) -> Vec<char> {
    let mut pattern: Vec<_> = cell.chars().map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
    pattern.dedup_by(|a, b| *a == '0' && *b == '0');
    pattern
}

/// The columns in which nearly every cell is two hex digits, some with letters and some with digits.
fn bare_hex_columns(rows: &[Vec<String>]) -> Vec<usize> {
    let is_hex = |&column: &usize| {
        let bytes =
            rows.iter().filter_map(|row| row.get(column)).filter(|cell| cell.len() == 2 && hex_byte(cell).is_some());
        bytes.clone().count() >= FEWEST_BYTES.max(3 * rows.len() / 4)
            && bytes.clone().filter(|cell| !is_numeric(cell)).count() >= 2
            && bytes.clone().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
    };
    (0..rows.last().map_or(0, Vec::len)).filter(is_hex).collect()
}
