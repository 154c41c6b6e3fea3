//! `britton.Integer`, with the arithmetic of Python's `int`, and `britton.tower`.

use std::cmp::Ordering;

use num_traits::Zero;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::{PyDict, PyString, PyTuple};

use super::budget::{Budget, given_or_default};
use super::errors::{warn, wrong_type};
use super::numbers::{Natural, Number};
use super::reading::last_answer;
use super::work::Limits;
use crate::{Calculator, Circuit, Error, Limit, Result};

type Value = crate::Integer;
type Operation = fn(&Circuit, &Value, &Value) -> Result<Value>;

/// A prime modulo which integers of different bases are told apart.
const PRIME: u64 = (1 << 61) - 1;

/// An integer of any size, up to towers of powers, held in a power circuit.
///
/// `value` is an integer or a text like '2^tower(9) - 1', in which `tower` has the given base. The
/// arithmetic, shifts and comparisons are those of `int`, with which it mixes, except that `/` is exact
/// division. A power of the base can have any exponent, and so can `pow(n, e, m)` if m has at most 64 bits.
/// Other results must fit the budget, or they raise `LimitError`.
///
/// >>> n = tower(9)
/// >>> 2**n + 1
/// tower(10) + 1
/// >>> n % 1000 == 736 and n > 10**100
/// True
#[pyclass(frozen, module = "britton")]
#[derive(Clone, Debug)]
pub struct Integer {
    pub value: Value,
    pub circuit: Circuit,
    pub limits: Limits,
}

/// The remainder that has the sign of the modulus.
fn modulo(circuit: &Circuit, x: &Value, modulus: &Value) -> Result<Value> {
    with_sign_of(circuit, circuit.remainder(x, modulus)?, modulus)
}

fn with_sign_of(circuit: &Circuit, remainder: Value, modulus: &Value) -> Result<Value> {
    if modulus.sign().is_lt() && !remainder.is_zero() {
        circuit.add(&remainder, modulus)
    } else {
        Ok(remainder)
    }
}

fn floor_divide(circuit: &Circuit, x: &Value, divisor: &Value) -> Result<Value> {
    circuit.divide(&circuit.subtract(x, &modulo(circuit, x, divisor)?)?, divisor)
}

fn shift_left(circuit: &Circuit, x: &Value, count: &Value) -> Result<Value> {
    circuit.multiply(x, &circuit.power(&2.into(), count)?)
}

fn shift_right(circuit: &Circuit, x: &Value, count: &Value) -> Result<Value> {
    floor_divide(circuit, x, &circuit.power(&2.into(), count)?)
}

impl Integer {
    /// The integer that `make` gives in a circuit of this base.
    fn make(
        py: Python<'_>,
        base: Natural,
        limits: Limits,
        make: impl Fn(&Circuit) -> Result<Value> + Send + 'static,
    ) -> PyResult<Self> {
        limits.clone().call(py, move || {
            let circuit = limits.circuit(base.0)?;
            Ok(Self { value: make(&circuit)?, circuit, limits: limits.clone() })
        })
    }

    /// Asks the circuit something about this integer.
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl Fn(&Self) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let this = self.clone();
        self.limits.call(py, move || question(&this))
    }

    /// A circuit that holds both integers, and the two in it. Its base is that of this integer, unless
    /// the other is too large to be converted.
    fn meet(&self, other: &Number) -> Result<(Circuit, Value, Value)> {
        match (other.in_circuit(&self.circuit), other) {
            (Err(error), Number::OnCircuit(other))
                if error.limit() == Some(Limit::Memory) && other.circuit.base() != self.circuit.base() =>
            {
                let circuit = self.limits.circuit(other.circuit.base())?;
                let (x, y) = (circuit.import(&self.value)?, circuit.import(&other.value)?);
                Ok((circuit, x, y))
            }
            (y, _) => Ok((self.circuit.clone(), self.value.clone(), y?)),
        }
    }

    /// The result of an operator, or `NotImplemented` if the other operand is no integer.
    fn operate(&self, other: &Bound<'_, PyAny>, operation: Operation) -> PyResult<Py<PyAny>> {
        let py = other.py();
        let Some(other) = Number::of(other)? else { return Ok(py.NotImplemented()) };
        let result = self.ask(py, move |this| {
            let (circuit, x, y) = this.meet(&other)?;
            Ok(Self { value: operation(&circuit, &x, &y)?, circuit, limits: this.limits.clone() })
        })?;
        result.into_py_any(py)
    }

    /// The quotient and the remainder that two operators give, or `NotImplemented`.
    fn divide(&self, other: &Bound<'_, PyAny>, operations: [Operation; 2]) -> PyResult<Py<PyAny>> {
        if Number::of(other)?.is_none() {
            return Ok(other.py().NotImplemented());
        }
        (self.operate(other, operations[0])?, self.operate(other, operations[1])?).into_py_any(other.py())
    }

    /// `pow(base, exponent, modulus)`, in the base of this integer, or `NotImplemented`.
    fn power_modulo(&self, operands: [&Bound<'_, PyAny>; 3]) -> PyResult<Py<PyAny>> {
        let py = operands[0].py();
        let [base, exponent, modulus] = operands.map(Number::of);
        let (Some(base), Some(exponent), Some(modulus)) = (base?, exponent?, modulus?) else {
            return Ok(py.NotImplemented());
        };
        let power = self.ask(py, move |this| {
            let circuit = &this.circuit;
            // Only remainders of the base and the exponent are needed, and those can be taken in any circuit.
            let value = |number: &Number| match number {
                Number::OnCircuit(other) => this.limits.circuit(other.base())?.import(&other.value),
                plain => plain.in_circuit(circuit),
            };
            let modulus = modulus.in_circuit(circuit)?;
            if modulus.is_zero() {
                return Err(Error::invalid("the modulus of `pow` cannot be 0"));
            }
            let remainder = circuit.power_modulo(&value(&base)?, &value(&exponent)?, &modulus)?;
            Ok(Self { value: with_sign_of(circuit, remainder, &modulus)?, ..this.clone() })
        })?;
        power.into_py_any(py)
    }

    /// How this integer compares with a float or a fraction. `None` is for NaN.
    fn compare_with_ratio(&self, other: &Bound<'_, PyAny>) -> PyResult<Option<Ordering>> {
        let py = other.py();
        let (numerator, denominator): (Bound<PyAny>, Bound<PyAny>) =
            match other.call_method0("as_integer_ratio") {
                Ok(ratio) => ratio.extract()?,
                Err(error)
                    if error.is_instance_of::<PyOverflowError>(py)
                        || error.is_instance_of::<PyValueError>(py) =>
                {
                    return Ok(0.0.partial_cmp(&other.extract::<f64>()?));
                }
                Err(error) => return Err(error),
            };
        let (Some(numerator), Some(denominator)) = (Number::of(&numerator)?, Number::of(&denominator)?)
        else {
            return Err(wrong_type("a ratio of integers is wanted", other));
        };
        self.ask(py, move |Self { value, circuit, .. }| {
            let scaled = circuit.multiply(value, &denominator.in_circuit(circuit)?)?;
            circuit.compare(&scaled, &numerator.in_circuit(circuit)?).map(Some)
        })
    }
}

#[pymethods]
impl Integer {
    #[new]
    #[pyo3(signature = (value, *, base = Natural(2), budget = None))]
    #[pyo3(text_signature = "(value, *, base=2, budget=None)")]
    fn new(value: &Bound<'_, PyAny>, base: Natural, budget: Option<&Budget>) -> PyResult<Self> {
        let (py, limits) = (value.py(), given_or_default(budget));
        if let Some(number) = Number::of(value)? {
            return Self::make(py, base, limits, move |circuit| number.in_circuit(circuit));
        }
        if !value.is_instance_of::<PyString>() {
            return Err(wrong_type("an integer or a text is wanted", value));
        }
        let text: String = value.extract()?;
        let (integer, warnings) = limits.clone().call(py, move || {
            let circuit = limits.circuit(base.0)?;
            let mut calculator = Calculator::new(circuit.clone());
            let (value, warnings) =
                last_answer(&text, &mut calculator, Calculator::integer, Calculator::warnings)?;
            Ok((Self { value, circuit, limits: limits.clone() }, warnings))
        })?;
        warn(py, &warnings).map(|()| integer)
    }

    /// The base of the power circuit, which is also that of `tower` in the printed form.
    #[getter]
    fn base(&self) -> u64 {
        self.circuit.base()
    }

    /// A drawing of the reduced power circuit, or with `tree=True` of its ternary tree.
    #[pyo3(signature = (*, tree = false))]
    fn drawing<'py>(&self, py: Python<'py>, tree: bool) -> PyResult<Bound<'py, PyAny>> {
        /// A longer text is no name for a marking.
        const LONGEST_NAME: usize = 60;
        let dot = self.ask(py, move |Self { value, circuit, .. }| {
            let text = circuit.print(value)?;
            let name = if text.len() <= LONGEST_NAME { &text } else { "x" };
            let representation = circuit.tree_representation([(name, value)])?;
            Ok(if tree { representation.ternary_dot() } else { representation.dot() }.to_string())
        })?;
        super::drawing(py, dot)
    }

    fn _repr_svg_(&self, py: Python<'_>) -> PyResult<Option<String>> {
        super::picture(py, self.drawing(py, false))
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, |this| this.circuit.print(&this.value))
    }

    fn __getnewargs_ex__<'py>(&self, py: Python<'py>) -> PyResult<((String,), Bound<'py, PyDict>)> {
        let keywords = PyDict::new(py);
        keywords.set_item("base", self.base())?;
        Ok(((self.__repr__(py)?,), keywords))
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        super::reduce_to_constructor(this)
    }

    fn __index__(&self, py: Python<'_>) -> PyResult<Number> {
        self.ask(py, |this| this.circuit.to_bigint(&this.value).map(Number::Big))
    }

    fn __bool__(&self) -> bool {
        !self.value.is_zero()
    }

    /// Python hashes an `int` as the residue of its absolute value, with its sign.
    fn __hash__(&self, py: Python<'_>) -> PyResult<i64> {
        let modulus: u64 = py.import("sys")?.getattr("hash_info")?.getattr("modulus")?.extract()?;
        let residue = self.ask(py, move |this| this.circuit.residue(&this.value.abs(), modulus))?;
        Ok(self.value.sign() as i64 * residue.cast_signed())
    }

    fn __richcmp__(&self, other: &Bound<'_, PyAny>, relation: CompareOp) -> PyResult<Py<PyAny>> {
        let py = other.py();
        let is_equation = matches!(relation, CompareOp::Eq | CompareOp::Ne);
        let order = match Number::of(other)? {
            Some(other) => self.ask(py, move |this| {
                if let Number::OnCircuit(other) = &other
                    && is_equation
                    && other.circuit.base() != this.circuit.base()
                {
                    // Towers in two bases cannot be ordered, but their residues can prove them unequal.
                    let circuit = this.limits.circuit(other.circuit.base())?;
                    let residue = circuit.residue(&circuit.import(&other.value)?, PRIME)?;
                    if this.circuit.residue(&this.value, PRIME)? != residue {
                        return Ok(None);
                    }
                }
                let (circuit, x, y) = this.meet(&other)?;
                circuit.compare(&x, &y).map(Some)
            })?,
            None if other.get_type().hasattr("as_integer_ratio")? => self.compare_with_ratio(other)?,
            None => return Ok(py.NotImplemented()),
        };
        order.map_or(matches!(relation, CompareOp::Ne), |order| relation.matches(order)).into_py_any(py)
    }

    fn __pos__(&self) -> Self {
        self.clone()
    }

    fn __neg__(&self, py: Python<'_>) -> PyResult<Self> {
        self.ask(py, |this| Ok(Self { value: this.circuit.negate(&this.value)?, ..this.clone() }))
    }

    fn __abs__(&self, py: Python<'_>) -> PyResult<Self> {
        if self.value.sign().is_lt() { self.__neg__(py) } else { Ok(self.clone()) }
    }

    fn __add__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, Circuit::add)
    }

    fn __radd__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, Circuit::add)
    }

    fn __sub__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, Circuit::subtract)
    }

    fn __rsub__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, |circuit, x, y| circuit.subtract(y, x))
    }

    fn __mul__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, Circuit::multiply)
    }

    fn __rmul__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, Circuit::multiply)
    }

    fn __truediv__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, Circuit::divide)
    }

    fn __rtruediv__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, |circuit, x, y| circuit.divide(y, x))
    }

    fn __floordiv__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, floor_divide)
    }

    fn __rfloordiv__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, |circuit, x, y| floor_divide(circuit, y, x))
    }

    fn __mod__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, modulo)
    }

    fn __rmod__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, |circuit, x, y| modulo(circuit, y, x))
    }

    fn __divmod__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.divide(other, [floor_divide, modulo])
    }

    fn __rdivmod__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.divide(
            other,
            [|circuit, x, y| floor_divide(circuit, y, x), |circuit, x, y| modulo(circuit, y, x)],
        )
    }

    fn __lshift__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, shift_left)
    }

    fn __rlshift__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, |circuit, x, y| shift_left(circuit, y, x))
    }

    fn __rshift__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, shift_right)
    }

    fn __rrshift__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, |circuit, x, y| shift_right(circuit, y, x))
    }

    fn __pow__(
        this: &Bound<'_, Self>,
        other: &Bound<'_, PyAny>,
        modulus: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Py<PyAny>> {
        match modulus {
            Some(modulus) => this.get().power_modulo([this, other, modulus]),
            None => this.get().operate(other, Circuit::power),
        }
    }

    fn __rpow__(
        this: &Bound<'_, Self>,
        other: &Bound<'_, PyAny>,
        modulus: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Py<PyAny>> {
        match modulus {
            Some(modulus) => this.get().power_modulo([other, this, modulus]),
            None => this.get().operate(other, |circuit, x, y| circuit.power(y, x)),
        }
    }
}

/// The tower of powers of this height: tower(0) = 1 and tower(n + 1) = base ** tower(n).
///
/// As an exponent in a group G, a tall tower needs `base=G.base`.
///
/// >>> [tower(n) for n in range(5)]
/// [1, 2, 4, 16, 65536]
#[pyfunction]
#[pyo3(signature = (height, *, base = Natural(2), budget = None))]
#[pyo3(text_signature = "(height, *, base=2, budget=None)")]
pub fn tower(py: Python<'_>, height: Natural, base: Natural, budget: Option<&Budget>) -> PyResult<Integer> {
    Integer::make(py, base, given_or_default(budget), move |circuit| circuit.tower(height.0))
}
