//! The commands that remove what was found, and that make it again.

use super::keys::word_mask;
use crate::report::command::{flags, for_shell};
use crate::report::{Part, Value};
use lincomp_capture::identify::{Data, Explanation};
use lincomp_capture::register::{Burst, Framing, Register, Seed};
use lincomp_core::{BitOrder, Polynomial, Result, Sequence};
use lincomp_input::Input;

/// The longest register that is written into a command without `--full`.
const COMMAND_BITS: usize = 256;

/// The settings of `descramble` that remove the register from `input`, when that is read as it was here.
pub fn settings(found: &Explanation, input: &Input) -> Result<Vec<(&'static str, Value)>> {
    let positive = |count: usize| (count > 0).then_some(count as u64);
    let (route, outline) = (&found.shape.route, &found.shape.outline);
    let of_text = if let Data::Text { order, .. } = found.shape.data { Some(order) } else { None };
    let order = found.bit_order.or(of_text);
    let restarts = outline.restarts.iter().filter(|_| outline.lists_restarts);
    let framing = Framing {
        oversampling: route.oversampling,
        line_code: route.line_code,
        sync_bits: route.sync_bits.map(|sync| (sync.count, sync.period)),
        sync_start: route.sync_bits.map(|sync| sync.start).filter(|&start| start > 0),
        sync: None,
        frame: outline.frames.map(|frames| frames.len as u64),
        header: outline.header.or(outline.range.as_ref().map(|range| range.start)).and_then(positive),
        frame_start: outline.frames.and_then(|frames| positive(frames.first)),
        slips: outline.slips.clone(),
        bursts: restarts.map(|&start| Burst { start: start as u64, end: None }).collect(),
        seeds: found.shape.model.seeds.iter().cloned().map(Seed).collect(),
        key_order: outline.turns_key.then(|| order.unwrap_or(BitOrder::Msb).other()),
    };
    let mut settings = [register_settings(found)?, framing.given()].concat();
    settings.extend(input.options.given().into_iter().filter(|setting| setting.0 != "bit_order"));
    settings.extend(order.map(|order| ("bit_order", order.to_string().into())));
    Ok(settings)
}

/// The key, with any mask on the input's words. The sum of the two is the output of one longer register.
fn whole_register(found: &Explanation) -> Result<Register> {
    let register = found.register()?;
    let (Data::Periodic(period, Some(pattern)), Some(_)) =
        (&found.shape.data, found.shape.route.width.and(word_mask(found)))
    else {
        return Ok(register);
    };
    let length = register.length() + period;
    let mask = Sequence::from_bits((0..length).map(|place| !pattern.at(place % period).is_zero()));
    let state = register.generate(length as u64)?.into_sequence()?.plus_multiple(&1.into(), &mask, 0);
    let connection: Polynomial = register.connection_polynomial();
    Register::new(connection.plus(&connection.scaled(&1.into(), *period)), Some(state))
}

fn register_settings(found: &Explanation) -> Result<Vec<(&'static str, Value)>> {
    let register = whole_register(found)?;
    let mut settings = vec![("connection", register.connection_polynomial().into())];
    settings.push(match register.state() {
        Some(state) => ("state", state.clone().into()),
        None => ("self_synchronising", true.into()),
    });
    settings.extend(register.is_inverted().then_some(("invert", true.into())));
    Ok(settings)
}

pub fn commands(found: &Explanation, undo: &[String], full: bool) -> Result<Part> {
    if found.state.len() > COMMAND_BITS && !full {
        return Ok(Part::referral("With `full`, this gives the command that removes the register."));
    }
    let shape = &found.shape;
    let outline = &shape.outline;
    let slipped: isize = outline.slips.iter().map(|slip| slip.bits).sum();
    let has_lines = !outline.restarts.is_empty() && outline.frames.is_none();
    let is_bytes = (shape.len as isize - slipped) % 8 == 0 || has_lines;
    let is_text = matches!(shape.data, Data::Text { .. });
    let output =
        if (found.bit_order.is_some() || is_text || outline.lists_restarts) && is_bytes { " --to hex" } else { "" };
    let removing = format!("lincomp {}{output} FILE", for_shell(undo));

    let is_whole = outline.range == Some(0..shape.len) && outline.slips.is_empty();
    if !is_whole || !shape.route.is_direct() || shape.data != Data::Constant {
        return Ok(Part::Commands("To remove it from a file:".into(), vec![removing]));
    }
    let register = for_shell(&flags(register_settings(found)?));
    let order = found.bit_order.filter(|_| is_bytes).map_or(String::new(), |order| format!(" --bit-order {order}"));
    let generating = format!("lincomp generate lfsr {register}{order}{output} -n {}", shape.len);
    Ok(Part::Commands("To regenerate the stream, and to remove it from a file:".into(), vec![generating, removing]))
}
