//! The subgroups of BS(1,q), above all the cyclic ones. The pair (r, m) is the map x ↦ q^m x + r, so a generator is
//! either a translation, of height m = 0, or a dilation about a fixed point.

use num_traits::Zero;

use super::{A, Semidirect, Triple};
use crate::circuit::Arithmetic;
use crate::group::{Exponent, OnWords, Powers, cyclic_subgroup, or_further, power_by, words_of};
use crate::groups::InfiniteCyclic;
use crate::{
    Circuit, Group, HnnExtension, Integer, Result, Shareable, Sign, Spell, Subgroup, Subgroups, Word,
};

/// Every finitely generated subgroup.
impl Subgroups for Semidirect {
    fn subgroup(&self, generators: &[Triple]) -> Result<Subgroup<Triple>> {
        let cyclic = cyclic_subgroup(self, generators, |u| match u.height(self.circuit())?.is_zero() {
            true => Ok(Subgroup::cyclic(u.clone(), Translations::new(u, self.circuit())?)),
            false => Ok(Subgroup::cyclic(u.clone(), Dilations::new(self, u, |g| g)?)),
        });
        or_folded(cyclic, self, generators, Sign::Plus)
    }
}

/// A subgroup of BS(1,±q) that is not cyclic is folded in the HNN extension of Z that the group is. A cyclic one
/// keeps that in reserve.
pub(super) fn or_folded<G: Spell<Element: Shareable> + Clone + Shareable>(
    cyclic: Result<Subgroup<G::Element>>,
    group: &G,
    generators: &[G::Element],
    sign: Sign,
) -> Result<Subgroup<G::Element>> {
    let (group, generators) = (group.clone(), generators.to_vec());
    let folded = move || {
        let circuit = group.circuit().clone();
        let image = Word::from([(A, i64::from(sign) * circuit.base() as i64)]);
        let extension = HnnExtension::along(InfiniteCyclic(circuit), "t", [(Word::letter(A), image)])?.0;
        extension.subgroup_on_words(&words_of(&group, &generators)?)?.on_elements(&group)
    };
    match cyclic {
        Ok(cyclic) => Ok(cyclic.with_reserve(folded)),
        missing => or_further(missing, || folded().map(Some)),
    }
}

impl Triple {
    pub(super) fn height(&self, circuit: &Circuit) -> Result<Integer> {
        circuit.add(&self.x, &self.k)
    }
}

/// The multiples of the translation by `step · q^shift`.
pub(super) struct Translations {
    circuit: Circuit,
    step: Integer,
    shift: Integer,
}

impl Translations {
    pub fn new(generator: &Triple, circuit: &Circuit) -> Result<Self> {
        let valuation = circuit.valuation(&generator.u)?;
        let (step, shift) =
            (circuit.shift_right(&generator.u, &valuation)?, circuit.add(&generator.x, &valuation)?);
        Ok(Self { circuit: circuit.clone(), step, shift })
    }
}

impl Powers<Triple> for Translations {
    fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    fn logarithm(&self, g: &Triple) -> Result<Option<Exponent>> {
        let (z, mut distance) = (&self.circuit, g.u.clone());
        if !z.cancels(&g.x, &g.k)? || !z.scale(&mut distance, Sign::Plus, &z.subtract(&g.x, &self.shift)?)? {
            return Ok(None);
        }
        Exponent::quotient(distance, &self.step, z)
    }

    /// On the right of t^x a^u t^k, the generator adds `step · q^(k + shift)` to u.
    fn representative(&self, g: &Triple) -> Result<Triple> {
        let (z, mut g) = (&self.circuit, g.clone());
        let mut place = z.add(&g.k, &self.shift)?;
        if place.sign().is_lt() {
            z.scale(&mut g.u, Sign::Minus, &place)?;
            (g.x, g.k) = (z.add(&g.x, &place)?, z.negate(&self.shift)?);
            place = Integer::zero();
        }
        g.u = z.balanced_remainder(&g.u, &z.shift_left(&self.step, &place)?)?;
        Ok(g)
    }
}

/// The powers of a dilation, in a group whose elements have triples.
pub(super) struct Dilations<G: Group> {
    group: G,
    generator: G::Element,
    height: Integer,
    triple: fn(&G::Element) -> &Triple,
}

impl<G: Group + Clone> Dilations<G> {
    pub fn new(group: &G, generator: &G::Element, triple: fn(&G::Element) -> &Triple) -> Result<Self> {
        let height = triple(generator).height(group.circuit())?;
        Ok(Self { group: group.clone(), generator: generator.clone(), height, triple })
    }
}

impl<G: Group<Element: Shareable> + Shareable> Powers<G::Element> for Dilations<G> {
    fn circuit(&self) -> &Circuit {
        self.group.circuit()
    }

    /// The dilations about one point are those that commute, and their heights tell them apart.
    #[inline]
    fn logarithm(&self, g: &G::Element) -> Result<Option<Exponent>> {
        let commutes = match (self.triple)(&self.generator).u.is_zero() {
            true => (self.triple)(g).u.is_zero(),
            false => self.group.is_identity(&self.group.commutator(g, &self.generator)?)?,
        };
        if !commutes {
            return Ok(None);
        }
        Exponent::quotient((self.triple)(g).height(self.circuit())?, &self.height, self.circuit())
    }

    /// The element of the coset whose height is least.
    fn representative(&self, g: &G::Element) -> Result<G::Element> {
        let (z, height) = (self.circuit(), (self.triple)(g).height(self.circuit())?);
        let climb = z.subtract(&z.balanced_remainder(&height, &self.height)?, &height)?;
        let power = power_by(&self.group, &self.generator, Exponent::Quotient(climb, self.height.clone()))?;
        self.group.product(g, &power)
    }
}
