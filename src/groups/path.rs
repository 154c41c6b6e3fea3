//! A path of copies of BS(1,q), and the free group F on its two end generators.
//!
//! The path on generators c₀, ..., cₙ has vertex i = ⟨cᵢ, cᵢ₊₁⟩, in which cᵢ is a and cᵢ₊₁ is t. So
//! going up an edge is the letter b of the Baumslag group, whose crossings serve here too. The
//! paper's G₁₂₃ is the path with two vertices, and F is its F₁₃.

use std::mem::replace;

use num_traits::Zero;

use super::{Baumslag, Free, FreeElement, Semidirect, Triple};
use crate::framework::{Loop, Walk, numbered};
use crate::{
    Circuit, Error, Group, Hnn, Integer, Integers, NormalForms, Result, Sign, Spell, Syllables, Word,
};

#[derive(Clone, Debug)]
pub(super) struct Path<Z> {
    graph: Loop<Baumslag<Z>>,
    /// The last vertex. It is at least 1.
    top: u32,
    free: Free,
    /// The generator of `free` that is c₀. The other is cₙ.
    first: usize,
}

/// `prefix · walk`: what the membership test has moved into F, and what it has not.
///
/// The test takes up where it stopped, so a long factor is swept once however often it is tested.
/// An element of F is all prefix, and crosses to the other side without being read.
#[derive(Clone, Debug)]
pub(super) struct PathElement<Int> {
    prefix: FreeElement,
    walk: Walk<Triple<Int>, ()>,
    /// The vertices at which the walk starts and ends.
    start: u32,
    end: u32,
}

type Element<Z> = PathElement<<Z as Integers>::Int>;

impl<Z: Integers> Path<Z> {
    pub fn new(integers: Z, top: u32, first: usize) -> Result<Self> {
        let free = Free::new(2, integers.exponents().clone())?;
        Ok(Self { graph: Loop(Baumslag::new(integers)), top, free, first })
    }

    #[inline]
    fn vertex_group(&self) -> &Semidirect<Z> {
        self.graph.0.base()
    }

    /// An element of F.
    #[inline]
    pub fn embed(&self, prefix: FreeElement) -> Element<Z> {
        PathElement { prefix, walk: Walk::new(Triple::default()), start: 0, end: 0 }
    }

    /// g as a word in F, if it lies there (the paper's lemma on F₁₃).
    #[inline]
    pub fn take_free(&self, g: &mut Element<Z>) -> Result<Option<FreeElement>> {
        Ok(self.sweep(g)?.then(|| replace(&mut g.prefix, self.free.identity())))
    }

    /// Moves letters of F from the front of the walk to the prefix, carrying an element of an edge
    /// group along. Tells whether nothing is left.
    fn sweep(&self, g: &mut Element<Z>) -> Result<bool> {
        let bs = self.vertex_group();
        let mut round = 0;
        while let (front, Some(run)) = g.walk.front() {
            let (run, sign) = (run.clone(), Sign::minus_if(run.sign().is_lt()));
            let mut carry = if g.start == 0 {
                let Some((i, m)) = bs.take_a_then_t(front)? else { return Ok(false) };
                self.extend_prefix(g, self.first, i)?;
                Triple::a_power(m)
            } else if g.start == self.top {
                let Some((j, n)) = bs.take_t_then_a(front)? else { return Ok(false) };
                self.extend_prefix(g, 1 - self.first, j)?;
                Triple::t_power(n)
            } else {
                let Some(crossed) = self.graph.0.cross(-sign, front)? else { return Ok(false) };
                crossed
            };
            let distance = if bs.is_identity(&carry)? { run } else { i64::from(sign).into() };
            g.walk.cut_front(&self.graph, &distance)?;
            g.start = shifted(g.start, &distance)?;
            let (front, _) = g.walk.front();
            std::mem::swap(front, &mut carry);
            bs.multiply(front, carry)?;
            round += 1;
            self.circuit().budget().check_round(round)?;
        }
        let (letter, exponent) = match g.start {
            0 => (self.first, bs.take_a_power(&mut g.walk.last)?),
            start if start == self.top => (1 - self.first, bs.take_t_power(&mut g.walk.last)?),
            _ => return bs.is_identity(&g.walk.last),
        };
        exponent.map_or(Ok(false), |exponent| self.extend_prefix(g, letter, exponent).map(|()| true))
    }

    #[inline]
    fn extend_prefix(&self, g: &mut Element<Z>, letter: usize, exponent: Z::Int) -> Result<()> {
        if exponent.is_zero() {
            return Ok(());
        }
        self.free.push(&mut g.prefix, letter, self.vertex_group().integers().hand_out(exponent)?)
    }

    /// One chosen element of the coset g F. `docs/normal-forms.md` has the argument.
    pub fn representative(&self, g: &Element<Z>) -> Result<Element<Z>> {
        // The sweep works from the left, so choose in F g⁻¹.
        let (bs, mut h) = (self.vertex_group(), self.inverse(g)?);
        self.go_to(&mut h, 0)?;
        if self.sweep(&mut h)? {
            return Ok(self.identity());
        }
        h.prefix = self.free.identity();
        self.invert(&mut h)?;
        // All that F can still do is multiply by the end generator at the vertex where it stopped.
        if h.end == 0 {
            h.walk.last = bs.modulo_a(&h.walk.last)?;
        } else if h.end == self.top {
            h.walk.last = bs.modulo_t(&h.walk.last)?;
        }
        Ok(h)
    }

    /// Makes the walk end at this vertex.
    #[inline]
    fn go_to(&self, g: &mut Element<Z>, vertex: u32) -> Result<()> {
        // A walk with no edge may as well start further on, which keeps most short factors flat.
        while g.end != vertex && g.walk.stays() {
            let sign = Sign::minus_if(vertex < g.end);
            if self.vertex_group().is_identity(&g.walk.last)? {
                g.end = vertex;
            } else if let Some(crossed) = self.graph.0.cross(-sign, &mut g.walk.last)? {
                g.walk.last = crossed;
                g.end = if sign == Sign::Plus { g.end + 1 } else { g.end - 1 };
            } else {
                break;
            }
            g.start = g.end;
        }
        self.walk_to(g, vertex)
    }

    #[inline]
    fn walk_to(&self, g: &mut Element<Z>, vertex: u32) -> Result<()> {
        let distance = i64::from(vertex) - i64::from(replace(&mut g.end, vertex));
        if distance != 0 {
            g.walk.travel_run(&self.graph, (), distance.into())?;
        }
        Ok(())
    }

    /// g ← g cᵢⁿ, at the nearer of the two vertices that have cᵢ.
    #[inline]
    fn times_letter(&self, g: &mut Element<Z>, letter: u32, n: Z::Int) -> Result<()> {
        if letter <= g.end {
            self.go_to(g, letter)?;
            self.vertex_group().times_a(&mut g.walk.last, n)
        } else {
            self.go_to(g, letter - 1)?;
            self.vertex_group().times_t(&mut g.walk.last, n)
        }
    }

    /// An element of a vertex group.
    pub fn at_vertex(&self, vertex: u32, triple: Triple<Z::Int>) -> Element<Z> {
        PathElement { prefix: self.free.identity(), walk: Walk::new(triple), start: vertex, end: vertex }
    }

    #[inline]
    fn is_all_prefix(&self, g: &Element<Z>) -> Result<bool> {
        Ok(g.walk.stays() && self.vertex_group().is_identity(&g.walk.last)?)
    }

    /// g ← g h, with the prefix of h written out as a walk.
    fn walk_along(&self, g: &mut Element<Z>, h: Element<Z>) -> Result<()> {
        for (round, (letter, exponent)) in h.prefix.syllables().enumerate() {
            self.circuit().budget().check_round(round)?;
            let letter = if letter == self.first { 0 } else { self.top + 1 };
            self.times_letter(g, letter, self.vertex_group().integers().take_in(exponent)?)?;
        }
        if !self.is_all_prefix(&h)? {
            self.go_to(g, h.start)?;
            g.walk.join(&self.graph, h.walk)?;
            g.end = h.end;
        }
        Ok(())
    }

    /// The same element as a closed walk from vertex 0, with no prefix.
    fn closed(&self, g: Element<Z>) -> Result<Element<Z>> {
        let (mut flat, mut closed) = (self.identity(), self.identity());
        self.walk_along(&mut flat, g)?;
        self.walk_to(&mut closed, flat.start)?;
        closed.walk.join(&self.graph, flat.walk)?;
        closed.end = flat.end;
        self.walk_to(&mut closed, 0).map(|()| closed)
    }
}

fn shifted(vertex: u32, distance: &Integer) -> Result<u32> {
    distance
        .as_inline()
        .and_then(|distance| (i64::from(vertex) + distance).try_into().ok())
        .ok_or(Error::Foreign)
}

impl<Z: Integers> Group for Path<Z> {
    type Element = Element<Z>;

    fn generators(&self) -> Vec<String> {
        numbered("c", self.top as usize + 2)
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let relators = self.vertex_group().relators()?;
        Ok((0..=self.top as usize)
            .flat_map(|vertex| relators.iter().map(move |word| word.clone().offset(vertex)))
            .collect())
    }

    #[inline]
    fn circuit(&self) -> &Circuit {
        self.vertex_group().circuit()
    }

    fn generator(&self, index: usize) -> Result<Element<Z>> {
        let mut g = self.identity();
        self.append(&mut g, index, 1).map(|()| g)
    }

    #[inline]
    fn identity(&self) -> Element<Z> {
        self.embed(self.free.identity())
    }

    #[inline]
    fn append(&self, g: &mut Element<Z>, generator: usize, exponent: i64) -> Result<()> {
        if generator > self.top as usize + 1 {
            return Err(Error::UnknownGenerator(generator));
        }
        self.times_letter(g, generator as u32, exponent.into())
    }

    fn multiply(&self, g: &mut Element<Z>, mut h: Element<Z>) -> Result<()> {
        if !h.prefix.is_empty() && self.is_all_prefix(g)? {
            self.free.multiply(&mut g.prefix, replace(&mut h.prefix, self.free.identity()))?;
        }
        self.walk_along(g, h)
    }

    fn invert(&self, g: &mut Element<Z>) -> Result<()> {
        let mut prefix = replace(&mut g.prefix, self.free.identity());
        self.free.invert(&mut prefix)?;
        g.walk.invert(&self.graph)?;
        std::mem::swap(&mut g.start, &mut g.end);
        self.multiply(g, self.embed(prefix))
    }

    fn is_identity(&self, g: &Element<Z>) -> Result<bool> {
        // A reduced walk for the identity leads straight from its start to its end.
        if g.prefix.is_empty() && g.walk.steps().nth(g.start.abs_diff(g.end) as usize).is_some() {
            return Ok(false);
        }
        let mut g = g.clone();
        Ok(self.sweep(&mut g)? && g.prefix.is_empty())
    }

    fn power(&self, g: Element<Z>, exponent: &Integer) -> Result<Element<Z>> {
        let closed = self.closed(g)?;
        Ok(PathElement { walk: closed.walk.power(&self.graph, exponent)?, ..closed })
    }
}

impl<Z: Integers> Spell for Path<Z> {
    fn spell(&self, g: &Element<Z>, out: &mut Syllables) -> Result<()> {
        let (walk, mut vertex) = (self.closed(g.clone())?.walk, 0);
        let mut spell = |g, vertex: u32| {
            self.vertex_group().spell(g, &mut |letter, exponent| out(vertex as usize + letter, exponent))
        };
        for step in walk.steps() {
            spell(&step.local, vertex)?;
            vertex = shifted(vertex, &step.count)?;
        }
        spell(&walk.last, vertex)
    }
}

impl<Z: Integers> NormalForms for Path<Z> {
    fn normalize(&self, g: &mut Element<Z>) -> Result<()> {
        *g = self.closed(replace(g, self.identity()))?;
        g.walk.normalize(&self.graph)
    }
}
