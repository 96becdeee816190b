//! The report of `identify`.

use super::describe::names;
use super::prose::{self, counted, details, grouped, paragraph};
use super::{Report, Value};
use crate::input::Input;
use crate::lfsr::{Explanation, Identification, identify};
use crate::message::message;
use crate::{BitOrder, Result, Setting};

/// The longest register that is written into a command without `--full`.
const COMMAND_BITS: usize = 256;

impl Report {
    /// What [`identify`] finds.
    pub fn identify(mut input: Input) -> Result<Self> {
        let mut found = identify(&input.terms, input.bit_order.filter(|_| input.whole_bytes))?;
        found
            .best
            .iter_mut()
            .chain(&mut found.alternatives)
            .for_each(|explanation| explanation.bit_order = explanation.bit_order.or(input.bit_order));
        if let Some(order) = found.best.as_ref().and_then(|best| best.bit_order) {
            input.reading = input.reading.replace(order.other().phrase(), order.phrase());
            if order == BitOrder::Msb && input.options.bit_order == BitOrder::Lsb {
                input.note(message!("both bit orders are tried, and the register fits `bit_order=msb`"));
            }
        }
        let undo = found.best.as_ref().map(|best| best.undo(&input)).transpose()?;
        let shown = (found.clone(), undo.clone());
        let len = input.terms.len();
        let mut report = Self { positive: found.best.is_some(), ..Self::new(|_| Ok(String::new())) }.with_input(&input);
        // The commands come last, after the line about the input, so that they are easy to copy.
        let input_line = report.text;
        report.text = Box::new(move |full| {
            let (found, undo) = &shown;
            let mut text = text(found, len, full) + &input_line(full)?;
            if let Some((best, undo)) = found.best.as_ref().zip(undo.as_ref()) {
                text += &commands(best, undo, len, full)?;
            }
            Ok(text)
        });
        let alternatives = found
            .alternatives
            .iter()
            .map(|other| Value::Object(entries(Some(other), other.false_alarm_log2)))
            .collect::<Value>();
        Ok(entries(found.best.as_ref(), found.false_alarm_log2)
            .into_iter()
            .fold(report, |report, (key, value)| report.with(key, value))
            .with("alternatives", alternatives)
            .with("undo", undo.map(Value::from_iter)))
    }
}

fn entries(best: Option<&Explanation>, false_alarm_log2: f64) -> Vec<(&'static str, Value)> {
    let of = |value: fn(&Explanation) -> Value| best.map_or(Value::Null, value);
    vec![
        ("found", best.is_some().into()),
        ("false_alarm_log2", false_alarm_log2.into()),
        ("complexity", of(|best| best.connection.degree().into())),
        ("connection_polynomial", of(|best| best.connection.clone().into())),
        ("connection_hex", of(|best| best.connection.to_hex().into())),
        ("interleave", of(|best| best.interleave.into())),
        ("state", of(|best| best.state.clone().into())),
        ("bit_order", of(|best| best.bit_order.map(|order| order.to_string()).into())),
        ("inverted", of(|best| best.inverted.into())),
        ("errors", of(|best| best.error_positions.len().into())),
        ("error_positions", of(|best| best.error_positions.iter().copied().collect())),
        ("standards", best.iter().flat_map(|best| names(&best.standards)).collect()),
        ("offset", of(|best| best.offset.into())),
    ]
}

fn summary(found: &Explanation) -> String {
    let register = format!("a register of length {}", grouped(found.connection.len() - 1));
    let parts = [
        Some(if found.interleave == 1 {
            register
        } else {
            format!("{} interleaved outputs of {register}", found.interleave)
        }),
        (!found.standards.is_empty()).then(|| format!("that of {}", names(&found.standards).join(" and "))),
        found.inverted.then(|| "inverted".into()),
        found.bit_order.map(|order| order.phrase().into()),
        Some(if found.error_positions.is_empty() {
            "with no wrong bits".into()
        } else {
            format!("with {}", counted(found.error_positions.len(), "wrong bit"))
        }),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn text(found: &Identification, len: usize, full: bool) -> String {
    let Some(best) = &found.best else {
        return paragraph(&format!(
            "No register was found in the {}: none fits them clearly better than it would fit random bits. A register of length L needs about 2L + 64 clean bits, \
             or more with errors. They must be its own output, or scrambled data that is mostly constant: under live data a register cannot be seen.",
            counted(len, "bit")
        ));
    };
    let mut text = paragraph(&format!(
        "Found: {}. The chance that random bits fit any register so well is below 2^{}.",
        summary(best),
        best.false_alarm_log2.ceil()
    ));
    let minimal = best.connection.reciprocal(best.connection.len() - 1);
    let mut rows = vec![
        ("connection polynomial", prose::polynomial(&best.connection, full)),
        ("minimal polynomial", prose::polynomial(&minimal, full)),
        ("state (first output)", prose::terms(&best.state, full)),
    ];
    rows.extend(best.offset.map(|offset| {
        ("offset", format!("{} from the usual state of {}", counted(offset, "step"), best.standards[0].name))
    }));
    rows.extend(
        (!best.error_positions.is_empty())
            .then(|| ("wrong bits, from 0", prose::listed(best.error_positions.iter().map(usize::to_string), full))),
    );
    rows.extend(found.alternatives.iter().map(|other| ("also fits", summary(other))));
    text += &details(rows);
    text
}

fn commands(best: &Explanation, undo: &[String], len: usize, full: bool) -> Result<String> {
    if best.state.len() > COMMAND_BITS && !full {
        return Ok("\nWith --full, this ends with the commands that regenerate the stream and remove it.\n".into());
    }
    let register = for_shell(&best.register_arguments()?);
    let order = best.bit_order.map_or(String::new(), |order| format!(" --bit-order {order}"));
    let output = if best.bit_order.is_some() && len.is_multiple_of(8) { " --to hex" } else { "" };
    Ok(format!(
        "\nTo regenerate the stream, and to remove it from a file:\n  lincomp generate lfsr {register}{order}{output} -n {len}\n  lincomp {}{output} FILE\n",
        for_shell(undo)
    ))
}

fn for_shell(arguments: &[String]) -> String {
    let quote = |argument: &String| {
        let printable = argument.replace(char::is_control, "?");
        shlex::try_quote(&printable).expect("there is no NUL in it").into_owned()
    };
    arguments.iter().map(quote).collect::<Vec<_>>().join(" ")
}

impl Explanation {
    /// The arguments that name the register.
    fn register_arguments(&self) -> Result<Vec<String>> {
        let polynomial = self.register()?.connection_polynomial().to_hex().expect("the register is over GF(2)");
        let mut arguments = vec!["--connection".into(), polynomial, "--state".into(), prose::terms(&self.state, true)];
        arguments.extend(self.inverted.then(|| "--invert".into()));
        Ok(arguments)
    }

    /// The arguments of the command that removes the register from `input`, when that is read as it was here.
    fn undo(&self, input: &Input) -> Result<Vec<String>> {
        let mut arguments = vec!["descramble".into()];
        arguments.extend(self.register_arguments()?);
        let mut reading = input.options.given();
        reading.retain(|(name, _)| *name != "bit_order");
        reading.extend(self.bit_order.map(|order| ("bit_order", Some(order.to_string()))));
        for (name, value) in reading {
            let flag = Setting { name, value: None }.to_string();
            match value {
                // On its own, it would be taken for a flag.
                Some(value) if value.starts_with('-') => arguments.push(format!("{flag}={value}")),
                value => arguments.extend([flag].into_iter().chain(value)),
            }
        }
        Ok(arguments)
    }
}
