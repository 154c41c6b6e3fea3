//! What can be asked of any presentation, whether or not its word problem is solved.

use crate::presentation::Problem;
use crate::search::size_of_presentation;
use crate::{AbelianInvariants, Budget, Circuit, Order, Presentation, Result};

impl Presentation {
    /// Returns the invariants of the abelianisation. The matrix of exponent sums is reduced as a sparse
    /// one, so there may be many generators if each relator has few of them.
    ///
    /// ```
    /// use britton::{Budget, Convention, Presentation};
    ///
    /// let budget = Budget::default();
    /// let presentation = Presentation::from_text("<a, b, c | a^4, b^6>", Convention::Paper, &budget)?;
    /// assert_eq!(presentation.abelian_invariants(&budget)?.to_string(), "Z/2 x Z/12 x Z");
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails with [`Error::UnknownGenerator`](crate::Error::UnknownGenerator) if a relator has an index
    /// without a name, or if a limit is reached. Each exponent sum must fit the budget as a big integer.
    pub fn abelian_invariants(&self, budget: &Budget) -> Result<AbelianInvariants> {
        AbelianInvariants::new(self.generators.len(), &self.relators, &Circuit::binary(budget))
    }

    /// Returns the order of the group. It is infinite if the abelianisation is. Otherwise it follows from
    /// the structure that [`AnyGroup::from_presentation`](crate::AnyGroup::from_presentation) finds, and
    /// costs as much as that search.
    ///
    /// ```
    /// use britton::{Budget, Convention, Order, Presentation};
    ///
    /// let budget = Budget::default();
    /// let quaternions = Presentation::from_text("<i, j | iji = j, jij = i>", Convention::Paper, &budget)?;
    /// assert_eq!(quaternions.size(&budget)?, Order::Finite(8.into()));
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails with [`Error::NoMethod`](crate::Error::NoMethod) if the abelianisation is finite and no
    /// structure is found, and where [`abelian_invariants`](Self::abelian_invariants) does.
    pub fn size(&self, budget: &Budget) -> Result<Order> {
        size_of_presentation(
            Problem { names: self.generators.clone(), relators: self.relators.clone() },
            budget,
        )
    }
}
