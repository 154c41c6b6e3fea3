//! The laws of a subgroup.

use super::search::{Alphabet, Finding};
use super::{Checked, Laws, stated};
use crate::{Subgroups, ToWord, Word};

impl Laws {
    /// Checks the subgroup that these words generate: that its elements are recognised and
    /// rewritten, that its relators hold, and that each coset has one representative.
    pub fn check_subgroup<G: Subgroups>(&self, group: &G, generators: &[impl ToWord]) -> Checked {
        let read = |word: &_| ToWord::to_word(word, &group.generators(), group.circuit());
        let words: Vec<Word> = stated(generators.iter().map(read).collect())?;
        let subgroup = stated(group.subgroup_of(&words))?;
        let (letters, members) = (Alphabet::of_generators(group), Alphabet::of_words(group, words));
        let (g, c) = (("g", &letters), ("c", &members));
        let member = |c: &Word| group.evaluate(&members.expand(c));

        Self { cases: 1, ..*self }.search("the relators of a subgroup hold", [], |[]| {
            for relator in subgroup.relators()? {
                if !group.is_identity(&subgroup.evaluate(group, &relator)?)? {
                    return Ok(Finding::Fails(format!("{relator:?} is not trivial")));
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
        })
    }
}
