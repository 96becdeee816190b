//! A standard's key from its usual state, after a header of a few bytes. That takes no search, so it shows even in a short
//! packet of text.

use super::bits::xor;
use super::model::{Layout, Model};
use super::plain::{TEXT_CHANCES, byte_counts};
use super::readings::Reading;
use crate::register::{Register, Standard};
use crate::{BitOrder, Result};

const LONGEST_HEADER_BYTES: usize = 16;
/// The bits of each packet, and the packets, that are looked at.
const TRIAL_BITS: usize = 512;
const TRIAL_PACKETS: usize = 8;
/// Those that save the most bits are suggested, if they save this many.
const LEAST_SAVING: f64 = 12.0;
const SUGGESTIONS: usize = 3;
/// The chance of a zero byte in the data. The rest is taken for text.
const ZERO_CHANCE: f64 = 0.3;

pub fn models(reading: &Reading) -> Result<Vec<Model>> {
    let total = reading.bits.len();
    let places = reading.packet_starts().into_iter().zip(reading.hints.packets.iter().copied());
    let places = places.chain(reading.hints.packets.is_empty().then_some((0, total)));
    let packets: Vec<_> =
        places.take(TRIAL_PACKETS).map(|(start, len)| reading.bits.part(start, len.min(TRIAL_BITS))).collect();
    let chance = |byte: usize| if byte == 0 { ZERO_CHANCE } else { (1.0 - ZERO_CHANCE) * TEXT_CHANCES[byte] };
    let savings: Vec<_> = (0..256).map(|byte| 8.0 + chance(byte).log2()).collect();

    let mut found = Vec::new();
    for standard in Standard::all().iter().filter(|standard| standard.state.is_some()) {
        let key = Register::from(standard).generate(TRIAL_BITS as u64)?.into_sequence()?;
        for header in (0..=LONGEST_HEADER_BYTES).map(|bytes| 8 * bytes).filter(|&header| header < total) {
            let payloads = packets.iter().map(|packet| packet.slice(header..usize::MAX));
            let order = reading.hints.order.unwrap_or(BitOrder::Msb);
            let counts = payloads.map(|payload| byte_counts(&xor(&payload, &key.part(0, payload.len())), order));
            let saving: f64 = counts
                .map(|counts| counts.iter().zip(&savings).map(|(&count, each)| count as f64 * each).sum::<f64>())
                .sum();
            found.extend((saving >= LEAST_SAVING).then_some((saving, standard, header)));
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let model = |(_, standard, header): (f64, &Standard, usize)| Model {
        connection: standard.connection.clone(),
        interleave: 1,
        state: standard.state.clone().expect("only those with a state were tried"),
        inverted: standard.inverted,
        layout: match reading.hints.packets.is_empty() {
            true => Layout::Stream { range: header..total, slips: Vec::new() },
            false => Layout::Packets { header },
        },
        states: None,
    };
    Ok(found.into_iter().take(SUGGESTIONS).map(model).collect())
}
