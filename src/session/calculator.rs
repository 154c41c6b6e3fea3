//! The domain of integers alone.

use std::convert::Infallible;
use std::str::FromStr;

use crate::text::interpreter::Interpreter;
use crate::text::names::meaning::Function;
use crate::text::parser::Parsed;
use crate::text::parser::value::{Binary, Domain, Opener, Value, on_integers};
use crate::text::scan::Fault;
use crate::{Circuit, Error, Integer, Result, Statement, Warning};

#[derive(Debug)]
struct Numbers(Circuit);

fn integer(value: Value<Infallible>) -> Integer {
    let Value::Integer(integer) = value;
    integer
}

impl Domain for Numbers {
    type Element = Infallible;

    fn circuit(&self) -> &Circuit {
        &self.0
    }

    fn binary(
        &mut self,
        op: Binary,
        left: Value<Infallible>,
        right: Value<Infallible>,
    ) -> Result<Value<Infallible>> {
        on_integers(&self.0, op, integer(left), integer(right)).map(Value::Integer)
    }

    fn pair(&mut self, _: Opener, _: Value<Infallible>, _: Value<Infallible>) -> Result<Value<Infallible>> {
        Err(Error::invalid("a comma has no meaning in an integer"))
    }
}

/// Reads statements about integers, and remembers their definitions.
///
/// Each method takes one [`Statement`], and gives `None` if that was a definition.
///
/// ```
/// use britton::{Budget, Calculator, Circuit};
///
/// let mut calculator = Calculator::new(Circuit::new(3, &Budget::default())?);
/// calculator.answer("x := tower(40)")?;
/// assert_eq!(calculator.answer("3 * 3^x")?.unwrap(), "3^(tower(40) + 1)");
/// assert_eq!(calculator.answer("2 * 3^x < 3^(x + 1)")?.unwrap(), "true");
/// assert_eq!(calculator.integer("x / x")?, Some(1.into()));
/// # Ok::<(), britton::Error>(())
/// ```
///
/// # Errors
/// Bad input or a limit, as an [`Error::Located`].
#[derive(Debug)]
pub struct Calculator(Interpreter<Numbers>);

fn single(_: &Numbers, parsed: Parsed<Infallible>) -> Result<Integer, Fault> {
    match parsed {
        Parsed::One(value) => Ok(integer(value)),
        Parsed::Two(_, (_, at), _) | Parsed::Chain(_, at) => {
            Err((Error::invalid("an integer is wanted here, not a comparison"), at))
        }
    }
}

impl Calculator {
    /// A calculator in the base of this circuit.
    pub fn new(circuit: Circuit) -> Self {
        Self(Interpreter::without_generators(Numbers(circuit), &[("tower", Function::Tower)]))
    }

    /// The second readings of the last statement.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// Sets whether a statement with a second reading is an error, and not a warning.
    pub fn set_strict(&mut self, strict: bool) {
        self.0.strict = strict;
    }

    /// The value of an expression.
    pub fn integer<'t>(&mut self, statement: impl Into<Statement<'t>>) -> Result<Option<Integer>> {
        self.0.run(statement.into(), single)
    }

    /// The value of an expression, as text that reads back; for a comparison, `true` or `false`.
    pub fn answer<'t>(&mut self, statement: impl Into<Statement<'t>>) -> Result<Option<String>> {
        self.0.run(statement.into(), |Numbers(circuit), parsed| match parsed {
            Parsed::One(value) => circuit.print(&integer(value)).map_err(|error| (error, 0)),
            Parsed::Two(left, (relation, at), right) => {
                let order = circuit.compare(&integer(left), &integer(right)).map_err(|error| (error, at))?;
                Ok(relation.holds(order).to_string())
            }
            Parsed::Chain(sides, at) => {
                let (sides, mut are_equal): (Vec<Integer>, _) =
                    (sides.into_iter().map(integer).collect(), true);
                for pair in sides.windows(2) {
                    are_equal &= circuit.compare(&pair[0], &pair[1]).map_err(|error| (error, at))?.is_eq();
                }
                Ok(are_equal.to_string())
            }
        })
    }
}

impl Circuit {
    /// The integer that a text stands for, in this circuit's base. Definitions may come first.
    ///
    /// # Errors
    /// Bad input or a limit, with its place.
    pub fn parse(&self, text: &str) -> Result<Integer> {
        Calculator::new(self.clone()).0.run_text(text, single)
    }
}

/// An expression in base 2. Definitions may come first.
impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Circuit::global().parse(text)
    }
}
