//! Vertex groups of one type side by side. Each question goes to the group of its elements.

use std::borrow::Cow;

use crate::group::{
    DoubleCoset, Exponent, PlacedWord, Trace, VertexGroup, as_vertex, copies, label, power_in_full,
};
use crate::limits::known;
use crate::word::Abbreviations;
use crate::{
    Circuit, Error, Group, Integer, NormalForms, Order, Result, Spell, Subgroup, Subgroups, Syllables, Word,
};

/// An element of the group at a vertex.
#[derive(Clone, Debug)]
pub(crate) struct AtVertex<E> {
    pub vertex: usize,
    pub element: E,
}

impl<E> AtVertex<E> {
    /// Another element at the same vertex.
    pub fn beside(&self, element: E) -> Self {
        Self { vertex: self.vertex, element }
    }
}

/// The [vertex groups](crate::splitting::Splitting::Vertices) of a graph.
#[derive(Clone, Debug)]
pub(crate) struct VertexGroups<G> {
    /// There is at least one.
    pub groups: Vec<G>,
    /// The index of each group's first generator.
    pub starts: Vec<usize>,
    /// For each generator, its vertex.
    pub owners: Vec<usize>,
    element_bytes: usize,
}

type Local<G> = AtVertex<<G as Group>::Element>;

impl<G: Group> VertexGroups<G> {
    pub fn new(groups: Vec<G>) -> Self {
        let (mut starts, mut owners) = (Vec::new(), Vec::new());
        for (vertex, group) in groups.iter().enumerate() {
            starts.push(owners.len());
            owners.resize(owners.len() + group.generators().len(), vertex);
        }
        let element_bytes = groups.iter().map(G::element_bytes).max().unwrap_or_default();
        Self { groups, starts, owners, element_bytes }
    }

    pub fn group_of(&self, g: &Local<G>) -> Result<&G> {
        known(self.groups.get(g.vertex))
    }

    fn owner(&self, generator: usize) -> Result<usize> {
        self.owners.get(generator).copied().ok_or(Error::UnknownGenerator(generator))
    }
}

impl<G: Group> Group for VertexGroups<G> {
    type Element = Local<G>;

    fn generators(&self) -> Vec<String> {
        self.groups.iter().flat_map(G::generators).collect()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = Vec::new();
        for (group, &start) in self.groups.iter().zip(&self.starts) {
            relators.extend(group.relators()?.into_iter().map(|word| word.offset(start)));
        }
        Ok(relators)
    }

    fn circuit(&self) -> &Circuit {
        self.groups[0].circuit()
    }

    fn element_bytes(&self) -> usize {
        self.element_bytes
    }

    fn generator(&self, index: usize) -> Result<Local<G>> {
        let vertex = self.owner(index)?;
        Ok(AtVertex { vertex, element: self.groups[vertex].generator(index - self.starts[vertex])? })
    }

    fn identity(&self) -> Local<G> {
        AtVertex { vertex: 0, element: self.groups[0].identity() }
    }

    #[inline(always)]
    fn append(&self, g: &mut Local<G>, generator: usize, exponent: i64) -> Result<()> {
        self.group_of(g)?.append(&mut g.element, generator - self.starts[g.vertex], exponent)
    }

    fn multiply(&self, g: &mut Local<G>, h: Local<G>) -> Result<()> {
        self.group_of(g)?.multiply(&mut g.element, h.element)
    }

    fn invert(&self, g: &mut Local<G>) -> Result<()> {
        self.group_of(g)?.invert(&mut g.element)
    }

    fn is_identity(&self, g: &Local<G>) -> Result<bool> {
        self.group_of(g)?.is_identity(&g.element)
    }

    fn power(&self, g: Local<G>, exponent: &Integer) -> Result<Local<G>> {
        Ok(AtVertex { vertex: g.vertex, element: self.group_of(&g)?.power(g.element, exponent)? })
    }

    fn order_of(&self, g: &Local<G>) -> Result<Order> {
        self.group_of(g)?.order_of(&g.element)
    }

    fn cyclically_reduce(&self, g: Local<G>) -> Result<(Local<G>, Local<G>)> {
        let (vertex, group) = (g.vertex, self.group_of(&g)?);
        let (conjugator, core) = group.cyclically_reduce(g.element)?;
        Ok((AtVertex { vertex, element: conjugator }, AtVertex { vertex, element: core }))
    }

    fn conjugator(&self, g: &Local<G>, h: &Local<G>) -> Result<Option<Local<G>>> {
        Ok(self.group_of(g)?.conjugator(&g.element, &h.element)?.map(|c| g.beside(c)))
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<Local<G>>> {
        Some(self)
    }
}

impl<G: Group> VertexGroup<Local<G>> for VertexGroups<G> {
    fn power_by(&self, g: &Local<G>, exponent: Exponent) -> Result<Local<G>> {
        power_in_full(self, g, exponent)
    }

    fn conjugate_into(&self, g: &Local<G>, u: &[Local<G>]) -> Result<Option<Local<G>>> {
        let found =
            as_vertex(self.group_of(g)?)?.conjugate_into(&g.element, &copies(u, |u| Ok(&u.element))?)?;
        Ok(found.map(|c| g.beside(c)))
    }

    fn double_coset(&self, u: &Local<G>, g: &Local<G>, v: &Local<G>) -> Result<DoubleCoset> {
        as_vertex(self.group_of(g)?)?.double_coset(&u.element, &g.element, &v.element)
    }

    fn kind(&self, g: &Local<G>) -> Option<String> {
        crate::group::kind(self.groups.get(g.vertex)?, &g.element)
    }

    fn label(&self, g: &Local<G>) -> Result<Word> {
        label(self.group_of(g)?, &g.element)
    }
}

impl<G: Spell> Spell for VertexGroups<G> {
    fn spell(&self, g: &Local<G>, out: &mut Syllables) -> Result<()> {
        self.group_of(g)?.spell(&g.element, &mut |letter, n| out(letter + self.starts[g.vertex], n))
    }

    fn __abbreviate(&self, g: &Local<G>, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        let group = self.group_of(g)?;
        meanings.with_offset(self.starts[g.vertex], out, |meanings, out| {
            group.__abbreviate(&g.element, meanings, out)
        })
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        let Some(first) = word.syllables().first() else { return Ok(word) };
        let vertex = self.owner(first.0)?;
        trace.at_offset(self.starts[vertex], word, |word, trace| self.groups[vertex].__retrace(word, trace))
    }
}

impl<G: NormalForms> NormalForms for VertexGroups<G> {
    fn normalize(&self, g: &mut Local<G>) -> Result<()> {
        self.group_of(g)?.normalize(&mut g.element)
    }
}

impl<G: Subgroups> Subgroups for VertexGroups<G> {
    fn subgroup(&self, generators: &[Local<G>]) -> Result<Subgroup<Local<G>>> {
        let first = generators.first().ok_or(Error::Internal("a subgroup has no vertex"))?;
        let subgroup = self.group_of(first)?.subgroup(&copies(generators, |g| Ok(&g.element))?)?;
        let vertex = first.vertex;
        subgroup.transport(
            |g: &Local<G>| Ok(Cow::Borrowed(&g.element)),
            move |element| Ok(AtVertex { vertex, element }),
        )
    }

    fn __nesting(&self) -> usize {
        self.groups.iter().map(G::__nesting).max().unwrap_or_default()
    }
}
