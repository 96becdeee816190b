//! GF(p) for a prime of up to N words, with no allocation.
//!
//! A scalar is in Montgomery's form: x stands as the least residue of x R, where R = 2^(64 N). Dividing by R then takes only
//! products and shifts (P. Montgomery, *Modular multiplication without trial division*, 1985).

use super::{BigPrime, FieldOps, RingOps, Unpacked};
use crate::arch::{Isa, Modulus};
use crate::number::Rational;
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
        limbs.0[..number.as_words().len()].copy_from_slice(number.as_words());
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

/// The sum of one column of a long multiplication, in three words.
#[derive(Default)]
pub struct Column {
    low: u128,
    high: u64,
}

impl Column {
    #[inline(always)]
    pub fn add_product(&mut self, a: u64, b: u64) {
        self.add(u128::from(a) * u128::from(b));
    }

    #[inline(always)]
    pub fn add(&mut self, number: u128) {
        let (low, carried) = self.low.overflowing_add(number);
        self.low = low;
        self.high += u64::from(carried);
    }

    /// Takes the lowest word, and leaves the carry for the next column.
    #[inline(always)]
    pub fn pop(&mut self) -> u64 {
        let lowest = self.low as u64;
        self.low = self.low >> 64 | u128::from(std::mem::take(&mut self.high)) << 64;
        lowest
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

/// Repeats a statement for each index below a bound of at most 9. Each copy has its index as a constant, so that the loops
/// inside it can be unrolled too.
macro_rules! each_limb {
    ($index:ident < $bound:expr => $body:block) => { each_limb!($index, $bound, $body, 0 1 2 3 4 5 6 7 8) };
    ($index:ident, $bound:expr, $body:block, $($value:literal)*) => {{
        const { assert!($bound <= 9) };
        $({ let $index: usize = $value; if $index < $bound $body })*
    }};
}

impl<const N: usize> FlatPrime<N> {
    pub fn new(p: UBig, isa: Isa) -> Self {
        let power = |exponent: usize| Limbs::of(&((UBig::ONE << (64 * N * exponent)) % &p));
        Self {
            p: Limbs::of(&p),
            inverse: Modulus::new(p.as_words()[0]).inverse.wrapping_neg(),
            one: power(1),
            square: power(2),
            plain: BigPrime::new(p, isa),
        }
    }

    /// The multiple of p that makes the lowest word of the column zero.
    #[inline(always)]
    pub fn clearing_multiple(&self, column: &Column) -> u64 {
        (column.low as u64).wrapping_mul(self.inverse)
    }

    /// The residue of `limbs + top R`, which is below a small multiple of p.
    #[inline(always)]
    pub fn least_residue(&self, mut limbs: Limbs<N>, mut top: u64) -> Limbs<N> {
        loop {
            let (less, borrowed) = limbs.minus(&self.p);
            if borrowed && top == 0 {
                return limbs;
            }
            limbs = less;
            top -= u64::from(borrowed);
        }
    }

    /// The sum of the products a_i b_i, divided by R. It works a column at a time, with one reduction for them all.
    #[inline(always)]
    fn sum_of_products<const K: usize>(&self, a: [&Limbs<N>; K], b: [&Limbs<N>; K]) -> Limbs<N> {
        let mut multiple = [0; N];
        let mut result = Limbs::default();
        let mut column = Column::default();
        each_limb!(place < N => {
            for i in 0..place + 1 {
                (0..K).for_each(|k| column.add_product(a[k].0[i], b[k].0[place - i]));
            }
            (0..place).for_each(|i| column.add_product(multiple[i], self.p.0[place - i]));
            multiple[place] = self.clearing_multiple(&column);
            column.add_product(multiple[place], self.p.0[0]);
            column.pop();
        });
        each_limb!(place < N => {
            for (i, &multiple) in (place + 1..N).zip(&multiple[place + 1..]) {
                (0..K).for_each(|k| column.add_product(a[k].0[i], b[k].0[N + place - i]));
                column.add_product(multiple, self.p.0[N + place - i]);
            }
            result.0[place] = column.pop();
        });
        self.least_residue(result, column.pop())
    }

    fn scalar_of(&self, residue: &UBig) -> Limbs<N> {
        self.mul(&Limbs::of(residue), &self.square)
    }

    fn residue_of(&self, scalar: &Limbs<N>) -> UBig {
        UBig::from_words(&self.mul(scalar, &Limbs::of(&UBig::ONE)).0)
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
        for (target, (first, second)) in target.iter_mut().zip(first.iter().zip(second)) {
            *target = self.sum_of_products(weights.each_ref(), [target, first, second]);
        }
    }
}
