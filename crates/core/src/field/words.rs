//! Integers as words of a fixed width, which are added by XOR.

use super::{Element, Field, Sequence, planes};
use crate::Result;
use crate::error::{invalid, quoted};

/// How integers are written in a word. Both signed and unsigned ones fit, but not a mixture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Words {
    /// From 1 to 64.
    pub width: u32,
    pub are_signed: bool,
}

impl Words {
    /// The words that these integers are, or else an error about one that does not fit.
    pub fn of(integers: &Sequence, width: u32) -> Result<(Self, Vec<u64>)> {
        let are_signed = integers.iter().any(|term| term.to_i128().is_some_and(|term| term < 0));
        let fitting = if are_signed { -(1 << (width - 1))..1 << (width - 1) } else { 0..1i128 << width };
        let word = |term: Element| {
            let value = term.to_i128().filter(|value| fitting.contains(value));
            let kind = if are_signed { "signed word" } else { "word" };
            let value =
                value.ok_or_else(|| invalid!("{} is not a {kind} of {width} bits", quoted(&term.to_string())))?;
            Ok(value as u64 & u64::MAX >> (64 - width))
        };
        Ok((Self { width, are_signed }, integers.iter().map(word).collect::<Result<_>>()?))
    }

    /// Over Q.
    pub fn integers(self, words: &[u64]) -> Sequence {
        let integer = |&word: &u64| {
            let is_negative = self.are_signed && word >> (self.width - 1) == 1;
            i128::from(word) - (i128::from(is_negative) << self.width)
        };
        Sequence::new(&Field::rationals(), words.iter().map(integer)).expect("integers are in Q")
    }

    /// The integers that have these bit planes.
    pub fn join(self, planes: &[Sequence]) -> Sequence {
        self.integers(&planes::to_words(planes))
    }
}
