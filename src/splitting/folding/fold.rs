//! The moves of folding.

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::graph::{BASE, Edge, Graph, Half, Node, Overlap};
use super::words::SpelledWalk;
use crate::word::Witness;
use crate::{Circuit, Error, Limit, Result, Word};

/// About what a node and an edge take with short labels.
const NODE_BYTES: usize = 768;
/// About what the group of a node takes.
const GROUP_BYTES: usize = 1024;
/// The groups may grow so often in all, and so often again for each node. A chain like that of the ⟨a^(2^k)⟩
/// in BS(1,2) could otherwise be as long as a tower.
const SPARE_GROWTHS: u64 = 1 << 14;
const GROWTHS_PER_NODE: u64 = 256;

/// What a node has become. Its path is the witness, then the path of the other node, and then the shift.
#[derive(Clone)]
struct Merger {
    node: usize,
    shift: Word,
    witness: Witness,
}

/// A graph while it is folded.
pub(super) struct Folding {
    graph: Graph,
    /// The edges that are yet to be put in.
    loose: Vec<Edge>,
    /// For some nodes, elements that their groups are yet to take in, each with a witness.
    waiting: FxHashMap<usize, Vec<(Word, Witness)>>,
    /// Those nodes, in the order of their turns. Some may have had their turn.
    turns: Vec<usize>,
    mergers: FxHashMap<usize, Merger>,
    growths: u64,
}

impl Folding {
    pub fn new(graph: Graph) -> Self {
        let (waiting, mergers) = Default::default();
        Self { graph, loose: Vec::new(), waiting, turns: Vec::new(), mergers, growths: 0 }
    }

    fn circuit(&self) -> &Circuit {
        self.graph.circuit()
    }

    fn charge(&mut self, bytes: usize) -> Result<()> {
        self.graph.lease.resize(self.graph.lease.bytes().saturating_add(bytes))
    }

    fn node_mut(&mut self, node: usize) -> Result<&mut Node> {
        self.graph.nodes[node].as_mut().ok_or(Error::Internal("a node was folded away"))
    }

    /// Adds the loop of the generator with this index.
    pub fn add_generator(&mut self, index: usize, generator: &Word) -> Result<()> {
        let walk = self.graph.splitting.walk(0, generator, false)?;
        let (end, last) = self.attach(&walk)?;
        let witness = Witness::of([(&Witness::letter(index, self.circuit())?, -1)], self.circuit())?;
        self.merge(end, Merger { node: BASE, shift: last.inverse(), witness })?;
        self.put_in_edges()
    }

    /// Adds new nodes along which the inverse of a walk is read from the base node. Returns the last of them, and
    /// the element that is left to read there.
    pub fn attach(&mut self, walk: &SpelledWalk) -> Result<(usize, Word)> {
        let (mut node, mut label) = (BASE, walk.last.inverse());
        let first = self.loose.len();
        for step in walk.steps.iter().rev() {
            let length = step.count.to_isize().map_or(usize::MAX, isize::unsigned_abs);
            self.circuit().budget().spend(length.saturating_mul(NODE_BYTES))?;
            self.charge(length.saturating_mul(NODE_BYTES).saturating_add(label.bytes()))?;
            let (near, far) = ((step.edge, step.sign()), (step.edge, -step.sign()));
            for _ in 0..length {
                let fresh = self.graph.nodes.len();
                self.graph
                    .nodes
                    .push(Some(Node { vertex: self.graph.splitting.beyond(far), ..Node::default() }));
                let half = |node, end, label| Half { node, end, label, overlap: Overlap::Trivial };
                let halves =
                    [half(node, near, std::mem::take(&mut label)), half(fresh, far, Word::default())];
                self.loose.push(Edge { halves, witness: Witness::default() });
                node = fresh;
            }
            label = step.local.inverse();
        }
        // The edges are put in from the base node outwards.
        self.loose[first..].reverse();
        Ok((node, label))
    }

    /// Folds until nothing is left to do.
    pub fn finish(mut self) -> Result<Graph> {
        self.put_in_edges()?;
        while let Some(node) = self.turns.pop() {
            self.grow(node)?;
            self.put_in_edges()?;
        }
        Ok(self.graph)
    }

    /// The node that this one has become.
    fn survivor(&mut self, node: usize) -> Result<Merger> {
        let mut chain = Vec::new();
        let mut survivor = Merger { node, shift: Word::default(), witness: Witness::default() };
        while let Some(next) = self.mergers.get(&survivor.node) {
            chain.push(survivor.node);
            survivor.node = next.node;
        }
        // Each node on the way is pointed straight at the survivor.
        let vertex = self.graph.node(survivor.node)?.vertex;
        for (steps, lost) in chain.into_iter().rev().enumerate() {
            let own = &self.mergers[&lost];
            if steps == 0 {
                survivor = own.clone();
                continue;
            }
            survivor.witness = Witness::of([(&own.witness, 1), (&survivor.witness, 1)], self.circuit())?;
            survivor.shift = self.graph.reduced(vertex, &survivor.shift.then(&own.shift))?;
            self.mergers.insert(lost, survivor.clone());
        }
        Ok(survivor)
    }

    fn put_in_edges(&mut self) -> Result<()> {
        while let Some(edge) = self.loose.pop() {
            self.put_in(edge)?;
        }
        Ok(())
    }

    /// Adds an edge, unless it can be read already from one of its ends. Then the other end is merged with the
    /// node at which that reading arrives.
    fn put_in(&mut self, mut edge: Edge) -> Result<()> {
        let [start, end] = [self.survivor(edge.halves[0].node)?, self.survivor(edge.halves[1].node)?];
        edge.witness =
            Witness::of([(&start.witness, -1), (&edge.witness, 1), (&end.witness, 1)], self.circuit())?;
        for (half, merger) in edge.halves.iter_mut().zip([start, end]) {
            half.node = merger.node;
            if !merger.shift.is_empty() {
                half.label = self
                    .graph
                    .reduced(self.graph.node(half.node)?.vertex, &merger.shift.then(&half.label))?;
            }
        }
        for (side, sign) in [(0, -1), (1, 1)] {
            let (near, far) = (&edge.halves[side], &edge.halves[1 - side]);
            let node = self.graph.node(near.node)?;
            let Some(passage) = self.graph.passage(node, near.end, &near.label)? else { continue };
            let passed = self.graph.passage_witness(node, &passage)?;
            let witness = Witness::of([(&edge.witness, sign), (&passed, 1)], self.circuit())?;
            let shift = passage.arrival.1.then(&far.label.inverse());
            return self.merge(far.node, Merger { node: passage.arrival.0, shift, witness });
        }

        let number = self.graph.edges.len();
        for (side, half) in edge.halves.iter_mut().enumerate() {
            let node = self.graph.node(half.node)?;
            half.overlap = self.graph.overlap(node, half.end, &half.label)?;
            let key = self.graph.key(node, half.end, &half.label)?;
            self.node_mut(half.node)?.halves.push(((number, side), key));
        }
        for (side, sign) in [(0, 1), (1, -1)] {
            let (near, far) = (&edge.halves[side], &edge.halves[1 - side]);
            for c in self.graph.overlap_generators(near)? {
                let image = self.graph.crossed(near.end, &c)?.conjugated(&far.label);
                if !self.graph.holds(self.graph.node(far.node)?, &image)? {
                    let own = self.graph.witness(self.graph.node(near.node)?, &c.conjugated(&near.label))?;
                    let factors = [(&edge.witness, -sign), (&own, 1), (&edge.witness, sign)];
                    self.offer(far.node, image, Witness::of(factors, self.circuit())?)?;
                }
            }
        }
        self.charge(size_of::<Option<Edge>>() + edge.halves[0].label.bytes() + edge.halves[1].label.bytes())?;
        self.graph.edges.push(Some(edge));
        Ok(())
    }

    /// Notes an element for the group of a node.
    fn offer(&mut self, node: usize, g: Word, witness: Witness) -> Result<()> {
        let g = self.graph.reduced(self.graph.node(node)?.vertex, &g)?;
        if !g.is_empty() {
            self.charge(size_of::<(Word, Witness)>() + g.bytes())?;
            self.waiting.entry(node).or_default().push((g, witness));
            self.turns.push(node);
        }
        Ok(())
    }

    /// Makes two nodes one. If they are one already, its group gains the shift.
    fn merge(&mut self, mut lost: usize, mut merger: Merger) -> Result<()> {
        let inverse = |merger: &Merger| Witness::of([(&merger.witness, -1)], self.circuit());
        if lost == merger.node {
            let witness = inverse(&merger)?;
            return self.offer(lost, merger.shift, witness);
        }
        // The node with fewer edges is the one to go.
        let size =
            |node| self.graph.node(node).map(|own| (node == BASE, own.halves.len() + own.witnesses.len()));
        if size(lost)? > size(merger.node)? {
            let back = Merger { node: lost, shift: merger.shift.inverse(), witness: inverse(&merger)? };
            (lost, merger) = (merger.node, back);
        }
        self.take_out_edges(lost)?;
        let node = self.graph.nodes[lost].take().unwrap_or_default();
        merger.shift = self.graph.reduced(node.vertex, &merger.shift)?;
        let generators = node.group.iter().flat_map(|group| group.generators().iter().cloned());
        for (g, own) in generators.zip(node.witnesses).chain(self.waiting.remove(&lost).unwrap_or_default()) {
            let witness =
                Witness::of([(&merger.witness, -1), (&own, 1), (&merger.witness, 1)], self.circuit())?;
            self.offer(merger.node, g.conjugated(&merger.shift), witness)?;
        }
        self.charge(merger.shift.bytes())?;
        self.mergers.insert(lost, merger);
        Ok(())
    }

    /// Makes the edges at a node loose again.
    fn take_out_edges(&mut self, node: usize) -> Result<()> {
        for ((number, side), _) in std::mem::take(&mut self.node_mut(node)?.halves) {
            let Some(edge) = self.graph.edges[number].take() else { continue };
            let others = &mut self.node_mut(edge.halves[1 - side].node)?.halves;
            others.retain(|half| half.0.0 != number);
            let steps = others.len();
            self.circuit().budget().spend(steps)?;
            self.loose.push(edge);
        }
        Ok(())
    }

    /// Lets the group of a node take in some of the elements that wait for it. It takes no more than it has
    /// generators, so that it is made anew only a few times, and has few generators that it does not need.
    fn grow(&mut self, number: usize) -> Result<()> {
        /// Of up to so many new generators, each is tried as the only one.
        const FEW: usize = 4;
        let Some(mut waiting) = self.waiting.remove(&number) else { return Ok(()) };
        let node = self.graph.node(number)?;
        let mut words = node.group.as_ref().map_or(Vec::new(), |group| group.generators().to_vec());
        let (mut witnesses, old) = (node.witnesses.clone(), words.len());
        while words.len() < old + old.max(1)
            && let Some((g, witness)) = waiting.pop()
        {
            self.circuit().budget().round()?;
            if !self.graph.holds(node, &g)? {
                words.push(g);
                witnesses.push(witness);
            }
        }
        if words.len() == old {
            return Ok(());
        }
        self.growths += 1;
        let most = SPARE_GROWTHS + GROWTHS_PER_NODE * self.graph.nodes.len() as u64;
        if self.growths > most {
            return Err(self.circuit().budget().exceed(Limit::Size, "rounds of folding", self.growths, most));
        }

        let mut group = None;
        for index in (old..words.len()).filter(|_| words.len() - old <= FEW) {
            let cyclic = self.graph.splitting.subgroup_at(node.vertex, &words[index..=index])?;
            if words.len() == 1
                || words.iter().try_fold(true, |all, g| Ok::<_, Error>(all && cyclic.contains(g)?))?
            {
                (group, witnesses) = (Some(cyclic), vec![witnesses[index].clone()]);
                break;
            }
        }
        let group = group.map_or_else(|| self.graph.splitting.subgroup_at(node.vertex, &words), Ok)?;
        self.charge(if old == 0 { GROUP_BYTES } else { 0 })?;
        self.take_out_edges(number)?;
        let node = self.node_mut(number)?;
        (node.group, node.witnesses) = (Some(group), witnesses);
        if !waiting.is_empty() {
            self.waiting.insert(number, waiting);
            self.turns.push(number);
        }
        Ok(())
    }
}
