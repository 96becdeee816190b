//! Numbers and polynomials as people write them.

pub mod expression;
mod integer;
mod monomials;
mod number;

pub use integer::{integer, parse_count};
pub use monomials::{Monomial, monomials};
pub use number::number;

/// The ASCII character that a typographic one stands for.
pub fn plain(character: char) -> char {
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
