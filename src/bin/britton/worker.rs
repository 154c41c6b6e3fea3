//! What each command does with one statement.

use std::borrow::Cow;
use std::sync::OnceLock;

use britton::{
    AnyGroup, Budget, Calculator, Circuit, Options, Result, Session, Spell, Statement, SwapCalculator,
};

#[derive(Clone, Copy, Debug)]
pub enum Question {
    Solve,
    Reduce,
    Normal,
    Draw,
}

#[derive(Clone, Copy, Debug)]
pub enum Task<'a> {
    Words { group: &'a str, options: Options, question: Question },
    Calc { base: u64 },
    DrawInteger { base: u64, tree: bool },
    Swap,
}

/// What a worker borrows. Each thread has its own, so that no two wait for one circuit.
#[derive(Debug)]
pub struct Place {
    pub budget: Budget,
    group: OnceLock<AnyGroup>,
}

impl Place {
    pub fn new(budget: Budget) -> Self {
        Self { budget, group: OnceLock::new() }
    }
}

#[derive(Debug)]
enum Tool<'a> {
    Words(Box<Session<'a, AnyGroup>>, &'a AnyGroup, Question),
    Calc(Calculator),
    DrawInteger(Calculator, Circuit, bool),
    Swap(SwapCalculator),
}

#[derive(Debug)]
pub struct Worker<'a> {
    tool: Tool<'a>,
    budget: &'a Budget,
}

impl<'a> Worker<'a> {
    pub fn new(task: Task, place: &'a Place) -> Result<Self> {
        let budget = &place.budget;
        budget.restart();
        let tool = match task {
            Task::Words { group, options, question } => {
                let group = match place.group.get() {
                    Some(group) => group,
                    None => AnyGroup::from_text(group, options.convention, budget)
                        .map(|group| place.group.get_or_init(|| group))?,
                };
                Tool::Words(Session::with_options(group, options)?.into(), group, question)
            }
            Task::Calc { base } => Tool::Calc(Calculator::new(Circuit::new(base, budget)?)),
            Task::DrawInteger { base, tree } => {
                let circuit = Circuit::new(base, budget)?;
                Tool::DrawInteger(Calculator::new(circuit.clone()), circuit, tree)
            }
            Task::Swap => Tool::Swap(SwapCalculator::new(budget)),
        };
        Ok(Self { tool, budget })
    }

    pub fn used_convention(&self) -> bool {
        matches!(&self.tool, Tool::Words(session, ..) if session.used_convention())
    }

    /// What to print, which is nothing for a definition.
    #[inline]
    pub fn answer(&mut self, statement: Statement) -> Result<Option<Cow<'static, str>>> {
        self.budget.restart();
        let text = match &mut self.tool {
            Tool::Words(session, _, Question::Solve) => {
                return Ok(session.solve(statement)?.map(|verdict| verdict.as_str().into()));
            }
            Tool::Words(session, _, Question::Reduce) => session.reduce(statement),
            Tool::Words(session, _, Question::Normal) => session.normal(statement),
            Tool::Words(session, group, Question::Draw) => {
                session.element(statement)?.map(|g| Ok(group.word(&g)?.dot(*group)?.to_string())).transpose()
            }
            Tool::Calc(calculator) => calculator.answer(statement),
            Tool::DrawInteger(calculator, circuit, ternary) => {
                let Some(value) = calculator.integer(statement)? else { return Ok(None) };
                let name = Some(statement.text().trim()).filter(|text| text.len() <= 60).unwrap_or("x");
                let tree = circuit.tree_representation([(name, &value)])?;
                Ok(Some(if *ternary { tree.ternary_dot() } else { tree.dot() }.to_string()))
            }
            Tool::Swap(calculator) => calculator.answer(statement),
        };
        Ok(text?.map(Cow::Owned))
    }
}
