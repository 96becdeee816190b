//! Shift registers for [lincomp](https://docs.rs/lincomp): running a known one, and finding one in a capture or in a
//! packet's check.
//!
//! Programs should use `lincomp::lfsr` and `lincomp::checksum`.
//!
//! Invariants:
//! - [`register`] knows nothing of searching, and works on a stream in constant memory.
//! - Whatever [`identify`] finds, a [`Descrambler`](register::Descrambler) can undo.
//! - A register is found only if it describes the capture far more briefly than any model without one.

pub mod checksum;
pub mod identify;
pub mod register;
