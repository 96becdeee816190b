//! A known congruential generator, from ranges of its states.
//!
//! Less a known constant, the states at the steps that are seen are x times known powers of the multiplier. Those form a
//! lattice, and the true states are its vector in the box that the ranges make (Frieze, Håstad, Kannan, Lagarias and Shamir,
//! *Reconstructing truncated integer variables satisfying linear congruences*, 1988).

use super::{Revealed, StateStream, bits_revealed, modular_stream};
use lincomp_core::number::lattice::Lattice;
use lincomp_core::{IBig, Result};

/// Steps are taken until they hold this many bits beyond the state, and half a bit more for each.
const SPARE_BITS: f64 = 16.0;
const MOST_STEPS: usize = 48;
const MOST_STATES: usize = 16;
/// A narrow range is scaled up to the widest, by no more than this.
const MOST_WEIGHT: u128 = 1 << 20;

/// x(n) = multiplier x(n-1) + increment, modulo at most 2^64.
pub struct Congruential {
    pub multiplier: u128,
    pub increment: u128,
    pub modulus: u128,
}

impl Congruential {
    fn next(&self, state: u128) -> u128 {
        (self.multiplier * state + self.increment) % self.modulus
    }

    /// The first steps that reveal anything, as many as are needed.
    fn chosen<'a>(&self, seen: &'a [Revealed]) -> Vec<&'a Revealed> {
        let mut wanted = (self.modulus as f64).log2() + SPARE_BITS;
        let bits = |seen: &Revealed| bits_revealed(&seen.values, self.modulus);
        let is_wanted = |seen: &&Revealed| {
            wanted -= bits(seen) - 0.5;
            wanted + bits(seen) > 0.0
        };
        seen.iter().filter(|seen| bits(seen) > 0.9).take_while(is_wanted).take(MOST_STEPS).collect()
    }

    pub fn solve(&self, seen: &[Revealed]) -> Result<Vec<StateStream>> {
        let seen = self.chosen(seen);
        let width = |seen: &&Revealed| seen.values.end() - seen.values.start() + 1;
        let Some(widest) = seen.iter().map(width).max() else { return Ok(Vec::new()) };
        // All is doubled, so that the middle of a range is whole.
        let weights: Vec<_> = seen.iter().map(|seen| 2 * (widest / width(seen)).min(MOST_WEIGHT) as i128).collect();

        let mut basis = vec![vec![0; seen.len()]; seen.len()];
        let mut target = Vec::new();
        let (mut power, mut constant, mut step) = (1, 0, seen[0].step);
        for (column, seen) in seen.iter().enumerate() {
            for _ in std::mem::replace(&mut step, seen.step)..seen.step {
                (power, constant) = (power * self.multiplier % self.modulus, self.next(constant));
            }
            basis[column][column] = self.modulus as i128 * weights[column];
            basis[0][column] = power as i128 * weights[column];
            let doubled_middle = (seen.values.start() + seen.values.end()) as i128;
            target.push(IBig::from((doubled_middle - 2 * constant as i128) * weights[column] / 2));
        }
        let Some(lattice) = Lattice::reduced(basis)? else { return Ok(Vec::new()) };

        // A point in a cube is seldom further from its middle than this, though a corner is.
        let count = seen.len() as f64;
        let squared = (widest as f64).powi(2) * count.min(count / 3.0 + 1.5 * count.sqrt());
        let mut states = Vec::new();
        lattice.offsets(&target, squared, &mut |offset| {
            let is_inside = |column: usize| {
                let reach = (width(&seen[column]) - 1) as i128 * weights[column] / 2;
                i128::try_from(&offset[column]).is_ok_and(|offset| offset.abs() <= reach)
            };
            if (0..seen.len()).all(is_inside) {
                states.push(u128::try_from((&target[0] - &offset[0]) / weights[0]).expect("it is in its range"));
            }
            states.len() >= MOST_STATES
        });
        // The differences of the states are multiplied at each step.
        let connection = [1, -1 - self.multiplier as i128, self.multiplier as i128];
        let stream = |state: u128| modular_stream(self.modulus, &connection, &[state, self.next(state)], seen[0].step);
        states.into_iter().filter(|&state| self.next(state) != state).map(stream).collect()
    }
}
