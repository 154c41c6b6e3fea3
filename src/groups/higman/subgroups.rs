//! The subgroups of Higman's groups: the cyclic ones, and those that lie in the paper's free group F₁₃ or in
//! its images under rotation.

use std::borrow::Cow;

use super::side::{Side, SideElement};
use super::{Higman, HigmanElement};
use crate::group::cyclic_subgroup;
use crate::groups::FreeElement;
use crate::limits::{attempt, or_else};
use crate::splitting::{powers, subgroup_in};
use crate::{Circuit, Error, Group, Integer, Membership, Result, Spell, Subgroup, Subgroups, Word};

/// The rotations that are tried come from so many letters of a generator.
const LETTERS_TRIED: usize = 8;

/// A subgroup of the free group F on the two ends of a path.
struct InFree {
    side: Side<Circuit>,
    subgroup: Subgroup<FreeElement>,
}

impl Membership<SideElement<Integer>> for InFree {
    fn contains(&self, g: &SideElement<Integer>) -> Result<bool> {
        self.side.as_free(g)?.map_or(Ok(false), |g| self.subgroup.contains(&g))
    }

    fn express(&self, g: &SideElement<Integer>) -> Result<Option<Word>> {
        self.side.as_free(g)?.map_or(Ok(None), |g| self.subgroup.express(&g))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.subgroup.relators()
    }

    /// Write g = r f for the representative r of g F. The free group then chooses for f.
    fn representative(&self, g: &SideElement<Integer>) -> Result<SideElement<Integer>> {
        let (side, mut chosen) = (&self.side, g.clone());
        let rest = side.as_free(&side.split(&mut chosen)?)?;
        let rest = rest.ok_or(Error::Internal("a representative has left its coset"))?;
        side.multiply(&mut chosen, side.boxed(side.0.embed_free(self.subgroup.representative(&rest)?))?)?;
        Ok(chosen)
    }
}

impl Side<Circuit> {
    /// g as an element of F, if it lies there.
    fn as_free(&self, g: &SideElement<Integer>) -> Result<Option<FreeElement>> {
        self.0.as_free(self.unboxed(g.clone())?)
    }
}

/// The closed walks are a subgroup of the Baumslag group, whose cyclic subgroups serve here too. The
/// subgroups of F are known as well.
impl Subgroups for Side<Circuit> {
    fn subgroup(&self, generators: &[SideElement<Integer>]) -> Result<Subgroup<SideElement<Integer>>> {
        let cyclic = cyclic_subgroup(self, generators, |u| {
            let (there, back) = (self.clone(), self.clone());
            let closed = move |g: &SideElement<Integer>| there.0.closed_walk(there.unboxed(g.clone())?);
            powers(self.0.splitting(), &closed(u)?)?.transport(
                move |g| closed(g).map(Cow::Owned),
                move |walk| back.boxed(back.0.of_closed_walk(walk)),
            )
        });
        or_else(cyclic, || {
            let mut inside = Vec::new();
            for g in generators {
                let Some(g) = self.as_free(g)? else { return Ok(None) };
                inside.push(g);
            }
            let subgroup = self.0.free_group().subgroup(&inside)?;
            Ok(Some(Subgroup::new(generators.to_vec(), InFree { side: self.clone(), subgroup })))
        })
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
        subgroup_in(self, &self.amalgam.0.0, generators)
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
