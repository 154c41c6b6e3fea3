//! Statements in order: a domain, and the definitions made so far.

use std::fmt;
use std::sync::Arc;

use super::Statement;
use super::layout::skip_layout;
use super::meaning::Function;
use super::names::Names;
use super::parser::{Definition, Parsed, Parser};
use super::spelling::whole_name;
use super::value::{Domain, Fault, Value};
use crate::budget::Lease;
use crate::{Error, Result};

#[derive(Clone)]
pub struct Interpreter<D: Domain> {
    pub domain: D,
    /// Shared with clones until one of them defines a new name.
    names: Arc<Names>,
    definitions: Vec<Definition<D::Element>>,
    lease: Lease,
}

impl<D: Domain> Interpreter<D> {
    pub fn new(domain: D, generators: &[String], functions: &[(&str, Function)]) -> Result<Self> {
        let mut lease = domain.circuit().budget().lease();
        lease.resize(generators.len() * 128)?;
        Ok(Self { domain, names: Names::new(generators, functions)?.into(), definitions: Vec::new(), lease })
    }

    /// One with no generators, whose names cannot clash.
    pub fn without_generators(domain: D, functions: &[(&str, Function)]) -> Self {
        let lease = domain.circuit().budget().lease();
        Self { domain, names: Names::of_functions(functions).into(), definitions: Vec::new(), lease }
    }

    /// Evaluates a statement, and hands it to `answer` unless it is a definition.
    pub fn run<T>(
        &mut self,
        statement: Statement,
        answer: impl FnOnce(&D, Parsed<D::Element>) -> Result<T, Fault>,
    ) -> Result<Option<T>> {
        let text = statement.joined();
        // A backslash and a space at the very end is a failed join, and not LaTeX.
        let text = text.trim_ascii_end();
        let sign = if statement.is_definition() { text.find(":=") } else { None };
        let outcome = match sign {
            Some(sign) => self.define(text, 0, sign).map(|()| None),
            None => self.expression(text, 0).and_then(|parsed| answer(&self.domain, parsed)).map(Some),
        };
        outcome.map_err(|(error, at)| statement.locate(error, at))
    }

    /// Evaluates `text` from a byte to its end.
    #[inline]
    pub fn expression(&mut self, text: &str, start: usize) -> Result<Parsed<D::Element>, Fault> {
        // Most lines of a batch are a few plain letters, which need no parser.
        if text.len() < 256
            && self.names.quick.starts_at(text, start)
            && let Ok(Value::Element(mut g)) = self.domain.nothing()
            && self.domain.letters(&self.names.quick, &mut g, text, start)? == text.len()
        {
            return Ok(Parsed::One(Value::Element(g)));
        }
        Parser::new(&mut self.domain, &self.names, &self.definitions, text, start).parse()
    }

    /// A definition that fails still hides the name's old value, which would give wrong answers.
    pub fn define(&mut self, text: &str, start: usize, sign: usize) -> Result<(), Fault> {
        let name = whole_name(&text[start..sign]).map_err(|error| (error, start))?;
        let value = match self.expression(text, sign + 2) {
            _ if skip_layout(&text[sign + 2..]).is_empty() => {
                Err((Error::invalid("a value should follow `:=`"), sign))
            }
            Ok(Parsed::Two(_, (_, at), _)) => {
                Err((Error::invalid("a definition cannot hold a comparison"), at))
            }
            Ok(Parsed::One(value)) => Ok(value),
            Err(fault) => Err(fault),
        };
        let slot = Arc::make_mut(&mut self.names)
            .define(&name, self.definitions.len())
            .map_err(|error| (error, start))?;
        if slot == self.definitions.len() {
            self.definitions.push(Err(None));
            self.lease
                .force(self.lease.bytes() + 2 * size_of::<Definition<D::Element>>() + 128 + 32 * name.len());
        }
        let value =
            value.and_then(|value| self.lease.budget().admit(0).map(|()| value).map_err(|error| (error, 0)));
        let outcome = value.as_ref().map(drop).map_err(Fault::clone);
        self.definitions[slot] = value.map_err(|(error, _)| error.limit());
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
                .expression("", 0)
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
