//! Whether a group is finite, and how large. Every answer is proved.

use crate::any::Size;
use crate::group::{AbelianInvariants, stated_relators};
use crate::limits::{attempt, or_else, steps};
use crate::presentation::{Problem, recognise};
use crate::{AnyGroup, Budget, Circuit, Error, Group, Order, Result, Spheres};

/// The steps for each look at the elements of a group whose structure is not known, at the default setting.
const ELEMENT_STEPS: u64 = 20_000_000;
/// No more elements than this are listed, at the default setting.
const MOST_ELEMENTS: usize = 200_000;

/// The order of the group of a presentation.
pub(crate) fn size_of_presentation(problem: Problem, budget: &Budget) -> Result<Order> {
    let (rank, circuit) = (problem.rank(), Circuit::binary(budget));
    problem.relators.iter().try_for_each(|relator| relator.check_generators(rank))?;
    if problem.relators.len() < rank
        || AbelianInvariants::new(rank, &problem.relators, &circuit)?.free_rank > 0
    {
        return Ok(Order::Infinite);
    }
    // A group that is recognised as it stands need not be built.
    if let Some(matches) = recognise(&problem.clone().tidied(), &circuit)? {
        let mut size = Size::trivial();
        for factor in matches {
            size = size.free_product(factor.shape.size(&circuit)?);
        }
        return size.order(&circuit);
    }
    match AnyGroup::from_presentation(problem.names, problem.relators, budget) {
        Ok(group) => group.definition().account.size.order(&circuit),
        Err(refusal @ Error::Unrecognised(..)) => {
            Err(Error::no_method(format!("the abelianisation is finite, and {refusal}")))
        }
        Err(error) => Err(error),
    }
}

impl AnyGroup {
    /// Returns the order of the group. For a name or a presentation it is known from the structure that
    /// was found.
    ///
    /// A group that was [wrapped](Self::new) is searched for an element of infinite order. Then its relators
    /// are given to [`Presentation::size`](crate::Presentation::size), and last its elements are listed.
    /// Each of these ends within a number of steps that [`Budget::set_search`] can raise.
    ///
    /// ```
    /// use britton::{AnyGroup, Order};
    ///
    /// let icosahedral: AnyGroup = "<a, b | a^2, b^3, (a b)^5>".parse()?;
    /// assert_eq!(icosahedral.size()?, Order::Finite(60.into()));
    /// assert_eq!("higman".parse::<AnyGroup>()?.size()?, Order::Infinite);
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails with [`Error::NoMethod`] if nothing settles the order of a wrapped group, or if a limit is
    /// reached.
    pub fn size(&self) -> Result<Order> {
        let most = ELEMENT_STEPS.saturating_mul(self.circuit().budget().search().into());
        let mut size = self.definition().account.size.order(self.circuit());
        size = or_else(size, || Ok(steps::within(most, || self.size_by_short_words())?.flatten()));
        size = or_else(size, || attempt(self.size_by_relators()));
        or_else(size, || Ok(attempt(steps::within(most, || self.size_by_listing()))?.flatten().flatten()))
    }

    /// Looks for infinite order among the generators and the products of two. If the group acts on a tree
    /// and fixes no point, one of those is hyperbolic, by Serre's lemma.
    fn size_by_short_words(&self) -> Result<Option<Order>> {
        for last in 0..self.rank() {
            for first in (0..=last).rev() {
                self.circuit().budget().round()?;
                let mut g = self.generator(first)?;
                if first < last {
                    self.append(&mut g, last, 1)?;
                }
                if attempt(self.order_of(&g))? == Some(Order::Infinite) {
                    return Ok(Some(Order::Infinite));
                }
            }
        }
        Ok(None)
    }

    fn size_by_relators(&self) -> Result<Order> {
        let problem = Problem { names: self.generators(), relators: stated_relators(self)? };
        size_of_presentation(problem, self.circuit().budget())
    }

    /// Counts the elements sphere by sphere, in case one is empty.
    fn size_by_listing(&self) -> Result<Option<Order>> {
        let most = MOST_ELEMENTS.saturating_mul(self.circuit().budget().search() as usize);
        let (mut spheres, mut count) = (Spheres::new(self)?, 1);
        while count <= most {
            match spheres.grow()? {
                0 => return Ok(Some(Order::Finite(count.into()))),
                more => count += more,
            }
        }
        Ok(None)
    }
}
