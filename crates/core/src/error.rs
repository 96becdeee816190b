//! The library's one error type.

use crate::message::{Message, Setting};
use std::fmt;

pub use crate::message::{quoted, quoted_name};

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a request was refused. It prints as a sentence that names the cause and, where one exists, the remedy.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{ErrorKind, Field};
/// let error = "15".parse::<Field>().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Invalid);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    /// Where it arose, from the outside in: a sheet, a term.
    context: Vec<Message>,
    place: Option<Place>,
    cause: Message,
    remedy: Option<Message>,
}

/// A place in text input. Both count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line, or the row of a sheet.
    pub line: u64,
    /// The character in the line, or in a table the cell.
    pub column: u64,
    /// Whether `column` counts cells, and not characters.
    pub is_cell: bool,
}

/// The broad class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input or an argument is malformed, ambiguous or mathematically impossible.
    Invalid,
    /// The request is past one of the documented limits.
    Limit,
    /// The work would not fit in the memory available.
    Memory,
    /// Reading or writing failed.
    Io,
    /// Whoever was reading the output has closed it.
    Closed,
    /// [`Monitor::cancel`](crate::Monitor::cancel) was called.
    Cancelled,
}

impl Error {
    pub fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, context: Vec::new(), place: None, cause: Message::new(cause), remedy: None }))
    }

    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong.
    pub fn cause(&self) -> &Message {
        &self.0.cause
    }

    /// Where in the text of the input, if that is known.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }

    /// What to do about it, if anything is known to help.
    pub fn remedy(&self) -> Option<&Message> {
        self.0.remedy.as_ref()
    }

    /// The place, the cause and the remedy as one sentence, with each setting as `word` writes it.
    pub fn worded(&self, word: impl Fn(Setting) -> String) -> String {
        let mut parts = Vec::new();
        parts.extend(self.place().map(|place| format!("line {}, column {}", place.line, place.column)));
        parts.extend(self.0.context.iter().map(|context| context.worded(&word)));
        parts.push(self.cause().worded(&word));
        match self.remedy() {
            Some(remedy) => format!("{}; {}", parts.join(": "), remedy.worded(&word)),
            None => parts.join(": "),
        }
    }

    /// Without any remedy that needs a setting which a front end does not offer.
    pub fn offering(mut self, offers: impl Fn(Setting) -> bool) -> Self {
        self.0.remedy = self.0.remedy.and_then(|remedy| remedy.clauses_with(0, &offers));
        self
    }

    /// With this remedy in place of any other.
    pub fn advise(mut self, remedy: impl Into<String>) -> Self {
        self.0.remedy = Some(Message::new(remedy));
        self
    }

    /// Says in what it arose, such as `term 7`.
    pub fn at(mut self, context: impl fmt::Display) -> Self {
        self.0.context.insert(0, Message::new(context.to_string()));
        self
    }

    /// For an error in text that is one line of a longer input.
    pub fn on_line(self, line: u64) -> Self {
        let column = self.place().map_or(1, |place| place.column);
        self.placed(line, column)
    }

    pub fn placed(mut self, line: u64, column: u64) -> Self {
        self.0.place = Some(Place { line, column, is_cell: false });
        self
    }

    pub fn placed_in_cell(mut self, line: u64, column: u64) -> Self {
        self.0.place = Some(Place { line, column, is_cell: true });
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.worded(|setting| setting.to_string()))
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        // A reader of ours passes its own errors through `Read` in this way.
        error.downcast::<Self>().unwrap_or_else(|error| {
            let kind = if error.kind() == std::io::ErrorKind::BrokenPipe { ErrorKind::Closed } else { ErrorKind::Io };
            Self::new(kind, error.to_string().replace('`', "'"))
        })
    }
}

/// An error for bad input, from the arguments of `format!`.
#[macro_export]
macro_rules! invalid {
    ($($message:tt)*) => { $crate::Error::new($crate::ErrorKind::Invalid, format!($($message)*)) };
}

/// An error for a request that is past a limit, from the arguments of `format!`.
#[macro_export]
macro_rules! past_limit {
    ($($message:tt)*) => { $crate::Error::new($crate::ErrorKind::Limit, format!($($message)*)) };
}

/// An enum that parses from the values of a setting, and lists them when it cannot.
#[macro_export]
macro_rules! named_choices {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum $name { $($(#[$variant_doc])* $variant,)* }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                match text.to_ascii_lowercase().as_str() {
                    $($text => Ok(Self::$variant),)*
                    _ => Err($crate::error::invalid!("{} is not one of {}", $crate::error::quoted(text), [$($text),*].join(", "))),
                }
            }
        }

        $crate::scalar!($name, $crate::settings::Domain::Choice(&[$($text),*]), parse: str::parse, to: |choice| choice.to_string().into());

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.write_str(match self { $(Self::$variant => $text,)* })
            }
        }
    };
}

pub use {invalid, named_choices, past_limit};
