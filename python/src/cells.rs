//! Python's objects as terms and as the cells of a table.

use crate::errors::raised;
use crate::field::Field;
use crate::numbers::{self, SIGNAL_STRIDE};
use lincomp::input::{Cell, Collector, Table};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyString};

/// `None`, and what pandas and NumPy have for it.
fn is_missing(item: &Bound<PyAny>) -> PyResult<bool> {
    Ok(item.is_none() || ["NAType", "NaTType", "MaskedConstant"].contains(&&*item.get_type().name()?.to_cow()?))
}

/// A float, and the bits of its type's significand.
fn float(item: &Bound<PyAny>) -> PyResult<Option<(f64, u32)>> {
    if let Ok(float) = item.cast::<PyFloat>() {
        return Ok(Some((float.value(), f64::MANTISSA_DIGITS)));
    }
    Ok(match &*item.get_type().name()?.to_cow()? {
        "float32" => Some((item.extract()?, f32::MANTISSA_DIGITS)),
        "float16" => Some((item.extract()?, 11)),
        _ => None,
    })
}

/// The field of an element of galois or Sage.
fn own_field(item: &Bound<PyAny>) -> PyResult<Option<lincomp::Field>> {
    if item.is_instance_of::<PyInt>() {
        return Ok(None);
    }
    let field = item.py().import("lincomp._fields")?.call_method1("field_of", (item,))?;
    Ok(field.cast::<Field>().ok().map(|field| field.get().0.clone()))
}

pub fn push_term(collector: &mut Collector, item: &Bound<PyAny>) -> PyResult<()> {
    if let Some(small) = numbers::small_integer(item) {
        return collector.push_integer(small).map_err(raised);
    }
    if let Some((value, precision)) = float(item)? {
        return collector.push_float(value, precision).map_err(raised);
    }
    if collector.takes_gaps() && is_missing(item)? {
        return collector.push_gap().map_err(raised);
    }
    own_field(item)?.iter().try_for_each(|field| collector.adopt_field(field)).map_err(raised)?;
    collector.push(numbers::element(item)?).map_err(raised)
}

/// Anything that is no number, such as a date, is a label.
fn cell(item: &Bound<PyAny>, fields: &mut Vec<lincomp::Field>) -> PyResult<Cell> {
    if let Some(small) = numbers::small_integer(item) {
        return Ok(Cell::Number(small.into()));
    }
    if let Ok(text) = item.cast::<PyString>() {
        return Ok(Cell::Text(text.to_cow()?.trim().into()));
    }
    match float(item)? {
        Some((value, _)) if value.is_nan() => return Ok(Cell::Missing),
        Some((value, precision)) => return Ok(Cell::Float(value, precision)),
        None if is_missing(item)? => return Ok(Cell::Missing),
        None => {}
    }
    let field = own_field(item)?.filter(|field| !fields.contains(field));
    fields.extend(field);
    match numbers::element(item) {
        Err(error) if error.is_instance_of::<PyTypeError>(item.py()) => Ok(Cell::Text(item.str()?.to_string())),
        number => number.map(Cell::Number),
    }
}

/// The first `most` rows of a `_tables.Table`, and the fields that their cells bring.
pub fn table(source: &Bound<PyAny>, most: usize) -> PyResult<(Table, Vec<lincomp::Field>)> {
    let (names, labels) = (source.getattr("names")?.extract()?, source.getattr("labels")?.extract()?);
    let columns: Vec<Bound<PyBytes>> = source.getattr("integers")?.extract()?;
    if !columns.is_empty() {
        let integers = |column: &Bound<PyBytes>| {
            column.as_bytes().as_chunks().0.iter().map(|&bytes| i64::from_ne_bytes(bytes)).collect()
        };
        return Ok((Table::of_integers(names, labels, columns.iter().map(integers).collect()), Vec::new()));
    }
    let mut table = Table::new(names, labels);
    let mut fields = Vec::new();
    for (number, row) in source.getattr("rows")?.try_iter()?.take(most).enumerate() {
        let cells = row?.try_iter()?.map(|item| cell(&item?, &mut fields)).collect::<PyResult<_>>()?;
        table.push(cells).map_err(raised)?;
        if number % SIGNAL_STRIDE == SIGNAL_STRIDE - 1 {
            source.py().check_signals()?;
        }
    }
    Ok((table, fields))
}

/// Integers as the 64-bit words of a table's column. It raises `TypeError` or `OverflowError` if they are not such.
#[pyfunction]
pub fn packed<'py>(integers: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    let mut items = integers.try_iter()?;
    PyBytes::new_with(integers.py(), 8 * integers.len()?, |bytes| {
        for (word, item) in bytes.as_chunks_mut().0.iter_mut().zip(&mut items) {
            *word = item?.extract::<i64>()?.to_ne_bytes();
        }
        Ok(())
    })
}
