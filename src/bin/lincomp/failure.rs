//! The ways in which a run ends early.

use std::io;

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    Refusal(String),
    /// Whoever read the output has had enough.
    ClosedPipe,
}

impl Failure {
    /// Puts a file's name, or a flag, in front of the message.
    pub fn at(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Refusal(message) => Self::Refusal(format!("{place}: {message}")),
            Self::ClosedPipe => self,
        }
    }
}

impl From<lincomp::Error> for Failure {
    fn from(error: lincomp::Error) -> Self {
        Self::Refusal(error.offering(crate::offered::offers).worded(crate::host::word))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe { Self::ClosedPipe } else { Self::Refusal(error.to_string()) }
    }
}

/// Text that cannot steer a terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|character| if character.is_control() { character.escape_debug().to_string() } else { character.into() })
        .collect()
}
