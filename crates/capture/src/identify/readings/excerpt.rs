//! The part of a long capture in which a scrambler could be.
//!
//! A scrambler's output looks random. So prose, tables and silence can be left out of a first search. A register that fills
//! the whole capture may not look random, and so some of the middle is always kept.

use super::Reading;
use crate::identify::bits::byte_at;
use crate::identify::constants::{EXCERPT_BITS, EXCERPT_BYTES, EXCERPT_MARGIN, SAMPLE_BITS, VARIED_BYTES};
use lincomp_core::Result;

/// `None` unless the reading is one long stream, of which little looks random.
pub fn excerpt(reading: &Reading) -> Result<Option<Reading>> {
    let bits = &reading.bits;
    if bits.len() <= SAMPLE_BITS || !reading.packets.is_empty() || reading.unknown.is_some() {
        return Ok(None);
    }
    let block = (8 * EXCERPT_BYTES).next_multiple_of(reading.route.width.unwrap_or(1));
    // Narrow words are judged where they start, since the letters of text are such words.
    let stride = reading.route.width.filter(|&width| width < 8).map_or(8, |width| 8 / width * width);
    let blocks = bits.len().div_ceil(block);
    let looks_random = |&number: &usize| {
        let mut is_seen = [false; 256];
        let bytes = (0..EXCERPT_BYTES).map(|byte| byte_at(bits.bits(), number * block + stride * byte));
        bytes.filter(|&byte| !std::mem::replace(&mut is_seen[usize::from(byte)], true)).count() >= VARIED_BYTES
    };
    let mut is_kept = vec![false; blocks];
    is_kept[blocks / 2..][..EXCERPT_BITS / block].fill(true);
    for number in (0..blocks - 1).filter(looks_random) {
        is_kept[number.saturating_sub(EXCERPT_MARGIN)..blocks.min(number + EXCERPT_MARGIN + 1)].fill(true);
    }
    let kept: Vec<_> = (0..blocks).filter(|&number| is_kept[number]).collect();
    if 4 * kept.len() > blocks {
        return Ok(None);
    }
    let mut part = bits.part(0, 0);
    kept.into_iter().try_for_each(|number| part.append(&bits.slice(number * block..(number + 1) * block)))?;
    let overhead = reading.overhead * part.len() as f64 / bits.len() as f64;
    Ok(Some(Reading { overhead, ..Reading::new(part, reading.route) }))
}
