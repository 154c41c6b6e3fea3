//! The subgroups that lie in the paper's free group F₁₃, and in its images under rotation.

use std::borrow::Cow;

use super::path::{Path, PathElement};
use super::{Higman, HigmanElement};
use crate::groups::FreeElement;
use crate::limits::attempt;
use crate::{Circuit, Error, Group, Integer, Membership, Result, Spell, Subgroup, Subgroups, Word};

/// The rotations that are tried come from so many letters of a generator.
const LETTERS_TRIED: usize = 8;

/// A subgroup of the free group F on the two ends of a path.
struct InFree {
    path: Path<Circuit>,
    subgroup: Subgroup<FreeElement>,
}

impl Membership<PathElement<Integer>> for InFree {
    fn contains(&self, g: &PathElement<Integer>) -> Result<bool> {
        self.path.as_free(g.clone())?.map_or(Ok(false), |g| self.subgroup.contains(&g))
    }

    fn express(&self, g: &PathElement<Integer>) -> Result<Option<Word>> {
        self.path.as_free(g.clone())?.map_or(Ok(None), |g| self.subgroup.express(&g))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.subgroup.relators()
    }

    /// Write g = r f for the representative r of g F. The free group then chooses for f.
    fn representative(&self, g: &PathElement<Integer>) -> Result<PathElement<Integer>> {
        let path = &self.path;
        let mut chosen = path.representative(g)?;
        let rest = path.as_free(path.product(&path.inverse(&chosen)?, g)?)?;
        let rest = rest.ok_or(Error::Internal("a representative has left its coset"))?;
        path.multiply(&mut chosen, path.embed_free(self.subgroup.representative(&rest)?))?;
        Ok(chosen)
    }
}

impl Path<Circuit> {
    /// The subgroup that these elements generate, if they all lie in F.
    pub(super) fn free_subgroup(
        &self,
        generators: &[PathElement<Integer>],
    ) -> Result<Option<Subgroup<PathElement<Integer>>>> {
        let mut inside = Vec::new();
        for g in generators {
            let Some(g) = self.as_free(g.clone())? else { return Ok(None) };
            inside.push(g);
        }
        let subgroup = self.free_group().subgroup(&inside)?;
        Ok(Some(Subgroup::new(generators.to_vec(), InFree { path: self.clone(), subgroup })))
    }
}

impl Higman {
    /// The image of g under the automorphism that adds so much to the index of each generator.
    fn rotated(&self, g: &HigmanElement, shift: usize) -> Result<HigmanElement> {
        self.evaluate(&self.word(g)?.renamed(|generator| (generator + shift) % self.f()))
    }

    /// The subgroup that these elements generate, if the amalgam decides it.
    pub(super) fn subgroup_of_amalgam(
        &self,
        generators: &[HigmanElement],
    ) -> Result<Subgroup<HigmanElement>> {
        let factors: Vec<_> = generators.iter().map(|g| g.factors.clone()).collect();
        let subgroup = self.amalgam.subgroup(&factors)?;
        subgroup.transport(|g: &HigmanElement| Ok(Cow::Borrowed(&g.factors)), |g| Ok(HigmanElement::new(g)))
    }

    /// The subgroup that these elements generate, if the amalgam decides it after a rotation.
    pub(super) fn rotated_subgroup(
        &self,
        generators: &[HigmanElement],
    ) -> Result<Option<Subgroup<HigmanElement>>> {
        // A useful rotation takes a letter of each generator to one of the two letters of F.
        let (f, mut shifts) = (self.f(), Vec::new());
        for g in generators {
            for (letter, _) in self.word(g)?.syllables().iter().take(LETTERS_TRIED) {
                shifts.extend([f - letter, 2 * f - 2 - letter].map(|shift| shift % f));
            }
            if !shifts.is_empty() {
                break;
            }
        }
        shifts.sort_unstable();
        shifts.dedup();
        for shift in shifts.into_iter().filter(|&shift| shift > 0) {
            let rotated = generators.iter().map(|g| self.rotated(g, shift)).collect::<Result<Vec<_>>>()?;
            let Some(subgroup) = attempt(self.subgroup_of_amalgam(&rotated))? else { continue };
            let (there, back) = (self.clone(), self.clone());
            let transported = subgroup.transport(
                move |g: &HigmanElement| there.rotated(g, shift).map(Cow::Owned),
                move |g| back.rotated(&g, f - shift),
            );
            return transported.map(Some);
        }
        Ok(None)
    }
}
