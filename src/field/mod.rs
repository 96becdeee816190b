//! Fields: the traits that the algorithms use, their implementations, and the public types that choose among them at run
//! time.

mod arithmetic;
mod big_prime;
mod binary;
mod byte_field;
mod choice;
mod conway;
mod element;
mod extension;
mod handle;
pub(crate) mod primality;
mod rationals;
mod sequence;
mod table_field;
#[cfg(test)]
mod tests;
mod wide_binary;
mod word_prime;
pub(crate) mod word_sums;

pub(crate) use arithmetic::{Scalars, Unpacked, Value, Vectors, trimmed};
pub(crate) use big_prime::BigPrime;
pub(crate) use binary::{Binary, clear_tail, funnel, set_bits, word_at};
pub(crate) use byte_field::ByteField;
pub use element::Element;
pub(crate) use extension::Extension;
pub use handle::Field;
pub(crate) use handle::{Kind, on_field};
pub(crate) use rationals::{Rationals, clear_denominators};
pub use sequence::{BitOrder, Sequence};
pub(crate) use table_field::TableField;
pub(crate) use wide_binary::WideBinary;
pub(crate) use word_prime::WordPrime;
