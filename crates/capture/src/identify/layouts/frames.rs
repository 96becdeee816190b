//! Frames of one length. The header is given once, and each later one is compared with it.

use super::{Laid, Outline, Placement, keystreams};
use crate::identify::bits::{count_bits, repeated, share_of_ones};
use crate::identify::constants::{ALIKE_SHARE, UNUSUAL};
use crate::identify::readings::Reading;
use crate::register::Register;
use lincomp_core::{Result, Sequence};

/// How a capture is cut into frames, in each of which the register starts afresh. All are counts of bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frames {
    /// The length of each.
    pub len: usize,
    /// The start of each that is not scrambled.
    pub header: usize,
    /// Where the first whole one starts.
    pub first: usize,
}

impl Frames {
    /// Whether frames of this length are nearly the same throughout.
    pub(crate) fn are_alike(bits: &Sequence, len: usize) -> bool {
        share_of_ones(&bits.differences(len)) < ALIKE_SHARE
    }
}

impl Placement for Frames {
    fn lay(&self, registers: &[Register], reading: &Reading) -> Result<Laid> {
        let Self { len, header, first } = *self;
        let total = reading.bits.len();
        let mut cycle = reading.bits.part(0, 0);
        for key in keystreams(registers, len - header)? {
            cycle.append(&reading.bits.part(first, header))?;
            cycle.append(&key)?;
        }
        let missed = (len - first) % len;
        Ok(Laid { expected: repeated(&cycle, missed + total).part(missed, total), data: 0..total, copied: header })
    }

    fn cost(&self, len: usize) -> f64 {
        let first = if self.first > 0 { (self.len as f64).log2() } else { 0.0 };
        UNUSUAL + (len as f64).log2() + count_bits(self.header) + 1.0 + first
    }

    fn outline(&self, reading: &Reading) -> Outline {
        let restarts = (self.first + self.header..reading.bits.len()).step_by(self.len).collect();
        Outline { frames: Some(*self), header: Some(self.header), restarts, ..Outline::default() }
    }
}
