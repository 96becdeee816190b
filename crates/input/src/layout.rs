//! Chooses the separator, the index and the column of terms of a table, from its first rows.

use super::marks::Marks;
use super::rows::{BAR, Separator};
use super::sample::{Sample, Spacing};
use super::{Collector, Decimal, Format};
use crate::syntax::cell::{hex_byte, is_numeric};
use lincomp_core::error::quoted_name;
use lincomp_core::{MatrixShape, Result, invalid, quoted};

const SEPARATORS: [Separator; 6] =
    [Separator::Byte(b'\t'), BAR, Separator::Byte(b';'), Separator::Byte(b','), Separator::Spaces, Separator::Nothing];
const INDEX_NAMES: [&str; 5] = ["n", "i", "k", "index", "year"];
/// The most columns that a message lists.
const LISTED_COLUMNS: usize = 8;

#[derive(Clone, Debug)]
pub struct TableLayout {
    pub separator: Separator,
    /// The rows of the title and header.
    pub leading_rows: usize,
    pub width: usize,
    pub column: usize,
    pub index: Option<Index>,
    pub name: Option<String>,
    pub cells: Cells,
    /// Whether it has a column of uneven times, and yet each row is one term.
    pub has_uneven_times: bool,
}

/// The column that numbers the rows.
#[derive(Clone, Copy, Debug)]
pub struct Index {
    pub column: usize,
    /// From one row to the next. It is negative if the index counts down.
    pub step: i64,
}

/// How the cells of the chosen column are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cells {
    Numbers(Marks),
    HexNumbers,
    HexBytes,
    /// Each holds from the time in the first column on.
    Levels,
}

pub enum Tabulation {
    Table(TableLayout),
    /// Equal rows of numbers, with nothing to say how to read them.
    Grid,
    Neither,
}

impl TableLayout {
    pub fn describe(&self) -> (Format, String) {
        if self.separator == Separator::Spaces && self.width == 2 && self.index.is_some() && self.name.is_none() {
            return (Format::Bfile, "a b-file".into());
        }
        let column = self.name.as_ref().map_or((self.column + 1).to_string(), |name| quoted(name));
        let index = self.index.map_or(String::new(), |index| format!(", indexed by column {}", index.column + 1));
        let hex = if matches!(self.cells, Cells::Numbers(_) | Cells::Levels) { "" } else { ", in hex" };
        (Format::Table, format!("column {column} of a table{index}{hex}"))
    }
}

/// Whether the options say that the input is a table.
pub fn is_demanded(collector: &Collector) -> bool {
    let options = collector.options();
    options.column.is_some() || matches!(options.format, Format::Table | Format::Bfile)
}

/// `head` is whole lines.
pub fn find(head: &str, collector: &Collector) -> Result<Tabulation> {
    // With a decimal comma, a comma parts cells only under a header that has one.
    let is_usable = |sample: &Sample| {
        collector.options().decimal != Some(Decimal::Comma)
            || sample.separator != Separator::Byte(b',')
            || sample.has_header()
            || head.contains('"')
    };
    let may_part =
        |separator: &Separator| !matches!(*separator, Separator::Byte(byte) if !head.contains(char::from(byte)));
    let samples = SEPARATORS.into_iter().filter(may_part).filter_map(|separator| Sample::take(head, separator));
    let samples: Vec<_> = samples.filter(is_usable).collect();
    let is_headed = |sample: &&Sample| {
        let is_one_term = |cell: &str| !cell.contains([' ', ';']) || is_numeric(cell);
        sample.has_header() && (sample.width > 1 || sample.cells(0).all(is_one_term))
    };
    // Under a title, rows such as 1,10 and 2,15 are likelier an index and a term than numbers with a decimal comma.
    let is_padded = |cell: &str| cell.len() > 1 && cell.starts_with('0');
    let has_index_before_comma = samples.iter().any(|sample| {
        sample.separator == Separator::Byte(b',') && sample.is_even_pairs() && !sample.cells(1).any(is_padded)
    });
    let is_headed = |sample: &&Sample| is_headed(sample) && !(has_index_before_comma && sample.width == 1);
    let chosen = (samples.iter().find(is_headed))
        .or_else(|| samples.iter().find(|sample| has_index_before_comma && sample.separator == Separator::Byte(b',')))
        .or_else(|| samples.iter().find(|sample| sample.is_indexed() || sample.is_labelled()))
        .or_else(|| samples.first().filter(|_| is_demanded(collector)));
    // Under `shape`, rows of numbers are entries, unless a header or one column too many says that some are not.
    let size = collector.options().shape.filter(|_| !is_demanded(collector)).map(MatrixShape::size);
    let holds_entries = |sample: &Sample| {
        size.is_some_and(|size| sample.width == size || !(sample.has_header() || sample.width == size + 1))
    };
    match chosen {
        _ if size.is_some() && chosen.is_none_or(holds_entries) => Ok(Tabulation::Neither),
        Some(sample) => of_sample(sample, collector).map(Tabulation::Table),
        None if is_demanded(collector) => {
            Err(invalid!("no rows of numbers were found, so this is not a table").advise("check `format` and `column`"))
        }
        None if samples.iter().any(Sample::is_grid) => Ok(Tabulation::Grid),
        None => Ok(Tabulation::Neither),
    }
}

pub fn of_sample(sample: &Sample, collector: &Collector) -> Result<TableLayout> {
    let lists_transitions = sample.lists_transitions();
    let options = collector.options();
    let columns = Columns { sample, headers: sample.headers() };
    let (index, data) = match lists_transitions {
        true => (None, sample.channels()),
        false => columns.index_and_data(options.format == Format::Bfile, collector.numbers_terms()),
    };
    let column = match (&options.column, &data[..]) {
        (Some(wanted), _) => columns.named(wanted)?,
        (None, &[column]) => column,
        (None, []) => {
            // The terms are all faulty, and reading them will say how.
            let is_filled =
                |&column: &usize| columns.name(column).is_some() || sample.cells(column).any(|cell| !cell.is_empty());
            let column = (sample.labels..sample.width).rfind(is_filled);
            column.ok_or_else(|| invalid!("this table has no column of numbers"))?
        }
        (None, _) => {
            let cause = invalid!("the table has several columns of numbers ({})", columns.listed(&data));
            let is_one = options.shape.is_none();
            return Err(cause.advise(if is_one {
                "choose one with `column`"
            } else {
                "name each entry with `column`"
            }));
        }
    };
    let has_levels = lists_transitions && column > 0;
    Ok(TableLayout {
        separator: sample.separator,
        leading_rows: sample.start,
        width: sample.width,
        column,
        index: index.filter(|index| index.column != column),
        name: columns.name(column).map(String::from),
        cells: if has_levels { Cells::Levels } else { cells(sample, column, collector)? },
        has_uneven_times: !has_levels && column > 0 && sample.names_time() && sample.has_uneven_times(),
    })
}

/// The columns of numbers, but for the index.
pub fn data_columns(sample: &Sample) -> Vec<usize> {
    Columns { sample, headers: sample.headers() }.index_and_data(false, true).1
}

fn cells(sample: &Sample, column: usize, collector: &Collector) -> Result<Cells> {
    let options = collector.options();
    let is_prefixed_byte = |cell: &str| cell.is_empty() || (cell.len() > 2 && hex_byte(cell).is_some());
    if options.format == Format::Hex || sample.bare_hex.contains(&column) {
        return Ok(if options.width.is_some() { Cells::HexNumbers } else { Cells::HexBytes });
    }
    if collector.takes_only_bits() && sample.cells(column).all(is_prefixed_byte) {
        return Ok(Cells::HexBytes);
    }
    let usual = match sample.separator {
        Separator::Byte(b';') => Some(Decimal::Comma),
        Separator::Byte(b',') => Some(Decimal::Point),
        _ => None,
    };
    let marks = Marks::infer(sample.cells(column), usual, options)?;
    if sample.has_typed_numbers { Ok(marks) } else { marks.ensure_clear(sample.cells(column), options) }
        .map(Cells::Numbers)
}

struct Columns<'a> {
    sample: &'a Sample,
    headers: Vec<Vec<String>>,
}

impl Columns<'_> {
    fn name(&self, column: usize) -> Option<&str> {
        self.headers.first().map(|names| names[column].as_str()).filter(|name| !name.is_empty())
    }

    fn listed(&self, columns: &[usize]) -> String {
        let shown = |&column: &usize| self.name(column).map_or((column + 1).to_string(), quoted_name);
        let names: Vec<_> = columns.iter().take(LISTED_COLUMNS).map(shown).collect();
        names.join(", ") + if columns.len() > LISTED_COLUMNS { ", ..." } else { "" }
    }

    /// The column as an index, if it is one. An uneven one counts where the terms are `numbered`, so that it is refused.
    fn as_index(&self, column: usize, is_first: bool, is_numbered: bool) -> Option<Index> {
        let sample = self.sample;
        let is_named = self.name(column).is_some_and(|name| INDEX_NAMES.contains(&name.to_lowercase().as_str()));
        if (is_first || is_named) && sample.counts_up(column) {
            return Some(Index { column, step: 1 });
        }
        let (step, spacing) = sample.spacing(column)?;
        let is_index = match spacing {
            Spacing::Even => is_first || is_named,
            _ if !is_first || !is_numbered => false,
            Spacing::Uneven => !sample.names_time(),
            Spacing::Curved => is_named || column < sample.labels,
            Spacing::Unordered => is_named,
        };
        is_index.then_some(Index { column, step })
    }

    /// The index, if there is one, and the other columns of numbers.
    fn index_and_data(&self, is_bfile: bool, is_numbered: bool) -> (Option<Index>, Vec<usize>) {
        let sample = self.sample;
        let first = sample.first_filled_column();
        let forced = is_bfile.then(|| Index { column: first, step: sample.spacing(first).map_or(1, |(step, _)| step) });
        let is_named = |&column: &usize| column != first && self.name(column).is_some();
        let named = || (0..sample.width).filter(is_named).find_map(|column| self.as_index(column, false, is_numbered));
        let mut index = self.as_index(first, true, is_numbered).or(forced).or_else(named);
        let is_data = |&column: &usize| index.is_none_or(|index| index.column != column);
        let mut data: Vec<_> = sample.numeric.iter().copied().filter(is_data).collect();
        // pandas writes its own unnamed index in front of the user's.
        let is_unnamed = !self.headers.is_empty() && self.name(0).is_none();
        if index.is_some_and(|index| index.column == 0)
            && is_unnamed
            && data.len() > 1
            && data[0] == 1
            && let Some(own) = self.as_index(1, true, is_numbered)
        {
            index = Some(own);
            data.remove(0);
        }
        let labels = sample.labels.max((sample.names_time() && data.len() > 1).into());
        data.retain(|&column| column >= labels);
        (index, data)
    }

    /// By its number, or else its exact name in any header, or else that name in any case.
    fn named(&self, wanted: &str) -> Result<usize> {
        let all: Vec<_> = (self.sample.labels..self.sample.width).collect();
        if let Some(number) = wanted.trim().parse::<usize>().ok().filter(|number| (1..=all.len()).contains(number)) {
            return Ok(all[number - 1]);
        }
        for is_same in [|a: &str, b: &str| a == b, str::eq_ignore_ascii_case] {
            let has_name = |&&column: &&usize| self.headers.iter().any(|names| is_same(&names[column], wanted.trim()));
            match all.iter().filter(has_name).collect::<Vec<_>>()[..] {
                [] => {}
                [&column] => return Ok(column),
                _ => {
                    return Err(
                        invalid!("several columns are named {}", quoted(wanted)).advise("give `column` its number")
                    );
                }
            }
        }
        let cause = invalid!("the column {} is not in this table", quoted(wanted));
        Err(match all.len() {
            1 => cause.advise("it has only one, so leave out `column`"),
            _ => cause.advise(format!("give `column` one of {}", self.listed(&all))),
        })
    }
}
