//! A standard's keystream from its usual state, in each packet or burst. That takes no search for a state, so it shows under
//! any data that the adaptive description can shorten.

use super::sieves;
use crate::identify::bits::{byte_at, may_hold_data, xor};
use crate::identify::constants::{
    BURST_BITS, FIRST_FRAMES, GIVING_UP, LONGEST_HEADER_BYTES, SIEVED_BYTES, SOLVED_BITS, STAYING_BITS, STEADY_BYTES,
    SUGGESTIONS, TRIAL_BYTES, UNSIEVED_BITS,
};
use crate::identify::layouts::{Bursts, CaptureLayout, Frames, Packets, Stream};
use crate::identify::model::Model;
use crate::identify::readings::Reading;
use crate::identify::scoring::experts::{Predictors, STREAMS};
use crate::register::{Register, Standard};
use lincomp_core::{BitOrder, Result, Sequence, Task, word_at};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

struct Keystream {
    standard: &'static Standard,
    /// Whether each byte is reversed.
    is_turned: bool,
    start: Sequence,
    /// The period, if `start` holds a whole one.
    period: Option<usize>,
}

/// The keystreams of every standard that has a usual state, in both bit orders.
static KEYSTREAMS: LazyLock<Vec<Keystream>> = LazyLock::new(|| {
    let mut all = Vec::<Keystream>::new();
    for standard in Standard::all().iter().filter(|standard| standard.state.is_some()) {
        for is_turned in [false, true] {
            let start = output(standard, is_turned, 8 * TRIAL_BYTES).expect("a standard can be run");
            if all.iter().all(|other| other.start != start) {
                let words = start.bits();
                let repeats = |&period: &usize| {
                    (0..SOLVED_BITS).step_by(64).all(|place| word_at(words, period + place) == word_at(words, place))
                };
                let period = (1..start.len() - SOLVED_BITS).find(repeats);
                all.push(Keystream { standard, is_turned, start, period });
            }
        }
    }
    all
});

/// Without the standard's inversion.
fn output(standard: &Standard, is_turned: bool, len: usize) -> Result<Sequence> {
    let bits =
        Register::new(standard.connection.clone(), standard.state.clone())?.generate(len as u64)?.into_sequence()?;
    Ok(if is_turned { bits.in_other_bit_order() } else { bits })
}

impl Keystream {
    fn model(&self, inverted: bool, layout: CaptureLayout) -> Model {
        let state = self.standard.state.clone().expect("only those with a state are tried");
        Model { inverted, ..Model::new(&self.standard.connection, state, layout) }
    }
}

/// How well a keystream fits from one start.
#[derive(Clone)]
struct Trial {
    /// The most bits that the descrambled bytes save over the raw ones, and the stretch in which they do.
    gain: f64,
    range: Range<usize>,
}

/// A keystream to try within a range of the capture.
struct Attempt<'a> {
    range: Range<usize>,
    keystream: &'a Sequence,
    standard: &'a Standard,
}

impl Keystream {
    fn within(&self, range: Range<usize>) -> Attempt<'_> {
        Attempt { range, keystream: &self.start, standard: self.standard }
    }
}

/// Makes each attempt with the keystream as it is, and inverted. The standard's marker before it is a gain too.
fn trials(bits: &Sequence, attempts: &[Attempt]) -> Vec<[Trial; 2]> {
    attempts.chunks(STREAMS).flat_map(|attempts| side_by_side(bits, attempts)).collect()
}

fn side_by_side(bits: &Sequence, attempts: &[Attempt]) -> Vec<[Trial; 2]> {
    let marker_len = |Attempt { range, standard, .. }: &Attempt| {
        standard
            .marker
            .as_ref()
            .filter(|_| standard.is_marked(bits, range.start))
            .map_or(0.0, |marker| marker.len() as f64)
    };
    let mut sums: Vec<_> = attempts.iter().map(|attempt| [marker_len(attempt); 2]).collect();
    let nothing = |attempt: &Attempt| Trial { gain: 0.0, range: attempt.range.start..attempt.range.start };
    let mut best: Vec<_> = attempts.iter().map(|attempt| [nothing(attempt), nothing(attempt)]).collect();
    let [mut of_raw, mut of_plain, mut of_inverted] = [(); 3].map(|()| Predictors::default());
    let mut open: Vec<_> = (0..attempts.len()).collect();
    let (words, keys) = (bits.bits(), Vec::from_iter(attempts.iter().map(|attempt| attempt.keystream.bits())));
    for offset in (0..).step_by(8) {
        open.retain(|&lane| offset + 8 <= attempts[lane].range.len().min(attempts[lane].keystream.len()));
        if open.is_empty() {
            break;
        }
        let [mut raw, mut data] = [[0; STREAMS]; 2];
        for &lane in &open {
            raw[lane] = byte_at(words, attempts[lane].range.start + offset);
            data[lane] = raw[lane] ^ byte_at(keys[lane], offset);
        }
        let (raw_costs, costs) = (of_raw.costs(raw), [of_plain.costs(data), of_inverted.costs(data.map(|byte| !byte))]);
        open.retain(|&lane| {
            let mut goes_on = false;
            for ((sum, best), costs) in sums[lane].iter_mut().zip(&mut best[lane]).zip(&costs) {
                *sum += f64::from(raw_costs[lane].min(8.0) - STAYING_BITS - costs[lane]);
                if *sum > best.gain {
                    (best.gain, best.range.end) = (*sum, best.range.start + offset + 8);
                }
                goes_on |= *sum >= best.gain - GIVING_UP as f64;
            }
            goes_on
        });
    }
    best
}

pub fn models(reading: &Reading) -> Result<Vec<Model>> {
    let mut scored = if reading.packets.is_empty() { in_bursts(reading)? } else { in_packets(reading) };
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(scored.into_iter().filter(|entry| entry.0 > BURST_BITS).take(SUGGESTIONS).flat_map(|entry| entry.1).collect())
}

fn headers() -> impl Iterator<Item = usize> {
    (0..=LONGEST_HEADER_BYTES).map(|bytes| 8 * bytes)
}

/// A model for each keystream, header and polarity, with its gain in the first packets.
fn in_packets(reading: &Reading) -> Vec<(f64, Vec<Model>)> {
    let starts = reading.packet_starts();
    let packets: Vec<_> = starts.iter().zip(&reading.packets).take(FIRST_FRAMES).collect();
    let mut scored = Vec::new();
    for keystream in KEYSTREAMS.iter().filter(|keystream| !keystream.is_turned) {
        for header in headers().filter(|&header| header < reading.bits.len()) {
            let attempt = |&(start, len): &(&usize, &usize)| {
                keystream.within(start + header..start + len.min(&(header + 8 * SIEVED_BYTES)))
            };
            let all = trials(&reading.bits, &Vec::from_iter(packets.iter().map(attempt)));
            for inverted in [false, true] {
                let gain = all.iter().map(|both| both[usize::from(inverted)].gain).sum();
                scored.push((gain, vec![keystream.model(inverted, CaptureLayout::Packets(Packets::after(header)))]));
            }
        }
    }
    scored
}

/// The models for each keystream and polarity, with the gain of the bursts that repay the naming of their starts.
fn in_bursts(reading: &Reading) -> Result<Vec<(f64, Vec<Model>)>> {
    let bits = &reading.bits;
    // The reading in the other bit order has the turned keystreams.
    let is_tried = |keystream: &&Keystream| !keystream.is_turned || reading.route.order != Some(BitOrder::Lsb);
    let keystreams: Vec<_> = KEYSTREAMS.iter().filter(is_tried).collect();
    let mut places = sieves::additive(&keystreams.iter().map(|keystream| &keystream.start).collect::<Vec<_>>(), bits)?;
    places.extend((0..keystreams.len()).flat_map(|number| headers().map(move |header| (number, header))));
    places.sort_unstable();
    places.dedup();

    places.retain(|&(number, start)| {
        let (keystream, len) = (keystreams[number], 8 * (SIEVED_BYTES + STEADY_BYTES));
        let data = || xor(&bits.part(start, len), &keystream.start.part(0, len));
        bits.len() <= UNSIEVED_BITS || keystream.standard.is_marked(bits, start) || may_hold_data(&data())
    });
    let attempts: Vec<_> = places.iter().map(|&(number, start)| keystreams[number].within(start..bits.len())).collect();
    let task = Task::begin(0);
    let naming = (bits.len() as f64).log2();
    let mut fitting = BTreeMap::<(usize, bool), Vec<Trial>>::new();
    for ((number, _), both) in places.into_iter().zip(attempts.chunks(STREAMS).flat_map(|some| trials(bits, some))) {
        task.advance(0)?;
        for (trial, inverted) in
            both.into_iter().zip([false, true]).filter(|(trial, _)| trial.gain > naming + BURST_BITS)
        {
            fitting.entry((number, inverted)).or_default().push(trial);
        }
    }

    let mut scored = Vec::new();
    for ((number, inverted), trials) in fitting {
        let keystream = keystreams[number];
        let bursts = disjoint(trials, keystream, inverted, bits)?;
        let starts: Vec<_> = bursts.iter().map(|burst| burst.range.start).collect();
        if keystream.is_turned && reading.is_bytes() && starts.iter().all(|start| start.is_multiple_of(8)) {
            continue;
        }
        let layouts = layouts(starts, keystream, bits);
        let gain = bursts.iter().map(|burst| burst.gain - naming).sum();
        scored.push((gain, layouts.into_iter().map(|layout| keystream.model(inverted, layout)).collect()));
    }
    Ok(scored)
}

/// From trials in order of their starts, the best that do not overlap. A short register comes back to its usual state many
/// times in a burst, and then the start is the one that explains the most.
fn disjoint(all: Vec<Trial>, keystream: &Keystream, inverted: bool, bits: &Sequence) -> Result<Vec<Trial>> {
    let tried = |range: Range<usize>, key: &Sequence| {
        trials(bits, &[Attempt { keystream: key, ..keystream.within(range) }])[0][usize::from(inverted)].clone()
    };
    let trial_len = keystream.start.len();
    let mut kept = Vec::<Trial>::new();
    // Where the last one's data ends. That may be past its trial.
    let mut end = 0;
    for trial in all {
        let start = trial.range.start;
        if let Some(last) = kept.last() {
            let trial_end = bits.len().min(last.range.start + trial_len);
            let overlaps = start + trial.range.len() / 2 < end;
            let goes_on = keystream.period.is_some_and(|period| (start - last.range.start).is_multiple_of(period));
            if overlaps && start < trial_end && tried(start..trial_end, &keystream.start).gain > last.gain {
                kept.pop();
            } else if overlaps || (goes_on && !keystream.standard.is_marked(bits, start)) {
                continue;
            }
        }
        end = trial.range.end;
        let mut len = trial_len;
        while 2 * (end - start) > len && start + len < bits.len() {
            len *= 4;
            end = tried(start..bits.len(), &output(keystream.standard, keystream.is_turned, len)?).range.end;
        }
        kept.push(trial);
    }
    Ok(kept)
}

/// One start is a header before a stream, and evenly spaced ones may be frames.
fn layouts(starts: Vec<usize>, keystream: &Keystream, bits: &Sequence) -> Vec<CaptureLayout> {
    let mut layouts = Vec::new();
    let gaps = || starts.windows(2).map(|pair| pair[1] - pair[0]);
    match gaps().min() {
        _ if keystream.is_turned => {}
        None => return vec![CaptureLayout::Stream(Stream { range: starts[0]..bits.len(), slips: Vec::new() })],
        Some(len) if starts.len() > 2 && gaps().all(|gap| gap % len == 0) => {
            // With no marker, there is no header, or else the capture starts with one. But frames that are alike do not show
            // where they start, and a header as long as the standard's is then the likeliest.
            let headers = match &keystream.standard.marker {
                Some(marker) if keystream.standard.is_marked(bits, starts[1]) || Frames::are_alike(bits, len) => {
                    [marker.len(); 2]
                }
                _ => [0, starts[0] % len],
            }
            .into_iter();
            let frames = |header: usize| Frames { len, header, first: (starts[1] - header) % len };
            layouts.extend(headers.filter(|&header| header < len).map(frames).map(CaptureLayout::Frames));
        }
        Some(_) => {}
    }
    layouts.push(CaptureLayout::Bursts(Bursts { starts, turns_key: keystream.is_turned }));
    layouts
}
