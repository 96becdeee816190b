//! Reads the column of terms in a table.

use super::Collector;
use super::layout::{Cells, Index, TableLayout};
use super::list::gap_note;
use super::marks::in_radix;
use super::rows::{Bounded, Rows, Separator};
use super::text::Text;
use super::transitions::Transitions;
use crate::syntax::Time;
use crate::syntax::cell::{self, truth};
use lincomp_core::{Element, Error, Result, invalid, memory, quoted};

/// The first words of a row that sums up the others, in lower case.
const SUMMARIES: [&str; 17] = [
    "total", "totals", "totale", "totaal", "subtotal", "grand", "sum", "summe", "suma", "somme", "gesamt", "average",
    "avg", "mean", "median", "min", "max",
];

/// One cell of a [`Table`](super::Table).
#[non_exhaustive]
#[derive(Clone)]
pub enum Cell {
    /// Text, which is read as a cell of a CSV file is.
    Text(String),
    Number(Element),
    /// With the bits of its type's significand.
    Float(f64, u32),
    Missing,
}

impl Cell {
    /// As a file would have it. That serves to choose the columns, and never gives a term.
    pub(super) fn shown(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
            Self::Float(float, _) => float.to_string(),
            Self::Missing => String::new(),
        }
    }

    fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Missing => Some(""),
            Self::Number(_) | Self::Float(..) => None,
        }
    }
}

/// Takes the terms from each row in turn.
pub struct Column<'a, 'b> {
    layout: &'a TableLayout,
    collector: &'a mut Collector<'b>,
    /// The layout's, unless the rows are numbered afresh.
    index: Option<Index>,
    last_index: Option<i64>,
    /// Under an index that counts down: each row's index, term and line. They wait for the last row.
    waiting: Vec<(i64, Cell, u64)>,
    /// What is wrong if another term comes.
    fault: Option<Error>,
    /// The empty cells since the last term. They are gaps if another comes.
    empty_cells: u64,
    first_time: Option<Time>,
    has_terms: bool,
    has_gap: bool,
    transitions: Transitions,
}

pub fn read(text: Text, layout: &TableLayout, collector: &mut Collector) -> Result<()> {
    let first_line = text.line();
    let mut rows = Rows::new(Bounded::new(text), layout.separator);
    for _ in 0..layout.leading_rows {
        rows.next()?;
    }
    let mut table = Column::new(layout, collector);
    while !table.is_full() {
        let Some(cells) = rows.next_bounded()? else { break };
        let line = first_line + rows.line() - 1;
        if let Some(empty) = rows.empty_line_above() {
            table.gap(first_line + empty - 1);
        }
        table.row(&cells.into_iter().map(Cell::Text).collect::<Vec<_>>(), line)?;
    }
    table.finish()
}

impl<'a, 'b> Column<'a, 'b> {
    pub fn new(layout: &'a TableLayout, collector: &'a mut Collector<'b>) -> Self {
        ["column", "decimal", "exact"].into_iter().for_each(|option| collector.used(option));
        if layout.leading_rows > 1 {
            collector.note(format!(
                "the first {} rows are not numbers, and were taken for a title and header",
                layout.leading_rows
            ));
        }
        if layout.has_uneven_times {
            collector.note("the times of the rows are uneven, but each row was taken as one term".into());
        }
        Self {
            layout,
            index: layout.index.filter(|_| !collector.renumbers()),
            collector,
            last_index: None,
            waiting: Vec::new(),
            fault: None,
            empty_cells: 0,
            first_time: None,
            has_terms: false,
            has_gap: false,
            transitions: Transitions::default(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.collector.is_full()
    }

    pub fn finish(mut self) -> Result<()> {
        let mut waiting = std::mem::take(&mut self.waiting);
        while waiting.pop_if(|row| row.1.text() == Some("")).is_some() {}
        if let Some((&(first, ..), index)) = waiting.last().zip(self.index) {
            self.collector.number_by(first, index.step.saturating_neg());
            self.collector.set_reversed();
        }
        self.fault = None;
        waiting.into_iter().rev().try_for_each(|(_, cell, line)| self.take(&Cell::Missing, &cell, line))?;
        if self.layout.cells == Cells::Levels { self.transitions.finish(self.collector) } else { Ok(()) }
    }

    /// An index would show a missing row. Without one, the user must judge.
    pub fn gap(&mut self, line: u64) {
        if self.has_terms && self.layout.index.is_none() && self.fault.is_none() && !self.has_gap {
            self.has_gap = true;
            self.collector.note(gap_note(line));
        }
    }

    pub fn row(&mut self, cells: &[Cell], line: u64) -> Result<()> {
        let TableLayout { width, column, .. } = *self.layout;
        let at = |column: usize, error: Error| error.placed_in_cell(line, column as u64 + 1);
        let cell = |column: usize| cells.get(column).unwrap_or(&Cell::Missing);
        let is = |column: usize, text: &str| cell(column).text() == Some(text);

        if let Some(label) = cells.iter().take(column).filter_map(Cell::text).find(|cell| is_summary(cell)) {
            self.collector.note(format!("line {line}, {}, sums up the others, and was left out", quoted(label)));
            let cause = invalid!("this row is a total or another summary, but more terms follow");
            self.fault.get_or_insert_with(|| at(0, cause.advise("remove it")));
            return Ok(());
        }
        if let Some(extra) = (width..cells.len()).find(|&column| !is(column, "")) {
            let cause = invalid!("this row has more cells than the {width} of the others");
            return Err(at(extra, cause.advise("a number with a mark in it needs quotes")));
        }
        let is_ellipsis = is(0, "...") || is(column, "...");
        if self.layout.separator == Separator::Spaces && cells.len() < width && !is(0, "...") {
            let cause = invalid!("this row has fewer cells than the {width} of the others, so one is empty");
            return Err(at(cells.len(), cause.advise("fill it in")));
        }
        // A column may end before the others do.
        let may_be_gap = self.collector.takes_gaps() && self.layout.index.is_none_or(|index| !is(index.column, ""));
        if (is(column, "") && !may_be_gap) || is_ellipsis {
            let cause = invalid!("this cell is empty, or \"...\", but more terms follow");
            self.fault.get_or_insert_with(|| at(column, cause.advise("the terms must be consecutive")));
            return Ok(());
        }
        let Some(index) = self.index else { return self.take(cell(0), cell(column), line) };
        if let Some(fault) = self.fault.take_if(|_| !is(column, "") && !is(column, "?")) {
            return Err(fault);
        }
        let own = self.next_index(&cell(index.column).shown(), index.step).map_err(|error| at(index.column, error))?;
        if index.step > 0 {
            return self.take(cell(0), cell(column), line);
        }
        memory::reserve(&mut self.waiting, 1, 2 * size_of::<Cell>(), "holding the table")?;
        self.waiting.push((own, cell(column).clone(), line));
        Ok(())
    }

    /// The quick path of [`row`](Self::row), for integers under an index that counts up as it should. It says whether it took the row.
    #[inline]
    pub fn plain_row(&mut self, cell: impl Fn(usize) -> i64, line: u64) -> Result<bool> {
        let next = |index: Index| {
            self.last_index?.checked_add(index.step).filter(|&next| index.step > 0 && next == cell(index.column))
        };
        let own = self.index.map(next);
        if own == Some(None) || !matches!(self.layout.cells, Cells::Numbers(_)) {
            return Ok(false);
        }
        self.last_index = own.flatten();
        let column = self.layout.column;
        self.collector
            .push_integer(cell(column).into())
            .map_err(|error| error.placed_in_cell(line, column as u64 + 1))?;
        Ok(true)
    }

    /// Takes the cell of the next term. The first cell of its row may be a time.
    fn take(&mut self, first_cell: &Cell, cell: &Cell, line: u64) -> Result<()> {
        let column = self.layout.column as u64 + 1;
        if cell.text() == Some("") {
            self.empty_cells += 1;
            return Ok(());
        }
        if let Some(fault) = cell.text().and_then(|written| self.collector.take_request(written)) {
            self.fault.get_or_insert(fault.placed_in_cell(line, column));
            return Ok(());
        }
        self.fault.take().map_or(Ok(()), Err)?;
        (0..std::mem::take(&mut self.empty_cells)).try_for_each(|_| self.collector.push_gap())?;
        self.has_terms = true;
        self.term(first_cell, cell).map_err(|error| error.placed_in_cell(line, column))
    }

    fn next_index(&mut self, written: &str, step: i64) -> Result<i64> {
        let index = super::marks::index(written).ok_or_else(|| invalid!("{} is not an index", quoted(written)))?;
        match self.last_index.replace(index).map(|last| i128::from(last) + i128::from(step)) {
            None if step > 0 => self.collector.number_by(index, step),
            Some(expected) if expected != index.into() => {
                return Err(invalid!("the index is {index} where {expected} should be").advise(
                    "the terms must be consecutive; if they are, number the rows afresh with `first_index=0`",
                ));
            }
            _ => {}
        }
        Ok(index)
    }

    fn term(&mut self, first_cell: &Cell, cell: &Cell) -> Result<()> {
        match (self.layout.cells, cell) {
            (Cells::Levels, _) => {
                let time = first_cell.shown();
                let time = Time::parse(&time).ok_or_else(|| invalid!("{} is not a time", quoted(&time)))?;
                let elapsed = time.since(*self.first_time.get_or_insert(time));
                self.transitions.push(elapsed, cell::level(&cell.shown()), self.collector)
            }
            (_, Cell::Number(number)) => self.collector.push(number.clone()),
            (_, &Cell::Float(value, precision)) => self.collector.push_float(value, precision),
            (_, Cell::Text(written)) => self.written_term(written),
            (_, Cell::Missing) => self.collector.push_gap(),
        }
    }

    fn written_term(&mut self, written: &str) -> Result<()> {
        if cell::is_missing(written) && self.collector.takes_gaps() {
            return self.collector.push_gap();
        }
        match (self.layout.cells, truth(written)) {
            (Cells::HexBytes, _) => {
                let byte =
                    cell::hex_byte(written).ok_or_else(|| invalid!("{} is not a byte in hex", quoted(written)))?;
                self.collector.push_bytes(&[byte])
            }
            (Cells::Levels, _) => unreachable!("a level is no term"),
            (Cells::HexNumbers, _) => self.collector.push(in_radix(written, 16)?),
            (Cells::Numbers(_), Some(truth)) => self.collector.push_integer(truth.into()),
            (Cells::Numbers(marks), None) => {
                let number = marks.read(written, self.collector)?;
                self.collector.push(number)
            }
        }
    }
}

fn is_summary(cell: &str) -> bool {
    let first_word = cell.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
    let is_listed = |word: &str| SUMMARIES.iter().any(|summary| summary.eq_ignore_ascii_case(word));
    first_word.is_some_and(is_listed) && !cell.contains(|c: char| c.is_ascii_digit())
}
