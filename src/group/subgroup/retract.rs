//! Retracts, of which the whole group is one.
//!
//! Let some of the group's generators generate H. If killing the others is a homomorphism ρ, then g lies in H
//! exactly when ρ(g) = g. The relators of H are the images of the group's, and g ρ(g)⁻¹ represents g H.

use std::sync::Arc;

use super::words::{OnWords, with_definitions};
use crate::group::{unknown_exponents, unknown_index};
use crate::limits::{TryVec, attempt};
use crate::{Membership, Order, Progression, Result, Subgroup, Word};

/// With more pairs of a generator of the group and one of the subgroup, only equal words are matched.
const MOST_PAIRS: usize = 1 << 12;

struct Retract {
    group: Arc<dyn OnWords>,
    generators: Vec<Word>,
    /// The image of each generator of the group, in the generators of the subgroup.
    images: Vec<Word>,
    is_whole: bool,
}

/// The generator of the subgroup that a generator of the group is, or the inverse of one.
fn match_of(group: &dyn OnWords, letter: usize, generators: &[Word], compares: bool) -> Result<Option<Word>> {
    for (index, generator) in generators.iter().enumerate() {
        for exponent in [1, -1] {
            group.exponent_circuit().budget().round()?;
            let quotient = generator.clone().then(&Word::from([(letter, -exponent)]));
            if quotient.is_empty() || (compares && group.is_trivial(&quotient)?) {
                return Ok(Some(Word::from([(index, exponent)])));
            }
        }
    }
    Ok(None)
}

/// The subgroup, if each standard generator or its inverse is among its generators. The group's last
/// generators only stand for the `abbreviations`.
pub(crate) fn whole_group(
    group: Arc<dyn OnWords>,
    abbreviations: &[Word],
    generators: &[Word],
) -> Result<Option<Subgroup<Word>>> {
    let mut images = Vec::new();
    for letter in 0..group.generator_count() - abbreviations.len() {
        let Some(image) = match_of(&*group, letter, generators, true)? else { return Ok(None) };
        images.push(image);
    }
    let whole = Retract::new(group, images, abbreviations, generators, true)?;
    Ok(Some(Subgroup::new(generators.to_vec(), whole)))
}

/// The subgroup, if it is the retract on those generators of the group that are among its own.
pub(crate) fn retract(
    group: Arc<dyn OnWords>,
    abbreviations: &[Word],
    generators: &[Word],
) -> Result<Option<Subgroup<Word>>> {
    let rank = group.generator_count() - abbreviations.len();
    let compares = rank.saturating_mul(generators.len()) <= MOST_PAIRS;
    let mut images = Vec::new();
    for letter in 0..rank {
        images.push(match_of(&*group, letter, generators, compares)?.unwrap_or_default());
    }
    let is_whole = images.iter().all(|image| !image.is_empty());
    let retract = Retract::new(group, images, abbreviations, generators, is_whole)?;
    for generator in generators {
        if !retract.contains(generator)? {
            return Ok(None);
        }
    }
    let Some(relators) = attempt(retract.group.stated())?.or(is_whole.then(Vec::new)) else {
        return Ok(None);
    };
    for relator in relators.iter().filter(|_| !is_whole) {
        if !retract.group.is_trivial(&retract.retracted(relator)?)? {
            return Ok(None);
        }
    }
    Ok(Some(Subgroup::new(generators.to_vec(), retract)))
}

impl Retract {
    fn new(
        group: Arc<dyn OnWords>,
        mut images: Vec<Word>,
        abbreviations: &[Word],
        generators: &[Word],
        is_whole: bool,
    ) -> Result<Self> {
        for word in abbreviations {
            images.push(word.substitute(&images, group.exponent_circuit())?);
        }
        Ok(Self { group, generators: generators.to_vec(), images, is_whole })
    }

    /// ρ(g), in the generators of the subgroup.
    fn image(&self, g: &Word) -> Result<Word> {
        g.substitute(&self.images, self.group.exponent_circuit())
    }

    /// ρ(g), in those of the group.
    fn retracted(&self, g: &Word) -> Result<Word> {
        self.image(g)?.substitute(&self.generators, self.group.exponent_circuit())
    }
}

impl Membership<Word> for Retract {
    fn contains(&self, g: &Word) -> Result<bool> {
        Ok(self.is_whole || self.group.is_trivial(&self.representative(g)?)?)
    }

    fn express(&self, g: &Word) -> Result<Option<Word>> {
        self.contains(g)?.then(|| self.image(g)).transpose()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let relators = self.group.stated()?.iter().map(|relator| self.image(relator)).try_vec()?;
        with_definitions(relators, &self.generators, |g| self.image(g).map(Some))
    }

    fn representative(&self, g: &Word) -> Result<Word> {
        Ok(if self.is_whole { Word::default() } else { g.clone().then(&self.retracted(g)?.inverse()) })
    }

    fn index(&self) -> Result<Order> {
        if self.is_whole { Ok(Order::Finite(1.into())) } else { Err(unknown_index()) }
    }

    fn exponents(&self, _: &Word, _: &Word) -> Result<Option<Progression>> {
        if self.is_whole { Ok(Some(Progression::all())) } else { Err(unknown_exponents()) }
    }
}
