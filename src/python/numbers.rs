//! Python's integers, to and from the library's.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyInt};

use super::errors::wrong_type;
use super::integer::Integer;
use super::work::Limits;
use crate::{Circuit, Result};

/// A result with at most so many digits in the base of its circuit is returned as an `int`.
const MOST_DIGITS: i64 = 1 << 20;

/// An integer argument: a `britton.Integer`, or anything with `__index__`, such as the integers of Python,
/// Sage, SymPy and NumPy.
#[derive(Clone, Debug)]
pub enum Number {
    Small(i64),
    Big(BigInt),
    OnCircuit(Integer),
}

impl Number {
    /// The integer that an object is, or `None` if it is of another kind.
    pub fn of(object: &Bound<'_, PyAny>) -> PyResult<Option<Self>> {
        let py = object.py();
        if let Ok(integer) = object.cast::<Integer>() {
            return Ok(Some(Self::OnCircuit(integer.get().clone())));
        }
        if let Ok(small) = object.extract() {
            return Ok(Some(Self::Small(small)));
        }
        if !object.get_type().hasattr(intern!(py, "__index__"))? {
            return Ok(None);
        }
        let int = match py.import("operator")?.call_method1("index", (object,)) {
            // The rationals of Sage and the arrays of NumPy have the method, but only some are integers.
            Err(error)
                if error.is_instance_of::<PyTypeError>(py) || error.is_instance_of::<PyValueError>(py) =>
            {
                return Ok(None);
            }
            int => int?,
        };
        let length = int.call_method0("bit_length")?.extract::<usize>()? / 8 + 1;
        let bytes =
            int.call_method("to_bytes", (length, "little"), Some(&[("signed", true)].into_py_dict(py)?))?;
        Ok(Some(Self::Big(BigInt::from_signed_bytes_le(bytes.cast::<PyBytes>()?.as_bytes()))))
    }

    /// The same integer in this circuit.
    pub fn in_circuit(&self, circuit: &Circuit) -> Result<crate::Integer> {
        match self {
            Self::Small(small) => Ok((*small).into()),
            Self::Big(big) => circuit.integer(big),
            Self::OnCircuit(integer) => circuit.import(&integer.value),
        }
    }

    /// A result, as a plain integer unless it has too many digits.
    pub fn plain(value: crate::Integer, circuit: &Circuit, limits: &Limits) -> Result<Self> {
        if let Some(small) = value.to_i64() {
            return Ok(Self::Small(small));
        }
        let bound = circuit.shift_left(&1.into(), &MOST_DIGITS.into())?;
        if circuit.compare(&value.abs(), &bound)?.is_lt() {
            return circuit.to_bigint(&value).map(Self::Big);
        }
        Ok(Self::OnCircuit(Integer { value, circuit: circuit.clone(), limits: limits.clone() }))
    }
}

impl<'py> IntoPyObject<'py> for Number {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Self::Small(small) => Ok(PyInt::new(py, small).into_any()),
            Self::Big(big) => {
                let (bytes, signed) = (big.to_signed_bytes_le(), [("signed", true)].into_py_dict(py)?);
                py.get_type::<PyInt>().call_method(
                    "from_bytes",
                    (PyBytes::new(py, &bytes), "little"),
                    Some(&signed),
                )
            }
            Self::OnCircuit(integer) => Ok(Bound::new(py, integer)?.into_any()),
        }
    }
}

/// An argument that cannot be negative, like a radius. One beyond 64 bits counts as the largest, and so
/// meets the same limit.
#[derive(Clone, Copy, Debug)]
pub struct Natural(pub u64);

impl Natural {
    pub fn size(self) -> usize {
        self.0.try_into().unwrap_or(usize::MAX)
    }
}

impl FromPyObject<'_, '_> for Natural {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (is_negative, value) = match Number::of(&object)? {
            Some(Number::Small(small)) => (small < 0, small.to_u64()),
            Some(Number::Big(big)) => (big.is_negative(), big.to_u64()),
            Some(Number::OnCircuit(integer)) => (integer.value.sign().is_lt(), integer.value.to_u64()),
            None => return Err(wrong_type("an integer is wanted", &object)),
        };
        if is_negative {
            return Err(PyValueError::new_err("this argument cannot be negative"));
        }
        Ok(Self(value.unwrap_or(u64::MAX)))
    }
}
