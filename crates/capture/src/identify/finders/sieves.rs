//! Quick tests for where a standard may be. Both count equal bytes a few apart, which live data has and noise lacks.

use crate::identify::bits::{byte_at, equal_bytes, hashed, many_equal_bytes, syndrome, window};
use crate::identify::constants::{
    BLOCK_BITS, EQUAL_BYTES, EQUAL_TRIPLES, FILTER_LOG2, LAGS, SAMPLE_BITS, SIEVED_BYTES, SUGGESTIONS,
};
use lincomp_core::{Polynomial, Result, Sequence, Task, word_at};

/// The few polynomials that, as self-synchronising descramblers, bring out the most equal bytes in bits that had few.
pub fn self_synchronising(connections: Vec<Polynomial>, bits: &Sequence) -> Vec<Polynomial> {
    let least = many_equal_bytes(bits.len());
    let raw = equal_bytes(bits);
    let excess = |connection: &Polynomial| {
        let own = equal_bytes(&syndrome(connection, bits));
        let windows = own.into_iter().zip(&raw).filter(|&(own, &raw)| own >= least && raw < least);
        windows.map(|(own, _)| u64::from(own)).sum::<u64>()
    };
    let mut scored: Vec<_> = connections.into_iter().map(|connection| (excess(&connection), connection)).collect();
    scored.sort_by_key(|(excess, _)| std::cmp::Reverse(*excess));
    scored.into_iter().filter(|entry| entry.0 > 0).take(SUGGESTIONS).map(|entry| entry.1).collect()
}

/// Each keystream's number, with a bit at which it may start.
///
/// Where two bytes of the data are equal, the capture's bytes differ just as the keystream's do. So each difference in the
/// capture votes for the starts that would put the same difference of some keystream there.
pub fn additive(keystreams: &[&Sequence], bits: &Sequence) -> Result<Vec<(usize, usize)>> {
    let is_long = bits.len() > SAMPLE_BITS;
    let (unit, least) = if is_long { (24, EQUAL_TRIPLES) } else { (8, EQUAL_BYTES) };
    let difference = |word: u64, lag: usize| {
        let difference = (lag as u64 - 1) << unit | (word ^ word >> (8 * lag)) & ((1 << unit) - 1);
        (if is_long { hashed(difference, FILTER_LOG2) } else { difference }) as usize
    };

    // The votes are a ring, with a row for each start and a column for each keystream. The starts are a byte apart, and each
    // bit of a byte has a pass of its own, so that the ring stays in the cache.
    let columns = keystreams.len().next_power_of_two();
    let ring = SIEVED_BYTES * columns;
    let mut voters = vec![Vec::<u32>::new(); if is_long { BLOCK_BITS } else { LAGS << unit }];
    let last_list = voters.len() - 1;
    // A bit for each difference says whether it has voters. That fits in the cache, and the lists do not.
    let mut has_voters = vec![0u8; 1 << FILTER_LOG2 >> 3];
    for (number, keystream) in keystreams.iter().map(|keystream| keystream.bits()).enumerate() {
        for (byte, lag) in (0..SIEVED_BYTES).flat_map(|byte| (1..=LAGS).map(move |lag| (byte, lag))) {
            // Equal bytes in the keystream would match every idle stretch of the capture.
            if byte_at(keystream, 8 * byte) != byte_at(keystream, 8 * (byte + lag)) {
                let difference = difference(window(keystream, 8 * byte, 64), lag);
                has_voters[difference / 8] |= 1 << (difference % 8);
                voters[difference & last_list].push((ring - byte * columns + number) as u32);
            }
        }
    }

    let (task, words) = (Task::begin(0), bits.bits());
    let mut found = Vec::new();
    for first_bit in 0..8 {
        let mut votes = vec![0u8; ring];
        for place in (first_bit..bits.len().saturating_sub(unit + 8 * LAGS)).step_by(8) {
            let row = (place / 8).wrapping_mul(columns) & (ring - 1);
            votes[row..row + columns].fill(0);
            let word = word_at(words, place);
            for lag in 1..LAGS + 1 {
                let difference = difference(word, lag);
                if has_voters[difference / 8] >> (difference % 8) & 1 == 0 {
                    continue;
                }
                let mut voters = voters[difference & last_list].iter();
                while let Some(slot) = vote(&mut votes, row, &mut voters, least) {
                    let offset = (row + ring - slot / columns * columns) % ring / columns;
                    found.extend(place.checked_sub(8 * offset).map(|start| (slot % columns, start)));
                }
            }
        }
        task.advance(0)?;
    }
    Ok(found)
}

/// Counts votes in the ring, until a slot reaches the `least` number.
#[inline]
fn vote(votes: &mut [u8], row: usize, voters: &mut std::slice::Iter<u32>, least: u8) -> Option<usize> {
    let last = votes.len().checked_sub(1)?;
    voters.map(|&voter| (row + voter as usize) & last).find(|&slot| {
        votes[slot] = votes[slot].wrapping_add(1);
        votes[slot] == least
    })
}
