//! Presentations of graph products.
//!
//! The generators fall into *vertices*, such that each relator lies in one vertex or is a commutator, and between
//! two vertices either all generators commute or none are said to.

use petgraph::unionfind::UnionFind;

use super::commutators::Commutators;
use super::methods::{Outcome, Search};
use crate::any::{GraphProduct, Size, Sketch, list};
use crate::presentation::{Found, Problem};
use crate::word::SortStably;
use crate::{AnyGroup, Budget, Result, Word};

/// A presentation, as a graph product with as many vertices as there can be.
pub(super) struct Product {
    /// The generators at each vertex, in ascending order.
    vertices: Vec<Vec<usize>>,
    commutators: Commutators,
}

impl Product {
    /// The product, if there are several vertices.
    pub fn new(problem: &Problem, budget: &Budget) -> Result<Option<Self>> {
        let Some(commutators) = Commutators::new(problem, budget)? else { return Ok(None) };
        let (rank, mut classes, mut joined) = (problem.rank(), UnionFind::new(problem.rank()), Vec::new());
        for relator in problem.relators.iter().filter(|relator| commutators.pair(relator).is_none()) {
            let neighbours = relator.syllables().windows(2).map(|pair| (pair[0].0, pair[1].0));
            joined.extend(neighbours.filter(|&(x, y)| classes.union(x, y)));
        }
        // A generator that commutes with only a part of a vertex belongs to it.
        while let Some((x, y)) = joined.pop() {
            budget.spend(rank)?;
            let tells_apart = |&z: &usize| commutators.commute(x, z) != commutators.commute(y, z);
            joined.extend((0..rank).filter(tells_apart).filter(|&z| classes.union(x, z)).map(|z| (x, z)));
        }
        let mut vertices = vec![Vec::new(); rank];
        (0..rank).for_each(|x| vertices[classes.find_mut(x)].push(x));
        vertices.retain(|generators| !generators.is_empty());
        vertices.sort_stably();
        Ok((vertices.len() > 1).then_some(Self { vertices, commutators }))
    }

    fn are_adjacent(&self, u: usize, v: usize) -> bool {
        self.commutators.commute(self.vertices[u][0], self.vertices[v][0])
    }

    /// Whether all vertex groups are cyclic, and the graph has a cycle without a chord that is no triangle. Then no
    /// chain of splittings over abelian groups takes the group apart.
    pub fn is_cyclic_with_hole(&self) -> bool {
        if self.vertices.iter().any(|generators| generators.len() > 1) {
            return false;
        }
        // By Tarjan and Yannakakis: always visit a vertex with the most visited neighbours. There is no such cycle
        // exactly when, each time, the last of those neighbours is adjacent to all the others.
        let mut waiting: Vec<(usize, usize)> = (0..self.vertices.len()).map(|v| (0, v)).collect();
        let mut visited = Vec::new();
        while let Some(next) = (0..waiting.len()).max_by_key(|&place| waiting[place]) {
            let v = waiting.swap_remove(next).1;
            let mut neighbours = visited.iter().rev().filter(|&&u| self.are_adjacent(u, v));
            if neighbours.next().is_some_and(|&last| !neighbours.all(|&u| self.are_adjacent(u, last))) {
                return true;
            }
            waiting.iter_mut().for_each(|(count, u)| *count += usize::from(self.are_adjacent(*u, v)));
            visited.push(v);
        }
        false
    }

    /// The presentation of each vertex group.
    fn parts(&self, problem: &Problem) -> Result<Vec<Problem>> {
        let mut owners = vec![0; problem.rank()];
        for (v, generators) in self.vertices.iter().enumerate() {
            generators.iter().for_each(|&x| owners[x] = v);
        }
        let is_inside =
            |relator: &&Word| self.commutators.pair(relator).is_none_or(|[x, y]| owners[x] == owners[y]);
        let relators = problem.relators.iter().filter(is_inside).cloned().collect();
        let inside = Problem { names: problem.names.clone(), relators };
        let relators = inside.relators_by_factor(self.vertices.iter().map(|generators| &generators[..]))?;
        let part = |(generators, relators): (&Vec<usize>, _)| Problem {
            names: generators.iter().map(|&x| problem.names[x].clone()).collect(),
            relators,
        };
        Ok(self.vertices.iter().zip(relators).map(part).collect())
    }

    /// The kind of the group, and what else there is to say about it in a line.
    fn describe(&self, problem: &Problem, vertices: &[Found]) -> (&'static str, String) {
        let show = |v: usize| match &self.vertices[v][..] {
            [x] => problem.names[*x].clone(),
            several => {
                format!("<{}>", list(&several.iter().map(|&x| problem.names[x].clone()).collect::<Vec<_>>()))
            }
        };
        let count = vertices.len();
        let pairs = || (0..count).flat_map(|u| (u + 1..count).map(move |v| (u, v)));
        if pairs().all(|(u, v)| self.are_adjacent(u, v)) {
            let factors = list(&vertices.iter().map(|vertex| vertex.kind().into()).collect::<Vec<_>>());
            return ("direct product", format!("of {factors}"));
        }
        const SHOWN_EDGES: usize = 12;
        let mut edges = pairs().filter(|&(u, v)| self.are_adjacent(u, v));
        let shown: Vec<String> =
            edges.by_ref().take(SHOWN_EDGES).map(|(u, v)| format!("{}-{}", show(u), show(v))).collect();
        let all_have =
            |size: Size| problem.rank() == count && vertices.iter().all(|vertex| vertex.account.size == size);
        let kind = if all_have(Size::Infinite) {
            "right-angled Artin group"
        } else if all_have(Size::Finite(2.into())) {
            "right-angled Coxeter group"
        } else {
            "graph product"
        };
        (
            kind,
            format!(
                "over the edges {}{}",
                shown.join(", "),
                if edges.next().is_some() { ", ..." } else { "" }
            ),
        )
    }
}

impl Search {
    /// The group, if it is a graph product whose vertex groups are found in this round.
    pub fn graph_product(&mut self, problem: &Problem) -> Result<Outcome> {
        self.steps_left -= (problem.rank() * (problem.rank() + problem.relators.len())) as i64;
        match Product::new(problem, self.lease.budget())? {
            Some(product) => self.product_of_parts(problem, &product, Self::solve_part),
            None => Ok(Outcome::TryNext),
        }
    }

    /// The graph product of the groups that `solve` finds. Each of them is a retract, so that no other method
    /// would find the whole without it.
    pub fn product_of_parts(
        &mut self,
        problem: &Problem,
        product: &Product,
        solve: fn(&mut Self, &Problem) -> Result<Option<Found>>,
    ) -> Result<Outcome> {
        let (mut vertices, mut groups) = (Vec::new(), Vec::new());
        for part in product.parts(problem)? {
            let Some(found) = solve(self, &part)? else { return Ok(Outcome::GiveUp) };
            let group = found.group.clone().stating(part.relators).with_magnus_subgroups();
            groups.push((group, found.account.size.clone()));
            vertices.push(found);
        }
        let (circuit, names) = (self.circuit(), &problem.names);
        let group = GraphProduct::new(groups, &|u, v| product.are_adjacent(u, v), &circuit)?;
        let size = group.size();
        let group = AnyGroup::part(group)?.on_permuted_generators(names, product.vertices.concat())?;

        let (kind, details) = product.describe(problem, &vertices);
        let mut found = Found::new(group, kind, size, names, &circuit);
        vertices.iter().for_each(|vertex| found.include(vertex));
        found.account.steps[0].text = format!("{kind} {details}");
        if kind.starts_with("right-angled") {
            found.account.steps.truncate(1);
        }
        found.account.sketch = Sketch::vertex(names, &format!("{kind}\n{details}"));
        Ok(Some(found).into())
    }
}
