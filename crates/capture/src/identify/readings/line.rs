//! Readings that undo a clock or a line code.

use super::{Numbers, Reading, Route};
use crate::identify::bits::{entropy, ones, scattered};
use crate::identify::constants::{CLOCK_SAMPLES, FEWEST_PLACES, PERIOD_BITS, PLACES_PER_FAULT, TIE, UNUSUAL};
use crate::register::{LineCode, Receiver, steady_places};
use lincomp_core::{Result, Sequence, set_bits};
use lincomp_input::bit_period;
use std::collections::HashMap;

/// With a clock, if the runs keep one. The overhead is how far each run is from a whole number of bits.
pub fn clocked(samples: &Reading) -> Result<Vec<Reading>> {
    let sample = samples.bits.slice(0..CLOCK_SAMPLES);
    let changes = sample.differences(1);
    if samples.route.line_code.is_some()
        || samples.route.width.is_some_and(|width| width != 8)
        || 5 * ones(&changes) > 2 * sample.len()
    {
        return Ok(Vec::new());
    }
    let edges: Vec<_> = set_bits(changes.bits()).collect();
    let runs: Vec<_> = edges.windows(2).map(|pair| (pair[1] - pair[0]) as f64).collect();
    let Some(period) = bit_period(&runs, 2.0) else { return Ok(Vec::new()) };
    // It is rounded as it will be printed, so that descrambling gets just these bits.
    let period =
        if (period / period.round() - 1.0).abs() < 1e-3 { period.round() } else { (period * 1e3).round() / 1e3 };

    let mut misses = HashMap::<i64, usize>::new();
    let mut glitches = 0;
    for run in &runs {
        let bits = (run / period).round();
        glitches += usize::from(bits == 0.0);
        *misses.entry((run - (bits * period).round()) as i64).or_default() += 1;
    }
    let mut misses: Vec<_> = misses.into_values().collect();
    misses.sort_unstable();
    let timing = entropy(misses) + scattered(sample.len(), glitches);
    let overhead = samples.overhead + PERIOD_BITS + timing * samples.bits.len() as f64 / sample.len() as f64;
    let bits = Receiver::new(Some(period), None, None).push(&samples.bits, true)?;
    Ok(vec![Reading {
        overhead,
        ..Reading::new(bits, Route { oversampling: Some(period), width: None, ..samples.route })
    }])
}

/// For each code whose sure changes of level are nearly all there. The overhead is those that are not, and the chips that
/// are in no whole cell. Those chips tell Manchester's code from biphase, which is the same but for where the cells start.
pub fn in_cells(chips: &Reading) -> Result<Vec<Reading>> {
    let mut readings = Vec::new();
    for (rank, code) in LineCode::TRIED.into_iter().enumerate() {
        let rule = code.rule();
        let Some(change) = rule.sure_change.filter(|_| chips.route.line_code.is_none()) else { continue };
        let cells = chips.bits.len() / rule.chips;
        let steady = steady_places(&chips.bits, rule.chips).into_iter().zip(0..);
        let (faults, place) = steady.min().expect("a cell has chips");
        if 2 * cells < FEWEST_PLACES || PLACES_PER_FAULT * faults > cells {
            continue;
        }
        let bits = Receiver::new(None, Some(code), None).push(&chips.bits, true)?;
        let loose = chips.bits.len() - rule.chips * bits.len();
        let naming = UNUSUAL + rank as f64 * TIE + if place == change { 0.0 } else { UNUSUAL };
        let overhead = chips.overhead + naming + loose as f64 + scattered(cells, faults);
        let route = Route { line_code: Some(code), width: None, ..chips.route };
        readings.push(Reading { overhead, ..Reading::new(bits, route) });
    }
    Ok(readings)
}

/// For each code of two levels that any bits may be in, as NRZI.
pub fn differential(levels: &Reading) -> Result<Vec<Reading>> {
    let is_stream = levels.unknown.is_none() && levels.route.width.is_none();
    let is_open = is_stream && levels.route.line_code.is_none() && levels.route.sync_bits.is_none();
    let fits = |code: &LineCode| is_open && code.rule().sure_change.is_none() && !code.rule().has_three_levels;
    LineCode::TRIED.into_iter().filter(fits).map(|code| decoded(levels, code)).collect()
}

/// For each code of three levels, if the numbers are those, and none steps over the middle one.
pub fn of_three_levels(numbers: &Sequence) -> Result<Vec<Reading>> {
    let level = |number: lincomp_core::Element| number.to_i128().filter(|level| level.unsigned_abs() <= 1);
    let levels: Option<Vec<_>> = numbers.field().is_rational().then(|| numbers.iter().map(level).collect()).flatten();
    let Some(levels) = levels else { return Ok(Vec::new()) };
    let faults = levels.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) > 1).count();
    let route = Route { numbers: Some(Numbers::Levels), ..Route::default() };
    let chips = Reading::new(Sequence::from_bits(levels.iter().map(|&level| level != 0)), route);
    let fits = |code: &LineCode| code.rule().has_three_levels && PLACES_PER_FAULT * faults < levels.len();
    LineCode::TRIED.into_iter().filter(fits).map(|code| decoded(&chips, code)).collect()
}

/// The first bit of the stream, or of each packet, says nothing, since the level before it is not known.
fn decoded(levels: &Reading, code: LineCode) -> Result<Reading> {
    let whole = [levels.bits.len()];
    let [mut bits, mut unknown] = [(); 2].map(|()| levels.bits.part(0, 0));
    for &len in if levels.packets.is_empty() { &whole[..] } else { &levels.packets } {
        let packet = levels.bits.part(bits.len(), len);
        bits.append(&Receiver::new(None, Some(code), None).push(&packet, true)?)?;
        unknown.append(&Sequence::from_bits([true]).part(0, len))?;
    }
    let high_starts = levels.packet_starts().into_iter().filter(|&start| !levels.bits.at(start).is_zero()).count();
    let route = Route { line_code: Some(code), ..levels.route };
    Ok(Reading {
        unknown: Some(unknown),
        packets: levels.packets.clone(),
        levels: Some(levels.bits.clone()),
        overhead: levels.overhead + 2.0 + entropy([high_starts, levels.packets.len() - high_starts]),
        ..Reading::new(bits, route)
    })
}
