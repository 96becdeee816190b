//! Polynomials: fast products over each field, and the arithmetic built on them.

mod binary;
mod blocks;
mod butterflies;
mod division;
mod factoring;
mod form;
pub(crate) mod integers;
mod kronecker;
mod matrix;
mod ntt;
mod polynomial;
mod products;
mod schoolbook;
#[cfg(test)]
mod tests;
pub(crate) mod text;

pub(crate) use blocks::Spectra;
pub(crate) use division::Residues;
pub(crate) use factoring::factor;
pub use form::Form;
pub(crate) use form::homogeneous;
pub(crate) use matrix::Matrix;
pub use polynomial::Polynomial;
pub(crate) use products::{Products, slices};
