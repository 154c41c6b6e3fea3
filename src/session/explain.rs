//! The answer to a word problem, with the steps that lead to it.

use std::fmt;
use std::sync::Arc;

use super::{Session, Verdict};
use crate::group::Record;
use crate::groups::Free;
use crate::text::parser::Parsed;
use crate::text::scan::Fault;
use crate::text::words::{Held, Words};
use crate::{Circuit, Error, Group, Limit, Options, Result, Rewriting, Spell, Statement, Word};

/// The words of explanations, with those of all definitions, may take so many bytes when they are
/// written out, and at most this part of the budget.
const MOST_BYTES: usize = 128 << 20;
const SHARE_OF_BUDGET: usize = 8;

/// How a word was reduced. It prints as `solve --explain` does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The answer, which does not depend on the rest.
    pub verdict: Verdict,
    /// The freely reduced word, or U V⁻¹ for `U = V`, unless it is too long to write out. The steps
    /// count its syllables.
    pub word: Option<String>,
    /// The first steps, in their order. Free cancellation is no step.
    pub steps: Vec<Rewriting>,
    /// The number of further steps that were taken.
    pub more_steps: usize,
    /// A sentence on what is left, and why that is not the identity; or on why the steps end early.
    pub conclusion: String,
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.verdict)?;
        if let Some(word) = &self.word {
            writeln!(f, "  word: {word}")?;
        }
        for step in &self.steps {
            writeln!(f, "  {step}")?;
        }
        match self.more_steps {
            0 => {}
            1 => writeln!(f, "  and 1 more step")?,
            more => writeln!(f, "  and {more} more steps")?,
        }
        write!(f, "  {}", self.conclusion)
    }
}

/// The word of a statement, or U V⁻¹ for `U = V`. A longer chain has none.
fn one_word(words: &Words<Free>, parsed: Parsed<<Free as Group>::Element>) -> Result<Option<Word>, Fault> {
    let word = |value| words.element(value).and_then(|g| words.group().word(&g)).map_err(|error| (error, 0));
    Ok(match parsed {
        Parsed::One(value) => Some(word(value)?),
        Parsed::Two(left, _, right) => Some(word(left)?.then(&word(right)?.inverse())),
        Parsed::Chain(..) => None,
    })
}

impl Session<'static, Free> {
    /// Repeats a definition of the session that this one serves.
    pub(super) fn define(&mut self, definition: Statement) {
        // A word that is too long leaves a name that fails, and so is reported where it is used.
        self.interpreter.run(definition, |_, _| Ok(())).ok();
    }
}

impl<G: Spell> Session<'_, G> {
    /// [`solve`](Self::solve), with the pinches in their order and the reason why what is left is not
    /// the identity.
    ///
    /// The word is written out and reduced a second time, within a bound on work. Where that is not
    /// possible the verdict still stands, and the conclusion says so. Definitions are kept as words
    /// from the first call on, so make that call before any definition, or make them through it.
    ///
    /// ```
    /// use britton::{AnyGroup, Session, Verdict};
    ///
    /// let group: AnyGroup = "baumslag".parse()?;
    /// let explanation = Session::new(&group)?.explain("b t a T B")?.unwrap();
    /// assert_eq!(explanation.verdict, Verdict::Nontrivial);
    /// assert_eq!(explanation.steps[0].to_string(), "at 2-4: t*a*t^-1 -> a^2  (pinch of t)");
    /// assert_eq!(explanation.steps[1].to_string(), "at 1-5: b*a^2*b^-1 -> t^2  (pinch of b)");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn explain<'t>(&mut self, statement: impl Into<Statement<'t>>) -> Result<Option<Explanation>> {
        let statement = statement.into();
        if self.free.is_none() && !self.interpreter.has_definitions() {
            self.free = Some(Box::new(self.free_session()?));
        }
        let Some(verdict) = self.solve(statement)? else { return Ok(None) };
        let unexplained = |why: &str| {
            let conclusion = format!("There are no steps to show: {why}.");
            Ok(Some(Explanation { verdict, word: None, steps: Vec::new(), more_steps: 0, conclusion }))
        };
        let Some(free) = &mut self.free else {
            return unexplained("definitions were made before the first explanation was asked for");
        };
        match free.run(statement, one_word) {
            Ok(Some(Some(word))) => {
                self.retrace(verdict, &word).map(Some).map_err(|error| statement.blame(error))
            }
            Ok(_) => unexplained("a chain of equations is explained only one equation at a time"),
            Err(error) if matches!(error.limit(), Some(Limit::Time | Limit::Cancelled)) => Err(error),
            Err(_) => unexplained("the word is too long to write out"),
        }
    }

    /// A session that reads the same statements in the free group, on a small budget of its own.
    fn free_session(&self) -> Result<Session<'static, Free>> {
        let (circuit, names) = (self.group().circuit(), self.group().generators());
        let budget = circuit.budget().subsidiary(usize::MAX);
        let free = Free::new(names.len(), Circuit::new(circuit.base(), &budget)?)?;
        let options = Options { convention: self.interpreter.domain.convention(), ..Options::default() };
        let mut session = Session::named(Held::Owned(Arc::new(free)), names, options)?;
        session.tietze = self.tietze;
        session.interpreter.numbering = self.interpreter.numbering;
        let room = MOST_BYTES.min(circuit.budget().max_memory() / SHARE_OF_BUDGET);
        budget.set_max_memory(budget.used_memory() + room);
        Ok(session)
    }

    fn retrace(&self, verdict: Verdict, word: &Word) -> Result<Explanation> {
        let (record, outcome) = Record::of(self.group(), word);
        let is_trivial = matches!(verdict, Verdict::Trivial | Verdict::Equal);
        let conclusion = match (outcome, &record.rest) {
            (Ok(()), None) if is_trivial => "Nothing is left.".into(),
            (Ok(()), Some((rest, reason))) if !is_trivial => {
                format!("What is left is {rest}. That is nontrivial: {reason}.")
            }
            (Ok(()), _) => return Err(Error::Internal("an explanation contradicts the answer")),
            (Err(error), _) if matches!(error.limit(), Some(Limit::Memory | Limit::Size | Limit::Depth)) => {
                "The further steps are too long to write out. The answer was found without that.".into()
            }
            (Err(error), _) => return Err(error),
        };
        let Record { word, steps, count, .. } = record;
        let word = Some(word).filter(|text| !text.is_empty());
        Ok(Explanation { verdict, word, more_steps: count - steps.len(), steps, conclusion })
    }
}
