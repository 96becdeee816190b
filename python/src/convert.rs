//! Numbers and values, between Python and the library.

use crate::running::raised;
use lincomp::report::Value;
use lincomp::{Element, Sequence};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt, PyList};

/// Long loops look for Ctrl-C this often.
pub const SIGNAL_STRIDE: usize = 1 << 16;

pub fn element(number: &Bound<PyAny>) -> PyResult<Element> {
    if let Some(small) = number.cast::<PyInt>().ok().and_then(|integer| integer.extract::<i64>().ok()) {
        return Ok(small.into());
    }
    if let Ok(text) = number.extract::<String>() {
        return text.parse().map_err(raised);
    }
    let parts = number.py().import("lincomp._numbers")?.call_method1("to_bytes", (number,))?;
    let (top, bottom): (Bound<PyBytes>, Bound<PyBytes>) = parts.extract()?;
    Element::from_le_bytes(top.as_bytes(), bottom.as_bytes())
        .ok_or_else(|| PyValueError::new_err("a denominator is zero"))
}

pub fn number<'py>(py: Python<'py>, element: &Element) -> PyResult<Bound<'py, PyAny>> {
    if let Some(small) = element.to_i128().and_then(|small| i64::try_from(small).ok()) {
        return small.into_bound_py_any(py);
    }
    let (top, bottom) = element.to_le_bytes();
    py.import("lincomp._numbers")?.call_method1("from_bytes", (PyBytes::new(py, &top), PyBytes::new(py, &bottom)))
}

fn list<'py>(py: Python<'py>, items: impl Iterator<Item = PyResult<Bound<'py, PyAny>>>) -> PyResult<Bound<'py, PyAny>> {
    let list = PyList::empty(py);
    for (index, item) in items.enumerate() {
        list.append(item?)?;
        if index % SIGNAL_STRIDE == SIGNAL_STRIDE - 1 {
            py.check_signals()?;
        }
    }
    Ok(list.into_any())
}

pub fn numbers<'py>(py: Python<'py>, terms: &Sequence) -> PyResult<Bound<'py, PyAny>> {
    list(py, terms.iter().map(|term| number(py, &term)))
}

/// `class` is `Polynomial` or `Form`.
fn polynomial<'py>(py: Python<'py>, class: &str, coefficients: &Sequence) -> PyResult<Bound<'py, PyAny>> {
    let field = crate::terms::Field(coefficients.field().clone());
    py.import("lincomp._polynomial")?.call_method1(class, (numbers(py, coefficients)?, field.name(), field.modulus()))
}

pub fn value<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Bool(flag) => flag.into_bound_py_any(py),
        Value::Integer(integer) => integer.into_bound_py_any(py),
        Value::Float(statistic) => statistic.into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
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

/// A keyword that is given and is not `None`.
pub fn keyword<'py>(keywords: &Bound<'py, PyDict>, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
    Ok(keywords.get_item(name)?.filter(|value| !value.is_none()))
}

/// A keyword, through its text, as the program reads the flag.
pub fn parsed<T>(
    keywords: &Bound<PyDict>,
    name: &str,
    parse: impl Fn(&str) -> lincomp::Result<T>,
) -> PyResult<Option<T>> {
    keyword(keywords, name)?
        .map(|value| parse(&value.str()?.to_cow()?).map_err(|error| PyValueError::new_err(format!("{name}: {error}"))))
        .transpose()
}

pub fn flag(keywords: &Bound<PyDict>, name: &str) -> PyResult<Option<bool>> {
    keyword(keywords, name)?.map(|value| value.is_truthy()).transpose()
}
