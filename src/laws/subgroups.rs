//! The laws of a subgroup.

use num_traits::Zero;

use super::members::{presented_subgroup, small_order};
use super::search::{Alphabet, Finding};
use super::trial::{if_possible, leniently};
use super::{Checked, Trial, stated};
use crate::group::numbered;
use crate::limits::steps;
use crate::{Error, Integer, Order, Progression, Result, Subgroup, Subgroups, Word};

/// Higher powers of an element are not multiplied out, and more cosets are not counted.
const MOST_POWER: i64 = 64;
const MOST_COSETS: usize = 24;
/// An index that takes more steps than this is not waited for.
const INDEX_STEPS: u64 = 2_000_000;

/// The number of cosets, if it is small.
fn count_cosets<G: Subgroups>(group: &G, subgroup: &Subgroup<G::Element>) -> Result<Option<usize>> {
    let (mut cosets, mut next) = (vec![group.identity()], 0);
    while let Some(g) = cosets.get(next).cloned() {
        'letters: for x in 0..group.rank() {
            let moved = group.product(&group.generator(x)?, &g)?;
            for known in &cosets {
                if subgroup.contains(&group.product(&group.inverse(known)?, &moved)?)? {
                    continue 'letters;
                }
            }
            if cosets.len() == MOST_COSETS {
                return Ok(None);
            }
            cosets.push(moved);
        }
        next += 1;
    }
    Ok(Some(cosets.len()))
}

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
        self.check_exponents(group, &subgroup, &letters, &members)?;
        self.check_presentation(group, &subgroup, &members)
    }

    /// Compares what folding asks of a subgroup with its test of membership. Both methods are optional.
    fn check_exponents<G: Subgroups>(
        &self,
        group: &G,
        subgroup: &Subgroup<G::Element>,
        letters: &Alphabet,
        members: &Alphabet,
    ) -> Checked {
        const REACH: i64 = 3;
        let circuit = group.circuit();
        let law = "`exponents` gives just the n for which g u^n is a member";
        self.search(law, [("g", letters), ("u", letters), ("c", members)], |[g, u, c]| {
            // Few cosets meet the powers of u, so one that does is tried as well.
            let meeting = members.expand(c).then(&u.inverse());
            let u = group.evaluate(u)?;
            for g in [group.evaluate(g)?, group.evaluate(&meeting)?] {
                let Some(exponents) = if_possible(leniently(|| subgroup.exponents(&g, &u)))? else { break };
                let mut trials: Vec<Integer> = (-REACH..=REACH).map(Integer::from).collect();
                if let Some(Progression { first, period }) = &exponents {
                    trials.extend([first.clone(), circuit.add(first, period)?]);
                }
                for n in trials {
                    let is_listed = match &exponents {
                        Some(Progression { first, period }) if period.is_zero() => n == *first,
                        Some(own) => {
                            circuit.remainder(&circuit.subtract(&n, &own.first)?, &own.period)?.is_zero()
                        }
                        None => false,
                    };
                    let test = || subgroup.contains(&group.product(&g, &group.power(u.clone(), &n)?)?);
                    if n.as_inline().is_some_and(|n| n.abs() <= MOST_POWER)
                        && if_possible(leniently(test))?.is_some_and(|is_member| is_member != is_listed)
                    {
                        return Ok(false);
                    }
                }
            }
            Ok(true)
        })?;
        self.once("the index is the number of cosets", &|| {
            let index = || steps::within(INDEX_STEPS, || subgroup.index());
            let Some(index) = if_possible(leniently(index))?.flatten() else { return Ok(Finding::Holds) };
            let counted = leniently(|| count_cosets(group, subgroup))?;
            Ok(match (&index, counted) {
                (Order::Finite(index), Some(count)) if *index == count.into() => Finding::Holds,
                (Order::Finite(index), None) if *index > MOST_COSETS.into() => Finding::Holds,
                (Order::Infinite, None) => Finding::Holds,
                (_, Some(count)) => {
                    Finding::Fails(format!("the index is given as {index}, but there are {count} cosets"))
                }
                (_, None) => {
                    Finding::Fails(format!("the index is given as {index}, but there are more cosets"))
                }
            })
        })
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
