//! A known congruential generator. Each state is a known affine function of the first that is seen.

use super::affine::{self, AffineMap, MOST_RANGES};
use super::stream::StateStream;
use super::{Effort, Revealed, Solved, remainders};
use lincomp_core::Result;

/// A step that reveals fewer bits than this would only cost the lattice a dimension.
const LEAST_BITS: f64 = 0.9;

/// x(n) = multiplier x(n-1) + increment, modulo a power of two up to 2^48, or modulo 2^31 - 1.
pub struct Congruential {
    pub multiplier: u128,
    pub increment: u128,
    pub modulus: u128,
}

impl Congruential {
    fn next(&self, state: u128) -> u128 {
        (self.multiplier * state + self.increment) % self.modulus
    }

    pub fn solve(&self, seen: &[Revealed], effort: Effort) -> Result<Solved<StateStream>> {
        let seen: Vec<_> = seen.iter().filter(|own| own.bits() > LEAST_BITS).take(3 * MOST_RANGES).cloned().collect();
        let Some(first) = seen.first() else { return Ok(Solved::TooFew) };
        let (mut line, mut step) = (AffineMap { slope: 1, constant: 0 }, first.step);
        let line_of = |own: &Revealed| {
            for _ in std::mem::replace(&mut step, own.step)..own.step {
                line = AffineMap {
                    slope: line.slope * self.multiplier % self.modulus,
                    constant: self.next(line.constant),
                };
            }
            line
        };
        let lines: Vec<_> = seen.iter().map(line_of).collect();
        let solve = if first.period == self.modulus { affine::solve } else { remainders::solve };
        solve(self.modulus, &seen, &lines, effort)?
            .filter_map(|state| (self.next(state) != state).then(|| self.stream(state, first.step)))
    }

    /// From its state at a step.
    pub fn stream(&self, state: u128, step: usize) -> Result<StateStream> {
        // The differences of the states are multiplied at each step.
        let connection = [1, -1 - self.multiplier as i128, self.multiplier as i128];
        StateStream::modular(self.modulus, &connection, &[state, self.next(state)], step)
    }
}
