//! The ways in which the input may be bits.
//!
//! Each reading can be turned back into the input, given its `overhead`. So descriptions of different readings can be compared.

mod excerpt;
mod line;
mod sync_bits;
mod words;

pub use excerpt::excerpt;
pub use line::differential;

use super::bits::window;
use crate::register::{LineCode, SyncBits};
use lincomp_core::{BitOrder, Result, Sequence};
use lincomp_input::{Input, Word};

/// How the input became the bits of a reading.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Route {
    pub numbers: Option<Numbers>,
    /// The bits that each of those numbers gave, unless that was only its sign.
    pub word_bits: Option<usize>,
    /// The bits in each word of the reading, if it is words.
    pub width: Option<usize>,
    pub order: Option<BitOrder>,
    pub oversampling: Option<f64>,
    pub line_code: Option<LineCode>,
    pub sync_bits: Option<SyncBits>,
}

/// A way of taking numbers that no option gave.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numbers {
    Signs,
    /// The levels of a line code that has three.
    Levels,
    /// Listed numbers, as words.
    Listed,
    /// Bytes, which are words of this type, of which only the lower bits may be in use.
    Narrowed(Word),
}

#[derive(Clone)]
pub struct Reading {
    pub bits: Sequence,
    /// Which of them say nothing.
    pub unknown: Option<Sequence>,
    pub route: Route,
    pub overhead: f64,
    /// The length of each packet, if the input has them.
    pub packets: Vec<usize>,
    /// Under a line code with one chip for each bit, the chips.
    pub levels: Option<Sequence>,
}

impl Route {
    /// Whether the bits are the input's own, with nothing of the line undone.
    pub fn is_direct(&self) -> bool {
        self.oversampling.is_none() && self.line_code.is_none() && self.sync_bits.is_none()
    }

    /// The order of the bits in a byte, if the reading still has the input's bytes.
    pub fn byte_order(&self) -> Option<BitOrder> {
        let keeps_places = self.line_code.is_none_or(|code| code.rule().chips == 1);
        self.order.filter(|_| keeps_places && self.oversampling.is_none() && self.sync_bits.is_none())
    }
}

impl Reading {
    fn new(bits: Sequence, route: Route) -> Self {
        Self { bits, unknown: None, route, overhead: 0.0, packets: Vec::new(), levels: None }
    }

    /// Whether the bits are the input's bytes, so that a header or a frame is likely to be whole ones.
    pub fn is_bytes(&self) -> bool {
        self.route.byte_order().is_some() && self.route.width.is_none_or(|width| width == 8)
    }

    pub fn packet_starts(&self) -> Vec<usize> {
        self.packets.iter().scan(0, |end, len| Some(std::mem::replace(end, *end + len))).collect()
    }

    /// The length of the input's description, if these bits are given as they are.
    pub fn size(&self) -> f64 {
        self.overhead + self.bits.len() as f64
    }

    /// The value of each of the first words of this width.
    pub fn words(&self, width: usize, most: usize) -> Vec<u64> {
        let words = self.bits.bits();
        let value = |index: usize| match (self.route.order, window(words, index * width, width)) {
            (Some(BitOrder::Lsb), word) => word,
            (_, word) => word.reverse_bits() >> (64 - width),
        };
        (0..most.min(self.bits.len() / width)).map(value).collect()
    }
}

/// All but those of [`differential`], which are made only if the others settle nothing.
pub fn all(input: &Input) -> Result<Vec<Reading>> {
    let mut readings = match input.terms.field().is_binary() {
        true => words::of_bits(input),
        false => words::of_numbers(&input.terms)?,
    };
    readings.extend(line::of_three_levels(&input.terms)?);
    if input.unknown.is_some() || !input.packets.is_empty() {
        return Ok(readings);
    }
    for undo in [line::clocked, line::in_cells, sync_bits::removed] {
        for index in 0..readings.len() {
            readings.extend(undo(&readings[index])?);
        }
    }
    Ok(readings)
}
