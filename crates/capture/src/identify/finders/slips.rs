//! Joins segments into one stream, in which bits were lost or gained.

use super::tracking::{Segment, Track};
use crate::identify::constants::{LONGEST_SLIP, SLIP_MARGIN};
use crate::identify::phase::Phase;
use crate::register::Slip;
use lincomp_core::{Result, word_at};
use std::ops::Range;

pub struct Chain {
    /// The phase of the first segment.
    pub phase: Phase,
    pub slips: Vec<Slip>,
    pub range: Range<isize>,
}

/// The one whose segments cover the most.
pub fn longest_chain(track: &Track, segments: &[Segment]) -> Result<Option<Chain>> {
    let mut best: Option<(usize, Chain)> = None;
    let mut latest = 0;
    while let Some(first) = segments.get(latest) {
        let mut chain = Chain { phase: first.phase.clone(), slips: Vec::new(), range: first.range.clone() };
        let mut covered = first.range.len();
        while latest + 1 < segments.len() && extend(track, &mut chain, &segments[latest], &segments[latest + 1])? {
            latest += 1;
            covered += segments[latest].range.len();
        }
        if best.as_ref().is_none_or(|best| covered > best.0) {
            best = Some((covered, chain));
        }
        latest += 1;
    }
    Ok(best.map(|best| best.1))
}

/// Says whether `after` goes on from `before`, which ends the chain.
fn extend(track: &Track, chain: &mut Chain, before: &Segment, after: &Segment) -> Result<bool> {
    let at = after.phase.at;
    let reach = LONGEST_SLIP.min(1 << before.phase.length().min(16));
    let Some(place) = before.phase.position_of(&after.phase.state, at - reach..at + reach, at)? else {
        return Ok(false);
    };
    if place != at {
        let bits = at - place;
        let gained = bits.max(0);
        let free = chain.slips.last().map_or(chain.range.start, |last| (last.position + last.gained()) as isize);
        let start = (before.range.end.min(after.range.start - gained) - SLIP_MARGIN).max(free);
        let end = (before.range.end.max(after.range.start - gained) + SLIP_MARGIN).min(after.range.end - gained);
        // A gain that is nearly as long as what follows it is more likely a frame.
        if start >= end || 2 * gained as usize > after.range.len() {
            return Ok(false);
        }
        // The slip is where the two phases together miss the fewest bits.
        let early = track.misses(&before.phase, start..end)?;
        let late = track.misses(&after.phase, start + gained..end + gained)?;
        let mut excess = 0;
        let mut best = (0, 0);
        for place in 0..early.len() {
            excess += (word_at(early.bits(), place) & 1) as isize - (word_at(late.bits(), place) & 1) as isize;
            best = best.min((excess, place + 1));
        }
        chain.slips.push(Slip { position: start as usize + best.1, bits });
    }
    chain.range.end = after.range.end;
    Ok(true)
}
