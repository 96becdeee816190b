//! Where a keystream lies in a capture. Each layout is a file here, with a [`Placement`], and a variant of [`CaptureLayout`].

mod bursts;
mod frames;
mod packets;
mod stream;

pub use bursts::Bursts;
pub use frames::Frames;
pub use packets::Packets;
pub use stream::Stream;

use super::readings::Reading;
use crate::register::{Register, Slip};
use lincomp_core::{Result, Sequence};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum CaptureLayout {
    Stream(Stream),
    Frames(Frames),
    Packets(Packets),
    Bursts(Bursts),
    /// There is no keystream: the data is the capture times the polynomial.
    SelfSynchronising,
}

impl CaptureLayout {
    pub fn whole(len: usize) -> Self {
        Self::Stream(Stream { range: 0..len, slips: Vec::new() })
    }

    pub fn placement(&self) -> Option<&dyn Placement> {
        match self {
            Self::Stream(layout) => Some(layout),
            Self::Frames(layout) => Some(layout),
            Self::Packets(layout) => Some(layout),
            Self::Bursts(layout) => Some(layout),
            Self::SelfSynchronising => None,
        }
    }

    pub fn outline(&self, reading: &Reading) -> Outline {
        self.placement().map_or_else(Outline::default, |placement| placement.outline(reading))
    }
}

pub trait Placement {
    /// What the capture would be over data of zeros. The `registers` take turns, each time that the keystream starts afresh.
    fn lay(&self, registers: &[Register], reading: &Reading) -> Result<Laid>;

    /// The bits that name this layout, in a capture of `len` bits.
    fn cost(&self, len: usize) -> f64;

    fn outline(&self, reading: &Reading) -> Outline;
}

pub struct Laid {
    /// As long as the capture. Where there is no keystream, the capture's own bits stand in.
    pub expected: Sequence,
    /// The part that is data.
    pub data: Range<usize>,
    /// How many bits within that part were copied from the capture.
    pub copied: usize,
}

/// A layout in the terms of `descramble`. The keys, the text, the plot and the undoing command are all made from this.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    /// What one unbroken keystream covers.
    pub range: Option<Range<usize>>,
    pub slips: Vec<Slip>,
    pub frames: Option<Frames>,
    /// Of each frame or packet.
    pub header: Option<usize>,
    /// Each place at which the keystream starts afresh, after any header.
    pub restarts: Vec<usize>,
    /// Whether those places follow no rule, and must be listed.
    pub lists_restarts: bool,
    /// Whether each byte of the keystream is reversed.
    pub turns_key: bool,
}

impl Outline {
    /// Whether this bit belongs to the header of a whole frame or packet.
    pub fn is_header(&self, position: usize) -> bool {
        let next = self.restarts.get(self.restarts.partition_point(|&restart| restart <= position));
        next.zip(self.header).is_some_and(|(restart, header)| restart - position <= header)
    }
}

/// The first `len` bits of each register's output.
fn keystreams(registers: &[Register], len: usize) -> Result<Vec<Sequence>> {
    registers.iter().map(|register| register.generate(len as u64)?.into_sequence()).collect()
}
