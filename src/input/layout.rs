//! Finds the separator, header, index and data column of a table, from its first rows.

use super::cell::{Marks, is_faulty_term, is_grouped, is_numeric};
use super::table::{Rows, Separator};
use super::text::GROUP_SPACE;
use super::{Decimal, Format, Options};
use crate::Result;
use crate::error::{invalid, quoted};

#[derive(Clone, Debug)]
pub struct Layout {
    pub separator: Separator,
    /// The rows of the title and header.
    pub leading_rows: usize,
    pub width: usize,
    pub column: usize,
    pub index: Option<usize>,
    pub name: Option<String>,
    pub marks: Marks,
}

pub enum Found {
    Table(Layout),
    /// Equal rows of numbers, with nothing to say how to read them.
    Grid,
    Neither,
}

/// An index, which a spreadsheet may have given thousands marks or a zero fraction.
pub fn index(cell: &str) -> Option<i64> {
    let grouping = [',', '.', ' ', '\'', GROUP_SPACE].into_iter().find(|&mark| is_grouped(cell, mark));
    let plain = || {
        let value = crate::syntax::number(&cell.replace(',', ".")).ok()?.value;
        value.is_int().then(|| value.numerator().try_into().ok())?
    };
    cell.parse().ok().or_else(|| {
        grouping.map_or_else(
            || (cell.len() < 30 && cell.split_once(['e', 'E']).is_none_or(|parts| parts.1.len() <= 3)).then(plain)?,
            |mark| cell.replace(mark, "").parse().ok(),
        )
    })
}

struct Sample {
    separator: Separator,
    rows: Vec<Vec<String>>,
    width: usize,
    /// The columns that mostly hold numbers.
    numeric: Vec<usize>,
    /// The first row of data.
    start: usize,
}

impl Sample {
    fn take(head: &str, separator: Separator) -> Option<Self> {
        let mut reader = Rows::new(head.as_bytes(), separator);
        let rows: Vec<_> = std::iter::from_fn(|| reader.next().ok().flatten()).collect();
        let with_numbers: Vec<_> = rows.iter().filter(|row| row.iter().any(|cell| is_numeric(cell))).collect();
        let mut widths: Vec<_> = with_numbers.iter().map(|row| row.len()).collect();
        widths.sort_unstable();
        let width = *widths.get(widths.len().checked_sub(1)? / 2)?;
        let regular = widths.iter().filter(|&&other| other == width).count();
        let is_numeric_column = |column: &usize| {
            let cells = with_numbers.iter().filter_map(|row| row.get(*column)).filter(|cell| !cell.is_empty());
            cells
                .map(|cell| if is_numeric(cell) { 1 } else { -1 })
                .reduce(|a, b| a + b)
                .is_some_and(|votes: i32| votes >= 0)
        };
        let numeric: Vec<_> = (0..width).filter(is_numeric_column).collect();
        // A row that begins with a number is data, however wrong the rest of it is. So is one with any number under one.
        let holds_data = |row: &Vec<String>| {
            is_numeric(&row[0]) || (row.len() == width && numeric.iter().any(|&column| is_numeric(&row[column])))
        };
        let mut start = rows.iter().position(holds_data)?;
        // A first term that is faulty must not pass for a header. Under another header, any digit in it is suspect.
        while let Some([cell]) = start.checked_sub(1).map(|above| rows[above].as_slice()).filter(|_| width == 1) {
            if !(is_faulty_term(cell) || (start > 1 && cell.split(' ').any(is_numeric))) {
                break;
            }
            start -= 1;
        }
        // pandas leaves the index unnamed, and numbers unnamed columns from 0.
        start += usize::from(
            width > 1
                && rows[start][0].is_empty()
                && rows[start].iter().skip(1).enumerate().all(|(number, cell)| *cell == number.to_string()),
        );
        let fits = (width > 1) == (separator != Separator::Nothing)
            && 2 * regular > widths.len()
            && !numeric.is_empty()
            && start < rows.len();
        fits.then_some(Self { separator, rows, width, numeric, start })
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows[self.start..].iter().map(move |row| row.get(column).map_or("", String::as_str))
    }

    /// The names of the columns. R and pandas print none over the index.
    fn header(&self) -> Option<Vec<String>> {
        let above = &self.rows[self.start.checked_sub(1)?];
        if self.separator == Separator::Spaces && above.len() + 1 == self.width && self.counts_up(0) {
            return Some([String::new()].into_iter().chain(above.iter().cloned()).collect());
        }
        (above.len() == self.width).then(|| above.clone())
    }

    fn counts_up(&self, column: usize) -> bool {
        let indices: Vec<_> = self.cells(column).map(index).collect();
        let steps = indices
            .windows(2)
            .filter(|pair| pair[0].zip(pair[1]).is_some_and(|(a, b)| a.checked_add(1) == Some(b)))
            .count();
        self.width > 1 && steps > 0 && 2 * steps >= indices.len() - 1 && (self.start > 0 || 2 * steps >= indices.len())
    }

    fn has_trailing_separators(&self) -> bool {
        self.cells(self.width - 1).filter(|cell| cell.is_empty()).count() * 2 >= self.rows.len() - self.start
            || self.cells(self.width - 1).any(|cell| cell.ends_with([',', ';']))
            || (self.separator == Separator::Spaces && self.cells(0).any(|cell| cell.ends_with([',', ';'])))
    }

    fn is_grid(&self) -> bool {
        let full = self.rows.iter().all(|row| row.len() == self.width && row.iter().all(|cell| is_numeric(cell)));
        self.width > 1 && self.rows.len() > 1 && full
    }

    fn layout(&self, options: &Options) -> Result<Layout> {
        let header = self.header();
        let unnamed_first = header.as_ref().is_some_and(|names| names[0].is_empty());
        let mut index = (options.format == Format::Bfile || self.counts_up(0)).then_some(0);
        let is_named_index = |name: &String| ["n", "i", "k", "index"].contains(&name.to_lowercase().as_str());
        index =
            index.or_else(|| header.as_ref()?.iter().position(is_named_index).filter(|&column| self.counts_up(column)));
        let mut data: Vec<_> = self.numeric.iter().copied().filter(|&column| Some(column) != index).collect();
        if index.is_some() && unnamed_first && data.len() > 1 && data[0] == 1 && self.counts_up(1) {
            index = Some(data.remove(0));
        }
        let name = |column: usize| header.as_ref().map(|names| names[column].clone()).filter(|name| !name.is_empty());
        let listed = |columns: &[usize]| {
            let names: Vec<_> = columns
                .iter()
                .take(8)
                .map(|&column| name(column).map_or((column + 1).to_string(), |name| quoted(&name)))
                .collect();
            names.join(", ") + if columns.len() > 8 { ", ..." } else { "" }
        };
        let column = match (&options.column, data.as_slice()) {
            (Some(wanted), _) => {
                let named = |same: fn(&str, &str) -> bool| {
                    (0..self.width)
                        .filter(|&column| name(column).is_some_and(|name| same(&name, wanted.trim())))
                        .collect::<Vec<_>>()
                };
                let numbered = wanted
                    .trim()
                    .parse::<usize>()
                    .ok()
                    .filter(|number| (1..=self.width).contains(number))
                    .map(|number| vec![number - 1]);
                match [numbered.unwrap_or_default(), named(|a, b| a == b), named(str::eq_ignore_ascii_case)]
                    .into_iter()
                    .find(|found| !found.is_empty())
                    .as_deref()
                {
                    Some(&[column]) => column,
                    Some(_) => {
                        return Err(invalid!("several columns are named {}; give `column` its number", quoted(wanted)));
                    }
                    None => {
                        return Err(invalid!(
                            "`column` {} is not in this table, whose columns are {}",
                            quoted(wanted),
                            listed(&(0..self.width).collect::<Vec<_>>())
                        ));
                    }
                }
            }
            (None, &[column]) => column,
            // The terms are all faulty, and reading them will say how.
            (None, []) => (0..self.width)
                .rfind(|&column| name(column).is_some() || self.cells(column).any(|cell| !cell.is_empty()))
                .unwrap_or(0),
            (None, _) => {
                return Err(invalid!(
                    "the table has several columns of numbers ({}); choose one with `column`",
                    listed(&data)
                ));
            }
        };
        let usual = match self.separator {
            Separator::Byte(b';') => Some(Decimal::Comma),
            Separator::Byte(b',') => Some(Decimal::Point),
            _ => None,
        };
        let marks = Marks::infer(self.cells(column), usual, options)?;
        let index = index.filter(|&index| index != column);
        Ok(Layout {
            separator: self.separator,
            leading_rows: self.start,
            width: self.width,
            column,
            index,
            name: name(column),
            marks,
        })
    }
}

/// `head` is whole lines.
pub fn find(head: &str, options: &Options) -> Result<Found> {
    let demanded = options.column.is_some() || matches!(options.format, Format::Table | Format::Bfile);
    let separators =
        [Separator::Byte(b'\t'), Separator::Byte(b';'), Separator::Byte(b','), Separator::Spaces, Separator::Nothing];
    let samples: Vec<_> = separators.into_iter().filter_map(|separator| Sample::take(head, separator)).collect();
    // With a decimal comma, a comma parts cells only under a header that has one.
    let usable = |sample: &&Sample| {
        options.decimal != Some(Decimal::Comma)
            || sample.separator != Separator::Byte(b',')
            || sample.header().is_some()
            || head.contains('"')
    };
    let headed = samples.iter().filter(usable).find(|sample| {
        sample.header().is_some()
            && (sample.width > 1 || sample.cells(0).all(|cell| !cell.contains([' ', ';']) || is_numeric(cell)))
    });
    let indexed = || {
        samples.iter().filter(usable).find(|sample| {
            sample.counts_up(0)
                && (!sample.has_trailing_separators() || (sample.rows.len() > 3 && sample.numeric.len() == 2))
        })
    };
    if let Some(sample) = headed.or_else(indexed).or(samples.iter().find(usable).filter(|_| demanded)) {
        return sample.layout(options).map(Found::Table);
    }
    if demanded {
        return Err(invalid!("no rows of numbers were found, so this is not a table; check `format` and `column`"));
    }
    Ok(if samples.iter().filter(usable).any(Sample::is_grid) { Found::Grid } else { Found::Neither })
}
