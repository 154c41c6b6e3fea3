//! The extension module `britton._britton`, which the Python package in `britton/` re-exports.
//!
//! All the mathematics is a call of the public library, made through [`work::Limits`]. The doc comments
//! of the classes and their methods are the docstrings that Python shows.

mod budget;
mod calculators;
mod dag;
mod description;
mod element;
mod errors;
mod fork;
mod group;
mod growth;
mod homomorphism;
mod integer;
mod lists;
mod numbers;
mod reading;
mod subgroup;
mod work;

use pyo3::exceptions::PyImportError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

/// A `britton.Drawing` of some DOT text.
fn drawing(py: Python<'_>, dot: String) -> PyResult<Bound<'_, PyAny>> {
    py.import("britton._drawing")?.call_method1("Drawing", (dot,))
}

/// What a notebook shows for a value with this drawing. `None` makes it show text, as it should where the
/// drawing does not fit the budget.
fn picture<'py>(py: Python<'py>, drawing: PyResult<Bound<'py, PyAny>>) -> PyResult<Option<String>> {
    match drawing {
        Err(error) if error.is_instance_of::<errors::LimitError>(py) => Ok(None),
        drawing => drawing?.call_method0("_repr_svg_")?.extract(),
    }
}

/// What `__reduce__` gives for an object that is made from its `__getnewargs_ex__`. Without it, only the
/// protocols from 2 on can pickle the object.
fn reduce_to_constructor<'py>(object: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyTuple>> {
    let py = object.py();
    let (arguments, keywords): (Bound<PyAny>, Bound<PyAny>) =
        object.call_method0("__getnewargs_ex__")?.extract()?;
    (py.import("copyreg")?.getattr("__newobj_ex__")?, (object.get_type(), arguments, keywords))
        .into_pyobject(py)
}

/// The compiled part of the package `britton`.
// The handling of forks relies on the GIL, so a free-threaded Python has to turn it on.
#[pymodule(gil_used = true)]
fn _britton(module: &Bound<'_, PyModule>) -> PyResult<()> {
    if cfg!(panic = "abort") {
        return Err(PyImportError::new_err(
            "this build of britton would end the interpreter on an internal error; build it without `--release`",
        ));
    }
    fork::register(module)?;
    let py = module.py();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("AmbiguityWarning", py.get_type::<errors::AmbiguityWarning>())?;
    module.add("LimitError", py.get_type::<errors::LimitError>())?;
    module.add_class::<budget::Budget>()?;
    module.add_class::<dag::Dag>()?;
    module.add_class::<element::Element>()?;
    module.add_class::<group::Group>()?;
    module.add_class::<integer::Integer>()?;
    module.add_class::<subgroup::Subgroup>()?;
    module.add("default_budget", budget::Budget(budget::DEFAULT.clone()))?;
    module.add_function(wrap_pyfunction!(calculators::calc, module)?)?;
    module.add_function(wrap_pyfunction!(calculators::swap, module)?)?;
    module.add_function(wrap_pyfunction!(group::families, module)?)?;
    module.add_function(wrap_pyfunction!(homomorphism::failing_relator, module)?)?;
    module.add_function(wrap_pyfunction!(homomorphism::is_homomorphism, module)?)?;
    module.add_function(wrap_pyfunction!(integer::tower, module)?)
}
