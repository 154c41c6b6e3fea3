//! An edge as data: two subgroups with their generators matched.
//!
//! To cross the edge is to express an element on one side, and to evaluate the word on the other.

use std::sync::OnceLock;

use num_traits::{ToPrimitive, Zero};

use super::doubling::{Endomorphism, LONG_RUN};
use crate::circuit::Arithmetic;
use crate::group::{Exponent, power_by, substitute};
use crate::limits::{TryVec, abridged, attempt, cached};
use crate::{Circuit, Error, Group, Integer, Mismatch, Result, Sign, Subgroup, Subgroups, ToWord, Word};

/// Two matched lists of words, each in the generators of its own group.
pub(crate) type Pairs = Vec<(Word, Word)>;

/// Reads matched words, the first of each pair in one group and the second in another.
pub(crate) fn read_pairs(
    first: &impl Subgroups,
    second: &impl Subgroups,
    pairs: impl IntoIterator<Item = (impl ToWord, impl ToWord)>,
) -> Result<Pairs> {
    let first_names = first.generators();
    let second_names = second.generators();
    let mut words = Vec::new();
    for (u, v) in pairs {
        words.push((u.to_word(&first_names, first.circuit())?, v.to_word(&second_names, second.circuit())?));
    }
    Ok(words)
}

/// An edge e with e u e⁻¹ = v for the matched generators u of the inner subgroup and v of the outer.
#[derive(Clone, Debug)]
pub(crate) struct Gluing<Inner, Outer = Inner> {
    pub(crate) inner: Subgroup<Inner>,
    pub(crate) outer: Subgroup<Outer>,
    /// If one cyclic subgroup contains the other, this is (+, q) for v = u^q, and (−, q) for u = v^q.
    nesting: Option<(Sign, Integer)>,
    /// If the generators u and v of two cyclic subgroups commute, this is ⟨u v⁻¹⟩: the h for which e h
    /// is known to be a conjugate of e.
    twisting_subgroup: Option<Subgroup<Inner>>,
    /// For each direction of a loop, from its first long run on: the crossing as a map of its end into
    /// itself, if it is one whose images stay short.
    endomorphisms: [OnceLock<Option<Endomorphism>>; 2],
}

/// A relation between matched generators that holds on one side only.
#[derive(Debug)]
pub(crate) struct BrokenRelation {
    /// A word in the subgroups' generators.
    pub relator: Word,
    pub holds_inside: bool,
}

/// The image of g in the subgroup `to` of `group`, if g lies in the subgroup `from`. Then g may be
/// left arbitrary.
#[inline]
pub(crate) fn carry<E: Clone, G: Group>(
    g: &mut E,
    from: &Subgroup<E>,
    to: &Subgroup<G::Element>,
    group: &G,
) -> Result<Option<G::Element>> {
    let ([source], [target]) = (from.generators(), to.generators()) else {
        return from.express(g)?.map(|word| to.evaluate(group, &word)).transpose();
    };
    take_logarithm(g, from, source)?.map(|exponent| power_by(group, target, exponent)).transpose()
}

/// Returns n if g is the n-th power of the one generator of a subgroup. Then g may be left arbitrary.
#[inline(always)]
fn take_logarithm<E: Clone>(g: &mut E, subgroup: &Subgroup<E>, generator: &E) -> Result<Option<Exponent>> {
    let exponent = subgroup.logarithm(g)?;
    if exponent.as_ref().is_some_and(Exponent::shares_digits) {
        // Once g has let go of them, they are changed in place instead of being copied.
        *g = generator.clone();
    }
    Ok(exponent)
}

/// A relator of the subgroup `from` of `own_group` that does not hold in the subgroup `to` of `group`.
fn failing_relator<F: Group, G: Group>(
    (own_group, from): (&F, &Subgroup<F::Element>),
    (group, to): (&G, &Subgroup<G::Element>),
) -> Result<Option<Word>> {
    for relator in from.relators()? {
        group.circuit().budget().check()?;
        if group.is_identity(&to.evaluate(group, &relator)?)? {
            continue;
        }
        if !own_group.is_identity(&from.evaluate(own_group, &relator)?)? {
            return Err(Error::Contract("a subgroup states a relator that does not hold in it"));
        }
        return Ok(Some(relator));
    }
    Ok(None)
}

/// Writes a relator between some words of a group as text for a message.
fn describe<'a>(group: &impl Subgroups, words: impl Iterator<Item = &'a Word>, relator: &Word) -> String {
    let names = group.generators();
    let bracketed = |word: &Word| match word.letter_count() {
        0 | 1 if word.syllables().iter().all(|letter| letter.1.sign().is_gt()) => {
            word.display(&names).to_string()
        }
        _ => format!("({})", word.display(&names)),
    };
    abridged(&relator.display(&words.map(bracketed).collect::<Vec<_>>()).to_string())
}

impl<Inner, Outer> Gluing<Inner, Outer> {
    /// The edge between two subgroups whose match is known to be an isomorphism.
    pub(crate) fn trusted(inner: Subgroup<Inner>, outer: Subgroup<Outer>) -> Self {
        Self { inner, outer, nesting: None, twisting_subgroup: None, endomorphisms: Default::default() }
    }

    /// The edge for these pairs (u, v), or a relation that shows that there is none. Without this
    /// check the vertex groups need not embed, and Britton's lemma would give wrong answers.
    pub(crate) fn try_new<G: Subgroups<Element = Inner>, H: Subgroups<Element = Outer>>(
        inner_group: &G,
        outer_group: &H,
        pairs: &[(Word, Word)],
    ) -> Result<Result<Self, BrokenRelation>> {
        let (us, vs): (Vec<&Word>, Vec<&Word>) = pairs.iter().map(|(u, v)| (u, v)).unzip();
        let (inner, outer) =
            (inner_group.subgroup_of(&us)?.decided()?, outer_group.subgroup_of(&vs)?.decided()?);
        if let Some(relator) = failing_relator((inner_group, &inner), (outer_group, &outer))? {
            return Ok(Err(BrokenRelation { relator, holds_inside: true }));
        }
        if let Some(relator) = failing_relator((outer_group, &outer), (inner_group, &inner))? {
            return Ok(Err(BrokenRelation { relator, holds_inside: false }));
        }
        Ok(Ok(Self::trusted(inner, outer)))
    }

    /// Does what [`try_new`](Self::try_new) does, but reports the relation as an
    /// [`Error::NotIsomorphism`].
    pub(crate) fn new<G: Subgroups<Element = Inner>, H: Subgroups<Element = Outer>>(
        inner_group: &G,
        outer_group: &H,
        pairs: &[(Word, Word)],
    ) -> Result<Self> {
        Self::try_new(inner_group, outer_group, pairs)?.map_err(|broken| {
            let inside = describe(inner_group, pairs.iter().map(|pair| &pair.0), &broken.relator);
            let outside = describe(outer_group, pairs.iter().map(|pair| &pair.1), &broken.relator);
            let (holds, fails) = if broken.holds_inside { (inside, outside) } else { (outside, inside) };
            Error::NotIsomorphism(Box::new(Mismatch { holds, fails }))
        })
    }
}

impl<E: Clone> Gluing<E> {
    /// The subgroup whose elements cross in this direction.
    pub(crate) fn end(&self, sign: Sign) -> &Subgroup<E> {
        if sign == Sign::Plus { &self.inner } else { &self.outer }
    }

    /// The image of g in `group`, which holds the end that it arrives at.
    pub(crate) fn cross<G: Group<Element = E>>(&self, sign: Sign, g: &mut E, group: &G) -> Result<Option<E>> {
        carry(g, self.end(sign), self.end(-sign), group)
    }

    /// The same edge as a loop at this group, with the shortcuts that a cyclic loop allows.
    pub(crate) fn into_loop<G: Subgroups<Element = E>>(mut self, group: &G) -> Result<Self> {
        let ([u], [v]) = (self.inner.generators(), self.outer.generators()) else { return Ok(self) };
        if !group.is_identity(&group.commutator(u, v)?)? {
            return Ok(self);
        }
        self.twisting_subgroup = attempt(group.subgroup(&[group.product(u, &group.inverse(v)?)?]))?;
        if self.inner.relators()?.is_empty() {
            for (sign, other) in [(Sign::Minus, u), (Sign::Plus, v)] {
                if let Some(ratio) = self.end(sign).logarithm(other)? {
                    self.nesting = Some((sign, ratio.into_integer(group.circuit())?));
                }
            }
        }
        Ok(self)
    }

    /// The q of a loop with v = u^q or u = v^q.
    pub(crate) fn ratio(&self) -> Option<&Integer> {
        self.nesting.as_ref().map(|nesting| &nesting.1)
    }

    /// Returns v^k if h = (u v⁻¹)^k. Then e h is the conjugate v^k e v^−k of the stable letter.
    pub(crate) fn untwist<G: Group<Element = E>>(&self, h: &E, group: &G) -> Result<Option<E>> {
        self.twisting_subgroup.as_ref().map_or(Ok(None), |twisting_subgroup| {
            carry(&mut h.clone(), twisting_subgroup, &self.outer, group)
        })
    }

    /// Crosses up to `most` edges of a loop at once, if there is a shortcut.
    pub(crate) fn cross_run<G: Group<Element = E>>(
        &self,
        sign: Sign,
        g: &mut E,
        most: &Integer,
        group: &G,
    ) -> Result<Option<(Integer, E)>> {
        let Some((rising, ratio)) = &self.nesting else {
            return self.cross_by_doubling(sign, g, most, group);
        };
        let (from, to) = (self.end(sign), self.end(-sign));
        let Some(exponent) = take_logarithm(g, from, &from.generators()[0])? else { return Ok(None) };
        let Some((count, exponent)) = scale(exponent, ratio, sign == *rising, most, group.circuit())? else {
            return Ok(None);
        };
        Ok(Some((count, power_by(group, &to.generators()[0], exponent)?)))
    }

    /// Crosses a whole run at once, if the loop maps this end into itself and its images stay short.
    fn cross_by_doubling<G: Group<Element = E>>(
        &self,
        sign: Sign,
        g: &E,
        most: &Integer,
        group: &G,
    ) -> Result<Option<(Integer, E)>> {
        if *most < LONG_RUN.into() {
            return Ok(None);
        }
        let (end, circuit) = (self.end(sign), group.circuit());
        let compose = |words: &[Word], images: &[Word]| {
            let images: Vec<E> = images.iter().map(|word| end.evaluate(group, word)).try_vec()?;
            words.iter().map(|word| end.express(&substitute(group, &images, word)?)).collect()
        };
        let map = cached(&self.endomorphisms[usize::from(sign == Sign::Minus)], || {
            let images = || self.end(-sign).generators().iter().map(|image| end.express(image)).collect();
            Endomorphism::new(&images, &compose)
        })?;
        let Some(map) = map else { return Ok(None) };
        let Some(word) = end.express(g)? else { return Ok(None) };
        let Some(image) = map.iterate(word, most, &compose, circuit)? else { return Ok(None) };
        Ok(Some((most.clone(), end.evaluate(group, &image)?)))
    }
}

/// Takes an exponent across up to `most` edges of a loop one of whose cyclic ends contains the other. Each
/// crossing after the first multiplies it by the ratio if it `rises`, and else divides it. Returns the
/// number of edges and the exponent.
fn scale(
    exponent: Exponent,
    ratio: &Integer,
    rises: bool,
    most: &Integer,
    circuit: &Circuit,
) -> Result<Option<(Integer, Exponent)>> {
    let mut further = circuit.subtract(most, &1.into())?;
    let rises = rises || matches!(ratio.to_i64(), Some(1 | -1));
    let exponent = match exponent.widened() {
        Exponent::Quotient(value, _) if value.is_zero() => value.into(),
        Exponent::Quotient(value, divisor) if rises => {
            let factor = circuit.power(ratio, &further)?;
            Exponent::Quotient(circuit.scaled(value, Sign::Plus, &factor)?, divisor)
        }
        Exponent::Quotient(value, divisor) => {
            further = further.min(spare_factors(&value, &divisor, ratio, circuit)?);
            let factor = circuit.power(ratio, &further)?;
            Exponent::Quotient(circuit.scaled(value, Sign::Minus, &factor)?, divisor)
        }
        Exponent::Big(value) if rises => {
            let times = match ratio.to_i64() {
                Some(1 | -1) => circuit.residue(&further, 2)?,
                _ => further.to_u64().unwrap_or(u64::MAX),
            };
            let factor = circuit.bigs().power(&circuit.to_bigint(ratio)?, times)?;
            Exponent::Big(circuit.bigs().multiply(&value, &factor)?)
        }
        // A big integer is used up after as many divisions as it has digits.
        _ => return Ok(None),
    };
    Ok(Some((circuit.add(&further, &1.into())?, exponent)))
}

/// Returns how often `ratio` surely divides value / divisor. That is nearly the true number if the
/// ratio is a power of the circuit's base.
fn spare_factors(value: &Integer, divisor: &Integer, ratio: &Integer, circuit: &Circuit) -> Result<Integer> {
    let (Some(divisor), Some(ratio)) = (divisor.to_i64(), ratio.to_i64().map(i64::unsigned_abs)) else {
        return Ok(Integer::zero());
    };
    let base = circuit.base();
    let mut spare = circuit.valuation(value)?;
    if base.checked_pow(ratio.ilog(base)) == Some(ratio) {
        let digits = Integer::from(ratio.ilog(base));
        spare = circuit.divide(&circuit.subtract(&spare, &circuit.remainder(&spare, &digits)?)?, &digits)?;
    } else if base.is_multiple_of(ratio) {
        let multiplicity = (1..)
            .take_while(|&count| ratio.checked_pow(count).is_some_and(|power| base.is_multiple_of(power)));
        spare = circuit.multiply(&spare, &multiplicity.count().into())?;
    } else {
        return Ok(Integer::zero());
    }
    // The divisor can take away no more factors than it has bits.
    Ok(circuit.subtract(&spare, &divisor.unsigned_abs().ilog2().into())?.max(Integer::zero()))
}
