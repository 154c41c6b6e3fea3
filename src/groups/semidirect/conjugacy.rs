//! Conjugacy in BS(1,q), and the double cosets of ⟨a⟩ and ⟨t⟩, on which the Baumslag group rests.
//!
//! Conjugating (r, m) by t multiplies r by q, and by a it adds 1 − q^m. So (r, m) and (s, m) are
//! conjugate exactly when q^k r ≡ s modulo q^m − 1 for some k. Modulo that number, multiplying by q
//! rotates the m digits.

use num_traits::{ToPrimitive, Zero};

use super::{A, Semidirect, T, Triple};
use crate::circuit::Arithmetic;
use crate::group::{DoubleCoset, undecided};
use crate::limits::Lease;
use crate::word::{Run, merge_runs, rotations};
use crate::{Circuit, Error, Group, Integer, Integers, Limit, Result, Sign, Word};

impl<Z: Integers> Semidirect<Z> {
    /// The triple with its entries in the circuit.
    fn in_circuit(&self, g: &Triple<Z::Int>) -> Result<Triple> {
        let entry = |n: &Z::Int| self.integers.hand_out(n.clone());
        Ok(Triple::new(entry(&g.u)?, entry(&g.x)?, entry(&g.k)?))
    }

    /// The generator and the sign, for an element that is a^±1 or t^±1.
    fn as_letter(&self, g: &Triple<Z::Int>) -> Result<(usize, Sign)> {
        let (generator, exponent) = match self.take_t_power(&mut g.clone())? {
            Some(exponent) => (T, exponent),
            None => (A, self.take_a_power(&mut g.clone())?.ok_or_else(undecided)?),
        };
        match self.integers.hand_out(exponent)?.as_inline() {
            Some(unit @ (1 | -1)) => Ok((generator, Sign::minus_if(unit < 0))),
            _ => Err(undecided()),
        }
    }

    pub(super) fn find_conjugator(
        &self,
        g: &Triple<Z::Int>,
        h: &Triple<Z::Int>,
    ) -> Result<Option<Triple<Z::Int>>> {
        let found = conjugator(self.in_circuit(g)?, self.in_circuit(h)?, self.circuit())?;
        let Some(Triple { u, x, k }) = found else { return Ok(None) };
        let entry = |n: Integer| self.integers.take_in(&n);
        Ok(Some(Triple::new(entry(u)?, entry(x)?, entry(k)?)))
    }

    /// Only the power of t with the height of g can be conjugate to g. A translation is conjugate
    /// to many powers of a, so there is no answer for that.
    pub(super) fn conjugate_into_letter(
        &self,
        g: &Triple<Z::Int>,
        u: &Triple<Z::Int>,
    ) -> Result<Option<Triple<Z::Int>>> {
        let height = self.take_height(&mut g.clone())?;
        match self.as_letter(u)?.0 {
            T => self.conjugator(g, &Triple::t_power(height)),
            _ if height.is_zero() => Err(undecided()),
            _ => Ok(None),
        }
    }

    /// Whether each of g and h is conjugate to a power of a or of t, with exponents that differ only
    /// by factors q. No conjugator is worked out.
    pub(in crate::groups) fn are_conjugate_to_like_powers(
        &self,
        g: &Triple<Z::Int>,
        h: &Triple<Z::Int>,
    ) -> Result<bool> {
        let (z, pair) = (self.circuit(), [self.in_circuit(g)?, self.in_circuit(h)?]);
        let exponent = |g: &Triple| -> Result<Integer> {
            let height = g.height(z)?;
            let n = if height.is_zero() { &g.u } else { &height };
            z.shift_right(n, &z.valuation(n)?)
        };
        if z.compare(&exponent(&pair[0])?, &exponent(&pair[1])?)?.is_ne() {
            return Ok(false);
        }
        for g in &pair {
            let m = g.height(z)?.abs();
            if !m.is_zero() && !residue(&unit_and_place(g, z)?.0, &m, &cyclic_modulus(&m, z)?, z)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn between_letters(
        &self,
        u: &Triple<Z::Int>,
        g: &Triple<Z::Int>,
        v: &Triple<Z::Int>,
    ) -> Result<DoubleCoset> {
        let ((before, before_sign), (after, after_sign)) = (self.as_letter(u)?, self.as_letter(v)?);
        let (z, mut coset) =
            (self.circuit(), double_coset(before, &self.in_circuit(g)?, after, self.circuit())?);
        if before_sign == Sign::Minus {
            z.flip(&mut coset.left).and(z.flip(&mut coset.slide.0))?;
        }
        if after_sign == Sign::Minus {
            z.flip(&mut coset.right).and(z.flip(&mut coset.slide.1))?;
        }
        Ok(coset)
    }
}

/// The double coset of g = (r, m) between the subgroups of two generators.
fn double_coset(before: usize, g: &Triple, after: usize, z: &Circuit) -> Result<DoubleCoset> {
    let (height, mut coset) = (g.height(z)?, DoubleCoset::default());
    // A power of a adds an integer to r on the left, and to r / q^m on the right.
    let on_the_left = || whole_and_fraction(&g.u, &g.x, z);
    let on_the_right = || whole_and_fraction(&g.u, &z.negate(&g.k)?, z);
    match (before, after) {
        (A, T) => ((coset.left, coset.name), coset.right) = (on_the_left()?, height),
        (T, A) => (coset.left, (coset.right, coset.name)) = (height, on_the_right()?),
        (A, _) => {
            let ratio = z.shift_left(&1.into(), &height.abs())?;
            if height.sign().is_ge() {
                ((coset.left, coset.name), coset.slide) = (on_the_left()?, (ratio, 1.into()));
            } else {
                ((coset.right, coset.name), coset.slide) = (on_the_right()?, (1.into(), ratio));
            }
            coset.name.push(2, height);
        }
        _ if g.u.is_zero() => (coset.left, coset.slide) = (height, (1.into(), 1.into())),
        _ => {
            let (unit, place) = unit_and_place(g, z)?;
            coset.name.push(0, unit);
            (coset.right, coset.left) = (z.subtract(&height, &place)?, place);
        }
    }
    Ok(coset)
}

/// The integer nearest to u · q^shift, and a name for the fraction that is left.
fn whole_and_fraction(u: &Integer, shift: &Integer, z: &Circuit) -> Result<(Integer, Word)> {
    let (mut whole, mut rest) = (u.clone(), u.clone());
    if z.scale(&mut whole, Sign::Plus, shift)? {
        return Ok((whole, Word::default()));
    }
    z.reduce_modulo(&mut rest, &z.negate(shift)?)?;
    let whole = z.shift_left(&z.subtract(u, &rest)?, shift)?;
    let (unit, place) = unit_and_place(&Triple::new(rest, shift.clone(), 0.into()), z)?;
    Ok((whole, Word::new([(0, unit), (1, place)])))
}

/// The r of g = (r, m) as `unit · q^place`, where q does not divide the unit unless that is zero.
fn unit_and_place(g: &Triple, z: &Circuit) -> Result<(Integer, Integer)> {
    let valuation = z.valuation(&g.u)?;
    Ok((z.shift_right(&g.u, &valuation)?, z.add(&g.x, &valuation)?))
}

fn conjugator(mut g: Triple, mut h: Triple, z: &Circuit) -> Result<Option<Triple>> {
    let height = g.height(z)?;
    if z.compare(&height, &h.height(z)?)?.is_ne() {
        return Ok(None);
    }
    if height.sign().is_lt() {
        let group = Semidirect::new(z.clone());
        group.invert(&mut g).and(group.invert(&mut h))?;
    }
    let ((r, r_place), (s, s_place), m) = (unit_and_place(&g, z)?, unit_and_place(&h, z)?, height.abs());
    let inner = if z.compare(&r, &s)?.is_eq() {
        Triple::default()
    } else if m.is_zero() {
        return Ok(None);
    } else {
        let modulus = cyclic_modulus(&m, z)?;
        let known_turn = match turn(&r, &s, &m, &modulus, z) {
            Ok(None) => return Ok(None),
            Err(Error::Limit(Limit::Memory)) => None,
            turn => turn?,
        };
        witness(&r, &s, known_turn.as_ref(), &m, &modulus, z)?
    };
    Ok(Some(Triple::new(inner.u, z.add(&s_place, &inner.x)?, z.subtract(&inner.k, &r_place)?)))
}

/// q^m − 1.
fn cyclic_modulus(m: &Integer, z: &Circuit) -> Result<Integer> {
    z.subtract(&z.shift_left(&1.into(), m)?, &1.into())
}

/// A k with q^k r ≡ s modulo q^m − 1, if there is one.
fn turn(r: &Integer, s: &Integer, m: &Integer, modulus: &Integer, z: &Circuit) -> Result<Option<Integer>> {
    let mut lease = z.budget().lease();
    let of_r = cyclic_digits(&residue(r, m, modulus, z)?, m, z, &mut lease)?;
    let of_s = cyclic_digits(&residue(s, m, modulus, z)?, m, z, &mut lease)?;
    let same = |x: &Run<Digit>, y: &Run<Digit>| Ok(x.symbol.value == y.symbol.value && x.count == y.count);
    let Some(&rotation) = rotations(&of_r, &of_s, z.budget(), same)?.first() else { return Ok(None) };
    z.subtract(&of_s[0].symbol.place, &of_r[rotation].symbol.place).map(Some)
}

/// The conjugator a^c t^k from (r, m) to (s, m), with c = (q^k r − s) / (q^m − 1).
///
/// Any k that is `turn` modulo m will do, but c has few digits only if the stretches of digits of
/// q^k r and s lie near each other. So the k that bring two stretches together are tried one by
/// one. That may succeed even where the turn was too hard to find.
fn witness(
    r: &Integer,
    s: &Integer,
    turn: Option<&Integer>,
    m: &Integer,
    modulus: &Integer,
    z: &Circuit,
) -> Result<Triple> {
    const MOST_STRETCHES: usize = 8;
    let attempt = |near: Integer| -> Result<Triple> {
        let k = match turn {
            Some(turn) => z.add(&near, &modulo(z.subtract(turn, &near)?, m, z)?)?,
            None => near,
        };
        let (up, down) = (k.clone().max(Integer::zero()), k.min(Integer::zero()));
        let difference = z.subtract(&z.shift_left(r, &up)?, &z.shift_right(s, &down)?)?;
        Ok(Triple::new(z.divide(&difference, modulus)?, down, up))
    };
    let (of_r, of_s) = (z.stretches(r)?, z.stretches(s)?);
    for (_, from) in of_r.iter().rev().take(MOST_STRETCHES) {
        for (_, to) in of_s.iter().rev().take(MOST_STRETCHES) {
            match attempt(z.subtract(to, from)?) {
                Err(Error::Inexact | Error::Limit(Limit::Memory)) => {}
                outcome => return outcome,
            }
        }
    }
    Err(Limit::Memory.into())
}

/// x modulo q^m − 1, where an exponent counts only modulo m. For a giant m with many digits that is
/// a division for which no quick method is known, and it ends in a limit.
fn residue(x: &Integer, m: &Integer, modulus: &Integer, z: &Circuit) -> Result<Integer> {
    let mut sum = Integer::zero();
    for (value, exponent) in z.stretches(x)? {
        z.budget().check()?;
        z.add_scaled(&mut sum, z.integer(&value)?, &modulo(exponent, m, z)?)?;
    }
    let mut lower = sum.clone();
    z.reduce_modulo(&mut lower, m)?;
    let upper = z.shift_right(&z.subtract(&sum, &lower)?, m)?;
    z.remainder(&z.add(&lower, &upper)?, modulus)
}

/// x modulo a positive m. A small quotient is found by subtracting, which suits any m.
fn modulo(mut x: Integer, m: &Integer, z: &Circuit) -> Result<Integer> {
    const SMALL_QUOTIENT: usize = 64;
    for _ in 0..if m.as_inline().is_some() { 0 } else { SMALL_QUOTIENT } {
        if x.sign().is_lt() {
            x = z.add(&x, m)?;
        } else if z.compare(&x, m)?.is_ge() {
            x = z.subtract(&x, m)?;
        } else {
            return Ok(x);
        }
    }
    z.remainder(&x, m)
}

struct Digit {
    value: u64,
    place: Integer,
}

/// The m lowest digits of x in base q, from the bottom up, as a cycle of runs.
fn cyclic_digits(x: &Integer, m: &Integer, z: &Circuit, lease: &mut Lease) -> Result<Vec<Run<Digit>>> {
    let (base, mut runs, mut place, mut carry) = (i128::from(z.base()), Vec::new(), Integer::zero(), 0_i128);
    // Writes the digits below an exponent, and then takes up the term `word · q^exponent`.
    let mut take_up = |word: i64, exponent: Integer| -> Result<()> {
        let mut gap = z.subtract(&exponent.min(m.clone()), &place)?;
        while gap.sign().is_gt() {
            z.budget().round()?;
            lease.resize(lease.bytes() + 2 * size_of::<Run<Digit>>())?;
            // A carry of 0 or −1 gives the same digit for ever.
            let count = if matches!(carry, 0 | -1) { gap.clone() } else { 1.into() };
            let value = carry.rem_euclid(base).to_u64().unwrap_or_default();
            let symbol = Digit { value, place: place.clone() };
            (carry, place, gap) = (carry.div_euclid(base), z.add(&place, &count)?, z.subtract(&gap, &count)?);
            runs.push(Run { symbol, count });
        }
        carry += i128::from(word);
        Ok(())
    };
    for (value, exponent) in z.stretches(x)?.iter().rev() {
        z.bigs().split(value, 0, &mut |word, above| take_up(word, z.add(exponent, &above.into())?))?;
    }
    take_up(0, m.clone())?;
    merge_runs(&mut runs, z, |x, y| x.value == y.value)?;
    Ok(runs)
}
