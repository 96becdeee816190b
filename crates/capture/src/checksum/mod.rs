//! Finds the checks in a set of packets, by minimum description length.
//!
//! A check of w bits is `key * message + constant` modulo a polynomial g over GF(2), where the constant depends only on the
//! length. A CRC has the key x^w, a digest has another, and an XOR has g = x^w + 1. A sum is their rival.
//!
//! ```text
//! packets  ->  layouts, likeliest first  ->  rules  ->  constants  ->  evidence  ->  the best that are independent
//!              (views)                       (solving)  (constants)    (judging)     (search)
//! ```
//!
//! The difference of two packets of one length has no constant, header or whitening. So g divides a gcd of such differences.

mod bits;
mod catalogue;
mod check;
mod constants;
mod emit;
mod judging;
mod layout;
mod ring;
mod search;
mod solving;
#[cfg(test)]
mod tests;
mod views;
mod whitening;

pub use check::{Check, Kind};
pub use emit::Language;
pub use layout::{Layout, Order, Position};
pub use ring::Ring;
pub use whitening::Whitening;

use bits::Bits;
use lincomp_core::{Doubt, Result, Sequence, grouped, invalid, past_limit};

pub const MOST_PACKETS: usize = 1_000_000;
pub const LONGEST_PACKET_BYTES: usize = 4096;

/// What [`find_checks`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checks {
    /// In the order of their places.
    pub checks: Vec<Check>,
    /// The packets, counted from 0, that fail a check.
    pub outliers: Vec<usize>,
    /// Those whose length no other packet has, where each length needs a constant of its own.
    pub unchecked: Vec<usize>,
    /// How many packets differ from each other.
    pub different: usize,
    /// The most of those that have one length.
    pub of_one_length: usize,
    /// The length of those, in bits.
    pub usual_len: usize,
}

/// The checks that these packets of bits hold: CRCs, digests, sums and XORs of 4 to 64 bits. Up to a third of the packets may
/// be wrong.
///
/// ```
/// use lincomp::{BitOrder, Sequence, checksum::find_checks};
/// let packet = |hex| Sequence::from_hex(hex, BitOrder::Msb).unwrap();
/// let found = find_checks(&["01030000000ac5cd", "010300010001d5ca", "010600010003980b", "1103006b00037687"].map(packet))?;
/// assert_eq!(found.checks[0].names(), ["CRC-16/MODBUS"]);
/// assert_eq!(found.completed(&packet("0103000000010000")), Some(packet("010300000001840a")));
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the packets are not bits, are too many or too long, or the search is cancelled.
pub fn find_checks(packets: &[Sequence]) -> Result<Checks> {
    if packets.len() > MOST_PACKETS {
        return Err(past_limit!("there are more packets than the limit of {}", grouped(MOST_PACKETS))
            .advise("a few dozen that differ are enough"));
    }
    if let Some(number) = packets.iter().position(|packet| packet.len() > 8 * LONGEST_PACKET_BYTES) {
        let limit = grouped(LONGEST_PACKET_BYTES);
        return Err(past_limit!("packet {} is longer than the limit of {limit} bytes", number + 1)
            .advise("give each packet a line of its own"));
    }
    if let Some(packet) = packets.iter().find(|packet| !packet.field().is_binary()) {
        return Err(invalid!("a packet is bits, but these terms are over {}", packet.field()));
    }
    search::run(&Vec::from_iter(packets.iter().map(Bits::of)))
}

impl Checks {
    /// The packet with its checks filled in. There is none if it is too short, or its length needs a constant that is not known.
    pub fn completed(&self, packet: &Sequence) -> Option<Sequence> {
        let mut bits = Bits::of(packet);
        // One check may cover another.
        for check in self.checks.iter().cycle().take(self.checks.len().pow(2)) {
            check.fill(&mut bits)?;
        }
        (!self.checks.is_empty()).then(|| bits.to_sequence())
    }

    /// The doubts about the checks, and about completing these packets with them.
    pub fn doubts(&self, completing: &[Sequence]) -> Vec<Doubt> {
        let goes_beyond = |check: &Check| completing.iter().any(|packet| check.is_unsure_of(&Bits::of(packet)));
        let has = |doubt: &Doubt| {
            self.checks
                .iter()
                .any(|check| check.doubts.contains(doubt) || (*doubt == Doubt::Place && goes_beyond(check)))
        };
        [Doubt::FewTerms, Doubt::Place].into_iter().filter(has).collect()
    }
}
