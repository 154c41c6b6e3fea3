//! The trait [`Spell`], which writes elements as words.

use crate::group::{PlacedWord, Trace};
use crate::word::{Abbreviations, WordPrinter};
use crate::{Group, Result, Syllables, Word};

/// A group that can write its elements as words in its generators. An extension or an amalgam can if
/// its parts can, and its words are Britton-reduced.
///
/// ```
/// use britton::{AnyGroup, Parse, Spell};
///
/// let group: AnyGroup = "baumslag".parse()?;
/// let g = group.parse("b b a^3 B a B")?;
/// assert_eq!(group.display(&g)?, "b*a^8*t^3*b^-1");
/// assert_eq!(group.word(&g)?.syllables().len(), 4);
/// # Ok::<(), britton::Error>(())
/// ```
pub trait Spell: Group {
    /// Sends out the syllables of a word for g, from the left. They need not be freely reduced, and
    /// exponents may be zero.
    ///
    /// # Errors
    /// Fails if a limit is reached, or if `out` fails.
    fn spell(&self, g: &Self::Element, out: &mut Syllables) -> Result<()>;

    /// Returns a freely reduced word for g.
    ///
    /// # Errors
    /// Fails only if a [limit](crate::Limit) is reached.
    fn word(&self, g: &Self::Element) -> Result<Word> {
        let mut word = Word::default();
        let budget = self.circuit().budget();
        self.spell(g, &mut |generator, exponent| {
            word.try_push(generator, exponent)?;
            budget.round()?;
            budget.admit(word.bytes())
        })?;
        Ok(word)
    }

    /// Returns g as a text that [reads back](crate::Parse::parse). Long subwords may be defined first, so
    /// the text can be short where the [word](Self::word) is too long to write out.
    ///
    /// # Errors
    /// Fails where [`spell`](Self::spell) does.
    fn display(&self, g: &Self::Element) -> Result<String>
    where
        Self: Sized,
    {
        WordPrinter::new(self.generators()).print(self, g.clone())
    }

    /// Does what [`spell`](Self::spell) does, but may define letters of its own for long subwords.
    #[doc(hidden)]
    fn __abbreviate(
        &self,
        g: &Self::Element,
        meanings: &mut Abbreviations,
        out: &mut Syllables,
    ) -> Result<()> {
        let _ = meanings;
        self.spell(g, out)
    }

    /// Reduces a word as a person would, in order to explain an answer. It tells the trace each step,
    /// and returns what is left. A group that does not show its steps takes a single one.
    #[doc(hidden)]
    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.directly(self, word, "by the group's own method")
    }
}

impl WordPrinter {
    /// The text of an element, in the base and within the budget of its group.
    pub fn print<G: Spell>(&self, group: &G, g: G::Element) -> Result<String> {
        // The element is dropped before its text is written.
        let mut g = Some(g);
        self.text(group.circuit(), &mut |meanings, out| {
            g.take().map_or(Ok(()), |g| group.__abbreviate(&g, meanings, out))
        })
    }
}
