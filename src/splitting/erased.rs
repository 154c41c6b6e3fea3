//! Any splitting behind one type, so that an algorithm on splittings is compiled only once.
//!
//! For the time of one question, the elements of the vertex groups are kept in a [`Stored`] arena, and the
//! algorithm holds [`Handle`]s to them. That costs an indirect call for each operation, which only the
//! reading of a word could not afford.

use std::cell::RefCell;
use std::fmt;

use slotmap::{DefaultKey, SlotMap};

use super::{EdgeName, Splitting};
use crate::group::{DoubleCoset, as_vertex, label};
use crate::limits::known;
use crate::splitting::WalkIn;
use crate::{Circuit, Error, Group, Integer, Order, Result, Sign, Word};

/// About the steps of one operation in a vertex group, beside those that the group counts itself.
const OPERATION_STEPS: usize = 32;

/// An edge's number with a direction, which also stands for the subgroup at the vertex that it leads to.
pub(super) type End = (usize, Sign);

/// An element of a vertex group, in an arena.
pub(super) struct Handle<'a> {
    key: DefaultKey,
    store: &'a dyn Store,
}

impl Clone for Handle<'_> {
    fn clone(&self) -> Self {
        self.store.duplicate(self)
    }
}

impl Drop for Handle<'_> {
    fn drop(&mut self) {
        self.store.release(self);
    }
}

impl fmt::Debug for Handle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.key.fmt(f)
    }
}

/// The methods of [`Splitting`], [`Group`] and [`VertexGroup`], on handles.
pub(super) trait Store {
    fn duplicate(&self, g: &Handle) -> Handle<'_>;
    fn release(&self, g: &Handle);
    fn circuit(&self) -> &Circuit;
    fn element_bytes(&self) -> usize;

    fn vertex_of(&self, g: &Handle) -> usize;
    fn identity_at(&self, vertex: usize) -> Handle<'_>;
    fn edge_count(&self) -> usize;
    fn beyond(&self, end: End) -> usize;
    fn way(&self, from: usize, to: usize) -> Option<End>;
    fn end_generators(&self, end: End) -> Result<Vec<Handle<'_>>>;
    fn cross(&self, end: End, g: &Handle) -> Result<Option<Handle<'_>>>;
    fn cross_run(&self, end: End, g: &Handle, most: &Integer) -> Result<Option<(Integer, Handle<'_>)>>;
    fn untwist(&self, edge: usize, h: &Handle) -> Result<Option<Handle<'_>>>;
    fn descent(&self, g: &Handle) -> Result<Option<(End, Integer)>>;
    fn keeps_apart(&self, g: &Handle, h: &Handle) -> Result<bool>;

    /// This takes the element of h, so that h must not be used again.
    fn multiply(&self, g: &Handle, h: &Handle) -> Result<()>;
    fn invert(&self, g: &Handle) -> Result<()>;
    fn is_identity(&self, g: &Handle) -> Result<bool>;
    /// This takes the element of g.
    fn power(&self, g: &Handle, exponent: &Integer) -> Result<Handle<'_>>;
    fn order_of(&self, g: &Handle) -> Result<Order>;
    fn conjugator(&self, g: &Handle, h: &Handle) -> Result<Option<Handle<'_>>>;
    fn conjugate_into(&self, g: &Handle, u: &[Handle]) -> Result<Option<Handle<'_>>>;
    fn double_coset(&self, u: &Handle, g: &Handle, v: &Handle) -> Result<DoubleCoset>;
    fn label(&self, g: &Handle) -> Result<Word>;
}

/// A splitting, with an arena for the elements of its vertex groups.
pub(super) struct Stored<'s, S: Splitting> {
    splitting: &'s S,
    arena: RefCell<SlotMap<DefaultKey, S::Local>>,
}

impl<'s, S: Splitting> Stored<'s, S> {
    pub fn new(splitting: &'s S) -> Self {
        Self { splitting, arena: RefCell::default() }
    }

    /// A copy of a walk, for the [`Erased`] splitting.
    pub fn import(&self, walk: &WalkIn<S>) -> Result<WalkIn<Erased<'_>>> {
        walk.carried_to(&Erased(self), |g| self.keep(g.clone()))
    }

    /// The way back from [`import`](Self::import).
    pub fn export(&self, walk: &WalkIn<Erased<'_>>) -> Result<WalkIn<S>> {
        walk.carried_to(self.splitting, |g| self.element(g))
    }

    /// A copy of the element of a handle.
    pub fn element(&self, g: &Handle) -> S::Local {
        self.arena.borrow()[g.key].clone()
    }

    #[inline(never)]
    fn keep(&self, g: S::Local) -> Handle<'_> {
        Handle { key: self.arena.borrow_mut().insert(g), store: self }
    }

    #[inline(never)]
    fn take(&self, g: &Handle) -> Option<S::Local> {
        self.arena.borrow_mut().remove(g.key)
    }

    /// Keeps what an operation has found, if anything.
    fn found(&self, g: Result<Option<S::Local>>) -> Result<Option<Handle<'_>>> {
        Ok(g?.map(|g| self.keep(g)))
    }
}

impl<S: Splitting> Store for Stored<'_, S> {
    fn duplicate(&self, g: &Handle) -> Handle<'_> {
        self.keep(self.element(g))
    }

    fn release(&self, g: &Handle) {
        self.take(g);
    }

    fn circuit(&self) -> &Circuit {
        self.splitting.circuit()
    }

    fn element_bytes(&self) -> usize {
        // The arena doubles when it is full.
        2 * size_of::<(S::Local, u32)>() + self.splitting.vertices().element_bytes()
    }

    fn vertex_of(&self, g: &Handle) -> usize {
        self.splitting.vertex_of(&self.arena.borrow()[g.key])
    }

    fn identity_at(&self, vertex: usize) -> Handle<'_> {
        self.keep(self.splitting.identity_at(vertex))
    }

    fn edge_count(&self) -> usize {
        self.splitting.edge_count()
    }

    fn beyond(&self, (edge, sign): End) -> usize {
        self.splitting.beyond(EdgeName::numbered(edge), sign)
    }

    fn way(&self, from: usize, to: usize) -> Option<End> {
        self.splitting.way(from, to).map(|(edge, sign)| (edge.number(), sign))
    }

    fn end_generators(&self, end: End) -> Result<Vec<Handle<'_>>> {
        let mut generators = Vec::new();
        for word in self.splitting.end_generators(EdgeName::numbered(end.0), end.1)? {
            generators.push(self.keep(self.splitting.evaluate_at(self.beyond(end), &word)?));
        }
        Ok(generators)
    }

    fn cross(&self, (edge, sign): End, g: &Handle) -> Result<Option<Handle<'_>>> {
        let image = self.splitting.cross(EdgeName::numbered(edge), sign, &mut self.arena.borrow_mut()[g.key]);
        self.found(image)
    }

    fn cross_run(
        &self,
        (edge, sign): End,
        g: &Handle,
        most: &Integer,
    ) -> Result<Option<(Integer, Handle<'_>)>> {
        let edge = EdgeName::numbered(edge);
        let crossed = self.splitting.cross_run(edge, sign, &mut self.arena.borrow_mut()[g.key], most)?;
        Ok(crossed.map(|(count, image)| (count, self.keep(image))))
    }

    fn untwist(&self, edge: usize, h: &Handle) -> Result<Option<Handle<'_>>> {
        let conjugator = self.splitting.untwist(EdgeName::numbered(edge), &self.arena.borrow()[h.key]);
        self.found(conjugator)
    }

    fn descent(&self, g: &Handle) -> Result<Option<(End, Integer)>> {
        let descent = self.splitting.descent(&self.arena.borrow()[g.key])?;
        Ok(descent.map(|(edge, sign, exponent)| ((edge.number(), sign), exponent)))
    }

    fn keeps_apart(&self, g: &Handle, h: &Handle) -> Result<bool> {
        let arena = self.arena.borrow();
        self.splitting.keeps_apart(&arena[g.key], &arena[h.key])
    }

    fn multiply(&self, g: &Handle, h: &Handle) -> Result<()> {
        let h = known(self.take(h))?;
        self.splitting.vertices().multiply(&mut self.arena.borrow_mut()[g.key], h)
    }

    fn invert(&self, g: &Handle) -> Result<()> {
        self.splitting.vertices().invert(&mut self.arena.borrow_mut()[g.key])
    }

    fn is_identity(&self, g: &Handle) -> Result<bool> {
        self.splitting.vertices().is_identity(&self.arena.borrow()[g.key])
    }

    fn power(&self, g: &Handle, exponent: &Integer) -> Result<Handle<'_>> {
        Ok(self.keep(self.splitting.vertices().power(known(self.take(g))?, exponent)?))
    }

    fn order_of(&self, g: &Handle) -> Result<Order> {
        self.splitting.vertices().order_of(&self.arena.borrow()[g.key])
    }

    fn conjugator(&self, g: &Handle, h: &Handle) -> Result<Option<Handle<'_>>> {
        let arena = self.arena.borrow();
        let conjugator = self.splitting.vertices().conjugator(&arena[g.key], &arena[h.key]);
        drop(arena);
        self.found(conjugator)
    }

    fn conjugate_into(&self, g: &Handle, u: &[Handle]) -> Result<Option<Handle<'_>>> {
        let arena = self.arena.borrow();
        let u: Vec<S::Local> = u.iter().map(|u| arena[u.key].clone()).collect();
        let conjugator = as_vertex(self.splitting.vertices())?.conjugate_into(&arena[g.key], &u);
        drop(arena);
        self.found(conjugator)
    }

    fn double_coset(&self, u: &Handle, g: &Handle, v: &Handle) -> Result<DoubleCoset> {
        let arena = self.arena.borrow();
        as_vertex(self.splitting.vertices())?.double_coset(&arena[u.key], &arena[g.key], &arena[v.key])
    }

    fn label(&self, g: &Handle) -> Result<Word> {
        label(self.splitting.vertices(), &self.arena.borrow()[g.key])
    }
}

/// A splitting on handles. It serves as its own vertex groups, which here have no generators.
pub(super) struct Erased<'a>(pub &'a dyn Store);

impl<'a> Erased<'a> {
    pub fn circuit(&self) -> &'a Circuit {
        self.0.circuit()
    }

    /// Counts one operation, and returns the store that does it.
    pub fn store(&self) -> Result<&'a dyn Store> {
        self.circuit().budget().spend(OPERATION_STEPS).map(|()| self.0)
    }

    /// The ends at the vertex of g.
    pub fn ends_at(&self, g: &Handle) -> Vec<End> {
        let vertex = self.0.vertex_of(g);
        let ends = (0..self.0.edge_count()).flat_map(|edge| [(edge, Sign::Plus), (edge, Sign::Minus)]);
        ends.filter(|&end| self.0.beyond(end) == vertex).collect()
    }
}

impl<'a> Group for Erased<'a> {
    type Element = Handle<'a>;

    fn generators(&self) -> Vec<String> {
        Vec::new()
    }

    fn generator(&self, index: usize) -> Result<Handle<'a>> {
        Err(Error::UnknownGenerator(index))
    }

    fn circuit(&self) -> &Circuit {
        self.0.circuit()
    }

    fn element_bytes(&self) -> usize {
        self.0.element_bytes()
    }

    fn identity(&self) -> Handle<'a> {
        self.0.identity_at(0)
    }

    fn multiply(&self, g: &mut Handle<'a>, h: Handle<'a>) -> Result<()> {
        self.store()?.multiply(g, &h)
    }

    fn invert(&self, g: &mut Handle<'a>) -> Result<()> {
        self.store()?.invert(g)
    }

    fn is_identity(&self, g: &Handle<'a>) -> Result<bool> {
        self.store()?.is_identity(g)
    }

    fn power(&self, g: Handle<'a>, exponent: &Integer) -> Result<Handle<'a>> {
        self.store()?.power(&g, exponent)
    }

    fn order_of(&self, g: &Handle<'a>) -> Result<Order> {
        self.store()?.order_of(g)
    }

    /// Elements at different vertices are not conjugate here.
    fn conjugator(&self, g: &Handle<'a>, h: &Handle<'a>) -> Result<Option<Handle<'a>>> {
        if self.vertex_of(g) == self.vertex_of(h) { self.store()?.conjugator(g, h) } else { Ok(None) }
    }
}

impl<'a> Splitting for Erased<'a> {
    type Local = Handle<'a>;
    type Vertices = Self;
    type Edge = usize;

    fn vertices(&self) -> &Self {
        self
    }

    fn vertex_of(&self, g: &Handle<'a>) -> usize {
        self.0.vertex_of(g)
    }

    fn identity_at(&self, vertex: usize) -> Handle<'a> {
        self.0.identity_at(vertex)
    }

    fn beyond(&self, edge: usize, sign: Sign) -> usize {
        self.0.beyond((edge, sign))
    }

    fn way(&self, from: usize, to: usize) -> Option<End> {
        self.0.way(from, to)
    }

    fn cross(&self, edge: usize, sign: Sign, g: &mut Handle<'a>) -> Result<Option<Handle<'a>>> {
        self.store()?.cross((edge, sign), g)
    }

    fn cross_run(
        &self,
        edge: usize,
        sign: Sign,
        g: &mut Handle<'a>,
        most: &Integer,
    ) -> Result<Option<(Integer, Handle<'a>)>> {
        self.store()?.cross_run((edge, sign), g, most)
    }

    fn untwist(&self, edge: usize, h: &Handle<'a>) -> Result<Option<Handle<'a>>> {
        self.store()?.untwist(edge, h)
    }
}
