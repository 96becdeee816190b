//! Products over GF(p), by number-theoretic transforms: modulo p itself where it has the roots of unity, and otherwise
//! modulo enough 50-bit primes to hold the product over the integers (`crt`).

mod crt;
mod half_words;
mod lanes;
mod network;
mod primes;
mod twiddles;
mod words;

use super::entries::longest;
use super::transform::Doubling;
use super::{Products, Spectra, piecewise, schoolbook};
use crate::arch::LargeWork;
use crate::field::{BigPrime, WordPrime};
use crt::Crt;
use half_words::HalfWordNtt;
use std::ops::Range;
use words::WordNtt;

/// A product of this length may build tables that are too large to keep.
const LARGE_TERMS: usize = 1 << 12;

/// How many primes hold a sum of `terms` products of two numbers of `bits` bits. Each is above 2^49.9.
pub(super) fn primes_needed(bits: usize, terms: usize) -> usize {
    (10 * (2 * bits + terms.next_power_of_two().ilog2() as usize)).div_ceil(499)
}

/// Evaluates `$body` with the best transform for sums of `$terms` products, in polynomials of `$len` coefficients.
macro_rules! with_transform {
    (WordPrime, $field:expr, $terms:expr, $len:expr, $transform:ident => $body:expr) => {
        match HalfWordNtt::new($field, $terms, $len) {
            Some($transform) => $body,
            None => with_transform!(BigPrime, $field, $terms, $len, $transform => $body),
        }
    };
    (BigPrime, $field:expr, $terms:expr, $len:expr, $transform:ident => $body:expr) => {{
        let $transform = WordNtt::new($field, $terms, $len);
        $body
    }};
}

macro_rules! products_by_ntt {
    ($field:ident $(, $more:item)?) => {
        impl Products for $field {
            $($more)?

            fn multiply(&self, left: &[&[Self::Word]], right: &[&[Self::Word]], inner: usize, cache: Spectra) -> Vec<Vec<Self::Word>> {
                let a = longest(left);
                let b = longest(right);
                if a.min(b) < Self::NTT_CUT_OFF {
                    return schoolbook::multiply(left, right, inner, |sum, a, b| schoolbook::add_product(self, sum, a, b, 0));
                }
                let _large = (a.min(b) >= LARGE_TERMS).then(LargeWork::begin);
                with_transform!($field, self, inner * a.min(b), 2 * a.min(b), ntt => piecewise::multiply(self, &ntt, left, right, inner, cache))
            }

            fn middle_product(&self, matrix: &[&[Self::Word]], vector: &[&[Self::Word]], range: Range<usize>, cache: &mut Spectra) -> Vec<Vec<Self::Word>> {
                let taps = longest(matrix);
                if taps.min(range.len()) < Self::NTT_CUT_OFF {
                    return schoolbook::middle_product(matrix, vector, range.len(), |sum, a, b| schoolbook::add_product(self, sum, a, b, range.start));
                }
                let _large = (taps >= LARGE_TERMS).then(LargeWork::begin);
                with_transform!($field, self, vector.len() * taps, 2 * taps.min(range.len()), ntt => piecewise::middle_product(&ntt, matrix, vector, range, cache))
            }
        }
    };
}

products_by_ntt!(BigPrime);
products_by_ntt!(
    WordPrime,
    fn doubling(&self, capacity: usize) -> Option<Box<dyn Doubling<Word = u64> + '_>> {
        Some(Box::new(HalfWordNtt::direct(self, capacity)?))
    }
);
