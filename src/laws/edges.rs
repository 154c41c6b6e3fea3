//! The laws of an edge, which are the same for an HNN extension and an amalgam.
//!
//! A random element hardly ever lies in an edge subgroup, so these draw products of its generators.

use super::ladder::Ladder;
use super::members::Generated;
use super::search::{Alphabet, Finding};
use super::wording::describe;
use super::{Checked, Trial};
use crate::{Error, Group, Integer, Result, Word};

type Crossing<'a, G, H> = dyn Fn(&mut G) -> Result<Option<H>> + 'a;
type Run<'a, G> = dyn Fn(&G, &Integer) -> Result<Option<(Integer, G)>> + 'a;
type Untwisting<'a, G> = dyn Fn(&G) -> Result<Option<G>> + 'a;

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
    fn on_powers(&self, word: &Word, law: &dyn Fn(&Word, G::Element) -> Result<Finding>) -> Result<Finding> {
        let first = Word::new(word.syllables().iter().take(1).cloned());
        // A power that cannot be decided must not hide a later one that breaks the law.
        let mut undecided = None;
        for (base, count) in [(word, 4), (&first, POWERS)] {
            let mut power = Word::default();
            for exponent in 1..=count {
                power = power.then(base);
                match law(&power, self.group.evaluate(&power)?) {
                    Ok(Finding::Holds) => {}
                    Ok(Finding::Fails(detail)) => {
                        let shown = base.display(&self.group.generators()).to_string();
                        return Ok(Finding::Fails(format!("for ({shown})^{exponent}, {detail}")));
                    }
                    Err(error) if error.is_no_method() => undecided = undecided.or(Some(error)),
                    Err(error) => return Err(error),
                }
            }
        }
        undecided.map_or(Ok(Finding::Holds), Err)
    }
}

impl Trial<'_> {
    pub fn check_crossing<G: Group, H: Group>(&self, near: &Side<G, H>, far: &Side<H, G>) -> Checked {
        let trial = self.going(near.direction);
        trial.check_small_crossings(near, far)?;
        trial.check_large_crossings(near, far)?;
        let crosses = |g: &G::Element| Ok(near.image(g)?.is_some());
        trial.check_towers("towers in the edge subgroup cross", near.group, near.subgroup.letters(), &crosses)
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

        let subgroup = Generated::new(group, near.subgroup.letters());
        self.search("only the edge subgroup crosses", [g], |[g]| {
            let subgroup = subgroup.as_ref().map_err(Error::clone)?;
            near.on_powers(g, &|word, g| match near.image(&g)? {
                Some(image) if !subgroup.contains(word, &g)? => {
                    Finding::compare(far.group, None, Some(&image))
                }
                _ => Ok(Finding::Holds),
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
                Ok(match near.image(g)? {
                    Some(image) if far.group.equal(&image, expected)? => Finding::Holds,
                    image => {
                        let (names, other) = (far.group.generators(), far.subgroup.expand(c));
                        let actual = image.map_or("None".into(), |image| describe(far.group, &image));
                        let other = other.display(&names);
                        Finding::Fails(format!("expected that power of {other}, but got {actual}"))
                    }
                })
            })
        })
    }

    pub fn check_runs<G: Group>(
        &self,
        side: &Side<G, G>,
        back: &Side<G, G>,
        cross_run: &Run<G::Element>,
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
        self.going(side.direction).search(
            "crossing a run is crossing letter by letter",
            variables,
            |[c, g]| {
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
            },
        )
    }

    pub fn check_untwisting<G: Group>(
        &self,
        inner: &Side<G, G>,
        outer: &Side<G, G>,
        untwist: &Untwisting<G::Element>,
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

    pub fn check_cosets<G: Group, H: Group>(
        &self,
        side: &Side<G, H>,
        representative: &dyn Fn(&G::Element) -> Result<G::Element>,
    ) -> Checked {
        let (group, letters) = (side.group, Alphabet::of_generators(side.group));
        let (g, c) = (("g", &letters), ("c", &side.subgroup));
        let is_identity = |g: &G::Element| Finding::compare(group, Some(&group.identity()), Some(g));
        let trial = self.going(side.direction);
        trial.search("a representative lies in its coset", [g], |[g]| {
            let (g, chosen) = (group.evaluate(g)?, representative(&group.evaluate(g)?)?);
            Ok(match side.image(&group.product(&group.inverse(&chosen)?, &g)?)? {
                Some(_) => Finding::Holds,
                None => Finding::Fails(format!(
                    "expected an r for which r^-1 g crosses, but got {}",
                    describe(group, &chosen)
                )),
            })
        })?;
        trial.search("a coset has one representative", [g, c], |[g, c]| {
            let g = group.evaluate(g)?;
            let other = representative(&group.product(&g, &side.member(c)?)?)?;
            Finding::compare(group, Some(&representative(&g)?), Some(&other))
        })?;
        trial.search("the identity represents the subgroup", [c], |[c]| {
            is_identity(&representative(&side.member(c)?)?)
        })?;
        trial.search("only what the identity represents crosses", [g], |[g]| {
            side.on_powers(g, &|_, g| {
                side.image(&g)?.map_or(Ok(Finding::Holds), |_| is_identity(&representative(&g)?))
            })
        })
    }
}
