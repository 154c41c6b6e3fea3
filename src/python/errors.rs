//! The library's errors and warnings, as Python's.

use std::any::Any;
use std::ffi::CString;

use pyo3::create_exception;
use pyo3::exceptions::{
    PyException, PyNotImplementedError, PyRuntimeError, PyTypeError, PyUserWarning, PyValueError,
    PyZeroDivisionError,
};
use pyo3::prelude::*;

use crate::{Budget, Error, Limit};

create_exception!(
    britton,
    LimitError,
    PyException,
    "The question has an answer, but finding it would pass a limit.\n\n\
     The attribute `limit` is 'memory', 'time', 'depth' or 'size'. Groups and elements stay usable."
);

create_exception!(
    britton,
    AmbiguityWarning,
    PyUserWarning,
    "A text has a second likely reading. The message shows both, and how to write each."
);

/// Advice that the library words for the command line, and the same for Python.
const ADVICE: [(&str, &str); 6] = [
    ("`--search N` (`Budget::set_search`)", "`Group(..., search=N)`"),
    ("`--search N`", "`Group(..., search=N)`"),
    ("`--convention gap`", "`convention='gap'`"),
    ("a list of numbers needs --tietze", "a Tietze list is given as a list, and not as a text"),
    ("use --tietze for a list of numbers", "give a Tietze list as a list, and not as a text"),
    ("give `u ~ v` to `britton conjugate`", "call `u.is_conjugate(v)`"),
];

fn in_python(message: String) -> String {
    ADVICE.iter().fold(message, |message, (theirs, ours)| message.replace(theirs, ours))
}

/// An error without its place in a text.
pub fn unplaced(mut error: Error) -> Error {
    while let Error::Located(located) = error {
        error = located.cause;
    }
    error
}

/// Why a call failed. It is made without the GIL.
#[derive(Debug)]
pub enum Failure {
    Error { error: Error, more_memory_may_help: Option<bool> },
    Panic(String),
}

impl Failure {
    pub fn of_error(error: Error, budget: &Budget) -> Self {
        Self::Error { error, more_memory_may_help: budget.more_memory_may_help() }
    }

    pub fn of_panic(panic: &(dyn Any + Send)) -> Self {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        Self::Panic(owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic").into())
    }

    pub fn into_exception(self, py: Python<'_>) -> PyErr {
        let (error, more_memory_may_help) = match self {
            Self::Panic(message) => return PyRuntimeError::new_err(format!("internal error: {message}")),
            Self::Error { error, more_memory_may_help } => (error, more_memory_may_help),
        };
        let message = in_python(error.to_string());
        if let Some(limit) = error.limit() {
            return limit_error(py, limit, message, more_memory_may_help);
        }
        match unplaced(error) {
            Error::NoMethod(_) => PyNotImplementedError::new_err(message),
            Error::DivisionByZero => PyZeroDivisionError::new_err(message),
            Error::Internal(_) | Error::Contract(_) => PyRuntimeError::new_err(message),
            _ => PyValueError::new_err(message),
        }
    }
}

fn limit_error(py: Python<'_>, limit: Limit, message: String, more_memory_may_help: Option<bool>) -> PyErr {
    let (kind, advice) = match limit {
        Limit::Memory if more_memory_may_help == Some(false) => {
            ("memory", "\nNo budget would be large enough.")
        }
        Limit::Memory => ("memory", "\nA budget with a larger `max_memory` may help."),
        Limit::Time | Limit::Cancelled => ("time", ""),
        Limit::Depth => ("depth", ""),
        Limit::Size | Limit::Steps => ("size", ""),
    };
    let exception = LimitError::new_err(message + advice);
    exception.value(py).setattr("limit", kind).err().unwrap_or(exception)
}

/// Issues each message as an [`AmbiguityWarning`], which a filter may turn into an exception.
pub fn warn(py: Python<'_>, messages: &[String]) -> PyResult<()> {
    for message in messages {
        let message = CString::new(in_python(message.replace('\0', " ")))?;
        PyErr::warn(py, &py.get_type::<AmbiguityWarning>(), &message, 1)?;
    }
    Ok(())
}

/// The error for an argument that is not of the kind that is `wanted`.
pub fn wrong_type(wanted: &str, given: &Bound<'_, PyAny>) -> PyErr {
    match given.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("{wanted}, not an object of type `{name}`")),
        Err(error) => error,
    }
}
