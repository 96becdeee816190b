//! What `identify` found, or saw instead, in sentences.

use super::keys::{notation_name, width, word_mask};
use crate::report::describe::names;
use crate::report::parts::{Part, Parts, details};
use crate::report::prose::{self, counted, grouped};
use crate::report::verdict;
use lincomp_capture::identify::{
    Data, DataCheck, Explanation, FOUND_LOG2, Identification, Look, NearMiss, Route, Seen,
};
use lincomp_capture::register::{Code, Standard};
use lincomp_core::Polynomial;
use lincomp_core::poly::text::hex;

/// With fewer bits than this, only a short register can be found.
const FEW_BITS: usize = 128;

pub fn of(found: &Identification, full: bool) -> Parts {
    let Some(best) = &found.best else { return nothing(&found.seen) };
    let minimal = best.connection.reciprocal(best.connection.len() - 1);
    let mut rows = vec![
        ("connection polynomial", prose::polynomial(&best.connection, full)),
        ("minimal polynomial", prose::polynomial(&minimal, full)),
    ];
    match best.shape.model.states {
        Some(states) => {
            let notation = notation_name(states.notation);
            rows.push((
                "states",
                format!("{notation}, mask {:#x}, seed {:#x}, in {} bits", states.mask, states.seed, states.length),
            ));
        }
        None => {
            rows.extend((!best.state.is_empty()).then(|| ("state (first output)", prose::terms(&best.state, full))))
        }
    }
    if let Some((standard, Some(offset))) = ranked(best).first() {
        rows.push(("offset", format!("{} from the usual state of {}", counted(*offset, "step"), standard.name)));
    }
    rows.extend(shape_rows(best, full));
    if !best.error_positions.is_empty() {
        rows.push(("wrong bits, from 0", prose::listed(best.error_positions.iter().map(usize::to_string), full)));
    }
    rows.extend(found.alternatives.iter().map(|other| ("also fits", summary(other))));
    [vec![Part::Answer(format!("Found: {}.", summary(best))), sureness(best)], details(rows)].concat()
}

fn sureness(found: &Explanation) -> Part {
    let saving = format!("It saves {} in describing the capture.", counted(-found.false_alarm_log2 as u64, "bit"));
    let check = found.shape.check.map(|check| match check {
        DataCheck::Flags => "The data has a run of HDLC's flags.".into(),
        DataCheck::Marker => "The standard's marker stands before the keystream.".into(),
        DataCheck::Hdlc(frames) => format!("The data has {} with a good CRC.", counted(frames, "HDLC frame")),
        DataCheck::Crc(name, packets) => {
            format!("The data has {} with a good {}.", counted(packets, "packet"), name.to_uppercase())
        }
    });
    verdict::certainty(found.doubts(), [saving].into_iter().chain(check).collect::<Vec<_>>().join(" "))
}

/// The standards with their offsets, the one that fits best first.
fn ranked(found: &Explanation) -> Vec<(&'static Standard, Option<u64>)> {
    let mut standards: Vec<_> = found.standards.iter().copied().zip(found.shape.offsets.iter().copied()).collect();
    standards.sort_by_key(|&(standard, offset)| {
        let is_other_kind = standard.self_synchronising == found.shape.model.is_additive();
        let is_other_order = found.bit_order.is_some_and(|order| order != standard.bit_order);
        // Any state is some number of steps from any other, so only a small number says anything.
        let is_near =
            offset.is_some_and(|offset| offset >> (found.connection.len() - 1).saturating_sub(5).min(16) == 0);
        (offset != Some(0), is_other_kind, is_other_order, !is_near)
    });
    standards
}

fn summary(found: &Explanation) -> String {
    let length = grouped(found.connection.len() - 1);
    let is_additive = found.shape.model.is_additive();
    let register = match found.interleave {
        _ if !is_additive => format!("a self-synchronising scrambler of length {length}"),
        _ if found.shape.model.states.is_some() => format!("the successive states of a register of length {length}"),
        1 => format!("a register of length {length}"),
        streams => format!("{streams} interleaved outputs of a register of length {length}"),
    };
    let names: Vec<_> = ranked(found).iter().map(|entry| entry.0.name).collect();
    let errors = match found.error_positions.len() {
        0 => "no wrong bits".into(),
        count if found.shape.has_payloads => format!("{} in bursts, as data would leave", counted(count, "wrong bit")),
        count => counted(count, "wrong bit"),
    };
    let data = match found.shape.data {
        _ if !found.bursts().is_empty() => format!("in {}", counted(found.bursts().len(), "burst")),
        Data::Constant if !is_additive => "over data that is mostly constant".into(),
        Data::Constant => format!("with {errors}"),
        Data::Periodic(..) if word_mask(found).is_some() => format!("with a constant mask, and {errors}"),
        Data::Periodic(period, _) => format!("over data that repeats every {}", counted(period, "bit")),
        Data::Biased(_) if found.shape.has_payloads => "over live data".into(),
        Data::Biased(share) => format!("over data with {:.0}% ones", 100.0 * share),
        Data::Text { .. } => "over text".into(),
    };
    let parts = [
        Some(register),
        (!names.is_empty()).then(|| format!("that of {}", in_a_row(&names))),
        found.shape.code.map(|code| match code {
            Code::GpsCa { prn } => format!("the GPS C/A code of PRN {prn}"),
            Code::Lte { c_init } => format!("LTE's sequence for c_init {c_init:#x}"),
        }),
        found.inverted.then(|| "inverted".into()),
        found.bit_order.filter(|_| found.shape.model.states.is_none()).map(|order| order.phrase().into()),
        Some(data),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn in_a_row(names: &[&str]) -> String {
    match names {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

fn line(route: &Route) -> Option<String> {
    let unit = if route.line_code.is_some() { "chip" } else { "bit" };
    let parts = [
        route.line_code.map(|code| code.rule().title.to_string()),
        route.oversampling.map(|samples| format!("{samples} samples for each {unit}")),
        route.sync_bits.map(|sync| {
            format!("{} in every {}, from bit {}", counted(sync.count, "sync bit"), sync.period, sync.start)
        }),
    ];
    parts.into_iter().flatten().reduce(|all, part| format!("{all}, with {part}"))
}

fn shape_rows(found: &Explanation, full: bool) -> Vec<(&'static str, String)> {
    let shape = &found.shape;
    let mut rows = Vec::new();
    rows.extend(line(&shape.route).map(|line| ("line", line)));
    rows.extend(
        word_mask(found)
            .zip(width(found))
            .map(|(mask, width)| ("words", format!("{width} bits, each XORed with {}", hex(mask.bits())))),
    );
    let header =
        |bits: usize| if bits == 0 { "no header".into() } else { format!("a header of {}", counted(bits, "bit")) };
    let outline = &shape.outline;
    if let Some(range) = outline.range.as_ref().filter(|range| range.len() < shape.len) {
        rows.push((
            "it covers",
            format!("bits {} to {}, of {}", grouped(range.start), grouped(range.end - 1), grouped(shape.len)),
        ));
    }
    let slips = outline.slips.iter().map(|slip| {
        let change = if slip.bits < 0 { "lost" } else { "gained" };
        format!("{} {change} at {}", slip.bits.unsigned_abs(), slip.position)
    });
    rows.extend((!outline.slips.is_empty()).then(|| ("slips, in bits", prose::listed(slips, full))));
    let bursts = shape.bursts.iter().map(|burst| format!("{} to {}", burst.start, burst.end - 1));
    rows.extend((!shape.bursts.is_empty()).then(|| ("bursts, in bits", prose::listed(bursts, full))));
    match (outline.frames, outline.header) {
        (Some(frames), _) => {
            let first = (frames.first > 0).then(|| format!("; the first starts at bit {}", grouped(frames.first)));
            let first = first.unwrap_or_default();
            rows.push(("frames", format!("{}, with {}{first}", counted(frames.len, "bit"), header(frames.header))));
        }
        (None, Some(bits)) => {
            rows.push(("packets", format!("the register starts afresh in each, with {}", header(bits))))
        }
        (None, None) => {}
    }
    let seeds = shape.model.seeds.iter().map(|seed| prose::terms(seed, full));
    rows.extend((!shape.model.seeds.is_empty()).then(|| ("seeds", prose::listed(seeds, full))));
    rows.extend(outline.turns_key.then(|| ("keystream", "each of its bytes is reversed".into())));
    if !shape.model.is_additive() {
        rows.push(("start", format!("the first {} cannot be undone", counted(found.connection.len() - 1, "bit"))));
    }
    if let Data::Text { phase: phase @ 1.., .. } = shape.data {
        rows.push(("text", format!("its bytes start at bit {phase} of the descrambled data")));
    }
    rows
}

fn nothing(seen: &Seen) -> Parts {
    let line =
        line(&seen.route).map_or(String::new(), |line| format!(" The capture has {line}, which was undone first."));
    let look = match seen.look {
        Look::Random if seen.len < FEW_BITS => "They are too few: a register of length L needs about 2L + 64 clean bits.".into(),
        Look::Random => "They look random, as compressed or encrypted data does, and any such data under a scrambler. Try a capture \
            of idle time, of zeros or of text; or XOR two packets of known content."
            .into(),
        Look::Biased(share) => format!("They are biased, with {:.1}% ones, which a scrambler would not leave: this may be plain data.", 100.0 * share),
        Look::Runs => "They come in runs that keep no clock. If they are samples, check the sample rate, or take one in each bit with `step`.".into(),
        Look::Repeats(period) => format!(
            "They, or a part of them, merely repeat every {}, as a packet that is sent again or a fixed header does. Try the part that changes, with `skip` and `take`.",
            counted(period, "bit")
        ),
        Look::AlikePackets => "The packets are much alike, but no stretch of them is a register's output. Try packets of zeros or of text.".into(),
        Look::Text => "They look like text that is not scrambled. If it is meant as digits, check `format`.".into(),
        Look::Structured => "They have the structure of plain data, a counter or a table, which a scrambler would not leave. If it is words, give `word` and `width`.".into(),
    };
    let answer = Part::Answer(format!("No register was found in the {}.{line}", counted(seen.len, "bit")));
    [answer, Part::paragraph(look)]
        .into_iter()
        .chain(seen.near_miss.iter().map(|miss| Part::paragraph(near_miss(miss))))
        .collect()
}

fn near_miss(miss: &NearMiss) -> String {
    let named = |polynomial: &Polynomial| {
        let standards = names(&Standard::with_connection(polynomial));
        let that_of = if standards.is_empty() { String::new() } else { format!(" (that of {})", in_a_row(&standards)) };
        format!("{}{that_of}", prose::polynomial(polynomial, false))
    };
    let verdict = if miss.false_alarm_log2 > FOUND_LOG2 {
        "is only a guess, for which more bits may give proof"
    } else {
        "has left its mark on them, but no framing that was tried gives the data. Try one packet or frame alone"
    };
    let factor = |(factor, power): &(Polynomial, usize)| match power {
        1 => named(factor),
        _ => format!("{}, {power} times", named(factor)),
    };
    let factors = match &miss.factors[..] {
        [] | [(_, 1)] => String::new(),
        factors => format!(" Its factors are {}.", factors.iter().map(factor).collect::<Vec<_>>().join("; ")),
    };
    format!("The connection polynomial {} {verdict}.{factors}", named(&miss.connection))
}
