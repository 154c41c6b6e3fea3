//! `britton.Element`.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use rustc_hash::FxBuildHasher;

use super::group::Group;
use super::lists::{OBJECT_BYTES, make_room, tietze};
use super::numbers::Number;
use crate::group::VertexGroup;
use crate::{AnyElement, AnyGroup, Group as _, NormalForms, Result, Spell};

/// A notebook shows at most so many characters of a word.
const MOST_SHOWN: usize = 1000;

/// An element of a `Group`, which makes it. It never changes.
///
/// `g * h` is the product, `~g` the inverse, `g / h` is `g * ~h`, and `g ** n` a power. `==` solves the
/// word problem, and elements work in sets and dicts. The number 1 serves as the identity. An element
/// prints as a Britton-reduced word that its group reads back.
///
/// >>> a, b = Group("baumslag").gens()
/// >>> b * a**5 / b
/// t^5
#[pyclass(frozen, module = "britton")]
#[derive(Debug)]
pub struct Element {
    /// The group that made this element.
    #[pyo3(get)]
    pub group: Py<Group>,
    pub value: Arc<AnyElement>,
    hash: OnceLock<u64>,
}

impl Element {
    pub fn new(group: Py<Group>, value: Arc<AnyElement>) -> Self {
        Self { group, value, hash: OnceLock::new() }
    }

    pub fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.group.get().print(py, Arc::clone(&self.value))
    }

    /// Another element of the same group.
    fn beside(&self, py: Python<'_>, value: AnyElement) -> Self {
        Self::new(self.group.clone_ref(py), Arc::new(value))
    }

    /// Asks the group something about this element.
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl Fn(&AnyGroup, &AnyElement) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let g = Arc::clone(&self.value);
        self.group.get().call(py, move |group| question(group, &g))
    }

    /// Asks the group something about this element and another word.
    fn ask_with<T: Send + 'static>(
        &self,
        other: &Bound<'_, PyAny>,
        question: impl Fn(&AnyGroup, &AnyElement, &AnyElement) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let h = self.group.get().read(other)?;
        self.ask(other.py(), move |group, g| question(group, g, &h))
    }

    /// The result of an operator, or `NotImplemented` if the other operand is neither an element nor 1.
    fn operate(
        &self,
        other: &Bound<'_, PyAny>,
        operation: fn(&AnyGroup, &AnyElement, &AnyElement) -> Result<AnyElement>,
    ) -> PyResult<Py<PyAny>> {
        let py = other.py();
        if !other.is_instance_of::<Self>() && !is_number_one(other)? {
            return Ok(py.NotImplemented());
        }
        self.beside(py, self.ask_with(other, operation)?).into_py_any(py)
    }
}

fn is_number_one(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    Ok(matches!(Number::of(object)?, Some(Number::Small(1))))
}

#[pymethods]
impl Element {
    fn __mul__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, AnyGroup::product)
    }

    fn __rmul__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, |group, g, h| group.product(h, g))
    }

    fn __truediv__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, |group, g, h| group.product(g, &group.inverse(h)?))
    }

    fn __rtruediv__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        self.operate(other, |group, g, h| group.product(h, &group.inverse(g)?))
    }

    fn __invert__(&self, py: Python<'_>) -> PyResult<Self> {
        self.inverse(py)
    }

    fn __pow__(
        &self,
        exponent: &Bound<'_, PyAny>,
        modulus: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Py<PyAny>> {
        let py = exponent.py();
        let (Some(exponent), None) = (Number::of(exponent)?, modulus) else { return Ok(py.NotImplemented()) };
        let power =
            self.ask(py, move |group, g| group.power(g.clone(), &exponent.in_circuit(group.circuit())?))?;
        self.beside(py, power).into_py_any(py)
    }

    fn __eq__(&self, other: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        let py = other.py();
        match other.cast::<Self>().map(|other| &other.get().group) {
            Ok(group) if group.is(&self.group) || group.get() == self.group.get() => {
                self.ask_with(other, AnyGroup::equal)?.into_py_any(py)
            }
            Err(_) if is_number_one(other)? => self.is_one(py)?.into_py_any(py),
            _ => Ok(py.NotImplemented()),
        }
    }

    /// The hash comes from an invariant that needs no normal form. The identity equals 1, and so must hash
    /// like it.
    fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
        if let Some(&hash) = self.hash.get() {
            return Ok(hash);
        }
        let hash = self.ask(py, |group, g| {
            let label = |g| group.invariant(g)?.map_or_else(|| group.label(g), Ok);
            let (identity, own) = (group.identity(), label(g)?);
            Ok(if own == label(&identity)? { 1 } else { FxBuildHasher.hash_one(&own) })
        })?;
        Ok(*self.hash.get_or_init(|| hash))
    }

    /// The inverse, which is also written `~g`.
    fn inverse(&self, py: Python<'_>) -> PyResult<Self> {
        Ok(self.beside(py, self.ask(py, AnyGroup::inverse)?))
    }

    /// Whether this is the identity, which is also written `g == 1`.
    fn is_one(&self, py: Python<'_>) -> PyResult<bool> {
        self.ask(py, AnyGroup::is_identity)
    }

    /// The order: an `int`, or `math.inf`. One with over a million digits in its base is an `Integer`.
    fn order(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let g = Arc::clone(&self.value);
        self.group.get().count(py, move |group| group.order_of(&g))
    }

    /// Whether this element is conjugate to another word.
    ///
    /// Raises `NotImplementedError` where the group has no method that decides it.
    fn is_conjugate(&self, other: &Bound<'_, PyAny>) -> PyResult<bool> {
        Ok(self.conjugator(other)?.is_some())
    }

    /// An element c with `c * self * ~c == other`, or None if there is none.
    ///
    /// Raises `NotImplementedError` where the group has no method that decides it.
    fn conjugator(&self, other: &Bound<'_, PyAny>) -> PyResult<Option<Self>> {
        Ok(self.ask_with(other, AnyGroup::conjugator)?.map(|c| self.beside(other.py(), c)))
    }

    /// The same element, written as its normal form. Two normal forms have the same `str`, `tietze` and
    /// `syllables` exactly when the elements are equal.
    ///
    /// Raises `NotImplementedError` in a group that has no normal forms.
    fn normal_form(&self, py: Python<'_>) -> PyResult<Self> {
        let normal = self.ask(py, |group, g| {
            let mut g = g.clone();
            group.normalize(&mut g).map(|()| g)
        })?;
        Ok(self.beside(py, normal))
    }

    /// A word for this element as a Tietze list: i stands for the i-th standard generator, counted from 1,
    /// and -i for its inverse.
    fn tietze(&self, py: Python<'_>) -> PyResult<Vec<isize>> {
        self.ask(py, |group, g| tietze(group, &group.standard_word(g)?))
    }

    /// The reduced word as pairs of a generator's name and an exponent.
    ///
    /// An exponent is an `int`, or an `Integer` if it has over a million digits in its base.
    fn syllables(&self, py: Python<'_>) -> PyResult<Vec<(String, Number)>> {
        let limits = self.group.get().limits.clone();
        self.ask(py, move |group, g| {
            let (word, names, circuit) = (group.word(g)?, group.generators(), group.circuit());
            let (mut syllables, mut bytes) = (Vec::new(), 0);
            for (generator, exponent) in word.syllables() {
                let exponent = Number::plain(circuit.import(exponent)?, circuit, &limits)?;
                bytes += 2 * OBJECT_BYTES
                    + if let Number::Big(big) = &exponent { big.bits() as usize / 4 } else { 0 };
                make_room(group, bytes)?;
                syllables.push((names[*generator].clone(), exponent));
            }
            Ok(syllables)
        })
    }

    /// A drawing of the power circuit of the exponents, with the reduced word beneath it.
    fn drawing<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        super::drawing(py, self.ask(py, |group, g| Ok(group.word(g)?.dot(group)?.to_string()))?)
    }

    /// The word in LaTeX, for Sage's `latex` and `show`.
    fn _latex_(&self, py: Python<'_>) -> PyResult<String> {
        py.import("britton._latex")?.call_method1("latex", (self.text(py)?,))?.extract()
    }

    /// A notebook shows a short word as a formula.
    fn _repr_latex_(&self, py: Python<'_>) -> PyResult<Option<String>> {
        if self.text(py)?.chars().count() > MOST_SHOWN {
            return Ok(None);
        }
        Ok(Some(format!("${}$", self._latex_(py)?)))
    }

    /// Of a long word it shows the start.
    fn _repr_pretty_(&self, printer: &Bound<'_, PyAny>, _is_cycle: bool) -> PyResult<()> {
        let mut text = self.text(printer.py())?;
        if let Some((end, _)) = text.char_indices().nth(MOST_SHOWN) {
            text = format!("<{} ...; `print` shows all {} characters>", &text[..end], text.chars().count());
        }
        printer.call_method1("text", (text,)).map(drop)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        self.text(py)
    }

    fn __reduce__(&self, py: Python<'_>) -> PyResult<(Py<Group>, (String,))> {
        Ok((self.group.clone_ref(py), (self.text(py)?,)))
    }
}
