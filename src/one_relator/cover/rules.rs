//! The data of a cover, and the heights of the letters of a word.

use num_traits::ToPrimitive;

use crate::{Circuit, Integer, Limit, Result};

/// Heights beyond this are refused, so that sums of a few cannot overflow.
const MOST_HEIGHT: i64 = 1 << 40;

/// A word letter by letter, as `spell_out` gives it.
pub(super) type Letters = [i32];

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    /// The generator, in lower letters.
    pub down: Vec<i32>,
    /// The generator in higher letters, which in an ascending extension it need not be.
    pub up: Option<Vec<i32>>,
}

#[derive(Debug)]
pub(crate) struct Cover {
    pub rises: Vec<i64>,
    pub rules: Vec<Option<Rule>>,
    pub width: i64,
    pub circuit: Circuit,
}

pub(super) fn height(value: &Integer, circuit: &Circuit) -> Result<i64> {
    let (height, most) = (value.to_i64().unwrap_or(i64::MAX), MOST_HEIGHT as u64 - 1);
    if height.unsigned_abs() > most {
        return Err(circuit.budget().exceed(
            Limit::Size,
            "levels of the cyclic cover",
            height.unsigned_abs(),
            most,
        ));
    }
    Ok(height)
}

impl Cover {
    /// Whether every rule also leads upwards. Then the kernel of the homomorphism to Z is free.
    pub fn is_free_by_cyclic(&self) -> bool {
        self.rules.iter().flatten().all(|rule| rule.up.is_some())
    }

    #[inline]
    pub(super) fn rule(&self, letter: i32) -> Option<&Rule> {
        self.rules[letter.unsigned_abs() as usize - 1].as_ref()
    }

    /// The height of a letter that is read at this height, and the height after it. A letter has the
    /// height at which its generator starts, so it shares that with the inverse that retraces it.
    #[inline]
    pub(super) fn step(&self, letter: i32, height: i64) -> (i64, i64) {
        let rise = self.rises[letter.unsigned_abs() as usize - 1];
        if letter > 0 { (height, height + rise) } else { (height - rise, height - rise) }
    }

    /// Each letter with its height, for a word that starts at this one.
    pub(super) fn path<'a>(
        &'a self,
        letters: impl Iterator<Item = i32> + 'a,
        start: i64,
    ) -> impl Iterator<Item = (i32, i64)> + 'a {
        letters.scan(start, |height, letter| {
            let (own, next) = self.step(letter, *height);
            *height = next;
            Some((letter, own))
        })
    }
}
