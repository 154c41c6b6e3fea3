//! The laws of an edge, which are the same for an HNN extension and an amalgam.
//!
//! A random element hardly ever lies in an edge subgroup, so these draw products of its generators.

use super::ladder::Ladder;
use super::search::{Alphabet, Finding};
use super::{Checked, Laws};
use crate::{Group, Integer, Result, Word};

type Crossing<'a, G, H> = dyn Fn(&mut G) -> Result<Option<H>> + 'a;

/// So many powers of a random element are tried, in the hope that one lies in or near the subgroup.
const POWERS: usize = 24;

/// One end of an edge, in the group G, and the way to the other, in H.
pub struct Side<'a, G: Group, H: Group> {
    /// The call that crosses from here, for messages.
    pub direction: &'static str,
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

    /// Whether crossing back from `far` gives this element.
    fn is_image(&self, far: &Side<H, G>, image: &H::Element, expected: &G::Element) -> Result<Finding> {
        Finding::compare(self.group, Some(expected), far.image(image)?.as_ref())
    }

    /// Tries a law on the first powers of a word, and of its first syllable.
    fn on_powers(&self, word: &Word, law: impl Fn(&Word, G::Element) -> Result<Finding>) -> Result<Finding> {
        let first = Word::new(word.syllables().iter().take(1).cloned());
        for (base, count) in [(word, 4), (&first, POWERS)] {
            let mut power = Word::default();
            for exponent in 1..=count {
                power = power.then(base);
                if let Finding::Fails(detail) = law(&power, self.group.evaluate(&power)?)? {
                    let shown = base.display(&self.group.generators()).to_string();
                    return Ok(Finding::Fails(format!("for ({shown})^{exponent}, {detail}")));
                }
            }
        }
        Ok(Finding::Holds)
    }
}

impl Laws {
    pub(super) fn check_crossing<G: Group, H: Group>(&self, near: &Side<G, H>, far: &Side<H, G>) -> Checked {
        self.check_small_crossings(near, far)
            .and_then(|()| self.check_large_crossings(near, far))
            .map_err(|violation| violation.going(near.direction))
    }

    fn check_small_crossings<G: Group, H: Group>(&self, near: &Side<G, H>, far: &Side<H, G>) -> Checked {
        let (group, letters) = (near.group, Alphabet::of_generators(near.group));
        let (g, c, d) = (("g", &letters), ("c", &near.subgroup), ("d", &near.subgroup));

        self.search("every element of the edge subgroup crosses", [c, g], |[c, g]| {
            // Reached by a detour too, so that it has another representation.
            let (member, g) = (near.member(c)?, group.evaluate(g)?);
            let disguised = group.product(&g, &group.product(&group.inverse(&g)?, &member)?)?;
            if near.image(&member)?.is_some() && near.image(&disguised)?.is_some() {
                return Ok(Finding::Holds);
            }
            Finding::compare(far.group, Some(&far.member(c)?), None)
        })?;
        self.search("crossing is a homomorphism", [c, d], |[c, d]| {
            let (c, d) = (near.member(c)?, near.member(d)?);
            let Some((left, right)) = near.image(&c)?.zip(near.image(&d)?) else { return Ok(false.into()) };
            let whole = near.image(&group.product(&c, &d)?)?;
            Finding::compare(far.group, Some(&far.group.product(&left, &right)?), whole.as_ref())
        })?;
        self.search("crossing agrees with the edge generators", [c], |[c]| {
            Finding::compare(far.group, Some(&far.member(c)?), near.image(&near.member(c)?)?.as_ref())
        })?;
        self.search("crossing back undoes crossing", [c, g], |[c, g]| {
            let undone = |g: G::Element| {
                near.image(&g)?.map_or(Ok(Finding::Holds), |image| near.is_image(far, &image, &g))
            };
            undone(near.member(c)?)?.and(|| undone(group.evaluate(g)?))
        })?;
        self.search("an element that does not cross stays as it is", [g], |[g]| {
            let mut tested = group.evaluate(g)?;
            match (near.cross)(&mut tested)? {
                Some(_) => Ok(Finding::Holds),
                None => Finding::compare(group, Some(&group.evaluate(g)?), Some(&tested)),
            }
        })?;
        self.search("the elements that cross form a subgroup", [g, c], |[g, c]| {
            let (g, c) = (group.evaluate(g)?, near.member(c)?);
            let crosses = near.image(&g)?.is_some();
            for (name, h) in [
                ("g c", group.product(&g, &c)?),
                ("c g", group.product(&c, &g)?),
                ("g^-1", group.inverse(&g)?),
            ] {
                if near.image(&h)?.is_some() != crosses {
                    let (does, does_not) = if crosses { ("g", name) } else { (name, "g") };
                    return Ok(Finding::Fails(format!("{does} crosses, but {does_not} does not")));
                }
            }
            Ok(Finding::Holds)
        })?;

        // The built-in groups can tell what the stated generators generate.
        let Ok(Some(is_member)) = group.membership_test(near.subgroup.letters()) else { return Ok(()) };
        self.search("only the edge subgroup crosses", [g], |[g]| {
            near.on_powers(g, |word, g| match is_member(word)? {
                true => Ok(Finding::Holds),
                false => Finding::compare(far.group, None, near.image(&g)?.as_ref()),
            })
        })
    }

    /// A search that gives up, or a machine integer that overflows, shows only on large powers.
    fn check_large_crossings<G: Group, H: Group>(&self, near: &Side<G, H>, far: &Side<H, G>) -> Checked {
        let few = Self { cases: self.cases.min(12), size: self.size.min(3), ..*self };
        few.search("large powers in the edge subgroup cross", [("c", &near.subgroup)], |[c]| {
            let (ours, theirs) =
                (Ladder::new(near.group, near.member(c)?), Ladder::new(far.group, far.member(c)?));
            ours.climb_beside(&theirs, |g, expected| {
                Finding::compare(far.group, Some(expected), near.image(g)?.as_ref())
            })
        })
    }

    pub(super) fn check_runs<G: Group>(
        &self,
        side: &Side<G, G>,
        back: &Side<G, G>,
        cross_run: impl Fn(&G::Element, &Integer) -> Result<Option<(Integer, G::Element)>>,
    ) -> Checked {
        let (group, letters) = (side.group, Alphabet::of_generators(side.group));
        let is_right = |g: &G::Element, most: usize| {
            let Some((count, image)) = cross_run(g, &most.into())? else { return Ok(Finding::Holds) };
            let Some(count) = usize::try_from(&count).ok().filter(|count| (1..=most).contains(count)) else {
                return Ok(Finding::Fails(format!("expected from 1 to {most} crossings, but got {count}")));
            };
            let mut expected = Some(g.clone());
            for _ in 0..count {
                expected = expected.map_or(Ok(None), |g| side.image(&g))?;
            }
            Ok(Finding::compare(group, expected.as_ref(), Some(&image))?
                .after(&format!("{count} of at most {most} crossings")))
        };
        let variables = [("c", &side.subgroup), ("g", &letters)];
        let checked = self.search("crossing a run is crossing letter by letter", variables, |[c, g]| {
            let mut elements = vec![group.evaluate(g)?, side.member(c)?];
            if cross_run(&elements[1], &8.into())?.is_some() {
                // What has crossed the other way can come back as often.
                let mut far = Some(back.member(c)?);
                for _ in 0..6 {
                    far = far.map_or(Ok(None), |g| back.image(&g))?;
                }
                elements.extend(far);
            }
            let mut finding = Finding::Holds;
            for (g, most) in elements.iter().flat_map(|g| [1, 2, 3, 5, 8].map(|most| (g, most))) {
                finding = finding.and(|| is_right(g, most))?;
            }
            Ok(finding)
        });
        checked.map_err(|violation| violation.going(side.direction))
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
            let right = |h: G::Element| match untwist(&h)? {
                Some(c) => inner.is_image(outer, &c, &group.product(&h, &c)?),
                None => Ok(Finding::Holds),
            };
            right(group.evaluate(g)?)?
                .and(|| right(group.product(&inner.member(c)?, &group.inverse(&outer.member(c)?)?)?))
        })
    }

    pub(super) fn check_cosets<G: Group, H: Group>(
        &self,
        side: &Side<G, H>,
        representative: impl Fn(&G::Element) -> Result<G::Element>,
    ) -> Checked {
        let (group, letters) = (side.group, Alphabet::of_generators(side.group));
        let (g, c) = (("g", &letters), ("c", &side.subgroup));
        let is_identity = |g: &G::Element| Finding::compare(group, Some(&group.identity()), Some(g));
        let checked = (|| {
            self.search("a representative lies in its coset", [g], |[g]| {
                let (g, chosen) = (group.evaluate(g)?, representative(&group.evaluate(g)?)?);
                Ok(match side.image(&group.product(&group.inverse(&chosen)?, &g)?)? {
                    Some(_) => Finding::Holds,
                    None => {
                        Finding::Fails(format!("expected an r for which r^-1 g crosses, but got {chosen:?}"))
                    }
                })
            })?;
            self.search("a coset has one representative", [g, c], |[g, c]| {
                let g = group.evaluate(g)?;
                let other = representative(&group.product(&g, &side.member(c)?)?)?;
                Finding::compare(group, Some(&representative(&g)?), Some(&other))
            })?;
            self.search("the identity represents the subgroup", [c], |[c]| {
                is_identity(&representative(&side.member(c)?)?)
            })?;
            self.search("only what the identity represents crosses", [g], |[g]| {
                side.on_powers(g, |_, g| {
                    side.image(&g)?.map_or(Ok(Finding::Holds), |_| is_identity(&representative(&g)?))
                })
            })
        })();
        checked.map_err(|violation| violation.going(side.direction))
    }
}
