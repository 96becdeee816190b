//! The output of a register, placed along a capture.

use super::bits::{joined, window};
use lincomp_core::number::BinaryBasis;
use lincomp_core::recurrence::Continuation;
use lincomp_core::{Polynomial, Result, Sequence};
use std::ops::Range;

/// A register, and its state at one position. That fixes its output everywhere, before the capture's start too.
#[derive(Clone)]
pub struct Phase {
    /// The degree equals the register's length.
    pub connection: Polynomial,
    pub at: isize,
    pub state: Sequence,
}

impl Phase {
    pub fn length(&self) -> usize {
        self.state.len()
    }

    /// The time is that of the distance to the far end of the range.
    pub fn output(&self, range: Range<isize>) -> Result<Sequence> {
        let before = (self.at - range.start).max(0) as usize;
        let after = (range.end - self.at).max(0) as usize;
        let mut backwards =
            Continuation::after(self.connection.reciprocal(self.length()).coefficients(), self.state.reversed());
        let mut forwards = Continuation::from_state(self.connection.coefficients(), self.state.clone());
        let whole = joined(&backwards.take(before)?.reversed(), &forwards.take(after)?);
        Ok(whole.part((range.start - self.at).max(0) as usize, range.len()))
    }

    pub fn state_at(&self, position: isize) -> Result<Sequence> {
        self.output(position..position + self.length() as isize)
    }

    /// The position in the range at which the register has this state, and which is nearest to `wanted`.
    pub fn position_of(&self, state: &Sequence, range: Range<isize>, wanted: isize) -> Result<Option<isize>> {
        let output = self.output(range.start..range.end + state.len() as isize)?;
        let words = output.bits();
        let len = state.len().min(64);
        let first = state.bits()[0];
        let places = (0..range.len())
            .filter(|&place| window(words, place, len) == first && output.part(place, state.len()) == *state);
        Ok(places.map(|place| range.start + place as isize).min_by_key(|place| place.abs_diff(wanted)))
    }
}

/// The state of the output that `view` turns into `target`, if there is just one.
///
/// `view` is linear, takes `len` bits, and gives as many as the target has: at most [`SOLVED_BITS`]. Every output is a sum of
/// shifts of the series 1 / C, so this is Gaussian elimination on what the view makes of those.
pub fn solve_state(
    connection: &Polynomial,
    len: usize,
    view: impl Fn(&Sequence) -> Sequence,
    target: &Sequence,
) -> Option<Sequence> {
    let length = connection.len() - 1;
    let series = connection.series_inverse(len + length).coefficients().part(0, len + length);
    // Each row is a view, and then the state that gives it.
    let row = |view: &Sequence, state: &Sequence| view.plus_multiple(&1.into(), state, target.len()).bits().to_vec();
    let mut basis = BinaryBasis::new(target.len());
    for shift in 0..length {
        if basis.insert(row(&view(&series.part(shift, len)), &series.part(shift, length))).is_some() {
            return None;
        }
    }
    let left = basis.insert(row(target, &Sequence::zeros(target.field(), length)))?;
    Some(Sequence::of_bits(left, target.len() + length).part(target.len(), length))
        .filter(|state| state.significant() > 0)
}
