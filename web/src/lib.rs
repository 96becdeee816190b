//! The library's commands, for the page. Settings come in as JSON, and a report's values go out as JSON.

mod reading;

use lincomp::command::{About, COMMANDS, Command, Definition, Domain, Encoding, Given, Writer};
use lincomp::report::{Report, Value};
use lincomp::{Message, Monitor, Result, Setting};
use lincomp_core::invalid;
use lincomp_core::settings::Settings;
use serde_json::Value as Json;
use std::io::{self, Write};
use wasm_bindgen::prelude::*;

/// The usual build has only the commands that find a rule, so that nothing else is linked into it.
#[cfg(not(feature = "all"))]
const OFFERED: [About; 3] = [COMMANDS[0], COMMANDS[1], COMMANDS[2]];
#[cfg(feature = "all")]
const OFFERED: [About; COMMANDS.len()] = COMMANDS;

fn about(name: &str) -> Result<About> {
    OFFERED.into_iter().find(|about| about.name == name).ok_or_else(|| invalid!("this build has no command {name}"))
}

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
#[derive(Default)]
pub struct Ran {
    /// As the program's exit status.
    pub status: u8,
    /// The terms, for a command that makes some.
    pub output: Vec<u8>,
    pub notes: Vec<String>,
    pub error: Option<String>,
    /// As JSON, those of the wanted keys that its report has. The forms in `steps` are LaTeX. Two more keys may be wanted:
    /// the `parts` of its text, and its `plots`, wide and narrow, as SVG.
    pub values: Option<String>,
}

/// As JSON, the settings of each command: the `name`, `help` and `group` of each, whether it `is_switch` or `is_integer`,
/// and any `choices`.
#[wasm_bindgen]
pub fn settings() -> String {
    let setting = |own: Definition| {
        Value::Object(vec![
            ("name", own.name.replace('_', "-").into()),
            ("help", Message::new(own.help.trim()).worded(|setting| setting.name.replace('_', " ")).into()),
            ("group", own.heading.into()),
            ("is_integer", (own.domain == Domain::Integer).into()),
            ("is_switch", (own.domain == Domain::Switch).into()),
            ("choices", if let Domain::Choice(choices) = own.domain { choices } else { &[] }.iter().copied().collect()),
        ])
    };
    json(&Value::Object(
        OFFERED.map(|about| (about.name, about.definitions().into_iter().map(setting).collect())).into(),
    ))
}

/// Runs a command on `input`. For one that makes terms, the setting `to` says how they are written.
#[wasm_bindgen]
pub fn run(name: &str, settings: &str, input: &[u8], keys: Vec<String>) -> Ran {
    let mut ran = Ran::default();
    let outcome = about(name).and_then(|about| {
        let mut given = given(&about.definitions(), settings)?;
        let mut encoding: Option<Encoding> = None;
        Settings::take(&mut encoding, "to", &mut given)?;
        let command = about.request(given)?;
        Monitor::calling(report_progress).watch(|| ran.fill(&*command, input, encoding, &keys))
    });
    let offers = |setting: Setting| {
        about(name).is_ok_and(|about| about.definitions().iter().any(|own| own.name == setting.name))
    };
    match outcome {
        Ok(remarks) => {
            ran.notes =
                remarks.iter().map(|remark| format!("note: {}", remark.offering(offers).worded(label))).collect()
        }
        Err(error) => (ran.status, ran.error) = (2, Some(error.offering(offers).worded(label))),
    }
    ran
}

impl Ran {
    /// Gives the remarks.
    fn fill(
        &mut self,
        command: &dyn Command,
        input: &[u8],
        encoding: Option<Encoding>,
        keys: &[String],
    ) -> Result<Vec<Message>> {
        let Some(producer) = command.producer() else {
            let report = command.run(&input)?;
            self.status = u8::from(!report.is_positive());
            self.values = Some(json(&values(&report, keys)?));
            return Ok(report.remarks_beside_text());
        };
        let plan = producer.plan()?;
        let (mut writer, mut out) = (Writer::new(&plan, encoding)?, PageOutput(&mut self.output));
        let produced = producer.produce(&input, writer.packs_bits(), &mut |block, order, ends| {
            writer.push(&mut out, block, order, ends)
        })?;
        writer.finish(&mut out)?;
        Ok([plan.remarks, produced.remarks].concat())
    }
}

/// Output that is an error, and no crash, once memory runs out.
struct PageOutput<'a>(&'a mut Vec<u8>);

impl Write for PageOutput<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len()).map_err(|_| io::Error::other("the output is too large to hold"))?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The settings in a JSON object that are among these definitions, and `to`.
fn given(definitions: &[Definition], settings: &str) -> Result<Given> {
    fn value(json: &Json) -> Value {
        match json {
            Json::Bool(flag) => (*flag).into(),
            Json::Number(number) => number.as_i64().map_or(number.as_f64().into(), Value::from),
            Json::String(text) => text.clone().into(),
            Json::Array(items) => items.iter().map(value).collect(),
            Json::Null | Json::Object(_) => Value::Null,
        }
    }
    let settings: Json =
        serde_json::from_str(settings).map_err(|error| invalid!("the settings are not JSON: {error}"))?;
    let names = definitions.iter().map(|definition| definition.name).chain(["to"]);
    let entry = |name: &'static str| Some((name, value(settings.get(name).or(settings.get(name.replace('_', "-")))?)));
    Ok(Given { values: names.filter_map(entry).collect(), field: None })
}

fn values(report: &Report, wanted: &[String]) -> Result<Value> {
    let is_wanted = |key: &&str| wanted.iter().any(|own| own == key);
    let value = |key| report.value(key).map(|value| (key, if key == "steps" { typeset(value) } else { value }));
    let mut entries: Vec<_> = report.keys().into_iter().filter(is_wanted).map(value).collect::<Result<_>>()?;
    if is_wanted(&"parts") {
        entries.push(("parts", report.parts(&label)?));
    }
    if is_wanted(&"plots") {
        entries.push(("plots", report.svg("").into_iter().chain(report.narrow_svg()).collect::<Result<Value>>()?));
    }
    Ok(Value::Object(entries))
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

/// A setting in a message, between two private characters. The page makes a button of it.
fn label(Setting { name, value }: Setting) -> String {
    format!("\u{e000}{}{}\u{e001}", name.replace('_', "-"), value.map_or(String::new(), |value| format!("={value}")))
}

fn json(value: &Value) -> String {
    serde_json::to_string(value).expect("every value has a form in JSON")
}
