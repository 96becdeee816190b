//! Values as JSON.

use lincomp::Sequence;
use lincomp::report::Value;
use serde::ser::{Error, Serialize, Serializer};

pub struct Json<'a>(pub &'a Value);

/// Writes a string without building it first.
struct Text<T>(T);

impl<T: std::fmt::Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(&self.0)
    }
}

fn strings<S: Serializer>(terms: &Sequence, out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(terms.iter().map(Text))
}

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Null => out.serialize_none(),
            Value::Bool(flag) => out.serialize_bool(*flag),
            Value::Integer(integer) => out.serialize_i128(*integer),
            Value::Float(statistic) => out.serialize_f64(*statistic),
            Value::Text(text) => out.serialize_str(text),
            Value::Element(element) => out.collect_str(element),
            Value::Terms(terms) | Value::Polynomial(terms) => strings(terms, out),
            Value::Form(form) => strings(&form.coefficients(), out),
            Value::Jumps(profile) => out.collect_seq(profile.jumps()),
            Value::List(values) => out.collect_seq(values.iter().map(Json)),
            Value::Object(entries) => out.collect_map(entries.iter().map(|(key, value)| (key, Json(value)))),
            _ => Err(S::Error::custom("this kind of value has no JSON")),
        }
    }
}
