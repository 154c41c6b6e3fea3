//! Relators as powers, and the presentations of subgroups that keep them so.
//!
//! The root of each power becomes a generator of the subgroup, and stays one. So the group of an orbifold comes
//! out with a generator for each cone point, and in those it visibly splits.

use num_traits::ToPrimitive;

use super::Candidate;
use crate::group::cosets::SchreierGraph;
use crate::limits::TryVec;
use crate::presentation::Problem;
use crate::search::methods::Search;
use crate::search::simplify::Stage;
use crate::word::Syllable;
use crate::{Circuit, Integer, Result, Word};

/// No subgroups are sought in a presentation with more generators, or with more letters in its roots.
const MOST_RANK: usize = 48;
const MOST_LETTERS: usize = 20_000;

pub(super) struct Powers {
    pub rank: usize,
    pub relators: Vec<Word>,
    /// Each relator or its inverse, as a word that is no power and a positive exponent.
    pub roots: Vec<(Word, Integer)>,
}

fn root(relator: &Word) -> (Word, Integer) {
    let (syllables, length) = (relator.syllables(), relator.len());
    if let [(generator, exponent)] = syllables {
        return (Word::letter(*generator), exponent.abs());
    }
    let is_period = |&n: &usize| length.is_multiple_of(n) && syllables[n..] == syllables[..length - n];
    let period = (1..length).find(is_period).unwrap_or(length);
    (Word::new(syllables[..period].iter().cloned()), (length / period.max(1)).into())
}

/// The number of letters in the roots of the relators.
pub(super) fn length_of_roots(problem: &Problem) -> usize {
    problem.relators.iter().map(|relator| root(relator).0.letter_count()).fold(0, usize::saturating_add)
}

impl Powers {
    /// Finds the roots, unless the presentation is too large for a search of its subgroups.
    ///
    /// The exponents of each generator are first reduced by its order. That shows b a b a⁻¹ b⁻¹ a⁻¹ to be a cube,
    /// where a and b are involutions.
    pub fn new(problem: &Problem, circuit: &Circuit) -> Result<Option<Self>> {
        let rank = problem.rank();
        if !(1..=MOST_RANK).contains(&rank) {
            return Ok(None);
        }
        let mut orders = vec![None; rank];
        for relator in &problem.relators {
            if let [(generator, order)] = relator.syllables() {
                orders[*generator] = order.as_inline().map(|_| order);
            }
        }
        let mut reduced = Problem { names: problem.names.clone(), relators: Vec::new() };
        for relator in &problem.relators {
            let least = |(x, exponent): &Syllable| match orders[*x].filter(|_| relator.len() > 1) {
                Some(order) => Ok((*x, circuit.balanced_remainder(exponent, order)?)),
                None => Ok((*x, exponent.clone())),
            };
            reduced.relators.push(relator.syllables().iter().map(least).collect::<Result<_>>()?);
        }
        let reduced = reduced.tidied();
        let (is_short, roots) =
            (length_of_roots(&reduced) <= MOST_LETTERS, reduced.relators.iter().map(root).collect());
        Ok(is_short.then_some(Self { rank, relators: reduced.relators, roots }))
    }

    /// Returns the relators of Reidemeister and Schreier, each as a word and an exponent.
    pub fn lifted(&self, graph: &SchreierGraph, circuit: &Circuit) -> Result<Vec<(Word, Integer)>> {
        let mut powers = Vec::new();
        for (root, exponent) in &self.roots {
            for (length, lift) in graph.lifts(root, circuit)? {
                powers.push((lift.cyclically_reduced().1, circuit.divide(exponent, &length.into())?));
            }
        }
        Ok(powers)
    }
}

impl Search {
    /// Presents a subgroup by the method of Reidemeister and Schreier, and eliminates most of its generators.
    pub(super) fn presented(
        &mut self,
        mut graph: SchreierGraph,
        powers: &Powers,
    ) -> Result<Option<Candidate>> {
        let circuit = self.circuit();
        let mut relators = Vec::new();
        for (lift, exponent) in powers.lifted(&graph, &circuit)? {
            if exponent.to_i64() == Some(1) || lift.len() <= 1 {
                relators.push(lift.power(&exponent, &circuit)?);
            } else {
                let fresh = graph.generators.len();
                graph.generators.push(lift.substitute(&graph.generators, &circuit)?);
                relators.extend([Word::new([(fresh, exponent)]), lift.then(&Word::from([(fresh, -1)]))]);
            }
        }
        let schreier = Problem { names: vec![String::new(); graph.generators.len()], relators }.tidied();
        let Some(stage) = Stage::new(&schreier).with_only_roots(&mut self.steps_left, &circuit)? else {
            return Ok(None);
        };
        let generators = stage.spellings.iter().map(|word| word.substitute(&graph.generators, &circuit));
        let values =
            graph.edges().map(|(coset, x)| graph.value(coset, x).substitute(&stage.images, &circuit));
        let (generators, values) = (generators.try_vec()?, values.try_vec()?);
        let fresh = (1..).map(|number| format!("h{number}")).filter(|name| !self.names.contains(name));
        Ok(Some(Candidate {
            graph: graph.on_generators(generators, values, &circuit)?,
            problem: Problem { names: fresh.take(stage.problem.rank()).collect(), ..stage.problem },
        }))
    }
}
