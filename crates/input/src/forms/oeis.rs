//! An entry of the OEIS, in JSON or in its internal format.
//!
//! In that format each line starts with a code and the A-number. The lines `%S`, `%T` and `%U` hold the terms, and `%O`
//! the first index. Old entries have the signed terms in `%V`, `%W` and `%X`.

use super::form::Form;
use crate::syntax::lead_in::is_a_number;
use crate::syntax::number;
use crate::text::Text;
use crate::{Collector, Format, Options};
use lincomp_core::error::{invalid, past_limit};
use lincomp_core::{Element, Error, Result, limits};

pub const ENTRY: Form = Form { name: "an OEIS entry", format: Format::List, start, read };
pub const JSON: Form = Form { name: "an OEIS entry in JSON", format: Format::List, start: json_start, read: read_json };

/// The code, the A-number if the line has it, and the rest.
fn parts(line: &str) -> Option<(char, Option<&str>, &str)> {
    let rest = line.trim_start().strip_prefix('%')?;
    let code = rest.chars().next().filter(char::is_ascii_alphabetic)?;
    let rest = rest[1..].strip_prefix(' ')?;
    Some(match rest.split_once(' ') {
        Some((name, content)) if is_a_number(name) => (code, Some(name), content),
        _ => (code, None, rest),
    })
}

fn starts_terms(content: &str) -> bool {
    content.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-')
}

fn start<'a>(head: &'a str, _: &Options) -> Result<Option<&'a str>> {
    let mut lines = head.lines().filter_map(parts);
    Ok(lines
        .any(|(code, name, rest)| code == 'S' && starts_terms(rest) && (name.is_some() || rest.contains(',')))
        .then_some(head))
}

fn read(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let mut unsigned = String::new();
    let mut signed = String::new();
    while let Some(line) = text.next_line()? {
        let Some((code, _, content)) = parts(&line) else { continue };
        let terms = match code {
            'S' if !unsigned.is_empty() => return Err(several()),
            'S' | 'T' | 'U' => &mut unsigned,
            'V' | 'W' | 'X' => &mut signed,
            'O' => {
                first_index(content).into_iter().for_each(|index| collector.number_from(index));
                continue;
            }
            _ => continue,
        };
        *terms += content.trim().trim_end_matches(',');
        *terms += ",";
        if terms.len() > limits::DIGITS {
            return Err(past_limit!("this entry is past the limit of {} characters", limits::DIGITS));
        }
    }
    push_terms(if signed.is_empty() { &unsigned } else { &signed }, collector)
}

/// The strings that have this key.
fn strings<'a>(json: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    let value =
        |after: &'a str| after.trim_start().strip_prefix(':')?.trim_start().strip_prefix('"')?.split('"').next();
    json.split(key).skip(1).filter_map(value)
}

fn json_start<'a>(head: &'a str, _: &Options) -> Result<Option<&'a str>> {
    Ok((head.contains("\"number\"") && strings(head, "\"data\"").any(starts_terms)).then_some(head))
}

fn read_json(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let json = text.all()?;
    let [terms] = strings(&json, "\"data\"").collect::<Vec<_>>()[..] else { return Err(several()) };
    let offset = strings(&json, "\"offset\"").next();
    offset.and_then(first_index).into_iter().for_each(|index| collector.number_from(index));
    push_terms(terms, collector)
}

fn several() -> Error {
    invalid!("there are several OEIS entries here").advise("give one at a time")
}

/// The offset's second number is the place of the first term above 1.
fn first_index(offset: &str) -> Option<i64> {
    offset.split(',').next()?.trim().parse().ok()
}

fn push_terms(terms: &str, collector: &mut Collector) -> Result<()> {
    for (index, term) in terms.split_terminator(',').enumerate() {
        let outcome = number(term.trim()).and_then(|number| collector.push(Element(number.value)));
        outcome.map_err(|error| error.at(format_args!("term {}", index + 1)))?;
    }
    Ok(())
}
