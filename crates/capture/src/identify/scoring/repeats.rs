//! What a capture has sent before. A frame that is sent again is no new evidence, and no evidence against.

use crate::identify::bits::{byte_at, hashed, window};
use crate::identify::constants::{SAMPLE_BITS, SHORT_PERIOD};
use lincomp_core::Sequence;
use std::collections::HashMap;

/// For each whole byte, the distance at which it repeats earlier bits, or 0 if it is new.
///
/// A distance is taken up where 32 bits come again, or where a packet starts. It is kept through bytes that differ.
pub fn distances(bits: &Sequence, packets: &[usize]) -> Vec<u32> {
    let words = bits.bits();
    let table_log = bits.len().clamp(2, 1 << 22).next_power_of_two().ilog2();
    let slot = |place: usize| hashed(window(words, place, 32), table_log) as usize;
    let mut latest = vec![0u32; 1 << table_log];
    let mut packet_ends =
        packets.iter().scan(0, |end, &len| Some((std::mem::replace(end, *end + len) + len, len))).peekable();
    let mut distance = 0;
    let mut distances = Vec::new();
    for place in (0..bits.len() / 8).map(|byte| 8 * byte) {
        while let Some((_, len)) = packet_ends.next_if(|packet| packet.0 <= place) {
            distance = len;
        }
        let repeats = |distance: usize| {
            (1..=place).contains(&distance) && window(words, place - distance, 32) == window(words, place, 32)
        };
        if !repeats(distance) {
            let other = (place as u32).wrapping_sub(latest[slot(place)]) as usize;
            distance = if repeats(other) { other } else { distance };
        }
        let is_old = byte_at(words, place - distance) == byte_at(words, place);
        distances.push(if is_old { distance as u32 } else { 0 });
        (place..place + 8).for_each(|place| latest[slot(place)] = place as u32);
    }
    distances
}

/// The two commonest long distances, near the start of the capture.
pub fn long_periods(bits: &Sequence, packets: &[usize]) -> Vec<usize> {
    let mut votes = HashMap::<usize, usize>::new();
    for distance in distances(&bits.slice(0..SAMPLE_BITS), packets) {
        *votes.entry(distance as usize).or_default() += 1;
    }
    let mut votes: Vec<_> = votes.into_iter().filter(|&(distance, _)| distance > SHORT_PERIOD).collect();
    votes.sort_by_key(|&(distance, count)| (std::cmp::Reverse(count), distance));
    votes.into_iter().take(2).map(|vote| vote.0).collect()
}
