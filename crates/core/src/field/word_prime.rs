//! GF(p) for p below 2^64. A scalar is the least non-negative residue.

use super::{FieldOps, RingOps};
use crate::arch::{Isa, LaneModulus, RESIDUE_BITS};
use crate::number::{Rational, limbs, signed_limbs};
use dashu_base::Sign;

#[derive(Clone)]
pub struct WordPrime {
    pub p: u64,
    pub isa: Isa,
    /// Present when the vector arithmetic serves p.
    pub modulus: Option<LaneModulus>,
    /// Möller and Granlund's reciprocal of p, once p is shifted up to fill a word.
    reciprocal: u64,
    /// 1/p modulo 2^64, for odd p.
    pub(super) inverse: u64,
}

impl WordPrime {
    pub fn new(p: u64, isa: Isa) -> Self {
        let modulus = (p % 2 == 1 && p >> RESIDUE_BITS == 0).then(|| LaneModulus::new(p));
        Self {
            p,
            isa,
            modulus,
            reciprocal: (u128::MAX / u128::from(p << p.leading_zeros())) as u64,
            inverse: LaneModulus::new(p).inverse,
        }
    }

    /// The residue of a number below p 2^64.
    #[inline(always)]
    pub fn reduce(&self, number: u128) -> u64 {
        let shift = self.p.leading_zeros() % 64;
        let divisor = self.p << shift;
        let number = number << shift;
        let estimate = (u128::from(self.reciprocal) * (number >> 64)).wrapping_add(number);
        let rest = (number as u64).wrapping_sub(((estimate >> 64) as u64).wrapping_add(1).wrapping_mul(divisor));
        let rest = std::hint::select_unpredictable(rest > estimate as u64, rest.wrapping_add(divisor), rest);
        rest.min(rest.wrapping_sub(divisor)) >> shift
    }

    /// Montgomery's reduction, for odd p: the residue of a number below p 2^64, divided by 2^64.
    #[inline(always)]
    pub(super) fn reduce_scaled(&self, number: u128) -> u64 {
        let excess = u128::from((number as u64).wrapping_mul(self.inverse)) * u128::from(self.p);
        let (difference, borrowed) = ((number >> 64) as u64).overflowing_sub((excess >> 64) as u64);
        std::hint::select_unpredictable(borrowed, difference.wrapping_add(self.p), difference)
    }

    /// The residue of a number given by its words, lowest first.
    pub fn reduce_words(&self, words: &[u64]) -> u64 {
        words.iter().rev().fold(0, |rest, &word| self.reduce(u128::from(rest) << 64 | u128::from(word)))
    }

    pub fn power(&self, base: u64, exponent: u64) -> u64 {
        self.pow(&base, &exponent.into())
    }
}

impl RingOps for WordPrime {
    type Scalar = u64;

    fn one(&self) -> u64 {
        1
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        let (difference, borrowed) = a.overflowing_sub(self.p - b);
        std::hint::select_unpredictable(borrowed, difference.wrapping_add(self.p), difference)
    }

    #[inline(always)]
    fn neg(&self, a: &u64) -> u64 {
        if *a == 0 { 0 } else { self.p - a }
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.reduce(u128::from(*a) * u128::from(*b))
    }

    fn scalar(&self, number: &Rational) -> Option<u64> {
        let (sign, words) = signed_limbs(number.numerator());
        let size = self.reduce_words(&words);
        let top = if sign == Sign::Negative { self.neg(&size) } else { size };
        if number.is_int() {
            return Some(top);
        }
        let bottom = self.reduce_words(&limbs(number.denominator()));
        Some(self.mul(&top, &self.inverse(&bottom)?))
    }

    fn number(&self, scalar: &u64) -> Rational {
        (*scalar).into()
    }

    #[inline]
    fn small_scalar(&self, number: u64) -> Option<u64> {
        Some(if number < self.p { number } else { self.reduce(number.into()) })
    }

    fn small_number(&self, scalar: &u64) -> Option<u64> {
        Some(*scalar)
    }
}

impl FieldOps for WordPrime {
    fn inverse(&self, a: &u64) -> Option<u64> {
        // Euclid's cofactors alternate in sign, so only their sizes are kept.
        let mut remainders = (self.p, *a);
        let mut cofactors = (0, 1);
        let mut is_negative = true;
        while remainders.1 != 0 {
            let quotient = remainders.0 / remainders.1;
            remainders = (remainders.1, remainders.0 % remainders.1);
            cofactors = (cofactors.1, cofactors.0 + quotient * cofactors.1);
            is_negative = !is_negative;
        }
        (remainders.0 == 1).then(|| if is_negative { self.neg(&cofactors.0) } else { cofactors.0 })
    }
}
