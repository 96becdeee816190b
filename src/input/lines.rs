//! Input that holds several sequences: one on each line, or one in each of some columns.

use super::feed::with_text;
use super::oeis::is_a_number;
use super::source::{Patient, whole};
use super::text::is_content;
use super::{Input, Options, read};
use crate::error::invalid;
use crate::runtime::{Task, memory, parallel};
use crate::{ErrorKind, Result};
use std::io::Read;

/// A batch of lines is shared among the threads once it has this many, or this many bytes.
const BATCH_LINES: usize = 1 << 10;
const BATCH_BYTES: usize = 1 << 22;

/// One line that holds a sequence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    /// From 1.
    pub number: u64,
    /// The name in front of the terms, such as `A000045`.
    pub label: Option<String>,
    /// The terms, or what is wrong with them.
    pub input: Result<Input>,
}

impl Line {
    fn read(number: u64, text: &str, options: &Options) -> Self {
        let (label, terms) = split_label(text);
        let skipped = text[..text.len() - terms.len()].chars().count() as u64;
        let input = read(terms.as_bytes(), options).map_err(|error| {
            let column = error.place().map_or(1, |place| place.column);
            error.placed(number, skipped + column)
        });
        Self { number, label: label.map(String::from), input }
    }
}

/// A label is a word that starts with a letter. One that could be hex needs a mark after it, unless it is an A-number.
fn split_label(line: &str) -> (Option<&str>, &str) {
    let line = line.trim_start();
    let (word, rest) = line.split_at(line.find([' ', '\t', ',', ';', ':', '=']).unwrap_or(line.len()));
    let word = word.trim_matches('"');
    let is_name = word.starts_with(char::is_alphabetic) && !word.contains(['(', '[', '\'', '"']);
    let is_term = word.bytes().all(|byte| byte.is_ascii_hexdigit()) || super::cell::truth(word).is_some();
    let is_marked = [": ", "=", " =", "\t"].iter().any(|mark| rest.starts_with(mark));
    if !is_name || rest.is_empty() || (is_term && !is_marked && !is_a_number(word)) {
        return (None, line);
    }
    let rest = rest.trim_start();
    (Some(word), rest.strip_prefix([',', ';', ':', '=']).unwrap_or(rest))
}

/// Gives `sink` each line that is not empty, a comment or bare separators, with its number, until it says to stop.
fn content_lines(source: &mut dyn Read, sink: &mut dyn FnMut(u64, String) -> Result<bool>) -> Result<()> {
    with_text(source, &mut |mut text| {
        let mut number = 0;
        while let Some(line) = text.next_line()? {
            number += 1;
            // A spreadsheet writes an empty row as its separators.
            let is_blank = line.chars().all(|character| matches!(character, ',' | ';') || character.is_whitespace());
            if is_content(&line) && !is_blank && !sink(number, line)? {
                break;
            }
        }
        Ok(())
    })
}

/// Reads each line as a sequence of its own, and does `work` on it, on all the threads and in constant memory.
///
/// `sink` gets the results in order, and says whether to go on. Empty lines and comments are passed over.
///
/// ```
/// let mut labels = Vec::new();
/// let text = "# two of them\nA000045 ,0,1,1,2,\n1,2,4\n";
/// lincomp::input::for_each_line(text.as_bytes(), &Default::default(), |line| line.label, |label| {
///     labels.push(label);
///     true
/// })?;
/// assert_eq!(labels, [Some("A000045".into()), None]);
/// # Ok::<(), lincomp::Error>(())
/// ```
pub fn for_each_line<T: Send>(
    mut source: impl Read,
    options: &Options,
    work: impl Fn(Line) -> T + Sync,
    mut sink: impl FnMut(T) -> bool,
) -> Result<()> {
    // Options that contradict each other are no line's fault.
    super::Collector::new(options)?;
    let task = Task::begin(0);
    let mut finish = |batch: Vec<(u64, String)>| {
        let results =
            parallel::map(true, batch.len(), |place| work(Line::read(batch[place].0, &batch[place].1, options)));
        task.advance(0).map(|()| results.into_iter().all(&mut sink))
    };
    let mut batch = Vec::new();
    let mut bytes = 0;
    let mut is_empty = true;
    let outcome = content_lines(&mut source, &mut |number, line| {
        is_empty = false;
        bytes += line.len();
        batch.push((number, line));
        if batch.len() < BATCH_LINES && bytes < BATCH_BYTES {
            return Ok(true);
        }
        bytes = 0;
        finish(std::mem::take(&mut batch))
    });
    finish(batch)?;
    outcome?;
    if is_empty { Err(invalid!("no terms were read: the input has no lines")) } else { Ok(()) }
}

/// Reads several sequences: the named columns of a table, or with none, each line, or each list in a list of lists.
pub fn read_together(mut source: impl Read, options: &Options, columns: &[String]) -> Result<Vec<Input>> {
    if !columns.is_empty() {
        let content = whole(&mut Patient(source))?;
        let of_column = |name: &String| read(&content[..], &Options { column: Some(name.clone()), ..options.clone() });
        return columns.iter().map(of_column).collect();
    }
    let mut lines = Vec::new();
    content_lines(&mut source, &mut |number, line| {
        memory::count(line.len(), "holding the terms")?;
        lines.push((number, line));
        Ok(true)
    })?;
    let hint = "each line is read as a sequence; for a table, name each of its columns with `column`";
    let mut inputs = Vec::<Input>::new();
    for (number, text) in inner_lists(&lines).unwrap_or(lines) {
        let input = Line::read(number, &text, options).input.map_err(|error| {
            if error.kind() == ErrorKind::Invalid && error.remedy().is_none() { error.advise(hint) } else { error }
        })?;
        if let Some(first) = inputs.first().filter(|first| first.format != input.format) {
            let cause = invalid!("this line is read as {}, but the first as {}", input.reading, first.reading);
            return Err(cause.advise(format!("{hint}, or else give `format`")).on_line(number));
        }
        inputs.push(input);
    }
    if inputs.is_empty() { Err(invalid!("no terms were read: the input has no lines")) } else { Ok(inputs) }
}

/// The lists in `[[1, 2], [3, 4]]` or `{{1, 2}, {3, 4}}`, each with the line that it starts on.
fn inner_lists(lines: &[(u64, String)]) -> Option<Vec<(u64, String)>> {
    let mut lists = Vec::<(u64, String)>::new();
    let mut depth = 0;
    for (number, line) in lines {
        for character in line.chars().chain([' ']) {
            match (character, depth) {
                ('[' | '{', 0) if lists.is_empty() => depth = 1,
                ('[' | '{', 1) => {
                    depth = 2;
                    lists.push((*number, "[".into()));
                }
                (']' | '}', 1) => depth = 0,
                (']' | '}', 2) => {
                    depth = 1;
                    lists.last_mut()?.1.push(']');
                }
                (_, 2) => lists.last_mut()?.1.push(character),
                (',' | ' ' | '\t', _) => {}
                _ => return None,
            }
        }
    }
    (depth == 0 && !lists.is_empty()).then_some(lists)
}
