//! Fields.

use crate::errors::raised;
use crate::numbers;
use lincomp::{Form, Polynomial, Sequence};
use pyo3::prelude::*;

#[pyclass(frozen, module = "lincomp._native")]
pub struct Field(pub lincomp::Field);

#[pymethods]
impl Field {
    /// `None` if neither is given.
    #[staticmethod]
    fn named(size: Option<&str>, modulus: Option<&str>) -> PyResult<Option<Self>> {
        Ok(lincomp::Field::from_settings(size, modulus).map_err(raised)?.map(Self))
    }

    pub fn name(&self) -> String {
        self.0.to_string()
    }

    pub fn modulus(&self) -> Option<String> {
        self.0.modulus().map(|modulus| modulus.to_string())
    }

    fn characteristic<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        numbers::number(py, &self.0.characteristic())
    }

    fn degree(&self) -> usize {
        self.0.degree()
    }

    fn write(&self, coefficients: Vec<Bound<PyAny>>, as_form: bool, latex: bool) -> PyResult<String> {
        let coefficients =
            Sequence::new(&self.0, coefficients.iter().map(numbers::element).collect::<PyResult<Vec<_>>>()?)
                .map_err(raised)?;
        if as_form {
            return Form::new(coefficients)
                .map(|form| if latex { form.to_latex() } else { form.to_string() })
                .map_err(raised);
        }
        let polynomial = Polynomial::new(coefficients);
        Ok(if latex { polynomial.to_latex() } else { polynomial.to_string() })
    }
}
