//! A known lagged Fibonacci generator, from ranges of its values.
//!
//! Its top bits obey its recurrence but for a carry, so the next ones are known within a little. If only the lowest bit is lost,
//! each carry says that two of the lost bits were 1. Those bits obey the recurrence modulo 2, so enough carries give them all.

use super::{Revealed, Solved, StateStream};
use lincomp_core::number::BinaryBasis;
use lincomp_core::{IBig, Result};

/// The most lost bits that are tried in every way, where the carries do not fix them.
const MOST_FREE_BITS: usize = 16;
/// The carries in this many values are used.
const USED_VALUES: usize = 1 << 11;

/// x(n) = x(n - long) + sign x(n - short).
#[derive(Clone, Copy)]
pub struct Lagged {
    pub short: usize,
    pub long: usize,
    pub sign: i128,
    pub modulus: u128,
}

impl Lagged {
    pub fn coefficients(&self) -> Vec<i128> {
        (1..=self.long).map(|lag| if lag == self.short { self.sign } else { i128::from(lag == self.long) }).collect()
    }

    /// By how much the least values miss the recurrence at the end of this window.
    fn miss(&self, window: &[Revealed]) -> i128 {
        let least = |lag: usize| *window[self.long - lag].values.start() as i128;
        let modulus = self.modulus as i128;
        (least(0) - least(self.long) - self.sign * least(self.short) + modulus / 2).rem_euclid(modulus) - modulus / 2
    }

    /// Finds the state from the first run of steps with no gap that is long enough, up to any value that breaks the recurrence.
    ///
    /// Remainders modulo a power of two obey the same recurrence modulo that.
    pub fn solve(&self, seen: &[Revealed]) -> Result<Solved<StateStream>> {
        if let Some(first) = seen.first().filter(|first| first.period != self.modulus) {
            let solved = Self { modulus: first.period, ..*self }.solve(seen)?;
            return Ok(if matches!(&solved, Solved::Found(all) if !all.iter().all(StateStream::is_exact)) {
                Solved::TooFew
            } else {
                solved
            });
        }
        let mut runs = seen.chunk_by(|a, b| a.step + 1 == b.step);
        let Some(run) = runs.find(|run| run.len() > self.long + 1) else { return Ok(Solved::TooFew) };
        let spread = |seen: &Revealed| seen.values.end() - seen.values.start();
        let holds = |window: &&[Revealed]| {
            self.miss(window).unsigned_abs()
                <= [0, self.long - self.short, self.long].map(|at| spread(&window[at])).iter().sum()
        };
        let run = &run[..self.long + run.windows(self.long + 1).take_while(holds).count()];
        if run.len() <= self.long + 1 {
            return Ok(Solved::Found(Vec::new()));
        }

        let widest = run.iter().map(spread).max().expect("the run has values");
        let lost = match widest {
            0 => Some(0),
            1 if self.sign == 1 && self.modulus.is_multiple_of(2) => self.lost_bits(&run[..run.len().min(USED_VALUES)]),
            _ => None,
        };
        if let Some(lost) = lost {
            let value = |at: usize| run[at].values.start() + u128::from(lost >> at.min(63) & 1);
            return Ok(Solved::Found(vec![self.stream(&Vec::from_iter((0..self.long).map(value)), run[0].step)?]));
        }
        // An estimate starts from the last values, and no other values can be compared with it.
        if run.len() < seen.len() {
            return Ok(Solved::Found(Vec::new()));
        }
        let last = &run[run.len() - self.long..];
        let middles: Vec<_> = last.iter().map(|seen| seen.values.start() + spread(seen) / 2).collect();
        let mut stream = self.stream(&middles, last[0].step)?;
        stream.slack = Some((widest.div_ceil(2), *self));
        Ok(Solved::Found(vec![stream]))
    }

    /// From its values from a step on.
    pub fn stream(&self, first: &[u128], step: usize) -> Result<StateStream> {
        let connection: Vec<_> = [1].into_iter().chain(self.coefficients().into_iter().map(|r| -r)).collect();
        StateStream::modular(self.modulus, &connection, first, step)
    }

    /// The lowest bits of the first `long` values, if the carries leave just one choice.
    fn lost_bits(&self, run: &[Revealed]) -> Option<u64> {
        assert!(self.long < 64, "a word holds the lost bits and a right side");
        // Each lost bit is a sum of the first ones.
        let mut sums: Vec<u64> = (0..self.long).map(|at| 1 << at).collect();
        let mut basis = BinaryBasis::new(self.long);
        let mut without_carry = Vec::new();
        for (at, window) in run.windows(self.long + 1).enumerate() {
            let pair = [sums[at], sums[at + self.long - self.short]];
            sums.push(pair[0] ^ pair[1]);
            match self.miss(window) {
                0 => without_carry.push(pair),
                _ => pair.into_iter().for_each(|sum| _ = basis.insert(vec![sum | 1 << self.long])),
            }
        }
        let free = Some(self.long - basis.rank()).filter(|&free| free <= MOST_FREE_BITS)?;
        let is_one = |sum: u64, bits: u64| (sum & bits).count_ones() % 2 == 1;
        let fits = |&bits: &u64| without_carry.iter().all(|pair| !(is_one(pair[0], bits) && is_one(pair[1], bits)));
        let mut choices = (0..1 << free).map(|choice| basis.solution(choice)[0]).filter(fits);
        choices.next().filter(|_| choices.next().is_none())
    }

    /// The slack in `count` values from an index, if each of the first `long` has this much. Before them, nothing is sure.
    pub fn grown_slack(&self, first: u128, index: &IBig, count: usize) -> u128 {
        let Some(end) = usize::try_from(index).ok().and_then(|index| index.checked_add(count)) else {
            return self.modulus;
        };
        let mut slacks = vec![first; self.long];
        while slacks.len() < end && slacks[slacks.len() - 1] < self.modulus {
            slacks.push(slacks[slacks.len() - self.long] + slacks[slacks.len() - self.short]);
        }
        slacks[slacks.len() - 1].min(self.modulus)
    }
}
