//! Z and Z/n on big integers.

use std::borrow::Cow;
use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::infinite_cyclic::subgroup_as_abelian;
use crate::group::{
    DoubleCoset, Exponent, MembershipTest, PlacedWord, Powers, Trace, VertexGroup, membership_test,
};
use crate::limits::Lease;
use crate::{
    Circuit, Error, Group, Integer, NormalForms, Order, Progression, Result, Spell, Subgroup, Subgroups,
    Syllables, Word,
};

/// An exponent of fewer bytes than this holds no lease of its own.
const SHORT_BYTES: usize = 32;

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
    /// The order again, if it is small.
    small_order: Option<i32>,
    name: String,
    circuit: Circuit,
}

/// An element of a [`Cyclic`] group.
#[derive(Clone, Debug)]
pub struct CyclicElement {
    /// The exponent, if it is small. Nearly all are, and big integers would take most of the time.
    small: Option<i32>,
    /// Any other exponent; and a small one, once it has been asked for.
    big: OnceLock<Box<BigExponent>>,
}

#[derive(Clone, Debug)]
struct BigExponent {
    value: BigInt,
    /// For a value that is too long to overlook.
    lease: Option<Lease>,
}

impl CyclicElement {
    /// The k of a^k. For a finite order n, it lies in `(−n/2, n/2]`.
    pub fn exponent(&self) -> &BigInt {
        let from_small =
            || Box::new(BigExponent { value: self.small.unwrap_or_default().into(), lease: None });
        &self.big.get_or_init(from_small).value
    }

    fn of_small(exponent: i32) -> Self {
        Self { small: Some(exponent), big: OnceLock::new() }
    }

    /// The exponent, without leaving a big integer behind in the element.
    fn to_big(&self) -> Cow<'_, BigInt> {
        self.small.map_or_else(|| Cow::Borrowed(self.exponent()), |small| Cow::Owned(small.into()))
    }

    fn take_big(&mut self) -> BigInt {
        match (self.small, self.big.get_mut()) {
            (None, Some(big)) => std::mem::take(&mut big.value),
            (small, _) => small.unwrap_or_default().into(),
        }
    }
}

/// The remainder in `(−modulus/2, modulus/2]`, and the value itself for the modulus 0.
fn balanced_word(value: i64, modulus: i32) -> i64 {
    let Some(rest) = value.checked_rem_euclid(modulus.into()) else { return value };
    rest - i64::from(modulus) * i64::from(2 * rest > modulus.into())
}

impl Cyclic {
    /// The group with one generator `a`, of this order.
    pub fn new(order: impl Into<BigInt>, circuit: Circuit) -> Self {
        let order = order.into().abs();
        Self { small_order: order.to_i32(), order, name: "a".into(), circuit }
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

    /// a^exponent, if that is found without big integers.
    #[inline]
    fn small_element(&self, exponent: Option<i64>) -> Option<CyclicElement> {
        balanced_word(exponent?, self.small_order?).try_into().ok().map(CyclicElement::of_small)
    }

    fn set(&self, g: &mut CyclicElement, exponent: BigInt) -> Result<()> {
        let value = self.balanced(exponent, &self.order)?;
        if let Some(small) = value.to_i32() {
            *g = CyclicElement::of_small(small);
            return Ok(());
        }
        let bytes = usize::try_from(value.bits() / 8).unwrap_or(usize::MAX);
        let mut big =
            g.big.take().unwrap_or_else(|| Box::new(BigExponent { value: BigInt::ZERO, lease: None }));
        big.value = value;
        if bytes < SHORT_BYTES {
            big.lease = None;
        } else {
            let budget = self.circuit.budget();
            big.lease.get_or_insert_with(|| budget.lease()).resize(bytes)?;
            budget.check()?;
        }
        *g = CyclicElement { small: None, big: big.into() };
        Ok(())
    }

    fn add(&self, g: &mut CyclicElement, addend: BigInt) -> Result<()> {
        let sum = g.take_big() + addend;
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
        CyclicElement::of_small(0)
    }

    #[inline]
    fn append(&self, g: &mut CyclicElement, generator: usize, exponent: i64) -> Result<()> {
        if generator != 0 {
            return Err(Error::UnknownGenerator(generator));
        }
        match self.small_element(g.small.and_then(|own| exponent.checked_add(own.into()))) {
            Some(product) => *g = product,
            None => self.add(g, exponent.into())?,
        }
        Ok(())
    }

    #[inline]
    fn multiply(&self, g: &mut CyclicElement, mut h: CyclicElement) -> Result<()> {
        match h.small {
            Some(small) => self.append(g, 0, small.into()),
            None => self.add(g, h.take_big()),
        }
    }

    fn invert(&self, g: &mut CyclicElement) -> Result<()> {
        let negated = -g.take_big();
        self.set(g, negated)
    }

    fn is_identity(&self, g: &CyclicElement) -> Result<bool> {
        Ok(g.small == Some(0))
    }

    fn power(&self, g: CyclicElement, exponent: &Integer) -> Result<CyclicElement> {
        let times = match self.order.to_u64() {
            _ if g.small == Some(0) => return Ok(g),
            Some(order @ 1..) => self.circuit.residue(exponent, order)?.into(),
            _ => self.circuit.to_bigint(exponent)?,
        };
        self.element(self.circuit.bigs().multiply(&g.to_big(), &times)?)
    }

    fn conjugator(&self, g: &CyclicElement, h: &CyclicElement) -> Result<Option<CyclicElement>> {
        Ok(self.equal(g, h)?.then(|| self.identity()))
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<CyclicElement>> {
        Some(self)
    }

    fn order_of(&self, g: &CyclicElement) -> Result<Order> {
        self.as_order(&self.order_of_power(&g.to_big())?)
    }
}

/// The word x^exponent.
pub(super) fn power_word(generator: usize, exponent: &BigInt, circuit: &Circuit) -> Result<Word> {
    Ok([(generator, circuit.integer(exponent)?)].into_iter().collect())
}

impl VertexGroup<CyclicElement> for Cyclic {
    /// In an abelian group, an element is its only conjugate.
    fn conjugate_into(&self, _: &CyclicElement, _: &[CyclicElement]) -> Result<Option<CyclicElement>> {
        Ok(Some(self.identity()))
    }

    fn label(&self, g: &CyclicElement) -> Result<Word> {
        self.word(g)
    }

    fn power_by(&self, g: &CyclicElement, exponent: Exponent) -> Result<CyclicElement> {
        if let (Some(own), Exponent::Word(times)) = (g.small, &exponent)
            && let Some(power) = self.small_element(times.checked_mul(own.into()))
        {
            return Ok(power);
        }
        match exponent.widened() {
            Exponent::Big(times) => self.element(self.circuit.bigs().multiply(&g.to_big(), &times)?),
            other => self.power(g.clone(), &other.into_integer(&self.circuit)?),
        }
    }

    fn double_coset(&self, u: &CyclicElement, g: &CyclicElement, v: &CyclicElement) -> Result<DoubleCoset> {
        let [u, g, v] = [u, g, v].map(|x| self.circuit.integer(&x.to_big()));
        DoubleCoset::of_integers(&u?, &g?, &v?, &self.circuit)
    }

    fn membership_test(&self, generators: &[Word]) -> Result<Option<MembershipTest>> {
        membership_test(self.clone(), generators)
    }
}

impl Spell for Cyclic {
    fn spell(&self, g: &CyclicElement, out: &mut Syllables) -> Result<()> {
        out(0, g.small.map_or_else(|| self.circuit.integer(g.exponent()), |small| Ok(small.into()))?)
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.directly(self, word, "in a cyclic group")
    }
}

impl NormalForms for Cyclic {}

/// Every subgroup.
impl Subgroups for Cyclic {
    fn subgroup(&self, generators: &[CyclicElement]) -> Result<Subgroup<CyclicElement>> {
        match generators {
            [only] => self.powers_of(&only.to_big()),
            _ => subgroup_as_abelian(self, generators),
        }
    }
}

impl Cyclic {
    /// The subgroup ⟨a^m⟩.
    pub(crate) fn powers_of(&self, m: &BigInt) -> Result<Subgroup<CyclicElement>> {
        let (index, unit) = self.circuit.bigs().bezout(m, &self.order)?;
        let order = self.order_of_multiples(&index)?;
        Ok(Subgroup::cyclic(self.element(m.clone())?, Multiples::new(self, index, unit, order)))
    }

    /// The subgroup ⟨a^m⟩ of a small finite group, for a positive m that properly divides the order.
    pub(crate) fn powers_of_divisor(&self, m: u8) -> Subgroup<CyclicElement> {
        let multiples = Multiples::new(self, m.into(), 1.into(), &self.order / m);
        Subgroup::cyclic(CyclicElement::of_small(m.into()), multiples)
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
        self.circuit.integer(order).map(Order::of)
    }

    /// The remainder in `(−modulus/2, modulus/2]`, and the value itself for the modulus 0.
    fn balanced(&self, value: BigInt, modulus: &BigInt) -> Result<BigInt> {
        if modulus.is_zero() {
            return Ok(value);
        }
        if let (Some(value), Some(modulus)) = (value.to_i64(), modulus.to_i32()) {
            return Ok(balanced_word(value, modulus).into());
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
    /// Those three again, if they are small and d is not zero.
    small: Option<[i32; 3]>,
}

impl Multiples {
    fn new(group: &Cyclic, index: BigInt, unit: BigInt, order: BigInt) -> Self {
        let small = match [&index, &unit, &order].map(BigInt::to_i32) {
            [Some(index @ 1..), Some(unit), Some(order)] => Some([index, unit, order]),
            _ => None,
        };
        Self { group: group.clone(), index, unit, order, small }
    }
}

impl Powers<CyclicElement> for Multiples {
    fn circuit(&self) -> &Circuit {
        &self.group.circuit
    }

    #[inline]
    fn logarithm(&self, g: &CyclicElement) -> Result<Option<Exponent>> {
        if let (Some(own), Some([index, unit, order])) = (g.small, self.small) {
            let times = i64::from(own / index) * i64::from(unit);
            return Ok((own % index == 0).then(|| Exponent::Word(balanced_word(times, order))));
        }
        let multiple = match (g.small == Some(0), self.index.is_zero()) {
            (true, _) => Some(BigInt::ZERO),
            (false, true) => None,
            (false, false) => self.circuit().bigs().divide(&g.to_big(), &self.index)?,
        };
        let Some(multiple) = multiple else { return Ok(None) };
        let exponent = self.circuit().bigs().multiply(&multiple, &self.unit)?;
        Ok(Some(Exponent::Big(self.group.balanced(exponent, &self.order)?)))
    }

    /// The element of the coset with the least exponent.
    fn representative(&self, g: &CyclicElement) -> Result<CyclicElement> {
        self.group.element(self.group.balanced(g.to_big().into_owned(), &self.index)?)
    }

    fn index(&self) -> Result<Order> {
        self.group.as_order(&self.index)
    }

    fn exponents(&self, g: &CyclicElement, u: &CyclicElement) -> Result<Option<Progression>> {
        let circuit = self.circuit();
        let (a, b) = (circuit.integer(&g.to_big())?, circuit.integer(&u.to_big())?);
        Progression::solving(&a, &b, &circuit.integer(&self.index)?, circuit)
    }

    fn order(&self) -> Result<Order> {
        self.group.as_order(&self.order)
    }
}
