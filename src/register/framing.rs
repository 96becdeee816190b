//! Where in a capture a scrambler runs.

use super::{LineCode, Receiver, SyncBits};
use crate::error::{invalid, past_limit, quoted};
use crate::runtime::as_size;
use crate::{BitOrder, Result, Sequence, parse_count};
use std::ops::Range;

/// The most bits in one slip, and the most samples for each bit.
const LONGEST_SLIP: u64 = 1 << 20;
const MOST_SAMPLES: f64 = 1e9;

/// The shape of a capture, for a [`Descrambler`](super::Descrambler). The default is one unbroken stream.
///
/// The samples become bits first, then the line code is undone, and then the sync bits are taken out. Every other count and
/// position is of the bits after that.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Framing {
    /// The samples for each bit: at least 2, and whole or not.
    pub oversampling: Option<f64>,
    /// The code on the line.
    pub line_code: Option<LineCode>,
    /// Each packet or frame starts after this word, in hex. Only what follows it is written.
    pub sync: Option<String>,
    /// The register starts afresh every so many bits.
    pub frame: Option<u64>,
    /// Where the first whole frame starts. The bits before that are the end of another.
    pub frame_start: Option<u64>,
    /// The bits at the start of the input, or of each frame or packet, that pass unchanged.
    pub header: Option<u64>,
    /// Bits that the capture gained or lost, as in `120:-1,400:2`. Those gained are removed, and those lost become 0.
    pub slips: Option<String>,
    /// The order in which the register fills the bytes of the key, if that is not the input's order.
    pub key_order: Option<BitOrder>,
    /// As in `2,66`: so many bits in every so many are not scrambled, and the register does not step on them. They are dropped.
    pub sync_bits: Option<String>,
    /// Where the first of the sync bits stands.
    pub sync_start: Option<u64>,
    /// As in `120:900,4000`: the register starts afresh in each of these stretches, and only they are written.
    /// One with no end runs to the next.
    pub bursts: Option<String>,
    /// As in `1011,0110`: the state for each frame, packet or burst in turn. After the last, the first comes again.
    pub seeds: Option<String>,
}

/// A place at which a capture gained or lost bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slip {
    /// The bit of the capture at which it happens.
    pub position: usize,
    /// How many bits were gained, or lost if it is negative.
    pub bits: isize,
}

impl Slip {
    pub(crate) fn gained(self) -> usize {
        self.bits.max(0) as usize
    }

    pub(crate) fn lost(self) -> usize {
        self.bits.min(0).unsigned_abs()
    }
}

impl Framing {
    /// It is an error if the settings contradict each other.
    pub(super) fn check(&self) -> Result<()> {
        if self.oversampling.is_some_and(|samples| !(2.0..=MOST_SAMPLES).contains(&samples)) {
            return Err(invalid!("`oversampling` must be from 2 to {MOST_SAMPLES:e}"));
        }
        let has_restarts = self.frame.is_some() || self.sync.is_some();
        if self.bursts.is_some() && (has_restarts || self.slips.is_some()) {
            return Err(invalid!(
                "`bursts` say where the register starts, so `frame`, `sync` and `slips` do not go with them"
            ));
        }
        match (self.frame, self.frame_start) {
            (Some(frame), _) if frame <= self.header.unwrap_or(0) => {
                Err(invalid!("a `frame` must be longer than its `header`, and have at least one bit"))
            }
            (None, Some(_)) => Err(invalid!("`frame_start` needs the length of a `frame`")),
            (Some(_), Some(_)) if self.sync.is_some() => {
                Err(invalid!("`sync` and `frame_start` both say where frames start"))
            }
            (Some(frame), Some(start)) if start >= frame => {
                Err(invalid!("`frame_start` must be within the first `frame`"))
            }
            _ if self.slips.is_some() && has_restarts => {
                Err(invalid!("`slips` are places in one unbroken stream, so `frame` and `sync` do not go with them"))
            }
            _ => Ok(()),
        }
    }

    /// What undoes the line, as it is before the first sample.
    pub(super) fn receiver(&self) -> Result<Receiver> {
        Ok(Receiver::new(self.oversampling, self.line_code, self.read_sync_bits()?))
    }

    fn read_sync_bits(&self) -> Result<Option<SyncBits>> {
        let Some(text) = &self.sync_bits else {
            return if self.sync_start.is_some() { Err(invalid!("`sync_start` needs `sync_bits`")) } else { Ok(None) };
        };
        let number = |text: &str| text.trim().parse::<u32>().ok().map(|number| number as usize);
        let numbers = text.split_once(',').and_then(|(count, period)| number(count).zip(number(period)));
        let (count, period) = numbers.filter(|(count, period)| count < period).ok_or_else(|| {
            invalid!("{} is no value for `sync_bits`", quoted(text))
                .advise("give their count and then a larger period, as in 2,66")
        })?;
        match as_size(self.sync_start.unwrap_or(0)) {
            start if start < period => Ok(Some(SyncBits { count, period, start })),
            _ => Err(invalid!("`sync_start` must be within the first period of the `sync_bits`")),
        }
    }

    /// In order, and apart.
    pub(super) fn read_bursts(&self) -> Result<Vec<Range<u64>>> {
        let mut bursts = Vec::<Range<u64>>::new();
        for text in self.bursts.iter().flat_map(|bursts| bursts.split(',')) {
            let position = |text: &str| parse_count(text.trim()).map_err(|error| error.at("`bursts`"));
            let burst = match text.split_once(':') {
                Some((start, end)) => position(start)?..position(end)?,
                None => position(text)?..u64::MAX,
            };
            if let Some(last) = bursts.last_mut().filter(|last| last.end == u64::MAX) {
                last.end = burst.start;
            }
            if burst.is_empty() || bursts.last().is_some_and(|last| last.is_empty() || last.end > burst.start) {
                return Err(invalid!("the `bursts` must be in order, and each must end after it starts"));
            }
            bursts.push(burst);
        }
        Ok(bursts)
    }

    pub(super) fn seed_texts(&self) -> impl Iterator<Item = &str> {
        self.seeds.iter().flat_map(|seeds| seeds.split(',')).map(str::trim)
    }

    /// Each is a state of this length.
    pub(super) fn read_seeds(&self, length: usize) -> Result<Vec<Sequence>> {
        let seed = |text: &str| match text.len() == length && text.chars().all(|digit| "01".contains(digit)) {
            true => Ok(Sequence::from_bits(text.chars().map(|digit| digit == '1'))),
            false => Err(invalid!("{} is not one of the `seeds`", quoted(text))
                .advise(format!("give the first {length} bits of the keystream for each, with commas between"))),
        };
        self.seed_texts().map(seed).collect()
    }

    /// In order, and apart.
    pub(super) fn read_slips(&self) -> Result<Vec<Slip>> {
        let mut slips = Vec::<Slip>::new();
        for text in self.slips.iter().flat_map(|slips| slips.split(',')) {
            let numbers = text.split_once(':');
            let numbers =
                numbers.and_then(|(position, bits)| position.trim().parse().ok().zip(bits.trim().parse().ok()));
            let (position, bits) = numbers.ok_or_else(|| {
                invalid!("{} is not one of the `slips`", quoted(text))
                    .advise("give a position and a count of bits, as in 120:-1")
            })?;
            let slip = Slip { position, bits };
            if slip.bits.unsigned_abs() as u64 > LONGEST_SLIP {
                return Err(past_limit!("a slip is past the limit of {LONGEST_SLIP} bits"));
            }
            let free = slips
                .last()
                .map_or(as_size(self.header.unwrap_or(0)), |last| last.position.saturating_add(last.gained()));
            if position < free {
                return Err(invalid!("the `slips` must be in order, and after any `header`"));
            }
            slips.push(slip);
        }
        Ok(slips)
    }

    /// The sync word, as it stands among bits that were read from bytes in this order.
    pub(super) fn sync_word(&self, order: BitOrder) -> Result<Option<Sequence>> {
        let Some(text) = &self.sync else { return Ok(None) };
        let hex = text.trim().trim_start_matches("0x").replace([' ', ':', '_'], "");
        let word = Sequence::from_hex(&hex, order).filter(|word| !word.is_empty());
        let word = word.ok_or_else(|| invalid!("the `sync` word {} is not hex", quoted(text)))?;
        if !word.len().is_multiple_of(8) && order == BitOrder::Lsb {
            return Err(invalid!("the `sync` word must be whole bytes when they are read least significant bit first"));
        }
        Ok(Some(word))
    }
}
