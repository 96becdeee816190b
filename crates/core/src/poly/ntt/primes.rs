//! The primes that transforms work in, with their constants in the format of one back end.

use super::crt::LIMB_BITS;
use super::twiddles::{Largest, RootTable, Twiddles};
use crate::arch::{Isa, LaneModulus, LargeWork, RESIDUE_BITS, ShoupFactor, Simd, on_backend};
use crate::field::primality::transform_primes;
use crate::field::{FieldOps, RingOps, WordPrime};
use std::sync::{Arc, Mutex, PoisonError};

/// Work over Q passes through thousands of primes, so only the latest keep their tables.
const DIRECT_PRIMES_KEPT: usize = 8;

/// Between calls, the tables of all primes together take no more than this.
const KEPT_TABLE_BYTES: usize = 16 << 20;

/// The primes that were used as they are, latest first.
static RECENT: Mutex<Vec<Arc<Prime>>> = Mutex::new(Vec::new());
/// The primes of the CRT, for each back end. The limit on the size of a field bounds their number.
static KNOWN: Mutex<Vec<Vec<Arc<Prime>>>> = Mutex::new(Vec::new());

/// Frees the tables, if they have grown too large to keep.
fn trim_tables() {
    let mut primes = RECENT.lock().unwrap_or_else(PoisonError::into_inner).clone();
    primes.extend(KNOWN.lock().unwrap_or_else(PoisonError::into_inner).iter().flatten().cloned());
    let tables = primes.iter().flat_map(|prime| [&prime.word_twiddles, &prime.half_word_twiddles]);
    if tables.clone().map(Largest::bytes).sum::<usize>() > KEPT_TABLE_BYTES {
        tables.for_each(Largest::clear);
    }
}

fn montgomery_bits<S: Simd>(_simd: S) -> u32 {
    S::MONTGOMERY_BITS
}

pub struct Prime {
    pub field: WordPrime,
    pub modulus: LaneModulus,
    /// The weight of one limb over the next.
    pub radix: ShoupFactor<u64>,
    /// For Garner's algorithm. Let w be the inverse of the product of the earlier primes. Entry k is w times what undoes
    /// pointwise products and an inverse network of 2^k points.
    pub scales: Vec<ShoupFactor<u64>>,
    /// Minus w, times the product of the primes before each earlier one.
    pub corrections: Vec<ShoupFactor<u64>>,
    word_twiddles: Largest,
    half_word_twiddles: Largest,
}

impl Prime {
    fn new(p: u64, isa: Isa, earlier: &[Arc<Self>]) -> Arc<Self> {
        let field = WordPrime::new(p, isa);
        let modulus = LaneModulus::new(p);
        let factor = |value| on_backend!(isa, simd => simd.factor(&modulus, value));
        let mut weights = vec![1];
        for (index, prime) in earlier.iter().enumerate() {
            weights.push(field.mul(&weights[index], &(prime.field.p % p)));
        }
        let weight_inverse = field.inv(&weights[earlier.len()]);
        let correction = |weight| factor(field.neg(&field.mul(weight, &weight_inverse)));
        let montgomery_bits = on_backend!(isa, simd => montgomery_bits(simd));
        let scale = field.mul(&field.reduce(1 << montgomery_bits), &weight_inverse);
        let halves = std::iter::successors(Some(scale), |scale| Some(field.mul(scale, &p.div_ceil(2))));
        Arc::new(Self {
            scales: halves.take((p - 1).trailing_zeros() as usize + 1).map(factor).collect(),
            radix: factor((1 << LIMB_BITS) % p),
            corrections: weights[..earlier.len()].iter().map(correction).collect(),
            field,
            modulus,
            word_twiddles: Largest::default(),
            half_word_twiddles: Largest::default(),
        })
    }

    /// Whether p has the roots of unity for polynomials of `len` coefficients. They may be cut into a few pieces to fit,
    /// but not into many.
    pub fn has_roots(p: u64, len: usize, least_points: usize) -> bool {
        (len / 8).max(least_points).next_power_of_two().ilog2() <= (p - 1).trailing_zeros()
    }

    pub fn direct(p: u64, isa: Isa) -> Arc<Self> {
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(prime) = recent.iter().find(|prime| prime.field.p == p && prime.field.isa.is_like(isa)) {
            return prime.clone();
        }
        recent.insert(0, Self::new(p, isa, &[]));
        recent.truncate(DIRECT_PRIMES_KEPT);
        recent[0].clone()
    }

    pub fn for_crt(count: usize, isa: Isa) -> Vec<Arc<Self>> {
        let mut by_backend = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let place = by_backend.iter().position(|known| known[0].field.isa.is_like(isa));
        let place = place.unwrap_or_else(|| {
            by_backend.push(Vec::new());
            by_backend.len() - 1
        });
        let known = &mut by_backend[place];
        if known.len() < count {
            for p in transform_primes(RESIDUE_BITS, 32).take(count).skip(known.len()) {
                let prime = Self::new(p, isa, known);
                known.push(prime);
            }
        }
        known[..count].to_vec()
    }

    /// For transforms of up to this many points, with one residue in a word.
    pub fn word_twiddles(&self, points: usize) -> RootTable<'_> {
        self.word_twiddles.get(points, 1 << (self.field.p - 1).trailing_zeros().min(30), |points| {
            LargeWork::at_end(trim_tables);
            Twiddles::of_words(&self.field, points)
        })
    }

    /// The same, with two residues in a word.
    pub fn half_word_twiddles(&self, points: usize) -> RootTable<'_> {
        self.half_word_twiddles.get(points, 1 << (self.field.p - 1).trailing_zeros().min(30), |points| {
            LargeWork::at_end(trim_tables);
            Twiddles::of_half_words(&self.field, points)
        })
    }

    /// What undoes an inverse network of `points`, and a division by 2 to the power of `bits`.
    pub fn unscale(&self, points: usize, bits: u32) -> u64 {
        self.field.reduce(u128::from(self.field.p - ((self.field.p - 1) >> points.ilog2())) << bits)
    }
}
