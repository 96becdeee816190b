//! Tables of roots of unity, which are shared by all threads and grow on demand. Large ones are freed after use.

use super::lanes::HalfWords;
use crate::arch::{LaneModulus, LargeWork, ShoupFactor, Simd, on_backend};
use crate::field::{Unpacked, WordPrime};
use crate::runtime::parallel;
use std::ops::Deref;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

/// The twiddle of block b is a root of unity to the power of b with its bits reversed, so a table serves smaller sizes too.
pub struct Twiddles {
    points: usize,
    pub between_words: ShoupFactor<Vec<u64>>,
    /// With two residues in a word, those of the last level, two to a word.
    pub within_words: ShoupFactor<Vec<u64>>,
}

/// The largest table made so far, for one prime and one format.
#[derive(Default)]
pub struct Largest {
    table: RwLock<Option<Arc<Twiddles>>>,
    /// Threads that share short transforms would spend longer on the lock than on those. This table needs none.
    short: OnceLock<Twiddles>,
}

/// The points of that table.
const SHORT_POINTS: usize = 1 << 10;

/// A table that is in use.
pub enum RootTable<'a> {
    Short(&'a Twiddles),
    Long(Arc<Twiddles>),
}

impl Deref for RootTable<'_> {
    type Target = Twiddles;

    fn deref(&self) -> &Twiddles {
        match self {
            Self::Short(table) => table,
            Self::Long(table) => table,
        }
    }
}

impl Largest {
    pub fn clear(&self) {
        *self.table.write().unwrap_or_else(PoisonError::into_inner) = None;
    }

    pub fn bytes(&self) -> usize {
        let table = self.table.read().unwrap_or_else(PoisonError::into_inner);
        table.as_ref().map_or(0, |table| 16 * (table.between_words.value.len() + table.within_words.value.len()))
    }

    /// The prime has roots for up to `most` points.
    pub fn get(&self, points: usize, most: usize, make: impl FnOnce(usize) -> Twiddles) -> RootTable<'_> {
        if points <= SHORT_POINTS && (parallel::is_shared() || LargeWork::is_running()) {
            return RootTable::Short(self.short.get_or_init(|| make(SHORT_POINTS.min(most))));
        }
        let serves = |table: &Arc<Twiddles>| table.points >= points;
        if let Some(table) = self.table.read().unwrap_or_else(PoisonError::into_inner).clone().filter(serves) {
            return RootTable::Long(table);
        }
        let mut slot = self.table.write().unwrap_or_else(PoisonError::into_inner);
        let table = slot.take().filter(serves).unwrap_or_else(|| Arc::new(make(points)));
        RootTable::Long(slot.insert(table).clone())
    }
}

impl Twiddles {
    pub fn of_words(field: &WordPrime, points: usize) -> Self {
        let p = LaneModulus::new(field.p);
        let roots = roots(field, points);
        let between_words = on_backend!(field.isa, simd => table(roots.iter().map(|&root| simd.factor(&p, root))));
        Self { points, between_words, within_words: table(std::iter::empty()) }
    }

    pub fn of_half_words(field: &WordPrime, points: usize) -> Self {
        let lanes = HalfWords(LaneModulus::new(field.p));
        let roots = roots(field, points);
        let within_words = table(roots.as_chunks().0.iter().map(|&pair| lanes.factor(pair)));
        let spread = |words: &[u64]| {
            words[..points / 8]
                .iter()
                .flat_map(|word| [word << 32 >> 32, word >> 32].map(|half| half << 32 | half))
                .collect()
        };
        let between_words =
            ShoupFactor { value: spread(&within_words.value), quotient: spread(&within_words.quotient) };
        Self { points, between_words, within_words }
    }
}

fn table(factors: impl Iterator<Item = ShoupFactor<u64>>) -> ShoupFactor<Vec<u64>> {
    let (value, quotient) = factors.map(|factor| (factor.value, factor.quotient)).unzip();
    ShoupFactor { value, quotient }
}

fn roots(field: &WordPrime, points: usize) -> Vec<u64> {
    let p = field.p;
    let non_square = (2..p).find(|&base| field.power(base, p / 2) != 1).expect("an odd prime has a non-square");
    let mut roots = vec![0; points / 2];
    roots[0] = 1;
    for level in 2..=points.ilog2() {
        let (known, next) = roots[..1 << (level - 1)].split_at_mut(1 << (level - 2));
        field.add_multiple(next, known, &field.power(non_square, (p - 1) >> level));
    }
    roots
}
