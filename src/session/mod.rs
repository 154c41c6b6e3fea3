//! Asking questions in text.
//!
//! A [`Session`] answers them about words in a group, a [`Calculator`] about integers, and a
//! [`SwapCalculator`] about pairs with swapping. Each is the interpreter of
//! [`text`](crate::text) in one domain.

mod calculator;
mod explain;
mod options;
mod questions;
mod swap_calculator;
mod verdict;

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::groups::Free;
use crate::limits::TryVec;
use crate::text::foreign;
use crate::text::interpreter::Interpreter;
use crate::text::parser::Parsed;
use crate::text::parser::lexer::Relation;
use crate::text::parser::value::Value;
use crate::text::scan::{Fault, whole};
use crate::text::words::{FUNCTIONS, Held, Words, single, tietze};
use crate::word::WordPrinter;
use crate::{Error, Group, NormalForms, Result, Spell, Statement, Warning};
pub use calculator::Calculator;
pub use explain::Explanation;
pub use options::Options;
pub use questions::Answer;
pub use swap_calculator::SwapCalculator;
pub use verdict::Verdict;

/// Reads statements about one group, and remembers their definitions.
///
/// Each method takes one [`Statement`], and gives `None` if that was a definition. A word is
/// evaluated as it is read, and a definition is never expanded.
///
/// ```
/// use britton::{AnyGroup, Session, Verdict};
///
/// let group: AnyGroup = "baumslag".parse()?;
/// let mut session = Session::new(&group)?;
/// session.solve("w := b t^tower(9) a T^tower(9) B")?;
/// assert_eq!(session.solve("w = t^tower(10)")?, Some(Verdict::Equal));
/// assert_eq!(session.reduce("w t")?.unwrap(), "t^(tower(10) + 1)");
/// # Ok::<(), britton::Error>(())
/// ```
///
/// # Errors
/// Bad input, a limit or a missing method, as an [`Error::Located`].
/// Later statements are unaffected, except that a
/// name whose definition failed fails wherever it is used, and that time limits and cancellation
/// last until [`Budget::restart`](crate::Budget::restart). If even the names of the definitions outgrow
/// the budget, every later statement is a [`Limit::Memory`](crate::Limit::Memory).
pub struct Session<'a, G: Group> {
    interpreter: Interpreter<Words<'a, G>>,
    printer: Arc<WordPrinter>,
    /// The number of generators that lists can use, in Tietze mode.
    tietze: Option<usize>,
    witness: bool,
    /// Once an explanation was asked for: the same definitions in the free group, as words.
    free: Option<Box<Session<'static, Free>>>,
}

fn decide<G: Group>(words: &Words<G>, parsed: Parsed<G::Element>) -> Result<Verdict, Fault> {
    let (g, verdicts) = match parsed {
        Parsed::One(value) => (whole(words.element(value))?, [Verdict::Nontrivial, Verdict::Trivial]),
        Parsed::Two(left, (Relation::EQUAL, at), right) => {
            let (mut g, mut h) =
                (whole(words.element(left))?, words.element(right).map_err(|error| (error, at))?);
            whole(words.group().invert(&mut h).and_then(|()| words.group().multiply(&mut g, h)))?;
            (g, [Verdict::NotEqual, Verdict::Equal])
        }
        Parsed::Two(_, (_, at), _) => return Err((Error::invalid("words are compared with `=` only"), at)),
        Parsed::Chain(sides, at) => return are_all_equal(words, sides).map_err(|error| (error, at)),
    };
    Ok(verdicts[usize::from(whole(words.group().is_identity(&g))?)])
}

fn are_all_equal<G: Group>(words: &Words<G>, sides: Vec<Value<G::Element>>) -> Result<Verdict> {
    let sides = sides.into_iter().map(|side| words.element(side)).try_vec()?;
    for pair in sides.windows(2) {
        if !words.group().equal(&pair[0], &pair[1])? {
            return Ok(Verdict::NotEqual);
        }
    }
    Ok(Verdict::Equal)
}

impl<'a, G: Group> Session<'a, G> {
    /// A session with the default options.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a generator's name cannot be read, or is used twice; or a limit.
    pub fn new(group: &'a G) -> Result<Self> {
        Self::with_options(group, Options::default())
    }

    /// A session.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_options(group: &'a G, options: Options) -> Result<Self> {
        Self::holding(Held::Borrowed(group), options)
    }

    fn holding(group: Held<'a, G>, options: Options) -> Result<Self> {
        let names = G::generators(&group);
        Self::named(group, names, options)
    }

    fn named(group: Held<'a, G>, names: Vec<String>, options: Options) -> Result<Self> {
        let rank = G::rank(&group);
        let tietze = options.tietze.then_some(rank);
        let mut interpreter = Interpreter::new(Words::new(group, options.convention), &names, &FUNCTIONS)?;
        interpreter.strict = options.strict;
        interpreter.numbering = foreign::Numbering { first: options.first_number, rank };
        interpreter.domain.reads_ahead = options.read_ahead;
        Ok(Self {
            interpreter,
            printer: Arc::new(WordPrinter::new(names)),
            tietze,
            witness: options.witness,
            free: None,
        })
    }

    /// The group in which words are read.
    pub fn group(&self) -> &G {
        self.interpreter.domain.group()
    }

    /// Whether some statement so far had an `x^y` or an `[x,y]`, and so depended on the convention.
    pub fn used_convention(&self) -> bool {
        self.interpreter.domain.used_convention()
    }

    /// The second readings of the last statement. With [`Options::strict`] there are none.
    pub fn warnings(&self) -> &[Warning] {
        &self.interpreter.warnings
    }

    fn run<T>(
        &mut self,
        statement: Statement,
        answer: impl FnOnce(&Words<G>, Parsed<G::Element>) -> Result<T, Fault>,
    ) -> Result<Option<T>> {
        let Some(rank) = self.tietze else {
            let answered = self.interpreter.run(statement, answer)?;
            if let (None, Some(free)) = (&answered, &mut self.free) {
                free.define(statement);
            }
            return Ok(answered);
        };
        let words = &self.interpreter.domain;
        let answered =
            tietze::parse(words.group(), rank, &statement.joined()).and_then(|parsed| answer(words, parsed));
        answered.map(Some).map_err(|(error, at)| statement.locate(error, at))
    }

    /// The element that a word stands for.
    pub fn element<'t>(&mut self, statement: impl Into<Statement<'t>>) -> Result<Option<G::Element>> {
        self.run(statement.into(), single)
    }

    /// Whether a word is trivial, or all sides of `U = V` or `U = V = W` are equal.
    pub fn solve<'t>(&mut self, statement: impl Into<Statement<'t>>) -> Result<Option<Verdict>> {
        self.run(statement.into(), decide)
    }

    /// A Britton-reduced word for the same element, as text that reads back.
    pub fn reduce<'t>(&mut self, statement: impl Into<Statement<'t>>) -> Result<Option<String>>
    where
        G: Spell,
    {
        self.print(statement.into(), |_, _| Ok(()))
    }

    /// The normal form, as text that is the same exactly for equal elements.
    pub fn normal<'t>(&mut self, statement: impl Into<Statement<'t>>) -> Result<Option<String>>
    where
        G: NormalForms,
    {
        self.print(statement.into(), G::normalize)
    }

    /// An element as [`reduce`](Self::reduce) writes it. Long subwords may be defined first, so the text
    /// can be short where the [word](Spell::word) is too long to write out.
    pub fn text(&self, g: &G::Element) -> Result<String>
    where
        G: Spell,
    {
        self.printer.print(self.group(), g.clone())
    }

    fn print(
        &mut self,
        statement: Statement,
        rewrite: impl FnOnce(&G, &mut G::Element) -> Result<()>,
    ) -> Result<Option<String>>
    where
        G: Spell,
    {
        let Some(mut g) = self.element(statement)? else { return Ok(None) };
        let text = rewrite(self.group(), &mut g).and_then(|()| self.printer.print(self.group(), g));
        text.map(Some).map_err(|error| statement.blame(error))
    }
}

impl<G: Group + Send + Sync + RefUnwindSafe + 'static> Session<'static, G> {
    /// A session that owns its group, and so can be stored, returned or sent to another thread.
    ///
    /// ```
    /// use britton::{AnyGroup, Options, Session, Verdict};
    ///
    /// let mut session = Session::owning("baumslag".parse::<AnyGroup>()?, Options::default())?;
    /// session.solve("w := b a B")?;
    /// let mut copy = session.clone();
    /// let answer = std::thread::spawn(move || copy.solve("w = t")).join().unwrap();
    /// assert_eq!(answer?, Some(Verdict::Equal));
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn owning(group: G, options: Options) -> Result<Self> {
        Self::holding(Held::Owned(Arc::new(group)), options)
    }
}

/// The clone shares the group and the table of names, and copies only the defined values. Later
/// definitions in one session do not reach the other.
impl<G: Group> Clone for Session<'_, G> {
    fn clone(&self) -> Self {
        Self {
            interpreter: self.interpreter.clone(),
            printer: Arc::clone(&self.printer),
            tietze: self.tietze,
            witness: self.witness,
            free: self.free.clone(),
        }
    }
}

impl<G: Group> fmt::Debug for Session<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Session").field(&self.interpreter).finish()
    }
}

/// Reading one word or one equation, in any group. For many, keep a [`Session`].
pub trait Parse: Group {
    /// The element that a text stands for, in the paper's convention. Definitions may come first.
    ///
    /// # Errors
    /// Bad input or a limit, with its place.
    fn parse(&self, text: &str) -> Result<Self::Element>;

    /// Whether an equation like `u = v` or `u = v = w` holds. A single word is compared with the identity.
    ///
    /// ```
    /// use britton::{AnyGroup, Parse};
    ///
    /// let group: AnyGroup = "bs(1,2)".parse()?;
    /// assert!(group.holds("t a = a^2 t")? && !group.holds("[a, t]")?);
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    fn holds(&self, text: &str) -> Result<bool>;
}

impl<G: Group> Parse for G {
    fn parse(&self, text: &str) -> Result<G::Element> {
        Session::new(self)?.interpreter.run_text(text, single)
    }

    fn holds(&self, text: &str) -> Result<bool> {
        let verdict = Session::new(self)?.interpreter.run_text(text, decide)?;
        Ok(matches!(verdict, Verdict::Trivial | Verdict::Equal))
    }
}
