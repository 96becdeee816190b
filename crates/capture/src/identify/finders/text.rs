//! Scramblers under text, in which the top bit of every byte is 0.

use super::{fit, polynomials};
use crate::identify::bits::window;
use crate::identify::constants::{
    CHECKED_BITS, SHORT_REGISTER, SHORTEST_WINDOW, SOLVED_BITS, SPARE_EQUATIONS, TEXT_PLACES,
};
use crate::identify::layouts::CaptureLayout;
use crate::identify::model::Model;
use crate::identify::phase::{Phase, solve_state};
use lincomp_core::number::BinaryBasis;
use lincomp_core::{Polynomial, Result, Sequence};

/// Every eighth bit of the capture is the keystream's own. Those obey the same polynomial, since C(x)^8 = C(x^8).
pub fn additive(bits: &Sequence) -> Result<Vec<Model>> {
    let mut models = Vec::new();
    for top_bit in 0..8 {
        let lane = bits.slice(0..CHECKED_BITS).decimated(top_bit, 8);
        let mut connections: Vec<_> = polynomials::from_standards(&lane).collect();
        connections.extend(polynomials::from_windows(&lane, 1 << 12, SHORTEST_WINDOW..=SHORTEST_WINDOW)?);
        for connection in
            polynomials::with_quotients(connections).iter().filter(|connection| connection.len() <= SOLVED_BITS)
        {
            for inverted in [false, true] {
                let Some(lane) = fit::keystream(connection, 1, inverted, &lane)? else { continue };
                let target = Phase { connection: lane.connection.clone(), at: 0, state: lane.state.clone() }
                    .output(0..SOLVED_BITS as isize)?;
                let state = solve_state(&lane.connection, 8 * SOLVED_BITS, |key| key.decimated(top_bit, 8), &target);
                models.extend(state.map(|state| Model { state, layout: CaptureLayout::whole(bits.len()), ..lane }));
            }
        }
    }
    Ok(models)
}

/// C y is the data, so at every eighth bit it is constant: C is in the kernel of the windows that end there.
pub fn self_synchronising(bits: &Sequence) -> Vec<Polynomial> {
    let longest = SHORT_REGISTER.min((bits.len() / 9).saturating_sub(SPARE_EQUATIONS));
    let equations = (bits.len().saturating_sub(longest + 7) / 8).min(128);
    let span = longest + 7 + 8 * equations;
    let stride = (bits.len().saturating_sub(span) / (TEXT_PLACES - 1)).max(span / 2);
    let starts = (0..=bits.len().saturating_sub(span)).step_by(stride).take(TEXT_PLACES);
    let ends = starts.flat_map(|start| start + longest..start + longest + 8);
    ends.filter_map(|end| first_relation(bits.bits(), end, equations, longest)).collect()
}

/// Column d holds bit `end - d` and every eighth after it. This finds the first that is a sum of earlier ones, up to a constant.
fn first_relation(words: &[u64], end: usize, equations: usize, longest: usize) -> Option<Polynomial> {
    // Each row is a column, and then a bit for each delay whose column is in the sum.
    let row = |column: &dyn Fn(usize) -> bool, delay: Option<usize>| {
        let record = (0..=longest).map(|other| Some(other) == delay);
        Sequence::from_bits((0..equations).map(column).chain(record)).bits().to_vec()
    };
    let mut basis = BinaryBasis::new(equations);
    if basis.insert(row(&|_| true, None)).is_some() {
        return None;
    }
    let dependent =
        |delay| basis.insert(row(&|equation| window(words, end + 8 * equation - delay, 1) == 1, Some(delay)));
    let sum = Sequence::of_bits((0..=longest).find_map(dependent)?, equations + longest + 1);
    let connection = Polynomial::new(sum.part(equations, longest + 1));
    // Without the newest bit, the relation belongs to another of the eight places.
    (!connection.coefficients().at(0).is_zero() && connection.len() > 1).then_some(connection)
}
