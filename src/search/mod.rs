//! From a name or a presentation to a group: the constructors of [`AnyGroup`], and the search for the
//! structure of a presentation that is not recognised as it stands.

mod build;
mod commutators;
mod cyclic_cover;
mod finite_covers;
mod glue;
mod introduce;
mod methods;
mod polycyclic;
mod products;
mod refusal;
mod rounds;
mod simplify;
mod size;
mod splittings;
mod whitehead;

use std::fmt::Debug;

pub(crate) use size::size_of_presentation;

use crate::limits::steps;
use crate::presentation::{Circuits, Family, MANY_GENERATORS, Problem, assemble, recognise};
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
    /// Fails with [`Limit::Depth`](crate::Limit::Depth) if more than 64 such groups would nest in each other.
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
                found.finish()?.stamped_by(&given)
            }
            None => rounds::find(&given, budget)?.finish()?.stamped_anew(),
        };
        confirm(&group, &tidied.relators)?;
        Ok(group.stating(given.relators).with_magnus_subgroups())
    }

    pub(crate) fn from_family(family: &dyn Family, budget: &Budget) -> Result<Self> {
        let circuit = Circuit::new(family.base().unwrap_or(2), budget)?;
        if family.is_degenerate() {
            return Self::from_presentation(family.standard_names(), family.relators(&circuit)?, budget);
        }
        let group = family.group(circuit)?;
        let size = family.size(group.circuit())?;
        // With very many generators, each of these steps takes a while.
        let is_large = group.rank() > MANY_GENERATORS;
        let check = || if is_large { budget.check() } else { Ok(()) };
        check()?;
        let names = family.names();
        check()?;
        let sketch = family.sketch(&names);
        check()?;
        let generators = names.iter().cloned().zip((0..).map(Word::letter)).collect();
        let kind = family.to_string();
        family.as_named(group.stamped_by(&kind).with_magnus_subgroups().edited(|definition| {
            definition.names = names;
            definition.account.parts = vec![Part { family: kind, generators }];
            definition.account.sketch = sketch;
            definition.account.size = size;
        }))
    }
}

/// Checks that the relators of a presentation hold in the group that was found for it. A relator is
/// let pass only if its word problem is out of all proportion to its length.
fn confirm(group: &impl Group, relators: &[Word]) -> Result<()> {
    const RELATOR_STEPS: u64 = 20_000_000;
    const SYLLABLE_STEPS: u64 = 20_000;
    for relator in relators {
        let most = RELATOR_STEPS + SYLLABLE_STEPS * relator.len() as u64;
        match steps::within(most, || group.is_identity(&group.evaluate(relator)?)) {
            Ok(Some(false)) => return Err(Error::Internal("the group that was found breaks a relator")),
            Err(error) if !error.is_too_large() => return Err(error),
            _ => {}
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::groups::Cyclic;

    #[test]
    fn a_group_that_breaks_a_relator_is_an_internal_error() {
        let group = Cyclic::new(6, Circuit::default());
        let power = |n: i64| Word::from([(0, n)]);
        assert_eq!(confirm(&group, &[power(6), power(12)]), Ok(()));
        assert!(matches!(confirm(&group, &[power(6), power(4)]), Err(Error::Internal(_))));
    }
}
