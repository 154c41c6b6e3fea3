//! The Baumslag group G(1,q): the HNN extension of BS(1,q) in which b a b⁻¹ = t.

use super::semidirect::{A, T};
use super::{Semidirect, Triple};
use crate::splitting::HnnShortcuts;
use crate::{Circuit, Hnn, HnnCosets, Integer, Integers, Result, Sign, Word};

/// The Baumslag group G(1,q) = ⟨a, t, b | t a t⁻¹ = a^q, b a b⁻¹ = t⟩, where q is the base of the
/// integers. Wrap it in an [`HnnExtension`](crate::HnnExtension) to get the group.
///
/// It has three standard generators, in the order a, t, b. The [`AnyGroup`](crate::AnyGroup) named
/// `baumslag` has the two standard generators a and b, and lists t last. So the two number their
/// generators differently, and their [spheres](crate::Spheres) have different sizes.
///
/// The paper's compressed input, a sequence of triples and letters b, is a product of
/// [embedded](crate::HnnExtension::embed) [`Triple`]s and generators.
///
/// ```
/// use britton::groups::{Baumslag, Triple};
/// use britton::{Circuit, Group, HnnExtension, Parse};
///
/// let circuit = Circuit::default();
/// let huge = circuit.tower(1000)?;
/// let group = HnnExtension::new(Baumslag::new(circuit));
/// let conjugate = group.conjugate(&group.embed(Triple::a_power(huge.clone())), &group.parse("b")?)?;
/// assert!(group.equal(&conjugate, &group.embed(Triple::t_power(huge)))?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Baumslag<Z = Circuit> {
    base: Semidirect<Z>,
}

impl<Z: Integers> Baumslag<Z> {
    /// Defines the group over these integers, which are usually a [`Circuit`].
    pub fn new(integers: Z) -> Self {
        Self { base: Semidirect::new(integers) }
    }
}

impl<Z: Integers> Hnn for Baumslag<Z> {
    type Base = Semidirect<Z>;

    fn base(&self) -> &Semidirect<Z> {
        &self.base
    }

    fn stable_letter(&self) -> &str {
        "b"
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(vec![(Word::from([(A, 1)]), Word::from([(T, 1)]))])
    }

    #[inline(always)]
    fn cross(&self, sign: Sign, g: &mut Triple<Z::Int>) -> Result<Option<Triple<Z::Int>>> {
        Ok(match sign {
            // b a^s b⁻¹ = t^s
            Sign::Plus => self.base.take_a_power(g)?.map(Triple::t_power),
            // b⁻¹ t^s b = a^s
            Sign::Minus => self.base.take_t_power(g)?.map(Triple::a_power),
        })
    }

    fn untwist(&self, h: &Triple<Z::Int>) -> Result<Option<Triple<Z::Int>>> {
        // b a^s t^−s = t^s b t^−s
        let Some((s, m)) = self.base.take_a_then_t(&mut h.clone())? else { return Ok(None) };
        Ok(self.base.integers().cancels(&s, &m)?.then(|| Triple::t_power(s)))
    }

    fn __shortcuts(&self) -> Option<&dyn HnnShortcuts<Self>> {
        Some(self)
    }
}

impl<Z: Integers> HnnCosets for Baumslag<Z> {
    fn representative(&self, sign: Sign, g: &Triple<Z::Int>) -> Result<Triple<Z::Int>> {
        match sign {
            Sign::Plus => self.base.modulo_a(g),
            Sign::Minus => self.base.modulo_t(g),
        }
    }
}

impl<Z: Integers> HnnShortcuts<Self> for Baumslag<Z> {
    /// What is conjugate to t^m in the base group is conjugate to a^m, and nothing else is new.
    fn descent(&self, g: &Triple<Z::Int>) -> Result<Option<(Sign, Integer)>> {
        Ok(Some((Sign::Minus, self.base.height(g)?)))
    }

    fn keeps_apart(&self, g: &Triple<Z::Int>, h: &Triple<Z::Int>) -> Result<bool> {
        self.base.are_conjugate_to_like_powers(g, h).map(|are_alike| !are_alike)
    }

    fn split(&self, sign: Sign, g: &mut Triple<Z::Int>) -> Result<Option<Triple<Z::Int>>> {
        Ok(Some(match sign {
            Sign::Plus => Triple::t_power(self.base.split_off_a(g)?),
            Sign::Minus => Triple::a_power(self.base.split_off_t(g)?),
        }))
    }
}
