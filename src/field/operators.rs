//! The operators and iterators that a Rust user expects of [`Element`] and [`Sequence`].

use super::{Element, Sequence};
use std::ops::{Add, Div, Mul, Neg, Range, Sub};

/// An operator for two values and for two references, from what it does to two references.
macro_rules! operator {
    ($(#[$doc:meta])* $name:ident $method:ident for $operand:ty, |$a:ident, $b:ident| $result:expr) => {
        $(#[$doc])*
        impl $name for &$operand {
            type Output = $operand;

            fn $method(self, $b: Self) -> $operand {
                let $a = self;
                $result
            }
        }

        impl $name for $operand {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                $name::$method(&self, &other)
            }
        }
    };
}

operator! {
    /// An element does not know its field, so its operators are those of Q. A [`Sequence`] reduces what it is given.
    ///
    /// ```
    /// use lincomp::Element;
    /// let third = Element::from(1) / Element::from(3);
    /// assert_eq!((&third * &third + -third).to_string(), "-2/9");
    /// ```
    Add add for Element, |a, b| Element(&a.0 + &b.0)
}
operator!(Sub sub for Element, |a, b| Element(&a.0 - &b.0));
operator!(Mul mul for Element, |a, b| Element(&a.0 * &b.0));
operator! {
    /// It panics if the divisor is zero, as a division of integers does.
    Div div for Element, |a, b| {
        assert!(!b.is_zero(), "attempt to divide by zero");
        Element(&a.0 / &b.0)
    }
}

impl Neg for &Element {
    type Output = Element;

    fn neg(self) -> Element {
        Element(-&self.0)
    }
}

impl Neg for Element {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// The terms of a [`Sequence`], in order.
///
/// ```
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
