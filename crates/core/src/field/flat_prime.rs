//! GF(p) for a prime of up to N words, with no allocation.
//!
//! A scalar is in Montgomery's form: x stands as the least residue of x R, where R = 2^(64 N). Dividing by R then takes only
//! products and shifts (P. Montgomery, *Modular multiplication without trial division*, 1985).

use super::{BigPrime, FieldOps, RingOps, Unpacked};
use crate::arch::{Isa, LaneModulus, on_backend};
use crate::number::{self, Rational};
use dashu_int::UBig;

/// A number, lowest word first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limbs<const N: usize>(pub [u64; N]);

impl<const N: usize> Default for Limbs<N> {
    fn default() -> Self {
        Self([0; N])
    }
}

impl<const N: usize> Limbs<N> {
    pub fn of(number: &UBig) -> Self {
        let mut limbs = Self::default();
        let own = number::limbs(number);
        limbs.0[..own.len()].copy_from_slice(&own);
        limbs
    }

    /// The difference, and whether it borrowed.
    #[inline(always)]
    fn minus(mut self, other: &Self) -> (Self, bool) {
        let mut borrow = false;
        for (limb, &other) in self.0.iter_mut().zip(&other.0) {
            let (partial, first) = limb.overflowing_sub(other);
            let (difference, second) = partial.overflowing_sub(borrow.into());
            *limb = difference;
            borrow = first | second;
        }
        (self, borrow)
    }
}

/// A number of N + 1 words and a few bits, to which multiples of N words are added.
#[derive(Clone, Copy)]
pub struct Accumulator<const N: usize> {
    pub limbs: Limbs<N>,
    /// What lies above those limbs.
    pub top: u128,
}

impl<const N: usize> Accumulator<N> {
    pub const ZERO: Self = Self { limbs: Limbs([0; N]), top: 0 };

    #[inline(always)]
    pub fn add_product(&mut self, a: &Limbs<N>, b: u64) {
        let mut carry = 0;
        for (limb, &a) in self.limbs.0.iter_mut().zip(&a.0) {
            let sum = u128::from(a) * u128::from(b) + u128::from(*limb) + carry;
            *limb = sum as u64;
            carry = sum >> 64;
        }
        self.top += carry;
    }
}

pub struct FlatPrime<const N: usize> {
    /// The same field on big integers, for what is seldom done.
    pub plain: BigPrime,
    pub p: Limbs<N>,
    /// -1/p modulo 2^64.
    inverse: u64,
    /// R and R^2, modulo p.
    one: Limbs<N>,
    square: Limbs<N>,
}

impl<const N: usize> FlatPrime<N> {
    pub fn new(p: UBig, isa: Isa) -> Self {
        let power = |exponent: usize| Limbs::of(&((UBig::ONE << (64 * N * exponent)) % &p));
        Self {
            p: Limbs::of(&p),
            inverse: LaneModulus::new(number::limbs(&p)[0]).inverse.wrapping_neg(),
            one: power(1),
            square: power(2),
            plain: BigPrime::new(p, isa),
        }
    }

    /// One step of Montgomery's reduction: adds the multiple of p that clears the lowest word, and drops that word.
    #[inline(always)]
    pub fn divide_by_radix(&self, sum: &mut Accumulator<N>) {
        sum.add_product(&self.p, sum.limbs.0[0].wrapping_mul(self.inverse));
        let limbs = sum.limbs.0;
        sum.limbs.0 = std::array::from_fn(|place| if place + 1 < N { limbs[place + 1] } else { sum.top as u64 });
        sum.top >>= 64;
    }

    /// The residue of a number that is below a small multiple of p.
    #[inline(always)]
    pub fn least_residue(&self, Accumulator { mut limbs, top }: Accumulator<N>) -> Limbs<N> {
        let mut top = top as u64;
        loop {
            let (less, borrowed) = limbs.minus(&self.p);
            if borrowed && top == 0 {
                return limbs;
            }
            limbs = less;
            top -= u64::from(borrowed);
        }
    }

    /// The sum of the products a_i b_i, divided by R, with one reduction for them all.
    #[inline(always)]
    fn sum_of_products<const K: usize>(&self, a: [&Limbs<N>; K], b: [&Limbs<N>; K]) -> Limbs<N> {
        let mut sum = Accumulator::ZERO;
        for place in 0..N {
            for (a, b) in a.iter().zip(&b) {
                sum.add_product(a, b.0[place]);
            }
            self.divide_by_radix(&mut sum);
        }
        self.least_residue(sum)
    }

    fn scalar_of(&self, residue: &UBig) -> Limbs<N> {
        self.mul(&Limbs::of(residue), &self.square)
    }

    fn residue_of(&self, scalar: &Limbs<N>) -> UBig {
        number::from_limbs(&self.mul(scalar, &Limbs::of(&UBig::ONE)).0)
    }
}

impl<const N: usize> RingOps for FlatPrime<N> {
    type Scalar = Limbs<N>;

    fn one(&self) -> Limbs<N> {
        self.one
    }

    fn add(&self, a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        let complement = self.p.minus(b).0;
        match a.minus(&complement) {
            (sum, false) => sum,
            _ => self.p.minus(&complement.minus(a).0).0,
        }
    }

    fn neg(&self, a: &Limbs<N>) -> Limbs<N> {
        if *a == Limbs::default() { *a } else { self.p.minus(a).0 }
    }

    fn mul(&self, a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        self.sum_of_products([a], [b])
    }

    fn scalar(&self, number: &Rational) -> Option<Limbs<N>> {
        Some(self.scalar_of(&self.plain.scalar(number)?))
    }

    fn number(&self, scalar: &Limbs<N>) -> Rational {
        self.residue_of(scalar).into()
    }

    fn small_scalar(&self, number: u64) -> Option<Limbs<N>> {
        Some(self.scalar_of(&number.into()))
    }
}

impl<const N: usize> FieldOps for FlatPrime<N> {
    fn inverse(&self, a: &Limbs<N>) -> Option<Limbs<N>> {
        Some(self.scalar_of(&self.plain.inverse(&self.residue_of(a))?))
    }
}

impl<const N: usize> Unpacked for FlatPrime<N> {
    fn combine(&self, target: &mut [Limbs<N>], [first, second]: [&[Limbs<N>]; 2], weights: &[Limbs<N>; 3]) {
        // No vector is used, but the back end may bring a better scalar product.
        on_backend!(self.plain.isa, _simd => for (target, (first, second)) in target.iter_mut().zip(first.iter().zip(second)) {
            *target = self.sum_of_products(weights.each_ref(), [target, first, second]);
        })
    }
}
