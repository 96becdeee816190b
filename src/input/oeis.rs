//! The internal format of the OEIS, in which each line starts with a code and the sequence's A-number.
//!
//! The lines `%S`, `%T` and `%U` hold the terms, and `%O` the first index. Old entries have the signed terms in `%V`,
//! `%W` and `%X`.

use super::Collector;
use super::text::Text;
use crate::error::{invalid, past_limit};
use crate::syntax::number;
use crate::{Element, Result, limits};

pub fn is_a_number(text: &str) -> bool {
    text.strip_prefix('A').is_some_and(|digits| digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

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

pub fn is_entry(head: &str) -> bool {
    let starts_terms = |content: &str| content.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-');
    head.lines()
        .filter_map(parts)
        .any(|(code, name, content)| code == 'S' && starts_terms(content) && (name.is_some() || content.contains(',')))
}

pub fn read(text: &mut Text, collector: &mut Collector) -> Result<()> {
    let mut unsigned = String::new();
    let mut signed = String::new();
    while let Some(line) = text.next_line()? {
        let Some((code, _, content)) = parts(&line) else { continue };
        let terms = match code {
            'S' if !unsigned.is_empty() => {
                return Err(invalid!("there are several OEIS entries here").advise("give one at a time"));
            }
            'S' | 'T' | 'U' => &mut unsigned,
            'V' | 'W' | 'X' => &mut signed,
            'O' => {
                collector.file_index = content.split(',').next().and_then(|offset| offset.trim().parse().ok());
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
    let terms = if signed.is_empty() { unsigned } else { signed };
    for (index, term) in terms.split_terminator(',').enumerate() {
        let outcome = number(term.trim()).and_then(|number| collector.push(Element(number.value)));
        outcome.map_err(|error| error.at(format_args!("term {}", index + 1)))?;
    }
    Ok(())
}
