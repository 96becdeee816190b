//! Commands that a report suggests.

use super::{Value, prose};
use lincomp_core::{Polynomial, Setting};

/// The arguments that give these settings.
pub fn flags(settings: Vec<(&'static str, Value)>) -> Vec<String> {
    let mut arguments = Vec::new();
    for (name, value) in settings {
        let flag = Setting { name, value: None }.to_string();
        match value {
            Value::Bool(_) => arguments.push(flag),
            value => match typed(&value, ",") {
                // On its own, such a value would be taken for a flag.
                text if text.starts_with('-') => arguments.push(format!("{flag}={text}")),
                text => arguments.extend([flag, text]),
            },
        }
    }
    arguments
}

/// A value as a person would type it.
fn typed(value: &Value, separator: &str) -> String {
    match value {
        Value::List(items) => items.iter().map(|item| typed(item, ":")).collect::<Vec<_>>().join(separator),
        Value::Terms(terms) => prose::terms(terms, true),
        Value::Polynomial(coefficients) => {
            Polynomial::new(coefficients.clone()).to_hex().expect("a capture's register is binary")
        }
        Value::Float(number) => number.to_string(),
        Value::Integer(integer) => integer.to_string(),
        Value::Element(element) => element.to_string(),
        Value::Text(text) => text.clone(),
        _ => unreachable!("no setting has such a value"),
    }
}

pub fn for_shell(arguments: &[String]) -> String {
    let quote = |argument: &String| {
        let printable = argument.replace(char::is_control, "?");
        shlex::try_quote(&printable).expect("there is no NUL in it").into_owned()
    };
    arguments.iter().map(quote).collect::<Vec<_>>().join(" ")
}
