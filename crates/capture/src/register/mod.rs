//! Registers that are known: naming, running, describing and undoing them.

mod codes;
mod descramble;
mod describe;
mod framing;
mod key;
mod lfsr;
mod line;
mod line_codes;
mod naming;
pub mod notations;
mod period;
mod standards;
mod sync;
#[cfg(test)]
mod tests;

pub use codes::Code;
pub use descramble::Descrambler;
pub use describe::Description;
pub use framing::{Burst, Framing, Seed, Slip, SyncWord};
pub use lfsr::{Register, inverted_if};
pub use line::{Receiver, SyncBits, steady_places};
pub use line_codes::LineCode;
pub use naming::RegisterOptions;
pub use notations::Mask;
pub use standards::Standard;
