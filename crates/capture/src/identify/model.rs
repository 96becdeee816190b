//! A register and where it runs: one way in which a capture may have been made.

use super::bits::{joined, ones, without, xor, zeros};
use super::constants::{LONGEST_FACTORED, SAMPLE_BITS};
use super::layouts::{CaptureLayout, Laid};
use super::phase::Phase;
use super::readings::Reading;
use crate::register::{Code, Mask, Register, Standard, inverted_if};
use lincomp_core::poly::factor;
use lincomp_core::{Polynomial, Result, Sequence, UBig};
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
    /// The degree equals the register's length.
    pub connection: Polynomial,
    pub interleave: usize,
    /// Where the keystream starts. A self-synchronising scrambler has none.
    pub state: Sequence,
    /// The state for each frame or packet in turn, if they differ. The first is `state`.
    pub seeds: Vec<Sequence>,
    pub inverted: bool,
    pub layout: CaptureLayout,
    pub states: Option<States>,
}

/// A model that a finder suggests, with what the vetoes need to know of how it came about.
#[derive(Clone)]
pub struct Candidate {
    pub model: Model,
    /// Whether the data is a mask on the reading's words.
    pub is_under_mask: bool,
    /// The same keystream, without the ends of the capture at which it fails.
    pub narrower: Vec<Model>,
}

impl From<Model> for Candidate {
    fn from(model: Model) -> Self {
        Self { model, is_under_mask: false, narrower: Vec::new() }
    }
}

/// The words are the contents of one register, after each step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct States {
    pub notation: Mask,
    pub length: usize,
    pub mask: u64,
    pub seed: u64,
}

/// What is left of a reading without a model's keystream.
pub struct Residual {
    /// As long as the reading, and zero where the model says nothing.
    pub bits: Sequence,
    pub ones: usize,
    /// The part that is data.
    pub data: Range<usize>,
    /// How many bits within that part are zero only because the model copied them from the capture.
    pub copied: usize,
}

impl Residual {
    /// The share of the data's bits that are 1.
    pub fn share(&self) -> f64 {
        self.ones as f64 / self.data.len().max(1) as f64
    }

    pub fn data_bits(&self) -> Sequence {
        self.bits.slice(self.data.clone())
    }
}

impl Model {
    /// One stream, which is not inverted and has one state.
    pub fn new(connection: &Polynomial, state: Sequence, layout: CaptureLayout) -> Self {
        Self {
            connection: connection.clone(),
            interleave: 1,
            state,
            seeds: Vec::new(),
            inverted: false,
            layout,
            states: None,
        }
    }

    /// The additive model whose keystream starts at `start`.
    pub fn additive(phase: &Phase, start: isize, inverted: bool, layout: CaptureLayout) -> Result<Self> {
        Ok(Self { inverted, ..Self::new(&phase.connection, phase.state_at(start)?, layout) })
    }

    pub fn self_synchronising(connection: &Polynomial, inverted: bool) -> Self {
        Self { inverted, ..Self::new(connection, zeros(0), CaptureLayout::SelfSynchronising) }
    }

    pub fn length(&self) -> usize {
        self.connection.len() - 1
    }

    pub fn is_additive(&self) -> bool {
        self.layout != CaptureLayout::SelfSynchronising
    }

    /// Whether some standard has this polynomial, in a scrambler of the given kind.
    pub fn has_standard(&self, is_additive: bool) -> bool {
        Standard::with_connection(&self.connection).iter().any(|standard| standard.self_synchronising != is_additive)
    }

    /// Whether the keystream starts from a standard's usual state.
    pub fn is_usual(&self) -> bool {
        let standards = Standard::with_connection(&self.connection);
        self.seeds.is_empty() && standards.iter().any(|standard| standard.state.as_ref() == Some(&self.state))
    }

    /// The one register that gives the keystream, interleaved and inverted as it is.
    pub fn register(&self) -> Result<Register> {
        self.register_from(&self.state)
    }

    fn register_from(&self, state: &Sequence) -> Result<Register> {
        let delays: Vec<_> =
            self.connection.coefficients().support().map(|delay| (delay * self.interleave, 1.into())).collect();
        let spread = Sequence::sparse(self.connection.field(), self.length() * self.interleave + 1, &delays)?;
        let state = Some(state.clone()).filter(|state| !state.is_empty());
        Register::new(Polynomial::new(spread), state)?.with_inversion(self.inverted)
    }

    /// The period of the keystream, or of a self-synchronising scrambler's response to one bit, if it is at most `most`.
    pub fn period(&self, most: usize) -> Result<Option<usize>> {
        let state = match self.state.len() == self.length() {
            true => self.state.clone(),
            false => Sequence::from_bits([true]).part(0, self.length()),
        };
        let phase = Phase { connection: self.connection.clone(), at: 0, state };
        Ok(phase.position_of(&phase.state, 1..most as isize + 1, 0)?.map(|period| period as usize))
    }

    /// 2^L - 1, if the register has that period, and is short enough for a null model to see it.
    pub fn full_period(&self) -> Result<Option<usize>> {
        if !(2..=SAMPLE_BITS.ilog2() as usize).contains(&self.length()) || self.interleave > 1 {
            return Ok(None);
        }
        let full = (1 << self.length()) - 1;
        Ok(self.period(full)?.filter(|&period| period == full))
    }

    /// Whether the polynomial has factors, and is no standard's. A scrambler's is irreducible, as a rule.
    pub fn is_product(&self) -> Result<bool> {
        if LISTED.contains(&self.connection) {
            return Ok(false);
        }
        Ok(self.length() >= LONGEST_FACTORED || !matches!(factor(&self.connection, &UBig::from(2u8))?[..], [(_, 1)]))
    }

    pub fn residual(&self, reading: &Reading) -> Result<Residual> {
        let bits = &reading.bits;
        let Laid { expected, data, copied } = match self.layout.placement() {
            Some(placement) => {
                let states = [&self.state].into_iter().chain(self.seeds.iter().skip(1));
                placement.lay(&states.map(|state| self.register_from(state)).collect::<Result<Vec<_>>>()?, reading)?
            }
            None => {
                let start = self.length().min(bits.len());
                let data = inverted_if(self.inverted, self.connection.segment(bits, start, bits.len() - start));
                Laid { expected: xor(bits, &joined(&zeros(start), &data)), data: start..bits.len(), copied: 0 }
            }
        };
        let left = xor(bits, &expected);
        let bits = reading.unknown.as_ref().map_or_else(|| left.clone(), |unknown| without(&left, unknown));
        Ok(Residual { ones: ones(&bits), bits, data, copied })
    }
}
