//! Conjugacy in abelian groups, where it is equality.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::framework::DoubleCoset;
use crate::{Error, Result, Subgroups, Word};

/// The methods of `Group` for conjugacy that are the same in every abelian group.
macro_rules! commutative {
    () => {
        fn conjugator(&self, g: &Self::Element, h: &Self::Element) -> Result<Option<Self::Element>> {
            Ok(self.equal(g, h)?.then(|| self.identity()))
        }

        fn conjugate_into(&self, _: &Self::Element, _: &[Self::Element]) -> Result<Option<Self::Element>> {
            Ok(Some(self.identity()))
        }

        fn label(&self, g: &Self::Element) -> Result<Word> {
            self.word(g)
        }
    };
}
pub(super) use commutative;

/// In an abelian group, a double coset is a coset of ⟨u, v⟩.
pub(super) fn double_coset<G: Subgroups>(
    group: &G,
    u: &G::Element,
    g: &G::Element,
    v: &G::Element,
) -> Result<DoubleCoset> {
    let circuit = group.circuit();
    let both = group.subgroup(&[u.clone(), v.clone()])?;
    let sums = |word: &Word| -> Result<[crate::Integer; 2]> {
        let mut sums = [0.into(), 0.into()];
        for (generator, exponent) in word.syllables() {
            sums[*generator] = circuit.add(&sums[*generator], exponent)?;
        }
        Ok(sums)
    };
    // Where u and v have infinite order, the relations between them are the multiples of one.
    let (mut p, mut q) = (BigInt::ZERO, BigInt::ZERO);
    for relator in both.relators()? {
        let [i, j] = sums(&relator)?;
        let (bigs, i, j) = (circuit.bigs(), circuit.to_bigint(&i)?, circuit.to_bigint(&j)?);
        // The greatest common divisor is x p + y i.
        let (gcd, x) = bigs.bezout(&p, &i)?;
        let y =
            if i.is_zero() { BigInt::ZERO } else { bigs.div_rem(&(&gcd - bigs.multiply(&x, &p)?), &i)?.0 };
        (p, q) = (gcd, bigs.multiply(&x, &q)? - bigs.multiply(&y, &j)?);
    }
    let chosen = both.representative(g)?;
    let rest = both.express(&group.product(g, &group.inverse(&chosen)?)?)?;
    let [left, right] = sums(&rest.ok_or(Error::Internal("a coset representative lies outside its coset"))?)?;
    Ok(DoubleCoset {
        name: group.word(&chosen)?,
        left,
        right,
        slide: (circuit.integer(&p)?, circuit.integer(&q)?),
    })
}
