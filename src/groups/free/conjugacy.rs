//! What a splitting over cyclic subgroups asks of a free vertex group.
//!
//! A cyclically reduced word w translates the Cayley tree along its *axis*, the line through all
//! the wⁿ. Two axes are the same line, or share a stretch shorter than the two words together.

use crate::group::DoubleCoset;
use crate::word::{Syllable, free_conjugator, rotations};
use crate::{Circuit, Integer, Result, Word};

/// (r, n) with w = rⁿ and r no proper power, for a cyclically reduced w other than the identity.
fn root(w: &Word, circuit: &Circuit) -> Result<(Word, Integer)> {
    if let [(generator, exponent)] = w.syllables() {
        return Ok((Word::letter(*generator), exponent.clone()));
    }
    let symmetries = rotations(w.syllables(), w.syllables(), circuit.budget(), |x, y| Ok(x == y))?.len();
    Ok((w.syllables()[..w.len() / symmetries].iter().cloned().collect(), symmetries.into()))
}

/// Some c such that c g c⁻¹ commutes with u, if there is one. Neither word is the identity.
pub(super) fn conjugate_beside(g: &Word, u: &Word, circuit: &Circuit) -> Result<Option<Word>> {
    let ((to_g, g), (to_u, u)) = (g.cyclically_reduced(), u.cyclically_reduced());
    let (own, other) = (root(&g, circuit)?.0, root(&u, circuit)?.0);
    for target in [other.inverse(), other] {
        if let Some(c) = free_conjugator(&own, &target, circuit.budget())? {
            return Ok(Some(to_u.then(&c).then(&to_g.inverse())));
        }
    }
    Ok(None)
}

/// How many whole copies of w the word x starts with, and whether a part of another follows. The
/// word w has several syllables.
fn leading_copies(x: &[Syllable], w: &[Syllable]) -> (usize, bool) {
    let copies = x.chunks(w.len()).take_while(|&chunk| chunk == w).count();
    let rest = &x[copies * w.len()..];
    let last = w.len() - 1;
    let start_alike = |x: &Syllable, y: &Syllable| x.0 == y.0 && x.1.sign() == y.1.sign();
    // The last syllable of a copy may be part of a longer one.
    if rest.len() > last
        && rest[..last] == w[..last]
        && start_alike(&rest[last], &w[last])
        && rest[last].1.cmp(&w[last].1) == w[last].1.sign()
    {
        return (copies + 1, false);
    }
    (copies, rest.first().is_some_and(|first| start_alike(first, &w[0])))
}

/// The n for which x leaves the axis of w in the n-th of its periods. It is one more for w x.
fn position(x: &Word, w: &Word, circuit: &Circuit) -> Result<Integer> {
    if w.is_empty() {
        return Ok(0.into());
    }
    if let [(generator, step)] = w.syllables() {
        let Some((_, along)) = x.syllables().first().filter(|first| first.0 == *generator) else {
            return Ok(0.into());
        };
        return circuit.divide(&circuit.subtract(along, &circuit.remainder(along, step)?)?, step);
    }
    let (forwards, _) = leading_copies(x.syllables(), w.syllables());
    let (backwards, goes_further) = leading_copies(x.syllables(), w.inverse().syllables());
    Ok((forwards as i64 - backwards as i64 - i64::from(goes_further)).into())
}

/// x vⁿ for an n so large that the word leaves the axis of u where x v v v ... does.
fn far_along(x: &Word, v: &Word, u: &Word, circuit: &Circuit) -> Result<Word> {
    let times = match v.syllables() {
        [_] => {
            let mut times = Integer::from(1);
            for (_, exponent) in x.syllables().last().into_iter().chain(u.syllables()) {
                times = circuit.add(&times, &exponent.abs())?;
            }
            times
        }
        _ => ((x.len() + u.len()) / v.len() + 4).into(),
    };
    Ok(x.clone().then(&v.power(&times, circuit)?))
}

/// The double coset ⟨u⟩ g ⟨v⟩.
pub(super) fn double_coset(u: &Word, g: &Word, v: &Word, circuit: &Circuit) -> Result<DoubleCoset> {
    let ((to_u, u), (to_v, v)) = (u.cyclically_reduced(), v.cyclically_reduced());
    let x = to_u.inverse().then(g).then(&to_v);
    let x_inverse = x.inverse();
    let power = |w: &Word, exponent: &Integer| w.power(&circuit.negate(exponent)?, circuit);
    let rigid = |left: Integer, right: Integer| {
        let name = power(&u, &left)?.then(&x).then(&power(&v, &right)?).offset(1);
        Ok(DoubleCoset { name, left, right, ..DoubleCoset::default() })
    };

    // Beside the identity there is only one axis, and x itself shows where it is left.
    if u.is_empty() || v.is_empty() {
        let left = position(&x, &u, circuit)?;
        let right = circuit.negate(&position(&x_inverse, &v, circuit)?)?;
        return rigid(left, right);
    }

    // If x moves the axis of v onto that of u, then u and x v x⁻¹ lie in one cyclic group.
    let ((u_root, u_exponent), (v_root, v_exponent)) = (root(&u, circuit)?, root(&v, circuit)?);
    let moved = x.clone().then(&v_root).then(&x_inverse);
    if moved == u_root || moved == u_root.inverse() {
        let v_exponent = if moved == u_root { v_exponent } else { circuit.negate(&v_exponent)? };
        let along = position(&x, &u_root, circuit)?;
        let mut coset = DoubleCoset::of_integers(&u_exponent, &along, &v_exponent, circuit)?;
        coset.name = coset.name.then(&power(&u_root, &along)?.then(&x).offset(1));
        return Ok(coset);
    }

    // Otherwise the far end of each axis leaves the other at one place, which fixes one exponent.
    let left = position(&far_along(&x, &v, &u, circuit)?, &u, circuit)?;
    let right = circuit.negate(&position(&far_along(&x_inverse, &u, &v, circuit)?, &v, circuit)?)?;
    rigid(left, right)
}
