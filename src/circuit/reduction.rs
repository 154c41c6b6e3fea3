//! ExtendTree: the way from a [`Dag`] into a [`Circuit`].

use rustc_hash::FxHashSet;

use super::arena::{Arena, Number, Power};
use super::{Circuit, Dag, Integer, Marking, NodeId, TreeRepresentation};
use crate::{Error, Result};

/// The nodes of a [`Dag`], taken into a [`Circuit`] by [`Circuit::extend_tree`].
#[derive(Clone, Debug)]
pub struct Reduction {
    circuit: Circuit,
    powers: Powers,
    /// A marking of all their nodes, which keeps them from being reclaimed.
    _keeper: Integer,
}

/// The value of each node of a dag.
#[derive(Clone, Debug)]
struct Powers(Vec<(NodeId, Power)>);

impl Powers {
    fn of(&self, node: NodeId) -> Result<Power> {
        self.0.get(node.index()).filter(|own| own.0 == node).map(|own| own.1).ok_or(Error::Foreign)
    }

    fn sum(&self, arena: &mut Arena, marking: &Marking) -> Result<Number> {
        let mut sum = arena.number(0)?;
        marking.terms().try_for_each(|(node, digit)| arena.add_term(&mut sum, digit, self.of(node)?))?;
        Ok(sum)
    }
}

impl Circuit {
    /// Gives each node of a dag a node of the same value in this circuit. This is the paper's
    /// ExtendTree. The integers that are here already keep their values. On a new circuit it is
    /// MakeTree, and tests whether a dag is a power circuit.
    ///
    /// It costs about O(log n) for each arc, where n counts the nodes.
    ///
    /// # Errors
    /// Fails with [`Error::Cycle`] if the dag has a cycle, with [`Error::NotPowerCircuit`] if a node
    /// has a negative exponent, with [`Error::Invalid`] if the bases differ, or if a limit is reached.
    pub fn extend_tree(&self, dag: &Dag) -> Result<Reduction> {
        if dag.base() != self.base() {
            return Err(Error::invalid(format!(
                "the dag has base {}, and the circuit {}",
                dag.base,
                self.base()
            )));
        }
        let order = dag.bottom_up()?;
        let mut powers = Powers(Vec::new());
        let keeper = self.make(|locked| {
            let arena = &mut *locked.arena;
            powers.0.extend(dag.nodes().map(|node| (node, arena.unit())));
            let mut keeper = arena.number(0)?;
            let mut kept = FxHashSet::default();
            for node in order {
                arena.spend(1)?;
                let exponent = powers.sum(arena, &dag.nodes[node].1)?;
                let power = arena.exponential(&exponent.as_operand())?;
                if arena.compare_powers(power, arena.unit()).is_lt() {
                    return Err(Error::NotPowerCircuit(node));
                }
                powers.0[node].1 = power;
                if kept.insert(power.node) {
                    arena.add_term(&mut keeper, 1, Power { offset: arena.radix.max, ..power })?;
                }
            }
            Ok(keeper)
        })?;
        Ok(Reduction { circuit: self.clone(), powers, _keeper: keeper })
    }
}

impl Reduction {
    /// Returns the value ε(M) of a marking. In base 2, the compact marking of that value has no greater
    /// weight than M.
    ///
    /// # Errors
    /// Fails with [`Error::Foreign`] for a node that was not in the dag, or if a limit is reached.
    pub fn value(&self, marking: &Marking) -> Result<Integer> {
        self.circuit.make(|locked| self.powers.sum(locked.arena, marking))
    }

    /// Returns the exponent ε(Λ) of a node, which is the logarithm of its value.
    ///
    /// # Errors
    /// Fails in the same cases as [`value`](Self::value).
    pub fn exponent(&self, node: NodeId) -> Result<Integer> {
        self.circuit.make(|locked| locked.arena.logarithm(self.powers.of(node)?))
    }

    /// Tells whether a marking is compact. In base 2 that means that no marked node equals or doubles
    /// another.
    ///
    /// # Errors
    /// Fails in the same cases as [`value`](Self::value).
    pub fn is_compact(&self, marking: &Marking) -> Result<bool> {
        self.circuit.read(|locked| {
            let value = self.powers.sum(locked.arena, marking)?;
            let compact = locked.arena.digits(&value.as_operand())?;
            let mut missing: FxHashSet<_> = compact.iter().map(|term| (term.power, term.digit)).collect();
            for (node, digit) in marking.terms() {
                if !missing.remove(&(self.powers.of(node)?, digit)) {
                    return Ok(false);
                }
            }
            Ok(missing.is_empty())
        })
    }

    /// Returns the reduced circuit, with a node for every node of the dag, and these markings.
    ///
    /// # Errors
    /// Fails in the same cases as [`value`](Self::value).
    pub fn tree_representation<'a, Name: Into<String>>(
        &self,
        markings: impl IntoIterator<Item = (Name, &'a Marking)>,
    ) -> Result<TreeRepresentation> {
        let mut roots = Vec::new();
        for (name, marking) in markings {
            roots.push((name.into(), self.value(marking)?));
        }
        let named = roots.len();
        for &(node, _) in &self.powers.0 {
            roots.push((String::new(), self.value(&[(node, 1)].into())?));
        }
        let mut tree = self.circuit.tree_representation(roots.iter().map(|(name, x)| (name.as_str(), x)))?;
        tree.markings.truncate(named);
        Ok(tree)
    }
}
