//! GF(p^m) for odd p and fewer than 2^16 elements, by tables of logarithms. A scalar is the element's number.

use super::extension::named;
use super::primality::prime_divisors;
use super::{Extension, FieldOps, RingOps, Unpacked, WordPrime};
use crate::number::Rational;

pub struct TableField {
    pub base: WordPrime,
    pub degree: usize,
    logarithms: Vec<u16>,
    /// Powers of a primitive element, twice over, so that a sum of logarithms needs no reduction.
    powers: Vec<u16>,
    /// One more than each of those powers.
    successors: Vec<u16>,
    /// The element a^m.
    overflow: u16,
    /// The digits of a^m to a^(2m - 2) that are not zero.
    pub folds: Vec<Fold>,
    /// With those powers replaced by their digits over the integers, a digit of a product is at most this many products of digits.
    pub folded_products: u64,
}

/// a^`from` has this `digit` at a^`to`.
pub struct Fold {
    pub from: usize,
    pub to: usize,
    pub digit: u64,
}

impl TableField {
    pub fn new(ring: &Extension<WordPrime>) -> Self {
        let p = ring.base.p;
        let units = p.pow(ring.degree as u32) - 1;
        let number = |element: &Vec<u64>| element.iter().rev().fold(0, |number, digit| number * p + digit) as u16;
        let divisors = prime_divisors(units);
        let is_primitive =
            |element: &Vec<u64>| divisors.iter().all(|divisor| ring.pow(element, &(units / divisor).into()) != [1]);
        let primitive = (p..=units)
            .filter_map(|number| ring.small_scalar(number))
            .find(is_primitive)
            .expect("a field has a primitive element");
        let cycle = std::iter::successors(Some(ring.one()), |power| Some(ring.mul(&primitive, power)));
        let powers = cycle.take(units as usize).map(|power| number(&power)).collect::<Vec<_>>().repeat(2);
        let mut logarithms = vec![0; units as usize + 1];
        (0..units as usize).for_each(|exponent| logarithms[usize::from(powers[exponent])] = exponent as u16);
        let successor = |&power: &u16| if u64::from(power) % p == p - 1 { power + 1 - p as u16 } else { power + 1 };
        let overflow = number(&ring.pow(&ring.generator(), &ring.degree.into()));
        let successors = powers.iter().map(successor).collect();
        let degree = ring.degree;
        let mut folds = Vec::new();
        let mut products: Vec<u64> = (1..=degree as u64).collect();
        for from in degree..2 * degree - 1 {
            for (to, digit) in
                ring.pow(&ring.generator(), &from.into()).into_iter().enumerate().filter(|entry| entry.1 > 0)
            {
                folds.push(Fold { from, to, digit });
                products[to] += digit * (2 * degree - 1 - from) as u64;
            }
        }
        let folded_products = products.into_iter().max().expect("there is a digit");
        Self { base: ring.base.clone(), degree, logarithms, powers, successors, overflow, folds, folded_products }
    }

    #[inline(always)]
    fn logarithm(&self, a: u16) -> usize {
        self.logarithms[usize::from(a)].into()
    }

    fn units(&self) -> usize {
        self.logarithms.len() - 1
    }

    /// The residue of a polynomial of degree below 2m, given by its coefficients.
    pub fn reduce(&self, digits: &[u64]) -> u16 {
        let number = |digits: &[u64]| digits.iter().rev().fold(0, |number, digit| number * self.base.p + digit) as u16;
        let (low, high) = digits.split_at(self.degree.min(digits.len()));
        self.add(&number(low), &self.mul(&number(high), &self.overflow))
    }
}

impl RingOps for TableField {
    type Scalar = u16;

    fn one(&self) -> u16 {
        1
    }

    #[inline(always)]
    fn add(&self, a: &u16, b: &u16) -> u16 {
        if *a == 0 || *b == 0 {
            return a | b;
        }
        self.mul(a, &self.successors[self.logarithm(*b) + self.units() - self.logarithm(*a)])
    }

    fn neg(&self, a: &u16) -> u16 {
        self.mul(a, &(self.base.p as u16 - 1))
    }

    #[inline(always)]
    fn mul(&self, a: &u16, b: &u16) -> u16 {
        if *a == 0 || *b == 0 { 0 } else { self.powers[self.logarithm(*a) + self.logarithm(*b)] }
    }

    fn scalar(&self, number: &Rational) -> Option<u16> {
        named(self, number, &self.base.p.into(), |size| self.small_scalar(size.try_into().ok()?))
    }

    fn number(&self, scalar: &u16) -> Rational {
        (*scalar).into()
    }

    fn small_scalar(&self, number: u64) -> Option<u16> {
        (number <= self.units() as u64).then_some(number as u16)
    }

    fn small_number(&self, scalar: &u16) -> Option<u64> {
        Some((*scalar).into())
    }
}

impl FieldOps for TableField {
    fn inverse(&self, a: &u16) -> Option<u16> {
        (*a != 0).then(|| self.powers[self.units() - self.logarithm(*a)])
    }
}

impl Unpacked for TableField {
    /// With Zech's logarithms: t + g^e = t (1 + g^(e - log t)).
    fn add_multiple(&self, target: &mut [u16], source: &[u16], factor: &u16) {
        if *factor == 0 {
            return;
        }
        let units = self.units();
        let shift = self.logarithm(*factor);
        for (target, &source) in target.iter_mut().zip(source).filter(|pair| *pair.1 != 0) {
            let exponent = self.logarithm(source) + shift;
            let exponent = exponent.min(exponent.wrapping_sub(units));
            *target = match *target {
                0 => self.powers[exponent],
                own => self.mul(&own, &self.successors[exponent + units - self.logarithm(own)]),
            };
        }
    }

    /// An inverse is one look-up here, so the sum is divided by the target's own weight.
    fn combine(&self, target: &mut [u16], sources: [&[u16]; 2], weights: &[u16; 3]) {
        let inverse = self.inv(&weights[0]);
        for (source, weight) in sources.iter().zip(&weights[1..]) {
            self.add_multiple(target, source, &self.mul(weight, &inverse));
        }
    }
}
