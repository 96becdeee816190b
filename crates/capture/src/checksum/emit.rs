//! A function that computes a check, in C or in Python.

use super::bits::mask;
use super::check::{Check, CheckRule};
use super::layout::Position;
use super::whitening::keystream;
use lincomp_core::settings::Domain;
use lincomp_core::{BitOrder, Result, invalid, scalar};
use std::fmt::Write;

/// A function holds this many bytes of a keystream, or as many as the longest packet needs.
const KEY_BYTES: usize = 256;

/// A language in which a check can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// C99.
    C,
    /// Python 3.
    Python,
}

scalar!(Language, Domain::Choice(&["c", "python"]),
    parse: |text| match text.to_lowercase().as_str() {
        "c" => Ok(Self::C),
        "python" => Ok(Self::Python),
        _ => Err(invalid!("a check can be written in c or in python")),
    },
    to: |language| format!("{language:?}").to_lowercase().into(),
);

/// Statements that read the same in both languages, but for their punctuation.
struct FunctionWriter {
    language: Language,
    text: String,
    depth: usize,
}

impl FunctionWriter {
    fn line(&mut self, c: &str, python: &str) {
        let line = if self.language == Language::C { c } else { python };
        if !line.is_empty() {
            writeln!(self.text, "{}{line}", "    ".repeat(self.depth)).expect("a string has room");
        }
    }

    fn comment(&mut self, text: &str) {
        self.line(&format!("// {text}"), &format!("# {text}"));
    }

    fn statement(&mut self, text: &str) {
        self.line(&format!("{text};"), text);
    }

    fn variable(&mut self, name: &str, value: &str) {
        self.line(&format!("uint64_t {name} = {value};"), &format!("{name} = {value}"));
    }

    fn repeat(&mut self, [from, to]: [&str; 2], body: impl FnOnce(&mut Self)) {
        self.line(&format!("for (uint64_t i = {from}; i < {to}; i++) {{"), &format!("for i in range({from}, {to}):"));
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.line("}", "");
    }

    /// Puts the pieces of `check`, each of `size` bits, in the opposite order.
    fn reverse(&mut self, name: &str, width: usize, size: usize) {
        self.variable(name, "0");
        let piece = format!("{name} = {name} << {size} | (check >> {size} * i & {:#x})", mask(size));
        self.repeat(["0", &(width / size).to_string()], |out| out.statement(&piece));
        self.statement(&format!("check = {name}"));
    }
}

fn place(position: Position) -> String {
    match position {
        Position::Start(bits) => bits.to_string(),
        Position::End(0) => "bits".into(),
        Position::End(bits) => format!("bits - {bits}"),
    }
}

impl Check {
    /// A function with this name. From a packet's bytes and its length in bits, it gives the check's field as it stands in the
    /// packet, with its first bit highest.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn emitted(&self, name: &str, language: Language) -> Result<String> {
        let mut out = FunctionWriter { language, text: String::new(), depth: 0 };
        let (layout, title) = (&self.layout, self.names().into_iter().next().unwrap_or(self.kind().to_string()));
        out.comment(&format!(
            "{title}: the {} bits from bit {} of a packet of `bits` bits.",
            layout.width,
            place(layout.start)
        ));
        out.line(
            &format!("uint64_t {name}(const uint8_t *packet, uint64_t bits) {{"),
            &format!("def {name}(packet, bits=None):"),
        );
        out.depth += 1;
        out.line("(void) bits;", "bits = 8 * len(packet) if bits is None else bits");
        let [from, to] = layout.covers.map(place);
        out.variable("start", &from);
        out.variable("end", &to);
        let overlay = self.overlay_at(&mut out)?;
        let bit = |at: &str| format!("(packet[{at} >> 3] >> (7 - {at} % 8) & 1){}", overlay(at));
        let [init, xorout] = self.constants.apart(&self.rule).unwrap_or_default();
        let ones = mask(layout.width);
        out.variable("check", &format!("{init:#x}"));
        out.repeat(["start", "end"], |out| {
            let at = if layout.order.reflect_in {
                format!("start + ((i - start) ^ {})", layout.unit - 1)
            } else {
                "i".into()
            };
            out.variable("at", &at);
            out.variable("bit", &bit("at"));
            out.statement(&match &self.rule {
                CheckRule::Linear { ring, key } => format!(
                    "check = (check << 1 & {ones:#x}) ^ (check >> {}) * {:#x} ^ bit * {key:#x}",
                    layout.width - 1,
                    ring.crc_key()
                ),
                CheckRule::Sum { .. } => format!("check += bit << (end - 1 - i) % {}", layout.unit),
            });
        });
        let constant = match self.init_and_xorout() {
            Some(_) => format!("{xorout:#x}"),
            None => self.listed_constant(&mut out),
        };
        out.statement(&match self.rule {
            CheckRule::Linear { .. } => format!("check ^= {constant}"),
            CheckRule::Sum { is_negated: true, .. } => {
                format!("check = ({constant} + {0:#x} - check % {0:#x}) % {0:#x}", self.rule.modulus(layout))
            }
            CheckRule::Sum { is_end_around: true, .. } => {
                format!("check = (check + {constant} + {ones:#x} - 1) % {ones:#x} + 1")
            }
            CheckRule::Sum { .. } => format!("check = (check + {constant}) & {ones:#x}"),
        });
        if layout.order.reflect_out {
            out.reverse("reflected", layout.width, 1);
        }
        if layout.order.little_endian {
            out.reverse("swapped", layout.width, layout.unit);
        }
        if self.is_inverted() {
            out.statement(&format!("check ^= {ones:#x}"));
        } else if self.whitening().is_some() {
            out.repeat(["0", &layout.width.to_string()], |out| {
                out.variable("at", &format!("{} + i", place(layout.start)));
                out.variable("bit", &format!("0{}", overlay("at")));
                out.statement(&format!("check ^= bit << ({} - i)", layout.width - 1));
            });
        }
        out.statement("return check");
        out.depth -= 1;
        out.line("}", "");
        Ok(out.text)
    }

    /// Declares any keystream. Gives the text that takes the overlay off the bit at a place.
    fn overlay_at(&self, out: &mut FunctionWriter) -> Result<impl Fn(&str) -> String + use<>> {
        let (is_inverted, is_whitened) = (self.is_inverted(), self.whitening().is_some());
        if let Some(whitening) = self.whitening() {
            let bytes = KEY_BYTES.max(self.lengths.iter().max().map_or(0, |len| len.div_ceil(8)));
            let key = keystream(whitening.standard, whitening.is_turned, 8 * bytes)?.to_sequence();
            let key = key.to_bytes(BitOrder::Msb).expect("it is whole bytes");
            out.comment(&format!("The whitening of {}, for up to {bytes} bytes.", whitening.standard.name));
            out.line("static const uint8_t key[] = {", "key = [");
            for row in key.chunks(16) {
                let row = format!("    {}", Vec::from_iter(row.iter().map(|byte| format!("{byte:#04x},"))).join(" "));
                out.line(&row, &row);
            }
            out.line("};", "]");
            let [field, cover] = self.layout.within(self.example.len).expect("the example has the check");
            let first = if field.start < cover.start { place(self.layout.start) } else { "start".into() };
            out.variable("origin", &format!("{first} - {}", whitening.lead));
        }
        Ok(move |at: &str| match () {
            () if is_whitened => format!(" ^ (key[({at} - origin) >> 3] >> (7 - ({at} - origin) % 8) & 1)"),
            () if is_inverted => " ^ 1".into(),
            () => String::new(),
        })
    }

    /// Looks the constant up by the covered length, and gives its name.
    fn listed_constant(&self, out: &mut FunctionWriter) -> String {
        let all = self.constants_by_length();
        out.comment("The constant is known only for these lengths.");
        let each = |show: &dyn Fn(usize, u64) -> String| Vec::from_iter(all.iter().map(|own| show(own.0, own.1)));
        let (cases, items) = (
            each(&|len, own| format!("end - start == {len} ? {own:#x}")),
            each(&|len, own| format!("{len}: {own:#x}")),
        );
        out.line(&format!("assert({});", each(&|len, _| format!("end - start == {len}")).join(" || ")), "");
        out.line(
            &format!("uint64_t constant = {} : 0;", cases.join(" : ")),
            &format!("constant = {{{}}}[end - start]", items.join(", ")),
        );
        "constant".into()
    }
}
