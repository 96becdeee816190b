//! A register and where it runs: one way in which a capture may have been made.

use super::bits::{joined, ones, repeated, without, xor, zeros};
use super::phase::Phase;
use super::readings::Reading;
use crate::register::{Code, Mask, Register, Slip, Standard, inverted_if};
use crate::{Polynomial, Result, Sequence};
use std::ops::Range;
use std::sync::LazyLock;

/// The polynomials that need only be named.
pub static LISTED: LazyLock<Vec<Polynomial>> = LazyLock::new(|| {
    let mut listed = Vec::new();
    for connection in Standard::all().iter().map(|standard| standard.connection.clone()).chain(Code::connections()) {
        if !listed.contains(&connection) {
            listed.push(connection);
        }
    }
    listed
});

#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    /// It has full degree.
    pub connection: Polynomial,
    pub interleave: usize,
    /// Where the key starts. A self-synchronising scrambler has none.
    pub state: Sequence,
    pub inverted: bool,
    pub layout: Layout,
    pub states: Option<States>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Layout {
    /// The key runs once, over this range.
    Stream {
        range: Range<usize>,
        slips: Vec<Slip>,
    },
    /// It starts afresh after the header of each frame. The first whole frame starts at `first`.
    Frames {
        len: usize,
        header: usize,
        first: usize,
    },
    /// Or after that of each packet.
    Packets {
        header: usize,
    },
    SelfSynchronising,
}

/// The words are the contents of one register, after each step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct States {
    pub notation: Mask,
    pub length: usize,
    pub mask: u64,
    pub seed: u64,
}

/// What is left of a reading without a model's key.
pub struct Residual {
    /// As long as the reading, and zero where the model says nothing.
    pub bits: Sequence,
    pub ones: usize,
    /// The part that is data.
    pub data: Range<usize>,
    /// How many bits of the reading must be given as they are.
    pub literal: usize,
}

impl Residual {
    /// Of ones, in the data.
    pub fn share(&self) -> f64 {
        self.ones as f64 / self.data.len().max(1) as f64
    }
}

impl Layout {
    pub fn whole(len: usize) -> Self {
        Self::Stream { range: 0..len, slips: Vec::new() }
    }

    /// Whether this bit belongs to the header of a frame.
    pub fn is_header(&self, position: usize) -> bool {
        matches!(*self, Self::Frames { len, header, first } if (position + len - first) % len < header)
    }
}

impl Model {
    /// Its key starts at `start`.
    pub fn additive(phase: &Phase, start: isize, inverted: bool, layout: Layout) -> Result<Self> {
        let state = phase.state_at(start)?;
        Ok(Self { connection: phase.connection.clone(), interleave: 1, state, inverted, layout, states: None })
    }

    pub fn self_synchronising(connection: &Polynomial, inverted: bool) -> Self {
        let layout = Layout::SelfSynchronising;
        Self { connection: connection.clone(), interleave: 1, state: zeros(0), inverted, layout, states: None }
    }

    pub fn length(&self) -> usize {
        self.connection.len() - 1
    }

    /// The one register that gives the key, interleaved and inverted as it is.
    pub fn register(&self) -> Result<Register> {
        let delays: Vec<_> =
            self.connection.coefficients().support().map(|delay| (delay * self.interleave, 1.into())).collect();
        let spread = Sequence::sparse(self.connection.field(), self.length() * self.interleave + 1, &delays)?;
        let state = Some(self.state.clone()).filter(|state| !state.is_empty());
        Register::new(Polynomial::new(spread), state)?.with_inversion(self.inverted)
    }

    fn key(&self, len: usize) -> Result<Sequence> {
        self.register()?.generate(len as u64)?.into_sequence()
    }

    /// A header is part of the model: it is given once, and each later one is compared with it.
    pub fn residual(&self, reading: &Reading) -> Result<Residual> {
        let bits = &reading.bits;
        let total = bits.len();
        let (expected, data, literal) = match self.layout {
            Layout::Stream { ref range, ref slips } => {
                let gained: usize = slips.iter().map(|slip| slip.gained()).sum();
                (self.slipped_key(bits, range, slips)?, range.clone(), total - range.len() + gained)
            }
            Layout::Frames { len, header, first } => {
                let frame = joined(&bits.part(first, header), &self.key(len - header)?);
                let lead = (len - first) % len;
                (repeated(&frame, lead + total).part(lead, total), 0..total, header)
            }
            Layout::Packets { header } => {
                let longest = reading.hints.packets.iter().copied().fold(header, usize::max);
                let packet = joined(&bits.part(0, header), &self.key(longest - header)?);
                let mut expected = zeros(0);
                reading.hints.packets.iter().try_for_each(|&len| expected.append(&packet.part(0, len)))?;
                (expected, 0..total, header)
            }
            Layout::SelfSynchronising => {
                let start = self.length().min(total);
                let data = inverted_if(self.inverted, self.connection.segment(bits, start, total - start));
                (xor(bits, &joined(&zeros(start), &data)), start..total, start)
            }
        };
        let left = xor(bits, &expected);
        let bits = reading.unknown.as_ref().map_or_else(|| left.clone(), |unknown| without(&left, unknown));
        Ok(Residual { ones: ones(&bits), bits, data, literal })
    }

    /// The key as it lies in the capture. Where there is none, the capture's own bits stand in.
    fn slipped_key(&self, bits: &Sequence, range: &Range<usize>, slips: &[Slip]) -> Result<Sequence> {
        let key = self.key(range.len() + slips.iter().map(|slip| slip.lost()).sum::<usize>())?;
        let mut laid = bits.part(0, range.start);
        let mut used = 0;
        for slip in slips {
            let len = slip.position - laid.len();
            laid.append(&key.part(used, len))?;
            laid.append(&bits.part(slip.position, slip.gained()))?;
            used += len + slip.lost();
        }
        laid.append(&key.part(used, range.end - laid.len()))?;
        laid.append(&bits.slice(range.end..usize::MAX))?;
        Ok(laid)
    }
}
