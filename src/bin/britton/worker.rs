//! What each command does with one statement.

use std::borrow::Cow;
use std::time::{Duration, Instant};

use britton::{
    AnyElement, AnyGroup, Budget, Calculator, Circuit, Error, Explanation, Options, Presentation, Result,
    Session, Spell, Statement, Subgroup, Subgroups, SwapCalculator, Warning,
};
use serde_json::json;

use crate::output::Output;
use crate::report::{Failure, Report, Stop, drawing_text};
use crate::{group, memory};

/// An integer is drawn under its own text if that has at most so many bytes.
const LONGEST_LABEL: usize = 60;

#[derive(Clone, Copy, Debug)]
pub enum Question<'a> {
    Solve,
    Explain,
    Conjugate,
    Order,
    Member { subgroup: &'a str },
    Hom { from: &'a str },
    Reduce,
    Normal,
    Draw,
}

#[derive(Clone, Copy, Debug)]
pub enum Subject<'a> {
    Words { group: &'a str, question: Question<'a> },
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

impl Task<'_> {
    pub fn explains(&self) -> bool {
        matches!(self.subject, Subject::Words { question: Question::Explain, .. })
    }
}

/// A [`Question`], with its arguments read.
#[derive(Debug)]
enum Prepared {
    Solve,
    Explain,
    Conjugate,
    Order,
    /// The subgroup, or else the reason why there is no method for it.
    Member(Result<Subgroup<AnyElement>>),
    Hom(Presentation),
    Reduce,
    Normal,
    Draw,
}

#[derive(Debug)]
enum Tool {
    Words(Box<Session<'static, AnyGroup>>, Prepared),
    Calc(Calculator),
    DrawInteger(Calculator, Circuit, bool),
    Swap(SwapCalculator),
}

/// What to print for a statement.
#[derive(Debug)]
pub enum Reply {
    Text(Cow<'static, str>),
    Witnessed(britton::Answer),
    Explained(Box<Explanation>),
}

/// A definition has no reply.
pub type Answer = Option<Reply>;

/// Says in which flag's text an error stands, since its line and column do not.
fn in_flag(flag: &str, error: Error, out: Option<&mut Output>) -> Error {
    if let Some(out) = out {
        out.note(&format!("the text of {flag} could not be read"));
    }
    error
}

/// Reads the text of `--subgroup`. What there is to say about it goes to `out`.
pub fn subgroup_generators(
    text: &str,
    session: &mut Session<AnyGroup>,
    mut out: Option<&mut Output>,
) -> Result<Vec<AnyElement>, Stop> {
    let generators = session.list(text).map_err(|error| in_flag("--subgroup", error, out.as_deref_mut()))?;
    if let Some(out) = out {
        for warning in session.warnings() {
            out.warn_about_all(warning.message.clone(), warning.clone().into())?;
        }
    }
    Ok(generators)
}

/// Reads the arguments of a question. What there is to say about them goes to `out`.
fn prepare(
    question: Question,
    session: &mut Session<AnyGroup>,
    options: Options,
    budget: &Budget,
    mut out: Option<&mut Output>,
) -> Result<Prepared, Stop> {
    Ok(match question {
        Question::Solve => Prepared::Solve,
        Question::Explain => Prepared::Explain,
        Question::Conjugate => Prepared::Conjugate,
        Question::Order => Prepared::Order,
        Question::Reduce => Prepared::Reduce,
        Question::Normal => Prepared::Normal,
        Question::Draw => Prepared::Draw,
        Question::Member { subgroup } => {
            let generators = subgroup_generators(subgroup, session, out)?;
            match session.group().subgroup(&generators) {
                Err(error) if !error.is_no_method() => return Err(error.into()),
                subgroup => Prepared::Member(subgroup),
            }
        }
        Question::Hom { from } => {
            if let Some(out) = &mut out {
                group::remark(from, options, budget, out)?;
            }
            let source = Presentation::from_text(from, options.convention, budget);
            Prepared::Hom(source.map_err(|error| in_flag("--from", error, out))?)
        }
    })
}

fn explanation_as_json(line: usize, explanation: &Explanation) -> serde_json::Value {
    let Explanation { verdict, word, steps, more_steps, conclusion, .. } = explanation;
    let steps: Vec<_> = steps
        .iter()
        .map(|step| {
            json!({
                "first": step.first, "last": step.last, "subword": step.subword, "image": step.image,
                "reason": step.reason,
            })
        })
        .collect();
    json!({
        "line": line, "result": verdict.as_str(), "word": word, "steps": steps, "more_steps": more_steps,
        "conclusion": conclusion,
    })
}

/// Each thread has a worker with a group and a budget of its own, so that no two wait for one circuit.
#[derive(Debug)]
pub struct Worker {
    tool: Tool,
    pub budget: Budget,
    /// Whether it has reported that a statement depended on the convention.
    noted_convention: bool,
    /// How long it took to make, which is about what another would take.
    pub setup: Duration,
}

impl Worker {
    /// The first worker of a run, which also reports what there is to say about the group.
    pub fn first(task: Task, budget: &Budget, out: &mut Output) -> Result<Self, Stop> {
        let made = Self::make(task, budget, Some(out));
        out.lift_deadline();
        made.map_err(|stop| match stop {
            Stop::Refused(error) => Stop::Failed(Failure::on(budget, error)),
            other => other,
        })
    }

    /// A further worker.
    pub fn new(task: Task, budget: &Budget) -> Result<Self, Stop> {
        Self::make(task, budget, None)
    }

    fn make(
        Task { subject, options }: Task,
        budget: &Budget,
        mut out: Option<&mut Output>,
    ) -> Result<Self, Stop> {
        let start = Instant::now();
        memory::start_work(budget);
        let mut tool = match subject {
            Subject::Words { group, question } => {
                let options = options.for_group(group);
                let group = match &mut out {
                    Some(out) => group::open(group, options, budget, out)?,
                    None => AnyGroup::from_text(group, options.convention, budget)?,
                };
                let mut session = Session::owning(group, options)?;
                let question = prepare(question, &mut session, options, budget, out)?;
                Tool::Words(session.into(), question)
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
        Ok(Self { tool, budget: budget.clone(), noted_convention: false, setup: start.elapsed() })
    }

    /// The group, if the statements are about words.
    pub fn group(&self) -> Option<&AnyGroup> {
        if let Tool::Words(session, _) = &self.tool { Some(session.group()) } else { None }
    }

    /// Whether some memory was refused to the last statement, or before any to the making of the worker.
    pub fn was_refused(&self) -> bool {
        self.budget.more_memory_may_help().is_some()
    }

    /// Reports the first statement that has depended on the convention.
    pub fn note_convention(&mut self, report: &mut Report) {
        if !self.noted_convention
            && matches!(&self.tool, Tool::Words(session, _) if session.used_convention())
        {
            self.noted_convention = true;
            report.note_convention();
        }
    }

    fn warnings(&self) -> &[Warning] {
        match &self.tool {
            Tool::Words(session, _) => session.warnings(),
            Tool::Calc(calculator) | Tool::DrawInteger(calculator, ..) => calculator.warnings(),
            Tool::Swap(calculator) => calculator.warnings(),
        }
    }

    pub fn answer(&mut self, statement: Statement) -> Result<Answer> {
        memory::start_work(&self.budget);
        let text = match &mut self.tool {
            Tool::Words(session, Prepared::Solve) => {
                return Ok(session.solve(statement)?.map(|verdict| Reply::Text(verdict.as_str().into())));
            }
            Tool::Words(session, Prepared::Explain) => {
                return Ok(session
                    .explain(statement)?
                    .map(|explanation| Reply::Explained(explanation.into())));
            }
            Tool::Words(session, Prepared::Conjugate) => {
                return Ok(session.conjugate(statement)?.map(Reply::Witnessed));
            }
            Tool::Words(session, Prepared::Member(Ok(subgroup))) => {
                return Ok(session.member(subgroup, statement)?.map(Reply::Witnessed));
            }
            Tool::Words(session, Prepared::Member(Err(no_method))) => {
                return session.element(statement)?.map_or(Ok(None), |_| Err(no_method.clone()));
            }
            Tool::Words(session, Prepared::Hom(source)) => {
                return Ok(session.homomorphism(source, statement)?.map(Reply::Witnessed));
            }
            Tool::Words(session, Prepared::Order) => {
                let Some(order) = session.order(statement)? else { return Ok(None) };
                Ok(Some(order.to_string()))
            }
            Tool::Words(session, Prepared::Reduce) => session.reduce(statement),
            Tool::Words(session, Prepared::Normal) => session.normal(statement),
            Tool::Words(session, Prepared::Draw) => {
                let Some(g) = session.element(statement)? else { return Ok(None) };
                let group = session.group();
                let word = group.word(&g)?;
                drop(g);
                drawing_text(&word.dot(group)?, &self.budget).map(Some)
            }
            Tool::Calc(calculator) => calculator.answer(statement),
            Tool::DrawInteger(calculator, circuit, ternary) => {
                let Some(value) = calculator.integer(statement)? else { return Ok(None) };
                let name =
                    Some(statement.text().trim()).filter(|text| text.len() <= LONGEST_LABEL).unwrap_or("x");
                let tree = circuit.tree_representation([(name, &value)])?;
                drawing_text(&if *ternary { tree.ternary_dot() } else { tree.dot() }, &self.budget).map(Some)
            }
            Tool::Swap(calculator) => calculator.answer(statement),
        };
        Ok(text?.map(|text| Reply::Text(text.into())))
    }

    /// Reports the outcome of the statement that was just answered, with its warnings.
    pub fn record(&mut self, line: usize, outcome: Result<Answer>, report: &mut Report) {
        self.note_convention(report);
        for warning in self.warnings() {
            report.warn(warning);
        }
        match outcome {
            Ok(Some(Reply::Text(text))) => report.answer(line, text),
            Ok(Some(Reply::Witnessed(mut answer))) => match answer.witness.replace(String::new()) {
                None => report.answer(line, answer.verdict.as_str().into()),
                // With an empty witness, the answer prints as the words that lead up to one.
                Some(witness) => report.field(
                    &answer.to_string(),
                    witness.into(),
                    "witness",
                    || json!({ "line": line, "result": answer.verdict.as_str() }),
                ),
            },
            Ok(Some(Reply::Explained(explanation))) => {
                report.line(&explanation.to_string(), || explanation_as_json(line, &explanation));
            }
            Ok(None) => {}
            Err(error) => report.failure(Some(line), &Failure::on(&self.budget, error)),
        }
    }
}
