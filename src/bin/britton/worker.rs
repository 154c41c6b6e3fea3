//! What each command does with one statement.

use std::borrow::Cow;
use std::time::{Duration, Instant};

use britton::{
    AnyElement, AnyGroup, Budget, Calculator, Circuit, Error, Explanation, Options, Presentation, Result,
    Session, Spell, Statement, Subgroup, Subgroups, SwapCalculator, Warning,
};
use serde_json::json;

use crate::group;
use crate::report::{Output, Report, Stop};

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
            budget.restart();
            let generators =
                session.list(subgroup).map_err(|error| in_flag("--subgroup", error, out.as_deref_mut()))?;
            if let Some(out) = out {
                for warning in session.warnings() {
                    out.warn_about_all(warning.message.clone(), warning.clone().into())?;
                }
            }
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
    budget: Budget,
    /// How long it took to make, which is about what another would take.
    pub setup: Duration,
}

impl Worker {
    /// The first worker of a run, which also reports what there is to say about the group.
    pub fn first(task: Task, budget: &Budget, out: &mut Output) -> Result<Self, Stop> {
        Self::make(task, budget, Some(out)).inspect_err(|_| out.report.consult(budget))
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
        budget.restart();
        let mut tool = match subject {
            Subject::Words { group, question } => {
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
        Ok(text?.map(|text| Reply::Text(text.into())))
    }

    /// Reports the outcome of the statement that was just answered, with its warnings.
    #[inline]
    pub fn record(&self, line: usize, outcome: &Result<Answer>, report: &mut Report) {
        for warning in self.warnings() {
            report.warn(warning);
        }
        match outcome {
            Ok(Some(Reply::Text(text))) => report.answer(line, text),
            Ok(Some(Reply::Witnessed(answer))) => match &answer.witness {
                None => report.answer(line, answer.verdict.as_str()),
                Some(witness) => report.line(
                    &answer.to_string(),
                    || json!({ "line": line, "result": answer.verdict.as_str(), "witness": witness }),
                ),
            },
            Ok(Some(Reply::Explained(explanation))) => {
                report.line(&explanation.to_string(), || explanation_as_json(line, explanation));
            }
            Ok(None) => {}
            Err(error) => {
                report.consult(&self.budget);
                report.failure(Some(line), error);
            }
        }
    }
}
