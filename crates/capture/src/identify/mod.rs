//! Finds the register in a capture, and the shape of the capture around it, by minimum description length.
//!
//! ```text
//! input  ->  readings  ->  candidates  ->  each scored alone  ->  vetoes  ->  one sort  ->  doubts
//!                         \________ in rounds, cheapest first ________/
//! ```
//!
//! A *reading* turns the input into bits: a bit order, a width, a clock, a line code. A *model* is a register and its *layout*,
//! which says where it runs. A *null model* describes the bits with no register.
//! The finders only suggest models, and may be as rash as they like. `scoring` decides, by the numbers in `constants`.
//! The shortest description wins, if it beats every null model.

mod bits;
mod constants;
mod explanation;
mod finders;
mod layouts;
mod model;
mod offset;
mod phase;
mod pieces;
mod pipeline;
mod readings;
mod rounds;
pub mod scoring;
mod seen;

pub use constants::FOUND_LOG2;
pub use explanation::{Data, Explanation, Identification};
pub use layouts::{Frames, Outline};
pub use pieces::Pieces;
pub use pipeline::{identify, identify_capture};
pub use readings::{Numbers, Route};
pub use scoring::checks::DataCheck;
pub use seen::{Look, NearMiss, Seen};
