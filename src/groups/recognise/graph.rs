//! Graphs of cyclic groups: relators xⁿ, x^m = yⁿ, and s x^m s⁻¹ = yⁿ with s in no other relator.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, Zero};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::relator::{Conjugation, Relator};
use super::{Component, Match, Shape};
use crate::groups::cyclic_graph::{CyclicGraph, Edge};
use crate::groups::gluing::End;
use crate::groups::{Cyclic, Family};
use crate::{Circuit, Result, Sign};

/// The two powers, as (vertex, exponent), that an edge identifies: first `from`, then `to`.
type Powers = [(usize, BigInt); 2];

#[derive(Debug, Default)]
pub struct Plan {
    orders: Vec<BigInt>,
    stable: Vec<Powers>,
    forest: Vec<Powers>,
}

impl Plan {
    fn edge(&self, powers: &Powers, circuit: &Circuit) -> Edge {
        let [from, to] = powers.clone().map(|(vertex, exponent)| {
            (vertex, End::new(Cyclic::new(self.orders[vertex].clone(), circuit.clone()), exponent))
        });
        Edge { from, to }
    }

    pub(super) fn build(&self, circuit: &Circuit) -> CyclicGraph {
        let vertices = self.orders.iter().map(|order| Cyclic::new(order.clone(), circuit.clone())).collect();
        let edges = |list: &[Powers]| list.iter().map(|powers| self.edge(powers, circuit)).collect();
        CyclicGraph::new(vertices, edges(&self.stable), edges(&self.forest))
    }

    /// The named family that this is, if any, with its generators among the plan's.
    fn family(&self) -> Option<(Family, Vec<(usize, Sign)>)> {
        let sign = |exponent: &BigInt| Sign::minus_if(exponent.is_negative());
        let plain = vec![(0, Sign::Plus), (1, Sign::Plus)];
        match (&self.orders[..], &self.stable[..], &self.forest[..]) {
            ([order], [], []) => Some((Family::Cyclic(order.clone()), plain[..1].to_vec())),
            ([order], [[(_, n), (_, m)]], []) if order.is_zero() => {
                Some((Family::BaumslagSolitar(m.abs(), n * i64::from(sign(m))), plain))
            }
            (orders @ [_, _], [], [ends]) => {
                let mut ends = ends.clone();
                ends.sort_by_key(|end| (&orders[end.0], end.0));
                let letters = ends.iter().map(|(vertex, exponent)| (*vertex, sign(exponent))).collect();
                let [p, q] = ends.each_ref().map(|end| end.1.abs());
                if orders.iter().all(Zero::is_zero) {
                    return Some((Family::Torus(p, q), letters));
                }
                let sl2z = [4, 6, 2, 3].map(BigInt::from);
                ([&orders[ends[0].0], &orders[ends[1].0], &p, &q] == sl2z.each_ref())
                    .then_some((Family::Sl2z, letters))
            }
            _ => None,
        }
    }
}

pub(super) fn recognise(component: &Component, circuit: &Circuit) -> Result<Match> {
    let mut mentions: FxHashMap<usize, usize> = FxHashMap::default();
    for relator in &component.relators {
        let generators: FxHashSet<usize> = relator.syllables.iter().map(|syllable| syllable.0).collect();
        generators.into_iter().for_each(|generator| *mentions.entry(generator).or_default() += 1);
    }
    // A relator of no known form is the likeliest culprit, so it is named before any other.
    let is_formless =
        |relator: &&Relator| relator.syllables.len() > 2 && relator.conjugations().next().is_none();
    if let Some(relator) = component.relators.iter().find(is_formless) {
        return Err(relator.refuse("this relator fits no supported group, together with the others"));
    }
    let mut loops = Vec::new();
    for relator in component.relators.iter().filter(|relator| relator.syllables.len() > 2) {
        let found =
            relator.conjugations().filter(|found| mentions[&found.s] == 1).max_by_key(|found| found.s);
        loops.push((
            relator,
            found.ok_or(relator.refuse("the conjugating letter of this relator is in another one too"))?,
        ));
    }
    let stable: FxHashSet<usize> = loops.iter().map(|(_, found)| found.s).collect();
    let vertices: Vec<usize> = component.generators.iter().copied().filter(|x| !stable.contains(x)).collect();
    let index: FxHashMap<usize, usize> = vertices.iter().copied().zip(0..).collect();
    let at_vertex = |(generator, exponent): (usize, BigInt)| (index[&generator], exponent);

    let mut plan = Plan { orders: vec![BigInt::ZERO; vertices.len()], ..Plan::default() };
    let (mut trees, mut sources) = (UnionFind::new(vertices.len()), Vec::new());
    for (relator, Conjugation { x, y, .. }) in &loops {
        plan.stable.push([y.clone(), x.clone()].map(at_vertex));
        sources.push(*relator);
    }
    for relator in &component.relators {
        match &relator.syllables[..] {
            [(x, order)] => plan.orders[index[x]] = plan.orders[index[x]].gcd(order),
            [x, y] if trees.union(index[&x.0], index[&y.0]) => {
                plan.forest.push([x.clone(), (y.0, -&y.1)].map(at_vertex));
                sources.push(relator);
            }
            [_, _] => return Err(relator.refuse("this relator closes a cycle of relations x^m = y^n")),
            _ => {}
        }
    }
    for (powers, relator) in plan.stable.iter().chain(&plan.forest).zip(sources) {
        let Edge { from, to } = plan.edge(powers, circuit);
        if from.1.order() != to.1.order() {
            return Err(relator.refuse(
                "this relator identifies powers of different orders, so the edge group does not embed",
            ));
        }
    }

    let generators: Vec<usize> = vertices.into_iter().chain(loops.iter().map(|(_, found)| found.s)).collect();
    Ok(match plan.family() {
        Some((family, letters)) => {
            Match::new(family, letters.into_iter().map(|(x, sign)| (generators[x], sign)))
        }
        None => {
            let spellings = generators.into_iter().map(|x| (x, Sign::Plus).into()).collect();
            Match { shape: Shape::Graph(plan), spellings }
        }
    })
}
