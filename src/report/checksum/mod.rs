//! The report of `checksum`.

mod text;

use super::prose::counted;
use super::{Part, Report, Value, verdict};
use lincomp_capture::checksum::{Check, Checks, Language, find_checks};
use lincomp_core::{BitOrder, Doubt, Result, Sequence, invalid, message, quoted};
use lincomp_input::{Format, Input, Options, Purpose, read_for};

/// All that the keys and the text are made from.
struct FoundChecks {
    found: Checks,
    doubts: Vec<Doubt>,
    /// The lines of the outliers, and of the packets that could not be checked.
    outliers: Vec<u64>,
    unchecked: Vec<u64>,
    /// Each packet that was to be completed, and what it became.
    completed: Vec<(String, Option<String>)>,
}

impl Report {
    /// The checks in some packets. Each of `complete` is a packet to fill them into, and `emit` asks for a function for each.
    ///
    /// # Errors
    /// If the input is not packets of known bits, or is past a limit.
    pub fn checksum(input: Input, complete: &[String], emit: Option<Language>) -> Result<Self> {
        if input.unknown.is_some() {
            return Err(invalid!("a check needs every bit, and some are `?`").advise("leave those packets out"));
        }
        let blanks: Vec<_> = complete.iter().map(|text| Blank::read(text, &input)).collect::<Result<_>>()?;
        let found = find_checks(&input.each_packet())?;
        let lines = |numbers: &[usize]| {
            let mut lines: Vec<_> = numbers.iter().map(|&number| input.packet_lines[number]).collect();
            lines.dedup();
            lines
        };
        let completed = |(text, blank): (&String, &Blank)| {
            let filled = found.completed(&blank.bits);
            if filled.as_ref().is_some_and(|bits| blank.may_lack_room(bits, &input)) {
                return Err(invalid!("{} has a new length, and data where the check goes", quoted(text))
                    .advise("write the whole packet, with zeros in place of its check"));
            }
            Ok((text.clone(), filled.map(|bits| blank.written(&bits))))
        };
        let findings = FoundChecks {
            doubts: found.doubts(&Vec::from_iter(blanks.iter().map(|blank| blank.bits.clone()))),
            outliers: lines(&found.outliers),
            unchecked: lines(&found.unchecked),
            completed: complete.iter().zip(&blanks).map(completed).collect::<Result<_>>()?,
            found,
        };
        let FoundChecks { found, doubts, outliers, unchecked, completed } = &findings;
        let program =
            emit.filter(|_| !found.checks.is_empty()).map(|language| program(&found.checks, language)).transpose()?;
        let parts = program.clone().map_or_else(|| text::of(&findings), |program| vec![Part::Verbatim(program)]);
        let saved: f64 = found.checks.iter().map(|check| check.saved_bits).sum();
        let count = input.packets.len();
        let mut report = Self::new(move |_| Ok(parts.clone()));
        report = if program.is_some() {
            report.with("program", program)
        } else {
            report.with_reading(&input, "bit", move || format!("in {}", counted(count, "packet")), |report| report)
        };
        report.positive = !found.checks.is_empty();
        if !doubts.is_empty() {
            let remark = message!("the check is doubtful: {}", verdict::reasons(doubts));
            if emit.is_some() { report.note(remark) } else { report.repeat(remark) }
        }
        Ok(report
            .with("packets", input.packets.len())
            .with("found", !found.checks.is_empty())
            .with("checks", Value::from_iter(found.checks.iter().map(keys)))
            .with("saved_bits", (saved > 0.0).then_some(saved as u64))
            .with("doubts", verdict::names(doubts))
            .with("outliers", Value::from_iter(outliers.iter().copied()))
            .with("unchecked", Value::from_iter(unchecked.iter().copied()))
            .with("completed", Value::from_iter(completed.iter().map(|own| own.1.clone()))))
    }
}

/// A packet to complete, and how it was written.
struct Blank {
    bits: Sequence,
    is_hex: bool,
    is_row: bool,
    order: BitOrder,
}

impl Blank {
    /// It is read as the packets were, but may be hex among packets of bits.
    fn read(text: &str, packets: &Input) -> Result<Self> {
        let has_only_bits = text.chars().all(|c| c == '0' || c == '1' || c.is_whitespace());
        let format = if has_only_bits && packets.format != Format::Bits { Format::Hex } else { Format::Auto };
        let options = Options { format, packets: true, bit_order: packets.options.bit_order, ..Options::default() };
        let own = read_for(text.as_bytes(), &options, Purpose::Bits).ok().filter(|own| own.packets.len() == 1);
        let own =
            own.ok_or_else(|| invalid!("`complete` takes one packet in hex, and {} is not that", quoted(text)))?;
        let order = own.bit_order.unwrap_or(BitOrder::Msb);
        Ok(Self { is_hex: own.format != Format::Bits, is_row: own.is_row, order, bits: own.terms })
    }

    /// Whether it may be a message with no room for its check, whose end was then written over.
    fn may_lack_room(&self, filled: &Sequence, packets: &Input) -> bool {
        let loses_a_one = self.bits.iter().zip(filled.iter()).any(|(old, new)| !old.is_zero() && new.is_zero());
        loses_a_one && !packets.packets.contains(&self.bits.len())
    }

    fn written(&self, bits: &Sequence) -> String {
        match (self.is_hex, self.is_row) {
            (false, _) => digits(bits, 1),
            (true, true) => format!("{{{}}}{}", bits.len(), digits(bits, 4)),
            (true, false) if self.order == BitOrder::Lsb => digits(&bits.in_other_bit_order(), 4),
            (true, false) => digits(bits, 4),
        }
    }
}

/// A digit for each so many bits, the first of which is highest. The last is padded.
fn digits(bits: &Sequence, size: usize) -> String {
    let bit = |place: usize| u32::from(place < bits.len() && !bits.at(place).is_zero());
    let digit = |start: usize| (start..start + size).fold(0, |digit, place| 2 * digit + bit(place));
    (0..bits.len()).step_by(size).filter_map(|start| char::from_digit(digit(start), 16)).collect()
}

fn hex(value: impl Into<u128>, width: usize) -> String {
    format!("0x{:0digits$x}", value.into(), digits = width.div_ceil(4))
}

fn keys(check: &Check) -> Value {
    let (layout, constants) = (&check.layout, check.init_and_xorout());
    let word = |value: u64| hex(value, layout.width);
    let listed = |(bits, constant): (usize, u64)| Value::List(vec![bits.into(), word(constant).into()]);
    let by_length = constants.is_none().then(|| Value::from_iter(check.constants_by_length().into_iter().map(listed)));
    Value::Object(vec![
        ("kind", check.kind().to_string().into()),
        ("start", layout.start.index().into()),
        ("width", layout.width.into()),
        ("covers", Value::from_iter(layout.covers.map(|position| position.index()))),
        ("polynomial_hex", check.polynomial().map(|polynomial| hex(polynomial, 0)).into()),
        ("reflected", layout.order.reflect_in.into()),
        ("reflected_out", layout.order.reflect_out.into()),
        ("little_endian", layout.order.little_endian.into()),
        ("init", constants.map(|own| word(own[0])).into()),
        ("xorout", constants.map(|own| word(own[1])).into()),
        ("constants", by_length.into()),
        ("key", check.key().map(word).into()),
        ("unit", layout.unit.into()),
        ("negated", check.is_negated().into()),
        ("end_around", check.is_end_around().into()),
        ("names", Value::from_iter(check.names())),
        ("whitening", check.whitening().map(|whitening| whitening.standard.name).into()),
        ("inverted", check.is_inverted().into()),
        ("saved_bits", (check.saved_bits as u64).into()),
        ("doubts", verdict::names(&check.doubts)),
    ])
}

fn program(checks: &[Check], language: Language) -> Result<String> {
    let name = |number: usize| if checks.len() == 1 { "checksum".into() } else { format!("checksum_{number}") };
    let functions = (1..).zip(checks).map(|(number, check)| check.emitted(&name(number), language));
    let (head, gap) =
        if language == Language::C { ("#include <assert.h>\n#include <stdint.h>\n\n", "\n") } else { ("", "\n\n") };
    Ok(format!("{head}{}", functions.collect::<Result<Vec<_>>>()?.join(gap)))
}
