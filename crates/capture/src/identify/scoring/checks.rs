//! Signs that descrambled bits are truly data: HDLC's flags, a standard's marker, and the usual CRCs.

use crate::checksum::Ring;
use crate::identify::bits::{log2_binomial, window};
use crate::identify::constants::{CHECKED_BYTES, CHECKED_PACKETS, CONFIRMED_LOG2, FLAG_RUN, SHORTEST_FRAME_BYTES};
use crate::identify::model::Model;
use crate::register::Standard;
use lincomp_core::Sequence;
use std::sync::LazyLock;

const FLAG: u64 = 0x7e;

/// The CRCs that are looked for at any length. Their registers start as all ones, and are sent as they are or inverted.
static USUAL_CRCS: LazyLock<[(&str, Ring); 4]> = LazyLock::new(|| {
    let names = [
        ("crc-16-ccitt", "CRC-16/IBM-SDLC"),
        ("crc-16", "CRC-16/CMS"),
        ("crc-32", "CRC-32/ISO-HDLC"),
        ("crc-32c", "CRC-32/ISCSI"),
    ];
    names.map(|(name, entry)| (name, Ring::named(entry).expect("it is in the catalogue")))
});
const HDLC_CRC_BITS: usize = 16;

/// What `confirmed_by` calls a check with this polynomial.
pub fn name_of(polynomial: u128) -> &'static str {
    USUAL_CRCS.iter().find(|usual| usual.1.polynomial == polynomial).map_or("crc", |usual| usual.0)
}

/// The lengths of the starts of `bits` that are whole bytes, and end in their own CRC.
fn crc_ends<'a>(ring: &'a Ring, bits: &'a Sequence) -> impl Iterator<Item = usize> + 'a {
    let mut register = ring.ones();
    (0..bits.len().saturating_sub(ring.width)).filter_map(move |place| {
        register = ring.times_x(register) ^ (window(bits.bits(), place, 1) * ring.crc_key());
        let sent = window(bits.bits(), place + 1, ring.width).reverse_bits() >> (64 - ring.width);
        (place % 8 == 7 && [0, ring.ones()].contains(&(sent ^ register))).then_some(place + 1 + ring.width)
    })
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DataCheck {
    /// A run of HDLC's flags.
    Flags,
    /// The standard's marker stands before a start of the keystream.
    Marker,
    /// This many different HDLC frames have a good CRC.
    Hdlc(usize),
    /// This many packets hold the CRC with this name.
    Crc(&'static str, usize),
}

impl DataCheck {
    /// The bits that need not be written down, since they can be worked out. One of each CRC says whether it is inverted.
    pub fn evidence(self) -> f64 {
        if let Self::Hdlc(frames) = self { (frames * (HDLC_CRC_BITS - 1)) as f64 } else { 0.0 }
    }
}

/// Whether the keystream starts from a standard's usual state, and that standard's marker ends at one of the first `starts`.
pub fn marker<'a>(model: &Model, bits: &Sequence, starts: impl Iterator<Item = &'a usize>) -> Option<DataCheck> {
    let standards = Standard::with_connection(&model.connection);
    let is_marked = |&start: &usize| standards.iter().any(|standard| standard.is_marked(bits, start));
    (model.is_usual() && starts.take(CHECKED_PACKETS).any(is_marked)).then_some(DataCheck::Marker)
}

pub fn hdlc(data: &Sequence) -> Option<DataCheck> {
    let (good, longest_run) = hdlc_frames(data, CHECKED_PACKETS);
    (!good.is_empty()).then_some(DataCheck::Hdlc(good.len())).or((longest_run >= FLAG_RUN).then_some(DataCheck::Flags))
}

/// Up to `most` different frames with a good CRC, and the longest run of flags. A frame counts if two flags open it, since noise
/// has single ones everywhere.
pub fn hdlc_frames(data: &Sequence, most: usize) -> (Vec<Sequence>, usize) {
    let words = data.bits();
    let mut longest_run = 0;
    let mut run = 0;
    let mut start = 0;
    let mut good = Vec::new();
    for flag in (0..data.len().saturating_sub(7)).filter(|&place| window(words, place, 8) == FLAG) {
        if run >= 2 && flag > start {
            good.extend(unstuffed(&data.slice(start..flag)).filter(|frame| is_good(frame) && !good.contains(frame)));
        }
        run = if flag <= start { run + 1 } else { 1 };
        longest_run = longest_run.max(run);
        start = flag + 8;
        if good.len() >= most {
            break;
        }
    }
    (good, longest_run)
}

/// Without the 0 that is sent after five ones. Six ones abort the frame.
fn unstuffed(frame: &Sequence) -> Option<Sequence> {
    let mut bits = Vec::new();
    let mut ones = 0;
    for bit in (0..frame.len()).map(|place| window(frame.bits(), place, 1) == 1) {
        match (ones, bit) {
            (5, true) => return None,
            (5, false) => {}
            _ => bits.push(bit),
        }
        ones = if bit { ones + 1 } else { 0 };
    }
    Some(Sequence::from_bits(bits))
}

fn is_good(frame: &Sequence) -> bool {
    frame.len() >= 8 * SHORTEST_FRAME_BYTES && crc_ends(&USUAL_CRCS[0].1, frame).any(|end| end == frame.len())
}

/// The usual CRC that the packets which start at these places hold, if chance would not match so many.
pub fn in_packets(data: &Sequence, starts: &[usize]) -> Option<DataCheck> {
    let packet = |&start: &usize| data.slice(start..start + 8 * CHECKED_BYTES);
    let packets: Vec<_> = starts.iter().take(CHECKED_PACKETS).map(packet).collect();
    let turned = packets.iter().map(|packet| packet.part(0, packet.len() / 8 * 8).in_other_bit_order()).collect();
    let choices = [packets, turned];
    let confirming = |((name, crc), packets): (&(&'static str, Ring), &Vec<Sequence>)| {
        let mut good = Vec::new();
        for packet in packets {
            let end = crc_ends(crc, packet).find(|&end| end >= 8 * SHORTEST_FRAME_BYTES);
            good.extend(end.map(|end| packet.part(0, end)).filter(|packet| !good.contains(packet)));
        }
        let each = (2.0 * CHECKED_BYTES as f64).log2() - crc.width as f64;
        let chance = ((2 * USUAL_CRCS.len()) as f64).log2()
            + log2_binomial(packets.len(), good.len())
            + each * good.len() as f64;
        (chance <= CONFIRMED_LOG2).then_some(DataCheck::Crc(name, good.len()))
    };
    USUAL_CRCS.iter().flat_map(|crc| choices.iter().map(move |packets| (crc, packets))).find_map(confirming)
}
