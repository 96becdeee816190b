//! Quick tests for where a standard may be. Both count equal bytes a few apart, which live data has and noise lacks.

use crate::capture::bits::{byte_at, syndrome, window};
use crate::capture::constants::{
    BLOCK_BITS, EQUAL_BYTES, EQUAL_IN_WINDOW, EQUAL_PAIRS, LAGS, SAMPLE_BITS, SIEVED_BYTES, SIEVED_WORDS, SUGGESTIONS,
};
use crate::field::word_at;
use crate::runtime::Task;
use crate::{Polynomial, Result, Sequence};

/// The few polynomials that, as self-synchronising descramblers, bring out the most equal bytes in bits that had few.
pub fn self_synchronising(connections: Vec<Polynomial>, bits: &Sequence) -> Vec<Polynomial> {
    let least = EQUAL_IN_WINDOW + (bits.len() + 1).ilog2();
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

/// For the window that starts at each word, the bytes at any bit that come again within a few bytes.
fn equal_bytes(bits: &Sequence) -> Vec<u32> {
    let words = bits.bits();
    let in_word = |pair: &[u64]| {
        let both = u128::from(pair[1]) << 64 | u128::from(pair[0]);
        let equal_at = |lag: usize| {
            let changes = both ^ both >> (8 * lag);
            let in_byte = [1, 2, 4].into_iter().fold(changes, |changes, shift| changes | changes >> shift);
            (in_byte as u64).count_zeros()
        };
        (1..=LAGS).map(equal_at).sum::<u32>()
    };
    let counts: Vec<_> = words[..bits.len() / 64].windows(2).map(in_word).collect();
    (0..counts.len()).map(|start| counts[start..].iter().take(SIEVED_WORDS).sum()).collect()
}

/// Each keystream's number, with a bit at which it may start.
///
/// Where two bytes of the data are equal, the capture's bytes differ just as the keystream's do. So each difference in the
/// capture votes for the starts that would put the same difference of some keystream there.
pub fn additive(keystreams: &[&Sequence], bits: &Sequence) -> Result<Vec<(usize, usize)>> {
    let (unit, least) = if bits.len() <= SAMPLE_BITS { (8, EQUAL_BYTES) } else { (16, EQUAL_PAIRS) };
    let difference =
        |word: u64, lag: usize| ((lag - 1) << unit) | ((word ^ word >> (8 * lag)) as usize & ((1 << unit) - 1));

    // The votes are a ring, with a row for each start and a column for each keystream.
    let columns = keystreams.len().next_power_of_two();
    let ring = 8 * SIEVED_BYTES * columns;
    let mut voters = vec![Vec::<u32>::new(); LAGS << unit];
    for (number, keystream) in keystreams.iter().enumerate() {
        for (offset, lag) in (0..SIEVED_BYTES).flat_map(|byte| (1..=LAGS).map(move |lag| (8 * byte, lag))) {
            // Equal bytes in the keystream would match every idle stretch of the capture.
            if byte_at(keystream.bits(), offset) != byte_at(keystream.bits(), offset + 8 * lag) {
                voters[difference(window(keystream.bits(), offset, 64), lag)]
                    .push((ring - offset * columns + number) as u32);
            }
        }
    }

    let task = Task::begin(0);
    let mut votes = vec![0u8; ring];
    let mut found = Vec::new();
    for place in 0..bits.len().saturating_sub(unit + 8 * LAGS) {
        let row = place * columns % ring;
        votes[row..row + columns].fill(0);
        let word = word_at(bits.bits(), place);
        for &voter in (1..=LAGS).flat_map(|lag| &voters[difference(word, lag)]) {
            let slot = (row + voter as usize) & (ring - 1);
            votes[slot] = votes[slot].saturating_add(1);
            if votes[slot] == least {
                let offset = (row + ring - slot / columns * columns) % ring / columns;
                found.extend(place.checked_sub(offset).map(|start| (slot % columns, start)));
            }
        }
        if place % BLOCK_BITS == 0 {
            task.advance(0)?;
        }
    }
    Ok(found)
}
