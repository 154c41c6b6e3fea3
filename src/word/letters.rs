//! Words letter by letter.

use num_traits::ToPrimitive;

use crate::Word;

/// A word letter by letter: x + 1 for the generator x, and its negative for the inverse.
pub(crate) fn spell_out(word: &Word) -> Vec<i32> {
    let mut letters = Vec::new();
    for (generator, exponent) in word.syllables() {
        let exponent = exponent.to_isize().unwrap_or_default();
        letters.resize(
            letters.len() + exponent.unsigned_abs(),
            (*generator as i32 + 1) * exponent.signum() as i32,
        );
    }
    letters
}

/// The word with these letters.
pub(crate) fn gather(letters: impl Iterator<Item = i32>) -> Word {
    letters.map(|letter| (letter.unsigned_abs() as usize - 1, letter.signum())).collect()
}
