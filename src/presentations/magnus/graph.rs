//! The reducer's view of a splitting with one vertex, whose elements are words.

use std::borrow::Cow;
use std::fmt::Debug;
use std::sync::Arc;

use crate::framework::{Graph, Transversals, VertexSubgroups, Walk};
use crate::groups::{Free, FreeElement};
use crate::{Circuit, Error, Group, Integer, Order, Result, Shareable, Sign, Subgroup, Word};

/// A vertex group that is known by its words, and loops at it.
pub trait LoopData: Shareable {
    type Edge: Copy + Ord + Debug + Shareable;

    /// The free group in which the words live.
    fn free(&self) -> &Free;

    fn is_trivial(&self, word: &Word) -> Result<bool>;

    fn normal_word(&self, word: &Word) -> Result<Word>;

    fn reduced_word(&self, word: &Word) -> Result<Word>;

    /// The cyclic subgroup of the vertex group that a word generates.
    fn powers(&self, word: &Word) -> Result<Subgroup<Word>>;

    /// Crosses at least one loop and at most `most`, and tells how many.
    fn cross(&self, sign: Sign, word: &Word, most: &Integer) -> Result<Option<(Integer, Word)>>;

    fn representative(&self, sign: Sign, word: &Word) -> Result<Word>;

    /// The reduced walk of a word of the whole group.
    fn walk(graph: &Loops<Self>, word: &Word) -> Result<Path<Self>>;

    /// A word of the whole group for a walk, whose elements are first rewritten like this.
    fn rewritten(&self, walk: &Path<Self>, rewrite: impl Fn(&Word) -> Result<Word>) -> Result<Word>;

    /// A word of the whole group for a walk.
    fn word(&self, walk: &Path<Self>) -> Result<Word> {
        self.rewritten(walk, |word| Ok(word.clone()))
    }
}

pub type Path<S> = Walk<FreeElement, <S as LoopData>::Edge>;

#[derive(Debug)]
pub struct Loops<S: ?Sized>(pub Arc<S>);

impl<S> Clone for Loops<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<S: LoopData> Loops<S> {
    pub fn walk(&self, word: &Word) -> Result<Path<S>> {
        S::walk(self, word)
    }

    /// A word of the whole group that depends on the element alone.
    pub fn normal_word(&self, word: &Word) -> Result<Word> {
        let mut walk = self.walk(word)?;
        walk.normalize(self)?;
        self.0.word(&walk)
    }

    /// An equal word of no more syllables, which is empty if the word is trivial. It comes from
    /// Britton's reduction at each level, which needs no coset representatives.
    pub fn reduced_word(&self, word: &Word) -> Result<Word> {
        if word.is_empty() {
            return Ok(Word::default());
        }
        let reduced = self.0.rewritten(&self.walk(word)?, |local| self.0.reduced_word(local))?;
        Ok(if reduced.len() <= word.len() { reduced } else { word.clone() })
    }

    /// The cyclic subgroup of the whole group that a word generates.
    pub fn powers(&self, word: &Word) -> Result<Subgroup<Word>> {
        let (there, back) = (self.clone(), self.clone());
        let powers = self.walk(word)?.powers(self)?;
        powers.transport(move |word: &Word| there.walk(word).map(Cow::Owned), move |walk| back.0.word(&walk))
    }
}

impl<S: LoopData> Graph for Loops<S> {
    type Local = FreeElement;
    type Edge = S::Edge;

    fn circuit(&self) -> &Circuit {
        self.0.free().circuit()
    }

    fn identity(&self) -> FreeElement {
        FreeElement::default()
    }

    fn multiply(&self, g: &mut FreeElement, h: FreeElement) -> Result<()> {
        self.0.free().multiply(g, h)
    }

    fn invert(&self, g: &mut FreeElement) -> Result<()> {
        self.0.free().invert(g)
    }

    fn is_identity(&self, g: &FreeElement) -> Result<bool> {
        Ok(g.is_empty() || self.0.is_trivial(&g.word())?)
    }

    fn power(&self, g: FreeElement, exponent: &Integer) -> Result<FreeElement> {
        self.0.free().power(g, exponent)
    }

    fn order_of(&self, _: &FreeElement) -> Result<Order> {
        Err(Error::Internal("the order in a one-relator group follows from its relator"))
    }

    fn cyclically_reduce(&self, g: FreeElement) -> Result<(FreeElement, FreeElement)> {
        self.0.free().cyclically_reduce(g)
    }

    fn local_bytes(&self) -> usize {
        self.0.free().element_bytes()
    }

    fn cross_run(
        &self,
        _: S::Edge,
        sign: Sign,
        g: &mut FreeElement,
        most: &Integer,
    ) -> Result<Option<(Integer, FreeElement)>> {
        let Some((count, image)) = self.0.cross(sign, &g.word(), most)? else { return Ok(None) };
        Ok(Some((count, self.0.free().element(image)?)))
    }

    fn cross(&self, edge: S::Edge, sign: Sign, g: &mut FreeElement) -> Result<Option<FreeElement>> {
        Ok(self.cross_run(edge, sign, g, &1.into())?.map(|crossed| crossed.1))
    }
}

impl<S: LoopData> Transversals for Loops<S> {
    fn representative(&self, _: S::Edge, sign: Sign, g: &FreeElement) -> Result<FreeElement> {
        self.0.free().element(self.0.representative(sign, &g.word())?)
    }

    fn normalize(&self, g: &mut FreeElement) -> Result<()> {
        if !g.is_empty() {
            *g = self.0.free().element(self.0.normal_word(&g.word())?)?;
        }
        Ok(())
    }
}

/// Only cyclic subgroups are asked for.
impl<S: LoopData> VertexSubgroups for Loops<S> {
    fn subgroup(&self, generators: &[FreeElement]) -> Result<Subgroup<FreeElement>> {
        let free = self.0.free().clone();
        let powers = self.0.powers(&generators[0].word())?;
        powers.transport(|g: &FreeElement| Ok(g.word()), move |word| free.element(word))
    }

    fn word(&self, g: &FreeElement) -> Result<Word> {
        Ok(g.word().into_owned())
    }
}
