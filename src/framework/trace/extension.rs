//! An HNN extension as a [`WordSplitting`]. Its pinches are read off the reduced words that it spells.

use super::{Move, PlacedWord, Trace, WordSplitting, retrace_splitting};
use crate::{Error, Integer, Result, Sign, Spell, Word};

/// A call of [`Spell::retrace`] in the base group.
type InBase<'a> = &'a dyn Fn(PlacedWord, &mut Trace) -> Result<PlacedWord>;

struct Extension<'a, G> {
    group: &'a G,
    stable: usize,
    in_base: InBase<'a>,
}

/// Retraces a word in a group whose spelling is Britton-reduced for its last generator, `stable`.
pub(crate) fn retrace_extension<G: Spell>(
    group: &G,
    stable: usize,
    in_base: InBase,
    word: PlacedWord,
    trace: &mut Trace,
) -> Result<PlacedWord> {
    retrace_splitting(&Extension { group, stable, in_base }, word, trace)
}

/// Retraces a word in a Baumslag–Solitar group on a and t, however it stores its elements.
pub(crate) fn retrace_solitar<G: Spell>(
    group: &G,
    word: PlacedWord,
    trace: &mut Trace,
) -> Result<PlacedWord> {
    let in_base = |word: PlacedWord, trace: &mut Trace| {
        trace.conclude(&word, "it is a power of a generator of infinite order").map(|()| word)
    };
    retrace_extension(group, 1, &in_base, word, trace)
}

impl<G: Spell> WordSplitting for Extension<'_, G> {
    fn locate(&self, generator: usize, _: usize) -> Result<(usize, usize)> {
        Ok((0, generator))
    }

    fn generator(&self, _: usize, local: usize) -> usize {
        local
    }

    fn stable_letter(&self, generator: usize, sign: Sign) -> Option<(usize, Move)> {
        (generator == self.stable).then_some((0, Move { edge: 0, sign, to: 0 }))
    }

    fn retrace_at(&self, _: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        (self.in_base)(word, trace)
    }

    fn cross(&self, _: usize, _: usize, count: &Integer, word: &Word) -> Result<Option<(Integer, Word)>> {
        let run = Word::new([(self.stable, count.clone())]);
        let reduced = self.group.word(&self.group.evaluate(&run.inverse().then(word).then(&run))?)?;
        let (crossed, image) = match reduced.syllables() {
            [first, image @ .., last] if first.0 == self.stable && last.0 == self.stable => {
                (count - &last.1, image)
            }
            image => (count.clone(), image),
        };
        let image = Word::new(image.iter().cloned());
        if image.mentions(self.stable) {
            return Err(Error::Internal("a conjugate is not spelled as one"));
        }
        Ok(crossed.sign().is_ne().then_some((crossed, image)))
    }
}
