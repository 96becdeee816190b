//! Slices the samples of a demodulated signal into bits.
//!
//! ```text
//! samples  ->  smoothed, and centred on 0  ->  times of crossing 0  ->  a clock  ->  the sign in the middle of each bit
//! ```

use super::clock;
use lincomp_core::{Result, Sequence, Task};
use std::ops::Range;

/// The fewest samples for each bit.
pub const SHORTEST_PERIOD: f64 = 2.0;
/// The period is not known at first, so the signal is smoothed over each of these many samples in turn.
const SCALES: [f64; 7] = [2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0];
/// The clock is sought in this many samples at a time, until so many windows have kept time.
const VOTING_SAMPLES: usize = 1 << 17;
const ENOUGH_VOTES: usize = 256;
/// A receiver that is off tune adds a constant. It is taken to be the mean of this many bits.
const CENTRING_BITS: f64 = 384.0;
/// A bit is the mean over this share of its length, since its neighbours spill into its ends.
const SMOOTHED_SHARE: f64 = 0.75;

/// A signal, held as the sums of its first samples, from which any mean takes constant time.
pub struct Baseband {
    sums: Vec<f64>,
    /// The number of samples.
    duration: f64,
}

impl Baseband {
    /// From 0 and the running sums of the samples.
    pub fn from_sums(sums: Vec<f64>) -> Self {
        assert!(sums.len() > 1, "a signal has samples");
        Self { duration: (sums.len() - 1) as f64, sums }
    }

    fn len(&self) -> usize {
        self.sums.len() - 1
    }

    /// The samples for each bit, if some stretch keeps a clock.
    pub fn period(&self) -> Result<Option<f64>> {
        let task = Task::begin(self.len());
        let mut votes = Vec::new();
        for start in (0..self.len()).step_by(VOTING_SAMPLES) {
            for scale in SCALES {
                let edges = self.edges(scale, start..self.len().min(start + VOTING_SAMPLES));
                let runs: Vec<_> = edges.windows(2).map(|pair| pair[1] - pair[0]).collect();
                votes.extend(clock::votes(&runs, SHORTEST_PERIOD.max(scale * SMOOTHED_SHARE / 2.0)));
            }
            task.advance(VOTING_SAMPLES)?;
            if votes.len() >= ENOUGH_VOTES {
                break;
            }
        }
        Ok(clock::elected(votes))
    }

    /// A high level is the bit 1.
    pub fn bits(&self, period: f64) -> Sequence {
        let middles = clock::middles(&self.edges(period, 0..self.len()), period, self.len() as f64);
        Sequence::from_bits(middles.into_iter().map(|time| self.level(time, period) > 0.0))
    }

    /// The times at which the level crosses 0.
    fn edges(&self, period: f64, samples: Range<usize>) -> Vec<f64> {
        let step = (period / 4.0).max(1.0);
        let mut edges = Vec::new();
        let mut before = self.level(samples.start as f64, period);
        for time in (1..(samples.len() as f64 / step) as usize).map(|steps| samples.start as f64 + steps as f64 * step)
        {
            let level = self.level(time, period);
            if (level > 0.0) != (before > 0.0) {
                edges.push(time - step * level / (level - before));
            }
            before = level;
        }
        edges
    }

    #[inline]
    fn level(&self, time: f64, period: f64) -> f64 {
        self.mean(time, SMOOTHED_SHARE * period) - self.mean(time, CENTRING_BITS * period)
    }

    /// Over this many samples around a time. Neither need be whole.
    #[inline]
    fn mean(&self, time: f64, width: f64) -> f64 {
        let (start, end) = (time - width / 2.0, time + width / 2.0);
        let is_inside = start >= 0.0 && end < self.duration;
        let [start, end] = if is_inside {
            [start, end]
        } else {
            [start.clamp(0.0, self.duration - 1.0), end.clamp(1.0, self.duration)]
        };
        (self.sum_before(end) - self.sum_before(start)) / (end - start)
    }

    fn sum_before(&self, time: f64) -> f64 {
        let whole = (time as i64).min(self.len() as i64 - 1);
        let pair = &self.sums[whole as usize..][..2];
        pair[0] + (time - whole as f64) * (pair[1] - pair[0])
    }
}
