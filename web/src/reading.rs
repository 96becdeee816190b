//! How the input reads, which decides the views that the page offers for it.

use crate::{given, json, label};
use lincomp::Result;
use lincomp::command::{About, Command, Find};
use lincomp::input::{Input, read, read_capture};
use lincomp::report::{GuessOptions, Value};
use lincomp_core::settings::from_given;
use wasm_bindgen::prelude::wasm_bindgen;

/// As JSON: `count`, `reading`, `field` and `kind`; or else `error`, with its `line` and `character` where they are known.
///
/// The kind is `sequence` if every command takes the input, `outputs` if it has gaps or rounded fractions, which need `guess`,
/// and `signal` for packets, transitions and samples, which need `identify`.
#[wasm_bindgen]
pub fn reading(settings: &str, input: &[u8]) -> String {
    json(&Value::Object(match kind_of(settings, input) {
        Ok((kind, input)) => vec![
            ("count", input.count.into()),
            ("reading", input.reading.into()),
            ("field", input.terms.field().to_string().into()),
            ("kind", kind.into()),
        ],
        Err(error) => vec![
            ("error", error.worded(label).into()),
            ("line", error.place().map(|place| place.line).into()),
            ("character", error.place().filter(|place| !place.is_cell).map(|place| place.column).into()),
        ],
    }))
}

fn kind_of(settings: &str, input: &[u8]) -> Result<(&'static str, Input)> {
    let find: Find = from_given(&mut given(&About::named("find")?.all_definitions(), settings)?)?;
    let options = find.reading()?.expect("find has input").options;
    let of_kind = |kind: &'static str| move |input: Input| (kind, input);
    let as_outputs = |_| read(input, &GuessOptions::default().reading(&options)).map(of_kind("outputs"));
    let as_signal = |error| {
        read_capture(input, &options)
            .map(of_kind("signal"))
            .map_err(|other| if options.packets { other } else { error })
    };
    read(input, &options).map(of_kind("sequence")).or_else(as_outputs).or_else(as_signal)
}
