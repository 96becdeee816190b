//! The commands that remove what was found, and that make it again.

use super::keys::word_mask;
use crate::capture::{Data, Explanation, Layout};
use crate::input::Input;
use crate::register::Register;
use crate::report::command::{Settings, flags, for_shell};
use crate::report::prose;
use crate::{Polynomial, Result, Sequence};

/// The longest register that is written into a command without `--full`.
const COMMAND_BITS: usize = 256;

/// The arguments of the command that removes the register from `input`, when that is read as it was here.
pub fn arguments(found: &Explanation, input: &Input) -> Result<Vec<String>> {
    let mut settings = register_settings(found)?;
    let mut valued = |name, value: Option<String>| settings.extend(value.map(|value| (name, Some(value))));
    let positive = |count: usize| (count > 0).then(|| count.to_string());
    valued("oversampling", found.shape.route.oversampling.map(|samples| samples.to_string()));
    valued("line_code", found.shape.route.line_code.map(|code| code.to_string()));
    match &found.shape.model.layout {
        Layout::Stream { range, slips } => {
            let slips: Vec<_> = slips.iter().map(|slip| format!("{}:{}", slip.position, slip.bits)).collect();
            valued("header", positive(range.start));
            valued("slips", (!slips.is_empty()).then(|| slips.join(",")));
        }
        &Layout::Frames { len, header, first } => {
            valued("frame", positive(len));
            valued("header", positive(header));
            valued("frame_start", positive(first));
        }
        &Layout::Packets { header } => valued("header", positive(header)),
        Layout::SelfSynchronising => {}
    }
    settings.extend(input.options.given().into_iter().filter(|setting| setting.0 != "bit_order"));
    let of_text = if let Data::Text { order, .. } = found.shape.data { Some(order) } else { None };
    settings.extend(found.bit_order.or(of_text).map(|order| ("bit_order", Some(order.to_string()))));
    Ok(["descramble".into()].into_iter().chain(flags(settings)).collect())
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

fn register_settings(found: &Explanation) -> Result<Settings> {
    let register = whole_register(found)?;
    let mut settings = vec![("connection", register.connection_polynomial().to_hex())];
    settings.push(match register.state() {
        Some(state) => ("state", Some(prose::terms(state, true))),
        None => ("self_synchronising", None),
    });
    settings.extend(register.is_inverted().then_some(("invert", None)));
    Ok(settings)
}

pub fn commands(found: &Explanation, undo: &[String], full: bool) -> Result<String> {
    if found.state.len() > COMMAND_BITS && !full {
        return Ok("\nWith --full, this ends with the command that removes the register.\n".into());
    }
    let shape = &found.shape;
    let slipped = if let Layout::Stream { slips, .. } = &shape.model.layout {
        slips.iter().map(|slip| slip.bits).sum()
    } else {
        0
    };
    let is_bytes = (shape.len as isize - slipped) % 8 == 0 || matches!(shape.model.layout, Layout::Packets { .. });
    let is_text = matches!(shape.data, Data::Text { .. });
    let output = if (found.bit_order.is_some() || is_text) && is_bytes { " --to hex" } else { "" };
    let removing = format!("  lincomp {}{output} FILE\n", for_shell(undo));

    let is_bare = shape.route.oversampling.is_none() && shape.route.line_code.is_none() && shape.data == Data::Constant;
    if !is_bare || shape.model.layout != Layout::whole(shape.len) {
        return Ok(format!("\nTo remove it from a file:\n{removing}"));
    }
    let register = for_shell(&flags(register_settings(found)?));
    let order = found.bit_order.filter(|_| is_bytes).map_or(String::new(), |order| format!(" --bit-order {order}"));
    let generating = format!("  lincomp generate lfsr {register}{order}{output} -n {}\n", shape.len);
    Ok(format!("\nTo regenerate the stream, and to remove it from a file:\n{generating}{removing}"))
}
