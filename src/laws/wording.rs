//! Writing an element as a word, for a message. The kit cannot ask a group to spell, so it tries short words.

use super::trial::leniently;
use crate::limits::abridged;
use crate::{Group, Result, Word};

/// So many of the shortest words are tried, and so many products of two powers.
const MOST_WORDS: usize = 2000;
/// The largest exponent that is tried in a product of two powers, and in a single one.
const SHORT_EXPONENT: i64 = 12;
const LONG_EXPONENT: i64 = 1000;

/// Returns a short word for g, or else the start of its `Debug` text.
pub fn describe<G: Group>(group: &G, g: &G::Element) -> String {
    let names = group.generators();
    let stands_for_g = |word: &Word| group.equal(&group.evaluate(word)?, g);
    match short_word(names.len(), &stands_for_g) {
        Some(word) => word.display(&names).to_string(),
        None => format!("the element {}", abridged(&format!("{g:?}"))),
    }
}

/// Returns the first of the candidates that is wanted. An error ends the search.
fn short_word(rank: usize, is_wanted: &dyn Fn(&Word) -> Result<bool>) -> Option<Word> {
    let powers = |most: i64| (1..=most).flat_map(move |n| (0..rank).flat_map(move |x| [(x, n), (x, -n)]));
    let (mut shortest, mut next) = (vec![Word::default()], 0);
    while next < shortest.len() && shortest.len() < MOST_WORDS {
        for letter in powers(1) {
            let longer = shortest[next].clone().then(&Word::from([letter]));
            if longer.letter_count() > shortest[next].letter_count() {
                shortest.push(longer);
            }
        }
        next += 1;
    }
    let pairs = powers(SHORT_EXPONENT).flat_map(|x| powers(SHORT_EXPONENT).map(move |y| Word::from([x, y])));
    let singles = powers(LONG_EXPONENT).map(|power| Word::from([power]));
    for word in shortest.into_iter().chain(pairs.take(MOST_WORDS)).chain(singles) {
        if leniently(|| is_wanted(&word)).ok()? {
            return Some(word);
        }
    }
    None
}
