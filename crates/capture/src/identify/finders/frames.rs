//! A register that starts afresh in each frame or packet.
//!
//! ```text
//! | header | keystream ..................... data | header | keystream ..................... data |
//!          |<--- seen in a segment -->|<--- gap ---->|
//! ```
//!
//! The segments show the length of a frame, and where the keystream is seen. The gap is a header, or data under the keystream. What is the
//! same in every frame, next to the start of the keystream, is taken for the header.

use super::seeds;
use super::stretch::{rounded_up, usual_start};
use super::tracking::{Segment, Track};
use crate::identify::bits::window;
use crate::identify::constants::{FIRST_FRAMES, FRAME_REACH, LONGEST_HEADER_BYTES, SUGGESTIONS};
use crate::identify::layouts::{CaptureLayout, Frames, Packets};
use crate::identify::model::Model;
use crate::register::Standard;
use lincomp_core::Result;

pub fn in_frames(track: &Track, all: &[Segment]) -> Result<Vec<Model>> {
    let segments = &all[..all.len().min(FIRST_FRAMES)];
    let mut models = Vec::new();
    for len in lengths(segments)? {
        models.extend(of_length(track, segments, len)?);
    }
    models.extend(seeds::in_frames(track, all)?);
    Ok(models)
}

/// The distances at which a segment's first or last state comes again in one of the next two.
fn lengths(segments: &[Segment]) -> Result<Vec<isize>> {
    let mut lengths = Vec::new();
    for (index, before) in segments.iter().enumerate().take(SUGGESTIONS) {
        for after in segments.iter().skip(index + 1).take(2) {
            let least = before.phase.length() as isize + 32;
            if before.phase.state_at(after.phase.at)? == after.phase.state {
                continue;
            }
            for (own, wanted) in [(before.range.start, after.range.start), (before.range.end, after.range.end)] {
                let range = (own + least).max(wanted - FRAME_REACH)..wanted + (wanted - own).clamp(least, FRAME_REACH);
                let place = after.phase.position_of(&before.phase.state_at(own)?, range, wanted)?;
                lengths.extend(place.map(|place| place - own));
            }
        }
    }
    // The commonest few.
    let mut distinct = lengths.clone();
    distinct.sort_by_key(|len| (std::cmp::Reverse(lengths.iter().filter(|other| *other == len).count()), *len));
    distinct.dedup();
    distinct.truncate(3);
    Ok(distinct)
}

fn of_length(track: &Track, segments: &[Segment], len: isize) -> Result<Option<Model>> {
    let reference = segments.iter().max_by_key(|segment| segment.range.len()).expect("segments gave the length");
    // Each segment's range, moved into the frame of the reference.
    let mut starts = Vec::new();
    let mut ends = Vec::new();
    for segment in segments {
        let nearest = (segment.phase.at - reference.phase.at + len / 2).div_euclid(len);
        for shift in [nearest, nearest - 1, nearest + 1].map(|frames| frames * len) {
            if reference.phase.state_at(segment.phase.at - shift)? == segment.phase.state {
                starts.push(segment.range.start - shift);
                ends.push(segment.range.end - shift);
                break;
            }
        }
    }
    if starts.len() < 2 || len >= track.len() {
        return Ok(None);
    }
    starts.sort_unstable();
    ends.sort_unstable();
    // A few frames have wrong bits near an end, or agree beyond it by chance.
    let seen = starts[starts.len() / 8]..ends[ends.len() - 1 - ends.len() / 8];
    let gap = (len - seen.len() as isize).max(0);

    let has_bytes = len % 8 == 0;
    let usual = usual_start(&reference.phase, seen.start, gap + 8)?;
    let rounded = usual.unwrap_or(if has_bytes { rounded_up(seen.start) } else { seen.start });
    let is_constant = |place: isize| is_constant_byte(track, place.rem_euclid(len), len);
    let lead = rounded.rem_euclid(len);
    let is_marked = |standard: &&Standard| standard.is_marked(&track.reading.bits, (lead + len) as usize);
    let marked = Standard::with_connection(&reference.phase.connection).into_iter().find(is_marked);
    let (header, key) = if let Some(marker) = marked.and_then(|standard| standard.marker.as_ref()) {
        (marker.len() as isize, rounded)
    } else if lead <= gap + 8 {
        // The capture seems to start with a frame.
        let constant = (0..lead - 7).step_by(8).find(|&place| !is_constant(place));
        let header = constant.filter(|_| usual.is_none()).unwrap_or(lead);
        (header, rounded - lead + header)
    } else {
        let key = if track.reading.is_bytes() { rounded } else { usual.unwrap_or(seen.start) };
        let most = len - (seen.end - key).clamp(1, len);
        let most = if track.reading.is_bytes() { rounded_up(most) } else { most };
        ((0..most - 7).step_by(8).find(|&before| !is_constant(key - before - 8)).unwrap_or(most), key)
    };
    // Where the frames are alike, nothing shows where the header starts. A standard's own header is then the likeliest.
    let standards = Standard::with_connection(&reference.phase.connection).into_iter().filter(|_| usual == Some(key));
    let own = standards.filter_map(|standard| standard.marker.as_ref()).map(|marker| marker.len() as isize).next();
    let header =
        own.filter(|&own| own <= gap && Frames::are_alike(&track.reading.bits, len as usize)).unwrap_or(header);
    let first = (key - header).rem_euclid(len);
    if header >= len || first + header > track.len() {
        return Ok(None);
    }
    let layout = CaptureLayout::Frames(Frames { len: len as usize, header: header as usize, first: first as usize });
    Model::additive(&reference.phase, key, track.inverted, layout).map(Some)
}

/// Whether the eight bits from this place on are mostly the same as in the next frame.
fn is_constant_byte(track: &Track, place: isize, len: isize) -> bool {
    let places = (place..track.len() - 7).step_by(len as usize).take(FIRST_FRAMES);
    is_constant(places.map(|place| window(track.reading.bits.bits(), place as usize, 8)).collect())
}

fn is_constant(bytes: Vec<u64>) -> bool {
    let pairs = bytes.windows(2);
    5 * pairs.clone().filter(|pair| pair[0] == pair[1]).count() >= 3 * pairs.len()
}

/// A model for each of the first segments. Its keystream starts at a standard's usual state; or else where it is first seen, or
/// where the packets first differ, if that is sooner.
pub fn in_packets(track: &Track, segments: &[Segment]) -> Result<Vec<Model>> {
    let reading = track.reading;
    let starts = reading.packet_starts();
    let firsts: Vec<_> = starts
        .iter()
        .zip(&reading.packets)
        .take(FIRST_FRAMES)
        .map(|(&start, &len)| reading.bits.part(start, len))
        .collect();
    let is_shared =
        |place: isize| is_constant(firsts.iter().map(|packet| window(packet.bits(), place as usize, 8)).collect());
    let mut models = Vec::new();
    for segment in segments.iter().take(FIRST_FRAMES) {
        let packet = starts[starts.partition_point(|&start| start as isize <= segment.phase.at) - 1] as isize;
        let seen = (segment.range.start - packet).max(0);
        let mut usual = usual_start(&segment.phase, packet + seen, seen)?;
        // Fixed fields under the keystream look like a header. A usual state at one of the first bytes shows that they are none.
        for start in (packet..=packet + seen).step_by(8).take(LONGEST_HEADER_BYTES + 1) {
            let model = Model::additive(&segment.phase, start, false, CaptureLayout::Packets(Packets::after(0)))?;
            usual = usual.or(model.is_usual().then_some(start));
        }
        let header = match usual {
            Some(usual) => usual - packet,
            None => {
                let seen = if reading.is_bytes() { rounded_up(seen) } else { seen };
                (0..seen - 7).step_by(8).find(|&place| !is_shared(place)).unwrap_or(seen)
            }
        };
        let layout = CaptureLayout::Packets(Packets::after(header as usize));
        models.push(Model::additive(&segment.phase, packet + header, track.inverted, layout)?);
    }
    let shortest = reading.packets.iter().min().map_or(0, |&len| len as isize);
    let shared = (0..shortest - 7).step_by(8).find(|&place| !is_shared(place)).unwrap_or(0);
    models.extend(seeds::in_packets(track, segments, shared as usize)?);
    Ok(models)
}
