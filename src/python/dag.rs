//! `britton.Dag`.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use super::budget::{Budget, given_or_default};
use super::errors::warn;
use super::integer::Integer;
use super::work::Limits;
use crate::{Circuit, DotFile, Error, Reduction, Result};

/// A directed acyclic graph with markings, read from DOT text. It may or may not be a power circuit.
///
/// >>> dag = Dag("digraph { two -> one; x [marking=0]; x -> two; x -> one }")
/// >>> dag.is_power_circuit(), dag.markings()
/// (True, {'x': 3})
#[pyclass(frozen, module = "britton")]
#[derive(Debug)]
pub struct Dag {
    limits: Limits,
    evaluated: Arc<Evaluated>,
}

#[derive(Debug)]
struct Evaluated {
    file: DotFile,
    circuit: Circuit,
    /// The values of the nodes, or else the error that names a node with a negative exponent.
    reduction: Result<Reduction>,
}

fn evaluate(text: &str, limits: &Limits) -> Result<Evaluated> {
    let file = DotFile::parse(text, limits.budget())?;
    let circuit = limits.circuit(file.dag.base())?;
    let reduction = match circuit.extend_tree(&file.dag) {
        Ok(reduction) => Ok(reduction),
        Err(Error::NotPowerCircuit(node)) => {
            let name = &file.node_names[node];
            Err(Error::Invalid(format!("not a power circuit: node {name} has a negative exponent")))
        }
        Err(Error::Cycle(node)) => {
            return Err(Error::Invalid(format!(
                "the graph has a cycle through node {}",
                file.node_names[node]
            )));
        }
        Err(error) => return Err(error),
    };
    Ok(Evaluated { file, circuit, reduction })
}

#[pymethods]
impl Dag {
    #[new]
    #[pyo3(signature = (dot, *, budget = None))]
    fn new(py: Python<'_>, dot: String, budget: Option<&Budget>) -> PyResult<Self> {
        let limits = given_or_default(budget);
        let dag = limits.clone().call(py, move || {
            Ok(Self { evaluated: Arc::new(evaluate(&dot, &limits)?), limits: limits.clone() })
        })?;
        warn(py, &dag.evaluated.file.warnings).map(|()| dag)
    }

    /// Whether the value of every node is an integer.
    fn is_power_circuit(&self) -> bool {
        self.evaluated.reduction.is_ok()
    }

    /// The value of each marking, by its name.
    ///
    /// If this is no power circuit, a `ValueError` names a node with a negative exponent.
    fn markings<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (evaluated, limits) = (Arc::clone(&self.evaluated), self.limits.clone());
        let values = self.limits.call(py, move || {
            let Evaluated { file, circuit, reduction } = &*evaluated;
            let (reduction, mut values) = (reduction.as_ref().map_err(Error::clone)?, Vec::new());
            for (name, marking) in &file.markings {
                let value = reduction.value(marking)?;
                values.push((
                    name.clone(),
                    Integer { value, circuit: circuit.clone(), limits: limits.clone() },
                ));
            }
            Ok(values)
        })?;
        let by_name = values.iter().cloned().into_py_dict(py)?;
        if by_name.len() < values.len() {
            return Err(pyo3::exceptions::PyValueError::new_err("two markings have the same name"));
        }
        Ok(by_name)
    }

    /// A drawing of the reduced circuit, with the same markings. It fails where `markings` does.
    fn reduced<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let evaluated = Arc::clone(&self.evaluated);
        let dot = self.limits.call(py, move || {
            let reduction = evaluated.reduction.as_ref().map_err(Error::clone)?;
            let markings = evaluated.file.markings.iter().map(|(name, marking)| (name, marking));
            Ok(reduction.tree_representation(markings)?.dot().to_string())
        })?;
        super::drawing(py, dot)
    }
}
