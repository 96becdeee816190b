//! The engine: the paper's step, its online form, divide and conquer, and the multimodular driver for Q.

mod binary_lanes;
mod binary_leaf;
mod classical;
mod construction;
mod driver;
mod engine;
mod generator;
pub(crate) mod interpolation;
pub(crate) mod joint;
mod leaf;
pub(crate) mod lifting;
pub(crate) mod modular;
mod multimodular;
mod order_basis;
mod rational_problem;
mod rational_profile;
mod reconstruction;
mod recursion;
mod solution;
mod synthesizer;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use binary_lanes::complexities_in_lanes;
pub use classical::{dai_euclid, massey};
pub use construction::Step;
pub use engine::complexity;
pub(crate) use engine::{exact_jumps, ratios, solve, solve_as_if_prime};
pub(crate) use generator::{Generator, minimal_generator};
pub(crate) use order_basis::order_basis;
pub(crate) use reconstruction::Image;
pub(crate) use solution::{Jumps, Solution, Want};
pub use synthesizer::{Synthesizer, check_viable};
