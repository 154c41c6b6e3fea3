//! Homomorphisms to Z that kill some relators, and one relator as a path in the cover that they give.

use num_integer::Integer as _;
use num_traits::ToPrimitive;

use super::cover::{Cover, Rule};
use crate::word::spell_out;
use crate::{Circuit, Word};

/// A relator with more letters than this gets no cover.
const MOST_LETTERS: usize = 1 << 20;
/// Where there are many homomorphisms, the rises that are tried go up to this.
const MOST_RISE: i64 = 7;

/// Independent homomorphisms onto Z that kill the relators, as many as there can be, each as the rises of the
/// generators. There are none if the exponents are too large for heights.
pub fn homomorphisms(rank: usize, relators: &[Word]) -> Vec<Vec<i64>> {
    let mut basis = (0..rank).map(|x| (0..rank).map(|y| i64::from(x == y)).collect()).collect();
    for relator in relators {
        basis = killing(basis, relator).unwrap_or_default();
    }
    basis
}

/// The combinations of some homomorphisms that kill one more relator.
fn killing(mut basis: Vec<Vec<i64>>, relator: &Word) -> Option<Vec<Vec<i64>>> {
    let mut values = vec![0_i64; basis.len()];
    for (generator, exponent) in relator.syllables() {
        let exponent = i64::from(exponent.to_i32()?);
        for (value, rises) in values.iter_mut().zip(&basis) {
            *value = value.checked_add(exponent.checked_mul(rises[*generator])?)?;
        }
    }
    let pivot = (0..basis.len()).filter(|&x| values[x] != 0).min_by_key(|&x| values[x].unsigned_abs());
    let Some(pivot) = pivot else { return Some(basis) };
    let (lost, own) = (basis.remove(pivot), values.remove(pivot));
    for (rises, value) in basis.iter_mut().zip(values).filter(|entry| entry.1 != 0) {
        *rises = combination([(own.checked_abs()?, rises), (value.checked_mul(-own.signum())?, &lost)])?;
    }
    Some(basis)
}

/// The homomorphism onto Z of which p φ + q ψ is a positive multiple, unless that is zero or too large.
pub fn combination([(p, first), (q, second)]: [(i64, &[i64]); 2]) -> Option<Vec<i64>> {
    let sum = |(&x, &y)| i128::from(p) * i128::from(x) + i128::from(q) * i128::from(y);
    let sums: Vec<i128> = first.iter().zip(second).map(sum).collect();
    let common = sums.iter().fold(0, |common: i128, sum| common.gcd(sum));
    sums.iter()
        .map(|sum| i64::try_from(sum.checked_div(common)?).ok().filter(|&rise| rise != i64::MIN))
        .collect()
}

/// A cover in which some generator has a rule: one whose highest letter in the relator occurs once.
/// If its lowest does too, the group is free-by-cyclic, and that is preferred.
pub fn cover(rank: usize, relator: &Word, circuit: &Circuit) -> Option<Cover> {
    if relator.letter_count().saturating_mul(rank) > MOST_LETTERS {
        return None;
    }
    let letters = spell_out(relator);
    let basis = homomorphisms(rank, std::slice::from_ref(relator));
    let mut candidates = basis.clone();
    if let [first, second, ..] = &basis[..] {
        let pairs = (1..=MOST_RISE).flat_map(|p| (1..=MOST_RISE).flat_map(move |q| [(p, q), (p, -q)]));
        for (p, q) in pairs.filter(|(p, q)| p.gcd(q) == 1) {
            candidates.push(first.iter().zip(second).map(|(x, y)| p * x + q * y).collect());
        }
    }
    let mut best: Option<((bool, i64), Cover)> = None;
    for rises in candidates.iter().flat_map(|rises| [rises.clone(), rises.iter().map(|rise| -rise).collect()])
    {
        for (generator, [highest, lowest]) in extremes(&letters, &rises).into_iter().enumerate() {
            let Some(top) = highest.only_place else { continue };
            let width = highest.reach + lowest.reach;
            let score = (lowest.only_place.is_none(), width);
            if width > 0 && best.as_ref().is_none_or(|best| score < best.0) {
                let mut rules = vec![None; rank];
                let up = lowest.only_place.map(|place| solve_for(&letters, place));
                rules[generator] = Some(Rule { down: solve_for(&letters, top), up });
                best = Some((score, Cover { rises: rises.clone(), rules, width, circuit: circuit.clone() }));
            }
        }
    }
    best.map(|best| best.1)
}

/// How far the letters of one generator reach, either upwards or downwards.
#[derive(Clone, Copy)]
struct Extreme {
    /// The greatest height, or the negative of the least.
    reach: i64,
    /// The place of the letter at that height, if there is only one.
    only_place: Option<usize>,
}

/// Finds the highest and the lowest letters of each generator in a relator.
fn extremes(letters: &[i32], rises: &[i64]) -> Vec<[Extreme; 2]> {
    let mut extremes = vec![[Extreme { reach: i64::MIN, only_place: None }; 2]; rises.len()];
    let mut height = 0;
    for (place, &letter) in letters.iter().enumerate() {
        let generator = letter.unsigned_abs() as usize - 1;
        let own = if letter > 0 { height } else { height - rises[generator] };
        height += i64::from(letter.signum()) * rises[generator];
        for (extreme, reach) in extremes[generator].iter_mut().zip([own, -own]) {
            if reach >= extreme.reach {
                *extreme = Extreme { reach, only_place: (reach > extreme.reach).then_some(place) };
            }
        }
    }
    extremes
}

/// The generator at one place of a relator, as a word in the rest.
fn solve_for(relator: &[i32], place: usize) -> Vec<i32> {
    let rest = relator[place + 1..].iter().chain(&relator[..place]).copied();
    if relator[place] > 0 { rest.rev().map(|letter| -letter).collect() } else { rest.collect() }
}
