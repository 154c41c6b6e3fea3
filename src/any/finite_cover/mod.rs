//! A group G that is solved in a subgroup H of finite index, which is the group of a *finite cover*.
//!
//! With a representative r(c) for each right coset c of H, an element is r(c)⁻¹ h r(d) for some h in H: a path in
//! the cover from c to d. A letter on its right moves d along an edge of the [`SchreierGraph`], and multiplies h
//! by the value of that edge. Each element has one such form for each c, and is the identity if c = d and h = 1.
//!
//! - [`conjugacy`] compares the closed paths that the powers of two elements make.
//! - [`subgroup`] decides a subgroup from its intersection with H.

mod conjugacy;
mod subgroup;

use std::sync::Arc;

use arrayvec::ArrayVec;

use crate::group::cosets::{SchreierGraph, column};
use crate::group::{Abbreviated, PlacedWord, Trace, append_word, letter};
use crate::limits::{Lease, TryVec, attempt};
use crate::word::{Abbreviations, Shortener, SortStably, Syllable};
use crate::{
    AnyElement, AnyGroup, Circuit, Error, Group, Integer, NormalForms, Order, Result, Sign, Spell, Syllables,
    Word,
};

/// So many syllables are gathered before they are handed to the subgroup.
const CHUNK: usize = 256;
/// A power of a generator up to this one is read letter by letter.
const LOW_POWER: u64 = 16;

#[derive(Clone, Debug)]
pub(crate) struct FiniteCover(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    names: Vec<String>,
    graph: SchreierGraph,
    /// H, on the generators of the graph.
    subgroup: AnyGroup,
    /// H again. It reads no words, and writes its elements in the generators of G.
    speller: AnyGroup,
    /// The graph as it is read: an edge for each coset and each [`column`].
    edges: Vec<Edge>,
    shortener: Shortener,
    _lease: Lease,
}

#[derive(Debug)]
struct Edge {
    target: u32,
    value: Box<[(usize, i64)]>,
}

/// The element r(start)⁻¹ h r(end).
#[derive(Clone, Debug)]
pub(crate) struct Lift {
    start: u32,
    h: AnyElement,
    end: u32,
    /// About the number of letters that have gone into h. Of two factors, the lighter one is rewritten.
    weight: u64,
}

impl FiniteCover {
    /// Makes the group with these generators and relators, from the subgroup on the generators of the graph. There
    /// is none if the subgroup works inside a larger group.
    pub fn new(
        names: &[String],
        relators: &[Word],
        graph: SchreierGraph,
        subgroup: AnyGroup,
        circuit: &Circuit,
    ) -> Result<Option<Self>> {
        let Some((graph, subgroup)) = without_dictionary(graph, subgroup, circuit)? else { return Ok(None) };
        let (mut edges, mut lease) = (Vec::new(), circuit.budget().lease());
        for (coset, generator) in graph.edges() {
            let (forth, back) = (graph.target(coset, generator, false), graph.target(coset, generator, true));
            for (target, value) in [
                (forth, graph.value(coset, generator).clone()),
                (back, graph.value(back, generator).inverse()),
            ] {
                lease.resize(lease.bytes() + 2 * (size_of::<Word>() + value.bytes()))?;
                let small =
                    |(y, exponent): &Syllable| Some((*y, i32::try_from(exponent.as_inline()?).ok()?.into()));
                let Some(value) = value.syllables().iter().map(small).collect() else { return Ok(None) };
                edges.push(Edge { target, value });
            }
        }
        let words = graph.representatives.iter().chain(&graph.generators);
        lease.resize(lease.bytes() + words.map(Word::bytes).sum::<usize>())?;
        Ok(Some(Self(Arc::new(Parts {
            names: names.to_vec(),
            speller: subgroup.clone().on_generators(names.to_vec(), Vec::new(), graph.generators.clone())?,
            shortener: Shortener::new(names.len(), relators, circuit.budget())?,
            graph,
            subgroup: subgroup.edited(|definition| definition.circuit = circuit.clone()),
            edges,
            _lease: lease,
        }))))
    }

    fn index(&self) -> usize {
        self.0.graph.index()
    }

    fn representative(&self, coset: u32) -> &Word {
        &self.0.graph.representatives[coset as usize]
    }

    /// The identity, as the path that stays at a coset.
    fn at(&self, coset: u32) -> Lift {
        Lift { start: coset, h: self.0.subgroup.identity(), end: coset, weight: 0 }
    }

    /// Returns g as the path that starts at this coset.
    fn lifted(&self, g: &Lift, start: u32) -> Result<Lift> {
        let mut lift = self.at(start);
        self.append_element(&mut lift, g.clone()).map(|()| lift)
    }

    /// Multiplies g on the right by a factor, which is rewritten unless it starts where g ends.
    fn append_element(&self, g: &mut Lift, factor: Lift) -> Result<()> {
        let Parts { subgroup, graph, .. } = &*self.0;
        if g.end == factor.start {
            (g.end, g.weight) = (factor.end, g.weight.saturating_add(factor.weight));
            return subgroup.multiply(&mut g.h, factor.h);
        }
        let word = Abbreviated::new(subgroup, graph.generators.len(), &factor.h)?;
        // For each abbreviation, its lift from each coset.
        let mut lifts: Vec<Vec<Lift>> = Vec::new();
        for meaning in &word.meanings {
            let lift = |coset| {
                let mut lift = self.at(coset);
                self.append_line(&mut lift, meaning, &lifts).map(|()| lift)
            };
            lifts.push((0..self.index() as u32).map(lift).try_vec()?);
        }
        append_word(self, g, &self.representative(factor.start).inverse())?;
        self.append_line(g, &word.word, &lifts)?;
        append_word(self, g, self.representative(factor.end))
    }

    /// Multiplies g on the right by a word in the generators of H and in abbreviations with these lifts.
    fn append_line(&self, g: &mut Lift, line: &[Syllable], lifts: &[Vec<Lift>]) -> Result<()> {
        let generators = &self.0.graph.generators;
        for (letter, exponent) in line {
            self.append_power(g, exponent, &|g, sign| match (generators.get(*letter), sign) {
                (Some(word), Sign::Plus) => append_word(self, g, word),
                (Some(word), Sign::Minus) => append_word(self, g, &word.inverse()),
                (None, Sign::Plus) => {
                    self.append_element(g, lifts[letter - generators.len()][g.end as usize].clone())
                }
                (None, Sign::Minus) => {
                    let arriving = lifts[letter - generators.len()].iter().find(|lift| lift.end == g.end);
                    self.append_element(
                        g,
                        self.inverse(arriving.ok_or(Error::Internal("no path ends here"))?)?,
                    )
                }
            })?;
        }
        Ok(())
    }

    /// Returns the least power of an element x that leads from a coset back to it, and its exponent. `append`
    /// multiplies by x.
    fn turn(&self, coset: u32, append: &dyn Fn(&mut Lift) -> Result<()>) -> Result<(Lift, u64)> {
        let (mut turn, mut length) = (self.at(coset), 0);
        while length == 0 || turn.end != coset {
            append(&mut turn)?;
            length += 1;
        }
        Ok((turn, length))
    }

    /// Multiplies g on the right by xⁿ, where `append` multiplies by x or by its inverse. The whole turns round a
    /// cycle of cosets are one power in H.
    fn append_power(
        &self,
        g: &mut Lift,
        exponent: &Integer,
        append: &dyn Fn(&mut Lift, Sign) -> Result<()>,
    ) -> Result<()> {
        let (subgroup, circuit) = (&self.0.subgroup, self.circuit());
        let sign = Sign::minus_if(exponent.sign().is_lt());
        let mut rest = exponent.as_inline().map_or(u64::MAX, i64::unsigned_abs);
        if rest > self.index() as u64 {
            let (turn, length) = self.turn(g.end, &|g| append(g, sign))?;
            let mut times = circuit.import(exponent)?.abs();
            // A tower can seldom be divided, but it has a remainder.
            if times.as_inline().is_none()
                && let Some(Order::Finite(order)) = attempt(subgroup.order_of(&turn.h))?
            {
                times = circuit.remainder(&times, &circuit.multiply(&order, &length.into())?)?;
            }
            rest = circuit.residue(&times, length)?;
            let turns = circuit.divide(&circuit.subtract(&times, &rest.into())?, &length.into())?;
            let weight = turn.weight.saturating_mul(turns.as_inline().map_or(u64::MAX, i64::unsigned_abs));
            self.append_element(g, Lift { h: subgroup.power(turn.h, &turns)?, weight, ..turn })?;
        }
        for _ in 0..rest {
            circuit.budget().round()?;
            append(g, sign)?;
        }
        Ok(())
    }

    /// Writes g in the generators of G. `spell` does that for an element of H.
    fn write(
        &self,
        g: &Lift,
        spell: &mut dyn FnMut(&AnyElement, &mut Syllables) -> Result<()>,
        out: &mut Syllables,
    ) -> Result<()> {
        let mut whole = |out: &mut Syllables| {
            self.representative(g.start).syllables().iter().rev().try_for_each(|(x, n)| out(*x, -n))?;
            spell(&g.h, out)?;
            self.representative(g.end).syllables().iter().try_for_each(|(x, n)| out(*x, n.clone()))
        };
        self.0.shortener.shorten(&mut whole, out)
    }
}

/// Puts the subgroup and the graph on the generators of the subgroup's engine, so that a letter is translated only
/// once. Each value becomes the engine's own word, if that is shorter.
fn without_dictionary(
    graph: SchreierGraph,
    subgroup: AnyGroup,
    circuit: &Circuit,
) -> Result<Option<(SchreierGraph, AnyGroup)>> {
    let (images, spellings) = match &subgroup.0.dictionary {
        Some(dictionary) => (dictionary.images.clone(), dictionary.spellings()),
        None => [0, 1].map(|_| (0..graph.generators.len()).map(Word::letter).collect()).into(),
    };
    let engine = subgroup.clone().edited(|definition| {
        definition.names = vec![String::new(); spellings.len()];
        (definition.dictionary, definition.relators) = (None, None);
    });
    let mut generators = Vec::new();
    for (generator, spelling) in spellings.iter().enumerate() {
        if !engine.equal(&subgroup.evaluate(spelling)?, &engine.generator(generator)?)? {
            return Ok(None);
        }
        generators.push(spelling.substitute(&graph.generators, circuit)?);
    }
    let mut values = Vec::new();
    for (coset, generator) in graph.edges() {
        let value = graph.value(coset, generator).substitute(&images, circuit)?;
        let own = engine.abbreviated(&engine.evaluate(&value)?)?.written_out(4 * value.len(), circuit)?;
        values.push(own.filter(|own| own.letter_count() < value.letter_count()).unwrap_or(value));
    }
    Ok(Some((graph.on_generators(generators, values, circuit)?, engine)))
}

impl Group for FiniteCover {
    type Element = Lift;

    fn generators(&self) -> Vec<String> {
        self.0.names.clone()
    }

    /// Those of H, and for each edge the one that gives its value.
    fn relators(&self) -> Result<Vec<Word>> {
        let Parts { subgroup, graph, .. } = &*self.0;
        let in_group = |word: &Word| word.substitute(&graph.generators, self.circuit());
        let mut relators = subgroup.relators()?.iter().map(in_group).try_vec()?;
        for (coset, generator) in graph.edges() {
            let value = in_group(graph.value(coset, generator))?;
            relators.push(graph.closed_path(coset, generator).then(&value.inverse()).cyclically_reduced().1);
        }
        relators.retain(|relator| !relator.is_empty());
        relators.sort_stably();
        relators.dedup();
        Ok(relators)
    }

    fn rank(&self) -> usize {
        self.0.graph.rank
    }

    fn circuit(&self) -> &Circuit {
        self.0.subgroup.circuit()
    }

    fn element_bytes(&self) -> usize {
        self.0.subgroup.element_bytes()
    }

    fn generator(&self, index: usize) -> Result<Lift> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> Lift {
        self.at(0)
    }

    fn append(&self, g: &mut Lift, generator: usize, exponent: i64) -> Result<()> {
        self.append_all(g, &[(generator, exponent)])
    }

    /// The values are gathered, and reduced freely, before they reach H.
    fn append_all(&self, g: &mut Lift, syllables: &[(usize, i64)]) -> Result<()> {
        let (Parts { subgroup, edges, .. }, rank) = (&*self.0, self.rank());
        let mut gathered = ArrayVec::<(usize, i64), CHUNK>::new();
        let hand_over = |g: &mut Lift, gathered: &mut ArrayVec<_, CHUNK>| {
            g.weight = g.weight.saturating_add(gathered.len() as u64);
            self.circuit().budget().spend(gathered.len())?;
            subgroup.append_all(&mut g.h, gathered).map(|()| gathered.clear())
        };
        for &(generator, exponent) in syllables {
            if generator >= rank {
                return Err(Error::UnknownGenerator(generator));
            }
            if exponent.unsigned_abs() > LOW_POWER {
                hand_over(g, &mut gathered)?;
                self.append_power(g, &exponent.into(), &|g, sign| self.append(g, generator, sign.into()))?;
                continue;
            }
            for _ in 0..exponent.unsigned_abs() {
                let edge = &edges[g.end as usize * 2 * rank + column(generator, exponent < 0)];
                g.end = edge.target;
                for &(y, n) in &edge.value {
                    if gathered.last() == Some(&(y, -n)) {
                        gathered.pop();
                    } else {
                        if gathered.is_full() {
                            hand_over(g, &mut gathered)?;
                        }
                        gathered.push((y, n));
                    }
                }
            }
        }
        hand_over(g, &mut gathered)
    }

    fn multiply(&self, g: &mut Lift, h: Lift) -> Result<()> {
        if g.end != h.start && g.weight < h.weight {
            self.invert(g)?;
            *g = self.lifted(g, h.start)?;
            self.invert(g)?;
        }
        self.append_element(g, h)
    }

    fn invert(&self, g: &mut Lift) -> Result<()> {
        std::mem::swap(&mut g.start, &mut g.end);
        self.0.subgroup.invert(&mut g.h)
    }

    fn is_identity(&self, g: &Lift) -> Result<bool> {
        Ok(g.start == g.end && self.0.subgroup.is_identity(&g.h)?)
    }

    fn power(&self, mut g: Lift, exponent: &Integer) -> Result<Lift> {
        if exponent.sign().is_lt() {
            self.invert(&mut g)?;
        }
        let mut power = self.at(g.start);
        self.append_power(&mut power, exponent, &|power, _| self.append_element(power, g.clone()))?;
        Ok(power)
    }

    /// A power that is the identity is a closed path, and so a power of the first such.
    fn order_of(&self, g: &Lift) -> Result<Order> {
        let (turn, length) = self.turn(g.start, &|power| self.append_element(power, g.clone()))?;
        self.0.subgroup.order_of(&turn.h)?.times(&length.into(), self.circuit())
    }

    fn conjugator(&self, g: &Lift, h: &Lift) -> Result<Option<Lift>> {
        conjugacy::conjugator(self, g, h)
    }
}

/// The words of H are long in the generators of G, so they are shortened by the relators of G.
impl Spell for FiniteCover {
    fn spell(&self, g: &Lift, out: &mut Syllables) -> Result<()> {
        self.write(g, &mut |h, out| self.0.speller.spell(h, out), out)
    }

    fn __abbreviate(&self, g: &Lift, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        self.write(g, &mut |h, out| self.0.speller.__abbreviate(h, meanings, out), out)
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.directly(self, word, &format!("by rewriting into a subgroup of index {}", self.index()))
    }
}

/// The normal form starts at the coset 0.
impl NormalForms for FiniteCover {
    fn normalize(&self, g: &mut Lift) -> Result<()> {
        if g.start != 0 {
            *g = self.lifted(g, 0)?;
        }
        self.0.subgroup.normalize(&mut g.h)
    }
}
