//! One wire of a value change dump (IEEE 1364).

use super::rows::Bounded;
use super::text::Text;
use super::transitions::Transitions;
use super::{Collector, Format};
use crate::Result;
use crate::error::{invalid, quoted};
use std::io::BufReader;
use vcd::{Command, IdCode, Parser, Value};

/// The most wires that a message lists.
const LISTED_WIRES: usize = 8;

pub fn read(text: Text, collector: &mut Collector) -> Result<()> {
    let mut parser = Parser::new(BufReader::new(Bounded::new(text)));
    let mut wires = Vec::new();
    let mut chosen = None;
    let mut time = 0.0;
    let mut has_level = false;
    let mut transitions = Transitions::default();
    while let Some(command) = parser.next().filter(|_| !collector.is_full()) {
        parser.reader().get_mut().start_row();
        match command.map_err(|error| invalid!("this VCD file is damaged: {}", quoted(&error.to_string())))? {
            Command::VarDef(_, 1, code, name, _) => wires.push((name, code)),
            Command::Enddefinitions => chosen = Some(choose(&wires, collector)?),
            Command::Timestamp(now) => {
                time = now as f64;
                transitions.advance(time)?;
            }
            Command::ChangeScalar(code, level @ (Value::V0 | Value::V1)) if Some(code) == chosen => {
                has_level = true;
                transitions.push(time, level == Value::V1, collector)?;
            }
            Command::ChangeScalar(code, _) if Some(code) == chosen && has_level => {
                return Err(invalid!("at time {time} the wire is neither 0 nor 1").advise("cut the capture there"));
            }
            _ => {}
        }
    }
    transitions.finish(collector)
}

fn choose(wires: &[(String, IdCode)], collector: &mut Collector) -> Result<IdCode> {
    let (name, code) = match (&collector.options().column, wires) {
        (None, [only]) => Some(only),
        (None, _) => None,
        (Some(wanted), _) => {
            let numbered = || wires.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            wires.iter().find(|wire| wire.0 == *wanted).or_else(numbered)
        }
    }
    .ok_or_else(|| {
        let names: Vec<_> = wires.iter().take(LISTED_WIRES).map(|wire| quoted(&wire.0)).collect();
        invalid!("this VCD file has the transitions of {} single wires", wires.len())
            .advise(format!("choose one with `column`: {}", names.join(", ")))
    })?;
    collector.used("column");
    collector.describe(Format::Table, format!("the wire {} of a VCD file", quoted(name)));
    Ok(*code)
}
