//! Polynomials over a field chosen at run time.

use super::entries::fixed;
use super::text::{self, Style};
use super::{Products, Spectra};
use crate::error::{invalid, quoted};
use crate::field::{Vectors, on_field};
use crate::runtime::memory;
use crate::syntax::{integer, monomials};
use crate::{BitOrder, Element, Field, Result, Sequence};
use dashu_base::BitTest;
use dashu_int::UBig;
use std::fmt;

/// A polynomial in x. It prints as Sage and PARI read it, with the coefficients of GF(p^m) written in a generator `a`.
///
/// ```
/// # use lincomp_core as lincomp;
/// use lincomp::{Field, Polynomial};
/// let p = Polynomial::parse(&Field::rationals(), "x^2 - x - 1")?;
/// assert_eq!(p.coefficients().to_string(), "-1,-1,1");
/// assert_eq!(p.mul(&p)?.to_string(), "x^4 - 2*x^3 - x^2 + 2*x + 1");
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Polynomial(Sequence);

impl Polynomial {
    /// From coefficients by ascending power. Trailing zeros are dropped.
    pub fn new(coefficients: Sequence) -> Self {
        Self(coefficients.part(0, coefficients.significant()))
    }

    /// Reads `x^4 + x + 1`, in any one of the letters x, z, y, t and D. Over GF(2), `0x13` and `0b10011` mean the same.
    pub fn parse(field: &Field, text: &str) -> Result<Self> {
        let is_mask = ["0x", "0X", "0b"].iter().any(|prefix| text.trim().starts_with(prefix));
        if let Some(mask) = (is_mask && field.is_binary()).then(|| UBig::try_from(integer(text).ok()?).ok()).flatten() {
            return Ok(Self::new(Sequence::from_bytes(&mask.to_le_bytes(), BitOrder::Lsb)));
        }
        let monomials = monomials(text, ["xXzytD", "", if field.degree() > 1 { "a" } else { "" }])?;
        let terms = monomials.iter().map(|monomial| {
            let power =
                usize::try_from(monomial.powers[0]).map_err(|_| invalid!("{} has a negative power", quoted(text)))?;
            Ok((power, field.coefficient(monomial)?))
        });
        let terms = terms.collect::<Result<Vec<_>>>()?;
        Sequence::sparse(field, terms.iter().map(|term| term.0 + 1).max().unwrap_or(0), &terms).map(Self::new)
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &Field {
        self.0.field()
    }

    /// By ascending power, up to the degree. The zero polynomial has none.
    pub fn coefficients(&self) -> &Sequence {
        &self.0
    }

    /// `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// Whether it is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The value at a point.
    pub fn evaluate(&self, point: impl Into<Element>) -> Result<Element> {
        let field = self.field();
        let point = self.field().element(point)?;
        Ok(self
            .0
            .iter()
            .rev()
            .fold(Element::default(), |value, coefficient| field.add(&field.mul(&value, &point), &coefficient)))
    }

    /// The sum. Like the other operations, it is an error if the fields differ.
    pub fn add(&self, other: &Self) -> Result<Self> {
        self.field().ensure_same(other.field()).map(|()| self.plus(other))
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.field().ensure_same(other.field()).map(|()| self.minus(other))
    }

    /// The product, in quasi-linear time.
    pub fn mul(&self, other: &Self) -> Result<Self> {
        self.field().ensure_same(other.field())?;
        Self::ensure_workspace(self.field(), self.0.len() + other.0.len())?;
        Ok(self.times(other))
    }

    /// The quotient and remainder, in quasi-linear time.
    ///
    /// # Errors
    /// If the divisor is zero.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.field().ensure_same(divisor.field())?;
        Self::ensure_workspace(self.field(), 2 * self.0.len())?;
        if divisor.is_zero() { Err(invalid!("division by the zero polynomial")) } else { Ok(self.divided(divisor)) }
    }

    /// Over GF(2), the number whose bit i is the coefficient of x^i, as in `0x13`.
    pub fn to_hex(&self) -> Option<String> {
        self.field().is_binary().then(|| text::hex(self.0.bits()))
    }

    /// For LaTeX's mathematics mode.
    pub fn to_latex(&self) -> String {
        self.text(Style::Latex, usize::MAX)
    }

    /// With at most about `most` terms.
    pub fn text(&self, style: Style, most: usize) -> String {
        text::sum(&self.0, true, style, most, |power| style.monomial(&[("x", power as i64)]))
    }

    /// Checks that there is room for the transforms of a product of `len` coefficients.
    pub fn ensure_workspace(field: &Field, len: usize) -> Result<()> {
        let slot = 2 * field.degree() - 1;
        let spectrum_bits = match field.p().bit_len() {
            _ if *field.p() == UBig::from(2u8) => 2 * slot.next_power_of_two(),
            bits => 64 * slot * super::ntt::primes_needed(bits, 1 << 20),
        };
        // About eight spectra are alive at once, beside a few copies of the operands.
        let bytes = len.saturating_mul(spectrum_bits).saturating_add(Sequence::bytes_for(field, len).saturating_mul(4));
        memory::ensure(bytes, "this length")
    }

    pub fn zero(field: &Field) -> Self {
        Self(Sequence::zeros(field, 0))
    }

    pub fn power_of_x(field: &Field, power: usize) -> Self {
        Self(Sequence::unit(field).scaled(&1.into(), power))
    }

    #[expect(clippy::len_without_is_empty, reason = "a polynomial with no coefficients is called zero")]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn leading(&self) -> Element {
        self.0.at(self.0.len().saturating_sub(1))
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::new(self.0.plus_multiple(&1.into(), &other.0, 0))
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::new(self.0.plus_multiple(&(-1).into(), &other.0, 0))
    }

    pub fn times(&self, other: &Self) -> Self {
        on_field!(self.field(), field => Self::from_words(self.field(), field, field.product(self.0.words(field), other.0.words(field))))
    }

    /// The product of two 2 by 2 matrices, each given row by row.
    pub fn matrix_product(left: &[Self; 4], right: &[Self; 4]) -> [Self; 4] {
        let shared = left[0].field();
        on_field!(shared, field => {
            let [left, right] = [left, right].map(|matrix| matrix.each_ref().map(|entry| entry.0.words(field)));
            let entries = fixed::<4, _>(field.multiply(&left, &right, 2, Spectra::default()));
            entries.map(|entry| Self::from_words(shared, field, entry))
        })
    }

    pub(crate) fn from_words<F: Vectors>(field: &Field, ops: &F, words: Vec<F::Word>) -> Self {
        let len = ops.significant(&words);
        Self(Sequence::wrap(field, ops, words, len))
    }

    /// `len` coefficients, from `start` on, of the product with the polynomial whose coefficients are `signal`.
    pub fn segment(&self, signal: &Sequence, start: usize, len: usize) -> Sequence {
        on_field!(self.field(), field => {
            Sequence::wrap(self.field(), field, field.segment(self.0.words(field), signal.words(field), start, len), len)
        })
    }

    /// `factor * x^shift * self`.
    pub fn scaled(&self, factor: &Element, shift: usize) -> Self {
        Self::new(self.0.scaled(factor, shift))
    }

    /// Zero stays zero.
    pub fn monic(&self) -> Self {
        if self.is_zero() {
            return self.clone();
        }
        self.scaled(&self.field().inv(&self.leading()), 0)
    }

    /// Modulo x^len.
    pub fn truncated(&self, len: usize) -> Self {
        Self::new(self.0.slice(0..len))
    }

    /// `x^degree p(1/x)`, for a `degree` no less than its own.
    pub fn reciprocal(&self, degree: usize) -> Self {
        Self::new(self.0.part(0, degree + 1).reversed())
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.text(Style::Plain, usize::MAX))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self} over {}", self.field())
    }
}

impl Field {
    /// The polynomial over GF(p) that defines GF(p^m), or `None` if this is no extension.
    pub fn modulus(&self) -> Option<Polynomial> {
        let digits = self.modulus_digits().iter().map(|digit| Element(digit.clone().into()));
        let base = || Self::of_prime(self.p().clone(), crate::arch::Isa::active());
        (self.degree() > 1).then(|| Polynomial(Sequence::new(&base(), digits).expect("each digit is below p")))
    }
}
