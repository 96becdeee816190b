//! Numbers, between Python and the library.

use crate::errors::raised;
use lincomp::{Element, Sequence};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt, PyList, PyType};

/// Long loops look for Ctrl-C this often.
pub const SIGNAL_STRIDE: usize = 1 << 16;

/// Whether the item is one of NumPy's integers. NumPy is not imported until one of its objects has been seen.
fn is_numpy_integer(item: &Bound<PyAny>) -> bool {
    static INTEGER: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let is_loaded = INTEGER.get(item.py()).is_some() || item.get_type().module().is_ok_and(|name| name == "numpy");
    is_loaded && INTEGER.import(item.py(), "numpy", "integer").and_then(|own| item.is_instance(own)).unwrap_or(false)
}

/// The value of an integer of Python or NumPy, if it fits a word.
pub fn small_integer(item: &Bound<PyAny>) -> Option<i128> {
    if !item.is_instance_of::<PyInt>() && !is_numpy_integer(item) {
        return None;
    }
    item.extract::<i64>().map(i128::from).or_else(|_| item.extract::<u64>().map(i128::from)).ok()
}

pub fn element(number: &Bound<PyAny>) -> PyResult<Element> {
    if let Some(small) = small_integer(number) {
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

pub fn list<'py>(
    py: Python<'py>,
    items: impl Iterator<Item = PyResult<Bound<'py, PyAny>>>,
) -> PyResult<Bound<'py, PyAny>> {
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
