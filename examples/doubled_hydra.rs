//! The doubled hydra group: two copies of G_k, glued along H_k = ⟨a₁ t, …, a_k t⟩.
//!
//! Its Dehn function grows like Ackermann's, and its word problem takes polynomial time.

use britton::{
    Amalgam, AmalgamatedProduct, Circuit, Group, HydraBase, HydraElement, Named, Parse, Result, Word,
};

/// G_k on t, a1, …, ak, and a copy of it on s, b1, …, bk.
struct Double(HydraBase, Named<HydraBase>);

impl Double {
    fn new(k: usize) -> Result<Self> {
        let base = HydraBase::new(k, Circuit::default())?;
        let names = base.generators().into_iter().map(|name| name.replace('t', "s").replace('a', "b"));
        Ok(Self(base.clone(), Named::new(base, names)?))
    }
}

impl AmalgamatedProduct for Double {
    type Left = HydraBase;
    type Right = Named<HydraBase>;

    fn left(&self) -> &HydraBase {
        &self.0
    }

    fn right(&self) -> &Named<HydraBase> {
        &self.1
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(self.0.hydra_generators().into_iter().map(|h| (h.clone(), h)).collect())
    }

    /// A member of H_k is the same word in both copies. It is never written in the generators of H_k.
    fn to_right(&self, g: &mut HydraElement) -> Result<Option<HydraElement>> {
        Ok(self.0.is_in_hydra_subgroup(g)?.then(|| std::mem::replace(g, self.0.identity())))
    }

    fn to_left(&self, g: &mut HydraElement) -> Result<Option<HydraElement>> {
        self.to_right(g)
    }
}

fn main() -> Result<()> {
    let group = Amalgam::new(Double::new(6)?);
    let are_equal = |u, v| group.equal(&group.parse(u)?, &group.parse(v)?);
    assert!(are_equal("a6 t", "b6 s")?);
    assert!(!are_equal("a6", "b6")?);

    // As a word in the a_i t, this element is about as long as the sixth of Ackermann's functions, iterated
    // 1,000 times.
    assert!(are_equal("a6^1000 a2 t a1 A2 a6^-1000", "b6^1000 b2 s b1 B2 b6^-1000")?);
    assert!(!are_equal("a6^1000 a2 t a1^3 A2 a6^-1000", "b6^1000 b2 s b1^3 B2 b6^-1000")?);
    Ok(())
}
