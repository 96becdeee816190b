//! What a report says to people, apart from how it is laid out.
//!
//! A report opens with its answer, and then says once how sure that is. [`terminal`](super::terminal) lays the parts out as
//! text. A notebook and the page get them as values, and lay them out in their own ways.

use super::Value;
use super::prose::Word;
use lincomp_core::{Message, Result, memory};
use std::sync::Arc;

pub type Parts = Vec<Part>;

#[derive(Clone)]
pub enum Part {
    /// The answer, in a sentence.
    Answer(String),
    /// The answer as equations, one to a line, and the same in LaTeX if it has that form.
    Formula(Vec<String>, Option<String>),
    /// How sure the answer is.
    Certainty(String),
    /// The same, where it should not be relied on.
    Doubt(String),
    Paragraph(Message),
    /// What another command would add, or the setting `full`. A front end that has no such thing leaves it out.
    Referral(Message),
    /// Another rule that fits, and the model that gives it.
    Alternative(String, lincomp_guess::Model),
    Table(TextTable),
    /// Command lines to copy, under a caption.
    Commands(String, Vec<String>),
    /// How the input was read.
    Input(String),
    /// A plot in characters, which a front end that draws leaves out.
    Chart(String),
    /// Text that must stay as it is, such as a program.
    Verbatim(String),
    /// The same, where it may be too long to hold.
    Stream(TextPieces),
}

/// Text that is made a piece at a time.
#[derive(Clone)]
pub struct TextPieces {
    pub count: usize,
    pub piece: Arc<dyn Fn(usize) -> Result<String> + Send + Sync>,
}

impl TextPieces {
    pub fn of(text: String) -> Self {
        Self { count: 1, piece: Arc::new(move |_| Ok(text.clone())) }
    }

    /// The whole text. It is an error if there is no room for it.
    pub fn joined(&self) -> Result<String> {
        let mut text = (self.piece)(0)?;
        memory::ensure(text.len().saturating_mul(3 * self.count), "the text of this many terms")?;
        for number in 1..self.count {
            text += &(self.piece)(number)?;
        }
        Ok(text)
    }
}

#[derive(Clone, Default)]
pub struct TextTable {
    /// The caption, the header and the legend may each be empty.
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub legend: String,
}

impl Part {
    /// A paragraph, whose settings stand between backticks, as in any [`Message`].
    pub fn paragraph(markup: impl Into<String>) -> Self {
        Self::Paragraph(Message::new(markup))
    }

    pub fn referral(markup: impl Into<String>) -> Self {
        Self::Referral(Message::new(markup))
    }

    /// A [`Certainty`](Self::Certainty) or a [`Doubt`](Self::Doubt), with a sentence in front that says what it is of.
    pub fn after(self, subject: &str) -> Self {
        match self {
            Self::Certainty(sentence) => Self::Certainty(format!("{subject} {sentence}")),
            Self::Doubt(sentence) => Self::Doubt(format!("{subject} {sentence}")),
            _ => unreachable!("only a verdict has a subject"),
        }
    }

    /// What would be the answer of another report, as a later part of this one.
    pub fn in_passing(self) -> Self {
        match self {
            Self::Answer(sentence) => Self::paragraph(sentence),
            Self::Formula(lines, _) => Self::Table(TextTable::of(lines.into_iter().map(|line| [line]))),
            other => other,
        }
    }

    /// An object with its `kind`, and its `text`, `lines` or `rows`.
    pub fn value(self, word: Word) -> Result<Value> {
        let text = |text: String| vec![("text", text.into())];
        let (kind, entries) = match self {
            Self::Answer(sentence) => ("answer", text(sentence)),
            Self::Formula(lines, latex) => {
                ("formula", vec![("lines", Value::from_iter(lines)), ("latex", latex.into())])
            }
            Self::Certainty(sentence) => ("certainty", text(sentence)),
            Self::Doubt(sentence) => ("doubt", text(sentence)),
            Self::Paragraph(message) => ("paragraph", text(message.worded(word))),
            Self::Referral(message) => ("referral", text(message.worded(word))),
            Self::Alternative(sentence, model) => {
                ("alternative", vec![("text", sentence.into()), ("model", model.to_string().into())])
            }
            Self::Table(TextTable { caption, header, rows, legend }) => {
                let rows = rows.into_iter().map(Value::from_iter).collect();
                (
                    "table",
                    vec![
                        ("text", caption.into()),
                        ("header", Value::from_iter(header)),
                        ("rows", rows),
                        ("legend", legend.into()),
                    ],
                )
            }
            Self::Commands(caption, lines) => {
                ("commands", vec![("text", caption.into()), ("lines", Value::from_iter(lines))])
            }
            Self::Input(sentence) => ("input", text(sentence)),
            Self::Chart(lines) => ("chart", text(lines)),
            Self::Verbatim(lines) => ("verbatim", text(lines)),
            Self::Stream(pieces) => ("verbatim", text(pieces.joined()?)),
        };
        Ok(Value::Object([("kind", kind.into())].into_iter().chain(entries).collect()))
    }
}

impl TextTable {
    pub fn of<R: Into<Vec<String>>>(rows: impl IntoIterator<Item = R>) -> Self {
        Self { rows: rows.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    pub fn under(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    pub fn headed(self, header: &[&str]) -> Self {
        Self { header: header.iter().map(|&name| name.into()).collect(), ..self }
    }

    pub fn explained(self, legend: impl Into<String>) -> Self {
        Self { legend: legend.into(), ..self }
    }
}

/// A table of names and values, and how to see the rest if any was cut short.
pub fn details(rows: Vec<(&str, String)>) -> Parts {
    let is_cut = rows.iter().any(|row| row.1.contains("..."));
    let table = (!rows.is_empty())
        .then(|| Part::Table(TextTable::of(rows.into_iter().map(|(name, value)| [name.into(), value]))));
    table.into_iter().chain(is_cut.then(|| Part::referral("`full` gives what is cut short."))).collect()
}
