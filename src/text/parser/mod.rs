//! An operator-precedence parser that evaluates as it reads. It keeps its own stack, so no input
//! can overflow the thread's.

mod inverses;
pub mod lexer;
mod stack;
pub mod value;

use num_traits::ToPrimitive;

use super::doubt::{Doubt, Doubts};
use super::foreign::is_latex;
use super::names::Names;
use super::names::meaning::Meaning;
use super::scan::layout::skip_layout;
use super::scan::{Fault, fault};
use crate::limits::Lease;
use crate::{Limit, Result, Sign};
use inverses::Argument;
use lexer::{Bracket, Relation, Symbol, Token};
use stack::{Waiting, precedence};
use value::{Binary, Domain, Value};

/// A defined value, or the limit that its definition met, or `None` after bad input.
pub type Definition<Element> = Result<Value<Element>, Option<Limit>>;

/// An expression, or a relation between two with the place of its sign.
pub enum Parsed<Element> {
    One(Value<Element>),
    Two(Value<Element>, (Relation, usize), Value<Element>),
    /// Three or more values with `=` between them, and the place of the last sign.
    Chain(Vec<Value<Element>>, usize),
}

pub struct Parser<'a, D: Domain> {
    domain: &'a mut D,
    names: &'a Names,
    definitions: &'a [Definition<D::Element>],
    doubts: &'a mut Doubts,
    text: &'a str,
    /// Where the expression starts, and how far it has been read.
    start: usize,
    at: usize,
    /// Each with its place in the text.
    stack: Vec<(Waiting<D::Element>, usize)>,
    depth: usize,
    lease: Option<Lease>,
    latex: Option<bool>,
    /// Whether a remainder has the sign of the divisor.
    pub in_python: bool,
}

impl<'a, D: Domain> Parser<'a, D> {
    /// A parser for `text` from the byte `at` to its end.
    pub fn new(
        domain: &'a mut D,
        names: &'a Names,
        definitions: &'a [Definition<D::Element>],
        doubts: &'a mut Doubts,
        text: &'a str,
        at: usize,
    ) -> Self {
        Self {
            domain,
            names,
            definitions,
            doubts,
            text,
            start: at,
            at,
            stack: Vec::new(),
            depth: 0,
            lease: None,
            latex: None,
            in_python: false,
        }
    }

    pub fn parse(mut self) -> Result<Parsed<D::Element>, Fault> {
        if self.skip_layout() == self.text.len() {
            return self.domain.nothing().map(Parsed::One).map_err(|error| (error, self.at));
        }
        let mut value = Argument::from(self.first_value()?);
        loop {
            let (gap, start) = (self.at, self.skip_layout());
            if start == self.text.len() {
                return self.finish(value);
            }
            let token = if self.names.quick.starts_at(self.text, start) { None } else { Some(self.token()?) };
            let op = match token {
                Some(Token::Symbol(sign @ (Symbol::Plus | Symbol::Minus))) => {
                    self.doubts.sign(self.text, start);
                    if sign == Symbol::Plus { Binary::Add } else { Binary::Subtract }
                }
                Some(Token::Symbol(Symbol::Times)) => Binary::Multiply,
                Some(Token::Symbol(Symbol::Slash)) => Binary::Divide,
                Some(Token::Symbol(Symbol::Percent)) => Binary::Remainder,
                Some(Token::Symbol(Symbol::Caret)) => {
                    self.check_stacking(&value, start);
                    Binary::Power
                }
                Some(Token::Symbol(Symbol::Prime)) => {
                    self.check_stacking(&value, start);
                    value = self.raise(value, (-1).into(), start)?;
                    continue;
                }
                Some(Token::Superscript(exponent)) => {
                    self.check_stacking(&value, start);
                    value = self.raise(value, exponent, start)?;
                    continue;
                }
                Some(Token::Symbol(Symbol::Close(bracket))) => {
                    value = self.close(bracket, value, start)?;
                    continue;
                }
                Some(Token::Symbol(separator @ (Symbol::Comma | Symbol::Relation(_)))) => {
                    self.separate(separator, value, start)?;
                    value = self.first_value()?.into();
                    continue;
                }
                Some(Token::Symbol(Symbol::Tilde)) if self.is_latex() => {
                    return fault(
                        "in LaTeX `~` is a space, and in Sage an inverse; write a space, or `*~`",
                        start,
                    );
                }
                other => {
                    if matches!(other, Some(Token::Symbol(Symbol::Tilde))) {
                        self.doubts.tilde(self.text, start);
                    }
                    self.doubts.side_by_side(self.text, gap, start);
                    self.at = start;
                    Binary::Beside
                }
            };
            // `^` groups to the right, and the others to the left.
            value = self.reduce(value, precedence(op) + u8::from(op == Binary::Power))?;
            self.push(Waiting::Binary(value, op), start)?;
            value = self.first_value()?.into();
        }
    }

    fn is_latex(&mut self) -> bool {
        const OPENING_BYTES: usize = 256;
        // Of a long presentation, the start and the current relator are enough to tell.
        let opening = &self.text[..self.text.floor_char_boundary(self.start.min(OPENING_BYTES))];
        *self.latex.get_or_insert_with(|| is_latex(opening) || is_latex(&self.text[self.start..]))
    }

    /// The value just read is raised to a power at this byte. It may itself be an exponent.
    fn check_stacking(&mut self, value: &Argument<D::Element>, at: usize) {
        if let [.., (Waiting::Binary(base, Binary::Power), caret)]
        | [.., (Waiting::Binary(base, Binary::Power), caret), (Waiting::Negate, _)] = &self.stack[..]
        {
            self.doubts.stacked(self.text, *caret, at, base.is_element(), value.is_element());
        }
    }

    /// Whether a value is the integer 1 in a domain where that is also the identity.
    fn is_one(&self, value: &Value<D::Element>) -> bool {
        matches!(value, Value::Integer(one) if one.to_i64() == Some(1)) && self.domain.nothing().is_ok()
    }

    fn skip_layout(&mut self) -> usize {
        self.at = self.text.len() - skip_layout(&self.text[self.at..]).len();
        self.at
    }

    fn token(&mut self) -> Result<Token, Fault> {
        let (start, circuit) = (self.at, self.domain.circuit());
        let checked = circuit.budget().round();
        let found = checked.and_then(|()| lexer::token(&self.text[start..], self.names, circuit));
        let (token, length) = found.map_err(|error| (error, start))?;
        self.at += length;
        Ok(token)
    }

    /// Reads prefixes and opening brackets, up to the first value.
    fn first_value(&mut self) -> Result<Value<D::Element>, Fault> {
        loop {
            let start = self.skip_layout();
            if let Some(run) = self.letters()? {
                return Ok(run);
            }
            let waiting = match self.token()? {
                Token::Number(value) => return Ok(Value::Integer(value)),
                Token::Name(Meaning::Generator(index, sign)) => {
                    let generator = self.domain.generator(index, sign);
                    return generator.map(Value::Element).map_err(|error| (error, start));
                }
                Token::Name(Meaning::Defined(slot, sign)) => {
                    let value = self.recall(slot, sign, start)?;
                    if let Some(doubt) = self.names.doubt(slot, sign, &self.text[start..self.at])
                        && (matches!(value, Value::Element(_)) || self.is_one(&value))
                    {
                        self.doubts.note(doubt, start);
                    }
                    return Ok(value);
                }
                Token::Name(Meaning::Function(function)) => {
                    self.skip_layout();
                    let Token::Symbol(Symbol::Open(Bracket::Round)) = self.token()? else {
                        return fault("a function needs round brackets, as in `tower(...)`", start);
                    };
                    self.open(Bracket::Round, Some(function), start)?
                }
                Token::Symbol(Symbol::Open(bracket)) => self.open(bracket, None, start)?,
                Token::Symbol(Symbol::Minus) => Waiting::Negate,
                Token::Symbol(Symbol::Tilde) => {
                    if !self.text[..start].trim_ascii_end().ends_with('*') && self.is_latex() {
                        self.doubts.note(Doubt::TildeInLatex, start);
                    }
                    Waiting::Invert
                }
                Token::Symbol(Symbol::Plus) if !self.in_product() => continue,
                Token::Symbol(Symbol::End) => {
                    return fault("the statement ends where a value should follow", start);
                }
                Token::Symbol(Symbol::Close(_))
                    if matches!(self.stack.last(), Some((Waiting::Bracket(_, Some(_)), _))) =>
                {
                    return fault("a value should follow the comma; a list of numbers needs --tietze", start);
                }
                Token::Symbol(Symbol::Times | Symbol::Relation(Relation::EQUAL)) if self.stack.is_empty() => {
                    return fault(
                        "a value should stand here; to go on from the line before, end that line with `\\`",
                        start,
                    );
                }
                _ => return fault("a value should stand here", start),
            };
            self.push(waiting, start)?;
        }
    }

    fn in_product(&self) -> bool {
        matches!(
            self.stack.last(),
            Some((Waiting::Binary(left, Binary::Multiply | Binary::Beside), _)) if left.is_element()
        )
    }

    /// The fast path, where letters start a product or go on with one.
    fn letters(&mut self) -> Result<Option<Value<D::Element>>, Fault> {
        let (start, quick) = (self.at, &self.names.quick);
        if !quick.starts_at(self.text, start) {
            return Ok(None);
        }
        let in_product = self.in_product();
        let mut fresh = None;
        let g = match self.stack.last_mut() {
            Some((Waiting::Binary(Argument { value: Value::Element(g), is_inverted: false }, _), _))
                if in_product =>
            {
                g
            }
            Some((Waiting::Binary(..) | Waiting::Negate | Waiting::Invert, _)) if !in_product => {
                return Ok(None);
            }
            _ => match self.domain.nothing() {
                Ok(Value::Element(identity)) => fresh.insert(identity),
                _ => return Ok(None),
            },
        };
        self.at = self.domain.letters(quick, g, self.text, start)?;
        if self.at == start {
            return Ok(None);
        }
        Ok(fresh.map(Value::Element).or_else(|| match self.stack.pop() {
            Some((Waiting::Binary(product, _), _)) => Some(product.value),
            _ => None,
        }))
    }

    fn recall(&mut self, slot: usize, sign: Sign, at: usize) -> Result<Value<D::Element>, Fault> {
        let value = match &self.definitions[slot] {
            Ok(value @ Value::Integer(_)) if sign == Sign::Minus && !self.is_one(value) => {
                return fault("a capital means an inverse, but this name is an integer", at);
            }
            Ok(value) => value.clone(),
            Err(Some(limit)) => return Err(((*limit).into(), at)),
            Err(None) => return fault("the definition of this name had an error", at),
        };
        self.domain.circuit().budget().check().map_err(|error| (error, at))?;
        if sign == Sign::Plus { Ok(value) } else { self.invert(value, at) }
    }
}
