//! How the input reads, which decides the views that the page offers for it.

use crate::failure::{Failure, printable};
use crate::host::{json, word};
use crate::kind::{self, KindArgs};
use crate::source::{RangeArg, Source};
use clap::Parser;
use lincomp::input::{Input, read, read_capture};
use lincomp::report::{GuessOptions, Value};
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Flags {
    /// Each line is a packet.
    #[arg(long)]
    packets: bool,
    #[command(flatten)]
    range: RangeArg,
    #[command(flatten)]
    kind: KindArgs,
    #[command(flatten)]
    source: Source,
}

/// As JSON: `count`, `reading`, `field` and `kind`; or else `error`, with its `line` and `character` where they are known.
///
/// The kind is `sequence` if every command takes the input, `outputs` if it has gaps or rounded fractions, which need `guess`,
/// and `signal` for packets, transitions and samples, which need `identify`.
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
    let mut options = flags.range.applied(kind::reading(&flags.source, &flags.kind.options(&flags.source)?)?)?;
    options.packets = flags.packets;
    let of_kind = |kind: &'static str| move |input: Input| (kind, input);
    let as_outputs = |_| read(input, &GuessOptions::default().reading(&options)).map(of_kind("outputs"));
    let as_signal = |error| {
        read_capture(input, &options).map(of_kind("signal")).map_err(|other| if flags.packets { other } else { error })
    };
    Ok(match read(input, &options).map(of_kind("sequence")).or_else(as_outputs).or_else(as_signal) {
        Ok((kind, input)) => vec![
            ("count", input.count.into()),
            ("reading", input.reading.into()),
            ("field", input.terms.field().to_string().into()),
            ("kind", kind.into()),
        ],
        Err(error) => vec![
            ("error", printable(&error.worded(word)).into()),
            ("line", error.place().map(|place| place.line).into()),
            ("character", error.place().filter(|place| !place.is_cell).map(|place| place.column).into()),
        ],
    })
}
