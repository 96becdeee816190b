//! Polynomials: fast products over each field, and the arithmetic built on them.

mod binary;
mod butterflies;
pub(crate) mod dense;
mod division;
mod entries;
mod factoring;
mod form;
mod function;
pub(crate) mod integers;
mod irreducible;
mod kronecker;
mod matrix;
pub(crate) mod matrix_series;
mod ntt;
mod operators;
mod piecewise;
mod plan;
mod polynomial;
mod products;
mod rational_factors;
mod schoolbook;
#[cfg(test)]
mod tests;
pub mod text;
mod transform;

pub use division::Residues;
pub(crate) use entries::{fixed, slices};
pub use factoring::factor;
pub use form::Form;
pub(crate) use form::homogeneous;
pub use function::RationalFunction;
pub use irreducible::is_irreducible;
pub(crate) use matrix::Matrix;
pub use polynomial::Polynomial;
pub(crate) use products::Products;
pub use rational_factors::{Factor, factor_over_q};
pub(crate) use transform::Spectra;
