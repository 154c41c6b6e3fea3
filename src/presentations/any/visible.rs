//! The subgroups that the user's presentation shows, whatever engine the group runs on: the whole
//! group, and those inside a Magnus subgroup.

use std::borrow::Cow;

use super::{AnyElement, AnyGroup};
use crate::framework::stated_relators;
use crate::{Group, Membership, OneRelator, Result, Spell, Subgroup, Word};

struct Whole {
    group: AnyGroup,
    generators: Vec<AnyElement>,
    /// Each generator of the group, in those of the subgroup.
    images: Vec<Word>,
}

pub(super) fn subgroup(group: &AnyGroup, generators: &[AnyElement]) -> Result<Option<Subgroup<AnyElement>>> {
    if let Some(whole) = whole_group(group, generators)? {
        return Ok(Some(whole));
    }
    if !group.0.asks_hierarchy {
        return Ok(None);
    }
    let mut relators = stated_relators(group)
        .or_else(|error| if error.is_no_method() { Ok(Vec::new()) } else { Err(error) })?;
    relators.retain(|relator| !relator.is_empty());
    let [relator] = &relators[..] else { return Ok(None) };
    let words = generators.iter().map(|g| group.word(g)).collect::<Result<Vec<_>>>()?;
    let presented = OneRelator::new(group.0.names.len(), relator, group.circuit().clone())?;
    let Some(subgroup) = presented.magnus_subgroup(&words)? else { return Ok(None) };
    let (there, back) = (group.clone(), group.clone());
    subgroup
        .transport(move |g: &AnyElement| there.word(g).map(Cow::Owned), move |word| back.evaluate(&word))
        .map(Some)
}

fn whole_group(group: &AnyGroup, generators: &[AnyElement]) -> Result<Option<Subgroup<AnyElement>>> {
    let mut images = Vec::new();
    'standard: for standard in 0..group.rank() {
        for (index, candidate) in generators.iter().enumerate() {
            for exponent in [1, -1] {
                let mut quotient = candidate.clone();
                group.append(&mut quotient, standard, -exponent)?;
                if group.is_identity(&quotient)? {
                    images.push(Word::from([(index, exponent)]));
                    continue 'standard;
                }
            }
        }
        return Ok(None);
    }
    for word in &group.0.further_generators {
        images.push(word.substitute(&images, group.circuit())?);
    }
    Ok(Some(Subgroup::new(
        generators.to_vec(),
        Whole { group: group.clone(), generators: generators.to_vec(), images },
    )))
}

impl Whole {
    fn word(&self, g: &AnyElement) -> Result<Word> {
        self.group.word(g)?.substitute(&self.images, self.group.circuit())
    }
}

impl Membership<AnyElement> for Whole {
    fn contains(&self, g: &AnyElement) -> Result<bool> {
        self.group.is_identity(g).map(|_| true)
    }

    fn express(&self, g: &AnyElement) -> Result<Option<Word>> {
        self.word(g).map(Some)
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = Vec::new();
        for relator in stated_relators(&self.group)? {
            relators.push(relator.substitute(&self.images, self.group.circuit())?);
        }
        for (index, generator) in self.generators.iter().enumerate() {
            relators.push(self.word(generator)?.then(&Word::from([(index, -1)])));
        }
        relators.retain(|relator| !relator.is_empty());
        Ok(relators)
    }

    fn representative(&self, _: &AnyElement) -> Result<AnyElement> {
        Ok(self.group.identity())
    }
}
