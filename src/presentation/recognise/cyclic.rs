//! Graphs of cyclic groups: relators xⁿ, x^m = yⁿ, and s x^m s⁻¹ = yⁿ with s in no other relator.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::groups::Cyclic;
use crate::presentation::cyclic_graph::CyclicGraph;
use crate::presentation::families::cyclic::{CyclicFamily, Modular, TorusKnot};
use crate::presentation::families::solitar::Solitar;
use crate::presentation::relator::{Conjugation, Relator};
use crate::presentation::shape::Match;
use crate::word::SortStably;
use crate::{Circuit, Result, Sign};

/// Generators that relators connect, with those relators.
#[derive(Debug, Default)]
pub(super) struct Component {
    pub generators: Vec<usize>,
    pub relators: Vec<Relator>,
}

/// The named family that a graph on these generators is, if any.
fn family(graph: &CyclicGraph, generators: &[usize]) -> Option<Match> {
    let sign = |exponent: &BigInt| Sign::minus_if(exponent.is_negative());
    let plain = generators.iter().map(|&generator| (generator, Sign::Plus));
    match (&graph.orders[..], &graph.stable[..], &graph.forest[..]) {
        ([order], [], []) => Some(Match::new(CyclicFamily(order.clone()), plain)),
        ([order], [[(_, n), (_, m)]], []) if order.is_zero() => {
            Some(Match::new(Solitar { m: m.abs(), n: n * i64::from(sign(m)) }, plain))
        }
        (orders @ [_, _], [], [ends]) => {
            let mut ends = ends.clone();
            ends.sort_stably_by(|end| (&orders[end.0], end.0));
            let letters = ends.iter().map(|(vertex, exponent)| (generators[*vertex], sign(exponent)));
            let [p, q] = ends.each_ref().map(|end| end.1.abs());
            if orders.iter().all(Zero::is_zero) {
                return Some(Match::new(TorusKnot(p, q), letters));
            }
            let sl2z = [4, 6, 2, 3].map(BigInt::from);
            ([&orders[ends[0].0], &orders[ends[1].0], &p, &q] == sl2z.each_ref())
                .then(|| Match::new(Modular::Special, letters))
        }
        _ => None,
    }
}

pub(super) fn recognise(component: &Component, circuit: &Circuit) -> Result<Option<Match>> {
    let mut mentions: FxHashMap<usize, usize> = FxHashMap::default();
    for relator in &component.relators {
        let generators: FxHashSet<usize> = relator.syllables.iter().map(|syllable| syllable.0).collect();
        generators.into_iter().for_each(|generator| *mentions.entry(generator).or_default() += 1);
    }
    let mut loops = Vec::new();
    for relator in component.relators.iter().filter(|relator| relator.syllables.len() > 2) {
        let candidates = relator.conjugations().filter(|found| mentions[&found.s] == 1);
        let Some(found) = candidates.max_by_key(|found| found.s) else { return Ok(None) };
        loops.push(found);
    }
    let stable: FxHashSet<usize> = loops.iter().map(|found| found.s).collect();
    let vertices: Vec<usize> = component.generators.iter().copied().filter(|x| !stable.contains(x)).collect();
    let index: FxHashMap<usize, usize> = vertices.iter().copied().zip(0..).collect();
    let at_vertex = |(generator, exponent): (usize, BigInt)| (index[&generator], exponent);

    let mut graph = CyclicGraph { orders: vec![BigInt::ZERO; vertices.len()], ..CyclicGraph::default() };
    let mut trees = UnionFind::new(vertices.len());
    for Conjugation { x, y, .. } in &loops {
        graph.stable.push([y.clone(), x.clone()].map(at_vertex));
    }
    for relator in &component.relators {
        match &relator.syllables[..] {
            [(x, order)] => graph.orders[index[x]] = circuit.bigs().gcd(&graph.orders[index[x]], order)?,
            [x, y] if trees.union(index[&x.0], index[&y.0]) => {
                graph.forest.push([x.clone(), (y.0, -&y.1)].map(at_vertex))
            }
            [_, _] => return Ok(None),
            _ => {}
        }
    }
    let order = |(vertex, exponent): &(usize, BigInt)| {
        Cyclic::new(graph.orders[*vertex].clone(), circuit.clone()).order_of_power(exponent)
    };
    for [first, second] in graph.stable.iter().chain(&graph.forest) {
        if order(first)? != order(second)? {
            return Ok(None);
        }
    }

    let generators: Vec<usize> = vertices.into_iter().chain(loops.iter().map(|found| found.s)).collect();
    let named = family(&graph, &generators);
    Ok(Some(named.unwrap_or_else(|| Match::new(graph, generators.into_iter().map(|x| (x, Sign::Plus))))))
}
