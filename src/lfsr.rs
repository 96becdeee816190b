//! Registers in practice: running, describing, identifying and undoing them. `docs/registers.md` gives the conventions.

pub use crate::capture::{Explanation, Frames, Identification, identify, identify_capture};
pub use crate::register::{Descrambler, Description, Framing, LineCode, Register, RegisterOptions, Slip, Standard};
