//! The parser's stack: what waits on it, and how that is applied.

use super::lexer::{Bracket, Relation, Symbol};
use super::value::{Binary, Domain, Opener, Value, tower};
use super::{Argument, Parsed, Parser};
use crate::text::names::meaning::Function;
use crate::text::scan::{Fault, fault};
use crate::{Error, Integer, Limit, Result};

const MAX_DEPTH: usize = 100_000;

/// What waits for the operand being read.
pub enum Waiting<Element> {
    Binary(Argument<Element>, Binary),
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

pub fn precedence(op: Binary) -> u8 {
    match op {
        Binary::Add | Binary::Subtract => 1,
        Binary::Multiply | Binary::Beside | Binary::Divide | Binary::Remainder => 2,
        Binary::Power => 4,
    }
}

impl<D: Domain> Parser<'_, D> {
    pub(super) fn push(&mut self, waiting: Waiting<D::Element>, at: usize) -> Result<(), Fault> {
        const UNCHARGED_DEPTH: usize = 64;
        if self.stack.len() == self.stack.capacity() && self.stack.len() >= UNCHARGED_DEPTH {
            let lease = self.lease.get_or_insert_with(|| self.domain.circuit().budget().lease());
            lease.resize(2 * size_of_val(&self.stack[..])).map_err(|error| (error, at))?;
        }
        self.stack.push((waiting, at));
        Ok(())
    }

    pub(super) fn open(
        &mut self,
        bracket: Bracket,
        function: Option<Function>,
        at: usize,
    ) -> Result<Waiting<D::Element>, Fault> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let (budget, needed) = (self.domain.circuit().budget(), self.depth as u64);
            return Err((budget.exceed(Limit::Depth, "levels of brackets", needed, MAX_DEPTH as u64), at));
        }
        Ok(Waiting::Bracket(Opener { bracket, function }, None))
    }

    pub(super) fn close(
        &mut self,
        bracket: Bracket,
        value: Argument<D::Element>,
        at: usize,
    ) -> Result<Argument<D::Element>, Fault> {
        let value = self.reduce(value, 1)?;
        let Some((Waiting::Bracket(opener, first), start)) = self.stack.pop() else {
            return fault("this bracket was never opened", at);
        };
        if opener.bracket != bracket {
            return fault("this bracket closes one of another kind", at);
        }
        self.depth -= 1;
        if opener.function.is_none() && first.is_none() && bracket != Bracket::Square {
            return Ok(value);
        }
        let value = self.settle(value, at)?;
        let closed = match (opener.function, first) {
            (Some(Function::Tower), None) => tower(self.domain.circuit(), value).map(Value::Integer),
            (Some(Function::Tower), Some(_)) => Err(Error::invalid("`tower` takes one integer")),
            // After `w := 1`, `[w, w]` is a commutator. `[1, 1]` is a list of numbers.
            (None, Some(first))
                if bracket == Bracket::Square
                    && self.is_one(&first)
                    && self.is_one(&value)
                    && self.text[start..at].contains(char::is_alphabetic) =>
            {
                Ok(value)
            }
            (_, Some(first)) => {
                if bracket == Bracket::Square {
                    self.doubts.commutator(self.text, self.start, start, at);
                }
                self.domain.pair(opener, first, value)
            }
            (Some(function), None) => self.domain.apply(function, value),
            (None, None) => Err(Error::invalid(
                "square brackets hold a commutator [x, y]; a list of numbers needs --tietze",
            )),
        };
        closed.map(Argument::from).map_err(|error| (error, start))
    }

    pub(super) fn separate(
        &mut self,
        separator: Symbol,
        value: Argument<D::Element>,
        at: usize,
    ) -> Result<(), Fault> {
        let value = self.reduce(value, 1)?;
        let value = self.settle(value, at)?;
        match (separator, self.stack.last_mut()) {
            (Symbol::Relation(relation), None) => return self.push(Waiting::Relation(value, relation), at),
            (Symbol::Relation(Relation::EQUAL), Some((Waiting::Relation(_, Relation::EQUAL), _))) => {
                return self.push(Waiting::Relation(value, Relation::EQUAL), at);
            }
            (Symbol::Relation(_), Some((Waiting::Relation(..), _))) => {
                return fault("only `=` can compare more than two things", at);
            }
            (Symbol::Relation(_), _) => return fault("a comparison cannot stand inside brackets", at),
            (_, Some((Waiting::Bracket(_, first @ None), _))) => *first = Some(value),
            (_, Some((Waiting::Bracket(..), _))) => {
                return fault(
                    "brackets hold at most two entries; write [[x, y], z] for a commutator, `[ x, y, z ]` with its spaces for a list of words, or use --tietze for a list of numbers",
                    at,
                );
            }
            _ => return fault("a comma stands outside brackets; `;` separates statements", at),
        }
        Ok(())
    }

    pub(super) fn finish(&mut self, value: Argument<D::Element>) -> Result<Parsed<D::Element>, Fault> {
        let value = self.reduce(value, 1)?;
        let value = self.settle(value, self.start)?;
        match self.stack.pop() {
            None => Ok(Parsed::One(value)),
            Some((Waiting::Relation(left, relation), at)) if self.stack.is_empty() => {
                Ok(Parsed::Two(left, (relation, at), value))
            }
            Some((Waiting::Relation(left, _), at)) => {
                // No relation stands inside brackets, so the stack holds nothing else.
                let sides = self.stack.drain(..).filter_map(|waiting| match waiting.0 {
                    Waiting::Relation(side, _) => Some(side),
                    _ => None,
                });
                Ok(Parsed::Chain(sides.chain([left, value]).collect(), at))
            }
            Some((_, at)) => fault("this bracket is never closed", at),
        }
    }

    /// Applies the waiting operators of at least this precedence.
    pub(super) fn reduce(
        &mut self,
        mut value: Argument<D::Element>,
        least: u8,
    ) -> Result<Argument<D::Element>, Fault> {
        while let Some((waiting, at)) = self.stack.pop_if(|top| top.0.precedence() >= least) {
            value = match waiting {
                // After `w := 1`, the product `w w` is a word. `1 1` is a number with a space in it.
                Waiting::Binary(left, Binary::Beside)
                    if self.is_one(&left.value)
                        && self.is_one(&value.value)
                        && !self.text[at..].starts_with('1') =>
                {
                    value
                }
                Waiting::Binary(left, op) => self.combine(op, left, value, at)?,
                Waiting::Negate
                    if value.is_element()
                        && matches!(self.stack.last(), Some((Waiting::Binary(_, Binary::Power), _))) =>
                {
                    return fault(
                        "an exponent with a minus sign must be an integer; for x^-y write `(x^-1)^y` or `x^(y^-1)`, whichever is meant",
                        at,
                    );
                }
                Waiting::Negate => {
                    self.combine(Binary::Subtract, Value::Integer(0.into()).into(), value, at)?
                }
                _ => self.raise(value, (-1).into(), at)?,
            };
        }
        Ok(value)
    }

    pub(super) fn raise(
        &mut self,
        base: Argument<D::Element>,
        exponent: Integer,
        at: usize,
    ) -> Result<Argument<D::Element>, Fault> {
        self.combine(Binary::Power, base, Value::Integer(exponent).into(), at)
    }

    pub(super) fn invert(&mut self, value: Value<D::Element>, at: usize) -> Result<Value<D::Element>, Fault> {
        self.binary(Binary::Power, value, Value::Integer((-1).into()), at)
    }

    pub(super) fn binary(
        &mut self,
        op: Binary,
        left: Value<D::Element>,
        right: Value<D::Element>,
        at: usize,
    ) -> Result<Value<D::Element>, Fault> {
        let checked = self.domain.circuit().budget().round();
        let result = checked.and_then(|()| match (op, &left, &right) {
            (Binary::Remainder, Value::Integer(x), Value::Integer(divisor))
                if self.in_python && divisor.sign().is_lt() =>
            {
                let circuit = self.domain.circuit();
                let opposite = circuit.remainder(&circuit.negate(x)?, divisor)?;
                circuit.negate(&opposite).map(Value::Integer)
            }
            _ => self.domain.binary(op, left, right),
        });
        result.map_err(|error| (error, at))
    }
}
