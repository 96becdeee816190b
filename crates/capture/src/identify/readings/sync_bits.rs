//! Sync bits: a few in each block that are not scrambled. They are constant, or a pair that always differs, as in 64b/66b.

use super::{Reading, Route};
use crate::identify::bits::{ones, scattered};
use crate::identify::constants::{FEWEST_PLACES, MOST_SYNC_BITS, PERIOD_BITS, PLACES_PER_FAULT, SYNC_PERIODS};
use crate::register::SyncBits;
use lincomp_core::{Result, Sequence};

/// The reading without them, if it has some. The overhead is the sync bits themselves.
pub fn removed(blocks: &Reading) -> Result<Vec<Reading>> {
    let bits = &blocks.bits;
    if blocks.route.width.is_some() {
        return Ok(Vec::new());
    }
    let periods = SYNC_PERIODS.filter(|period| bits.len() > FEWEST_PLACES * period);
    for sync_bits in periods.filter_map(|period| suggested(bits, period)) {
        if let Some(cost) = cost(bits, sync_bits) {
            let route = Route { sync_bits: Some(sync_bits), ..blocks.route };
            let overhead = blocks.overhead + PERIOD_BITS + cost;
            return Ok(vec![Reading { overhead, ..Reading::new(sync_bits.removed(bits, 0)?, route) }]);
        }
    }
    Ok(Vec::new())
}

/// The places that are regular in some blocks from the middle of the capture, if those are a few neighbours.
fn suggested(bits: &Sequence, period: usize) -> Option<SyncBits> {
    let first = (bits.len() - FEWEST_PLACES * period - 1) / 2 / period * period;
    let block = |number: usize| bits.part(first + number * period, period + 1);
    let is_constant = constant_places((0..FEWEST_PLACES).map(block));
    let is_paired = constant_places((0..FEWEST_PLACES).map(|number| block(number).differences(1)));
    let is_sync = |place: usize| is_constant[place] || is_paired[place] || is_paired[(place + period - 1) % period];
    let count = (0..period).filter(|&place| is_sync(place)).count();
    let start = (0..period).find(|&place| is_sync(place) && !is_sync((place + period - 1) % period))?;
    let are_neighbours = (start..start + count).all(|place| is_sync(place % period));
    (count <= MOST_SYNC_BITS && are_neighbours).then_some(SyncBits { count, period, start })
}

/// For each place, whether all the blocks have the same bit there.
fn constant_places(mut blocks: impl Iterator<Item = Sequence>) -> Vec<bool> {
    let first = blocks.next().expect("there is a block");
    let mut changed = vec![0; first.bits().len()];
    for block in blocks {
        for (index, word) in block.bits().iter().enumerate() {
            changed[index] |= word ^ first.bits()[index];
        }
    }
    (0..first.len()).map(|place| changed[place / 64] >> (place % 64) & 1 == 0).collect()
}

/// The bits that describe the sync bits, if they are regular throughout. Each place is given alone, or by the one before.
fn cost(bits: &Sequence, sync_bits: SyncBits) -> Option<f64> {
    let column = |offset: usize| bits.decimated(sync_bits.start + offset, sync_bits.period);
    let rarer = |bits: &Sequence| ones(bits).min(bits.len() - ones(bits));
    let blocks = column(0).len();
    let mut faults = vec![rarer(&column(0))];
    for offset in 1..sync_bits.count {
        let changes = column(offset).plus_multiple(&1.into(), &column(offset - 1), 0);
        faults.push(rarer(&column(offset)).min(rarer(&changes)));
    }
    let is_regular = PLACES_PER_FAULT * faults[faults.len() - 1] <= blocks;
    is_regular.then(|| faults.iter().map(|&faults| 2.0 + scattered(blocks, faults)).sum())
}
