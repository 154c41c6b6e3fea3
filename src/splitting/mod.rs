//! Groups that split: HNN extensions, amalgams and graphs of groups.
//!
//! Each construction is a [`Splitting`], and each question has one algorithm on splittings.
//!
//! - [`walk`]: Britton reduction, with powers, orders and normal forms.
//! - [`conjugacy`]: Collins' lemma.
//! - [`subgroups`]: the subgroups that the Bass–Serre tree decides.
//! - [`folding`]: all finitely generated subgroups, over finite and cyclic edge groups.
//! - [`explain`]: Britton reduction of words, with a record of each pinch.
//! - [`fundamental`]: the group that all these make of a splitting.

mod amalgam;
mod conjugacy;
mod doubling;
mod erased;
mod explain;
mod folding;
mod fundamental;
mod gluing;
mod graph;
mod hnn;
mod matched;
mod subgroups;
mod walk;

use std::fmt::Debug;

pub(crate) use amalgam::AmalgamShortcuts;
pub use amalgam::{Amalgam, AmalgamCosets, AmalgamElement, AmalgamatedProduct, Factor};
pub(crate) use conjugacy::conjugator;
pub(crate) use explain::{Explained, retrace_splitting};
pub(crate) use fundamental::{Fundamental, Presented, Wrapper, wraps_a_walk};
pub(crate) use gluing::{BrokenRelation, Gluing, Pairs};
pub use graph::{FreeProduct, FreeProductElement, GraphBuilder, GraphElement, GraphOfGroups};
pub use hnn::{Hnn, HnnCosets, HnnElement, HnnExtension};
pub(crate) use hnn::{HnnShortcuts, Loop};
pub use matched::{MatchedAmalgam, MatchedHnn};
pub(crate) use subgroups::{powers, subgroup_in};
pub(crate) use walk::{Walk, WalkIn, WalkStep, direction};

use crate::group::append_word;
use crate::{Circuit, Error, Group, Integer, Result, Shareable, Sign, Word};

/// A graph of groups with a spanning tree. Its vertices are numbered, and vertex 0 is the base. A pair
/// `(edge, sign)` is an edge with a direction. It also stands for the *end* of the edge that it leads to,
/// and for the subgroup there. The defaults describe a single loop.
pub(crate) trait Splitting {
    /// An element of the group at some vertex. It knows which.
    type Local: Clone + Debug;
    /// The vertex groups side by side, as one groupoid. Only elements at one vertex are multiplied, and
    /// `identity` is that of the base vertex. The generators are those of each vertex group in turn.
    type Vertices: Group<Element = Self::Local>;
    type Edge: EdgeName;

    /// A run of at most so many edges is crossed edge by edge.
    const SHORT_RUN: u64 = 4;

    fn vertices(&self) -> &Self::Vertices;

    fn circuit(&self) -> &Circuit {
        self.vertices().circuit()
    }

    fn vertex_of(&self, _g: &Self::Local) -> usize {
        0
    }

    fn identity_at(&self, _vertex: usize) -> Self::Local {
        self.vertices().identity()
    }

    /// The element at a vertex that a word in its generators stands for.
    fn evaluate_at(&self, vertex: usize, word: &Word) -> Result<Self::Local> {
        let mut g = self.identity_at(vertex);
        append_word(self.vertices(), &mut g, word).map(|()| g)
    }

    fn edge_count(&self) -> usize {
        1
    }

    /// The vertex that an edge leads to in this direction.
    fn beyond(&self, _edge: Self::Edge, _sign: Sign) -> usize {
        0
    }

    /// The identity at that vertex.
    #[inline(always)]
    fn identity_beyond(&self, edge: Self::Edge, sign: Sign) -> Self::Local {
        self.identity_at(self.beyond(edge, sign))
    }

    /// The first edge on the way from one vertex to another along the spanning tree, unless they are one.
    fn way(&self, _from: usize, _to: usize) -> Option<(Self::Edge, Sign)> {
        None
    }

    /// Words for the generators of an end, in the order in which they are matched with those of the other.
    fn end_generators(&self, _edge: Self::Edge, _sign: Sign) -> Result<Vec<Word>> {
        Err(Error::no_method("the edge groups are not known by generators"))
    }

    /// The names of the edges outside the spanning tree. Those are the first edges, and their letters are
    /// the last generators.
    fn stable_letters(&self) -> Vec<String> {
        Vec::new()
    }

    /// The generator that an edge is, unless it lies in the spanning tree.
    fn stable_letter(&self, _edge: Self::Edge) -> Option<usize> {
        None
    }

    /// Where a generator lives.
    fn home(&self, generator: usize) -> Result<Home<Self::Edge>> {
        Err(Error::UnknownGenerator(generator))
    }

    /// A syllable that belongs to another vertex, as an equal one at this vertex, if that is quick to see.
    fn syllable_at(&self, _vertex: usize, _syllable: (usize, i64)) -> Option<(usize, i64)> {
        None
    }

    /// e g e⁻¹ for the directed edge e, if g lies in its end. Then g may be left arbitrary.
    fn cross(&self, edge: Self::Edge, sign: Sign, g: &mut Self::Local) -> Result<Option<Self::Local>>;

    /// (n, eⁿ g e⁻ⁿ) for the directed loop e and some n from 1 to `most`, if there is a shortcut. Then
    /// g may be left arbitrary.
    fn cross_run(
        &self,
        _edge: Self::Edge,
        _sign: Sign,
        _g: &mut Self::Local,
        _most: &Integer,
    ) -> Result<Option<(Integer, Self::Local)>> {
        Ok(None)
    }

    /// c with e h = c e c⁻¹ for the loop e, if one is known.
    fn untwist(&self, _edge: Self::Edge, _h: &Self::Local) -> Result<Option<Self::Local>> {
        Ok(None)
    }

    /// See [`HnnShortcuts::descent`].
    fn descent(&self, _g: &Self::Local) -> Result<Option<(Self::Edge, Sign, Integer)>> {
        Ok(None)
    }

    /// See [`HnnShortcuts::keeps_apart`].
    fn keeps_apart(&self, _g: &Self::Local, _h: &Self::Local) -> Result<bool> {
        Ok(false)
    }

    /// Is told of each pinch e⁻ⁿ g eⁿ that the reducer removes, with the image that takes its place.
    #[inline(always)]
    fn observe(
        &self,
        _edge: Self::Edge,
        _n: &Integer,
        _g: &Self::Local,
        _image: &mut Self::Local,
    ) -> Result<()> {
        Ok(())
    }
}

/// A splitting whose ends have chosen coset representatives.
pub(crate) trait Transversals: Splitting {
    /// The chosen element of g H, for the end H.
    fn representative(&self, edge: Self::Edge, sign: Sign, g: &Self::Local) -> Result<Self::Local>;

    /// Writes g as r h with that representative r, leaves r in g, and returns what h crosses to; or
    /// returns `None` and leaves g, if there is no quicker way to that than through r⁻¹ g.
    fn split(&self, _edge: Self::Edge, _sign: Sign, _g: &mut Self::Local) -> Result<Option<Self::Local>> {
        Ok(None)
    }
}

/// Where a generator of the fundamental group lives.
pub(crate) enum Home<Edge> {
    /// It is the generator with the same index of the [vertex groups](Splitting::Vertices).
    Vertex(usize),
    /// It is the stable letter of this edge.
    Edge(Edge),
}

/// What a walk stores of an edge: its number, or nothing if there is only one.
pub(crate) trait EdgeName: Copy + Ord + Debug + Shareable {
    fn numbered(number: usize) -> Self;

    fn number(self) -> usize;
}

impl EdgeName for () {
    fn numbered(_: usize) {}

    fn number(self) -> usize {
        0
    }
}

impl EdgeName for usize {
    fn numbered(number: usize) -> Self {
        number
    }

    fn number(self) -> usize {
        self
    }
}
