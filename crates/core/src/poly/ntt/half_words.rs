//! The transform with two residues in a word, modulo one prime below 2^30: p itself, or for tiny p one that holds the
//! product over the integers.

use super::lanes::{HalfWords, Lanes};
use super::network::{Network, sum_products};
use super::points;
use super::primes::Prime;
use crate::arch::{Buffer, HALF_RESIDUE_BITS, LaneModulus, MAX_LANES, Simd, on_backend};
use crate::field::WordPrime;
use crate::poly::butterflies;
use crate::poly::transform::{Doubling, PointProduct, Transform, Transformed};
use crate::runtime::parallel;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub const LEAST_POINTS: usize = 4 * MAX_LANES;
/// A pointwise product is divided by 2 to this power.
pub const MONTGOMERY_BITS: u32 = 32;
/// The largest prime below 2^30 with roots of unity of order 2^23.
pub const CRT_PRIME: u64 = 998_244_353;

pub struct HalfWordNtt<'a> {
    pub(super) field: &'a WordPrime,
    pub(super) prime: Arc<Prime>,
}

impl<'a> HalfWordNtt<'a> {
    pub fn new(field: &'a WordPrime, terms: usize, len: usize) -> Option<Self> {
        field.modulus.filter(|p| p.value >> HALF_RESIDUE_BITS == 0)?;
        let is_held = (field.p - 1).pow(2).saturating_mul(terms as u64) < CRT_PRIME;
        let mut choices = [field.p].into_iter().chain(is_held.then_some(CRT_PRIME));
        let p = choices.find(|&p| Prime::has_roots(p, len, LEAST_POINTS))?;
        Some(Self { field, prime: Prime::direct(p, field.isa) })
    }

    /// Modulo p itself, if it has the roots for one transform of this capacity.
    pub fn direct(field: &'a WordPrime, capacity: usize) -> Option<Self> {
        let fits = field.p >> HALF_RESIDUE_BITS == 0
            && capacity >= LEAST_POINTS
            && (field.p - 1).is_multiple_of(capacity as u64);
        fits.then(|| Self { field, prime: Prime::direct(field.p, field.isa) })
    }
}

impl Transform for HalfWordNtt<'_> {
    type Word = u64;

    fn logs(&self) -> RangeInclusive<u32> {
        LEAST_POINTS.ilog2()..=(self.prime.field.p - 1).trailing_zeros()
    }

    fn weight(&self) -> usize {
        1
    }

    fn key(&self) -> u64 {
        self.prime.field.p << 10
    }

    fn forward(&self, words: &[u64], offset: usize, capacity: usize, _operand: Transformed) -> Buffer {
        let mut points = Buffer::stale(capacity / 2);
        let twiddles = self.prime.half_word_twiddles(capacity);
        let end = (offset + words.len()).div_ceil(2);
        let filled = end.next_power_of_two().max(LEAST_POINTS / 2);
        points[..offset / 2].fill(0);
        points[end..filled].fill(0);
        let (odd, words) = words.split_at(offset % 2);
        odd.iter().for_each(|word| points[offset / 2] = word << 32);
        on_backend!(self.field.isa, simd => {
            pack(simd, words, &mut points[offset.div_ceil(2)..end]);
            butterflies::forward_padded(simd, Network::new(HalfWords(self.prime.modulus), &twiddles), &mut points, filled);
        });
        points
    }

    fn inverse(
        &self,
        pairs: &[(&Buffer, &Buffer)],
        capacity: usize,
        _operand: Transformed,
        start: usize,
        out: &mut [u64],
    ) {
        let mut points = Buffer::stale(capacity / 2);
        on_backend!(self.field.isa, simd => sum_products(simd, HalfWords(self.prime.modulus), pairs, 0..capacity / 2, &mut points));
        self.interpolate(&mut points, MONTGOMERY_BITS, start, out);
    }

    fn inverse_of_product(
        &self,
        product: &PointProduct,
        capacity: usize,
        _: Transformed,
        start: usize,
        outs: &mut [&mut [u64]],
    ) {
        let mut products: Vec<_> = outs.iter().map(|_| Buffer::stale(capacity / 2)).collect();
        points::multiply(self.field.isa, HalfWords(self.prime.modulus), product, 0..capacity / 2, &mut products);
        let mut jobs: Vec<_> = products.iter_mut().zip(outs).collect();
        parallel::for_each(true, &mut jobs, |_, (points, out)| self.interpolate(points, MONTGOMERY_BITS, start, out));
    }
}

impl Doubling for HalfWordNtt<'_> {
    fn product(&self, pairs: &[(&Buffer, &Buffer)], capacity: usize) -> Buffer {
        let mut points = Buffer::stale(capacity / 2);
        let lanes = HalfWords(self.prime.modulus);
        on_backend!(self.field.isa, simd => {
            sum_products(simd, lanes, pairs, 0..capacity / 2, &mut points);
            rescale(simd, lanes, &mut points, (1 << MONTGOMERY_BITS) % lanes.0.value);
        });
        points
    }

    fn doubled(&self, mut spectrum: Buffer, capacity: usize) -> Buffer {
        let mut points = Buffer::stale(capacity);
        let twiddles = self.prime.half_word_twiddles(2 * capacity);
        let (low, high) = points.split_at_mut(capacity / 2);
        let lanes = HalfWords(self.prime.modulus);
        low.copy_from_slice(&spectrum);
        on_backend!(self.field.isa, simd => {
            butterflies::transform::<_, _, false>(simd, Network::new(lanes, &twiddles), &mut spectrum, 0);
            reflect(simd, lanes, &spectrum, self.prime.unscale(capacity, 0), high);
            butterflies::transform::<_, _, true>(simd, Network::new(lanes, &twiddles), high, 1);
        });
        points
    }

    fn recover(&self, spectrum: &Buffer, capacity: usize, out: &mut [u64]) {
        let mut points = Buffer::stale(capacity / 2);
        points.copy_from_slice(&spectrum[..capacity / 2]);
        self.interpolate(&mut points, 0, 0, out);
    }
}

#[inline(always)]
fn rescale<S: Simd>(simd: S, lanes: HalfWords, points: &mut [u64], scale: u64) {
    let scale = simd.splat_factor(lanes.factor([scale; 2]));
    for words in points.chunks_exact_mut(S::LANES) {
        simd.store(words, lanes.mul(simd, simd.load(words), scale));
    }
}

/// Moves each residue from place -k to place k, and scales it.
#[inline(always)]
fn reflect<S: Simd>(simd: S, lanes: HalfWords, source: &[u64], scale: u64, target: &mut [u64]) {
    let scale = simd.splat_factor(lanes.factor([scale; 2]));
    let lower = simd.splat(u32::MAX.into());
    let mut above = simd.load(source);
    for (target, source) in target.chunks_exact_mut(S::LANES).zip(source.rchunks_exact(S::LANES)) {
        let current = simd.load(source);
        let pairs = simd.reverse(simd.select(lower, simd.slide_down(current, above), current));
        simd.store(target, lanes.mul(simd, pairs, scale));
        above = current;
    }
}

#[inline(always)]
fn pack<S: Simd>(simd: S, words: &[u64], points: &mut [u64]) {
    let whole = words.len() / (2 * S::LANES) * S::LANES;
    for (words, points) in words.chunks_exact(2 * S::LANES).zip(points.chunks_exact_mut(S::LANES)) {
        let (even, odd) = simd.unzip(simd.load(words), simd.load(&words[S::LANES..]));
        simd.store(points, simd.xor(even, simd.shift_left(odd, 32)));
    }
    for (pair, point) in words[2 * whole..].chunks(2).zip(&mut points[whole..]) {
        *point = pair[0] | pair.get(1).map_or(0, |odd| odd << 32);
    }
}

impl HalfWordNtt<'_> {
    /// Fills `out` with the coefficients from `start` on, from a spectrum that has been divided by 2^`lost_bits`.
    fn interpolate(&self, points: &mut [u64], lost_bits: u32, start: usize, out: &mut [u64]) {
        let twiddles = self.prime.half_word_twiddles(2 * points.len());
        on_backend!(self.field.isa, simd => {
            butterflies::transform::<_, _, false>(simd, Network::new(HalfWords(self.prime.modulus), &twiddles), points, 0);
            self.unpack(simd, points, lost_bits, start, out);
        })
    }

    /// Coefficient k stands at -k, so an odd one and the next share a word.
    #[inline(always)]
    pub(super) fn unpack<S: Simd>(&self, simd: S, points: &[u64], lost_bits: u32, start: usize, out: &mut [u64]) {
        let size = 2 * points.len();
        let lanes = HalfWords(self.prime.modulus);
        let own = HalfWords(LaneModulus::new(self.field.p));
        let unscale = self.prime.unscale(size, lost_bits);
        let scale = simd.splat_factor(lanes.factor([unscale; 2]));
        let one = simd.splat_factor(own.factor([1; 2]));
        let lead = (1 - start % 2).min(out.len());
        let words = points[..(size + 1 - start - lead) / 2].rchunks_exact(S::LANES);
        for (out, words) in out[lead..].chunks_exact_mut(2 * S::LANES).zip(words) {
            let pairs = lanes.mul(simd, simd.reverse(simd.load(words)), scale);
            let mut pairs = simd.reduce_halves(pairs, lanes.multiple(simd, 1));
            if own.0.value != lanes.0.value {
                pairs = simd.reduce_halves(own.mul(simd, pairs, one), own.multiple(simd, 1));
            }
            let (first, second) = simd.zip(simd.shift_right(pairs, 32), simd.and(pairs, simd.splat(u32::MAX.into())));
            simd.store(out, first);
            simd.store(&mut out[S::LANES..], second);
        }
        for index in (0..lead).chain(out.len() - (out.len() - lead) % (2 * S::LANES)..out.len()) {
            let place = (size - start - index) & (size - 1);
            let residue = points[place / 2] >> (32 * (place % 2)) & u64::from(u32::MAX);
            out[index] = residue * unscale % lanes.0.value % own.0.value;
        }
    }
}
