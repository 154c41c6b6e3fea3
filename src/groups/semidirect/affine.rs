//! BS(1,±q) on triples, for the higher Baumslag groups.

use std::borrow::Cow;

use num_traits::Zero;

use super::powers::{Dilations, Translations, or_folded};
use super::retrace::retrace_solitar;
use super::{A, Semidirect, T, Triple};
use crate::circuit::Arithmetic;
use crate::group::{Exponent, PlacedWord, Trace, VertexGroup, cyclic_subgroup, letter, undecided, unstated};
use crate::{
    Circuit, Group, Integer, NormalForms, Order, Result, Sign, Spell, Subgroup, Subgroups, Syllables, Word,
};

/// The maps x ↦ (±q)^m x + r, as pairs (r, m). With the minus sign, (r, m)(s, n) is what
/// [`Semidirect`] makes of (r, m)(−s, n) if m is odd.
#[derive(Clone, Debug)]
pub(crate) struct Affine {
    pairs: Semidirect,
    sign: Sign,
    /// An element of ⟨a^p, t⟩ is spelled in those two, where p is this.
    multiple: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct AffineElement {
    pair: Triple,
    /// Whether (±q)^m is negative.
    reflects: bool,
}

impl AffineElement {
    pub fn a_power(n: Integer) -> Self {
        Self { pair: Triple::a_power(n), reflects: false }
    }
}

impl Affine {
    pub fn new(circuit: Circuit, sign: Sign, multiple: u64) -> Self {
        Self { pairs: Semidirect::new(circuit), sign, multiple }
    }

    /// a^p and its conjugate by t.
    pub fn relation(&self) -> (Word, Word) {
        let image = i128::from(self.multiple) * i128::from(self.circuit().base());
        (Word::new([(A, self.multiple)]), Word::new([(A, i128::from(i64::from(self.sign)) * image)]))
    }

    /// Whether (±q)^exponent is negative.
    #[inline]
    fn reflects(&self, exponent: &Integer) -> Result<bool> {
        Ok(self.sign == Sign::Minus && self.circuit().residue(exponent, 2)? == 1)
    }

    #[inline]
    pub fn t_power(&self, n: Integer) -> Result<AffineElement> {
        Ok(AffineElement { reflects: self.reflects(&n)?, pair: Triple::t_power(n) })
    }

    /// n, if g = tⁿ. Then g is left arbitrary.
    pub fn take_t_power(&self, g: &mut AffineElement) -> Result<Option<Integer>> {
        self.pairs.take_t_power(&mut g.pair)
    }

    /// n, if g = aⁿ and p divides n. Then g is left arbitrary.
    #[inline]
    pub fn take_shared_power(&self, g: &mut AffineElement) -> Result<Option<Integer>> {
        let Some(n) = self.pairs.take_a_power(&mut g.pair)? else { return Ok(None) };
        if self.circuit().residue(&n, self.multiple)? == 0 {
            return Ok(Some(n));
        }
        *g = AffineElement::a_power(n);
        Ok(None)
    }

    /// A triple for an element of ⟨a^p, t⟩ in which p divides u.
    fn parts(&self, g: &AffineElement) -> Result<[Integer; 3]> {
        let ([mut u, mut x, mut k], z) = (self.pairs.parts(&g.pair)?, self.circuit());
        // t^x a^u t^k = t^(x − 1) a^(q u) t^(k + 1), and p has fewer prime factors than bits.
        for _ in 0..self.multiple.ilog2() {
            if z.residue(&u, self.multiple)? != 0 {
                (u, x, k) = (z.shift_left(&u, &1.into())?, z.subtract(&x, &1.into())?, z.add(&k, &1.into())?);
            }
        }
        Ok([u, x, k])
    }

    fn element(&self, pair: Triple) -> Result<AffineElement> {
        let reflects = self.sign == Sign::Minus && self.reflects(&pair.height(self.circuit())?)?;
        Ok(AffineElement { pair, reflects })
    }
}

impl Group for Affine {
    type Element = AffineElement;

    fn generators(&self) -> Vec<String> {
        self.pairs.generators()
    }

    /// It stands for its subgroup ⟨a^p, t⟩, in which a is no element.
    fn relators(&self) -> Result<Vec<Word>> {
        Err(unstated())
    }

    fn circuit(&self) -> &Circuit {
        self.pairs.circuit()
    }

    fn generator(&self, index: usize) -> Result<AffineElement> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> AffineElement {
        AffineElement::default()
    }

    #[inline]
    fn append(&self, g: &mut AffineElement, generator: usize, exponent: i64) -> Result<()> {
        if generator == A && g.reflects {
            return self.pairs.times_a(&mut g.pair, self.circuit().negate(&exponent.into())?);
        }
        g.reflects ^= generator == T && self.sign == Sign::Minus && exponent % 2 != 0;
        self.pairs.append(&mut g.pair, generator, exponent)
    }

    #[inline]
    fn multiply(&self, g: &mut AffineElement, mut h: AffineElement) -> Result<()> {
        if g.reflects {
            self.circuit().flip(&mut h.pair.u)?;
        }
        g.reflects ^= h.reflects;
        self.pairs.multiply(&mut g.pair, h.pair)
    }

    fn invert(&self, g: &mut AffineElement) -> Result<()> {
        if g.reflects {
            self.circuit().flip(&mut g.pair.u)?;
        }
        self.pairs.invert(&mut g.pair)
    }

    #[inline]
    fn is_identity(&self, g: &AffineElement) -> Result<bool> {
        self.pairs.is_identity(&g.pair)
    }

    fn power(&self, g: AffineElement, exponent: &Integer) -> Result<AffineElement> {
        if !g.reflects || g.pair.u.is_zero() {
            return self.element(self.pairs.power(g.pair, exponent)?);
        }
        // The square does not reflect.
        let (circuit, odd) = (self.circuit(), self.circuit().residue(exponent, 2)?);
        let even = Exponent::Quotient(circuit.subtract(exponent, &odd.into())?, 2.into());
        let power = self.power_by(&self.product(&g, &g)?, even)?;
        if odd == 1 { self.product(&power, &g) } else { Ok(power) }
    }

    /// The conjugator lies in ⟨a^p, t⟩. With the plus sign, dividing by p makes that group BS(1,q).
    fn conjugator(&self, g: &AffineElement, h: &AffineElement) -> Result<Option<AffineElement>> {
        if self.sign == Sign::Minus {
            return if self.equal(g, h)? { Ok(Some(self.identity())) } else { Err(undecided()) };
        }
        let (z, p) = (self.circuit(), Integer::from(self.multiple));
        let divided = |g| -> Result<Triple> {
            let [u, x, k] = self.parts(g)?;
            Ok(Triple::new(z.divide(&u, &p)?, x, k))
        };
        let Some(c) = self.pairs.conjugator(&divided(g)?, &divided(h)?)? else { return Ok(None) };
        self.element(Triple { u: z.multiply(&c.u, &p)?, ..c }).map(Some)
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<AffineElement>> {
        Some(self)
    }

    fn order_of(&self, g: &AffineElement) -> Result<Order> {
        self.pairs.order_of(&g.pair)
    }
}

impl VertexGroup<AffineElement> for Affine {
    fn power_by(&self, g: &AffineElement, exponent: Exponent) -> Result<AffineElement> {
        if g.reflects && !g.pair.u.is_zero() {
            return self.power(g.clone(), &exponent.into_integer(self.circuit())?);
        }
        self.element(self.pairs.power_by(&g.pair, exponent)?)
    }

    /// Only translations are conjugate to translations.
    fn conjugate_into(&self, g: &AffineElement, u: &[AffineElement]) -> Result<Option<AffineElement>> {
        let is_translation = |g: &AffineElement| self.pairs.height(&g.pair).map(|height| height.is_zero());
        match u {
            [u] if is_translation(u)? && !is_translation(g)? => Ok(None),
            _ => Err(undecided()),
        }
    }
}

impl Spell for Affine {
    fn spell(&self, g: &AffineElement, out: &mut Syllables) -> Result<()> {
        let [mut u, x, k] = self.parts(g)?;
        if self.reflects(&x)? {
            self.circuit().flip(&mut u)?;
        }
        out(T, x).and_then(|()| out(A, u)).and_then(|()| out(T, k))
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        retrace_solitar(&|word| self.word(&self.evaluate(word)?), word, trace)
    }
}

impl NormalForms for Affine {}

impl Subgroups for Affine {
    fn subgroup(&self, generators: &[AffineElement]) -> Result<Subgroup<AffineElement>> {
        let cyclic = cyclic_subgroup(self, generators, |u| {
            if !u.pair.height(self.circuit())?.is_zero() {
                return Ok(Subgroup::cyclic(u.clone(), Dilations::new(self, u, |g| &g.pair)?));
            }
            // A subgroup of translations has the same cosets with either sign.
            let (translations, group) = (Translations::new(&u.pair, self.circuit())?, self.clone());
            Subgroup::cyclic(u.pair.clone(), translations)
                .transport(|g: &AffineElement| Ok(Cow::Borrowed(&g.pair)), move |pair| group.element(pair))
        });
        or_folded(cyclic, self, generators, self.sign).map(Subgroup::in_larger_group)
    }
}
