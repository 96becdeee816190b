//! Notes and errors, on standard error. Advice that names a flag which the command lacks is left out.

use crate::host;
use lincomp::{Error, Message, Setting};
use std::sync::OnceLock;

static OFFERED: OnceLock<Vec<String>> = OnceLock::new();

/// Records the settings of the command that is running.
pub fn offer(names: Vec<String>) {
    OFFERED.get_or_init(|| names);
}

fn offers(setting: Setting) -> bool {
    OFFERED.get().is_some_and(|names| names.iter().any(|name| name == setting.name))
}

/// Text that cannot steer a terminal.
fn printable(text: &str) -> String {
    text.chars()
        .map(|character| if character.is_control() { character.escape_debug().to_string() } else { character.into() })
        .collect()
}

pub fn error(error: Error) {
    host::tell(&format!("error: {}", printable(&error.offering(offers).to_string())));
}

pub fn note(note: &str) {
    host::tell(&format!("note: {}", printable(note)));
}

pub fn worded(remarks: &[Message]) -> Vec<String> {
    remarks.iter().map(|remark| remark.offering(offers).to_string()).collect()
}

pub fn all(remarks: &[Message]) {
    worded(remarks).iter().for_each(|remark| note(remark));
}
