//! The descrambled data as a person would read it: in its packets, frames or bursts, and in whole bytes.

use super::explanation::Data;
use super::layouts::Outline;
use super::readings::Reading;
use super::scoring::checks::{self, DataCheck};
use super::scoring::judge::Scored;
use lincomp_core::{BitOrder, Sequence};
use std::ops::Range;

/// Only the start of a long capture is kept so.
const MOST_BITS: usize = 1 << 19;
const MOST_FRAMES: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub struct Pieces {
    /// What each is: "packet", "frame", "burst" or "HDLC frame". It is "data" if there is only one stretch.
    pub noun: &'static str,
    /// Without headers, and without any bits that do not fill a byte.
    pub bytes: Vec<Vec<u8>>,
}

fn whole_bytes(bits: &Sequence, order: BitOrder) -> Vec<u8> {
    bits.slice(0..bits.len() / 8 * 8).to_bytes(order).expect("they are bits")
}

pub fn of(fit: &Scored, reading: &Reading, outline: &Outline, bursts: &[Range<usize>], data: &Data) -> Pieces {
    let (bits, all) = (fit.residual.bits.slice(0..fit.residual.data.start + MOST_BITS), fit.residual.data.clone());
    if let Some(DataCheck::Hdlc(_)) = fit.check {
        let frames = checks::hdlc_frames(&fit.residual.bits, MOST_FRAMES).0;
        return Pieces {
            noun: "HDLC frame",
            bytes: frames.iter().map(|frame| whole_bytes(frame, BitOrder::Lsb)).collect(),
        };
    }
    let (order, phase) = match *data {
        Data::Text { order, phase } => (order, phase),
        _ => (reading.route.order.unwrap_or(BitOrder::Msb), 0),
    };
    let (noun, ranges): (_, Vec<_>) = if !bursts.is_empty() {
        ("burst", bursts.to_vec())
    } else if outline.restarts.is_empty() {
        ("data", vec![all])
    } else {
        let ends =
            outline.restarts[1..].iter().map(|next| next.saturating_sub(outline.header.unwrap_or(0))).chain([all.end]);
        let noun = if outline.frames.is_some() { "frame" } else { "packet" };
        (noun, outline.restarts.iter().zip(ends).map(|(&start, end)| start..end.max(start)).collect())
    };
    let piece = |range: Range<usize>| whole_bytes(&bits.slice((range.start + phase).min(range.end)..range.end), order);
    Pieces { noun, bytes: ranges.into_iter().take_while(|range| range.start < bits.len()).map(piece).collect() }
}
