//! The primes that transforms work in, with their constants in the format of one back end.

use super::lifting::LIMB_BITS;
use super::twiddles::Largest;
use crate::arch::{Factor, Isa, Modulus, RESIDUE_BITS, Simd, on_backend};
use crate::field::primality::transform_primes;
use crate::field::{Scalars, WordPrime};
use std::sync::{Arc, Mutex, PoisonError};

/// Work over Q passes through thousands of primes, so only the latest keep their tables.
const DIRECT_PRIMES_KEPT: usize = 8;

pub struct Prime {
    pub field: WordPrime,
    pub modulus: Modulus,
    /// The weight of one limb over the next.
    pub radix: Factor<u64>,
    /// For Garner's algorithm: the inverse of the product of the earlier primes, and minus that times the product of the
    /// primes before each earlier one.
    pub weight_inverse: u64,
    pub corrections: Vec<Factor<u64>>,
    pub whole_twiddles: Largest,
    pub paired_twiddles: Largest,
}

impl Prime {
    fn new(p: u64, isa: Isa, earlier: &[Arc<Self>]) -> Arc<Self> {
        let field = WordPrime::new(p, isa);
        let modulus = Modulus::new(p);
        let factor = |value| on_backend!(isa, simd => simd.factor(&modulus, value));
        let mut weights = vec![1];
        for (index, prime) in earlier.iter().enumerate() {
            weights.push(field.mul(&weights[index], &(prime.field.p % p)));
        }
        let weight_inverse = field.inv(&weights[earlier.len()]);
        let correction = |weight| factor(field.neg(&field.mul(weight, &weight_inverse)));
        Arc::new(Self {
            radix: factor((1 << LIMB_BITS) % p),
            corrections: weights[..earlier.len()].iter().map(correction).collect(),
            field,
            modulus,
            weight_inverse,
            whole_twiddles: Largest::default(),
            paired_twiddles: Largest::default(),
        })
    }

    /// Whether p has the roots of unity for polynomials of `len` coefficients. They may be cut into a few pieces to fit,
    /// but not into many.
    pub fn has_roots(p: u64, len: usize, least_points: usize) -> bool {
        (len / 8).max(least_points).next_power_of_two().ilog2() <= (p - 1).trailing_zeros()
    }

    pub fn direct(p: u64, isa: Isa) -> Arc<Self> {
        static RECENT: Mutex<Vec<Arc<Prime>>> = Mutex::new(Vec::new());
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(prime) =
            recent.iter().find(|prime| prime.field.p == p && prime.field.isa.backend() == isa.backend())
        {
            return prime.clone();
        }
        recent.insert(0, Self::new(p, isa, &[]));
        recent.truncate(DIRECT_PRIMES_KEPT);
        recent[0].clone()
    }

    pub fn for_lifting(count: usize, isa: Isa) -> Vec<Arc<Self>> {
        static KNOWN: Mutex<Vec<Vec<Arc<Prime>>>> = Mutex::new(Vec::new());
        let mut by_backend = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let backend = isa.backend() as usize;
        if by_backend.len() <= backend {
            by_backend.resize(backend + 1, Vec::new());
        }
        let known = &mut by_backend[backend];
        if known.len() < count {
            for p in transform_primes(RESIDUE_BITS, 32).take(count).skip(known.len()) {
                let prime = Self::new(p, isa, known);
                known.push(prime);
            }
        }
        known[..count].to_vec()
    }

    /// What undoes an inverse network of `points`, and a division by 2 to the power of `bits`.
    pub fn unscale(&self, points: usize, bits: u32) -> u64 {
        self.field.reduce(u128::from(self.field.p - ((self.field.p - 1) >> points.ilog2())) << bits)
    }
}
