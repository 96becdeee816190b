//! What may lie over a packet and its check: a standard's keystream, or an inversion of every bit.

use super::bits::Bits;
use super::layout::Layout;
use crate::register::{Register, Standard};
use lincomp_core::Result;
use std::sync::Arc;

/// The keystream may start this many bits before all that the check covers, as over a length byte. Each has its cost.
const LEADS: [(usize, f64); 3] = [(0, 0.5), (8, 2.5), (16, 3.5)];
/// What it costs to say that there is whitening, and then to name the one of most radios, or any other.
const WHITENED_BITS: f64 = 2.0;
const PN9_BITS: f64 = 1.5;
const OTHER_BITS: f64 = 7.0;

/// A standard's keystream, from its usual state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Whitening {
    /// Whose it is.
    pub standard: &'static Standard,
    /// Whether each byte of it is reversed.
    pub is_turned: bool,
    /// By how many bits it starts before the check and all that it covers.
    pub lead: usize,
    key: Arc<Bits>,
}

#[derive(Clone, Debug)]
pub enum Overlay {
    Nothing,
    Inversion,
    Whitening(Whitening),
}

pub fn keystream(standard: &Standard, is_turned: bool, len: usize) -> Result<Bits> {
    let register = Register::new(standard.connection.clone(), standard.state.clone())?;
    let key = Bits::of(&register.generate(len.next_multiple_of(8) as u64)?.into_sequence()?);
    Ok(if is_turned { key.reflected(8) } else { key })
}

impl Overlay {
    /// Those that are tried on every rule, with their costs.
    pub const PLAIN: [(Self, f64); 2] = [(Self::Nothing, 0.5), (Self::Inversion, 3.0)];

    /// Every whitening that costs no more than `most`, for packets of up to `len` bits.
    pub fn whitenings(len: usize, most: f64) -> Result<Vec<(Self, f64)>> {
        let mut all = Vec::new();
        for standard in Standard::all().iter().filter(|standard| standard.state.is_some()) {
            for is_turned in [true, false] {
                let cost = WHITENED_BITS + if standard.name == "pn9" && is_turned { PN9_BITS } else { OTHER_BITS };
                if cost <= most {
                    let key = Arc::new(keystream(standard, is_turned, len)?);
                    let whitening = |lead| Self::Whitening(Whitening { standard, is_turned, lead, key: key.clone() });
                    all.extend(LEADS.map(|(lead, more)| (whitening(lead), cost + more)));
                }
            }
        }
        all.sort_by(|a, b| a.1.total_cmp(&b.1));
        Ok(all)
    }

    /// The packet with this taken off, or put on. There is none if the keystream would start before the packet.
    pub fn toggled(&self, packet: &Bits, layout: &Layout) -> Option<Bits> {
        Some(match self {
            Self::Nothing => packet.clone(),
            Self::Inversion => packet.joined_by(packet, |word, _| !word).slice(0..packet.len),
            Self::Whitening(Whitening { standard, is_turned, lead, key }) => {
                let len = packet.len - layout.span(packet.len)?.start.checked_sub(*lead)?;
                match len <= key.len {
                    true => packet.xor(&key.slice(0..len)),
                    false => packet.xor(&keystream(standard, *is_turned, len).ok()?.slice(0..len)),
                }
            }
        })
    }
}
