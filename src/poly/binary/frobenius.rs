//! The packing for long transforms, which wastes no bit: the Frobenius form of Li, Chen, Kuo, Cheng and Yang.
//!
//! A polynomial over GF(2) has conjugate values at conjugate points, so its values at N points, no two of them conjugate,
//! fix 64 N bits. The points are the last element of the Cantor basis plus the span of the first log N. In the basis of Lin,
//! Chung and Han the bits are 64 rows of N, and the top six levels of butterflies take each column to one element, by a
//! linear map that is the same for all columns.

use super::super::blocks::Role;
use super::super::butterflies::{self, CACHED_WORDS};
use super::basis::Conversion;
use super::gf64::{self, Preimages, TWIDDLES};
use super::network::Network;
use super::rows::{self, WordMap};
use crate::arch::{Buffer, Simd};
use crate::field::set_bits;
use std::array::from_fn;
use std::sync::OnceLock;

/// With more than 2^31 points, some would be conjugate.
pub const MOST_LOG: u32 = 31;
/// The lowest bits of the index are converted once each bit has become a word.
const LATE_LOG: u32 = 8;

pub fn least_points<S: Simd>(_: S) -> usize {
    (64 * S::LANES).max(1 << LATE_LOG)
}

/// What depends on the number of points.
struct Tables {
    conversion: Conversion,
    /// For a factor and for a signal: from a column to its element, and back.
    maps: [[WordMap; 2]; 2],
    /// From a factor's element to that of the same column at the next coset.
    next_coset: WordMap,
}

impl Tables {
    fn of(points: usize) -> &'static Self {
        static KNOWN: [OnceLock<Box<Tables>>; MOST_LOG as usize + 1] =
            [const { OnceLock::new() }; MOST_LOG as usize + 1];
        KNOWN[points.ilog2() as usize].get_or_init(|| Box::new(Self::new(points.ilog2())))
    }

    fn new(log: u32) -> Self {
        let conversion = Conversion::new(0, log + 6, LATE_LOG, log);
        // The value of each row's basis polynomial where the first one, s_log, is `first`.
        let values_at = |first: u64| {
            let mut values = [1; 64];
            let mut generator = first;
            let mut subspace = first;
            for (bit, next) in (log + 1..log + 7).enumerate() {
                (0..1 << bit).for_each(|row| values[row + (1 << bit)] = gf64::product(values[row], generator));
                let is_square = conversion.squares >> next & 1 == 1;
                subspace ^= gf64::product(subspace, subspace);
                generator = if is_square { gf64::product(generator, generator) } else { subspace };
            }
            values
        };
        let [values, next_values] = [0, 1].map(|coset| values_at(TWIDDLES.basis[63 - log as usize] ^ coset));
        // A signal has the dual basis, last first, for the form that takes the top bit of a product.
        let mut multiples = values;
        let pairings = from_fn(|_| {
            let tops = multiples.iter().fold(0, |tops, value| tops << 1 | value >> 63);
            multiples = multiples.map(gf64::times_x);
            tops
        });
        let inverse = |images| {
            let map = Preimages::new(images);
            from_fn(|bit| map.of(1 << bit))
        };
        let columns: [u64; 64] = inverse(values);
        let next_coset = columns.map(|column| set_bits(&[column]).fold(0, |sum, row| sum ^ next_values[row]));
        let maps = [[values, columns], [inverse(pairings), pairings]];
        Self { conversion, maps: maps.map(|pair| pair.map(WordMap::new)), next_coset: WordMap::new(next_coset) }
    }
}

/// The block of the network that holds our points.
fn coset(points: usize) -> usize {
    1 << (63 - points.ilog2())
}

/// Evaluates `words`, placed after `offset` zeros.
pub fn evaluate<S: Simd>(simd: S, words: &[u64], offset: usize, role: Role, points: &mut [u64]) {
    let len = points.len();
    let tables = Tables::of(points.len());
    let end = offset + words.len();
    let filled = if role == Role::Factor { end.next_power_of_two().max(len / 8) } else { len };
    let mut bits = Buffer::stale(len);
    let bits = &mut bits[..filled];
    bits[..offset].fill(0);
    bits[offset..end].copy_from_slice(words);
    bits[end..].fill(0);
    tables.conversion.apply::<S, true>(simd, bits, role);
    for (index, slab) in points.chunks_mut(CACHED_WORDS).enumerate() {
        rows::to_columns(simd, &tables.maps[role as usize][0], bits, len / 64, index * CACHED_WORDS / 64, slab);
        Conversion::of_words(LATE_LOG).apply::<S, true>(simd, slab, role);
    }
    butterflies::transform::<S, _, true>(simd, Network::new(role), points, coset(len));
}

/// Fills `out` with the words from `start` on.
pub fn interpolate<S: Simd>(simd: S, points: &mut [u64], role: Role, start: usize, out: &mut [u64]) {
    let len = points.len();
    let tables = Tables::of(points.len());
    butterflies::transform::<S, _, false>(simd, Network::new(role), points, coset(len));
    let skipped = if role == Role::Signal && start >= len / 2 { len / 2 } else { 0 };
    let mut bits = Buffer::stale(len);
    let bits = &mut bits[skipped..];
    for (index, slab) in points.chunks_mut(CACHED_WORDS).enumerate() {
        Conversion::of_words(LATE_LOG).apply::<S, false>(simd, slab, role);
        rows::from_columns(simd, &tables.maps[role as usize][1], slab, bits, len / 64, index * CACHED_WORDS / 64);
    }
    tables.conversion.apply::<S, false>(simd, bits, role);
    out.copy_from_slice(&bits[start - skipped..][..out.len()]);
}

/// From a factor's values at N points to those at the other half of 2N points.
pub fn move_to_next_coset<S: Simd>(simd: S, points: &mut [u64]) {
    let len = points.len();
    let network = Network::new(Role::Factor);
    butterflies::transform::<S, _, false>(simd, network, points, coset(len));
    rows::map_words(simd, &Tables::of(len).next_coset, points);
    butterflies::transform::<S, _, true>(simd, network, points, coset(len) + 1);
}
