//! The models: one file each, with a type that implements [`ModelRule`](super::rule::ModelRule).

mod algebraic;
mod constant;
mod divisors;
mod known;
mod modular;
mod polynomial;
mod product;
mod regular;
mod triangle;
mod truncated;
mod xor;

pub use known::{Need, Outcome, Provenance};

use super::rule::{ModelEntry, entry};
use crate::Model;

/// In the order in which they rank.
pub const MODELS: [ModelEntry; 11] = [
    entry::<constant::Constant>(),
    entry::<polynomial::Holonomic>(),
    entry::<algebraic::Equation>(),
    entry::<product::Product>(),
    entry::<divisors::Divisors>(),
    entry::<regular::Regular>(),
    entry::<triangle::Triangle>(),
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
