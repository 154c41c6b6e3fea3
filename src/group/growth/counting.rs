//! Spheres that are only counted, and so need no normal forms where those are long.

use std::ops::Range;

use super::packed::{self, Origin, WordSet};
use super::{Candidates, Spheres};
use crate::{NormalForms, Result, Word};

/// The sizes of the spheres of a group, and shortest words for their elements, from [`Spheres::into_growth`].
#[derive(Debug)]
pub struct Growth<'a, G: NormalForms>(Spheres<'a, G>);

impl<G: NormalForms> Growth<'_, G> {
    /// The number of elements in the current sphere.
    pub fn size(&self) -> usize {
        self.0.outer.len()
    }

    /// Does what [`Spheres::grow`] does.
    ///
    /// # Errors
    /// A limit, after which the current sphere is still the same.
    pub fn grow(&mut self) -> Result<usize> {
        self.0.grow()
    }

    /// Does what [`Spheres::grow_on_threads`] does.
    ///
    /// # Errors
    /// As for [`grow`](Self::grow).
    pub fn grow_on_threads(&mut self, threads: usize, progress: impl FnMut(usize)) -> Result<usize>
    where
        G: Sync,
    {
        self.0.grow_on_threads(threads, progress)
    }

    /// Does what [`Spheres::words`] does.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) unless the spheres came from [`Spheres::with_words`].
    pub fn words(&self) -> Result<impl ExactSizeIterator<Item = Word>> {
        self.0.words()
    }
}

impl<'a, G: NormalForms> Spheres<'a, G> {
    /// Gives up the normal forms of the elements. Where those can be exponentially long, as in a knot group,
    /// spheres that have not grown yet then tell elements apart by an invariant and the word problem.
    ///
    /// ```
    /// use britton::{AnyGroup, Spheres};
    ///
    /// let figure_eight: AnyGroup = "<a, b | aaabABBAb>".parse()?;
    /// let mut growth = Spheres::new(&figure_eight)?.into_growth()?;
    /// assert_eq!([growth.grow()?, growth.grow()?], [4, 12]);
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// A limit.
    pub fn into_growth(mut self) -> Result<Growth<'a, G>> {
        if self.inner.len() == 0
            && self.outer.len() == 1
            && let Some(hash) = self.hash_of_invariant(&Word::default())?
        {
            (self.by_invariant, self.outer) = (true, WordSet::new(self.group.circuit().budget()));
            self.outer.insert(&[], hash, Origin { parent: 0, step: 0 })?;
        }
        Ok(Growth(self))
    }

    fn hash_of_invariant(&self, word: &Word) -> Result<Option<u32>> {
        let Some(vertex) = self.group.__as_vertex() else { return Ok(None) };
        Ok(vertex.invariant(&self.group.evaluate(word)?)?.map(|invariant| packed::hash(&invariant)))
    }

    pub(super) fn are_equal(&self, first: &[u8], second: &[u8]) -> Result<bool> {
        let (mut u, mut v) = (Word::default(), Word::default());
        self.packer.unpack(first, &mut u);
        self.packer.unpack(second, &mut v);
        self.group.is_identity(&self.group.evaluate(&u.inverse().then(&v))?)
    }

    /// The words of some elements of the current sphere, each followed by each move.
    pub(super) fn short_words(&self, range: Range<usize>) -> Result<Candidates> {
        let (mut bytes, mut entries, mut word) = (Vec::new(), Vec::new(), Word::default());
        let mut lease = self.group.circuit().budget().lease();
        for index in range {
            let (packed, origin) = self.outer.get(index);
            self.packer.unpack(packed, &mut word);
            for (step, next) in self.moves.iter().enumerate() {
                if self.inner.len() > 0 && origin.step as usize == step ^ 1 {
                    continue;
                }
                let (neighbour, start) = (word.clone().then(next), bytes.len());
                self.packer.pack(&neighbour, &mut bytes);
                let hash = self.hash_of_invariant(&neighbour)?.unwrap_or_default();
                entries.push((start..bytes.len(), hash, Origin { parent: index as u32, step: step as u32 }));
                lease.resize(bytes.capacity() + entries.capacity() * size_of_val(&entries[0]))?;
            }
        }
        Ok(Candidates { bytes, entries, _lease: lease })
    }
}
