//! Membership in H = ⟨a₁ t, …, a_k t⟩, by following a reduced word through the right cosets of H.
//!
//! The *state* n is the coset H t⁻ⁿ. These cosets are distinct, and a word lies in H if it leads from 0 to 0.
//! Since a_i t lies in H,
//!
//! ```text
//! H t⁻ⁿ a_i = H t⁻¹ u_iⁿ.
//! ```
//!
//! That is the state [φ_i(n)](super::states), unless i ≥ 3 and n < 0. By Britton's lemma, a reduced word can come
//! back to a state only if it crosses each of its letters a_i between two such cosets. So it is cut at the
//! letters of the highest level, and the pieces between them are followed one level lower.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::base::u_power;
use super::states::{NODE_BYTES, State};
use super::{HydraBase, T};
use crate::circuit::Arithmetic;
use crate::splitting::direction;
use crate::word::Syllable;
use crate::{Group, Integer, Limit, Result, Sign, Word};

/// An exponent of t or a₁ may have so many bits.
const MOST_BITS: u64 = 1 << 20;

/// The part of a word between two neighbouring letters of its highest level, or at one of its ends.
pub(super) struct Piece<'a> {
    /// The sign of the letter before it.
    pub before: Option<Sign>,
    pub word: &'a [Syllable],
    /// The sign of the letter after it.
    pub after: Option<Sign>,
    /// The word from the syllable of that letter on, and how many letters of the syllable come before the piece.
    pub onward: (&'a [Syllable], u64),
}

/// The number of letters in a syllable, or `u64::MAX` if that is larger.
pub(super) fn letter_count(syllable: &Syllable) -> u64 {
    syllable.1.as_inline().map_or(u64::MAX, i64::unsigned_abs)
}

pub(super) fn highest_level(word: &[Syllable]) -> usize {
    word.iter().map(|syllable| syllable.0).max().unwrap_or(T)
}

/// Cuts a word at each letter of this level.
pub(super) fn pieces(level: usize, word: &[Syllable]) -> impl Iterator<Item = Piece<'_>> {
    let mut next = Some((None, word, 0));
    std::iter::from_fn(move || {
        let (before, rest, passed) = next?;
        let (word, rest) = rest.split_at(rest.iter().position(|x| x.0 == level).unwrap_or(rest.len()));
        let after = rest.first().map(|run| direction(&run.1));
        next = rest.split_first().map(|(run, beyond)| {
            if passed + 1 < letter_count(run) { (after, rest, passed + 1) } else { (after, beyond, 0) }
        });
        Some(Piece { before, word, after, onward: (rest, passed) })
    })
}

/// The most letters of level i − 1 that a power of u_i can cancel at one end of a word, from which the
/// syllables are given. They must have this sign, and no more than two of one syllable can go.
fn cancellable<'a>(level: usize, sign: Sign, syllables: impl Iterator<Item = &'a Syllable>) -> u64 {
    let runs = syllables.filter(|run| run.0 == level - 1).take_while(|run| direction(&run.1) == sign);
    runs.map(|run| letter_count(run).min(2)).sum()
}

impl HydraBase {
    /// Tells whether a reduced word lies in H.
    pub(super) fn leads_home(&self, word: &Word) -> Result<bool> {
        let mut state = State::zero(self.circuit());
        Ok(self.follow(&mut state, word.syllables())? && state.as_plain().is_some_and(Zero::is_zero))
    }

    /// Follows a reduced word from a state, and tells whether it leads to a state.
    fn follow(&self, state: &mut State, word: &[Syllable]) -> Result<bool> {
        self.circuit().budget().spend(word.len())?;
        let level = highest_level(word);
        if level <= 2 {
            return self.follow_low_letters(state, word);
        }
        for piece in pieces(level, word) {
            if !self.pass(level, state, &piece)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The letter t subtracts 1, the letter a₁ adds 1, and a₂ is φ₂. So whole syllables are taken at once.
    fn follow_low_letters(&self, state: &mut State, word: &[Syllable]) -> Result<bool> {
        let (circuit, mut sum) = (self.circuit(), Integer::zero());
        for (level, exponent) in word {
            match *level {
                T => circuit.add_to(&mut sum, circuit.negate(exponent)?)?,
                1 => circuit.add_to(&mut sum, exponent.clone())?,
                _ => {
                    state.add(self.plain(&std::mem::take(&mut sum))?)?;
                    let times = exponent.to_i64().map(i64::unsigned_abs);
                    let times = times.ok_or_else(|| self.too_long(i64::BITS as u64 - 1))?;
                    if exponent.sign().is_gt() {
                        state.double(times)?;
                    } else if !state.halve(times)? {
                        return Ok(false);
                    }
                }
            }
        }
        if !sum.is_zero() {
            state.add(self.plain(&sum)?)?;
        }
        Ok(true)
    }

    fn plain(&self, exponent: &Integer) -> Result<BigInt> {
        exponent.to_short_bigint(MOST_BITS as f64).ok_or_else(|| self.too_long(MOST_BITS))
    }

    pub(super) fn too_long(&self, most_bits: u64) -> crate::Error {
        self.circuit().budget().exceed(Limit::Size, "bits in an exponent", most_bits + 1, most_bits)
    }

    /// Follows a piece, together with the letter before it if that is a_i and the letter after it if that is
    /// a_i⁻¹. On their other sides, those letters have states.
    ///
    /// Negative states are avoided by writing a_i as t⁻ᵐ a_i u_i⁻ᵐ, and a_i⁻¹ as u_iᵐ a_i⁻¹ tᵐ. The coset
    /// H t⁻¹ u_i⁻ᵐ lies m edges out in a tree, so a piece that leaves or reaches it must cancel m letters of that power.
    pub(super) fn pass(&self, level: usize, state: &mut State, piece: &Piece) -> Result<bool> {
        let (circuit, mut lift_before, mut lift_after) = (self.circuit(), 0, 0);
        if piece.before == Some(Sign::Plus) {
            if let Some(n) = state.as_plain().filter(|n| level > 2 && n.is_negative()) {
                lift_before = n.magnitude().to_u64().unwrap_or(u64::MAX);
                if lift_before > cancellable(level, Sign::Plus, piece.word.iter()) {
                    return Ok(false);
                }
                state.add(lift_before)?;
            }
            state.apply(level)?;
        }
        if level > 2 && piece.after == Some(Sign::Minus) {
            lift_after = cancellable(level, Sign::Minus, piece.word.iter().rev());
        }

        let arrives = if lift_before == 0 && lift_after == 0 {
            self.follow(state, piece.word)?
        } else {
            let mut word = u_power(level, &-Integer::from(lift_before), circuit)?;
            word.extend(piece.word.iter().cloned());
            word.append(u_power(level, &lift_after.into(), circuit)?);
            let _held = circuit.budget().hold(2 * word.bytes())?;
            self.follow(state, self.reduced(&word)?.syllables())?
        };

        match (arrives, piece.after, piece.onward) {
            (true, Some(Sign::Minus), _) => {
                Ok(state.undo(level)? && state.add(-i128::from(lift_after)).map(|()| true)?)
            }
            // Each letter of the run ahead may add a node.
            (true, Some(Sign::Plus), ([run, ..], 0)) if level > 2 && letter_count(run) > 1 => {
                let nodes = letter_count(run).try_into().unwrap_or(usize::MAX);
                circuit.budget().admit(nodes.saturating_mul(NODE_BYTES)).map(|()| true)
            }
            _ => Ok(arrives),
        }
    }
}
