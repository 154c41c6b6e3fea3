//! Exact recognition of presentations.
//!
//! Generators that share no relator give free factors. Each factor must then be, letter for letter,
//! a named family or a graph of cyclic groups. Nothing is guessed and no relator is ignored, but for
//! empty ones and repeats.

mod graph;
mod named;
mod relator;

use std::fmt;

use super::Family;
use super::circuits::Circuits;
use super::cyclic_graph::CyclicGraph;
use super::found::Found;
use super::problem::Problem;
use crate::any::list;
use crate::{Circuit, Result, Sign, Word};
use relator::Relator;

#[derive(Debug)]
pub(crate) enum Shape {
    Family(Family),
    Graph(CyclicGraph),
}

/// One free factor.
#[derive(Debug)]
pub(crate) struct Match {
    pub shape: Shape,
    /// The shape's generators, in those of the presentation. Each of those is one of these words, or
    /// the inverse of one.
    spellings: Vec<Word>,
}

/// A generator to the power ±1.
fn letter((generator, sign): (usize, Sign)) -> Word {
    Word::from([(generator, sign.into())])
}

impl Match {
    fn new(family: Family, letters: impl IntoIterator<Item = (usize, Sign)>) -> Self {
        Self { shape: Shape::Family(family), spellings: letters.into_iter().map(letter).collect() }
    }
}

impl Shape {
    pub fn base(&self) -> Option<u64> {
        if let Self::Family(family) = self { family.base() } else { None }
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

/// The free factors of a [tidied](Problem::tidied) presentation, if every one of them is recognised.
pub(crate) fn recognise(problem: &Problem, circuit: &Circuit) -> Result<Option<Vec<Match>>> {
    let mut components = Vec::new();
    let mut owners = vec![0; problem.rank()];
    for generators in problem.components() {
        generators.iter().for_each(|&generator| owners[generator] = components.len());
        components.push(Component { generators, relators: Vec::new() });
    }
    let mut lease = circuit.budget().lease();
    for word in problem.relators.iter() {
        circuit.budget().round()?;
        components[owners[word.syllables()[0].0]].relators.push(Relator::new(word, circuit, &mut lease)?);
    }
    if components.is_empty() {
        components.push(Component::default());
    }
    let factor = |component: &Component| {
        if component.relators.is_empty() {
            let letters = component.generators.iter().map(|&generator| (generator, Sign::Plus));
            return Ok(Some(Match::new(Family::Free(letters.len()), letters)));
        }
        named::recognise(component)
            .map_or_else(|| graph::recognise(component, circuit), |found| Ok(Some(found)))
    };
    components.iter().map(factor).collect()
}

/// The group of a presentation, from the matches for its free factors.
pub(crate) fn assemble(matches: Vec<Match>, whole: &Problem, circuits: &mut Circuits) -> Result<Found> {
    let mut factors = Vec::new();
    for Match { shape, spellings } in matches {
        let circuit = circuits.get(shape.base())?;
        let (group, own_names) = match &shape {
            Shape::Family(family) => (family.group(circuit)?, family.names()),
            Shape::Graph(graph) => (graph.group(&circuit)?, graph.names()),
        };
        let mut letters: Vec<(usize, Word)> = Vec::new();
        for (own, spelling) in spellings.iter().enumerate() {
            if let [(generator, exponent)] = spelling.syllables() {
                letters.push((*generator, Word::new([(own, exponent.clone())])));
            }
        }
        letters.sort_by_key(|letter| letter.0);
        let (places, images): (Vec<usize>, Vec<Word>) = letters.into_iter().unzip();
        let local: Vec<Word> =
            spellings.into_iter().map(|word| word.renamed(|x| places.partition_point(|&y| y < x))).collect();
        let problem = Problem {
            names: places.iter().map(|&place| whole.names[place].clone()).collect(),
            relators: Vec::new(),
        };

        let mut found = Found::new(group, &shape.to_string(), &own_names, &circuits.main);
        let show = |word: &Word| match word.syllables() {
            [(generator, exponent)] if exponent.sign().is_gt() => problem.names[*generator].clone(),
            [(generator, _)] => format!("({}^-1)", problem.names[*generator]),
            _ => format!("({})", problem.show(word)),
        };
        let shown: Vec<String> = local.iter().map(show).collect();
        found.account.steps[0].text = format!("{shape}, on {}", list(&shown));
        found.account.sketch = match &shape {
            Shape::Family(family) => family.sketch(&shown),
            Shape::Graph(graph) => graph.sketch(&shown),
        };
        found.base = shape.base();
        factors.push((places, found.on_generators(&problem.names, images, local)?));
    }
    Found::free_product(factors, whole, &circuits.main)
}
