//! The Frobenius FFT: the values of a polynomial over GF(2) of 64 N bits, at only N points of GF(2^64).
//!
//! Squaring fixes GF(2), so f(a^2) = f(a)^2: one value gives those at all 64 conjugates of its point. N points, no two of
//! them conjugate, therefore fix 64 N bits. That is the invariant: a spectrum is as large as its polynomial, where putting
//! 32 bits in each element (`half_words`) makes it twice as large.
//!
//! The points are the last element of the Cantor basis plus the span of its first log N. They are one block, six levels
//! down, of an additive FFT of 64 N points. So the transform is three steps:
//!
//! ```text
//! 64 N bits --(1) change of basis--> 64 rows of N bits --(2) each column--> N elements --(3) butterflies--> N values
//!
//!                                     row 0   . . b . .
//!                                     row 1   . . b . .     the 64 bits b of one column make one element,
//!                                     ...         ...       by a linear map that is the same for every column
//!                                     row 63  . . b . .
//! ```
//!
//! Step 1 (`basis`) takes O(N log N log log N) XORs of words. Step 2 (`rows`) stands for the top six levels of butterflies,
//! and takes O(N). Step 3 (`network`) takes (N/2) log N products in GF(2^64).
//!
//! Sources: Li, Chen, Kuo, Cheng and Yang, *Frobenius additive fast Fourier transform* (ISSAC 2018); Lin, Chung and Han,
//! *Novel polynomial basis and its application to Reed-Solomon erasure codes* (FOCS 2014).

use super::basis::BasisChange;
use super::gf64::{self, Preimages, TWIDDLES};
use super::network::BinaryNetwork;
use super::rows::{self, WordMap};
use crate::arch::{Buffer, Simd};
use crate::field::set_bits;
use crate::poly::butterflies::CACHED_WORDS;
use crate::poly::transform::Transformed;
use crate::runtime::parallel;
use std::array::from_fn;
use std::sync::OnceLock;

/// With more than 2^31 points, some would be conjugate.
pub const MOST_LOG: u32 = 31;
/// The change of basis within each 2^8 columns waits until after step 2, where it moves whole words and not single bits.
const LATE_LOG: u32 = 8;

/// What depends on the number of points.
struct Tables {
    conversion: BasisChange,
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
        let conversion = BasisChange::new(0, log + 6, LATE_LOG, log);
        // Row r stands for a product of six basis polynomials, one for each bit of r. They are constant on our points: the
        // first, s_log, has the value `first`, and each later one follows from the one before. This gives each row's value.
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
        // A signal takes the transposed map. Transposing needs a pairing of elements, and ours is the top bit of their
        // product: entry k lists that bit of x^k times each row's value, with the last row lowest.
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
fn coset(points: usize) -> u64 {
    1 << (63 - points.ilog2())
}

/// Evaluates `words`, placed after `offset` zeros.
pub fn evaluate<S: Simd>(simd: S, words: &[u64], offset: usize, operand: Transformed, points: &mut [u64]) {
    let len = points.len();
    let tables = Tables::of(points.len());
    let end = offset + words.len();
    let filled = if operand == Transformed::Factor { end.next_power_of_two().max(len / 8) } else { len };
    debug_assert!(len.is_power_of_two() && len >= (64 * S::LANES).max(1 << LATE_LOG) && end <= len);
    let mut bits = Buffer::stale(len);
    let bits = &mut bits[..filled];
    bits[..offset].fill(0);
    bits[offset..end].copy_from_slice(words);
    bits[end..].fill(0);
    tables.conversion.apply::<S, true>(simd, bits, operand);
    parallel::for_chunks(points, CACHED_WORDS, |index, slab| {
        rows::to_columns(simd, &tables.maps[operand as usize][0], bits, len / 64, index * CACHED_WORDS / 64, slab);
        BasisChange::of_words(LATE_LOG).apply::<S, true>(simd, slab, operand);
    });
    BinaryNetwork::new(operand).transform::<S, true>(simd, points, coset(len));
}

/// Fills `out` with the words from `start` on.
pub fn interpolate<S: Simd>(simd: S, points: &mut [u64], operand: Transformed, start: usize, out: &mut [u64]) {
    let len = points.len();
    let tables = Tables::of(points.len());
    BinaryNetwork::new(operand).transform::<S, false>(simd, points, coset(len));
    let skipped = if operand == Transformed::Signal && start >= len / 2 { len / 2 } else { 0 };
    let mut bits = Buffer::stale(len);
    let bits = &mut bits[skipped..];
    for (index, slab) in points.chunks_mut(CACHED_WORDS).enumerate() {
        BasisChange::of_words(LATE_LOG).apply::<S, false>(simd, slab, operand);
        rows::from_columns(simd, &tables.maps[operand as usize][1], slab, bits, len / 64, index * CACHED_WORDS / 64);
    }
    tables.conversion.apply::<S, false>(simd, bits, operand);
    out.copy_from_slice(&bits[start - skipped..][..out.len()]);
}

/// From a factor's values at N points to those at the other half of 2N points.
pub fn move_to_next_coset<S: Simd>(simd: S, points: &mut [u64]) {
    let len = points.len();
    let network = BinaryNetwork::new(Transformed::Factor);
    network.transform::<S, false>(simd, points, coset(len));
    let map = &Tables::of(len).next_coset;
    parallel::for_chunks(points, CACHED_WORDS, |_, slab| rows::map_words(simd, map, slab));
    network.transform::<S, true>(simd, points, coset(len) + 1);
}
