//! Commands that a report suggests.

use crate::Setting;

/// Each setting's name, and its value unless it is a switch.
pub type Settings = Vec<(&'static str, Option<String>)>;

pub fn flags(settings: Settings) -> Vec<String> {
    let mut arguments = Vec::new();
    for (name, value) in settings {
        let flag = Setting { name, value: None }.to_string();
        match value {
            // On its own, it would be taken for a flag.
            Some(value) if value.starts_with('-') => arguments.push(format!("{flag}={value}")),
            value => arguments.extend([flag].into_iter().chain(value)),
        }
    }
    arguments
}

pub fn for_shell(arguments: &[String]) -> String {
    let quote = |argument: &String| {
        let printable = argument.replace(char::is_control, "?");
        shlex::try_quote(&printable).expect("there is no NUL in it").into_owned()
    };
    arguments.iter().map(quote).collect::<Vec<_>>().join(" ")
}
