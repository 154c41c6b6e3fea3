//! Compressed words against plain ones.

use super::{Arena, Compressed, Root, Shape, Symbol, scramble};
use crate::{Circuit, Integer};

/// Letter by letter: x + 1 for the generator x, and its negative for the inverse.
fn expand(arena: &Arena, word: Compressed) -> Vec<i64> {
    let Some(symbol) = word else { return Vec::new() };
    let letters = match arena.shape(symbol.node()) {
        Shape::Letter(generator) => vec![*generator as i64 + 1],
        Shape::Pair(left, right) => [expand(arena, Some(*left)), expand(arena, Some(*right))].concat(),
        Shape::Run(inner, count) => expand(arena, Some(*inner)).repeat(usize::try_from(count).unwrap()),
    };
    if symbol.is_inverted() { inverse(&letters) } else { letters }
}

fn inverse(letters: &[i64]) -> Vec<i64> {
    letters.iter().rev().map(|letter| -letter).collect()
}

fn plain_product(left: &[i64], right: &[i64]) -> Vec<i64> {
    let common = left.iter().rev().zip(right).take_while(|(x, y)| **x == -**y).count();
    [&left[..left.len() - common], &right[common..]].concat()
}

fn letter_by_letter(arena: &mut Arena, letters: &[i64]) -> Root {
    let root = arena.keep(None);
    for letter in letters {
        let letter = arena.syllable(letter.unsigned_abs() as usize - 1, &letter.signum().into()).unwrap();
        arena.extend(root, letter).unwrap();
    }
    root
}

#[test]
fn a_product_is_the_plain_product_and_has_one_symbol() {
    for seed in 0..30_u64 {
        let mut arena = Arena::new(&Circuit::default());
        let mut state = seed;
        let mut below = |bound: usize| {
            state = scramble(state);
            (state % bound as u64) as usize
        };
        let mut words: Vec<(Root, Vec<i64>)> =
            (1..=2 + seed as i64 % 2).map(|x| (letter_by_letter(&mut arena, &[x]), vec![x])).collect();
        while words.len() < 60 {
            let [left, right] = [0, 1].map(|_| words[words.len() - 1 - below(words.len().min(8))].clone());
            let product = arena.keep(arena.get(left.0));
            let invert = below(2) == 0;
            let factor = arena.get(right.0).map(|symbol| if invert { symbol.inverse() } else { symbol });
            arena.extend(product, factor).unwrap();
            let plain = plain_product(&left.1, &if invert { inverse(&right.1) } else { right.1 });
            assert_eq!(expand(&arena, arena.get(product)), plain);
            let again = letter_by_letter(&mut arena, &plain);
            assert_eq!(arena.get(again), arena.get(product), "{plain:?}");
            words.push(if (1..400).contains(&plain.len()) {
                (product, plain)
            } else {
                words[below(2)].clone()
            });
        }
    }
}

#[test]
fn words_of_astronomical_length_cancel_and_their_garbage_is_reclaimed() {
    // The Fibonacci words, up to 10^62 letters, and then back down by their inverses.
    let mut arena = Arena::new(&Circuit::default());
    let mut words = vec![letter_by_letter(&mut arena, &[1]), letter_by_letter(&mut arena, &[2])];
    for index in 2..300 {
        words.push(arena.keep(arena.get(words[index - 1])));
        arena.extend(words[index], arena.get(words[index - 2])).unwrap();
    }
    let rest = arena.keep(arena.get(words[299]));
    for index in (1..298).rev() {
        arena.extend(rest, arena.get(words[index]).map(Symbol::inverse)).unwrap();
    }
    assert_eq!(expand(&arena, arena.get(rest)), [2, 1]);
    arena.roots.truncate(2);
    arena.collect();
    assert_eq!(arena.nodes.len(), 2);
}

#[test]
fn powers_take_large_exponents() {
    let mut arena = Arena::new(&Circuit::default());
    let word = letter_by_letter(&mut arena, &[1, 2, 2, -1, -1]);
    let large = Integer::from(1) << Integer::from(200);
    let up = arena.power(arena.get(word), &(&large + 2)).unwrap();
    let down = arena.power(arena.get(word), &-large).unwrap();
    let square = arena.product(up, down).unwrap();
    assert_eq!(expand(&arena, square), [1, 2, 2, -1, 2, 2, -1, -1]);
}
