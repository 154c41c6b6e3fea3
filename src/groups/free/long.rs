//! Words of a free group whose long parts are shared, so that products and powers cost little.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Free, FreeElement};
use crate::limits::steps;
use crate::word::{Abbreviations, Operand, Program};
use crate::{Group, Integer, Limit, Result, Syllables, Word};

/// A factor with at most so many syllables is copied into a product, and a longer one is shared.
const SHORT_FACTOR: usize = 256;
/// A word with at most so many syllables is printed without definitions.
pub(crate) const SHORT_FORM: usize = 10_000;

/// An element of a [`OneRelator`](crate::OneRelator) group. It is a word whose long parts are shared,
/// so that products and powers cost little until a question is asked.
#[derive(Clone, Debug, Default)]
pub struct LongWord {
    pub(crate) head: Option<Arc<Program>>,
    pub(crate) tail: FreeElement,
    /// Whether its group has found it to be a normal form.
    pub(crate) is_normal: bool,
}

impl LongWord {
    pub(crate) fn plain(word: Word, free: &Free) -> Result<Self> {
        Ok(Self { tail: free.element(word)?, ..Self::default() })
    }

    fn shared(factors: Vec<(Operand, Integer)>, free: &Free) -> Result<Self> {
        Ok(Self { head: Some(Program::new(factors, free.circuit())?), ..Self::default() })
    }

    pub(crate) fn program(&self, free: &Free) -> Result<Arc<Program>> {
        match &self.head {
            Some(head) if self.tail.is_empty() => Ok(head.clone()),
            head => {
                free.circuit().budget().admit(self.tail.len() * size_of::<(Operand, Integer)>())?;
                let head = head.clone().map(|head| (Operand::Part(head), 1.into()));
                Program::new(
                    head.into_iter().chain(Operand::letters(&self.tail.word())).collect(),
                    free.circuit(),
                )
            }
        }
    }

    /// The number of syllables, before the shared parts cancel.
    fn len(&self) -> usize {
        self.head.as_ref().map_or(0, |head| head.syllables).saturating_add(self.tail.len())
    }

    pub(crate) fn append(&mut self, syllables: &[(usize, i64)], free: &Free) -> Result<()> {
        self.is_normal = false;
        syllables
            .iter()
            .try_for_each(|&(generator, exponent)| free.append(&mut self.tail, generator, exponent))
    }

    pub(crate) fn multiply(&mut self, other: Self, free: &Free) -> Result<()> {
        self.is_normal = false;
        if self.head.is_none() && self.tail.is_empty() {
            *self = other;
        } else if other.head.is_none() && other.tail.len() <= SHORT_FACTOR {
            free.multiply(&mut self.tail, other.tail)?;
        } else {
            let parts = [self.program(free)?, other.program(free)?];
            *self = Self::shared(parts.map(|part| (Operand::Part(part), 1.into())).into(), free)?;
        }
        Ok(())
    }

    pub(crate) fn power(self, exponent: &Integer, free: &Free) -> Result<Self> {
        const FEW_COPIES: u64 = 16;
        let is_short = |word: &Word| {
            let times = exponent.as_inline().map_or(u64::MAX, i64::unsigned_abs);
            word.len() <= SHORT_FACTOR && (times <= FEW_COPIES || word.cyclically_reduced().1.len() <= 1)
        };
        if exponent.sign().is_eq() {
            Ok(Self::default())
        } else if self.head.is_none() && is_short(&self.tail.word()) {
            Ok(Self { tail: free.power(self.tail, exponent)?, ..Self::default() })
        } else {
            Self::shared(vec![(Operand::Part(self.program(free)?), free.circuit().import(exponent)?)], free)
        }
    }

    fn written_out(&self, free: &Free) -> Result<Cow<'_, Word>> {
        if self.head.is_none() {
            return Ok(self.tail.word());
        }
        steps::admit(self.len() as u64)?;
        free.circuit().budget().admit(self.len().saturating_mul(size_of::<Integer>()))?;
        self.program(free)?.expand(free.circuit()).map(Cow::Owned)
    }

    pub(crate) fn spell(&self, free: &Free, out: &mut Syllables) -> Result<()> {
        let word = self.written_out(free)?;
        word.syllables().iter().try_for_each(|(generator, exponent)| out(*generator, exponent.clone()))
    }

    pub(crate) fn abbreviate(
        &self,
        meanings: &mut Abbreviations,
        free: &Free,
        out: &mut Syllables,
    ) -> Result<()> {
        if self.head.is_none() || self.len() <= SHORT_FORM {
            return self.spell(free, out);
        }
        self.program(free)?.abbreviate(meanings, out)
    }

    /// The word that `other` spells, if it is no longer than this one and is found in time proportional to
    /// that; and else this one. If the result is to be written out and this one cannot be, `other` may take
    /// any time.
    pub(crate) fn or_shorter(
        &self,
        other: &dyn Fn(&mut Syllables) -> Result<()>,
        is_written_out: bool,
        free: &Free,
    ) -> Result<Cow<'_, Self>> {
        const FIXED_STEPS: u64 = 100_000;
        const SYLLABLE_STEPS: u64 = 200;
        const MOST_WRITTEN: usize = 1 << 22;
        let own =
            (self.head.is_none() || self.len() <= SHORT_FORM).then(|| self.written_out(free)).transpose()?;
        let (syllables, letters) = match &own {
            Some(word) => (word.len(), word.letter_count()),
            None if is_written_out && self.len() > MOST_WRITTEN => (usize::MAX, usize::MAX),
            None => (SHORT_FORM, usize::MAX),
        };
        let (mut word, budget) = (Word::default(), free.circuit().budget());
        let most = SYLLABLE_STEPS.saturating_mul(syllables as u64).saturating_add(FIXED_STEPS);
        let spelled = steps::within(most, || {
            other(&mut |generator, exponent| {
                word.try_push(generator, exponent)?;
                budget.round()?;
                budget.admit(word.bytes())
            })
        });
        match spelled {
            Ok(Some(())) if word.len() <= syllables && word.letter_count() <= letters => {
                Self::plain(word, free).map(Cow::Owned)
            }
            Err(error) if !error.is_too_large() || error.limit() == Some(Limit::Steps) => Err(error),
            _ => Ok(Cow::Borrowed(self)),
        }
    }
}
