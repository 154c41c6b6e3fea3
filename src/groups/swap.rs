//! The algebra Z\[1/q\] ⋊ Z with swapping, and its word problem.

use std::collections::VecDeque;
use std::ops::Mul;

use super::{Semidirect, Triple};
use crate::{Group, Integer, Integers, Result};

/// A term of the paper's algebra with swapping. It is built from [`Triple`]s by products, inverses and
/// [swaps](Semidirect::swap).
///
/// ```
/// use britton::groups::{Semidirect, Term, Triple};
/// use britton::{Circuit, Integer};
///
/// let group = Semidirect::new(Circuit::default());
/// let a = Term::from(Triple::a_power(Integer::from(1)));
/// let t = a.clone().swap();
/// let doubled = t.clone() * a.clone() * t.clone().inverse();
/// assert_eq!(group.terms_equal(&doubled, &(a.clone() * a.clone()))?, Some(true));
/// assert!(group.evaluate_term(&(t.inverse() * a).swap())?.is_none());
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Term<Int = Integer> {
    /// Each operation follows its operands, so that no depth needs recursion.
    postfix: VecDeque<Symbol<Int>>,
}

#[derive(Clone, Debug)]
enum Symbol<Int> {
    Constant(Triple<Int>),
    Product,
    Inverse,
    Swap,
}

impl<Int> Term<Int> {
    /// Returns the term for the inverse of this one.
    #[must_use]
    pub fn inverse(self) -> Self {
        self.then(Symbol::Inverse)
    }

    /// Returns the term for the swap of this one.
    #[must_use]
    pub fn swap(self) -> Self {
        self.then(Symbol::Swap)
    }

    fn then(mut self, symbol: Symbol<Int>) -> Self {
        self.postfix.push_back(symbol);
        self
    }
}

impl<Int> From<Triple<Int>> for Term<Int> {
    fn from(constant: Triple<Int>) -> Self {
        Self { postfix: [Symbol::Constant(constant)].into() }
    }
}

impl<Int> Mul for Term<Int> {
    type Output = Self;

    fn mul(mut self, mut other: Self) -> Self {
        if self.postfix.len() >= other.postfix.len() {
            self.postfix.append(&mut other.postfix);
            return self.then(Symbol::Product);
        }
        self.postfix.into_iter().rev().for_each(|symbol| other.postfix.push_front(symbol));
        other.then(Symbol::Product)
    }
}

impl<Z: Integers> Semidirect<Z> {
    /// Returns the value of a term, or `None` if a swap in it is undefined.
    ///
    /// # Errors
    /// Fails only if a [limit](crate::Limit) is reached.
    pub fn evaluate_term(&self, term: &Term<Z::Int>) -> Result<Option<Triple<Z::Int>>> {
        let mut waiting = Vec::new();
        let mut value = self.identity();
        for symbol in term.postfix.iter() {
            self.circuit().budget().round()?;
            match symbol {
                Symbol::Constant(constant) => waiting.push(std::mem::replace(&mut value, constant.clone())),
                Symbol::Product => {
                    let right = std::mem::replace(&mut value, waiting.pop().unwrap_or_default());
                    self.multiply(&mut value, right)?;
                }
                Symbol::Inverse => self.invert(&mut value)?,
                Symbol::Swap => match self.swap(value)? {
                    Some(swapped) => value = swapped,
                    None => return Ok(None),
                },
            }
        }
        Ok(Some(value))
    }

    /// Solves the word problem of the algebra: tells whether two terms have the same value, or returns
    /// `None` if either is undefined.
    ///
    /// # Errors
    /// Fails only if a [limit](crate::Limit) is reached.
    pub fn terms_equal(&self, left: &Term<Z::Int>, right: &Term<Z::Int>) -> Result<Option<bool>> {
        let values = self.evaluate_term(left)?.zip(self.evaluate_term(right)?);
        values.map(|(left, right)| self.equal(&left, &right)).transpose()
    }
}
