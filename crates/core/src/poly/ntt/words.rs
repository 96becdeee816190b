//! The transform with one residue in a word: modulo p itself, or modulo several primes.

use super::crt::{Crt, LIMB_BITS, STRIP, add_digits};
use super::lanes::WordLanes;
use super::network::{Network, sum_products};
use super::primes::Prime;
use super::{points, primes_needed};
use crate::arch::{Buffer, Isa, MAX_LANES, Simd, on_backend};
use crate::poly::butterflies;
use crate::poly::transform::{PointProduct, Transform, Transformed};
use crate::runtime::parallel;
use std::ops::RangeInclusive;
use std::sync::Arc;

const LEAST_POINTS: usize = 2 * MAX_LANES;
/// The coefficients that go through all the steps before or after the transforms together, so as to stay in the first cache.
const BATCH: usize = 16 * STRIP;

pub struct WordNtt<'a, F: Crt> {
    field: &'a F,
    primes: Vec<Arc<Prime>>,
    /// The product of the primes before each one, in the field. There are none if the prime is the field's own.
    weights: Vec<F::Scalar>,
}

impl<'a, F: Crt> WordNtt<'a, F> {
    pub fn new(field: &'a F, terms: usize, len: usize) -> Self {
        let direct =
            field.as_word().filter(|field| field.modulus.is_some() && Prime::has_roots(field.p, len, LEAST_POINTS));
        if let Some(own) = direct {
            return Self { field, primes: vec![Prime::direct(own.p, own.isa)], weights: Vec::new() };
        }
        let primes = Prime::for_crt(primes_needed(field.bits(), terms), field.isa());
        let mut weights = vec![field.first_weight()];
        for (index, prime) in primes[..primes.len() - 1].iter().enumerate() {
            weights.push(
                field.mul(&weights[index], &field.small_scalar(prime.field.p).expect("every integer has a residue")),
            );
        }
        Self { field, primes, weights }
    }
}

impl<F: Crt> Transform for WordNtt<'_, F> {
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

    fn forward(&self, words: &[F::Scalar], offset: usize, capacity: usize, _operand: Transformed) -> Buffer {
        let mut spectrum = Buffer::stale(capacity * self.primes.len());
        let rows = self.field.bits().div_ceil(LIMB_BITS);
        let start = offset / STRIP * STRIP;
        let end = (offset + words.len()).next_multiple_of(STRIP);
        let filled = end.next_power_of_two();
        let mut limbs = Buffer::stale(rows * BATCH);
        for first in (start..end).step_by(BATCH) {
            let stride = BATCH.min(end - first);
            let limbs = &mut limbs[..rows * stride];
            let lead = offset.saturating_sub(first);
            let batch = &words[first + lead - offset..words.len().min(first + stride - offset)];
            if batch.len() < stride {
                for row in limbs.chunks_exact_mut(stride) {
                    row[..STRIP].fill(0);
                    row[stride - STRIP..].fill(0);
                }
            }
            self.field.split(batch, &mut limbs[lead..], stride);
            on_backend!(self.field.isa(), simd => for (prime, points) in self.primes.iter().zip(spectrum.chunks_exact_mut(capacity)) {
                reduce(simd, prime, limbs, &mut points[first..][..stride]);
            })
        }
        parallel::for_chunks(&mut spectrum, capacity, |index, points| {
            let prime = &self.primes[index];
            points[..start].fill(0);
            points[end..filled].fill(0);
            let twiddles = prime.word_twiddles(capacity);
            let network = Network::new(WordLanes(prime.modulus), &twiddles);
            on_backend!(self.field.isa(), simd => butterflies::forward_padded(simd, network, points, filled))
        });
        spectrum
    }

    fn inverse(
        &self,
        pairs: &[(&Buffer, &Buffer)],
        capacity: usize,
        _operand: Transformed,
        start: usize,
        out: &mut [F::Scalar],
    ) {
        let mut residues = Buffer::stale(capacity * self.primes.len());
        parallel::for_chunks(&mut residues, capacity, |index, points| {
            let lanes = WordLanes(self.primes[index].modulus);
            on_backend!(self.field.isa(), simd => sum_products(simd, lanes, pairs, index * capacity..(index + 1) * capacity, points));
            self.primes[index].interpolate(self.field.isa(), points);
        });
        self.recombine(&residues, capacity, start, out);
    }

    fn inverse_of_product(
        &self,
        product: &PointProduct,
        capacity: usize,
        _: Transformed,
        start: usize,
        outs: &mut [&mut [F::Scalar]],
    ) {
        let mut products: Vec<_> = outs.iter().map(|_| Buffer::stale(capacity * self.primes.len())).collect();
        for (index, prime) in self.primes.iter().enumerate() {
            points::multiply(
                self.field.isa(),
                WordLanes(prime.modulus),
                product,
                index * capacity..(index + 1) * capacity,
                &mut products,
            );
        }
        let mut jobs: Vec<_> = products.iter_mut().zip(outs).collect();
        parallel::for_each(true, &mut jobs, |_, (residues, out)| {
            for (prime, points) in self.primes.iter().zip(residues.chunks_exact_mut(capacity)) {
                prime.interpolate(self.field.isa(), points);
            }
            self.recombine(residues, capacity, start, out);
        });
    }
}

impl Prime {
    /// The inverse transform, in place. It is not stamped out again for each field.
    fn interpolate(&self, isa: Isa, points: &mut [u64]) {
        let twiddles = self.word_twiddles(points.len());
        on_backend!(isa, simd => butterflies::transform::<_, _, false>(simd, Network::new(WordLanes(self.modulus), &twiddles), points, 0))
    }
}

impl<F: Crt> WordNtt<'_, F> {
    /// Fills `out` with the coefficients from `start` on, from their residues modulo each prime.
    fn recombine(&self, residues: &[u64], capacity: usize, start: usize, out: &mut [F::Scalar]) {
        let end = start + out.len();
        let mut digits = Buffer::stale(self.primes.len() * BATCH);
        for first in (start / STRIP * STRIP..end).step_by(BATCH) {
            let stride = BATCH.min((end - first).next_multiple_of(STRIP));
            let digits = &mut digits[..self.primes.len() * stride];
            on_backend!(self.field.isa(), simd => for (index, points) in residues.chunks_exact(capacity).enumerate() {
                let (earlier, digits) = digits.split_at_mut(index * stride);
                next_digits(simd, &self.primes[index], points, first, earlier, &mut digits[..stride]);
            });
            let lead = start.saturating_sub(first);
            let batch = &mut out[first + lead - start..end.min(first + stride) - start];
            self.field.lift(&self.weights, digits, lead, batch);
        }
    }
}

/// Horner's rule on rows of limbs, highest first.
#[inline(always)]
fn reduce<S: Simd>(simd: S, prime: &Prime, limbs: &[u64], points: &mut [u64]) {
    let stride = points.len();
    let p = &{ prime.modulus };
    let radix = simd.splat_factor(prime.radix);
    for (index, points) in points.chunks_exact_mut(STRIP).enumerate() {
        let mut values = [simd.zero(); STRIP / 2];
        let mut place = index * STRIP;
        for (value, limbs) in values.iter_mut().zip(limbs[place..][..STRIP].chunks_exact(S::LANES)) {
            *value = simd.to_residue(simd.load(limbs));
        }
        while let Some(limbs) = limbs.get(place + stride..place + stride + STRIP) {
            for (value, limbs) in values.iter_mut().zip(limbs[..STRIP].chunks_exact(S::LANES)) {
                *value = simd.add_residues(simd.mul_factor(p, *value, radix), simd.to_residue(simd.load(limbs)));
            }
            place += stride;
        }
        for (points, &value) in points.chunks_exact_mut(S::LANES).zip(&values) {
            simd.store(points, value);
        }
    }
}

/// Garner's mixed-radix digit for this prime, of each coefficient from `start` on, given the rows of earlier digits.
///
/// The inverse network is the transpose of the forward one, so coefficient k stands at -k, multiplied by the length.
#[inline(always)]
fn next_digits<S: Simd>(simd: S, prime: &Prime, points: &[u64], start: usize, earlier: &[u64], digits: &mut [u64]) {
    let p = &{ prime.modulus };
    let size = points.len();
    let stride = digits.len();
    let scale = simd.splat_factor(prime.scales[size.ilog2() as usize]);
    // Each vector is completed by the lowest lane of the one above it, and the top one by place 0.
    let mut above = simd.load(&points[(size - start) % size..]);
    let strips = points[..size - start].rchunks_exact(STRIP);
    for (index, (digits, points)) in digits.chunks_exact_mut(STRIP).zip(strips).enumerate() {
        let mut sums = [simd.zero(); STRIP / 2];
        for (sum, points) in sums.iter_mut().zip(points.rchunks_exact(S::LANES)) {
            let current = simd.load(points);
            *sum = simd.mul_factor(p, simd.reverse(simd.slide_down(current, above)), scale);
            above = current;
        }
        for (row, &factor) in prime.corrections.iter().enumerate() {
            add_digits(simd, p, &mut sums, row, &earlier[row * stride + index * STRIP..], factor);
        }
        for (digits, &sum) in digits.chunks_exact_mut(S::LANES).zip(&sums) {
            simd.store(digits, simd.to_integer(p, sum));
        }
    }
}
