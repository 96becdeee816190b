//! Chooses how to read text, from its start. Where two readings stay plausible, it refuses.

use super::cell::{Marks, ambiguous, is_grouped, is_numeric};
use super::layout::{self, Found, Layout};
use super::list::Style;
use super::table::Separator;
use super::text::{COMMENTS, GROUP_SPACE, Text};
use super::{Decimal, Format, Options, dump};
use crate::Result;
use crate::error::{invalid, quoted};

pub enum Shape {
    Bits,
    Digits,
    Hex { bytewise: bool },
    Dump,
    List(Style),
    Table(Layout),
}

impl Shape {
    pub fn describe(&self, options: &Options) -> (Format, String) {
        match self {
            Self::Bits => (Format::Bits, "bits".into()),
            Self::Digits => (Format::List, "a term for each digit".into()),
            Self::Hex { .. } => (Format::Hex, "hex".into()),
            Self::Dump => (Format::Hex, "a hex dump".into()),
            Self::List(_) if options.format == Format::DecimalBytes => (Format::DecimalBytes, "decimal bytes".into()),
            Self::List(_) if options.format == Format::Json => (Format::Json, "a JSON array".into()),
            Self::List(_) => (Format::List, "a list".into()),
            Self::Table(Layout { separator: Separator::Spaces, width: 2, index: Some(_), name: None, .. }) => {
                (Format::Bfile, "a b-file".into())
            }
            Self::Table(layout) => {
                let column = layout.name.as_ref().map_or((layout.column + 1).to_string(), |name| quoted(name));
                let index = layout.index.map_or(String::new(), |index| format!(", indexed by column {}", index + 1));
                (Format::Table, format!("column {column} of a table{index}"))
            }
        }
    }
}

/// It also consumes any label in front of the terms.
pub fn shape(text: &mut Text, options: &Options) -> Result<Shape> {
    let head = String::from_utf8_lossy(text.rest()).into_owned();
    let lines = if text.is_complete() { &head } else { &head[..head.rfind('\n').map_or(0, |end| end + 1)] };
    let wants_table = options.column.is_some() || matches!(options.format, Format::Table | Format::Bfile);
    if options.column.is_some() && !matches!(options.format, Format::Auto | Format::Table | Format::Bfile) {
        return Err(invalid!("`column` applies to tables, and not to `format={}`", options.format));
    }
    let mut content = lines.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
    if !wants_table
        && matches!(options.format, Format::Auto | Format::Hex)
        && dump::begins(content.next().unwrap_or(""), content.next().unwrap_or(""))?
    {
        return Ok(Shape::Dump);
    }

    let label = label_len(&head).min(text.rest().len());
    let body = without_comments(&head[label..]);
    // The last token of an incomplete head may be cut short, unless it is the only one.
    let cut = body
        .rfind([' ', '\n', ',', ':'])
        .filter(|&end| !text.is_complete() && !body[..end].trim().is_empty() && body.len() - end < 256);
    let body = &body[..cut.unwrap_or(body.len())];
    let bracketed = body.contains(['[', '{']) && body.trim_start().starts_with(['[', '{'])
        || body.trim_start().starts_with('(')
        || body.contains("([");

    let mut shape = match options.format {
        _ if wants_table => None,
        Format::Bits => Some(Shape::Bits),
        Format::Hex => Some(Shape::Hex { bytewise: false }),
        Format::Auto => packed(body, options)?,
        Format::Json if !body.trim_start().starts_with('[') => {
            return Err(invalid!("`format=json` needs an array, which starts with ["));
        }
        _ => None,
    };
    if wants_table || (shape.is_none() && options.format == Format::Auto && !bracketed) {
        match layout::find(lines, options)? {
            Found::Table(layout) if label == 0 || layout.width > 1 || wants_table => return Ok(Shape::Table(layout)),
            Found::Grid if !(options.decimal.is_some() && marked_terms(body).is_some()) => {
                let marks = if marked_terms(body).is_some() {
                    "; if each line is one number, name its decimal mark with `decimal`"
                } else {
                    ""
                };
                return Err(invalid!(
                    "this is a grid of numbers with no header or index: choose one column with `column`, or read it row by row with `format=list`{marks}"
                ));
            }
            _ => {}
        }
    }
    text.at += label;
    shape.take().map_or_else(|| list_style(body, bracketed, options).map(Shape::List), Ok)
}

fn without_comments(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some(start) = text.find(['#', '/', '%', '(']) {
        let (before, rest) = text.split_at(start);
        kept += before;
        // Julia writes a fraction with two slashes.
        let in_fraction = rest.starts_with("//") && kept.ends_with(|c: char| c.is_ascii_digit());
        text = match COMMENTS.iter().find(|(opening, _)| rest.starts_with(opening) && !in_fraction) {
            Some((opening, closing)) => {
                kept.push(' ');
                rest[opening.len()..]
                    .find(closing)
                    .map_or("", |end| &rest[opening.len() + end + closing.trim_end().len()..])
            }
            None => {
                kept += &rest[..1 + usize::from(in_fraction)];
                &rest[1 + usize::from(in_fraction)..]
            }
        };
    }
    kept + text
}

/// The length up to the end of a label such as `a =`, `%1 =`, `Out[3]=`, `x <-` or `A000045:`, or else 0.
fn label_len(head: &str) -> usize {
    let mut rest = head.trim_start();
    let is_history = |text: &str| {
        text.strip_prefix('%')
            .is_some_and(|text| text.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(" = "))
    };
    while let Some((opening, closing)) =
        COMMENTS.iter().find(|(opening, _)| rest.starts_with(opening) && !is_history(rest))
    {
        rest = rest[opening.len()..].split_once(closing).map_or("", |parts| parts.1).trim_start();
    }
    let line = rest.split(['\n', ',']).next().unwrap_or_default();
    let is_hex =
        line.split(':').all(|part| part.trim().len() <= 2 && part.trim().bytes().all(|byte| byte.is_ascii_hexdigit()))
            && line.matches(':').count() > 1;
    let named =
        line.starts_with(|c: char| c.is_alphabetic() || "%_>$".contains(c)) && !is_hex && !head.contains('\u{fffd}');
    let end = ["=", "<-", ":"].iter().find_map(|mark| line.find(mark).map(|start| start + mark.len()));
    end.filter(|_| named && !line.starts_with("sep=")).map_or(0, |end| head.len() - rest.len() + end)
}

/// Bits, hex or digits, if the text is one of them.
fn packed(body: &str, options: &Options) -> Result<Option<Shape>> {
    let body = body.trim().trim_end_matches("...");
    let all_of = |text: &str, radix: u32| !text.is_empty() && text.chars().all(|c| c.is_digit(radix) || c == '_');
    let items: Vec<_> =
        body.split(|c: char| c.is_whitespace() || ",;[](){}\"'".contains(c)).filter(|item| !item.is_empty()).collect();
    let prefixed = |prefix: &str, radix: u32| -> Option<Vec<usize>> {
        let digits = |item: &str| {
            item.to_ascii_lowercase()
                .strip_prefix(prefix)
                .map(|digits| digits.trim_end_matches('u'))
                .filter(|digits| all_of(digits, radix))
                .map(str::len)
        };
        items.iter().map(|item| digits(item)).collect::<Option<Vec<_>>>().filter(|widths| !widths.is_empty())
    };
    if let Some(widths) = prefixed("0x", 16) {
        let bytewise = widths.len() > 1;
        return Ok((!bytewise || widths.iter().all(|&width| width <= 2)).then_some(Shape::Hex { bytewise }));
    }
    if let Some(widths) = prefixed("0b", 2) {
        return Ok((widths.len() == 1 || widths.iter().all(|&width| width == 8)).then_some(Shape::Bits));
    }
    if !items.is_empty() && items.iter().all(|item| item.starts_with("\\x")) {
        return Ok(Some(Shape::Hex { bytewise: false }));
    }

    let bare = if items.len() == 1 && !body.contains(['[', '(', '{']) { items[0] } else { body };
    let tokens: Vec<_> = bare.split_whitespace().collect();
    let Some((last, others)) = tokens.split_last().filter(|_| tokens.iter().any(|token| token.len() > 1)) else {
        return Ok(None);
    };
    let one_width = others.iter().all(|token| token.len() == tokens[0].len()) && last.len() <= tokens[0].len();
    let small_field = options
        .field
        .as_ref()
        .filter(|field| field.order().and_then(|order| order.to_i128()).is_some_and(|order| order <= 10));
    if tokens.iter().all(|token| all_of(token, 2)) {
        if others.is_empty()
            || tokens.iter().any(|token| token.len() > 1 && token.starts_with('0'))
            || (one_width && tokens[0].len() >= 4)
        {
            return Ok(Some(Shape::Bits));
        }
        return Err(invalid!("these may be bits or integers").advise("say which with `format=bits` or `format=list`"));
    }
    if tokens.iter().all(|token| token.bytes().all(|byte| byte.is_ascii_digit())) {
        let wrapped = one_width && tokens[0].len() >= 32 && small_field.is_some();
        if (others.is_empty() || wrapped) && small_field.is_some_and(|field| !field.is_binary()) {
            return Ok(Some(Shape::Digits));
        }
        if others.is_empty() {
            return Err(invalid!(
                "one run of digits may be hex (`format=hex`), one integer (`format=list`), or a term for each digit (a `field` of 3 to 9 elements)"
            ));
        }
        if tokens.iter().all(|token| token.len() == 2) && tokens.iter().any(|token| token.starts_with('0')) {
            return Err(invalid!(
                "these pairs of digits may be hex or decimal; say which with `format=hex` or `format=list`"
            ));
        }
        return Ok(None);
    }
    let groups: Vec<_> =
        bare.split(|c: char| c.is_whitespace() || c == ':' || c == ',').filter(|group| !group.is_empty()).collect();
    let is_hex = groups
        .iter()
        .all(|group| group.bytes().all(|byte| byte.is_ascii_hexdigit()) && (group.len() % 2 == 0 || group.len() > 256));
    // One word of hex letters over decimal numbers is a header.
    let letters = groups
        .iter()
        .skip(usize::from(groups.len() > 2 && groups[1..].iter().any(|group| group.len() != groups[0].len())))
        .any(|group| !is_numeric(group));
    Ok((is_hex && (letters || (bare.contains(':') && groups.iter().all(|group| group.len() == 2))))
        .then_some(Shape::Hex { bytewise: false }))
}

/// A term with a comma in it, if the text can be read as several such terms.
fn marked_terms(body: &str) -> Option<&str> {
    let chunks: Vec<_> = body
        .split(|c: char| (c.is_whitespace() && c != GROUP_SPACE) || ";[](){}".contains(c))
        .filter(|chunk| !chunk.is_empty() && *chunk != "...")
        .collect();
    // Where commas also part the terms, one inside a term can only mark thousands.
    let commas_part = chunks.iter().any(|chunk| chunk.ends_with(','));
    let terms = chunks.iter().map(|chunk| chunk.trim_end_matches(','));
    let plausible = |term: &str| {
        is_numeric(term)
            && !(commas_part && term.contains(',') && !is_grouped(term.split('.').next().unwrap_or(term), ','))
    };
    terms.clone().find(|term| term.contains(',')).filter(|_| chunks.len() > 1 && terms.clone().all(plausible))
}

fn list_style(body: &str, bracketed: bool, options: &Options) -> Result<Style> {
    let quoted_cells = body.split('"').skip(1).step_by(2);
    let (marks, inner_commas) = match (options.decimal, marked_terms(body)) {
        (Some(decimal), marked) => {
            (Marks { decimal, thousands: true }, marked.is_some() || (decimal == Decimal::Comma && !body.contains('"')))
        }
        (None, Some(example)) if options.format == Format::Auto => {
            // One term to a line, or between semicolons, is how a spreadsheet writes them.
            let apart = body.split(['\n', ';']).all(|cell| cell.trim().is_empty() || is_numeric(cell));
            let marks = Marks::infer(body.split(['\n', ';']), body.contains(';').then_some(Decimal::Comma), options)
                .ok()
                .filter(|_| apart && !bracketed);
            (
                marks.ok_or_else(|| {
                    ambiguous(example).advise("name the decimal mark with `decimal=point` or `decimal=comma`, or read each comma as parting two terms with `format=list`")
                })?,
                true,
            )
        }
        _ => (Marks::infer(quoted_cells, Some(Decimal::Point), options)?, false),
    };
    let mut lines = body.lines().map(str::trim).filter(|line| !line.is_empty());
    let count = lines
        .next()
        .and_then(|first| first.parse::<u64>().ok())
        .filter(|&count| count > 1 && count < crate::limits::TERMS);
    let several = lines
        .next()
        .is_some_and(|second| second.split([' ', '\t', ',', ';']).filter(|term| !term.is_empty()).count() > 1);
    Ok(Style {
        marks,
        inner_commas,
        count: count.filter(|_| several && !inner_commas && options.format == Format::Auto),
    })
}
