//! The program's host, in memory. `src/bin/lincomp/host` is that of a terminal.

use crate::failure::{Failure, Outcome};
use lincomp::Setting;
use lincomp::report::{Report, Value};
use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::path::Path;

/// One run's input and output.
#[derive(Default)]
pub struct Held {
    input: Vec<u8>,
    keys: Vec<String>,
    pub output: Vec<u8>,
    pub notes: Vec<String>,
    pub values: String,
}

thread_local! {
    static HELD: RefCell<Held> = RefCell::default();
}

pub fn begin(input: Vec<u8>, keys: Vec<String>) {
    HELD.set(Held { input, keys, values: "{}".into(), ..Held::default() });
}

pub fn end() -> Held {
    HELD.take()
}

pub fn tell(line: &str) {
    HELD.with_borrow_mut(|held| held.notes.push(line.into()));
}

pub fn with_standard_input<T>(read: impl FnOnce(&mut dyn Read) -> T) -> T {
    read(&mut &HELD.with_borrow_mut(|held| std::mem::take(&mut held.input))[..])
}

/// Output that is an error, and no crash, once memory runs out.
struct Output(Vec<u8>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len()).map_err(|_| io::Error::other("the output is too large to hold"))?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn write<T>(path: Option<&Path>, content: impl FnOnce(&mut dyn Write) -> Outcome<T>) -> Outcome<T> {
    if path.is_some_and(|path| path != Path::new("-")) {
        return Err(Failure::Refusal("the page writes no files".into()));
    }
    let mut output = Output(Vec::new());
    let outcome = content(&mut output);
    HELD.with_borrow_mut(|held| held.output.append(&mut output.0));
    outcome
}

pub fn is_same(_input: Option<&Path>, _output: &Path) -> bool {
    false
}

/// As the page labels its control.
pub fn word(setting: Setting) -> String {
    label(setting.name, setting.value)
}

pub fn label(name: &str, value: Option<&str>) -> String {
    let name = name[..1].to_uppercase() + &name[1..].replace('_', " ");
    value.map_or(format!("\u{201c}{name}\u{201d}"), |value| format!("\u{201c}{name}: {value}\u{201d}"))
}

pub fn has_terminal() -> bool {
    false
}

pub fn terminal_width() -> Option<usize> {
    None
}

/// Takes the parts, the keys and the plot that the page wants beside the text, so that one run gives them all.
pub fn observe(report: &Report) -> lincomp::Result<()> {
    HELD.with_borrow_mut(|held| {
        let keys = report.keys().into_iter().filter(|key| held.keys.iter().any(|wanted| wanted == key));
        let mut entries: Vec<_> =
            keys.map(|key| Ok((key, typeset(report.value(key)?)))).collect::<lincomp::Result<_>>()?;
        if held.keys.iter().any(|wanted| wanted == "parts") {
            entries.push(("parts", report.parts(&word)?));
        }
        if held.keys.iter().any(|wanted| wanted == "plots") {
            let plots = report.svg("").into_iter().chain(report.narrow_svg());
            entries.push(("plots", Value::from_iter(plots.collect::<lincomp::Result<Vec<_>>>()?)));
        }
        held.values = json(&Value::Object(entries));
        Ok(())
    })
}

pub fn json(value: &Value) -> String {
    let mut bytes = Vec::new();
    value.write_json(&mut bytes).expect("memory can be written to");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

fn typeset(value: Value) -> Value {
    match value {
        Value::Form(form) => form.to_latex().into(),
        Value::List(values) => values.into_iter().map(typeset).collect(),
        Value::Object(entries) => {
            Value::Object(entries.into_iter().map(|(key, value)| (key, typeset(value))).collect())
        }
        other => other,
    }
}
