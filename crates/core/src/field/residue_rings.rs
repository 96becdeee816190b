//! The integers modulo any m from 2 up. A scalar is the least non-negative residue.
//!
//! These are rings, so no [`Field`](super::Field) holds one. They borrow the plain arithmetic of the prime fields, which
//! asks nothing of the modulus, and leave out what needs it to be odd or to have roots of unity.

use super::{BigPrime, FieldOps, RingOps, Unpacked, WordPrime};
use crate::arch::{Isa, Simd, on_backend};
use crate::number::{Rational, limbs, signed_limbs};
use dashu_base::Sign;
use dashu_int::UBig;
use std::sync::OnceLock;

pub enum ResidueRing {
    Word(WordResidues),
    Big(BigResidues),
}

impl ResidueRing {
    pub fn new(m: &UBig, isa: Isa) -> Self {
        match u64::try_from(m - UBig::ONE) {
            Ok(largest) => Self::Word(WordResidues::new(largest, isa)),
            Err(_) => Self::Big(BigResidues::new(m.clone(), isa)),
        }
    }
}

/// Evaluates `$body` with `$name` bound to the implementation of a [`ResidueRing`].
macro_rules! on_ring {
    ($ring:expr, $name:ident => $body:expr) => {
        match $ring {
            $crate::field::ResidueRing::Word($name) => $body,
            $crate::field::ResidueRing::Big($name) => $body,
        }
    };
}
pub(crate) use on_ring;

/// For m up to 2^64.
pub struct WordResidues {
    /// m - 1. If m is a power of two, this is the mask that reduces a word.
    pub largest: u64,
    /// Absent if m is a power of two.
    division: Option<WordPrime>,
    pub isa: Isa,
}

impl WordResidues {
    fn new(largest: u64, isa: Isa) -> Self {
        let is_power_of_two = largest & largest.wrapping_add(1) == 0;
        Self { largest, division: (!is_power_of_two).then(|| WordPrime::new(largest + 1, isa)), isa }
    }

    /// The residue of a number given by its words, lowest first.
    #[inline]
    pub fn reduce_words(&self, words: &[u64]) -> u64 {
        match &self.division {
            Some(division) => division.reduce_words(words),
            None => words.first().map_or(0, |lowest| lowest & self.largest),
        }
    }
}

impl RingOps for WordResidues {
    type Scalar = u64;

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.division.as_ref().map_or(a.wrapping_add(*b) & self.largest, |division| division.add(a, b))
    }

    fn neg(&self, a: &u64) -> u64 {
        if *a == 0 { 0 } else { self.largest - a + 1 }
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.division.as_ref().map_or(a.wrapping_mul(*b) & self.largest, |division| division.mul(a, b))
    }

    fn scalar(&self, number: &Rational) -> Option<u64> {
        let (sign, words) = signed_limbs(number.numerator());
        let size = self.reduce_words(&words);
        let top = if sign == Sign::Negative { self.neg(&size) } else { size };
        if number.is_int() {
            return Some(top);
        }
        Some(self.mul(&top, &self.inverse(&self.reduce_words(&limbs(number.denominator())))?))
    }

    fn number(&self, scalar: &u64) -> Rational {
        (*scalar).into()
    }
}

impl FieldOps for WordResidues {
    fn inverse(&self, a: &u64) -> Option<u64> {
        match &self.division {
            Some(division) => division.inverse(a),
            None => (a % 2 == 1).then(|| crate::arch::LaneModulus::new(*a).inverse & self.largest),
        }
    }
}

impl Unpacked for WordResidues {
    fn add_multiple(&self, target: &mut [u64], source: &[u64], factor: &u64) {
        match &self.division {
            Some(division) => division.add_multiple(target, source, factor),
            None => on_backend!(self.isa, simd => add_masked_multiple(simd, target, source, *factor, self.largest)),
        }
    }

    fn inner_product(&self, a: &[u64], b: &[u64]) -> u64 {
        match &self.division {
            Some(division) => division.inner_product(a, b),
            None => on_backend!(self.isa, simd => masked_inner_product(simd, a, b, self.largest)),
        }
    }
}

/// Products that are right in the bits of the mask.
#[inline(always)]
fn low_products<S: Simd>(simd: S, a: S::Vector, b: S::Vector, mask: u64) -> S::Vector {
    let lower = simd.mul_lower(a, b);
    if mask >> 32 == 0 {
        return lower;
    }
    let cross = simd.add(simd.mul_lower(simd.shift_right(a, 32), b), simd.mul_lower(a, simd.shift_right(b, 32)));
    simd.add(lower, simd.shift_left(cross, 32))
}

#[inline(always)]
fn add_masked_multiple<S: Simd>(simd: S, target: &mut [u64], source: &[u64], factor: u64, mask: u64) {
    let whole = target.len() / S::LANES * S::LANES;
    for (target, source) in target.chunks_exact_mut(S::LANES).zip(source.chunks_exact(S::LANES)) {
        let sum = simd.add(simd.load(target), low_products(simd, simd.load(source), simd.splat(factor), mask));
        simd.store(target, simd.and(sum, simd.splat(mask)));
    }
    for (target, source) in target[whole..].iter_mut().zip(&source[whole..]) {
        *target = target.wrapping_add(source.wrapping_mul(factor)) & mask;
    }
}

#[inline(always)]
fn masked_inner_product<S: Simd>(simd: S, a: &[u64], b: &[u64], mask: u64) -> u64 {
    let whole = a.len().min(b.len()) / S::LANES * S::LANES;
    let mut sums = simd.zero();
    for (a, b) in a.chunks_exact(S::LANES).zip(b.chunks_exact(S::LANES)) {
        sums = simd.add(sums, low_products(simd, simd.load(a), simd.load(b), mask));
    }
    let rest = a[whole..].iter().zip(&b[whole..]).map(|(a, b)| a.wrapping_mul(*b));
    rest.chain(simd.lanes(sums)).fold(0, u64::wrapping_add) & mask
}

/// For m of any size.
///
/// The engine can run in it as if m were prime. If it then divides by a zero divisor, that is noted, and its answer is void.
pub struct BigResidues {
    pub plain: BigPrime,
    zero_divisor: OnceLock<UBig>,
}

impl BigResidues {
    pub fn new(m: UBig, isa: Isa) -> Self {
        Self { plain: BigPrime::new(m, isa), zero_divisor: OnceLock::new() }
    }

    /// The first divisor that [`FieldOps::inv`] could not invert.
    pub fn zero_divisor(&self) -> Option<&UBig> {
        self.zero_divisor.get()
    }
}

impl RingOps for BigResidues {
    type Scalar = UBig;

    fn one(&self) -> UBig {
        UBig::ONE
    }

    fn add(&self, a: &UBig, b: &UBig) -> UBig {
        self.plain.add(a, b)
    }

    fn neg(&self, a: &UBig) -> UBig {
        self.plain.neg(a)
    }

    fn mul(&self, a: &UBig, b: &UBig) -> UBig {
        self.plain.mul(a, b)
    }

    fn scalar(&self, number: &Rational) -> Option<UBig> {
        self.plain.scalar(number)
    }

    fn number(&self, scalar: &UBig) -> Rational {
        self.plain.number(scalar)
    }
}

impl FieldOps for BigResidues {
    fn inverse(&self, a: &UBig) -> Option<UBig> {
        self.plain.inverse(a)
    }

    fn inv(&self, a: &UBig) -> UBig {
        self.inverse(a).unwrap_or_else(|| {
            self.zero_divisor.get_or_init(|| a.clone());
            UBig::ONE
        })
    }
}

impl Unpacked for BigResidues {
    fn heap_bytes(&self) -> usize {
        self.plain.heap_bytes()
    }

    fn inner_product(&self, a: &[UBig], b: &[UBig]) -> UBig {
        self.plain.inner_product(a, b)
    }
}
