//! A table in the brackets of a language.
//!
//! ```text
//! rows        {{0, 1}, {1, 4}}     (0, 1), (1, 4)     [0, 1; 1, 4]     [{"n": 0, "a": 1}, {"n": 1, "a": 4}]
//! columns     {"n": [0, 1], "a": [1, 4]}              {"a": {"0": 1, "1": 4}}
//! ```

use super::form::KnownForm;
use crate::ragged::Ragged;
use crate::syntax::lead_in::{after_comments, label_len};
use crate::syntax::{Item, frame, inside, is_literal, items, leading_literal, split, unquoted};
use crate::text::Text;
use crate::{Cell, Collector, Format, Options, Table, Unknowns, margins};
use lincomp_core::{Result, invalid, limits, past_limit};

pub const RECORDS: KnownForm = KnownForm { name: "a table", format: Format::Table, start, read };

fn start<'a>(head: &'a str, options: &Options) -> Result<Option<&'a str>> {
    let rest = after_comments(&head[label_len(head)..]);
    if options.numbers_in_term() > 1 && !rest.contains([':', '"']) {
        return Ok(None);
    }
    if options.unknowns == Unknowns::Terms && options.column.is_none() && Ragged::of(rest).is_some() {
        return Ok(None);
    }
    Ok(opening(rest, options)?.map(|_| rest))
}

/// Where the table opens, if there is one.
fn opening(head: &str, options: &Options) -> Result<Option<usize>> {
    if is_row_of_many(head) || (options.column.is_some() && has_names(head)) {
        return Ok(Some(0));
    }
    let start = frame::find(head)?.map_or(0, |frame| frame.list.start);
    let list = &head[start..];
    let holds_lists = || has_names(list) && items(inside(list)).iter().any(|item| is_literal(item.value));
    let is_table = is_literal(list) && (holds_lists() || is_row_of_many(inside(list).trim_start()) || is_matrix(list));
    Ok(is_table.then_some(start))
}

/// Whether the text starts with a literal of several items, and another follows.
fn is_row_of_many(text: &str) -> bool {
    leading_literal(text).is_some_and(|row| {
        let is_wide = items(inside(row)).len() > 1 || has_names(row);
        // What touches the bracket is a subscript.
        is_wide
            && !is_literal(&text[row.len()..])
            && text[row.len()..].trim_start_matches([',', ' ', '\n', '\t']).starts_with(&row[..1])
    })
}

fn has_names(literal: &str) -> bool {
    let key = literal.strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix(['"', '\'']));
    key.is_some_and(|key| !key.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
}

/// In PARI and MATLAB, semicolons part the rows. Where they part terms, a comma is a decimal mark.
fn is_matrix(literal: &str) -> bool {
    let rows = split(inside(literal), b";");
    rows.len() > 1 && rows.iter().take(8).all(|row| row.contains(' ') && items(row).len() > 1)
}

fn read(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let start = opening(&text.string(text.rest().len()), collector.options())?.expect("a table was seen here");
    let whole = text.all()?;
    let column = collector.options().column.clone();
    if is_row_of_many(&whole) {
        let rows = split(&whole, b",\n").into_iter().filter(|row| !row.is_empty());
        return collector.push_table(&of_rows(rows.flat_map(items).map(|item| item.value))?);
    }
    margins::note_passed_over(&whole[..start], collector);
    let literal = leading_literal(&whole[start..]).ok_or_else(frame::cut_short)?;
    collector.push_table(&table(literal, column.as_deref(), 0)?)?;
    text.at += start + literal.len();
    margins::read_trailer(text, collector)
}

fn table(literal: &str, column: Option<&str>, depth: usize) -> Result<Table> {
    if depth == limits::NESTING {
        return Err(past_limit!("brackets are nested past the limit of {}", limits::NESTING));
    }
    if is_matrix(literal) {
        return of_rows(split(inside(literal), b";").into_iter());
    }
    let mut all = items(inside(literal));
    if !has_names(literal) {
        if all.iter().any(|item| !is_literal(item.value) && item.value != "...") {
            return Err(invalid!("this mixes lists and single terms").advise("give one flat list"));
        }
        return of_rows(all.iter().map(|item| item.value));
    }
    all.retain(|item| is_literal(item.value));
    let holds_column = |item: &&Item| column.is_some_and(|name| item.value.split(['"', '\'']).any(|part| part == name));
    let inner = match (all.iter().find(|item| item.key == column), &all[..]) {
        (Some(chosen), _) => return of_columns(&all, Some(chosen)),
        (None, [only]) if is_row_of_many(inside(only.value).trim_start()) => Some(only),
        (None, _) => all.iter().find(holds_column),
    };
    inner.map_or_else(|| of_columns(&all, None), |inner| table(inner.value, column, depth + 1))
}

fn cell(item: &Item) -> Cell {
    Cell::Text(frame::unwrapped(item.value).unwrap_or_else(|| unquoted(item.value).into()))
}

/// Records are matched by their keys, in whatever order those come.
fn of_rows<'a>(rows: impl Iterator<Item = &'a str>) -> Result<Table> {
    let cells = |row: &'a str| items(if leading_literal(row) == Some(row) { inside(row) } else { row });
    let mut rows = rows.map(cells).peekable();
    let names: Vec<_> = rows.peek().into_iter().flatten().filter_map(|item| item.key).collect();
    let mut table = Table::new(names.iter().map(|name| name.to_string()).collect(), 0);
    for row in rows {
        let named = |name: &&str| row.iter().find(|item| item.key == Some(name)).map_or(Cell::Missing, cell);
        table.push(if names.is_empty() {
            row.iter().map(cell).collect()
        } else {
            names.iter().map(named).collect()
        })?;
    }
    Ok(table)
}

/// Beside a chosen list, only those of its length are columns. Where a column has keys, they are its index.
fn of_columns(lists: &[Item], chosen: Option<&Item>) -> Result<Table> {
    let mut columns: Vec<_> = lists.iter().map(|list| (list.key.unwrap_or(""), items(inside(list.value)))).collect();
    let leading = chosen.map(|list| items(inside(list.value)));
    columns.retain(|column| leading.as_ref().is_none_or(|leading| leading.len() == column.1.len()));
    let leading = leading.or_else(|| columns.iter().map(|column| column.1.clone()).max_by_key(Vec::len));
    let leading = leading.ok_or_else(|| invalid!("this object holds no list"))?;
    let has_keys = leading.first().is_some_and(|item| item.key.is_some());
    let names = has_keys.then_some("").into_iter().chain(columns.iter().map(|column| column.0));
    let mut table = Table::new(names.map(String::from).collect(), has_keys.into());
    for (place, item) in leading.iter().enumerate() {
        let label = has_keys.then(|| Cell::Text(item.key.unwrap_or("").into()));
        let cells = columns.iter().map(|column| column.1.get(place).map_or(Cell::Missing, cell));
        table.push(label.into_iter().chain(cells).collect())?;
    }
    Ok(table)
}
