//! Where in a capture a scrambler runs.

use super::LineCode;
use crate::error::{invalid, past_limit, quoted};
use crate::runtime::as_size;
use crate::{BitOrder, Result, Sequence};

/// The most bits in one slip, and the most samples for each bit.
const LONGEST_SLIP: u64 = 1 << 20;
const MOST_SAMPLES: f64 = 1e9;

/// The shape of a capture, for a [`Descrambler`](super::Descrambler). The default is one unbroken stream.
///
/// The samples become bits first, and then the line code is undone. Every count and position is of the bits after that.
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
            _ if self.slips.is_some() && (self.frame.is_some() || self.sync.is_some()) => {
                Err(invalid!("`slips` are places in one unbroken stream, so `frame` and `sync` do not go with them"))
            }
            _ => Ok(()),
        }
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
