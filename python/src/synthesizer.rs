//! The online construction.

use crate::errors::raised;
use crate::field::Field;
use crate::running::run;
use crate::terms::Terms;
use crate::{numbers, values};
use lincomp::report::Value;
use pyo3::prelude::*;

#[pyclass(module = "lincomp._native")]
pub struct Synthesizer(lincomp::Synthesizer);

#[pymethods]
impl Synthesizer {
    #[new]
    fn new(field: &Field) -> Self {
        Self(lincomp::Synthesizer::new(&field.0))
    }

    /// Gives the discrepancy.
    fn push<'py>(&mut self, term: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        numbers::number(term.py(), &self.0.push(numbers::element(term)?).map_err(raised)?.discrepancy)
    }

    fn extend(&mut self, py: Python, terms: &Terms) -> PyResult<()> {
        run(py, None, || self.0.extend(&terms.0.terms))
    }

    fn complexity(&self) -> usize {
        self.0.complexity()
    }

    fn count(&self) -> usize {
        self.0.terms().len()
    }

    fn terms(&self) -> Terms {
        self.0.terms().clone().into()
    }

    fn form<'py>(&self, py: Python<'py>, leading: bool) -> PyResult<Bound<'py, PyAny>> {
        values::value(py, &Value::Form(if leading { self.0.f() } else { self.0.g() }))
    }
}
