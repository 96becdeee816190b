//! Q, in lowest terms.

use super::{FieldOps, RingOps, Unpacked};
use crate::arch::Isa;
use crate::number::{Rational, gcd};
use dashu_int::{IBig, UBig};

pub struct Rationals(pub Isa);

impl RingOps for Rationals {
    type Scalar = Rational;

    fn one(&self) -> Rational {
        Rational::ONE
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }

    fn mul_add(&self, a: Rational, b: &Rational, c: &Rational) -> Rational {
        if a.is_int() && b.is_int() && c.is_int() {
            return (a.into_parts().0 * b.numerator() + c.numerator()).into();
        }
        &(&a * b) + c
    }

    fn scalar(&self, number: &Rational) -> Option<Rational> {
        Some(number.clone())
    }

    fn number(&self, scalar: &Rational) -> Rational {
        scalar.clone()
    }

    fn small_scalar(&self, number: u64) -> Option<Rational> {
        Some(number.into())
    }
}

impl FieldOps for Rationals {
    fn inverse(&self, a: &Rational) -> Option<Rational> {
        a.inverse()
    }
}

impl Unpacked for Rationals {}

/// The numbers as integers over their least common denominator.
pub fn clear_denominators(numbers: &[Rational]) -> (Vec<IBig>, UBig) {
    let mut common = UBig::ONE;
    for denominator in numbers.iter().map(Rational::denominator) {
        if !denominator.is_one() && !(&common % denominator).is_zero() {
            common *= denominator / gcd(&common, denominator);
        }
    }
    (numbers.iter().map(|number| number.numerator() * (&common / number.denominator())).collect(), common)
}
