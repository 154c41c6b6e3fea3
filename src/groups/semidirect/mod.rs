//! Z\[1/q\] ⋊ Z = BS(1,q) on the paper's triples: multiplication, swapping and splitting.

mod affine;
mod conjugacy;
mod powers;
mod retrace;

use std::mem::take;

use num_traits::{ToPrimitive, Zero};

pub(crate) use affine::{Affine, AffineElement};

use retrace::retrace_solitar;

use crate::group::{
    DoubleCoset, Exponent, MembershipTest, PlacedWord, Trace, VertexGroup, append_gathering, confirmed,
    letter, membership_test, power_by_squaring, undecided,
};
use crate::{
    Circuit, Error, Group, Integer, Integers, Limit, NormalForms, Order, Result, Sign, Spell, Syllables, Word,
};

/// BS(1,q) = ⟨a, t | t a t⁻¹ = a^q⟩, where q is the base of the integers.
///
/// It is the group of pairs (r, m) in Z\[1/q\] × Z with (r, m)(s, n) = (r + q^m s, m + n), where
/// a = (1, 0) and t = (0, 1). A product costs a few operations on integers, each about the weight
/// of its lighter operand. Every method that returns a `Result` can only fail by a limit.
///
/// ```
/// use britton::groups::Semidirect;
/// use britton::{Circuit, Integer, Parse};
///
/// let group = Semidirect::new(Circuit::default());
/// let mut g = group.parse("t^tower(9) a T^tower(9)")?;
/// assert_eq!(group.take_a_power(&mut g)?, Some(Integer::tower(10)?));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Semidirect<Z = Circuit> {
    integers: Z,
}

/// The triple \[u, x, k\] = t^x a^u t^k, which is the pair (u q^x, x + k).
///
/// An element has many triples, so they have no `==`. The paper keeps x ≤ 0 ≤ k. Here any signs
/// will do, so that a product shifts only by the power of t that stands between its two powers of a.
#[derive(Clone, Debug, Default)]
pub struct Triple<Int = Integer> {
    u: Int,
    x: Int,
    k: Int,
}

impl<Int: Default> Triple<Int> {
    /// t^x a^u t^k.
    pub fn new(u: Int, x: Int, k: Int) -> Self {
        Self { u, x, k }
    }

    /// aⁿ.
    pub fn a_power(n: Int) -> Self {
        Self { u: n, x: Int::default(), k: Int::default() }
    }

    /// tⁿ.
    pub fn t_power(n: Int) -> Self {
        Self { u: Int::default(), x: Int::default(), k: n }
    }
}

pub(super) const A: usize = 0;
pub(super) const T: usize = 1;

impl<Z: Integers> Semidirect<Z> {
    /// The group over these integers.
    pub fn new(integers: Z) -> Self {
        Self { integers }
    }

    /// The integers.
    pub fn integers(&self) -> &Z {
        &self.integers
    }

    /// g ← g aⁿ.
    #[inline(always)]
    pub(super) fn times_a(&self, g: &mut Triple<Z::Int>, n: Z::Int) -> Result<()> {
        let z = &self.integers;
        if n.is_zero() {
            Ok(())
        } else if g.u.is_zero() || z.signum(&g.k).is_lt() {
            // a^u t^k = t^k a^(u q^−k)
            if !g.u.is_zero() {
                z.scale(&mut g.u, Sign::Minus, &g.k)?;
            }
            z.add_to(&mut g.x, take(&mut g.k))?;
            z.add_to(&mut g.u, n)
        } else {
            // t^k aⁿ = a^(n q^k) t^k
            z.add_scaled(&mut g.u, n, &g.k)
        }
    }

    /// g ← g tⁿ.
    #[inline(always)]
    pub(super) fn times_t(&self, g: &mut Triple<Z::Int>, n: Z::Int) -> Result<()> {
        self.integers.add_to(&mut g.k, n)
    }

    /// x + k, leaving both zero.
    #[inline(always)]
    fn take_height(&self, g: &mut Triple<Z::Int>) -> Result<Z::Int> {
        let mut height = take(&mut g.x);
        self.integers.add_to(&mut height, take(&mut g.k)).map(|()| height)
    }

    /// The m of g = (r, m).
    pub(super) fn height(&self, g: &Triple<Z::Int>) -> Result<Integer> {
        let mut height = g.x.clone();
        self.integers.add_to(&mut height, g.k.clone())?;
        self.integers.hand_out(height)
    }

    /// n, if g = aⁿ. Like the other `take` methods, it leaves the identity in g after `Some`, and g
    /// as it was after `None`.
    #[inline(always)]
    pub fn take_a_power(&self, g: &mut Triple<Z::Int>) -> Result<Option<Z::Int>> {
        let inside = self.integers.cancels(&g.x, &g.k)? && self.integers.scale(&mut g.u, Sign::Plus, &g.x)?;
        Ok(inside.then(|| take(g).u))
    }

    /// n, if g = tⁿ.
    #[inline(always)]
    pub fn take_t_power(&self, g: &mut Triple<Z::Int>) -> Result<Option<Z::Int>> {
        g.u.is_zero().then(|| self.take_height(g)).transpose()
    }

    /// The paper's first splitting: (i, m), if g = a^i t^m.
    #[inline(always)]
    pub fn take_a_then_t(&self, g: &mut Triple<Z::Int>) -> Result<Option<(Z::Int, Z::Int)>> {
        let splits = self.integers.scale(&mut g.u, Sign::Plus, &g.x)?;
        splits.then(|| Ok((take(&mut g.u), self.take_height(g)?))).transpose()
    }

    /// The paper's second splitting: (m, j), if g = t^m a^j.
    #[inline(always)]
    pub fn take_t_then_a(&self, g: &mut Triple<Z::Int>) -> Result<Option<(Z::Int, Z::Int)>> {
        let splits = self.integers.scale(&mut g.u, Sign::Minus, &g.k)?;
        splits.then(|| Ok((self.take_height(g)?, take(&mut g.u)))).transpose()
    }

    /// swap(r, m) = (m, r), which is defined where r is an integer.
    pub fn swap(&self, mut g: Triple<Z::Int>) -> Result<Option<Triple<Z::Int>>> {
        Ok(self.take_a_then_t(&mut g)?.map(|(r, m)| Triple::new(m, 0.into(), r)))
    }

    /// The triple \[u, x, k\] for g with x ≤ 0 ≤ k and x as large as can be. It depends on the element
    /// alone.
    pub fn parts(&self, g: &Triple<Z::Int>) -> Result<[Z::Int; 3]> {
        let (z, mut g) = (&self.integers, g.clone());
        if let Some(height) = self.take_t_power(&mut g)? {
            let zero = Z::Int::default;
            return Ok(if z.signum(&height).is_lt() {
                [zero(), height, zero()]
            } else {
                [zero(), zero(), height]
            });
        }
        // t^x a^u t^k = t^(x + s) a^(u q^−s) t^(k − s). Take s = min(valuation of u, −x, k).
        let mut slide = z.valuation(&g.u)?;
        for mut bound in [self.negated(&g.x)?, g.k.clone()] {
            z.add_to(&mut bound, self.negated(&slide)?)?;
            if z.signum(&bound).is_lt() {
                z.add_to(&mut slide, bound)?;
            }
        }
        z.scale(&mut g.u, Sign::Minus, &slide)?;
        z.add_to(&mut g.k, self.negated(&slide)?)?;
        z.add_to(&mut g.x, slide)?;
        Ok([g.u, g.x, g.k])
    }

    /// The representative (r mod q^m, m) of the coset (r, m)⟨a⟩, with the balanced remainder.
    pub fn modulo_a(&self, g: &Triple<Z::Int>) -> Result<Triple<Z::Int>> {
        let mut g = g.clone();
        self.take_remainder(&mut g).map(|_| g)
    }

    /// Leaves the representative modulo ⟨a⟩ in g, and returns the u that g had.
    fn take_remainder(&self, g: &mut Triple<Z::Int>) -> Result<Z::Int> {
        let u = take(&mut g.u);
        if self.integers.signum(&g.k).is_gt() {
            g.u = u.clone();
            self.integers.reduce_modulo(&mut g.u, &g.k)?;
        }
        Ok(u)
    }

    /// The representative (r, 0) of the coset (r, m)⟨t⟩.
    pub fn modulo_t(&self, g: &Triple<Z::Int>) -> Result<Triple<Z::Int>> {
        let mut g = g.clone();
        self.split_off_t(&mut g).map(|_| g)
    }

    /// Writes g as r aⁿ with r = [`modulo_a`](Self::modulo_a), leaves r in g, and returns n.
    pub(super) fn split_off_a(&self, g: &mut Triple<Z::Int>) -> Result<Z::Int> {
        let (z, mut n) = (&self.integers, self.take_remainder(g)?);
        z.add_to(&mut n, self.negated(&g.u)?)?;
        z.scale(&mut n, Sign::Minus, &g.k).map(|_| n)
    }

    /// Writes g as r tⁿ with r = [`modulo_t`](Self::modulo_t), leaves r in g, and returns n.
    pub(super) fn split_off_t(&self, g: &mut Triple<Z::Int>) -> Result<Z::Int> {
        let mut n = std::mem::replace(&mut g.k, self.negated(&g.x)?);
        self.integers.add_to(&mut n, g.x.clone()).map(|()| n)
    }

    #[inline]
    fn negated(&self, n: &Z::Int) -> Result<Z::Int> {
        let mut n = n.clone();
        self.integers.flip(&mut n).map(|()| n)
    }

    /// c with g = c t^m c⁻¹ for the height m ≠ 0 of g, if there is one that fits.
    fn conjugator_from_t(&self, g: &Triple<Z::Int>, height: &Z::Int) -> Result<Option<Triple<Z::Int>>> {
        // For m > 0, a^c t^m a^−c = a^(c (1 − q^m)) t^m. For m < 0 it is t^m a^(c (q^−m − 1)).
        let (z, falling) = (&self.integers, self.integers.signum(height).is_lt());
        let mut divisor = Z::Int::from(if falling { 1 } else { -1 });
        z.scale(&mut divisor, Sign::minus_if(falling), height)?;
        z.add_to(&mut divisor, if falling { -1 } else { 1 }.into())?;
        let x = if falling { self.negated(&g.k)? } else { g.x.clone() };
        match z.over(&g.u, &divisor) {
            Ok(c) => Ok(Some(Triple::new(c, x, 0.into()))),
            Err(Error::Inexact | Error::Limit(Limit::Memory)) => Ok(None),
            Err(error) => Err(error),
        }
    }
}

impl<Z: Integers> Group for Semidirect<Z> {
    type Element = Triple<Z::Int>;

    fn generators(&self) -> Vec<String> {
        vec!["a".into(), "t".into()]
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(vec![Word::from([(T, 1), (A, 1), (T, -1), (A, -(self.circuit().base() as i64))])])
    }

    fn circuit(&self) -> &Circuit {
        self.integers.exponents()
    }

    fn generator(&self, index: usize) -> Result<Self::Element> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> Self::Element {
        Triple::default()
    }

    #[inline(always)]
    fn append(&self, g: &mut Self::Element, generator: usize, exponent: i64) -> Result<()> {
        match generator {
            A => self.times_a(g, exponent.into()),
            T => self.times_t(g, exponent.into()),
            _ => Err(Error::UnknownGenerator(generator)),
        }
    }

    fn append_all(&self, g: &mut Self::Element, syllables: &[(usize, i64)]) -> Result<()> {
        append_gathering(self, g, syllables, |g| self.letters_to_gather(g))
    }

    #[inline(always)]
    fn multiply(&self, g: &mut Self::Element, h: Self::Element) -> Result<()> {
        if !h.x.is_zero() {
            self.times_t(g, h.x)?;
        }
        self.times_a(g, h.u)?;
        if h.k.is_zero() { Ok(()) } else { self.times_t(g, h.k) }
    }

    #[inline]
    fn invert(&self, g: &mut Self::Element) -> Result<()> {
        std::mem::swap(&mut g.x, &mut g.k);
        [&mut g.u, &mut g.x, &mut g.k].into_iter().try_for_each(|part| self.integers.flip(part))
    }

    #[inline]
    fn is_identity(&self, g: &Self::Element) -> Result<bool> {
        Ok(g.u.is_zero() && self.integers.cancels(&g.x, &g.k)?)
    }

    /// Any exponent will do for a conjugate of a power of a or t. For other elements the weight of
    /// the result grows with the exponent.
    fn power(&self, g: Self::Element, exponent: &Integer) -> Result<Self::Element> {
        /// Up to so many factors, squaring is quicker than looking for a conjugate of t.
        const FEW_FACTORS: u64 = 64;
        /// What the result takes for each factor.
        const DIGIT_BYTES: usize = 54;
        let z = &self.integers;
        let times = |n: &Z::Int| z.times(n, &z.take_in(exponent)?);
        let height = self.take_height(&mut g.clone())?;
        if g.u.is_zero() {
            return Ok(Triple::t_power(if height.is_zero() { height } else { times(&height)? }));
        }
        if height.is_zero() {
            return Ok(Triple { u: times(&g.u)?, ..g });
        }
        let count = exponent.to_i64().map_or(u64::MAX, i64::unsigned_abs);
        if count > FEW_FACTORS
            && let Some(conjugator) = self.conjugator_from_t(&g, &height)?
        {
            return self.conjugate(&Triple::t_power(times(&height)?), &conjugator);
        }
        // The result has a digit for each factor, and the last squaring holds half as many again.
        self.circuit()
            .budget()
            .admit(usize::try_from(count).unwrap_or(usize::MAX).saturating_mul(DIGIT_BYTES))?;
        power_by_squaring(self, g, exponent)
    }

    fn conjugator(&self, g: &Self::Element, h: &Self::Element) -> Result<Option<Self::Element>> {
        confirmed(self, g, h, self.find_conjugator(g, h)?)
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<Triple<Z::Int>>> {
        Some(self)
    }

    fn order_of(&self, g: &Self::Element) -> Result<Order> {
        self.is_identity(g).map(Order::torsion_free)
    }

    /// t^x a^u t^k is conjugate to a^u t^(x + k).
    fn cyclically_reduce(&self, g: Self::Element) -> Result<(Self::Element, Self::Element)> {
        let [u, x, mut height] = self.parts(&g)?;
        self.integers.add_to(&mut height, x.clone())?;
        Ok((Triple::t_power(x), Triple::new(u, 0.into(), height)))
    }
}

impl<Z: Integers> VertexGroup<Triple<Z::Int>> for Semidirect<Z> {
    fn power_by(&self, g: &Triple<Z::Int>, exponent: Exponent) -> Result<Triple<Z::Int>> {
        let (z, height) = (&self.integers, self.take_height(&mut g.clone())?);
        let times =
            |exponent: Exponent, n: Z::Int| z.take_in(&exponent.times(&z.hand_out(n)?, self.circuit())?);
        match (g.u.is_zero(), height.is_zero()) {
            (true, true) => Ok(self.identity()),
            (true, false) => Ok(Triple::t_power(times(exponent, height)?)),
            (false, true) => Ok(Triple::new(times(exponent, g.u.clone())?, g.x.clone(), g.k.clone())),
            (false, false) => self.power(g.clone(), &exponent.into_integer(self.circuit())?),
        }
    }

    /// A word of n letters has a triple of at most n digits. So letters are gathered in machine words,
    /// and the circuit is edited once for all of them.
    fn letters_to_gather(&self, g: &Triple<Z::Int>) -> u64 {
        self.integers.cheap_digits(&g.u).unwrap_or(0)
    }

    fn conjugate_into(&self, g: &Triple<Z::Int>, u: &[Triple<Z::Int>]) -> Result<Option<Triple<Z::Int>>> {
        let [u] = u else { return Err(undecided()) };
        self.conjugate_into_letter(g, u)
    }

    fn double_coset(
        &self,
        u: &Triple<Z::Int>,
        g: &Triple<Z::Int>,
        v: &Triple<Z::Int>,
    ) -> Result<DoubleCoset> {
        self.between_letters(u, g, v)
    }

    fn membership_test(&self, generators: &[Word]) -> Result<Option<MembershipTest>> {
        membership_test(Semidirect::new(self.circuit().clone()), generators)
    }
}

impl<Z: Integers> Spell for Semidirect<Z> {
    #[inline]
    fn spell(&self, g: &Self::Element, out: &mut Syllables) -> Result<()> {
        let mut send = |generator, exponent: &Z::Int| {
            if exponent.is_zero() {
                Ok(())
            } else {
                out(generator, self.integers.hand_out(exponent.clone())?)
            }
        };
        if g.x.is_zero() && self.integers.signum(&g.k).is_ge() {
            // These are its parts already.
            return send(A, &g.u).and_then(|()| send(T, &g.k));
        }
        let [u, x, k] = self.parts(g)?;
        send(T, &x).and_then(|()| send(A, &u)).and_then(|()| send(T, &k))
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        retrace_solitar(&|word| self.word(&self.evaluate(word)?), word, trace)
    }
}

impl<Z: Integers> NormalForms for Semidirect<Z> {}
