//! The hydra groups of Dison and Riley. `docs/hydra.md` has the proofs.
//!
//! - [`base`]: the free-by-cyclic group G_k, as k HNN extensions.
//! - [`cosets`]: membership in its subgroup H_k, by following a word from coset to coset.
//! - [`states`]: the integers that name those cosets, which grow like Ackermann's function.
//! - [`subgroup`]: witnesses, and the subgroups of H_k.

mod base;
mod cosets;
mod states;
mod subgroup;

pub use base::{HydraBase, HydraElement};

use crate::{Circuit, Group, Hnn, HnnCosets, Integer, Result, Sign, Word};

/// The index of t. That of a_i is i, and the index of a generator is called its *level*.
const T: usize = 0;

/// The hydra group Γ_k: the extension of [G_k](HydraBase) by a letter p that commutes with the subgroup
/// H_k = ⟨a₁ t, …, a_k t⟩. Wrap it in an [`HnnExtension`](crate::HnnExtension) to get the group.
///
/// Its Dehn function grows like the k-th of Ackermann's functions, but its word problem takes
/// [polynomial time](crate::manual::hydra). It has no normal forms.
///
/// The generators are t, a1, …, ak, p in this order. The [`AnyGroup`](crate::AnyGroup) named `hydra(k)` lists
/// t after ak.
///
/// ```
/// use britton::{Circuit, Group, HnnExtension, Hydra, Parse};
///
/// let group = HnnExtension::new(Hydra::new(6, Circuit::default())?);
/// assert!(group.is_identity(&group.parse("[p, a6^100 a2 t a1 A2 a6^-100]")?)?);
/// assert!(!group.is_identity(&group.parse("[p, a6^100 a2 t a1^3 A2 a6^-100]")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hydra {
    base: HydraBase,
}

impl Hydra {
    /// Defines Γ_k.
    ///
    /// # Errors
    /// Fails where [`HydraBase::new`] does.
    pub fn new(k: usize, circuit: Circuit) -> Result<Self> {
        Ok(Self { base: HydraBase::new(k, circuit)? })
    }
}

impl Hnn for Hydra {
    type Base = HydraBase;

    fn base(&self) -> &HydraBase {
        &self.base
    }

    fn stable_letter(&self) -> &str {
        "p"
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(self.base.hydra_generators().into_iter().map(|h| (h.clone(), h)).collect())
    }

    fn cross(&self, _: Sign, g: &mut HydraElement) -> Result<Option<HydraElement>> {
        // p h p⁻¹ = h = p⁻¹ h p
        Ok(self.base.is_in_hydra_subgroup(g)?.then(|| std::mem::replace(g, self.base.identity())))
    }

    fn cross_run(
        &self,
        sign: Sign,
        g: &mut HydraElement,
        most: &Integer,
    ) -> Result<Option<(Integer, HydraElement)>> {
        // pⁿ h p⁻ⁿ = h
        Ok(self.cross(sign, g)?.map(|h| (most.clone(), h)))
    }
}

/// No representatives are known that could be written down, so this always fails with
/// [`Error::NoMethod`](crate::Error::NoMethod). It lets the extension have [`Subgroups`](crate::Subgroups).
impl HnnCosets for Hydra {
    fn representative(&self, _: Sign, _: &HydraElement) -> Result<HydraElement> {
        Err(base::no_normal_forms())
    }
}
