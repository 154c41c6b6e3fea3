//! The two factors of an amalgam side by side. Each question goes to the factor of its elements.

use std::borrow::Cow;

use super::{Left, Local, Right};
use crate::group::{
    DoubleCoset, Exponent, PlacedWord, Trace, VertexGroup, as_vertex, copies, label, power_in_full,
};
use crate::word::Abbreviations;
use crate::{
    AmalgamatedProduct, Circuit, Error, Factor, Group, Integer, NormalForms, Order, Result, Spell, Subgroup,
    Subgroups, Syllables, Word,
};

const WRONG_FACTOR: Error = Error::Internal("elements of different factors have met");

/// The [vertex groups](crate::splitting::Splitting::Vertices) of an amalgam.
#[derive(Clone, Debug)]
pub(crate) struct Factors<A> {
    pub definition: A,
    /// The numbers of generators in the left factor, and in both.
    pub left_count: usize,
    pub count: usize,
}

/// Evaluates an expression in the factor of the element `$g`. In it, `$group` is that factor, `$wrap`
/// makes a [`Factor`] of an element there, and `$own` goes the other way.
macro_rules! in_factor {
    ($this:ident, $g:ident, |$group:ident, $wrap:pat_param, $own:pat_param| $body:expr) => {
        match $g {
            Factor::Left($g) => {
                let ($group, $wrap, $own) = ($this.definition.left(), Local::<A>::Left, Self::in_left);
                $body
            }
            Factor::Right($g) => {
                let ($group, $wrap, $own) = ($this.definition.right(), Local::<A>::Right, Self::in_right);
                $body
            }
        }
    };
}

impl<A: AmalgamatedProduct> Factors<A> {
    fn in_left(g: &Local<A>) -> Result<&Left<A>> {
        if let Factor::Left(g) = g { Ok(g) } else { Err(WRONG_FACTOR) }
    }

    fn in_right(g: &Local<A>) -> Result<&Right<A>> {
        if let Factor::Right(g) = g { Ok(g) } else { Err(WRONG_FACTOR) }
    }

    /// The index of the first generator of g's factor.
    fn offset(&self, g: &Local<A>) -> usize {
        if matches!(g, Factor::Left(_)) { 0 } else { self.left_count }
    }
}

impl<A: AmalgamatedProduct> Group for Factors<A> {
    type Element = Local<A>;

    fn generators(&self) -> Vec<String> {
        [self.definition.left().generators(), self.definition.right().generators()].concat()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = self.definition.left().relators()?;
        relators.extend(self.definition.right().relators()?.into_iter().map(|r| r.offset(self.left_count)));
        Ok(relators)
    }

    fn circuit(&self) -> &Circuit {
        self.definition.left().circuit()
    }

    fn element_bytes(&self) -> usize {
        self.definition.left().element_bytes().midpoint(self.definition.right().element_bytes())
    }

    fn generator(&self, index: usize) -> Result<Local<A>> {
        match index.checked_sub(self.left_count) {
            None => self.definition.left().generator(index).map(Factor::Left),
            Some(own) => self.definition.right().generator(own).map(Factor::Right),
        }
    }

    fn identity(&self) -> Local<A> {
        Factor::Left(self.definition.left().identity())
    }

    #[inline(always)]
    fn append(&self, g: &mut Local<A>, generator: usize, exponent: i64) -> Result<()> {
        match g {
            Factor::Left(g) => self.definition.left().append(g, generator, exponent),
            Factor::Right(g) => self.definition.right().append(g, generator - self.left_count, exponent),
        }
    }

    #[inline]
    fn multiply(&self, g: &mut Local<A>, h: Local<A>) -> Result<()> {
        match (g, h) {
            (Factor::Left(g), Factor::Left(h)) => self.definition.left().multiply(g, h),
            (Factor::Right(g), Factor::Right(h)) => self.definition.right().multiply(g, h),
            _ => Err(WRONG_FACTOR),
        }
    }

    fn invert(&self, g: &mut Local<A>) -> Result<()> {
        in_factor!(self, g, |group, _, _| group.invert(g))
    }

    #[inline]
    fn is_identity(&self, g: &Local<A>) -> Result<bool> {
        in_factor!(self, g, |group, _, _| group.is_identity(g))
    }

    fn power(&self, g: Local<A>, exponent: &Integer) -> Result<Local<A>> {
        in_factor!(self, g, |group, wrap, _| group.power(g, exponent).map(wrap))
    }

    fn order_of(&self, g: &Local<A>) -> Result<Order> {
        in_factor!(self, g, |group, _, _| group.order_of(g))
    }

    fn cyclically_reduce(&self, g: Local<A>) -> Result<(Local<A>, Local<A>)> {
        in_factor!(self, g, |group, wrap, _| group.cyclically_reduce(g).map(|(c, w)| (wrap(c), wrap(w))))
    }

    fn conjugator(&self, g: &Local<A>, h: &Local<A>) -> Result<Option<Local<A>>> {
        in_factor!(self, g, |group, wrap, own| Ok(group.conjugator(g, own(h)?)?.map(wrap)))
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<Local<A>>> {
        Some(self)
    }
}

impl<A: AmalgamatedProduct> VertexGroup<Local<A>> for Factors<A> {
    fn power_by(&self, g: &Local<A>, exponent: Exponent) -> Result<Local<A>> {
        power_in_full(self, g, exponent)
    }

    fn conjugate_into(&self, g: &Local<A>, u: &[Local<A>]) -> Result<Option<Local<A>>> {
        in_factor!(self, g, |group, wrap, own| {
            Ok(as_vertex(group)?.conjugate_into(g, &copies(u, own)?)?.map(wrap))
        })
    }

    fn double_coset(&self, u: &Local<A>, g: &Local<A>, v: &Local<A>) -> Result<DoubleCoset> {
        in_factor!(self, g, |group, _, own| as_vertex(group)?.double_coset(own(u)?, g, own(v)?))
    }

    fn kind(&self, g: &Local<A>) -> Option<String> {
        in_factor!(self, g, |group, _, _| crate::group::kind(group, g))
    }

    fn label(&self, g: &Local<A>) -> Result<Word> {
        in_factor!(self, g, |group, _, _| label(group, g))
    }
}

impl<A: AmalgamatedProduct<Left: Spell, Right: Spell>> Spell for Factors<A> {
    fn spell(&self, g: &Local<A>, out: &mut Syllables) -> Result<()> {
        let offset = self.offset(g);
        in_factor!(self, g, |group, _, _| group.spell(g, &mut |letter, n| out(letter + offset, n)))
    }

    fn __abbreviate(&self, g: &Local<A>, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        meanings.with_offset(self.offset(g), out, |meanings, out| {
            in_factor!(self, g, |group, _, _| group.__abbreviate(g, meanings, out))
        })
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        if word.syllables().first().is_none_or(|first| first.0 < self.left_count) {
            return self.definition.left().__retrace(word, trace);
        }
        trace.at_offset(self.left_count, word, |word, trace| self.definition.right().__retrace(word, trace))
    }
}

impl<A: AmalgamatedProduct<Left: NormalForms, Right: NormalForms>> NormalForms for Factors<A> {
    fn normalize(&self, g: &mut Local<A>) -> Result<()> {
        in_factor!(self, g, |group, _, _| group.normalize(g))
    }
}

impl<A: AmalgamatedProduct<Left: Subgroups, Right: Subgroups> + 'static> Subgroups for Factors<A> {
    fn subgroup(&self, generators: &[Local<A>]) -> Result<Subgroup<Local<A>>> {
        let Some(first) = generators.first() else { return Err(Error::Internal("a subgroup has no vertex")) };
        in_factor!(self, first, |group, wrap, own| {
            let _ = first;
            let subgroup = group.subgroup(&copies(generators, own)?)?;
            subgroup.transport(move |g: &Local<A>| own(g).map(Cow::Borrowed), move |g| Ok(wrap(g)))
        })
    }

    fn __nesting(&self) -> usize {
        self.definition.left().__nesting().max(self.definition.right().__nesting())
    }
}
