//! Spheres and balls in the Cayley graph, found breadth first through normal forms.

mod packed;

use std::ops::Range;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::group::append_word;
use super::{NormalForm, NormalForms, Word};
use crate::budget::Lease;
use crate::{Error, Result};
use packed::{Origin, Packer, WordSet};

/// A thread finds the neighbours of so many elements at a time.
const SHARE: usize = 8192;

/// Packed neighbours that lie in neither known sphere, each with its place, its hash and its origin.
type Candidates = (Vec<u8>, Vec<(Range<usize>, u32, Origin)>);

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
    packer: Packer,
    /// The sphere before the current one, and the current one.
    inner: WordSet,
    outer: WordSet,
    /// If words are wanted: the origins of the elements of each sphere, from radius 1 on.
    trail: Option<(Vec<Vec<Origin>>, Lease)>,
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
        let moves = generators.iter().flat_map(|word| [word.clone(), word.inverse()]).collect();
        let (packer, mut bytes, mut outer) = (Packer::default(), Vec::new(), WordSet::new(budget));
        packer.pack(group.normal_form(&group.identity())?.word(), &mut bytes);
        outer.insert(&bytes, packed::hash(&bytes), Origin { parent: 0, step: 0 })?;
        Ok(Self { group, moves, packer, inner: WordSet::new(budget), outer, trail: None })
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
        self.grow_by(SHARE, |spheres, range| Ok(vec![spheres.neighbours(range)?]), |_| {})
    }

    /// [`grow`](Self::grow) on several threads, telling now and then how many elements of the
    /// current sphere are done.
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
        self.grow_by(SHARE * threads.clamp(1, 1024), in_parallel, progress)
    }

    fn grow_by(
        &mut self,
        round: usize,
        find: impl Fn(&Self, Range<usize>) -> Result<Vec<Candidates>>,
        mut progress: impl FnMut(usize),
    ) -> Result<usize> {
        self.group.circuit().budget().check()?;
        let mut next = WordSet::new(self.group.circuit().budget());
        for start in (0..self.outer.len()).step_by(round) {
            self.group.circuit().budget().check()?;
            progress(start);
            for (bytes, entries) in find(self, start..self.outer.len().min(start + round))? {
                for (place, hash, origin) in entries {
                    let word = &bytes[place];
                    if !next.contains(word, hash) {
                        next.insert(word, hash, origin)?;
                    }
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

    /// The new neighbours of some elements of the current sphere.
    ///
    /// One element walks from each to its neighbours and back, so that only its end is normalized
    /// again. Elements with one parent stand together, and the parent is unpacked once for all.
    fn neighbours(&self, range: Range<usize>) -> Result<Candidates> {
        let (group, budget) = (self.group, self.group.circuit().budget());
        let (mut bytes, mut entries, mut word, mut lease) =
            (Vec::new(), Vec::new(), Word::default(), budget.lease());
        let (mut g, mut at) = (group.identity(), None::<Origin>);
        for index in range {
            budget.check_round(index)?;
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
                    Ok(())
                })?;
                append_word(group, &mut g, &self.moves[step ^ 1])?;

                let start = bytes.len();
                self.packer.pack(&word, &mut bytes);
                let hash = packed::hash(&bytes[start..]);
                entries.push((start..bytes.len(), hash, Origin { parent: index as u32, step: step as u32 }));
                lease.resize(bytes.capacity() + entries.capacity() * 32)?;
            }
        }
        // In loops of their own, the lookups wait for memory together.
        for sphere in [&self.inner, &self.outer] {
            entries.retain(|(place, hash, _)| !sphere.contains(&bytes[place.clone()], *hash));
        }
        Ok((bytes, entries))
    }

    /// The ball of the given radius, if the spheres have not grown yet.
    ///
    /// Otherwise it is the shell from the current sphere, so many steps outwards.
    ///
    /// # Errors
    /// A limit.
    pub fn into_ball(mut self, radius: usize) -> Result<Ball> {
        let (group, mut graph) = (self.group, DiGraph::new());
        let mut lease = group.circuit().budget().lease();
        let mut index: FxHashMap<NormalForm, NodeIndex> = FxHashMap::default();
        for distance in 0..=radius {
            if distance > 0 && self.grow()? == 0 {
                break;
            }
            for form in self.elements() {
                // Held twice here, and again with its edges in a drawing.
                lease.resize(lease.bytes() + 3 * form.word().bytes() + 256 + 64 * self.moves.len())?;
                index.insert(form.clone(), graph.add_node(form));
            }
        }
        let generators: Vec<Word> = self.moves.into_iter().step_by(2).collect();
        for from in graph.node_indices() {
            group.circuit().budget().check_round(from.index())?;
            let g = group.evaluate(graph[from].word())?;
            for (number, generator) in generators.iter().enumerate() {
                let mut neighbour = g.clone();
                append_word(group, &mut neighbour, generator)?;
                if let Some(&to) = index.get(&group.normal_form(&neighbour)?) {
                    graph.add_edge(from, to, number);
                }
            }
        }
        Ok(Ball { graph, generators })
    }
}

/// A ball in a Cayley graph, from [`Spheres::into_ball`].
///
/// ```
/// use britton::{AnyGroup, Group, Spheres};
///
/// let group: AnyGroup = "cyclic(5)".parse()?;
/// let ball = Spheres::new(&group)?.into_ball(2)?;
/// assert_eq!((ball.graph.node_count(), ball.graph.edge_count()), (5, 5));
/// assert!(ball.dot(&group.generators()).to_string().contains("a⁻²"));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ball {
    /// The elements, sphere by sphere. An edge from g to g x carries the index of x in `generators`.
    pub graph: DiGraph<NormalForm, usize>,
    /// The generators, without their inverses.
    pub generators: Vec<Word>,
}
