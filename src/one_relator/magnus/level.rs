//! One level of the Magnus hierarchy: a one-relator group whose relator has every generator.
//!
//! Its question is: can a word be written without the generator z, and how? The way to the answer
//! depends on z, and is worked out when it is first needed.

use std::sync::OnceLock;

use num_traits::ToPrimitive;

use super::extension::{Extension, Plan};
use super::graph::Solver;
use crate::group::{OnWords, numbered, with_basic_methods};
use crate::groups::{Cyclic, Free};
use crate::limits::{Lease, attempt, cached};
use crate::presentation::{Circuits, Problem, assemble, free_product, recognise};
use crate::{AnyGroup, Error, Group, Limit, Result, Subgroup, Word};

/// The hierarchy may be at most this deep, since each level takes some of the stack.
const MOST_DEPTH: usize = 48;
/// Roughly the bytes that a level takes, for each generator and for each syllable of its relator.
const ENTRY_BYTES: usize = 512;

#[derive(Debug)]
pub struct Level {
    free: Free,
    rank: usize,
    /// The relator is this word to this power, and the word is no power itself.
    root: Word,
    pub power: usize,
    depth: usize,
    pub known: Option<Known>,
    /// The base in which the group is a known one. In any other base it is split like the rest.
    pub base: Option<u64>,
    /// For each generator, the method that rewrites a word without it.
    eliminations: Vec<OnceLock<Elimination>>,
    /// The generator whose elimination serves for the word problem and for normal forms.
    cheapest_generator: OnceLock<usize>,
    _lease: Lease,
}

/// A level that has a better solver than Magnus' method.
#[derive(Debug)]
pub struct Known {
    group: AnyGroup,
    pub kind: String,
}

#[derive(Debug)]
pub enum Elimination {
    /// The generator occurs once in the relator. These are the generators in the others.
    Substitute(Vec<Word>),
    /// The known group decides the subgroup that the others generate.
    Ask(Subgroup<Word>),
    Split(Extension<Level>),
}

/// The root of a cyclically reduced word, and the power of it that the word is.
pub fn root_of(word: &Word) -> Result<(Word, usize)> {
    let syllables = word.syllables();
    if let [(generator, exponent)] = syllables {
        return Ok((Word::letter(*generator), exponent.to_isize().ok_or(Limit::Size)?.unsigned_abs()));
    }
    let is_period = |&period: &usize| {
        syllables.len().is_multiple_of(period) && syllables[period..] == syllables[..syllables.len() - period]
    };
    let period = (1..syllables.len()).find(is_period).unwrap_or(syllables.len());
    Ok((Word::new(syllables[..period].iter().cloned()), syllables.len() / period.max(1)))
}

impl Level {
    pub fn new(rank: usize, relator: Word, free: &Free, depth: usize) -> Result<Self> {
        if depth > MOST_DEPTH {
            let budget = free.circuit().budget();
            return Err(budget.exceed(
                Limit::Depth,
                "levels of the Magnus hierarchy",
                depth as u64,
                MOST_DEPTH as u64,
            ));
        }
        let mut lease = free.circuit().budget().lease();
        let (root, power) = root_of(&relator)?;
        lease.resize((rank + relator.len() / 8) * ENTRY_BYTES)?;
        let eliminations = (0..rank).map(|_| OnceLock::new()).collect();
        let mut level = Self {
            free: free.clone(),
            rank,
            root,
            power,
            depth,
            known: None,
            base: None,
            eliminations,
            cheapest_generator: OnceLock::new(),
            _lease: lease,
        };
        level.known = level.recognise(relator)?;
        Ok(level)
    }

    /// The generators in the others and in the root, if this one occurs once in the root. The root
    /// takes its place.
    fn solved_for(&self, generator: usize) -> Option<Vec<Word>> {
        let syllables = self.root.syllables();
        let mut places = (0..syllables.len()).filter(|&place| syllables[place].0 == generator);
        let (place, None) = (places.next()?, places.next()) else { return None };
        let sign = syllables[place].1.to_i64().filter(|sign| sign.unsigned_abs() == 1)?;
        let [before, after] = [&syllables[..place], &syllables[place + 1..]]
            .map(|part| Word::new(part.iter().cloned()).inverse());
        let image = before.then(&Word::from([(generator, i64::from(self.power > 1))])).then(&after);
        let mut images: Vec<Word> = (0..self.rank).map(Word::letter).collect();
        images[generator] = if sign > 0 { image } else { image.inverse() };
        Some(images)
    }

    /// The group as the free group on the other generators, in free product with the cyclic group of
    /// the root, if this generator occurs once in the root.
    fn as_free_product(&self, single: usize) -> Result<Option<AnyGroup>> {
        let (Some(images), circuit) = (self.solved_for(single), self.free.circuit()) else { return Ok(None) };
        let mut spellings: Vec<Word> =
            (0..self.rank).filter(|&other| other != single).map(Word::letter).collect();
        let mut group = AnyGroup::part(Free::new(self.rank - 1, circuit.clone())?)?;
        if self.power > 1 {
            let torsion = AnyGroup::part(Cyclic::new(self.power, circuit.clone()))?;
            group = free_product([group, torsion])?;
            spellings.push(self.root.clone());
        }
        let place = |x: usize| if x == single { self.rank - 1 } else { x - usize::from(x > single) };
        let images = images.into_iter().map(|image| image.renamed(place)).collect();
        group.on_generators(numbered("x", self.rank), images, spellings).map(Some)
    }

    /// Recognises such a free product, or a named family on two generators.
    fn recognise(&mut self, relator: Word) -> Result<Option<Known>> {
        let mut mentions = vec![0; self.rank];
        self.root.syllables().iter().for_each(|syllable| mentions[syllable.0] += 1);
        for single in (0..self.rank).filter(|&generator| mentions[generator] == 1) {
            if let Some(group) = self.as_free_product(single)? {
                let torsion = if self.power > 1 {
                    format!(" in free product with cyclic({})", self.power)
                } else {
                    String::new()
                };
                return Ok(Some(Known { group, kind: format!("free({}){torsion}", self.rank - 1) }));
            }
        }
        let circuit = self.free.circuit();
        if self.rank != 2 {
            return Ok(None);
        }
        let problem = Problem { names: numbered("x", 2), relators: vec![relator] };
        let Some(matches) = recognise(&problem, circuit)? else { return Ok(None) };
        let found = assemble(matches, &problem, &mut Circuits::around(circuit))?;
        let fits = found.base.is_none_or(|base| base == circuit.base());
        self.base = found.base;
        Ok(fits.then(|| Known { kind: found.kind().into(), group: found.group }))
    }

    pub fn elimination(&self, generator: usize) -> Result<&Elimination> {
        cached(&self.eliminations[generator], || {
            if let Some(images) = self.solved_for(generator).filter(|_| self.power == 1) {
                return Ok(Elimination::Substitute(images));
            }
            let known = self.known.as_ref().map(|known| known.group.clone());
            if let Some(group) = self.as_free_product(generator)?.or(known) {
                let others: Vec<Word> =
                    (0..self.rank).filter(|&other| other != generator).map(Word::letter).collect();
                if let Some(subgroup) = attempt(with_basic_methods(|| group.subgroup_on_words(&others)))? {
                    return Ok(Elimination::Ask(subgroup));
                }
            }
            let plan = Plan::best(self.rank, &self.root, generator, self.free.circuit())?;
            let next = |rank, relator| Self::new(rank, relator, &self.free, self.depth + 1);
            plan.build(self.power, &self.free, next).map(Elimination::Split)
        })
    }

    /// Returns the HNN extension by which a level without a better solver is solved.
    pub fn extension(&self) -> Result<&Extension<Self>> {
        /// Of many generators, only this many are compared.
        const MOST_COMPARED: usize = 4;
        let cheapest = || {
            let mut costs = Vec::new();
            for generator in 0..self.rank.min(MOST_COMPARED) {
                costs.push((
                    Plan::best(self.rank, &self.root, generator, self.free.circuit())?.cost,
                    generator,
                ));
            }
            Ok(costs.into_iter().min().map_or(0, |cheapest| cheapest.1))
        };
        match self.elimination(*cached(&self.cheapest_generator, cheapest)?)? {
            Elimination::Split(extension) => Ok(extension),
            _ => Err(Error::Internal("a group that is not known has no splitting")),
        }
    }
}

impl Solver for Level {
    fn free(&self) -> &Free {
        &self.free
    }

    fn without(&self, generator: usize, word: &Word) -> Result<Option<Word>> {
        if !word.mentions(generator) {
            return Ok(Some(word.clone()));
        }
        match self.elimination(generator)? {
            Elimination::Substitute(images) => word.substitute(images, self.free.circuit()).map(Some),
            Elimination::Ask(subgroup) => {
                Ok(subgroup.express(word)?.map(|word| word.renamed(|x| x + usize::from(x >= generator))))
            }
            Elimination::Split(extension) => extension.without(word),
        }
    }

    fn retract(&self, generator: usize, word: &Word) -> Result<Word> {
        let rest = match self.elimination(generator)? {
            _ if !word.mentions(generator) => return Ok(word.clone()),
            Elimination::Split(extension) => return extension.retract(word),
            Elimination::Substitute(_) => word.clone(),
            Elimination::Ask(subgroup) => subgroup.representative(word)?.inverse().then(word),
        };
        self.without(generator, &rest)?.ok_or(Error::Internal("a representative lies outside its coset"))
    }

    fn is_trivial(&self, word: &Word) -> Result<bool> {
        // By the Freiheitssatz, a trivial reduced word is empty or has every generator.
        if word.len() < self.rank || !(0..self.rank).all(|generator| word.mentions(generator)) {
            return Ok(word.is_empty());
        }
        match &self.known {
            Some(Known { group, .. }) => group.is_trivial(word),
            None => self.extension()?.is_trivial(word),
        }
    }

    fn normal_word(&self, word: &Word) -> Result<Word> {
        match &self.known {
            Some(Known { group, .. }) => group.normal_word(word),
            None => self.extension()?.normalized(word),
        }
    }

    fn reduced_word(&self, word: &Word) -> Result<Word> {
        match &self.known {
            Some(Known { group, .. }) => group.normal_word(word),
            None => self.extension()?.reduced(word),
        }
    }

    fn powers(&self, word: &Word) -> Result<Subgroup<Word>> {
        match &self.known {
            Some(Known { group, .. }) => group.subgroup_on_words(std::slice::from_ref(word)),
            None => self.extension()?.cyclic_subgroup(word),
        }
    }
}
