//! Writes terms as they are made.

use lincomp_core::{BitOrder, Element, Field, Message, Result, Sequence, invalid, named_choices};
use std::io::Write;

/// A packet is held until it ends, or has this many bits.
const HELD_PACKET_BITS: usize = 1 << 24;

named_choices! {
    /// A way of writing terms.
    Encoding {
        /// The characters 0 and 1.
        #[default]
        Bits = "bits",
        /// Hex digits.
        Hex = "hex",
        /// Raw bytes.
        Bytes = "bytes",
        /// Numbers, with commas.
        List = "list",
    }
}

/// What is known of some terms before any is made.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The field of the terms.
    pub field: Field,
    /// Whether they come in packets.
    pub has_packets: bool,
    /// How many there are, and the order in which they fill bytes, unless those depend on the input.
    pub size: Option<(u64, BitOrder)>,
    /// What a user should know.
    pub remarks: Vec<Message>,
}

/// Takes each block of terms, the order in which bits fill a byte, and whether the block ends a packet.
pub type Sink<'a> = &'a mut dyn FnMut(Sequence, BitOrder, bool) -> Result<()>;

/// Writes terms in an [`Encoding`], with a line for each packet.
#[derive(Debug)]
pub struct Writer {
    encoding: Encoding,
    has_packets: bool,
    order: BitOrder,
    /// The terms that do not yet fill a byte, or end a packet.
    held: Sequence,
    /// How many terms are on the line.
    written: u64,
}

impl Writer {
    /// With no encoding, bits are written as bits, and other terms as a list.
    ///
    /// # Errors
    /// If the encoding cannot hold such terms.
    pub fn new(plan: &Plan, encoding: Option<Encoding>) -> Result<Self> {
        let Plan { field, has_packets, size, .. } = plan;
        let encoding = encoding.unwrap_or(if field.is_binary() { Encoding::Bits } else { Encoding::List });
        // A list of bytes is how GF(2^8) is read, so it may be written so too.
        let is_byte_field = field.order() == Some(256.into());
        if encoding != Encoding::List && !field.is_binary() && (encoding == Encoding::Bits || !is_byte_field) {
            return Err(invalid!("terms over {field} are not bits").advise("use `to=list`"));
        }
        if *has_packets && encoding == Encoding::Bytes {
            return Err(
                invalid!("raw bytes cannot keep packets apart").advise("use `to=hex`, which has a line for each")
            );
        }
        let (count, order) = size.unwrap_or_default();
        let writer = Self { encoding, has_packets: *has_packets, order, held: Sequence::zeros(field, 0), written: 0 };
        writer.ensure_whole(order, count).map(|()| writer)
    }

    /// Whether several terms go into each hex digit or byte.
    pub fn packs_bits(&self) -> bool {
        self.held.field().is_binary() && matches!(self.encoding, Encoding::Hex | Encoding::Bytes)
    }

    /// Takes what a [`Sink`] takes.
    ///
    /// # Errors
    /// If `out` fails, or a long packet would need padding.
    pub fn push(&mut self, out: &mut dyn Write, block: Sequence, order: BitOrder, ends_packet: bool) -> Result<()> {
        self.order = order;
        if self.held.is_empty() {
            self.held = block
        } else {
            self.held.append(&block)?
        }
        if ends_packet && self.has_packets {
            if self.encoding == Encoding::Hex && !self.held.len().is_multiple_of(8) {
                if self.written > 0 {
                    self.ensure_whole(BitOrder::Lsb, self.written + self.held.len() as u64)?;
                }
                // As rtl_433 does, the line gives the count of bits, and then pads them.
                write!(out, "{{{}}}", self.held.len())?;
                self.held = self.held.part(0, self.held.len().next_multiple_of(8));
            }
            self.write(out, self.held.len())?;
            self.written = 0;
            return Ok(out.write_all(b"\n")?);
        }
        let unit = if self.packs_bits() { 8 } else { 1 };
        let is_due = !self.has_packets || self.held.len() >= HELD_PACKET_BITS;
        if is_due { self.write(out, self.held.len() / unit * unit) } else { Ok(()) }
    }

    /// Writes the rest.
    ///
    /// # Errors
    /// If `out` fails, or the bits would need padding.
    pub fn finish(mut self, out: &mut dyn Write) -> Result<()> {
        if self.has_packets {
            return Ok(());
        }
        self.ensure_whole(self.order, self.written + self.held.len() as u64)?;
        self.write(out, self.held.len())?;
        Ok(out.write_all(if self.encoding == Encoding::Bytes { b"" } else { b"\n" })?)
    }

    fn ensure_whole(&self, order: BitOrder, len: u64) -> Result<()> {
        let (unit, name) =
            if (self.encoding, order) == (Encoding::Hex, BitOrder::Msb) { (4, "hex digits") } else { (8, "bytes") };
        if !self.packs_bits() || len.is_multiple_of(unit) {
            return Ok(());
        }
        Err(invalid!("whole {name} cannot hold exactly {len} of the bits, and padding would change the complexity")
            .advise(format!("use a multiple of {unit}, or `to=bits`")))
    }

    /// Writes the first `count` of the terms that are held.
    fn write(&mut self, out: &mut dyn Write, count: usize) -> Result<()> {
        let rest = self.held.slice(count..usize::MAX);
        let all = std::mem::replace(&mut self.held, rest);
        let terms = if all.len() == count { all } else { all.part(0, count) };
        let is_first = self.written == 0;
        self.written += count as u64;
        let text = match self.encoding {
            _ if terms.is_empty() => Vec::new(),
            Encoding::List => return Ok(write!(out, "{}{terms}", if is_first { "" } else { "," })?),
            Encoding::Bytes => bytes(&terms, self.order),
            Encoding::Bits => {
                let digits = |byte: u8| std::array::from_fn::<_, 8, _>(|bit| b'0' + (byte >> bit & 1));
                bytes(&terms, BitOrder::Lsb).into_iter().flat_map(digits).take(count).collect()
            }
            Encoding::Hex => {
                let digits = |byte: u8| [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]);
                let wanted = if terms.field().is_binary() { count / 4 } else { 2 * count };
                bytes(&terms, self.order).into_iter().flat_map(digits).take(wanted).collect()
            }
        };
        Ok(out.write_all(&text)?)
    }
}

/// Bits packed in this order, or the elements of GF(2^8).
fn bytes(terms: &Sequence, order: BitOrder) -> Vec<u8> {
    let byte = |term: Element| term.to_i128().expect("an element of GF(2^8) is a byte") as u8;
    terms.to_bytes(order).unwrap_or_else(|| terms.iter().map(byte).collect())
}
