//! Recurrences modulo any integer m.
//!
//! ```text
//! m  ->  coprime parts q^e  ->  for each: lifting, and the general algorithm on what is left  ->  joined by the CRT
//! ```
//!
//! The complexity modulo m is the greatest of those modulo the parts. A base q need not be prime: it is treated as one
//! until a zero divisor shows a factor, and then the part is split.

mod basis;
mod lifting;
mod modulus;
mod parts;
mod recurrence;
mod series;
mod solving;
#[cfg(test)]
mod tests;

pub use modulus::Modulus;
pub use recurrence::{ModularRecurrence, find_modulo};
pub use solving::{greatest_divisor, is_usual};
