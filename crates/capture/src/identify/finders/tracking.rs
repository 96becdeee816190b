//! Follows a register along a capture in which it does not run unbroken.
//!
//! Where the recurrence holds for a while, the bits there are a state. The output from that state is followed both ways for as
//! long as it mostly agrees with the capture. That is a *segment*. What lies between two segments tells the layout:
//!
//! ```text
//! the same phase on both sides     data, or a burst of errors
//! a phase a few steps apart        a slip
//! the same states again            a new frame
//! ```

use crate::identify::bits::{syndrome, window, without, xor};
use crate::identify::constants::{ANCHOR_CHECKS, CLEAN_BITS, GIVING_UP, MISS, MOST_SEGMENTS};
use crate::identify::phase::Phase;
use crate::identify::readings::Reading;
use crate::register::inverted_if;
use lincomp_core::{Polynomial, Result, Sequence, Task, set_bits};
use std::ops::Range;

#[derive(Clone)]
pub struct Segment {
    pub phase: Phase,
    pub range: Range<isize>,
}

/// The bits that a register is followed in.
pub struct Track<'a> {
    pub reading: &'a Reading,
    pub inverted: bool,
}

impl Track<'_> {
    pub fn len(&self) -> isize {
        self.reading.bits.len() as isize
    }

    /// Where the capture differs from this output, in a range within it.
    pub fn misses(&self, phase: &Phase, range: Range<isize>) -> Result<Sequence> {
        let cut = |bits: &Sequence| bits.part(range.start as usize, range.len());
        let misses = xor(&inverted_if(self.inverted, cut(&self.reading.bits)), &phase.output(range.clone())?);
        Ok(self.reading.unknown.as_ref().map_or_else(|| misses.clone(), |unknown| without(&misses, &cut(unknown))))
    }

    /// In order. Neighbours may overlap a little, and may have the same phase.
    pub fn segments(&self, connection: &Polynomial) -> Result<Vec<Segment>> {
        let length = connection.len() - 1;
        let bits = inverted_if(self.inverted, self.reading.bits.clone());
        let checks = syndrome(connection, &bits);
        let task = Task::begin(0);
        let mut segments = Vec::<Segment>::new();
        let mut from = 0;
        while let Some(run) =
            next_run(&checks, from, ANCHOR_CHECKS.max(length)).filter(|_| segments.len() < MOST_SEGMENTS)
        {
            task.advance(0)?;
            let at = run.start.midpoint(run.end);
            from = run.end;
            let phase = Phase { connection: connection.clone(), at: at as isize, state: bits.part(at, length) };
            if phase.state.first_nonzero().is_some() {
                let floor = segments.last().map_or(0, |last| last.phase.at);
                let start = phase.at - self.reach(&phase, phase.at - floor, false)?;
                let end = phase.at + self.reach(&phase, self.len() - phase.at, true)?;
                from = from.max((end as usize).saturating_sub(length + ANCHOR_CHECKS / 2));
                segments.push(Segment { phase, range: start..end });
            }
        }
        Ok(segments)
    }

    /// How far from the phase's own position it holds, up to `most`. The stretch that is looked at grows until it gives up.
    fn reach(&self, phase: &Phase, most: isize, forwards: bool) -> Result<isize> {
        let mut span = most.min(1 << 10);
        loop {
            let misses = match forwards {
                true => self.misses(phase, phase.at..phase.at + span)?,
                false => self.misses(phase, phase.at - span..phase.at)?.reversed(),
            };
            let (reach, has_given_up) = follow(&misses);
            if has_given_up || span == most {
                return Ok(reach as isize);
            }
            span = most.min(4 * span);
        }
    }
}

/// The end of the last clean run before the best score, and whether the score fell far below that.
fn follow(misses: &Sequence) -> (usize, bool) {
    let mut score = 0;
    let mut best = (0, 0);
    let mut clean_end = 0;
    let mut next = 0;
    for miss in set_bits(misses.bits()).chain([misses.len()]) {
        score += (miss - next) as isize;
        if miss - next >= CLEAN_BITS || next == 0 {
            clean_end = miss;
        }
        best = best.max((score, clean_end));
        score -= MISS;
        if score < best.0 - GIVING_UP {
            return (best.1, true);
        }
        next = miss + 1;
    }
    (best.1, false)
}

/// The next run of at least `least` zeros.
fn next_run(checks: &Sequence, from: usize, least: usize) -> Option<Range<usize>> {
    let words = checks.bits();
    let mut place = from.next_multiple_of(16);
    while place + 16 <= checks.len() {
        if window(words, place, 16) == 0 {
            let start =
                (from..place).rfind(|&earlier| window(words, earlier, 1) == 1).map_or(from, |failure| failure + 1);
            let quiet = (place..checks.len()).step_by(64).find(|&later| window(words, later, 64) != 0);
            let end = quiet.map_or(checks.len(), |later| later + window(words, later, 64).trailing_zeros() as usize);
            if end - start >= least {
                return Some(start..end);
            }
            place = end / 16 * 16;
        }
        place += 16;
    }
    None
}
