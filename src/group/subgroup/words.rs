//! Groups and subgroups that are asked about words. A method on those is compiled once for all groups.

use std::borrow::Cow;

use crate::group::stated_relators;
use crate::limits::TryVec;
use crate::{Circuit, Error, Integer, Result, Shareable, Spell, Subgroup, Subgroups, Word};

/// A group, on words in its generators.
pub(crate) trait OnWords: Shareable {
    fn exponent_circuit(&self) -> &Circuit;

    fn generator_count(&self) -> usize;

    /// Its relators, if it states them.
    fn stated(&self) -> Result<Vec<Word>>;

    fn is_trivial(&self, word: &Word) -> Result<bool>;

    /// The group's own word for g hⁿ.
    fn times_power(&self, g: &Word, h: &Word, n: &Integer) -> Result<Word>;

    /// The subgroup that some words generate, if it is decided.
    fn subgroup_on_words(&self, generators: &[Word]) -> Result<Subgroup<Word>>;
}

impl<G: Subgroups + Clone + Shareable> OnWords for G {
    fn exponent_circuit(&self) -> &Circuit {
        self.circuit()
    }

    fn generator_count(&self) -> usize {
        self.generators().len()
    }

    fn stated(&self) -> Result<Vec<Word>> {
        stated_relators(self)
    }

    fn is_trivial(&self, word: &Word) -> Result<bool> {
        self.is_identity(&self.evaluate(word)?)
    }

    fn times_power(&self, g: &Word, h: &Word, n: &Integer) -> Result<Word> {
        let mut product = self.evaluate(g)?;
        self.multiply(&mut product, self.power(self.evaluate(h)?, n)?)?;
        self.word(&product)
    }

    fn subgroup_on_words(&self, generators: &[Word]) -> Result<Subgroup<Word>> {
        let elements = generators.iter().map(|word| self.evaluate(word)).try_vec()?;
        let (there, back) = (self.clone(), self.clone());
        let subgroup = self.subgroup(&elements)?.decided()?;
        subgroup.transport(move |word: &Word| there.evaluate(word).map(Cow::Owned), move |g| back.word(&g))
    }
}

impl Subgroup<Word> {
    /// The same subgroup, on the elements of a group in whose generators the words are.
    pub(crate) fn on_elements<G>(self, group: &G) -> Result<Subgroup<G::Element>>
    where
        G: Spell<Element: 'static> + Clone + Shareable,
    {
        let (there, back) = (group.clone(), group.clone());
        self.transport(move |g: &G::Element| there.word(g).map(Cow::Owned), move |word| back.evaluate(&word))
    }
}

/// A word for each of some elements.
pub(crate) fn words_of<G: Spell>(group: &G, elements: &[G::Element]) -> Result<Vec<Word>> {
    elements.iter().map(|g| group.word(g)).try_vec()
}

/// The relators of a subgroup in its given generators, from those in other generators. Each of the given ones
/// gets a relator that writes it in the others, and `relators` are written in the given ones already.
pub(crate) fn with_definitions(
    mut relators: Vec<Word>,
    generators: &[Word],
    express: impl Fn(&Word) -> Result<Option<Word>>,
) -> Result<Vec<Word>> {
    for (index, generator) in generators.iter().enumerate() {
        let word = express(generator)?.ok_or(Error::Internal("a subgroup lacks one of its generators"))?;
        relators.push(word.then(&Word::from([(index, -1)])));
    }
    relators.retain(|relator| !relator.is_empty());
    Ok(relators)
}
