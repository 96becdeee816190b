//! The vectors of a lattice that are near a target, by the enumeration of Schnorr and Euchner. It chooses the multiple of each
//! vector of the basis in turn, the last and nearest first, and works in floating point.

use super::{Lattice, ratio};
use std::f64::consts::PI;

/// It is made once for a lattice, and serves any number of targets.
#[derive(Clone)]
pub struct Enumeration {
    /// The squared lengths of the Gram-Schmidt vectors, and each basis vector's coefficients on them.
    lengths: Vec<f64>,
    coefficients: Vec<Vec<f64>>,
    /// Each Gram-Schmidt vector, over its squared length.
    duals: Vec<Vec<f64>>,
    /// Row k has the target's coefficients on the first k vectors, once the others are chosen.
    left: Vec<Vec<f64>>,
    times: Vec<i64>,
    steps_left: u64,
}

/// Gets the multiple of each vector of the basis, and says whether to stop.
pub type Visit<'a> = &'a mut dyn FnMut(&[i64]) -> bool;

impl Enumeration {
    pub fn of(lattice: &Lattice) -> Self {
        let lengths: Vec<_> = lattice.determinants.windows(2).map(|d| ratio(&d[1], &d[0])).collect();
        let coefficients: Vec<_> = lattice.coefficients.iter().map(|row| lattice.fractions(row)).collect();
        let mut duals = Vec::<Vec<f64>>::new();
        for ((vector, own), length) in lattice.basis.iter().zip(&coefficients).zip(&lengths) {
            let mut rest: Vec<_> = vector.iter().map(|entry| entry.to_f64().value()).collect();
            for ((dual, coefficient), length) in duals.iter().zip(own).zip(&lengths) {
                rest.iter_mut().zip(dual).for_each(|(rest, dual)| *rest -= coefficient * length * dual);
            }
            duals.push(rest.into_iter().map(|entry| entry / length).collect());
        }
        let left = (0..=lengths.len()).map(|len| vec![0.0; len]).collect();
        Self { times: vec![0; lengths.len()], lengths, coefficients, duals, left, steps_left: 0 }
    }

    /// About how many steps it takes to search within this squared distance of any target, by Gauss's heuristic.
    pub fn expected_steps(&self, squared: f64) -> f64 {
        let (mut volumes, mut share, mut steps) = ([1.0, 2.0], 1.0, 0.0);
        for (length, dimension) in self.lengths.iter().rev().zip(1u32..) {
            share *= (squared / length).sqrt();
            steps += 1.0 + volumes[1] * share;
            // Those of the unit balls of this dimension and the next.
            volumes = [volumes[1], volumes[0] * 2.0 * PI / f64::from(dimension + 1)];
        }
        steps
    }

    /// Visits each vector within this squared distance of the target. It says whether it ended within so many steps.
    pub fn near(&mut self, target: &[f64], squared: f64, most_steps: u64, visit: Visit) -> bool {
        let top = self.lengths.len();
        for (own, dual) in self.left[top].iter_mut().zip(&self.duals) {
            *own = dual.iter().zip(target).map(|(a, b)| a * b).sum();
        }
        self.steps_left = most_steps;
        self.descend(top, squared, visit);
        self.steps_left > 0
    }

    /// The same, for a target that is given by its coefficients on the Gram-Schmidt vectors.
    pub(super) fn near_projected(&mut self, target: Vec<f64>, squared: f64, most_steps: u64, visit: Visit) -> bool {
        let top = self.lengths.len();
        (self.left[top], self.steps_left) = (target, most_steps);
        self.descend(top, squared, visit);
        self.steps_left > 0
    }

    /// Chooses the first `open` multiples, and says whether to stop.
    fn descend(&mut self, open: usize, room: f64, visit: Visit) -> bool {
        let Some(level) = open.checked_sub(1) else { return visit(&self.times) };
        let centre = self.left[open][level];
        let nearest = (centre + 0.5f64.copysign(centre)) as i64;
        let side = if centre < nearest as f64 { -1 } else { 1 };
        for turn in 0.. {
            let times = nearest + side * if turn % 2 == 1 { (turn + 1) / 2 } else { -turn / 2 };
            let room = room - (centre - times as f64).powi(2) * self.lengths[level];
            if room < 0.0 || self.steps_left == 0 {
                break;
            }
            self.steps_left -= 1;
            self.times[level] = times;
            let (lower, upper) = self.left.split_at_mut(open);
            for ((own, above), coefficient) in lower[level].iter_mut().zip(&upper[0]).zip(&self.coefficients[level]) {
                *own = above - times as f64 * coefficient;
            }
            if self.descend(level, room, visit) {
                return true;
            }
        }
        self.steps_left == 0
    }
}
