//! The types that one setting may have.

use super::Domain;
use crate::error::invalid;
use crate::runtime::as_size;
use crate::value::Value;
use crate::{BitOrder, Element, Error, MatrixShape, Modulus, Result, Sequence, parse_count};

/// The value of one setting. A person types it as text, and a program gives it as a [`Value`].
pub trait Scalar: Sized {
    const DOMAIN: Domain;

    fn parse(text: &str) -> Result<Self>;

    /// From any value but text.
    fn from_value(_value: &Value) -> Result<Self> {
        Err(refusal("text"))
    }

    fn to_value(&self) -> Value;
}

/// The error for a value of the wrong type.
pub fn refusal(wanted: &str) -> Error {
    invalid!("this must be {wanted}")
}

/// A polynomial or a list of terms, whose text cannot be read until the field is known.
#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    /// As a person writes it.
    Text(String),
    /// The terms, or the coefficients by ascending power.
    Terms(Sequence),
}

impl From<&str> for Operand {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Operand {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

/// Implements [`Scalar`] from a domain, and closures for its three functions.
#[macro_export]
macro_rules! scalar {
    ($type:ty, $domain:expr, parse: $parse:expr, $(from: $from:expr,)? to: $to:expr $(,)?) => {
        impl $crate::settings::Scalar for $type {
            const DOMAIN: $crate::settings::Domain = $domain;

            fn parse(text: &str) -> $crate::Result<Self> {
                let parse: fn(&str) -> $crate::Result<Self> = $parse;
                parse(text)
            }

            $(fn from_value(value: &$crate::value::Value) -> $crate::Result<Self> {
                let from: fn(&$crate::value::Value) -> $crate::Result<Self> = $from;
                from(value)
            })?

            fn to_value(&self) -> $crate::value::Value {
                let to: fn(&Self) -> $crate::value::Value = $to;
                to(self)
            }
        }
    };
}

fn count(value: &Value) -> Result<u64> {
    let number = Element::from_value(value)?;
    number.to_i128().and_then(|count| count.try_into().ok()).map_or_else(|| parse_count(&number.to_string()), Ok)
}

fn index(number: Element) -> Result<i64> {
    number.to_i128().and_then(|index| index.try_into().ok()).ok_or_else(|| refusal("an integer below 2^63 in size"))
}

/// A count that is too large becomes the largest, which whatever uses it refuses.
fn small(count: u64) -> u32 {
    count.try_into().unwrap_or(u32::MAX)
}

scalar!(bool, Domain::Switch,
    parse: |_| Err(refusal("true or false")),
    from: |value| if let Value::Bool(flag) = value { Ok(*flag) } else { Ok(!Element::from_value(value)?.is_zero()) },
    to: |&flag| flag.into(),
);
scalar!(u64, Domain::Integer, parse: parse_count, from: count, to: |&count| count.into());
scalar!(usize, Domain::Integer, parse: |text| parse_count(text).map(as_size), from: |value| count(value).map(as_size), to: |&count| count.into());
scalar!(u32, Domain::Integer, parse: |text| parse_count(text).map(small), from: |value| count(value).map(small), to: |&count| u64::from(count).into());
scalar!(i64, Domain::Integer, parse: |text| index(text.parse()?), from: |value| index(Element::from_value(value)?), to: |&index| index.into());
scalar!(u128, Domain::Integer,
    parse: |text| Self::from_value(&text.parse::<Element>()?.into()),
    from: |value| Element::from_value(value)?.to_i128().and_then(|size| size.try_into().ok()).ok_or_else(|| refusal("an integer from 1 to 2^64")),
    to: |&size| Value::Integer(size as i128),
);
scalar!(f64, Domain::Float,
    parse: |text| text.trim().parse().map_err(|_| refusal("a number, such as 0.01 or 9600")),
    from: |value| if let Value::Float(number) = value { Ok(*number) } else { Ok(Element::from_value(value)?.0.to_f64()) },
    to: |&number| number.into(),
);
scalar!(String, Domain::Text,
    parse: |text| Ok(text.into()),
    from: |value| match value {
        Value::List(_) => Err(invalid!("only one may be given here")),
        number => Ok(Element::from_value(number)?.to_string()),
    },
    to: |text| text.clone().into(),
);
scalar!(Element, Domain::Integer,
    parse: str::parse,
    from: |value| match value {
        Value::Element(element) => Ok(element.clone()),
        Value::Integer(integer) => Ok((*integer).into()),
        Value::Text(text) => text.parse(),
        Value::Float(number) if number.fract() == 0.0 && number.abs() <= 2f64.powi(53) => Ok((*number as i64).into()),
        _ => Err(refusal("an exact number")),
    },
    to: |element| element.clone().into(),
);
scalar!(Modulus, Domain::Integer, parse: str::parse, from: |value| Self::new(Element::from_value(value)?), to: |modulus| modulus.value().into());
scalar!(BitOrder, Domain::Choice(&["msb", "lsb"]), parse: str::parse, to: |order| order.to_string().into());
scalar!(MatrixShape, Domain::Compound,
    parse: str::parse,
    from: |value| <(usize, usize)>::from_value(value).and_then(|(rows, columns)| Self::new(rows, columns)),
    to: |shape| shape.to_string().into(),
);
scalar!(Operand, Domain::Compound,
    parse: |text| Ok(text.into()),
    from: |value| match value {
        Value::Terms(terms) | Value::Polynomial(terms) => Ok(Self::Terms(terms.clone())),
        Value::List(items) => {
            let numbers = items.iter().map(Element::from_value).map(|number| Ok(number?.0));
            Ok(Self::Terms(Sequence::of_rationals(numbers.collect::<Result<_>>()?)))
        }
        _ => Err(refusal("text, or a list of numbers")),
    },
    to: |operand| match operand {
        Self::Text(text) => text.clone().into(),
        Self::Terms(terms) => terms.clone().into(),
    },
);

/// A pair, which is typed with a comma or a colon.
impl<A: Scalar, B: Scalar> Scalar for (A, B) {
    const DOMAIN: Domain = Domain::Compound;

    fn parse(text: &str) -> Result<Self> {
        let (a, b) =
            text.trim_matches(['(', ')']).split_once([',', ':']).ok_or_else(|| refusal("two numbers, such as 0,1"))?;
        Ok((A::parse(a.trim())?, B::parse(b.trim())?))
    }

    fn from_value(value: &Value) -> Result<Self> {
        match value {
            Value::List(items) if items.len() == 2 => Ok((A::from_value(&items[0])?, B::from_value(&items[1])?)),
            _ => Err(refusal("two numbers")),
        }
    }

    fn to_value(&self) -> Value {
        Value::List(vec![self.0.to_value(), self.1.to_value()])
    }
}
