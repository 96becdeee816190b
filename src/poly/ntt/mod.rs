//! Products over GF(p), by number-theoretic transforms: modulo p itself where it has the roots of unity, and otherwise
//! modulo enough 50-bit primes to hold the product over the integers.

mod lifting;
mod network;
mod primes;

use super::blocks::{self, Role, Transform};
use super::products::longest;
use super::{Products, Spectra, butterflies, schoolbook};
use crate::arch::{Buffer, MAX_LANES, Simd, on_backend, vectorized};
use crate::field::{BigPrime, Scalars, WordPrime};
use lifting::Lifting;
use network::Network;
use primes::Prime;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

const LEAST_POINTS: usize = 2 * MAX_LANES;

struct Ntt<'a, F: Lifting> {
    field: &'a F,
    primes: Vec<Arc<Prime>>,
    /// The product of the primes before each one, in the field. There are none if the prime is the field's own.
    weights: Vec<F::Scalar>,
}

/// How many primes hold a sum of `terms` products of two numbers of `bits` bits. Each is above 2^49.9.
pub(super) fn primes_needed(bits: usize, terms: usize) -> usize {
    (10 * (2 * bits + terms.next_power_of_two().ilog2() as usize)).div_ceil(499)
}

impl<'a, F: Lifting> Ntt<'a, F> {
    /// For sums of `terms` products, in polynomials of `len` coefficients.
    fn new(field: &'a F, terms: usize, len: usize) -> Self {
        // A product may be cut into a few pieces to fit the roots that p has, but not into many.
        let direct = field.as_word().filter(|field| {
            field.modulus.is_some()
                && (len / 8).max(LEAST_POINTS).next_power_of_two().ilog2() <= (field.p - 1).trailing_zeros()
        });
        let primes = direct
            .map_or_else(|| Prime::for_lifting(primes_needed(field.bits(), terms)), |field| vec![Prime::direct(field)]);
        let mut weights = Vec::from_iter(direct.is_none().then(|| field.first_weight()));
        for (index, prime) in primes[..primes.len() - 1].iter().enumerate() {
            weights.push(field.mul(&weights[index], &field.small_scalar(prime.field.p).unwrap_or_default()));
        }
        Self { field, primes, weights }
    }
}

impl<F: Lifting> Transform for Ntt<'_, F> {
    type Word = F::Scalar;

    fn logs(&self) -> RangeInclusive<u32> {
        LEAST_POINTS.ilog2()..=(self.primes[0].field.p - 1).trailing_zeros().min(32)
    }

    fn weight(&self) -> usize {
        self.primes.len()
    }

    fn key(&self) -> u64 {
        self.primes[self.primes.len() - 1].field.p << 10 | self.primes.len() as u64
    }

    fn forward(&self, words: &[F::Scalar], offset: usize, capacity: usize, _role: Role) -> Buffer {
        let mut spectrum = Buffer::stale(capacity * self.primes.len());
        let end = offset + words.len();
        let filled = end.next_power_of_two().max(LEAST_POINTS);
        let limbs = self.field.limbs(words);
        for (prime, points) in self.primes.iter().zip(spectrum.chunks_exact_mut(capacity)) {
            points[..offset].fill(0);
            points[end..filled].fill(0);
            prime.with_network(capacity, |network| {
                on_backend!(self.field.isa(), simd => {
                    reduce(simd, prime, &limbs, &mut points[offset..end]);
                    butterflies::forward_padded(simd, network, points, filled);
                })
            });
        }
        spectrum
    }

    fn inverse(&self, pairs: &[(&Buffer, &Buffer)], capacity: usize, _role: Role, start: usize, out: &mut [F::Scalar]) {
        let mut points = Buffer::stale(capacity);
        self.field.lift(&self.weights, out, |digits, len| {
            for (index, prime) in self.primes.iter().enumerate() {
                let row = index * capacity..(index + 1) * capacity;
                let (earlier, digits) = digits.split_at_mut(index * len);
                prime.with_network(capacity, |network: Network| {
                    on_backend!(self.field.isa(), simd => {
                        for (index, pairs) in pairs.chunks(2).enumerate() {
                            sum_products(simd, prime, pairs, row.clone(), &mut points, index > 0);
                        }
                        butterflies::transform::<_, _, false>(simd, network, &mut points, 0);
                        next_digits(simd, prime, &points, start, earlier, &mut digits[..len]);
                    })
                });
            }
        });
    }
}

/// Horner's rule on rows of limbs, highest first.
#[inline(always)]
fn reduce<S: Simd>(simd: S, prime: &Prime, limbs: &[u64], points: &mut [u64]) {
    let (len, p) = (points.len(), &{ prime.modulus });
    if limbs.len() == len {
        let whole = len / S::LANES * S::LANES;
        for (points, limbs) in points[..whole].chunks_exact_mut(S::LANES).zip(limbs.chunks_exact(S::LANES)) {
            simd.store(points, simd.to_residue(simd.load(limbs)));
        }
        return simd.store_partial(&mut points[whole..], simd.to_residue(simd.load_partial(&limbs[whole..])));
    }
    let radix = simd.splat_factor(prime.radix);
    // Lanes past the end of a row are read from the next, and are not stored.
    for (index, points) in points.chunks_mut(S::LANES).enumerate() {
        let mut place = index * S::LANES;
        let mut value = simd.to_residue(simd.load_partial(&limbs[place..]));
        while let Some(row) = limbs.get(place + len..).filter(|row| !row.is_empty()) {
            value = simd.add_residues(simd.mul_factor(p, value, radix), simd.to_residue(simd.load_partial(row)));
            place += len;
        }
        simd.store_partial(points, value);
    }
}

/// The pointwise products of one or two pairs, summed, and added to `out` or written over it.
fn sum_products<S: Simd>(
    simd: S,
    prime: &Prime,
    pairs: &[(&Buffer, &Buffer)],
    row: Range<usize>,
    out: &mut [u64],
    add: bool,
) {
    vectorized!(simd, {
        let p = &{ prime.modulus };
        let [first, last] = [pairs[0], pairs[pairs.len() - 1]]
            .map(|(a, b)| a[row.clone()].chunks_exact(S::LANES).zip(b[row.clone()].chunks_exact(S::LANES)));
        for (out, ((a, b), (c, d))) in out.chunks_exact_mut(S::LANES).zip(first.zip(last)) {
            let c = if pairs.len() == 2 { simd.load(c) } else { simd.zero() };
            let sum = simd.dot_residues(p, [simd.load(a), c], [simd.load(b), simd.load(d)]);
            simd.store(out, if add { simd.narrow(p, simd.add_residues(simd.load(out), sum)) } else { sum });
        }
    })
}

/// Garner's mixed-radix digit for this prime, of each coefficient from `start` on, given the rows of earlier digits.
///
/// The inverse network is the transpose of the forward one, so coefficient k stands at -k, multiplied by the length.
#[inline(always)]
fn next_digits<S: Simd>(simd: S, prime: &Prime, points: &[u64], start: usize, earlier: &[u64], digits: &mut [u64]) {
    let (p, size, len) = (&{ prime.modulus }, points.len(), digits.len());
    let unscale = prime.field.reduce(u128::from(p.value - ((p.value - 1) >> size.ilog2())) << S::MONTGOMERY_BITS);
    let scale = simd.splat_factor(p.factor(prime.field.mul(&unscale, &prime.weight_inverse)));
    for (index, digits) in digits.chunks_mut(S::LANES).enumerate() {
        let (place, k) = (index * S::LANES, start + index * S::LANES);
        let backwards = if k > 0 && k + S::LANES <= size {
            simd.reverse(simd.load(&points[size + 1 - k - S::LANES..]))
        } else {
            simd.load(&std::array::from_fn::<_, MAX_LANES, _>(|lane| points[(k + lane).wrapping_neg() & (size - 1)]))
        };
        let mut digit = simd.mul_factor(p, backwards, scale);
        for (row, &factor) in prime.corrections.iter().enumerate() {
            let known = simd.to_residue(simd.load_partial(&earlier[row * len + place..]));
            digit = simd.narrow(p, simd.add_residues(digit, simd.mul_factor(p, known, simd.splat_factor(factor))));
        }
        simd.store_partial(digits, simd.to_integer(p, digit));
    }
}

macro_rules! products_by_ntt {
    ($($field:ty)*) => {$(
        impl Products for $field {
            fn multiply(&self, left: &[&[Self::Word]], right: &[&[Self::Word]], inner: usize, cache: Spectra) -> Vec<Vec<Self::Word>> {
                let (a, b) = (longest(left), longest(right));
                if a.min(b) < Self::NTT_CUT_OFF {
                    return schoolbook::multiply(left, right, inner, |sum, a, b| schoolbook::add_product(self, sum, a, b, 0));
                }
                blocks::multiply(self, &Ntt::new(self, inner * a.min(b), 2 * a.min(b)), left, right, inner, cache)
            }

            fn window(&self, matrix: &[&[Self::Word]], vector: &[&[Self::Word]], range: Range<usize>, cache: &mut Spectra) -> Vec<Vec<Self::Word>> {
                let taps = longest(matrix);
                if taps.min(range.len()) < Self::NTT_CUT_OFF {
                    return schoolbook::window(matrix, vector, range.len(), |sum, a, b| schoolbook::add_product(self, sum, a, b, range.start));
                }
                blocks::window(&Ntt::new(self, vector.len() * taps, 2 * taps.min(range.len())), matrix, vector, range, cache)
            }
        }
    )*};
}
products_by_ntt!(WordPrime BigPrime);
