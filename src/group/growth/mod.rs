//! Spheres and balls in the Cayley graph, found breadth first through normal forms.

mod ball;
mod counting;
mod packed;

use std::ops::Range;

use super::append_word;
use crate::limits::Lease;
use crate::{Error, Limit, NormalForm, NormalForms, Result, Word};
pub use ball::Ball;
pub use counting::Growth;
use packed::{Origin, Packer, WordSet};

/// A thread finds the neighbours of so many elements at a time.
const SHARE: usize = 8192;
const MOST_THREADS: usize = 1024;

/// The neighbours of some elements that lie in neither known sphere.
struct Candidates {
    /// The packed words.
    bytes: Vec<u8>,
    /// The place of each word, its hash and its origin.
    entries: Vec<(Range<usize>, u32, Origin)>,
    _lease: Lease,
}

/// The spheres of a group, one after another. Only the last two are kept, and the one being found.
///
/// ```
/// use britton::{AnyGroup, Spheres};
///
/// let group: AnyGroup = "bs(1,2)".parse()?;
/// let mut spheres = Spheres::new(&group)?;
/// let sizes: Vec<usize> = (0..4).map(|_| spheres.grow()).collect::<Result<_, _>>()?;
/// assert_eq!(sizes, [4, 12, 26, 50]);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Debug)]
pub struct Spheres<'a, G: NormalForms> {
    group: &'a G,
    /// Each generator and then its inverse.
    moves: Vec<Word>,
    _moves_lease: Lease,
    packer: Packer,
    /// The sphere before the current one, and the current one.
    inner: WordSet,
    outer: WordSet,
    /// If words are wanted: the origins of the elements of each sphere, from radius 1 on.
    trail: Option<(Vec<Vec<Origin>>, Lease)>,
    /// Whether the spheres hold short words and the hashes of invariants, in place of normal forms.
    by_invariant: bool,
}

impl<'a, G: NormalForms> Spheres<'a, G> {
    /// Starts at radius 0, on the group's standard generators.
    ///
    /// # Errors
    /// A limit.
    pub fn new(group: &'a G) -> Result<Self> {
        Self::with_generators(group, &(0..group.rank()).map(|x| Word::from([(x, 1)])).collect::<Vec<_>>())
    }

    /// Starts at radius 0, in the subgroup that these words and their inverses generate.
    ///
    /// # Errors
    /// A limit.
    pub fn with_generators(group: &'a G, generators: &[Word]) -> Result<Self> {
        let budget = group.circuit().budget();
        let mut lease = budget.lease();
        lease.resize(generators.iter().map(|word| 2 * (size_of::<Word>() + word.bytes())).sum())?;
        let moves = generators.iter().flat_map(|word| [word.clone(), word.inverse()]).collect();
        let (packer, mut bytes, mut outer) = (Packer::new(budget), Vec::new(), WordSet::new(budget));
        packer.pack(group.normal_form(&group.identity())?.word(), &mut bytes);
        outer.insert(&bytes, packed::hash(&bytes), Origin { parent: 0, step: 0 })?;
        Ok(Self {
            group,
            moves,
            _moves_lease: lease,
            packer,
            inner: WordSet::new(budget),
            outer,
            trail: None,
            by_invariant: false,
        })
    }

    /// Makes the spheres remember how each element was reached, for [`words`](Self::words). That takes
    /// eight more bytes for each element of the ball.
    ///
    /// ```
    /// use britton::{AnyGroup, Spheres, Word};
    ///
    /// let group: AnyGroup = "cyclic(4)".parse()?;
    /// let mut spheres = Spheres::new(&group)?.with_words()?;
    /// spheres.grow()?;
    /// spheres.grow()?;
    /// assert_eq!(spheres.words()?.collect::<Vec<_>>(), [Word::from([(0, 2)])]);
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if the spheres have grown already.
    pub fn with_words(mut self) -> Result<Self> {
        if self.inner.len() > 0 || self.outer.len() == 0 {
            return Err(Error::invalid("words can be remembered only from radius 0 on"));
        }
        self.trail = Some((Vec::new(), self.group.circuit().budget().lease()));
        Ok(self)
    }

    /// A shortest word for each element of the current sphere, in the order of
    /// [`elements`](Self::elements). Its letters are the generators that the spheres were made with.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the spheres come from [`with_words`](Self::with_words).
    pub fn words(&self) -> Result<impl ExactSizeIterator<Item = Word>> {
        let (trail, _) =
            self.trail.as_ref().ok_or_else(|| Error::invalid("words need `Spheres::with_words`"))?;
        Ok((0..self.outer.len()).map(move |mut index| {
            let mut way_back = Word::default();
            for origins in trail.iter().rev() {
                let Origin { parent, step } = origins[index];
                way_back.push(step as usize / 2, if step % 2 == 0 { -1 } else { 1 });
                index = parent as usize;
            }
            way_back.inverse()
        }))
    }

    /// The elements of the current sphere, in an order that is the same in every run.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = NormalForm> {
        (0..self.outer.len()).map(|index| {
            let mut word = Word::default();
            self.packer.unpack(self.outer.get(index).0, &mut word);
            NormalForm(word)
        })
    }

    /// Goes to the next sphere, and gives its size. It costs a normal form for each element of the
    /// current sphere and each generator or inverse.
    ///
    /// # Errors
    /// A limit, after which the current sphere is still the same.
    pub fn grow(&mut self) -> Result<usize> {
        self.grow_by(SHARE, |spheres, range| vec![spheres.neighbours(range)], |_| {})
    }

    /// [`grow`](Self::grow) on several threads, telling now and then how many elements of the
    /// current sphere are done. Where memory runs short, it goes on with one thread.
    ///
    /// # Errors
    /// As for [`grow`](Self::grow).
    pub fn grow_on_threads(&mut self, threads: usize, progress: impl FnMut(usize)) -> Result<usize>
    where
        G: Sync,
    {
        let in_parallel = |spheres: &Self, range: Range<usize>| {
            let mut shares = range.clone().step_by(SHARE).map(|start| start..range.end.min(start + SHARE));
            let own = shares.next().unwrap_or_default();
            std::thread::scope(|scope| {
                let spawn = |share: Range<usize>| {
                    let theirs = share.clone();
                    std::thread::Builder::new()
                        .spawn_scoped(scope, || spheres.neighbours(theirs))
                        .map_err(|_| share)
                };
                let helpers: Vec<_> = shares.map(spawn).collect();
                let own = spheres.neighbours(own);
                let theirs = helpers.into_iter().map(|helper| match helper {
                    Ok(helper) => helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                    Err(share) => spheres.neighbours(share),
                });
                std::iter::once(own).chain(theirs).collect()
            })
        };
        self.grow_by(SHARE * threads.clamp(1, MOST_THREADS), in_parallel, progress)
    }

    /// Goes to the next sphere in rounds of so many elements. `find` gives the candidates of each share
    /// of a round.
    fn grow_by(
        &mut self,
        mut round: usize,
        find: impl Fn(&Self, Range<usize>) -> Vec<Result<Candidates>>,
        mut progress: impl FnMut(usize),
    ) -> Result<usize> {
        self.group.circuit().budget().check()?;
        let mut next = WordSet::new(self.group.circuit().budget());
        let mut done = 0;
        while done < self.outer.len() {
            self.group.circuit().budget().check()?;
            progress(done);
            for candidates in find(self, done..self.outer.len().min(done + round)) {
                match candidates.and_then(|candidates| self.add(&candidates, &mut next)) {
                    Ok(()) => done += SHARE,
                    // One thread holds fewer candidates, and the threads must not decide the outcome.
                    Err(Error::Limit(Limit::Memory)) if round > SHARE => {
                        round = SHARE;
                        break;
                    }
                    Err(error) => return Err(error),
                }
            }
        }
        if let Some((trail, lease)) = &mut self.trail {
            lease.resize(lease.bytes() + 2 * size_of::<Vec<Origin>>() + next.len() * size_of::<Origin>())?;
            trail.push((0..next.len()).map(|index| next.get(index).1).collect());
        }
        self.inner = std::mem::replace(&mut self.outer, next);
        Ok(self.outer.len())
    }

    /// Whether a sphere has the element with this packed word and this hash.
    #[inline]
    fn has(&self, sphere: &WordSet, word: &[u8], hash: u32) -> Result<bool> {
        for other in sphere.with_hash(hash) {
            if other == word || self.by_invariant && self.are_equal(word, other)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn add(&self, candidates: &Candidates, sphere: &mut WordSet) -> Result<()> {
        for (place, hash, origin) in &candidates.entries {
            let word = &candidates.bytes[place.clone()];
            if !self.has(sphere, word, *hash)? {
                sphere.insert(word, *hash, *origin)?;
            }
        }
        Ok(())
    }

    /// The new neighbours of some elements of the current sphere.
    fn neighbours(&self, range: Range<usize>) -> Result<Candidates> {
        let mut candidates =
            if self.by_invariant { self.short_words(range)? } else { self.normal_forms(range)? };
        let (Candidates { bytes, entries, .. }, mut failure) = (&mut candidates, Ok(()));
        // In loops of their own, the lookups wait for memory together.
        for sphere in [&self.inner, &self.outer] {
            entries.retain(|(place, hash, _)| {
                failure.is_ok()
                    && self.has(sphere, &bytes[place.clone()], *hash).map_err(|error| failure = Err(error))
                        == Ok(false)
            });
        }
        failure.map(|()| candidates)
    }

    /// The normal forms of the neighbours of some elements of the current sphere.
    ///
    /// One element walks from each to its neighbours and back, so that only its end is normalized
    /// again. Elements with one parent stand together, and the parent is unpacked once for all.
    fn normal_forms(&self, range: Range<usize>) -> Result<Candidates> {
        let (group, budget) = (self.group, self.group.circuit().budget());
        let (mut bytes, mut entries, mut word, mut lease) =
            (Vec::new(), Vec::new(), Word::default(), budget.lease());
        // The word that is read or spelled is held beside the element that it stands for.
        let mut word_lease = budget.lease();
        let (mut g, mut at) = (group.identity(), None::<Origin>);
        for index in range {
            budget.round()?;
            // The identity, at radius 0, has no origin.
            let origin = (self.inner.len() > 0).then(|| self.outer.get(index).1);
            if let Some(origin) = origin {
                match at.replace(origin).filter(|sibling| sibling.parent == origin.parent) {
                    Some(sibling) => append_word(group, &mut g, &self.moves[sibling.step as usize ^ 1])?,
                    None => {
                        self.packer.unpack(self.inner.get(origin.parent as usize).0, &mut word);
                        g = group.evaluate(&word)?;
                    }
                }
                append_word(group, &mut g, &self.moves[origin.step as usize])?;
            }
            for step in (0..self.moves.len())
                .filter(|step| origin.is_none_or(|origin| origin.step as usize != step ^ 1))
            {
                append_word(group, &mut g, &self.moves[step])?;
                group.normalize(&mut g)?;
                word.clear();
                group.spell(&g, &mut |generator, exponent| {
                    word.push(generator, exponent);
                    if word.bytes() > word_lease.bytes() {
                        budget.check()?;
                        word_lease.resize(word.bytes() + word.bytes() / 8)?;
                    }
                    Ok(())
                })?;
                append_word(group, &mut g, &self.moves[step ^ 1])?;

                let start = bytes.len();
                self.packer.pack(&word, &mut bytes);
                let hash = packed::hash(&bytes[start..]);
                entries.push((start..bytes.len(), hash, Origin { parent: index as u32, step: step as u32 }));
                lease.resize(bytes.capacity() + entries.capacity() * size_of_val(&entries[0]))?;
            }
        }
        Ok(Candidates { bytes, entries, _lease: lease })
    }
}
