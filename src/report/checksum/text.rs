//! What `checksum` says to people.

use super::{FoundChecks, digits, hex};
use crate::report::parts::{Part, Parts, TextTable};
use crate::report::prose::{self, counted};
use crate::report::verdict;
use lincomp_capture::checksum::{Check, Checks, Kind, Order, Position, Ring};
use std::ops::Range;

/// A check of 8 bits that is in no table takes about this many packets of one length, and a digest two more.
const ENOUGH_PACKETS: usize = 8;
/// An example is drawn in lines of this many bytes, and only its first and last lines if it has more than that many.
const LINE_BYTES: usize = 24;
const MOST_LINES: usize = 4;

pub fn of(findings: &FoundChecks) -> Parts {
    let FoundChecks { found, doubts, outliers, unchecked, completed } = findings;
    if found.checks.is_empty() {
        return nothing(found);
    }
    let titles: Vec<_> = found.checks.iter().map(|check| format!("{} {}", title(check), place(check))).collect();
    let saved = counted(found.checks.iter().map(|check| check.saved_bits).sum::<f64>() as u64, "bit");
    let subject = if titles.len() == 1 { "It saves" } else { "They save" };
    let mut parts = vec![
        Part::Answer(format!("Found: {}.", titles.join(", and "))),
        verdict::certainty(
            doubts,
            format!("{subject} {saved} in describing {}.", counted(found.different, "different packet")),
        ),
    ];
    for check in &found.checks {
        let caption = if titles.len() > 1 { format!("For {}:", title(check)) } else { String::new() };
        parts.push(Part::Table(
            TextTable::of(rows(check).into_iter().map(|(name, text)| [name.into(), text])).under(caption),
        ));
        parts.push(Part::Verbatim(drawn(check)));
        parts.extend(what_would_tell(check).map(Part::paragraph));
    }
    let lines = |all: &[u64]| {
        format!("line{} {}", if all.len() > 1 { "s" } else { "" }, prose::listed(all.iter().map(u64::to_string), false))
    };
    parts.extend((!outliers.is_empty()).then(|| Part::paragraph(format!("The check fails on {}.", lines(outliers)))));
    parts.extend((!unchecked.is_empty()).then(|| {
        Part::paragraph(format!(
            "It could not be tried on {}, since no other packet has the same length.",
            lines(unchecked)
        ))
    }));
    let row = |(given, own): &(String, Option<String>)| {
        [own.clone().unwrap_or_else(|| format!("{given}: no check is known for a packet of this length"))]
    };
    parts.extend(
        (!completed.is_empty()).then(|| Part::Table(TextTable::of(completed.iter().map(row)).under("Completed:"))),
    );
    parts
}

fn nothing(found: &Checks) -> Parts {
    let lacking = ENOUGH_PACKETS.saturating_sub(found.of_one_length);
    let advice = match lacking {
        0 => "CRCs, digests, sums and XORs were tried, before and after the bytes that they would cover. More packets would help only if they differ from these in other bytes, and all start at the same bit of the message. The check may also be of another kind, or there may be none.".into(),
        _ => format!(
            "About {} of {} would help, each with other contents. A CRC of 32, 16 or 8 bits takes about 3, 4 or 6 of one length.",
            counted(lacking, "more packet"),
            size(found.usual_len)
        ),
    };
    vec![
        Part::Answer(format!("No check was found in {}.", counted(found.different, "different packet"))),
        Part::paragraph(advice),
    ]
}

fn size(bits: usize) -> String {
    if bits.is_multiple_of(8) { counted(bits / 8, "byte") } else { counted(bits, "bit") }
}

fn title(check: &Check) -> String {
    let kind = match check.kind() {
        Kind::Crc => "a CRC",
        Kind::Digest => "a digest",
        Kind::Sum => "a sum",
        _ => "an XOR",
    };
    let name = check.names().into_iter().next().filter(|_| check.kind() == Kind::Crc);
    let title = name.unwrap_or_else(|| format!("{kind} of {} bits", check.layout.width));
    check
        .whitening()
        .map_or(title.clone(), |whitening| format!("{title}, under the whitening {},", whitening.standard.name))
}

fn place(check: &Check) -> String {
    match check.layout.start {
        Position::End(bits) if bits == check.layout.width => "at the end".into(),
        Position::End(bits) => format!("before the last {}", size(bits - check.layout.width)),
        Position::Start(0) => "at the start".into(),
        Position::Start(bits) => format!("after the first {}", size(bits)),
    }
}

fn rows(check: &Check) -> Vec<(&'static str, String)> {
    let (layout, word) = (&check.layout, |value: u64| hex(value, check.layout.width));
    let edge = |position: Position| match position {
        Position::Start(0) => "the start".into(),
        Position::End(0) => "the end".into(),
        Position::Start(bits) => format!("{} after the start", size(bits)),
        Position::End(bits) => format!("{} before the end", size(bits)),
    };
    let mut rows = vec![("covers", format!("from {} to {}", edge(layout.covers[0]), edge(layout.covers[1])))];
    let is_register = matches!(check.kind(), Kind::Crc | Kind::Digest);
    let ring = check.polynomial().filter(|_| is_register).map(Ring::new);
    rows.extend(ring.as_ref().map(|ring| {
        ("polynomial", format!("{}, or {} without its top bit", hex(ring.polynomial, 0), word(ring.crc_key())))
    }));
    rows.extend(check.key().map(|key| ("key", format!("{}, for the last bit", word(key)))));
    let unit = if layout.unit == 4 { "nibble" } else { "byte" };
    let units = format!("{unit}s{}", if check.is_end_around() { ", with the carries added back in" } else { "" });
    rows.extend((check.kind() == Kind::Sum).then(|| (if check.is_negated() { "subtracts" } else { "adds" }, units)));
    let Order { reflect_in, reflect_out, little_endian } = layout.order;
    let reflected = ["no", "the input only", "the output only", "input and output"]
        [usize::from(reflect_in) + 2 * usize::from(reflect_out)];
    rows.extend((is_register || reflect_in).then(|| ("reflected", reflected.into())));
    rows.extend(
        (layout.width > layout.unit)
            .then(|| ("sent", format!("{} {unit} first", if little_endian { "lowest" } else { "highest" }))),
    );
    match check.init_and_xorout() {
        Some([init, xorout]) if is_register => rows.extend([("init", word(init)), ("xorout", word(xorout))]),
        Some([_, constant]) => rows.push(("starts from", word(constant))),
        None => {
            let each =
                check.constants_by_length().into_iter().map(|(bits, own)| format!("{} for {}", word(own), size(bits)));
            rows.push(("constant", prose::listed(each, false)));
        }
    }
    rows.extend(check.whitening().zip(check.whitening_start(check.example().len())).map(|(whitening, start)| {
        let order = if whitening.is_turned { "lowest" } else { "highest" };
        ("whitening", format!("{}, from bit {start}, filling each byte from its {order} bit", whitening.standard.name))
    }));
    rows.extend(check.is_inverted().then(|| ("inverted", "every bit of the packet".into())));
    rows.extend(
        Some(("also named", check.names().into_iter().skip(1).collect::<Vec<_>>().join(", ")))
            .filter(|row| !row.1.is_empty()),
    );
    rows.extend(ring.and_then(|ring| in_rtl_433(check, &ring)).map(|call| ("in rtl_433", call)));
    rows
}

/// The function of rtl_433 that gives a digest, but for its constant.
fn in_rtl_433(check: &Check, ring: &Ring) -> Option<String> {
    let (key, width, order) = (check.key()?, ring.width, check.layout.order);
    let bits = check.layout.within(check.example().len())?[1].len();
    let (name, generator, key) = match (width, order.reflect_in, order.reflect_out) {
        (8 | 16, false, false) => ("", ring.polynomial >> 1, ring.product(key, ring.power_of_x(bits - 1))),
        (8, true, true) => ("_reverse", ring.reciprocal() >> 1, key.reverse_bits() >> 56),
        _ => return None,
    };
    bits.is_multiple_of(8).then(|| {
        format!("lfsr_digest{width}{name}(message, {}, {}, {})", bits / 8, hex(generator, width), hex(key, width))
    })
}

/// One packet in hex, with marks under what is covered and under the check.
fn drawn(check: &Check) -> String {
    let example = check.example();
    let [field, cover] = check.layout.within(example.len()).expect("the example has the check");
    let meets = |range: &Range<usize>, digit: usize| range.start < 4 * digit + 4 && 4 * digit < range.end;
    let mark = |digit: usize| {
        if meets(&field, digit) {
            '^'
        } else if meets(&cover, digit) {
            '-'
        } else {
            ' '
        }
    };
    let hex: Vec<_> = digits(&example, 4).chars().collect();
    let marks: Vec<_> = (0..hex.len()).map(mark).collect();
    let spaced = |digits: &[char]| Vec::from_iter(digits.chunks(2).map(String::from_iter)).join(" ");
    let line =
        |(hex, marks): (&[char], &[char])| format!("  {}\n", [spaced(hex), spaced(marks)].join("\n  ").trim_end());
    let mut lines: Vec<_> = hex.chunks(2 * LINE_BYTES).zip(marks.chunks(2 * LINE_BYTES)).map(line).collect();
    if lines.len() > MOST_LINES {
        lines.splice(2..lines.len() - 2, ["  ...\n".into()]);
    }
    format!("One packet, with - under what is covered and ^ under the check:\n{}", lines.concat())
}

/// The packets that would settle what these leave open.
fn what_would_tell(check: &Check) -> Option<String> {
    let bits = |edge: &Range<usize>| match edge.start.is_multiple_of(8) && edge.end.is_multiple_of(8) {
        true if edge.len() == 8 => format!("byte {}", edge.start / 8),
        true => format!("bytes {} to {}", edge.start / 8, edge.end / 8 - 1),
        false => format!("bits {} to {}", edge.start, edge.end - 1),
    };
    let edges = Vec::from_iter(check.unsure_edges().iter().map(bits)).join(" or ");
    let mut sentences = Vec::new();
    if !edges.is_empty() {
        sentences.push(format!(
            "A packet that differs in {edges}, counted from 0, would show whether the check covers that part."
        ));
    }
    if check.init_and_xorout().is_none() && matches!(check.layout.covers[1], Position::End(_)) {
        sentences.push("Two packets of another length would show how the constant depends on the length.".into());
    }
    Some(sentences.join(" ")).filter(|text| !text.is_empty())
}
