//! Numbers modulo a machine word m.
//!
//! From the 64th on, the powers of q repeat modulo m with the period φ(m), even where q and m share
//! a factor. So exponents matter only modulo φ(m), theirs modulo φ(φ(m)), and so on. The descent ends
//! at a modulus that divides the span, after at most 64 levels, however tall the circuit is.

use rustc_hash::FxHashMap;

use super::{Arena, DigitTerm, NodeKey, Operand, Power};
use crate::Result;
use crate::circuit::modular;

/// No prime divides a machine word this often.
const PREPERIOD: u64 = 64;

/// What was worked out since the last collection.
#[derive(Debug, Default)]
pub struct Residues {
    totients: FxHashMap<u64, u64>,
    /// The exponent of a node, by the node and the modulus.
    exponents: FxHashMap<(NodeKey, u64), u64>,
}

impl Residues {
    pub fn bytes(&self) -> usize {
        const ENTRY_BYTES: usize = 28;
        (self.totients.capacity() + self.exponents.capacity()) * ENTRY_BYTES
    }
}

impl Arena {
    /// A number modulo a positive word. The radix must be the standard one, in which every node
    /// but 1 has an exponent far above the preperiod.
    pub fn residue(&mut self, number: &Operand, modulus: u64) -> Result<u64> {
        let terms = self.terms(&number.high)?;
        let high = self.residue_of_terms(&terms, modulus)?;
        self.settle_account()?;
        Ok(modular::add(high, modular::reduce(number.low, modulus), modulus))
    }

    fn residue_of_terms(&mut self, terms: &[DigitTerm], modulus: u64) -> Result<u64> {
        self.spend(terms.len())?;
        let (mut sum, mut below) = (0, None::<(Power, u64)>);
        for term in terms.iter().rev() {
            // Along a chain, each power is a short step from the one below.
            let power = match below {
                Some((lower, residue)) if lower.node == term.power.node => {
                    let gap = term.power.offset.abs_diff(lower.offset);
                    modular::multiply(residue, modular::power(self.radix.base as u64, gap, modulus), modulus)
                }
                _ => self.residue_of_power(term.power, modulus)?,
            };
            below = Some((term.power, power));
            let product = modular::multiply(modular::reduce(term.digit, modulus), power, modulus);
            sum = modular::add(sum, product, modulus);
        }
        Ok(sum)
    }

    fn residue_of_power(&mut self, power: Power, modulus: u64) -> Result<u64> {
        let base = self.radix.base as u64;
        if power.node == self.one && (power.offset as u64) < PREPERIOD {
            return Ok(modular::power(base, power.offset as u64, modulus));
        }
        let period = *self.residues.totients.entry(modulus).or_insert_with(|| modular::totient(modulus));
        let high = self.residue_of_exponent(power.node, period)?;
        let in_cycle = modular::add(high, modular::reduce(power.offset - PREPERIOD as i64, period), period);
        let start = modular::power(base, PREPERIOD, modulus);
        Ok(modular::multiply(start, modular::power(base, in_cycle, modulus), modulus))
    }

    /// The value of a node's successor marking modulo a positive word, in the standard radix.
    pub fn residue_of_exponent(&mut self, node: NodeKey, modulus: u64) -> Result<u64> {
        if node == self.one || self.radix.divides_span(modulus) {
            return Ok(0);
        }
        if let Some(&known) = self.residues.exponents.get(&(node, modulus)) {
            return Ok(known);
        }
        let successors = self.nodes[node].successors.clone();
        let residue = self.residue_of_terms(&successors, modulus)?;
        self.residues.exponents.insert((node, modulus), residue);
        self.grew = true;
        self.settle_account()?;
        Ok(residue)
    }
}
