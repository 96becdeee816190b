//! Packets at any places in a noisy capture. The keystream runs from each start to the next.

use super::{Laid, Outline, Placement, keystreams};
use crate::identify::bits::scattered;
use crate::identify::constants::UNUSUAL;
use crate::identify::readings::Reading;
use crate::register::Register;
use lincomp_core::Result;

#[derive(Clone, Debug, PartialEq)]
pub struct Bursts {
    /// In order. There is at least one.
    pub starts: Vec<usize>,
    /// Whether each byte of the keystream is reversed.
    pub turns_key: bool,
}

impl Placement for Bursts {
    fn lay(&self, registers: &[Register], reading: &Reading) -> Result<Laid> {
        let total = reading.bits.len();
        let ends = self.starts[1..].iter().chain([&total]);
        let lens: Vec<_> = self.starts.iter().zip(ends).map(|(start, end)| end - start).collect();
        let longest = lens.iter().max().expect("there is a burst").next_multiple_of(8);
        let key = keystreams(registers, longest)?.swap_remove(0);
        let key = if self.turns_key { key.in_other_bit_order() } else { key };
        let mut expected = reading.bits.part(0, self.starts[0]);
        lens.into_iter().try_for_each(|len| expected.append(&key.part(0, len)))?;
        Ok(Laid { expected, data: self.starts[0]..total, copied: 0 })
    }

    fn cost(&self, len: usize) -> f64 {
        UNUSUAL + scattered(len, self.starts.len()) + if self.turns_key { 2.0 } else { 1.0 }
    }

    fn outline(&self, _: &Reading) -> Outline {
        Outline { restarts: self.starts.clone(), lists_restarts: true, turns_key: self.turns_key, ..Outline::default() }
    }
}
