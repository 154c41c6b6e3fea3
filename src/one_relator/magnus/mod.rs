//! The method of Magnus.
//!
//! - [`level`]: the recursion, and the groups at which it ends.
//! - [`extension`]: its step, an HNN extension of a group with a simpler relator.
//! - [`free_factor`]: the letters that a relator lacks.

mod extension;
mod free_factor;
mod graph;
mod level;

use std::sync::Arc;

use super::dehn::Dehn;
use crate::groups::{Free, FreeElement};
use crate::presentation::Problem;
use crate::word::SortStably;
use crate::{Error, Group, Membership, Result, Sign, Subgroup, Subgroups, Word};
use free_factor::Piece;
use graph::Solver;
use level::{Elimination, Level, root_of};

#[derive(Clone, Debug)]
pub(crate) struct Magnus {
    pub relator: Word,
    /// The relator, cyclically reduced.
    pub core: Word,
    free: Free,
    hierarchy: Piece<Level>,
    pub dehn: Option<Arc<Dehn>>,
}

impl Magnus {
    /// Prepares the method for a relator in this free group. The hierarchy is built as words need it.
    pub fn new(relator: &Word, free: &Free) -> Result<Self> {
        let core = free.evaluate(relator)?.word().cyclically_reduced().1;
        if core.is_empty() {
            return Err(Error::invalid("the relator is empty; that is a free group"));
        }
        let hierarchy = Piece::new(&core, |rank, relator| Level::new(rank, relator, free, 0))?;
        let dehn = Dehn::new(&core, root_of(&core)?.0.letter_count()).map(Arc::new);
        Ok(Self { relator: relator.clone(), core, free: free.clone(), hierarchy, dehn })
    }

    /// Whether the group has a better solver than the hierarchy.
    pub fn is_known(&self) -> bool {
        self.hierarchy.0.level.known.is_some()
    }

    /// See [`OneRelator::describe`](crate::OneRelator::describe).
    pub fn describe(&self, names: &[String]) -> Result<(Vec<String>, Option<u64>)> {
        let mut piece = &self.hierarchy;
        let mut lines = Vec::new();
        let mut names: Vec<String> = piece.0.letters.iter().map(|&letter| names[letter].clone()).collect();
        let (mut omitted, mut needed) = (None, None);
        loop {
            let level = &piece.0.level;
            needed = needed.or(level.base);
            let elimination = omitted.map(|letter| level.elimination(letter)).transpose()?;
            let shift = match (elimination, &level.known) {
                (Some(Elimination::Split(extension)), _) => &extension.0,
                (_, Some(known)) => {
                    lines.push(format!("which is {}", known.kind));
                    return Ok((lines, needed));
                }
                _ => &level.extension()?.0,
            };
            let name = |&letter: &usize| {
                let (generator, index) = shift.alphabet.parts(letter);
                format!("{}[{index}]", names[generator])
            };
            let letters = &shift.base.0.letters;
            let place = |letter| letters.partition_point(|&other| other < letter);
            let base = Problem {
                names: letters.iter().map(name).collect(),
                relators: vec![shift.relator.clone().renamed(place)],
            };
            let stable = shift.alphabet.stable.map_or("a new letter", |stable| &names[stable]);
            let [highest, lowest] = [Sign::Plus, Sign::Minus].map(|sign| name(&shift.obstacle(sign)));
            lines.push(format!("HNN extension by {stable}, from the subgroup without {highest} to that without {lowest}, of {base}"));
            (piece, omitted, names) = (&shift.base, Some(place(shift.obstacle(Sign::Plus))), base.names);
        }
    }

    fn shortened(&self, word: &Word) -> Result<Option<Word>> {
        self.dehn.as_ref().map_or(Ok(None), |dehn| dehn.shorten(word, self.free.circuit().budget()))
    }

    /// The subgroup with these generators, if they can all be written without this letter.
    fn subgroup_without(&self, letter: usize, generators: &[Word]) -> Result<Option<Subgroup<Word>>> {
        let mut inside = Vec::new();
        for generator in generators {
            let Some(word) = self.hierarchy.without(letter, generator)? else { return Ok(None) };
            inside.push(self.free.element(word)?);
        }
        let within = InMagnusSubgroup { group: self.clone(), letter, subgroup: self.free.subgroup(&inside)? };
        Ok(Some(Subgroup::new(generators.to_vec(), within)))
    }

    pub fn is_trivial(&self, word: &Word) -> Result<bool> {
        match self.shortened(word)? {
            Some(rest) if self.torsion() > 1 => Ok(rest.is_empty()),
            rest => self.hierarchy.is_trivial(rest.as_ref().unwrap_or(word)),
        }
    }

    pub fn normal_word(&self, word: &Word) -> Result<Word> {
        self.hierarchy.normal_word(self.shortened(word)?.as_ref().unwrap_or(word))
    }

    /// An equal word that is empty if the word is trivial. It is cheaper than a normal one.
    pub fn reduced_word(&self, word: &Word) -> Result<Word> {
        self.hierarchy.reduced_word(self.shortened(word)?.as_ref().unwrap_or(word))
    }

    /// An equal word that is perhaps shorter, and depends on nothing but this one.
    pub fn tidy(&self, word: Word) -> Result<Word> {
        Ok(self.shortened(&word)?.unwrap_or(word))
    }

    /// An element of finite order is conjugate to a power of the relator's root.
    pub fn torsion(&self) -> usize {
        self.hierarchy.0.level.power
    }

    /// The subgroup that some words generate, if it lies in a Magnus subgroup.
    pub fn subgroup(&self, generators: &[Word]) -> Result<Option<Subgroup<Word>>> {
        let mut letters = self.hierarchy.0.letters.clone();
        letters.sort_stably_by(|&letter| generators.iter().any(|word| word.mentions(letter)));
        for letter in letters {
            if let Some(subgroup) = self.subgroup_without(letter, generators)? {
                return Ok(Some(subgroup));
            }
        }
        Ok(None)
    }

    /// The cyclic subgroup that a word generates.
    pub fn powers(&self, word: &Word) -> Result<Subgroup<Word>> {
        self.hierarchy.powers(word)
    }
}

/// A subgroup of the free group on the generators other than one letter of the relator.
struct InMagnusSubgroup {
    group: Magnus,
    letter: usize,
    subgroup: Subgroup<FreeElement>,
}

impl InMagnusSubgroup {
    fn inside(&self, word: &Word) -> Result<Option<FreeElement>> {
        let shorter = if word.mentions(self.letter) { self.group.shortened(word)? } else { None };
        let rewritten = self.group.hierarchy.without(self.letter, shorter.as_ref().unwrap_or(word))?;
        rewritten.map(|word| self.group.free.element(word)).transpose()
    }
}

impl Membership<Word> for InMagnusSubgroup {
    fn contains(&self, word: &Word) -> Result<bool> {
        self.inside(word)?.map_or(Ok(false), |g| self.subgroup.contains(&g))
    }

    fn express(&self, word: &Word) -> Result<Option<Word>> {
        self.inside(word)?.map_or(Ok(None), |g| self.subgroup.express(&g))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.subgroup.relators()
    }

    /// g k(g)⁻¹ is the same throughout the coset of the Magnus subgroup, and the free group chooses
    /// within that.
    fn representative(&self, word: &Word) -> Result<Word> {
        let retracted = self.group.hierarchy.retract(self.letter, word)?;
        let start = word.clone().then(&retracted.inverse());
        Ok(start.then(&self.subgroup.representative(&self.group.free.element(retracted)?)?.word()))
    }
}
