//! What `identify` finds.

use super::{Register, Standard};
use crate::{BitOrder, Polynomial, Result, Sequence};

/// A register whose output the bits are, but for some errors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// The base-2 logarithm of a bound on the chance that independent bits, fair or biased, fit some register as well.
    pub false_alarm_log2: f64,
    /// That of one register. Its degree is the register's length L.
    pub connection: Polynomial,
    /// k, when the bits are k interleaved outputs of that register; else 1.
    pub interleave: usize,
    /// The first k L bits, with errors corrected and inversion undone.
    pub state: Sequence,
    /// How bytes become the bits, or `None` if the input was bits.
    pub bit_order: Option<BitOrder>,
    /// Whether the bits are the inverse of the output.
    pub inverted: bool,
    /// The wrong bits, counted from 0 in that order.
    pub error_positions: Vec<usize>,
    /// The standards with this polynomial, whatever their polarity.
    pub standards: Vec<&'static Standard>,
    /// The steps to this state from the usual one of the first of them.
    pub offset: Option<u64>,
}

impl Explanation {
    /// The one register that gives the bits without their errors, interleaved and inverted as they are.
    pub fn register(&self) -> Result<Register> {
        let delays: Vec<_> =
            self.connection.coefficients().support().map(|delay| (delay * self.interleave, 1.into())).collect();
        let spread = Sequence::sparse(self.connection.field(), delays.last().map_or(0, |last| last.0 + 1), &delays)?;
        Register::new(Polynomial::new(spread), Some(self.state.clone()))?.with_inversion(self.inverted)
    }
}

/// What [`identify`](super::identify()) finds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Identification {
    /// The simplest explanation, if any has a false alarm chance of 2^-32 or less: the one with the fewest bits of
    /// polynomial, state and errors.
    pub best: Option<Explanation>,
    /// A few others that also reach that level.
    pub alternatives: Vec<Explanation>,
    /// That of the best explanation; with none, the nearest that any came, which is at most 0.
    pub false_alarm_log2: f64,
}
