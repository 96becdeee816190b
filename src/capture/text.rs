//! Scramblers under text, in which the top bit of every byte is 0.

use super::bits::window;
use super::candidates;
use super::fit;
use super::model::{Layout, Model};
use super::phase::{Phase, SOLVED_BITS, solve_state};
use crate::{Polynomial, Result, Sequence};

/// The bits that are looked at.
const SAMPLE_BITS: usize = 1 << 15;
/// The longest self-synchronising scrambler that is sought, and the equations that must be left over.
const LONGEST: usize = 64;
const SPARE_EQUATIONS: usize = 16;
/// One byte that is not ASCII spoils a set of equations, so several places are tried.
const PLACES: usize = 6;

/// Every eighth bit of the capture is the key's own. Those obey the same polynomial, since C(x)^8 = C(x^8).
pub fn additive(bits: &Sequence) -> Result<Vec<Model>> {
    let mut models = Vec::new();
    for top_bit in 0..8 {
        let lane = bits.slice(0..SAMPLE_BITS).decimated(top_bit, 8);
        let mut connections: Vec<_> = candidates::from_standards(&lane).collect();
        connections.extend(candidates::from_windows(&lane, 1 << 12, SOLVED_BITS)?);
        for connection in
            candidates::with_quotients(connections).iter().filter(|connection| connection.len() <= SOLVED_BITS)
        {
            for inverted in [false, true] {
                let Some(lane) = fit::keystream(connection, 1, inverted, &lane)? else { continue };
                let target = Phase { connection: lane.connection.clone(), at: 0, state: lane.state.clone() }
                    .output(0..SOLVED_BITS as isize)?;
                let state = solve_state(&lane.connection, 8 * SOLVED_BITS, |key| key.decimated(top_bit, 8), &target);
                models.extend(state.map(|state| Model { state, layout: Layout::whole(bits.len()), ..lane }));
            }
        }
    }
    Ok(models)
}

/// C y is the data, so at every eighth bit it is constant: C is in the kernel of the windows that end there.
pub fn self_synchronising(bits: &Sequence) -> Vec<Polynomial> {
    let longest = LONGEST.min((bits.len() / 9).saturating_sub(SPARE_EQUATIONS));
    let equations = (bits.len().saturating_sub(longest + 7) / 8).min(128);
    let span = longest + 7 + 8 * equations;
    let stride = (bits.len().saturating_sub(span) / (PLACES - 1)).max(span / 2);
    let starts = (0..=bits.len().saturating_sub(span)).step_by(stride).take(PLACES);
    let ends = starts.flat_map(|start| start + longest..start + longest + 8);
    ends.filter_map(|end| first_relation(bits.bits(), end, equations, longest)).collect()
}

/// Column d holds bit `end - d` and every eighth after it. This finds the first that is a sum of earlier ones, up to a constant.
fn first_relation(words: &[u64], end: usize, equations: usize, longest: usize) -> Option<Polynomial> {
    let column = |delay: usize| {
        (0..equations).fold(0, |column, row| column << 1 | u128::from(window(words, end + 8 * row - delay, 1)))
    };
    // Each pivot is a sum of columns, and which they are, filed by its top bit. The first is the constant.
    let mut pivots = [None; 128];
    let last_row = equations.checked_sub(1)?;
    pivots[last_row] = Some((u128::MAX >> (127 - last_row), 0));
    for delay in 0..=longest {
        let mut sum: (u128, u128) = (column(delay), 1 << delay);
        while let Some(pivot) = sum.0.checked_ilog2().and_then(|top| pivots[top as usize]) {
            sum = (sum.0 ^ pivot.0, sum.1 ^ pivot.1);
        }
        let Some(top) = sum.0.checked_ilog2() else {
            // Without the newest bit, the relation belongs to another of the eight places.
            let connection = Polynomial::new(Sequence::from_bits((0..=delay).map(|power| sum.1 >> power & 1 == 1)));
            return Some(connection).filter(|_| sum.1 & 1 == 1 && delay > 0);
        };
        pivots[top as usize] = Some(sum);
    }
    None
}
