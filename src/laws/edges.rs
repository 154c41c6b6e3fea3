//! The laws of an edge, which are the same for an HNN extension and an amalgam.
//!
//! A random element hardly ever lies in an edge subgroup, so these draw products of its generators.

use super::search::Alphabet;
use super::{Checked, Laws};
use crate::{Group, Result, Word};

type Crossing<'a, G, H> = dyn Fn(&mut G) -> Result<Option<H>> + 'a;

/// One end of an edge, in the group G, and the way to the other, in H.
pub struct Side<'a, G: Group, H: Group> {
    pub group: &'a G,
    pub subgroup: Alphabet,
    pub cross: Box<Crossing<'a, G::Element, H::Element>>,
}

impl<G: Group, H: Group> Side<'_, G, H> {
    fn member(&self, word: &Word) -> Result<G::Element> {
        self.group.evaluate(&self.subgroup.expand(word))
    }

    fn image(&self, g: &G::Element) -> Result<Option<H::Element>> {
        (self.cross)(&mut g.clone())
    }
}

impl Laws {
    pub(super) fn check_crossing<G: Group, H: Group>(&self, near: &Side<G, H>, far: &Side<H, G>) -> Checked {
        let (group, letters) = (near.group, Alphabet::of_generators(near.group));
        let (g, c, d) = (("g", &letters), ("c", &near.subgroup), ("d", &near.subgroup));

        self.search("every element of the edge subgroup crosses", [c, g], |[c, g]| {
            // Reached by a detour too, so that it has another representation.
            let (c, g) = (near.member(c)?, group.evaluate(g)?);
            let disguised = group.product(&g, &group.product(&group.inverse(&g)?, &c)?)?;
            Ok(near.image(&c)?.is_some() && near.image(&disguised)?.is_some())
        })?;
        self.search("crossing is a homomorphism", [c, d], |[c, d]| {
            let (c, d) = (near.member(c)?, near.member(d)?);
            let Some((left, right)) = near.image(&c)?.zip(near.image(&d)?) else { return Ok(false) };
            let whole = near.image(&group.product(&c, &d)?)?;
            whole.map_or(Ok(false), |whole| far.group.equal(&whole, &far.group.product(&left, &right)?))
        })?;
        self.search("crossing agrees with the edge generators", [c], |[c]| {
            near.image(&near.member(c)?)?.map_or(Ok(false), |image| far.group.equal(&image, &far.member(c)?))
        })?;
        self.search("crossing back undoes crossing", [c, g], |[c, g]| {
            let undone = |g: G::Element| {
                let Some(image) = near.image(&g)? else { return Ok(true) };
                far.image(&image)?.map_or(Ok(false), |back| group.equal(&back, &g))
            };
            Ok(undone(near.member(c)?)? && undone(group.evaluate(g)?)?)
        })?;
        self.search("an element that does not cross stays as it is", [g], |[g]| {
            let mut tested = group.evaluate(g)?;
            Ok((near.cross)(&mut tested)?.is_some() || group.equal(&tested, &group.evaluate(g)?)?)
        })?;
        self.search("the elements that cross form a subgroup", [g, c], |[g, c]| {
            let (g, c) = (group.evaluate(g)?, near.member(c)?);
            let crosses = near.image(&g)?.is_some();
            let alike = |h: G::Element| near.image(&h).map(|image| image.is_some() == crosses);
            Ok(alike(group.product(&g, &c)?)? && alike(group.product(&c, &g)?)? && alike(group.inverse(&g)?)?)
        })
    }

    pub(super) fn check_untwisting<G: Group>(
        &self,
        inner: &Side<G, G>,
        outer: &Side<G, G>,
        untwist: impl Fn(&G::Element) -> Result<Option<G::Element>>,
    ) -> Checked {
        let (group, letters) = (inner.group, Alphabet::of_generators(inner.group));
        self.search("untwisting gives a conjugator", [("g", &letters), ("c", &outer.subgroup)], |[g, c]| {
            // c s c⁻¹ = s (s⁻¹ c s) c⁻¹
            let right = |h: G::Element| {
                let Some(c) = untwist(&h)? else { return Ok(true) };
                outer.image(&c)?.map_or(Ok(false), |image| group.equal(&image, &group.product(&h, &c)?))
            };
            Ok(right(group.evaluate(g)?)?
                && right(group.product(&inner.member(c)?, &group.inverse(&outer.member(c)?)?)?)?)
        })
    }

    pub(super) fn check_cosets<G: Group, H: Group>(
        &self,
        side: &Side<G, H>,
        representative: impl Fn(&G::Element) -> Result<G::Element>,
    ) -> Checked {
        let (group, letters) = (side.group, Alphabet::of_generators(side.group));
        let (g, c) = (("g", &letters), ("c", &side.subgroup));
        self.search("a representative lies in its coset", [g], |[g]| {
            let g = group.evaluate(g)?;
            Ok(side.image(&group.product(&group.inverse(&representative(&g)?)?, &g)?)?.is_some())
        })?;
        self.search("a coset has one representative", [g, c], |[g, c]| {
            let g = group.evaluate(g)?;
            group.equal(&representative(&g)?, &representative(&group.product(&g, &side.member(c)?)?)?)
        })?;
        self.search("the identity represents the subgroup", [c], |[c]| {
            group.is_identity(&representative(&side.member(c)?)?)
        })
    }
}
