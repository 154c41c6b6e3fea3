//! The cyclic subgroups of a free group. Their generators may have towers for exponents.

use super::{Free, FreeElement};
use crate::group::{Exponent, Powers};
use crate::word::Syllable;
use crate::{Circuit, Group, Integer, Result, Word};

/// ⟨c w c⁻¹⟩, where w is one syllable, or starts and ends in different generators.
pub struct WordPowers {
    group: Free,
    conjugator: Word,
    /// w and w⁻¹.
    core: [Word; 2],
}

impl WordPowers {
    pub fn new(group: &Free, generator: &Word) -> Self {
        let (conjugator, core) = generator.cyclically_reduced();
        let inverse = core.inverse();
        Self { group: group.clone(), conjugator, core: [core, inverse] }
    }

    /// Whether some power of w has so many syllables. Nearly every word that is tested fails this.
    fn fits(&self, syllables: usize) -> bool {
        let period = self.core[0].len();
        if period == 1 { syllables <= 1 } else { syllables.is_multiple_of(period) }
    }

    /// n, if a word that [fits](Self::fits) is wⁿ.
    fn exponent(&self, word: &Word) -> Result<Option<Exponent>> {
        match (self.core[0].syllables(), word.syllables()) {
            (_, []) => return Ok(Some(Integer::default().into())),
            ([(generator, own)], [(found, exponent)]) if generator == found => {
                return Exponent::quotient(exponent.clone(), own, self.circuit());
            }
            ([_], _) => return Ok(None),
            _ => {}
        }
        // A word that is tested again has changed at its end, so that is where to look first.
        for (core, sign) in self.core.iter().zip([1, -1]) {
            if word.syllables().rchunks(core.len()).all(|chunk| chunk == core.syllables()) {
                return Ok(Some(Integer::from(sign * (word.len() / core.len()) as i64).into()));
            }
        }
        Ok(None)
    }

    /// The one element of p ⟨w⟩ that does not end in w, and after which w does not cancel. If w is a
    /// syllable, it is the shortest.
    fn chosen(&self, mut p: Word) -> Result<Word> {
        let [core, inverse] = &self.core;
        let circuit = self.circuit();
        if let [(generator, step)] = core.syllables() {
            if let Some((_, last)) = p.syllables().last().filter(|last| last.0 == *generator) {
                let excess = circuit.subtract(&circuit.balanced_remainder(last, step)?, last)?;
                p.push(*generator, excess);
            }
            return Ok(p);
        }
        while ends_like(p.syllables(), inverse) {
            p = p.then(core);
        }
        while ends_in(p.syllables(), core.syllables()) {
            circuit.budget().round()?;
            p = p.then(inverse);
        }
        Ok(p)
    }
}

/// Whether the last letter of p is that of the word.
fn ends_like(p: &[Syllable], word: &Word) -> bool {
    p.last()
        .zip(word.syllables().last())
        .is_some_and(|(own, other)| own.0 == other.0 && own.1.sign() == other.1.sign())
}

/// Whether the letters of p end in those of the suffix, whose first syllable may be part of a longer one.
fn ends_in(p: &[Syllable], suffix: &[Syllable]) -> bool {
    let Some(start) = p.len().checked_sub(suffix.len()) else { return false };
    let (own, first) = (&p[start], &suffix[0]);
    own.0 == first.0 && own.1.cmp(&first.1) != first.1.sign().reverse() && p[start + 1..] == suffix[1..]
}

impl Powers<FreeElement> for WordPowers {
    fn circuit(&self) -> &Circuit {
        self.group.circuit()
    }

    #[inline]
    fn logarithm(&self, g: &FreeElement) -> Result<Option<Exponent>> {
        if self.conjugator.is_empty() {
            return if self.fits(g.len()) { self.exponent(&g.word()) } else { Ok(None) };
        }
        let word = self.conjugator.inverse().then(&g.word()).then(&self.conjugator);
        if self.fits(word.len()) { self.exponent(&word) } else { Ok(None) }
    }

    fn representative(&self, g: &FreeElement) -> Result<FreeElement> {
        if self.logarithm(g)?.is_some() {
            return Ok(self.group.identity());
        }
        let chosen = self.chosen(g.word().into_owned().then(&self.conjugator))?;
        self.group.element(chosen.then(&self.conjugator.inverse()))
    }
}
