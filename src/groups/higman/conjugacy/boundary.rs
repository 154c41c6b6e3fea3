//! The boundary of the polygon, as a graph of groups.
//!
//! Vertex p has the copy of BS(1,q) in which a is the generator with index p, and t the next. Edge p leads to it
//! from the vertex before, and has the group of that a. Edge 0 lies outside the spanning tree, and killing its
//! letter gives Higman's group.

use super::half::Half;
use super::{Piece, Reduced, cut_into_factors};
use crate::group::{DoubleCoset, Exponent, VertexGroup};
use crate::groups::higman::Higman;
use crate::groups::semidirect::{A, T};
use crate::groups::{Baumslag, Semidirect, Triple};
use crate::splitting::{Splitting, Walk, conjugator};
use crate::{Circuit, Error, Group, Hnn, Integer, Order, Result, Sign, Spell, Word};

pub struct Boundary {
    corners: Corners,
    f: usize,
}

/// The vertex groups side by side. The letter b of the Baumslag group serves for every edge.
pub struct Corners(Baumslag);

/// An element of the group at a vertex.
#[derive(Clone, Debug)]
pub struct Corner {
    vertex: usize,
    element: Triple,
}

/// The element `conjugator · walk · conjugator⁻¹` of Higman's group, with a walk for a path that it keeps.
pub struct Lift {
    conjugator: Word,
    walk: Walk<Corner, usize>,
}

impl Boundary {
    pub fn new(group: &Higman) -> Self {
        Self { corners: Corners(Baumslag::new(group.circuit().clone())), f: group.f() }
    }

    fn vertex_group(&self) -> &Semidirect {
        self.corners.0.base()
    }

    /// A lift whose walk has only come to a half, along the spanning tree.
    pub fn start(&self, conjugator: Word, half: Half) -> Result<Lift> {
        let mut walk = Walk::new(self.identity_at(0));
        walk.go_to(self, half.generator(0))?;
        Ok(Lift { conjugator, walk })
    }

    /// Goes on along a piece, without leaving its half.
    pub fn read(&self, Lift { walk, .. }: &mut Lift, Piece { half, word }: &Piece) -> Result<()> {
        for (generator, exponent) in word.syllables() {
            self.circuit().budget().round()?;
            let (own, here) = (half.own(*generator), half.own(walk.last.vertex));
            if own <= here {
                walk.go_to(self, *generator)?;
                self.vertex_group().times_a(&mut walk.last.element, exponent.clone())?;
            } else {
                walk.go_to(self, half.generator(own - 1))?;
                self.vertex_group().times_t(&mut walk.last.element, exponent.clone())?;
            }
        }
        Ok(())
    }

    /// Goes on to the other half, along the edge of a generator of F.
    pub fn leave(&self, Lift { walk, .. }: &mut Lift, half: Half, gate: usize) -> Result<()> {
        let vertex = half.generator(half.vertex_with(gate) as usize);
        walk.go_to(self, vertex)?;
        walk.travel(self, gate, Sign::minus_if(vertex == gate)).map(drop)
    }

    /// The lift of `conjugator · piece · conjugator⁻¹` to the vertex or the axis that it has in its half.
    pub fn lift(&self, conjugator: &Word, piece: &Piece) -> Result<Lift> {
        let mut lift = self.start(conjugator.clone(), piece.half)?;
        self.read(&mut lift, piece).map(|()| lift)
    }

    fn spell(&self, g: &Corner, word: &mut Word) -> Result<()> {
        self.circuit().budget().admit(word.bytes())?;
        self.vertex_group()
            .spell(&g.element, &mut |own, exponent| word.try_push((g.vertex + own) % self.f, exponent))
    }

    /// A conjugator from one element to the other, if their lifts have one.
    pub fn conjugator(&self, g: &Lift, h: &Lift) -> Result<Option<Word>> {
        let Some(c) = conjugator(self, &g.walk, &h.walk)? else { return Ok(None) };
        let mut word = h.conjugator.clone();
        for corner in c.steps().map(|step| step.local).chain([&c.last]) {
            self.spell(corner, &mut word)?;
        }
        Ok(Some(word.then(&g.conjugator.inverse())))
    }

    /// The same for the [lifts](Self::lift) of two elements that have one piece each.
    pub fn conjugator_in_halves(&self, g: &Reduced, h: &Reduced) -> Result<Option<Word>> {
        self.conjugator(&self.lift(&g.conjugator, &g.pieces[0])?, &self.lift(&h.conjugator, &h.pieces[0])?)
    }

    /// The first edge of its half that the axis of a piece passes, unless the piece fixes a vertex.
    pub fn first_edge_of_axis(&self, piece: &Piece) -> Result<Option<usize>> {
        let mut walk = self.lift(&Word::default(), piece)?.walk;
        walk.close(self)?;
        walk.reduce_cyclically(self)?;
        Ok(walk.steps().map(|step| step.edge).min())
    }

    /// (c, w) with the piece equal to c w c⁻¹, where w spells a cyclically reduced walk, factor by factor.
    pub fn along_axis(&self, piece: &Piece) -> Result<(Word, Word)> {
        let (mut conjugator, mut core) = (Word::default(), Word::default());
        cut_into_factors(self, self.lift(&Word::default(), piece)?.walk, &mut |corner, is_core| {
            self.spell(corner, if is_core { &mut core } else { &mut conjugator })
        })?;
        Ok((conjugator, core))
    }

    /// The edge of the generator to whose power g can be conjugate: that of a for a translation, or else of t.
    fn edge_of(&self, g: &Corner) -> Result<usize> {
        Ok((g.vertex + usize::from(self.vertex_group().height(&g.element)?.sign().is_ne())) % self.f)
    }
}

impl Splitting for Boundary {
    type Local = Corner;
    type Vertices = Corners;
    type Edge = usize;

    fn vertices(&self) -> &Corners {
        &self.corners
    }

    fn vertex_of(&self, g: &Corner) -> usize {
        g.vertex
    }

    fn identity_at(&self, vertex: usize) -> Corner {
        Corner { vertex, element: Triple::default() }
    }

    fn edge_count(&self) -> usize {
        self.f
    }

    fn beyond(&self, edge: usize, sign: Sign) -> usize {
        if sign == Sign::Plus { edge } else { (edge + self.f - 1) % self.f }
    }

    fn way(&self, from: usize, to: usize) -> Option<(usize, Sign)> {
        (from != to).then_some(if from < to { (from + 1, Sign::Plus) } else { (from, Sign::Minus) })
    }

    fn end_generators(&self, _: usize, sign: Sign) -> Result<Vec<Word>> {
        Ok(vec![Word::letter(if sign == Sign::Plus { A } else { T })])
    }

    fn cross(&self, edge: usize, sign: Sign, g: &mut Corner) -> Result<Option<Corner>> {
        let image = self.corners.0.cross(sign, &mut g.element)?;
        Ok(image.map(|element| Corner { vertex: self.beyond(edge, -sign), element }))
    }

    /// What is conjugate to t^m at a vertex is conjugate to a^m at the next, and nothing else is new.
    fn descent(&self, g: &Corner) -> Result<Option<(usize, Sign, Integer)>> {
        Ok(Some(((g.vertex + 1) % self.f, Sign::Minus, self.vertex_group().height(&g.element)?)))
    }

    fn keeps_apart(&self, g: &Corner, h: &Corner) -> Result<bool> {
        Ok(self.edge_of(g)? != self.edge_of(h)?
            || !self.vertex_group().are_conjugate_to_like_powers(&g.element, &h.element)?)
    }
}

impl Corner {
    /// Another element at the same vertex.
    fn beside(&self, element: Triple) -> Self {
        Self { vertex: self.vertex, element }
    }
}

/// The generators are the a and t of whichever vertex an element is at.
impl Group for Corners {
    type Element = Corner;

    fn generators(&self) -> Vec<String> {
        self.0.base().generators()
    }

    fn generator(&self, index: usize) -> Result<Corner> {
        Err(Error::UnknownGenerator(index))
    }

    fn circuit(&self) -> &Circuit {
        self.0.base().circuit()
    }

    fn identity(&self) -> Corner {
        Corner { vertex: 0, element: Triple::default() }
    }

    fn append(&self, g: &mut Corner, generator: usize, exponent: i64) -> Result<()> {
        self.0.base().append(&mut g.element, generator, exponent)
    }

    fn multiply(&self, g: &mut Corner, h: Corner) -> Result<()> {
        self.0.base().multiply(&mut g.element, h.element)
    }

    fn invert(&self, g: &mut Corner) -> Result<()> {
        self.0.base().invert(&mut g.element)
    }

    fn is_identity(&self, g: &Corner) -> Result<bool> {
        self.0.base().is_identity(&g.element)
    }

    fn power(&self, g: Corner, exponent: &Integer) -> Result<Corner> {
        Ok(Corner { vertex: g.vertex, element: self.0.base().power(g.element, exponent)? })
    }

    fn order_of(&self, g: &Corner) -> Result<Order> {
        self.0.base().order_of(&g.element)
    }

    fn conjugator(&self, g: &Corner, h: &Corner) -> Result<Option<Corner>> {
        Ok(self.0.base().conjugator(&g.element, &h.element)?.map(|c| g.beside(c)))
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<Corner>> {
        Some(self)
    }
}

impl VertexGroup<Corner> for Corners {
    fn power_by(&self, g: &Corner, exponent: Exponent) -> Result<Corner> {
        Ok(g.beside(self.0.base().power_by(&g.element, exponent)?))
    }

    fn double_coset(&self, u: &Corner, g: &Corner, v: &Corner) -> Result<DoubleCoset> {
        self.0.base().double_coset(&u.element, &g.element, &v.element)
    }
}
