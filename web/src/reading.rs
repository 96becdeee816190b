//! How the input reads, which decides the commands that the page runs on it.

use crate::failure::{Failure, printable};
use crate::host::json;
use crate::source::Source;
use clap::Parser;
use lincomp::input::{read, read_capture};
use lincomp::report::{GuessOptions, Value};
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Flags {
    /// Each line is a packet.
    #[arg(long)]
    packets: bool,
    #[command(flatten)]
    source: Source,
}

/// As JSON: `count`, `reading`, `field` and `bits`; or else `error`, with its `line` and `character` where they are known.
#[wasm_bindgen]
pub fn reading(flags: Vec<String>, input: &[u8]) -> String {
    json(&Value::Object(match entries(flags, input) {
        Ok(entries) => entries,
        Err(Failure::Refusal(message)) => vec![("error", printable(&message).into())],
        Err(Failure::ClosedPipe) => unreachable!("nothing is written"),
    }))
}

fn entries(flags: Vec<String>, input: &[u8]) -> Result<Vec<(&'static str, Value)>, Failure> {
    let flags = Flags::try_parse_from(flags)?;
    let mut options = flags.source.options()?;
    options.packets = flags.packets;
    // Packets, transitions and soft symbols are no terms, but they are captures.
    let as_terms = read(input, &GuessOptions::default().reading(&options));
    let as_capture = |error| read_capture(input, &options).map_err(|other| if flags.packets { other } else { error });
    let outcome = as_terms.map(|input| (input.terms.field().is_binary(), input));
    Ok(match outcome.or_else(|error| as_capture(error).map(|input| (true, input))) {
        Ok((is_capture, input)) => vec![
            ("count", input.count.into()),
            ("reading", input.reading.into()),
            ("field", input.terms.field().to_string().into()),
            ("bits", is_capture.into()),
        ],
        Err(error) => vec![
            ("error", printable(&error.to_string()).into()),
            ("line", error.place().map(|place| place.line).into()),
            ("character", error.place().filter(|place| !place.is_cell).map(|place| place.column).into()),
        ],
    })
}
