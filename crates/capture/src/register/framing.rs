//! Where in a capture a scrambler runs.

use super::{LineCode, Receiver, SyncBits};
use lincomp_core::settings::{Domain, Operand, Scalar, refusal};
use lincomp_core::{
    BitOrder, Field, Result, Sequence, Value, as_size, invalid, past_limit, quoted, scalar, settings, word_at,
};
use std::ops::Range;

/// The most bits in one slip, and the most samples for each bit.
const LONGEST_SLIP: u64 = 1 << 20;
const MOST_SAMPLES: f64 = 1e9;

settings! {
    /// The shape of a capture, for a [`Descrambler`](super::Descrambler). The default is one unbroken stream.
    ///
    /// The samples become bits first, then the line code is undone, and then the sync bits are taken out. Every other count
    /// and position is of the bits after that.
    pub struct Framing {
        /// The input has this many samples for each bit: at least 2, and whole or not.
        pub oversampling: Option<f64> ["R"],
        /// Undo this code first; a 1 is 10 in manchester, 01 in manchester-ieee, a change in nrzi and mlt3, no change in nrzs,
        /// and a change inside the bit in biphase.
        pub line_code: Option<LineCode> ["CODE"],
        /// Then drop K bits in every N, which are not scrambled, as in 2,66.
        pub sync_bits: Option<(usize, usize)> ["K,N"],
        /// The first of the sync bits is this bit (default: 0).
        pub sync_start: Option<usize> ["N"],
        /// Each packet or frame starts after this word, at any bit; only what follows it is written.
        pub sync: Option<SyncWord> ["HEX"],
        /// The register starts afresh every N bits.
        pub frame: Option<u64> ["N"],
        /// The first H bits of the input, or of each frame or packet, pass unchanged.
        pub header: Option<u64> ["H"],
        /// The first whole frame starts at this bit, after the end of another.
        pub frame_start: Option<u64> ["N"],
        /// Bits that were lost (negative) or gained, as in 120:-1,400:2; those gained are removed, and those lost become 0.
        pub slips: Vec<Slip> ["POSITION:BITS,..."],
        /// The register starts afresh in each of these stretches, and only they are written; one with no end runs to the next.
        pub bursts: Vec<Burst> ["START[:END],..."],
        /// The state for each frame, packet or burst in turn, as in 1011,0110; after the last comes the first again.
        pub seeds: Vec<Seed> ["STATE,..."],
        /// How the register fills the key's bytes, if that is not the input's order.
        pub key_order: Option<BitOrder> ["ORDER"],
    }
}

/// The bits of a sync word, with the most significant bit of each byte first. It is typed in hex.
#[derive(Clone, Debug, PartialEq)]
pub struct SyncWord(pub Sequence);

scalar!(SyncWord, Domain::Compound,
    parse: |text| {
        let hex = text.trim().trim_start_matches("0x").replace([' ', ':', '_'], "");
        let word = Sequence::from_hex(&hex, BitOrder::Msb).filter(|word| !word.is_empty());
        word.map(Self).ok_or_else(|| invalid!("{} is not hex", quoted(text)))
    },
    from: |value| match value {
        Value::Terms(bits) if bits.field().is_binary() && !bits.is_empty() => Ok(Self(bits.clone())),
        _ => Err(refusal("bytes or hex, since a number does not say how long the word is")),
    },
    to: |word| {
        let digit = |start| format!("{:x}", word_at(word.0.bits(), start).reverse_bits() >> 60);
        (0..word.0.len()).step_by(4).map(digit).collect::<String>().into()
    },
);

/// A stretch of a capture in which the register starts afresh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Burst {
    /// The position of its first bit.
    pub start: u64,
    /// The position after its last. With none, it runs to the next burst.
    pub end: Option<u64>,
}

scalar!(Burst, Domain::Compound,
    parse: |text| match text.contains(':') {
        true => Scalar::parse(text).map(|(start, end)| Self { start, end: Some(end) }),
        false => Scalar::parse(text).map(|start| Self { start, end: None }),
    },
    from: |value| match value {
        Value::List(_) => Scalar::from_value(value).map(|(start, end)| Self { start, end: Some(end) }),
        _ => Scalar::from_value(value).map(|start| Self { start, end: None }),
    },
    to: |burst| burst.end.map_or(burst.start.into(), |end| (burst.start, end).to_value()),
);

/// The first bits of the keystream in one frame, packet or burst.
#[derive(Clone, Debug, PartialEq)]
pub struct Seed(pub Sequence);

scalar!(Seed, Domain::Compound,
    parse: |text| Self::from_value(&text.chars().map(|digit| i64::from(digit as u32) - i64::from(b'0')).collect()),
    from: |value| match Operand::from_value(value)? {
        Operand::Terms(bits) if bits.iter().all(|bit| bit.is_zero() || bit == 1.into()) => Sequence::new(&Field::binary(), &bits).map(Self),
        _ => Err(refusal("the first bits of the keystream for each, with commas between")),
    },
    to: |seed| seed.0.clone().into(),
);

/// A place at which a capture gained or lost bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slip {
    /// The bit of the capture at which it happens.
    pub position: usize,
    /// How many bits were gained, or lost if it is negative.
    pub bits: isize,
}

scalar!(Slip, Domain::Compound,
    parse: |text| Scalar::parse(text).and_then(Self::new).map_err(|error| error.advise("give a position and a count of bits, as in 120:-1")),
    from: |value| Scalar::from_value(value).and_then(Self::new),
    to: |slip| (slip.position, slip.bits as i64).to_value(),
);

impl Slip {
    fn new((position, bits): (usize, i64)) -> Result<Self> {
        match bits.unsigned_abs() {
            ..=LONGEST_SLIP => Ok(Self { position, bits: bits as isize }),
            _ => Err(past_limit!("a slip is past the limit of {LONGEST_SLIP} bits")),
        }
    }

    /// The number of bits that were gained, or 0.
    pub fn gained(self) -> usize {
        self.bits.max(0) as usize
    }

    pub(crate) fn lost(self) -> usize {
        self.bits.min(0).unsigned_abs()
    }
}

impl Framing {
    /// Refuses settings that contradict each other.
    pub(super) fn check(&self) -> Result<()> {
        if self.oversampling.is_some_and(|samples| !(2.0..=MOST_SAMPLES).contains(&samples)) {
            return Err(invalid!("`oversampling` must be from 2 to {MOST_SAMPLES:e}"));
        }
        let has_restarts = self.frame.is_some() || self.sync.is_some();
        if !self.bursts.is_empty() && (has_restarts || !self.slips.is_empty()) {
            return Err(invalid!(
                "`bursts` say where the register starts, so `frame`, `sync` and `slips` do not go with them"
            ));
        }
        let mut free = as_size(self.header.unwrap_or(0));
        for slip in &self.slips {
            if slip.position < std::mem::replace(&mut free, slip.position.saturating_add(slip.gained())) {
                return Err(invalid!("the `slips` must be in order, and after any `header`"));
            }
        }
        if self.stretches().iter().any(Range::is_empty) || !self.stretches().is_sorted_by(|a, b| a.end <= b.start) {
            return Err(invalid!("the `bursts` must be in order, and each must end after it starts"));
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
            _ if !self.slips.is_empty() && has_restarts => {
                Err(invalid!("`slips` are places in one unbroken stream, so `frame` and `sync` do not go with them"))
            }
            _ => Ok(()),
        }
    }

    /// What undoes the line, as it is before the first sample.
    pub(super) fn receiver(&self) -> Result<Receiver> {
        let sync_bits = match (self.sync_bits, self.sync_start.unwrap_or(0)) {
            (None, _) if self.sync_start.is_some() => return Err(invalid!("`sync_start` needs `sync_bits`")),
            (None, _) => None,
            (Some((count, period)), _) if count >= period || period > u32::MAX as usize => {
                return Err(invalid!("`sync_bits` is their count and then a larger period, as in 2,66"));
            }
            (Some((count, period)), start) if start < period => Some(SyncBits { count, period, start }),
            _ => return Err(invalid!("`sync_start` must be within the first period of the `sync_bits`")),
        };
        Ok(Receiver::new(self.oversampling, self.line_code, sync_bits))
    }

    /// The bursts, each with an end.
    pub(super) fn stretches(&self) -> Vec<Range<u64>> {
        let next_starts = self.bursts.iter().skip(1).map(|next| next.start).chain([u64::MAX]);
        self.bursts.iter().zip(next_starts).map(|(burst, next)| burst.start..burst.end.unwrap_or(next)).collect()
    }

    /// The seeds, which must each be a state of this length.
    pub(super) fn states(&self, length: usize) -> Result<Vec<Sequence>> {
        match self.seeds.iter().find(|seed| seed.0.len() != length) {
            Some(seed) => Err(invalid!("one of the `seeds` has {} bits", seed.0.len())
                .advise(format!("give the first {length} bits of the keystream for each, with commas between"))),
            None => Ok(self.seeds.iter().map(|seed| seed.0.clone()).collect()),
        }
    }

    /// The sync word, as it stands among bits that were read from bytes in this order.
    pub(super) fn sync_word(&self, order: BitOrder) -> Result<Option<Sequence>> {
        match (&self.sync, order) {
            (Some(word), BitOrder::Lsb) if !word.0.len().is_multiple_of(8) => {
                Err(invalid!("the `sync` word must be whole bytes when they are read least significant bit first"))
            }
            (Some(word), BitOrder::Lsb) => Ok(Some(word.0.in_other_bit_order())),
            (word, _) => Ok(word.as_ref().map(|word| word.0.clone())),
        }
    }
}
