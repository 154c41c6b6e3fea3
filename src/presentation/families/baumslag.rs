//! The Baumslag groups.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::solitar::Solitar;
use crate::any::{Size, Sketch};
use crate::groups::{Baumslag, HigherBaumslag};
use crate::presentation::relator::{Conjugation, Relator, Scaling, unit};
use crate::presentation::shape::{Family, Match, Shape, signed_letter, strings};
use crate::{AnyGroup, Circuit, Error, Group, HnnExtension, Result, Sign, Word};

/// G(m,n), on a, t and b: the extension of BS(m,n) in which b a b⁻¹ = t.
pub(crate) struct BaumslagFamily(pub Solitar);

/// The relation t a^m t⁻¹ = aⁿ read as t a^p t⁻¹ = a^(±q p), with t inverted if n divides m.
struct Proportion {
    p: u64,
    q: u64,
    sign: Sign,
    t: Sign,
}

impl Proportion {
    /// `None` unless one of m and n properly divides the other, with a quotient that can be a base.
    fn of(m: &BigInt, n: &BigInt) -> Option<Self> {
        let t = Sign::minus_if(m.abs() > n.abs());
        let (smaller, larger) = if t == Sign::Plus { (m, n) } else { (n, m) };
        let p = smaller.abs().to_i64().filter(|&p| p > 0)?.unsigned_abs();
        let (quotient, rest) = larger.div_rem(smaller);
        let q = quotient.abs().to_u64().filter(|q| rest.is_zero() && (2..=Circuit::MAX_BASE).contains(q))?;
        Some(Self { p, q, sign: Sign::minus_if(quotient.is_negative()), t })
    }
}

impl Shape for BaumslagFamily {
    fn names(&self) -> Vec<String> {
        strings(["a", "t", "b"])
    }

    fn base(&self) -> Option<u64> {
        Proportion::of(&self.0.m, &self.0.n).map(|proportion| proportion.q)
    }

    fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        let Solitar { m, n } = &self.0;
        if m.is_zero() || n.is_zero() {
            return Err(Error::invalid("baumslag(m,n) needs m and n that are not zero"));
        }
        let [a, t, b] = [0, 1, 2].map(Word::letter);
        let Some(Proportion { p, sign, t: direction, .. }) = Proportion::of(m, n) else {
            return AnyGroup::part(HnnExtension::along(self.0.extension(circuit)?, "b", [(a, t)])?.0);
        };
        // Inverting both a and t keeps b a b⁻¹ = t, and exchanges m and n.
        let turn = |word: &Word| if direction == Sign::Plus { word.clone() } else { word.inverse() };
        let names = self.names();
        let turned = vec![turn(&a), turn(&t), b];
        if p == 1 && sign == Sign::Plus {
            return AnyGroup::part(HnnExtension::new(Baumslag::new(circuit)))?.on_generators(
                names,
                turned.clone(),
                turned,
            );
        }
        let [own_t, own_a, own_b] = [1, 2, 3].map(Word::letter);
        let images = vec![turn(&own_a), turn(&own_t), own_b];
        let spellings = [0, 1, 0, 2].map(|generator| turned[generator].clone()).into();
        AnyGroup::part(HnnExtension::new(HigherBaumslag::new(p, sign, circuit)?))?
            .on_generators(names, images, spellings)
    }

    fn size(&self, _: &Circuit) -> Result<Size> {
        Ok(Size::Infinite)
    }

    fn sketch(&self, names: &[String]) -> Sketch {
        let mut sketch = Sketch::vertex(&names[..2], &self.0.to_string());
        sketch.join([0, 0], Some(&names[2]), vec![(Word::letter(0), Word::letter(1))], names);
        sketch
    }
}

/// The standard generators are a and b, and t comes after them as an abbreviation for b a b⁻¹.
impl Family for BaumslagFamily {
    fn relators(&self, circuit: &Circuit) -> Result<Vec<Word>> {
        Ok(vec![self.0.relator(&t_in_a_and_b(), circuit)?])
    }

    fn standard_names(&self) -> Vec<String> {
        strings(["a", "b"])
    }

    fn as_named(&self, group: AnyGroup) -> Result<AnyGroup> {
        let (exchanged, t) = (Vec::from([0, 2, 1].map(Word::letter)), Word::letter(2));
        let relators = vec![self.0.relator(&t, group.circuit())?, t_in_a_and_b().then(&t.inverse())];
        let group = group.on_generators(strings(["a", "b", "t"]), exchanged.clone(), exchanged.clone())?;
        Ok(group.stating(relators).edited(|definition| {
            definition.further_generators = vec![t_in_a_and_b()];
            definition.account.parts[0].generators = self.names().into_iter().zip(exchanged).collect();
        }))
    }
}

fn t_in_a_and_b() -> Word {
    Word::from([(1, 1), (0, 1), (1, -1)])
}

impl fmt::Display for BaumslagFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "baumslag({},{})", self.0.m, self.0.n)
    }
}

/// (b a b⁻¹) a^m (b a⁻¹ b⁻¹) a^−n. Of its two readings, one with m = 1 < n is preferred.
pub(crate) fn recognise_on_two(relator: &Relator) -> Option<Match> {
    let readings = relator.rotations().filter_map(|[b, a, b_back, inner, b_again, a_back, b_last, outer]| {
        let undoes = |x: &(usize, BigInt), y: &(usize, BigInt)| x.0 == y.0 && x.1 == -&y.1;
        let letters = [(a.0, unit(&a.1)?), (b.0, unit(&b.1)?)].map(signed_letter);
        let fits = undoes(b, b_back) && b == b_again && undoes(b, b_last) && undoes(a, a_back);
        fits.then(|| (inner.1.abs(), -&outer.1 * inner.1.signum(), letters))
    });
    let (m, n, [a, b]) = readings.min_by_key(|(m, n, _)| (!m.is_one() || n <= m, m.clone()))?;
    let t = b.clone().then(&a).then(&b.inverse());
    Some(Match { shape: Box::new(BaumslagFamily(Solitar { m, n })), spellings: vec![a, t, b] })
}

/// t a t⁻¹ = a^q and b a b⁻¹ = t.
pub(crate) fn recognise_on_three(first: &Relator, second: &Relator) -> Option<Match> {
    let Scaling { t, a, q } = first.scaling()?;
    second.conjugations().find_map(|Conjugation { s, x, y }| {
        let b_sign = [(a, t.0), (t.0, a)].iter().position(|&pair| pair == (x.0, y.0))?;
        let letters = [(a, unit(&x.1)? * unit(&y.1)? * t.1), t, (s, Sign::minus_if(b_sign == 1))];
        Some(Match::new(BaumslagFamily(Solitar { m: 1.into(), n: q.clone() }), letters))
    })
}
