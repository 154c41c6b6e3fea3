//! Statements in order: a domain, and the definitions made so far.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::doubt::{Doubt, Doubts};
use super::foreign;
use super::names::Names;
use super::names::meaning::{Function, Meaning};
use super::parser::value::{Domain, Value};
use super::parser::{Definition, Parsed, Parser};
use super::scan::layout::skip_layout;
use super::scan::spelling::{read_name, whole_name};
use super::scan::{Fault, fault};
use super::statement::{Assignment, Surroundings};
use crate::limits::Lease;
use crate::{Error, Limit, Result, Sign, Statement, Warning};

/// A statement with fewer bytes than this is first tried as plain letters.
const SHORT_TEXT: usize = 256;
/// What a definition takes beside its name and what its value holds a lease on.
const DEFINITION_BYTES: usize = 160;
/// The name of a failed definition must be remembered even where the budget is full. Such names may
/// take so many bytes in all.
const MOST_OVERDRAFT: usize = 64 << 10;

#[derive(Clone)]
pub struct Interpreter<D: Domain> {
    pub domain: D,
    /// Shared with clones until one of them makes a definition.
    names: Arc<Names>,
    definitions: Vec<Definition<D::Element>>,
    /// The slots that the user has filled under a name like `n1`, which printed results also use.
    own_numbered: FxHashSet<usize>,
    lease: Lease,
    /// The bytes of the names that did not fit the budget. Past [`MOST_OVERDRAFT`] a name has been
    /// lost, so that no later statement can be read with certainty.
    overdraft: usize,
    /// Whether a doubt is an error.
    pub strict: bool,
    /// What `G.1` means in a statement without a prompt.
    pub numbering: foreign::Numbering,
    /// The doubts that have not been reported yet.
    pub doubts: Doubts,
    /// The doubts about the last statement.
    pub warnings: Vec<Warning>,
}

/// Whether a name is of the kind that printed results define: `n1`, `nn2` or `w3`.
fn is_numbered(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.len() < name.len() && ['n', 'w'].iter().any(|&letter| stem.chars().all(|c| c == letter))
}

/// Whether the printer could have written this definition, which has this value.
fn looks_printed<Element>(name: &str, text: &str, value: &Value<Element>) -> bool {
    match value {
        Value::Integer(large) => {
            name.starts_with('n') && large.as_inline().is_none() && text.contains(['^', '+', '-'])
        }
        Value::Element(_) => name.starts_with('w') && text.contains('*') && !text.trim().contains(' '),
    }
}

impl<D: Domain> Interpreter<D> {
    pub fn new(domain: D, generators: &[String], functions: &[(&str, Function)]) -> Result<Self> {
        let mut lease = domain.circuit().budget().lease();
        let names = Names::new(generators, functions, &mut lease)?;
        Ok(Self::with_names(domain, names, lease))
    }

    /// One with no generators, whose names cannot clash.
    pub fn without_generators(domain: D, functions: &[(&str, Function)]) -> Self {
        let lease = domain.circuit().budget().lease();
        Self::with_names(domain, Names::of_functions(functions), lease)
    }

    fn with_names(domain: D, names: Names, lease: Lease) -> Self {
        Self {
            domain,
            names: Arc::new(names),
            definitions: Vec::new(),
            own_numbered: FxHashSet::default(),
            lease,
            overdraft: 0,
            strict: false,
            numbering: foreign::Numbering::default(),
            doubts: Doubts::default(),
            warnings: Vec::new(),
        }
    }

    pub fn has_definitions(&self) -> bool {
        !self.definitions.is_empty()
    }

    /// Evaluates a statement, and hands it to `answer` unless it is a definition.
    pub fn run<T>(
        &mut self,
        statement: Statement,
        answer: impl FnOnce(&D, Parsed<D::Element>) -> Result<T, Fault>,
    ) -> Result<Option<T>> {
        if !self.warnings.is_empty() {
            self.warnings.clear();
        }
        self.check_names(&statement)?;
        let parsed = if statement.is_plain() {
            self.expression(statement.text(), 0, Surroundings::default()).map(Some)
        } else {
            self.evaluate(&statement)
        };
        if !self.doubts.0.is_empty() {
            self.report_doubts(&statement, parsed.is_ok())?;
        }
        let outcome = match parsed {
            Ok(Some(parsed)) => answer(&self.domain, parsed).map(Some),
            Ok(None) => Ok(None),
            Err(fault) => Err(fault),
        };
        outcome.map_err(|(error, at)| statement.locate(error, at))
    }

    /// Evaluates each of the parts that are found in a statement, which is no definition.
    pub fn run_parts<T>(
        &mut self,
        statement: Statement,
        find_parts: impl FnOnce(&str, &mut Doubts) -> Result<Vec<Range<usize>>, Fault>,
        convert: impl Fn(&D, Parsed<D::Element>) -> Result<T, Fault>,
    ) -> Result<Vec<T>> {
        self.warnings.clear();
        self.check_names(&statement)?;
        statement.note_doubts(&mut self.doubts);
        let text = statement.joined();
        let values = find_parts(text.trim_ascii_end(), &mut self.doubts).and_then(|parts| {
            let mut values = Vec::new();
            for part in parts {
                let parsed =
                    self.expression_among(&text[..part.end], part.start, statement.surroundings())?;
                values
                    .push(convert(&self.domain, parsed).map_err(|(error, at)| (error, at.max(part.start)))?);
            }
            Ok(values)
        });
        self.report_doubts(&statement, values.is_ok())?;
        values.map_err(|(error, at)| statement.locate(error, at))
    }

    /// Refuses every statement once a name has been lost: its letters might be read as generators.
    fn check_names(&self, statement: &Statement) -> Result<()> {
        if self.overdraft > MOST_OVERDRAFT {
            return Err(statement.blame(Limit::Memory.into()));
        }
        Ok(())
    }

    /// Turns the doubts into warnings, or the first into an error. An unread statement has none.
    #[cold]
    fn report_doubts(&mut self, statement: &Statement, was_read: bool) -> Result<()> {
        for (doubt, at) in self.doubts.0.drain(..).filter(|_| was_read) {
            let warning = Warning::new(doubt.message(), |error| statement.locate(error, at));
            if self.strict {
                return Err(warning.into());
            }
            self.warnings.push(warning);
        }
        Ok(())
    }

    /// The value of any statement, or `None` for a definition.
    fn evaluate(&mut self, statement: &Statement) -> Result<Option<Parsed<D::Element>>, Fault> {
        // Once `gap` is a name, `gap> 2` is a comparison.
        let is_comparison = statement.text().starts_with("gap>") && self.names.get("gap").is_some();
        let text = if is_comparison { statement.text().into() } else { statement.joined() };
        // A backslash and a space at the very end is a failed join, and not LaTeX.
        let text = text.trim_ascii_end();
        statement.note_doubts(&mut self.doubts);
        match statement.assignment(text) {
            None => self.expression_among(text, 0, statement.surroundings()).map(Some),
            Some(Assignment::Proper(sign)) => {
                self.define(text, 0, sign, statement.surroundings()).map(|()| None)
            }
            Some(Assignment::Mistyped(colon)) => {
                self.forget(&text[..colon]);
                if text[..colon].ends_with('=') {
                    self.forget(&text[colon..]);
                }
                fault("unexpected `:`; a definition is `name := ...`, and a title needs `#` before it", colon)
            }
        }
    }

    fn expression_among(
        &mut self,
        text: &str,
        start: usize,
        around: Surroundings,
    ) -> Result<Parsed<D::Element>, Fault> {
        let departures = self.domain.departures_from_gap();
        let parsed = self.expression(text, start, around)?;
        if around.from_gap && self.domain.departures_from_gap() > departures {
            self.doubts.note(Doubt::GapConvention, text.len() - skip_layout(&text[start..]).len());
        }
        Ok(parsed)
    }

    /// Evaluates `text` from a byte to its end.
    pub fn expression(
        &mut self,
        text: &str,
        start: usize,
        around: Surroundings,
    ) -> Result<Parsed<D::Element>, Fault> {
        // Most lines of a batch are a few plain letters, which need no parser.
        if text.len() < SHORT_TEXT
            && self.names.quick.starts_at(text, start)
            && let Ok(Value::Element(mut g)) = self.domain.nothing()
            && self.domain.letters(&self.names.quick, &mut g, text, start)? == text.len()
        {
            return Ok(Parsed::One(Value::Element(g)));
        }
        let earlier_doubts = self.doubts.0.len();
        match self.parse(text, start, around) {
            Err(refusal) if matches!(refusal.0, Error::Invalid(_)) => {
                self.doubts.0.truncate(earlier_doubts);
                self.translate(text, start, around).unwrap_or(Err(refusal))
            }
            outcome => outcome,
        }
    }

    fn parse(&mut self, text: &str, start: usize, around: Surroundings) -> Result<Parsed<D::Element>, Fault> {
        let mut parser =
            Parser::new(&mut self.domain, &self.names, &self.definitions, &mut self.doubts, text, start);
        parser.in_python = around.from_python;
        parser.parse()
    }

    /// Reads a refused expression again, if it is in another system's notation.
    #[cold]
    fn translate(
        &mut self,
        text: &str,
        start: usize,
        around: Surroundings,
    ) -> Option<Result<Parsed<D::Element>, Fault>> {
        let original = &text[start..];
        self.lease.budget().admit(foreign::COPIES * original.len()).ok()?;
        let mut numbering = self.numbering;
        if around.from_gap || around.from_python {
            numbering.first = Some(usize::from(around.from_gap));
        }
        let translation = foreign::word(original, &self.names, numbering)?;
        let origin = |at| start + translation.origin(original, at);
        let earlier_doubts = self.doubts.0.len();
        let parsed = self.parse(&translation.text, 0, around);
        for (_, at) in &mut self.doubts.0[earlier_doubts..] {
            *at = origin(*at);
        }
        Some(match parsed {
            Ok(Parsed::Two(left, (relation, at), right)) => {
                Ok(Parsed::Two(left, (relation, origin(at)), right))
            }
            Ok(Parsed::Chain(sides, at)) => Ok(Parsed::Chain(sides, origin(at))),
            Ok(one) => Ok(one),
            Err((error, at)) => Err((error, origin(at))),
        })
    }

    /// Hides the value of each defined name in a text, which a failed definition may have been for.
    fn forget(&mut self, text: &str) {
        let mut rest = text;
        while let Some(next) = rest.chars().next() {
            let (name, length) = read_name(rest);
            if let Some(Meaning::Defined(slot, Sign::Plus)) = self.names.get(&name) {
                self.definitions[slot] = Err(None);
            }
            rest = &rest[length.max(next.len_utf8())..];
        }
    }

    /// Evaluates the right side of a definition. If memory runs out, it does so once more without the
    /// garbage of earlier statements, which must not decide whether a name has a value.
    fn value_of_definition(
        &mut self,
        text: &str,
        start: usize,
        around: Surroundings,
    ) -> Result<Parsed<D::Element>, Fault> {
        let earlier_doubts = self.doubts.0.len();
        let value = self.expression_among(text, start, around);
        let is_out_of_memory = matches!(&value, Err((error, _)) if error.limit() == Some(Limit::Memory));
        if !is_out_of_memory || self.lease.budget().more_memory_may_help() != Some(true) {
            return value;
        }
        self.doubts.0.truncate(earlier_doubts);
        self.lease.budget().reclaim();
        self.expression_among(text, start, around)
    }

    /// The slot that a definition of this name fills.
    fn slot_for(&mut self, name: &str, value_text: &str) -> Result<usize> {
        let admitted = self.lease.budget().admit(self.names.bytes_for(name));
        if admitted.is_err() {
            self.overdraft = self.overdraft.saturating_add(self.names.bytes_for(name));
        }
        if self.overdraft > MOST_OVERDRAFT {
            admitted?;
        }
        let slot = Arc::make_mut(&mut self.names).define(name, value_text, self.definitions.len())?;
        if slot == self.definitions.len() {
            self.definitions.push(Err(None));
            let slot_bytes = 2 * size_of::<Definition<D::Element>>() + DEFINITION_BYTES;
            self.lease.force(self.names.bytes() + self.definitions.len() * slot_bytes);
        }
        Ok(slot)
    }

    /// Makes the definition that `text` holds from a byte on. One that fails still hides the name's
    /// old value, which would give wrong answers.
    pub fn define(
        &mut self,
        text: &str,
        start: usize,
        sign: Range<usize>,
        around: Surroundings,
    ) -> Result<(), Fault> {
        let (target, value_text) = (&text[start..sign.start], &text[sign.end..]);
        let name = whole_name(skip_layout(target)).map_err(|error| {
            self.forget(target);
            (error, start)
        })?;
        let value = match self.value_of_definition(text, sign.end, around) {
            _ if skip_layout(value_text).is_empty() => fault("a value should follow `:=`", sign.start),
            Ok(Parsed::Two(_, (_, at), _) | Parsed::Chain(_, at)) => {
                fault("a definition cannot hold a comparison", at)
            }
            Ok(Parsed::One(value)) => Ok(value),
            Err(fault) => Err(fault),
        };
        let slot = self.slot_for(&name, value_text).map_err(|error| (error, start))?;
        if let Ok(value) = &value
            && is_numbered(&name)
        {
            if !(around.followed && looks_printed(&name, value_text, value)) {
                self.own_numbered.insert(slot);
            } else if self.own_numbered.remove(&slot) {
                self.doubts.note(Doubt::Overwritten(name), sign.start - skip_layout(target).len());
            }
        }
        let value = value
            .and_then(|value| self.lease.budget().admit(0).map(|()| value).map_err(|error| (error, start)));
        let outcome = value.as_ref().map(drop).map_err(Fault::clone);
        let is_refused = self.strict && !self.doubts.0.is_empty();
        self.definitions[slot] =
            if is_refused { Err(None) } else { value.map_err(|(error, _)| error.limit()) };
        outcome
    }

    /// Runs a text of definitions and then at most one expression, whose answer it gives.
    pub fn run_text<T>(
        &mut self,
        text: &str,
        answer: impl Fn(&D, Parsed<D::Element>) -> Result<T, Fault>,
    ) -> Result<T> {
        let (mut found, mut last) = (None, None);
        for statement in Statement::split(text, 1) {
            if found.is_some() {
                return Err(statement.blame(Error::invalid(
                    "only definitions can come before the value, and nothing after it",
                )));
            }
            (found, last) = (self.run(statement, &answer)?, Some(statement));
        }
        match (found, last) {
            (Some(found), _) => Ok(found),
            (None, Some(last)) => Err(last.blame(Error::invalid("a value should follow the definitions"))),
            (None, None) => self
                .expression("", 0, Surroundings::default())
                .and_then(|parsed| answer(&self.domain, parsed))
                .map_err(|fault| fault.0),
        }
    }
}

impl<D: Domain> fmt::Debug for Interpreter<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interpreter").field("definitions", &self.definitions.len()).finish_non_exhaustive()
    }
}
