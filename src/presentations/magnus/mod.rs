//! One-relator groups, by the method of Magnus.
//!
//! - [`level`]: the recursion, and the groups at which it ends.
//! - [`extension`]: its step, an HNN extension of a group with a simpler relator.
//! - [`free_factor`]: the letters that a relator lacks.
//! - [`heights`]: the homomorphisms to Z, and the test for a free-by-cyclic group.

mod extension;
mod free_factor;
mod graph;
mod heights;
mod level;

use std::sync::Arc;

use super::problem::Problem;
use super::words::{Dehn, LongWord, Method, WordGroup};
use crate::framework::forward;
use crate::groups::{Free, FreeElement};
use crate::{Circuit, Error, Group, Membership, Result, Sign, Subgroup, Subgroups, Word};
use free_factor::Piece;
use level::{Elimination, root_of};

/// The one-relator group ⟨x1, ..., xn | r⟩, for any relator r other than the empty word.
///
/// Its word problem is solved in polynomial time if r is a proper power, or if the group is
/// free-by-cyclic or an ascending extension of a free group. Otherwise Magnus' method can take more
/// memory than there is, and the answer is then a limit. Its [subgroups](Subgroups) are the cyclic
/// ones, and those that lie in a Magnus subgroup: one that omits a generator of r.
///
/// ```
/// use britton::{Circuit, Group, Named, OneRelator, Parse, Subgroups, Word};
///
/// let circuit = Circuit::default();
/// let relator = Word::parse("aaabABBAb", &["a", "b"], &circuit)?;
/// let figure_eight = Named::new(OneRelator::new(2, &relator, circuit)?, ["a", "b"])?;
/// assert!(figure_eight.is_identity(&figure_eight.parse("[(a b)^100, aBAbABab]")?)?);
/// assert!(figure_eight.subgroup_of(&["a"])?.contains(&figure_eight.parse("bABBAb")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OneRelator {
    group: WordGroup,
    magnus: Magnus,
}

forward!([] OneRelator => WordGroup, LongWord, |this| &this.group, this.group.generators());

#[derive(Clone, Debug)]
struct Magnus {
    relator: Word,
    free: Free,
    hierarchy: Piece,
    dehn: Option<Arc<Dehn>>,
}

impl OneRelator {
    /// Makes the group with `rank` generators and this relator. Its Magnus hierarchy is built as words
    /// need it.
    ///
    /// # Errors
    /// Fails with [`Error::Invalid`] for the empty relator, with [`Error::UnknownGenerator`] for an
    /// index of `rank` or more, or if a limit is reached.
    pub fn new(rank: usize, relator: &Word, circuit: Circuit) -> Result<Self> {
        let free = Free::new(rank, circuit)?;
        let core = free.evaluate(relator)?.word().cyclically_reduced().1;
        if core.is_empty() {
            return Err(Error::invalid("the relator is empty; that is a free group"));
        }
        let hierarchy = Piece::new(&core, &free, 0)?;
        let dehn = Dehn::new(&core, root_of(&core)?.0.letter_count()).map(Arc::new);
        let cover = if hierarchy.0.level.known.is_none() {
            heights::cover(rank, &core, free.circuit())
        } else {
            None
        };
        let magnus = Magnus { relator: relator.clone(), free: free.clone(), hierarchy, dehn };
        Ok(Self {
            group: WordGroup { free, cover: cover.map(Arc::new), method: Arc::new(magnus.clone()) },
            magnus,
        })
    }

    /// The subgroup that some words generate, if it lies in a Magnus subgroup.
    pub(super) fn magnus_subgroup(&self, generators: &[Word]) -> Result<Option<Subgroup<Word>>> {
        self.magnus.subgroup(generators)
    }

    /// What kind of group this is, in a few words.
    pub(super) fn kind(&self) -> &'static str {
        match &self.group.cover {
            Some(cover) if cover.is_free_by_cyclic() => "one-relator group, free-by-cyclic",
            Some(_) => "one-relator group, an ascending extension of a free group",
            None if self.magnus.torsion() > 1 => "one-relator group with torsion",
            None => "one-relator group",
        }
    }

    /// Describes each level of the hierarchy in a line, down to a known group. Also returns the base of
    /// the power circuit that this group needs, if any.
    pub(super) fn describe(&self, names: &[String]) -> Result<(Vec<String>, Option<u64>)> {
        let mut piece = &self.magnus.hierarchy;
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
}

impl Magnus {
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
}

impl Method for Magnus {
    fn relators(&self) -> Result<Vec<Word>> {
        Ok(vec![self.relator.clone()])
    }

    fn is_trivial(&self, word: &Word) -> Result<bool> {
        match self.shortened(word)? {
            Some(rest) if self.torsion() > 1 => Ok(rest.is_empty()),
            rest => self.hierarchy.is_trivial(rest.as_ref().unwrap_or(word)),
        }
    }

    fn normal_word(&self, word: &Word) -> Result<Word> {
        self.hierarchy.normal_word(self.shortened(word)?.as_ref().unwrap_or(word))
    }

    fn reduced_word(&self, word: &Word) -> Result<Word> {
        self.hierarchy.reduced_word(self.shortened(word)?.as_ref().unwrap_or(word))
    }

    fn tidy(&self, word: Word) -> Result<Word> {
        Ok(self.shortened(&word)?.unwrap_or(word))
    }

    fn dehn(&self) -> Option<&Dehn> {
        self.dehn.as_deref()
    }

    /// An element of finite order is conjugate to a power of the relator's root.
    fn torsion(&self) -> usize {
        self.hierarchy.0.level.power
    }

    fn subgroup(&self, generators: &[Word]) -> Result<Option<Subgroup<Word>>> {
        let mut letters = self.hierarchy.0.letters.clone();
        letters.sort_by_key(|&letter| generators.iter().any(|word| word.mentions(letter)));
        for letter in letters {
            if let Some(subgroup) = self.subgroup_without(letter, generators)? {
                return Ok(Some(subgroup));
            }
        }
        Ok(None)
    }

    fn powers(&self, word: &Word) -> Result<Subgroup<Word>> {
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
