//! The native half of the Python package: conversions, and running the library without the GIL. It has no mathematics.

mod convert;
mod report;
mod running;
mod synthesizer;
mod terms;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("BACKEND", lincomp::Backend::active().map_err(running::raised)?.to_string())?;
    module.add_class::<terms::Field>()?;
    module.add_class::<terms::Options>()?;
    module.add_class::<terms::Terms>()?;
    module.add_class::<report::Register>()?;
    module.add_class::<report::Report>()?;
    module.add_class::<synthesizer::Synthesizer>()
}
