//! The infinite cyclic group on a power circuit.

use num_traits::Zero;

use super::Abelian;
use crate::circuit::Arithmetic;
use crate::group::{DoubleCoset, Exponent, OnWords, PlacedWord, Powers, Trace, VertexGroup, words_of};
use crate::{
    Circuit, Error, Group, Integer, NormalForms, Order, Progression, Result, Spell, Subgroup, Subgroups,
    Syllables, Word,
};

/// The group Z = ⟨a⟩, whose elements are their exponents. Unlike in [`Cyclic`](super::Cyclic), these
/// may be towers, but exponents with many non-zero digits are slower.
#[derive(Clone, Debug)]
pub(crate) struct InfiniteCyclic(pub Circuit);

impl Group for InfiniteCyclic {
    type Element = Integer;

    fn generators(&self) -> Vec<String> {
        vec!["a".into()]
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(Vec::new())
    }

    fn circuit(&self) -> &Circuit {
        &self.0
    }

    fn generator(&self, index: usize) -> Result<Integer> {
        if index == 0 { Ok(1.into()) } else { Err(Error::UnknownGenerator(index)) }
    }

    fn identity(&self) -> Integer {
        Integer::zero()
    }

    #[inline]
    fn append(&self, g: &mut Integer, generator: usize, exponent: i64) -> Result<()> {
        self.generator(generator)?;
        self.0.add_to(g, exponent.into())
    }

    fn multiply(&self, g: &mut Integer, h: Integer) -> Result<()> {
        self.0.add_to(g, h)
    }

    fn invert(&self, g: &mut Integer) -> Result<()> {
        self.0.flip(g)
    }

    fn is_identity(&self, g: &Integer) -> Result<bool> {
        Ok(g.is_zero())
    }

    fn power(&self, g: Integer, exponent: &Integer) -> Result<Integer> {
        self.0.multiply(&g, exponent)
    }

    fn conjugator(&self, g: &Integer, h: &Integer) -> Result<Option<Integer>> {
        Ok(self.equal(g, h)?.then(|| self.identity()))
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<Integer>> {
        Some(self)
    }

    fn order_of(&self, g: &Integer) -> Result<Order> {
        Ok(Order::torsion_free(g.is_zero()))
    }
}

impl VertexGroup<Integer> for InfiniteCyclic {
    /// In an abelian group, an element is its only conjugate.
    fn conjugate_into(&self, _: &Integer, _: &[Integer]) -> Result<Option<Integer>> {
        Ok(Some(self.identity()))
    }

    fn label(&self, g: &Integer) -> Result<Word> {
        self.word(g)
    }

    fn power_by(&self, g: &Integer, exponent: Exponent) -> Result<Integer> {
        exponent.times(g, &self.0)
    }

    fn double_coset(&self, u: &Integer, g: &Integer, v: &Integer) -> Result<DoubleCoset> {
        DoubleCoset::of_integers(u, g, v, &self.0)
    }
}

impl Spell for InfiniteCyclic {
    fn spell(&self, g: &Integer, out: &mut Syllables) -> Result<()> {
        out(0, g.clone())
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.directly(self, word, "in a cyclic group")
    }
}

impl NormalForms for InfiniteCyclic {}

impl Subgroups for InfiniteCyclic {
    fn subgroup(&self, generators: &[Integer]) -> Result<Subgroup<Integer>> {
        match generators {
            [step] if !step.is_zero() => {
                Ok(Subgroup::cyclic(step.clone(), Multiples { circuit: self.0.clone(), step: step.clone() }))
            }
            _ => subgroup_as_abelian(self, generators),
        }
    }
}

/// Any subgroup of a group with one generator, decided in the [`Abelian`] group that it is.
pub(super) fn subgroup_as_abelian<G: Subgroups + Clone + crate::Shareable>(
    group: &G,
    generators: &[G::Element],
) -> Result<Subgroup<G::Element>> {
    let abelian = Abelian::with_relators(1, group.relators()?, group.circuit().clone())?;
    abelian.subgroup_on_words(&words_of(group, generators)?)?.on_elements(group)
}

/// The multiples of a number other than zero.
struct Multiples {
    circuit: Circuit,
    step: Integer,
}

impl Powers<Integer> for Multiples {
    fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    #[inline]
    fn logarithm(&self, g: &Integer) -> Result<Option<Exponent>> {
        Exponent::quotient(g.clone(), &self.step, &self.circuit)
    }

    fn representative(&self, g: &Integer) -> Result<Integer> {
        self.circuit.balanced_remainder(g, &self.step)
    }

    fn index(&self) -> Result<Order> {
        Ok(Order::of(self.step.clone()))
    }

    fn exponents(&self, g: &Integer, u: &Integer) -> Result<Option<Progression>> {
        Progression::solving(g, u, &self.step, &self.circuit)
    }
}
