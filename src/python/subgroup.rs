//! `britton.Subgroup`.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyNotImplementedError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::element::Element;
use super::group::Group;
use super::lists::{generator_names, tietze};
use crate::{AnyElement, AnyGroup, Result, Subgroups, Word};

/// A finitely generated subgroup, made by `Group.subgroup`. `g in H` decides membership, and `H == K`
/// whether two subgroups have the same elements. Both raise `NotImplementedError` where no method can tell.
///
/// >>> H = Group("higman").subgroup(["a1", "a3"])
/// >>> "a2" in H, H.express("a2 a1 A2 a3")
/// (False, 'h1^2*h2')
#[pyclass(frozen, module = "britton")]
#[derive(Debug)]
pub struct Subgroup {
    /// The group in which this subgroup lies.
    #[pyo3(get)]
    group: Py<Group>,
    inner: Arc<crate::Subgroup<AnyElement>>,
}

impl Subgroup {
    pub fn new(group: &Bound<'_, Group>, generators: &Bound<'_, PyAny>) -> PyResult<Self> {
        let generators = group.get().read_all(generators)?;
        let inner = group.get().call(group.py(), move |group| group.subgroup(&generators))?;
        Ok(Self { group: group.clone().unbind(), inner: Arc::new(inner) })
    }

    /// The generators, as elements of a group that is equal to this subgroup's.
    fn generators_in(&self, py: Python<'_>, group: &Group) -> PyResult<Vec<AnyElement>> {
        group.read_all(self.gens(py)?.as_any())
    }

    /// A member as a word in the generators, in the form that `write` gives it.
    fn witness<T: Send + 'static>(
        &self,
        word: &Bound<'_, PyAny>,
        write: impl Fn(&AnyGroup, &Word) -> Result<T> + Send + 'static,
    ) -> PyResult<Option<T>> {
        let (g, subgroup) = (self.group.get().read(word)?, Arc::clone(&self.inner));
        self.group
            .get()
            .call(word.py(), move |group| subgroup.express(&g)?.map(|word| write(group, &word)).transpose())
    }
}

/// Whether all these elements lie in a subgroup. Its own generators do so whatever its method.
fn contains_all(
    group: &AnyGroup,
    subgroup: &crate::Subgroup<AnyElement>,
    elements: &[AnyElement],
) -> Result<bool> {
    let mut verdict = Ok(true);
    for (index, g) in elements.iter().enumerate() {
        if let Some(generator) = subgroup.generators().get(index)
            && crate::Group::equal(group, g, generator)?
        {
            continue;
        }
        match subgroup.contains(g) {
            Ok(true) => {}
            Err(error) if error.is_no_method() => verdict = Err(error),
            outcome => return outcome,
        }
    }
    verdict
}

#[pymethods]
impl Subgroup {
    /// The generators, in the order in which they were given.
    fn gens<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let element = |g: &AnyElement| Element::new(self.group.clone_ref(py), Arc::new(g.clone()));
        PyTuple::new(py, self.inner.generators().iter().map(element))
    }

    fn __contains__(&self, word: &Bound<'_, PyAny>) -> PyResult<bool> {
        let (g, subgroup) = (self.group.get().read(word)?, Arc::clone(&self.inner));
        self.group.get().call(word.py(), move |_| subgroup.contains(&g))
    }

    fn __eq__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        let py = other.py();
        let Some(other) =
            other.cast::<Self>().ok().map(Bound::get).filter(|other| other.group.get() == self.group.get())
        else {
            return Ok(py.NotImplemented());
        };
        // One inclusion that fails settles it, even if the other is not known.
        let mut verdict = Ok(true);
        for (outer, inner) in [(self, other), (other, self)] {
            let (group, subgroup) = (outer.group.get(), Arc::clone(&outer.inner));
            let elements = inner.generators_in(py, group)?;
            match group.call(py, move |group| contains_all(group, &subgroup, &elements)) {
                Ok(true) => {}
                Err(error) if error.is_instance_of::<PyNotImplementedError>(py) => verdict = Err(error),
                outcome => return outcome?.into_py_any(py),
            }
        }
        verdict?.into_py_any(py)
    }

    /// Equal subgroups need have nothing in common that is quick to find, except their group.
    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.group.bind(py).hash()
    }

    /// A member as a text in h1, h2, ..., which stand for the generators; or None for any other element.
    ///
    /// This can raise `LimitError` where `in` has an answer, because the word may be too long.
    fn express(&self, word: &Bound<'_, PyAny>) -> PyResult<Option<String>> {
        let names = generator_names(self.inner.generators().len());
        self.witness(word, move |group, word| {
            // `tower` is to have the base of the group, wherever the exponents were found.
            let circuit = crate::Group::circuit(group);
            let mut own = Word::default();
            for (generator, exponent) in word.syllables() {
                own.push(*generator, circuit.import(exponent)?);
            }
            Ok(own.display(&names).to_string())
        })
    }

    /// The word of `express` as a Tietze list in the generators of this subgroup, or None.
    fn tietze(&self, word: &Bound<'_, PyAny>) -> PyResult<Option<Vec<isize>>> {
        self.witness(word, tietze)
    }

    /// The index in the group: an `int`, or `math.inf`.
    ///
    /// Raises `NotImplementedError` if there is no method for it.
    fn index(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let subgroup = Arc::clone(&self.inner);
        self.group.get().count(py, move |_| subgroup.index())
    }

    /// A drawing of the folded graph, whose closed paths at the marked vertex read the members.
    ///
    /// Raises `NotImplementedError` if the subgroup has no such graph.
    fn drawing<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let subgroup = Arc::clone(&self.inner);
        super::drawing(py, self.group.get().call(py, move |group| Ok(subgroup.dot(group)?.to_string()))?)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!(
            "<subgroup generated by {} in {}>",
            self.gens(py)?.to_list().repr()?,
            self.group.bind(py).repr()?
        ))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (Bound<'py, PyTuple>,))> {
        Ok((self.group.bind(py).getattr("subgroup")?, (self.gens(py)?,)))
    }
}
