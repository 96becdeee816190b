//! The primes that transforms work in, with their tables, which are shared by all threads and grow on demand.

use super::lifting::LIMB_BITS;
use super::network::Network;
use crate::arch::{Factor, Isa, Modulus, RESIDUE_BITS};
use crate::field::primality::transform_primes;
use crate::field::{Scalars, WordPrime};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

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
    /// The twiddles for each size. A table serves every smaller size too.
    tables: [OnceLock<Arc<Factor<Vec<u64>>>>; 33],
}

impl Prime {
    fn new(p: u64, earlier: &[Arc<Self>]) -> Arc<Self> {
        let (field, modulus) = (WordPrime::new(p, Isa::active()), Modulus::new(p));
        let mut weights = vec![1];
        earlier
            .iter()
            .enumerate()
            .for_each(|(index, prime)| weights.push(field.mul(&weights[index], &(prime.field.p % p))));
        let weight_inverse = field.inv(&weights[earlier.len()]);
        let correction = |weight| modulus.factor(field.neg(&field.mul(weight, &weight_inverse)));
        let corrections = weights[..earlier.len()].iter().map(correction).collect();
        Arc::new(Self {
            field,
            modulus,
            radix: modulus.factor((1 << LIMB_BITS) % p),
            weight_inverse,
            corrections,
            tables: [const { OnceLock::new() }; 33],
        })
    }

    pub fn direct(field: &WordPrime) -> Arc<Self> {
        static RECENT: Mutex<Vec<Arc<Prime>>> = Mutex::new(Vec::new());
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(prime) = recent.iter().find(|prime| prime.field.p == field.p) {
            return prime.clone();
        }
        recent.insert(0, Self::new(field.p, &[]));
        recent.truncate(DIRECT_PRIMES_KEPT);
        recent[0].clone()
    }

    pub fn for_lifting(count: usize) -> Vec<Arc<Self>> {
        static KNOWN: Mutex<Vec<Arc<Prime>>> = Mutex::new(Vec::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() < count {
            for p in transform_primes(RESIDUE_BITS, 32).take(count).skip(known.len()) {
                let prime = Self::new(p, &known);
                known.push(prime);
            }
        }
        known[..count].to_vec()
    }

    pub fn with_network<R>(&self, points: usize, work: impl FnOnce(Network) -> R) -> R {
        let table = self.table(points.ilog2() as usize);
        work(Network { modulus: self.modulus, twiddles: Factor { value: &table.value, quotient: &table.quotient } })
    }

    fn table(&self, log: usize) -> &Arc<Factor<Vec<u64>>> {
        self.tables[log].get_or_init(|| {
            if let Some(larger) = self.tables[log + 1..].iter().find_map(OnceLock::get) {
                return larger.clone();
            }
            let p = self.field.p;
            let non_square = (2..p).find(|&base| self.field.power(base, p / 2) != 1).unwrap_or(1);
            let mut value = Vec::with_capacity(1 << (log - 1));
            value.push(1);
            for level in 2..=log {
                let root = self.field.power(non_square, (p - 1) >> level);
                (0..value.len()).for_each(|block| value.push(self.field.mul(&value[block], &root)));
            }
            Arc::new(Factor {
                quotient: value.iter().map(|&twiddle| self.modulus.factor(twiddle).quotient).collect(),
                value,
            })
        })
    }
}
