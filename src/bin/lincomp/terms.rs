//! Writes generated terms as they come.

use crate::failure::{Failure, Outcome};
use crate::host;
use crate::printing::Printing;
use lincomp::report::Report;
use lincomp::{BitOrder, Field, Sequence};
use std::io::{IsTerminal, Write, stdout};
use std::path::{Path, PathBuf};

/// A packet is held until it ends, or has this many bits.
const HELD_PACKET_BITS: usize = 1 << 24;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Encoding {
    Bits,
    Hex,
    Bytes,
    List,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct TermOutput {
    /// How to write the terms [default: bits, or list outside GF(2)]
    #[arg(long, value_name = "FORMAT", conflicts_with_all = ["json", "only"])]
    to: Option<Encoding>,
    /// Write to this file, which is replaced only once complete
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    printing: Printing,
}

/// Takes each block of terms, with the order in which bits fill a byte.
pub type Sink<'a> = &'a mut dyn FnMut(Sequence, BitOrder) -> Outcome;
/// The same, and whether the block ends a packet.
pub type PacketSink<'a> = &'a mut dyn FnMut(Sequence, BitOrder, bool) -> Outcome;

impl TermOutput {
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// Whether the user chose the format.
    pub fn is_named(&self) -> bool {
        self.to.is_some()
    }

    pub fn is_text(&self) -> bool {
        self.printing.is_text()
    }

    /// Whether several terms go into each hex digit or byte.
    pub fn packs_bits(&self, field: &Field) -> bool {
        field.is_binary() && matches!(self.to, Some(Encoding::Hex | Encoding::Bytes))
    }

    /// Refuses a number of bits that would need padding.
    pub fn check_length(&self, field: &Field, order: BitOrder, len: u64) -> Outcome {
        let (unit, name) =
            if (self.to, order) == (Some(Encoding::Hex), BitOrder::Msb) { (4, "hex digits") } else { (8, "bytes") };
        if !self.packs_bits(field) || len.is_multiple_of(unit) {
            return Ok(());
        }
        Err(Failure::Refusal(format!(
            "whole {name} cannot hold exactly {len} of the bits, and padding would change the complexity; use a multiple of {unit}, or --to bits"
        )))
    }

    /// `produce` gives its sink the terms, a block at a time.
    pub fn write(&self, field: &Field, produce: impl FnOnce(Sink) -> Outcome) -> Outcome<bool> {
        let mut held = Sequence::new(field, [0; 0])?;
        if !self.printing.is_text() {
            produce(&mut |block, _| Ok(held.append(&block)?))?;
            return self.printing.print_to(self.path(), &Report::values(held));
        }
        let encoding = self.encoding(field)?;
        let unit = if self.packs_bits(field) { 8 } else { 1 };
        host::write(self.path(), |out| {
            let mut writer = Writer { out, encoding, order: BitOrder::Msb, written: 0 };
            produce(&mut |block, order| {
                writer.order = order;
                if held.is_empty() {
                    held = block
                } else {
                    held.append(&block)?
                }
                let whole = held.len() / unit * unit;
                let ready = held.slice(0..whole);
                held = held.slice(whole..usize::MAX);
                writer.write(&ready)
            })?;
            self.check_length(field, writer.order, writer.written + held.len() as u64)?;
            writer.write(&held)?;
            if encoding != Encoding::Bytes {
                out.write_all(b"\n")?;
            }
            Ok(true)
        })
    }

    /// Like [`write`](Self::write), with a line for each packet, if there are packets.
    pub fn write_packets(
        &self,
        field: &Field,
        has_packets: bool,
        produce: impl FnOnce(PacketSink) -> Outcome,
    ) -> Outcome<bool> {
        if !has_packets {
            return self.write(field, |sink| produce(&mut |block, order, _| sink(block, order)));
        }
        let empty = Sequence::new(field, [0; 0])?;
        let mut held = empty.clone();
        if !self.printing.is_text() {
            let mut packets = Vec::new();
            produce(&mut |block, _, ends_packet| {
                held.append(&block)?;
                packets.extend(ends_packet.then(|| std::mem::replace(&mut held, empty.clone())));
                Ok(())
            })?;
            return self.printing.print_to(self.path(), &Report::packets(packets)?);
        }
        if self.to == Some(Encoding::Bytes) {
            return Err(Failure::Refusal(
                "raw bytes cannot keep packets apart; use --to hex, which has a line for each".into(),
            ));
        }
        let encoding = self.encoding(field)?;
        host::write(self.path(), |out| {
            let mut writer = Writer { out, encoding, order: BitOrder::Msb, written: 0 };
            produce(&mut |block, order, ends_packet| {
                writer.order = order;
                held.append(&block)?;
                if ends_packet {
                    if encoding == Encoding::Hex && !held.len().is_multiple_of(8) {
                        if writer.written > 0 {
                            self.check_length(field, BitOrder::Lsb, writer.written + held.len() as u64)?;
                        }
                        // As rtl_433 does, it gives the count of bits, and then pads them.
                        write!(writer.out, "{{{}}}", held.len())?;
                        held.append(&Sequence::new(field, vec![0; 8 - held.len() % 8])?)?;
                    }
                    writer.write(&std::mem::replace(&mut held, empty.clone()))?;
                    writer.written = 0;
                    writer.out.write_all(b"\n")?;
                } else if held.len() >= HELD_PACKET_BITS {
                    let whole = held.len() / 8 * 8;
                    writer.write(&held.slice(0..whole))?;
                    held = held.slice(whole..usize::MAX);
                }
                Ok(())
            })?;
            Ok(true)
        })
    }

    fn encoding(&self, field: &Field) -> Outcome<Encoding> {
        let encoding = self.to.unwrap_or(if field.is_binary() { Encoding::Bits } else { Encoding::List });
        // A list of bytes is how GF(2^8) is read, so it may be written so too.
        let is_byte_field = field.order() == Some(256.into());
        if encoding != Encoding::List && !field.is_binary() && (encoding == Encoding::Bits || !is_byte_field) {
            return Err(Failure::Refusal(format!("terms over {field} are not bits; use --to list")));
        }
        if encoding == Encoding::Bytes && self.output.is_none() && stdout().is_terminal() {
            return Err(Failure::Refusal(
                "raw bytes would garble the terminal; use -o FILE, a pipe, or --to hex".into(),
            ));
        }
        Ok(encoding)
    }
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    encoding: Encoding,
    order: BitOrder,
    written: u64,
}

/// Bits packed in this order, or the elements of GF(2^8).
fn bytes(terms: &Sequence, order: BitOrder) -> Vec<u8> {
    let byte = |term: lincomp::Element| term.to_i128().expect("an element of GF(2^8) is a byte") as u8;
    terms.to_bytes(order).unwrap_or_else(|| terms.iter().map(byte).collect())
}

impl Writer<'_> {
    fn write(&mut self, terms: &Sequence) -> Outcome {
        let text = match self.encoding {
            _ if terms.is_empty() => Vec::new(),
            Encoding::List => format!("{}{terms}", if self.written > 0 { "," } else { "" }).into_bytes(),
            Encoding::Bytes => bytes(terms, self.order),
            Encoding::Bits => {
                let digits = |byte: u8| std::array::from_fn::<_, 8, _>(|bit| b'0' + (byte >> bit & 1));
                bytes(terms, BitOrder::Lsb).into_iter().flat_map(digits).take(terms.len()).collect()
            }
            Encoding::Hex => {
                let digits = |byte: u8| [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]);
                let count = if terms.field().is_binary() { terms.len() / 4 } else { 2 * terms.len() };
                bytes(terms, self.order).into_iter().flat_map(digits).take(count).collect()
            }
        };
        self.written += terms.len() as u64;
        Ok(self.out.write_all(&text)?)
    }
}
