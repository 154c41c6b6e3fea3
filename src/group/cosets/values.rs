//! The modified enumeration of Todd and Coxeter, which writes members in the generators of the subgroup.
//!
//! Each coset c has a representative r(c), fixed when the coset is defined, with r(0) = 1. The *value* of the
//! edge from c to c x is a word in the generators of the subgroup that equals r(c) x r(c x)⁻¹. So the values
//! along a closed path at the coset 0 multiply to a word for that path.
//!
//! The values are found by going through the moves of a finished enumeration again. Most belong to cosets
//! that are lost later, so a long value is kept as a product of shared parts.

use std::collections::VecDeque;
use std::sync::Arc;

use num_traits::{ToPrimitive, Zero};

use super::table::Move;
use super::{Action, CosetTable, column};
use crate::limits::Lease;
use crate::word::{Operand, Program};
use crate::{Circuit, Error, Integer, Result, Word};

/// A product of at most so many syllables is written out and freely reduced at once.
const SHORT_VALUE: usize = 256;
/// About the steps of a product of values, beside those for its syllables.
const PRODUCT_STEPS: usize = 200;

/// A word in the generators of the subgroup, as a program and whether that is inverted. The default is the
/// empty word.
#[derive(Clone, Default)]
struct Value(Option<(Arc<Program>, bool)>);

impl Value {
    fn of_word(word: &Word, circuit: &Circuit) -> Result<Self> {
        if word.is_empty() {
            return Ok(Self::default());
        }
        Ok(Self(Some((Program::new(Operand::letters(word).collect(), circuit)?, false))))
    }

    fn inverse(&self) -> Self {
        Self(self.0.clone().map(|(program, is_inverted)| (program, !is_inverted)))
    }

    fn syllables(&self) -> usize {
        self.0.as_ref().map_or(0, |value| value.0.syllables)
    }

    /// The value as a factor of a program, unless it is the empty word.
    fn factor(&self) -> Option<(Operand, Integer)> {
        let (program, is_inverted) = self.0.clone()?;
        Some((Operand::Part(program), if is_inverted { -1 } else { 1 }.into()))
    }

    fn product(values: &[Self], circuit: &Circuit) -> Result<Self> {
        let mut others = values.iter().filter(|value| value.0.is_some());
        if let (first, None) = (others.next(), others.next()) {
            return Ok(first.cloned().unwrap_or_default());
        }
        let product = Program::new(values.iter().filter_map(Self::factor).collect(), circuit)?;
        circuit.budget().spend(PRODUCT_STEPS + 8 * product.syllables.min(SHORT_VALUE))?;
        if product.syllables > SHORT_VALUE {
            return Ok(Self(Some((product, false))));
        }
        Self::of_word(&product.expand(circuit)?, circuit)
    }
}

/// The end of an edge or of a path, and its value.
#[derive(Clone)]
struct Edge {
    target: u32,
    value: Value,
}

/// The moves of a finished enumeration, and the meaning of its columns.
pub(super) struct History {
    moves: Vec<Move>,
    inverses: Vec<usize>,
    own_columns: Vec<usize>,
    _lease: Lease,
}

/// The table of an enumeration that is gone through again. No coset changes its number here.
struct Replay<'a> {
    inverses: &'a [usize],
    entries: Vec<Option<Edge>>,
    /// For a coset that has turned out to be an earlier one: an edge to that, which reads the empty word.
    merged: Vec<Option<Edge>>,
    /// The edges that wait to be entered, each with its source and its column.
    pending: VecDeque<(u32, usize, Edge)>,
    circuit: &'a Circuit,
    lease: Lease,
}

/// The values of the edges of a complete table.
pub(super) struct Values {
    /// For each coset, one for each generator of the group.
    edges: Vec<Value>,
    _lease: Lease,
}

fn astray() -> Error {
    Error::Internal("the moves of a coset enumeration do not lead to its table")
}

impl History {
    pub fn new(table: CosetTable) -> Result<Self> {
        let mut lease = table.budget().lease();
        lease.resize(table.bytes_of_moves())?;
        let CosetTable { moves, inverses, own_columns, .. } = table;
        Ok(Self { moves: moves.ok_or_else(astray)?, inverses, own_columns, _lease: lease })
    }

    /// Finds the values, for a subgroup with so many generators.
    pub fn values(&self, generators: usize, circuit: &Circuit) -> Result<Values> {
        let (entries, merged, pending) = Default::default();
        let lease = circuit.budget().lease();
        let mut replay = Replay { inverses: &self.inverses, entries, merged, pending, circuit, lease };
        // The coset of the replay that each row of the enumeration holds.
        let mut rows = vec![replay.new_coset()?];
        let mut traced = 0;
        for change in &self.moves {
            match change {
                Move::Definition(row, column) => {
                    let target = replay.new_coset()?;
                    replay.enter(rows[*row as usize], *column, Edge { target, value: Value::default() });
                    rows.push(target);
                }
                Move::Conclusion(row, letters) => {
                    let word = if traced < generators { Word::letter(traced) } else { Word::default() };
                    replay.conclude(rows[*row as usize], letters, Value::of_word(&word, circuit)?)?;
                }
                Move::EndOfGenerator => traced += 1,
                Move::Compaction => rows.retain(|&coset| replay.merged[coset as usize].is_none()),
            }
        }

        let rank = self.own_columns.len() / 2;
        let (mut edges, mut lease) = (Vec::new(), circuit.budget().lease());
        lease.resize(rows.len() * rank * size_of::<Value>())?;
        for coset in rows {
            for generator in 0..rank {
                let edge = replay.entry(coset, self.own_columns[column(generator, false)]).clone();
                edges.push(edge.ok_or_else(astray)?.value);
            }
        }
        Ok(Values { edges, _lease: lease })
    }
}

impl Replay<'_> {
    fn new_coset(&mut self) -> Result<u32> {
        let coset = self.merged.len() as u32;
        self.circuit.budget().round()?;
        self.lease.resize(self.lease.bytes() + 2 * (self.inverses.len() + 1) * size_of::<Edge>())?;
        self.entries.resize(self.entries.len() + self.inverses.len(), None);
        self.merged.push(None);
        Ok(coset)
    }

    fn entry(&mut self, coset: u32, column: usize) -> &mut Option<Edge> {
        &mut self.entries[coset as usize * self.inverses.len() + column]
    }

    /// Enters an edge and its reverse.
    fn enter(&mut self, source: u32, column: usize, edge: Edge) {
        *self.entry(edge.target, self.inverses[column]) =
            Some(Edge { target: source, value: edge.value.inverse() });
        *self.entry(source, column) = Some(edge);
    }

    /// Follows letters from a coset as far as the table allows, and returns the end and the values passed.
    fn follow(&mut self, mut coset: u32, letters: impl Iterator<Item = usize>) -> (u32, Vec<Value>) {
        let mut values = Vec::new();
        for letter in letters {
            let Some(edge) = self.entry(coset, letter).clone() else { break };
            coset = edge.target;
            values.push(edge.value);
        }
        (coset, values)
    }

    /// Closes the path of a word at a coset, so that it has this value. At most one of its edges is missing.
    fn conclude(&mut self, coset: u32, letters: &[usize], value: Value) -> Result<()> {
        self.circuit.budget().spend(8 * letters.len())?;
        let (inverses, (_, all_but_last)) = (self.inverses, letters.split_last().ok_or_else(astray)?);
        let (front, before) = self.follow(coset, all_but_last.iter().copied());
        let (letter, rest) = (letters[before.len()], &letters[before.len() + 1..]);
        let (back, after) = self.follow(coset, rest.iter().rev().map(|&letter| inverses[letter]));
        if after.len() < rest.len() {
            return Err(astray());
        }
        let factors: Vec<Value> =
            before.iter().rev().map(Value::inverse).chain([value]).chain(after).collect();
        let value = Value::product(&factors, self.circuit)?;
        self.pending.push_back((front, letter, Edge { target: back, value }));
        self.fold()
    }

    /// Returns the live coset that this one has turned out to be, as an edge that reads the empty word.
    fn survivor(&mut self, coset: u32) -> Result<Edge> {
        let (mut passed, mut target) = (Vec::new(), coset);
        while let Some(next) = &self.merged[target as usize] {
            passed.push((target, next.value.clone()));
            target = next.target;
        }
        let mut way = Edge { target, value: Value::default() };
        for (lost, value) in passed.into_iter().rev() {
            way.value = Value::product(&[value, way.value], self.circuit)?;
            self.merged[lost as usize] = Some(way.clone());
        }
        Ok(way)
    }

    /// Enters the pending edges. Where an entry is taken, two cosets become one.
    fn fold(&mut self) -> Result<()> {
        while let Some((source, column, edge)) = self.pending.pop_front() {
            self.circuit.budget().round()?;
            let (start, end) = (self.survivor(source)?, self.survivor(edge.target)?);
            let value = Value::product(&[start.value.inverse(), edge.value, end.value], self.circuit)?;
            let back = Edge { target: start.target, value: value.inverse() };
            let forth = Edge { target: end.target, value };
            let twin = self.entry(start.target, column).clone();
            match (twin, self.entry(end.target, self.inverses[column]).clone()) {
                (Some(twin), _) if twin.target != forth.target => self.identify(forth, twin)?,
                (Some(twin), _) if twin.value.syllables() <= forth.value.syllables() => {}
                (None, Some(twin)) => self.identify(back, twin)?,
                _ => self.enter(start.target, column, forth),
            }
        }
        Ok(())
    }

    /// Makes one coset of the different ends of two edges with the same source and the same letter.
    fn identify(&mut self, mut lost: Edge, mut kept: Edge) -> Result<()> {
        if lost.target < kept.target {
            std::mem::swap(&mut lost, &mut kept);
        }
        let value = Value::product(&[lost.value.inverse(), kept.value], self.circuit)?;
        self.merged[lost.target as usize] = Some(Edge { target: kept.target, value });
        for (column, &inverse) in self.inverses.iter().enumerate() {
            if let Some(edge) = self.entry(lost.target, column).take() {
                *self.entry(edge.target, inverse) = None;
                self.pending.push_back((lost.target, column, edge));
            }
        }
        Ok(())
    }
}

impl Values {
    /// Returns the product of the values along the path that a word reads from a coset. The whole turns that a
    /// syllable makes round its cycle are taken at once.
    pub fn along(&self, mut coset: u32, word: &Word, action: &Action) -> Result<Word> {
        let circuit = action.circuit();
        let mut product = Word::default();
        for (generator, exponent) in word.syllables() {
            let cycles = action.generators.get(*generator).ok_or(Error::UnknownGenerator(*generator))?;
            let end = cycles.image(coset, exponent, circuit)?;
            // A negative power is the inverse of the positive one that is read from its end.
            let start = if exponent.sign().is_lt() { end } else { coset };
            let stretch = |edges: u64| {
                let sources = (0..edges).map(|place| cycles.after(start, place) as usize);
                let values = sources.map(|source| &self.edges[source * action.generators.len() + generator]);
                let program = Program::new(values.filter_map(Value::factor).collect(), circuit)?;
                circuit.budget().spend(program.syllables.saturating_add(edges as usize + PRODUCT_STEPS))?;
                program.expand(circuit)
            };
            let (size, length) = (exponent.abs(), cycles.length(start));
            let rest = circuit.residue(&size, length)?;
            let mut value = if size.to_u64() == Some(rest) { Word::default() } else { stretch(length)? };
            if !value.is_empty() {
                let turns = circuit.divide(&circuit.subtract(&size, &rest.into())?, &length.into())?;
                value = value.power(&turns, circuit)?;
            }
            if !rest.is_zero() {
                value.append(stretch(rest)?);
            }
            if exponent.sign().is_lt() {
                value.invert();
            }
            product.append(value);
            circuit.budget().admit(product.bytes())?;
            coset = end;
        }
        Ok(product)
    }
}
