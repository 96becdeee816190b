//! A field element, as the number that names it.

use crate::number::Rational;
use crate::syntax::{integer, number, plain};
use crate::{Error, ErrorKind, Result};
use dashu_base::Sign;
use dashu_int::{IBig, UBig};
use std::fmt;
use std::str::FromStr;

/// An integer or a fraction, of any size, that names an element of a [`Field`](crate::Field).
///
/// In GF(p) it is reduced modulo p. In GF(p^m) its base-p digits are the element's coefficients. Results always use the
/// least non-negative name.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::Element;
/// assert_eq!("0.25".parse::<Element>()?.to_string(), "1/4");
/// assert_eq!("2^10-1".parse::<Element>()?, Element::from(1023));
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Element(pub Rational);

impl Element {
    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// Whether its denominator is 1.
    pub fn is_integer(&self) -> bool {
        self.0.is_int()
    }

    /// The element's value, if that is an integer that fits.
    pub fn to_i128(&self) -> Option<i128> {
        self.is_integer().then(|| self.0.numerator().try_into().ok())?
    }

    /// The numerator and the positive denominator in lowest terms, each as little-endian two's complement. This is the
    /// quick way to another library's big integers.
    pub fn to_le_bytes(&self) -> (Vec<u8>, Vec<u8>) {
        (self.0.numerator().to_le_bytes().into(), IBig::from(self.0.denominator().clone()).to_le_bytes().into())
    }

    /// The inverse of [`Element::to_le_bytes`]. It gives `None` if the denominator is zero.
    pub fn from_le_bytes(numerator: &[u8], denominator: &[u8]) -> Option<Self> {
        let (sign, denominator): (Sign, UBig) = IBig::from_le_bytes(denominator).into_parts();
        (!denominator.is_zero()).then(|| Self(Rational::new(IBig::from_le_bytes(numerator) * sign, denominator)))
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Element {
            fn from(value: $integer) -> Self {
                Self(value.into())
            }
        }
    )*};
}
from_integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl From<bool> for Element {
    fn from(bit: bool) -> Self {
        u8::from(bit).into()
    }
}

impl From<&Element> for Element {
    fn from(element: &Element) -> Self {
        element.clone()
    }
}

impl FromStr for Element {
    type Err = Error;

    /// Reads an integer, a fraction, an exact decimal, or an expression such as `2^61-1`.
    fn from_str(text: &str) -> Result<Self> {
        match number(text.chars().map(plain).collect::<String>().trim()) {
            Ok(number) => Ok(Self(number.value)),
            Err(error) => integer(text)
                .map(|value| Self(value.into()))
                .map_err(|other| if other.kind() == ErrorKind::Limit { other } else { error }),
        }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_i128() {
            Some(integer) => fmt::Display::fmt(&integer, out),
            None if self.is_integer() => fmt::Display::fmt(self.0.numerator(), out),
            None => out.pad(&self.0.to_string()),
        }
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
