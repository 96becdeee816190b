//! Guesses the rule behind some terms, for [lincomp](https://docs.rs/lincomp). Programs should use that crate.
//!
//! Each kind of rule is a *model*, with a file in `models/`, and
//! `transforms/` puts a map in front of one. `search` tries them all, and ranks their rules. Over Q a search
//! runs modulo one prime, and only its winner is lifted.
//!
//! Invariants:
//! - Every rule is checked exactly, on every term, once any corrections are made.
//! - One measure of evidence, the bits that a rule saves, decides for every model whether a rule is given or doubted.
//! - Whatever is reported as ruled out was solved for, and has no solution.

mod asymptotics;
mod closed_form;
mod draws;
mod fitting;
mod formula;
mod generators;
mod growth;
mod hypergeometric;
mod model;
mod models;
mod omissions;
mod operator_repairs;
mod parameter;
mod problem;
mod program;
mod program_parts;
mod ranking;
mod relations;
mod repairs;
mod rule;
mod search;
mod stated;
#[cfg(test)]
mod tests;
mod transforms;

use problem::Problem;
use program::Program;
use rule::{Log, ModelInfo, ModelRule};

pub use asymptotics::Asymptotics;
pub use closed_form::{ClosedForm, closed_form};
pub use draws::Symbols;
pub use formula::{holding_from, lagged_sum};
pub use generators::{Generator, seeds::Seeds};
pub use model::{Model, RuledOut};
pub use models::{Need, Outcome, Provenance, keys_of};
pub use parameter::{ParameterRule, Parametric};
pub use program::Language;
pub use repairs::{Stretch, broken_stretch};
pub use rule::Rule;
pub use search::{Findings, Search, Unexplained, guess};
pub use stated::Stated;
