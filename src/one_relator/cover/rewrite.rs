//! Applying the rules to compressed words.
//!
//! A table holds, for each letter with a rule and each height, its word in the window. An entry costs
//! one product for each letter of the rule, and a letter of the input costs one more. No rule is ever
//! applied to a long word.

use std::hash::Hash;
use std::sync::Arc;

use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::rules::{Cover, height};
use crate::groups::{Folded, Free};
use crate::limits::{Lease, steps};
use crate::word::compressed::{Arena, Compressed, Root, Symbol};
use crate::word::{Operand, Program, address};
use crate::{Circuit, Error, Integer, Limit, Result, Word};

/// The bytes that an entry of a table takes at the least.
const ENTRY_BYTES: usize = 64;
/// The cost of a table is taken over so many heights.
const BATCH: u64 = 64;

/// A machine that reads letters and writes compressed words.
trait Transducer {
    type State: Copy + Eq + Hash;

    /// The word for a letter and the state after it, or `None` if the letter is refused.
    fn read(
        &self,
        arena: &mut Arena,
        letter: i32,
        state: Self::State,
    ) -> Result<Option<(Compressed, Self::State)>>;

    /// Returns the state after a whole syllable, if the machine passes that on unchanged.
    fn skip(&self, _: usize, _: &Integer, _: Self::State) -> Result<Option<Self::State>> {
        Ok(None)
    }
}

/// The reading of one part of a program, forwards or backwards.
struct Frame<'a, State> {
    program: &'a Program,
    backwards: bool,
    start: State,
    /// The factors that are done.
    done: usize,
    output: Root,
    /// The power that is being read.
    power: Option<PowerReading<State>>,
}

struct PowerReading<State> {
    left: Integer,
    read: u64,
    start: State,
    /// The output since the start of the power.
    output: Root,
}

/// Runs a transducer on a program. Each part is read once for each state and direction in which it
/// is met, and a power that returns to its first state is raised and not read.
fn transduce<T: Transducer>(
    machine: &T,
    arena: &mut Arena,
    program: &Program,
    mut state: T::State,
    circuit: &Circuit,
) -> Result<Option<(Compressed, T::State)>> {
    let mut known = FxHashMap::<_, (Root, T::State)>::default();
    let mut lease = circuit.budget().lease();
    let mut frames = vec![Frame {
        program,
        backwards: false,
        start: state,
        done: 0,
        output: arena.keep(None),
        power: None,
    }];
    let mut spare = Vec::new();
    loop {
        circuit.budget().round()?;
        let Some(frame) = frames.last_mut() else { break };
        let factors = &frame.program.factors;
        let Some((factor, exponent)) = factors.get(if frame.backwards {
            factors.len().wrapping_sub(frame.done + 1)
        } else {
            frame.done
        }) else {
            let key = (address(frame.program), frame.backwards, frame.start);
            let output = frame.output;
            frames.pop();
            if frames.is_empty() {
                return Ok(Some((arena.get(output), state)));
            }
            known.insert(key, (output, std::mem::replace(&mut state, key.2)));
            lease.resize(2 * known.len() * ENTRY_BYTES)?;
            continue;
        };
        let inverted = exponent.sign().is_lt() != frame.backwards;
        let power = match &mut frame.power {
            Some(power) => power,
            None => {
                let signed = if frame.backwards { circuit.negate(exponent)? } else { exponent.clone() };
                if let Operand::Letter(generator) = factor
                    && let Some(next) = machine.skip(*generator, &signed, state)?
                {
                    let syllable = arena.syllable(*generator, &signed)?;
                    arena.extend(frame.output, syllable)?;
                    (state, frame.done) = (next, frame.done + 1);
                    continue;
                }
                let left = if inverted { circuit.negate(&signed)? } else { signed };
                frame.power.insert(PowerReading {
                    left,
                    read: 0,
                    start: state,
                    output: spare.pop().unwrap_or_else(|| arena.keep(None)),
                })
            }
        };
        let (word, next) = match factor {
            Operand::Letter(generator) => {
                let letter = if inverted { -1 } else { 1 } * (*generator as i32 + 1);
                let Some(step) = machine.read(arena, letter, state)? else { return Ok(None) };
                step
            }
            Operand::Part(part) => match known.get(&(address(part), inverted, state)) {
                Some(&(output, next)) => (arena.get(output), next),
                None => {
                    frames.push(Frame {
                        program: part,
                        backwards: inverted,
                        start: state,
                        done: 0,
                        output: arena.keep(None),
                        power: None,
                    });
                    continue;
                }
            },
        };
        arena.extend(power.output, word)?;
        (state, power.read, power.left) = (next, power.read + 1, circuit.subtract(&power.left, &1.into())?);
        if state == power.start && !power.left.is_zero() {
            let rest = circuit.remainder(&power.left, &power.read.into())?;
            let turns = circuit.divide(&circuit.subtract(&power.left, &rest)?, &power.read.into())?;
            let further = arena.power(arena.get(power.output), &turns)?;
            arena.extend(power.output, further)?;
            power.left = rest;
        }
        if power.left.is_zero() {
            let whole = arena.release(power.output);
            let output = power.output;
            arena.extend(frame.output, whole)?;
            spare.push(output);
            (frame.power, frame.done) = (None, frame.done + 1);
        }
    }
    Err(Error::Internal("a program has ended without a word"))
}

/// For each generator with a rule and each height outside the window, its word in the window.
struct WindowWords<'a> {
    cover: &'a Cover,
    entries: FxHashMap<(usize, i64), Root>,
}

impl Transducer for WindowWords<'_> {
    type State = i64;

    fn read(&self, arena: &mut Arena, letter: i32, height: i64) -> Result<Option<(Compressed, i64)>> {
        let generator = letter.unsigned_abs() as usize - 1;
        let (own, next) = self.cover.step(letter, height);
        let word = match self.entries.get(&(generator, own)) {
            Some(&root) => arena.get(root),
            None => arena.syllable(generator, &1.into())?,
        };
        Ok(Some((if letter < 0 { word.map(Symbol::inverse) } else { word }, next)))
    }

    fn skip(&self, generator: usize, exponent: &Integer, start: i64) -> Result<Option<i64>> {
        if self.cover.rules[generator].is_some() {
            return Ok(None);
        }
        let circuit = &self.cover.circuit;
        height(
            &circuit.add(&circuit.multiply(exponent, &self.cover.rises[generator].into())?, &start.into())?,
            circuit,
        )
        .map(Some)
    }
}

pub(super) struct Rewriter<'a> {
    table: WindowWords<'a>,
    arena: Arena,
    _lease: Lease,
}

impl<'a> Rewriter<'a> {
    /// Builds the table for the window from `floor` up, and words whose letters with rules lie within
    /// this span. Entries cost more the further out they lie, so their cost so far foretells when the table will
    /// take more than `most_steps`.
    pub fn new(cover: &'a Cover, floor: i64, (low, high): (i64, i64), most_steps: u64) -> Result<Self> {
        let mut table = WindowWords { cover, entries: FxHashMap::default() };
        let mut arena = Arena::new(&cover.circuit);
        let mut lease = cover.circuit.budget().lease();
        let heights = high.max(floor) - low.min(floor);
        lease.resize(
            heights
                .to_usize()
                .unwrap_or(usize::MAX)
                .saturating_mul(ENTRY_BYTES * cover.rules.iter().flatten().count()),
        )?;
        let mut batch_start = steps::taken();
        for (done, height) in (1..).zip((floor + cover.width..=high).chain((low..floor).rev())) {
            if done % BATCH == 0 {
                let batch = steps::taken() - std::mem::replace(&mut batch_start, steps::taken());
                let left = if height < floor { height - low } else { high - height };
                let needed = batch.saturating_mul(left as u64 / BATCH);
                if needed > most_steps {
                    return Err(cover.circuit.budget().exceed(Limit::Size, "steps", needed, most_steps));
                }
            }
            for (generator, rule) in cover.rules.iter().enumerate() {
                let Some(rule) = rule else { continue };
                let (root, mut place) = (arena.keep(None), height);
                for &letter in rule.up.as_ref().filter(|_| height < floor).unwrap_or(&rule.down) {
                    let (word, next) = table.read(&mut arena, letter, place)?.unwrap_or_default();
                    arena.extend(root, word)?;
                    place = next;
                }
                table.entries.insert((generator, height), root);
            }
        }
        Ok(Self { table, arena, _lease: lease })
    }

    /// The equal reduced word in the window.
    pub fn rewrite(&mut self, program: &Program) -> Result<Compressed> {
        let read = transduce(&self.table, &mut self.arena, program, 0, &self.table.cover.circuit)?;
        Ok(read.and_then(|(word, _)| word))
    }

    pub fn export(&self, word: Compressed) -> Result<Arc<Program>> {
        Program::from_arena(&self.arena, word, &self.table.cover.circuit)
    }
}

/// The letters of the next higher window generate a subgroup of the free group on this one. Its
/// folded graph reads a word, and writes it in those letters.
struct Raiser<'a> {
    cover: &'a Cover,
    floor: i64,
    /// The generators and heights that the rules involve, as the letters of the graph.
    alphabet: FxHashMap<(usize, i64), usize>,
    graph: Folded,
    /// The generator that each of the subgroup's generators is, at its height.
    outputs: Vec<usize>,
}

impl Transducer for Raiser<'_> {
    /// A height, and a vertex of the graph.
    type State = (i64, usize);

    fn read(
        &self,
        arena: &mut Arena,
        letter: i32,
        (height, vertex): Self::State,
    ) -> Result<Option<(Compressed, Self::State)>> {
        let generator = letter.unsigned_abs() as usize - 1;
        let (own, next) = self.cover.step(letter, height);
        let Some(&index) = self.alphabet.get(&(generator, own - self.floor)) else {
            let word = arena.syllable(generator, &letter.signum().into())?;
            return Ok((vertex == 0).then_some((word, (next, vertex))));
        };
        let Some(arc) = self.graph.arc(vertex, index, letter < 0) else { return Ok(None) };
        let mut word = None;
        for (output, exponent) in arc.value.syllables() {
            let syllable = arena.syllable(self.outputs[*output], exponent)?;
            word = arena.product(word, syllable)?;
        }
        Ok(Some((word, (next, arc.target))))
    }
}

/// The word in the window from `floor + 1` up that equals one in the window from `floor` up, if any.
pub(super) fn raise(cover: &Cover, program: &Program, floor: i64) -> Result<Option<Arc<Program>>> {
    let mut alphabet = FxHashMap::default();
    let mut generators = Vec::new();
    let mut outputs = Vec::new();
    let mut letters = Vec::new();
    let mut index = |letter: (usize, i64)| {
        *alphabet.entry(letter).or_insert_with(|| {
            letters.push(letter);
            letters.len() - 1
        })
    };
    for (generator, rule) in cover.rules.iter().enumerate() {
        let Some(rule) = rule else { continue };
        index((generator, 0));
        let path = cover.path(rule.down.iter().copied(), cover.width);
        generators.push(Word::new(
            path.map(|(letter, own)| (index((letter.unsigned_abs() as usize - 1, own)), letter.signum())),
        ));
        outputs.push(generator);
    }
    for (index, &(generator, height)) in letters.iter().enumerate() {
        if height != 0 || cover.rules[generator].is_none() {
            generators.push(Word::letter(index));
            outputs.push(generator);
        }
    }
    let graph = Folded::new(generators.iter(), &Free::new(letters.len(), cover.circuit.clone())?)?;
    let raiser = Raiser { cover, floor, alphabet, graph, outputs };
    let mut arena = Arena::new(&cover.circuit);
    match transduce(&raiser, &mut arena, program, (0, 0), &cover.circuit)? {
        Some((word, (_, 0))) => Program::from_arena(&arena, word, &cover.circuit).map(Some),
        _ => Ok(None),
    }
}
