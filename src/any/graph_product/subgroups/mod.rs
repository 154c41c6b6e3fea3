//! The subgroups of a graph product.
//!
//! A *special* subgroup is the graph product on some of the vertices. The generators are conjugated into the least
//! one that holds them, and there one of these methods is tried.
//!
//! - [`by_vertex`]: each generator is one piece.
//! - [`by_factor`]: the group is a direct product.
//! - [`axis`]: the subgroup is cyclic.
//! - Folding, if the group is a free product.

mod axis;
mod by_factor;
mod by_vertex;

use std::borrow::Cow;

use super::GraphProduct;
use super::piles::{End, Piles};
use crate::any::Size;
use crate::group::{cyclic_subgroup, unknown_index};
use crate::limits::{TryVec, or_else};
use crate::{
    AnyGroup, Circuit, Error, GraphOfGroups, Group, Membership, Order, Result, Spell, Subgroup, Subgroups,
    Word,
};

pub(super) fn subgroup(group: &GraphProduct, generators: &[Piles]) -> Result<Subgroup<Piles>> {
    let generators = generators.iter().map(|g| group.copy(g)).try_vec()?;
    if generators.iter().all(|g| g.len() <= 1) {
        return by_vertex::subgroup(group, generators);
    }
    // Reducing each generator in turn leads to a conjugate in the least special subgroup, as going to the nearest
    // point of each of several convex sets leads to all of them.
    let mut conjugator = group.identity();
    for g in &generators {
        let further = group.reduce_cyclically(&mut group.conjugate(g, &group.inverse(&conjugator)?)?)?;
        group.multiply(&mut conjugator, further)?;
    }
    let way_back = group.inverse(&conjugator)?;
    let moved = generators.iter().map(|g| group.conjugate(g, &way_back)).try_vec()?;
    let support = (0..group.vertices().len()).filter(|&v| moved.iter().any(|g| g.count(v) > 0)).collect();
    let special = Special::new(group, support)?;
    let inner = moved.into_iter().map(|g| special.retracted(g)).try_vec()?;
    let inner = with_full_support(&special.group, inner)?;
    Ok(Subgroup::new(generators, Conjugate { special, conjugator, way_back, inner }))
}

/// The subgroup, for generators that have a piece at every vertex. If there is only one, it is a core.
fn with_full_support(group: &GraphProduct, generators: Vec<Piles>) -> Result<Subgroup<Piles>> {
    if generators.iter().all(|g| g.len() <= 1) {
        return by_vertex::subgroup(group, generators);
    }
    let vertices: Vec<usize> = (0..group.vertices().len()).collect();
    let factors = group.direct_factors(&vertices)?;
    match &generators[..] {
        _ if factors.len() > 1 => by_factor::subgroup(group, factors, generators),
        [core] => axis::subgroup(group, core),
        _ => {
            or_else(cyclic_subgroup(group, &generators, |g| subgroup(group, std::slice::from_ref(g))), || {
                let factors = group.classes(&vertices, |u, v| group.commute(u, v))?;
                (factors.len() > 1).then(|| in_free_product(group, factors, &generators)).transpose()
            })
        }
    }
}

/// The subgroup, as the free product of the special subgroups on these sets of vertices decides it.
fn in_free_product(
    group: &GraphProduct,
    factors: Vec<Vec<usize>>,
    generators: &[Piles],
) -> Result<Subgroup<Piles>> {
    let (mut graph, mut letters) = (GraphOfGroups::builder(), Vec::new());
    for vertices in factors {
        letters.extend((0..group.rank()).filter(|&x| vertices.contains(&group.0.owners[x])));
        graph.vertex(match vertices[..] {
            [v] => group.vertices()[v].group.clone(),
            _ => AnyGroup::part(Special::new(group, vertices)?.group)?,
        });
    }
    let free = AnyGroup::part(graph.build()?.0)?.on_permuted_generators(&group.generators(), letters)?;
    let there = generators.iter().map(|g| free.evaluate(&group.word(g)?)).try_vec()?;
    let subgroup = free.subgroup(&there)?.decided()?;
    let (there, back) = ((group.clone(), free.clone()), (group.clone(), free));
    subgroup.transport(
        move |g: &Piles| there.1.evaluate(&there.0.word(g)?).map(Cow::Owned),
        move |g| back.0.evaluate(&back.1.word(&g)?),
    )
}

/// A special subgroup, as a graph product of its own.
struct Special {
    whole: GraphProduct,
    /// The vertices of the whole that it has, in ascending order.
    vertices: Vec<usize>,
    group: GraphProduct,
}

impl Special {
    fn new(whole: &GraphProduct, vertices: Vec<usize>) -> Result<Self> {
        /// Each level takes some of the stack, and asks several questions of the next.
        const MOST_LEVELS: usize = 24;
        let level = whole.0.level + 1;
        if level > MOST_LEVELS {
            return Err(Error::no_method(
                "there is no method for this subgroup: its products nest too deeply",
            ));
        }
        let own = vertices.iter().map(|&v| &whole.vertices()[v]);
        let groups = own.map(|vertex| (vertex.group.clone(), vertex.size.clone())).collect();
        let adjacent = |u: usize, v: usize| whole.commute(vertices[u], vertices[v]);
        let group = GraphProduct::at_level(level, groups, &adjacent, whole.circuit())?;
        Ok(Self { whole: whole.clone(), vertices, group })
    }

    /// The image of an element of the whole, when the other vertex groups are killed.
    fn retracted(&self, g: Piles) -> Result<Piles> {
        let mut image = self.group.identity();
        for (v, piece) in self.whole.pieces(g)? {
            if let Ok(own) = self.vertices.binary_search(&v) {
                self.group.put_piece(&mut image, End::Back, own, piece)?;
            }
        }
        Ok(image)
    }

    /// Multiplies an element of the whole on the right by one of the subgroup.
    fn append(&self, g: &mut Piles, mut h: Piles) -> Result<()> {
        self.group.close(&mut h)?;
        let mut pieces = self.group.pieces(h)?;
        pieces.try_for_each(|(own, piece)| self.whole.put_piece(g, End::Back, self.vertices[own], piece))
    }

    /// Writes g as r h with h in the subgroup and r as short as can be, leaves r in g, and gives h.
    fn strip(&self, g: &mut Piles) -> Result<Piles> {
        let (mut tail, mut before) = (self.group.identity(), usize::MAX);
        while std::mem::replace(&mut before, g.len()) > g.len() {
            for (own, &v) in self.vertices.iter().enumerate() {
                if let Some(piece) = self.whole.take(g, End::Back, v)? {
                    self.group.put_piece(&mut tail, End::Front, own, piece)?;
                }
            }
        }
        Ok(tail)
    }
}

/// The index of a subgroup of a subgroup, or of a product in a product, from the two indices.
fn product_of_indices(first: Result<Order>, second: Result<Order>, circuit: &Circuit) -> Result<Order> {
    match (first, second) {
        (Ok(Order::Infinite), _) | (_, Ok(Order::Infinite)) => Ok(Order::Infinite),
        (first, Ok(Order::Finite(factor))) => first?.times(&factor, circuit),
        (_, Err(error)) => Err(error),
    }
}

/// The index of the subgroup that some subgroups of the vertex groups generate, from the index of each. If a proper
/// one lies at a vertex with a stranger, the index is infinite: no two powers of a product x y are in one coset,
/// for x at the stranger and y outside that subgroup.
fn index_by_vertex(group: &GraphProduct, index_at: impl Fn(usize) -> Option<Result<Order>>) -> Result<Order> {
    let mut index = Ok(Order::Finite(1.into()));
    for (v, vertex) in group.vertices().iter().enumerate() {
        let own = match index_at(v) {
            Some(Ok(own)) if vertex.is_central() || own == Order::Finite(1.into()) => Ok(own),
            Some(Err(error)) => Err(error),
            None if vertex.is_central() && vertex.size == Size::Unknown => Err(unknown_index()),
            None if vertex.is_central() => vertex.size.order(group.circuit()),
            _ => Ok(Order::Infinite),
        };
        index = product_of_indices(index, own, group.circuit());
    }
    index
}

/// c H c⁻¹, for a subgroup H of a special subgroup.
struct Conjugate {
    special: Special,
    conjugator: Piles,
    way_back: Piles,
    inner: Subgroup<Piles>,
}

impl Conjugate {
    /// c⁻¹ g c, if that lies in the special subgroup.
    fn seen_inside(&self, g: &Piles) -> Result<Option<Piles>> {
        let seen = self.special.whole.conjugate(g, &self.way_back)?;
        let is_inside = seen.support().iter().all(|v| self.special.vertices.binary_search(v).is_ok());
        is_inside.then(|| self.special.retracted(seen)).transpose()
    }
}

impl Membership<Piles> for Conjugate {
    fn contains(&self, g: &Piles) -> Result<bool> {
        self.seen_inside(g)?.map_or(Ok(false), |seen| self.inner.contains(&seen))
    }

    fn express(&self, g: &Piles) -> Result<Option<Word>> {
        self.seen_inside(g)?.map_or(Ok(None), |seen| self.inner.express(&seen))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.inner.relators()
    }

    /// An element of H changes only that end of g c which lies in the special subgroup.
    fn representative(&self, g: &Piles) -> Result<Piles> {
        let whole = &self.special.whole;
        if self.conjugator.len() > 0 && self.contains(g)? {
            return Ok(whole.identity());
        }
        let mut chosen = whole.product(g, &self.conjugator)?;
        let tail = self.special.strip(&mut chosen)?;
        self.special.append(&mut chosen, self.inner.representative(&tail)?)?;
        whole.multiply(&mut chosen, self.way_back.clone()).map(|()| chosen)
    }

    fn index(&self) -> Result<Order> {
        let Special { whole, vertices, .. } = &self.special;
        let outer = index_by_vertex(whole, |v| vertices.contains(&v).then(|| Ok(Order::Finite(1.into()))));
        if matches!(outer, Ok(Order::Infinite)) {
            return outer;
        }
        product_of_indices(outer, self.inner.index(), whole.circuit())
    }
}
