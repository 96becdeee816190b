//! What text looks like: cells, labels, comments and brackets. No field and no option has a say here.

mod brackets;
pub mod cell;
pub mod comment;
pub mod frame;
pub mod index_mark;
pub mod lead_in;
mod tex;
mod time;

pub use brackets::{Item, inside, is_literal, items, leading_literal, split, unquoted};
pub use lincomp_core::syntax::{monomials, number, plain};
pub use tex::without_tex;
pub use time::Time;
