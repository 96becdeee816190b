//! Forms in 1/x and 1/z, and the action of polynomials on them.

use crate::poly::homogeneous;
use crate::poly::text::{self, Style};
use crate::{Element, Field, Form, Result, Sequence};
use std::fmt;

/// The inverse form of n terms s_i: the sum of s_i x^(-i) z^(i+1-n), of total degree 1 - n.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Form, InverseForm};
/// let q = Field::rationals();
/// let inverse = InverseForm::parse(&q, "4*x^-2 + 2*x^-1*z^-1 + z^-2")?;
/// assert_eq!(inverse.terms().to_string(), "1,2,4");
/// let form = Form::parse(&q, "x - 2*z")?;
/// assert!(inverse.is_annihilated_by(&form)?);
/// assert_eq!(inverse.augmented(9)?.discrepancy(&form)?, 1.into());
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InverseForm(Sequence);

impl InverseForm {
    /// The inverse form of these terms.
    pub fn new(terms: Sequence) -> Self {
        Self(terms)
    }

    /// Reads a sum of monomials of one total degree, with no positive exponent.
    pub fn parse(field: &Field, text: &str) -> Result<Self> {
        homogeneous(field, text, -1).map(Self)
    }

    /// The sequence.
    pub fn terms(&self) -> &Sequence {
        &self.0
    }

    /// The total degree, 1 - n.
    pub fn degree(&self) -> i64 {
        1 - self.0.len() as i64
    }

    /// Minus the number of leading zeros, or `None` if every term is zero.
    pub fn order(&self) -> Option<i64> {
        self.0.first_nonzero().map(|zeros| -(zeros as i64))
    }

    /// The inverse forms of the prefixes, from the first term that is not zero to the whole.
    pub fn subforms(&self) -> impl Iterator<Item = Self> + '_ {
        (self.0.first_nonzero().unwrap_or(self.0.len())..self.0.len()).map(|last| Self(self.0.part(0, last + 1)))
    }

    /// With one more term.
    pub fn augmented(&self, term: impl Into<Element>) -> Result<Self> {
        let mut terms = self.0.clone();
        terms.push(term).map(|()| Self(terms))
    }

    /// The contraction by `form`: their product, without the monomials that have a positive exponent.
    pub fn contract(&self, form: &Form) -> Result<Self> {
        self.0.field().ensure_same(form.field()).map(|()| Self(form.apply(&self.0)))
    }

    /// By how much `form` misses the last term: the last term of the contraction, or 0 if that has none.
    pub fn discrepancy(&self, form: &Form) -> Result<Element> {
        self.0.field().ensure_same(form.field())?;
        Ok(match self.0.len().checked_sub(form.degree() + 1) {
            Some(start) => form.coefficients().dot(&self.0, start),
            None => 0.into(),
        })
    }

    /// Whether `form` is in the annihilator ideal.
    pub fn is_annihilated_by(&self, form: &Form) -> Result<bool> {
        self.contract(form).map(|contraction| contraction.order().is_none())
    }

    pub fn text(&self, style: Style, most: usize) -> String {
        text::sum(&self.0, true, style, most, |index| {
            style.monomial(&[("x", -(index as i64)), ("z", index as i64 + self.degree())])
        })
    }
}

impl fmt::Display for InverseForm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.text(Style::Plain, usize::MAX))
    }
}
