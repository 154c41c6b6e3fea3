//! From a name or a presentation to a group: the constructors of [`AnyGroup`], and the search for the
//! structure of a presentation that is not recognised as it stands.

mod glue;
mod methods;
mod simplify;
mod splittings;
mod whitehead;

use std::fmt::Debug;

use crate::groups::higman_relators;
use crate::limits::steps;
use crate::presentation::{Circuits, Family, MANY_GENERATORS, Problem, assemble, commutators, recognise};
use crate::{AnyGroup, Budget, Circuit, Error, Group, Part, Result, Shareable, Subgroups, Word};

impl AnyGroup {
    /// Wraps any group in this type. So groups of different kinds can be the vertices of one
    /// [`GraphOfGroups`](crate::GraphOfGroups), which can be a vertex again.
    ///
    /// ```
    /// use britton::{AnyGroup, Group, HnnExtension, Parse};
    ///
    /// let mut chain: AnyGroup = "<a0 | >".parse()?;
    /// for level in 1..10 {
    ///     let (below, above) = (format!("a{}", level - 1), format!("a{level}"));
    ///     chain = AnyGroup::new(HnnExtension::along(chain, &above, [(&below, format!("{below}^2"))])?)?;
    /// }
    /// assert!(chain.is_identity(&chain.parse("a9^tower(9) a8 a9^-tower(9) a8^-tower(10)")?)?);
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails with [`Limit::Depth`] if more than 64 such groups would nest in each other.
    pub fn new(group: impl Subgroups + Debug + Shareable) -> Result<Self> {
        Ok(Self::part(group)?.stamped_anew().with_magnus_subgroups())
    }

    /// Makes the group with this presentation. The presentation is first matched with the named
    /// families and the graphs of cyclic groups, in about linear time. Failing that it is simplified
    /// and split, within a number of steps that [`Budget::set_search`] can raise.
    ///
    /// # Errors
    /// Fails with [`Error::Unrecognised`](crate::Error::Unrecognised) if no structure is found, with
    /// [`Error::UnknownGenerator`](crate::Error::UnknownGenerator) if a relator has an index without a
    /// name, or if a limit is reached.
    pub fn from_presentation(generators: Vec<String>, relators: Vec<Word>, budget: &Budget) -> Result<Self> {
        relators.iter().try_for_each(|relator| relator.check_generators(generators.len()))?;
        let given = Problem { names: generators, relators };
        let tidied = given.clone().tidied();
        let group = match recognise(&tidied, &Circuit::binary(budget))? {
            Some(matches) => {
                // Words are read in the base of the power circuits, and in the least if there are several.
                let base = matches.iter().filter_map(|found| found.shape.base()).min().unwrap_or(2);
                let mut found = assemble(matches, &tidied, &mut Circuits::new(base, budget)?)?;
                found.account.steps.clear();
                found.finish().stamped_by(&given)
            }
            None => methods::find(&given, budget)?.finish().stamped_anew(),
        };
        group.confirm(&tidied.relators)?;
        Ok(group.stating(given.relators).with_magnus_subgroups())
    }

    /// Checks that the relators of a presentation hold in the group that was found for it. A relator is
    /// let pass only if its word problem is out of all proportion to its length.
    fn confirm(&self, relators: &[Word]) -> Result<()> {
        const RELATOR_STEPS: u64 = 20_000_000;
        const SYLLABLE_STEPS: u64 = 20_000;
        for relator in relators {
            let most = RELATOR_STEPS + SYLLABLE_STEPS * relator.len() as u64;
            match steps::within(most, || self.is_trivial(relator)) {
                Ok(Some(false)) => return Err(Error::Internal("the group that was found breaks a relator")),
                Err(error) if !error.is_too_large() => return Err(error),
                _ => {}
            }
        }
        Ok(())
    }

    pub(crate) fn from_family(family: Family, budget: &Budget) -> Result<Self> {
        let circuit = Circuit::new(family.base().unwrap_or(2), budget)?;
        if let Family::Higman { f: f @ 1..=3, q: q @ 3.. } = family {
            return Self::from_presentation(family.names(), higman_relators(f, q), budget);
        }
        let mut group = family.group(circuit.clone())?;
        let group_rank = group.rank();
        // With very many generators, each of these steps takes a while.
        let check = || if group_rank > MANY_GENERATORS { budget.check() } else { Ok(()) };
        check()?;
        let mut names = family.names();
        check()?;
        let sketch = family.sketch(&names);
        check()?;
        let mut letters = (0..names.len()).map(Word::letter).collect::<Vec<_>>();
        let mut further_generators = Vec::new();
        let mut relators = None;
        let mut own_names = names.clone();
        match &family {
            // a and b are the standard generators, and t abbreviates b a b⁻¹.
            Family::Baumslag(m, n) => {
                names.swap(1, 2);
                letters.swap(1, 2);
                group = group.on_generators(names.clone(), letters.clone(), letters.clone())?;
                let [a, b, t] = [0, 1, 2];
                let [m, n] = [circuit.integer(m)?, circuit.integer(&-n)?];
                further_generators.push(Word::from([(b, 1), (a, 1), (b, -1)]));
                let solitar = Word::new([(t, 1.into()), (a, m), (t, (-1).into()), (a, n)]);
                relators = Some(vec![solitar, Word::from([(b, 1), (a, 1), (b, -1), (t, -1)])]);
            }
            &Family::Higman { f: f @ 1..=3, q } => relators = Some(higman_relators(f, q)),
            &Family::Surface(genus @ 1..) => relators = Some(vec![commutators(genus)]),
            Family::Psl2z => relators = Some(vec![Word::from([(0, 2)]), Word::from([(1, 3)])]),
            _ => {}
        }
        let part =
            Part { family: family.to_string(), generators: own_names.drain(..).zip(letters).collect() };
        Ok(group.stamped_by(&family).with_magnus_subgroups().edited(|definition| {
            definition.names = names;
            definition.further_generators = further_generators;
            definition.relators = relators;
            definition.account.parts = vec![part];
            definition.account.sketch = sketch;
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_that_breaks_a_relator_is_an_internal_error() {
        let solitar = |n: i64| Word::from([(1, 1), (0, 1), (1, -1), (0, -n)]);
        let group =
            AnyGroup::from_family(Family::BaumslagSolitar(1.into(), 2.into()), &Budget::default()).unwrap();
        assert_eq!(group.confirm(&[solitar(2)]), Ok(()));
        assert!(matches!(group.confirm(&[solitar(2), solitar(3)]), Err(Error::Internal(_))));
    }
}
