//! One keystream that runs once, though the capture may gain or lose bits.

use super::{Laid, Outline, Placement, keystreams};
use crate::identify::bits::count_bits;
use crate::identify::constants::{LIKELY, UNUSUAL};
use crate::identify::readings::Reading;
use crate::register::{Register, Slip};
use lincomp_core::Result;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Stream {
    pub range: Range<usize>,
    pub slips: Vec<Slip>,
}

impl Placement for Stream {
    fn lay(&self, registers: &[Register], reading: &Reading) -> Result<Laid> {
        let Self { range, slips } = self;
        let lost: usize = slips.iter().map(|slip| slip.lost()).sum();
        let key = &keystreams(registers, range.len() + lost)?[0];
        let mut expected = reading.bits.part(0, range.start);
        let mut used = 0;
        for slip in slips {
            let len = slip.position - expected.len();
            expected.append(&key.part(used, len))?;
            expected.append(&reading.bits.part(slip.position, slip.gained()))?;
            used += len + slip.lost();
        }
        expected.append(&key.part(used, range.end - expected.len()))?;
        expected.append(&reading.bits.slice(range.end..usize::MAX))?;
        Ok(Laid { expected, data: range.clone(), copied: slips.iter().map(|slip| slip.gained()).sum() })
    }

    fn cost(&self, len: usize) -> f64 {
        let position = (len as f64).log2();
        let ends = u8::from(self.range.start > 0) + u8::from(self.range.end < len);
        if ends == 0 && self.slips.is_empty() {
            return LIKELY;
        }
        let each = self.slips.iter().map(|slip| position + count_bits(slip.bits.unsigned_abs() - 1) + 1.0);
        UNUSUAL + f64::from(ends) * position + count_bits(self.slips.len()) + each.sum::<f64>()
    }

    fn outline(&self, _: &Reading) -> Outline {
        Outline { range: Some(self.range.clone()), slips: self.slips.clone(), ..Outline::default() }
    }
}
