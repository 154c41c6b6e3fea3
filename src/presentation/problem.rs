//! A presentation while it is worked on.

use std::fmt;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use crate::any::list;
use crate::limits::abridged;
use crate::{Error, Result, Word};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Problem {
    pub names: Vec<String>,
    pub relators: Vec<Word>,
}

/// Rotates a word to its least rotation, in linear time.
pub(crate) fn rotate_to_least<T: Ord>(word: &mut [T]) {
    let length = word.len();
    let (mut best, mut rival, mut agreed) = (0, 1, 0);
    while rival < length && agreed < length {
        match word[(best + agreed) % length].cmp(&word[(rival + agreed) % length]) {
            std::cmp::Ordering::Equal => agreed += 1,
            std::cmp::Ordering::Less => (rival, agreed) = (rival + agreed + 1, 0),
            std::cmp::Ordering::Greater => {
                best = rival.max(best + agreed + 1);
                (rival, agreed) = (best + 1, 0);
            }
        }
    }
    word.rotate_left(best % length.max(1));
}

/// The same word for all the conjugates of a word and of its inverse.
pub(crate) fn standard_relator(word: &Word) -> Word {
    let core = word.cyclically_reduced().1;
    let least = |word: &Word| {
        let mut syllables = word.syllables().to_vec();
        rotate_to_least(&mut syllables);
        Word::new(syllables)
    };
    least(&core).min(least(&core.inverse()))
}

impl Problem {
    pub fn rank(&self) -> usize {
        self.names.len()
    }

    /// The number of syllables in the relators, and of generators.
    pub fn size(&self) -> usize {
        self.relators.iter().map(Word::len).sum::<usize>() + self.rank()
    }

    /// The number of letters in the relators.
    pub fn length(&self) -> usize {
        self.relators.iter().map(Word::letter_count).fold(0, usize::saturating_add)
    }

    /// The presentation with its relators cyclically reduced, and without empty or repeated ones.
    pub fn tidied(mut self) -> Self {
        let mut seen = FxHashSet::default();
        self.relators.retain_mut(|relator| {
            *relator = relator.cyclically_reduced().1;
            !relator.is_empty() && seen.insert(standard_relator(relator))
        });
        self
    }

    /// The sets of generators that relators connect, and last those that are in no relator, if any.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let mut classes = UnionFind::new(self.rank());
        let mut is_used = vec![false; self.rank()];
        for relator in &self.relators {
            for syllable in relator.syllables() {
                classes.union(relator.syllables()[0].0, syllable.0);
                is_used[syllable.0] = true;
            }
        }
        let mut components = vec![Vec::new(); self.rank() + 1];
        let mut firsts = vec![None; self.rank()];
        for generator in 0..self.rank() {
            let first = *firsts[classes.find_mut(generator)].get_or_insert(generator);
            components[if is_used[generator] { first } else { self.rank() }].push(generator);
        }
        components.retain(|component| !component.is_empty());
        components
    }

    /// The presentation on some generators, in ascending order, with the relators that use no other.
    pub fn restricted(&self, generators: &[usize]) -> Self {
        let relators = self.relators.iter().filter_map(|relator| restrict(relator, generators)).collect();
        Self { names: generators.iter().map(|&generator| self.names[generator].clone()).collect(), relators }
    }

    /// The relators of each free factor, in its own generators. Those are given in ascending order.
    pub fn relators_by_factor<'a>(
        &self,
        factors: impl Iterator<Item = &'a [usize]>,
    ) -> Result<Vec<Vec<Word>>> {
        let factors: Vec<&[usize]> = factors.collect();
        let mut owners = vec![0; self.rank()];
        for (factor, generators) in factors.iter().enumerate() {
            generators.iter().for_each(|&generator| owners[generator] = factor);
        }
        let mut relators = vec![Vec::new(); factors.len()];
        for relator in &self.relators {
            let Some(factor) = relator.syllables().first().map(|first| owners[first.0]) else { continue };
            let own = restrict(relator, factors[factor]);
            relators[factor].push(own.ok_or(Error::Internal("a relator joins two free factors"))?);
        }
        Ok(relators)
    }

    /// A word as text, cut short if it is long.
    pub fn show(&self, word: &Word) -> String {
        const SHOWN_SYLLABLES: usize = 64;
        let start = Word::new(word.syllables().iter().take(SHOWN_SYLLABLES).cloned());
        abridged(&start.display(&self.names).to_string())
    }
}

/// A word in some generators, in ascending order, numbered by their places; if it uses no other.
pub(crate) fn restrict(word: &Word, generators: &[usize]) -> Option<Word> {
    let place = |generator: &usize| generators.binary_search(generator).ok();
    word.syllables().iter().map(|(generator, exponent)| Some((place(generator)?, exponent.clone()))).collect()
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN_RELATORS: usize = 12;
        let relators: Vec<String> =
            self.relators.iter().take(SHOWN_RELATORS).map(|relator| self.show(relator)).collect();
        let more = if relators.len() < self.relators.len() { ", ..." } else { "" };
        write!(f, "<{} | {}{more}>", list(&self.names), relators.join(", "))
    }
}
