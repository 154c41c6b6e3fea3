//! `britton.calc` and `britton.swap`.

use pyo3::prelude::*;

use super::budget::{Budget, given_or_default};
use super::errors::warn;
use super::integer::Integer;
use super::numbers::Natural;
use super::reading::last_answer;
use crate::{Calculator, SwapCalculator};

/// What a calculator answers.
#[derive(Debug, IntoPyObject)]
pub enum Outcome {
    Truth(bool),
    Integer(Integer),
    Pair(String),
}

/// The value of an expression like '2^tower(9) - 1' as an `Integer`, or of a comparison as a `bool`.
///
/// >>> calc("n := tower(9); (2^n - 1) * (2^n + 1) < 4^n")
/// True
#[pyfunction]
#[pyo3(signature = (text, *, base = Natural(2), budget = None))]
#[pyo3(text_signature = "(text, *, base=2, budget=None)")]
pub fn calc(py: Python<'_>, text: String, base: Natural, budget: Option<&Budget>) -> PyResult<Outcome> {
    let limits = given_or_default(budget);
    let (outcome, warnings) = limits.clone().call(py, move || {
        let circuit = limits.circuit(base.0)?;
        let mut calculator = Calculator::new(circuit.clone());
        let (answer, warnings) =
            last_answer(&text, &mut calculator, Calculator::answer, Calculator::warnings)?;
        let outcome = match answer.parse() {
            Ok(truth) => Outcome::Truth(truth),
            Err(_) => {
                Outcome::Integer(Integer { value: circuit.parse(&answer)?, circuit, limits: limits.clone() })
            }
        };
        Ok((outcome, warnings))
    })?;
    warn(py, &warnings).map(|()| outcome)
}

/// Evaluates a term in pairs (r, m) of the semidirect product of Z[1/2] and Z, with `swap(r, m) = (m, r)`.
///
/// The result is the text of a pair; a `bool` for an equation; or None if a swap is undefined, because
/// its r is no integer.
///
/// >>> swap("swap((0, 3) (1, 0))")
/// '(3, 8)'
#[pyfunction]
#[pyo3(signature = (text, *, budget = None))]
pub fn swap(py: Python<'_>, text: String, budget: Option<&Budget>) -> PyResult<Option<Outcome>> {
    let limits = given_or_default(budget);
    let (answer, warnings) = limits.clone().call(py, move || {
        let mut calculator = SwapCalculator::new(limits.budget());
        last_answer(&text, &mut calculator, SwapCalculator::answer, SwapCalculator::warnings)
    })?;
    warn(py, &warnings)?;
    Ok(match answer.parse() {
        Ok(truth) => Some(Outcome::Truth(truth)),
        Err(_) if answer == "undefined" => None,
        Err(_) => Some(Outcome::Pair(answer)),
    })
}
