//! The laws of a subgroup.

use super::members::{presented_subgroup, small_order};
use super::search::{Alphabet, Finding};
use super::trial::{if_possible, leniently};
use super::{Checked, Trial, stated};
use crate::group::numbered;
use crate::{Error, Order, Result, Subgroup, Subgroups, Word};

/// Writes a word in the generators of a subgroup, and says what those are.
fn in_generators(word: &Word, verdict: &str, generators: &[Word], names: &[String]) -> Finding {
    let letters = numbered("h", generators.len());
    let mut legend = Vec::new();
    for (letter, generator) in letters.iter().zip(generators) {
        legend.push(format!("{letter} = {}", generator.display(names)));
    }
    Finding::Fails(format!("{} {verdict}, for the generators {}", word.display(&letters), legend.join(", ")))
}

impl Trial<'_> {
    pub fn check_subgroup<G: Subgroups>(&self, group: &G, words: Vec<Word>) -> Checked {
        let subgroup = stated(group.subgroup_of(&words))?;
        let (letters, members) = (Alphabet::of_generators(group), Alphabet::of_words(group, words));
        let (g, c) = (("g", &letters), ("c", &members));
        let member = |c: &Word| group.evaluate(&members.expand(c));

        self.once("the relators of a subgroup hold", &|| {
            for relator in subgroup.relators()? {
                if !group.is_identity(&subgroup.evaluate(group, &relator)?)? {
                    return Ok(in_generators(
                        &relator,
                        "is not trivial",
                        members.letters(),
                        &group.generators(),
                    ));
                }
            }
            Ok(Finding::Holds)
        })?;
        self.search("a product of the generators lies in the subgroup", [c, g], |[c, g]| {
            let g = group.evaluate(g)?;
            subgroup.contains(&group.product(&g, &group.product(&group.inverse(&g)?, &member(c)?)?)?)
        })?;
        self.search("a member is the word that expresses it", [c, g], |[c, g]| {
            let is_expressed = |g: G::Element| {
                let value = subgroup.express(&g)?.map(|word| subgroup.evaluate(group, &word)).transpose()?;
                Finding::compare(group, subgroup.contains(&g)?.then_some(&g), value.as_ref())
            };
            is_expressed(member(c)?)?.and(|| is_expressed(group.evaluate(g)?))
        })?;
        self.search("a representative lies in its coset", [g], |[g]| {
            let g = group.evaluate(g)?;
            subgroup.contains(&group.product(&group.inverse(&subgroup.representative(&g)?)?, &g)?)
        })?;
        self.search("a coset has one representative", [g, c], |[g, c]| {
            let g = group.evaluate(g)?;
            let other = subgroup.representative(&group.product(&g, &member(c)?)?)?;
            Finding::compare(group, Some(&subgroup.representative(&g)?), Some(&other))
        })?;
        self.search("the identity represents the subgroup", [c], |[c]| {
            group.is_identity(&subgroup.representative(&member(c)?)?)
        })?;

        let accepts = |g: &G::Element| Ok(subgroup.contains(g)? && subgroup.express(g)?.is_some());
        self.check_towers("towers lie in the subgroup", group, members.letters(), &accepts)?;
        self.check_presentation(group, &subgroup, &members)
    }

    /// Finds relations between the generators, and decides them in the group that the relators define.
    fn check_presentation<G: Subgroups>(
        &self,
        group: &G,
        subgroup: &Subgroup<G::Element>,
        members: &Alphabet,
    ) -> Checked {
        const LAW: &str = "no relator of a subgroup is missing";
        let generators = members.letters();
        let is_consequence =
            leniently(|| presented_subgroup(generators.len(), subgroup.relators()?, Vec::new()));
        let follows = |relation: Word| -> Result<Finding> {
            let is_consequence = is_consequence.as_ref().map_err(Error::clone)?;
            if relation.is_empty() || leniently(|| is_consequence(&relation))? {
                return Ok(Finding::Holds);
            }
            let verdict = "is trivial, but that does not follow from the relators";
            Ok(in_generators(&relation, verdict, generators, &group.generators()))
        };
        self.once(LAW, &|| {
            for (index, h) in subgroup.generators().iter().enumerate() {
                let order = match if_possible(leniently(|| group.order_of(h)))? {
                    Some(Order::Finite(order)) => Some(order),
                    Some(Order::Infinite) => None,
                    None => if_possible(leniently(|| small_order(group, h)))?.flatten().map(Into::into),
                };
                if let failure @ Finding::Fails(_) = follows(Word::new(order.map(|order| (index, order))))? {
                    return Ok(failure);
                }
            }
            Ok(Finding::Holds)
        })?;
        self.search(LAW, [("c", members)], |[c]| {
            let word = leniently(|| subgroup.express(&group.evaluate(&members.expand(c))?))?;
            word.map_or(Ok(false.into()), |word| follows(c.clone().then(&word.inverse())))
        })
    }
}
