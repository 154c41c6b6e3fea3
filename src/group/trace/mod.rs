//! Retracing a reduction on the word itself, so that a person can follow it.
//!
//! To explain an answer, the word is reduced again by `Spell::__retrace`, with words in the place of
//! elements. Each group rewrites a [`PlacedWord`], and tells a [`Trace`] what it did. Every rewriting is an
//! equation that the group itself has worked out.

mod placed;

use std::fmt;

pub use placed::PlacedWord;
pub(crate) use placed::{Place, joined};

use crate::limits::{TryVec, abridged, steps};
use crate::word::Syllable;
use crate::{Circuit, Integer, Limit, Result, Spell, Word};

/// This many steps are listed, and the others are counted.
const LISTED_STEPS: usize = 40;
/// Of a long word, this many syllables are shown at each end.
const SHOWN_END: usize = 8;
/// An explanation may handle this many syllables in all, and the second number for each syllable of the
/// word.
const ALLOWANCE: usize = 1 << 20;
const ALLOWANCE_PER_SYLLABLE: usize = 32;
/// The steps that a syllable counts for. They are many, so that the groups' own steps matter only where a
/// crossing is out of all proportion to its word.
const SYLLABLE_STEPS: usize = 1024;

/// One step of an [`Explanation`](crate::Explanation): a subword, and what it became.
///
/// The words are in the group's generators. A long one has `...` for its middle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewriting {
    /// The first syllable of the original word from which the subword stems, counted from 1.
    pub first: usize,
    /// The last syllable of the original word from which the subword stems.
    pub last: usize,
    /// The subword, as the earlier steps have left it.
    pub subword: String,
    /// An equal word, which took its place.
    pub image: String,
    /// Why the two are equal, like `pinch of t`.
    pub reason: String,
}

impl fmt::Display for Rewriting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { first, last, subword, image, reason } = self;
        let place = if first == last { format!("{first}") } else { format!("{first}-{last}") };
        write!(f, "at {place}: {subword} -> {image}  ({reason})")
    }
}

/// What has been found out about one word.
#[derive(Debug)]
pub(crate) struct Record {
    names: Vec<String>,
    circuit: Circuit,
    /// The word itself, as text.
    pub word: String,
    pub steps: Vec<Rewriting>,
    /// The number of steps, with those that are not listed.
    pub count: usize,
    /// What is left and why that is not the identity, unless nothing is left.
    pub rest: Option<(String, String)>,
}

impl Record {
    /// Retraces the reduction of a word. After an error, the record holds the steps so far. Too
    /// much work is a [`Limit::Size`].
    pub fn of(group: &impl Spell, word: &Word) -> (Self, Result<()>) {
        let mut record = Self {
            names: group.generators(),
            circuit: group.circuit().clone(),
            word: String::new(),
            steps: Vec::new(),
            count: 0,
            rest: None,
        };
        let mut trace = Trace { record: &mut record, outward: &|x| Ok(Word::letter(x)), is_last: true };
        let allowance = (ALLOWANCE + ALLOWANCE_PER_SYLLABLE * word.len()) as u64 * SYLLABLE_STEPS as u64;
        let retraced = steps::within(allowance, || {
            trace.record.word = trace.text(word.syllables())?;
            group.__retrace(PlacedWord::of(word), &mut trace).map(drop)
        });
        let outcome = retraced.and_then(|retraced| retraced.ok_or(Limit::Size.into()));
        (record, outcome)
    }
}

/// The record of a reduction, as one of the groups inside the user's group sees it.
pub struct Trace<'a> {
    record: &'a mut Record,
    /// Each generator of this group, as a word in the user's.
    outward: &'a dyn Fn(usize) -> Result<Word>,
    /// Whether the word at hand is all that is left of the user's.
    is_last: bool,
}

impl fmt::Debug for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace").field("record", &self.record).finish_non_exhaustive()
    }
}

/// The texts of some factors with `*` between them, without the middle of a long product.
fn product<T>(factors: &[T], text: impl Fn(&T) -> Result<String>) -> Result<String> {
    let all = |factors: &[T]| factors.iter().map(&text).try_vec().map(|all| all.join("*"));
    match factors.len() {
        0 => Ok("1".into()),
        length if length <= 3 * SHOWN_END => all(factors),
        length => {
            let start = all(&factors[..SHOWN_END])?;
            let end = all(&factors[length - SHOWN_END..])?;
            Ok(format!("{start}*...{} more...*{end}", length - 2 * SHOWN_END))
        }
    }
}

impl Trace<'_> {
    /// Counts work on so many syllables.
    pub(crate) fn spend(&self, syllables: usize) -> Result<()> {
        let budget = self.record.circuit.budget();
        budget.spend(syllables.saturating_mul(SYLLABLE_STEPS))?;
        budget.admit(syllables.saturating_mul(4 * size_of::<(Syllable, Place)>()))
    }

    fn power_text(&self, base: &str, exponent: &Integer) -> Result<String> {
        const LONGEST_BARE_EXPONENT: usize = 60;
        Ok(match exponent.as_inline() {
            Some(1) => base.into(),
            Some(small) => format!("{base}^{small}"),
            None => match self.record.circuit.print(exponent)? {
                text if text.contains(":=") => format!("{base}^(...)"),
                text if text.contains([' ', '^']) || text.len() > LONGEST_BARE_EXPONENT => {
                    format!("{base}^({})", abridged(&text))
                }
                text => format!("{base}^{text}"),
            },
        })
    }

    /// A word of this group in the user's generators. A generator that is a longer word there stands
    /// in brackets.
    pub(crate) fn text(&self, word: &[Syllable]) -> Result<String> {
        let plain =
            |(generator, exponent): &Syllable| self.power_text(&self.record.names[*generator], exponent);
        product(word, |(generator, exponent)| match (self.outward)(*generator)?.syllables() {
            [(generator, own)] => plain(&(*generator, self.record.circuit.multiply(own, exponent)?)),
            longer => self.power_text(&format!("({})", product(longer, plain)?), exponent),
        })
    }

    /// Whether the word at hand is all that is left of the user's.
    pub(crate) fn is_last(&self) -> bool {
        self.is_last
    }

    pub(crate) fn circuit(&self) -> &Circuit {
        &self.record.circuit
    }

    /// Retraces a word in a part of this group. `rename` tells which generator of this group each of the
    /// part's is, and the word is the last unless more than it is left.
    pub(crate) fn in_part(
        &mut self,
        rename: &dyn Fn(usize) -> usize,
        is_last: bool,
        retrace: impl FnOnce(&mut Trace) -> Result<PlacedWord>,
    ) -> Result<PlacedWord> {
        let outer = self.outward;
        let outward = |generator| outer(rename(generator));
        retrace(&mut Trace { record: self.record, outward: &outward, is_last: is_last && self.is_last })
    }

    /// Retraces a word in a part of this group whose generators come after `offset` others.
    pub(crate) fn at_offset(
        &mut self,
        offset: usize,
        word: PlacedWord,
        retrace: impl FnOnce(PlacedWord, &mut Trace) -> Result<PlacedWord>,
    ) -> Result<PlacedWord> {
        let own = word.renamed(|generator| generator - offset);
        let rest = self.in_part(&|generator| generator + offset, true, |trace| retrace(own, trace))?;
        Ok(rest.renamed(|generator| generator + offset))
    }

    /// The number of steps so far.
    fn count(&self) -> usize {
        self.record.count
    }

    /// Notes that a subword became another. A step that the user could not see is left out.
    pub(crate) fn step(&mut self, place: Place, subword: &Word, image: &Word, reason: &str) -> Result<()> {
        let (subword, image) = (self.text(subword.syllables())?, self.text(image.syllables())?);
        self.note(place, subword, image, reason);
        Ok(())
    }

    fn note(&mut self, (first, last): Place, subword: String, image: String, reason: &str) {
        if subword == image {
            return;
        }
        self.record.count += 1;
        if self.record.steps.len() < LISTED_STEPS {
            self.record.steps.push(Rewriting { first, last, subword, image, reason: reason.into() });
        }
    }

    /// Notes why a word that cannot be reduced any further is not the identity.
    pub(crate) fn conclude(&mut self, word: &PlacedWord, reason: &str) -> Result<()> {
        if self.is_last && !word.is_empty() {
            self.record.rest = Some((self.text(word.syllables())?, reason.into()));
        }
        Ok(())
    }

    /// Retraces a word in a group whose letters cannot cancel but freely.
    pub(crate) fn freely(&mut self, word: PlacedWord) -> Result<PlacedWord> {
        self.conclude(&word, "it is a freely reduced word in a free group").map(|()| word)
    }

    /// Retraces a word in a group that is not split. `method` tells how that group computes, like
    /// `in an abelian group`.
    pub(crate) fn directly<G: Spell + ?Sized>(
        &mut self,
        group: &G,
        mut word: PlacedWord,
        method: &str,
    ) -> Result<PlacedWord> {
        let (Some(place), before) = (word.place(), word.word()) else { return Ok(word) };
        self.spend(before.len())?;
        let g = group.evaluate(&before)?;
        let after = if group.is_identity(&g)? { Word::default() } else { group.word(&g)? };
        if after.letter_count() < before.letter_count() {
            self.step(place, &before, &after, &format!("computed {method}"))?;
            word = PlacedWord::at(place, &after);
        }
        self.conclude(&word, &format!("it was computed {method}, and is not the identity"))?;
        Ok(word)
    }

    /// Retraces a word in the same group on other generators. `images` gives the present ones in
    /// those, and `spelling` one of those in the present ones.
    pub(crate) fn translated(
        &mut self,
        word: PlacedWord,
        images: &[Word],
        spelling: &dyn Fn(usize) -> Word,
        retrace: impl FnOnce(PlacedWord, &mut Trace) -> Result<PlacedWord>,
    ) -> Result<PlacedWord> {
        let Some(place) = word.place() else { return Ok(word) };
        let translated = self.substitute(&word, &|generator| images[generator].clone())?;
        let before = self.is_last.then(|| self.text(word.syllables())).transpose()?;
        let circuit = self.record.circuit.clone();
        let outer = self.outward;
        let count = self.count();
        let outward = |generator| {
            let mut word = Word::default();
            for (letter, exponent) in spelling(generator).syllables() {
                word.append(outer(*letter)?.power(exponent, &circuit)?);
            }
            Ok(word)
        };
        let mut inner = Trace { record: self.record, outward: &outward, is_last: self.is_last };
        if let Some(before) = before {
            let after = inner.text(translated.syllables())?;
            inner.note(place, before, after, "in the generators on which the group is solved");
        }
        let rest = retrace(translated, &mut inner)?;
        // Nothing reads the last word, and a word on which nothing was done is best left as it was.
        if self.is_last || (self.count() == count && !rest.is_empty()) {
            return Ok(word);
        }
        self.substitute(&rest, spelling)
    }

    fn substitute(&mut self, word: &PlacedWord, image: &dyn Fn(usize) -> Word) -> Result<PlacedWord> {
        let mut result = PlacedWord::default();
        for ((generator, exponent), place) in word.iter() {
            let image = image(*generator);
            if image.cyclically_reduced().1.len() > 1 {
                let times = Word::new([(0, exponent.clone())]).letter_count();
                self.spend(times.saturating_mul(image.len()))?;
            }
            result.append(&PlacedWord::at(place, &image.power(exponent, &self.record.circuit)?));
        }
        Ok(result)
    }
}
