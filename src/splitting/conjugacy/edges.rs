//! The edge groups that a question meets, sorted by the method that serves them.

use rustc_hash::FxHashMap;

use crate::group::undecided;
use crate::limits::{Lease, attempt};
use crate::splitting::Splitting;
use crate::splitting::erased::{End, Erased, Handle};
use crate::{Error, Group, Order, Result, Word};

/// A subgroup is not listed if more of its elements than this share a label.
const MOST_ALIKE: usize = 2048;

/// The subgroup at one end of an edge.
pub(super) enum EdgeGroup<Local> {
    /// Every element, from the identity on.
    Finite(Vec<Local>),
    /// The one generator, of infinite order.
    Cyclic([Local; 1]),
    /// The generators of a subgroup that is neither listed nor cyclic.
    Other(Vec<Local>),
}

impl<Local> EdgeGroup<Local> {
    /// The generator of a subgroup that is infinite cyclic or trivial.
    pub fn generator(&self) -> Option<&Local> {
        match self {
            Self::Cyclic([generator]) => Some(generator),
            Self::Finite(elements) if elements.len() == 1 => elements.first(),
            _ => None,
        }
    }
}

pub(super) struct EdgeGroups<'a> {
    pub graph: &'a Erased<'a>,
    known: FxHashMap<End, EdgeGroup<Handle<'a>>>,
    lease: Lease,
}

impl<'a> EdgeGroups<'a> {
    pub fn new(graph: &'a Erased<'a>) -> Self {
        Self { graph, known: FxHashMap::default(), lease: graph.circuit().budget().lease() }
    }

    /// The subgroup at this end, which is worked out once.
    pub fn list(&mut self, end: End) -> Result<&EdgeGroup<Handle<'a>>> {
        if !self.known.contains_key(&end) {
            let group = self.classify(end)?;
            self.known.insert(end, group);
        }
        Ok(&self.known[&end])
    }

    /// The elements of an end that has been [listed](Self::list) and is finite.
    pub fn elements(&self, end: End) -> Result<&[Handle<'a>]> {
        match self.known.get(&end) {
            Some(EdgeGroup::Finite(elements)) => Ok(elements),
            _ => Err(Error::Internal("an edge group has not been listed")),
        }
    }

    /// The generator of an end that is infinite cyclic or trivial.
    pub fn generator(&mut self, end: End) -> Result<Handle<'a>> {
        self.list(end)?.generator().cloned().ok_or_else(undecided)
    }

    fn order(&self, g: &Handle<'a>) -> Result<Option<Order>> {
        attempt(self.graph.order_of(g))
    }

    /// Multiplies the generators until no new element comes up, or one whose order may be infinite.
    fn classify(&mut self, end: End) -> Result<EdgeGroup<Handle<'a>>> {
        let graph = self.graph;
        let generators = self.graph.store()?.end_generators(end)?;
        if let [only] = &generators[..]
            && self.order(only)? == Some(Order::Infinite)
        {
            return Ok(EdgeGroup::Cyclic([only.clone()]));
        }
        // A label can be a long normal form, so an infinite group is told without one.
        for generator in &generators {
            if !matches!(self.order(generator)?, Some(Order::Finite(_))) {
                return Ok(EdgeGroup::Other(generators));
            }
        }
        let mut elements = vec![graph.identity_beyond(end.0, end.1)];
        let mut next = 0;
        let mut by_label = FxHashMap::<Word, Vec<usize>>::default();
        by_label.insert(graph.store()?.label(&elements[0])?, vec![0]);
        while next < elements.len() {
            'generators: for generator in &generators {
                let mut product = elements[next].clone();
                graph.multiply(&mut product, generator.clone())?;
                let label = graph.store()?.label(&product)?;
                let bytes =
                    2 * size_of::<(Handle<'a>, Word, Vec<usize>)>() + graph.element_bytes() + label.bytes();
                let alike = by_label.entry(label).or_default();
                for &index in alike.iter() {
                    if graph.equal(&elements[index], &product)? {
                        continue 'generators;
                    }
                }
                if alike.len() >= MOST_ALIKE || !matches!(self.order(&product)?, Some(Order::Finite(_))) {
                    return Ok(EdgeGroup::Other(generators));
                }
                self.lease.resize(self.lease.bytes() + bytes)?;
                alike.push(elements.len());
                elements.push(product);
            }
            next += 1;
        }
        Ok(EdgeGroup::Finite(elements))
    }
}
