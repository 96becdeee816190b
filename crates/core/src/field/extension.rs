//! `B[a]` modulo a monic polynomial, for any prime field B. A scalar is the vector of its coefficients, trimmed.
//!
//! This is the general GF(p^m). The faster small fields are built from it, and it tests their moduli.

use super::primality::prime_divisors;
use super::{FieldOps, RingOps, Unpacked, Vectors, trimmed};
use crate::number::Rational;
use dashu_base::{DivRemAssign, Sign, UnsignedAbs};
use dashu_int::UBig;

pub struct Extension<B: Vectors> {
    pub base: B,
    pub degree: usize,
    p: UBig,
    modulus: Vec<B::Word>,
}

/// The element that a number names in GF(p^m): the one with that number, or the negative of a constant.
pub fn named<F: RingOps>(
    field: &F,
    number: &Rational,
    p: &UBig,
    element: impl FnOnce(UBig) -> Option<F::Scalar>,
) -> Option<F::Scalar> {
    let size = number.is_int().then(|| number.numerator().unsigned_abs())?;
    match number.sign() {
        Sign::Positive => element(size),
        Sign::Negative => (size < *p).then(|| element(size))?.map(|constant| field.neg(&constant)),
    }
}

impl<B: Vectors> Extension<B> {
    /// The modulus is monic, with coefficients below p.
    pub fn new(base: B, p: UBig, modulus: &[UBig]) -> Self {
        let scalars = modulus.iter().map(|digit| base.known_scalar(&digit.clone().into()));
        Self { modulus: base.pack(scalars), degree: modulus.len() - 1, base, p }
    }

    pub fn reduce(&self, mut words: Vec<B::Word>) -> Vec<B::Word> {
        for top in (self.degree..self.base.significant(&words)).rev() {
            let factor = self.base.neg(&self.base.get(&words, top));
            self.base.add_scaled(&mut words, top - self.degree, &self.modulus, &factor);
        }
        trimmed(words)
    }

    pub fn generator(&self) -> Vec<B::Word> {
        self.reduce(self.base.scaled(&self.one(), 1, &self.base.one()))
    }

    /// Rabin's test of the modulus.
    pub fn is_field(&self) -> bool
    where
        B: FieldOps,
    {
        let generator = self.generator();
        let divisors = prime_divisors(self.degree as u64);
        let mut conjugate = generator.clone();
        for step in 1..=self.degree {
            conjugate = self.pow(&conjugate, &self.p);
            let is_subfield = divisors.iter().any(|&divisor| step * divisor as usize == self.degree);
            if is_subfield && self.inverse(&self.sub(&conjugate, &generator)).is_none() {
                return false;
            }
        }
        conjugate == generator
    }
}

impl<B: Vectors> RingOps for Extension<B> {
    type Scalar = Vec<B::Word>;

    fn one(&self) -> Self::Scalar {
        self.base.pack([self.base.one()].into_iter())
    }

    fn add(&self, a: &Self::Scalar, b: &Self::Scalar) -> Self::Scalar {
        let (mut sum, other) = if a.len() >= b.len() { (a.clone(), b) } else { (b.clone(), a) };
        self.base.add_scaled(&mut sum, 0, other, &self.base.one());
        trimmed(sum)
    }

    fn neg(&self, a: &Self::Scalar) -> Self::Scalar {
        self.base.scaled(a, 0, &self.base.neg(&self.base.one()))
    }

    fn mul(&self, a: &Self::Scalar, b: &Self::Scalar) -> Self::Scalar {
        let mut product = vec![B::Word::default(); a.len() + b.len()];
        for index in 0..self.base.significant(a) {
            self.base.add_scaled(&mut product, index, b, &self.base.get(a, index));
        }
        self.reduce(product)
    }

    fn scalar(&self, number: &Rational) -> Option<Self::Scalar> {
        named(self, number, &self.p, |mut rest| {
            let digits = (0..self.degree).map(|_| self.base.known_scalar(&rest.div_rem_assign(&self.p).into()));
            let words = self.base.pack(digits);
            rest.is_zero().then(|| trimmed(words))
        })
    }

    fn number(&self, scalar: &Self::Scalar) -> Rational {
        let digits = (0..self.base.significant(scalar)).rev().map(|index| self.base.get(scalar, index));
        let digits = digits.map(|digit| self.base.number(&digit).into_parts().0.unsigned_abs());
        digits.fold(UBig::ZERO, |number, digit| number * &self.p + digit).into()
    }
}

/// By Euclid's algorithm, which also finds the divisors of zero when the modulus is reducible.
impl<B: Vectors + FieldOps> FieldOps for Extension<B> {
    fn inverse(&self, a: &Self::Scalar) -> Option<Self::Scalar> {
        let base = &self.base;
        // Each is a remainder, and the multiple of `a` that it is congruent to.
        let mut high = (self.modulus.clone(), base.zeros(self.degree + 1));
        let mut low = (a.clone(), base.extract(&self.one(), 0, self.degree + 1));
        loop {
            let degree = base.significant(&low.0).checked_sub(1)?;
            let scale = base.inv(&base.get(&low.0, degree));
            if degree == 0 {
                return Some(base.scaled(&low.1, 0, &scale));
            }
            for top in (degree..base.significant(&high.0)).rev() {
                let factor = base.neg(&base.mul(&base.get(&high.0, top), &scale));
                base.add_scaled(&mut high.0, top - degree, &low.0, &factor);
                base.add_scaled(&mut high.1, top - degree, &low.1, &factor);
            }
            std::mem::swap(&mut high, &mut low);
        }
    }
}

impl<B: Vectors> Unpacked for Extension<B> {
    fn heap_bytes(&self) -> usize {
        2 * self.base.words_for(self.degree) * self.base.word_bytes() + 16
    }
}
