//! The models: one file each, with a type that implements [`ModelRule`](super::rule::ModelRule).

mod algebraic;
pub mod constant;
mod differential;
mod known;
mod modular;
mod polynomial;
mod regular;
mod triangle;
mod truncated;
mod xor;

use crate::transforms::{Transformed, divisors, product};
use crate::{Problem, Rule};
use lincomp_core::Result;

pub use known::{Need, Outcome, Provenance};

use super::rule::{ModelEntry, entry};
use crate::Model;

pub use polynomial::as_it_is as holonomic_as_it_is;

/// A recurrence of either kind that holds with no correction.
pub fn recurrence_as_it_is(problem: &Problem) -> Result<Option<Rule>> {
    match constant::as_it_is(problem)? {
        Some(rule) if rule.is_sure() => Ok(Some(rule)),
        doubtful => Ok(holonomic_as_it_is(problem)?.or(doubtful)),
    }
}

/// In the order in which they rank.
pub const MODELS: [ModelEntry; 13] = [
    entry::<constant::Constant>(),
    entry::<polynomial::Holonomic>(),
    entry::<algebraic::Equation>(),
    product::ENTRY,
    divisors::ENTRY,
    entry::<regular::Regular>(),
    entry::<triangle::Triangle>(),
    entry::<Transformed>(),
    entry::<differential::Differential>(),
    entry::<modular::Modular>(),
    entry::<known::Known>(),
    entry::<xor::Xor>(),
    entry::<truncated::Truncated>(),
];

/// The keys that a report has for a rule of this model, or with none, those of every model.
pub fn keys_of(model: Option<Model>) -> Vec<&'static str> {
    let mut keys = Vec::new();
    let models =
        MODELS.iter().map(|entry| (entry.about)()).filter(|about| model.is_none_or(|model| model == about.model));
    for &key in models.flat_map(|about| about.keys) {
        keys.extend((!keys.contains(&key)).then_some(key));
    }
    keys
}
