//! The laws of a group, and of its normal forms.

use super::search::Alphabet;
use super::trial::if_possible;
use super::{Checked, Trial, Violation, stated, within};
use crate::group::stated_relators;
use crate::{Group, NormalForms, Order, Result, Word};

/// A word's value from the required methods alone.
fn letter_by_letter<G: Group>(group: &G, word: &Word) -> Result<G::Element> {
    let mut g = group.identity();
    for (generator, exponent) in word.syllables() {
        let letter = group.generator(*generator)?;
        let Some(count) = exponent.as_inline().filter(|count| count.unsigned_abs() <= 64) else {
            group.multiply(&mut g, group.power(letter, exponent)?)?;
            continue;
        };
        let letter = if count < 0 { group.inverse(&letter)? } else { letter };
        (0..count.abs()).try_for_each(|_| group.multiply(&mut g, letter.clone()))?;
    }
    Ok(g)
}

/// The relators of a group, or none if it has none to state.
fn known_relators(group: &impl Group) -> Result<Vec<Word>, Violation> {
    Ok(stated(if_possible(group.relators()))?.unwrap_or_default())
}

/// Some of the relators, chosen by a word so that the choice shrinks with it.
fn relator_for<'a>(relators: &'a [Word], word: &Word) -> Option<&'a Word> {
    let choice: usize = word.syllables().iter().map(|syllable| syllable.0 + 1).sum();
    relators.get(choice.checked_rem(relators.len())?)
}

impl Trial<'_> {
    pub fn check_group<G: Group>(&self, group: &G) -> Checked {
        let letters = Alphabet::of_generators(group);
        let (g, h, k) = (("g", &letters), ("h", &letters), ("k", &letters));
        let value = |word: &Word| letter_by_letter(group, word);

        self.search("the identity is neutral", [g], |[g]| {
            let (g, one) = (value(g)?, group.identity());
            Ok(group.is_identity(&one)?
                && group.is_identity(&group.product(&one, &g)?)? == group.is_identity(&g)?)
        })?;
        self.search("an element times its inverse is the identity", [g], |[g]| {
            let (g, inverse) = (value(g)?, group.inverse(&value(g)?)?);
            Ok(group.is_identity(&group.product(&g, &inverse)?)?
                && group.is_identity(&group.product(&inverse, &g)?)?)
        })?;
        self.search("multiplication is associative", [g, h, k], |[g, h, k]| {
            let (g, h, k) = (value(g)?, value(h)?, value(k)?);
            group.equal(
                &group.product(&group.product(&g, &h)?, &k)?,
                &group.product(&g, &group.product(&h, &k)?)?,
            )
        })?;
        self.search("the identity changes no product", [g, h], |[g, h]| {
            let (g, h) = (value(g)?, value(h)?);
            let conjugate = group.conjugate(&g, &h)?;
            let trivial = group.is_identity(&g)?;
            Ok(group.is_identity(&conjugate)? == trivial
                && group.equal(&group.product(&h, &g)?, &h)? == trivial)
        })?;

        let relators = known_relators(group)?;
        if let Err(reason) = stated_relators(group) {
            self.skip("every relator is trivial", !relators.is_empty(), &reason);
        }
        for (index, relator) in relators.iter().enumerate() {
            within(group, relator, || format!("relator {index}"))?;
            if !stated(value(relator).and_then(|g| group.is_identity(&g)))? {
                let counterexample = relator.display(&group.generators()).to_string();
                return Err(Violation { law: "every relator is trivial", counterexample });
            }
        }
        self.search("a relator changes nothing wherever it stands", [g, h], |[g, h]| {
            let with = g.clone().then(relator_for(&relators, g).unwrap_or(&Word::default())).then(h);
            group.equal(&value(&with)?, &value(&g.clone().then(h))?)
        })?;

        self.search("appending letters is multiplying by them", [g], |[g]| {
            let syllables: Vec<_> =
                g.syllables().iter().filter_map(|(x, n)| Some((*x, n.as_inline()?))).collect();
            let mut at_once = group.identity();
            group.append_all(&mut at_once, &syllables)?;
            Ok(group.equal(&group.evaluate(g)?, &value(g)?)? && group.equal(&at_once, &value(g)?)?)
        })?;
        self.search("a power is a repeated product", [g], |[g]| {
            let (g, mut repeated) = (value(g)?, group.identity());
            for count in 0..4 {
                let (up, down) =
                    (group.power(g.clone(), &count.into())?, group.power(g.clone(), &(-count).into())?);
                if !(group.equal(&up, &repeated)? && group.is_identity(&group.product(&down, &repeated)?)?) {
                    return Ok(false);
                }
                group.multiply(&mut repeated, g.clone())?;
            }
            Ok(true)
        })?;
        self.search("an element is its core, conjugated", [g, h], |[g, h]| {
            let g = group.conjugate(&value(g)?, &value(h)?)?;
            let (conjugator, core) = group.cyclically_reduce(g.clone())?;
            group.equal(&group.conjugate(&core, &conjugator)?, &g)
        })?;
        // A group without a method may search at length, so this law gets fewer and shorter cases.
        let brief = Self { cases: self.cases.div_ceil(10), size: self.size.min(4), ..*self };
        brief.search("conjugates have a conjugator, and it conjugates", [g, h], |[g, h]| {
            let (g, h) = (value(g)?, value(h)?);
            let (gh, hg) = (group.product(&g, &h)?, group.product(&h, &g)?);
            let Some(c) = group.conjugator(&gh, &hg)? else { return Ok(false) };
            if !group.equal(&group.conjugate(&gh, &c)?, &hg)? {
                return Ok(false);
            }
            group.conjugator(&g, &h)?.map_or(Ok(true), |c| group.equal(&group.conjugate(&g, &c)?, &h))
        })?;
        self.search("the order is the least power that is the identity", [g, h], |[g, h]| {
            /// So many powers are multiplied out.
            const POWERS: i64 = 6;
            let (g, mut power) = (value(g)?, group.identity());
            let order = group.order_of(&g)?;
            for count in 1..=POWERS {
                group.multiply(&mut power, g.clone())?;
                if group.is_identity(&power)? {
                    return Ok(order == Order::Finite(count.into()));
                }
            }
            let is_reached = match &order {
                Order::Finite(order) => {
                    *order > POWERS.into() && group.is_identity(&group.power(g.clone(), order)?)?
                }
                Order::Infinite => true,
            };
            Ok(is_reached && group.order_of(&group.conjugate(&g, &value(h)?)?)? == order)
        })
    }

    pub fn check_normal_forms<G: NormalForms>(&self, group: &G) -> Checked {
        self.check_group(group).and_then(|()| self.check_forms(group))
    }

    pub fn check_forms<G: NormalForms>(&self, group: &G) -> Checked {
        let (letters, relators) = (Alphabet::of_generators(group), known_relators(group)?);
        let (g, h) = (("g", &letters), ("h", &letters));
        self.search("words and normal forms spell their element", [g], |[g]| {
            let g = group.evaluate(g)?;
            let spelled = |word: &Word| group.equal(&group.evaluate(word)?, &g);
            Ok(spelled(&group.word(&g)?)? && spelled(group.normal_form(&g)?.word())?)
        })?;
        self.search("equal elements have one normal form", [g, h], |[g, h]| {
            let relator = group.evaluate(relator_for(&relators, h).unwrap_or(&Word::default()))?;
            let (plain, mut g, h) =
                (group.evaluate(&g.clone().then(h))?, group.evaluate(g)?, group.evaluate(h)?);
            group.normalize(&mut g)?;
            let disguised = group.product(&group.product(&g, &group.conjugate(&relator, &h)?)?, &h)?;
            let backwards = group.inverse(&group.product(&group.inverse(&h)?, &group.inverse(&g)?)?)?;
            let form = group.normal_form(&plain)?;
            Ok(group.normal_form(&disguised)? == form && group.normal_form(&backwards)? == form)
        })?;
        self.search("normal forms agree with equality", [g, h], |[g, h]| {
            let (g, h) = (group.evaluate(g)?, group.evaluate(h)?);
            Ok((group.normal_form(&g)? == group.normal_form(&h)?) == group.equal(&g, &h)?)
        })
    }
}
