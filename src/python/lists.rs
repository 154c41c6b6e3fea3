//! Results that become Python lists, and so must be known to fit before they are written out.

use num_traits::ToPrimitive;

use crate::{AnyGroup, Group, Limit, Result, Word};

/// About what a small list, tuple or string takes, in Rust and in Python together.
pub const OBJECT_BYTES: usize = 128;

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
    /// A number here, and in Python a reference and perhaps an object.
    const LETTER_BYTES: usize = 48;
    let count = |exponent: &crate::Integer| exponent.to_isize().map_or(usize::MAX, isize::unsigned_abs);
    let length = word.syllables().iter().map(|(_, exponent)| count(exponent)).fold(0, usize::saturating_add);
    make_room(group, length.saturating_mul(LETTER_BYTES))?;
    let mut letters = Vec::new();
    letters.try_reserve_exact(length).map_err(|_| Limit::Memory)?;
    for (generator, exponent) in word.syllables() {
        let letter = (generator + 1).cast_signed() * exponent.sign() as isize;
        letters.extend(std::iter::repeat_n(letter, count(exponent)));
    }
    Ok(letters)
}
