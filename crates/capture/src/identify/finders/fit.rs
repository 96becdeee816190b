//! The output of a given register that is nearest to noisy bits.
//!
//! Any L right bits in a row fix the whole output. They are sought where the recurrence holds for longest, and by letting
//! the checks of the polynomial and its repeated squares vote on each bit.

use crate::identify::bits::{share_of_ones, syndrome, xor};
use crate::identify::constants::{SAMPLE_BITS, STARTS_OF_EACH_KIND, TRIAL_BITS, VOTE_EFFORT, WORST_START};
use crate::identify::layouts::CaptureLayout;
use crate::identify::model::Model;
use crate::identify::phase::Phase;
use crate::register::inverted_if;
use lincomp_core::{Polynomial, Result, Sequence, find, set_bits, word_at};

/// The model in which `bits` are interleaved outputs of this register, or of the factor of it that they need.
pub fn keystream(connection: &Polynomial, interleave: usize, inverted: bool, bits: &Sequence) -> Result<Option<Model>> {
    let received = inverted_if(inverted, bits.clone());
    let mut lanes = Vec::new();
    let mut needed = Polynomial::power_of_x(bits.field(), 0);
    for lane in 0..interleave {
        let lane = if interleave == 1 { received.clone() } else { received.decimated(lane, interleave) };
        let Some(phase) = nearest_phase(connection, &lane)? else { return Ok(None) };
        let start = phase.output(0..2 * phase.length() as isize)?;
        let own = find(&start)?.connection_polynomial();
        needed = needed.times(&own.divided(&own.gcd(&needed)).0);
        lanes.push(start);
    }
    let places = 0..interleave * (needed.len() - 1);
    let state = Sequence::from_bits(places.map(|place| !lanes[place % interleave].at(place / interleave).is_zero()));
    let model = Model { interleave, inverted, ..Model::new(&needed, state, CaptureLayout::whole(bits.len())) };
    Ok(Some(model).filter(|model| model.length() > 0))
}

/// `connection` has full degree. `None` if nothing is much nearer than chance.
pub fn nearest_phase(connection: &Polynomial, bits: &Sequence) -> Result<Option<Phase>> {
    let length = connection.len() - 1;
    if length >= bits.len() {
        return Ok(None);
    }
    let searched = bits.len().min(SAMPLE_BITS + 4 * length);
    let origin = (bits.len() - searched) / 2;
    let sample = bits.part(origin, searched);
    let mut best: Option<(f64, Phase)> = None;
    let clean = clean_starts(connection, &sample).into_iter().map(|start| (start, sample.part(start, length)));
    let voted = (0..STARTS_OF_EACH_KIND).filter_map(|number| voted_start(connection, &sample, number));
    for (start, state) in clean.chain(voted) {
        let phase = Phase { connection: connection.clone(), at: (origin + start) as isize, state };
        let first = origin + start.saturating_sub(TRIAL_BITS / 2);
        let trial = bits.slice(first..origin + start + 2 * length + TRIAL_BITS / 2);
        let share = share_of_ones(&xor(&phase.output(first as isize..(first + trial.len()) as isize)?, &trial));
        if best.as_ref().is_none_or(|best| share < best.0) {
            best = Some((share, phase));
        }
        if share == 0.0 {
            break;
        }
    }
    Ok(best.filter(|best| best.0 < WORST_START).map(|best| best.1))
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
    if length.checked_mul(delays.len().checked_pow(2)?)? > VOTE_EFFORT {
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
