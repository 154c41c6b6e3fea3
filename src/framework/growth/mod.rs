//! Spheres and balls in the Cayley graph, found breadth first through normal forms.

mod packed;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::group::append_word;
use super::{NormalForm, NormalForms, Word};
use crate::Result;
use packed::{Packer, WordSet};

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
    inner: WordSet,
    /// An element's tag is the move that leads back to the inner sphere.
    outer: WordSet,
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
        let (mut packer, mut bytes, mut outer) = (Packer::default(), Vec::new(), WordSet::new(budget));
        packer.pack(group.normal_form(&group.identity())?.word(), &mut bytes);
        outer.insert(&bytes, packed::hash(&bytes), usize::MAX)?;
        Ok(Self { group, moves, packer, inner: WordSet::new(budget), outer })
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
        self.grow_with_progress(|_| {})
    }

    /// [`grow`](Self::grow), telling now and then how many elements of the current sphere are done.
    ///
    /// # Errors
    /// As for [`grow`](Self::grow).
    pub fn grow_with_progress(&mut self, mut progress: impl FnMut(usize)) -> Result<usize> {
        let (group, budget) = (self.group, self.group.circuit().budget());
        let mut next = WordSet::new(budget);
        let (mut word, mut bytes) = (Word::default(), Vec::new());
        for index in 0..self.outer.len() {
            if index % 256 == 0 {
                budget.check()?;
                progress(index);
            }
            let (packed, way_back) = self.outer.get(index);
            self.packer.unpack(packed, &mut word);
            let mut g = group.evaluate(&word)?;
            group.normalize(&mut g)?;
            for (number, step) in self.moves.iter().enumerate().filter(|step| step.0 != way_back) {
                let mut neighbour = g.clone();
                append_word(group, &mut neighbour, step)?;
                group.normalize(&mut neighbour)?;
                word.clear();
                group.spell(&neighbour, &mut |generator, exponent| {
                    word.push(generator, exponent);
                    Ok(())
                })?;
                self.packer.pack(&word, &mut bytes);
                let hash = packed::hash(&bytes);
                if ![&self.inner, &self.outer, &next].iter().any(|sphere| sphere.contains(&bytes, hash)) {
                    next.insert(&bytes, hash, number ^ 1)?;
                }
            }
        }
        self.inner = std::mem::replace(&mut self.outer, next);
        Ok(self.outer.len())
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
/// assert!(ball.dot(&group.generators()).to_string().contains("a^4"));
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
