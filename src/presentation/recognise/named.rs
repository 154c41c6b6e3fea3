//! The families that are not recognised as graphs of cyclic groups.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};
use rustc_hash::FxHashMap;

use super::relator::{Conjugation, Relator, Scaling, unit};
use super::{Component, Match, Shape, letter};
use crate::presentation::Family;
use crate::{Circuit, Sign};

pub(super) fn recognise(component: &Component) -> Option<Match> {
    match (component.generators.len(), &component.relators[..]) {
        (2, [only]) => solitar(only).or_else(|| baumslag_on_two(only)),
        (3, [first, second]) => baumslag_on_three(first, second).or_else(|| baumslag_on_three(second, first)),
        (generators, [only]) => surface(only, generators),
        (generators, relators) if generators == relators.len() => higman(relators),
        _ => None,
    }
}

fn solitar(relator: &Relator) -> Option<Match> {
    let Scaling { t, a, q } = relator.scaling()?;
    Some(Match::new(Family::BaumslagSolitar(1.into(), q), [(a, Sign::Plus), t]))
}

/// (b a b⁻¹) a^m (b a⁻¹ b⁻¹) a^−n. Of its two readings, one with m = 1 < n is preferred.
fn baumslag_on_two(relator: &Relator) -> Option<Match> {
    let readings = relator.rotations().filter_map(|[b, a, b_back, inner, b_again, a_back, b_last, outer]| {
        let undoes = |x: &(usize, BigInt), y: &(usize, BigInt)| x.0 == y.0 && x.1 == -&y.1;
        let letters = [(a.0, unit(&a.1)?), (b.0, unit(&b.1)?)].map(letter);
        let fits = undoes(b, b_back) && b == b_again && undoes(b, b_last) && undoes(a, a_back);
        fits.then(|| (inner.1.abs(), -&outer.1 * inner.1.signum(), letters))
    });
    let (m, n, [a, b]) = readings.min_by_key(|(m, n, _)| (!m.is_one() || n <= m, m.clone()))?;
    let t = b.clone().then(&a).then(&b.inverse());
    Some(Match { shape: Shape::Family(Family::Baumslag(m, n)), spellings: vec![a, t, b] })
}

/// t a t⁻¹ = a^q and b a b⁻¹ = t.
fn baumslag_on_three(first: &Relator, second: &Relator) -> Option<Match> {
    let Scaling { t, a, q } = first.scaling()?;
    second.conjugations().find_map(|Conjugation { s, x, y }| {
        let b_sign = [(a, t.0), (t.0, a)].iter().position(|&pair| pair == (x.0, y.0))?;
        let letters = [(a, unit(&x.1)? * unit(&y.1)? * t.1), t, (s, Sign::minus_if(b_sign == 1))];
        Some(Match::new(Family::Baumslag(1.into(), q.clone()), letters))
    })
}

/// Each generator scales one other, by the same q, and they form one cycle.
fn higman(relators: &[Relator]) -> Option<Match> {
    let scalings: Vec<Scaling> = relators.iter().map(Relator::scaling).collect::<Option<_>>()?;
    let scaled_by: FxHashMap<usize, (usize, Sign)> =
        scalings.iter().map(|found| (found.a, found.t)).collect();
    let start = *scaled_by.keys().min()?;
    let mut cycle = vec![scaled_by[&start]];
    let q = &scalings[0].q;
    while let Some(&(last, _)) = cycle.last().filter(|last| last.0 != start && cycle.len() < relators.len()) {
        cycle.push(*scaled_by.get(&last)?);
    }
    cycle.rotate_right(1);
    if cycle.len() != relators.len() || cycle[0].0 != start {
        return None;
    }
    let is_uniform = scalings.iter().all(|found| found.q == *q);
    let q = q.to_u64().filter(|&q| is_uniform && q <= Circuit::MAX_BASE && (q == 2 || cycle.len() >= 4))?;
    Some(Match::new(Family::Higman { f: cycle.len(), q }, cycle))
}

/// A product of at least two commutators, of distinct generators.
fn surface(relator: &Relator, generators: usize) -> Option<Match> {
    let mut letters: Vec<_> =
        relator.syllables.iter().map(|(x, exponent)| Some((*x, unit(exponent)?))).collect::<Option<_>>()?;
    if letters.len() != 2 * generators || letters.len() % 4 != 0 || letters.len() < 8 {
        return None;
    }
    (0..4).find_map(|_| {
        letters.rotate_left(1);
        let commutators =
            letters.chunks(4).all(|four| (0..2).all(|i| four[i + 2] == (four[i].0, -four[i].1)));
        let handles = letters.chunks(4).flat_map(|four| [four[0], four[1]]);
        commutators.then(|| Match::new(Family::Surface(generators / 2), handles))
    })
}
