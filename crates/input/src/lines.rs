//! Input that holds several sequences: one on each line, or one in each of some columns.

use super::feed::with_text;
use super::source::{Patient, whole};
use super::{Input, Options, read};
use crate::syntax::comment::is_content;
use crate::syntax::lead_in::is_a_number;
use crate::syntax::{inside, is_literal, items, leading_literal};
use lincomp_core::{ErrorKind, Result, Task, invalid, memory, parallel};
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
    /// Whether the next line may have to be waited for, so that whatever is held for output should be written now.
    pub precedes_pause: bool,
}

impl Line {
    /// For a sequence that was not read from text.
    pub fn new(number: u64, label: Option<String>, input: Result<Input>) -> Self {
        Self { number, label, input, precedes_pause: false }
    }

    fn read(number: u64, text: &str, options: &Options) -> Self {
        let (label, terms) = split_label(text);
        let skipped = text[..text.len() - terms.len()].chars().count() as u64;
        let input = read(terms.as_bytes(), options).map_err(|error| {
            let column = error.place().map_or(1, |place| place.column);
            error.placed(number, skipped + column)
        });
        Self::new(number, label.map(String::from), input)
    }
}

/// A label is a word that starts with a letter. One that could be hex needs a mark after it, unless it is an A-number.
fn split_label(line: &str) -> (Option<&str>, &str) {
    let line = line.trim_start();
    if let Some((key, rest)) = line.strip_prefix('"').and_then(|rest| rest.split_once("\": ")) {
        return (Some(key), rest);
    }
    let (word, rest) = line.split_at(line.find([' ', '\t', ',', ';', ':', '=']).unwrap_or(line.len()));
    let word = word.trim_matches('"');
    let is_name = word.starts_with(char::is_alphabetic) && !word.contains(['(', '[', '\'', '"']);
    let is_term = word.bytes().all(|byte| byte.is_ascii_hexdigit()) || crate::syntax::cell::truth(word).is_some();
    let is_marked = [": ", "=", " =", "\t"].iter().any(|mark| rest.starts_with(mark));
    if !is_name || rest.is_empty() || (is_term && !is_marked && !is_a_number(word)) {
        return (None, line);
    }
    let rest = rest.trim_start();
    (Some(word), rest.strip_prefix([',', ';', ':', '=']).unwrap_or(rest))
}

/// What comes next in the input.
enum Event {
    /// The number of a line, and the text of its sequence.
    Sequence(u64, String),
    /// The source has nothing more ready.
    Pause,
}

/// Gives `sink` each event, until it says to stop.
///
/// A sequence is each line that is not empty, a comment or bare separators; or each list in a list of lists.
fn sequences(source: &mut dyn Read, sink: &mut dyn FnMut(Event) -> Result<bool>) -> Result<()> {
    with_text(source, &mut |mut text| {
        let mut number = 0;
        while !text.may_pause() || sink(Event::Pause)? {
            let Some(mut line) = text.next_line()? else { break };
            number += 1;
            // A spreadsheet writes an empty row as its separators.
            let is_blank = line.chars().all(|character| matches!(character, ',' | ';') || character.is_whitespace());
            if !is_content(&line) || is_blank {
                continue;
            }
            let first = number;
            let depth = |line: &str| line.matches(['[', '{']).count() as i64 - line.matches([']', '}']).count() as i64;
            let mut open = if opens_lists(&line) { depth(&line) } else { 0 };
            while let Some(next) = if open > 0 { text.next_line()? } else { None } {
                memory::count(next.len(), "holding the terms")?;
                number += 1;
                open += depth(&next);
                line = line + "\n" + &next;
            }
            for (number, sequence) in inner_lists(first, line.trim()).unwrap_or_else(|| vec![(first, line.clone())]) {
                if !sink(Event::Sequence(number, sequence))? {
                    return Ok(());
                }
            }
        }
        Ok(())
    })
}

fn opens_lists(line: &str) -> bool {
    let rest = line.trim().strip_prefix(['[', '{']).map(str::trim_start);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['[', '{', '(', '"', '\'']))
}

/// The lists in `[[1, 2], [3, 4]]` or `{"a": [1, 2], "b": [3, 4]}`, each with its label and the line that it starts on.
fn inner_lists(mut number: u64, text: &str) -> Option<Vec<(u64, String)>> {
    let is_whole = opens_lists(text) && leading_literal(text)? == text.trim_end_matches(';');
    let lists =
        is_whole.then(|| items(inside(text))).filter(|lists| lists.iter().all(|list| is_literal(list.value)))?;
    let mut passed = 0;
    let numbered = lists.iter().map(|list| {
        let start = list.value.as_ptr().addr() - text.as_ptr().addr();
        number += text[std::mem::replace(&mut passed, start)..start].matches('\n').count() as u64;
        let label = list.key.map_or(String::new(), |key| format!("\"{key}\": "));
        (number, label + &list.value.replace('\n', " "))
    });
    Some(numbered.collect())
}

/// Reads each line as a sequence of its own, and does `work` on it, on all the threads and in constant memory.
///
/// `sink` gets the results in order, without waiting for lines that have not come, and says whether to go on. Empty lines and comments are passed over.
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
///
/// # Errors
/// If the input is malformed or ambiguous, has no terms, or does not fit in memory.
pub fn for_each_line<T: Send>(
    mut source: impl Read,
    options: &Options,
    work: impl Fn(Line) -> T + Sync,
    mut sink: impl FnMut(T) -> bool,
) -> Result<()> {
    // Options that contradict each other are no line's fault.
    super::Collector::new(options)?;
    let task = Task::begin(0);
    let mut finish = |batch: Vec<(u64, String)>, is_pause: bool| {
        let results = parallel::map(batch.len() > 1, batch.len(), |place| {
            let line = Line::read(batch[place].0, &batch[place].1, options);
            work(Line { precedes_pause: is_pause && place + 1 == batch.len(), ..line })
        });
        task.advance(0).map(|()| results.into_iter().all(&mut sink))
    };
    let mut batch = Vec::new();
    let mut bytes = 0;
    let mut is_empty = true;
    let outcome = sequences(&mut source, &mut |event| {
        let is_pause = matches!(event, Event::Pause);
        let is_full = batch.len() >= BATCH_LINES || bytes >= BATCH_BYTES;
        if is_pause || is_full {
            bytes = 0;
            if !finish(std::mem::take(&mut batch), is_pause)? {
                return Ok(false);
            }
        }
        if let Event::Sequence(number, line) = event {
            is_empty = false;
            bytes += line.len();
            batch.push((number, line));
        }
        Ok(true)
    });
    finish(batch, true)?;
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
    sequences(&mut source, &mut |event| {
        if let Event::Sequence(number, line) = event {
            memory::count(line.len(), "holding the terms")?;
            lines.push((number, line));
        }
        Ok(true)
    })?;
    let hint = "each line is read as a sequence; for a table, name each of its columns with `column`";
    let mut inputs = Vec::<Input>::new();
    for (number, text) in lines {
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
