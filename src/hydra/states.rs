//! Integers that grow like Ackermann's function.
//!
//! The functions are φ₂(n) = 2n + 1 for every n, and for i ≥ 3 and n ≥ 0
//!
//! ```text
//! φ_i(0) = 1,    φ_i(n + 1) = φ_(i−1)(φ_i(n)) + 1,    so that φ₃(n) = 3·2ⁿ − 2.
//! ```
//!
//! A number is a plain integer, or a *node* φ_i(x) + c with a level i ≥ 3, a number x ≥ 0 and a plain offset c.
//! In a node, φ_i(x) is at least 2^(64 + bits(c)). So a node is positive and beyond any machine word, and it is a
//! value of φ_i only if c = 0, since the gaps between those values are larger than c.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::limits::Lease;
use crate::{Circuit, Result};

/// The bits by which a node's φ_i(x) exceeds its offset.
const MARGIN: u64 = 64;
/// What a node takes, with the spare room of its list and a short offset.
pub(super) const NODE_BYTES: usize = 2 * size_of::<Node>() + 16;

/// The function x ↦ φ_level(x) + offset.
#[derive(Debug)]
struct Node {
    level: usize,
    offset: BigInt,
}

impl Node {
    fn bytes(&self) -> usize {
        NODE_BYTES + self.offset.bits() as usize / 8
    }
}

/// A number: the nodes applied in turn to a plain integer. One value can be written in many ways.
///
/// After an error, or an inverse that does not exist, the value is arbitrary.
#[derive(Debug)]
pub(super) struct State<'a> {
    plain: BigInt,
    nodes: Vec<Node>,
    circuit: &'a Circuit,
    lease: Option<Lease>,
}

/// Returns φ_level(n) for n ≥ 0, or `None`, which promises that it is at least 2^bits.
fn phi_if_short(level: usize, n: &BigInt, bits: u64) -> Option<BigInt> {
    let n = n.to_u64().filter(|&n| n < bits)?;
    if level == 3 {
        return Some((BigInt::from(3) << n) - 2);
    }
    (0..n).try_fold(BigInt::one(), |value, _| Some(phi_if_short(level - 1, &value, bits)? + 1))
}

impl<'a> State<'a> {
    pub fn zero(circuit: &'a Circuit) -> Self {
        Self { plain: BigInt::zero(), nodes: Vec::new(), circuit, lease: None }
    }

    /// The value, unless it is a node. A value below 2^63 never is.
    pub fn as_plain(&self) -> Option<&BigInt> {
        self.nodes.is_empty().then_some(&self.plain)
    }

    /// Replaces x by φ_level(x) + offset. No node is made anywhere else.
    ///
    /// If x is itself a node, φ_level(x) has more bits than any offset in memory.
    fn push(&mut self, level: usize, offset: BigInt) -> Result<()> {
        self.circuit.budget().round()?;
        if let Some(value) = self.as_plain().and_then(|x| phi_if_short(level, x, MARGIN + offset.bits())) {
            self.plain = value + offset;
            return Ok(());
        }
        let node = Node { level, offset };
        let lease = self.lease.get_or_insert_with(|| self.circuit.budget().lease());
        lease.resize(lease.bytes() + node.bytes())?;
        self.nodes.push(node);
        Ok(())
    }

    /// Replaces φ_i(x) + c by x and returns that node, if this is a node of at least the given level.
    fn pop(&mut self, least_level: usize) -> Option<Node> {
        let node = self.nodes.pop_if(|node| node.level >= least_level)?;
        if let Some(lease) = &mut self.lease {
            lease.force(lease.bytes() - node.bytes());
        }
        Some(node)
    }

    pub fn add(&mut self, summand: impl Into<BigInt>) -> Result<()> {
        match self.pop(3) {
            Some(node) => self.push(node.level, node.offset + summand.into()),
            None => {
                self.plain += summand.into();
                Ok(())
            }
        }
    }

    /// Rewrites the number so that it is plain or a node of at most this level, by the recursion for φ_i.
    fn lower(&mut self, level: usize) -> Result<()> {
        while let Some(node) = self.pop(level + 1) {
            self.add(-1)?;
            self.push(node.level, BigInt::zero())?;
            self.push(node.level - 1, node.offset + 1)?;
        }
        Ok(())
    }

    /// Applies φ₂ so many times: n + 1 is doubled each time.
    pub fn double(&mut self, times: u64) -> Result<()> {
        let circuit = self.circuit;
        let doubled = |n: BigInt| {
            if n.is_zero() {
                return Ok(n);
            }
            circuit.bigs().admit(n.bits() as f64 + times as f64).map(|()| n << times)
        };
        self.lower(3)?;
        match self.pop(3) {
            // φ₃(x) + c + 1 = 3·2^x + (c − 1)
            Some(node) => {
                self.add(times)?;
                self.push(3, doubled(node.offset - 1)? + 1)
            }
            None => {
                self.plain = doubled(std::mem::take(&mut self.plain) + 1)? - 1;
                Ok(())
            }
        }
    }

    /// Undoes [`double`](Self::double), and tells whether that is possible.
    pub fn halve(&mut self, times: u64) -> Result<bool> {
        self.lower(3)?;
        let node = self.pop(3);
        let is_node = node.is_some();
        let even: BigInt = node.map_or_else(|| std::mem::take(&mut self.plain) + 1, |node| node.offset - 1);
        self.circuit.bigs().admit(even.bits() as f64)?;
        if even.trailing_zeros().is_some_and(|zeros| zeros < times) {
            return Ok(false);
        }
        let half = if even.is_zero() { even } else { even >> times };
        if !is_node {
            self.plain = half - 1;
            return Ok(true);
        }
        self.add(-BigInt::from(times))?;
        if self.as_plain().is_some_and(Signed::is_negative) {
            return Ok(false);
        }
        self.push(3, half + 1).map(|()| true)
    }

    /// Applies φ_level. Above level 2 the number must not be negative.
    pub fn apply(&mut self, level: usize) -> Result<()> {
        if level == 2 { self.double(1) } else { self.push(level, BigInt::zero()) }
    }

    /// Applies the inverse of φ_level, and tells whether the number is a value of that function.
    pub fn undo(&mut self, level: usize) -> Result<bool> {
        if level == 2 {
            return self.halve(1);
        }
        // The recursion for φ_level is run backwards, until it shows the argument.
        for steps in 0_u64.. {
            self.circuit.budget().round()?;
            self.lower(level)?;
            if let Some(node) = self.pop(level) {
                return self.add(steps).map(|()| node.offset.is_zero());
            }
            if level == 3 {
                return self.undo_third_on_plain();
            }
            if self.as_plain().is_some_and(One::is_one) {
                self.plain = steps.into();
                return Ok(true);
            }
            self.add(-1)?;
            if !self.undo(level - 1)? {
                break;
            }
        }
        Ok(false)
    }

    /// Replaces 3·2ⁿ − 2 by n.
    fn undo_third_on_plain(&mut self) -> Result<bool> {
        self.circuit.bigs().admit(self.plain.bits() as f64)?;
        let multiple: BigInt = std::mem::take(&mut self.plain) + 2;
        let Some(n) = multiple.trailing_zeros() else { return Ok(false) };
        self.plain = n.into();
        Ok(multiple >> n == 3.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// φ_level(n) by its definition alone.
    fn phi(level: usize, n: &BigInt) -> BigInt {
        match level {
            2 => 2 * n + 1,
            _ => (0..n.to_u64().unwrap()).fold(BigInt::one(), |value, _| phi(level - 1, &value) + 1),
        }
    }

    fn value(state: &State) -> BigInt {
        state.nodes.iter().fold(state.plain.clone(), |x, node| {
            let large = phi(node.level, &x);
            assert!(large.bits() > MARGIN + node.offset.bits());
            large + &node.offset
        })
    }

    /// φ_level(x) + offset.
    fn number(circuit: &Circuit, (level, x, offset): (usize, u64, i128)) -> State<'_> {
        let mut state = State::zero(circuit);
        state.add(x).unwrap();
        state.apply(level).unwrap();
        state.add(offset).unwrap();
        state
    }

    #[test]
    fn the_operations_agree_with_big_integers_on_both_sides_of_the_margin() {
        let circuit = Circuit::default();
        let tables = [(3, 200), (4, 3), (5, 1)]
            .map(|(level, most)| (level, (0..=most).map(|n| phi(level, &n.into())).collect::<Vec<_>>()));
        let arguments =
            [(2, 0), (2, 9), (3, 0), (3, 63), (3, 64), (3, 66), (3, 70), (3, 95), (3, 200), (4, 2), (4, 3)];
        for (level, x) in arguments {
            for offset in [-20, -3, -2, -1, 0, 1, 2, 3, 17, -(1 << 30) + 1, (1 << 100) + 1, -(3 << 95)] {
                let make = || number(&circuit, (level, x, offset));
                let n = phi(level, &x.into()) + offset;
                assert_eq!(value(&make()), n);
                for times in [1, 2, 4, 30, 64, 95, 96, 201] {
                    let (mut doubled, mut halved) = (make(), make());
                    doubled.double(times).unwrap();
                    assert_eq!(value(&doubled) + 1, (&n + 1) << times);
                    let is_even = ((&n + 1) >> times) << times == &n + 1;
                    assert_eq!(halved.halve(times), Ok(is_even));
                    assert!(!is_even || (value(&halved) + 1) << times == &n + 1);
                }
                for (inverted, values) in &tables {
                    let argument = values.iter().position(|value| *value == n).map(BigInt::from);
                    let mut state = make();
                    assert_eq!(state.undo(*inverted).unwrap().then(|| value(&state)), argument);
                }
            }
        }
    }

    #[test]
    fn a_value_is_recognised_when_it_is_reached_by_the_recursion() {
        let circuit = Circuit::default();
        for level in 3..9 {
            let mut state = number(&circuit, (level, 100, 0));
            for _ in 0..5 {
                state.apply(level - 1).unwrap();
                state.add(1).unwrap();
            }
            assert_eq!(state.undo(level), Ok(true));
            assert_eq!(state.as_plain(), Some(&105.into()));
        }
    }
}
