//! A presentation in the shape of an HNN extension, and the moves that make it a true one.
//!
//! In a lifted relator, each innermost t u t⁻¹ gets a letter y, and leaves the pair t u t⁻¹ = y behind. What
//! remains of the relator lies in the base. Then two kinds of Tietze move take turns:
//!
//! - A relator of the base eliminates one of its letters.
//! - Folding finds a relation among the u, which the other side must satisfy too; and the other way round.
//!   For a knot, that is a compression of the Seifert surface.
//!
//! If no relator is left, the base is free and both sides of the edge are free bases of their subgroups.

use rustc_hash::FxHashMap;

use crate::group::numbered;
use crate::groups::{Folded, Free};
use crate::limits::TryVec;
use crate::one_relator::Alphabet;
use crate::presentation::{Problem, restrict};
use crate::search::simplify::{Moves, Stage, simplify};
use crate::search::splittings::Candidate;
use crate::splitting::Pairs;
use crate::word::SortStably;
use crate::{Circuit, Error, Integer, Membership, Result, Word};

/// The steps for simplifying the relators of the base, for each of their letters.
const SIMPLIFYING_STEPS: usize = 20_000;

pub struct Extension {
    /// The letter t. The others are those of the base.
    stable: usize,
    /// The words u and v of each relation t u t⁻¹ = v.
    pairs: Pairs,
    relators: Vec<Word>,
    /// The generators of the lifted presentation, in the letters.
    images: Vec<Word>,
    /// The letters in those generators, or `None` for one that has been eliminated.
    spellings: Vec<Option<Word>>,
    circuit: Circuit,
}

impl Extension {
    /// Lifts the relators. The letter x₀ has the number of its generator x, and so has t.
    pub fn new(problem: &Problem, alphabet: &Alphabet, circuit: &Circuit) -> Result<Self> {
        let stable = alphabet.stable.ok_or(Error::Internal("a cover has no stable letter"))?;
        let (mut images, mut spellings) = (Vec::new(), Vec::new());
        for (x, &rise) in alphabet.rises.iter().enumerate() {
            let mut spelling = Word::default();
            if x == stable {
                spelling.extend(alphabet.stable_power(&1.into()));
            } else {
                alphabet.lower(&Word::letter(alphabet.letter(x, 0)), &mut spelling, circuit)?;
            }
            images.push(Word::from([(x, i64::from(x != stable)), (stable, rise)]));
            spellings.push(Some(spelling));
        }
        let (pairs, relators) = (Vec::new(), Vec::new());
        let mut extension = Self { stable, pairs, relators, images, spellings, circuit: circuit.clone() };
        let mut known = FxHashMap::default();
        for relator in &problem.relators {
            let rest = extension.bracket(alphabet.lifted(relator, circuit)?, &mut known)?;
            extension.relators.push(rest);
        }
        Ok(extension)
    }

    /// Gives a letter to each bracket of a lifted relator, and returns the word that remains. `known` has the
    /// letters that words have got so far.
    fn bracket(
        &mut self,
        mut lifted: Vec<(usize, i64, Integer)>,
        known: &mut FxHashMap<Word, Word>,
    ) -> Result<Word> {
        let Some(lowest) = (0..lifted.len()).min_by_key(|&place| lifted[place].1) else {
            return Ok(Word::default());
        };
        lifted.rotate_left(lowest);
        let floor = lifted[0].1;
        lifted.push((self.stable, floor, 0.into()));
        // The word so far in the innermost open bracket, and those in the others.
        let (mut word, mut outer) = (Word::default(), Vec::new());
        for (x, height, exponent) in lifted {
            let depth = (height - floor) as usize;
            self.circuit.budget().spend(size_of::<Word>() * depth.abs_diff(outer.len()))?;
            while outer.len() < depth {
                outer.push(std::mem::take(&mut word));
            }
            for before in outer.split_off(depth).into_iter().rev() {
                if !word.is_empty() && !known.contains_key(&word) {
                    let letter = Word::letter(self.spellings.len());
                    self.spellings.push(Some(self.spelled(&word.conjugated(&Word::letter(self.stable)))?));
                    known.extend([(word.inverse(), letter.inverse()), (word.clone(), letter.clone())]);
                    self.pairs.push((word.clone(), letter));
                }
                word = before.then(known.get(&word).unwrap_or(&word));
            }
            word.push(x, exponent);
        }
        Ok(word)
    }

    /// A word of the letters, in the generators of the lifted presentation.
    fn spelled(&self, word: &Word) -> Result<Word> {
        word.replaced(&|letter| self.spellings[letter].as_ref(), &self.circuit)
    }

    pub fn has_free_base(&self) -> bool {
        self.relators.is_empty()
    }

    /// The number of letters in all relations.
    pub fn size(&self) -> usize {
        self.words().map(Word::letter_count).fold(0, usize::saturating_add)
    }

    fn words(&self) -> impl Iterator<Item = &Word> {
        self.pairs.iter().flat_map(|(u, v)| [u, v]).chain(&self.relators)
    }

    /// Makes moves until there are none.
    pub fn mended(mut self) -> Result<Self> {
        loop {
            // Folding goes first, since it is cheap and can bring a shorter relator.
            let has_folded = [self.fold(false)?, self.fold(true)?].contains(&true);
            if !self.eliminate()? && !has_folded {
                return Ok(self);
            }
        }
    }

    /// Makes the u a free basis of the subgroup that they generate, or else the v. Tells whether they were not.
    fn fold(&mut self, is_image: bool) -> Result<bool> {
        let sides = |(u, v): (Word, Word)| if is_image { (v, u) } else { (u, v) };
        let (own, other): (Vec<Word>, Vec<Word>) = self.pairs.iter().cloned().map(sides).unzip();
        let graph = Folded::new(own.iter(), &Free::new(self.spellings.len(), self.circuit.clone())?)?;
        let relations = graph.relators()?;
        if relations.is_empty() {
            return Ok(false);
        }
        for relation in relations {
            self.relators.push(relation.substitute(&other, &self.circuit)?);
        }
        self.pairs.clear();
        for (word, value) in graph.basis()? {
            self.pairs.push(sides((word, value.substitute(&other, &self.circuit)?)));
        }
        Ok(true)
    }

    /// Eliminates letters by all relators of the base together, or else by one. Tells whether it could.
    fn eliminate(&mut self) -> Result<bool> {
        self.relators =
            Problem { names: Vec::new(), relators: std::mem::take(&mut self.relators) }.tidied().relators;
        self.relators.sort_stably_by(Word::letter_count);
        let count = self.relators.len();
        let singles = (0..if count > 1 { count } else { 0 }).map(|place| place..place + 1);
        for chosen in std::iter::once(0..count).chain(singles) {
            if self.eliminate_by(chosen)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn eliminate_by(&mut self, chosen: std::ops::Range<usize>) -> Result<bool> {
        let mut uses = vec![0; self.spellings.len()];
        self.words().flat_map(Word::syllables).for_each(|syllable| uses[syllable.0] += 1);
        // Of two letters the later one is eliminated, so the rarest come last.
        let relators = &self.relators[chosen];
        let mut letters: Vec<usize> =
            relators.iter().flat_map(Word::syllables).map(|syllable| syllable.0).collect();
        letters.sort_stably_by(|&letter| (std::cmp::Reverse(uses[letter]), letter));
        letters.dedup();
        let places: FxHashMap<usize, usize> = letters.iter().copied().zip(0..).collect();
        let relators =
            relators.iter().map(|relator| relator.clone().renamed(|letter| places[&letter])).collect();
        let problem = Problem { names: numbered("y", letters.len()), relators };

        let granted = SIMPLIFYING_STEPS.saturating_mul(problem.length()).min(u32::MAX as usize) as i64;
        let mut left = granted;
        let moves = Moves { shortens: false, eliminates: true };
        let stages = simplify(&problem, moves, &[], &mut left, &self.circuit)?;
        self.circuit.budget().spend((granted - left) as usize + self.size())?;
        // Moves after the last elimination would only lengthen the pairs.
        let fewest = stages.into_iter().min_by_key(|stage| stage.problem.rank());
        let Some(stage) = fewest.filter(|stage| stage.problem.rank() < letters.len()) else {
            return Ok(false);
        };

        let in_letters = |word: &Word| word.clone().renamed(|place| letters[place]);
        let spellings = stage.spellings.iter().map(|word| self.spelled(&in_letters(word))).try_vec()?;
        let mut spellings = spellings.into_iter();
        letters.iter().for_each(|&letter| self.spellings[letter] = spellings.next());
        let images: Vec<Word> = stage.images.iter().map(in_letters).collect();
        let pairs = self.pairs.iter_mut().flat_map(|(u, v)| [u, v]);
        for word in pairs.chain(&mut self.relators).chain(&mut self.images) {
            *word =
                word.replaced(&|letter| places.get(&letter).map(|&place| &images[place]), &self.circuit)?;
        }
        self.relators.retain(|relator| !relator.is_empty());
        Ok(true)
    }

    /// The presentation, as a stage that follows the lifted one, and its splitting.
    pub fn presentation(&self, lifted: &Stage, circuit: &Circuit) -> Result<(Stage, Candidate)> {
        let letters: Vec<usize> =
            (0..self.spellings.len()).filter(|&x| self.spellings[x].is_some()).collect();
        let own =
            |word: &Word| restrict(word, &letters).ok_or(Error::Internal("an eliminated letter is in use"));
        let stable = letters.partition_point(|&letter| letter < self.stable);
        let (mut pairs, mut relators) = (Vec::new(), self.relators.iter().map(own).try_vec()?);
        for (u, v) in &self.pairs {
            let (u, v) = (own(u)?, own(v)?);
            relators.push(u.conjugated(&Word::letter(stable)).then(&v.inverse()));
            pairs.push((u, v));
        }
        let images = self.images.iter().map(own).try_vec()?;
        let spellings = self.spellings.iter().flatten();
        let stage = Stage {
            problem: Problem { names: numbered("y", letters.len()), relators },
            images: lifted.images.iter().map(|word| word.substitute(&images, circuit)).try_vec()?,
            spellings: spellings.map(|word| word.substitute(&lifted.spellings, circuit)).try_vec()?,
        };
        let base = (0..letters.len()).filter(|&letter| letter != stable).collect();
        Ok((stage, Candidate { vertices: vec![base], stable_letter: Some(stable), pairs }))
    }
}
