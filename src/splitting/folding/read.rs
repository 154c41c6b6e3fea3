//! The questions that a folded graph answers.

use std::borrow::Cow;
use std::collections::VecDeque;

use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use num_bigint::BigInt;

use super::fold::Folding;
use super::graph::{BASE, Graph, HalfId, Node, Overlap};
use super::words::SpelledWalk;
use crate::group::{SubgroupGraph, unknown_exponents, unknown_index, with_definitions};
use crate::splitting::erased::End;
use crate::word::Witness;
use crate::{Error, Integer, Membership, Order, Progression, Result, Sign, Subgroup, Word};

/// A longer run is watched for a return to the same node and coset, after which whole turns are skipped.
const SHORT_RUN: u64 = 16;
/// After so many edges without a return, beyond the number of nodes, the rest of a run counts as written out.
const MOST_WATCHED: usize = 1 << 14;
/// About what is kept of each edge that is read.
const EDGE_BYTES: usize = 192;

/// A subgroup, with its folded graph.
pub(super) struct Folded {
    pub graph: Graph,
    pub generators: Vec<Word>,
}

/// How far the inverse of a walk has been read: it is the witnesses, the path of a node, an element there, and
/// the inverse of what is left of the walk.
struct Reading<'a> {
    graph: &'a Graph,
    node: usize,
    element: Word,
    /// The witnesses passed, if they are wanted.
    witnesses: Option<Vec<(Witness, Integer)>>,
    /// The step at which the graph ends, and the part of its run that is not read.
    stuck: Option<(usize, Integer)>,
}

impl<'a> Reading<'a> {
    /// Reads a walk backwards from the base node, since its end is what an element of H changes.
    fn of(graph: &'a Graph, walk: &SpelledWalk, wants_witness: bool) -> Result<Self> {
        let witnesses = wants_witness.then(Vec::new);
        let mut reading = Self { graph, node: BASE, element: walk.last.inverse(), witnesses, stuck: None };
        for (place, step) in walk.steps.iter().enumerate().rev() {
            let left = reading.run((step.edge, step.sign()), step.count.abs())?;
            if !left.is_zero() {
                reading.stuck = Some((place, if step.sign() == Sign::Plus { left } else { -left }));
                break;
            }
            reading.element.append(step.local.inverse());
        }
        Ok(reading)
    }

    /// Reads the edge away from an end so many times as far as it can, and returns how many times are left.
    fn run(&mut self, end: End, mut left: Integer) -> Result<Integer> {
        let (graph, circuit) = (self.graph, self.graph.circuit());
        let mut seen = FxHashMap::default();
        while !left.is_zero() {
            if left.to_u64().is_none_or(|left| left > SHORT_RUN) {
                self.choose_element()?;
                let here = (seen.len(), self.witnesses.as_ref().map_or(0, Vec::len));
                if let Some((edges, witnesses)) = seen.insert((self.node, self.element.clone()), here) {
                    left = self.skip_turns(left, here.0 - edges, witnesses)?;
                    seen.clear();
                    if left.is_zero() {
                        break;
                    }
                }
                let is_endless = seen.len() > MOST_WATCHED + graph.nodes.len();
                let edges = if is_endless { left.to_usize().unwrap_or(usize::MAX) } else { seen.len() };
                circuit.budget().admit(edges.saturating_mul(EDGE_BYTES))?;
            }
            let node = graph.node(self.node)?;
            let Some(passage) = graph.passage(node, end, &self.element)? else { break };
            if let Some(witnesses) = &mut self.witnesses {
                witnesses.push((graph.passage_witness(node, &passage)?, 1.into()));
            }
            (self.node, self.element) = passage.arrival;
            left = circuit.subtract(&left, &1.into())?;
        }
        Ok(left)
    }

    /// Skips the whole turns of a cycle of so many edges, whose witnesses start at this place.
    fn skip_turns(&mut self, left: Integer, period: usize, start: usize) -> Result<Integer> {
        let circuit = self.graph.circuit();
        let rest = Integer::from(circuit.residue(&left, period as u64)?);
        if let Some(witnesses) = &mut self.witnesses {
            let turns = circuit.divide(&circuit.subtract(&left, &rest)?, &period.into())?;
            witnesses.push((Witness::product(witnesses[start..].to_vec(), circuit)?, turns));
        }
        Ok(rest)
    }

    /// Replaces the element y by a word that depends on the coset B y alone.
    fn choose_element(&mut self) -> Result<()> {
        let node = self.graph.node(self.node)?;
        let chosen =
            self.graph.splitting.normal_at(node.vertex, &representative(node, &self.element.inverse())?)?;
        if let Some(witnesses) = &mut self.witnesses {
            witnesses.push((self.graph.witness(node, &self.element.clone().then(&chosen))?, 1.into()));
        }
        self.element = chosen.inverse();
        Ok(())
    }

    /// Whether the whole walk was read, and stands for an element of H.
    fn is_closed(&self) -> Result<bool> {
        Ok(self.stuck.is_none()
            && self.node == BASE
            && self.graph.holds(self.graph.node(BASE)?, &self.element)?)
    }
}

/// The chosen element of g B.
fn representative(node: &Node, g: &Word) -> Result<Word> {
    node.group.as_ref().map_or_else(|| Ok(g.clone()), |group| group.representative(g))
}

impl Folded {
    fn read(&self, g: &Word, wants_witness: bool) -> Result<Reading<'_>> {
        Reading::of(&self.graph, &self.graph.splitting.walk(0, g, false)?, wants_witness)
    }

    fn nodes(&self) -> impl Iterator<Item = (usize, &Node)> {
        self.graph.nodes.iter().enumerate().filter_map(|(number, node)| Some((number, node.as_ref()?)))
    }

    /// The word of a shortest way from a node to the base node.
    fn way_home(&self, start: usize) -> Result<Word> {
        let mut homeward: FxHashMap<usize, HalfId> = FxHashMap::default();
        let mut queue = VecDeque::from([BASE]);
        while let Some(node) = queue.pop_front().filter(|&node| node != start) {
            for &((edge, side), _) in &self.graph.node(node)?.halves {
                self.graph.circuit().budget().round()?;
                let far = self.graph.edge(edge)?.halves[1 - side].node;
                if far != BASE && !homeward.contains_key(&far) {
                    homeward.insert(far, (edge, 1 - side));
                    queue.push_back(far);
                }
            }
        }
        let (mut word, mut node) = (Word::default(), start);
        while let Some(&(edge, side)) = homeward.get(&node) {
            word.append(self.graph.reading((edge, side))?);
            node = self.graph.edge(edge)?.halves[1 - side].node;
        }
        Ok(word)
    }

    /// The index in the group at a vertex of the subgroup that some words generate.
    fn index_at(&self, vertex: usize, generators: &[Word]) -> Result<Order> {
        self.graph.splitting.subgroup_at(vertex, &[generators, &[Word::default()]].concat())?.index()
    }

    /// The ends at a vertex.
    fn ends_at(&self, vertex: usize) -> impl Iterator<Item = End> {
        let splitting = &self.graph.splitting;
        let ends = (0..splitting.edge_count()).flat_map(|edge| [(edge, Sign::Plus), (edge, Sign::Minus)]);
        ends.filter(move |&end| splitting.beyond(end) == vertex)
    }

    /// Whether every double coset at a node has an edge, if B has this finite index. A double coset B x C
    /// consists of as many cosets of B as its overlap has in C.
    fn is_covered(&self, node: &Node, index: &Integer) -> Result<bool> {
        let circuit = self.graph.circuit();
        for end in self.ends_at(node.vertex) {
            let mut cosets = Integer::zero();
            for &((edge, side), _) in &node.halves {
                let half = &self.graph.edge(edge)?.halves[side];
                let own = match &half.overlap {
                    _ if half.end != end => continue,
                    Overlap::Whole => 1.into(),
                    Overlap::Powers(period) => period.clone(),
                    Overlap::Listed(inside) => (self.graph.end_elements(end)?.len() / inside.len()).into(),
                    Overlap::Trivial => match self.index_at(node.vertex, self.graph.end_generators(end)?)? {
                        Order::Finite(of_end) => circuit.divide(index, &of_end)?,
                        Order::Infinite => {
                            return Err(Error::Contract("a finite group has a subgroup of infinite index"));
                        }
                    },
                };
                cosets = circuit.add(&cosets, &own)?;
            }
            if cosets != *index {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the Bass–Serre tree has a leaf: a vertex whose group is that of its only edge.
    fn has_leaves(&self) -> Result<bool> {
        let splitting = &self.graph.splitting;
        for end in (0..splitting.edge_count()).flat_map(|edge| [(edge, Sign::Plus), (edge, Sign::Minus)]) {
            let vertex = splitting.beyond(end);
            self.graph.circuit().budget().spend(splitting.edge_count())?;
            if self.ends_at(vertex).count() == 1
                && self.index_at(vertex, self.graph.end_generators(end)?)? == Order::Finite(1.into())
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Membership<Word> for Folded {
    fn contains(&self, g: &Word) -> Result<bool> {
        self.read(g, false)?.is_closed()
    }

    fn express(&self, g: &Word) -> Result<Option<Word>> {
        // A witness can be out of reach on the way to a "no".
        if !self.contains(g)? {
            return Ok(None);
        }
        let (reading, circuit) = (self.read(g, true)?, self.graph.circuit());
        let last = self.graph.witness(self.graph.node(BASE)?, &reading.element)?;
        let factors = reading.witnesses.into_iter().flatten().chain([(last, 1.into())]);
        Ok(Some(Witness::product(factors, circuit)?.word(circuit)?.inverse()))
    }

    /// H is the fundamental group of the folded graph, with the overlaps as its edge groups.
    fn relators(&self) -> Result<Vec<Word>> {
        let (graph, circuit, mut relators) = (&self.graph, self.graph.circuit(), Vec::new());
        let mut lease = circuit.budget().lease();
        let mut add = |witness: Witness| {
            let relator = witness.word(circuit)?;
            lease.resize(lease.bytes() + size_of::<Word>() + relator.bytes()).map(|()| relators.push(relator))
        };
        for (_, node) in self.nodes() {
            for relator in node.group.as_ref().map_or(Ok(Vec::new()), Subgroup::relators)? {
                add(Witness::substituted(&relator, &node.witnesses, circuit)?)?;
            }
        }
        for edge in graph.edges.iter().flatten() {
            let [near, far] = &edge.halves;
            for c in graph.overlap_generators(near)? {
                let here = graph.witness(graph.node(near.node)?, &c.conjugated(&near.label))?;
                let there = graph
                    .witness(graph.node(far.node)?, &graph.crossed(near.end, &c)?.conjugated(&far.label))?;
                add(Witness::of(
                    [(&here, -1), (&edge.witness, 1), (&there, 1), (&edge.witness, -1)],
                    circuit,
                )?)?;
            }
        }
        with_definitions(relators, &self.generators, |g| self.express(g))
    }

    /// The part of the normal form of g that cannot be read, a representative at the node where the reading
    /// ends, and a fixed way from there to the base node.
    fn representative(&self, g: &Word) -> Result<Word> {
        let walk = self.graph.splitting.walk(0, g, true)?;
        let reading = Reading::of(&self.graph, &walk, false)?;
        let mut chosen = Word::default();
        if let Some((place, left)) = &reading.stuck {
            for (index, step) in walk.steps[..=*place].iter().enumerate() {
                chosen.append(step.local.clone());
                let count = if index == *place { left } else { &step.count };
                chosen.extend(
                    self.graph.splitting.stable_letter(step.edge).map(|letter| (letter, count.clone())),
                );
            }
        }
        chosen.append(representative(self.graph.node(reading.node)?, &reading.element.inverse())?);
        Ok(chosen.then(&self.way_home(reading.node)?))
    }

    /// The index is finite when that of each B is, and the graph is all of the quotient of the tree. Otherwise a
    /// tree hangs from it, which is infinite unless the Bass–Serre tree has leaves.
    fn index(&self) -> Result<Order> {
        let (mut total, mut is_cover, mut doubt) = (Integer::zero(), true, None);
        let mut sizes = FxHashMap::default();
        for (_, node) in self.nodes() {
            self.graph.circuit().budget().spend(self.graph.splitting.edge_count())?;
            let index = match &node.group {
                Some(group) => group.index(),
                None => sizes.entry(node.vertex).or_insert_with(|| self.index_at(node.vertex, &[])).clone(),
            };
            match index {
                Ok(Order::Finite(index)) => {
                    is_cover = is_cover && self.is_covered(node, &index)?;
                    total += if node.vertex == 0 { index } else { Integer::zero() };
                }
                Err(error) if error.is_no_method() => doubt = Some(error),
                infinite => return infinite,
            }
        }
        match (is_cover, doubt) {
            (true, None) => Ok(Order::Finite(total)),
            (false, _) if !self.has_leaves()? => Ok(Order::Infinite),
            (_, doubt) => Err(doubt.unwrap_or_else(unknown_index)),
        }
    }

    /// For u = c w c⁻¹ with w in a vertex group, the n are those with H g c wⁿ = H c. So g c and c must lead to
    /// one node, and its group is asked. The graph is extended until c can be read.
    fn exponents(&self, g: &Word, u: &Word) -> Result<Option<Progression>> {
        let splitting = &self.graph.splitting;
        let (vertex, c, w) = splitting.conjugate_to_vertex(u)?.ok_or_else(unknown_exponents)?;
        let to_goal = splitting.walk(vertex, &c.inverse(), false)?;
        let mut graph = Cow::Borrowed(&self.graph);
        if Reading::of(&graph, &to_goal, false)?.stuck.is_some() {
            self.graph.circuit().budget().spend(self.graph.lease.bytes())?;
            let mut folding = Folding::new(self.graph.clone());
            folding.attach(&to_goal)?;
            graph = Cow::Owned(folding.finish()?);
        }
        let goal = Reading::of(&graph, &to_goal, false)?;
        let start =
            Reading::of(&graph, &splitting.walk(vertex, &g.clone().then(&c).inverse(), false)?, false)?;
        let is_near = start.stuck.is_none() && start.node == goal.node;
        let gap = if is_near { start.element.then(&goal.element.inverse()) } else { Word::default() };
        let (node, w) = (graph.node(goal.node)?, w.conjugated(&goal.element));
        match &node.group {
            // The group is asked in any case, since a missing method must not depend on g.
            Some(group) => Ok(group.exponents(&gap, &w)?.filter(|_| is_near)),
            None if is_near => {
                let (powers, circuit) = (splitting.subgroup_at(vertex, &[w])?, graph.circuit());
                let Some(n) = powers.express(&gap.inverse())? else { return Ok(None) };
                let mut period = BigInt::ZERO;
                for relator in powers.relators()? {
                    period = circuit
                        .bigs()
                        .gcd(&period, &circuit.to_bigint(&relator.exponent_sum(0, circuit)?)?)?;
                }
                Ok(Some(Progression::new(n.exponent_sum(0, circuit)?, &circuit.integer(&period)?)))
            }
            None => Ok(None),
        }
    }

    fn __graph(&self) -> Result<SubgroupGraph<Word>> {
        let numbers: FxHashMap<usize, usize> = self.nodes().map(|node| node.0).zip(0..).collect();
        let mut graph = SubgroupGraph::with_vertices(0);
        for (_, node) in self.nodes() {
            let generators = self.graph.plain_generators(node)?;
            graph.vertices.push(generators.len());
            graph.elements.extend(generators);
        }
        for (number, edge) in self.graph.edges.iter().enumerate() {
            let Some(edge) = edge else { continue };
            // An edge is drawn in the direction of its stable letter.
            let side = usize::from(edge.halves[0].end.1 == Sign::Plus);
            let [from, to] = [side, 1 - side].map(|side| numbers[&edge.halves[side].node]);
            graph.add_edge(from, to, self.graph.reading((number, side))?);
        }
        Ok(graph)
    }
}
