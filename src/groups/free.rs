//! Free groups: the trivial group with one loop for each generator.

use crate::framework::{Graph, Walk, admit_generators, fundamental_group, numbered};
use crate::{Circuit, Error, Group, Integer, NormalForms, Result, Sign, Spell, Syllables, Word};

#[derive(Clone, Debug)]
struct Bouquet(Circuit);

impl Graph for Bouquet {
    type Local = ();
    type Edge = usize;

    fn circuit(&self) -> &Circuit {
        &self.0
    }

    fn identity(&self) {}

    fn multiply(&self, (): &mut (), (): ()) -> Result<()> {
        Ok(())
    }

    fn invert(&self, (): &mut ()) -> Result<()> {
        Ok(())
    }

    fn is_identity(&self, (): &()) -> Result<bool> {
        Ok(true)
    }

    fn power(&self, (): (), _: &Integer) -> Result<()> {
        Ok(())
    }

    fn cross(&self, _: usize, _: Sign, (): &mut ()) -> Result<Option<()>> {
        Ok(Some(()))
    }
}

/// The free group on x1, ..., xn. Exponents may be towers.
///
/// ```
/// use britton::groups::Free;
/// use britton::{Circuit, Parse};
///
/// let group = Free::new(2, Circuit::default())?;
/// let g = group.parse("(x1 x2 X1)^tower(9) x1")?;
/// assert_eq!(g.syllables().map(|(generator, _)| generator).collect::<Vec<_>>(), [0, 1]);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Free {
    graph: Bouquet,
    rank: usize,
}

/// An element of a [`Free`] group.
#[derive(Clone, Debug)]
pub struct FreeElement(Walk<(), usize>);

impl FreeElement {
    /// The reduced word, as (generator, exponent).
    pub fn syllables(&self) -> impl DoubleEndedIterator<Item = (usize, &Integer)> {
        self.0.steps().map(|step| (step.edge, &step.count))
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.stays()
    }
}

impl Free {
    /// The free group of this rank.
    ///
    /// # Errors
    /// A limit, if so many generators do not fit the budget.
    pub fn new(rank: usize, circuit: Circuit) -> Result<Self> {
        admit_generators(rank, &circuit)?;
        Ok(Self { graph: Bouquet(circuit), rank })
    }

    /// g ← g xⁿ.
    #[inline]
    pub(super) fn push(&self, g: &mut FreeElement, generator: usize, exponent: Integer) -> Result<()> {
        g.0.travel_run(&self.graph, generator, exponent).map(drop)
    }
}

impl Group for Free {
    type Element = FreeElement;

    fn generators(&self) -> Vec<String> {
        numbered("x", self.rank)
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(Vec::new())
    }

    #[inline]
    fn append(&self, g: &mut FreeElement, generator: usize, exponent: i64) -> Result<()> {
        if generator >= self.rank {
            return Err(Error::UnknownGenerator(generator));
        }
        self.push(g, generator, exponent.into())
    }

    fundamental_group!(FreeElement);
}

impl Spell for Free {
    fn spell(&self, g: &FreeElement, out: &mut Syllables) -> Result<()> {
        g.syllables().try_for_each(|(generator, exponent)| out(generator, exponent.clone()))
    }
}

impl NormalForms for Free {}
