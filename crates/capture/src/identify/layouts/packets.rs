//! The input's own packets. The header is given once, and each later one is compared with it.

use super::{Laid, Outline, Placement, keystreams};
use crate::identify::bits::{count_bits, joined};
use crate::identify::readings::Reading;
use crate::register::Register;
use lincomp_core::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Packets {
    pub header: usize,
    /// Whether each byte of the keystream is reversed.
    pub turns_key: bool,
}

impl Packets {
    pub fn after(header: usize) -> Self {
        Self { header, turns_key: false }
    }
}

impl Placement for Packets {
    fn lay(&self, registers: &[Register], reading: &Reading) -> Result<Laid> {
        let header = reading.bits.part(0, self.header);
        let longest = reading.packets.iter().copied().fold(self.header, usize::max);
        let keys = keystreams(registers, (longest - self.header).next_multiple_of(8))?;
        let keys = keys.into_iter().map(|key| if self.turns_key { key.in_other_bit_order() } else { key });
        let packets: Vec<_> = keys.map(|key| joined(&header, &key)).collect();
        let mut expected = reading.bits.part(0, 0);
        for (packet, &len) in packets.iter().cycle().zip(&reading.packets) {
            expected.append(&packet.part(0, len))?;
        }
        Ok(Laid { expected, data: 0..reading.bits.len(), copied: self.header })
    }

    fn cost(&self, _: usize) -> f64 {
        1.0 + count_bits(self.header)
    }

    fn outline(&self, reading: &Reading) -> Outline {
        let restarts = reading.packet_starts().into_iter().map(|start| start + self.header).collect();
        Outline { header: Some(self.header), restarts, turns_key: self.turns_key, ..Outline::default() }
    }
}
