//! A register that starts from another state in each packet or frame, as in Wi-Fi and in flash memory.

use super::tracking::{Segment, Track};
use crate::identify::constants::{CHANCE_BITS, FRAME_REACH};
use crate::identify::layouts::{CaptureLayout, Frames, Packets};
use crate::identify::model::Model;
use lincomp_core::{Result, Sequence};

/// `header` is the bits that the packets share, and that come before the keystream.
pub fn in_packets(track: &Track, segments: &[Segment], header: usize) -> Result<Option<Model>> {
    let starts = track.reading.packet_starts();
    seeded(track, segments, &starts, header, CaptureLayout::Packets(Packets::after(header)))
}

/// The capture must start with a frame. The phase changes only between frames, so each change has a multiple of their length.
pub fn in_frames(track: &Track, segments: &[Segment]) -> Result<Option<Model>> {
    let mut changes = Vec::new();
    for pair in segments.windows(2) {
        if pair[0].phase.state_at(pair[1].phase.at)? != pair[1].phase.state {
            changes.push(pair[0].range.end - CHANCE_BITS..pair[1].range.start + CHANCE_BITS + 1);
        }
    }
    // One change is more simply a slip.
    let [first, _, ..] = &changes[..] else { return Ok(None) };
    let fits = |len: &isize| changes.iter().all(|change| (change.end - 1) / len * len >= change.start.max(1));
    let lengths =
        (first.start.max(1)..first.end.min(first.start + FRAME_REACH)).filter(|len| len % 8 == 0).filter(fits);
    let Some(len) = lengths.max_by_key(|len| (track.len() % len == 0, len.trailing_zeros())) else { return Ok(None) };
    let starts: Vec<_> = (0..track.len() as usize).step_by(len as usize).collect();
    seeded(track, segments, &starts, 0, CaptureLayout::Frames(Frames { len: len as usize, header: 0, first: 0 }))
}

/// Each seed comes from the longest segment in its frame. Where the segments run out, the seeds must have come round again.
fn seeded(
    track: &Track,
    segments: &[Segment],
    starts: &[usize],
    header: usize,
    layout: CaptureLayout,
) -> Result<Option<Model>> {
    let mut seeds = Vec::<Sequence>::new();
    for (number, &start) in starts.iter().enumerate() {
        let frame = start as isize..starts.get(number + 1).map_or(track.len(), |&end| end as isize);
        let inside = segments.iter().filter(|segment| frame.contains(&segment.phase.at));
        let Some(longest) = inside.max_by_key(|segment| segment.range.len()) else { break };
        seeds.push(longest.phase.state_at(frame.start + header as isize)?);
    }
    let cycle = (1..=seeds.len() / 2).find(|&cycle| seeds[cycle..] == seeds[..seeds.len() - cycle]);
    if cycle == Some(1) || (cycle.is_none() && (seeds.len() < starts.len() || seeds.len() < 2)) {
        return Ok(None);
    }
    seeds.truncate(cycle.unwrap_or(seeds.len()));
    let first = Model::new(&segments[0].phase.connection, seeds[0].clone(), layout);
    Ok(Some(Model { seeds, inverted: track.inverted, ..first }))
}
