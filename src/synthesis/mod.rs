//! The engine: the paper's step, its online form, divide and conquer, and the multimodular driver for Q.

mod binary_leaf;
mod classical;
mod construction;
mod driver;
mod hankel;
mod leaf;
mod modular;
mod multimodular;
mod reconstruction;
mod recursion;
mod solution;
mod synthesizer;
#[cfg(test)]
mod tests;

pub use classical::{dai_euclid, massey};
pub use construction::Step;
pub use solution::complexity;
pub(crate) use solution::{Jumps, Solution, Want, exact_jumps, ratios, solve};
pub use synthesizer::{Synthesizer, check_viable};
