//! Graphs of groups with any number of vertices, and free products as a special case.

mod conjugacy;
mod free_product;
mod layout;
mod retrace;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;

pub use free_product::{FreeProduct, FreeProductElement};

use super::gluing::{Gluing, Pairs, read_pairs};
use super::names::distinct;
use super::{
    Abbreviations, Graph, PlacedWord, Trace, Walk, fundamental_group, fundamental_subgroups,
    retrace_splitting,
};
use crate::circuit::escape;
use crate::{Circuit, Dot, Error, Group, Integer, NormalForms, Result, Shareable, Sign, Spell, Subgroups};
use crate::{Syllables, ToWord, Word};
use layout::{Edge, Element, Layout};

type Glue<G> = Option<Gluing<<G as Group>::Element>>;

/// The vertices and edges of a [`GraphOfGroups`], while they are collected.
#[derive(Clone, Debug)]
pub struct GraphBuilder<G: Subgroups> {
    vertices: Vec<G>,
    stable: Vec<(Edge<Glue<G>>, Pairs)>,
    stable_letters: Vec<String>,
    forest: Vec<(Edge<Glue<G>>, Pairs)>,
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
        glue: Glue<G>,
        pairs: Pairs,
    ) -> Result<()> {
        let edge = (Edge { from, to, glue }, pairs);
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
        let (stable, mut pairs): (_, Vec<Pairs>) = self.stable.into_iter().unzip();
        let (forest, forest_pairs): (_, Vec<Pairs>) = self.forest.into_iter().unzip();
        let graph = Layout::new(self.vertices, stable, forest);
        pairs.extend(forest_pairs);
        pairs.resize(graph.edges.len(), Vec::new());
        Ok(GraphOfGroups { graph, pairs, stable_letters: self.stable_letters })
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
pub struct GraphOfGroups<G: Subgroups> {
    graph: Layout<G, Glue<G>>,
    /// For each edge, the matched words at its inner and its outer end.
    pairs: Vec<Pairs>,
    stable_letters: Vec<String>,
}

/// An element of a [`GraphOfGroups`] whose vertex groups have elements `E`.
#[derive(Clone, Debug)]
pub struct GraphElement<E>(Element<E>);

impl<G: Subgroups> GraphOfGroups<G> {
    /// A graph without vertices, to add to.
    pub fn builder() -> GraphBuilder<G> {
        let (vertices, stable, stable_letters, forest) = Default::default();
        GraphBuilder { vertices, stable, stable_letters, forest, trees: UnionFind::new_empty() }
    }

    /// The vertex groups, by their numbers.
    pub fn vertex_groups(&self) -> &[G] {
        &self.graph.vertices
    }

    /// An element of a vertex group, as an element of the whole.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no such vertex, or a limit.
    pub fn embed(&self, vertex: usize, g: G::Element) -> Result<GraphElement<G::Element>> {
        if vertex >= self.graph.vertices.len() {
            return Err(Error::invalid(format!("the graph has no vertex {vertex}")));
        }
        self.graph.embed(vertex, g).map(GraphElement)
    }

    /// The matched words of an edge, in the generators of the whole.
    fn relations(&self, index: usize) -> impl Iterator<Item = (Word, Word)> {
        let (edge, starts) = (&self.graph.edges[index], &self.graph.starts);
        self.pairs[index]
            .iter()
            .cloned()
            .map(|(u, v)| (u.offset(starts[edge.to]), v.offset(starts[edge.from])))
    }

    /// Draws the graph, with the generators at each vertex and the relations at each edge.
    ///
    /// # Errors
    /// A limit.
    pub fn dot(&self) -> Result<Dot> {
        let (names, mut drawing) = (self.generators(), SplittingDrawing::default());
        self.circuit().budget().check()?;
        for (group, &start) in self.graph.vertices.iter().zip(&self.graph.starts) {
            drawing.vertex(&format!("⟨{}⟩", names[start..start + group.generators().len()].join(", ")));
        }
        for (index, edge) in self.graph.edges.iter().enumerate() {
            let letter = (index < self.graph.stable_letters)
                .then(|| &*names[self.graph.first_stable_letter() + index]);
            drawing.edge(edge.to, edge.from, letter, self.relations(index), &names);
        }
        Ok(drawing.finish())
    }
}

/// A drawing of a graph of groups.
#[derive(Debug, Default)]
pub(crate) struct SplittingDrawing(DiGraph<String, String>);

impl SplittingDrawing {
    pub fn vertex(&mut self, label: &str) -> usize {
        self.0.add_node(format!("label=\"{}\" ", escape(label))).index()
    }

    /// An edge with a stable letter is an arrow that sends each u to its v.
    pub fn edge(
        &mut self,
        inner: usize,
        outer: usize,
        letter: Option<&str>,
        pairs: impl Iterator<Item = (Word, Word)>,
        names: &[String],
    ) {
        let (sign, style) = if letter.is_some() { ("↦", "") } else { ("=", "dir=none") };
        let mut lines: Vec<String> = letter.map(|letter| format!(" {letter}")).into_iter().collect();
        lines.extend(pairs.map(|(u, v)| format!(" {} {sign} {}", u.display(names), v.display(names))));
        let look = format!("label=\"{}\" {style} ", escape(&lines.join("\n")));
        self.0.add_edge(NodeIndex::new(inner), NodeIndex::new(outer), look);
    }

    pub fn finish(self) -> Dot {
        Dot::new(self.0, "graph [ picture=splitting ]\n    node [ shape=box style=rounded ]")
    }
}

impl<G: Subgroups> Group for GraphOfGroups<G> {
    type Element = GraphElement<G::Element>;

    fn generators(&self) -> Vec<String> {
        distinct(self.graph.vertices.iter().flat_map(G::generators).chain(self.stable_letters.clone()))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = self.graph.vertex_relators()?;
        for index in 0..self.graph.edges.len() {
            let exponent = i64::from(index < self.graph.stable_letters);
            let letter = Word::from([(self.graph.first_stable_letter() + index, exponent)]);
            for (u, v) in self.relations(index) {
                relators.push(letter.clone().then(&u).then(&letter.inverse()).then(&v.inverse()));
            }
        }
        Ok(relators)
    }

    fn append(&self, g: &mut Self::Element, generator: usize, exponent: i64) -> Result<()> {
        self.graph.append(&mut g.0, generator, exponent)
    }

    fundamental_group!(GraphElement);
}

impl<G: Subgroups> Spell for GraphOfGroups<G> {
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

impl<G: Subgroups> NormalForms for GraphOfGroups<G> {
    fn normalize(&self, g: &mut Self::Element) -> Result<()> {
        g.0.normalize(&self.graph)
    }
}

impl<G: Subgroups + Clone + Shareable> Subgroups for GraphOfGroups<G> {
    fundamental_subgroups!(GraphElement);

    fn depth(&self) -> usize {
        self.graph.vertices.iter().map(G::depth).max().unwrap_or_default()
    }
}
