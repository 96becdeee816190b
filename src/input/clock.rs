//! Recovers a clock from the lengths of runs: each run of one level is a whole number of bits long.

use crate::Sequence;
use std::f64::consts::TAU;

/// A clock is judged on at least the first number of runs, and at most the second.
const FEWEST_RUNS: usize = 12;
pub const JUDGED_RUNS: usize = 1 << 10;
/// The ratio of each period that is tried to the next.
const SCAN_STEP: f64 = 1.01;
/// Runs that keep no time have a coherence of about 0, and exact multiples of the period have 1.
const LEAST_COHERENCE: f64 = 0.45;

/// The length of one bit, if it is at least `shortest` and these runs are all near its multiples.
///
/// The *coherence* of a period T is the mean of cos(2 pi run / T). A half or a third of the true period may be as coherent,
/// so the longest good one is taken. Rounding then counts the bits in each run, which gives the period more exactly.
pub fn bit_period(runs: &[f64], shortest: f64) -> Option<f64> {
    if runs.len() < FEWEST_RUNS {
        return None;
    }
    let mut short = runs[..runs.len().min(JUDGED_RUNS)].to_vec();
    short.sort_by(f64::total_cmp);
    let median = Some(short[short.len() / 2]).filter(|median| median.is_normal())?;
    short.retain(|&run| run <= 3.2 * median);
    let coherence = |period: f64| short.iter().map(|run| (TAU * run / period).cos()).sum::<f64>() / short.len() as f64;

    let periods = std::iter::successors(Some(1.4 * median), |period| Some(period / SCAN_STEP));
    let periods = periods.take_while(|&period| period >= (median / 4.5).max(shortest / SCAN_STEP));
    let scan: Vec<_> = periods.map(|period| (period, coherence(period))).collect();
    let best = scan.iter().map(|point| point.1).fold(0.0, f64::max);
    let mut peak = scan.iter().position(|point| point.1 >= (0.85 * best).max(LEAST_COHERENCE))?;
    while scan.get(peak + 1).is_some_and(|next| next.1 > scan[peak].1) {
        peak += 1;
    }

    let mut period = scan[peak].0;
    for most_bits in [2.0, 4.0, 8.0, 32.0] {
        let counted =
            runs.iter().map(|&run| (run, (run / period).round())).filter(|run| (1.0..=most_bits).contains(&run.1));
        let (time, bits) = counted.fold((0.0, 0.0), |sums, run| (sums.0 + run.0, sums.1 + run.1));
        period = if bits > 0.0 { time / bits } else { period };
    }
    Some(period.max(shortest))
}

/// Turns samples into bits, a block at a time. Each run is rounded on its own, so the clock cannot drift away.
#[derive(Clone)]
pub struct Sampler {
    period: f64,
    /// The level changes once the other level leads by this many samples, so that a glitch is not taken for a run.
    patience: u64,
    lead: u64,
    level: Option<bool>,
    /// The samples of this level that are not bits yet.
    run: f64,
}

impl Sampler {
    pub fn new(period: f64) -> Self {
        Self { period, patience: ((period + 2.0) / 3.0) as u64, lead: 0, level: None, run: 0.0 }
    }

    /// The bits that these samples complete.
    pub fn push(&mut self, samples: &Sequence, is_last: bool) -> Sequence {
        let words = samples.bits();
        let mut bits = Vec::new();
        for sample in (0..samples.len()).map(|place| words[place / 64] >> (place % 64) & 1 == 1) {
            let level = *self.level.get_or_insert(sample);
            self.run += 1.0;
            self.lead = if sample == level { self.lead.saturating_sub(1) } else { self.lead + 1 };
            if self.lead == self.patience {
                self.run -= self.patience as f64;
                bits.extend(std::iter::repeat_n(level, (self.run / self.period).round() as usize));
                self.level = Some(sample);
                self.run = std::mem::take(&mut self.lead) as f64;
            } else if self.run >= 2.0 * self.period {
                // A run may be endless, so its sure bits do not wait for its end.
                self.run -= self.period;
                bits.push(level);
            }
        }
        if let Some(level) = self.level.filter(|_| is_last) {
            bits.extend(std::iter::repeat_n(level, (self.run / self.period).round() as usize));
        }
        Sequence::from_bits(bits)
    }
}
