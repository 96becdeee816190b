//! Finds the register in a capture, and the shape of the capture around it.
//!
//! ```text
//! input  ->  readings  ->  models, from the finders  ->  the shortest description, if it beats every plain one
//! ```
//!
//! A *reading* turns the input into bits: a bit order, a width, a clock, a line code. A *model* is a register and where it runs.
//! The finders only suggest models, and may be as rash as they like: `scoring` alone decides, by one measure.

mod biased;
mod bits;
mod candidates;
mod doubts;
mod explanation;
mod fit;
mod frames;
mod identify;
mod idle;
mod model;
mod offset;
mod phase;
mod plain;
mod ranking;
mod readings;
mod scoring;
mod search;
mod slips;
mod states;
mod stretch;
#[cfg(test)]
mod tests;
mod text;
mod tracking;
mod usual;

pub use explanation::{Data, Explanation, Frames, Identification, Look, Seen};
pub use identify::{identify, identify_capture};
pub use model::Layout;
pub use readings::{Numbers, Route};
pub use scoring::FOUND_LOG2;
