//! Registers, and removing them.

use crate::errors::{raised, worded};
use crate::field::Field;
use crate::keywords::{Options, framing, register_options};
use crate::running::run;
use crate::terms::Terms;
use lincomp::{lfsr, parse_count};
use pyo3::prelude::*;
use pyo3::types::PyDict;

#[pyclass(frozen, module = "lincomp._native")]
pub struct Register(pub lfsr::Register);

#[pymethods]
impl Register {
    #[new]
    fn new(field: Option<&Field>, keywords: &Bound<PyDict>) -> PyResult<Self> {
        lfsr::Register::from_options(&register_options(field, keywords)?).map(Self).map_err(raised)
    }

    fn bit_order(&self) -> String {
        self.0.bit_order().to_string()
    }

    fn notes(&self) -> Vec<String> {
        worded(&self.0.remarks())
    }

    fn generate(&self, py: Python, len: &str) -> PyResult<Terms> {
        run(py, None, || self.0.generate(parse_count(len)?)?.into_sequence()).map(Terms::from)
    }
}

#[pyclass(module = "lincomp._native")]
pub struct Descrambler(std::sync::Mutex<lfsr::Descrambler>);

impl Descrambler {
    fn locked(&self) -> std::sync::MutexGuard<'_, lfsr::Descrambler> {
        self.0.lock().expect("a descrambler is not used after it has panicked")
    }
}

#[pymethods]
impl Descrambler {
    #[new]
    fn new(
        field: Option<&Field>,
        keywords: &Bound<PyDict>,
        self_synchronising: Option<bool>,
        shape: &Bound<PyDict>,
    ) -> PyResult<Self> {
        let register = register_options(field, keywords)?;
        let descrambler = lfsr::Descrambler::from_settings(&register, self_synchronising, framing(shape)?);
        Ok(Self(descrambler.map_err(raised)?.into()))
    }

    fn notes(&self) -> Vec<String> {
        worded(&self.locked().register().remarks())
    }

    fn reading(&self, options: &Options, has_order: bool) -> Options {
        Options(self.locked().reading(&options.0, has_order.then_some(options.0.bit_order)))
    }

    /// The plain bits of each packet, the order in which they fill bytes, and the notes on them.
    fn apply(&self, py: Python, terms: &Terms) -> PyResult<(Vec<Terms>, String, Vec<String>)> {
        let (packets, order) = run(py, None, || self.locked().packets_of(&terms.input))?;
        let notes = worded(&self.locked().remarks(&terms.input));
        Ok((packets.into_iter().map(Terms::from).collect(), order.to_string(), notes))
    }
}
