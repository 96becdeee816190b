//! The cells of one sheet, as a table.

use super::ensure_room;
use crate::syntax::cell::{is_grouped, is_term};
use crate::{Cell, Table};
use lincomp_core::{Result, Task, memory, past_limit};
use std::collections::BTreeSet;

/// No spreadsheet has more.
const MOST_ROWS: u64 = 1 << 24;
const MOST_COLUMNS: u64 = 1 << 14;
/// Spreadsheets keep 15 digits of a number.
const FIRST_ROUNDED: f64 = 1e15;
/// One or two rows with numbers in this many columns are a sequence that runs across the sheet.
const FEWEST_ACROSS: usize = 4;

struct SheetCell {
    row: u32,
    column: u32,
    text: String,
}

pub struct Sheet {
    pub name: String,
    /// The cells that are not empty.
    cells: Vec<SheetCell>,
    /// A cell of text such as `1.178`, whose point may mark thousands.
    pub unclear: Option<String>,
}

/// A number as text. One that is too large to be exact is written so that it looks rounded.
pub fn number(value: f64) -> String {
    if value.abs() < FIRST_ROUNDED { value.to_string() } else { format!("{value:.14e}") }
}

impl Sheet {
    pub fn new(name: String) -> Self {
        Self { name, cells: Vec::new(), unclear: None }
    }

    /// Notes a cell that holds text, and not a number, and gives that back.
    pub fn text(&mut self, text: String) -> String {
        if is_grouped(text.trim(), '.') {
            self.unclear.get_or_insert_with(|| text.clone());
        }
        text
    }

    /// Rows and columns count from 0.
    pub fn set(&mut self, row: u64, column: u64, text: &str) -> Result<()> {
        if text.trim().is_empty() {
            return Ok(());
        }
        if row >= MOST_ROWS || column >= MOST_COLUMNS {
            return Err(past_limit!("a cell is past the limit of {MOST_ROWS} rows and {MOST_COLUMNS} columns"));
        }
        memory::reserve(&mut self.cells, 1, size_of::<SheetCell>(), "holding the cells")?;
        memory::count(text.len() + 32, "holding the cells")?;
        self.cells.push(SheetCell { row: row as u32, column: column as u32, text: text.trim().into() });
        Ok(())
    }

    /// Refuses at once a number of further cells that could not be held.
    pub fn expect(&self, cells: u64) -> Result<()> {
        ensure_room(cells.saturating_mul(2 * size_of::<SheetCell>() as u64))
    }

    pub fn has_data(&self) -> bool {
        self.cells.iter().any(|cell| is_term(&cell.text) || cell.text == UNSAVED)
    }

    /// Turns a sequence that runs across the sheet into columns, and says whether it did.
    pub fn turn_if_across(&mut self) -> bool {
        let numbers = self.cells.iter().filter(|cell| is_term(&cell.text));
        let rows: BTreeSet<_> = numbers.clone().map(|cell| cell.row).collect();
        let columns: BTreeSet<_> = numbers.map(|cell| cell.column).collect();
        if rows.len() > 2 || columns.len() < FEWEST_ACROSS {
            return false;
        }
        self.cells.retain(|cell| rows.contains(&cell.row));
        for cell in &mut self.cells {
            let is_second = rows.first() != Some(&cell.row);
            cell.row = cell.column;
            cell.column = is_second.into();
        }
        true
    }

    /// Whether this row, from 1, has a formula that was saved without its value.
    pub fn has_unsaved_formula(&self, row: u64) -> bool {
        self.cells.iter().any(|cell| u64::from(cell.row) + 1 == row && cell.text == UNSAVED)
    }

    pub fn table(&mut self) -> Result<Table> {
        self.cells.sort_by_key(|cell| (cell.row, cell.column));
        let width = self.cells.iter().map(|cell| cell.column as usize + 1).max().unwrap_or(0);
        let rows = self.cells.chunk_by(|a, b| a.row == b.row);
        ensure_room(rows.clone().count() as u64 * (width * size_of::<Cell>()) as u64)?;
        let task = Task::begin(0);
        let mut table = Table::new(Vec::new(), 0);
        for cells in rows {
            task.advance(0)?;
            let mut row = vec![Cell::Missing; width];
            cells.iter().for_each(|cell| row[cell.column as usize] = Cell::Text(cell.text.clone()));
            table.push_numbered(u64::from(cells[0].row) + 1, row)?;
        }
        Ok(table)
    }
}

/// Stands for a formula that was saved without its value, as programs that only write workbooks leave them.
pub const UNSAVED: &str = "#UNCALCULATED!";
