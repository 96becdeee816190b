//! The transform for GF(p^m) with a small odd p: one NTT for each of the m digits of the elements.
//!
//! A polynomial over GF(p^m) is m *planes*, polynomials over the integers: A = A_0 + A_1 a + ... + A_(m-1) a^(m-1). At each
//! point of the NTT, a product is one of two polynomials in a, and is reduced there by the field's modulus. So m transforms
//! serve in each direction, where Kronecker's substitution takes one that is 2m - 1 times as long.
//!
//! All this is done modulo one prime q below 2^30, which must exceed every coefficient over the integers.

use super::half_words::{CRT_PRIME, HalfWordNtt, LEAST_POINTS, MONTGOMERY_BITS};
use super::lanes::{HalfWords, Lanes};
use super::network::Network;
use super::primes::Prime;
use crate::arch::{Buffer, ShoupFactor, Simd, on_backend};
use crate::field::TableField;
use crate::poly::butterflies;
use crate::poly::transform::{Transform, Transformed};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A table field has fewer than 2^16 elements, so no more digits than this.
const MOST_PLANES: usize = 10;
/// This many products of residues below q fit a word, with room for Montgomery's reduction.
const LAZY_PRODUCTS: usize = 12;

pub struct PlaneNtt<'a> {
    field: &'a TableField,
    prime: Arc<Prime>,
}

impl<'a> PlaneNtt<'a> {
    /// If q is large enough for sums of `terms` products, in polynomials of `len` coefficients.
    pub fn new(field: &'a TableField, terms: usize, len: usize) -> Option<Self> {
        let largest = (field.base.p - 1).pow(2) * field.folded_products;
        let fits = largest.saturating_mul(terms as u64) < CRT_PRIME && Prime::has_roots(CRT_PRIME, len, LEAST_POINTS);
        fits.then(|| Self { field, prime: Prime::direct(CRT_PRIME, field.base.isa) })
    }
}

impl Transform for PlaneNtt<'_> {
    type Word = u16;

    fn logs(&self) -> RangeInclusive<u32> {
        LEAST_POINTS.ilog2()..=(CRT_PRIME - 1).trailing_zeros()
    }

    fn weight(&self) -> usize {
        self.field.degree
    }

    fn key(&self) -> u64 {
        3
    }

    fn forward(&self, words: &[u16], offset: usize, capacity: usize, _operand: Transformed) -> Buffer {
        let plane_len = capacity / 2;
        let mut spectrum = Buffer::stale(self.field.degree * plane_len);
        let filled = (offset + words.len()).div_ceil(2).next_power_of_two().max(LEAST_POINTS / 2);
        // The elements, two to a word. Each plane takes the lowest digit off them.
        let mut rest = Buffer::stale(plane_len);
        let rest = &mut rest[..filled];
        rest.fill(0);
        let (odd, words) = words.split_at(offset % 2);
        odd.iter().for_each(|&word| rest[offset / 2] = u64::from(word) << 32);
        let (pairs, last) = words.as_chunks::<2>();
        let places = &mut rest[offset.div_ceil(2)..];
        places.iter_mut().zip(pairs).for_each(|(place, pair)| *place = u64::from(pair[0]) | u64::from(pair[1]) << 32);
        last.iter().for_each(|&word| places[pairs.len()] = word.into());

        let lanes = HalfWords(self.prime.modulus);
        let twiddles = self.prime.half_word_twiddles(capacity);
        on_backend!(self.field.base.isa, simd => for plane in spectrum.chunks_exact_mut(plane_len) {
            take_digits(simd, self.field.base.p, rest, plane);
            butterflies::forward_padded(simd, Network::new(lanes, &twiddles), plane, filled);
            reduce_fully(simd, lanes, plane);
        });
        spectrum
    }

    fn inverse(
        &self,
        pairs: &[(&Buffer, &Buffer)],
        capacity: usize,
        _operand: Transformed,
        start: usize,
        out: &mut [u16],
    ) {
        let plane_len = capacity / 2;
        let mut planes = Buffer::stale(self.field.degree * plane_len);
        let mut digits = Buffer::stale(capacity);
        let digits = &mut digits[..out.len()];
        let lanes = HalfWords(self.prime.modulus);
        let twiddles = self.prime.half_word_twiddles(capacity);
        let base = HalfWordNtt { field: &self.field.base, prime: self.prime.clone() };
        let p = self.field.base.p as u16;
        out.fill(0);
        on_backend!(self.field.base.isa, simd => {
            multiply(simd, lanes, self.field, pairs, &mut planes);
            for plane in planes.chunks_exact_mut(plane_len).rev() {
                butterflies::transform::<_, _, false>(simd, Network::new(lanes, &twiddles), plane, 0);
                base.unpack(simd, plane, MONTGOMERY_BITS, start, digits);
                out.iter_mut().zip(&*digits).for_each(|(element, &digit)| *element = *element * p + digit as u16);
            }
        });
    }
}

/// Divides each half of each word of `rest` by p, and writes the remainders. The halves are below 2^16.
#[inline(always)]
fn take_digits<S: Simd>(simd: S, p: u64, rest: &mut [u64], digits: &mut [u64]) {
    let reciprocal = simd.splat(((1 << 32) / p + 1) * (1 << 32 | 1));
    let divisor = simd.splat(p << 32 | p);
    for (rest, digits) in rest.chunks_exact_mut(S::LANES).zip(digits.chunks_exact_mut(S::LANES)) {
        let numbers = simd.load(rest);
        let quotients = simd.mul_high_halves(numbers, reciprocal);
        simd.store(rest, quotients);
        simd.store(digits, simd.sub_halves(numbers, simd.mul_halves(quotients, divisor)));
    }
}

/// From narrow residues to the least ones.
#[inline(always)]
fn reduce_fully<S: Simd>(simd: S, lanes: HalfWords, plane: &mut [u64]) {
    for words in plane.chunks_exact_mut(S::LANES) {
        simd.store(words, simd.reduce_halves(simd.load(words), lanes.multiple(simd, 1)));
    }
}

/// At each point, the sum of the products of the pairs, as polynomials in a, reduced by the field's modulus.
#[inline(always)]
fn multiply<S: Simd>(simd: S, lanes: HalfWords, field: &TableField, pairs: &[(&Buffer, &Buffer)], out: &mut [u64]) {
    let folds: Vec<_> = field.folds.iter().map(|fold| (fold.from, fold.to, lanes.factor([fold.digit; 2]))).collect();
    let pairs: Vec<_> = pairs.iter().map(|&(left, right)| (&left[..out.len()], &right[..out.len()])).collect();
    // With the number of planes known, the sums stay in registers.
    macro_rules! with_planes {
        ($($planes:literal)*) => {
            match field.degree {
                $($planes => multiply_planes(simd, lanes, $planes, &folds, &pairs, out),)*
                planes => multiply_planes(simd, lanes, planes, &folds, &pairs, out),
            }
        };
    }
    with_planes!(2 3 4 5)
}

#[inline(always)]
fn multiply_planes<S: Simd>(
    simd: S,
    lanes: HalfWords,
    planes: usize,
    folds: &[(usize, usize, ShoupFactor<u64>)],
    pairs: &[(&[u64], &[u64])],
    out: &mut [u64],
) {
    let plane_len = out.len() / planes;
    let powers = 2 * planes - 1;
    let mut product = [simd.zero(); 2 * MOST_PLANES];
    for place in (0..plane_len).step_by(S::LANES) {
        for (index, group) in pairs.chunks(LAZY_PRODUCTS / planes).enumerate() {
            let [lower, upper] = convolve(simd, planes, group, place, plane_len);
            for power in 0..powers {
                let lower = simd.reduce_to_upper(&lanes.0, lower[power]);
                let upper = simd.reduce_to_upper(&lanes.0, upper[power]);
                let sum = lanes.narrow::<S, false>(simd, simd.swap_corners(lower, upper, 32).1);
                product[power] =
                    if index == 0 { sum } else { lanes.narrow::<S, false>(simd, simd.add(product[power], sum)) };
            }
        }
        for &(from, to, digit) in folds {
            let multiple = match digit.value as u32 {
                1 => product[from],
                2 => lanes.narrow::<S, false>(simd, simd.add(product[from], product[from])),
                _ => lanes.mul(simd, product[from], simd.splat_factor(digit)),
            };
            product[to] = lanes.narrow::<S, false>(simd, simd.add(product[to], multiple));
        }
        for (plane, &sum) in product[..planes].iter().enumerate() {
            simd.store(&mut out[plane * plane_len + place..], sum);
        }
    }
}

/// The coefficient of each power of a, not reduced: for the lower half of each word, and for the upper half.
#[inline(always)]
fn convolve<S: Simd>(
    simd: S,
    planes: usize,
    pairs: &[(&[u64], &[u64])],
    place: usize,
    plane_len: usize,
) -> [[S::Vector; 2 * MOST_PLANES]; 2] {
    let mut halves = [[simd.zero(); 2 * MOST_PLANES]; 2];
    for &(left, right) in pairs {
        let mut factors = [[simd.zero(); MOST_PLANES]; 2];
        for (factor, spectrum) in factors.iter_mut().zip([left, right]) {
            let spectrum = &spectrum[..planes * plane_len];
            for (plane, value) in factor[..planes].iter_mut().enumerate() {
                *value = simd.load(&spectrum[plane * plane_len + place..]);
            }
        }
        for sums in &mut halves {
            for i in 0..planes {
                for j in 0..planes {
                    sums[i + j] = simd.add(sums[i + j], simd.mul_lower(factors[0][i], factors[1][j]));
                }
            }
            for factor in &mut factors {
                factor[..planes].iter_mut().for_each(|value| *value = simd.shift_right(*value, 32));
            }
        }
    }
    halves
}
