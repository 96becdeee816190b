//! Fields: the traits that the algorithms use, their implementations, and the public types that choose among them at run
//! time.

mod arithmetic;
mod big_prime;
mod binary;
mod bit_order;
mod byte_field;
mod choice;
mod conway;
mod echelon;
mod element;
mod elements;
mod extension;
mod flat_prime;
mod handle;
pub mod integer_factors;
mod outputs;
pub mod planes;
pub(crate) mod primality;
mod rationals;
mod residue_rings;
mod sequence;
mod sequence_algebra;
mod sequence_text;
mod span;
mod table_field;
#[cfg(test)]
mod tests;
mod wide_binary;
mod word_prime;
pub(crate) mod word_sums;
mod words;

pub(crate) use arithmetic::{FieldOps, RingOps, Unpacked, Vectors, Zeroable, tail, trimmed};
pub(crate) use big_prime::BigPrime;
pub use binary::ones_in_sum;
pub(crate) use binary::{Binary, clear_tail, funnel};
pub use binary::{lowest_bits, set_bits, word_at};
pub use bit_order::BitOrder;
pub(crate) use byte_field::ByteField;
pub use echelon::Echelon;
pub use element::Element;
pub use elements::Elements;
pub(crate) use extension::Extension;
pub(crate) use flat_prime::{Accumulator, FlatPrime, Limbs};
pub use handle::Field;
pub(crate) use handle::{FieldKind, on_field, on_prime_field};
pub use outputs::{Shown, WIDEST};
pub(crate) use rationals::Rationals;
pub use rationals::clear_denominators;
pub(crate) use residue_rings::{BigResidues, ResidueRing, WordResidues, on_ring};
pub use sequence::Sequence;
pub use span::Span;
pub(crate) use table_field::TableField;
pub(crate) use wide_binary::WideBinary;
pub(crate) use word_prime::WordPrime;
pub use words::Words;
