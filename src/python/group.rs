//! `britton.Group`.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyString, PyTuple};

use super::budget::{Budget, given_or_new};
use super::description::Description;
use super::element::Element;
use super::errors::{warn, wrong_type};
use super::growth;
use super::lists::{OBJECT_BYTES, make_room, relator_texts, tietze_lists};
use super::numbers::{Natural, Number};
use super::subgroup::Subgroup;
use super::work::Limits;
use crate::{
    AnyElement, AnyGroup, Convention, Group as _, Options, Order, Presentation, Result, Session, Verdict,
};

/// A finitely presented group whose word problem britton can solve.
///
/// `description` is a name like 'baumslag' or 'bs(2,3)' (see `families`); a presentation like
/// '<a, b | a^2 = b^3>'; a finitely presented group of Sage, SymPy or SnapPy; a manifold or a link, for its
/// fundamental group; or a Coxeter group of Sage. If no structure is found in a presentation, the result is
/// a `ValueError`; `search=N` looks N times as long.
///
/// With `relators`, which are words or equations, the first argument gives the generators: their names, as
/// a list or as one text, or a free group. `names` renames the generators, as Sage's `G.<a,b> =` does.
///
/// In texts, `x^y` is y x y^-1 and `[x,y]` is x y x^-1 y^-1. With `convention='gap'` they are y^-1 x y
/// and x^-1 y^-1 x y. Without a `budget`, the group gets one of its own, set like `default_budget`.
///
/// Calling the group gives an element. It takes a text, in which a capital is an inverse; a Tietze list,
/// as any sequence or array; a word of Sage or SymPy, whose letters are matched with the generators by
/// name; or 1.
///
/// >>> G = Group("<x, y | x y x = y x y>")
/// >>> G("x y x Y") == G([2, 1])
/// True
/// >>> Group("a, b", ["a^2", [2, 2, 2], "(a b)^5 = 1"]).order()
/// 60
#[pyclass(frozen, eq, hash, module = "britton")]
#[derive(Debug)]
pub struct Group {
    pub inner: AnyGroup,
    pub limits: Limits,
    /// Each text is read in a clone of this, so that no definition outlasts its text.
    pub session: Arc<Session<'static, AnyGroup>>,
    pub description: Description,
    pub convention: Convention,
    search: u32,
}

/// The keywords of `Group` that say how a description is read and searched.
#[derive(Clone, Debug)]
pub struct Settings {
    pub convention: Convention,
    search: u32,
    pub limits: Limits,
}

/// Equal groups were built in the same way, so they have the same normal forms.
impl PartialEq for Group {
    fn eq(&self, other: &Self) -> bool {
        (&self.description.text, self.convention) == (&other.description.text, other.convention)
            && self.inner.steps() == other.inner.steps()
    }
}

impl Hash for Group {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.description.text.hash(state);
    }
}

impl Group {
    /// Finds the structure of a group.
    pub fn find(py: Python<'_>, description: Description, settings: Settings) -> PyResult<Self> {
        let Settings { convention, search, limits } = settings;
        // The warnings come first, since the search may take long or fail.
        let (given, budget) = (description.clone(), limits.budget().clone());
        warn(py, &limits.call(py, move || given.warnings(convention, &budget))?)?;

        let (group, tower_warning) = limits.clone().call_on_thread(py, move || {
            let text = &description.text;
            limits.budget().set_search(search);
            let inner = AnyGroup::from_text(text, convention, limits.budget());
            let inner = inner.map_err(|error| description.blame(error))?;
            let mut options = Options::default().for_group(text);
            options.convention = convention;
            let session = Arc::new(Session::owning(inner.clone(), options)?);
            let warning = Presentation::tower_warning(text, &inner).map(|warning| description.word(&warning));
            let (limits, description) = (limits.clone(), description.clone());
            Ok((Self { inner, limits, session, description, convention, search }, warning))
        })?;
        warn(py, tower_warning.as_slice()).map(|()| group)
    }

    /// The standard generator with this index.
    pub fn generator(this: &Bound<'_, Self>, index: usize) -> PyResult<Element> {
        let generator = this.get().call(this.py(), move |group| group.generator(index))?;
        Ok(Element::new(this.clone().unbind(), generator.into()))
    }

    /// Does some work in the group.
    pub fn call<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl Fn(&AnyGroup) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let group = self.inner.clone();
        self.limits.call(py, move || work(&group))
    }

    /// Finds an order or an index, as an integer or as `math.inf`.
    pub fn count(
        &self,
        py: Python<'_>,
        work: impl Fn(&AnyGroup) -> Result<Order> + Send + 'static,
    ) -> PyResult<Py<PyAny>> {
        let limits = self.limits.clone();
        let order = self.call(py, move |group| match work(group)? {
            Order::Finite(order) => {
                Number::plain(group.circuit().import(&order)?, group.circuit(), &limits).map(Some)
            }
            Order::Infinite => Ok(None),
        })?;
        order.map_or_else(|| f64::INFINITY.into_py_any(py), |order| order.into_py_any(py))
    }

    /// An element as a text that reads back.
    pub fn print(&self, py: Python<'_>, g: Arc<AnyElement>) -> PyResult<String> {
        let session = Arc::clone(&self.session);
        self.limits.call(py, move || session.text(&g))
    }

    fn convention_name(&self) -> &'static str {
        if self.convention == Convention::Gap { "gap" } else { "paper" }
    }
}

#[pymethods]
impl Group {
    #[new]
    #[pyo3(signature = (
        description = None, relators = None, *, names = None, convention = "paper", search = Natural(1), budget = None
    ))]
    #[pyo3(
        text_signature = "(description=None, relators=None, *, names=None, convention='paper', search=1, budget=None)"
    )]
    fn new(
        py: Python<'_>,
        description: Option<&Bound<'_, PyAny>>,
        relators: Option<&Bound<'_, PyAny>>,
        names: Option<&Bound<'_, PyAny>>,
        convention: &str,
        search: Natural,
        budget: Option<&Budget>,
    ) -> PyResult<Self> {
        let convention = match convention {
            "paper" => Convention::Paper,
            "gap" => Convention::Gap,
            _ => return Err(PyValueError::new_err("the convention is 'paper' or 'gap'")),
        };
        let search = match search.0 {
            0 => return Err(PyValueError::new_err("`search` must be at least 1")),
            factor => factor.try_into().unwrap_or(u32::MAX),
        };
        let settings = Settings { convention, search, limits: given_or_new(budget) };
        Self::find(py, Description::of_arguments(description, relators, names, &settings)?, settings)
    }

    fn __call__(this: &Bound<'_, Self>, word: &Bound<'_, PyAny>) -> PyResult<Element> {
        Ok(Element::new(this.clone().unbind(), this.get().read(word)?))
    }

    /// Whatever the group reads as a word lies in it.
    fn __contains__(&self, word: &Bound<'_, PyAny>) -> PyResult<bool> {
        let py = word.py();
        match self.read(word) {
            Err(error)
                if error.is_instance_of::<PyValueError>(py) || error.is_instance_of::<PyTypeError>(py) =>
            {
                Ok(false)
            }
            outcome => outcome.map(|_| true),
        }
    }

    /// The standard generators, in the order by which Tietze lists number them.
    ///
    /// Those of 'baumslag' are a and b. There `G('t')` is b a b^-1.
    fn gens<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        let generators: Vec<AnyElement> = this
            .get()
            .call(this.py(), |group| (0..group.rank()).map(|index| group.generator(index)).collect())?;
        PyTuple::new(this.py(), generators.into_iter().map(|g| Element::new(this.clone().unbind(), g.into())))
    }

    /// The standard generator with this index, counted from 0. In Sage it is also written `G.0`.
    #[pyo3(name = "gen")]
    fn numbered_generator(this: &Bound<'_, Self>, index: &Bound<'_, PyAny>) -> PyResult<Element> {
        if Number::of(index)?.is_none() {
            return Err(wrong_type("the index of a generator is an integer", index));
        }
        let rank = this.get().inner.rank();
        let Some(index) = index.extract::<Natural>().ok().map(Natural::size).filter(|&index| index < rank)
        else {
            return Err(PyIndexError::new_err(format!("the group has {rank} generators, counted from 0")));
        };
        Self::generator(this, index)
    }

    /// Sage calls this to bind the variables of `G.<a,b> = ...`.
    fn _first_ngens<'py>(this: &Bound<'py, Self>, count: Natural) -> PyResult<Bound<'py, PyTuple>> {
        Ok(Self::gens(this)?.get_slice(0, count.size()))
    }

    /// The identity.
    fn one(this: &Bound<'_, Self>) -> PyResult<Element> {
        let identity = this.get().call(this.py(), |group| Ok(group.identity()))?;
        Ok(Element::new(this.clone().unbind(), identity.into()))
    }

    /// The names of the standard generators.
    #[getter]
    fn names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, &self.inner.generators()[..self.inner.rank()])
    }

    /// The base of `tower` in the words of this group.
    #[getter]
    fn base(&self) -> u64 {
        self.inner.circuit().base()
    }

    /// The budget of this group and its elements. It can be changed in place.
    #[getter]
    fn budget(&self) -> Budget {
        Budget(self.limits.clone())
    }

    /// The generators and relators, as a text that `Group` reads.
    fn presentation(&self, py: Python<'_>) -> PyResult<String> {
        self.call(py, |group| Ok(Presentation::of(group)?.to_string()))
    }

    /// The defining relators in the standard generators, as texts, or with `tietze=True` as Tietze lists.
    ///
    /// >>> Group("bs(2,3)").relators(), Group("psl2z").relators(tietze=True)
    /// (('t*a^2*t^-1*a^-3',), ([1, 1], [2, 2, 2]))
    #[pyo3(signature = (*, tietze = false))]
    fn relators<'py>(&self, py: Python<'py>, tietze: bool) -> PyResult<Bound<'py, PyTuple>> {
        let (description, convention) = (self.description.clone(), self.convention);
        let relators = self.call(py, move |group| {
            Ok(description.presentation(convention, group.circuit().budget())?.0.relators)
        })?;
        if tietze {
            PyTuple::new(py, self.call(py, move |group| tietze_lists(group, &relators))?)
        } else {
            PyTuple::new(py, self.call(py, move |group| relator_texts(group, &relators))?)
        }
    }

    /// The number of elements: an `int`, or `math.inf`.
    ///
    /// >>> Group("<a, b | a^2, b^3, (a b)^5>").order(), Group("higman").order()
    /// (60, inf)
    fn order(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.count(py, AnyGroup::size)
    }

    /// The orders of the cyclic factors of the abelianisation. Each divides the next, and 0 stands for Z.
    ///
    /// >>> Group("<a, b, c | a^4, b^6>").abelian_invariants()
    /// (2, 12, 0)
    fn abelian_invariants<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let limits = self.limits.clone();
        let orders = self.call(py, move |group| {
            let invariants = Presentation::of(group)?.abelian_invariants(limits.budget())?;
            make_room(group, (invariants.torsion.len() + invariants.free_rank) * OBJECT_BYTES)?;
            let (binary, mut orders) = (limits.circuit(2)?, Vec::new());
            for order in &invariants.torsion {
                orders.push(Number::plain(binary.import(order)?, &binary, &limits)?);
            }
            orders.resize(orders.len() + invariants.free_rank, Number::Small(0));
            Ok(orders)
        })?;
        PyTuple::new(py, orders)
    }

    /// What was found in the presentation, step by step, as a text of several lines.
    fn structure(&self, py: Python<'_>) -> PyResult<String> {
        self.call(py, |group| {
            let (mut lines, names) = (vec![Presentation::of(group)?.to_string()], group.generators());
            for step in group.steps() {
                lines.push(format!("{}{}", "  ".repeat(step.depth), step.text));
            }
            for (number, part) in group.parts().iter().enumerate() {
                let mut matches = Vec::new();
                for (name, word) in &part.generators {
                    group.circuit().budget().check()?;
                    matches.push(format!("{name} = {}", word.display(&names)));
                }
                let lead = if number == 0 { "recognised as" } else { "in free product with" };
                lines.push(format!("{lead} {}: {}", part.family, matches.join(", ")));
            }
            Ok(lines.join("\n"))
        })
    }

    /// A drawing of the graph of groups that was found.
    fn drawing<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        super::drawing(py, self.call(py, |group| Ok(group.dot().to_string()))?)
    }

    /// Whether a word is trivial, or whether an equation like 'b a B = t' holds.
    fn solve(&self, word: &Bound<'_, PyAny>) -> PyResult<bool> {
        let (text, session) = (self.as_text(word)?, Arc::clone(&self.session));
        let (verdict, warnings) =
            self.limits.call(word.py(), move || text.answer(&session, |s, t| s.solve(t)))?;
        warn(word.py(), &warnings).map(|()| matches!(verdict, Verdict::Trivial | Verdict::Equal))
    }

    /// The answer of `solve` with the steps that lead to it, as a text of several lines.
    ///
    /// Give the word as a text or a Tietze list, since an element is reduced already.
    fn explain(&self, word: &Bound<'_, PyAny>) -> PyResult<String> {
        let (text, session) = (self.as_text(word)?, Arc::clone(&self.session));
        let (explanation, warnings) =
            self.limits.call_on_thread(word.py(), move || text.answer(&session, |s, t| s.explain(t)))?;
        warn(word.py(), &warnings).map(|()| explanation.to_string())
    }

    /// The subgroup that some words generate, given as a list or as one text like 'u, v' or '<u, v>'.
    fn subgroup(this: &Bound<'_, Self>, generators: &Bound<'_, PyAny>) -> PyResult<Subgroup> {
        Subgroup::new(this, generators)
    }

    /// The sizes of the spheres of radius 0 to `radius` in the Cayley graph.
    ///
    /// By default the generators are the standard ones. Others are given as for `subgroup`.
    #[pyo3(signature = (radius, generators = None))]
    fn growth(
        &self,
        py: Python<'_>,
        radius: Natural,
        generators: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Vec<usize>> {
        let generators = generators.map(|words| self.read_all(words)).transpose()?;
        self.call(py, move |group| growth::sizes(group, generators.as_deref(), radius.size()))
    }

    /// For each sphere of radius 0 to `radius`, a shortest word for each of its elements, as a text.
    ///
    /// If `generators` are given, they are called h1, h2, ... in these words.
    #[pyo3(signature = (radius, generators = None))]
    fn spheres(
        &self,
        py: Python<'_>,
        radius: Natural,
        generators: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Vec<Vec<String>>> {
        let generators = generators.map(|words| self.read_all(words)).transpose()?;
        self.call(py, move |group| growth::words(group, generators.as_deref(), radius.size()))
    }

    /// A drawing of the ball of this radius in the Cayley graph. The arguments are those of `growth`.
    #[pyo3(signature = (radius, generators = None))]
    fn ball<'py>(
        &self,
        py: Python<'py>,
        radius: Natural,
        generators: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let generators = generators.map(|words| self.read_all(words)).transpose()?;
        super::drawing(
            py,
            self.call(py, move |group| growth::ball(group, generators.as_deref(), radius.size()))?,
        )
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let convention = if self.convention == Convention::Gap { ", convention='gap'" } else { "" };
        Ok(format!("Group({}{convention})", PyString::new(py, &self.description.text).repr()?))
    }

    fn __getnewargs_ex__<'py>(&self, py: Python<'py>) -> PyResult<((&str,), Bound<'py, PyDict>)> {
        let keywords = PyDict::new(py);
        keywords.set_item("convention", self.convention_name())?;
        keywords.set_item("search", self.search)?;
        keywords.set_item("budget", self.budget())?;
        Ok(((&self.description.text,), keywords))
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyTuple>> {
        super::reduce_to_constructor(this)
    }
}

/// The named families of groups: how each is written, and its presentation.
#[pyfunction]
pub fn families(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    AnyGroup::families().into_py_dict(py)
}
