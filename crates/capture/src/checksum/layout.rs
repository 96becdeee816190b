//! Where a check stands, what it covers, and in which order the bits of each are taken.

use super::bits::{Bits, reversed};
use std::ops::Range;

/// A place in a packet, in bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// So many after its start.
    Start(usize),
    /// So many before its end.
    End(usize),
}

impl Position {
    /// From the start of a packet of this length, if it is within it.
    pub fn within(self, len: usize) -> Option<usize> {
        match self {
            Self::Start(bits) => (bits <= len).then_some(bits),
            Self::End(bits) => len.checked_sub(bits),
        }
    }

    /// As Python's slices have it: negative from the end, and none for the end itself.
    pub fn index(self) -> Option<i64> {
        match self {
            Self::Start(bits) => Some(bits as i64),
            Self::End(bits) => (bits > 0).then_some(-(bits as i64)),
        }
    }

    pub(super) fn later(self, by: usize) -> Self {
        match self {
            Self::Start(bits) => Self::Start(bits + by),
            Self::End(bits) => Self::End(bits - by),
        }
    }
}

/// The order in which bits are taken, where that is not the order in which they stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Order {
    /// Each covered byte is taken from its lowest bit.
    pub reflect_in: bool,
    /// The check's bits are reversed.
    pub reflect_out: bool,
    /// The check's lowest byte comes first, or its lowest nibble if that is the unit.
    pub little_endian: bool,
}

/// Where a check is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Of the check's field.
    pub start: Position,
    /// In bits.
    pub width: usize,
    /// The first covered bit, and the one after the last.
    pub covers: [Position; 2],
    /// Of the bits.
    pub order: Order,
    /// The bits that are reflected together, and that a sum adds at a time: 8, or 4.
    pub unit: usize,
}

impl Layout {
    /// The field and the covered bits in a packet of this length, if it has room for them.
    pub fn within(&self, len: usize) -> Option<[Range<usize>; 2]> {
        let (start, cover) = (self.start.within(len)?, self.covers[0].within(len)?..self.covers[1].within(len)?);
        let field = start..start + self.width;
        let is_apart = field.end <= cover.start || cover.end <= field.start;
        let is_whole = !self.order.reflect_in || cover.len().is_multiple_of(self.unit);
        (field.end <= len && cover.start <= cover.end && is_apart && is_whole).then_some([field, cover])
    }

    /// From the first bit of either to the last.
    pub(super) fn span(&self, len: usize) -> Option<Range<usize>> {
        self.within(len).map(|[field, cover]| field.start.min(cover.start)..field.end.max(cover.end))
    }

    /// The message, and the check as a value of the register.
    pub(super) fn parts(&self, packet: &Bits) -> Option<(Bits, u64)> {
        let [field, cover] = self.within(packet.len)?;
        let (message, sent) = (packet.slice(cover), packet.get(field.start, self.width));
        let message = if self.order.reflect_in { message.reflected(self.unit) } else { message };
        Some((message, self.sent(sent)))
    }

    /// A value of the register as it stands in the field, and the other way round.
    pub(super) fn sent(&self, value: u64) -> u64 {
        let value = self.reflected_out(value);
        match (self.order.little_endian, self.unit) {
            (false, _) => value,
            (true, 4) => (value as u8).rotate_left(4).into(),
            (true, _) => value.swap_bytes() >> (64 - self.width),
        }
    }

    pub(super) fn reflected_out(&self, value: u64) -> u64 {
        if self.order.reflect_out { reversed(value, self.width) } else { value }
    }
}
