//! An operator-precedence parser that evaluates as it reads. It keeps its own stack, so no input
//! can overflow the thread's.

use super::layout::skip_layout;
use super::lexer::{self, Bracket, Relation, Symbol, Token};
use super::meaning::{Function, Meaning};
use super::names::Names;
use super::value::{Binary, Domain, Fault, Opener, Value, tower};
use crate::budget::Lease;
use crate::{Error, Limit, Result, Sign};

const MAX_DEPTH: usize = 100_000;

/// A defined value, or the limit that its definition met, or `None` after bad input.
pub type Definition<Element> = Result<Value<Element>, Option<Limit>>;

/// An expression, or a relation between two with the place of its sign.
pub enum Parsed<Element> {
    One(Value<Element>),
    Two(Value<Element>, (Relation, usize), Value<Element>),
}

/// What waits for the operand being read.
enum Waiting<Element> {
    Binary(Value<Element>, Binary),
    Negate,
    Invert,
    /// An open bracket, and what stands before its comma.
    Bracket(Opener, Option<Value<Element>>),
    Relation(Value<Element>, Relation),
}

impl<Element> Waiting<Element> {
    fn precedence(&self) -> u8 {
        match self {
            Self::Bracket(..) | Self::Relation(..) => 0,
            Self::Binary(_, op) => precedence(*op),
            Self::Negate | Self::Invert => 3,
        }
    }
}

fn precedence(op: Binary) -> u8 {
    match op {
        Binary::Add | Binary::Subtract => 1,
        Binary::Multiply | Binary::Beside | Binary::Divide => 2,
        Binary::Power => 4,
    }
}

pub struct Parser<'a, D: Domain> {
    domain: &'a mut D,
    names: &'a Names,
    definitions: &'a [Definition<D::Element>],
    text: &'a str,
    at: usize,
    /// Each with its place in the text.
    stack: Vec<(Waiting<D::Element>, usize)>,
    depth: usize,
    lease: Option<Lease>,
    tokens: usize,
    latex: Option<bool>,
}

fn fault<T>(reason: &str, at: usize) -> Result<T, Fault> {
    Err((Error::invalid(reason), at))
}

impl<'a, D: Domain> Parser<'a, D> {
    /// A parser for `text` from the byte `at` to its end.
    pub fn new(
        domain: &'a mut D,
        names: &'a Names,
        definitions: &'a [Definition<D::Element>],
        text: &'a str,
        at: usize,
    ) -> Self {
        Self {
            domain,
            names,
            definitions,
            text,
            at,
            stack: Vec::new(),
            depth: 0,
            lease: None,
            tokens: 0,
            latex: None,
        }
    }

    pub fn parse(mut self) -> Result<Parsed<D::Element>, Fault> {
        if self.skip_layout() == self.text.len() {
            return self.domain.nothing().map(Parsed::One).map_err(|error| (error, self.at));
        }
        let mut value = self.operand()?;
        loop {
            let start = self.skip_layout();
            if start == self.text.len() {
                return self.finish(value);
            }
            let token = if self.names.quick.starts_at(self.text, start) { None } else { Some(self.token()?) };
            let op = match token {
                Some(Token::Symbol(Symbol::Plus)) => Binary::Add,
                Some(Token::Symbol(Symbol::Minus)) => Binary::Subtract,
                Some(Token::Symbol(Symbol::Times)) => Binary::Multiply,
                Some(Token::Symbol(Symbol::Slash)) => Binary::Divide,
                Some(Token::Symbol(Symbol::Caret)) => Binary::Power,
                Some(Token::Symbol(Symbol::Prime)) => {
                    value = self.invert(value, start)?;
                    continue;
                }
                Some(Token::Superscript(exponent)) => {
                    value = self.binary(Binary::Power, value, Value::Integer(exponent), start)?;
                    continue;
                }
                Some(Token::Symbol(Symbol::Close(bracket))) => {
                    value = self.close(bracket, value, start)?;
                    continue;
                }
                Some(Token::Symbol(separator @ (Symbol::Comma | Symbol::Relation(_)))) => {
                    self.separate(separator, value, start)?;
                    value = self.operand()?;
                    continue;
                }

                Some(Token::Symbol(Symbol::Tilde)) if self.is_latex() => {
                    return fault(
                        "in LaTeX `~` is a space, and in Sage an inverse; write a space, or `*~`",
                        start,
                    );
                }
                _ => {
                    self.at = start;
                    Binary::Beside
                }
            };
            // `^` groups to the right, and the others to the left.
            value = self.reduce(value, precedence(op) + u8::from(op == Binary::Power))?;
            self.push(Waiting::Binary(value, op), start)?;
            value = self.operand()?;
        }
    }

    fn is_latex(&mut self) -> bool {
        *self.latex.get_or_insert_with(|| ["$", "\\", "^{", "_{"].iter().any(|mark| self.text.contains(mark)))
    }

    fn skip_layout(&mut self) -> usize {
        self.at = self.text.len() - skip_layout(&self.text[self.at..]).len();
        self.at
    }

    fn token(&mut self) -> Result<Token, Fault> {
        let (start, circuit) = (self.at, self.domain.circuit());
        self.tokens += 1;
        let checked = circuit.budget().check_round(self.tokens);
        let found = checked.and_then(|()| lexer::token(&self.text[start..], self.names, circuit));
        let (token, length) = found.map_err(|error| (error, start))?;
        self.at += length;
        Ok(token)
    }

    fn push(&mut self, waiting: Waiting<D::Element>, at: usize) -> Result<(), Fault> {
        if self.stack.len() == self.stack.capacity() && self.stack.len() >= 64 {
            let lease = self.lease.get_or_insert_with(|| self.domain.circuit().budget().lease());
            lease.resize(2 * size_of_val(&self.stack[..])).map_err(|error| (error, at))?;
        }
        self.stack.push((waiting, at));
        Ok(())
    }

    /// Reads prefixes and opening brackets, up to the first value.
    fn operand(&mut self) -> Result<Value<D::Element>, Fault> {
        loop {
            let start = self.skip_layout();
            if let Some(run) = self.letters()? {
                return Ok(run);
            }
            let waiting = match self.token()? {
                Token::Number(value) => return Ok(Value::Integer(value)),
                Token::Name(Meaning::Generator(index, sign)) => {
                    return self
                        .domain
                        .generator(index, sign)
                        .map(Value::Element)
                        .map_err(|error| (error, start));
                }
                Token::Name(Meaning::Defined(slot, sign)) => return self.recall(slot, sign, start),
                Token::Name(Meaning::Function(function)) => {
                    self.skip_layout();
                    let Token::Symbol(Symbol::Open(Bracket::Round)) = self.token()? else {
                        return fault("a function needs round brackets, as in `tower(...)`", start);
                    };
                    self.open(Bracket::Round, Some(function), start)?
                }
                Token::Symbol(Symbol::Open(bracket)) => self.open(bracket, None, start)?,
                Token::Symbol(Symbol::Minus) => Waiting::Negate,
                Token::Symbol(Symbol::Tilde) => Waiting::Invert,
                Token::Symbol(Symbol::Plus) if !self.in_product() => continue,
                Token::Symbol(Symbol::End) => {
                    return fault("the statement ends where a value should follow", start);
                }
                Token::Symbol(Symbol::Close(_))
                    if matches!(self.stack.last(), Some((Waiting::Bracket(_, Some(_)), _))) =>
                {
                    return fault("a value should follow the comma; a list of numbers needs --tietze", start);
                }
                _ => return fault("a value should stand here", start),
            };
            self.push(waiting, start)?;
        }
    }

    fn in_product(&self) -> bool {
        matches!(
            self.stack.last(),
            Some((Waiting::Binary(Value::Element(_), Binary::Multiply | Binary::Beside), _))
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
            Some((Waiting::Binary(Value::Element(g), _), _)) if in_product => g,
            None | Some((Waiting::Bracket(..) | Waiting::Relation(..), _)) => match self.domain.nothing() {
                Ok(Value::Element(identity)) => fresh.insert(identity),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        self.at = self.domain.letters(quick, g, self.text, start)?;
        if self.at == start {
            return Ok(None);
        }
        Ok(fresh.map(Value::Element).or_else(|| match self.stack.pop() {
            Some((Waiting::Binary(product, _), _)) => Some(product),
            _ => None,
        }))
    }

    fn recall(&mut self, slot: usize, sign: Sign, at: usize) -> Result<Value<D::Element>, Fault> {
        let value = match &self.definitions[slot] {
            Ok(Value::Integer(_)) if sign == Sign::Minus => {
                return fault("a capital means an inverse, but this name is an integer", at);
            }
            Ok(value) => value.clone(),
            Err(Some(limit)) => return Err(((*limit).into(), at)),
            Err(None) => return fault("the definition of this name had an error", at),
        };
        self.domain.circuit().budget().check().map_err(|error| (error, at))?;
        if sign == Sign::Plus { Ok(value) } else { self.invert(value, at) }
    }

    fn open(
        &mut self,
        bracket: Bracket,
        function: Option<Function>,
        at: usize,
    ) -> Result<Waiting<D::Element>, Fault> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err((Limit::Depth.into(), at));
        }
        Ok(Waiting::Bracket(Opener { bracket, function }, None))
    }

    fn close(
        &mut self,
        bracket: Bracket,
        value: Value<D::Element>,
        at: usize,
    ) -> Result<Value<D::Element>, Fault> {
        let value = self.reduce(value, 1)?;
        let Some((Waiting::Bracket(opener, first), start)) = self.stack.pop() else {
            return fault("this bracket was never opened", at);
        };
        if opener.bracket != bracket {
            return fault("this bracket closes one of another kind", at);
        }
        self.depth -= 1;
        let closed = match (opener.function, first) {
            (Some(Function::Tower), None) => tower(self.domain.circuit(), value).map(Value::Integer),
            (Some(Function::Tower), Some(_)) => Err(Error::invalid("`tower` takes one integer")),
            (_, Some(first)) => self.domain.pair(opener, first, value),
            (Some(function), None) => self.domain.apply(function, value),
            (None, None) if bracket == Bracket::Square => Err(Error::invalid(
                "square brackets hold a commutator [x, y]; a list of numbers needs --tietze",
            )),
            (None, None) => Ok(value),
        };
        closed.map_err(|error| (error, start))
    }

    fn separate(&mut self, separator: Symbol, value: Value<D::Element>, at: usize) -> Result<(), Fault> {
        let value = self.reduce(value, 1)?;
        match (separator, self.stack.last_mut()) {
            (Symbol::Relation(relation), None) => return self.push(Waiting::Relation(value, relation), at),
            (Symbol::Relation(_), Some((Waiting::Relation(..), _))) => {
                return fault("a statement can compare only two things", at);
            }
            (Symbol::Relation(_), _) => return fault("a comparison cannot stand inside brackets", at),
            (_, Some((Waiting::Bracket(_, first @ None), _))) => *first = Some(value),
            (_, Some((Waiting::Bracket(..), _))) => {
                return fault(
                    "brackets hold at most two entries; nest them as in [[x, y], z], or use --tietze for a list of numbers",
                    at,
                );
            }
            _ => return fault("a comma stands outside brackets; `;` separates statements", at),
        }
        Ok(())
    }

    #[inline]
    fn finish(&mut self, value: Value<D::Element>) -> Result<Parsed<D::Element>, Fault> {
        let value = if self.stack.is_empty() { value } else { self.reduce(value, 1)? };
        match self.stack.pop() {
            None => Ok(Parsed::One(value)),
            Some((Waiting::Relation(left, relation), at)) => Ok(Parsed::Two(left, (relation, at), value)),
            Some((_, at)) => fault("this bracket is never closed", at),
        }
    }

    /// Applies the waiting operators of at least this precedence.
    fn reduce(&mut self, mut value: Value<D::Element>, least: u8) -> Result<Value<D::Element>, Fault> {
        while let Some((waiting, at)) = self.stack.pop_if(|top| top.0.precedence() >= least) {
            value = match waiting {
                Waiting::Binary(left, op) => self.binary(op, left, value, at)?,
                Waiting::Negate
                    if matches!(value, Value::Element(_))
                        && matches!(self.stack.last(), Some((Waiting::Binary(_, Binary::Power), _))) =>
                {
                    return fault(
                        "an exponent with a minus sign must be an integer; for x^-y write `(x^-1)^y` or `x^(y^-1)`, whichever is meant",
                        at,
                    );
                }
                Waiting::Negate => self.binary(Binary::Subtract, Value::Integer(0.into()), value, at)?,
                _ => self.invert(value, at)?,
            };
        }
        Ok(value)
    }

    fn invert(&mut self, value: Value<D::Element>, at: usize) -> Result<Value<D::Element>, Fault> {
        self.binary(Binary::Power, value, Value::Integer((-1).into()), at)
    }

    fn binary(
        &mut self,
        op: Binary,
        left: Value<D::Element>,
        right: Value<D::Element>,
        at: usize,
    ) -> Result<Value<D::Element>, Fault> {
        self.tokens += 1;
        let checked = self.domain.circuit().budget().check_round(self.tokens);
        checked.and_then(|()| self.domain.binary(op, left, right)).map_err(|error| (error, at))
    }
}
