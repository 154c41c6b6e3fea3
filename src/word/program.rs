//! Words that may be far too long to write out, as products of shared parts.
//!
//! Nothing is cancelled between the parts, so a product or a power costs next to nothing. The work
//! is done when a question is asked.

use std::sync::Arc;

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::compressed::{Arena, Compressed, Shape, Symbol};
use crate::limits::Lease;
use crate::word::Abbreviations;
use crate::{Circuit, Integer, Result, Syllables, Word};

/// A part with at most so many syllables is copied and not shared.
const SHORT_PART: usize = 8;

#[derive(Clone)]
pub enum Operand {
    Letter(usize),
    Part(Arc<Program>),
}

/// A product of powers of generators and of other programs: a straight-line program.
pub struct Program {
    pub factors: Vec<(Operand, Integer)>,
    /// The number of syllables before any cancel, or `usize::MAX` if that is larger.
    pub syllables: usize,
    _lease: Lease,
}

/// A chain of parts can be far longer than the stack is deep.
impl Drop for Program {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.factors);
        while let Some((factor, _)) = pending.pop() {
            if let Operand::Part(part) = factor
                && let Some(mut part) = Arc::into_inner(part)
            {
                pending.append(&mut part.factors);
            }
        }
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Program").field("syllables", &self.syllables).finish_non_exhaustive()
    }
}

/// What tells a shared part from every other.
pub fn address(program: &Program) -> usize {
    std::ptr::from_ref(program).addr()
}

impl Operand {
    /// The syllables of a word, as the factors of a program.
    pub fn letters(word: &Word) -> impl Iterator<Item = (Self, Integer)> {
        word.syllables().iter().map(|(generator, exponent)| (Self::Letter(*generator), exponent.clone()))
    }
}

impl Program {
    pub fn new(factors: Vec<(Operand, Integer)>, circuit: &Circuit) -> Result<Arc<Self>> {
        let mut lease = circuit.budget().lease();
        lease.resize(2 * size_of::<Self>() + size_of_val(&factors[..]))?;
        let size = |(factor, exponent): &(Operand, Integer)| match factor {
            Operand::Letter(_) => 1,
            Operand::Part(part) => {
                exponent.to_isize().map_or(usize::MAX, isize::unsigned_abs).saturating_mul(part.syllables)
            }
        };
        let syllables = factors.iter().map(size).fold(0, usize::saturating_add);
        Ok(Arc::new(Self { factors, syllables, _lease: lease }))
    }

    /// The parts, each once and after its own parts, and last the program itself.
    pub fn bottom_up(&self) -> Vec<&Self> {
        let mut order = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending = vec![(self, 0)];
        while let Some((program, place)) = pending.pop() {
            let Some((factor, _)) = program.factors.get(place) else {
                order.push(program);
                continue;
            };
            pending.push((program, place + 1));
            if let Operand::Part(part) = factor
                && seen.insert(address(part))
            {
                pending.push((part, 0));
            }
        }
        order
    }

    /// The word, written out and freely reduced.
    pub fn expand(&self, circuit: &Circuit) -> Result<Word> {
        let order = self.bottom_up();
        let mut uses = FxHashMap::<usize, usize>::default();
        for (factor, _) in order.iter().flat_map(|program| &program.factors) {
            if let Operand::Part(part) = factor {
                *uses.entry(address(part)).or_default() += 1;
            }
        }
        let mut words = FxHashMap::<usize, Word>::default();
        let mut lease = circuit.budget().lease();
        for program in order {
            circuit.budget().check()?;
            let mut word = Word::default();
            let mut held = lease.bytes();
            for (factor, exponent) in &program.factors {
                match factor {
                    Operand::Letter(generator) => word.push(*generator, exponent.clone()),
                    Operand::Part(part) => {
                        // The last use of a part takes its word, so that a long chain is not copied.
                        let is_last =
                            *uses.entry(address(part)).and_modify(|left| *left -= 1).or_default() == 0;
                        let own = words.remove(&address(part)).unwrap_or_default();
                        held -= if is_last { own.bytes() } else { 0 };
                        if is_last && exponent.as_inline() == Some(1) {
                            word.append(own);
                        } else {
                            word.append(own.power(exponent, circuit)?);
                            words.extend((!is_last).then_some((address(part), own)));
                        }
                        lease.resize(held + word.bytes())?;
                    }
                }
            }
            lease.resize(held + word.bytes())?;
            words.insert(address(program), word);
        }
        Ok(words.remove(&address(self)).unwrap_or_default())
    }

    /// Spells the word, with an abbreviation for each part.
    pub fn abbreviate(&self, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        let mut known = FxHashMap::default();
        let letter = |factor: &Operand, known: &FxHashMap<usize, usize>| match factor {
            Operand::Letter(generator) => *generator,
            Operand::Part(part) => known[&address(part)],
        };
        for part in self.bottom_up().into_iter().filter(|part| address(part) != address(self)) {
            let word = part
                .factors
                .iter()
                .map(|(factor, exponent)| (letter(factor, &known), exponent.clone()))
                .collect();
            known.insert(address(part), meanings.define(word));
        }
        self.factors.iter().try_for_each(|(factor, exponent)| out(letter(factor, &known), exponent.clone()))
    }

    /// A word of an arena, with a part for each long node that it uses more than once. Since the
    /// nodes of a word are canonical, so is this.
    pub fn from_arena(arena: &Arena, word: Compressed, circuit: &Circuit) -> Result<Arc<Self>> {
        let used = arena.used_by(&[word]);
        let nodes = || (0..used.len()).filter(|&node| used[node]);
        let mut uses = vec![0_u32; used.len()];
        for node in nodes() {
            match arena.shape(node) {
                Shape::Pair(left, right) => [left, right].iter().for_each(|child| uses[child.node()] += 1),
                Shape::Run(inner, _) => uses[inner.node()] += 2,
                Shape::Letter(_) => {}
            }
        }
        let mut products: FxHashMap<usize, Vec<(Operand, Integer)>> = FxHashMap::default();
        let take = |products: &mut FxHashMap<usize, Vec<_>>, symbol: Symbol| {
            let node = symbol.node();
            let mut own: Vec<(Operand, Integer)> = if uses[node] > 1 {
                products[&node].clone()
            } else {
                products.remove(&node).unwrap_or_default()
            };
            if symbol.is_inverted() {
                own = own.into_iter().rev().map(|(factor, exponent)| (factor, -exponent)).collect();
            }
            own
        };
        for node in nodes() {
            circuit.budget().round()?;
            let mut product = match arena.shape(node) {
                Shape::Letter(generator) => vec![(Operand::Letter(*generator), 1.into())],
                Shape::Pair(left, right) => {
                    [take(&mut products, *left), take(&mut products, *right)].concat()
                }
                Shape::Run(inner, count) => match &take(&mut products, *inner)[..] {
                    [(factor, exponent)] => vec![(factor.clone(), circuit.multiply(exponent, count)?)],
                    several => vec![(Operand::Part(Self::new(several.to_vec(), circuit)?), count.clone())],
                },
            };
            if uses[node] > 1 && product.len() > SHORT_PART {
                product = vec![(Operand::Part(Self::new(product, circuit)?), 1.into())];
            }
            products.insert(node, product);
        }
        Self::new(word.map(|symbol| take(&mut products, symbol)).unwrap_or_default(), circuit)
    }
}
