//! Registers in practice: running, describing, identifying and undoing them. `docs/registers.md` gives the conventions.

mod candidates;
mod descramble;
mod describe;
mod explanation;
mod fit;
mod identify;
mod notations;
mod offset;
mod period;
mod register;
mod scoring;
mod search;
mod standards;
#[cfg(test)]
mod tests;

pub use descramble::Descrambler;
pub use describe::Description;
pub use explanation::{Explanation, Identification};
pub use identify::identify;
pub use register::{Register, RegisterOptions};
pub use standards::Standard;
