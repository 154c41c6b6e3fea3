//! The domain of Z\[1/2\] ⋊ Z with swapping: fractions, and pairs of them.

use std::fmt::Write;

use num_traits::Zero;

use crate::circuit::{Arithmetic, Printer};
use crate::groups::{Semidirect, Triple};
use crate::text::interpreter::Interpreter;
use crate::text::names::meaning::Function;
use crate::text::parser::Parsed;
use crate::text::parser::lexer::{Bracket, Relation};
use crate::text::parser::value::{Binary, Domain, Opener, Value, on_integers};
use crate::word::within_budget;
use crate::{Budget, Circuit, Error, Group, Integer, Result, Statement, Warning};

#[derive(Clone, Debug)]
enum Item {
    /// A number r that is no integer, as the pair (r, 0).
    Fraction(Triple),
    /// `None` once a swap was undefined. The rest of the term is still checked for mistakes.
    Pair(Option<Triple>),
}

#[derive(Debug)]
struct SwapDomain(Semidirect);

fn pair(value: Value<Item>) -> Result<Option<Triple>> {
    match value {
        Value::Element(Item::Pair(pair)) => Ok(pair),
        _ => Err(Error::invalid("a number stands where a pair (r, m) should")),
    }
}

fn fraction(value: Value<Item>) -> Result<Triple> {
    match value {
        Value::Integer(n) => Ok(Triple::a_power(n)),
        Value::Element(Item::Fraction(r)) => Ok(r),
        Value::Element(Item::Pair(_)) => Err(Error::invalid("a pair stands where a number should")),
    }
}

fn integer(value: Value<Item>) -> Result<Integer> {
    if let Value::Integer(n) = value {
        Ok(n)
    } else {
        Err(Error::invalid("an exponent, or the second entry of a pair, must be an integer"))
    }
}

impl SwapDomain {
    /// (u, x) with r = u · 2^x, and u odd or zero.
    fn split(&self, value: Value<Item>) -> Result<(Integer, Integer)> {
        let [u, x, _] = self.0.parts(&fraction(value)?)?;
        let circuit = self.circuit();
        let shift = circuit.valuation(&u)?;
        Ok((circuit.shift_right(&u, &shift)?, circuit.add(&x, &shift)?))
    }

    fn number(&self, mut r: Triple) -> Result<Value<Item>> {
        Ok(self.0.take_a_power(&mut r)?.map_or(Value::Element(Item::Fraction(r)), Value::Integer))
    }

    fn on_numbers(&self, op: Binary, left: Value<Item>, right: Value<Item>) -> Result<Value<Item>> {
        let circuit = self.circuit();
        let (u, x) = match op {
            Binary::Add => return self.number(self.0.product(&fraction(left)?, &fraction(right)?)?),
            Binary::Subtract => {
                return self.number(self.0.product(&fraction(left)?, &self.0.inverse(&fraction(right)?)?)?);
            }
            Binary::Remainder => {
                let (Value::Integer(left), Value::Integer(right)) = (left, right) else {
                    return Err(Error::invalid("`%` takes two integers"));
                };
                return on_integers(circuit, op, left, right).map(Value::Integer);
            }
            Binary::Power => {
                let (u, x) = self.split(left)?;
                let n = integer(right)?;
                (circuit.power(&u, &n)?, circuit.multiply(&x, &n)?)
            }
            _ => {
                let ((u, x), (v, y)) = (self.split(left)?, self.split(right)?);
                let on_exponents = if op == Binary::Divide { Binary::Subtract } else { Binary::Add };
                (on_integers(circuit, op, u, v)?, on_integers(circuit, on_exponents, x, y)?)
            }
        };
        self.number(Triple::new(u, x.clone(), circuit.negate(&x)?))
    }

    fn print(&self, g: &Triple) -> Result<String> {
        let circuit = self.circuit();
        let [numerator, _, shift] = self.0.parts(&self.0.modulo_t(g)?)?;
        let [_, x, k] = self.0.parts(g)?;
        let values = [numerator, circuit.shift_left(&1.into(), &shift)?, circuit.add(&x, &k)?];
        let printer = Printer::new(circuit, &values, "n")?;
        within_budget(circuit, 0, |out| {
            printer.definitions(out)?;
            out.write_char('(')?;
            if shift.is_zero() {
                printer.value(out, 0)?;
            } else {
                printer.exponent(out, 0)?;
                out.write_char('/')?;
                printer.exponent(out, 1)?;
            }
            out.write_str(", ")?;
            printer.value(out, 2)?;
            out.write_char(')')
        })
    }

    fn answer(&self, parsed: Parsed<Item>) -> Result<Option<String>> {
        match parsed {
            Parsed::One(value) => pair(value)?.map(|g| self.print(&g)).transpose(),
            Parsed::Two(left, (Relation(order, wanted), _), right) if order.is_eq() => {
                let both = pair(left)?.zip(pair(right)?);
                both.map(|(g, h)| Ok((self.0.equal(&g, &h)? == wanted).to_string())).transpose()
            }
            Parsed::Chain(..) => Err(Error::invalid("pairs are compared two at a time")),
            Parsed::Two(..) => Err(Error::invalid("pairs are compared with `=` or `!=` only")),
        }
    }
}

impl Domain for SwapDomain {
    type Element = Item;

    fn circuit(&self) -> &Circuit {
        self.0.circuit()
    }

    fn binary(&mut self, op: Binary, left: Value<Item>, right: Value<Item>) -> Result<Value<Item>> {
        let Value::Element(Item::Pair(g)) = left else {
            return self.on_numbers(op, left, right).map_err(|error| match error {
                Error::Inexact | Error::NegativeExponent => {
                    Error::invalid("a denominator must be a power of 2")
                }
                other => other,
            });
        };
        let value = match op {
            Binary::Add | Binary::Subtract => return Err(Error::invalid("pairs are multiplied, not added")),
            Binary::Remainder => return Err(Error::invalid("`%` takes two integers")),
            Binary::Power => g.zip(Some(integer(right)?)).map(|(g, n)| self.0.power(g, &n)),
            _ => g.zip(pair(right)?).map(|(mut g, mut h)| {
                if op == Binary::Divide {
                    self.0.invert(&mut h)?;
                }
                self.0.multiply(&mut g, h).map(|()| g)
            }),
        };
        Ok(Value::Element(Item::Pair(value.transpose()?)))
    }

    fn pair(&mut self, opener: Opener, left: Value<Item>, right: Value<Item>) -> Result<Value<Item>> {
        if opener.bracket != Bracket::Round {
            return Err(Error::invalid("a pair is written (r, m)"));
        }
        let mut g = fraction(left)?;
        self.0.multiply(&mut g, Triple::t_power(integer(right)?))?;
        let value = Value::Element(Item::Pair(Some(g)));
        match opener.function {
            Some(function) => self.apply(function, value),
            None => Ok(value),
        }
    }

    fn apply(&mut self, _: Function, argument: Value<Item>) -> Result<Value<Item>> {
        let swapped = pair(argument)?.map(|g| self.0.swap(g)).transpose()?;
        Ok(Value::Element(Item::Pair(swapped.flatten())))
    }
}

/// Reads terms of Z\[1/2\] ⋊ Z with swapping, and remembers their definitions. For terms built in
/// code, see [`Term`](crate::groups::Term).
///
/// ```
/// use britton::{Budget, SwapCalculator};
///
/// let mut calculator = SwapCalculator::new(&Budget::default());
/// assert_eq!(calculator.answer("(3, 2)^-1")?.unwrap(), "(-3/4, -2)");
/// assert_eq!(calculator.answer("swap((3, 2)^-1)")?.unwrap(), "undefined");
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Debug)]
pub struct SwapCalculator(Interpreter<SwapDomain>);

impl SwapCalculator {
    /// Makes a calculator, on a circuit of its own that keeps to this budget.
    pub fn new(budget: &Budget) -> Self {
        let functions = [("tower", Function::Tower), ("swap", Function::Swap)];
        Self(Interpreter::without_generators(
            SwapDomain(Semidirect::new(Circuit::binary(budget))),
            &functions,
        ))
    }

    /// Returns a warning for each part of the last statement that has a second likely reading.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// Sets whether a statement with a second reading is an error, and not a warning.
    pub fn set_strict(&mut self, strict: bool) {
        self.0.strict = strict;
    }

    /// Evaluates a statement. The answer is the value of a term as text that reads back, `true` or
    /// `false` for `U = V`, or `undefined` if a swap is undefined. It is `None` for a definition.
    ///
    /// # Errors
    /// Bad input and limits are reported as an [`Error::Located`].
    pub fn answer<'t>(&mut self, statement: impl Into<Statement<'t>>) -> Result<Option<String>> {
        self.0.run(statement.into(), |pairs, parsed| {
            Ok(pairs.answer(parsed).map_err(|error| (error, 0))?.unwrap_or_else(|| "undefined".into()))
        })
    }
}
