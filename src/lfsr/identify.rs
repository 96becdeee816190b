//! Which register made these bits: every reading is searched, and the simplest explanation wins.

use super::explanation::{Explanation, Identification};
use super::offset::steps_between;
use super::scoring::{FOUND_LOG2, INTERLEAVES};
use super::search::Search;
use crate::error::invalid;
use crate::runtime::{Task, memory};
use crate::{BitOrder, Result, Sequence};

const MOST_ALTERNATIVES: usize = 4;

/// Finds the register behind `bits`, which may be inverted, interleaved, and wrong in places.
///
/// If the bits are whole bytes, give the `order` in which they were read, and the other is tried too. The time is linear.
/// Registers of up to about 2^17 bits are found.
///
/// ```
/// use lincomp::lfsr::{Register, Standard, identify};
/// let bits = Register::from(Standard::named("prbs23")?).generate(500)?.into_sequence()?;
/// let best = identify(&bits, None)?.best.unwrap();
/// assert!(best.inverted && best.standards[0].name == "prbs23" && best.offset == Some(0));
/// # Ok::<(), lincomp::Error>(())
/// ```
pub fn identify(bits: &Sequence, order: Option<BitOrder>) -> Result<Identification> {
    if !bits.field().is_binary() {
        return Err(invalid!("identify works on bits, but the terms are over {}", bits.field()));
    }
    memory::ensure(2 * bits.len(), "identifying this many bits")?;
    let mut readings = vec![(order, bits.clone())];
    readings.extend(
        order.filter(|_| bits.len().is_multiple_of(8)).map(|order| (Some(order.other()), bits.in_other_bit_order())),
    );
    let mut search = Search { readings: readings.len(), fits: Vec::new() };
    let task = Task::begin(INTERLEAVES.len() * readings.len());
    for interleave in INTERLEAVES.into_iter().filter(|interleave| 4 * interleave <= bits.len()) {
        for (order, bits) in &readings {
            search.try_interleave(bits, *order, interleave).and_then(|()| task.advance(1))?;
        }
    }

    let nearest = search.fits.iter().map(|fit| fit.1.false_alarm_log2).fold(0.0, f64::min);
    search.fits.retain(|fit| fit.1.false_alarm_log2 <= FOUND_LOG2);
    let ties = |fit: &Explanation| (fit.bit_order == Some(BitOrder::Lsb), fit.inverted);
    search.fits.sort_by(|a, b| a.0.total_cmp(&b.0).then(ties(&a.1).cmp(&ties(&b.1))));
    let mut found = search.fits.into_iter().take(1 + MOST_ALTERNATIVES).map(|fit| with_offset(fit.1));
    let best = found.next();
    Ok(Identification {
        false_alarm_log2: best.as_ref().map_or(nearest, |best| best.false_alarm_log2),
        best,
        alternatives: found.collect(),
    })
}

fn with_offset(explanation: Explanation) -> Explanation {
    let usual = explanation
        .standards
        .first()
        .and_then(|standard| standard.state.as_ref())
        .filter(|_| explanation.interleave == 1);
    let offset = usual.and_then(|usual| {
        steps_between(explanation.connection.coefficients().bits()[0], usual.bits()[0], explanation.state.bits()[0])
    });
    Explanation { offset, ..explanation }
}
