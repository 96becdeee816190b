//! Sentences that mention settings, which each front end words in its own way.
//!
//! In the source, a setting stands between backticks, with or without a value: ``"use `format=hex`"``. The program
//! words that as a flag, and the Python package as a keyword. Semicolons part the clauses of a sentence, and a command leaves
//! out a clause of advice whose setting it does not take.

use std::fmt;

/// Something that a user can set: a flag of the program, a keyword in Python, or a field of an options type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting<'a> {
    /// In lower case, with underscores: `bit_order`.
    pub name: &'a str,
    /// The value that is meant, if one is.
    pub value: Option<&'a str>,
}

impl<'a> Setting<'a> {
    /// From the text between two backticks, unless that is other code.
    fn parse(text: &'a str) -> Option<Self> {
        let (name, value) = match text.split_once('=') {
            Some((name, value)) => (name, Some(value)),
            None => (text, None),
        };
        let is_name = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
        is_name.then_some(Self { name, value })
    }
}

/// As a command line has it.
impl fmt::Display for Setting<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", if self.name.len() == 1 { "-" } else { "--" }, self.name.replace('_', "-"))?;
        match self.value {
            Some(value) => write!(out, " {value}"),
            None => Ok(()),
        }
    }
}

/// A sentence for a user, which may mention [`Setting`]s. It prints them as a command line has them.
///
/// ```
/// # use lincomp_core as lincomp;
/// let error = lincomp::Field::from_settings(None, Some("7")).unwrap_err();
/// let remedy = error.remedy().unwrap();
/// assert_eq!(remedy.worded(|setting| format!("{:?}", setting.value.unwrap())), r#"to work modulo 7, use "7""#);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message(String);

impl Message {
    /// Any text from the user in it must have been through [`quoted`].
    pub fn new(markup: impl Into<String>) -> Self {
        Self(markup.into())
    }

    pub fn markup(&self) -> &str {
        &self.0
    }

    /// Whether this character is in it, as one of the user's may be.
    pub fn mentions(&self, character: char) -> bool {
        self.0.contains(character)
    }

    /// Without each clause after the first `kept` that names a setting which is not on offer.
    pub(crate) fn clauses_with(&self, kept: usize, offers: &dyn Fn(Setting) -> bool) -> Option<Self> {
        let can_be_followed =
            |clause: &str| clause.split('`').skip(1).step_by(2).filter_map(Setting::parse).all(offers);
        let clauses = self.0.split("; ").enumerate().filter(|(place, clause)| *place < kept || can_be_followed(clause));
        let clauses: Vec<_> = clauses.map(|(_, clause)| clause).collect();
        (!clauses.is_empty()).then(|| Self(clauses.join("; ")))
    }

    /// Without any advice that needs a setting which a front end does not offer.
    pub fn offering(&self, offers: impl Fn(Setting) -> bool) -> Self {
        self.clauses_with(1, &offers).expect("the first clause is kept")
    }

    /// The sentence, with each setting as `word` writes it.
    pub fn worded(&self, word: impl Fn(Setting) -> String) -> String {
        let mut text = String::new();
        for (index, part) in self.0.split('`').enumerate() {
            if index % 2 == 0 {
                text += part;
            } else {
                text += &Setting::parse(part).map_or_else(|| format!("`{part}`"), &word);
            }
        }
        text
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.worded(|setting| setting.to_string()))
    }
}

/// A [`Message`], from the arguments of `format!`.
#[macro_export]
macro_rules! message {
    ($($arguments:tt)*) => { $crate::message::Message::new(format!($($arguments)*)) };
}
pub use crate::message;

/// Text from the user as it may appear in a message: in quotes, short, and unable to steer a terminal or name a setting.
pub fn quoted(text: &str) -> String {
    quoted_up_to(text, 40)
}

/// The same for a name that the user may have to give back, and so is cut short only if it is absurdly long.
pub fn quoted_name(name: &str) -> String {
    quoted_up_to(name, 1024)
}

fn quoted_up_to(text: &str, most: usize) -> String {
    let mut shown = String::from("\"");
    for character in text.chars().take(most) {
        match character {
            '"' | '\'' | '\\' => shown.push(character),
            '`' => shown.push('\''),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown + if text.chars().nth(most).is_some() { "\"..." } else { "\"" }
}

/// A count, with commas from five digits on.
pub fn grouped(count: impl TryInto<u128>) -> String {
    let digits = count.try_into().ok().expect("a count is not negative").to_string();
    let comma = |place: usize| digits.len() > 4 && place > 0 && (digits.len() - place).is_multiple_of(3);
    digits
        .chars()
        .enumerate()
        .flat_map(|(place, digit)| comma(place).then_some(',').into_iter().chain([digit]))
        .collect()
}
