//! Z and Z/n on big integers.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::commutative::commutative;
use super::infinite_cyclic::subgroup_as_abelian;
use crate::budget::Lease;
use crate::framework::{DoubleCoset, Exponent, MembershipTest, PlacedWord, Powers, Trace, membership_test};
use crate::{
    Circuit, Error, Group, Integer, NormalForms, Order, Result, Spell, Subgroup, Subgroups, Syllables, Word,
};

/// The cyclic group ⟨a | aⁿ⟩, which is infinite for n = 0.
///
/// Exponents are big integers. A tower is fine where the order is finite and fits a machine word.
///
/// ```
/// use britton::groups::Cyclic;
/// use britton::{Circuit, Parse};
///
/// let group = Cyclic::new(7, Circuit::default());
/// assert_eq!(*group.parse("a^tower(100)")?.exponent(), 2.into());
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cyclic {
    order: BigInt,
    name: String,
    circuit: Circuit,
}

/// An element of a [`Cyclic`] group.
#[derive(Clone, Debug)]
pub struct CyclicElement {
    exponent: BigInt,
    /// For an exponent that is too long to overlook.
    lease: Option<Box<Lease>>,
}

impl CyclicElement {
    /// The k of a^k. For a finite order n, it lies in `(−n/2, n/2]`.
    pub fn exponent(&self) -> &BigInt {
        &self.exponent
    }
}

impl Cyclic {
    /// The group with one generator `a`, of this order.
    pub fn new(order: impl Into<BigInt>, circuit: Circuit) -> Self {
        Self { order: order.into().abs(), name: "a".into(), circuit }
    }

    /// The same group, with another name for its generator.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The order of the generator, or 0.
    pub fn order(&self) -> &BigInt {
        &self.order
    }

    /// a^exponent.
    ///
    /// # Errors
    /// A limit.
    pub fn element(&self, exponent: impl Into<BigInt>) -> Result<CyclicElement> {
        let mut g = self.identity();
        self.set(&mut g, exponent.into()).map(|()| g)
    }

    #[inline]
    fn set(&self, g: &mut CyclicElement, exponent: BigInt) -> Result<()> {
        g.exponent = self.balanced(exponent, &self.order)?;
        match usize::try_from(g.exponent.bits() / 8).unwrap_or(usize::MAX) {
            0..32 => g.lease = None,
            bytes => {
                let budget = self.circuit.budget();
                g.lease.get_or_insert_with(|| Box::new(budget.lease())).resize(bytes)?;
                budget.check()?;
            }
        }
        Ok(())
    }

    #[inline]
    fn add(&self, g: &mut CyclicElement, addend: BigInt) -> Result<()> {
        let sum = std::mem::take(&mut g.exponent) + addend;
        self.set(g, sum)
    }
}

impl Group for Cyclic {
    type Element = CyclicElement;

    fn generators(&self) -> Vec<String> {
        vec![self.name.clone()]
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(if self.order.is_zero() { Vec::new() } else { vec![power_word(0, &self.order, &self.circuit)?] })
    }

    fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    fn generator(&self, index: usize) -> Result<CyclicElement> {
        if index == 0 { self.element(1) } else { Err(Error::UnknownGenerator(index)) }
    }

    fn identity(&self) -> CyclicElement {
        CyclicElement { exponent: BigInt::ZERO, lease: None }
    }

    #[inline]
    fn append(&self, g: &mut CyclicElement, generator: usize, exponent: i64) -> Result<()> {
        if generator == 0 { self.add(g, exponent.into()) } else { Err(Error::UnknownGenerator(generator)) }
    }

    fn multiply(&self, g: &mut CyclicElement, h: CyclicElement) -> Result<()> {
        self.add(g, h.exponent)
    }

    fn invert(&self, g: &mut CyclicElement) -> Result<()> {
        let negated = -std::mem::take(&mut g.exponent);
        self.set(g, negated)
    }

    fn is_identity(&self, g: &CyclicElement) -> Result<bool> {
        Ok(g.exponent.is_zero())
    }

    fn power(&self, g: CyclicElement, exponent: &Integer) -> Result<CyclicElement> {
        let times = match self.order.to_u64() {
            _ if g.exponent.is_zero() => return Ok(g),
            Some(order @ 1..) => self.circuit.residue(exponent, order)?.into(),
            _ => self.circuit.to_bigint(exponent)?,
        };
        self.element(self.circuit.bigs().multiply(&g.exponent, &times)?)
    }

    fn power_by(&self, g: &CyclicElement, exponent: Exponent) -> Result<CyclicElement> {
        match exponent {
            Exponent::Big(times) => self.element(self.circuit.bigs().multiply(&g.exponent, &times)?),
            other => self.power(g.clone(), &other.into_integer(&self.circuit)?),
        }
    }

    fn membership_test(&self, generators: &[Word]) -> Result<Option<MembershipTest>> {
        membership_test(self.clone(), generators)
    }

    commutative!();

    fn double_coset(&self, u: &CyclicElement, g: &CyclicElement, v: &CyclicElement) -> Result<DoubleCoset> {
        let [u, g, v] = [u, g, v].map(|x| self.circuit.integer(x.exponent()));
        DoubleCoset::of_integers(&u?, &g?, &v?, &self.circuit)
    }

    fn order_of(&self, g: &CyclicElement) -> Result<Order> {
        self.as_order(&self.order_of_power(&g.exponent)?)
    }
}

/// The word x^exponent.
pub(super) fn power_word(generator: usize, exponent: &BigInt, circuit: &Circuit) -> Result<Word> {
    Ok([(generator, circuit.integer(exponent)?)].into_iter().collect())
}

impl Spell for Cyclic {
    fn spell(&self, g: &CyclicElement, out: &mut Syllables) -> Result<()> {
        out(0, self.circuit.integer(&g.exponent)?)
    }

    fn retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.directly(self, word, "in a cyclic group")
    }
}

impl NormalForms for Cyclic {}

/// Every subgroup.
impl Subgroups for Cyclic {
    fn subgroup(&self, generators: &[CyclicElement]) -> Result<Subgroup<CyclicElement>> {
        match generators {
            [only] => self.powers_of(&only.exponent),
            _ => subgroup_as_abelian(self, generators),
        }
    }
}

impl Cyclic {
    /// The subgroup ⟨a^m⟩.
    pub(crate) fn powers_of(&self, m: &BigInt) -> Result<Subgroup<CyclicElement>> {
        let (index, unit) = self.circuit.bigs().bezout(m, &self.order)?;
        let order = self.order_of_multiples(&index)?;
        let generator = CyclicElement { exponent: self.balanced(m.clone(), &self.order)?, lease: None };
        Ok(Subgroup::cyclic(generator, Multiples { group: self.clone(), index, unit, order }))
    }

    /// The subgroup ⟨a^m⟩ of a small finite group, for a positive m that properly divides the order.
    pub(crate) fn powers_of_divisor(&self, m: u8) -> Subgroup<CyclicElement> {
        let multiples =
            Multiples { group: self.clone(), index: m.into(), unit: 1.into(), order: &self.order / m };
        Subgroup::cyclic(CyclicElement { exponent: m.into(), lease: None }, multiples)
    }

    /// The order of a^m, or 0 if that is infinite.
    pub(crate) fn order_of_power(&self, m: &BigInt) -> Result<BigInt> {
        self.order_of_multiples(&self.circuit.bigs().gcd(m, &self.order)?)
    }

    /// The same, for a divisor of the order of a.
    fn order_of_multiples(&self, index: &BigInt) -> Result<BigInt> {
        if index.is_zero() { Ok(1.into()) } else { Ok(self.circuit.bigs().div_rem(&self.order, index)?.0) }
    }

    /// An order that is given as a number, with 0 for an infinite one.
    fn as_order(&self, order: &BigInt) -> Result<Order> {
        if order.is_zero() { Ok(Order::Infinite) } else { self.circuit.integer(order).map(Order::Finite) }
    }

    /// The remainder in `(−modulus/2, modulus/2]`, and the value itself for the modulus 0.
    fn balanced(&self, value: BigInt, modulus: &BigInt) -> Result<BigInt> {
        if modulus.is_zero() {
            return Ok(value);
        }
        if let (Some(value), Some(modulus)) = (value.to_i32(), modulus.to_i32()) {
            let rest = value.rem_euclid(modulus);
            return Ok(if rest > modulus - rest { rest - modulus } else { rest }.into());
        }
        let rest = self.circuit.bigs().remainder(&value, modulus)?;
        Ok(if &rest + &rest > *modulus { rest - modulus } else { rest })
    }
}

/// The subgroup ⟨a^m⟩.
struct Multiples {
    group: Cyclic,
    /// The d ≥ 0 for which ⟨a^m⟩ = ⟨a^d⟩, and the k for which a^d = (a^m)^k.
    index: BigInt,
    unit: BigInt,
    /// The order of a^m, or 0.
    order: BigInt,
}

impl Powers<CyclicElement> for Multiples {
    fn circuit(&self) -> &Circuit {
        &self.group.circuit
    }

    fn logarithm(&self, g: &CyclicElement) -> Result<Option<Exponent>> {
        let multiple = match (g.exponent.is_zero(), self.index.is_zero()) {
            (true, _) => Some(BigInt::ZERO),
            (false, true) => None,
            (false, false) => self.circuit().bigs().divide(&g.exponent, &self.index)?,
        };
        let Some(multiple) = multiple else { return Ok(None) };
        let exponent = self.circuit().bigs().multiply(&multiple, &self.unit)?;
        Ok(Some(Exponent::Big(self.group.balanced(exponent, &self.order)?)))
    }

    /// The element of the coset with the least exponent.
    fn representative(&self, g: &CyclicElement) -> Result<CyclicElement> {
        self.group.element(self.group.balanced(g.exponent.clone(), &self.index)?)
    }

    fn order(&self) -> Result<Order> {
        self.group.as_order(&self.order)
    }
}
