//! One written term: its decimal mark, its thousands marks, and whether it was rounded.

use super::{Decimal, Options};
use crate::error::{invalid, quoted};
use crate::syntax::number;
use crate::{Element, Result};

/// Stands for a narrow or no-break space after a digit, which may mark thousands.
pub const GROUP_SPACE: char = '\u{a0}';

pub const FOR_POWERS: &str = "write each power out, as an integer or a fraction";

/// How points and commas are read inside a term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marks {
    pub decimal: Decimal,
    /// Whether the other of the two may mark thousands.
    pub thousands: bool,
}

/// Whether `text` is an integer whose digits this mark parts into thousands.
pub fn is_grouped(text: &str, mark: char) -> bool {
    let mut groups = text.trim_start_matches(['-', '+']).split(mark);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = groups
        .next()
        .is_some_and(|first| (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0'));
    leads && text.contains(mark) && groups.all(|group| group.len() == 3 && is_digits(group))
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

    pub fn read(self, text: &str, takes_rounded: bool) -> Result<Element> {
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
        if number.looks_rounded && !takes_rounded {
            let cause = "looks rounded, by a spreadsheet or a float, and one wrong digit changes the whole answer";
            return Err(invalid!("{} {cause}", quoted(text))
                .advise("write it in full or as a fraction, or take it as written with `exact`"));
        }
        Ok(Element(number.value))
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

pub fn ambiguous(example: &str) -> crate::Error {
    invalid!("the mark in {} may be a decimal mark or a thousands mark", quoted(example))
        .advise("say which mark is the decimal one with `decimal=point` or `decimal=comma`")
}

/// Whether it is digits alone. They need none of the rules for marks, which are slow on a long term.
fn is_natural(text: &str) -> bool {
    !text.is_empty() && text.bytes().fold(true, |are_digits, byte| are_digits & byte.is_ascii_digit())
}

/// Whether it is written like a number, with either decimal mark. Nothing is computed.
pub fn is_numeric(text: &str) -> bool {
    let text = text.trim().trim_start_matches(['-', '+']);
    if is_natural(text) {
        return true;
    }
    if let Some(digits) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        return !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.trim_start_matches(['-', '+']);
    let parts = |part: &str| {
        let (units, fraction) = part.rsplit_once(['.', ',']).unwrap_or((part, ""));
        let is_digits = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
        let grouped = [',', '.', ' ', '\'', GROUP_SPACE].into_iter().any(|mark| is_grouped(units, mark));
        part.bytes().any(|byte| byte.is_ascii_digit()) && is_digits(fraction) && (grouped || is_digits(units))
    };
    !exponent.is_empty() && exponent.bytes().all(|byte| byte.is_ascii_digit()) && mantissa.splitn(2, '/').all(parts)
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

/// A truth value, as most languages print one.
pub fn truth(text: &str) -> Option<bool> {
    match text {
        "True" | "true" | "TRUE" | "np.True_" => Some(true),
        "False" | "false" | "FALSE" | "np.False_" => Some(false),
        _ => None,
    }
}

/// The level of a logic analyser's channel, if it is known.
pub fn level(text: &str) -> Option<bool> {
    truth(text).or((text == "0" || text == "1").then_some(text == "1"))
}

/// Whether it is written like a term: a number or a truth value.
pub fn is_term(text: &str) -> bool {
    is_numeric(text) || truth(text).is_some()
}

/// Two hex digits, or `0x` and one or two.
pub fn hex_byte(cell: &str) -> Option<u8> {
    let digits = cell.strip_prefix("0x").or(cell.strip_prefix("0X")).or((cell.len() == 2).then_some(cell))?;
    let is_byte = digits.len() <= 2 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    u8::from_str_radix(digits, 16).ok().filter(|_| is_byte)
}

/// An integer in base 16 or 2, with or without its prefix.
pub fn in_radix(text: &str, radix: u32) -> Result<Element> {
    let (prefix, name) = if radix == 2 { ("0b", "binary") } else { ("0x", "hex") };
    let lower = text.to_ascii_lowercase();
    let digits = lower.strip_prefix(prefix).unwrap_or(&lower).trim_end_matches('u');
    match number(&format!("{prefix}{digits}")) {
        Ok(number) if !digits.contains('/') => Ok(Element(number.value)),
        Err(error) if error.kind() == crate::ErrorKind::Limit => Err(error),
        _ => Err(invalid!("{} is not a number in {name}", quoted(text))),
    }
}

/// Whether it is how a person or a program marks a term as missing.
pub fn is_missing(text: &str) -> bool {
    matches!(text, "?" | "None" | "null" | "NA" | "<NA>" | "NaN" | "nan" | "missing")
}

/// Whether the text starts with a spreadsheet's error, which must not pass for a comment.
///
/// In any language that is `#` and a word in capitals that ends in `!` or `?` (`#DIV/0!`, `#¡VALOR!`, `#NAME?`), or one
/// that fills its cell (`#N/A`, `#NV`, `#GETTING_DATA`), or a cell too narrow for its number (`####`).
pub fn is_spreadsheet_error(text: &str) -> bool {
    const UNMARKED: [&str; 5] = ["NV", "GETTING_DATA", "SAKNAS", "BRAK", "YOK"];
    let Some(rest) = text.strip_prefix('#') else { return false };
    let end = rest.find([',', ';', '\t', '\n', '|', ']', '"']).unwrap_or(rest.len());
    let cell = rest[..end].trim_end();
    let in_name = |c: char| c.is_uppercase() || "/_.0\u{a1}\u{bf}".contains(c);
    let (name, after) = cell.split_at(cell.find(|c| !in_name(c)).unwrap_or(cell.len()));
    let is_word = name.chars().filter(|c| c.is_uppercase()).count() >= 2;
    let is_marked = after.starts_with(['!', '?']) || name.contains('/');
    let fills_cell = after.is_empty() && (rest[end..].starts_with([',', ';', '\t']) || UNMARKED.contains(&name));
    let is_narrow = cell.len() > 1 && cell.bytes().all(|byte| byte == b'#') && rest[end..].starts_with([',', ';']);
    is_narrow
        || (is_word
            && (is_marked
                || (fills_cell && !rest[end..].trim_start_matches([',', ';', '\t']).starts_with(char::is_alphabetic))))
}

/// Whether a cell that is no number still looks more like a faulty term than like the name of a column.
pub fn is_faulty_term(text: &str) -> bool {
    const MISSING: [&str; 14] =
        ["nan", "inf", "infinity", "na", "na>", "n/a", "n.a.", "null", "none", "nil", "missing", "undefined", "", "?"];
    let bare = text.trim_start_matches(['-', '+', '(', '~', '<', '>', '$']).to_lowercase();
    let as_digit = |c: char| c.is_numeric() || "lo.,)".contains(c);
    let is_mistyped = bare.contains(char::is_numeric) && bare.chars().all(as_digit);
    // LibreOffice writes its errors as `Err:502`.
    let is_error = is_spreadsheet_error(text) || bare.starts_with("err:");
    !text.is_empty() && (MISSING.contains(&bare.as_str()) || is_mistyped || is_error)
}
