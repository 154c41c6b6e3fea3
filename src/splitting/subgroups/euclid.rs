//! A generator for a cyclic subgroup that is given by several powers, like ⟨b², b³⟩.

use num_traits::Zero;

use crate::splitting::erased::{Erased, Stored};
use crate::splitting::{Splitting, WalkIn, Wrapper};
use crate::{Integer, Result, Word};

/// For elements that commute: a word in them that translates their common axis by the greatest common
/// divisor of their translation lengths. If they generate a cyclic group, that word generates it.
pub(super) fn least_translation<S: Splitting, E: Wrapper<WalkIn<S>>>(
    graph: &S,
    generators: &[E],
) -> Result<Option<Word>> {
    let store = Stored::new(graph);
    let walks = generators.iter().map(|g| store.import(g.walk())).collect::<Result<_>>()?;
    match euclid(&Erased(&store), walks) {
        Err(error) if error.is_too_large() => Ok(None),
        outcome => outcome,
    }
}

/// An element with its translation length, and its exponent for each of the given generators.
struct Translation<'a> {
    walk: WalkIn<Erased<'a>>,
    length: Integer,
    exponents: Vec<Integer>,
}

fn translation_length<'a>(graph: &Erased<'a>, walk: &WalkIn<Erased<'a>>) -> Result<Integer> {
    let mut core = walk.closed(graph)?.into_owned();
    core.reduce_cyclically(graph)?;
    core.length(graph.circuit())
}

/// Euclid's algorithm on translation lengths. Elements that commute share their axis, so the length of
/// their product is the sum or the difference of theirs.
fn euclid<'a>(graph: &Erased<'a>, generators: Vec<WalkIn<Erased<'a>>>) -> Result<Option<Word>> {
    let (circuit, rank) = (graph.circuit(), generators.len());
    let product = |g: &WalkIn<Erased<'a>>, h: &WalkIn<Erased<'a>>, n: &Integer| {
        let mut product = g.clone();
        product.multiply(graph, h.clone().power(graph, n)?).map(|()| product)
    };
    let mut least: Option<Translation> = None;
    for (index, walk) in generators.into_iter().enumerate() {
        let mut exponents = vec![Integer::zero(); rank];
        exponents[index] = 1.into();
        let mut g = Translation { length: translation_length(graph, &walk)?, walk, exponents };
        let Some(mut h) = least.take() else {
            least = Some(g).filter(|g| !g.length.is_zero());
            continue;
        };
        let (one, minus_one) = (1.into(), (-1).into());
        let [gh, hg] = [product(&g.walk, &h.walk, &one)?, product(&h.walk, &g.walk, &one)?];
        if !product(&gh, &hg, &minus_one)?.is_identity(graph)? {
            return Ok(None);
        }
        while !g.length.is_zero() {
            circuit.budget().spend(rank)?;
            let rest = circuit.remainder(&h.length, &g.length)?;
            let mut times = circuit.divide(&circuit.subtract(&h.length, &rest)?, &g.length)?;
            let mut walk = product(&h.walk, &g.walk, &times)?;
            if translation_length(graph, &walk)? != rest {
                times = circuit.negate(&times)?;
                walk = product(&h.walk, &g.walk, &times)?;
            }
            for (exponent, other) in h.exponents.iter_mut().zip(&g.exponents) {
                *exponent = circuit.add(exponent, &circuit.multiply(other, &times)?)?;
            }
            h = std::mem::replace(&mut g, Translation { walk, length: rest, exponents: h.exponents });
        }
        least = Some(h);
    }
    Ok(least.map(|least| least.exponents.into_iter().enumerate().collect()))
}
