//! Products over GF(p), by number-theoretic transforms: modulo p itself where it has the roots of unity, and otherwise
//! modulo enough 50-bit primes to hold the product over the integers (`crt`).

mod crt;
mod half_words;
mod lanes;
mod network;
mod planes;
mod points;
mod primes;
mod rings;
mod twiddles;
mod words;

use super::entries::longest;
use super::transform::{Doubling, Transform};
use super::{Products, Spectra, piecewise, schoolbook};
use crate::arch::LargeWork;
use crate::field::{BigPrime, BigResidues, FlatPrime, WordPrime, WordResidues};
use crt::Crt;
use half_words::HalfWordNtt;
pub(super) use planes::PlaneNtt;
use std::ops::Range;
use words::WordNtt;

/// A product of this length may build tables that are too large to keep.
const LARGE_TERMS: usize = 1 << 12;

/// In a product of large matrices each transform serves many sums, so it pays from this length on.
const DENSE_CUT_OFF: usize = 3;

/// How many primes hold a sum of `terms` products of two numbers of `bits` bits. Each is above 2^49.9.
pub(super) fn primes_needed(bits: usize, terms: usize) -> usize {
    (10 * (2 * bits + terms.next_power_of_two().ilog2() as usize)).div_ceil(499)
}

fn multiply<F: Transforms>(
    field: &F,
    left: &[&[F::Scalar]],
    right: &[&[F::Scalar]],
    inner: usize,
    cache: Spectra,
) -> Vec<Vec<F::Scalar>> {
    let shorter = longest(left).min(longest(right));
    if shorter < F::NTT_CUT_OFF {
        return schoolbook::multiply(left, right, inner, |sum, a, b| schoolbook::add_product(field, sum, a, b, 0));
    }
    let _large = (shorter >= LARGE_TERMS).then(LargeWork::begin);
    piecewise::multiply(field, &*field.transform(inner * shorter, 2 * shorter), left, right, inner, cache)
}

fn middle_product<F: Transforms>(
    field: &F,
    matrix: &[&[F::Scalar]],
    vector: &[&[F::Scalar]],
    range: Range<usize>,
    cache: &mut Spectra,
) -> Vec<Vec<F::Scalar>> {
    let taps = longest(matrix);
    let shorter = taps.min(range.len());
    if shorter < F::NTT_CUT_OFF {
        let add_product = |sum: &mut _, a: &_, b: &_| schoolbook::add_product(field, sum, a, b, range.start);
        return schoolbook::middle_product(matrix, vector, range.len(), add_product);
    }
    let _large = (shorter >= LARGE_TERMS).then(LargeWork::begin);
    piecewise::middle_product(&*field.transform(vector.len() * taps, 2 * shorter), matrix, vector, range, cache)
}

/// The choice of transform for a prime field.
trait Transforms: Crt + Sized {
    /// For sums of `terms` products, in polynomials of `len` coefficients.
    fn transform(&self, terms: usize, len: usize) -> Box<dyn Transform<Word = Self::Scalar> + '_> {
        Box::new(WordNtt::new(self, terms, len))
    }
}

impl Transforms for BigPrime {}

impl Transforms for BigResidues {}

impl Transforms for WordResidues {}

impl<const N: usize> Transforms for FlatPrime<N> {}

impl Transforms for WordPrime {
    fn transform(&self, terms: usize, len: usize) -> Box<dyn Transform<Word = u64> + '_> {
        match HalfWordNtt::new(self, terms, len) {
            Some(ntt) => Box::new(ntt),
            None => Box::new(WordNtt::new(self, terms, len)),
        }
    }
}

macro_rules! products_by_ntt {
    ([$($generics:tt)*] $field:ty $(, $more:item)?) => {
        impl<$($generics)*> Products for $field {
            $($more)?

            fn dense_transform(&self, inner: usize, lens: [usize; 2]) -> Option<Box<dyn Transform<Word = Self::Word> + '_>> {
                let shorter = lens[0].min(lens[1]);
                (shorter >= DENSE_CUT_OFF).then(|| self.transform(inner * lens[0], 2 * shorter))
            }

            fn multiply(&self, left: &[&[Self::Word]], right: &[&[Self::Word]], inner: usize, cache: Spectra) -> Vec<Vec<Self::Word>> {
                multiply(self, left, right, inner, cache)
            }

            fn middle_product(&self, matrix: &[&[Self::Word]], vector: &[&[Self::Word]], range: Range<usize>, cache: &mut Spectra) -> Vec<Vec<Self::Word>> {
                middle_product(self, matrix, vector, range, cache)
            }
        }
    };
}

products_by_ntt!([] BigPrime);
products_by_ntt!([] BigResidues);
products_by_ntt!([] WordResidues);
products_by_ntt!([const N: usize] FlatPrime<N>);
products_by_ntt!(
    [] WordPrime,
    fn doubling(&self, capacity: usize) -> Option<Box<dyn Doubling<Word = u64> + '_>> {
        Some(Box::new(HalfWordNtt::direct(self, capacity)?))
    }
);
