//! A path of copies of BS(1,q), and the free group F on its two end generators.
//!
//! The path on generators c₀, ..., cₙ has vertex i = ⟨cᵢ, cᵢ₊₁⟩, in which cᵢ is a and cᵢ₊₁ is t. So
//! going up an edge is the letter b of the Baumslag group, whose crossings serve here too. The
//! paper's G₁₂₃ is the path with two vertices, and F is its F₁₃.

use std::fmt::Debug;
use std::hint::select_unpredictable;
use std::mem::replace;

use num_traits::ToPrimitive;

use super::prefix::{Ends, Prefix};
use crate::group::{letter, numbered};
use crate::groups::{Baumslag, Free, FreeElement, Semidirect, Triple};
use crate::splitting::{Loop, Walk, direction};
use crate::word::{MOST_EXPONENT, ShortWord};
use crate::{
    Circuit, Error, Group, Hnn, Integer, Integers, NormalForms, Order, Result, Sign, Spell, Syllables, Word,
};

#[derive(Clone, Debug)]
pub struct Path<Z> {
    graph: Loop<Baumslag<Z>>,
    /// The last vertex. It is at least 1.
    top: u32,
    ends: Ends<Z>,
    /// Which letter of F is c₀. The other is cₙ.
    first: bool,
    /// 1, q, q², ..., modulo 2^64.
    powers_of_base: [i64; MOST_EXPONENT + 1],
}

/// `prefix · walk`: what the membership test has moved into F, and what it has not.
///
/// The test takes up where it stopped, so a long factor is swept once however often it is tested.
/// An element of F is all prefix, and crosses to the other side without being read.
#[derive(Clone, Debug)]
pub struct PathElement<Int> {
    prefix: Prefix<Int>,
    walk: Walk<Triple<Int>, ()>,
    /// The vertices at which the walk starts and ends.
    start: u32,
    end: u32,
}

impl<Int: Clone + Debug> PathElement<Int> {
    /// The element of a vertex group that the walk is, if it has no edge.
    pub fn without_edges(&self) -> Option<&Triple<Int>> {
        self.walk.stays().then_some(&self.walk.last)
    }
}

type Element<Z> = PathElement<<Z as Integers>::Int>;

impl<Z: Integers> Path<Z> {
    pub fn new(integers: Z, top: u32, first: bool) -> Result<Self> {
        let base = integers.exponents().base() as i64;
        let powers_of_base = std::array::from_fn(|exponent| base.wrapping_pow(exponent as u32));
        let ends = Ends::new(integers.clone())?;
        Ok(Self { ends, graph: Loop::new(Baumslag::new(integers)), top, first, powers_of_base })
    }

    fn vertex_group(&self) -> &Semidirect<Z> {
        self.graph.definition.base()
    }

    /// The vertex group, and the crossing of an edge.
    pub fn edges(&self) -> &Baumslag<Z> {
        &self.graph.definition
    }

    /// An element of F.
    fn embed(&self, prefix: Prefix<Z::Int>) -> Element<Z> {
        PathElement { prefix, walk: Walk::new(Triple::default()), start: 0, end: 0 }
    }

    /// Whether g lies in F (the paper's lemma on F₁₃). If so, it is now all prefix, and as good an
    /// element of the other path.
    pub fn lies_in_free(&self, g: &mut Element<Z>) -> Result<bool> {
        let inside = self.sweep(g)?;
        if inside {
            (g.start, g.end) = (0, 0);
        }
        Ok(inside)
    }

    /// A quick test that nearly every short word outside F fails.
    ///
    /// Killing all generators but the last two maps the path onto BS(1,q), and F onto the powers of t.
    /// So the image (r, m) of the word must have r = 0. This finds a multiple of r modulo 2^64.
    #[inline]
    pub fn may_lie_in_free(&self, word: &ShortWord) -> bool {
        let (a, t) = (self.top as usize, self.top as usize + 1);
        // These are r and q^m, both times the q that each t⁻¹ so far has divided by.
        let (mut translation, mut scale) = (0_i64, 1_i64);
        for (generator, exponent) in word.syllables() {
            let step = select_unpredictable(generator == a, exponent, 0);
            let climb = select_unpredictable(generator == t, exponent, 0);
            let up = self.powers_of_base[climb.max(0) as usize];
            let down = self.powers_of_base[(-climb).max(0) as usize];
            translation = translation.wrapping_add(scale.wrapping_mul(step)).wrapping_mul(down);
            scale = scale.wrapping_mul(up);
        }
        translation == 0
    }

    /// F, as a group of its own.
    pub fn free_group(&self) -> &Free {
        self.ends.free_group()
    }

    /// g as an element of [that group](Self::free_group), if it lies in F.
    pub fn as_free(&self, mut g: Element<Z>) -> Result<Option<FreeElement>> {
        if !self.lies_in_free(&mut g)? {
            return Ok(None);
        }
        Ok(Some(std::mem::take(self.ends.word(&mut g.prefix)?)))
    }

    /// The way back from [`as_free`](Self::as_free).
    pub fn embed_free(&self, g: FreeElement) -> Element<Z> {
        self.embed(self.ends.prefix(g))
    }

    /// Moves letters of F from the front of the walk to the prefix, and tells whether nothing is left.
    #[inline]
    fn sweep(&self, g: &mut Element<Z>) -> Result<bool> {
        if !g.walk.stays() && !self.sweep_edges(g)? {
            return Ok(false);
        }
        let bs = self.vertex_group();
        let (letter, exponent) = match g.start {
            0 => (self.first, bs.take_a_power(&mut g.walk.last)?),
            start if start == self.top => (!self.first, bs.take_t_power(&mut g.walk.last)?),
            _ => return bs.is_identity(&g.walk.last),
        };
        exponent.map_or(Ok(false), |exponent| self.ends.push(&mut g.prefix, letter, exponent).map(|()| true))
    }

    fn sweep_edges(&self, g: &mut Element<Z>) -> Result<bool> {
        let bs = self.vertex_group();
        while let (front, Some(run)) = g.walk.front() {
            let (run, sign) = (run.clone(), direction(run));
            if !self.pass_edge(&mut g.prefix, g.start, front, sign)? {
                return Ok(false);
            }
            let distance = if bs.is_identity(front)? { run } else { i64::from(sign).into() };
            let mut carry = g.walk.cut_front(&self.graph, &distance)?;
            g.start = shifted(g.start, &distance)?;
            let (front, _) = g.walk.front();
            std::mem::swap(front, &mut carry);
            bs.multiply(front, carry)?;
            self.circuit().budget().round()?;
        }
        Ok(true)
    }

    /// One step of the sweep. If g, at this vertex, is a letter of F times an element of the next
    /// edge group, the letter joins the prefix and g becomes that element, at the next vertex.
    #[inline(always)]
    fn pass_edge(
        &self,
        prefix: &mut Prefix<Z::Int>,
        vertex: u32,
        g: &mut Triple<Z::Int>,
        sign: Sign,
    ) -> Result<bool> {
        let bs = self.vertex_group();
        *g = if vertex == 0 {
            let Some((i, m)) = bs.take_a_then_t(g)? else { return Ok(false) };
            self.ends.push(prefix, self.first, i)?;
            Triple::a_power(m)
        } else if vertex == self.top {
            let Some((j, n)) = bs.take_t_then_a(g)? else { return Ok(false) };
            self.ends.push(prefix, !self.first, j)?;
            Triple::t_power(n)
        } else {
            let Some(crossed) = self.graph.definition.cross(-sign, g)? else { return Ok(false) };
            crossed
        };
        Ok(true)
    }

    /// One chosen element of the coset g F. `docs/normal-forms.md` has the argument.
    pub fn representative(&self, g: &Element<Z>) -> Result<Element<Z>> {
        let mut representative = g.clone();
        self.split(&mut representative).map(|_| representative)
    }

    /// Writes g as r c with that representative r, leaves r in g, and returns c.
    pub fn split(&self, g: &mut Element<Z>) -> Result<Element<Z>> {
        // The sweep works from the left, so find g⁻¹ = c⁻¹ r⁻¹.
        self.invert(g)?;
        self.go_to(g, 0)?;
        let lies_in_free = self.sweep(g)?;
        let mut carry = replace(&mut g.prefix, self.ends.empty());
        if lies_in_free {
            *g = self.identity();
        } else {
            self.invert(g)?;
            // All that F can still do is multiply by the end generator at the vertex where it stopped.
            let (bs, last) = (self.vertex_group(), &mut g.walk.last);
            let (letter, mut exponent) = match g.end {
                0 => (self.first, bs.split_off_a(last)?),
                end if end == self.top => (!self.first, bs.split_off_t(last)?),
                _ => (self.first, 0.into()),
            };
            bs.integers().flip(&mut exponent)?;
            self.ends.push(&mut carry, letter, exponent)?;
        }
        self.ends.invert(&mut carry).map(|()| self.embed(carry))
    }

    /// Writes g as c r with c in F, so that the walk r starts at the vertex of F's subtree that is nearest to
    /// g's copy of this vertex. Leaves r in g, and returns c and the vertex at which r starts.
    pub fn project(&self, g: &mut Element<Z>, vertex: u32) -> Result<(FreeElement, u32)> {
        self.go_to(g, vertex)?;
        self.sweep(g)?;
        Ok((std::mem::take(self.ends.word(&mut g.prefix)?), g.start))
    }

    /// Makes the walk end at this vertex. Letters of F at its start are swept on the way, and so never
    /// become steps.
    #[inline]
    fn go_to(&self, g: &mut Element<Z>, vertex: u32) -> Result<()> {
        while g.end != vertex && g.walk.stays() {
            let (sign, last) = (Sign::minus_if(vertex < g.end), &mut g.walk.last);
            if self.vertex_group().is_identity(last)? {
                g.end = vertex;
            } else if self.pass_edge(&mut g.prefix, g.start, last, sign)? {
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
    pub fn times_letter(&self, g: &mut Element<Z>, letter: u32, n: Z::Int) -> Result<()> {
        let is_a = letter <= g.end;
        let vertex = letter - u32::from(!is_a);
        if vertex != g.end {
            self.go_to(g, vertex)?;
        }
        if is_a {
            self.vertex_group().times_a(&mut g.walk.last, n)
        } else {
            self.vertex_group().times_t(&mut g.walk.last, n)
        }
    }

    /// An element of a vertex group.
    pub fn at_vertex(&self, vertex: u32, triple: Triple<Z::Int>) -> Element<Z> {
        PathElement { walk: Walk::new(triple), start: vertex, end: vertex, ..self.identity() }
    }

    fn is_all_prefix(&self, g: &Element<Z>) -> Result<bool> {
        Ok(g.walk.stays() && self.vertex_group().is_identity(&g.walk.last)?)
    }

    /// g ← g h, which leaves h arbitrary.
    pub fn absorb(&self, g: &mut Element<Z>, h: &mut Element<Z>) -> Result<()> {
        if h.prefix.is_long() && self.lies_in_free(g)? {
            self.ends.multiply(&mut g.prefix, &mut h.prefix)?;
        } else {
            self.ends.drain(&mut h.prefix, |letter, exponent| {
                self.times_letter(g, self.end_generator(letter), exponent)
            })?;
        }
        if !self.is_all_prefix(h)? {
            self.go_to(g, h.start)?;
            self.join(g, replace(&mut h.walk, Walk::new(Triple::default())), h.end)?;
        }
        Ok(())
    }

    /// Goes on along a walk that starts where g ends.
    fn join(&self, g: &mut Element<Z>, walk: Walk<Triple<Z::Int>, ()>, end: u32) -> Result<()> {
        g.end = end;
        g.walk.join(&self.graph, walk)
    }

    /// The same element as a closed walk from vertex 0, with no prefix.
    pub fn closed(&self, mut g: Element<Z>) -> Result<Element<Z>> {
        let mut closed = self.identity();
        self.ends.drain(&mut g.prefix, |letter, exponent| {
            self.walk_to(&mut closed, if letter == self.first { 0 } else { self.top })?;
            self.times_letter(&mut closed, self.end_generator(letter), exponent)
        })?;
        self.walk_to(&mut closed, g.start)?;
        self.join(&mut closed, g.walk, g.end)?;
        self.walk_to(&mut closed, 0).map(|()| closed)
    }

    /// The Baumslag group, of which the closed walks are a subgroup.
    pub fn splitting(&self) -> &Loop<Baumslag<Z>> {
        &self.graph
    }

    /// An element as a walk in the [Baumslag group](Self::splitting).
    pub fn closed_walk(&self, g: Element<Z>) -> Result<Walk<Triple<Z::Int>, ()>> {
        Ok(self.closed(g)?.walk)
    }

    /// The way back from [`closed_walk`](Self::closed_walk).
    pub fn of_closed_walk(&self, walk: Walk<Triple<Z::Int>, ()>) -> Element<Z> {
        PathElement { walk, ..self.identity() }
    }

    /// Spells an element that is [closed](Self::closed).
    pub fn spell_closed(&self, g: &Element<Z>, out: &mut Syllables) -> Result<()> {
        let mut spell = |g, vertex: u32| {
            self.vertex_group().spell(g, &mut |letter, exponent| out(vertex as usize + letter, exponent))
        };
        let mut vertex = 0;
        for step in g.walk.steps() {
            spell(step.local, vertex)?;
            vertex = shifted(vertex, step.count)?;
        }
        spell(&g.walk.last, vertex)
    }

    /// The index of the generator that a letter of F is.
    pub fn end_generator(&self, letter: bool) -> u32 {
        if letter == self.first { 0 } else { self.top + 1 }
    }
}

#[inline]
fn shifted(vertex: u32, distance: &Integer) -> Result<u32> {
    match distance.to_i64().map(|distance| (i64::from(vertex) + distance).try_into()) {
        Some(Ok(vertex)) => Ok(vertex),
        _ => Err(Error::Internal("a walk has left the path")),
    }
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

    fn circuit(&self) -> &Circuit {
        self.vertex_group().circuit()
    }

    fn generator(&self, index: usize) -> Result<Element<Z>> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> Element<Z> {
        self.embed(self.ends.empty())
    }

    fn append(&self, g: &mut Element<Z>, generator: usize, exponent: i64) -> Result<()> {
        if generator > self.top as usize + 1 {
            return Err(Error::UnknownGenerator(generator));
        }
        self.times_letter(g, generator as u32, exponent.into())
    }

    fn multiply(&self, g: &mut Element<Z>, mut h: Element<Z>) -> Result<()> {
        self.absorb(g, &mut h)
    }

    fn invert(&self, g: &mut Element<Z>) -> Result<()> {
        let mut prefix = replace(&mut g.prefix, self.ends.empty());
        self.ends.invert(&mut prefix)?;
        g.walk.invert(&self.graph)?;
        std::mem::swap(&mut g.start, &mut g.end);
        self.multiply(g, self.embed(prefix))
    }

    fn is_identity(&self, g: &Element<Z>) -> Result<bool> {
        // A reduced walk for the identity leads straight from its start to its end.
        if g.prefix.is_blank() && g.walk.steps().nth(g.start.abs_diff(g.end) as usize).is_some() {
            return Ok(false);
        }
        let mut g = g.clone();
        Ok(self.sweep(&mut g)? && self.ends.word(&mut g.prefix)?.is_empty())
    }

    fn power(&self, g: Element<Z>, exponent: &Integer) -> Result<Element<Z>> {
        Ok(self.of_closed_walk(self.closed_walk(g)?.power(&self.graph, exponent)?))
    }

    fn order_of(&self, g: &Element<Z>) -> Result<Order> {
        self.is_identity(g).map(Order::torsion_free)
    }

    fn cyclically_reduce(&self, g: Element<Z>) -> Result<(Element<Z>, Element<Z>)> {
        let (conjugator, core) = self.closed(g)?.walk.conjugator_and_core(&self.graph)?;
        let mut vertex = 0;
        for step in conjugator.steps() {
            vertex = shifted(vertex, step.count)?;
        }
        let conjugator = PathElement { walk: conjugator, end: vertex, ..self.identity() };
        Ok((conjugator, PathElement { walk: core, start: vertex, end: vertex, ..self.identity() }))
    }
}

impl<Z: Integers> Spell for Path<Z> {
    fn spell(&self, g: &Element<Z>, out: &mut Syllables) -> Result<()> {
        self.spell_closed(&self.closed(g.clone())?, out)
    }
}

impl<Z: Integers> NormalForms for Path<Z> {
    fn normalize(&self, g: &mut Element<Z>) -> Result<()> {
        *g = self.closed(replace(g, self.identity()))?;
        g.walk.normalize(&self.graph)
    }
}
