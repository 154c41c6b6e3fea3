//! The graph of a subgroup, and the double cosets at its nodes.
//!
//! Think of a path p from the base vertex to each node, with the empty one to the base node. Every edge and every
//! generator of a node's group then stands for an element of H, like p x e x′⁻¹ p′⁻¹, and has a witness for it.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxBuildHasher;

use super::words::SplitOnWords;
use crate::limits::{Lease, attempt, cached};
use crate::splitting::erased::End;
use crate::word::{SortStably, Witness};
use crate::{Circuit, Error, Integer, Result, Sign, Subgroup, Word};

/// The node over the base vertex at which the elements of H start and end.
pub(super) const BASE: usize = 0;
/// From so many edges on, those at a node with the trivial group are told apart by keys.
const MANY_EDGES: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Node {
    pub vertex: usize,
    /// The group B, unless it is trivial, and a witness for each of its generators.
    pub group: Option<Subgroup<Word>>,
    pub witnesses: Vec<Witness>,
    /// The halves of edges that start here. Some have a key that depends on their double coset alone.
    pub halves: Vec<(HalfId, Option<u64>)>,
}

/// The number of an edge, and which of its two halves.
pub(super) type HalfId = (usize, usize);

/// An edge as one of its nodes sees it.
#[derive(Clone)]
pub(super) struct Half {
    pub node: usize,
    /// The edge group C at this node. The edge leads away from that end.
    pub end: End,
    pub label: Word,
    pub overlap: Overlap,
}

/// An edge. Its witness is for the way from its first half to its second.
#[derive(Clone)]
pub(super) struct Edge {
    pub halves: [Half; 2],
    pub witness: Witness,
}

/// How B meets x C x⁻¹. That decides how the double coset B x C is recognised.
#[derive(Clone)]
pub(super) enum Overlap {
    /// B is trivial.
    Trivial,
    /// B contains x C x⁻¹.
    Whole,
    /// C is cyclic, and B contains the conjugates of the powers whose exponent is a multiple of this.
    Powers(Integer),
    /// C is finite, and B contains the conjugates of these of its elements.
    Listed(Vec<Word>),
}

/// An end of the splitting, as far as it has been needed.
#[derive(Clone, Default)]
struct EndGroup {
    generators: OnceLock<Vec<Word>>,
    elements: OnceLock<Option<Vec<Word>>>,
}

/// A way to read y e from a node: y = β x c for a β in B, the label x of a half, and a c that crosses e.
pub(super) struct Passage {
    pub half: HalfId,
    pub in_group: Word,
    /// The node at the far end, and x′ times what c has crossed to.
    pub arrival: (usize, Word),
}

#[derive(Clone)]
pub(super) struct Graph {
    pub splitting: Arc<dyn SplitOnWords>,
    /// Nodes and edges that were folded into others leave gaps.
    pub nodes: Vec<Option<Node>>,
    pub edges: Vec<Option<Edge>>,
    ends: Vec<[EndGroup; 2]>,
    pub lease: Lease,
}

impl Graph {
    /// The graph of the trivial subgroup.
    pub fn new(splitting: Arc<dyn SplitOnWords>) -> Result<Self> {
        let mut lease = splitting.exponents().budget().lease();
        lease.resize(splitting.edge_count() * size_of::<[EndGroup; 2]>())?;
        let ends = vec![Default::default(); splitting.edge_count()];
        Ok(Self { splitting, nodes: vec![Some(Node::default())], edges: Vec::new(), ends, lease })
    }

    pub fn circuit(&self) -> &Circuit {
        self.splitting.exponents()
    }

    pub fn node(&self, node: usize) -> Result<&Node> {
        self.nodes[node].as_ref().ok_or(Error::Internal("a node was folded away"))
    }

    pub fn edge(&self, edge: usize) -> Result<&Edge> {
        self.edges[edge].as_ref().ok_or(Error::Internal("an edge was folded away"))
    }

    /// The vertex group's own word for g. It is empty for the identity.
    pub fn reduced(&self, vertex: usize, g: &Word) -> Result<Word> {
        if g.is_empty() { Ok(Word::default()) } else { self.splitting.power_at(vertex, g, &1.into()) }
    }

    fn end_group(&self, (edge, sign): End) -> &EndGroup {
        &self.ends[edge][usize::from(sign == Sign::Minus)]
    }

    pub fn end_generators(&self, end: End) -> Result<&[Word]> {
        Ok(cached(&self.end_group(end).generators, || self.splitting.end_generators(end))?)
    }

    pub fn end_elements(&self, end: End) -> Result<&[Word]> {
        cached(&self.end_group(end).elements, || self.splitting.end_elements(end))?.as_deref().ok_or_else(|| {
            Error::no_method("there is no method for this subgroup: a vertex group cannot tell how it meets an edge group")
        })
    }

    /// Whether g lies in the group of a node.
    pub fn holds(&self, node: &Node, g: &Word) -> Result<bool> {
        match &node.group {
            Some(group) => group.contains(g),
            None => Ok(self.reduced(node.vertex, g)?.is_empty()),
        }
    }

    /// A witness for an element of the group of a node.
    pub fn witness(&self, node: &Node, g: &Word) -> Result<Witness> {
        let Some(group) = &node.group else { return Ok(Witness::default()) };
        let word = group.express(g)?.ok_or(Error::Internal("an element has left the group of its node"))?;
        Witness::substituted(&word, &node.witnesses, self.circuit())
    }

    /// Generators of the group of a node that are easy to read. Those that folding has found may be redundant, and
    /// the least power of each of their letters that lies in the group may do in their place.
    pub fn plain_generators(&self, node: &Node) -> Result<Vec<Word>> {
        /// Each candidate costs a subgroup, so a group with more is left as it is.
        const MOST_CANDIDATES: usize = 32;
        let Some(group) = &node.group else { return Ok(Vec::new()) };
        let found = group.generators().to_vec();
        let mut letters: Vec<usize> =
            found.iter().flat_map(Word::syllables).map(|syllable| syllable.0).collect();
        letters.sort_unstable();
        letters.dedup();
        if found.len() + letters.len() > MOST_CANDIDATES {
            return Ok(found);
        }
        let mut candidates = Vec::new();
        for letter in letters.into_iter().map(Word::letter) {
            match attempt(group.exponents(&Word::default(), &letter))?.flatten() {
                Some(exponents) => candidates.push(letter.power(&exponents.period, self.circuit())?),
                None => candidates.extend(group.contains(&letter)?.then_some(letter)),
            }
        }
        candidates.extend_from_slice(&found);
        candidates.sort_stably_by(Word::len);
        // The longest are the first to go, if the others generate them.
        for place in (0..candidates.len()).rev() {
            let g = std::mem::take(&mut candidates[place]);
            let others = attempt(self.splitting.subgroup_at(node.vertex, &candidates))?;
            if !others.map_or(Ok(false), |others| others.contains(&g))? {
                candidates[place] = g;
            }
        }
        candidates.retain(|word| !word.is_empty());
        Ok(if candidates.len() <= found.len() { candidates } else { found })
    }

    /// Works out how the group of a node meets x C x⁻¹.
    pub fn overlap(&self, node: &Node, end: End, x: &Word) -> Result<Overlap> {
        let Some(group) = &node.group else { return Ok(Overlap::Trivial) };
        let inside = |elements: &[Word]| -> Result<Vec<Word>> {
            let mut inside = Vec::new();
            for c in elements {
                self.circuit().budget().round()?;
                inside.extend(group.contains(&c.conjugated(x))?.then(|| c.clone()));
            }
            Ok(inside)
        };
        let generators = self.end_generators(end)?;
        if inside(generators)?.len() == generators.len() {
            return Ok(Overlap::Whole);
        }
        if let [u] = generators
            && let Some(exponents) = attempt(group.exponents(&Word::default(), &u.conjugated(x)))?
        {
            let exponents = exponents.ok_or(Error::Contract("`exponents` must find 0 for the identity"))?;
            return Ok(Overlap::Powers(exponents.period));
        }
        inside(self.end_elements(end)?).map(Overlap::Listed)
    }

    /// Generators of the part of C that the label of a half conjugates into B.
    pub fn overlap_generators(&self, half: &Half) -> Result<Vec<Word>> {
        Ok(match &half.overlap {
            Overlap::Trivial => Vec::new(),
            Overlap::Whole => self.end_generators(half.end)?.to_vec(),
            Overlap::Powers(period) => {
                let (vertex, u) = (self.splitting.beyond(half.end), &self.end_generators(half.end)?[0]);
                vec![self.splitting.power_at(vertex, u, period)?]
            }
            Overlap::Listed(elements) => elements.clone(),
        })
    }

    /// What an element of an end crosses to.
    pub fn crossed(&self, end: End, c: &Word) -> Result<Word> {
        if c.is_empty() {
            return Ok(Word::default());
        }
        self.splitting.cross(end, c)?.ok_or(Error::Contract("an element of an edge group does not cross"))
    }

    /// The key of the label y, if the node has enough edges to need one.
    pub fn key(&self, node: &Node, end: End, y: &Word) -> Result<Option<u64>> {
        if node.group.is_some() || node.halves.len() < MANY_EDGES {
            return Ok(None);
        }
        Ok(Some(FxBuildHasher.hash_one((end, self.splitting.representative(end, y)?))))
    }

    /// Finds the half at a node by which y and then the edge away from this end can be read.
    pub fn passage(&self, node: &Node, end: End, y: &Word) -> Result<Option<Passage>> {
        const HALF_STEPS: usize = 100;
        let key = self.key(node, end, y)?;
        self.circuit().budget().spend(node.halves.len())?;
        for &(id, own_key) in &node.halves {
            if key.zip(own_key).is_some_and(|(key, own)| key != own) {
                continue;
            }
            let halves = &self.edge(id.0)?.halves;
            let (half, far) = (&halves[id.1], &halves[1 - id.1]);
            if half.end != end {
                continue;
            }
            self.circuit().budget().spend(HALF_STEPS)?;
            if let Some((in_group, crossed)) = self.factor(node, half, y)? {
                let arrival = (far.node, far.label.clone().then(&crossed));
                return Ok(Some(Passage { half: id, in_group, arrival }));
            }
        }
        Ok(None)
    }

    /// Writes y as β x c if it lies in the double coset of a half, and returns β and what c crosses to.
    fn factor(&self, node: &Node, half: &Half, y: &Word) -> Result<Option<(Word, Word)>> {
        let Some(group) = &node.group else {
            let crossed = self.splitting.cross(half.end, &half.label.inverse().then(y))?;
            return Ok(crossed.map(|crossed| (Word::default(), crossed)));
        };
        let rest = |c: &Word| y.clone().then(&c.inverse()).then(&half.label.inverse());
        let one = Word::default();
        let c = match &half.overlap {
            Overlap::Trivial | Overlap::Whole => group.contains(&rest(&one))?.then(Word::default),
            Overlap::Powers(_) => {
                let u = &self.end_generators(half.end)?[0];
                let Some(exponents) = group.exponents(&rest(&one), &u.conjugated(&half.label))? else {
                    return Ok(None);
                };
                Some(self.splitting.power_at(node.vertex, u, &self.circuit().negate(&exponents.first)?)?)
            }
            Overlap::Listed(_) => {
                let mut found = None;
                for c in self.end_elements(half.end)? {
                    self.circuit().budget().round()?;
                    if group.contains(&rest(c))? {
                        found = Some(c.clone());
                        break;
                    }
                }
                found
            }
        };
        c.map(|c| Ok((rest(&c), self.crossed(half.end, &c)?))).transpose()
    }

    /// The witness for a passage from a node.
    pub fn passage_witness(&self, node: &Node, passage: &Passage) -> Result<Witness> {
        let along = (&self.edge(passage.half.0)?.witness, if passage.half.1 == 0 { 1 } else { -1 });
        Witness::of([(&self.witness(node, &passage.in_group)?, 1), along], self.circuit())
    }

    /// The word of the whole group that is read along an edge from one of its halves.
    pub fn reading(&self, (edge, side): HalfId) -> Result<Word> {
        let halves = &self.edge(edge)?.halves;
        let (near, far) = (&halves[side], &halves[1 - side]);
        let letter = self.splitting.stable_letter(near.end.0).map(|letter| (letter, i64::from(-near.end.1)));
        Ok(near.label.clone().then(&Word::new(letter)).then(&far.label.inverse()))
    }
}
