//! Free products: a star of groups with trivial edge groups.

use super::layout::{Element, Layout};
use crate::framework::names::distinct;
use crate::framework::{
    Abbreviations, Graph, PlacedWord, Trace, Walk, fundamental_group, fundamental_subgroups,
    retrace_splitting,
};
use crate::{
    Circuit, Error, Group, Integer, NormalForms, Result, Shareable, Sign, Spell, Subgroups, Syllables, Word,
};

/// The free product of groups of one type; [`AnyGroup`](crate::AnyGroup) lets families be mixed.
///
/// Its generators are those of each factor in turn, with a number appended to a name that is
/// taken. The first factor's circuit and budget serve the whole product.
///
/// ```
/// use britton::groups::Cyclic;
/// use britton::{Circuit, FreeProduct, Group, Parse};
///
/// let circuit = Circuit::default();
/// let modular = FreeProduct::new([Cyclic::new(2, circuit.clone()), Cyclic::new(3, circuit)])?;
/// assert_eq!(modular.generators(), ["a", "a2"]);
/// assert!(modular.is_identity(&modular.parse("a a2^3 a")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FreeProduct<G> {
    graph: Layout<G, ()>,
}

/// An element of a [`FreeProduct`] whose factors have elements `E`.
#[derive(Clone, Debug)]
pub struct FreeProductElement<E>(Element<E>);

impl<G: Group> FreeProduct<G> {
    /// The product.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no factor.
    pub fn new(factors: impl IntoIterator<Item = G>) -> Result<Self> {
        let factors: Vec<G> = factors.into_iter().collect();
        if factors.is_empty() {
            return Err(Error::invalid("a free product needs at least one factor"));
        }
        Ok(Self { graph: Layout::new(factors, Vec::new(), Vec::new()) })
    }

    /// The factors.
    pub fn factors(&self) -> &[G] {
        &self.graph.vertices
    }
}

impl<G: Group> Group for FreeProduct<G> {
    type Element = FreeProductElement<G::Element>;

    fn generators(&self) -> Vec<String> {
        distinct(self.factors().iter().flat_map(G::generators))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.graph.vertex_relators()
    }

    fn append(&self, g: &mut Self::Element, generator: usize, exponent: i64) -> Result<()> {
        self.graph.append(&mut g.0, generator, exponent)
    }

    fundamental_group!(FreeProductElement);
}

impl<G: Spell> Spell for FreeProduct<G> {
    fn spell(&self, g: &Self::Element, out: &mut Syllables) -> Result<()> {
        self.graph.write(&g.0, None, out)
    }

    fn abbreviate(&self, g: &Self::Element, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        self.graph.write(&g.0, Some(meanings), out)
    }

    fn retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        retrace_splitting(&self.graph, word, trace)
    }
}

impl<G: NormalForms> NormalForms for FreeProduct<G> {
    fn normalize(&self, g: &mut Self::Element) -> Result<()> {
        g.0.normalize(&self.graph)
    }
}

impl<G: Subgroups + Clone + Shareable> Subgroups for FreeProduct<G> {
    fundamental_subgroups!(FreeProductElement);

    fn depth(&self) -> usize {
        self.factors().iter().map(G::depth).max().unwrap_or_default()
    }
}
