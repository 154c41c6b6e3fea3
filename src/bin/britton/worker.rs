//! What each command does with one statement.

use std::borrow::Cow;
use std::time::{Duration, Instant};

use britton::{
    AnyGroup, Budget, Calculator, Circuit, Options, Result, Session, Spell, Statement, SwapCalculator,
    Warning,
};

use crate::group;
use crate::report::{Output, Report, Stop};

#[derive(Clone, Copy, Debug)]
pub enum Question {
    Solve,
    Reduce,
    Normal,
    Draw,
}

#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    Words { group: &'a str, question: Question },
    Calc { base: u64 },
    DrawInteger { base: u64, tree: bool },
    Swap,
}

/// All that is needed to make a worker.
#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    pub subject: Subject<'a>,
    pub options: Options,
}

#[derive(Debug)]
enum Tool {
    Words(Box<Session<'static, AnyGroup>>, Question),
    Calc(Calculator),
    DrawInteger(Calculator, Circuit, bool),
    Swap(SwapCalculator),
}

/// What to print for a statement, which is nothing for a definition.
pub type Answer = Option<Cow<'static, str>>;

/// Each thread has a worker with a group and a budget of its own, so that no two wait for one circuit.
#[derive(Debug)]
pub struct Worker {
    tool: Tool,
    budget: Budget,
    /// How long it took to make, which is about what another would take.
    pub setup: Duration,
}

impl Worker {
    /// The first worker of a run, which also reports what there is to say about the group.
    pub fn first(task: Task, budget: &Budget, out: &mut Output) -> Result<Self, Stop> {
        Self::with_group(task, budget, |text| group::open(text, task.options, budget, out))
    }

    /// A further worker.
    pub fn new(task: Task, budget: &Budget) -> Result<Self, Stop> {
        Self::with_group(task, budget, |text| Ok(AnyGroup::from_text(text, task.options.convention, budget)?))
    }

    fn with_group(
        Task { subject, options }: Task,
        budget: &Budget,
        open: impl FnOnce(&str) -> Result<AnyGroup, Stop>,
    ) -> Result<Self, Stop> {
        let start = Instant::now();
        budget.restart();
        let mut tool = match subject {
            Subject::Words { group, question } => {
                Tool::Words(Session::owning(open(group)?, options)?.into(), question)
            }
            Subject::Calc { base } => Tool::Calc(Calculator::new(Circuit::new(base, budget)?)),
            Subject::DrawInteger { base, tree } => {
                let circuit = Circuit::new(base, budget)?;
                Tool::DrawInteger(Calculator::new(circuit.clone()), circuit, tree)
            }
            Subject::Swap => Tool::Swap(SwapCalculator::new(budget)),
        };
        match &mut tool {
            Tool::Words(..) => {}
            Tool::Calc(calculator) | Tool::DrawInteger(calculator, ..) => {
                calculator.set_strict(options.strict)
            }
            Tool::Swap(calculator) => calculator.set_strict(options.strict),
        }
        Ok(Self { tool, budget: budget.clone(), setup: start.elapsed() })
    }

    /// The group, if the statements are about words.
    pub fn group(&self) -> Option<&AnyGroup> {
        if let Tool::Words(session, _) = &self.tool { Some(session.group()) } else { None }
    }

    pub fn used_convention(&self) -> bool {
        matches!(&self.tool, Tool::Words(session, _) if session.used_convention())
    }

    #[inline]
    fn warnings(&self) -> &[Warning] {
        match &self.tool {
            Tool::Words(session, _) => session.warnings(),
            Tool::Calc(calculator) | Tool::DrawInteger(calculator, ..) => calculator.warnings(),
            Tool::Swap(calculator) => calculator.warnings(),
        }
    }

    #[inline]
    pub fn answer(&mut self, statement: Statement) -> Result<Answer> {
        self.budget.restart();
        let text = match &mut self.tool {
            Tool::Words(session, Question::Solve) => {
                return Ok(session.solve(statement)?.map(|verdict| verdict.as_str().into()));
            }
            Tool::Words(session, Question::Reduce) => session.reduce(statement),
            Tool::Words(session, Question::Normal) => session.normal(statement),
            Tool::Words(session, Question::Draw) => {
                let Some(g) = session.element(statement)? else { return Ok(None) };
                let group = session.group();
                Ok(Some(group.word(&g)?.dot(group)?.to_string()))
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

    /// Reports the outcome of the statement that was just answered, with its warnings.
    #[inline]
    pub fn record(&self, line: usize, outcome: &Result<Answer>, report: &mut Report) {
        for warning in self.warnings() {
            report.warn(warning);
        }
        match outcome {
            Ok(Some(answer)) => report.answer(line, answer),
            Ok(None) => {}
            Err(error) => report.failure(Some(line), error),
        }
    }
}
