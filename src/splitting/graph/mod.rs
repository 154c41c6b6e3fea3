//! Graphs of groups with any number of vertices, and free products as a special case.

mod free_product;
mod layout;
mod tree;
mod vertices;

use petgraph::unionfind::UnionFind;

pub use free_product::{FreeProduct, FreeProductElement};

use super::Splitting;
use super::gluing::read_pairs;
use crate::group::{forward, guess_conjugator};
use crate::splitting::{Fundamental, Gluing, Pairs, Presented, Walk, wraps_a_walk};
use crate::{Error, Group, Result, Shareable, Subgroups, ToWord};
use layout::{Edge, Layout};
use vertices::AtVertex;

/// The group of an edge, or `None` for the trivial one.
type EdgeGluing<G> = Option<Gluing<<G as Group>::Element>>;

/// The vertices and edges of a [`GraphOfGroups`], while they are collected.
#[derive(Clone, Debug)]
pub struct GraphBuilder<G: Subgroups> {
    vertices: Vec<G>,
    stable: Vec<Edge<EdgeGluing<G>>>,
    stable_letters: Vec<String>,
    forest: Vec<Edge<EdgeGluing<G>>>,
    trees: UnionFind<usize>,
}

impl<G: Subgroups> GraphBuilder<G> {
    /// Adds a vertex with this group, and gives its number.
    pub fn vertex(&mut self, group: G) -> usize {
        self.vertices.push(group);
        self.trees.new_set()
    }

    /// Adds an edge of the spanning tree: u = v for each pair of a word u at the first vertex and a
    /// word v at the second.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no such vertex, or if these edges would form a cycle; and
    /// those of [`HnnExtension::along`](crate::HnnExtension::along).
    pub fn edge(
        &mut self,
        first: usize,
        second: usize,
        pairs: impl IntoIterator<Item = (impl ToWord, impl ToWord)>,
    ) -> Result<()> {
        let (inner, outer) = (self.group(first)?, self.group(second)?);
        let pairs = read_pairs(inner, outer, pairs)?;
        let gluing = (!pairs.is_empty()).then(|| Gluing::new(inner, outer, &pairs)).transpose()?;
        self.glue(None, first, second, gluing, pairs)
    }

    /// Adds an edge with a stable letter s: s u s⁻¹ = v for each pair of a word u at the first
    /// vertex and a word v at the second. It may be a loop, or close a cycle.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no such vertex, and those of
    /// [`HnnExtension::along`](crate::HnnExtension::along).
    pub fn stable_edge(
        &mut self,
        letter: &str,
        first: usize,
        second: usize,
        pairs: impl IntoIterator<Item = (impl ToWord, impl ToWord)>,
    ) -> Result<()> {
        let (inner, outer) = (self.group(first)?, self.group(second)?);
        let pairs = read_pairs(inner, outer, pairs)?;
        let mut gluing = (!pairs.is_empty()).then(|| Gluing::new(inner, outer, &pairs)).transpose()?;
        if first == second {
            gluing = gluing.map(|gluing| gluing.into_loop(inner)).transpose()?;
        }
        self.glue(Some(letter), first, second, gluing, pairs)
    }

    /// Adds an edge that has been checked.
    pub(crate) fn glue(
        &mut self,
        letter: Option<&str>,
        to: usize,
        from: usize,
        glue: EdgeGluing<G>,
        pairs: Pairs,
    ) -> Result<()> {
        let edge = Edge { from, to, glue, pairs };
        match letter {
            Some(letter) => {
                self.stable_letters.push(letter.into());
                self.stable.push(edge);
            }
            None if self.trees.union(from, to) => self.forest.push(edge),
            None => return Err(Error::invalid("this edge closes a cycle, so it needs a stable letter")),
        }
        Ok(())
    }

    fn group(&self, vertex: usize) -> Result<&G> {
        self.vertices.get(vertex).ok_or_else(|| Error::invalid(format!("the graph has no vertex {vertex}")))
    }

    /// The fundamental group. Parts that the edges without a stable letter do not connect are
    /// joined by edges with the trivial group, as in a free product.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no vertex.
    pub fn build(self) -> Result<GraphOfGroups<G>> {
        self.group(0)?;
        let edges = self.stable.into_iter().chain(self.forest).collect();
        Ok(GraphOfGroups(Fundamental(Layout::new(self.vertices, edges, self.stable_letters))))
    }
}

/// The fundamental group of a graph of groups. With [`AnyGroup`](crate::AnyGroup) for `G`, the
/// vertex groups can be of different kinds.
///
/// Its generators are those of each vertex group in turn and then the stable letters, with a number
/// appended to a name that is taken. The first vertex group's circuit and budget serve the whole.
///
/// ```
/// use britton::{AnyGroup, GraphOfGroups, Group, Parse};
///
/// let mut graph = GraphOfGroups::builder();
/// let plane = graph.vertex("<x, y | x y = y x>".parse::<AnyGroup>()?);
/// let solitar = graph.vertex("bs(1,2)".parse()?);
/// graph.edge(plane, solitar, [("x", "a")])?;
/// graph.stable_edge("s", plane, solitar, [("y", "t")])?;
/// let group = graph.build()?;
///
/// assert_eq!(group.generators(), ["x", "y", "a", "t", "s"]);
/// assert!(group.is_identity(&group.parse("(s y S) x (s Y S) a^-2")?)?);
/// assert!(group.dot()?.to_string().starts_with("digraph"));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GraphOfGroups<G: Subgroups>(pub(crate) Fundamental<Layout<G, EdgeGluing<G>>>);

/// An element of a [`GraphOfGroups`] whose vertex groups have elements `E`.
#[derive(Clone, Debug)]
pub struct GraphElement<E>(Walk<AtVertex<E>, usize>);

wraps_a_walk!(GraphElement<E>(Walk<AtVertex<E>, usize>));

impl<G: Group> Presented for Layout<G, EdgeGluing<G>> {
    type Element = GraphElement<G::Element>;
}

impl<G: Subgroups> GraphOfGroups<G> {
    /// A graph without vertices, to add to.
    pub fn builder() -> GraphBuilder<G> {
        let (vertices, stable, stable_letters, forest) = Default::default();
        GraphBuilder { vertices, stable, stable_letters, forest, trees: UnionFind::new_empty() }
    }

    /// The vertex groups, by their numbers.
    pub fn vertex_groups(&self) -> &[G] {
        &self.0.0.vertices().groups
    }

    /// An element of a vertex group, as an element of the whole.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no such vertex, or a limit.
    pub fn embed(&self, vertex: usize, g: G::Element) -> Result<GraphElement<G::Element>> {
        if vertex >= self.vertex_groups().len() {
            return Err(Error::invalid(format!("the graph has no vertex {vertex}")));
        }
        self.0.embed(AtVertex { vertex, element: g })
    }
}

forward! {
    [G: Subgroups] GraphOfGroups<G> => Fundamental<Layout<G, EdgeGluing<G>>>, GraphElement<G::Element>, |this| &this.0;
    Group[] Spell[] NormalForms[] Subgroups[G: Clone + Shareable];
    this.0.generators(), |g, h| guess_conjugator(&this.0, g, h, &|| this.0.conjugator(g, h))
}
