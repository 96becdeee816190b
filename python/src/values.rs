//! The values of reports, as Python objects.

use crate::field::Field;
use crate::numbers::{list, number, numbers};
use lincomp::Sequence;
use lincomp::report::Value;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// `class` is `Polynomial` or `Form`.
fn polynomial<'py>(py: Python<'py>, class: &str, coefficients: &Sequence) -> PyResult<Bound<'py, PyAny>> {
    let field = Field(coefficients.field().clone());
    py.import("lincomp._polynomial")?.call_method1(class, (numbers(py, coefficients)?, field.name(), field.modulus()))
}

pub fn value<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Bool(flag) => flag.into_bound_py_any(py),
        Value::Integer(integer) => integer.into_bound_py_any(py),
        Value::Float(statistic) => statistic.into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Decimal(text) => text.parse::<f64>()?.into_bound_py_any(py),
        Value::Element(element) => number(py, element),
        Value::Terms(terms) => numbers(py, terms),
        Value::Polynomial(coefficients) => polynomial(py, "Polynomial", coefficients),
        Value::Form(form) => polynomial(py, "Form", &form.coefficients()),
        Value::Jumps(profile) => {
            list(py, profile.jumps().map(|(len, complexity)| [len, complexity].into_bound_py_any(py)))
        }
        Value::List(values) => list(py, values.iter().map(|item| self::value(py, item))),
        Value::Object(entries) => {
            let dictionary = PyDict::new(py);
            entries.iter().try_for_each(|(key, item)| dictionary.set_item(key, self::value(py, item)?))?;
            Ok(dictionary.into_any())
        }
        _ => Err(PyTypeError::new_err("this kind of value has no Python form")),
    }
}
