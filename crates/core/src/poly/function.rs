//! Rational functions of one letter over Q: the field Q(x).

use super::Polynomial;
use super::text::{self, Style};
use crate::synthesis::Image;
use crate::synthesis::lifting::{lift, primes_for_system};
use crate::synthesis::modular::{image_modulo, primes};
use crate::{Element, Field, IBig, Rational, Result, Sequence};

/// A quotient of polynomials over Q, in lowest terms and with a monic denominator.
#[derive(Clone, Debug, PartialEq)]
pub struct RationalFunction {
    top: Polynomial,
    bottom: Polynomial,
}

impl From<Vec<Rational>> for RationalFunction {
    /// The polynomial with these coefficients, by ascending power.
    fn from(coefficients: Vec<Rational>) -> Self {
        Self {
            top: Polynomial::new(Sequence::of_rationals(coefficients)),
            bottom: Polynomial::power_of_x(&Field::rationals(), 0),
        }
    }
}

impl RationalFunction {
    pub fn constant(number: impl Into<Rational>) -> Self {
        vec![number.into()].into()
    }

    /// The denominator must not be zero.
    pub fn new(mut top: Polynomial, mut bottom: Polynomial) -> Result<Self> {
        if top.is_zero() {
            return Ok(Self::constant(0));
        }
        if bottom.len() > 1 && top.len() > 1 {
            let common = gcd(&top, &bottom)?;
            (top, bottom) = (top.divided(&common).0, bottom.divided(&common).0);
        }
        let scale = Element(&Rational::ONE / &bottom.leading().0);
        Ok(if scale.0.is_one() {
            Self { top, bottom }
        } else {
            Self { top: top.scaled(&scale, 0), bottom: bottom.monic() }
        })
    }

    pub fn top(&self) -> &Polynomial {
        &self.top
    }

    pub fn bottom(&self) -> &Polynomial {
        &self.bottom
    }

    pub fn is_zero(&self) -> bool {
        self.top.is_zero()
    }

    pub fn is_polynomial(&self) -> bool {
        self.bottom.len() == 1
    }

    /// Its value, if it does not depend on the letter.
    pub fn as_number(&self) -> Option<Rational> {
        (self.is_polynomial() && self.top.len() <= 1).then(|| self.top.coefficients().at(0).0)
    }

    /// The number of coefficients, and the bits of the largest.
    pub fn size(&self) -> [usize; 2] {
        let all = [&self.top, &self.bottom].into_iter().flat_map(|own| own.coefficients().rationals());
        [self.top.len() + self.bottom.len(), all.map(Rational::height_bits).max().unwrap_or(0)]
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        match self.bottom == other.bottom {
            true => Self::new(self.top.plus(&other.top), self.bottom.clone()),
            false => Self::new(
                self.top.mul(&other.bottom)?.plus(&other.top.mul(&self.bottom)?),
                self.bottom.mul(&other.bottom)?,
            ),
        }
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        Self::new(self.top.mul(&other.top)?, self.bottom.mul(&other.bottom)?)
    }

    pub fn negated(&self) -> Self {
        Self { top: -&self.top, bottom: self.bottom.clone() }
    }

    /// Zero has none.
    pub fn inverse(&self) -> Option<Self> {
        let scale = Element(self.top.coefficients().rationals().last()?.inverse()?);
        Some(Self { top: self.bottom.scaled(&scale, 0), bottom: self.top.monic() })
    }

    /// With no more than about `most` summands above and below.
    pub fn text(&self, letter: char, style: Style, most: usize) -> String {
        let letter = letter.to_string();
        let [top, bottom] = [&self.top, &self.bottom].map(|own| {
            text::sum(own.coefficients(), true, style, most, |power| style.monomial(&[(&letter, power as i64)]))
        });
        let bracketed = |text: String| if text.contains([' ', '/']) { format!("({text})") } else { text };
        match style {
            _ if self.is_polynomial() => top,
            Style::Plain => format!("{}/{}", bracketed(top), bracketed(bottom)),
            Style::Latex => format!("\\frac{{{top}}}{{{bottom}}}"),
        }
    }
}

/// By way of primes, since the fractions in Euclid's algorithm grow far larger than the answer's.
fn gcd(a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
    let modulo = |p: u64| {
        let image = |own: &Polynomial| {
            image_modulo(own.coefficients().rationals(), p)
                .map(Polynomial::new)
                .filter(|image| image.len() == own.len())
        };
        Some(image(a)?.gcd(&image(b)?))
    };
    let len = primes().find_map(modulo).expect("some prime divides no leading coefficient").len();
    if len == 1 {
        return Ok(Polynomial::power_of_x(a.field(), 0));
    }
    let image =
        |&p: &u64| modulo(p).filter(|own| own.len() == len).map(|own| Image::new(p, own.coefficients().residues()));
    let of = |integers: &[IBig]| {
        Polynomial::new(Sequence::of_rationals(integers.iter().cloned().map(Rational::from).collect()))
    };
    let bits = [a, b].iter().flat_map(|own| own.coefficients().rationals()).map(Rational::height_bits).sum::<usize>();
    let divides = |integers: &[IBig], _: &_| Ok(a.is_multiple_of(&of(integers)) && b.is_multiple_of(&of(integers)));
    let lifted =
        lift(len, primes_for_system(2, bits + a.len()), |batch| Ok(batch.iter().filter_map(image).collect()), divides)?;
    Ok(lifted.map_or_else(|| a.gcd(b), |integers| of(&integers)))
}
