//! GF(p) for p past one word. A scalar is the least non-negative residue.

use super::{Scalars, Unpacked};
use crate::arch::Isa;
use dashu_base::{Sign, UnsignedAbs};
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_ratio::RBig;

pub struct BigPrime {
    pub p: UBig,
    pub isa: Isa,
    divisor: ConstDivisor,
}

impl BigPrime {
    pub fn new(p: UBig, isa: Isa) -> Self {
        Self { divisor: ConstDivisor::new(p.clone()), p, isa }
    }

    pub fn reduce(&self, number: UBig) -> UBig {
        number % &self.divisor
    }
}

impl Scalars for BigPrime {
    type Scalar = UBig;

    fn one(&self) -> UBig {
        UBig::ONE
    }

    fn add(&self, a: &UBig, b: &UBig) -> UBig {
        let sum = a + b;
        if sum >= self.p { sum - &self.p } else { sum }
    }

    fn neg(&self, a: &UBig) -> UBig {
        if a.is_zero() { UBig::ZERO } else { &self.p - a }
    }

    fn mul(&self, a: &UBig, b: &UBig) -> UBig {
        self.reduce(a * b)
    }

    fn inv(&self, a: &UBig) -> UBig {
        self.divisor.reduce(a.clone()).inv().map_or(UBig::ZERO, |inverse| inverse.residue())
    }

    fn scalar(&self, number: &RBig) -> Option<UBig> {
        let size = self.reduce(number.numerator().unsigned_abs());
        let top = if number.sign() == Sign::Negative { self.neg(&size) } else { size };
        if number.is_int() {
            return Some(top);
        }
        let bottom = self.reduce(number.denominator().clone());
        (!bottom.is_zero()).then(|| self.div(&top, &bottom))
    }

    fn number(&self, scalar: &UBig) -> RBig {
        scalar.clone().into()
    }
}

impl Unpacked for BigPrime {
    fn heap_bytes(&self) -> usize {
        16 * self.p.as_words().len() + 32
    }

    fn combine(&self, target: &mut [UBig], a: &UBig, source: &[UBig], b: &UBig) {
        for (target, source) in target.iter_mut().zip(source) {
            *target = self.reduce(a * &*target + b * source);
        }
    }

    fn inner_product(&self, a: &[UBig], b: &[UBig]) -> UBig {
        self.reduce(a.iter().zip(b).map(|(a, b)| a * b).sum())
    }
}
