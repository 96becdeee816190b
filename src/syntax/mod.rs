//! What text looks like: numbers, polynomials, cells, labels and brackets. No field and no option has a say here.

mod brackets;
pub(crate) mod cell;
pub(crate) mod comment;
pub(crate) mod frame;
pub(crate) mod index_mark;
mod integer;
pub(crate) mod lead_in;
mod monomials;
mod number;
mod tex;
mod time;

pub(crate) use brackets::{Item, inside, is_literal, items, leading_literal, split, unquoted};
pub(crate) use integer::integer;
pub use integer::parse_count;
pub(crate) use monomials::{Monomial, monomials};
pub(crate) use number::number;
pub(crate) use tex::without_tex;
pub(crate) use time::Time;

/// The ASCII character that a typographic one stands for.
pub(crate) fn plain(character: char) -> char {
    match character {
        '\u{2212}' | '\u{2010}'..='\u{2013}' | '\u{fe63}' | '\u{ff0d}' => '-',
        '\u{201c}' | '\u{201d}' => '"',
        '\u{2018}' | '\u{2019}' => '\'',
        '\u{ff0c}' => ',',
        '\u{2044}' => '/',
        '\u{b7}' | '\u{d7}' => '*',
        '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        _ if !character.is_ascii() && character.is_whitespace() => ' ',
        _ => character,
    }
}
