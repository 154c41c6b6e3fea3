//! What can be proved where no method decides a question. A short search proves membership, and the
//! abelianisation and finite quotients disprove membership and conjugacy.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::finite_index::short_words;
use super::products;
use crate::group::cosets::{has_infinite_abelian_quotient, index_in_presentation};
use crate::group::quotients::{HIGH_DEGREES, Image, LOW_DEGREES, PermutationWord, Stage};
use crate::group::{Abelianised, stated_relators};
use crate::limits::{TryVec, on_trial, question};
use crate::{AnyElement, AnyGroup, Error, Group, Membership, Order, Result, Subgroup, Word};

/// A part of another group has no quotients beyond this degree, since every level of a nest may be asked.
const MOST_DEGREE_IN_PART: usize = 8;
/// An exponent sum with more bits than this counts as huge.
const SHORT_BITS: f64 = 4096.0;

struct Undecided {
    group: AnyGroup,
    generators: Vec<AnyElement>,
}

/// The subgroup that answers what it can prove. Making it costs nothing.
pub(super) fn subgroup(group: &AnyGroup, generators: &[AnyElement]) -> Subgroup<AnyElement> {
    let method = Undecided { group: group.clone(), generators: generators.to_vec() };
    Subgroup::new(generators.to_vec(), method).undecided()
}

pub(super) fn no_method() -> Error {
    Error::no_method("there is no method for this subgroup")
}

/// Tells whether some finite quotient shows that two elements are not conjugate.
pub(in crate::any) fn are_not_conjugate(group: &AnyGroup, g: &AnyElement, h: &AnyElement) -> Result<bool> {
    let (g, h) = (group.permutation_word(g)?, group.permutation_word(h)?);
    let degrees = *LOW_DEGREES.start()..=*HIGH_DEGREES.end();
    group.has_image(degrees, &|image| image.separates_classes(&g, &h, group.circuit()))
}

impl AnyGroup {
    pub(super) fn permutation_word(&self, g: &AnyElement) -> Result<PermutationWord> {
        PermutationWord::new(&self.abbreviated(g)?, self.circuit())
    }

    /// Returns the actions of one degree. The relators are those that the group states.
    pub(super) fn stage(&self, degree: usize, relators: &[Word]) -> Result<Arc<Stage>> {
        let circuit = self.circuit();
        self.0.quotients.stage(degree, circuit.budget().search(), self.0.names.len(), relators, circuit)
    }

    /// Tells whether the image of the group in some action of these degrees has a property.
    fn has_image(
        &self,
        degrees: RangeInclusive<usize>,
        has_property: &dyn Fn(&Image) -> Result<bool>,
    ) -> Result<bool> {
        let (relators, is_part) = (stated_relators(self)?, self.0.stamp == 0);
        for degree in degrees.filter(|&degree| !is_part || degree <= MOST_DEGREE_IN_PART) {
            for image in &self.stage(degree, &relators)?.images {
                if has_property(image)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

impl Undecided {
    /// Returns words whose subgroup contains this one in the abelianisation. A matrix cannot hold a tower, so
    /// a generator of the group that has a huge exponent sum is taken in whole.
    fn collected_generators(&self) -> Result<Vec<Word>> {
        let mut words = Vec::new();
        for h in &self.generators {
            let mut word = Word::default();
            for (generator, sum) in self.group.abbreviated(h)?.collected(self.group.circuit())?.syllables() {
                match sum.to_short_bigint(SHORT_BITS) {
                    Some(_) => word.push(*generator, sum.clone()),
                    None => words.push(Word::letter(*generator)),
                }
            }
            words.push(word);
        }
        Ok(words)
    }

    fn is_outside_when_abelianised(&self, g: &AnyElement) -> Result<bool> {
        let (group, circuit) = (&self.group, self.group.circuit());
        let relators = [stated_relators(group)?, self.collected_generators()?].concat();
        let quotient = Abelianised::new(group.0.names.len(), relators, circuit)?;
        Ok(!quotient.kills(group.abbreviated(g)?.collected(circuit)?.syllables().iter().cloned())?)
    }

    fn is_outside_in_a_quotient(&self, g: &AnyElement, degrees: RangeInclusive<usize>) -> Result<bool> {
        let group = &self.group;
        let subgroup = self.generators.iter().map(|h| group.permutation_word(h)).try_vec()?;
        let g = group.permutation_word(g)?;
        group.has_image(degrees, &|image| image.excludes(&g, &subgroup, group.circuit()))
    }

    /// Tries the proofs in turn, the cheap ones first.
    fn prove(&self, g: &AnyElement) -> Result<Option<Word>> {
        let (group, generators) = (&self.group, &self.generators[..]);
        if let Some(word) = products::as_generator(group, generators, g)? {
            return Ok(Some(word));
        }
        if on_trial(|| self.is_outside_when_abelianised(g))?
            || on_trial(|| self.is_outside_in_a_quotient(g, LOW_DEGREES))?
        {
            return Ok(None);
        }
        for search in [products::as_short_product, products::as_power, products::by_shortening] {
            if let Some(word) = on_trial(|| search(group, generators, g))? {
                return Ok(Some(word));
            }
        }
        if on_trial(|| self.is_outside_in_a_quotient(g, HIGH_DEGREES))? {
            return Ok(None);
        }
        Err(Error::no_method(
            "there is no method for this subgroup: no short product of its generators equals the word, and no \
             small quotient keeps the word out. `--search N` (`Budget::set_search`) searches N times as long",
        ))
    }
}

impl Membership<AnyElement> for Undecided {
    fn express(&self, g: &AnyElement) -> Result<Option<Word>> {
        question(self.group.circuit().budget(), || self.prove(g))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Err(no_method())
    }

    fn representative(&self, _: &AnyElement) -> Result<AnyElement> {
        Err(no_method())
    }

    fn index(&self) -> Result<Order> {
        let (rank, circuit) = (self.group.0.names.len(), self.group.circuit());
        let relators = stated_relators(&self.group)?;
        if has_infinite_abelian_quotient(rank, &relators, &self.collected_generators()?, circuit)? {
            return Ok(Order::Infinite);
        }
        let index = match short_words(&self.group, &self.generators)? {
            Some(words) => index_in_presentation(rank, &relators, &words, circuit)?,
            None => None,
        };
        index.ok_or_else(|| {
            Error::no_method(
                "there is no method for the index of this subgroup: its cosets could not be enumerated. \
                 `--search N` (`Budget::set_search`) enumerates N times as long",
            )
        })
    }
}
