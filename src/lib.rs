//! The shortest linear recurrence of a sequence.

mod arch;
mod error;
mod field;
mod limits;
mod poly;
mod runtime;
mod syntax;
mod synthesis;
#[cfg(test)]
mod testing;

pub use arch::Backend;
pub use error::{Error, ErrorKind, Result};
pub use field::{BitOrder, Element, Field, Sequence};
pub use poly::{Form, Polynomial};
pub use runtime::Monitor;
pub use syntax::parse_count;
pub use synthesis::{Step, Synthesizer, check_viable, complexity, dai_euclid, massey};
