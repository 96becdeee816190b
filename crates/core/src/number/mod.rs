//! Integers and fractions of any size, where dashu alone would take quadratic time; and linear algebra on them.

mod binary_system;
mod elimination;
mod gcd;
pub mod lattice;
mod limbs;
mod rational;
#[cfg(test)]
mod tests;

pub use binary_system::BinaryBasis;
pub use elimination::eliminate;
pub use gcd::{gcd, inverse, small_cofactor};
pub use limbs::{from_limbs, limbs, signed_limbs};
pub use rational::Rational;
