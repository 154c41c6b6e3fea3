//! Exact recognition of presentations.
//!
//! Generators that share no relator give free factors. Each factor must then be, letter for letter,
//! a named family or a graph of cyclic groups. Nothing is guessed and no relator is ignored, but for
//! empty ones and repeats.

mod cyclic;

use cyclic::Component;

use super::families::cyclic::FreeFamily;
use super::families::{baumslag, higman, hydra, solitar, surface};
use super::relator::Relator;
use super::shape::Match;
use super::{Circuits, Found, Problem};
use crate::any::list;
use crate::word::SortStably;
use crate::{Circuit, Result, Sign, Word};

/// Recognises a presentation with so many generators as a named family that is no graph of cyclic groups.
fn named(generators: usize, relators: &[Relator]) -> Option<Match> {
    match (generators, relators) {
        (2, [only]) => solitar::recognise(only).or_else(|| baumslag::recognise_on_two(only)),
        (3, [first, second]) => baumslag::recognise_on_three(first, second)
            .or_else(|| baumslag::recognise_on_three(second, first)),
        (_, [only]) => surface::recognise(only, generators),
        _ if generators == relators.len() => {
            higman::recognise(relators).or_else(|| hydra::recognise(relators))
        }
        _ => hydra::recognise(relators),
    }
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
            return Ok(Some(Match::new(FreeFamily(letters.len()), letters)));
        }
        named(component.generators.len(), &component.relators)
            .map_or_else(|| cyclic::recognise(component, circuit), |found| Ok(Some(found)))
    };
    components.iter().map(factor).collect()
}

/// The group of a presentation, from the matches for its free factors.
pub(crate) fn assemble(matches: Vec<Match>, whole: &Problem, circuits: &mut Circuits) -> Result<Found> {
    let mut factors = Vec::new();
    for Match { shape, spellings } in matches {
        let (group, own_names) = (shape.group(circuits.get(shape.base())?)?, shape.names());
        let mut letters: Vec<(usize, Word)> = Vec::new();
        for (own, spelling) in spellings.iter().enumerate() {
            if let [(generator, exponent)] = spelling.syllables() {
                letters.push((*generator, Word::new([(own, exponent.clone())])));
            }
        }
        letters.sort_stably_by(|letter| letter.0);
        let (places, images): (Vec<usize>, Vec<Word>) = letters.into_iter().unzip();
        let local: Vec<Word> =
            spellings.into_iter().map(|word| word.renamed(|x| places.partition_point(|&y| y < x))).collect();
        let problem = Problem {
            names: places.iter().map(|&place| whole.names[place].clone()).collect(),
            relators: Vec::new(),
        };

        let mut found =
            Found::new(group, &shape.to_string(), shape.size(&circuits.main)?, &own_names, &circuits.main);
        let show = |word: &Word| match word.syllables() {
            [(generator, exponent)] if exponent.sign().is_gt() => problem.names[*generator].clone(),
            [(generator, _)] => format!("({}^-1)", problem.names[*generator]),
            _ => format!("({})", problem.show(word)),
        };
        let shown: Vec<String> = local.iter().map(show).collect();
        found.account.steps[0].text = format!("{shape}, on {}", list(&shown));
        found.account.sketch = shape.sketch(&shown);
        found.base = shape.base();
        factors.push((places, found.on_generators(&problem.names, images, local)?));
    }
    Found::free_product(factors, whole, &circuits.main)
}
