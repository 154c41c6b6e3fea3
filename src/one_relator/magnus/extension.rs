//! The step of Magnus' method: a one-relator group as an HNN extension of one with a simpler relator.
//!
//! The relator is [lifted](crate::one_relator::alphabet) to a word r' in letters x_h, and the group is an HNN
//! extension of ⟨x_h | r'⟩. For one generator z the indices run only over those in r', so that the edge
//! subgroups are those without the highest and the lowest z_h.
//!
//! If some generator other than z has φ = ±1, it serves as t. Otherwise t is a new free generator,
//! which keeps r' as short as the relator, and is forgotten again on the way back.

use std::sync::Arc;

use num_traits::{ToPrimitive, Zero};

use super::free_factor::Piece;
use super::graph::{LoopData, Loops, Solver};
use crate::groups::{Free, FreeElement};
use crate::one_relator::alphabet::{Alphabet, MOST_INDEX, index};
use crate::one_relator::heights::homomorphisms;
use crate::splitting::{Splitting, Walk, WalkIn};
use crate::word::Syllable;
use crate::{Circuit, Group, Integer, Limit, Result, Sign, Word};

#[derive(Debug)]
pub struct Shift<Level> {
    pub alphabet: Alphabet,
    /// The generator z, and its greatest index. The least is 0.
    pub bounded: usize,
    pub top: i64,
    pub relator: Word,
    pub base: Piece<Level>,
    free: Free,
}

pub type Extension<Level> = Loops<Shift<Level>>;

/// One way to write the level as an HNN extension, with a cost by which the best is chosen.
pub struct Plan {
    pub cost: (usize, bool, usize),
    alphabet: Alphabet,
    bounded: usize,
    relator: Word,
}

impl Plan {
    /// The way that leaves the simplest relator, where z must occur more than once in its root. The
    /// measure is the number of letters less the number of different ones, and then the length. It
    /// always falls: otherwise every subword between two equal letters would be killed by every φ.
    pub fn best(rank: usize, root: &Word, bounded: usize, circuit: &Circuit) -> Result<Self> {
        let mut best: Option<Self> = None;
        for rises in homomorphisms(rank, std::slice::from_ref(root)) {
            let stable = (0..rank).filter(|&x| x != bounded && rises[x].abs() == 1);
            let mentions = |x: &usize| root.syllables().iter().filter(|syllable| syllable.0 == *x).count();
            let alphabet = Alphabet { stable: stable.max_by_key(mentions), rises };
            let lifted = alphabet.lifted(root, circuit)?;
            let lowest =
                lifted.iter().filter(|letter| letter.0 == bounded).map(|letter| letter.1).min().unwrap_or(0);
            let relator =
                Word::new(lifted.into_iter().map(|(x, index, n)| (alphabet.letter(x, index - lowest), n)))
                    .cyclically_reduced()
                    .1;
            let different: rustc_hash::FxHashSet<usize> =
                relator.syllables().iter().map(|syllable| syllable.0).collect();
            let measure = (relator.letter_count() - different.len(), relator.letter_count());
            let cost = (relator.len() - different.len(), alphabet.stable.is_none(), measure.0);
            if measure < (root.letter_count() - rank, root.letter_count())
                && best.as_ref().is_none_or(|best| cost < best.cost)
            {
                best = Some(Self { cost, alphabet, bounded, relator });
            }
        }
        best.ok_or(Limit::Size.into())
    }

    /// The extension, for a relator that is this power of the root. `level` makes the next level.
    pub fn build<Level: Solver>(
        self,
        power: usize,
        free: &Free,
        level: impl FnOnce(usize, Word) -> Result<Level>,
    ) -> Result<Extension<Level>> {
        let Self { alphabet, bounded, relator, .. } = self;
        let indices = relator.syllables().iter().map(|syllable| alphabet.parts(syllable.0));
        let top = indices.filter(|letter| letter.0 == bounded).map(|letter| letter.1).max().unwrap_or(0);
        let relator = relator.power(&power.into(), free.circuit())?;
        let base = Piece::new(&relator, level)?;
        Ok(Loops::at(
            Arc::new(base.clone()),
            Shift { alphabet, bounded, top, relator, base, free: free.clone() },
        ))
    }
}

impl<Level> Shift<Level> {
    /// The letter that an element must do without to cross in this direction.
    pub fn obstacle(&self, sign: Sign) -> usize {
        self.alphabet.letter(self.bounded, if sign == Sign::Plus { self.top } else { 0 })
    }

    /// A word without any z_h and then tⁿ, in the generators.
    fn lower(&self, word: &Word, rise: &Integer) -> Result<Word> {
        let mut lowered = Word::default();
        self.alphabet.lower(word, &mut lowered, self.free.circuit())?;
        lowered.extend(self.alphabet.stable_power(rise));
        Ok(lowered)
    }

    fn is_bounded(&self, syllable: &Syllable) -> bool {
        syllable.0 % self.alphabet.rises.len() == self.bounded
    }
}

impl<Level: Solver> Extension<Level> {
    /// The reduced walk of g, or without `to_the_end` that of g t^−φ(g); and φ(g). On the way, it
    /// crosses only where the index of z would leave its range.
    fn climb(&self, word: &Word, to_the_end: bool) -> Result<(WalkIn<Self>, Integer)> {
        let Shift { alphabet, bounded, top, free, .. } = &*self.0;
        let circuit = self.circuit();
        let mut walk = Walk::new(FreeElement::default());
        let mut level = Integer::zero();
        let rise = alphabet.lift(word, circuit, |generator, height, exponent| {
            let mut own = circuit.subtract(height, &level)?;
            if generator == *bounded || index(&own).is_err() {
                let nearest = own.clone().clamp(Integer::zero(), (*top).into());
                let distance = circuit.subtract(&own, &nearest)?;
                own = nearest;
                level = circuit.add(&level, &distance)?;
                walk.travel_run(self, (), distance)?;
            }
            free.push(&mut walk.last, alphabet.letter(generator, index(&own)?), exponent)
        })?;
        let goal = if to_the_end { rise.clone() } else { Integer::zero() };
        walk.travel_run(self, (), circuit.subtract(&goal, &level)?)?;
        Ok((walk, rise))
    }

    pub fn is_trivial(&self, word: &Word) -> Result<bool> {
        let mut rise = Integer::zero();
        for (generator, exponent) in word.syllables() {
            rise = self
                .circuit()
                .add(&rise, &self.circuit().multiply(exponent, &self.0.alphabet.rises[*generator].into())?)?;
        }
        if !rise.is_zero() {
            return Ok(false);
        }
        let (walk, _) = self.climb(word, false)?;
        Ok(walk.stays() && self.vertices().is_identity(&walk.last)?)
    }

    /// An equal word without z, if there is one: g t^−φ(g) must lie in the base group, and do
    /// without every z_h there.
    pub fn without(&self, word: &Word) -> Result<Option<Word>> {
        let shift = &self.0;
        let (walk, rise) = self.climb(word, false)?;
        if !walk.stays() {
            return Ok(None);
        }
        match shift.base.without(shift.obstacle(Sign::Plus), &walk.last.word())? {
            Some(word) if !word.syllables().iter().any(|syllable| shift.is_bounded(syllable)) => {
                shift.lower(&word, &rise).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The map k of [`Solver::retract`] for z. In the normal form of g t^−φ(g), a word without z
    /// changes only the last element.
    pub fn retract(&self, word: &Word) -> Result<Word> {
        let shift = &self.0;
        let (mut walk, rise) = self.climb(word, false)?;
        walk.normalize_steps(self)?;
        let retracted = shift.base.retract(shift.obstacle(Sign::Plus), &walk.last.word())?;
        shift.lower(
            &retracted.syllables().iter().filter(|syllable| !shift.is_bounded(syllable)).cloned().collect(),
            &rise,
        )
    }
}

impl<Level: Solver> LoopData for Shift<Level> {
    type Edge = ();

    fn cross(&self, sign: Sign, word: &Word, most: &Integer) -> Result<Option<(Integer, Word)>> {
        let Some(word) = self.base.without(self.obstacle(sign), word)? else { return Ok(None) };
        let mut count = most.clone().min((MOST_INDEX / 2).into()).to_i64().unwrap_or(1);
        let mut widest = 0;
        for syllable in word.syllables() {
            let index = self.alphabet.parts(syllable.0).1;
            widest = widest.max(index.unsigned_abs());
            if self.is_bounded(syllable) {
                count = count.min(if sign == Sign::Plus { self.top - index } else { index });
            }
        }
        if widest >= MOST_INDEX {
            return Err(Limit::Size.into());
        }
        let shifted = word.renamed(|letter| {
            let (generator, index) = self.alphabet.parts(letter);
            self.alphabet.letter(generator, index + i64::from(sign) * count)
        });
        Ok(Some((count.into(), shifted)))
    }

    fn representative(&self, sign: Sign, word: &Word) -> Result<Word> {
        Ok(word.clone().then(&self.base.retract(self.obstacle(sign), word)?.inverse()))
    }

    fn walk(graph: &Extension<Level>, word: &Word) -> Result<WalkIn<Loops<Self>>> {
        Ok(graph.climb(word, true)?.0)
    }

    fn rewritten(&self, walk: &WalkIn<Loops<Self>>, rewrite: impl Fn(&Word) -> Result<Word>) -> Result<Word> {
        let circuit = self.free.circuit();
        let mut word = Word::default();
        for step in walk.steps() {
            self.alphabet.lower(&rewrite(&step.local.word())?, &mut word, circuit)?;
            word.extend(self.alphabet.stable_power(step.count));
        }
        self.alphabet.lower(&rewrite(&walk.last.word())?, &mut word, circuit).map(|()| word)
    }
}
