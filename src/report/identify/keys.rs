//! The keys of one explanation.

use crate::report::Value;
use crate::report::describe::names;
use lincomp_capture::identify::{Data, DataCheck, Explanation, Outline, Seen};
use lincomp_capture::register::{Code, Mask};
use lincomp_core::poly::text::hex;
use lincomp_core::{BitOrder, Sequence};

pub fn of(best: Option<&Explanation>, false_alarm_log2: f64, seen: &Seen) -> Vec<(&'static str, Value)> {
    let of = |value: fn(&Explanation) -> Value| best.map_or(Value::Null, value);
    let route = best.map_or(&seen.route, |best| &best.shape.route);
    let none = Outline::default();
    let outline = best.map_or(&none, |best| &best.shape.outline);
    let stretch = outline.range.as_ref().filter(|range| best.is_some_and(|best| range.len() < best.shape.len));
    let first_frame = outline.frames.map(|frames| frames.first).filter(|&first| first > 0);
    let bursts = best.iter().flat_map(|best| best.bursts()).map(|burst| Value::from_iter([burst.start, burst.end]));
    let offsets = best.iter().flat_map(|best| best.standards.iter().zip(&best.shape.offsets));
    let oversampling =
        |samples: f64| if samples.fract() == 0.0 { Value::Integer(samples as i128) } else { samples.into() };
    vec![
        ("found", best.is_some().into()),
        ("false_alarm_log2", false_alarm_log2.into()),
        ("complexity", of(|best| best.connection.degree().into())),
        ("connection_polynomial", of(|best| best.connection.clone().into())),
        ("connection_hex", of(|best| best.connection.to_hex().into())),
        ("interleave", of(|best| best.interleave.into())),
        ("state", of(|best| Some(best.state.clone()).filter(|state| !state.is_empty()).into())),
        ("bit_order", of(|best| best.bit_order.map(|order| order.to_string()).into())),
        ("inverted", of(|best| best.inverted.into())),
        ("errors", of(|best| best.error_positions.len().into())),
        ("error_positions", of(|best| best.error_positions.iter().copied().collect())),
        ("standards", best.iter().flat_map(|best| names(&best.standards)).collect()),
        ("offset", of(|best| best.offset.into())),
        ("offsets", Value::Object(offsets.map(|(standard, &offset)| (standard.name, offset.into())).collect())),
        ("width", of(|best| width(best).into())),
        ("word_mask", of(|best| word_mask(best).map(|mask| hex(mask.bits())).into())),
        ("states", of(states)),
        ("start", stretch.map(|range| range.start).or(first_frame).into()),
        ("end", stretch.map(|range| range.end).into()),
        ("frame", outline.frames.map(|frames| frames.len).into()),
        ("header", outline.header.into()),
        (
            "slips",
            outline.slips.iter().map(|slip| Value::from_iter([slip.position as i64, slip.bits as i64])).collect(),
        ),
        ("bursts", bursts.collect()),
        ("seeds", best.iter().flat_map(|best| best.shape.model.seeds.clone()).collect()),
        ("sync_bits", route.sync_bits.map(|sync| Value::from_iter([sync.count, sync.period])).into()),
        ("sync_start", route.sync_bits.map(|sync| sync.start).into()),
        ("oversampling", route.oversampling.map(oversampling).into()),
        ("line_code", route.line_code.map(|code| code.to_string()).into()),
        ("self_synchronising", best.is_some_and(|best| !best.shape.model.is_additive()).into()),
        ("data", of(|best| data_name(&best.shape.data).into())),
        ("code", of(|best| best.shape.code.map(code).into())),
        ("confirmed_by", of(|best| best.shape.check.map(check_name).into())),
        ("doubts", best.iter().flat_map(|best| best.doubts()).map(ToString::to_string).collect()),
    ]
}

/// The width of the input's words. Bytes are words too, if they have a mask or are states.
pub fn width(found: &Explanation) -> Option<usize> {
    let route = &found.shape.route;
    let is_bytes = route.order.is_some() && route.is_direct();
    let masked = match &found.shape.data {
        Data::Periodic(period, Some(_)) if is_bytes => [8, 16, 32].into_iter().find(|width| width % period == 0),
        _ => None,
    };
    route.width.or(found.shape.model.states.map(|_| found.interleave)).or(masked)
}

/// Lowest bit first.
pub fn word_mask(found: &Explanation) -> Option<Sequence> {
    let Data::Periodic(period, Some(pattern)) = &found.shape.data else { return None };
    let width = width(found).filter(|width| width % period == 0)?;
    let mask = Sequence::from_bits((0..width).map(|place| !pattern.at(place % period).is_zero()));
    Some(if found.bit_order == Some(BitOrder::Lsb) { mask } else { mask.reversed() })
}

pub fn notation_name(notation: Mask) -> &'static str {
    match notation {
        Mask::Fibonacci => "fibonacci",
        Mask::GaloisRight => "galois_right",
        Mask::GaloisLeft => "galois_left",
        Mask::GnuRadio => "gnuradio",
    }
}

fn states(found: &Explanation) -> Value {
    let Some(states) = found.shape.model.states else { return Value::Null };
    Value::Object(vec![
        ("notation", notation_name(states.notation).into()),
        ("length", states.length.into()),
        ("mask", format!("{:#x}", states.mask).into()),
        ("seed", format!("{:#x}", states.seed).into()),
    ])
}

fn data_name(data: &Data) -> &'static str {
    match data {
        Data::Constant => "constant",
        Data::Periodic(..) => "periodic",
        Data::Biased(_) => "biased",
        Data::Text { .. } => "text",
    }
}

fn check_name(check: DataCheck) -> &'static str {
    match check {
        DataCheck::Flags => "hdlc-flags",
        DataCheck::Marker => "marker",
        DataCheck::Hdlc(_) => "hdlc-crc",
        DataCheck::Crc(name, _) => name,
    }
}

fn code(code: Code) -> Value {
    Value::Object(match code {
        Code::GpsCa { prn } => vec![("name", "gps-ca".into()), ("prn", prn.into())],
        Code::Lte { c_init } => vec![("name", "lte".into()), ("c_init", format!("{c_init:#x}").into())],
    })
}
