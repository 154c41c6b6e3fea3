//! The subgroups of Higman's groups: those of the amalgam and of its halves, and their images under rotation.

use std::borrow::Cow;

use super::side::{Side, SideElement};
use super::{Higman, HigmanElement};
use crate::group::{or_further, with_basic_methods};
use crate::groups::FreeElement;
use crate::limits::{TryVec, attempt, or_else};
use crate::splitting::{Fundamental, Wrapper, subgroup_in};
use crate::{
    Circuit, Error, Group, HnnElement, Integer, Membership, Result, Spell, Subgroup, Subgroups, Word,
};

/// The rotations that are tried come from so many letters of so many generators.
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

/// The closed walks are a subgroup of the Baumslag group, whose methods serve here too. The subgroups of F have a
/// quicker one.
impl Subgroups for Side<Circuit> {
    fn subgroup(&self, generators: &[SideElement<Integer>]) -> Result<Subgroup<SideElement<Integer>>> {
        let in_baumslag_group = || {
            let (there, back) = (self.clone(), self.clone());
            let closed = move |g: &SideElement<Integer>| {
                there.0.closed_walk(there.unboxed(g.clone())?).map(HnnElement::wrap)
            };
            let walks = generators.iter().map(&closed).try_vec()?;
            let subgroup = Fundamental(self.0.splitting().clone()).subgroup(&walks)?.in_larger_group();
            subgroup.transport(
                move |g| closed(g).map(Cow::Owned),
                move |g| back.boxed(back.0.of_closed_walk(g.into_walk())),
            )
        };
        let basic = or_else(with_basic_methods(in_baumslag_group), || {
            let mut inside = Vec::new();
            for g in generators {
                let Some(g) = self.as_free(g)? else { return Ok(None) };
                inside.push(g);
            }
            let subgroup = self.0.free_group().subgroup(&inside)?;
            Ok(Some(Subgroup::new(generators.to_vec(), InFree { side: self.clone(), subgroup })))
        });
        or_further(basic, || attempt(in_baumslag_group()))
    }
}

impl Higman {
    /// The image of g under the automorphism that adds so much to the index of each generator.
    fn rotated(&self, g: &HigmanElement, shift: usize) -> Result<HigmanElement> {
        self.evaluate(&self.word(g)?.renamed(|generator| (generator + shift) % self.f()))
    }

    /// The subgroup that these elements generate, if the amalgam decides it as it is or after a rotation.
    pub(super) fn subgroup_of_amalgam(
        &self,
        generators: &[HigmanElement],
    ) -> Result<Subgroup<HigmanElement>> {
        let unrotated = subgroup_in(self, &self.amalgam.0.0, generators);
        or_else(unrotated, || self.rotated_subgroup(generators))
    }

    fn rotated_subgroup(&self, generators: &[HigmanElement]) -> Result<Option<Subgroup<HigmanElement>>> {
        // A useful rotation takes one of the first letters to one of the two letters of F.
        let (f, mut letters) = (self.f(), Vec::new());
        for g in generators.iter().take(LETTERS_TRIED) {
            letters.extend(self.word(g)?.syllables().iter().take(LETTERS_TRIED).map(|syllable| syllable.0));
        }
        let mut shifts = Vec::new();
        for shift in letters.into_iter().flat_map(|letter| [f - letter, 2 * f - 2 - letter]) {
            if !shifts.contains(&(shift % f)) {
                shifts.push(shift % f);
            }
        }
        for shift in shifts.into_iter().filter(|&shift| shift > 0) {
            let rotated = generators.iter().map(|g| self.rotated(g, shift)).try_vec()?;
            let Some(subgroup) = attempt(subgroup_in(self, &self.amalgam.0.0, &rotated))? else { continue };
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
