//! Homomorphisms to Z that kill a relator, and the relator as a path in the cover that they give.

use num_integer::Integer as _;
use num_traits::ToPrimitive;

use super::cover::{Cover, Rule};
use crate::word::spell_out;
use crate::{Circuit, Word};

/// A relator with more letters than this gets no cover.
const MOST_LETTERS: usize = 1 << 20;
/// Where there are many homomorphisms, the rises that are tried go up to this.
const MOST_RISE: i64 = 7;

/// A basis of the homomorphisms that kill the relator, each as the rises of the generators. It is
/// empty if the exponents are too large for heights.
pub fn homomorphisms(rank: usize, relator: &Word) -> Vec<Vec<i64>> {
    let mut sums = vec![0_i64; rank];
    for (generator, exponent) in relator.syllables() {
        let Some(exponent) = exponent.to_i32() else { return Vec::new() };
        sums[*generator] += i64::from(exponent);
    }
    let pivot = (0..rank).filter(|&x| sums[x] != 0).min_by_key(|&x| sums[x].abs());
    let homomorphism = |x: usize| {
        let mut rises = vec![0; rank];
        rises[x] = 1;
        if let Some(pivot) = pivot.filter(|_| sums[x] != 0) {
            let common = sums[x].gcd(&sums[pivot]) * sums[pivot].signum();
            (rises[x], rises[pivot]) = (sums[pivot] / common, -sums[x] / common);
        }
        rises
    };
    (0..rank).filter(|&x| Some(x) != pivot).map(homomorphism).collect()
}

/// A cover in which some generator has a rule: one whose highest letter in the relator occurs once.
/// If its lowest does too, the group is free-by-cyclic, and that is preferred.
pub fn cover(rank: usize, relator: &Word, circuit: &Circuit) -> Option<Cover> {
    if relator.letter_count().saturating_mul(rank) > MOST_LETTERS {
        return None;
    }
    let letters = spell_out(relator);
    let basis = homomorphisms(rank, relator);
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
