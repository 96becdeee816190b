//! One written term: its decimal mark, its thousands marks, and whether it was rounded.

use super::{Collector, Decimal, Options};
use crate::syntax::cell::{GROUP_SPACE, is_grouped, is_natural, is_numeric};
use crate::syntax::number;
use lincomp_core::{Element, Result, invalid, quoted};

pub const FOR_POWERS: &str = "write each power out, as an integer or a fraction";

/// How points and commas are read inside a term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marks {
    pub decimal: Decimal,
    /// Whether the other of the two may mark thousands.
    pub thousands: bool,
}

impl Marks {
    /// The text with a point for its decimal mark, and no thousands marks.
    fn plain(self, text: &str) -> Option<String> {
        if is_natural(text.trim_start_matches('-')) {
            return Some(text.into());
        }
        let (mark, other) = if self.decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
        let (units, fraction) = text.split_at(text.find(mark).unwrap_or(text.len()));
        let allowed = [GROUP_SPACE, ' ', '\''].into_iter().chain(self.thousands.then_some(other));
        let units = allowed
            .into_iter()
            .find(|&group| is_grouped(units, group))
            .map_or(units.into(), |group| units.replace(group, ""));
        (!units.contains(other) && !fraction.contains(other)).then(|| units + &fraction.replace(mark, "."))
    }

    /// The `collector` says whether a number that looks rounded will do.
    pub fn read(self, text: &str, collector: &mut Collector) -> Result<Element> {
        let text = text.trim();
        let plain = self.plain(text).ok_or_else(|| {
            if !is_numeric(text) {
                return invalid!("{} is not a number", quoted(text));
            }
            invalid!("{} is not a number with a decimal {}", quoted(text), self.decimal)
                .advise("name the decimal mark with `decimal`")
        })?;
        // The suffixes of C, and of JavaScript's big integers.
        let bare = plain.trim_end_matches(['u', 'U', 'l', 'L', 'n']);
        let has_suffix = (1..=3).contains(&(plain.len() - bare.len())) && !bare.contains('.') && number(bare).is_ok();
        let number = number(if has_suffix { bare } else { &plain }).map_err(|error| {
            if text.contains('^') || text.contains("**") { error.advise(FOR_POWERS) } else { error }
        })?;
        if let Some((_, decimals)) = plain.split_once('.').filter(|(_, decimals)| is_natural(decimals)) {
            collector.saw_decimals(decimals.len(), self.decimal);
        }
        let value = Element(number.value);
        if number.looks_rounded && !collector.takes_rounded() {
            let cause = "looks rounded, by a spreadsheet or a float, and one wrong digit changes the whole answer";
            let remedy = "write it in full or as a fraction, or take it as written with `exact`";
            collector.excuse_rounding(&value, invalid!("{} {cause}", quoted(text)).advise(remedy))?;
        }
        Ok(value)
    }

    /// Refuses cells such as `512` and `1.024`, which these marks would read as decimals and which may well have thousands.
    ///
    /// Where every number has a mark, the two readings differ only by a factor, and give the same rule.
    pub fn ensure_clear<'a>(self, cells: impl Iterator<Item = &'a str>, options: &Options) -> Result<Self> {
        let mark = if self.decimal == Decimal::Point { '.' } else { ',' };
        let numbers = cells.map(|cell| cell.trim().trim_start_matches(['-', '+'])).filter(|cell| is_numeric(cell));
        let (mut marked, mut has_small) = (None, false);
        for number in numbers.filter(|_| options.decimal.is_none()) {
            if is_grouped(number, mark) {
                marked.get_or_insert(number);
            } else if is_natural(number) && number.len() <= 3 {
                has_small = true;
            } else {
                return Ok(self);
            }
        }
        marked.filter(|_| has_small).map_or(Ok(self), |example| Err(ambiguous(example)))
    }

    /// The marks of a column, from a sample of its cells and what the file's separator suggests.
    pub fn infer<'a>(
        cells: impl Iterator<Item = &'a str> + Clone,
        usual: Option<Decimal>,
        options: &Options,
    ) -> Result<Self> {
        if let Some(decimal) = options.decimal {
            return Ok(Self { decimal, thousands: true });
        }
        let both = [Decimal::Point, Decimal::Comma].map(|decimal| Self { decimal, thousands: true });
        let marked = cells.map(str::trim).filter(|cell| cell.contains(['.', ',']) && is_numeric(cell));
        let fit = both.map(|marks| {
            marked.clone().all(|cell| marks.plain(cell).is_some_and(|plain| plain.matches('.').count() <= 1))
        });
        let Some(example) = marked.clone().next() else {
            return Ok(Self { decimal: usual.unwrap_or_default(), thousands: usual == Some(Decimal::Point) });
        };
        match (fit, usual) {
            ([true, false], _) => Ok(both[0]),
            ([false, true], _) => Ok(both[1]),
            ([false, false], _) | (_, Some(Decimal::Point)) => {
                Ok(Self { decimal: usual.unwrap_or_default(), thousands: true })
            }
            (_, Some(Decimal::Comma)) if !marked.clone().any(|cell| cell.contains('.')) => {
                Ok(Self { decimal: Decimal::Comma, thousands: false })
            }
            (_, None) if !marked.clone().any(|cell| cell.contains(',')) => {
                Ok(Self { decimal: Decimal::Point, thousands: false })
            }
            _ => Err(ambiguous(example)),
        }
    }
}

pub fn ambiguous(example: &str) -> lincomp_core::Error {
    invalid!("the mark in {} may be a decimal mark or a thousands mark", quoted(example))
        .advise("say which mark is the decimal one with `decimal=point` or `decimal=comma`")
}

/// An index, which a spreadsheet may have given thousands marks or a zero fraction.
pub fn index(cell: &str) -> Option<i64> {
    if let Ok(plain) = cell.parse() {
        return Some(plain);
    }
    if let Some(mark) = [',', '.', ' ', '\'', GROUP_SPACE].into_iter().find(|&mark| is_grouped(cell, mark)) {
        return cell.replace(mark, "").parse().ok();
    }
    // A long exponent would be slow to work out, and too large anyway.
    let is_short = cell.len() < 30 && cell.split_once(['e', 'E']).is_none_or(|(_, exponent)| exponent.len() <= 3);
    let value = Element(number(&is_short.then(|| cell.replace(',', "."))?).ok()?.value);
    value.to_i128()?.try_into().ok()
}

/// An integer in base 16 or 2, with or without its prefix.
pub fn in_radix(text: &str, radix: u32) -> Result<Element> {
    let (prefix, name) = if radix == 2 { ("0b", "binary") } else { ("0x", "hex") };
    let lower = text.to_ascii_lowercase();
    let digits = lower.strip_prefix(prefix).unwrap_or(&lower).trim_end_matches('u');
    match number(&format!("{prefix}{digits}")) {
        Ok(number) if !digits.contains('/') => Ok(Element(number.value)),
        Err(error) if error.kind() == lincomp_core::ErrorKind::Limit => Err(error),
        _ => Err(invalid!("{} is not a number in {name}", quoted(text))),
    }
}
