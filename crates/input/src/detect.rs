//! Chooses how to read text, from its start. Where two readings stay plausible, it refuses.

use super::forms::{FORMS, KnownForm};
use super::layout::{self, TableLayout, Tabulation};
use super::list::ListStyle;
use super::marks::{Marks, ambiguous};
use super::packed::{self, Packed};
use super::ragged::Ragged;
use super::text::Text;
use super::{Collector, Decimal, Format, Options, Spelling, Unknowns, functions, margins};
use crate::syntax::cell::{GROUP_SPACE, is_grouped, is_numeric};
use crate::syntax::comment::comment_len;
use crate::syntax::lead_in::{after_comments, dieharder_len, label_len, titles_len};
use crate::syntax::{frame, index_mark};
use lincomp_core::{Element, Result, invalid, quoted};

pub enum TextShape {
    /// A run of digits, which is `framed` if it ends with the bracket that closes its first.
    Packed {
        digits: Packed,
        framed: bool,
    },
    Form(KnownForm),
    List(ListStyle),
    Ragged(Ragged),
    Functions,
    Table(TableLayout),
}

impl TextShape {
    pub fn describe(&self, options: &Options) -> (Format, String) {
        let (format, reading) = match self {
            Self::Packed { digits: Packed::Bits, .. } => (Format::Bits, "bits"),
            Self::Packed { digits: Packed::Digits, .. } => (Format::List, "a term for each digit"),
            Self::Packed { digits: Packed::Hex { .. }, .. } => (Format::Hex, "hex"),
            Self::Form(form) => (form.format, form.name),
            Self::List(_) if options.format == Format::DecimalBytes => (Format::DecimalBytes, "decimal bytes"),
            Self::List(_) if options.format == Format::Json => (Format::Json, "a JSON array"),
            Self::List(ListStyle { radix: Some(2), .. }) => (Format::List, "a list in binary"),
            Self::List(ListStyle { radix: Some(_), .. }) => (Format::List, "a list in hex"),
            Self::List(style) if style.is_numbered => (Format::List, "a numbered list"),
            Self::List(_) => (Format::List, "a list"),
            Self::Ragged(_) => (Format::List, "rows that grow"),
            Self::Functions => (Format::List, "a list of functions"),
            Self::Table(layout) => return layout.describe(),
        };
        (format, reading.into())
    }
}

/// Tries the rules in the order that `docs/input.md` gives, and consumes whatever stands in front of the terms.
pub fn shape(text: &mut Text, collector: &mut Collector) -> Result<TextShape> {
    let head = text.string(text.rest().len());
    let mut detector = Detector { options: collector.options().clone(), text, collector };
    let head = &head[dieharder_len(&head)..];
    detector.skip_to(head);
    detector.shape(head, true)
}

struct Detector<'a, 'b, 'c> {
    text: &'a mut Text<'b>,
    collector: &'a mut Collector<'c>,
    options: Options,
}

impl Detector<'_, '_, '_> {
    /// Consumes the text up to `rest`, which is an end of the head.
    fn skip_to(&mut self, rest: &str) {
        self.text.at += self.text.rest().len() - rest.len();
    }

    fn may_be(&self, format: Format) -> bool {
        self.options.format == Format::Auto || self.options.format == format
    }

    fn whole_lines<'h>(&self, head: &'h str) -> &'h str {
        if self.text.is_complete() { head } else { &head[..head.rfind('\n').map_or(0, |end| end + 1)] }
    }

    /// Without comments, or a last token that may be cut short, unless that is the only one.
    fn body(&self, head: &str) -> String {
        let mut body = without_comments(head);
        let is_cut =
            |&end: &usize| !self.text.is_complete() && !body[..end].trim().is_empty() && body.len() - end < 256;
        body.truncate(body.rfind([' ', '\n', ',', ':', '-']).filter(is_cut).unwrap_or(body.len()));
        body
    }

    fn demanded_table(&mut self, head: &str) -> Result<TextShape> {
        if matches!(self.options.format, Format::Bits | Format::List | Format::Json) {
            return Err(invalid!("`column` applies to tables, and not to `format={}`", self.options.format));
        }
        match layout::find(self.whole_lines(head), self.collector)? {
            Tabulation::Table(layout) => Ok(TextShape::Table(layout)),
            Tabulation::Grid | Tabulation::Neither => unreachable!("a table that is demanded is found or refused"),
        }
    }

    fn shape(&mut self, head: &str, may_have_titles: bool) -> Result<TextShape> {
        for form in FORMS.into_iter().filter(|form| form.is_allowed(&self.options)).collect::<Vec<_>>() {
            if let Some(rest) = (form.start)(head, &self.options)? {
                self.skip_to(rest);
                return Ok(TextShape::Form(form));
            }
        }
        if layout::is_demanded(self.collector) {
            return self.demanded_table(head);
        }
        let after_label = &head[label_len(head)..];
        let Options { format, takes_parameter, unknowns, .. } = self.options;
        let converts = self.options.width.is_some() || self.options.word.is_some() || self.options.bit.is_some();
        let is_over_q = self.options.field.as_ref().is_none_or(|field| field.is_rational()) && !converts;
        let rest = after_comments(after_label);
        if takes_parameter && is_over_q && self.may_be(Format::List) && functions::are_listed(rest) {
            self.skip_to(rest);
            return Ok(TextShape::Functions);
        }
        // Only `guess` takes rows for what they are. The other commands must still pass over their numbers.
        let is_wanted = |rows: &Ragged| unknowns == Unknowns::Terms || (rows.has_numbers && !rows.has_brackets);
        for rest in
            [after_comments(head), rest].into_iter().filter(|_| format == Format::Auto && self.options.shape.is_none())
        {
            let is_unmarked = |rows: &Ragged| rows.has_brackets || marked_terms(&self.body(rest)).is_none();
            if let Some(rows) = Ragged::of(rest).filter(|rows| is_wanted(rows) && is_unmarked(rows)) {
                self.skip_to(rest);
                return Ok(TextShape::Ragged(rows));
            }
        }
        let titles = if may_have_titles && !matches!(self.options.format, Format::Bits | Format::Hex) {
            titles_len(head)
        } else {
            0
        };
        if titles > 0 && format == Format::Auto && Ragged::of(&head[titles..]).is_some_and(|rows| is_wanted(&rows)) {
            return self.after_titles(head, titles);
        }
        if self.may_be(Format::List) {
            let is_numbered = |rest: &&str| index_mark::numbers_list(after_comments(rest));
            if let Some(rest) = [head, after_label, &head[titles..]].into_iter().find(is_numbered) {
                self.skip_to(rest);
                return self
                    .list_style("", false)
                    .map(|style| TextShape::List(ListStyle { is_numbered: true, ..style }));
            }
        }
        if let Some(frame) = frame::find(after_label)? {
            margins::note_passed_over(&after_label[..frame.list.start], self.collector);
            if let Some(size) = &frame.field {
                // The text gives only the size, so the options may give the modulus.
                let size: Element = size.parse()?;
                let given = self.options.field.clone().filter(|field| field.order().as_ref() == Some(&size));
                self.collector.adopt_field(&given.map_or_else(|| size.to_string().parse(), Ok)?)?;
            }
            self.skip_to(&after_label[frame.list.start..]);
            let list = &after_label[frame.list];
            // A list that closes within the head has no token cut short.
            let body = if list.ends_with([')', ']', '}']) { without_comments(list) } else { self.body(list) };
            return self.bracketed(&body, true);
        }

        let body = self.body(after_label);
        if body.trim_start().starts_with(['(', '[', '{']) && titles == 0 {
            self.skip_to(after_label);
            return self.bracketed(&body, false);
        }
        if let Some(digits) = packed::word_digits(&body).filter(|_| self.collector.lacks_width()) {
            self.collector.take_width(4 * digits)?;
            self.options = self.collector.options().clone();
        }
        if let Some(shape) = self.packed(&body, false)? {
            self.skip_to(after_label);
            return Ok(shape);
        }
        let has_label = after_label.len() < head.len();
        // Once titles have been passed over, one column is a list. It was already tried as a table with them as its header.
        let may_be_column = !has_label && may_have_titles;
        if let Some(layout) = self.table(head, &body)?.filter(|layout| may_be_column || layout.width > 1) {
            return Ok(TextShape::Table(layout));
        }
        let starts_with_term = body.trim_start().starts_with(|c: char| c.is_ascii_digit() || "-+.\"".contains(c));
        if titles > 0 && !(has_label && starts_with_term) {
            return self.after_titles(head, titles);
        }
        self.skip_to(after_label);
        self.ensure_no_parameters(&body)?;
        self.list_style(&body, false).map(TextShape::List)
    }

    fn after_titles(&mut self, head: &str, len: usize) -> Result<TextShape> {
        let titles = after_comments(&head[..len]).trim_end_matches([',', ';', ' ', '\t', '\n']);
        self.collector.note(format!("{} was taken for a title", quoted(titles)));
        self.skip_to(&head[len..]);
        self.shape(&head[len..], false)
    }

    fn bracketed(&mut self, body: &str, framed: bool) -> Result<TextShape> {
        if self.may_be(Format::List) && index_mark::numbers_list(body) {
            return self.list_style("", true).map(|style| TextShape::List(ListStyle { is_numbered: true, ..style }));
        }
        match self.packed(body, framed)? {
            Some(shape) => Ok(shape),
            None => self.list_style(body, true).map(TextShape::List),
        }
    }

    fn packed(&mut self, body: &str, framed: bool) -> Result<Option<TextShape>> {
        let words = || body.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
        let longest = words().map(str::len).max().unwrap_or(0);
        // Where a rule is sought, each group of digits may be one output of a generator.
        let may_be_outputs = self.options.format == Format::Auto
            && self.options.field.is_none()
            && self.options.word.is_none()
            && self.options.unknowns == Unknowns::Terms
            && words().count() > 1;
        let are_hex_words = may_be_outputs && packed::are_hex_words(words());
        let digits = match self.options.format {
            Format::Bits => Some(Packed::Bits),
            Format::Hex => Some(Packed::Hex { bytewise: false }),
            Format::Auto if are_hex_words => Some(Packed::Hex { bytewise: false }),
            Format::Auto if self.options.unknowns != Unknowns::None && body.contains('?') => {
                let may_be_terms = self.options.unknowns == Unknowns::Terms;
                let are_bits = body.chars().all(|c| c.is_whitespace() || "01?,[]".contains(c));
                // Among listed numbers, a `?` must not look like hex.
                let as_hex = packed::detect(&body.replace('?', if may_be_terms { "7" } else { "f" }), &self.options)?;
                if are_bits && !(may_be_terms && body.contains(',')) { Some(Packed::Bits) } else { as_hex }
            }
            Format::Auto => packed::detect(body, &self.options)?,
            Format::Json if !body.trim_start().starts_with('[') => {
                return Err(invalid!("`format=json` needs an array, which starts with ["));
            }
            _ => None,
        };
        if are_hex_words {
            self.collector.written_as(Spelling::of_numbers(16, words()));
        } else if may_be_outputs && digits.is_none() && packed::are_padded_codes(words()) {
            self.collector.written_as(Spelling::of_numbers(10, words()));
        }
        let radix = match digits {
            _ if are_hex_words && longest <= 16 => 16,
            // With a width, each group of digits is a number.
            Some(Packed::Hex { .. }) if self.options.width.is_some() && self.options.word.is_none() => 16,
            Some(Packed::Bits) if Some(longest as u32) == self.options.number_width() => 2,
            digits => return Ok(digits.map(|digits| TextShape::Packed { digits, framed })),
        };
        Ok(Some(TextShape::List(ListStyle { radix: Some(radix), count: None, ..self.list_style("", framed)? })))
    }

    fn table(&self, head: &str, body: &str) -> Result<Option<TableLayout>> {
        if self.options.format != Format::Auto {
            return Ok(None);
        }
        let may_be_decimals = marked_terms(body).is_some();
        match layout::find(self.whole_lines(head), self.collector)? {
            Tabulation::Table(layout) => Ok(Some(layout)),
            Tabulation::Grid if !(may_be_decimals && self.options.decimal.is_some()) => {
                let marks = if may_be_decimals {
                    "; if each line is one number, name its decimal mark with `decimal`"
                } else {
                    ""
                };
                Err(invalid!("this is a grid of numbers with no header or index").advise(format!(
                    "choose one column with `column`, or read it row by row with `format=list`{marks}"
                )))
            }
            Tabulation::Grid | Tabulation::Neither => Ok(None),
        }
    }

    /// A contest problem may start with a count and an index on one line, over a much longer line of terms.
    fn ensure_no_parameters(&self, body: &str) -> Result<()> {
        let Some((first, rest)) = body.trim().split_once('\n') else { return Ok(()) };
        let parameters = first.split_whitespace().count();
        let counts = [rest.lines().next().unwrap_or(rest), rest].map(|text| text.split_whitespace().count());
        let has_count =
            first.split_whitespace().any(|number| number.parse().is_ok_and(|count| counts.contains(&count)));
        let is_open = self.options.format == Format::Auto && self.options.skip == 0;
        if is_open
            && (2..=3).contains(&parameters)
            && counts[0] > 2 * parameters
            && (has_count || !self.text.is_complete())
        {
            return Err(invalid!(
                "the first line, {}, looks like a count of the terms and not like terms",
                quoted(first)
            )
            .advise(format!("drop it with `skip={parameters}`, or keep it with `format=list`")));
        }
        Ok(())
    }

    fn list_style(&self, body: &str, bracketed: bool) -> Result<ListStyle> {
        let (marks, inner_commas) = list_marks(body, bracketed, &self.options)?;
        let mut lines = body.lines().map(str::trim).filter(|line| !line.is_empty());
        let first = lines.next().and_then(|first| first.parse::<u64>().ok());
        let has_several = |line: &str| line.split([' ', '\t', ',', ';']).filter(|term| !term.is_empty()).count() > 1;
        let is_column = !bracketed && (inner_commas || lines.next().is_some_and(|second| !has_several(second)));
        let may_count = |&count: &u64| {
            (1..lincomp_core::limits::TERMS).contains(&count) && !inner_commas && self.options.format == Format::Auto
        };
        let count = first.filter(may_count);
        Ok(ListStyle { marks, inner_commas, radix: None, is_numbered: false, is_column, count })
    }
}

fn without_comments(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some(start) = text.find(['#', '/', '%', '(', '`']) {
        let (before, rest) = text.split_at(start);
        kept += before;
        // Julia writes a fraction with two slashes.
        let in_fraction = rest.starts_with("//") && kept.ends_with(|c: char| c.is_ascii_digit());
        text = match comment_len(rest).filter(|_| !in_fraction) {
            Some(len) => {
                kept.push(' ');
                &rest[len..]
            }
            None => {
                let (mark, after) = rest.split_at(1 + usize::from(in_fraction));
                kept += mark;
                after
            }
        };
    }
    kept + text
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

/// The marks of a list, and whether a comma between two digits is inside a term.
fn list_marks(body: &str, bracketed: bool, options: &Options) -> Result<(Marks, bool)> {
    match (options.decimal, marked_terms(body)) {
        (Some(decimal), marked) => {
            let inner_commas = marked.is_some() || (decimal == Decimal::Comma && !body.contains('"'));
            Ok((Marks { decimal, thousands: true }, inner_commas))
        }
        // Among the entries of matrices, a comma parts two of them.
        (None, Some(example)) if options.format == Format::Auto && options.shape.is_none() => {
            // One term to a line, or between semicolons, is how a spreadsheet writes them.
            let cells = body.split(['\n', ';']);
            let are_apart = !bracketed && cells.clone().all(|cell| cell.trim().is_empty() || is_numeric(cell));
            match Marks::infer(cells.clone(), body.contains(';').then_some(Decimal::Comma), options) {
                Ok(marks) if are_apart => Ok((marks.ensure_clear(cells, options)?, true)),
                _ => Err(ambiguous(example).advise(
                    "name the decimal mark with `decimal=point` or `decimal=comma`, or read each comma as parting two terms with `format=list`",
                )),
            }
        }
        _ => {
            let quoted_cells = body.split('"').skip(1).step_by(2);
            let marks = Marks::infer(quoted_cells, Some(Decimal::Point), options)?;
            // In the brackets of a language, a point is decimal.
            let cells = body.split([' ', '\t', '\n', ',', ';', '"']).filter(|_| !bracketed);
            Ok((marks.ensure_clear(cells, options)?, false))
        }
    }
}
