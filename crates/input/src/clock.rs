//! Recovers a clock from the times at which a signal changes level: each run of one level is a whole number of bits long.
//!
//! This serves sampled bits, tables of transitions, signed durations and WAV files. A recording may be mostly noise, so the
//! runs are judged in short windows, and the windows vote.

use dashu_base::Gcd;
use lincomp_core::Sequence;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// A period is judged on at least the first number of runs, and at most the second.
const FEWEST_RUNS: usize = 12;
const JUDGED_RUNS: usize = 1 << 10;
/// Exact times show their clock in this many runs, if the shortest has no more than so many bits.
const FEWEST_EXACT_RUNS: usize = 6;
const LONGEST_SHORTEST_RUN: u64 = 6;
/// The ratio of each period that is tried to the next.
const SCAN_STEP: f64 = 1.012;
/// Runs that keep no time have a coherence of about 0, and exact multiples of the period have 1.
const LEAST_COHERENCE: f64 = 0.45;
/// A window is shorter than a short packet, and too long for noise to keep time in.
const WINDOW_RUNS: usize = 96;
/// The edges of a window are compared with the clock's ticks in groups of this many.
const GROUP_EDGES: usize = 24;
/// The length of a group's mean phase is about 0.2 in noise, and 1 for exact times.
const LEAST_LOCK: f64 = 0.55;
/// Windows vote for the same period if theirs are within this ratio.
const AGREEMENT: f64 = 1.01;
/// The clock's phase is the mean over this many bits on each side.
const FOLLOWED_BITS: usize = 64;

/// The length of one bit, if it is at least `shortest` and these runs, or some bursts among them, keep time by it.
pub fn bit_period(runs: &[f64], shortest: f64) -> Option<f64> {
    match elected(votes(runs, shortest)) {
        Some(period) => Some(period.max(shortest)),
        None => common_period(runs, shortest),
    }
}

/// The clock of a simulator, whose times are exact integers: the gcd of the runs.
///
/// Sampled times have a gcd too, which is the sampling period. So it is not taken if it is far below the shortest run, or
/// if it is below that and enough runs keep a slower clock.
pub fn simulated_period(runs: &[f64]) -> Option<f64> {
    let whole = |&run: &f64| (run.fract() == 0.0).then_some(run as u64);
    let runs_in_ticks: Vec<_> = runs.iter().filter(|&&run| run > 0.0).map(whole).collect::<Option<_>>()?;
    let shortest = *runs_in_ticks.iter().min().filter(|_| runs_in_ticks.len() >= FEWEST_EXACT_RUNS)?;
    let common = runs_in_ticks.iter().fold(shortest, |common, &run| common.gcd(run));
    let is_clock = common == shortest || (shortest <= LONGEST_SHORTEST_RUN * common && votes(runs, 0.0).is_empty());
    is_clock.then_some(common as f64)
}

/// The period of each window that keeps time.
pub fn votes(runs: &[f64], shortest: f64) -> Vec<f64> {
    let vote = |window: &[f64]| common_period(window, shortest).filter(|&period| keeps_time(window, period));
    runs.chunks_exact(WINDOW_RUNS).filter_map(vote).collect()
}

/// The mean of the most votes that agree.
pub fn elected(mut votes: Vec<f64>) -> Option<f64> {
    votes.sort_by(f64::total_cmp);
    let agreeing = |first: usize| &votes[first..votes.partition_point(|&vote| vote <= votes[first] * AGREEMENT)];
    let most = (0..votes.len()).map(agreeing).max_by_key(|party| party.len())?;
    Some(most.iter().sum::<f64>() / most.len() as f64)
}

/// Whether the edges stay near the ticks of this clock. A tone, whose runs are all alike, would fit many clocks.
fn keeps_time(runs: &[f64], period: f64) -> bool {
    let lock = |group: &[f64]| {
        let edges = group.iter().scan(0.0, |time, run| Some(std::mem::replace(time, *time + run)));
        edges.map(|edge| phase(edge, period)).sum::<Complex64>().norm()
    };
    let with_bits = |bits: f64| runs.iter().filter(|run| (*run / period).round() == bits).count();
    let is_varied = 8 * with_bits(1.0).min(with_bits(2.0)) >= runs.len();
    is_varied && runs.chunks(GROUP_EDGES).map(lock).sum::<f64>() >= LEAST_LOCK * runs.len() as f64
}

fn phase(time: f64, period: f64) -> Complex64 {
    Complex64::new(cosine(time / period), cosine(time / period - 0.25))
}

/// The cosine of so many turns, to five decimals, by Taylor's series. It has no call or branch, so a loop of them is in vectors.
#[inline]
fn cosine(turns: f64) -> f64 {
    // Adding this rounds a double to a whole number.
    const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
    let angle = TAU * (0.25 - (turns - (turns + ROUNDER - ROUNDER)).abs());
    let square = angle * angle;
    angle * [1.0 / 72.0, 1.0 / 42.0, 1.0 / 20.0, 1.0 / 6.0].iter().fold(1.0, |sum, ratio| 1.0 - square * ratio * sum)
}

/// The times at which to read a signal of this `duration`: half a bit from where its `edges` fall, on average.
pub fn middles(edges: &[f64], period: f64, duration: f64) -> Vec<f64> {
    // Entry k is the sum of the phases of the edges before tick k.
    let ticks = (duration / period) as usize + 1;
    let mut sums = vec![Complex64::ZERO; ticks + 1];
    for &edge in edges {
        sums[(edge / period) as usize + 1] += phase(edge, period);
    }
    for tick in 0..ticks {
        sums[tick + 1] = sums[tick + 1] + sums[tick];
    }

    let mut middles = Vec::new();
    let mut time = period / 2.0;
    while time < duration {
        let tick = (time / period) as usize;
        let nearby = sums[(tick + FOLLOWED_BITS).min(ticks)] - sums[tick.saturating_sub(FOLLOWED_BITS)];
        let lateness = (-phase(time, period) * nearby.conj()).arg() / TAU;
        // Half of the error is taken out at each bit, so time always moves on.
        time -= lateness * period / 2.0;
        middles.push(time);
        time += period;
    }
    middles
}

/// The length of one bit, if it is at least `shortest` and these runs are all near its multiples.
///
/// The *coherence* of a period T is the mean of cos(2 pi run / T). A half or a third of the true period may be as coherent,
/// so the longest good one is taken. Rounding then counts the bits in each run, which gives the period more exactly.
fn common_period(runs: &[f64], shortest: f64) -> Option<f64> {
    if runs.len() < FEWEST_RUNS {
        return None;
    }
    let mut short = runs[..runs.len().min(JUDGED_RUNS)].to_vec();
    short.sort_by(f64::total_cmp);
    let median = Some(short[short.len() / 2]).filter(|median| median.is_normal())?;
    short.retain(|&run| run <= 3.2 * median);
    let coherence = |period: f64| {
        let (frequency, (fours, rest)) = (period.recip(), short.as_chunks::<4>());
        let sums =
            fours.iter().fold([0.0; 4], |sums, runs| std::array::from_fn(|i| sums[i] + cosine(runs[i] * frequency)));
        sums.into_iter().chain(rest.iter().map(|run| cosine(run * frequency))).sum::<f64>() / short.len() as f64
    };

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
