//! The output of a register, placed along a capture.

use super::bits::{joined, window};
use crate::recurrence::Continuation;
use crate::{Polynomial, Result, Sequence};
use std::ops::Range;

/// A register, and its state at one position. That fixes its output everywhere, before the capture's start too.
#[derive(Clone)]
pub struct Phase {
    /// It has full degree.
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
        let mut backwards = Continuation::after(&self.connection.reciprocal(self.length()), self.state.reversed());
        let mut forwards = Continuation::from_state(&self.connection, self.state.clone());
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

/// The most bits in a register whose state can be solved for.
pub const SOLVED_BITS: usize = 128;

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
    let number = |bits: &Sequence| bits.bits().iter().rev().fold(0, |number, &word| number << 64 | u128::from(word));
    let series = connection.series_inverse(len + length).coefficients().part(0, len + length);
    // Each pivot is a view and the state that gives it, filed by the view's top bit.
    let mut pivots = [None; SOLVED_BITS];
    let eliminate = |pivots: &[Option<(u128, u128)>], mut row: (u128, u128)| {
        while let Some(pivot) = row.0.checked_ilog2().and_then(|top| pivots[top as usize]) {
            row = (row.0 ^ pivot.0, row.1 ^ pivot.1);
        }
        row
    };
    for shift in 0..length {
        let row = eliminate(&pivots, (number(&view(&series.part(shift, len))), number(&series.part(shift, length))));
        pivots[row.0.checked_ilog2()? as usize] = Some(row);
    }
    let (left, state) = eliminate(&pivots, (number(target), 0));
    (left == 0 && state != 0).then(|| Sequence::from_bits((0..length).map(|bit| state >> bit & 1 == 1)))
}
