//! An entry of the OEIS, in JSON or in its internal format.
//!
//! In that format each line starts with a code and the A-number. The lines `%S`, `%T` and `%U` hold the terms, and `%O`
//! the first index. Old entries have the signed terms in `%V`, `%W` and `%X`.

use super::form::KnownForm;
use crate::syntax::lead_in::is_a_number;
use crate::syntax::number;
use crate::text::Text;
use crate::{Collector, Format, Options};
use lincomp_core::{Element, Error, Result, invalid, limits, past_limit};

pub const ENTRY: KnownForm = KnownForm { name: "an OEIS entry", format: Format::List, start, read };
pub const JSON: KnownForm =
    KnownForm { name: "an OEIS entry in JSON", format: Format::List, start: json_start, read: read_json };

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

/// The head may be cut short, so it is not parsed.
fn json_start<'a>(head: &'a str, _: &Options) -> Result<Option<&'a str>> {
    let data = head.split_once("\"data\"").and_then(|(_, rest)| rest.trim_start_matches([':', ' ']).strip_prefix('"'));
    Ok((head.contains("\"number\"") && data.is_some_and(starts_terms)).then_some(head))
}

/// The OEIS gives one entry, a list of them, or an object with that list as its `results`.
fn read_json(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let json: serde_json::Value =
        serde_json::from_str(&text.all()?).map_err(|error| invalid!("this OEIS entry is not valid JSON: {error}"))?;
    let entries = json.get("results").unwrap_or(&json);
    let [entry] = entries.as_array().map_or(std::slice::from_ref(entries), Vec::as_slice) else {
        return Err(several());
    };
    entry["offset"].as_str().and_then(first_index).into_iter().for_each(|index| collector.number_from(index));
    push_terms(entry["data"].as_str().unwrap_or_default(), collector)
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
