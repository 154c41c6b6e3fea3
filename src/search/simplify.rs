//! Tietze moves that make a presentation simpler, with the maps between the old and new generators.

use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

use super::whitehead::Substitution;
use crate::any::list;
use crate::presentation::{Problem, standard_relator};
use crate::word::{gather, spell_out};
use crate::{Circuit, Result, Word};

/// Relators with more letters than this are not searched for common pieces.
const MOST_LETTERS: usize = 20_000;
/// With more generators than this there are no Whitehead moves.
const MOST_WHITEHEAD_RANK: usize = 64;
/// The words that translate between old and new generators may have so many syllables in all.
const MOST_TRANSLATION: usize = 1 << 16;
/// About the steps of the search that it takes to rewrite one syllable.
const SYLLABLE_STEPS: i64 = 40;

/// A presentation of the same group as the original one.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub problem: Problem,
    /// The original generators in the present ones.
    pub images: Vec<Word>,
    /// The present generators in the original ones.
    pub spellings: Vec<Word>,
}

fn substitute_all(words: &[Word], images: &[Word], circuit: &Circuit) -> Result<Vec<Word>> {
    words.iter().map(|word| word.substitute(images, circuit)).collect()
}

/// An upper bound for the syllables of the words after a substitution.
fn size_after(words: &[Word], images: &[Word]) -> usize {
    let size = |(generator, exponent): &(usize, crate::Integer)| match images[*generator].len() {
        short @ (0 | 1) => short,
        _ if images[*generator].cyclically_reduced().1.len() == 1 => images[*generator].len(),
        long => exponent.to_isize().map_or(usize::MAX, isize::unsigned_abs).saturating_mul(long),
    };
    words.iter().flat_map(Word::syllables).map(size).fold(0, usize::saturating_add)
}

impl Stage {
    pub fn new(problem: &Problem) -> Self {
        let letters: Vec<Word> = (0..problem.rank()).map(Word::letter).collect();
        Self { problem: problem.clone(), images: letters.clone(), spellings: letters }
    }

    /// The stage on new generators, unless its words would grow beyond `most` syllables.
    pub fn changed(
        &self,
        names: Vec<String>,
        change: &Substitution,
        most: usize,
        circuit: &Circuit,
    ) -> Result<Option<Self>> {
        let translation =
            size_after(&self.images, &change.images).max(size_after(&change.spellings, &self.spellings));
        if size_after(&self.problem.relators, &change.images) > most
            || translation > MOST_TRANSLATION + self.images.len()
        {
            return Ok(None);
        }
        Ok(Some(Self {
            problem: Problem {
                names,
                relators: substitute_all(&self.problem.relators, &change.images, circuit)?,
            }
            .tidied(),
            images: substitute_all(&self.images, &change.images, circuit)?,
            spellings: substitute_all(&change.spellings, &self.spellings, circuit)?,
        }))
    }

    /// Eliminates generators as long as it can, but keeps those that have a power for a relator. There is no result
    /// if the steps run out.
    pub fn with_only_roots(mut self, steps_left: &mut i64, circuit: &Circuit) -> Result<Option<Self>> {
        let most = 4 * self.problem.size();
        while *steps_left > 0 {
            *steps_left -= SYLLABLE_STEPS * (self.problem.size() + self.images.len()) as i64;
            let mut is_root = vec![false; self.problem.rank()];
            for power in self.problem.relators.iter().filter(|relator| relator.len() == 1) {
                is_root[power.syllables()[0].0] = true;
            }
            match self.eliminate_unless(&|x| is_root[x], most, circuit)? {
                Some(next) => self = next,
                None => return Ok(Some(self)),
            }
        }
        Ok(None)
    }

    /// Eliminates the generator that costs least, among those that occur once in some relator.
    fn eliminate(&self, most: usize, circuit: &Circuit) -> Result<Option<Self>> {
        self.eliminate_unless(&|_| false, most, circuit)
    }

    /// Does the same, but spares some generators unless they are trivial or equal to another letter.
    fn eliminate_unless(
        &self,
        is_spared: &dyn Fn(usize) -> bool,
        most: usize,
        circuit: &Circuit,
    ) -> Result<Option<Self>> {
        let Problem { names, relators } = &self.problem;
        let mut letters = vec![0_usize; names.len()];
        for (generator, exponent) in relators.iter().flat_map(Word::syllables) {
            letters[*generator] = letters[*generator]
                .saturating_add(exponent.to_isize().map_or(usize::MAX, isize::unsigned_abs));
        }
        let mut candidates = Vec::new();
        for (index, relator) in relators.iter().enumerate() {
            let mut mentions = FxHashMap::<usize, usize>::default();
            relator.syllables().iter().for_each(|syllable| *mentions.entry(syllable.0).or_default() += 1);
            let length = relator.letter_count().min(1 << 30) as i64;
            for (place, (generator, exponent)) in relator.syllables().iter().enumerate() {
                let may_go = length <= 2 || !is_spared(*generator);
                if may_go && mentions[generator] == 1 && matches!(exponent.to_i64(), Some(1 | -1)) {
                    let growth = (letters[*generator].min(1 << 30) as i64 - 1) * (length - 2) - length;
                    // Short relators go first, and of two generators the later one.
                    candidates.push((length.min(3), growth, std::cmp::Reverse(*generator), index, place));
                }
            }
        }
        let Some((_, _, _, index, place)) = candidates.into_iter().min() else { return Ok(None) };
        let (before, from_there) = relators[index].syllables().split_at(place);
        let (lost, exponent) = &from_there[0];
        let rest =
            Word::new(from_there[1..].iter().chain(before).cloned()).renamed(|x| x - usize::from(x > *lost));
        let kept: Vec<usize> = (0..names.len()).filter(|x| x != lost).collect();
        let mut images: Vec<Word> = (0..kept.len()).map(Word::letter).collect();
        images.insert(*lost, if exponent.sign().is_gt() { rest.inverse() } else { rest });
        let change = Substitution { images, spellings: kept.iter().copied().map(Word::letter).collect() };
        self.changed(kept.iter().map(|&x| names[x].clone()).collect(), &change, most, circuit)
    }

    fn whitehead(&self, circuit: &Circuit) -> Result<Option<Self>> {
        if self.problem.rank() > MOST_WHITEHEAD_RANK || self.problem.length() > u32::MAX as usize {
            return Ok(None);
        }
        let Some(change) = Substitution::best(&self.problem) else { return Ok(None) };
        self.changed(self.problem.names.clone(), &change, MOST_TRANSLATION, circuit)
    }

    /// Shortens relators by each other.
    pub fn shorten(&self, steps_left: &mut i64, circuit: &Circuit) -> Result<Option<Self>> {
        let mut relators = self.problem.relators.clone();
        for index in 0..relators.len() {
            // x^n reduces every other exponent of x.
            let [(generator, order)] = relators[index].syllables() else { continue };
            let (generator, order) = (*generator, order.clone());
            for other in (0..relators.len()).filter(|&other| other != index) {
                *steps_left -= relators[other].len() as i64;
                let mut reduced = Word::default();
                for (x, exponent) in relators[other].syllables() {
                    reduced.push(
                        *x,
                        if *x == generator {
                            circuit.balanced_remainder(exponent, &order)?
                        } else {
                            exponent.clone()
                        },
                    );
                }
                relators[other] = reduced.cyclically_reduced().1;
            }
        }
        let mut problem = Problem { names: self.problem.names.clone(), relators }.tidied();
        if problem.length() <= MOST_LETTERS {
            replace_long_pieces(&mut problem.relators, steps_left);
            problem = problem.tidied();
        }
        let is_shorter = problem.length() < self.problem.length();
        Ok(is_shorter.then(|| Self {
            problem,
            images: self.images.clone(),
            spellings: self.spellings.clone(),
        }))
    }

    /// Some other presentations of the same length, which multiplying one generator by another reaches.
    pub fn neighbours(&self, taken: &[String], steps_left: &mut i64, circuit: &Circuit) -> Result<Vec<Self>> {
        /// This many neighbours are enough, and with more generators than this there are too many to
        /// choose from.
        const MOST: usize = 48;
        const MOST_RANK: usize = 5;
        let rank = self.problem.rank();
        let names = &self.problem.names;
        let key = |stage: &Self| stage.problem.relators.iter().map(standard_relator).collect::<Vec<_>>();
        let mut found = vec![self.clone()];
        let mut seen = FxHashSet::from_iter([key(self)]);
        let mut next = 0;
        while rank <= MOST_RANK && next < found.len() && found.len() <= MOST && *steps_left > 0 {
            *steps_left -= 4 * SYLLABLE_STEPS * (rank * rank * self.problem.size()) as i64;
            for (a, x) in (0..rank).flat_map(|a| (0..rank).map(move |x| (a, x))).filter(|(a, x)| a != x) {
                for (inverted, backwards) in [(false, false), (true, false), (false, true), (true, true)] {
                    let mut change =
                        Substitution::new(rank, a, |letter, side| (letter, side) == (x, inverted));
                    if backwards {
                        std::mem::swap(&mut change.images, &mut change.spellings);
                    }
                    let moved = found[next].changed(names.clone(), &change, MOST_LETTERS, circuit)?;
                    found.extend(moved.filter(|moved| {
                        moved.problem.length() == self.problem.length() && seen.insert(key(moved))
                    }));
                }
            }
            next += 1;
        }
        Ok(found
            .into_iter()
            .skip(1)
            .take(MOST)
            .map(|stage| stage.named_apart(&self.problem, taken))
            .collect())
    }

    /// The stage with a new name for each generator that is not one of the original ones.
    pub fn named_apart(mut self, original: &Problem, taken: &[String]) -> Self {
        let letters = "xyzuvwpqrcdefghk".chars().map(String::from);
        let mut fresh =
            letters.chain((1..).map(|number| format!("x{number}"))).filter(|name| !taken.contains(name));
        for (name, spelling) in self.problem.names.iter_mut().zip(&self.spellings) {
            *name = match spelling.syllables() {
                [(generator, exponent)] if exponent.to_i64() == Some(1) => original.names[*generator].clone(),
                _ => fresh.next().unwrap_or_default(),
            };
        }
        self
    }

    /// Describes what was done to the original presentation, for people.
    pub fn describe(&self, original: &Problem) -> String {
        let (mut new, mut lost) = (Vec::new(), Vec::new());
        for (name, spelling) in self.problem.names.iter().zip(&self.spellings) {
            if !original.names.contains(name) {
                new.push(format!("{name} = {}", original.show(spelling)));
            }
        }
        for (name, image) in original.names.iter().zip(&self.images) {
            if !self.problem.names.contains(name) {
                lost.push(format!("{name} = {}", self.problem.show(image)));
            }
        }
        let mut actions = Vec::new();
        actions.extend((!new.is_empty()).then(|| format!("introduce {}", list(&new))));
        actions.extend((!lost.is_empty()).then(|| format!("eliminate {}", list(&lost))));
        if actions.is_empty() {
            actions.push("shorten the relators".into());
        }
        format!("{}, which leaves {}", actions.join(" and "), self.problem)
    }
}

/// The moves that are made beside Whitehead's.
#[derive(Clone, Copy)]
pub(super) struct Moves {
    /// Whether relators are shortened by each other, which can hide a power or a commutator.
    pub shortens: bool,
    /// Whether generators are eliminated, which can hide a stable letter.
    pub eliminates: bool,
}

/// The presentations on the way to the simplest one that the moves reach, which comes last. New
/// generators get names that are not `taken`.
pub(super) fn simplify(
    problem: &Problem,
    moves: Moves,
    taken: &[String],
    steps_left: &mut i64,
    circuit: &Circuit,
) -> Result<Vec<Stage>> {
    /// The presentation may grow by this factor on the way, or else to a size that is still small.
    const MOST_GROWTH: usize = 8;
    const SMALL_SIZE: usize = 4000;
    /// Of a long sequence of moves, this many stages are kept beside the last.
    const MOST_STAGES: usize = 16;
    let mut stage = Stage::new(problem);
    let mut stages = Vec::new();
    let most = (MOST_GROWTH * problem.size()).max(SMALL_SIZE);
    while *steps_left > 0 {
        circuit.budget().check()?;
        let size = (stage.problem.size() + stage.images.iter().map(Word::len).sum::<usize>()) as i64;
        let rank = stage.problem.rank();
        *steps_left -= SYLLABLE_STEPS * size;
        // Moves that shorten go before an elimination that lengthens.
        let eliminated = if moves.eliminates { stage.eliminate(most, circuit)? } else { None };
        let mut next = eliminated.clone().filter(|next| next.problem.length() <= stage.problem.length());
        if next.is_none() && moves.shortens {
            next = stage.shorten(steps_left, circuit)?;
        }
        if next.is_none() {
            *steps_left -= SYLLABLE_STEPS * size * rank.min(MOST_WHITEHEAD_RANK) as i64 / 4;
            next = eliminated.map_or_else(|| stage.whitehead(circuit), |eliminated| Ok(Some(eliminated)))?;
        }
        let Some(next) = next else { break };
        stages.truncate(MOST_STAGES);
        stages.push(next.clone());
        stage = next;
    }
    Ok(stages.into_iter().map(|stage| stage.named_apart(problem, taken)).collect())
}

/// Wherever more than half of one relator occurs in another, puts the rest of it in its place.
fn replace_long_pieces(relators: &mut [Word], steps_left: &mut i64) {
    let mut spelled: Vec<Vec<i32>> = relators.iter().map(spell_out).collect();
    for short in 0..relators.len() {
        let length = spelled[short].len();
        let piece = spelled[short].len() / 2 + 1;
        *steps_left -= (length * length / 4 + relators.len() * (SYLLABLE_STEPS as usize + length)) as i64;
        if length == 0 || *steps_left < 0 {
            continue;
        }
        // Each cyclic piece of the relator or of its inverse, with the rest that follows it.
        let turns = [spelled[short].repeat(2), spell_out(&relators[short].inverse()).repeat(2)];
        let rotations = turns.iter().flat_map(|turn| turn.windows(length).take(length));
        let rests: FxHashMap<&[i32], &[i32]> = rotations.map(|rotation| rotation.split_at(piece)).collect();
        for long in (0..relators.len()).filter(|&long| long != short) {
            while spelled[long].len() >= piece && *steps_left > 0 {
                let twice = spelled[long].repeat(2);
                let own = spelled[long].len();
                *steps_left -= (own * (4 + piece / 4)) as i64;
                let Some((start, rest)) =
                    (0..own).find_map(|start| Some((start, rests.get(&twice[start..start + piece])?)))
                else {
                    break;
                };
                let letters = rest
                    .iter()
                    .rev()
                    .map(|letter| -letter)
                    .chain(twice[start + piece..start + own].iter().copied());
                relators[long] = gather(letters).cyclically_reduced().1;
                spelled[long] = spell_out(&relators[long]);
            }
        }
    }
}
