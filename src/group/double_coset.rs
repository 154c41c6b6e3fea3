//! Double cosets of infinite cyclic subgroups.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::{Circuit, Integer, Result, Word};

/// An element g = u^left d v^right, where d is the chosen element of ⟨u⟩ g ⟨v⟩.
#[derive(Clone, Debug, Default)]
pub struct DoubleCoset {
    /// Anything that tells d from the other chosen elements for this u and v.
    pub(crate) name: Word,
    pub(crate) left: Integer,
    pub(crate) right: Integer,
    /// The (p, q) whose multiples are the solutions of u^p d = d v^q. It is (0, 0) if the double
    /// coset is *rigid*, and then `left` and `right` are unique.
    pub(crate) slide: (Integer, Integer),
}

impl DoubleCoset {
    pub(crate) fn is_rigid(&self) -> bool {
        self.slide.0.is_zero()
    }

    /// The double coset in Z. It is named by a power of generator 0.
    pub(crate) fn of_integers(u: &Integer, g: &Integer, v: &Integer, circuit: &Circuit) -> Result<Self> {
        if u.is_zero() || v.is_zero() {
            let (step, mut coset) = (circuit.add(u, v)?, Self::default());
            let chosen = if step.is_zero() { g.clone() } else { circuit.remainder(g, &step)? };
            if !step.is_zero() {
                let exponent = if u.is_zero() { &mut coset.right } else { &mut coset.left };
                *exponent = circuit.divide(&circuit.subtract(g, &chosen)?, &step)?;
            }
            coset.name.push(0, chosen);
            return Ok(coset);
        }
        let (big_u, big_v) = (circuit.to_bigint(u)?, circuit.to_bigint(v)?);
        let (bigs, residue) = (circuit.bigs(), circuit.to_bigint(&circuit.remainder(g, v)?)?);
        let divisor = bigs.gcd(&big_u, &big_v)?;
        let (multiple, chosen) = bigs.div_rem(&residue, &divisor)?;
        let (p, q) = (bigs.div_rem(&big_v, &divisor)?.0, bigs.div_rem(&big_u, &divisor)?.0);
        let left = circuit.integer(&divide_modulo(&multiple, &q, &p, circuit)?)?;
        let chosen = circuit.integer(&chosen)?;
        let rest = circuit.subtract(g, &circuit.add(&chosen, &circuit.multiply(&left, u)?)?)?;
        Ok(Self {
            name: Word::new([(0, chosen)]),
            left,
            right: circuit.divide(&rest, v)?,
            slide: (circuit.integer(&p)?, circuit.integer(&q)?),
        })
    }
}

/// x / unit modulo a number that is prime to the unit.
pub(crate) fn divide_modulo(
    x: &BigInt,
    unit: &BigInt,
    modulus: &BigInt,
    circuit: &Circuit,
) -> Result<BigInt> {
    if x.is_zero() {
        return Ok(BigInt::ZERO);
    }
    let bigs = circuit.bigs();
    let (_, inverse) = bigs.bezout(unit, modulus)?;
    bigs.remainder(&bigs.multiply(x, &inverse)?, modulus)
}
