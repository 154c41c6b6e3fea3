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
use crate::limits::or_else;
use crate::splitting::HnnShortcuts;
use crate::{
    Amalgam, AmalgamElement, AmalgamatedProduct, Circuit, Factor, Group, Hnn, HnnCosets, HnnExtension,
    Integer, MatchedAmalgam, MatchedHnn, Result, Sign, Spell, Word,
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
            conjugator_in_base,
        )?);
        let [t, a] = [1, 2].map(Word::letter);
        Ok(Self { matched: MatchedHnn::new(solitar, "b", vec![(a, t)])?, p })
    }

    fn a_power(&self, s: Integer) -> Result<Element> {
        let is_shared = self.base().circuit().residue(&s, self.p)? == 0;
        self.base().embed(if is_shared { Factor::Left(AffineElement::a_power(s)) } else { Factor::Right(s) })
    }
}

/// Solves the conjugacy problem of BS(p,±pq) in the HNN extension of ⟨a⟩ that it is, where there is no c.
/// That writes out the powers of t. If they are too large, the amalgam may still know.
fn conjugator_in_base(base: &Solitar, g: &Element, h: &Element) -> Result<Option<Element>> {
    let (circuit, relation) = (base.circuit(), base.definition().left().relation());
    let in_extension = || {
        let extension = HnnExtension::along(InfiniteCyclic(circuit.clone()), "t", [relation])?.0;
        let letters = [0, 1, 0].map(Word::letter);
        let there = |g| extension.evaluate(&base.word(g)?.substitute(&letters, circuit)?);
        let back = |c| base.evaluate(&extension.word(&c)?.renamed(|letter| [2, 1][letter]));
        extension.conjugator(&there(g)?, &there(h)?)?.map(back).transpose()
    };
    match in_extension() {
        Err(error) if error.is_inconclusive() => or_else(base.0.conjugator(g, h), || Err(error)),
        answer => answer,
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
    #[inline]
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

    fn __shortcuts(&self) -> Option<&dyn HnnShortcuts<Self>> {
        Some(self)
    }
}

impl HnnShortcuts<Self> for HigherBaumslag {
    /// What is conjugate to t^m in the base group is conjugate to a^m, and nothing else is new.
    fn descent(&self, g: &Element) -> Result<Option<(Sign, Integer)>> {
        Ok(Some((Sign::Minus, self.base().word(g)?.exponent_sum(T, self.base().circuit())?)))
    }
}

impl HnnCosets for HigherBaumslag {
    fn representative(&self, sign: Sign, g: &Element) -> Result<Element> {
        self.matched.representative(sign, g)
    }
}
