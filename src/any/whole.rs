//! The whole group as a subgroup, whatever engine it runs on.

use crate::group::stated_relators;
use crate::{AnyElement, AnyGroup, Group, Membership, Result, Spell, Subgroup, Word};

struct Whole {
    group: AnyGroup,
    generators: Vec<AnyElement>,
    /// Each generator of the group, in those of the subgroup.
    images: Vec<Word>,
}

/// The subgroup, if each standard generator or its inverse is among its generators.
pub(super) fn subgroup(group: &AnyGroup, generators: &[AnyElement]) -> Result<Option<Subgroup<AnyElement>>> {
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
