//! `britton.Budget`.

use std::sync::LazyLock;
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyType;

use super::numbers::Natural;
use super::work::Limits;

/// The limits behind `britton.default_budget`.
pub static DEFAULT: LazyLock<Limits> = LazyLock::new(|| Limits::new(crate::Budget::default(), None));

/// The limits of a budget that was passed as an argument, or else the default ones.
pub fn given_or_default(budget: Option<&Budget>) -> Limits {
    budget.map_or(&*DEFAULT, |budget| &budget.0).clone()
}

/// The limits of a budget that was passed as an argument, or else new ones that are set like the default.
pub fn given_or_new(budget: Option<&Budget>) -> Limits {
    match budget {
        Some(budget) => budget.0.clone(),
        None => Limits::new(crate::Budget::new(DEFAULT.budget().max_memory()), DEFAULT.timeout()),
    }
}

fn duration(seconds: Option<f64>) -> PyResult<Option<Duration>> {
    match seconds {
        None => Ok(None),
        Some(seconds) if seconds > 0.0 => Ok(Duration::try_from_secs_f64(seconds).ok()),
        Some(_) => Err(PyValueError::new_err("a timeout is a positive number of seconds, or None")),
    }
}

/// How much memory and time computations may take. Passing either limit raises `LimitError`.
///
/// `max_memory` counts the bytes held by everything on this budget, and is 2 GiB by default. `timeout`
/// counts the seconds of each single call. Both can be changed at any time.
///
/// >>> Group("higman", budget=Budget(max_memory=2**20, timeout=5)).budget
/// Budget(max_memory=1048576, timeout=5.0)
#[pyclass(frozen, module = "britton")]
#[derive(Debug)]
pub struct Budget(pub Limits);

#[pymethods]
impl Budget {
    #[new]
    #[pyo3(signature = (max_memory = None, timeout = None))]
    fn new(max_memory: Option<Natural>, timeout: Option<f64>) -> PyResult<Self> {
        let budget = max_memory.map_or_else(crate::Budget::default, |bytes| crate::Budget::new(bytes.size()));
        Ok(Self(Limits::new(budget, duration(timeout)?)))
    }

    /// The bytes that may be held at once.
    #[getter]
    fn max_memory(&self) -> usize {
        self.0.budget().max_memory()
    }

    #[setter]
    fn set_max_memory(&self, bytes: Natural) {
        self.0.budget().set_max_memory(bytes.size());
    }

    /// The seconds that one call may take, or None for no limit.
    #[getter]
    fn timeout(&self) -> Option<f64> {
        self.0.timeout().map(|timeout| timeout.as_secs_f64())
    }

    #[setter]
    fn set_timeout(&self, seconds: Option<f64>) -> PyResult<()> {
        self.0.set_timeout(duration(seconds)?);
        Ok(())
    }

    /// The bytes that are held now, including those that will be reclaimed when room is short.
    #[getter]
    fn used_memory(&self) -> usize {
        self.0.budget().used_memory()
    }

    fn __repr__(&self) -> String {
        let timeout = self.timeout().map_or("None".into(), |seconds| format!("{seconds:?}"));
        format!("Budget(max_memory={}, timeout={timeout})", self.max_memory())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (usize, Option<f64>)) {
        (py.get_type::<Self>(), (self.max_memory(), self.timeout()))
    }
}
