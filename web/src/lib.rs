//! The program, for the page. Its commands are compiled here as they are, and only their host differs. So the page gives what
//! the command that it shows would give.

mod host;
mod reading;

#[path = "../../src/bin/lincomp/arguments.rs"]
mod arguments;
#[path = "../../src/bin/lincomp/commands/mod.rs"]
mod commands;
#[path = "../../src/bin/lincomp/each.rs"]
mod each;
#[path = "../../src/bin/lincomp/failure.rs"]
mod failure;
#[path = "../../src/bin/lincomp/kind.rs"]
mod kind;
#[path = "../../src/bin/lincomp/offered.rs"]
mod offered;
#[path = "../../src/bin/lincomp/plot.rs"]
mod plot;
#[path = "../../src/bin/lincomp/printing.rs"]
mod printing;
#[path = "../../src/bin/lincomp/register.rs"]
mod register;
#[path = "../../src/bin/lincomp/source.rs"]
mod source;
#[path = "../../src/bin/lincomp/terms.rs"]
mod terms;

use clap::CommandFactory;
use clap::error::ContextKind;
use commands::Arguments;
use failure::Failure;
use lincomp::Monitor;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// The share of the current stage that is done.
    #[wasm_bindgen(js_namespace = globalThis, js_name = reportProgress)]
    fn report_progress(fraction: f64);
}

/// A panic would otherwise end the work with no message.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// What a command did.
#[wasm_bindgen(getter_with_clone)]
pub struct Ran {
    /// The program's exit status.
    pub status: u8,
    pub output: Vec<u8>,
    /// The lines of standard error, but for the last error.
    pub notes: Vec<String>,
    pub error: Option<String>,
    /// As JSON, those of the wanted keys that its report has. Forms are LaTeX. Two more keys may be wanted: the `parts` of
    /// its text, and its `plots`, wide and narrow, as SVG.
    pub values: String,
}

/// Runs `lincomp` with these arguments, and `input` as its standard input.
#[wasm_bindgen]
pub fn run(words: Vec<String>, input: Vec<u8>, keys: Vec<String>) -> Ran {
    host::begin(input, keys);
    let words = ["lincomp".into()].into_iter().chain(words.into_iter().map(Into::into)).collect();
    let outcome = Arguments::of_words(Arguments::command(), words)
        .map_err(Failure::from)
        .and_then(|arguments| Monitor::calling(report_progress).watch(|| arguments.command.run()));
    let (status, error) = match outcome {
        Ok(is_positive) => (u8::from(!is_positive), None),
        Err(Failure::Refusal(message)) => (2, Some(failure::printable(&message))),
        Err(Failure::ClosedPipe) => unreachable!("the output is held in memory"),
    };
    let host::Held { output, notes, values, .. } = host::end();
    Ran { status, output, notes, error, values }
}

impl From<clap::Error> for Failure {
    /// A value that a control cannot take is reported under that control's name.
    fn from(error: clap::Error) -> Self {
        let flag = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
        let name = flag.split(' ').next().unwrap_or_default().trim_start_matches('-').replace('-', "_");
        let cause = std::error::Error::source(&error);
        let worded =
            cause.and_then(|cause| cause.downcast_ref::<lincomp::Error>()).map(|cause| cause.worded(host::word));
        let cause = worded.or(cause.map(ToString::to_string)).unwrap_or_else(|| error.kind().to_string());
        Self::Refusal(if name.is_empty() { cause } else { format!("{}: {cause}", host::label(&name, None)) })
    }
}
