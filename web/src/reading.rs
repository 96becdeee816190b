//! How the input reads, which decides the views that the page offers for it.

use crate::{about, given, json, label};
use lincomp::Result;
use lincomp::command::{Command, Find};
use lincomp::input::{Input, read, read_capture};
use lincomp::report::{GuessOptions, Value};
use lincomp_core::settings::from_given;
use wasm_bindgen::prelude::wasm_bindgen;

const FIRST_TERMS: usize = 64;

/// As JSON: `count`, `reading`, `field`, `kind`, the `first` terms, and the `width` that would hold them as words;
/// or else `error`, with its `line` and `character` where they are known.
///
/// The kind is `sequence` if every command takes the input, `outputs` if it has gaps, symbols, a parameter or rounded fractions, which need `guess`,
/// and `signal` for packets, transitions and samples, which need `identify`.
#[wasm_bindgen]
pub fn reading(settings: &str, input: &[u8]) -> String {
    json(&Value::Object(match kind_of(settings, input) {
        Ok((kind, input)) => vec![
            ("count", input.count.into()),
            (
                "field",
                input
                    .functions
                    .as_ref()
                    .map_or(input.terms.field().to_string(), |own| format!("Q({})", own.letter))
                    .into(),
            ),
            ("first", input.terms.slice(0..FIRST_TERMS).into()),
            ("width", width_of(&input).into()),
            ("kind", if input.functions.is_some() { "outputs" } else { kind }.into()),
            ("reading", input.reading.into()),
        ],
        Err(error) => vec![
            ("error", error.worded(label).into()),
            ("line", error.place().map(|place| place.line).into()),
            ("character", error.place().filter(|place| !place.is_cell).map(|place| place.column).into()),
        ],
    }))
}

fn width_of(input: &Input) -> Option<u64> {
    let word = |term: lincomp::Element| term.to_i128().and_then(|term| u64::try_from(term).ok());
    let all = input
        .terms
        .iter()
        .filter(|_| input.terms.field().is_rational())
        .try_fold(0, |all, term| Some(all | word(term)?));
    all?.checked_ilog2().map(|top| u64::from(top) + 1)
}

fn kind_of(settings: &str, input: &[u8]) -> Result<(&'static str, Input)> {
    let find: Find = from_given(&mut given(&about("find")?.all_definitions(), settings)?)?;
    let options = find.reading()?.expect("find has input").options;
    let of_kind = |kind: &'static str| move |input: Input| (kind, input);
    let as_outputs = |_| read(input, &GuessOptions::default().reading(&options)).map(of_kind("outputs"));
    let as_signal = |error| {
        read_capture(input, &options)
            .map(of_kind("signal"))
            .map_err(|other| if options.packets { other } else { error })
    };
    let are_draws = options.range.is_some() || options.alphabet.is_some() || options.radix.is_some();
    let as_sequence = if are_draws { Err(lincomp_core::invalid!("these are draws")) } else { read(input, &options) };
    as_sequence.map(of_kind("sequence")).or_else(as_outputs).or_else(as_signal)
}
