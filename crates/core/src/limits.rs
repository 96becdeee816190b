//! The sizes past which input is refused. `docs/input.md` lists them.

pub const TERMS: u64 = 1 << 40;
pub const DIGITS: usize = 10_000_000;
/// Of ten, in a term such as `1e6`.
pub const EXPONENT: u64 = 100_000;
/// Of a number that is read as bits.
pub const WIDTH: u32 = 1 << 20;
pub const NESTING: usize = 32;
/// One inside another.
pub const ARCHIVES: usize = 4;
/// Of the value of an expression such as `2^255-19`.
pub const EXPRESSION_BITS: usize = 1 << 20;
pub const PRIME_BITS: usize = 8192;
pub const EXTENSION_BITS: usize = 4096;
pub const BINARY_EXTENSION_DEGREE: usize = 1024;
pub const ODD_EXTENSION_DEGREE: usize = 256;
/// The most elements of a field whose Conway polynomial is searched for.
pub const CONWAY_ORDER: u64 = 1 << 16;
/// Of a polynomial or form given as text.
pub const DEGREE: u64 = 1 << 22;
/// Monomials and factors made by multiplying out the brackets of one polynomial.
pub const EXPANSION: usize = 1 << 20;
/// Of the state of a register whose polynomial is to be factored.
pub const DESCRIBED_BITS: usize = 1 << 17;
