//! A one-relator group with any number of letters: those that the relator lacks are a free factor.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::graph::{LoopData, Loops, Solver};
use crate::groups::{Free, FreeElement};
use crate::splitting::{Splitting, Walk, WalkIn};
use crate::{Group, Integer, Result, Sign, Subgroup, Word};

/// Roughly the steps that a word takes at a level, beside those for its syllables.
const WORD_STEPS: usize = 100;

/// The group of the relator's own letters at the vertex, and a loop for each other letter.
#[derive(Debug)]
pub struct WithFreeFactor<Level> {
    pub level: Arc<Level>,
    /// The letters of the relator in ascending order. The level numbers them by their places.
    pub letters: Vec<usize>,
    places: FxHashMap<usize, usize>,
}

pub type Piece<Level> = Loops<WithFreeFactor<Level>>;

impl<Level: Solver> Piece<Level> {
    /// The group with this relator, which is cyclically reduced and not empty. `level` makes the group of so
    /// many generators and a relator that has them all.
    pub fn new(relator: &Word, level: impl FnOnce(usize, Word) -> Result<Level>) -> Result<Self> {
        let mut letters: Vec<usize> = relator.syllables().iter().map(|syllable| syllable.0).collect();
        letters.sort_unstable();
        letters.dedup();
        let places: FxHashMap<usize, usize> = letters.iter().copied().zip(0..).collect();
        let level = Arc::new(level(letters.len(), relator.clone().renamed(|letter| places[&letter]))?);
        Ok(Self::at(level.clone(), WithFreeFactor { level, letters, places }))
    }

    /// The factors of the free product that can be written without a letter, from the end back to the
    /// first that cannot; and that one, in the level's letters.
    fn suffix_without(&self, letter: usize, word: &Word) -> Result<(Word, Option<Word>)> {
        let walk = self.walk(word)?;
        let place = self.0.places[&letter];
        let mut suffix = Word::default();
        let factors = walk.steps().map(|step| (step.local, Some((step.edge, step.count.clone()))));
        for (factor, power) in factors.chain([(&walk.last, None)]).rev() {
            let rewritten = self.0.level.without(place, &factor.word())?;
            let mut start = self.0.outside(rewritten.clone().unwrap_or_default());
            start.extend(power);
            start.append(suffix);
            suffix = start;
            if rewritten.is_none() {
                return Ok((suffix, Some(factor.word().into_owned())));
            }
        }
        Ok((suffix, None))
    }
}

impl<Level: Solver> Solver for Piece<Level> {
    fn free(&self) -> &Free {
        self.free_group()
    }

    fn normal_word(&self, word: &Word) -> Result<Word> {
        self.normalized(word)
    }

    fn reduced_word(&self, word: &Word) -> Result<Word> {
        self.reduced(word)
    }

    fn powers(&self, word: &Word) -> Result<Subgroup<Word>> {
        self.cyclic_subgroup(word)
    }

    /// By the Freiheitssatz, a reduced word that lacks a letter of the relator is not trivial.
    fn is_trivial(&self, word: &Word) -> Result<bool> {
        if word.len() < self.0.letters.len() {
            return Ok(word.is_empty());
        }
        let walk = self.walk(word)?;
        Ok(walk.stays() && self.vertices().is_identity(&walk.last)?)
    }

    fn without(&self, letter: usize, word: &Word) -> Result<Option<Word>> {
        if !word.mentions(letter) {
            return Ok(Some(word.clone()));
        }
        let (suffix, obstacle) = self.suffix_without(letter, word)?;
        Ok(obstacle.is_none().then_some(suffix))
    }

    fn retract(&self, letter: usize, word: &Word) -> Result<Word> {
        let (suffix, obstacle) = self.suffix_without(letter, word)?;
        let Some(obstacle) = obstacle else { return Ok(suffix) };
        Ok(self.0.outside(self.0.level.retract(self.0.places[&letter], &obstacle)?).then(&suffix))
    }
}

impl<Level> WithFreeFactor<Level> {
    /// A word of the level, in the letters of the whole.
    fn outside(&self, word: Word) -> Word {
        word.renamed(|place| self.letters[place])
    }
}

impl<Level: Solver> LoopData for WithFreeFactor<Level> {
    type Edge = usize;

    fn cross(&self, _: Sign, word: &Word, most: &Integer) -> Result<Option<(Integer, Word)>> {
        Ok(self.level.is_trivial(word)?.then(|| (most.clone(), Word::default())))
    }

    fn representative(&self, _: Sign, word: &Word) -> Result<Word> {
        Ok(word.clone())
    }

    fn walk(graph: &Piece<Level>, word: &Word) -> Result<WalkIn<Loops<Self>>> {
        let free = graph.free_group();
        let mut walk = Walk::new(FreeElement::default());
        free.circuit().budget().spend(WORD_STEPS + word.bytes())?;
        for (letter, exponent) in word.syllables() {
            match graph.0.places.get(letter) {
                Some(&place) => free.push(&mut walk.last, place, exponent.clone())?,
                None => _ = walk.travel_run(graph, *letter, exponent.clone())?,
            }
        }
        Ok(walk)
    }

    fn rewritten(&self, walk: &WalkIn<Loops<Self>>, rewrite: impl Fn(&Word) -> Result<Word>) -> Result<Word> {
        let mut word = Word::default();
        for step in walk.steps() {
            word.append(self.outside(rewrite(&step.local.word())?));
            word.push(step.edge, step.count.clone());
        }
        Ok(word.then(&self.outside(rewrite(&walk.last.word())?)))
    }
}
