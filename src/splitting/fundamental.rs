//! The fundamental group of a splitting. Its elements are reduced walks from the base vertex.

use std::fmt::Debug;

use super::conjugacy::conjugator;
use super::subgroups::{Shared, subgroup_in};
use super::{EdgeName, Home, Splitting, Transversals};
use crate::group::{
    PlacedWord, Sketch, Trace, append_gathering, confirmed, distinct, kind, letter, stated_relators,
};
use crate::limits::attempt;
use crate::splitting::{Pairs, Walk, WalkIn, retrace_splitting};
use crate::word::Abbreviations;
use crate::{
    Circuit, Group, Integer, NormalForms, Order, Result, Shareable, Sign, Spell, Subgroup, Subgroups,
    Syllables, Word,
};

/// An element that is a walk `W` under a name of its own.
pub(crate) trait Wrapper<W>: Clone + Debug {
    fn wrap(walk: W) -> Self;

    fn walk(&self) -> &W;

    fn walk_mut(&mut self) -> &mut W;

    fn into_walk(self) -> W;
}

/// Implements [`Wrapper`] for a tuple struct whose one field is a walk.
macro_rules! wraps_a_walk {
    ($Element:ident<$($parameter:ident),*>($Walk:ty)) => {
        impl<$($parameter: Clone + std::fmt::Debug),*> $crate::splitting::Wrapper<$Walk>
            for $Element<$($parameter),*>
        {
            fn wrap(walk: $Walk) -> Self {
                Self(walk)
            }

            fn walk(&self) -> &$Walk {
                &self.0
            }

            fn walk_mut(&mut self) -> &mut $Walk {
                &mut self.0
            }

            fn into_walk(self) -> $Walk {
                self.0
            }
        }
    };
}
pub(crate) use wraps_a_walk;

/// A splitting whose fundamental group is used as a group, with these elements.
pub(crate) trait Presented: Splitting {
    type Element: Wrapper<WalkIn<Self>>;
}

/// The fundamental group of a splitting. Its generators are those of the vertex groups and then the stable
/// letters, with a number appended to a name that is taken.
#[derive(Clone, Debug)]
pub(crate) struct Fundamental<S>(pub S);

impl<S: Presented> Fundamental<S> {
    /// An element of a vertex group, as an element of the whole.
    #[inline]
    pub fn embed(&self, g: S::Local) -> Result<S::Element> {
        let mut walk = Walk::new(self.0.identity_at(0));
        walk.go_to(&self.0, self.0.vertex_of(&g))?;
        walk.last = g;
        Ok(Wrapper::wrap(walk))
    }

    /// The matched words of an edge: first u at the end that it leads to, and then v.
    pub fn relations(&self, edge: S::Edge) -> Result<Pairs> {
        let inner = self.0.end_generators(edge, Sign::Plus)?;
        Ok(inner.into_iter().zip(self.0.end_generators(edge, Sign::Minus)?).collect())
    }

    /// The graph as it is drawn, with these names for the generators.
    pub fn sketch(&self, names: &[String]) -> Result<Sketch> {
        let (splitting, mut homes) = (&self.0, Vec::new());
        for generator in 0..names.len() {
            if let Home::Vertex(vertex) = splitting.home(generator)? {
                homes.push(vertex);
            }
        }
        let edges = (0..splitting.edge_count()).map(S::Edge::numbered);
        let ends = |edge| [splitting.beyond(edge, Sign::Plus), splitting.beyond(edge, Sign::Minus)];
        let mut kinds = vec![kind(splitting.vertices(), &splitting.identity_at(0))];
        for edge in edges.clone() {
            for vertex in kinds.len()..ends(edge)[0].max(ends(edge)[1]) + 1 {
                kinds.push(kind(splitting.vertices(), &splitting.identity_at(vertex)));
            }
        }
        let mut sketch = Sketch::of_groups(kinds, &|| stated_relators(splitting.vertices()), names, &homes)?;
        for edge in edges {
            let pairs = attempt(self.relations(edge))?.unwrap_or_default();
            for (u, v) in &pairs {
                u.check_generators(names.len()).and(v.check_generators(names.len()))?;
            }
            sketch.join(
                ends(edge),
                splitting.stable_letter(edge).map(|letter| &*names[letter]),
                pairs,
                names,
            );
        }
        Ok(sketch)
    }

    /// Multiplies g on the right by a power of a stable letter whose edge is no loop.
    #[cold]
    fn append_bridge(&self, g: &mut S::Element, generator: usize, exponent: i64) -> Result<()> {
        self.multiply(g, self.power(self.generator(generator)?, &exponent.into())?)
    }

    /// Spells g. `local` spells an element of a vertex group.
    fn write(
        &self,
        g: &S::Element,
        out: &mut Syllables,
        local: &mut dyn FnMut(&S::Local, &mut Syllables) -> Result<()>,
    ) -> Result<()> {
        let run = |edge, count: &Integer, out: &mut Syllables| {
            self.0.stable_letter(edge).map_or(Ok(()), |letter| out(letter, count.clone()))
        };
        g.walk().visit(&self.0, out, |g, out| local(g, out), |edge, count, out| run(edge, count, out))
    }
}

/// The relator s u s⁻¹ v⁻¹ of an edge with the stable letter s. Without one, the earlier vertex comes first.
fn edge_relator(letter: Option<usize>, (u, v): (Word, Word), is_inner_first: bool) -> Word {
    match letter.map(Word::letter) {
        Some(s) => s.clone().then(&u).then(&s.inverse()).then(&v.inverse()),
        None if is_inner_first => u.then(&v.inverse()),
        None => v.then(&u.inverse()),
    }
}

impl<S: Presented> Group for Fundamental<S> {
    type Element = S::Element;

    fn generators(&self) -> Vec<String> {
        distinct([self.0.vertices().generators(), self.0.stable_letters()].concat())
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let splitting = &self.0;
        let mut relators = splitting.vertices().relators()?;
        for edge in (0..splitting.edge_count()).map(S::Edge::numbered) {
            let is_inner_first = splitting.beyond(edge, Sign::Plus) < splitting.beyond(edge, Sign::Minus);
            for pair in self.relations(edge)? {
                relators.push(edge_relator(splitting.stable_letter(edge), pair, is_inner_first));
            }
        }
        Ok(relators)
    }

    fn circuit(&self) -> &Circuit {
        self.0.circuit()
    }

    fn element_bytes(&self) -> usize {
        self.0.vertices().element_bytes()
    }

    fn generator(&self, index: usize) -> Result<S::Element> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> S::Element {
        Wrapper::wrap(Walk::new(self.0.identity_at(0)))
    }

    #[inline(always)]
    fn append(&self, g: &mut S::Element, mut generator: usize, mut exponent: i64) -> Result<()> {
        let (splitting, walk) = (&self.0, g.walk_mut());
        let here = splitting.vertex_of(&walk.last);
        match splitting.home(generator)? {
            Home::Vertex(vertex) => {
                if vertex != here {
                    match splitting.syllable_at(here, (generator, exponent)) {
                        Some(syllable) => (generator, exponent) = syllable,
                        None => walk.go_to(splitting, vertex)?,
                    }
                }
                splitting.vertices().append(&mut walk.last, generator, exponent)
            }
            Home::Edge(edge) => {
                let sign = Sign::minus_if(exponent < 0);
                let departure = splitting.beyond(edge, -sign);
                if departure != splitting.beyond(edge, sign) && exponent.unsigned_abs() != 1 {
                    return self.append_bridge(g, generator, exponent);
                }
                if departure != here {
                    walk.go_to(splitting, departure)?;
                }
                walk.travel_run(splitting, edge, exponent.into()).map(drop)
            }
        }
    }

    fn append_all(&self, g: &mut S::Element, syllables: &[(usize, i64)]) -> Result<()> {
        let vertices = self.0.vertices().__as_vertex();
        append_gathering(self, g, syllables, |g| {
            vertices.map_or(0, |vertices| vertices.letters_to_gather(&g.walk().last))
        })
    }

    fn multiply(&self, g: &mut S::Element, h: S::Element) -> Result<()> {
        g.walk_mut().multiply(&self.0, h.into_walk())
    }

    fn invert(&self, g: &mut S::Element) -> Result<()> {
        g.walk_mut().invert(&self.0)
    }

    fn is_identity(&self, g: &S::Element) -> Result<bool> {
        g.walk().is_identity(&self.0)
    }

    fn power(&self, g: S::Element, exponent: &Integer) -> Result<S::Element> {
        g.into_walk().power(&self.0, exponent).map(Wrapper::wrap)
    }

    fn order_of(&self, g: &S::Element) -> Result<Order> {
        g.walk().order(&self.0)
    }

    fn cyclically_reduce(&self, g: S::Element) -> Result<(S::Element, S::Element)> {
        let (conjugator, core) = g.into_walk().conjugator_and_core(&self.0)?;
        Ok((Wrapper::wrap(conjugator), Wrapper::wrap(core)))
    }

    fn conjugator(&self, g: &S::Element, h: &S::Element) -> Result<Option<S::Element>> {
        confirmed(self, g, h, conjugator(&self.0, g.walk(), h.walk())?.map(Wrapper::wrap))
    }
}

impl<S: Presented<Vertices: Spell>> Spell for Fundamental<S> {
    fn spell(&self, g: &S::Element, out: &mut Syllables) -> Result<()> {
        self.write(g, out, &mut |g, out| self.0.vertices().spell(g, out))
    }

    fn __abbreviate(&self, g: &S::Element, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        self.write(g, out, &mut |g, out| self.0.vertices().__abbreviate(g, meanings, out))
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        retrace_splitting(self, word, trace)
    }
}

impl<S: Presented + Transversals<Vertices: NormalForms>> NormalForms for Fundamental<S> {
    fn normalize(&self, g: &mut S::Element) -> Result<()> {
        g.walk_mut().normalize(&self.0)
    }
}

impl<S: Presented<Element: Shareable> + Shared> Subgroups for Fundamental<S> {
    fn subgroup(&self, generators: &[S::Element]) -> Result<Subgroup<S::Element>> {
        subgroup_in(self, &self.0, generators)
    }

    fn __sketch(&self, names: &[String]) -> Result<Sketch> {
        self.sketch(names)
    }

    fn __nesting(&self) -> usize {
        self.0.vertices().__nesting()
    }
}
