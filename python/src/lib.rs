//! The native half of the Python package: conversions, and running the library without the GIL. It has no mathematics.

mod cells;
mod errors;
mod field;
mod keywords;
mod numbers;
mod report;
mod running;
mod source;
mod synthesizer;
mod terms;
mod values;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("BACKEND", lincomp::Backend::active().map_err(errors::raised)?.to_string())?;
    module.add_class::<field::Field>()?;
    module.add_function(wrap_pyfunction!(cells::packed, module)?)?;
    module.add_function(wrap_pyfunction!(keywords::keywords_of, module)?)?;
    module.add_function(wrap_pyfunction!(report::nist_counts, module)?)?;
    module.add_function(wrap_pyfunction!(report::nist_report, module)?)?;
    module.add_class::<terms::Purpose>()?;
    module.add_class::<terms::Reading>()?;
    module.add_class::<terms::Terms>()?;
    module.add_class::<report::Request>()?;
    module.add_class::<report::Report>()?;
    module.add_class::<synthesizer::Synthesizer>()
}
