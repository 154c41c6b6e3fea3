//! Subgroups, which are what the edges of a splitting are made of.
//!
//! - [`Subgroup`]: a subgroup with its generators, which answers questions about elements.
//! - [`Subgroups`]: a group that can make some of its subgroups.
//! - [`Membership`]: the method behind one kind of subgroup.
//! - [`WithSubgroups`]: any group with a list of subgroups.

mod cyclic;
mod further;
mod heights;
mod listed;
mod progression;
mod retract;
mod transport;
mod words;

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

pub use cyclic::Exponent;
pub(crate) use cyclic::{Powers, cyclic_subgroup};
pub(crate) use further::{or_further, with_basic_methods};
pub(crate) use heights::{KernelIndex, by_height};
pub use listed::WithSubgroups;
pub use progression::Progression;
pub(crate) use retract::{retract, whole_group};
pub(crate) use words::{OnWords, with_definitions, words_of};

use super::Sketch;
use crate::limits::{attempt, cached};
use crate::{Error, Group, NormalForms, Order, Result, ToWord, Word};

/// Roughly how many steps a product takes, in a group of which nothing is known.
const PRODUCT_STEPS: usize = 64;

/// The bounds that let a value be stored in a [`Subgroup`] and shared between threads. Every type that
/// meets them has this trait.
pub trait Shareable: Send + Sync + UnwindSafe + RefUnwindSafe + 'static {}

impl<T: Send + Sync + UnwindSafe + RefUnwindSafe + 'static> Shareable for T {}

/// A group that can decide membership in some of its subgroups. Such a group can be extended or
/// amalgamated along them, as by [`HnnExtension::along`](crate::HnnExtension::along).
///
/// | group | subgroups |
/// |---|---|
/// | finite, abelian or free; BS(1,q) | all that are finitely generated |
/// | a splitting over finite or cyclic edge groups | the same, if its vertex groups can [take part](Membership::exponents) |
/// | any HNN extension, amalgam or graph of groups | the cyclic ones, the conjugates of those of its vertex groups, and [many more](crate::manual::subgroups) |
///
/// ```
/// use britton::{AnyGroup, Parse, Subgroups};
///
/// let group: AnyGroup = "free(2)".parse()?;
/// let even = group.subgroup_of(&["x1^2", "x2", "x1 x2 X1"])?;
/// let word = even.express(&group.parse("x1 x2^5 x1")?)?.unwrap();
/// assert_eq!(word.display(&["h1", "h2", "h3"]).to_string(), "h3^5*h1");
/// assert!(!even.contains(&group.parse("x1^(tower(9) + 1)")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not say how to decide its subgroups, so no edge can be attached to it",
    label = "this group needs `Subgroups`",
    note = "for the word problem, wrap it: `WithSubgroups::new(group, [Subgroup::from_logarithm(u, order, log)])`",
    note = "for reduced words and normal forms too, implement `Spell`, `NormalForms` and `Subgroups` on it"
)]
pub trait Subgroups: NormalForms<Element: Shareable> {
    /// Returns the subgroup that these elements generate. To offer one in a group of your own,
    /// use [`Subgroup::from_logarithm`] or implement [`Membership`].
    ///
    /// # Errors
    /// Fails with [`Error::NoMethod`] for a subgroup that the group cannot decide, which by default is
    /// every one, or if a limit is reached.
    fn subgroup(&self, generators: &[Self::Element]) -> Result<Subgroup<Self::Element>> {
        let _ = generators;
        Err(Error::no_method("there is no method for the subgroups of this group"))
    }

    /// Returns the subgroup that these words generate. They may be given as text.
    ///
    /// # Errors
    /// Fails if a word cannot be read, and where [`subgroup`](Self::subgroup) does.
    fn subgroup_of(&self, words: &[impl ToWord]) -> Result<Subgroup<Self::Element>>
    where
        Self: Sized,
    {
        let names = self.generators();
        let mut generators = Vec::new();
        for word in words {
            generators.push(self.evaluate(&word.to_word(&names, self.circuit())?)?);
        }
        self.subgroup(&generators)
    }

    /// Returns the graph of groups that a drawing shows, with these names for the generators.
    #[doc(hidden)]
    fn __sketch(&self, names: &[String]) -> Result<Sketch> {
        Sketch::of_group(self, names)
    }

    /// Returns how deeply groups that are chosen at run time nest inside this one.
    #[doc(hidden)]
    fn __nesting(&self) -> usize {
        0
    }
}

/// Tells whether a word lies in some subgroup.
pub type MembershipTest = Box<dyn Fn(&Word) -> Result<bool>>;

pub(crate) fn membership_test(
    group: impl Subgroups + 'static,
    generators: &[Word],
) -> Result<Option<MembershipTest>> {
    let subgroup = group.subgroup_of(generators)?.decided()?;
    Ok(Some(Box::new(move |word| subgroup.contains(&group.evaluate(word)?))))
}

/// The algorithm that decides one kind of subgroup, in a group with elements `E`. Implement it, and
/// hand it to [`Subgroup::new`]. Words are over the subgroup's generators, in their order.
///
/// # Errors
/// Every method may report a limit, which must never be turned into a "no".
pub trait Membership<E>: Send + Sync + RefUnwindSafe {
    /// Returns a word for g, if g lies in the subgroup.
    fn express(&self, g: &E) -> Result<Option<Word>>;

    /// Returns defining relators of the subgroup. A match of two subgroups is checked on them, so none
    /// may be missing. If none are known, fail with [`Error::NoMethod`].
    fn relators(&self) -> Result<Vec<Word>>;

    /// Returns the chosen representative of the coset g H. That of H itself is the identity.
    ///
    /// Normal forms need this, and the word problem does not. The default fails with [`Error::NoMethod`].
    fn representative(&self, g: &E) -> Result<E> {
        let _ = g;
        Err(Error::no_method("there are no coset representatives for this subgroup"))
    }

    /// Tells whether g lies in the subgroup. Override it if that is easier than finding a word.
    fn contains(&self, g: &E) -> Result<bool> {
        Ok(self.express(g)?.is_some())
    }

    /// Returns the index of the subgroup in its group. The default fails with [`Error::NoMethod`].
    fn index(&self) -> Result<Order> {
        Err(unknown_index())
    }

    /// Returns all the n for which g uⁿ lies in the subgroup, or `None` if there are none.
    ///
    /// With this, the group can be a vertex between infinite cyclic edges of a splitting whose subgroups are
    /// found by folding. The default fails with [`Error::NoMethod`]. Whether it fails so may depend on u, but
    /// not on g.
    fn exponents(&self, g: &E, u: &E) -> Result<Option<Progression>> {
        let _ = (g, u);
        Err(unknown_exponents())
    }

    /// Returns the graph by which a built-in method decides the subgroup.
    #[doc(hidden)]
    fn __graph(&self) -> Result<SubgroupGraph<E>> {
        Err(Error::no_method("this subgroup is not decided by a graph that could be drawn"))
    }

    /// Returns an n with g = uⁿ if there is one, where u is the only generator of the subgroup.
    #[doc(hidden)]
    fn __logarithm(&self, g: &E) -> Result<Option<Exponent>> {
        let exponent = |word: Word| word.syllables().first().map(|only| only.1.clone()).unwrap_or_default();
        Ok(self.express(g)?.map(exponent).map(Exponent::from))
    }
}

pub(crate) fn unknown_index() -> Error {
    Error::no_method("there is no method for the index of this subgroup")
}

pub(crate) fn unknown_exponents() -> Error {
    Error::no_method("there is no method for the powers of an element that meet this subgroup")
}

/// A finitely generated subgroup H of a group with elements `E`, which tests membership and rewrites
/// members in its generators. A group makes one by [`Subgroups::subgroup`].
///
/// # Errors
/// Every method that returns a `Result` may report a limit.
#[derive(Clone)]
pub struct Subgroup<E> {
    generators: Vec<E>,
    method: Arc<dyn Membership<E>>,
    /// The same subgroup by other methods, for the questions that the first has no answer to.
    reserves: Vec<Arc<dyn Reserve<E>>>,
    /// Whether membership always gets an answer. Otherwise the method proves what it can.
    is_decided: bool,
    /// Whether the method works in a larger group than the subgroup's own, so that its index means nothing.
    is_in_larger_group: bool,
}

/// A subgroup that is made when it is first needed.
trait Reserve<E>: Send + Sync + RefUnwindSafe {
    fn get(&self) -> Result<&Subgroup<E>>;
}

impl<E: Shareable, F: Fn() -> Result<Subgroup<E>> + Shareable> Reserve<E> for (OnceLock<Subgroup<E>>, F) {
    fn get(&self) -> Result<&Subgroup<E>> {
        cached(&self.0, &self.1)
    }
}

/// A graph whose closed paths at vertex 0 are the elements of a subgroup. On its way a path may take in the
/// elements at each vertex, and it multiplies the labels of its edges.
#[derive(Debug)]
pub struct SubgroupGraph<E> {
    /// The number of generators of the group at each vertex.
    pub(crate) vertices: Vec<usize>,
    /// The start and the end of each edge.
    pub(crate) edges: Vec<(usize, usize)>,
    /// The generators at each vertex in turn, and then the label of each edge.
    pub(crate) elements: Vec<E>,
}

impl<E> SubgroupGraph<E> {
    /// So many vertices with trivial groups, and no edge.
    pub(crate) fn with_vertices(count: usize) -> Self {
        Self { vertices: vec![0; count], edges: Vec::new(), elements: Vec::new() }
    }

    pub(crate) fn add_edge(&mut self, from: usize, to: usize, label: E) {
        self.edges.push((from, to));
        self.elements.push(label);
    }
}

impl<E> Subgroup<E> {
    /// Makes the subgroup with these generators, which this method decides.
    pub fn new(generators: Vec<E>, method: impl Membership<E> + 'static) -> Self {
        Self {
            generators,
            method: Arc::new(method),
            reserves: Vec::new(),
            is_decided: true,
            is_in_larger_group: false,
        }
    }

    /// Returns the generators, as they were given.
    pub fn generators(&self) -> &[E] {
        &self.generators
    }

    /// Tells whether g lies in H.
    pub fn contains(&self, g: &E) -> Result<bool> {
        self.method.contains(g)
    }

    /// Writes g as a word in the generators of H, if it lies in H.
    pub fn express(&self, g: &E) -> Result<Option<Word>> {
        self.method.express(g)
    }

    /// Returns the element of the group that a word in the generators of H stands for.
    pub fn evaluate(&self, group: &impl Group<Element = E>, word: &Word) -> Result<E>
    where
        E: Clone,
    {
        substitute(group, &self.generators, word)
    }

    /// Returns the chosen representative of the coset g H. That of H itself is the identity.
    pub fn representative(&self, g: &E) -> Result<E> {
        self.method.representative(g)
    }

    /// Returns defining relators of H, as words in its generators.
    pub fn relators(&self) -> Result<Vec<Word>> {
        self.method.relators()
    }

    /// Returns the index of H in its group.
    ///
    /// # Errors
    /// Fails with [`Error::NoMethod`] if it is not known.
    pub fn index(&self) -> Result<Order> {
        if self.is_in_larger_group {
            return Err(unknown_index());
        }
        self.by_any_method(self.method.index(), &Self::index)
    }

    /// Returns all the n for which g uⁿ lies in H, or `None` if there are none.
    ///
    /// # Errors
    /// Fails with [`Error::NoMethod`] if they are not known.
    pub fn exponents(&self, g: &E, u: &E) -> Result<Option<Progression>> {
        self.by_any_method(self.method.exponents(g, u), &|reserve| reserve.exponents(g, u))
    }

    pub(crate) fn graph(&self) -> Result<SubgroupGraph<E>> {
        self.by_any_method(self.method.__graph(), &Self::graph)
    }

    /// Asks the reserves in turn, if the subgroup's own answer is that it has no method.
    fn by_any_method<T>(&self, own: Result<T>, ask: &dyn Fn(&Self) -> Result<T>) -> Result<T> {
        let mut answer = own;
        for reserve in &self.reserves {
            answer = or_further(answer, || attempt(reserve.get().and_then(ask)));
        }
        answer
    }

    /// Adds another method for the same subgroup. It is made only if this one cannot give the index, the
    /// exponents or the graph.
    pub(crate) fn with_reserve(mut self, make: impl Fn() -> Result<Self> + Shareable) -> Self
    where
        E: Shareable,
    {
        self.reserves.push(Arc::new((OnceLock::new(), make)));
        self
    }

    /// Marks a subgroup that was made in a larger group than its own.
    pub(crate) fn in_larger_group(self) -> Self {
        Self { is_in_larger_group: true, ..self }
    }

    /// Marks a subgroup whose method may leave membership open. It must state no relators, so that it
    /// cannot become an edge.
    pub(crate) fn undecided(self) -> Self {
        Self { is_decided: false, ..self }
    }

    /// The subgroup, for a method that builds on it and so needs an answer to every question of membership.
    pub(crate) fn decided(self) -> Result<Self> {
        if self.is_decided { Ok(self) } else { Err(Error::no_method("there is no method for this subgroup")) }
    }

    pub(crate) fn logarithm(&self, g: &E) -> Result<Option<Exponent>> {
        self.method.__logarithm(g)
    }
}

impl<E: fmt::Debug> fmt::Debug for Subgroup<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Subgroup").field(&self.generators).finish()
    }
}

/// Returns the element that a word stands for, with `images[x]` in place of each generator x.
pub(crate) fn substitute<G: Group>(group: &G, images: &[G::Element], word: &Word) -> Result<G::Element> {
    let mut product = group.identity();
    for (index, exponent) in word.syllables() {
        group.circuit().budget().spend(PRODUCT_STEPS)?;
        let image = images.get(*index).ok_or(Error::UnknownGenerator(*index))?;
        let power = match exponent.as_inline() {
            Some(1) => image.clone(),
            Some(-1) => group.inverse(image)?,
            _ => group.power(image.clone(), exponent)?,
        };
        group.multiply(&mut product, power)?;
    }
    Ok(product)
}
