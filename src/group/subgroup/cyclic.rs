//! Cyclic subgroups, whose words are single exponents.

use num_bigint::BigInt;
use num_integer::Integer as _;

use crate::group::{unknown_exponents, unknown_index};
use crate::{
    Circuit, Error, Group, Integer, Membership, Order, Progression, Result, Shareable, Sign, Subgroup, Word,
};

/// The n of g = uⁿ, in the form that was cheapest to find.
#[derive(Clone, Debug)]
pub enum Exponent {
    /// An exact quotient that is not worked out: (2^N − 1) / 3 has no small circuit, though six
    /// times that number has.
    Quotient(Integer, Integer),
    /// An exponent from a group that computes with big integers.
    Big(BigInt),
    /// The same, where it fits a machine word.
    Word(i64),
}

impl From<Integer> for Exponent {
    fn from(value: Integer) -> Self {
        Self::Quotient(value, 1.into())
    }
}

impl Exponent {
    /// Returns value / divisor, if that is an integer. The divisor is not zero.
    #[inline]
    pub(crate) fn quotient(value: Integer, divisor: &Integer, circuit: &Circuit) -> Result<Option<Self>> {
        let Some(modulus) = divisor.as_inline().map(i64::unsigned_abs) else {
            return match circuit.divide(&value, divisor) {
                Err(Error::Inexact) => Ok(None),
                quotient => Ok(Some(quotient?.into())),
            };
        };
        let divides = modulus == 1 || circuit.residue(&value, modulus)? == 0;
        Ok(divides.then(|| Self::Quotient(value, divisor.clone())))
    }

    /// Whether it may share its digits with the element in which it was found.
    pub(crate) fn shares_digits(&self) -> bool {
        matches!(self, Self::Quotient(value, _) if value.as_inline().is_none())
    }

    /// The exponent, with a big integer in place of a machine word.
    pub(crate) fn widened(self) -> Self {
        if let Self::Word(value) = self { Self::Big(value.into()) } else { self }
    }

    pub(crate) fn into_integer(self, circuit: &Circuit) -> Result<Integer> {
        self.times(&1.into(), circuit)
    }

    /// Multiplies the exponent by an integer. What can cancel against the divisor does so first.
    #[inline]
    pub(crate) fn times(self, factor: &Integer, circuit: &Circuit) -> Result<Integer> {
        let (value, mut divisor) = match self {
            Self::Quotient(value, divisor) => (value, divisor),
            Self::Big(value) => (circuit.integer(&value)?, 1.into()),
            Self::Word(value) => (value.into(), 1.into()),
        };
        let mut factor = factor.clone();
        if let (Some(above), Some(below)) = (factor.as_inline(), divisor.as_inline()) {
            if above.checked_rem(below) == Some(0) {
                return circuit.scaled(value, Sign::Plus, &(above / below).into());
            }
            if let Ok(common @ 2..) = i64::try_from(above.unsigned_abs().gcd(&below.unsigned_abs())) {
                (factor, divisor) = ((above / common).into(), (below / common).into());
            }
        }
        circuit.scaled(circuit.scaled(value, Sign::Plus, &factor)?, Sign::Minus, &divisor)
    }
}

impl Circuit {
    /// The remainder in `(−|modulus| / 2, |modulus| / 2]`.
    pub(crate) fn balanced_remainder(&self, x: &Integer, modulus: &Integer) -> Result<Integer> {
        let rest = self.remainder(x, modulus)?;
        let size = if modulus.sign().is_lt() { self.negate(modulus)? } else { modulus.clone() };
        if self.compare(&self.add(&rest, &rest)?, &size)?.is_gt() {
            self.subtract(&rest, &size)
        } else {
            Ok(rest)
        }
    }
}

/// The algorithm that decides a cyclic subgroup ⟨u⟩.
pub(crate) trait Powers<E>: Shareable {
    fn circuit(&self) -> &Circuit;

    /// An n with g = uⁿ, if there is one.
    fn logarithm(&self, g: &E) -> Result<Option<Exponent>>;

    /// One chosen element of g ⟨u⟩, which for ⟨u⟩ itself is the identity.
    fn representative(&self, g: &E) -> Result<E>;

    /// See [`Membership::index`].
    fn index(&self) -> Result<Order> {
        Err(unknown_index())
    }

    /// See [`Membership::exponents`].
    fn exponents(&self, _g: &E, _u: &E) -> Result<Option<Progression>> {
        Err(unknown_exponents())
    }

    /// The order of u.
    fn order(&self) -> Result<Order> {
        Ok(Order::Infinite)
    }
}

struct OneGenerator<P>(P);

impl<E, P: Powers<E>> Membership<E> for OneGenerator<P> {
    fn express(&self, g: &E) -> Result<Option<Word>> {
        let Some(exponent) = self.0.logarithm(g)? else { return Ok(None) };
        Ok(Some(Word::new([(0, exponent.into_integer(self.0.circuit())?)])))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(self.0.order()?.relators())
    }

    fn representative(&self, g: &E) -> Result<E> {
        self.0.representative(g)
    }

    fn contains(&self, g: &E) -> Result<bool> {
        Ok(self.0.logarithm(g)?.is_some())
    }

    fn index(&self) -> Result<Order> {
        self.0.index()
    }

    fn exponents(&self, g: &E, u: &E) -> Result<Option<Progression>> {
        self.0.exponents(g, u)
    }

    fn __logarithm(&self, g: &E) -> Result<Option<Exponent>> {
        self.0.logarithm(g)
    }
}

/// The subgroup that some copies of the identity generate.
struct Trivial<G> {
    group: G,
    generators: usize,
}

impl<G: Group + Shareable> Membership<G::Element> for Trivial<G> {
    fn express(&self, g: &G::Element) -> Result<Option<Word>> {
        Ok(self.group.is_identity(g)?.then(Word::default))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok((0..self.generators).map(Word::letter).collect())
    }

    fn representative(&self, g: &G::Element) -> Result<G::Element> {
        Ok(g.clone())
    }
}

/// A subgroup that one of its generators, the principal one, generates alone.
struct Redundant<E> {
    cyclic: Subgroup<E>,
    principal: usize,
    /// Each generator as a power of the principal one.
    powers: Vec<Word>,
}

/// The relators of the principal generator, and those that write the others as its powers.
fn with_powers(own: Vec<Word>, principal: usize, powers: &[Word]) -> Vec<Word> {
    let mut relators: Vec<Word> = own.into_iter().map(|word| word.offset(principal)).collect();
    for (generator, power) in powers.iter().enumerate() {
        relators.push(power.inverse().offset(principal).then(&Word::letter(generator)));
    }
    relators.retain(|relator| !relator.is_empty());
    relators
}

impl<E: Shareable> Membership<E> for Redundant<E> {
    fn express(&self, g: &E) -> Result<Option<Word>> {
        Ok(self.cyclic.express(g)?.map(|word| word.offset(self.principal)))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(with_powers(self.cyclic.relators()?, self.principal, &self.powers))
    }

    fn representative(&self, g: &E) -> Result<E> {
        self.cyclic.representative(g)
    }

    fn contains(&self, g: &E) -> Result<bool> {
        self.cyclic.contains(g)
    }
}

impl<E: Shareable> Subgroup<E> {
    pub(crate) fn cyclic(generator: E, powers: impl Powers<E>) -> Self {
        Self::new(vec![generator], OneGenerator(powers))
    }
}

/// The subgroup with these generators, if one of them generates it. `powers_of` makes the cyclic
/// subgroup of an element other than the identity.
pub(crate) fn cyclic_subgroup<G: Group<Element: Shareable> + Clone + Shareable>(
    group: &G,
    generators: &[G::Element],
    powers_of: impl Fn(&G::Element) -> Result<Subgroup<G::Element>>,
) -> Result<Subgroup<G::Element>> {
    let mut all_trivial = true;
    for (principal, candidate) in generators.iter().enumerate() {
        if group.is_identity(candidate)? {
            continue;
        }
        all_trivial = false;
        let cyclic = powers_of(candidate)?;
        if generators.len() == 1 {
            return Ok(cyclic);
        }
        let mut powers = Vec::new();
        while let Some(Some(power)) = generators.get(powers.len()).map(|g| cyclic.express(g)).transpose()? {
            powers.push(power);
        }
        if powers.len() == generators.len() {
            return Ok(Subgroup::new(generators.to_vec(), Redundant { cyclic, principal, powers }));
        }
    }
    if !all_trivial {
        return Err(Error::no_method("there is no method that decides this subgroup"));
    }
    Ok(Subgroup::new(generators.to_vec(), Trivial { group: group.clone(), generators: generators.len() }))
}
