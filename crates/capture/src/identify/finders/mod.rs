//! Each finder suggests polynomials or models of one kind.

pub mod biased;
pub mod checked;
pub mod fit;
pub mod frames;
pub mod idle;
pub mod polynomials;
pub mod seeds;
pub mod sieves;
pub mod slips;
pub mod states;
pub mod stretch;
pub mod text;
pub mod tracking;
pub mod usual;
