//! Graphs of cyclic groups, by their orders and exponents.

use std::fmt::{self, Debug};

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::shape::Shape;
use crate::any::{Size, Sketch};
use crate::group::numbered;
use crate::groups::{Cyclic, InfiniteCyclic};
use crate::{AnyGroup, Circuit, GraphOfGroups, Result, Shareable, Subgroups, Word};

/// The two powers, as (vertex, exponent), that an edge identifies. A stable letter s has
/// s · second · s⁻¹ = first.
pub(crate) type Powers = [(usize, BigInt); 2];

/// A graph of cyclic groups. Its generators are those of the vertices, and then the stable letters.
#[derive(Clone, Debug, Default)]
pub(crate) struct CyclicGraph {
    /// The order of each vertex group, with 0 for Z.
    pub orders: Vec<BigInt>,
    pub stable: Vec<Powers>,
    pub forest: Vec<Powers>,
}

/// Whether m / n is ±q^k for an integer k. Crossing such an edge only shifts the digits of an exponent.
fn is_shift(m: &BigInt, n: &BigInt, base: u64) -> bool {
    let larger = m.abs().max(n.abs());
    let smaller = m.abs().min(n.abs());
    let (ratio, rest) = larger.div_rem(&smaller);
    let is_power = |ratio: u64| base.checked_pow(ratio.ilog(base)) == Some(ratio);
    rest.is_zero() && larger.to_i64().is_some() && (ratio.is_one() || ratio.to_u64().is_some_and(is_power))
}

impl CyclicGraph {
    /// BS(m,n), on a and t.
    pub fn solitar(m: &BigInt, n: &BigInt) -> Self {
        Self {
            orders: vec![BigInt::ZERO],
            stable: vec![[(0, n.clone()), (0, m.clone())]],
            forest: Vec::new(),
        }
    }

    /// Whether a power circuit in this base serves better than big integers.
    pub fn takes_towers(&self, base: u64) -> bool {
        let mut edges = self.stable.iter().chain(&self.forest);
        !self.stable.is_empty()
            && self.orders.iter().all(Zero::is_zero)
            && edges.all(|[x, y]| is_shift(&x.1, &y.1, base))
    }

    fn on<G: Subgroups + Clone + Debug + Shareable>(
        &self,
        vertex: impl Fn(&BigInt) -> G,
    ) -> Result<GraphOfGroups<G>> {
        let mut graph = GraphOfGroups::builder();
        let circuit = vertex(&BigInt::ZERO).circuit().clone();
        for order in &self.orders {
            graph.vertex(vertex(order));
        }
        let word = |exponent| circuit.integer(exponent).map(|exponent| Word::new([(0, exponent)]));
        for [first, second] in &self.stable {
            graph.stable_edge("s", second.0, first.0, [(word(&second.1)?, word(&first.1)?)])?;
        }
        for [first, second] in &self.forest {
            graph.edge(second.0, first.0, [(word(&second.1)?, word(&first.1)?)])?;
        }
        graph.build()
    }
}

impl Shape for CyclicGraph {
    fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        if self.takes_towers(circuit.base()) {
            AnyGroup::part(self.on(|_| InfiniteCyclic(circuit.clone()))?.0)
        } else {
            AnyGroup::part(self.on(|order| Cyclic::new(order.clone(), circuit.clone()))?.0)
        }
    }

    fn size(&self, circuit: &Circuit) -> Result<Size> {
        if !self.stable.is_empty() || self.orders.iter().any(Zero::is_zero) {
            return Ok(Size::Infinite);
        }
        // A tree of finite groups is finite only if its largest vertex group is all of it. Seen from that
        // vertex, each edge group must then be the whole group at its far end, so that their orders cancel.
        let mut excess: BigInt = self.orders.iter().sum();
        for [(vertex, exponent), _] in &self.forest {
            excess -= Cyclic::new(self.orders[*vertex].clone(), circuit.clone()).order_of_power(exponent)?;
        }
        Ok(if self.orders.iter().max() == Some(&excess) { Size::Finite(excess) } else { Size::Infinite })
    }

    fn names(&self) -> Vec<String> {
        [numbered("x", self.orders.len()), numbered("s", self.stable.len())].concat()
    }

    fn sketch(&self, names: &[String]) -> Sketch {
        let mut sketch = Sketch::default();
        for (order, name) in self.orders.iter().zip(names) {
            let kind = if order.is_zero() { "Z".into() } else { format!("Z/{order}") };
            sketch.include(Sketch::vertex(std::slice::from_ref(name), &kind));
        }
        let mut letters = names[self.orders.len()..].iter().map(String::as_str);
        for [first, second] in self.stable.iter().chain(&self.forest) {
            let pair = (Word::new([(0, second.1.clone())]), Word::new([(1, first.1.clone())]));
            let ends = [second.0, first.0];
            sketch.join(ends, letters.next(), vec![pair], &ends.map(|end| names[end].clone()));
        }
        sketch
    }
}

impl fmt::Display for CyclicGraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("graph of cyclic groups")
    }
}
