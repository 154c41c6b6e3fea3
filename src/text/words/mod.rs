//! The domain of words: what the operators mean in a group.

mod read_ahead;
mod single;
pub mod tietze;

use std::borrow::Borrow;
use std::ops::Deref;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use num_traits::ToPrimitive;

use super::names::letters::QuickLetters;
use super::names::meaning::Function;
use super::parser::lexer::Bracket;
use super::parser::value::{Binary, Domain, Opener, Value, on_integers};
use super::scan::Fault;
use crate::group::letter;
use crate::word::SyllableBuffer;
use crate::{Circuit, Error, Group, Result, Sign};
use read_ahead::read_ahead;
pub use single::single;

pub const FUNCTIONS: [(&str, Function); 2] = [("tower", Function::Tower), ("Comm", Function::Comm)];

/// What `x^y` and `[x,y]` mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Convention {
    /// y x y⁻¹ and x y x⁻¹ y⁻¹.
    #[default]
    Paper,
    /// y⁻¹ x y and x⁻¹ y⁻¹ x y, as in GAP and Magma.
    Gap,
}

/// A group that is borrowed, or owned together with the clones of a session.
pub enum Held<'a, G> {
    Borrowed(&'a G),
    /// With `Arc<G>` here, a session that only borrows its group could not be sent to another
    /// thread unless the group itself could.
    Owned(Arc<dyn Borrow<G> + Send + Sync + RefUnwindSafe>),
}

impl<G> Deref for Held<'_, G> {
    type Target = G;

    fn deref(&self) -> &G {
        match self {
            Self::Borrowed(group) => group,
            Self::Owned(owner) => (**owner).borrow(),
        }
    }
}

impl<G> Clone for Held<'_, G> {
    fn clone(&self) -> Self {
        match self {
            Self::Borrowed(group) => Self::Borrowed(group),
            Self::Owned(owner) => Self::Owned(Arc::clone(owner)),
        }
    }
}

pub struct Words<'a, G> {
    group: Held<'a, G>,
    convention: Convention,
    syllables: SyllableBuffer,
    /// How many `x^y` and `[x,y]` have been read.
    convention_uses: usize,
    /// Whether a second thread may read a long word while this one reduces it.
    pub reads_ahead: bool,
}

impl<G> Clone for Words<'_, G> {
    fn clone(&self) -> Self {
        Self { group: self.group.clone(), syllables: SyllableBuffer::default(), ..*self }
    }
}

impl<'a, G: Group> Words<'a, G> {
    pub fn new(group: Held<'a, G>, convention: Convention) -> Self {
        Self {
            group,
            convention,
            syllables: SyllableBuffer::default(),
            convention_uses: 0,
            reads_ahead: false,
        }
    }

    pub fn group(&self) -> &G {
        &self.group
    }

    pub fn convention(&self) -> Convention {
        self.convention
    }

    pub fn used_convention(&self) -> bool {
        self.convention_uses > 0
    }

    /// The integer 1 is also the identity.
    pub fn element(&self, value: Value<G::Element>) -> Result<G::Element> {
        match value {
            Value::Element(g) => Ok(g),
            Value::Integer(one) if one.to_i64() == Some(1) => Ok(self.group().identity()),
            Value::Integer(_) => {
                Err(Error::invalid("an integer stands where a word should; a power is written `a^2`"))
            }
        }
    }

    /// g h g⁻¹, or with GAP's convention g⁻¹ h g.
    fn conjugate(&self, mut g: G::Element, h: G::Element, convention: Convention) -> Result<G::Element> {
        let mut inverse = self.group().inverse(&g)?;
        if convention == Convention::Gap {
            std::mem::swap(&mut g, &mut inverse);
        }
        self.group().multiply(&mut g, h)?;
        self.group().multiply(&mut g, inverse).map(|()| g)
    }

    fn commutator(&self, x: G::Element, y: G::Element, convention: Convention) -> Result<G::Element> {
        let mut y_inverse = self.group().inverse(&y)?;
        let mut y = y;
        if convention == Convention::Gap {
            std::mem::swap(&mut y, &mut y_inverse);
        }
        let mut commutator = self.conjugate(x, y, convention)?;
        self.group().multiply(&mut commutator, y_inverse).map(|()| commutator)
    }
}

impl<G: Group> Domain for Words<'_, G> {
    type Element = G::Element;

    const IS_GROUP: bool = true;

    fn circuit(&self) -> &Circuit {
        self.group().circuit()
    }

    fn nothing(&self) -> Result<Value<G::Element>> {
        Ok(Value::Element(self.group().identity()))
    }

    fn generator(&self, index: usize, sign: Sign) -> Result<G::Element> {
        letter(self.group(), index, sign)
    }

    fn departures_from_gap(&self) -> usize {
        if self.convention == Convention::Gap { 0 } else { self.convention_uses }
    }

    fn letters(
        &mut self,
        quick: &QuickLetters,
        g: &mut G::Element,
        text: &str,
        start: usize,
    ) -> Result<usize, Fault> {
        let (group, mut at) = (&*self.group, start);
        let mut append = |stretch: &[(usize, i64)], at: usize| {
            group.append_all(g, stretch).map_err(|error| (error, at))?;
            if stretch.len() == SyllableBuffer::MOST {
                group.circuit().budget().check().map_err(|error| (error, at))
            } else {
                Ok(())
            }
        };
        let mut may_read_ahead = self.reads_ahead;
        loop {
            let end = quick.run(text, at, &mut self.syllables);
            append(self.syllables.as_slice(), at)?;
            if !self.syllables.is_full() {
                return Ok(end);
            }
            at = end;
            if may_read_ahead && read_ahead::pays(at - start, text.len() - at, group.circuit().budget()) {
                if let Some(end) = read_ahead(quick, text, at, &mut append)? {
                    return Ok(end);
                }
                may_read_ahead = false;
            }
        }
    }

    fn binary(
        &mut self,
        op: Binary,
        left: Value<G::Element>,
        right: Value<G::Element>,
    ) -> Result<Value<G::Element>> {
        let group = &*self.group;
        let product = match (op, left, right) {
            (_, Value::Integer(left), Value::Integer(right)) => {
                return on_integers(self.circuit(), op, left, right).map(Value::Integer);
            }
            (Binary::Add | Binary::Subtract, ..) => {
                return Err(Error::invalid(
                    "words cannot be added or negated; an inverse is `a^-1`, and a sum in an exponent needs brackets",
                ));
            }
            (Binary::Remainder, ..) => {
                return Err(Error::invalid(
                    "`%` takes two integers, so in an exponent it needs brackets; a comment starts with `#`",
                ));
            }
            (Binary::Power, Value::Element(mut g), Value::Integer(exponent)) => match exponent.as_inline() {
                Some(-1) => group.invert(&mut g).map(|()| g)?,
                _ => group.power(g, &exponent)?,
            },
            (Binary::Power, left, right) => {
                self.convention_uses += 1;
                let misplaced = |_| {
                    Error::invalid(
                        "a word cannot be the exponent of an integer; `^` groups to the right, so use brackets",
                    )
                };
                self.conjugate(self.element(right)?, self.element(left).map_err(misplaced)?, self.convention)?
            }
            (_, left, right) => {
                let (mut g, mut h) = (self.element(left)?, self.element(right)?);
                if op == Binary::Divide {
                    group.invert(&mut h)?;
                }
                group.multiply(&mut g, h).map(|()| g)?
            }
        };
        Ok(Value::Element(product))
    }

    fn pair(
        &mut self,
        opener: Opener,
        left: Value<G::Element>,
        right: Value<G::Element>,
    ) -> Result<Value<G::Element>> {
        if let (Value::Integer(_), Value::Integer(_), None) = (&left, &right, opener.function) {
            return Err(Error::invalid("a list of numbers needs --tietze"));
        }
        let convention = match opener {
            Opener { function: Some(_), .. } => Convention::Gap,
            Opener { bracket: Bracket::Square, .. } => {
                self.convention_uses += 1;
                self.convention
            }
            _ => {
                return Err(Error::invalid(
                    "a commutator is written [x, y], or Comm(x, y) for x^-1 y^-1 x y; two words are `x; y`",
                ));
            }
        };
        self.commutator(self.element(left)?, self.element(right)?, convention).map(Value::Element)
    }
}
