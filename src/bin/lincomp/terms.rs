//! Writes generated terms as they come.

use crate::failure::{Failure, Outcome};
use crate::files;
use crate::printing::Printing;
use lincomp::report::Report;
use lincomp::{BitOrder, Field, Sequence};
use std::io::{IsTerminal, Write, stdout};
use std::path::PathBuf;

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

pub type Sink<'a> = &'a mut dyn FnMut(Sequence) -> Outcome;

impl TermOutput {
    /// `produce` gives its sink the terms, a block at a time. If their number is known, it is checked first.
    pub fn write(
        &self,
        field: &Field,
        order: BitOrder,
        len: Option<u64>,
        produce: impl FnOnce(Sink) -> Outcome,
    ) -> Outcome<bool> {
        let mut held = Sequence::new(field, [0; 0])?;
        if !self.printing.is_text() {
            produce(&mut |block| Ok(held.append(&block)?))?;
            return self.printing.print_to(self.output.as_deref(), &Report::values(held));
        }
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
        let unit = match (encoding, order) {
            (Encoding::Bits | Encoding::List, _) => 1,
            _ if is_byte_field => 1,
            (Encoding::Hex, BitOrder::Msb) => 4,
            _ => 8,
        };
        let check = |len: u64| {
            let whole = if unit == 4 { "hex digits" } else { "bytes" };
            if len.is_multiple_of(unit) {
                Ok(())
            } else {
                Err(Failure::Refusal(format!(
                    "{len} bits do not fill whole {whole}, and padding would change the complexity; use a multiple of {unit}, or --to bits"
                )))
            }
        };
        len.map_or(Ok(()), check)?;
        files::write(self.output.as_deref(), |out| {
            let mut writer = Writer { out, encoding, order, written: 0 };
            produce(&mut |block| {
                if held.is_empty() {
                    held = block
                } else {
                    held.append(&block)?
                }
                let whole = if unit == 1 { held.len() } else { held.len() / 8 * 8 };
                let ready = held.slice(0..whole);
                held = held.slice(whole..usize::MAX);
                writer.write(&ready)
            })?;
            check(writer.written + held.len() as u64)?;
            writer.write(&held)?;
            Ok(out.write_all(if encoding == Encoding::Bytes { b"" } else { b"\n" }).map(|()| true)?)
        })
    }
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    encoding: Encoding,
    order: BitOrder,
    written: u64,
}

impl Writer<'_> {
    fn write(&mut self, terms: &Sequence) -> Outcome {
        let bytes = |order| {
            terms
                .to_bytes(order)
                .unwrap_or_else(|| terms.iter().map(|term| term.to_i128().unwrap_or(0) as u8).collect())
        };
        let text = match self.encoding {
            _ if terms.is_empty() => Vec::new(),
            Encoding::List => format!("{}{terms}", if self.written > 0 { "," } else { "" }).into_bytes(),
            Encoding::Bytes => bytes(self.order),
            Encoding::Bits => {
                let digits = bytes(BitOrder::Lsb)
                    .into_iter()
                    .map(|byte| std::array::from_fn::<_, 8, _>(|bit| b'0' + (byte >> bit & 1)));
                digits.flatten().take(terms.len()).collect()
            }
            Encoding::Hex => {
                let digits = bytes(self.order)
                    .into_iter()
                    .flat_map(|byte| [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]));
                digits.take(if terms.field().is_binary() { terms.len() / 4 } else { usize::MAX }).collect()
            }
        };
        self.written += terms.len() as u64;
        Ok(self.out.write_all(&text)?)
    }
}
