//! Where a keystream starts and ends, when the capture has something else before or after it.

use crate::identify::bits::ones;
use crate::identify::constants::{CHANCE_BITS, FITTING_BITS, WRONG_BIT_COST};
use crate::identify::phase::Phase;
use crate::register::Standard;
use lincomp_core::{Result, Sequence, set_bits};
use std::ops::Range;

/// The residual without any ends that are cheaper to give as they are. `inside` is a range in which the keystream holds.
pub fn trimmed(residual: &Sequence, inside: Range<usize>) -> Range<usize> {
    let middle = residual.slice(inside.start + inside.len() / 4..inside.end - inside.len() / 4);
    let rate = (ones(&middle) + 1) as f64 / (middle.len() + 2) as f64;
    let start = lead(residual, rate);
    start..residual.len() - lead(&residual.slice(start..usize::MAX).reversed(), rate)
}

/// How many of the first bits to cut off.
fn lead(residual: &Sequence, rate: f64) -> usize {
    let wrong = (-rate.log2()).min(WRONG_BIT_COST);
    let right = -(1.0 - rate).log2();
    // The cut must repay the naming of its place, and well.
    let mut best = ((residual.len() as f64).log2() + 8.0, 0);
    let mut gain = 0.0;
    let mut next = 0;
    for miss in set_bits(residual.bits()) {
        if miss - next >= FITTING_BITS {
            break;
        }
        gain += (miss - next) as f64 * (right - 1.0) + wrong - 1.0;
        next = miss + 1;
        if gain > best.0 {
            best = (gain, next);
        }
    }
    best.1
}

/// Where a standard's usual state is, if that is at or shortly before `start`, or up to `reach` before it.
///
/// Every state comes round in each period, so a short register is looked at only nearby.
pub fn usual_start(phase: &Phase, start: isize, reach: isize) -> Result<Option<isize>> {
    let reach = reach.min(1 << phase.length().saturating_sub(3).min(20));
    let states =
        Standard::with_connection(&phase.connection).into_iter().filter_map(|standard| standard.state.as_ref());
    let places = states.map(|state| phase.position_of(state, start - reach..start + CHANCE_BITS, start));
    Ok(places.collect::<Result<Vec<_>>>()?.into_iter().flatten().min_by_key(|place| place.abs_diff(start)))
}

/// The next start of a byte.
pub fn rounded_up(position: isize) -> isize {
    (position + 7).div_euclid(8) * 8
}

/// The likeliest start of a keystream that is first seen at `start`, and is not before `earliest`.
pub fn key_start(phase: &Phase, start: isize, earliest: isize, is_bytes: bool) -> Result<isize> {
    let usual = usual_start(phase, start, start - earliest)?.filter(|usual| !is_bytes || usual % 8 == 0);
    Ok(usual.unwrap_or(if is_bytes { rounded_up(start) } else { start }))
}
