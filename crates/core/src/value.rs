//! The values that reports hold, which each front end shows in its own way.

use crate::{Element, Form, Polynomial, Profile, Sequence};

/// The value of a key.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// Unknown, or not applicable.
    Null,
    /// True or false.
    Bool(bool),
    /// A count or an index.
    Integer(i128),
    /// A statistic.
    Float(f64),
    /// Text.
    Text(String),
    /// A field element, or an integer of any size. In JSON it is a string.
    Element(Element),
    /// A fraction as a program prints it, with no exponent. In JSON it is a string.
    Decimal(String),
    /// Field elements.
    Terms(Sequence),
    /// The coefficients of a polynomial by ascending power, perhaps with trailing zeros.
    Polynomial(Sequence),
    /// A form. In JSON it is its coefficients by ascending power of x.
    Form(Form),
    /// The pairs (m, L_m) of a profile's jumps.
    Jumps(Profile),
    /// Values in order.
    List(Vec<Value>),
    /// Values by name.
    Object(Vec<(&'static str, Value)>),
}

macro_rules! values_from {
    ($($source:ty: |$name:ident| $value:expr;)*) => {$(
        impl From<$source> for Value {
            fn from($name: $source) -> Self {
                $value
            }
        }
    )*};
}

values_from! {
    bool: |flag| Self::Bool(flag);
    usize: |count| Self::Integer(count as i128);
    u64: |count| Self::Integer(count.into());
    i64: |index| Self::Integer(index.into());
    f64: |statistic| Self::Float(statistic);
    String: |text| Self::Text(text);
    &str: |text| Self::Text(text.into());
    Element: |element| Self::Element(element);
    Sequence: |terms| Self::Terms(terms);
    Polynomial: |polynomial| Self::Polynomial(polynomial.coefficients().clone());
    Form: |form| Self::Form(form);
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self::List(values.into_iter().map(Into::into).collect())
    }
}
