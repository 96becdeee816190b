//! One check that was found, and how it is computed.

use super::bits::{Bits, mask};
use super::catalogue::{self, Entry};
use super::constants::Constants;
use super::layout::{Layout, Position};
use super::ring::Ring;
use super::whitening::{Overlay, Whitening};
use lincomp_core::Doubt;
use std::fmt;
use std::ops::Range;

/// The kind of a check. It prints as its name in the key `kind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The message times x^w, modulo a polynomial.
    Crc,
    /// The message times some other key.
    Digest,
    /// The sum of the message's bytes or nibbles, or its negative.
    Sum,
    /// The XOR of its words.
    Xor,
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// From a message to its check, but for the constant.
#[derive(Clone, Debug)]
pub enum CheckRule {
    Linear {
        ring: Ring,
        key: u64,
    },
    /// With an end-around carry, as in ones' complement, the sum is modulo 2^w - 1.
    Sum {
        is_negated: bool,
        is_end_around: bool,
    },
}

impl CheckRule {
    pub fn ring(&self) -> Option<&Ring> {
        if let Self::Linear { ring, .. } = self { Some(ring) } else { None }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Linear { ring, key } if *key != ring.crc_key() => Kind::Digest,
            Self::Linear { ring, .. } if ring.is_xor() => Kind::Xor,
            Self::Linear { .. } => Kind::Crc,
            Self::Sum { .. } => Kind::Sum,
        }
    }

    pub fn is_end_around(&self) -> bool {
        matches!(self, Self::Sum { is_end_around: true, .. })
    }

    /// The modulus of a sum.
    pub fn modulus(&self, layout: &Layout) -> u64 {
        (1 << layout.width) - u64::from(self.is_end_around())
    }

    /// The message's part of the check.
    fn of_message(&self, layout: &Layout, message: &Bits) -> u64 {
        match *self {
            Self::Linear { ref ring, key } => ring.product(ring.remainder(message), key),
            Self::Sum { is_negated, .. } => {
                let bytes = message.words.iter().flat_map(|word| word.to_le_bytes()).map(u64::from);
                let sum: u64 = bytes.map(|byte| if layout.unit == 4 { byte / 16 + byte % 16 } else { byte }).sum();
                let modulus = self.modulus(layout);
                if is_negated { modulus - sum % modulus } else { sum % modulus }
            }
        }
    }

    /// The constant that makes this value the message's check.
    pub fn constant(&self, layout: &Layout, message: &Bits, value: u64) -> u64 {
        let own = self.of_message(layout, message);
        if self.ring().is_some() { value ^ own } else { (value + self.modulus(layout) - own) % self.modulus(layout) }
    }

    fn value(&self, layout: &Layout, message: &Bits, constant: u64) -> u64 {
        let own = self.of_message(layout, message);
        match self {
            Self::Linear { .. } => own ^ constant,
            // A carry that goes round leaves all ones, and never zero.
            Self::Sum { is_negated: false, is_end_around: true } => {
                (own + constant + mask(layout.width) - 1) % mask(layout.width) + 1
            }
            Self::Sum { .. } => (own + constant) % self.modulus(layout),
        }
    }
}

/// A check, with its evidence.
#[derive(Clone, Debug)]
pub struct Check {
    /// Where it is.
    pub layout: Layout,
    /// The bits that it saves in describing the packets, after the cost of naming it.
    pub saved_bits: f64,
    /// [`Doubt::FewTerms`] or [`Doubt::Place`].
    pub doubts: Vec<Doubt>,
    pub(super) rule: CheckRule,
    pub(super) overlay: Overlay,
    pub(super) constants: Constants,
    /// The bits that its constants save, against one for each length. If they are few, the edges of its cover are a guess.
    pub(super) confirming_bits: f64,
    /// A packet that passes, the part of its cover that was seen to vary, and the lengths that were seen.
    pub(super) example: Bits,
    pub(super) varying: Range<usize>,
    pub(super) lengths: Vec<usize>,
}

/// Constants that save this many bits show where the cover starts, and hold for other lengths.
const CONFIRMED_BITS: f64 = 2.0;

impl Check {
    /// Its kind.
    pub fn kind(&self) -> Kind {
        self.rule.kind()
    }

    /// With its top bit. A sum has none.
    pub fn polynomial(&self) -> Option<u128> {
        self.rule.ring().map(|ring| ring.polynomial)
    }

    /// What the last covered bit adds to a digest's register. Each earlier bit adds x times what the next does.
    pub fn key(&self) -> Option<u64> {
        if let (Kind::Digest, CheckRule::Linear { key, .. }) = (self.kind(), &self.rule) { Some(*key) } else { None }
    }

    /// Whether it is a sum that is subtracted.
    pub fn is_negated(&self) -> bool {
        matches!(self.rule, CheckRule::Sum { is_negated: true, .. })
    }

    /// Whether it is a sum whose carries are added back in, as in ones' complement.
    pub fn is_end_around(&self) -> bool {
        self.rule.is_end_around()
    }

    /// The initial value and the final XOR, as the catalogue gives them, if the packets tell them apart. A sum or an XOR has
    /// only the second, which is added to it.
    pub fn init_and_xorout(&self) -> Option<[u64; 2]> {
        let [init, xorout] = self.constants.apart(&self.rule)?;
        Some([init, if self.kind() == Kind::Sum { xorout } else { self.layout.reflected_out(xorout) }])
    }

    /// Otherwise, the constant for each number of covered bits that was seen.
    pub fn constants_by_length(&self) -> Vec<(usize, u64)> {
        let covered = self.lengths.iter().filter_map(|&len| Some(self.layout.within(len)?[1].len()));
        let mut all: Vec<_> = covered.filter_map(|len| Some((len, self.constants.at(&self.rule, len)?))).collect();
        all.dedup();
        all
    }

    /// Its names in the catalogue of CRCs.
    pub fn names(&self) -> Vec<String> {
        let is_own = |entry: &&Entry| {
            let constant = Constants::of_entry(entry, &self.layout);
            // Initial values may differ by a part that no length of whole bytes can show.
            let agrees = |len: usize| self.constants.at(&self.rule, len) == constant.at(&self.rule, len);
            self.init_and_xorout().is_some() && agrees(0) && agrees(8)
        };
        entries_for(&self.rule, &self.layout).filter(is_own).map(Entry::name).collect()
    }

    /// The standard's keystream that lies over the packet, if one does.
    pub fn whitening(&self) -> Option<&Whitening> {
        if let Overlay::Whitening(whitening) = &self.overlay { Some(whitening) } else { None }
    }

    /// Where that starts, in a packet of this length.
    pub fn whitening_start(&self, len: usize) -> Option<usize> {
        self.layout.span(len)?.start.checked_sub(self.whitening()?.lead)
    }

    /// Whether it holds for the packet with every bit inverted.
    pub fn is_inverted(&self) -> bool {
        matches!(self.overlay, Overlay::Inversion)
    }

    /// A packet that passes.
    pub fn example(&self) -> lincomp_core::Sequence {
        self.example.to_sequence()
    }

    /// The parts of that packet at the two ends of the cover that never varied, so that they may not be covered.
    pub fn unsure_edges(&self) -> Vec<Range<usize>> {
        let [_, cover] = self.layout.within(self.example.len).expect("the example has the check");
        // Where a CRC's cover ends is fixed by its key.
        let end = if self.kind() == Kind::Crc { cover.end } else { self.varying.end };
        let edges = [cover.start..self.varying.start, end..cover.end].into_iter();
        edges.filter(|edge| !edge.is_empty() && self.confirming_bits < CONFIRMED_BITS).collect()
    }

    /// Whether this packet's check rests on something that the packets did not show.
    pub(super) fn is_unsure_of(&self, packet: &Bits) -> bool {
        let differs = |edge: &Range<usize>| {
            edge.end > packet.len || packet.slice(edge.clone()) != self.example.slice(edge.clone())
        };
        let is_at_fixed_place =
            [self.layout.start, self.layout.covers[1]].iter().all(|own| matches!(own, Position::Start(_)));
        let is_guess = if is_at_fixed_place { self.lengths.len() == 1 } else { self.confirming_bits < CONFIRMED_BITS };
        let has_new_length = !self.lengths.contains(&packet.len);
        self.field_for(packet).is_some() && ((has_new_length && is_guess) || self.unsure_edges().iter().any(differs))
    }

    /// Where its field starts in this packet, and what should stand there.
    fn field_for(&self, packet: &Bits) -> Option<(usize, u64)> {
        let (layout, plain) = (&self.layout, self.overlay.toggled(packet, &self.layout)?);
        let (message, _) = layout.parts(&plain)?;
        let value = self.rule.value(layout, &message, self.constants.at(&self.rule, message.len)?);
        let start = layout.start.within(packet.len)?;
        Some((start, layout.sent(value) ^ plain.get(start, layout.width) ^ packet.get(start, layout.width)))
    }

    pub(super) fn fill(&self, packet: &mut Bits) -> Option<()> {
        self.field_for(packet).map(|(start, value)| packet.set(start, self.layout.width, value))
    }

    /// There is no verdict if its length needs a constant that is not known.
    pub(super) fn passes(&self, packet: &Bits) -> Option<bool> {
        if self.layout.within(packet.len).is_none() {
            return Some(false);
        }
        self.field_for(packet).map(|(start, value)| packet.get(start, self.layout.width) == value)
    }
}

/// The catalogue's CRCs with this polynomial and these reflections.
pub fn entries_for(rule: &CheckRule, layout: &Layout) -> impl Iterator<Item = &'static Entry> + Clone + use<> {
    let is_crc = matches!(rule.kind(), Kind::Crc | Kind::Xor);
    let own =
        rule.ring().filter(|_| is_crc).map(|ring| (ring.polynomial, layout.order.reflect_in, layout.order.reflect_out));
    // An XOR is the same whether or not it is reflected.
    let is_xor = rule.kind() == Kind::Xor;
    let is_own = move |entry: &&Entry| {
        own.is_some_and(|own| {
            own.0 == entry.polynomial && (is_xor || (own.1, own.2) == (entry.reflect_in, entry.reflect_out))
        })
    };
    catalogue::ENTRIES.iter().filter(is_own)
}
