//! A graph with a group of one type at each vertex, as a splitting.

use petgraph::unionfind::UnionFind;

use super::tree::SpanningTree;
use super::vertices::{AtVertex, VertexGroups};
use crate::limits::known;
use crate::splitting::{Gluing, Home, Pairs, Splitting, Transversals};
use crate::{Error, Group, Integer, Result, Sign, Word};

/// The group of an edge. In a free product it is `()`, which asks nothing of the factors.
pub(crate) trait Glue<E>: Default {
    /// `None` for the trivial group.
    fn gluing(&self) -> Option<&Gluing<E>>;
}

impl<E> Glue<E> for () {
    fn gluing(&self) -> Option<&Gluing<E>> {
        None
    }
}

impl<E> Glue<E> for Option<Gluing<E>> {
    fn gluing(&self) -> Option<&Gluing<E>> {
        self.as_ref()
    }
}

/// An edge. Its inner subgroup lies at `to`, and its outer one at `from`.
#[derive(Clone, Debug)]
pub(super) struct Edge<C> {
    pub from: usize,
    pub to: usize,
    pub glue: C,
    /// The matched words at the inner and the outer end, each in the generators of its own group.
    pub pairs: Pairs,
}

#[derive(Clone, Debug)]
pub(crate) struct Layout<G, C> {
    vertices: VertexGroups<G>,
    /// Those with a stable letter, and then those of the spanning tree.
    edges: Vec<Edge<C>>,
    stable_letters: Vec<String>,
    tree: SpanningTree,
}

impl<G: Group, C: Glue<G::Element>> Layout<G, C> {
    /// There must be a group, and a stable letter for each of the first edges. The other edges must form
    /// no cycle. Their trees are joined to the base vertex by edges with the trivial group.
    pub(super) fn new(groups: Vec<G>, mut edges: Vec<Edge<C>>, stable_letters: Vec<String>) -> Self {
        let mut trees = UnionFind::new(groups.len());
        for edge in &edges[stable_letters.len()..] {
            trees.union(edge.from, edge.to);
        }
        for to in (1..groups.len()).filter(|&vertex| trees.union(0, vertex)) {
            edges.push(Edge { from: 0, to, glue: C::default(), pairs: Vec::new() });
        }
        let ends = edges.iter().enumerate().map(|(number, edge)| (number, edge.from, edge.to));
        let tree = SpanningTree::new(groups.len(), ends.skip(stable_letters.len()));
        Self { vertices: VertexGroups::new(groups), edges, stable_letters, tree }
    }

    fn gluing(&self, edge: usize) -> Result<Option<&Gluing<G::Element>>> {
        Ok(known(self.edges.get(edge))?.glue.gluing())
    }
}

impl<G: Group, C: Glue<G::Element>> Splitting for Layout<G, C> {
    type Local = AtVertex<G::Element>;
    type Vertices = VertexGroups<G>;
    type Edge = usize;

    fn vertices(&self) -> &VertexGroups<G> {
        &self.vertices
    }

    fn vertex_of(&self, g: &Self::Local) -> usize {
        g.vertex
    }

    fn identity_at(&self, vertex: usize) -> Self::Local {
        let groups = &self.vertices.groups;
        AtVertex { vertex, element: groups.get(vertex).unwrap_or(&groups[0]).identity() }
    }

    fn edge_count(&self) -> usize {
        self.edges.len()
    }

    fn beyond(&self, edge: usize, sign: Sign) -> usize {
        self.edges.get(edge).map_or(0, |edge| if sign == Sign::Plus { edge.to } else { edge.from })
    }

    #[inline]
    fn way(&self, from: usize, to: usize) -> Option<(usize, Sign)> {
        self.tree.way(from, to)
    }

    fn end_generators(&self, edge: usize, sign: Sign) -> Result<Vec<Word>> {
        let start = self.vertices.starts[self.beyond(edge, sign)];
        let own = |(u, v): &(Word, Word)| if sign == Sign::Plus { u } else { v }.clone().offset(start);
        Ok(known(self.edges.get(edge))?.pairs.iter().map(own).collect())
    }

    fn stable_letters(&self) -> Vec<String> {
        self.stable_letters.clone()
    }

    fn stable_letter(&self, edge: usize) -> Option<usize> {
        (edge < self.stable_letters.len()).then(|| self.vertices.owners.len() + edge)
    }

    #[inline(always)]
    fn home(&self, generator: usize) -> Result<Home<usize>> {
        let owners = &self.vertices.owners;
        match owners.get(generator) {
            Some(&vertex) => Ok(Home::Vertex(vertex)),
            None if generator - owners.len() < self.stable_letters.len() => {
                Ok(Home::Edge(generator - owners.len()))
            }
            None => Err(Error::UnknownGenerator(generator)),
        }
    }

    #[inline]
    fn cross(&self, edge: usize, sign: Sign, g: &mut Self::Local) -> Result<Option<Self::Local>> {
        let vertex = self.beyond(edge, -sign);
        let Some(gluing) = self.gluing(edge)? else {
            return Ok(self.vertices.is_identity(g)?.then(|| self.identity_at(vertex)));
        };
        let image = gluing.cross(sign, &mut g.element, &self.vertices.groups[vertex])?;
        Ok(image.map(|element| AtVertex { vertex, element }))
    }

    fn cross_run(
        &self,
        edge: usize,
        sign: Sign,
        g: &mut Self::Local,
        most: &Integer,
    ) -> Result<Option<(Integer, Self::Local)>> {
        let (Some(gluing), group) = (self.gluing(edge)?, self.vertices.group_of(g)?) else { return Ok(None) };
        Ok(gluing
            .cross_run(sign, &mut g.element, most, group)?
            .map(|(count, image)| (count, g.beside(image))))
    }

    fn untwist(&self, edge: usize, h: &Self::Local) -> Result<Option<Self::Local>> {
        let Some(gluing) = self.gluing(edge)? else { return Ok(None) };
        Ok(gluing.untwist(&h.element, self.vertices.group_of(h)?)?.map(|c| h.beside(c)))
    }
}

impl<G: Group, C: Glue<G::Element>> Transversals for Layout<G, C> {
    fn representative(&self, edge: usize, sign: Sign, g: &Self::Local) -> Result<Self::Local> {
        let Some(gluing) = self.gluing(edge)? else { return Ok(g.clone()) };
        Ok(g.beside(gluing.end(sign).representative(&g.element)?))
    }
}
