//! A Baumslag–Solitar group as the HNN extension that it is, for explanations.

use super::T;
use crate::group::{PlacedWord, Trace};
use crate::splitting::{Explained, Home, retrace_splitting};
use crate::{Error, Integer, Result, Sign, Word};

/// Gives the Britton-reduced word for a word in a and t, however the group stores its elements.
type Reduce<'a> = &'a dyn Fn(&Word) -> Result<Word>;

/// The pinches are read off the reduced words.
struct Solitar<'a>(Reduce<'a>);

pub(super) fn retrace_solitar(reduce: Reduce, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
    retrace_splitting(&Solitar(reduce), word, trace)
}

impl Explained for Solitar<'_> {
    fn home(&self, generator: usize, _: usize) -> Result<Home<usize>> {
        Ok(if generator == T { Home::Edge(0) } else { Home::Vertex(0) })
    }

    fn stable_letter(&self, _: usize) -> Option<usize> {
        Some(T)
    }

    fn beyond(&self, _: usize, _: Sign) -> usize {
        0
    }

    fn retrace_at(&self, _: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.conclude(&word, "it is a power of a generator of infinite order").map(|()| word)
    }

    fn cross(&self, _: usize, count: &Integer, word: &Word) -> Result<Option<(Integer, Word)>> {
        let run = Word::new([(T, count.clone())]);
        let reduced = self.0(&run.inverse().then(word).then(&run))?;
        let (crossed, image) = match reduced.syllables() {
            [(T, _), image @ .., (T, stuck)] => (count - stuck, image),
            image => (count.clone(), image),
        };
        let image = Word::new(image.iter().cloned());
        if image.mentions(T) {
            return Err(Error::Internal("a conjugate is not spelled as one"));
        }
        Ok(crossed.sign().is_ne().then_some((crossed, image)))
    }
}
