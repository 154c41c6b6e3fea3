//! A graph of groups as a [`WordSplitting`], for explanations.

use super::layout::{EdgeGroup, Layout, Local};
use crate::framework::{Graph, Move, PlacedWord, Trace, Walk, WordSplitting};
use crate::{Error, Integer, Result, Sign, Spell, Word};

impl<G: Spell, Glue: EdgeGroup<G::Element>> WordSplitting for Layout<G, Glue> {
    fn locate(&self, generator: usize, _: usize) -> Result<(usize, usize)> {
        let vertex = *self.owners.get(generator).ok_or(Error::UnknownGenerator(generator))?;
        Ok((vertex, generator - self.starts[vertex]))
    }

    fn generator(&self, vertex: usize, local: usize) -> usize {
        self.starts[vertex] + local
    }

    fn stable_letter(&self, generator: usize, sign: Sign) -> Option<(usize, Move)> {
        let edge = generator.checked_sub(self.first_stable_letter())?;
        let ends = self.edges[..self.stable_letters].get(edge)?;
        Some((ends.beyond(-sign), Move { edge, sign, to: ends.beyond(sign) }))
    }

    fn route(&self, mut from: usize, mut to: usize) -> Vec<Move> {
        let (mut ascent, mut descent) = (Vec::new(), Vec::new());
        while from != to {
            match (self.homeward[from], self.homeward[to]) {
                ((depth, Some((edge, sign))), (other_depth, _)) if depth >= other_depth => {
                    from = self.edges[edge].beyond(sign);
                    ascent.push(Move { edge, sign, to: from });
                }
                (_, (_, Some((edge, sign)))) => {
                    descent.push(Move { edge, sign: -sign, to });
                    to = self.edges[edge].beyond(sign);
                }
                _ => break,
            }
        }
        ascent.extend(descent.into_iter().rev());
        ascent
    }

    fn retrace_at(&self, vertex: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        self.vertices[vertex].retrace(word, trace)
    }

    /// The reducer goes against the run, reads the word and comes back.
    fn cross(
        &self,
        vertex: usize,
        edge: usize,
        count: &Integer,
        word: &Word,
    ) -> Result<Option<(Integer, Word)>> {
        let sign = Sign::minus_if(count.sign().is_lt());
        let mut walk = Walk::new(self.identity_beyond(edge, sign));
        walk.travel_run(self, edge, -count)?;
        walk.last = Local::new(vertex, self.vertices[vertex].evaluate(word)?);
        walk.travel_run(self, edge, count.clone())?;
        let (crossed, image) = match walk.steps().next_back() {
            Some(stuck) if stuck.count == *count => return Ok(None),
            Some(stuck) => (count - &stuck.count, &stuck.local),
            None => (count.clone(), &walk.last),
        };
        let arrival = &self.vertices[self.edges[edge].beyond(sign)];
        Ok(Some((crossed, arrival.word(&*self.settled(image)?)?)))
    }
}
