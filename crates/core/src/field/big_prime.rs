//! GF(p) for p of any size, on big integers. A scalar is the least non-negative residue.

use super::{FieldOps, RingOps, Unpacked};
use crate::arch::{Isa, LaneModulus};
use crate::number::{Rational, from_limbs, limbs};
use dashu_base::{Sign, UnsignedAbs};
use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;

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

impl RingOps for BigPrime {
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

    fn scalar(&self, number: &Rational) -> Option<UBig> {
        let size = self.reduce(number.numerator().unsigned_abs());
        let top = if number.sign() == Sign::Negative { self.neg(&size) } else { size };
        if number.is_int() {
            return Some(top);
        }
        let bottom = self.reduce(number.denominator().clone());
        Some(self.mul(&top, &self.inverse(&bottom)?))
    }

    fn number(&self, scalar: &UBig) -> Rational {
        scalar.clone().into()
    }
}

impl FieldOps for BigPrime {
    fn inverse(&self, a: &UBig) -> Option<UBig> {
        self.divisor.reduce(a.clone()).inv().map(|inverse| inverse.residue())
    }
}

impl Unpacked for BigPrime {
    fn heap_bytes(&self) -> usize {
        16 * limbs(&self.p).len() + 32
    }

    /// By Montgomery's reduction on the words, which allocates only the results.
    fn combine(&self, target: &mut [UBig], [first, second]: [&[UBig]; 2], weights: &[UBig; 3]) {
        let p = &*limbs(&self.p);
        let inverse = LaneModulus::new(p[0]).inverse.wrapping_neg();
        let mut sum = vec![0; 2 * p.len() + 1];
        for (target, (first, second)) in target.iter_mut().zip(first.iter().zip(second)) {
            sum.fill(0);
            for (weight, value) in weights.iter().zip([&*target, first, second]) {
                let weight = limbs(weight);
                limbs(value)
                    .iter()
                    .enumerate()
                    .for_each(|(place, &word)| add_multiple(&mut sum[place..], &weight, word));
            }
            for place in 0..p.len() {
                let multiple = sum[place].wrapping_mul(inverse);
                add_multiple(&mut sum[place..], p, multiple);
            }
            *target = from_limbs(&sum[p.len()..]);
            while *target >= self.p {
                *target -= &self.p;
            }
        }
    }

    fn inner_product(&self, a: &[UBig], b: &[UBig]) -> UBig {
        self.reduce(a.iter().zip(b).map(|(a, b)| a * b).sum())
    }
}

/// The sum has room for the carry.
#[inline(always)]
fn add_multiple(sum: &mut [u64], words: &[u64], factor: u64) {
    let (low, high) = sum.split_at_mut(words.len());
    let mut carry = 0;
    for (sum, &word) in low.iter_mut().zip(words) {
        let total = u128::from(word) * u128::from(factor) + u128::from(*sum) + u128::from(carry);
        *sum = total as u64;
        carry = (total >> 64) as u64;
    }
    for sum in high {
        let (total, overflowed) = sum.overflowing_add(carry);
        *sum = total;
        carry = 1;
        if !overflowed {
            break;
        }
    }
}
