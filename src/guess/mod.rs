//! Guesses the rule behind some terms.
//!
//! Each model has a file that looks for its rule, and `ranking` chooses among their answers. Over Q a search runs modulo one
//! prime, and only its winner is lifted. Every answer is then checked exactly, on every term.

mod algebraic;
mod answer;
mod breakage;
mod closed_form;
mod constant;
mod differences;
mod equation;
mod export;
mod formula;
mod growth;
mod operator;
mod polynomial;
mod problem;
mod ranking;
mod relations;
mod repairs;
mod residues;
#[cfg(test)]
mod tests;
mod twister;
mod xor;

pub use answer::{Answer, Model, Rule};
pub use breakage::{Breakage, breakage};
pub use closed_form::{ClosedForm, closed_form};
pub use export::{Language, export};
pub use formula::formula;
pub use growth::growth;
pub use problem::{Bounds, Problem};
pub use ranking::{Limit, answers, limits};
