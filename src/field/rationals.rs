//! Q, in lowest terms.

use super::{Scalars, Unpacked};
use crate::arch::Isa;
use dashu_base::Gcd;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

pub struct Rationals(pub Isa);

impl Scalars for Rationals {
    type Scalar = RBig;

    fn one(&self) -> RBig {
        RBig::ONE
    }

    fn add(&self, a: &RBig, b: &RBig) -> RBig {
        a + b
    }

    fn neg(&self, a: &RBig) -> RBig {
        -a
    }

    fn mul(&self, a: &RBig, b: &RBig) -> RBig {
        a * b
    }

    fn inv(&self, a: &RBig) -> RBig {
        if a.is_zero() { RBig::ZERO } else { RBig::ONE / a }
    }

    fn scalar(&self, number: &RBig) -> Option<RBig> {
        Some(number.clone())
    }

    fn number(&self, scalar: &RBig) -> RBig {
        scalar.clone()
    }

    fn small_scalar(&self, number: u64) -> Option<RBig> {
        Some(number.into())
    }
}

impl Unpacked for Rationals {}

/// The numbers as integers over their least common denominator.
pub fn clear_denominators(numbers: &[RBig]) -> (Vec<IBig>, UBig) {
    let mut common = UBig::ONE;
    for denominator in numbers.iter().map(RBig::denominator) {
        if !denominator.is_one() && !(&common % denominator).is_zero() {
            common *= denominator / (&common).gcd(denominator);
        }
    }
    (numbers.iter().map(|number| number.numerator() * (&common / number.denominator())).collect(), common)
}
