//! The questions beyond the word problem: conjugacy, order, membership and homomorphisms.

use std::fmt;
use std::ops::Range;

use super::{Session, Verdict};
use crate::group::numbered;
use crate::groups::Free;
use crate::text::doubt::{Doubt, Doubts};
use crate::text::scan::cutting::{inside, trim};
use crate::text::scan::{Fault, parts};
use crate::text::words::{single, tietze};
use crate::word::WordPrinter;
use crate::{
    Circuit, Error, Group, Homomorphism, Order, Presentation, Result, Spell, Statement, Subgroup, Subgroups,
};

/// A verdict with its reason. It prints as the command line does, like `conjugate by a*b`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// Yes or no, in the words of the question.
    pub verdict: Verdict,
    /// With [`Options::witness`](crate::Options::witness): the conjugator, the word in the
    /// subgroup's generators h1, h2, ..., or the relator that fails. It is text that reads back, with
    /// any definitions first.
    pub witness: Option<String>,
}

impl From<Verdict> for Answer {
    fn from(verdict: Verdict) -> Self {
        Self { verdict, witness: None }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(witness) = &self.witness else { return self.verdict.fmt(f) };
        let link = match self.verdict {
            Verdict::Conjugate => "by",
            Verdict::Member => "as",
            _ => "at",
        };
        write!(f, "{} {link} {witness}", self.verdict)
    }
}

/// With debug assertions, multiplies a witness out. One that meets a limit on the way is let pass.
fn confirm(is_right: impl FnOnce() -> Result<bool>) -> Result<()> {
    if cfg!(debug_assertions) && is_right() == Ok(false) {
        return Err(Error::Internal("a witness does not multiply out"));
    }
    Ok(())
}

impl<G: Group> Session<'_, G> {
    /// The elements that the parts of a statement stand for, or `None` for a definition.
    fn elements(
        &mut self,
        statement: Statement,
        find_parts: impl FnOnce(&str, &mut Doubts) -> Result<Vec<Range<usize>>, Fault>,
    ) -> Result<Option<Vec<G::Element>>> {
        if statement.is_definition() {
            return self.run(statement, |_, _| Ok(Vec::new()));
        }
        let Some(rank) = self.tietze else {
            return self.interpreter.run_parts(statement, find_parts, single).map(Some);
        };
        let (words, text) = (&self.interpreter.domain, statement.joined());
        let read = |part: Range<usize>| {
            let parsed = tietze::parse(words.group(), rank, &text[part.clone()]);
            parsed.and_then(|parsed| single(words, parsed)).map_err(|(error, at)| (error, part.start + at))
        };
        let elements =
            find_parts(&text, &mut Doubts::default()).and_then(|parts| parts.into_iter().map(read).collect());
        elements.map(Some).map_err(|(error, at)| statement.locate(error, at))
    }

    /// Whether the two words of `U, V` or `U ~ V` are conjugate. The witness is a word C with
    /// C U C⁻¹ = V, whatever the convention.
    ///
    /// ```
    /// use britton::{AnyGroup, Session, Verdict};
    ///
    /// let group: AnyGroup = "baumslag".parse()?;
    /// let answer = Session::new(&group)?.conjugate("b a B ~ t")?.unwrap();
    /// assert_eq!(answer.verdict, Verdict::Conjugate);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn conjugate<'t>(&mut self, statement: impl Into<Statement<'t>>) -> Result<Option<Answer>>
    where
        G: Spell,
    {
        let statement = statement.into();
        let Some(pair) = self.elements(statement, |text, _| parts::pair(text))? else { return Ok(None) };
        self.conjugacy(&pair[0], &pair[1]).map(Some).map_err(|error| statement.blame(error))
    }

    fn conjugacy(&self, g: &G::Element, h: &G::Element) -> Result<Answer>
    where
        G: Spell,
    {
        let group = self.group();
        let Some(conjugator) = group.conjugator(g, h)? else { return Ok(Verdict::NotConjugate.into()) };
        confirm(|| group.equal(&group.conjugate(g, &conjugator)?, h))?;
        let witness = self.witness.then(|| self.printer.print(group, conjugator)).transpose()?;
        Ok(Answer { verdict: Verdict::Conjugate, witness })
    }

    /// The order of the element that a word stands for.
    pub fn order<'t>(&mut self, statement: impl Into<Statement<'t>>) -> Result<Option<Order>> {
        let statement = statement.into();
        let Some(g) = self.element(statement)? else { return Ok(None) };
        self.group().order_of(&g).map(Some).map_err(|error| statement.blame(error))
    }

    /// The elements of a list of words with commas between them, like `a^2, b a B`. It may be written as
    /// a subgroup is: `<u, v>`, `⟨u, v⟩`, `\langle u, v \rangle` or `Group([u, v])`.
    ///
    /// Definitions may come first, and they last. The [warnings](Self::warnings) are then those of the
    /// whole list.
    pub fn list(&mut self, text: &str) -> Result<Vec<G::Element>> {
        let (mut elements, mut warnings) = (Vec::new(), Vec::new());
        let is_one_statement =
            Statement::split(text, 1).filter(|found| !found.is_definition()).nth(1).is_none();
        let mut is_open = false;
        for statement in Statement::split(text, 1) {
            let found = self.elements(statement, |text, doubts| {
                let whole = trim(text, 0..text.len());
                let is_whole_list = is_one_statement && !statement.surroundings().is_listed;
                if is_whole_list && inside(text, whole.clone(), "[]").is_some() {
                    doubts.note(Doubt::ListOfTwo { list_is_wanted: true }, whole.start);
                }
                Ok(parts::list(text, &mut is_open))
            })?;
            elements.extend(found.into_iter().flatten());
            warnings.append(&mut self.interpreter.warnings);
        }
        if is_open {
            return Err(Error::invalid("the angle bracket of this list is never closed").at(text, text.len()));
        }
        self.interpreter.warnings = warnings;
        Ok(elements)
    }

    /// Whether a word lies in a subgroup. The witness is a word in h1, h2, ..., which stand for the
    /// subgroup's generators. It can be too long to find where the verdict alone is not.
    ///
    /// ```
    /// use britton::{AnyGroup, Options, Session, Subgroups};
    ///
    /// let group: AnyGroup = "higman".parse()?;
    /// let mut options = Options::default();
    /// options.witness = true;
    /// let mut session = Session::with_options(&group, options)?;
    /// let subgroup = group.subgroup(&session.list("a1, a3")?)?;
    /// assert_eq!(session.member(&subgroup, "a2 a1 A2 a3")?.unwrap().to_string(), "member as h1^2*h2");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn member<'t>(
        &mut self,
        subgroup: &Subgroup<G::Element>,
        statement: impl Into<Statement<'t>>,
    ) -> Result<Option<Answer>>
    where
        G: Subgroups,
    {
        let statement = statement.into();
        let Some(g) = self.element(statement)? else { return Ok(None) };
        self.membership(subgroup, &g).map(Some).map_err(|error| statement.blame(error))
    }

    fn membership(&self, subgroup: &Subgroup<G::Element>, g: &G::Element) -> Result<Answer> {
        if !self.witness {
            return Ok(if subgroup.contains(g)? { Verdict::Member } else { Verdict::NotMember }.into());
        }
        let Some(word) = subgroup.express(g)? else { return Ok(Verdict::NotMember.into()) };
        let (group, rank) = (self.group(), subgroup.generators().len());
        confirm(|| group.equal(&subgroup.evaluate(group, &word)?, g))?;
        let free = Free::new(rank, group.circuit().clone())?;
        let witness = WordPrinter::new(numbered("h", rank)).print(&free, free.evaluate(&word)?)?;
        Ok(Answer { verdict: Verdict::Member, witness: Some(witness) })
    }

    /// Whether `x -> U, y -> V`, with a word for each generator of the source, defines a
    /// homomorphism into the session's group. The witness is a relator that fails.
    ///
    /// ```
    /// use britton::{AnyGroup, Budget, Convention, Presentation, Session, Verdict};
    ///
    /// let source = Presentation::from_text("bs(2,3)", Convention::Paper, &Budget::default())?;
    /// let group: AnyGroup = "bs(2,3)".parse()?;
    /// let answer = Session::new(&group)?.homomorphism(&source, "a -> a^2, t -> t")?.unwrap();
    /// assert_eq!(answer.verdict, Verdict::Homomorphism);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn homomorphism<'t>(
        &mut self,
        source: &Presentation,
        statement: impl Into<Statement<'t>>,
    ) -> Result<Option<Answer>> {
        let statement = statement.into();
        let is_cyclic = self.group().rank() == 1;
        let find_images = |text: &str, doubts: &mut Doubts| {
            let images = parts::images(text, &source.generators)?;
            let is_one = |image: &Range<usize>| &text[trim(text, image.clone())] == "1";
            if is_cyclic
                && images.iter().all(is_one)
                && let Some(first) = images.first()
            {
                doubts.note(Doubt::AdditiveImages, trim(text, first.clone()).start);
            }
            Ok(images)
        };
        let Some(images) = self.elements(statement, find_images)? else { return Ok(None) };
        let checked = Homomorphism::new(&source.relators, self.group(), images);
        let Err(failed) = checked.map_err(|error| statement.blame(error))? else {
            return Ok(Some(Verdict::Homomorphism.into()));
        };
        let witness = self.witness.then(|| {
            // A presentation is read in base 2, so `tower` must be written in that base.
            let printer = WordPrinter::new(source.generators.clone());
            printer.display_on(Some(&Circuit::default()), &failed.relator).to_string()
        });
        Ok(Some(Answer { verdict: Verdict::NotHomomorphism, witness }))
    }
}
