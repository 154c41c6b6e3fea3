//! Exact recognition of presentations.
//!
//! Generators that share no relator give free factors. Each factor must then be, letter for letter,
//! a named family or a graph of cyclic groups. Nothing is guessed and no relator is ignored, but for
//! empty ones and repeats.

mod graph;
mod named;
mod relator;

use std::collections::BTreeMap;
use std::fmt;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::Family;
use super::any::Spelling;
use super::engine::Engine;
use crate::{Circuit, Result, Sign, Word};
use graph::Plan;
use relator::Relator;

#[derive(Debug)]
pub(super) enum Shape {
    Family(Family),
    Graph(Plan),
}

/// One free factor.
#[derive(Debug)]
pub(super) struct Match {
    pub shape: Shape,
    /// The shape's generators, in those of the presentation.
    pub spellings: Vec<Spelling>,
}

impl Match {
    fn new(family: Family, spellings: impl IntoIterator<Item: Into<Spelling>>) -> Self {
        Self { shape: Shape::Family(family), spellings: spellings.into_iter().map(Into::into).collect() }
    }
}

impl Shape {
    pub fn base(&self) -> Option<u64> {
        if let Self::Family(family) = self { family.base() } else { None }
    }

    pub fn names(&self) -> Option<Vec<String>> {
        if let Self::Family(family) = self { family.names() } else { None }
    }

    pub fn engine(self, circuit: Circuit) -> Result<Engine> {
        match self {
            Self::Family(family) => family.engine(circuit),
            Self::Graph(plan) => Ok(plan.build(&circuit).into()),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Family(family) => family.fmt(f),
            Self::Graph(_) => f.write_str("graph of cyclic groups"),
        }
    }
}

/// Generators that relators connect, with those relators.
#[derive(Debug, Default)]
struct Component {
    generators: Vec<usize>,
    relators: Vec<Relator>,
}

pub(super) fn recognise(generators: usize, words: &[Word], circuit: &Circuit) -> Result<Vec<Match>> {
    let (mut relators, mut seen, mut classes) =
        (Vec::new(), FxHashSet::default(), UnionFind::new(generators));
    let mut lease = circuit.budget().lease();
    for (index, word) in words.iter().enumerate() {
        circuit.budget().check_round(index)?;
        let relator = Relator::new(index, word, generators, circuit, &mut lease)?;
        if !relator.syllables.is_empty() && seen.insert(relator.syllables.clone()) {
            for pair in relator.syllables.windows(2) {
                classes.union(pair[0].0, pair[1].0);
            }
            relators.push(relator);
        }
    }

    let mut components: BTreeMap<usize, Component> = BTreeMap::new();
    for generator in 0..generators {
        components.entry(classes.find_mut(generator)).or_default().generators.push(generator);
    }
    for relator in relators {
        components.entry(classes.find_mut(relator.syllables[0].0)).or_default().relators.push(relator);
    }
    let mut components: Vec<Component> = components.into_values().collect();
    components.sort_by_key(|component| component.generators[0]);

    let (mut matches, mut free) = (Vec::new(), Vec::new());
    for component in components {
        if component.relators.is_empty() {
            free.push((component.generators[0], Sign::Plus));
        } else {
            matches.push(
                named::recognise(&component)?.map_or_else(|| graph::recognise(&component, circuit), Ok)?,
            );
        }
    }
    if !free.is_empty() || matches.is_empty() {
        matches.push(Match::new(Family::Free(free.len()), free));
    }
    Ok(matches)
}
