//! The Baumslag group G(p,±pq): the HNN extension of BS(p,±pq) in which b a b⁻¹ = t.
//!
//! BS(p,±pq) is the amalgam of ⟨a^p, t⟩ ≅ BS(1,±q) and ⟨a⟩. To keep true exponents and never divide by
//! p, the first is taken as the subgroup ⟨c^p, t⟩ of BS(1,±q) = ⟨c, t⟩, with c^p = a^p. Its elements are
//! spelled with multiples of p, so that c can be written as a.
//!
//! So the generator c is no element of G(p,±pq), and the extension on c, t, a and b states neither relators
//! nor indices, and guesses no conjugator among its generators. No other method leaves the subgroup, because
//! each only multiplies parts of its arguments and elements of the edge groups.

use super::InfiniteCyclic;
use super::semidirect::{Affine, AffineElement, T};
use crate::{
    Amalgam, AmalgamElement, AmalgamatedProduct, Circuit, Factor, Group, Hnn, HnnCosets, Integer,
    MatchedAmalgam, MatchedHnn, Result, Sign, Spell, Word,
};

type Solitar = Amalgam<MatchedAmalgam<Affine, InfiniteCyclic>>;
type Element = AmalgamElement<AffineElement, Integer>;

/// The extension, on the generators c, t, a and b.
#[derive(Clone, Debug)]
pub(crate) struct HigherBaumslag {
    matched: MatchedHnn<Solitar>,
    p: u64,
}

impl HigherBaumslag {
    /// Defines the group for this p and this sign, where q is the base of the circuit.
    pub fn new(p: u64, sign: Sign, circuit: Circuit) -> Result<Self> {
        let power = Word::new([(0, p)]);
        let affine = Affine::new(circuit.clone(), sign, p);
        let solitar = Amalgam::new(MatchedAmalgam::ambient(
            affine,
            InfiniteCyclic(circuit),
            vec![(power.clone(), power)],
        )?);
        let [t, a] = [1, 2].map(Word::letter);
        Ok(Self { matched: MatchedHnn::new(solitar, "b", vec![(a, t)])?, p })
    }

    fn a_power(&self, s: Integer) -> Result<Element> {
        let is_shared = self.base().circuit().residue(&s, self.p)? == 0;
        self.base().embed(if is_shared { Factor::Left(AffineElement::a_power(s)) } else { Factor::Right(s) })
    }
}

impl Hnn for HigherBaumslag {
    type Base = Solitar;

    fn base(&self) -> &Solitar {
        self.matched.base()
    }

    fn stable_letter(&self) -> &str {
        self.matched.stable_letter()
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        self.matched.edge_generators()
    }

    /// An element of ⟨c, t⟩ crosses as in G(1,q), and any other as the two cyclic subgroups decide.
    fn cross(&self, sign: Sign, g: &mut Element) -> Result<Option<Element>> {
        let Some(pair) = g.as_left_mut() else { return self.matched.cross(sign, g) };
        let affine = self.base().definition().left();
        match sign {
            // b a^s b⁻¹ = t^s
            Sign::Plus => {
                let Some(s) = affine.take_shared_power(pair)? else { return Ok(None) };
                self.base().embed(Factor::Left(affine.t_power(s)?)).map(Some)
            }
            // b⁻¹ t^s b = a^s
            Sign::Minus => affine.take_t_power(pair)?.map(|s| self.a_power(s)).transpose(),
        }
    }

    fn untwist(&self, h: &Element) -> Result<Option<Element>> {
        // b a^s t^−s = t^s b t^−s
        let (base, affine) = (self.base(), self.base().definition().left());
        let s = -base.word(h)?.exponent_sum(T, base.circuit())?;
        let conjugator = base.embed(Factor::Left(affine.t_power(s.clone())?))?;
        Ok(base.equal(&base.product(h, &conjugator)?, &self.a_power(s)?)?.then_some(conjugator))
    }
}

impl HnnCosets for HigherBaumslag {
    fn representative(&self, sign: Sign, g: &Element) -> Result<Element> {
        self.matched.representative(sign, g)
    }
}
