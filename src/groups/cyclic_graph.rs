//! The fundamental group of any graph of cyclic groups.

use super::gluing::End;
use super::{Cyclic, CyclicElement};
use crate::framework::{Graph, Transversals, Walk, fundamental_group, numbered};
use crate::{Circuit, Error, Group, Integer, NormalForms, Result, Sign, Spell, Syllables};

/// An edge e with e · (the power at `to`) · e⁻¹ = the power at `from`.
#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub from: (usize, End),
    pub to: (usize, End),
}

impl Edge {
    /// The end that is reached by going this way.
    fn beyond(&self, sign: Sign) -> &(usize, End) {
        if sign == Sign::Plus { &self.to } else { &self.from }
    }
}

#[derive(Clone, Debug)]
struct Layout {
    vertices: Vec<Cyclic>,
    /// Those of the stable letters, and then those of the spanning tree.
    edges: Vec<Edge>,
    /// For each vertex, its distance from vertex 0 and the first tree edge on the way there.
    homeward: Vec<(usize, Option<(usize, Sign)>)>,
}

/// An element, with its vertex.
type Local = (usize, CyclicElement);

impl Layout {
    fn vertex(&self, index: usize) -> Result<&Cyclic> {
        self.vertices.get(index).ok_or(Error::Foreign)
    }

    fn end(&self, edge: usize, sign: Sign) -> Result<&(usize, End)> {
        Ok(self.edges.get(edge).ok_or(Error::Foreign)?.beyond(sign))
    }
}

impl Graph for Layout {
    type Local = Local;
    type Edge = usize;

    fn circuit(&self) -> &Circuit {
        self.vertices[0].circuit()
    }

    fn identity(&self) -> Local {
        (0, self.vertices[0].identity())
    }

    fn identity_beyond(&self, edge: usize, sign: Sign) -> Local {
        (self.end(edge, sign).map_or(0, |end| end.0), self.vertices[0].identity())
    }

    fn way_home(&self, from: &Local) -> Option<(usize, Sign)> {
        self.homeward.get(from.0)?.1
    }

    fn multiply(&self, g: &mut Local, h: Local) -> Result<()> {
        self.vertex(g.0)?.multiply(&mut g.1, h.1)
    }

    fn invert(&self, g: &mut Local) -> Result<()> {
        self.vertex(g.0)?.invert(&mut g.1)
    }

    fn is_identity(&self, g: &Local) -> Result<bool> {
        self.vertex(g.0)?.is_identity(&g.1)
    }

    fn power(&self, g: Local, exponent: &Integer) -> Result<Local> {
        Ok((g.0, self.vertex(g.0)?.power(g.1, exponent)?))
    }

    fn untwist(&self, edge: usize, h: &Local) -> Result<Option<Local>> {
        let (inner, outer) = (self.end(edge, Sign::Plus)?, self.end(edge, Sign::Minus)?);
        Ok(inner.1.untwist(&outer.1, &h.1)?.map(|c| (h.0, c)))
    }

    fn cross(&self, edge: usize, sign: Sign, g: &mut Local) -> Result<Option<Local>> {
        let (far, near) = (self.end(edge, sign)?, self.end(edge, -sign)?);
        Ok(far.1.cross_to(&near.1, &g.1)?.map(|image| (near.0, image)))
    }
}

impl Transversals for Layout {
    fn representative(&self, edge: usize, sign: Sign, g: &Local) -> Result<Local> {
        Ok((g.0, self.end(edge, sign)?.1.representative(&g.1)?))
    }

    fn normalize(&self, _: &mut Local) -> Result<()> {
        Ok(())
    }
}

/// Its generators are those of the vertex groups, and then the stable letters.
#[derive(Clone, Debug)]
pub(super) struct CyclicGraph {
    graph: Layout,
    stable_letters: usize,
}

#[derive(Clone, Debug)]
pub(super) struct CyclicGraphElement(Walk<Local, usize>);

impl CyclicGraph {
    /// There must be a vertex, and `forest` must have no cycle. Its trees are joined by edges with
    /// trivial groups.
    pub fn new(vertices: Vec<Cyclic>, mut edges: Vec<Edge>, forest: Vec<Edge>) -> Self {
        let stable_letters = edges.len();
        let mut incident = vec![Vec::new(); vertices.len()];
        for edge in forest {
            incident[edge.from.0].push((edges.len(), Sign::Plus));
            incident[edge.to.0].push((edges.len(), Sign::Minus));
            edges.push(edge);
        }
        let mut homeward = vec![(0, None); vertices.len()];
        let mut seen = vec![false; vertices.len()];
        for root in 0..vertices.len() {
            if std::mem::replace(&mut seen[root], true) {
                continue;
            }
            if root > 0 {
                let trivial = |vertex: usize| (vertex, End::new(vertices[vertex].clone(), 0.into()));
                homeward[root] = (1, Some((edges.len(), Sign::Minus)));
                edges.push(Edge { from: trivial(0), to: trivial(root) });
            }
            let mut pending = vec![root];
            while let Some(vertex) = pending.pop() {
                for &(edge, sign) in &incident[vertex] {
                    let child = edges[edge].beyond(sign).0;
                    if !std::mem::replace(&mut seen[child], true) {
                        homeward[child] = (homeward[vertex].0 + 1, Some((edge, -sign)));
                        pending.push(child);
                    }
                }
            }
        }
        Self { graph: Layout { vertices, edges, homeward }, stable_letters }
    }

    /// Goes to a vertex along the spanning tree.
    fn go_to(&self, walk: &mut Walk<Local, usize>, mut target: usize) -> Result<()> {
        let (graph, mut descent) = (&self.graph, Vec::new());
        while walk.last.0 != target {
            match (graph.homeward.get(walk.last.0).ok_or(Error::Foreign)?, graph.homeward[target]) {
                (&(depth, Some((edge, sign))), (other, _)) if depth >= other => {
                    walk.travel(graph, edge, sign)?;
                }
                (_, (_, Some((edge, sign)))) => {
                    descent.push((edge, -sign));
                    target = graph.edges[edge].beyond(sign).0;
                }
                _ => return Err(Error::Foreign),
            }
        }
        descent.into_iter().rev().try_for_each(|(edge, sign)| walk.travel(graph, edge, sign).map(drop))
    }
}

impl Group for CyclicGraph {
    type Element = CyclicGraphElement;

    fn generators(&self) -> Vec<String> {
        [numbered("x", self.graph.vertices.len()), numbered("s", self.stable_letters)].concat()
    }

    fn append(&self, g: &mut Self::Element, generator: usize, exponent: i64) -> Result<()> {
        let Some(index) = generator.checked_sub(self.graph.vertices.len()) else {
            self.go_to(&mut g.0, generator)?;
            return self.graph.vertices[generator].append(&mut g.0.last.1, 0, exponent);
        };
        let edge =
            self.graph.edges[..self.stable_letters].get(index).ok_or(Error::UnknownGenerator(generator))?;
        if edge.from.0 != edge.to.0 && exponent.unsigned_abs() != 1 {
            return self.multiply(g, self.power(self.generator(generator)?, &exponent.into())?);
        }
        self.go_to(&mut g.0, edge.beyond(Sign::minus_if(exponent > 0)).0)?;
        g.0.travel_run(&self.graph, index, exponent.into()).map(drop)
    }

    fundamental_group!(CyclicGraphElement);
}

impl Spell for CyclicGraph {
    fn spell(&self, g: &Self::Element, out: &mut Syllables) -> Result<()> {
        let vertices = self.graph.vertices.len();
        g.0.visit(
            &self.graph,
            out,
            |(vertex, g), out| {
                self.graph.vertex(*vertex)?.spell(g, &mut |_, exponent| out(*vertex, exponent))
            },
            |edge, count, out| {
                if edge < self.stable_letters { out(vertices + edge, count.clone()) } else { Ok(()) }
            },
        )
    }
}

impl NormalForms for CyclicGraph {
    fn normalize(&self, g: &mut Self::Element) -> Result<()> {
        g.0.normalize(&self.graph)
    }
}
