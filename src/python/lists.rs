//! Results that become Python lists, and so must be known to fit before they are written out.

use num_traits::ToPrimitive;

use crate::word::WordPrinter;
use crate::{AnyGroup, Group, Limit, Result, Word};

/// About what a small list, tuple or string takes, in Rust and in Python together.
pub const OBJECT_BYTES: usize = 128;
/// A letter of a Tietze list is a number here, and in Python a reference and perhaps an object.
const LETTER_BYTES: usize = 48;

/// Checks the budget, and that a result of so many bytes fits beside what it holds.
pub fn make_room(group: &AnyGroup, bytes: usize) -> Result<()> {
    let budget = group.circuit().budget();
    budget.check()?;
    if bytes > isize::MAX as usize {
        return Err(Limit::Size.into());
    }
    if bytes > budget.max_memory().saturating_sub(budget.used_memory()) {
        return Err(Limit::Memory.into());
    }
    Ok(())
}

/// h1, h2, ...: the names of the generators of a subgroup.
pub fn generator_names(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("h{number}")).collect()
}

/// A word as a Tietze list, within the budget of this group.
pub fn tietze(group: &AnyGroup, word: &Word) -> Result<Vec<isize>> {
    let count = |exponent: &crate::Integer| exponent.to_isize().map_or(usize::MAX, isize::unsigned_abs);
    let length = word.letter_count();
    make_room(group, length.saturating_mul(LETTER_BYTES))?;
    let mut letters = Vec::new();
    letters.try_reserve_exact(length).map_err(|_| Limit::Memory)?;
    for (generator, exponent) in word.syllables() {
        let letter = (generator + 1).cast_signed() * exponent.sign() as isize;
        letters.extend(std::iter::repeat_n(letter, count(exponent)));
    }
    Ok(letters)
}

/// Several words as Tietze lists, which must fit the budget together.
pub fn tietze_lists(group: &AnyGroup, words: &[Word]) -> Result<Vec<Vec<isize>>> {
    let length = words.iter().map(Word::letter_count).fold(0, usize::saturating_add);
    make_room(group, length.saturating_mul(LETTER_BYTES))?;
    words.iter().map(|word| tietze(group, word)).collect()
}

/// Relators as texts that mean the same in a presentation, where `tower` has base 2, and as words of the group.
pub fn relator_texts(group: &AnyGroup, relators: &[Word]) -> Result<Vec<String>> {
    let (printer, circuit) = (WordPrinter::new(group.generators()), group.circuit());
    let mut texts = Vec::new();
    for relator in relators {
        circuit.budget().check()?;
        let mut text = printer.display_on(Some(circuit), relator).to_string();
        if circuit.base() != 2 && text.contains("tower(") {
            let mut powers = Vec::new();
            for (generator, exponent) in relator.syllables() {
                powers.push(format!("{}^{}", printer.name(*generator), circuit.to_bigint(exponent)?));
            }
            text = powers.join("*");
        }
        texts.push(text);
    }
    Ok(texts)
}
