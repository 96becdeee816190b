//! The output of a given register that is nearest to noisy bits.
//!
//! Any L right bits in a row fix the whole output. They are sought where the recurrence holds for longest, and by letting
//! the checks of the polynomial and its repeated squares vote on each bit.

use super::candidates::{ones, syndrome};
use crate::field::{set_bits, word_at};
use crate::recurrence::Continuation;
use crate::{Polynomial, Result, Sequence};

/// Starts are sought in this many bits, and compared on this many more than the register's length.
const SEARCHED_BITS: usize = 1 << 18;
const TRIAL_BITS: usize = 1 << 11;
const STARTS_OF_EACH_KIND: usize = 6;
/// The most bit operations for one level of one vote.
const VOTE_EFFORT: usize = 1 << 18;

/// `connection` has full degree, and fewer terms than there are bits. `None` if nothing is much nearer than chance.
pub fn nearest_output(connection: &Polynomial, bits: &Sequence) -> Result<Option<Sequence>> {
    let length = connection.len() - 1;
    let searched = bits.len().min(SEARCHED_BITS + 4 * length);
    let origin = (bits.len() - searched) / 2;
    let sample = bits.part(origin, searched);
    let mut best: Option<(f64, usize, Sequence)> = None;
    let clean = clean_starts(connection, &sample).into_iter().map(|start| (start, sample.part(start, length)));
    let voted = (0..STARTS_OF_EACH_KIND).filter_map(|number| voted_start(connection, &sample, number));
    for (start, state) in clean.chain(voted) {
        let first = start.saturating_sub(TRIAL_BITS / 2);
        let trial = sample.slice(first..start + 2 * length + TRIAL_BITS / 2);
        let share = ones(&extended(connection, &state, start - first, trial.len())?.plus_multiple(&1.into(), &trial, 0))
            as f64
            / trial.len() as f64;
        if best.as_ref().is_none_or(|best| share < best.0) {
            best = Some((share, start, state));
        }
        if share == 0.0 {
            break;
        }
    }
    best.filter(|best| best.0 < 0.35)
        .map(|(_, start, state)| extended(connection, &state, origin + start, bits.len()))
        .transpose()
}

/// The `len` bits of output that have `state` at `start`.
fn extended(connection: &Polynomial, state: &Sequence, start: usize, len: usize) -> Result<Sequence> {
    let mut output = Continuation::after(&connection.reciprocal(state.len()), state.reversed()).take(start)?.reversed();
    output.append(&Continuation::from_state(connection, state.clone()).take(len - start)?)?;
    Ok(output)
}

/// The middles of the longest stretches in which every check holds.
fn clean_starts(connection: &Polynomial, bits: &Sequence) -> Vec<usize> {
    let checks = syndrome(connection, bits);
    let mut runs = vec![(0, 0); STARTS_OF_EACH_KIND];
    let mut start = 0;
    for failure in set_bits(checks.bits()).chain([checks.len()]) {
        if failure - start > runs[0].0 {
            runs[0] = (failure - start, start.midpoint(failure));
            runs.sort_unstable();
        }
        start = failure + 1;
    }
    runs.into_iter().rev().filter(|run| run.0 > 0).map(|run| run.1).collect()
}

/// L bits near the middle, each as most of its checks would have it.
fn voted_start(connection: &Polynomial, bits: &Sequence, number: usize) -> Option<(usize, Sequence)> {
    let length = connection.len() - 1;
    let delays: Vec<_> = set_bits(connection.coefficients().bits()).collect();
    let start = (bits.len() / 2 + number * length)
        .checked_sub(STARTS_OF_EACH_KIND / 2 * length)
        .filter(|start| start + length <= bits.len())?;
    if length.checked_mul(delays.len().pow(2))? > VOTE_EFFORT {
        return None;
    }
    let mut votes: Vec<i32> =
        (start..start + length).map(|place| 2 * (word_at(bits.bits(), place) & 1) as i32 - 1).collect();
    for spacing in (0..usize::BITS).map(|level| 1 << level).take_while(|spacing| spacing * length < bits.len()) {
        for &own in &delays {
            let newest = start + own * spacing;
            if newest < length * spacing || newest + length > bits.len() {
                continue;
            }
            for (index, votes) in votes.chunks_mut(64).enumerate() {
                let others = delays.iter().filter(|&&delay| delay != own);
                let predicted =
                    others.fold(0, |sum, delay| sum ^ word_at(bits.bits(), newest + 64 * index - delay * spacing));
                votes.iter_mut().enumerate().for_each(|(bit, vote)| *vote += 2 * (predicted >> bit & 1) as i32 - 1);
            }
        }
    }
    Some((start, Sequence::from_bits(votes.into_iter().map(|vote| vote > 0))))
}
