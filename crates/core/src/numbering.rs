//! How terms are numbered.
//!
//! | word | meaning | for terms at 1905, 1915, 1925 |
//! |---|---|---|
//! | *place* | counts from 0 at the first term | 0, 1, 2 |
//! | *index* | the user's own n | 1905, 1915, 1925 |
//! | *ordinal* | the index in whole steps, rounded down. With a step of 1 it is the index | 190, 191, 192 |
//!
//! Rules are sought in the ordinal, and written in the index.

use crate::error::invalid;
use crate::number::Rational;
use crate::poly::text::Style;
use crate::{Element, Polynomial, Result, Sequence};
use dashu_base::DivRemEuclid;
use dashu_int::IBig;

/// The indices of evenly spaced terms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Numbering {
    pub first: i64,
    /// At least 1.
    pub step: i64,
}

/// `name` plus a number.
pub fn plus(name: &str, number: i128) -> String {
    match number {
        0 => name.into(),
        _ => format!("{name} {} {}", if number < 0 { '-' } else { '+' }, number.abs()),
    }
}

impl From<i64> for Numbering {
    fn from(first: i64) -> Self {
        Self { first, step: 1 }
    }
}

impl Numbering {
    pub fn index(self, place: usize) -> i128 {
        i128::from(self.first) + self.span(place)
    }

    /// The index at a place of any size or sign.
    pub fn far_index(self, place: &IBig) -> Element {
        Element((place * self.step + self.first).into())
    }

    /// The difference between the indices of two terms that are so many places apart.
    pub fn span(self, places: usize) -> i128 {
        places as i128 * i128::from(self.step)
    }

    /// The place of the term with this index. It is an error if the index falls between two terms.
    pub fn place(self, index: &Element) -> Result<IBig> {
        if !index.is_integer() {
            return Err(invalid!("an index must be an integer"));
        }
        let (place, rest) = (index.0.numerator() - self.first).div_rem_euclid(IBig::from(self.step));
        if rest.is_zero() {
            return Ok(place);
        }
        let [before, after] = [self.far_index(&place), self.far_index(&(place + 1u8))];
        Err(invalid!("the index counts by {}, so no term lies between a({before}) and a({after})", self.step))
    }

    pub fn first_ordinal(self) -> i64 {
        self.first.div_euclid(self.step)
    }

    /// The index whose ordinal is 0.
    pub fn origin(self) -> i64 {
        self.first.rem_euclid(self.step)
    }

    pub fn index_of_ordinal(self, ordinal: i128) -> i128 {
        ordinal * i128::from(self.step) + i128::from(self.origin())
    }

    /// The index whose ordinal is `multiple` times the `variable`, plus `shift`.
    pub fn index_text(self, multiple: i64, variable: &str, shift: i128, style: Style) -> String {
        let multiple = i128::from(multiple) * i128::from(self.step);
        plus(&style.term(multiple.to_string(), variable.into()), self.index_of_ordinal(shift))
    }

    /// How many steps the index n is past the index `start`, as text that can be an exponent.
    pub fn steps_text(self, start: i128) -> String {
        let difference = if start == 0 { "n".into() } else { format!("({})", plus("n", -start)) };
        if self.step == 1 { difference } else { format!("({difference}/{})", self.step) }
    }

    /// A polynomial in the ordinal, as one in the index. The step must have an inverse in its field.
    pub fn in_index(self, coefficients: &Sequence) -> Sequence {
        if self.step == 1 {
            return coefficients.clone();
        }
        let field = coefficients.field();
        let polynomial =
            |numbers: Vec<Element>| Polynomial::new(Sequence::new(field, numbers).expect("the step has an inverse"));
        let ordinal = polynomial([-self.origin(), 1].map(|top| Element(Rational::new(top.into(), self.step))).into());
        let horner = |sum: Polynomial, coefficient| sum.times(&ordinal).plus(&polynomial(vec![coefficient]));
        coefficients.iter().rev().fold(Polynomial::zero(field), horner).coefficients().clone()
    }
}
