//! What expressions evaluate to, and what a domain must say about it.

use num_traits::ToPrimitive;

use super::lexer::Bracket;
use crate::circuit::Arithmetic;
use crate::text::names::letters::QuickLetters;
use crate::text::names::meaning::Function;
use crate::text::scan::Fault;
use crate::{Circuit, Error, Integer, Result, Sign};

#[derive(Clone, Debug)]
pub enum Value<Element> {
    Integer(Integer),
    Element(Element),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    /// A product written side by side.
    Beside,
    Divide,
    Remainder,
    Power,
}

/// The values besides integers, and the meaning of the operators on them.
pub trait Domain {
    type Element: Clone;

    /// Whether the elements form a group under `*`, so that a product may be rearranged by its laws.
    const IS_GROUP: bool = false;

    fn circuit(&self) -> &Circuit;

    /// The value of an empty statement.
    fn nothing(&self) -> Result<Value<Self::Element>> {
        Err(Error::invalid("the expression is empty"))
    }

    fn generator(&self, index: usize, _sign: Sign) -> Result<Self::Element> {
        Err(Error::UnknownGenerator(index))
    }

    /// How many `x^y` and `[x,y]` have been read otherwise than GAP would read them.
    fn departures_from_gap(&self) -> usize {
        0
    }

    /// Reads a run of letters into an element, and tells where it ends.
    fn letters(
        &mut self,
        _quick: &QuickLetters,
        _g: &mut Self::Element,
        _text: &str,
        start: usize,
    ) -> Result<usize, Fault> {
        Ok(start)
    }

    fn binary(
        &mut self,
        op: Binary,
        left: Value<Self::Element>,
        right: Value<Self::Element>,
    ) -> Result<Value<Self::Element>>;

    /// The value of `(x, y)` or `[x, y]`, perhaps after a function's name.
    fn pair(
        &mut self,
        opener: Opener,
        left: Value<Self::Element>,
        right: Value<Self::Element>,
    ) -> Result<Value<Self::Element>>;

    /// The value of `swap(x)`, and the like.
    fn apply(
        &mut self,
        _function: Function,
        _argument: Value<Self::Element>,
    ) -> Result<Value<Self::Element>> {
        Err(Error::invalid("`Comm` takes two words"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opener {
    pub bracket: Bracket,
    pub function: Option<Function>,
}

pub fn on_integers(circuit: &Circuit, op: Binary, mut left: Integer, mut right: Integer) -> Result<Integer> {
    match op {
        Binary::Add => circuit.add_to(&mut left, right).map(|()| left),
        Binary::Subtract => {
            circuit.flip(&mut right).and_then(|()| on_integers(circuit, Binary::Add, left, right))
        }
        Binary::Multiply => circuit.multiply(&left, &right),
        Binary::Beside => Err(Error::invalid(
            "two integers stand side by side; write `*` for a product, and no spaces in a number",
        )),
        Binary::Divide => circuit.divide(&left, &right),
        Binary::Remainder => circuit.remainder(&left, &right),
        Binary::Power => circuit.power(&left, &right),
    }
}

pub fn tower<Element>(circuit: &Circuit, height: Value<Element>) -> Result<Integer> {
    match height {
        Value::Integer(height) if height.sign().is_ge() => {
            circuit.tower(height.to_u64().ok_or_else(|| circuit.budget().refuse(usize::MAX))?)
        }
        _ => Err(Error::invalid("the height of a tower must be an integer of at least 0")),
    }
}
