//! The library's errors and notes, with each setting worded as a keyword.

use lincomp::command::{About, COMMANDS, Domain};
use lincomp::{Error, ErrorKind, Message, Setting};
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyOSError, PyValueError};
use pyo3::prelude::*;

fn is_switch(name: &str) -> bool {
    COMMANDS.iter().flat_map(About::definitions).any(|own| own.name == name && own.domain == Domain::Switch)
}

pub fn as_keyword(setting: Setting) -> String {
    let name = setting.name;
    match setting.value {
        None if name == "full" => "to_dict()".into(),
        None if name == "additive" => "self_synchronising=False".into(),
        None if is_switch(name) => format!("{name}=True"),
        None => format!("{name}="),
        Some(number) if number.bytes().all(|byte| byte.is_ascii_digit()) => format!("{name}={number}"),
        Some(text) => format!("{name}=\"{text}\""),
    }
}

pub fn worded(remarks: &[Message]) -> Vec<String> {
    remarks.iter().map(|remark| remark.worded(as_keyword)).collect()
}

pub fn text(error: &Error) -> String {
    error.worded(as_keyword)
}

pub fn raised(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::Memory => PyMemoryError::new_err(text(&error)),
        ErrorKind::Io => PyOSError::new_err(text(&error)),
        ErrorKind::Cancelled => PyKeyboardInterrupt::new_err(()),
        _ => PyValueError::new_err(text(&error)),
    }
}
