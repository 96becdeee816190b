//! The engine: the paper's step, its online form, divide and conquer, and the multimodular driver for Q.

mod binary_lanes;
mod binary_leaf;
mod bit_sliced;
pub mod blocks;
mod classical;
mod construction;
mod driver;
mod engine;
mod generator;
pub mod interpolation;
pub(crate) mod joint;
mod leaf;
pub mod lifting;
pub mod modular;
mod multimodular;
mod order_basis;
mod rational_problem;
mod rational_profile;
mod rational_ratios;
mod reconstruction;
mod recursion;
mod solution;
mod synthesizer;
#[cfg(test)]
mod tests;
mod walk;

pub use classical::{dai_euclid, massey};
pub use construction::Step;
pub use engine::complexity;
pub use engine::solve;
pub(crate) use engine::{exact_jumps, ratios, solve_as_if_prime};
pub(crate) use generator::{MatrixGenerator, minimal_generator};
pub use order_basis::order_basis;
pub use reconstruction::Image;
pub(crate) use solution::Jumps;
pub use solution::{Solution, Want};
pub use synthesizer::{Synthesizer, check_viable};
