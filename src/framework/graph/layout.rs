//! A graph with a group of one type at each vertex, as the reducer sees it.

use std::borrow::Cow;
use std::fmt::Debug;

use crate::error::known;
use crate::framework::gluing::Gluing;
use crate::framework::{Abbreviations, Graph, Transversals, VertexSubgroups, Walk, spell_part};
use crate::{Circuit, Error, Group, Integer, NormalForms, Order, Result, Shareable, Sign, Spell};
use crate::{Subgroup, Subgroups, Syllables, Word};

/// A smaller power of an edge's generator than this is written out at once.
const LONG_POWER: u64 = 8;

/// The group of an edge. In a free product it is `()`, which asks nothing of the factors.
pub(super) trait EdgeGroup<E> {
    /// `None` for the trivial group.
    fn gluing(&self) -> Option<&Gluing<E>>;
}

impl<E> EdgeGroup<E> for () {
    fn gluing(&self) -> Option<&Gluing<E>> {
        None
    }
}

impl<E> EdgeGroup<E> for Option<Gluing<E>> {
    fn gluing(&self) -> Option<&Gluing<E>> {
        self.as_ref()
    }
}

/// An edge. Its inner subgroup lies at `to`, and its outer one at `from`.
#[derive(Clone, Debug)]
pub(super) struct Edge<Glue> {
    pub from: usize,
    pub to: usize,
    pub glue: Glue,
}

impl<Glue> Edge<Glue> {
    /// The vertex that is reached by going this way.
    pub fn beyond(&self, sign: Sign) -> usize {
        if sign == Sign::Plus { self.to } else { self.from }
    }
}

/// An element of the group at a vertex: `pending · element`.
#[derive(Clone, Debug)]
pub(super) struct Local<E> {
    pub vertex: usize,
    element: E,
    pending: Option<Box<PendingPower>>,
}

/// A long power that has crossed an edge and is not written out yet, since it may well cross back.
/// In a surface group that is what keeps a power of the separating curve from being copied each time.
#[derive(Clone, Debug)]
struct PendingPower {
    /// The end whose generator is raised to the power.
    end: (usize, Sign),
    exponent: Integer,
}

impl<E> Local<E> {
    pub fn new(vertex: usize, element: E) -> Self {
        Self { vertex, element, pending: None }
    }
}

pub(super) type Element<E> = Walk<Local<E>, usize>;

#[derive(Clone, Debug)]
pub(super) struct Layout<G, Glue> {
    /// There is at least one. The first is the base vertex.
    pub vertices: Vec<G>,
    /// Those with a stable letter, and then those of the spanning tree.
    pub edges: Vec<Edge<Glue>>,
    pub stable_letters: usize,
    /// For each vertex, its distance from the base vertex and the first edge on the way there.
    pub homeward: Vec<(usize, Option<(usize, Sign)>)>,
    /// The index of each vertex group's first generator.
    pub starts: Vec<usize>,
    /// For each generator but the stable letters, its vertex.
    pub owners: Vec<usize>,
    local_bytes: usize,
}

impl<G: Group, Glue: EdgeGroup<G::Element> + Default> Layout<G, Glue> {
    /// The edges of `forest` must form no cycle. Its trees are joined to the base vertex by edges
    /// with the trivial group.
    pub fn new(vertices: Vec<G>, mut edges: Vec<Edge<Glue>>, forest: Vec<Edge<Glue>>) -> Self {
        let stable_letters = edges.len();
        let mut incident = vec![Vec::new(); vertices.len()];
        for edge in forest {
            incident[edge.from].push((edges.len(), Sign::Plus));
            incident[edge.to].push((edges.len(), Sign::Minus));
            edges.push(edge);
        }
        let (mut homeward, mut seen) = (vec![(0, None); vertices.len()], vec![false; vertices.len()]);
        for root in 0..vertices.len() {
            if std::mem::replace(&mut seen[root], true) {
                continue;
            }
            if root > 0 {
                homeward[root] = (1, Some((edges.len(), Sign::Minus)));
                edges.push(Edge { from: 0, to: root, glue: Glue::default() });
            }
            let mut pending = vec![root];
            while let Some(vertex) = pending.pop() {
                for &(edge, sign) in &incident[vertex] {
                    let child = edges[edge].beyond(sign);
                    if !std::mem::replace(&mut seen[child], true) {
                        homeward[child] = (homeward[vertex].0 + 1, Some((edge, -sign)));
                        pending.push(child);
                    }
                }
            }
        }
        let (mut starts, mut owners) = (Vec::new(), Vec::new());
        for (vertex, group) in vertices.iter().enumerate() {
            starts.push(owners.len());
            owners.resize(owners.len() + group.generators().len(), vertex);
        }
        let local_bytes = vertices.iter().map(G::element_bytes).max().unwrap_or_default();
        Self { vertices, edges, stable_letters, homeward, starts, owners, local_bytes }
    }
}

impl<G: Group, Glue: EdgeGroup<G::Element>> Layout<G, Glue> {
    pub fn vertex(&self, index: usize) -> Result<&G> {
        known(self.vertices.get(index))
    }

    fn edge(&self, index: usize) -> Result<&Edge<Glue>> {
        known(self.edges.get(index))
    }

    /// The index of the first stable letter among the generators.
    pub fn first_stable_letter(&self) -> usize {
        self.owners.len()
    }

    /// The relators of the vertex groups.
    pub fn vertex_relators(&self) -> Result<Vec<Word>> {
        let mut relators = Vec::new();
        for (group, &start) in self.vertices.iter().zip(&self.starts) {
            relators.extend(group.relators()?.into_iter().map(|word| word.offset(start)));
        }
        Ok(relators)
    }

    /// g ← g xⁿ, for the generator x.
    pub fn append(&self, g: &mut Element<G::Element>, generator: usize, exponent: i64) -> Result<()> {
        if let Some(&vertex) = self.owners.get(generator) {
            if g.last.vertex != vertex {
                self.go_to(g, vertex)?;
            }
            return self.vertices[vertex].append(
                &mut g.last.element,
                generator - self.starts[vertex],
                exponent,
            );
        }
        let index = generator - self.owners.len();
        let Some(edge) = self.edges[..self.stable_letters].get(index) else {
            return Err(Error::UnknownGenerator(generator));
        };
        if edge.from != edge.to && exponent.unsigned_abs() != 1 {
            let mut letter = Walk::new(self.identity());
            self.append(&mut letter, generator, 1)?;
            return g.multiply(self, letter.power(self, &exponent.into())?);
        }
        let departure = edge.beyond(Sign::minus_if(exponent > 0));
        if g.last.vertex != departure {
            self.go_to(g, departure)?;
        }
        g.travel_run(self, index, exponent.into()).map(drop)
    }

    /// An element of a vertex group, as an element of the whole.
    pub fn embed(&self, vertex: usize, element: G::Element) -> Result<Element<G::Element>> {
        let mut walk = Walk::new(self.identity());
        self.go_to(&mut walk, vertex)?;
        walk.last = Local::new(vertex, element);
        Ok(walk)
    }

    /// Goes to a vertex along the spanning tree.
    fn go_to(&self, walk: &mut Element<G::Element>, mut target: usize) -> Result<()> {
        // The way down from the common ancestor is found backwards. Its first edge stays off the heap.
        let (mut first, mut descent) = (None, Vec::new());
        while walk.last.vertex != target {
            let (depth, up) = *known(self.homeward.get(walk.last.vertex))?;
            match (up, self.homeward[target]) {
                (Some((edge, sign)), (target_depth, _)) if depth >= target_depth => {
                    walk.travel(self, edge, sign)?;
                }
                (_, (_, Some((edge, sign)))) => {
                    descent.extend(first.replace((edge, -sign)));
                    target = self.edges[edge].beyond(sign);
                }
                _ => return Err(Error::Internal("the spanning tree has two roots")),
            }
        }
        for (edge, sign) in first.into_iter().chain(descent.into_iter().rev()) {
            walk.travel(self, edge, sign)?;
        }
        Ok(())
    }

    /// The subgroup whose elements cross the edge in this direction, unless it is trivial.
    pub fn end(&self, edge: usize, sign: Sign) -> Result<Option<&Subgroup<G::Element>>> {
        Ok(self.edge(edge)?.glue.gluing().map(|gluing| gluing.end(sign)))
    }

    /// Multiplies the pending power into the element.
    fn settle(&self, g: &mut Local<G::Element>) -> Result<()> {
        if let Some(PendingPower { end: (edge, sign), exponent }) = g.pending.take().map(|pending| *pending) {
            let (group, end) = (self.vertex(g.vertex)?, known(self.end(edge, sign)?)?);
            let power = end.evaluate(group, &Word::new([(0, exponent)]))?;
            let rest = std::mem::replace(&mut g.element, power);
            group.multiply(&mut g.element, rest)?;
        }
        Ok(())
    }

    pub fn settled<'a>(&self, g: &'a Local<G::Element>) -> Result<Cow<'a, G::Element>> {
        if g.pending.is_none() {
            return Ok(Cow::Borrowed(&g.element));
        }
        let mut g = g.clone();
        self.settle(&mut g).map(|()| Cow::Owned(g.element))
    }

    /// n, if g is the n-th power of the one generator of this end.
    fn logarithm(&self, edge: usize, sign: Sign, g: &Local<G::Element>) -> Result<Option<Integer>> {
        let end = known(self.end(edge, sign)?)?;
        let (pending, rest) = match g.pending.as_deref() {
            Some(pending) if pending.end == (edge, sign) => {
                (pending.exponent.clone(), Cow::Borrowed(&g.element))
            }
            _ => (Integer::default(), self.settled(g)?),
        };
        let Some(exponent) = end.logarithm(&rest)? else { return Ok(None) };
        self.circuit().add(&pending, &exponent.into_integer(self.circuit())?).map(Some)
    }

    /// Spells g, with abbreviations if there is a place for them.
    pub fn write(
        &self,
        g: &Element<G::Element>,
        mut meanings: Option<&mut Abbreviations>,
        out: &mut Syllables,
    ) -> Result<()>
    where
        G: Spell,
    {
        let mut local = |g: &Local<G::Element>, out: &mut Syllables| {
            spell_part(
                self.vertex(g.vertex)?,
                self.starts[g.vertex],
                &*self.settled(g)?,
                meanings.as_deref_mut(),
                out,
            )
        };
        g.visit(
            self,
            out,
            |g, out| local(g, out),
            |edge, count, out| {
                if edge < self.stable_letters { out(self.owners.len() + edge, count.clone()) } else { Ok(()) }
            },
        )
    }
}

impl<G: Group, Glue: EdgeGroup<G::Element>> Graph for Layout<G, Glue> {
    type Local = Local<G::Element>;
    type Edge = usize;

    fn circuit(&self) -> &Circuit {
        self.vertices[0].circuit()
    }

    fn identity(&self) -> Self::Local {
        Local::new(0, self.vertices[0].identity())
    }

    fn identity_beyond(&self, edge: usize, sign: Sign) -> Self::Local {
        let vertex = self.edges.get(edge).map_or(0, |edge| edge.beyond(sign));
        Local::new(vertex, self.vertices[vertex].identity())
    }

    fn way_home(&self, from: &Self::Local) -> Option<(usize, Sign)> {
        self.homeward.get(from.vertex)?.1
    }

    fn multiply(&self, g: &mut Self::Local, mut h: Self::Local) -> Result<()> {
        let group = self.vertex(g.vertex)?;
        if let Some(pending) = &mut h.pending
            && g.pending.as_ref().is_none_or(|own| own.end == pending.end)
            && group.is_identity(&g.element)?
        {
            if let Some(own) = &g.pending {
                pending.exponent = self.circuit().add(&pending.exponent, &own.exponent)?;
            }
            *g = h;
            return Ok(());
        }
        self.settle(&mut h)?;
        group.multiply(&mut g.element, h.element)
    }

    fn invert(&self, g: &mut Self::Local) -> Result<()> {
        self.settle(g)?;
        self.vertex(g.vertex)?.invert(&mut g.element)
    }

    fn is_identity(&self, g: &Self::Local) -> Result<bool> {
        match &g.pending {
            Some(pending) => {
                Ok(self.logarithm(pending.end.0, pending.end.1, g)?.is_some_and(|n| n.sign().is_eq()))
            }
            None => self.vertex(g.vertex)?.is_identity(&g.element),
        }
    }

    fn power(&self, mut g: Self::Local, exponent: &Integer) -> Result<Self::Local> {
        self.settle(&mut g)?;
        Ok(Local::new(g.vertex, self.vertex(g.vertex)?.power(g.element, exponent)?))
    }

    fn order_of(&self, g: &Self::Local) -> Result<Order> {
        self.vertex(g.vertex)?.order_of(&*self.settled(g)?)
    }

    fn cyclically_reduce(&self, mut g: Self::Local) -> Result<(Self::Local, Self::Local)> {
        self.settle(&mut g)?;
        let (conjugator, core) = self.vertex(g.vertex)?.cyclically_reduce(g.element)?;
        Ok((Local::new(g.vertex, conjugator), Local::new(g.vertex, core)))
    }

    fn local_bytes(&self) -> usize {
        self.local_bytes
    }

    fn cross_run(
        &self,
        edge: usize,
        sign: Sign,
        g: &mut Self::Local,
        most: &Integer,
    ) -> Result<Option<(Integer, Self::Local)>> {
        let Some(gluing) = self.edge(edge)?.glue.gluing() else { return Ok(None) };
        self.settle(g)?;
        let crossed = gluing.cross_run(sign, &mut g.element, most, self.vertex(g.vertex)?)?;
        Ok(crossed.map(|(count, image)| (count, Local::new(g.vertex, image))))
    }

    fn untwist(&self, edge: usize, h: &Self::Local) -> Result<Option<Self::Local>> {
        let Some(gluing) = self.edge(edge)?.glue.gluing() else { return Ok(None) };
        let conjugator = gluing.untwist(&*self.settled(h)?, self.vertex(h.vertex)?)?;
        Ok(conjugator.map(|c| Local::new(h.vertex, c)))
    }

    fn cross(&self, edge: usize, sign: Sign, g: &mut Self::Local) -> Result<Option<Self::Local>> {
        let Some(gluing) = self.edge(edge)?.glue.gluing() else {
            return Ok(self.is_identity(g)?.then(|| self.identity_beyond(edge, -sign)));
        };
        if !gluing.end(-sign).has_long_powers() {
            self.settle(g)?;
            let arrival = self.edges[edge].beyond(-sign);
            let image = gluing.cross(sign, &mut g.element, &self.vertices[arrival])?;
            return Ok(image.map(|image| Local::new(arrival, image)));
        }
        let Some(exponent) = self.logarithm(edge, sign, g)? else { return Ok(None) };
        let mut image = self.identity_beyond(edge, -sign);
        let is_short = exponent.as_inline().is_some_and(|exponent| exponent.unsigned_abs() < LONG_POWER);
        image.pending =
            exponent.sign().is_ne().then(|| Box::new(PendingPower { end: (edge, -sign), exponent }));
        if is_short {
            self.settle(&mut image)?;
        }
        Ok(Some(image))
    }
}

impl<G: NormalForms, Glue: EdgeGroup<G::Element>> Transversals for Layout<G, Glue> {
    fn representative(&self, edge: usize, sign: Sign, g: &Self::Local) -> Result<Self::Local> {
        let Some(end) = self.end(edge, sign)? else { return Ok(g.clone()) };
        Ok(Local::new(g.vertex, end.representative(&*self.settled(g)?)?))
    }

    fn normalize(&self, g: &mut Self::Local) -> Result<()> {
        self.settle(g)?;
        self.vertex(g.vertex)?.normalize(&mut g.element)
    }
}

impl<G, Glue> VertexSubgroups for Layout<G, Glue>
where
    G: Subgroups + Clone + Shareable,
    Glue: EdgeGroup<G::Element> + Clone + Shareable,
{
    fn subgroup(&self, generators: &[Self::Local]) -> Result<Subgroup<Self::Local>> {
        let (vertex, layout, mut elements) = (generators[0].vertex, self.clone(), Vec::new());
        for g in generators {
            elements.push(self.settled(g)?.into_owned());
        }
        let subgroup = self.vertex(vertex)?.subgroup(&elements)?;
        subgroup.transport(move |g: &Self::Local| layout.settled(g), move |g| Ok(Local::new(vertex, g)))
    }

    fn word(&self, g: &Self::Local) -> Result<Word> {
        self.vertex(g.vertex)?.word(&*self.settled(g)?)
    }
}
