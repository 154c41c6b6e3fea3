//! Reduced products of pieces, kept as one pile for each vertex.
//!
//! Each piece has a *time*, and the element is the product in the order of the times. A piece is *exposed* at the
//! back if no later one lies at its vertex or at a stranger, so that it can be moved there; and likewise at the
//! front. A new piece joins the exposed one at its vertex if there is one, and is piled up otherwise.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::GraphProduct;
use super::vertex::Piece;
use crate::limits::{BOX_OVERHEAD, Lease};
use crate::{AnyElement, Group, Result};

/// An element with no more pieces than this holds no lease of its own.
const SHORT: usize = 8;
/// The steps for putting a piece, beside those for its strangers.
const PIECE_STEPS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Front,
    Back,
}

type Pile = VecDeque<(i64, Piece)>;

/// An element of a [`GraphProduct`].
#[derive(Clone, Debug)]
pub(crate) struct Piles {
    piles: Vec<Pile>,
    len: usize,
    /// All times lie between this number and its negative.
    clock: i64,
    /// The last factors, at vertices that commute, while letters are added to them. Until they are *closed*, their
    /// groups are not asked whether they are trivial. No piece at their vertices is exposed at the back. Only
    /// [`Group`] and [`Spell`](crate::Spell) are given elements with such factors.
    open: Vec<(usize, AnyElement)>,
    /// The number of pieces that have been paid for.
    room: usize,
    lease: Option<Lease>,
}

impl Piles {
    pub(super) fn new(vertices: usize) -> Self {
        let piles = std::iter::repeat_with(Pile::new).take(vertices).collect();
        Self { piles, len: 0, clock: 0, open: Vec::new(), room: SHORT, lease: None }
    }

    /// The number of pieces.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The number of pieces at a vertex.
    pub(super) fn count(&self, v: usize) -> usize {
        self.piles[v].len()
    }

    /// The vertices that have a piece, in ascending order.
    pub(super) fn support(&self) -> Vec<usize> {
        (0..self.piles.len()).filter(|&v| self.count(v) > 0).collect()
    }

    pub(super) fn pieces_mut(&mut self) -> impl Iterator<Item = (usize, &mut Piece)> {
        self.piles
            .iter_mut()
            .enumerate()
            .flat_map(|(v, pile)| pile.iter_mut().map(move |own| (v, &mut own.1)))
    }

    /// How far towards this end the pile of a vertex reaches. An empty one reaches least far.
    #[inline(always)]
    fn reach(&self, end: End, v: usize) -> i64 {
        match end {
            End::Front => self.piles[v].front().map_or(i64::MIN, |first| -first.0),
            End::Back => self.piles[v].back().map_or(i64::MIN, |last| last.0),
        }
    }
}

impl GraphProduct {
    /// About what an element takes that holds no lease.
    pub(super) fn short_bytes(&self) -> usize {
        let vertices = self.vertices().len();
        vertices * size_of::<Pile>() + (SHORT + vertices.min(SHORT)) * (self.0.piece_bytes + BOX_OVERHEAD)
    }

    /// Whether a piece at this vertex is exposed at this end.
    #[inline(always)]
    pub(super) fn is_exposed(&self, g: &Piles, end: End, v: usize) -> bool {
        let reach = g.reach(end, v);
        reach != i64::MIN && self.vertices()[v].strangers.iter().all(|&u| g.reach(end, u) < reach)
    }

    /// Takes away the piece at this vertex that is exposed at this end, if there is one.
    #[inline(always)]
    pub(super) fn take(&self, g: &mut Piles, end: End, v: usize) -> Result<Option<Piece>> {
        self.circuit().budget().spend(PIECE_STEPS + self.vertices()[v].strangers.len() / 4)?;
        if !self.is_exposed(g, end, v) {
            return Ok(None);
        }
        g.len -= 1;
        let taken = if end == End::Front { g.piles[v].pop_front() } else { g.piles[v].pop_back() };
        Ok(taken.map(|(_, piece)| piece))
    }

    /// Multiplies g at this end by a piece.
    #[inline(always)]
    pub(super) fn put(&self, g: &mut Piles, end: End, v: usize, mut piece: Piece) -> Result<()> {
        if let Some(own) = self.take(g, end, v)? {
            let Some(product) = self.vertices()[v].join(own, end, piece)? else { return Ok(()) };
            piece = product;
        }
        if g.len >= g.room {
            self.make_room(g)?;
        }
        g.len += 1;
        g.clock += 1;
        match end {
            End::Front => g.piles[v].push_front((-g.clock, piece)),
            End::Back => g.piles[v].push_back((g.clock, piece)),
        }
        Ok(())
    }

    /// Multiplies g at this end by an element of a vertex group.
    #[inline(never)]
    pub(super) fn put_element(&self, g: &mut Piles, end: End, v: usize, element: AnyElement) -> Result<()> {
        self.vertices()[v].piece(element)?.map_or(Ok(()), |piece| self.put_piece(g, end, v, piece))
    }

    /// [`put`](Self::put), for the algorithms that need no copy of their own.
    #[inline(never)]
    pub(super) fn put_piece(&self, g: &mut Piles, end: End, v: usize, piece: Piece) -> Result<()> {
        self.put(g, end, v, piece)
    }

    /// Takes away the element at this vertex that is exposed at this end, if there is one.
    #[inline(never)]
    pub(super) fn take_element(&self, g: &mut Piles, end: End, v: usize) -> Result<Option<AnyElement>> {
        self.take(g, end, v)?.map(|piece| self.vertices()[v].element(piece)).transpose()
    }

    #[cold]
    fn make_room(&self, g: &mut Piles) -> Result<()> {
        let room = g.len + g.len / 4 + SHORT;
        let lease = g.lease.get_or_insert_with(|| self.circuit().budget().lease());
        lease.resize(room.saturating_mul(self.0.piece_bytes)).map(|()| g.room = room)
    }

    /// Multiplies g on the right by a power of a generator, which belongs to this vertex.
    #[inline(always)]
    pub(super) fn append_at(&self, g: &mut Piles, v: usize, generator: usize, exponent: i64) -> Result<()> {
        if !g.open.is_empty() {
            self.close_strangers(g, v)?;
        }
        match self.vertices()[v].exponent(exponent) {
            Some(0) => Ok(()),
            Some(exponent) => self.put(g, End::Back, v, Piece::Power(exponent)),
            None => self.append_to_open(g, v, generator, exponent),
        }
    }

    #[inline(never)]
    fn append_to_open(&self, g: &mut Piles, v: usize, generator: usize, exponent: i64) -> Result<()> {
        let vertex = &self.vertices()[v];
        if let Some((_, element)) = g.open.iter_mut().find(|open| open.0 == v) {
            return vertex.group.append(element, generator - vertex.first, exponent);
        }
        let mut element = self.take_element(g, End::Back, v)?.unwrap_or_else(|| vertex.group.identity());
        vertex.group.append(&mut element, generator - vertex.first, exponent)?;
        // The next letter at a cyclic vertex may be a machine word again, and would not look for this factor.
        if vertex.exponent(1).is_some() {
            return self.put_element(g, End::Back, v, element);
        }
        g.open.push((v, element));
        Ok(())
    }

    #[inline(never)]
    fn close_strangers(&self, g: &mut Piles, v: usize) -> Result<()> {
        while let Some(place) = g.open.iter().position(|open| !self.commute(open.0, v)) {
            let (u, element) = g.open.swap_remove(place);
            self.put_element(g, End::Back, u, element)?;
        }
        Ok(())
    }

    pub(super) fn close(&self, g: &mut Piles) -> Result<()> {
        while let Some((v, element)) = g.open.pop() {
            self.put_element(g, End::Back, v, element)?;
        }
        Ok(())
    }

    /// Whether g is the identity. Closing it would take no piece away, so it need not be closed.
    pub(super) fn is_empty(&self, g: &Piles) -> Result<bool> {
        for (v, element) in g.open.iter().filter(|_| g.len == 0) {
            if !self.vertices()[*v].group.is_identity(element)? {
                return Ok(false);
            }
        }
        Ok(g.len == 0)
    }

    pub(super) fn closed<'a>(&self, g: &'a Piles) -> Result<Cow<'a, Piles>> {
        if g.open.is_empty() { Ok(Cow::Borrowed(g)) } else { self.copy(g).map(Cow::Owned) }
    }

    /// A closed copy of g.
    pub(super) fn copy(&self, g: &Piles) -> Result<Piles> {
        self.circuit().budget().spend(g.len + g.piles.len())?;
        self.circuit().budget().admit_copy(g.room * self.0.piece_bytes)?;
        let mut copy = g.clone();
        self.close(&mut copy).map(|()| copy)
    }

    /// Inverts g.
    pub(super) fn reverse(&self, g: &mut Piles) -> Result<()> {
        for (vertex, pile) in self.vertices().iter().zip(&mut g.piles) {
            self.circuit().budget().spend(pile.len())?;
            pile.make_contiguous().reverse();
            for (time, piece) in pile {
                *time = -*time;
                vertex.invert(piece)?;
            }
        }
        Ok(())
    }

    /// The pieces of g with their vertices, in an order in which g is their product.
    pub(super) fn pieces(&self, g: Piles) -> Result<impl DoubleEndedIterator<Item = (usize, Piece)> + use<>> {
        self.circuit().budget().admit_copy(2 * g.len * size_of::<(i64, usize, Piece)>())?;
        let mut pieces = Vec::with_capacity(g.len);
        for (v, pile) in g.piles.into_iter().enumerate() {
            pieces.extend(pile.into_iter().map(|(time, piece)| (time, v, piece)));
        }
        pieces.sort_by_key(|piece| piece.0);
        Ok(pieces.into_iter().map(|(_, v, piece)| (v, piece)))
    }

    /// The same in an order that depends on the element alone: the next piece is always the one at the earliest
    /// vertex, of those that are exposed at the front.
    pub(super) fn in_order<'a>(&self, g: &'a Piles) -> Result<Vec<(usize, &'a Piece)>> {
        let (budget, support) = (self.circuit().budget(), g.support());
        budget.admit_copy(g.len * size_of::<(usize, &Piece)>())?;
        let mut order = Vec::with_capacity(g.len);
        // For each vertex: how many of its pieces are gone, and how many strangers come before its next one.
        let (mut gone, mut ahead) = (vec![0; g.piles.len()], vec![0_usize; g.piles.len()]);
        let time = |gone: &[usize], v: usize| g.piles[v].get(gone[v]).map_or(i64::MAX, |next| next.0);
        for &v in &support {
            ahead[v] =
                self.vertices()[v].strangers.iter().filter(|&&u| time(&gone, u) < time(&gone, v)).count();
        }
        while let Some(&v) = support.iter().find(|&&v| ahead[v] == 0 && gone[v] < g.count(v)) {
            budget.spend(PIECE_STEPS + g.piles.len())?;
            order.push((v, &g.piles[v][gone[v]].1));
            gone[v] += 1;
            for &u in self.vertices()[v].strangers.iter().filter(|&&u| time(&gone, u) < time(&gone, v)) {
                ahead[u] -= 1;
                ahead[v] += 1;
            }
        }
        Ok(order)
    }

    /// Takes the pieces at some vertices out of g, if all others commute with them.
    pub(super) fn split_off(&self, g: &mut Piles, vertices: &[usize]) -> Result<Piles> {
        let mut part = Piles { clock: g.clock, ..self.identity() };
        for &v in vertices {
            part.len += g.count(v);
            part.piles[v] = std::mem::take(&mut g.piles[v]);
        }
        g.len -= part.len;
        if part.len > part.room {
            self.make_room(&mut part)?;
        }
        Ok(part)
    }
}
