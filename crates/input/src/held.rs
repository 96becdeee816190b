//! A table whose cells are already apart: records in a literal, a sheet, or a data frame. It obeys the rules of any other table.

use super::sample::Sample;
use super::table::{Cell, Column};
use super::{Collector, Format, layout};
use lincomp_core::{Result, invalid, memory};

/// The layout is chosen from this many rows.
const SAMPLED_ROWS: usize = 1 << 10;

/// Rows of cells, for [`Collector::push_table`].
pub struct Table {
    names: Vec<String>,
    labels: usize,
    /// Each row, with its number in messages.
    rows: Vec<(u64, Vec<Cell>)>,
    /// The columns of a long table of integers. `rows` then has only their first few.
    integers: Vec<Vec<i64>>,
}

impl Table {
    /// There may be no `names`. The first `labels` columns only label the rows: they may be the index, but are not
    /// the terms, and have no number as a `column`.
    pub fn new(names: Vec<String>, labels: usize) -> Self {
        Self { names, labels, rows: Vec::new(), integers: Vec::new() }
    }

    /// A table of integers, from its columns. That is much quicker than a row at a time.
    pub fn of_integers(names: Vec<String>, labels: usize, integers: Vec<Vec<i64>>) -> Self {
        let len = integers.iter().map(Vec::len).min().unwrap_or(0);
        let rows = (0..len.min(SAMPLED_ROWS)).map(|place| (place as u64 + 1, row_of(&integers, place))).collect();
        Self { names, labels, rows, integers }
    }

    /// Adds a row.
    pub fn push(&mut self, row: Vec<Cell>) -> Result<()> {
        self.push_numbered(self.rows.len() as u64 + 1, row)
    }

    /// Adds the row with this number, where any before it that are left out are empty.
    pub(crate) fn push_numbered(&mut self, number: u64, row: Vec<Cell>) -> Result<()> {
        memory::count(size_of::<Vec<Cell>>() + 2 * size_of_val(&row[..]), "holding the table")?;
        self.rows.push((number, row));
        Ok(())
    }

    fn sample(&self) -> Result<Sample> {
        let rows = self.rows.iter().take(SAMPLED_ROWS).map(|(_, row)| row.iter().map(Cell::shown).collect());
        Sample::of_cells(&self.names, rows.collect(), self.labels)
            .ok_or_else(|| invalid!("this table has no column of numbers"))
    }

    /// The columns that could be the terms, each by its number from 1.
    pub fn data_columns(&self) -> Result<Vec<usize>> {
        Ok(layout::data_columns(&self.sample()?).into_iter().map(|column| column + 1 - self.labels).collect())
    }
}

fn row_of(columns: &[Vec<i64>], place: usize) -> Vec<Cell> {
    columns.iter().map(|column| Cell::Number(column[place].into())).collect()
}

impl Collector<'_> {
    /// The column of terms in a table, with its index if it has one.
    pub fn push_table(&mut self, table: &Table) -> Result<()> {
        let layout = layout::of_sample(&table.sample()?, self)?;
        self.describe(Format::Table, layout.describe().1);
        let header_rows = layout.leading_rows.saturating_sub((!table.names.is_empty()).into());
        let mut column = Column::new(&layout, self);
        let mut expected = 1;
        for (number, row) in table.rows.iter().skip(header_rows) {
            if column.is_full() {
                break;
            }
            if *number > expected {
                column.gap(expected);
            }
            column.row(row, *number)?;
            expected = number + 1;
        }
        for place in table.rows.len()..table.integers.iter().map(Vec::len).min().unwrap_or(0) {
            if column.is_full() {
                break;
            }
            if !column.plain_row(|number| table.integers[number][place], place as u64 + 1)? {
                column.row(&row_of(&table.integers, place), place as u64 + 1)?;
            }
        }
        column.finish()
    }
}
