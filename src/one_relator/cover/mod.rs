//! Free-by-cyclic groups and ascending extensions of free groups, in polynomial time.
//!
//! A homomorphism to Z gives each generator a *rise*, and a word is then a path whose letters lie at
//! various *heights*. Some generators have *rules*: equal words in which the letters with rules all
//! lie lower, by at most the *width*, or all higher. Applying the rules brings every such letter into
//! a window of that width. The letters in the window, and the other generators at all heights, are a
//! free basis. So an element is the identity exactly when its word then cancels freely.
//!
//! That word can be exponentially long. Three methods share the work, and all are exact:
//!
//! 1. [`matrices`] proves most words nontrivial, and points out the subwords that may be trivial.
//! 2. [`sweep`] applies the rules to a word that is written out, as long as it stays short.
//! 3. [`rewrite`] applies them to compressed words, and always ends in polynomial time.

mod matrices;
mod rewrite;
mod rules;
mod sweep;

use std::borrow::Cow;
use std::sync::Arc;

use num_traits::Zero;
use rustc_hash::FxHashMap;

use crate::groups::SHORT_FORM;
use crate::word::{Operand, Program, address, gather, spell_out};
use crate::{Circuit, Error, Integer, Limit, Result, Word};
use rewrite::Rewriter;
pub(crate) use rules::{Cover, Rule};
use rules::{Letters, height};

/// A word with more letters than this is not written out.
const MOST_LETTERS: usize = 1 << 23;
/// The bytes of the budget that the work on one such letter may need.
const LETTER_BYTES: usize = 256;
/// A normal form is given up as soon as it is seen to need more steps than this, which take about half a minute.
const NORMAL_FORM_STEPS: u64 = 500_000_000;

/// A word in either form.
pub(crate) enum Spelled<'a> {
    Plain(Cow<'a, Word>),
    Shared(Arc<Program>),
}

/// The rise of a word, and the least and the greatest height of its letters with rules.
#[derive(Clone, Default)]
struct Profile {
    rise: Integer,
    span: Option<(Integer, Integer)>,
}

impl Profile {
    /// Goes on with a power of a word that has this profile.
    fn extend(&mut self, part: &Self, exponent: &Integer, circuit: &Circuit) -> Result<()> {
        let rise = circuit.multiply(&part.rise, exponent)?;
        if let Some((low, high)) = &part.span {
            // The heights at which the first and the last copy start.
            let (first, last) = match exponent.sign().is_lt() {
                true => (circuit.negate(&part.rise)?, rise.clone()),
                false => (Integer::zero(), circuit.subtract(&rise, &part.rise)?),
            };
            let low = circuit.add(&circuit.add(&self.rise, (&first).min(&last))?, low)?;
            let high = circuit.add(&circuit.add(&self.rise, (&first).max(&last))?, high)?;
            self.span = Some(match self.span.take() {
                Some((own_low, own_high)) => (own_low.min(low), own_high.max(high)),
                None => (low, high),
            });
        }
        self.rise = circuit.add(&self.rise, &rise)?;
        Ok(())
    }
}

impl Cover {
    fn profile(&self, program: &Program) -> Result<Profile> {
        let mut profiles = FxHashMap::<usize, Profile>::default();
        for part in program.bottom_up() {
            let mut profile = Profile::default();
            for (factor, exponent) in part.factors.iter() {
                self.circuit.budget().round()?;
                let own = match factor {
                    Operand::Part(inner) => Cow::Borrowed(&profiles[&address(inner)]),
                    Operand::Letter(generator) => Cow::Owned(Profile {
                        rise: (*self.rises.get(*generator).ok_or(Error::Foreign)?).into(),
                        span: self.rules[*generator].as_ref().map(|_| Default::default()),
                    }),
                };
                profile.extend(&own, exponent, &self.circuit)?;
            }
            profiles.insert(address(part), profile);
        }
        Ok(profiles.remove(&address(program)).unwrap_or_default())
    }

    /// The image of a word in Z.
    pub fn rise(&self, word: &Spelled) -> Result<Integer> {
        Ok(self.profile(&*self.program(word)?)?.rise)
    }

    fn program(&self, word: &Spelled) -> Result<Arc<Program>> {
        match word {
            Spelled::Plain(word) => {
                self.circuit.budget().admit(word.len() * size_of::<(Operand, Integer)>())?;
                Program::new(Operand::letters(word).collect(), &self.circuit)
            }
            Spelled::Shared(program) => Ok(program.clone()),
        }
    }

    /// The letters of a word, if there is room for them and for the work on them.
    fn letters(&self, word: &Spelled) -> Result<Option<Vec<i32>>> {
        let most = MOST_LETTERS.min(self.circuit.budget().max_memory() / LETTER_BYTES);
        let word = match word {
            Spelled::Plain(word) => Cow::Borrowed(&**word),
            Spelled::Shared(program) if program.syllables <= most / 2 => {
                Cow::Owned(program.expand(&self.circuit)?)
            }
            Spelled::Shared(_) => return Ok(None),
        };
        word.check_generators(self.rises.len()).map_err(|_| Error::Foreign)?;
        Ok((word.letter_count() <= most).then(|| spell_out(&word)))
    }

    pub fn is_trivial(&self, word: Spelled) -> Result<bool> {
        /// A longer subword is not compressed letter by letter, if the word has shared parts.
        const LONG_LOOP: usize = 1 << 14;
        let copied = if let Spelled::Plain(word) = &word { word.bytes() } else { 0 };
        let _copy = self.circuit.budget().hold(copied)?;
        let word = match word {
            Spelled::Plain(word) => Spelled::Plain(Cow::Owned(word.cyclically_reduced().1)),
            shared => shared,
        };
        if let Some(letters) = self.letters(&word)? {
            let is_trivial = |part: &Letters| match self.sweep_flat(part)? {
                Some(rest) => Ok(Some(rest.is_empty())),
                None if part.len() > LONG_LOOP && matches!(word, Spelled::Shared(_)) => Ok(None),
                None => self
                    .rewrites_to_nothing(&Spelled::Plain(Cow::Owned(gather(part.iter().copied()))))
                    .map(Some),
            };
            if let Some(verdict) = self.erase_loops(&letters, is_trivial)? {
                return Ok(verdict);
            }
        }
        self.rewrites_to_nothing(&word)
    }

    fn rewrites_to_nothing(&self, word: &Spelled) -> Result<bool> {
        let program = self.program(word)?;
        let Profile { rise, span } = self.profile(&program)?;
        if !rise.is_zero() {
            return Ok(false);
        }
        if let (Spelled::Plain(word), None) = (word, &span) {
            return Ok(word.is_empty());
        }
        // The window goes in the middle, where the letters have least far to go.
        let (low, high) = span.unwrap_or_default();
        let (low, high) = (height(&low, &self.circuit)?, height(&high, &self.circuit)?);
        let floor = if self.is_free_by_cyclic() { low.midpoint(high - self.width + 1) } else { low };
        let mut rewriter = Rewriter::new(self, floor, (low, high), u64::MAX)?;
        Ok(rewriter.rewrite(&program)?.is_none())
    }

    /// A word that depends on the element alone, in a free-by-cyclic group. It has the height and a matrix as its
    /// exponents, and is empty for the identity.
    pub fn invariant(&self, word: Spelled) -> Result<Word> {
        let image = match &word {
            Spelled::Plain(word) => self.image(word)?,
            Spelled::Shared(program) if program.syllables <= MOST_LETTERS => {
                self.image(&program.expand(&self.circuit)?)?
            }
            Spelled::Shared(_) => None,
        };
        if let Some(image) = image {
            return Ok(image);
        }
        let image = match self.normal_form(word)? {
            Spelled::Plain(word) => self.image(&word)?,
            Spelled::Shared(program) => {
                self.circuit.budget().admit(program.syllables.saturating_mul(size_of::<Integer>()))?;
                self.image(&program.expand(&self.circuit)?)?
            }
        };
        image.ok_or(Limit::Size.into())
    }

    /// The reduced word whose letters with rules lie in the window from height 0 up. In an ascending
    /// extension there may be none, and then the window is the highest in which there is one.
    pub fn normal_form(&self, word: Spelled) -> Result<Spelled<'static>> {
        let program = self.program(&word)?;
        let (low, high) = self.profile(&program)?.span.unwrap_or_default();
        let (low, high) = (height(&low, &self.circuit)?, height(&high, &self.circuit)?);
        let floor = if self.is_free_by_cyclic() { 0 } else { low.min(0) };
        let flat = match word {
            Spelled::Plain(word) if low >= 0 && high < self.width => Some(word.into_owned()),
            _ if floor < 0 => None,
            _ => self
                .letters(&word)?
                .map_or(Ok(None), |letters| self.sweep_into_window(&letters))?
                .map(|rest| gather(rest.into_iter())),
        };
        if let Some(word) = flat.filter(|word| word.len() <= SHORT_FORM) {
            return Ok(Spelled::Plain(Cow::Owned(word)));
        }
        let most_steps = NORMAL_FORM_STEPS.saturating_mul(self.circuit.budget().search().into());
        let mut rewriter = Rewriter::new(self, floor, (low, high), most_steps)?;
        let rewritten = rewriter.rewrite(&program)?;
        let mut form = rewriter.export(rewritten)?;
        for floor in floor..0 {
            let Some(raised) = rewrite::raise(self, &form, floor)? else { break };
            form = raised;
        }
        // The first round of the parse joins the letters of each syllable, so this count is exact.
        if form.syllables <= SHORT_FORM {
            return Ok(Spelled::Plain(Cow::Owned(form.expand(&self.circuit)?)));
        }
        Ok(Spelled::Shared(form))
    }
}
