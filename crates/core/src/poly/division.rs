//! Division of series and of polynomials, greatest common divisors, and arithmetic modulo a polynomial.

use super::{Polynomial, Products};
use crate::field::{FieldOps, Vectors, on_field};
use crate::runtime::Task;
use crate::{Result, Sequence};
use dashu_base::BitTest;
use dashu_int::UBig;

/// The length of a quotient from which Newton's iteration wins.
const NEWTON_CUT_OFF: usize = 48;

/// Reduces `rest` in place, and gives the quotient.
fn long_division<F: Vectors + FieldOps>(field: &F, rest: &mut [F::Word], divisor: &[F::Word]) -> Vec<F::Word> {
    let len = field.significant(rest);
    let degree = field.significant(divisor) - 1;
    let scale = field.inv(&field.get(divisor, degree));
    let mut quotient = field.zeros(len.saturating_sub(degree));
    for top in (degree..len).rev() {
        let digit = field.mul(&field.get(rest, top), &scale);
        field.add_scaled(rest, top - degree, divisor, &field.neg(&digit));
        field.set(&mut quotient, top - degree, digit);
    }
    quotient
}

impl Polynomial {
    /// The inverse modulo x^len, by Newton's iteration. The constant term must not be zero.
    pub fn series_inverse(&self, len: usize) -> Self {
        on_field!(self.field(), field => {
            let words = self.coefficients().words(field);
            Self::from_words(self.field(), field, field.series_inverse(words, &field.inv(&field.get(words, 0)), len))
        })
    }

    /// The quotient and remainder by a divisor that is not zero.
    pub fn divided(&self, divisor: &Self) -> (Self, Self) {
        let len = (self.len() + 1).saturating_sub(divisor.len());
        if len >= NEWTON_CUT_OFF && !self.field().is_rational() {
            return self.divided_with(divisor, &divisor.reciprocal(divisor.len() - 1).series_inverse(len));
        }
        on_field!(self.field(), field => {
            let mut rest = self.coefficients().words(field).to_vec();
            let quotient = long_division(field, &mut rest, divisor.coefficients().words(field));
            let wrap = |words, len| Self::new(Sequence::wrap(self.field(), field, words, len));
            (wrap(quotient, len), wrap(rest, divisor.len() - 1))
        })
    }

    pub fn is_multiple_of(&self, divisor: &Self) -> bool {
        self.divided(divisor).1.is_zero()
    }

    /// `inverse` is that of the divisor's reciprocal, to at least the length of the quotient.
    fn divided_with(&self, divisor: &Self, inverse: &Self) -> (Self, Self) {
        let degree = divisor.len() - 1;
        let top = self.coefficients().slice(degree..usize::MAX).reversed();
        let quotient = Self::new(
            inverse.truncated(top.len()).times(&Self::new(top.clone())).coefficients().part(0, top.len()).reversed(),
        );
        let rest = self.truncated(degree).minus(&quotient.times(divisor).truncated(degree));
        (quotient, rest)
    }

    /// The monic greatest common divisor, by Euclid's algorithm.
    pub fn gcd(&self, other: &Self) -> Self {
        let common = on_field!(self.field(), field => {
            let mut a = self.coefficients().words(field).to_vec();
            let mut b = other.coefficients().words(field).to_vec();
            while !b.is_empty() {
                long_division(field, &mut a, &b);
                (a, b) = (b, crate::field::trimmed(a));
            }
            let len = field.significant(&a);
            Sequence::wrap(self.field(), field, a, len)
        });
        Self::new(common).monic()
    }
}

/// Polynomials modulo one of positive degree.
pub struct Residues {
    pub modulus: Polynomial,
    inverse: Polynomial,
}

impl Residues {
    pub fn new(modulus: Polynomial) -> Self {
        Self { inverse: modulus.reciprocal(modulus.len() - 1).series_inverse(modulus.len()), modulus }
    }

    /// The operands are reduced.
    pub fn mul(&self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        a.times(b).divided_with(&self.modulus, &self.inverse).1
    }

    pub fn pow(&self, base: &Polynomial, exponent: &UBig) -> Result<Polynomial> {
        let base = base.divided(&self.modulus).1;
        let task = Task::begin(exponent.bit_len());
        let Some(top) = exponent.bit_len().checked_sub(1) else { return Ok(Polynomial::power_of_x(base.field(), 0)) };
        (0..top).rev().try_fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            task.advance(1).map(|()| if exponent.bit(bit) { self.mul(&square, &base) } else { square })
        })
    }
}
