//! The iterators that a Rust user expects of a [`Sequence`].

use super::{Element, Sequence};
use std::ops::Range;

/// The terms of a [`Sequence`], in order.
///
/// ```
/// # use lincomp_core as lincomp;
/// let terms = lincomp::Sequence::new(&"7".parse()?, [8, -1])?;
/// for term in &terms {
///     assert!(term.is_integer());
/// }
/// assert_eq!(terms.into_iter().rev().collect::<Vec<_>>(), [6.into(), 1.into()]);
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Elements {
    terms: Sequence,
    places: Range<usize>,
}

impl Iterator for Elements {
    type Item = Element;

    fn next(&mut self) -> Option<Element> {
        self.places.next().map(|place| self.terms.at(place))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.places.size_hint()
    }
}

impl DoubleEndedIterator for Elements {
    fn next_back(&mut self) -> Option<Element> {
        self.places.next_back().map(|place| self.terms.at(place))
    }
}

impl ExactSizeIterator for Elements {}

impl IntoIterator for Sequence {
    type Item = Element;
    type IntoIter = Elements;

    fn into_iter(self) -> Elements {
        Elements { places: 0..self.len(), terms: self }
    }
}

impl IntoIterator for &Sequence {
    type Item = Element;
    type IntoIter = Elements;

    fn into_iter(self) -> Elements {
        self.clone().into_iter()
    }
}

/// Bits, over GF(2).
impl FromIterator<bool> for Sequence {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        Self::from_bits(bits)
    }
}
