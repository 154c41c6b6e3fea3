//! A splitting with one vertex, whose elements are words.

use std::borrow::Cow;
use std::fmt::Debug;
use std::sync::Arc;

use crate::group::pass_on;
use crate::groups::{Free, FreeElement};
use crate::splitting::{EdgeName, Splitting, Transversals, WalkIn, powers};
use crate::{
    Circuit, Group, Integer, NormalForms, Result, Shareable, Sign, Spell, Subgroup, Subgroups, Syllables,
    Word,
};

/// A one-relator group, as the level above it in the hierarchy sees it.
pub(crate) trait Solver: Debug + Shareable {
    /// The free group in which the words live.
    fn free(&self) -> &Free;

    fn is_trivial(&self, word: &Word) -> Result<bool>;

    /// An equal word that depends on the element alone.
    fn normal_word(&self, word: &Word) -> Result<Word>;

    /// An equal word of no more syllables, which is empty if the word is trivial. It comes from
    /// Britton's reduction at each level, which needs no coset representatives.
    fn reduced_word(&self, word: &Word) -> Result<Word>;

    /// The cyclic subgroup that a word generates.
    fn powers(&self, word: &Word) -> Result<Subgroup<Word>>;

    /// An equal word without this letter of the relator, if there is one. It is unique.
    fn without(&self, letter: usize, word: &Word) -> Result<Option<Word>>;

    /// A word k(g) without this letter such that k(g y) = k(g) y for each word y without it, and k(1) = 1.
    fn retract(&self, letter: usize, word: &Word) -> Result<Word>;
}

/// Loops at such a group, and the translation between their walks and the words of the whole group.
pub(crate) trait LoopData: Shareable + Sized {
    type Edge: EdgeName;

    /// Crosses at least one loop and at most `most`, and tells how many.
    fn cross(&self, sign: Sign, word: &Word, most: &Integer) -> Result<Option<(Integer, Word)>>;

    fn representative(&self, sign: Sign, word: &Word) -> Result<Word>;

    /// The reduced walk of a word of the whole group.
    fn walk(graph: &Loops<Self>, word: &Word) -> Result<WalkIn<Loops<Self>>>;

    /// A word of the whole group for a walk, whose elements are first rewritten like this.
    fn rewritten(&self, walk: &WalkIn<Loops<Self>>, rewrite: impl Fn(&Word) -> Result<Word>) -> Result<Word>;

    /// A word of the whole group for a walk.
    fn word(&self, walk: &WalkIn<Loops<Self>>) -> Result<Word> {
        self.rewritten(walk, |word| Ok(word.clone()))
    }
}

/// The splitting, and its vertex group.
#[derive(Debug)]
pub(crate) struct Loops<S>(pub Arc<S>, Vertex);

/// A vertex group whose elements are words.
#[derive(Clone, Debug)]
pub(crate) struct Vertex(Arc<dyn Solver>);

impl<S> Clone for Loops<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1.clone())
    }
}

impl<S: LoopData> Loops<S> {
    pub fn at(vertex: Arc<dyn Solver>, data: S) -> Self {
        Self(Arc::new(data), Vertex(vertex))
    }

    pub fn free_group(&self) -> &Free {
        self.1.0.free()
    }

    pub fn walk(&self, word: &Word) -> Result<WalkIn<Self>> {
        S::walk(self, word)
    }

    /// [`Solver::normal_word`] in the whole group.
    pub fn normalized(&self, word: &Word) -> Result<Word> {
        let mut walk = self.walk(word)?;
        walk.normalize(self)?;
        self.0.word(&walk)
    }

    /// [`Solver::reduced_word`] in the whole group.
    pub fn reduced(&self, word: &Word) -> Result<Word> {
        if word.is_empty() {
            return Ok(Word::default());
        }
        let reduced = self.0.rewritten(&self.walk(word)?, |local| self.1.0.reduced_word(local))?;
        Ok(if reduced.len() <= word.len() { reduced } else { word.clone() })
    }

    /// [`Solver::powers`] in the whole group.
    pub fn cyclic_subgroup(&self, word: &Word) -> Result<Subgroup<Word>> {
        let (there, back) = (self.clone(), self.clone());
        let powers = powers(self, &self.walk(word)?)?;
        powers.transport(move |word: &Word| there.walk(word).map(Cow::Owned), move |walk| back.0.word(&walk))
    }
}

impl<S: LoopData> Splitting for Loops<S> {
    type Local = FreeElement;
    type Vertices = Vertex;
    type Edge = S::Edge;

    fn vertices(&self) -> &Vertex {
        &self.1
    }

    fn cross_run(
        &self,
        _: S::Edge,
        sign: Sign,
        g: &mut FreeElement,
        most: &Integer,
    ) -> Result<Option<(Integer, FreeElement)>> {
        let Some((count, image)) = self.0.cross(sign, &g.word(), most)? else { return Ok(None) };
        Ok(Some((count, self.free_group().element(image)?)))
    }

    fn cross(&self, edge: S::Edge, sign: Sign, g: &mut FreeElement) -> Result<Option<FreeElement>> {
        Ok(self.cross_run(edge, sign, g, &1.into())?.map(|crossed| crossed.1))
    }
}

impl<S: LoopData> Transversals for Loops<S> {
    fn representative(&self, _: S::Edge, sign: Sign, g: &FreeElement) -> Result<FreeElement> {
        self.free_group().element(self.0.representative(sign, &g.word())?)
    }
}

impl Group for Vertex {
    type Element = FreeElement;

    pass_on! { Free, this => this.0.free();
        fn generators() -> Vec<String>;
        fn circuit() -> &Circuit;
        fn element_bytes() -> usize;
        fn generator(index: usize) -> Result<FreeElement>;
        fn identity() -> FreeElement;
        fn multiply(g: &mut FreeElement, h: FreeElement) -> Result<()>;
        fn invert(g: &mut FreeElement) -> Result<()>;
        fn power(g: FreeElement, exponent: &Integer) -> Result<FreeElement>;
    }

    fn is_identity(&self, g: &FreeElement) -> Result<bool> {
        Ok(g.is_empty() || self.0.is_trivial(&g.word())?)
    }
}

impl Spell for Vertex {
    fn spell(&self, g: &FreeElement, out: &mut Syllables) -> Result<()> {
        self.0.free().spell(g, out)
    }
}

impl NormalForms for Vertex {
    fn normalize(&self, g: &mut FreeElement) -> Result<()> {
        if !g.is_empty() {
            *g = self.0.free().element(self.0.normal_word(&g.word())?)?;
        }
        Ok(())
    }
}

/// Only cyclic subgroups are asked for.
impl Subgroups for Vertex {
    fn subgroup(&self, generators: &[FreeElement]) -> Result<Subgroup<FreeElement>> {
        let free = self.0.free().clone();
        let powers = self.0.powers(&generators[0].word())?;
        powers.transport(|g: &FreeElement| Ok(g.word()), move |word| free.element(word))
    }
}
