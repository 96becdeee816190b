//! Keywords, as the values of the library's settings.

use crate::errors::raised;
use crate::field::Field;
use crate::numbers;
use lincomp::command::{COMMANDS, Definition, Domain, Given};
use lincomp::input::Options;
use lincomp::report::Value;
use lincomp::{BitOrder, Message, Sequence};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyString};

fn value(object: &Bound<PyAny>) -> PyResult<Value> {
    Ok(if let Ok(flag) = object.cast::<PyBool>() {
        flag.is_true().into()
    } else if let Ok(text) = object.cast::<PyString>() {
        text.to_cow()?.into_owned().into()
    } else if let Ok(float) = object.cast::<PyFloat>() {
        float.value().into()
    } else if object.hasattr("decode")? {
        Sequence::from_bytes(&object.extract::<Vec<u8>>()?, BitOrder::Msb).into()
    } else if let Ok(items) = object.try_iter() {
        Value::List(items.map(|item| value(&item?)).collect::<PyResult<_>>()?)
    } else {
        // What is no number, such as a date that names a column, stands for its text.
        numbers::element(object)
            .map_or_else(|_| object.str().map(|text| text.to_string().into()), |number| Ok(number.into()))?
    })
}

/// The keywords that are not `None`. `field` is already made of the keywords `field` and `modulus`.
pub fn given(
    definitions: impl Fn() -> Vec<Definition>,
    keywords: &Bound<PyDict>,
    field: Option<&Field>,
) -> PyResult<Given> {
    let mut given = Given { values: Vec::new(), field: field.map(|field| field.0.clone()) };
    let definitions = if keywords.is_empty() { Vec::new() } else { definitions() };
    for (name, object) in keywords {
        let name: String = name.extract()?;
        let known = definitions.iter().map(|definition| definition.name).chain(["mod"]).find(|known| *known == name);
        let name = known.ok_or_else(|| PyTypeError::new_err(format!("unexpected keyword argument '{name}'")))?;
        if !object.is_none() && !["field", "modulus"].contains(&name) {
            given.values.push((name, value(&object)?));
        }
    }
    Ok(given)
}

/// The options of a reading that is for no command.
pub fn options(keywords: &Bound<PyDict>, field: Option<&Field>) -> PyResult<Options> {
    let mut given = given(lincomp_core::settings::definitions::<Options>, keywords, field)?;
    lincomp::command::ensure_no_modulus(&given)
        .and_then(|()| lincomp_core::settings::from_given(&mut given))
        .map_err(raised)
}

fn annotation(domain: Domain) -> String {
    match domain {
        Domain::Switch => "bool".into(),
        Domain::Integer | Domain::Text => "int | str".into(),
        Domain::Float => "float".into(),
        Domain::Choice(choices) => format!("Literal{choices:?}"),
        Domain::Repeated => "int | str | Sequence[int | str]".into(),
        Domain::Compound => "object".into(),
    }
}

/// The name, the type, the group and the help of each of a command's keywords.
#[pyfunction]
pub fn keywords_of(command: &str) -> Vec<(&'static str, String, &'static str, String)> {
    let row = |own: Definition| {
        (own.name, annotation(own.domain), own.heading, Message::new(own.help.trim()).worded(crate::errors::as_keyword))
    };
    COMMANDS.iter().filter(|about| about.name == command).flat_map(|about| about.definitions()).map(row).collect()
}
