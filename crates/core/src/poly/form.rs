//! Homogeneous polynomials in x and z.

use super::text::{self, Style};
use crate::error::{invalid, quoted};
use crate::syntax::monomials;
use crate::{Element, Field, Polynomial, Result, Sequence};
use std::fmt;

/// A homogeneous polynomial in x and z. Monomials are ordered by degree, and then by the power of x.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Form};
/// let form = Form::parse(&Field::rationals(), "x^2 - x*z - z^2")?;
/// assert!(form.is_leading());
/// assert_eq!(form.dehomogenize().to_string(), "x^2 - x - 1");
/// assert_eq!(Form::homogenize(&form.dehomogenize()), form);
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Form {
    in_x: Polynomial,
    degree: usize,
}

impl Form {
    /// From coefficients by ascending power of x. The degree is one less than their number, which must not be 0.
    pub fn new(coefficients: Sequence) -> Result<Self> {
        let degree =
            coefficients.len().checked_sub(1).ok_or_else(|| invalid!("a form needs at least one coefficient"))?;
        Ok(Self::padded(Polynomial::new(coefficients), degree))
    }

    /// Reads a sum of monomials of one total degree.
    pub fn parse(field: &Field, text: &str) -> Result<Self> {
        Self::new(homogeneous(field, text, 1)?)
    }

    /// z^d p(x/z), where d is the degree of p. The zero polynomial gives the zero form of degree 0.
    pub fn homogenize(polynomial: &Polynomial) -> Self {
        Self::padded(polynomial.clone(), polynomial.degree().unwrap_or(0))
    }

    /// The polynomial that z = 1 leaves.
    pub fn dehomogenize(&self) -> Polynomial {
        self.in_x.clone()
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        self.in_x.field()
    }

    /// The total degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// By ascending power of x; one more of them than the degree.
    pub fn coefficients(&self) -> Sequence {
        self.in_x.coefficients().part(0, self.degree + 1)
    }

    /// Whether the coefficient of its greatest monomial is 1.
    pub fn is_monic(&self) -> bool {
        self.in_x.leading() == 1.into()
    }

    /// Whether it is monic, and its greatest monomial is a power of x alone.
    pub fn is_leading(&self) -> bool {
        self.is_monic() && self.in_x.degree() == Some(self.degree)
    }

    /// The value at a point.
    pub fn evaluate(&self, x: impl Into<Element>, z: impl Into<Element>) -> Result<Element> {
        let field = self.field();
        let x = field.element(x)?;
        let z = field.element(z)?;
        let (value, scale) = if z.is_zero() {
            (self.in_x.coefficients().at(self.degree), x)
        } else {
            (self.in_x.evaluate(field.div(&x, &z))?, z)
        };
        Ok(field.mul(&value, &field.pow(&scale, self.degree as u64)))
    }

    /// For LaTeX's mathematics mode.
    pub fn to_latex(&self) -> String {
        self.text(Style::Latex, usize::MAX)
    }

    pub fn text(&self, style: Style, most: usize) -> String {
        text::sum(self.in_x.coefficients(), true, style, most, |power| {
            style.monomial(&[("x", power as i64), ("z", (self.degree - power) as i64)])
        })
    }

    /// The form of this degree, which is no less than that of the polynomial.
    pub fn padded(in_x: Polynomial, degree: usize) -> Self {
        Self { in_x, degree }
    }

    /// The sum of f_i s_(k+i), for each k at which the whole form fits on the terms.
    pub(crate) fn apply(&self, terms: &Sequence) -> Sequence {
        let reach = self.in_x.len().saturating_sub(1);
        self.in_x.reciprocal(reach).segment(terms, reach, terms.len().saturating_sub(self.degree))
    }
}

/// The coefficients of a form whose exponents all have this sign, by the size of the power of x.
pub fn homogeneous(field: &Field, text: &str, sign: i64) -> Result<Sequence> {
    let monomials = monomials(text, ["x", "z", if field.degree() > 1 { "a" } else { "" }])?;
    let degree = monomials.first().map_or(0, |first| first.powers[0] + first.powers[1]);
    let terms = monomials.iter().map(|monomial| {
        let [x, z, _] = monomial.powers;
        if x * sign < 0 || z * sign < 0 {
            return Err(invalid!("{} has a {} exponent", quoted(text), if sign > 0 { "negative" } else { "positive" }));
        }
        if x + z != degree {
            return Err(invalid!(
                "{} is not a form: it has terms of total degree {degree} and {}",
                quoted(text),
                x + z
            ));
        }
        Ok((x.unsigned_abs() as usize, field.coefficient(monomial)?))
    });
    Sequence::sparse(field, degree.unsigned_abs() as usize + 1, &terms.collect::<Result<Vec<_>>>()?)
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.text(Style::Plain, usize::MAX))
    }
}

impl fmt::Debug for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self} over {}", self.field())
    }
}
