//! Values as JSON.

use crate::Sequence;
use crate::value::Value;
use serde::ser::{Serialize, Serializer};
use std::io::{self, Write};

/// Writes a string without building it first.
struct Displayed<T>(T);

impl<T: std::fmt::Display> Serialize for Displayed<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(&self.0)
    }
}

fn strings<S: Serializer>(terms: &Sequence, out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(terms.iter().map(Displayed))
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Null => out.serialize_none(),
            Value::Bool(flag) => out.serialize_bool(*flag),
            Value::Integer(integer) => out.serialize_i128(*integer),
            Value::Float(statistic) => out.serialize_f64(*statistic),
            Value::Text(text) | Value::Decimal(text) => out.serialize_str(text),
            Value::Element(element) => out.collect_str(element),
            Value::Terms(terms) | Value::Polynomial(terms) => strings(terms, out),
            Value::Form(form) => strings(&form.coefficients(), out),
            Value::Jumps(profile) => out.collect_seq(profile.jumps()),
            Value::List(values) => out.collect_seq(values),
            Value::Object(entries) => out.collect_map(entries.iter().map(|(key, value)| (key, value))),
        }
    }
}

impl Value {
    /// Writes it as JSON, on one line.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        Ok(serde_json::to_writer(out, self)?)
    }

    /// Writes it with no quotes, and no brackets round the outside. What is nested inside stays JSON.
    pub fn write_bare(&self, out: &mut dyn Write) -> io::Result<()> {
        let comma = |index: usize| if index == 0 { "" } else { "," };
        match self {
            Value::Text(text) | Value::Decimal(text) => out.write_all(text.as_bytes()),
            Value::Element(element) => write!(out, "{element}"),
            Value::Terms(terms) | Value::Polynomial(terms) => write!(out, "{terms}"),
            Value::Form(form) => write!(out, "{}", form.coefficients()),
            Value::Jumps(profile) => profile
                .jumps()
                .enumerate()
                .try_for_each(|(index, (len, complexity))| write!(out, "{}[{len},{complexity}]", comma(index))),
            Value::List(values) => values.iter().enumerate().try_for_each(|(index, value)| {
                out.write_all(comma(index).as_bytes())?;
                if matches!(value, Value::Text(_) | Value::Decimal(_)) {
                    value.write_bare(out)
                } else {
                    value.write_json(out)
                }
            }),
            _ => self.write_json(out),
        }
    }
}
