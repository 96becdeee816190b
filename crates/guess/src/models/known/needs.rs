//! What a search that found no generator can say of each.

use super::variant::{Observed, Variant};
use crate::generators::{Engine, Summed};
use lincomp_core::Shown;

/// An estimate of a lagged generator's next value is short of about this many bits of it.
pub const ESTIMATE_LOSES_BITS: f64 = 2.0;

/// What it would take to find a generator, or one of its calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// The outputs were enough, and it does not fit.
    Nothing,
    /// About so many more terms.
    About(usize),
    AtLeast(usize),
    More,
    /// No number of outputs would make the search short enough.
    TooLong,
}

pub struct Outcome {
    pub generator: &'static str,
    /// The first call that draws so, if one is known. There is none for a search of seeds.
    pub call: Option<String>,
    pub need: Need,
}

/// How many such draws fix the state, and leave this many bits to spare.
pub fn needed(variant: Variant, observed: &[Observed], spare: f64) -> usize {
    let engine = variant.engine();
    let each = mean_bits(variant, observed);
    let is_estimated = matches!(engine, Engine::Lagged(_)) && variant.division.is_none();
    let state = if is_estimated { each * engine.state_words() as f64 } else { variant.state_bits() };
    let by_bits = ((state + spare) / each).ceil() as usize;
    // A bit that is lost from the whole of a long state must be made up from a whole state more.
    let by_steps = engine.fewest_steps().div_ceil(variant.recipe.steps());
    if matches!(engine, Engine::Linear(_)) { by_bits.next_multiple_of(by_steps) } else { by_bits.max(by_steps) }
}

pub fn mean_bits(variant: Variant, observed: &[Observed]) -> f64 {
    (observed.iter().map(|own| variant.bits(own)).sum::<f64>() / observed.len() as f64).max(1e-3)
}

/// For a variant whose draws were too few for its solver, or to be evidence.
pub fn more_for(variant: Variant, observed: &[Observed], spare: f64) -> Need {
    let engine = variant.engine();
    let terms =
        |draws: usize| Some(draws.saturating_sub(observed.len()).div_ceil(variant.form.parts)).filter(|&more| more > 0);
    let more = terms(needed(variant, observed, spare));
    let has_whole_bits = match variant.form.shown {
        Shown::Integer { range, .. } => range.is_power_of_two() && variant.division.is_none(),
        shown => matches!(shown, Shown::Float(_)) && variant.form.plain().is_some(),
    };
    let each = mean_bits(variant, observed);
    match engine {
        Engine::Summed(_) if each <= Summed::LEAST_BITS => Some(Need::TooLong),
        Engine::Lagged(_) if variant.division.is_none() && each <= ESTIMATE_LOSES_BITS => Some(Need::TooLong),
        Engine::Congruential(_) => more.map(Need::About),
        Engine::Summed(_) => terms(Summed::enough(each)).map(Need::About),
        _ if has_whole_bits => more.map(Need::About),
        // The bits of other outputs depend on each other in ways that no count of them shows.
        _ => terms(((variant.state_bits() / each) as usize).min(needed(variant, observed, 0.0))).map(Need::AtLeast),
    }
    .unwrap_or(Need::More)
}
