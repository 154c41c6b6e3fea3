//! Stallings' folding: a finitely generated subgroup of a free group as a graph.
//!
//! The graph starts as one loop at the base vertex for each generator. Two arcs that leave a vertex
//! with the same letter are folded into one, until there are none. The subgroup is then the set of
//! reduced words that lead from the base vertex back to it.
//!
//! Each arc also has a *value*, a word in the subgroup's generators, and the values along a closed
//! path multiply to a word for that path. Folding two arcs that already end at one vertex shows a
//! relation between the generators, and all relations follow from those.

use std::collections::{BTreeMap, VecDeque};

use num_traits::ToPrimitive;

use super::{Free, FreeElement};
use crate::group::SubgroupGraph;
use crate::limits::Lease;
use crate::word::Syllable;
use crate::{Circuit, Group, Integer, Membership, Order, Progression, Result, Word};

/// About what an arc and its reverse take, beside their values.
const ARC_BYTES: usize = 640;
const BASE: usize = 0;

/// A generator, and whether it is inverted.
type Letter = (usize, bool);

fn inverse((generator, inverted): Letter) -> Letter {
    (generator, !inverted)
}

#[derive(Clone, Debug)]
pub struct LabelledArc {
    pub target: usize,
    pub value: Word,
}

/// The folded graph. Vertex 0 is the base vertex.
#[derive(Debug)]
pub struct Folded {
    group: Free,
    arcs: Vec<BTreeMap<Letter, LabelledArc>>,
    /// For each vertex but the base, the letter that leads one step nearer to it.
    homeward: Vec<Option<Letter>>,
    relators: Vec<Word>,
    _lease: Lease,
}

/// The graph while it is folded.
struct Folding {
    arcs: Vec<BTreeMap<Letter, LabelledArc>>,
    /// Arcs that wait to be added, each with its source and its letter.
    pending: Vec<(usize, Letter, LabelledArc)>,
    /// For a vertex that was merged into another: an arc to it that reads the empty word.
    merged: Vec<Option<LabelledArc>>,
    relators: Vec<Word>,
    lease: Lease,
}

impl Folding {
    /// Adds the loop that reads this word, with the value `index` on its last arc.
    fn add_loop(&mut self, index: usize, word: &Word) -> Result<()> {
        let letters = word.letter_count();
        self.lease.budget().spend(letters)?;
        self.lease.resize(self.lease.bytes().saturating_add(letters.saturating_mul(ARC_BYTES)))?;
        if letters == 0 {
            self.relators.push(Word::letter(index));
        }
        let (mut source, mut left) = (BASE, letters);
        for (generator, exponent) in word.syllables() {
            for _ in 0..exponent.to_isize().map_or(0, isize::unsigned_abs) {
                left -= 1;
                let mut arc = LabelledArc { target: BASE, value: Word::letter(index) };
                if left > 0 {
                    arc = LabelledArc { target: self.arcs.len(), value: Word::default() };
                    self.arcs.push(BTreeMap::new());
                    self.merged.push(None);
                }
                let next = arc.target;
                self.pending.push((source, (*generator, exponent.sign().is_lt()), arc));
                source = next;
            }
        }
        Ok(())
    }

    /// The vertex that this one has become, as an arc that reads the empty word.
    fn survivor(&mut self, vertex: usize) -> LabelledArc {
        let mut way = LabelledArc { target: vertex, value: Word::default() };
        while let Some(next) = &self.merged[way.target] {
            way = LabelledArc { target: next.target, value: way.value.then(&next.value) };
        }
        if way.target != vertex {
            self.merged[vertex] = Some(way.clone());
        }
        way
    }

    fn fold(&mut self) -> Result<()> {
        while let Some((source, letter, arc)) = self.pending.pop() {
            let (start, end) = (self.survivor(source), self.survivor(arc.target));
            let value = start.value.inverse().then(&arc.value).then(&end.value);
            self.lease.budget().spend(ARC_BYTES / 8 + value.bytes())?;
            self.lease.resize(self.lease.bytes() + 2 * value.bytes())?;
            let back = LabelledArc { target: start.target, value: value.inverse() };
            let forth = LabelledArc { target: end.target, value };
            if let Some(twin) = self.arcs[start.target].get(&letter).cloned() {
                self.identify(forth, twin);
            } else if let Some(twin) = self.arcs[end.target].get(&inverse(letter)).cloned() {
                self.identify(back, twin);
            } else {
                self.arcs[start.target].insert(letter, forth);
                self.arcs[end.target].insert(inverse(letter), back);
            }
        }
        Ok(())
    }

    /// Makes one vertex of the ends of two arcs with the same source and the same letter.
    fn identify(&mut self, mut lost: LabelledArc, mut kept: LabelledArc) {
        if lost.target < kept.target {
            std::mem::swap(&mut lost, &mut kept);
        }
        let difference = lost.value.inverse().then(&kept.value);
        if lost.target == kept.target {
            self.relators.extend((!difference.is_empty()).then_some(difference));
            return;
        }
        self.merged[lost.target] = Some(LabelledArc { target: kept.target, value: difference });
        for (letter, arc) in std::mem::take(&mut self.arcs[lost.target]) {
            self.arcs[arc.target].remove(&inverse(letter));
            self.pending.push((lost.target, letter, arc));
        }
    }
}

/// Where the reading of a word has got to.
struct Reading {
    vertex: usize,
    /// The product of the values passed, if it is wanted.
    value: Option<Word>,
}

impl Folded {
    pub fn new<'a>(generators: impl Iterator<Item = &'a Word>, group: &Free) -> Result<Self> {
        let (pending, relators, lease) = (Vec::new(), Vec::new(), group.circuit().budget().lease());
        let mut folding =
            Folding { arcs: vec![BTreeMap::new()], merged: vec![None], pending, relators, lease };
        for (index, word) in generators.enumerate() {
            folding.add_loop(index, word)?;
            folding.fold()?;
        }
        let Folding { arcs, relators, lease, .. } = folding;
        let (mut homeward, mut queue) = (vec![None; arcs.len()], VecDeque::from([BASE]));
        while let Some(vertex) = queue.pop_front() {
            for (&letter, arc) in &arcs[vertex] {
                if arc.target != BASE && homeward[arc.target].is_none() {
                    homeward[arc.target] = Some(inverse(letter));
                    queue.push_back(arc.target);
                }
            }
        }
        Ok(Self { group: group.clone(), arcs, homeward, relators, _lease: lease })
    }

    /// The arc that leaves a vertex with a generator or its inverse.
    pub fn arc(&self, vertex: usize, generator: usize, inverted: bool) -> Option<&LabelledArc> {
        self.arcs[vertex].get(&(generator, inverted))
    }

    /// A free basis of the subgroup, each element as a word of the free group and as one in the subgroup's
    /// generators. There is one for each arc outside a tree of shortest paths.
    pub fn basis(&self) -> Result<Vec<(Word, Word)>> {
        let budget = self.group.circuit().budget();
        let home = |mut vertex: usize, (mut word, mut value): (Word, Word)| {
            while let Some(letter @ (generator, inverted)) = self.homeward[vertex] {
                let arc = &self.arcs[vertex][&letter];
                word.push(generator, if inverted { -1 } else { 1 });
                (value, vertex) = (value.then(&arc.value), arc.target);
            }
            budget.spend(word.bytes() + value.bytes()).map(|()| (word, value))
        };
        let mut basis = Vec::new();
        for vertex in self.vertices() {
            for (&letter, arc) in self.arcs[vertex].iter().filter(|arc| !arc.0.1) {
                if self.homeward[vertex] != Some(letter) && self.homeward[arc.target] != Some(inverse(letter))
                {
                    let (word, value) = home(vertex, Default::default())?;
                    let start =
                        (word.inverse().then(&Word::letter(letter.0)), value.inverse().then(&arc.value));
                    basis.push(home(arc.target, start)?);
                }
            }
        }
        Ok(basis)
    }

    /// The vertices that folding has left.
    fn vertices(&self) -> impl Iterator<Item = usize> {
        (0..self.arcs.len()).filter(|&vertex| vertex == BASE || self.homeward[vertex].is_some())
    }

    /// Where a syllable leads from a vertex as far as it can be read, and the exponent that is left.
    fn follow(&self, vertex: usize, (generator, exponent): &Syllable) -> Result<(usize, Integer)> {
        let mut reading = Reading { vertex, value: None };
        self.read(&mut reading, *generator, exponent, self.group.circuit()).map(|left| (reading.vertex, left))
    }

    /// Reads as much of a syllable as the graph allows, and gives the exponent that is left. The
    /// arcs of one letter form paths and cycles, and whole turns of a cycle are taken at once.
    fn read(
        &self,
        reading: &mut Reading,
        generator: usize,
        exponent: &Integer,
        circuit: &Circuit,
    ) -> Result<Integer> {
        let (inverted, start, mut turn) = (exponent.sign().is_lt(), reading.vertex, Word::default());
        let (mut steps, mut wanted) = (0, exponent.to_i64().map_or(u64::MAX, i64::unsigned_abs));
        let mut has_turned = false;
        while steps < wanted
            && let Some(arc) = self.arc(reading.vertex, generator, inverted)
        {
            circuit.budget().round()?;
            (reading.vertex, steps) = (arc.target, steps + 1);
            if reading.value.is_some() {
                turn = turn.then(&arc.value);
            }
            if reading.vertex == start && steps < wanted && !has_turned {
                let size = if inverted { circuit.negate(exponent)? } else { exponent.clone() };
                let rest = circuit.residue(&size, steps)?;
                if reading.value.is_some() {
                    let turns = circuit.divide(&circuit.subtract(&size, &rest.into())?, &steps.into())?;
                    turn = turn.power(&turns, circuit)?;
                }
                (steps, wanted, has_turned) = (0, rest, true);
            }
        }
        if let Some(value) = &mut reading.value {
            value.append(turn);
            circuit.budget().admit(value.bytes())?;
        }
        if steps == wanted {
            return Ok(Integer::default());
        }
        circuit.add(exponent, &(if inverted { steps as i64 } else { -(steps as i64) }).into())
    }

    /// Reads g⁻¹ from the base vertex, since a word that is tested again has changed at its end.
    /// Gives the index of the syllable of g at which the graph ends, and what is left of its inverse.
    fn read_backwards(&self, reading: &mut Reading, g: &Word) -> Result<Option<(usize, Integer)>> {
        let circuit = self.group.circuit();
        for (place, (generator, exponent)) in g.syllables().iter().enumerate().rev() {
            circuit.budget().round()?;
            let left = self.read(reading, *generator, &circuit.negate(exponent)?, circuit)?;
            if left.sign().is_ne() {
                return Ok(Some((place, left)));
            }
        }
        Ok(None)
    }
}

impl Membership<FreeElement> for Folded {
    fn contains(&self, g: &FreeElement) -> Result<bool> {
        let mut reading = Reading { vertex: BASE, value: None };
        Ok(self.read_backwards(&mut reading, &g.word())?.is_none() && reading.vertex == BASE)
    }

    fn express(&self, g: &FreeElement) -> Result<Option<Word>> {
        if !self.contains(g)? {
            return Ok(None);
        }
        let mut reading = Reading { vertex: BASE, value: Some(Word::default()) };
        self.read_backwards(&mut reading, &g.word())?;
        Ok(reading.value.map(|value| value.inverse()))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(self.relators.clone())
    }

    /// The index is finite exactly when every letter can be read at every vertex.
    fn index(&self) -> Result<Order> {
        let is_cover = self.vertices().all(|vertex| self.arcs[vertex].len() == 2 * self.group.rank());
        Ok(if is_cover { Order::Finite(self.vertices().count().into()) } else { Order::Infinite })
    }

    fn exponents(&self, g: &FreeElement, u: &FreeElement) -> Result<Option<Progression>> {
        super::orbits::exponents(
            &|vertex, syllable| self.follow(vertex, syllable),
            &g.word(),
            &u.word(),
            self.group.circuit(),
        )
    }

    fn __graph(&self) -> Result<SubgroupGraph<FreeElement>> {
        let vertices: Vec<usize> = self.vertices().collect();
        let mut graph = SubgroupGraph::with_vertices(vertices.len());
        for (from, &vertex) in vertices.iter().enumerate() {
            for (&(generator, _), arc) in self.arcs[vertex].iter().filter(|arc| !arc.0.1) {
                let to = vertices.partition_point(|&other| other < arc.target);
                graph.add_edge(from, to, self.group.generator(generator)?);
            }
        }
        Ok(graph)
    }

    /// What cannot be read of g, followed by a shortest way back to the base vertex.
    fn representative(&self, g: &FreeElement) -> Result<FreeElement> {
        let (mut reading, mut chosen) = (Reading { vertex: BASE, value: None }, Word::default());
        if let Some((place, left)) = self.read_backwards(&mut reading, &g.word())? {
            chosen.extend(g.word().syllables()[..place].iter().cloned());
            chosen.push(g.word().syllables()[place].0, -left);
        }
        while let Some(letter @ (generator, inverted)) = self.homeward[reading.vertex] {
            chosen.push(generator, if inverted { -1 } else { 1 });
            reading.vertex = self.arcs[reading.vertex][&letter].target;
        }
        self.group.element(chosen)
    }
}
