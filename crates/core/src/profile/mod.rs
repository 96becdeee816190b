//! The linear complexity of every prefix.

mod perfect;
mod quotients;
#[cfg(test)]
mod tests;

pub use perfect::generate_perfect;
pub use quotients::partial_quotients;

use crate::arch::Isa;
use crate::field::{Binary, Vectors, set_bits, word_at};
use crate::synthesis::{Jumps, exact_jumps};
use crate::{Result, Sequence};
use std::sync::Arc;

/// The linear complexity profile of `terms`, at about the cost of [`complexity`](crate::complexity).
///
/// ```
/// # use lincomp_core as lincomp;
/// let profile = lincomp::profile(&lincomp::Sequence::from_bits([false, false, true, true]))?;
/// assert_eq!(profile.complexities().collect::<Vec<_>>(), [0, 0, 3, 3]);
/// assert_eq!(profile.first_imperfection(), Some(1));
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the work would not fit in memory, is past a limit, or is cancelled.
pub fn profile(terms: &Sequence) -> Result<Profile> {
    Ok(Profile { terms: terms.len(), jumps: Arc::new(exact_jumps(terms)?) })
}

/// The complexities L_1 to L_n of the prefixes of a sequence, held in at most a bit for each term.
#[derive(Clone, Debug)]
pub struct Profile {
    terms: usize,
    jumps: Arc<Jumps>,
}

impl Profile {
    /// n.
    pub fn terms(&self) -> usize {
        self.terms
    }

    /// L_n.
    pub fn complexity(&self) -> usize {
        self.jumps().last().map_or(0, |jump| jump.1)
    }

    /// Each length m at which the complexity rises, with L_m.
    pub fn jumps(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.jumps.iter()
    }

    /// The number of jumps.
    pub fn jump_count(&self) -> usize {
        self.jumps.count()
    }

    /// L_1 to L_n.
    pub fn complexities(&self) -> impl Iterator<Item = usize> + '_ {
        let mut jumps = self.jumps().peekable();
        (1..=self.terms).scan(0, move |complexity, len| {
            *complexity = jumps.next_if(|jump| jump.0 == len).map_or(*complexity, |jump| jump.1);
            Some(*complexity)
        })
    }

    /// Whether every L_m is m/2, rounded up.
    pub fn is_perfect(&self) -> bool {
        self.first_imperfection().is_none()
    }

    /// The least m for which L_m is not m/2, rounded up.
    pub fn first_imperfection(&self) -> Option<usize> {
        const EVERY_OTHER: u64 = 0x5555_5555_5555_5555;
        let differences = self.jumps.0.iter().chain([&0]).map(|word| word ^ EVERY_OTHER);
        let (index, difference) = differences.enumerate().find(|entry| entry.1 != 0)?;
        Some(64 * index + difference.trailing_zeros() as usize + 1).filter(|&len| len <= self.terms)
    }

    /// The least and greatest of 2 L_m - m, in each of up to `count` equal runs of m, after the run's last m.
    pub fn envelope(&self, count: usize) -> Vec<(usize, i64, i64)> {
        let (count, deviation) =
            (count.min(self.terms), |len: usize, complexity: usize| 2 * complexity as i64 - len as i64);
        let edge = |run: usize| (run as u64 * self.terms as u64 / count as u64) as usize;
        let mut complexity = 0;
        let run = |run: usize| {
            let first = edge(run) + 1;
            let last = edge(run + 1);
            if word_at(&self.jumps.0, first - 1) & 1 == 1 {
                complexity = first - complexity;
            }
            let mut low = i64::MAX;
            let mut high = deviation(first, complexity);
            set_bits(&Binary(Isa::active()).extract(&self.jumps.0, first, last - first)).for_each(|place| {
                let len = first + place + 1;
                low = low.min(deviation(len - 1, complexity));
                complexity = len - complexity;
                high = high.max(deviation(len, complexity));
            });
            (last, low.min(deviation(last, complexity)), high)
        };
        (0..count).map(run).collect()
    }
}
