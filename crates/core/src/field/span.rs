//! The range that a generator's outputs were drawn from.

use super::Element;
use crate::number::Rational;
use crate::settings::{Domain, Scalar, refusal};
use crate::value::Value;
use crate::{Error, Result, invalid, scalar};
use dashu_base::Sign;
use dashu_int::UBig;
use std::fmt;
use std::str::FromStr;

/// Integers from A to B, both included, or fractions between those. It parses from `A..B`, or from a size R. That is the
/// integers from 0 to R - 1, or the fractions up to R; a size of 1 is only for fractions.
///
/// ```
/// # use lincomp_core as lincomp;
/// let die: lincomp::Span = "1..6".parse()?;
/// assert_eq!((die.to_string(), lincomp::Span::from(100).to_string()), ("1..6".into(), "100".into()));
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    low: Rational,
    high: Rational,
    /// Whether it was given as a size.
    is_size: bool,
}

impl Span {
    /// From A to B.
    ///
    /// # Errors
    /// Unless A is below B.
    pub fn new(low: impl Into<Element>, high: impl Into<Element>) -> Result<Self> {
        let (low, high) = (low.into().0, high.into().0);
        match is_below(&low, &high) {
            true => Ok(Self { low, high, is_size: false }),
            false => Err(invalid!("a range goes up from its first number, and {low}..{high} does not")),
        }
    }

    /// The two ends, as they are for fractions.
    pub fn ends(&self) -> [&Rational; 2] {
        [&self.low, &self.high]
    }

    /// The lowest integer and their number, if it is a range of integers.
    pub fn integers(&self) -> Option<(i128, UBig)> {
        let low = Element(self.low.clone()).to_i128().filter(|_| self.high.is_int())?;
        let size = UBig::try_from(self.high.numerator() - low + u8::from(!self.is_size)).ok()?;
        (size > UBig::ONE).then_some((low, size))
    }

    /// Whether the outputs may be signed words, whose upper half is shown as negative.
    pub fn may_be_signed(&self) -> bool {
        self.is_size && self.integers().is_some()
    }

    /// Whether an output could be this number.
    pub fn contains(&self, number: &Rational) -> bool {
        if self.may_be_signed() && number.is_int() {
            return !is_below(&(number + number), &-&self.high) && is_below(number, &self.high);
        }
        !is_below(number, &self.low) && !is_below(&self.high, number)
    }
}

fn is_below(a: &Rational, b: &Rational) -> bool {
    (a.numerator() * b.denominator() - b.numerator() * a.denominator()).sign() == Sign::Negative
}

impl From<u128> for Span {
    fn from(size: u128) -> Self {
        Self { low: Rational::ZERO, high: size.into(), is_size: true }
    }
}

impl FromStr for Span {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once("..") {
            Some((low, high)) => Self::new(low.parse::<Element>()?, high.trim_start_matches('=').parse::<Element>()?),
            None => of_value(&text.parse::<Element>()?.into()),
        }
    }
}

fn of_value(value: &Value) -> Result<Span> {
    let end = |value: &Value| match value {
        Value::Float(float) if float.is_finite() => float.to_string().parse(),
        _ => Element::from_value(value),
    };
    match value {
        Value::List(ends) if ends.len() == 2 => Span::new(end(&ends[0])?, end(&ends[1])?),
        Value::List(_) => Err(refusal("the first and last number, or a size")),
        size => {
            let high = Element::from_value(size)?.0;
            let is_size = high.is_int() && is_below(&Rational::ZERO, &high);
            is_size
                .then_some(Span { low: Rational::ZERO, high, is_size })
                .ok_or_else(|| refusal("a range such as 1..6, or a size from 1 up"))
        }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_size { write!(out, "{}", self.high) } else { write!(out, "{}..{}", self.low, self.high) }
    }
}

scalar!(Span, Domain::Compound, parse: str::parse, from: of_value, to: |span| span.to_string().into());
