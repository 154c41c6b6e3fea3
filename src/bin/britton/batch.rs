//! Answering statements in their order, on every core.
//!
//! The first worker makes the definitions, and its helpers repeat them before they help. Between two
//! definitions the workers share the statements and half of the memory that is free.
//!
//! The output must not depend on the threads, nor on the garbage that earlier statements have left with
//! a worker. So an attempt on a share counts only if it was never refused any memory. Otherwise the
//! first worker reclaims its garbage, and answers the statement with the whole budget. A single thread
//! follows the same rule, and what fits half the budget beside garbage fits the whole without.

use std::time::{Duration, Instant};

use britton::{Budget, Statement};
use rayon::prelude::*;

use crate::input::{count_lines, line_ends};
use crate::output::Output;
use crate::printer::Slot;
use crate::report::Stop;
use crate::round::{Chunk, Reported, Round, attempt};
use crate::worker::{Task, Worker};

/// Work that has taken this long on one thread is worth sharing.
const LONG_WORK: Duration = Duration::from_millis(1);
/// So are so many bytes or statements, from the start.
const MUCH_TEXT: usize = 32 << 10;
const MANY_STATEMENTS: usize = 4096;
/// A worker that is made within this time costs nothing to speak of.
const QUICK_SETUP: Duration = Duration::from_millis(20);
/// At most so many statements wait for their answers at once.
const MOST_WAITING: usize = 1 << 15;
/// A text of fewer bytes than this is cut into statements on all threads.
const MOST_SHARED_TEXT: usize = 1 << 20;
/// A thread takes at most so many statements at a time, and few enough to come back so many times.
const MOST_IN_CHUNK: usize = 256;
const CHUNKS_FOR_A_THREAD: usize = 16;
/// When so many bytes of output wait, a single thread writes them before it goes on.
const MOST_UNWRITTEN: usize = 64 << 10;
/// What the copy of a definition takes beside its text.
const DEFINITION_BYTES: usize = 48;

// Each of these is the divisor that gives a part of the budget.
/// The texts of the definitions, which are kept for the helpers.
const PART_FOR_DEFINITIONS: usize = 32;
/// What all workers together keep between statements; likewise their unwritten output.
const PART_FOR_KEEPING: usize = 8;
/// The text of a statement counts against the budget if it is longer than this part.
const PART_FOR_TEXT: usize = 64;

/// The worker of a further thread.
#[derive(Debug)]
struct Helper {
    budget: Budget,
    worker: Option<Worker>,
    /// Whether making the worker has been tried, which happens once.
    was_made: bool,
    /// How many of the definitions it has repeated.
    known: usize,
}

impl Helper {
    /// The worker, with all definitions made. One that runs short of memory or time on the way does not
    /// help any more.
    fn catch_up(&mut self, task: Task, definitions: &[String]) -> Option<&mut Worker> {
        if !std::mem::replace(&mut self.was_made, true) {
            self.worker = Worker::new(task, &self.budget).ok().filter(|worker| !worker.was_refused());
        }
        for definition in &definitions[std::mem::replace(&mut self.known, definitions.len())..] {
            self.worker.take_if(|worker| {
                let outcome = worker.answer(definition.as_str().into());
                worker.was_refused() || outcome.is_err_and(|error| error.limit().is_some())
            });
        }
        self.worker.as_mut()
    }
}

/// Whether a budget holds no more than so many bytes, if need be once its garbage is gone.
fn holds_at_most(budget: &Budget, bytes: usize) -> bool {
    if budget.used_memory() > bytes {
        budget.reclaim();
    }
    budget.used_memory() <= bytes
}

#[derive(Debug)]
pub struct Batch<'a> {
    task: Task<'a>,
    first: Worker,
    helpers: Vec<Helper>,
    pool: Option<rayon::ThreadPool>,
    definitions: Vec<String>,
    definition_bytes: usize,
    /// The budget of all workers together.
    memory: usize,
    /// Whether the first worker has tried a statement that is no definition.
    has_begun: bool,
    /// Whether another thread writes the answers.
    has_printer: bool,
    /// Each worker finds the group for itself. That pays only after the first has worked alone for
    /// as long as it takes, and this much of that time is left.
    work_before_sharing: Duration,
}

impl<'a> Batch<'a> {
    /// `new_budget` makes the whole budget, which each of so many threads has a copy of.
    pub fn new(
        task: Task<'a>,
        threads: usize,
        new_budget: impl Fn() -> Budget,
        out: &mut Output,
    ) -> Result<Self, Stop> {
        let first = Worker::first(task, &new_budget(), out)?;
        out.catch_interrupts();
        let helper = |_| Helper { budget: new_budget(), worker: None, was_made: false, known: 0 };
        Ok(Self {
            task,
            helpers: (1..if task.explains() { 1 } else { threads }).map(helper).collect(),
            pool: None,
            definitions: Vec::new(),
            definition_bytes: 0,
            memory: first.budget.max_memory(),
            has_begun: false,
            has_printer: false,
            work_before_sharing: first.setup.saturating_sub(QUICK_SETUP),
            first,
        })
    }

    /// Answers the statements of some whole lines, which come after the text `before`.
    pub fn run_lines(
        &mut self,
        before: &str,
        text: &str,
        first_line: usize,
        out: &mut Output,
    ) -> Result<(), Stop> {
        // A statement has at least two bytes, and here all are held at once.
        let most = MOST_SHARED_TEXT.min(self.memory / PART_FOR_KEEPING / size_of::<Statement>());
        let Some(pool) = self.pool.as_ref().filter(|_| (MUCH_TEXT..most).contains(&text.len())) else {
            return self.run(Statement::split_after(before, text, first_line), out);
        };
        // Finding short statements takes a tenth as long as answering them, so it is shared too.
        let (mut parts, mut before, mut rest, mut line) = (Vec::new(), before, text, first_line);
        while !rest.is_empty() {
            let end = line_ends(rest, MUCH_TEXT.min(rest.len())).next().unwrap_or(rest.len());
            let settled = Statement::settled(&rest[..end]);
            let (part, after) = rest.split_at(if settled == 0 { rest.len() } else { settled });
            parts.push((before, part, line));
            (before, rest, line) = (part, after, line + count_lines(part));
        }
        let found: Vec<Vec<Statement>> = pool.install(|| {
            parts
                .par_iter()
                .map(|&(before, part, line)| Statement::split_after(before, part, line).collect())
                .collect()
        });
        self.run(found.into_iter().flatten(), out)
    }

    /// Answers statements, and has written all answers when it returns.
    pub fn run<'t>(
        &mut self,
        statements: impl Iterator<Item = Statement<'t>>,
        out: &mut Output,
    ) -> Result<(), Stop> {
        self.has_printer = out.write_in_background(true);
        let mut waiting = Vec::new();
        for statement in statements {
            let is_definition = statement.is_definition();
            let is_alone = is_definition || self.is_long(statement);
            if is_alone || waiting.len() == MOST_WAITING {
                self.answer_all(&waiting, out)?;
                waiting.clear();
            }
            if is_definition {
                self.define(statement, out)?;
            } else if is_alone {
                self.answer_with_whole_budget(statement, out.last_slot(), out)?;
            } else {
                waiting.push(statement);
            }
        }
        self.answer_all(&waiting, out)?;
        out.write_in_background(false);
        out.flush()
    }

    fn is_long(&self, statement: Statement) -> bool {
        statement.text().len() > self.memory / PART_FOR_TEXT
    }

    fn define(&mut self, definition: Statement, out: &mut Output) -> Result<(), Stop> {
        self.first.budget.set_share(Some(self.memory_beside(definition)));
        let outcome = self.first.answer(definition);
        // A helper might not meet the same limit. And it would repeat the definition without the lines
        // around it, and so without the doubt for which `--strict` may have refused it.
        let may_differ =
            outcome.as_ref().is_err_and(|error| error.limit().is_some() || self.task.options.strict);
        self.first.record(definition.line(), outcome, &mut out.report());

        self.definition_bytes += definition.text().len() + DEFINITION_BYTES;
        if may_differ || self.definition_bytes > self.memory / PART_FOR_DEFINITIONS {
            self.dismiss_helpers();
        } else if !self.helpers.is_empty() {
            self.definitions.push(definition.text().to_owned());
        }
        self.write_if_due(out.last_slot(), out)
    }

    fn dismiss_helpers(&mut self) {
        (self.helpers, self.definitions) = Default::default();
    }

    /// The whole budget, less what the text of a long statement takes.
    fn memory_beside(&self, statement: Statement) -> usize {
        let text_bytes = if self.is_long(statement) { statement.text().len() } else { 0 };
        self.memory - text_bytes.min(self.memory / 2)
    }

    fn write_if_due(&self, slot: &Slot, out: &Output) -> Result<(), Stop> {
        let is_due = !self.has_printer || slot.report().bytes() > MOST_UNWRITTEN;
        if is_due { out.flush() } else { Ok(()) }
    }

    /// Gives the answer that counts, whatever other attempts have shown.
    fn answer_with_whole_budget(
        &mut self,
        statement: Statement,
        slot: &Slot,
        out: &Output,
    ) -> Result<(), Stop> {
        self.has_begun = true;
        self.first.budget.reclaim();
        self.first.budget.set_share(Some(self.memory_beside(statement)));
        let outcome = self.first.answer(statement);
        self.first.record(statement.line(), outcome, &mut slot.report());
        self.write_if_due(slot, out)
    }

    /// Answers a statement that is no definition, on this thread.
    fn answer_alone(&mut self, statement: Statement, slot: &Slot, out: &Output) -> Result<(), Stop> {
        if self.task.explains() {
            // An explanation ends early where memory runs short, so it has the whole budget at once.
            self.first.budget.set_share(None);
            let outcome = self.first.answer(statement);
            self.first.record(statement.line(), outcome, &mut slot.report());
            return self.write_if_due(slot, out);
        }
        // The very first statement meets no garbage, so that a single one is never done twice.
        if self.has_begun {
            let half_of_the_rest = self.first.budget.used_memory().midpoint(self.memory);
            self.first.budget.set_share(Some(half_of_the_rest));
            if let Some(Reported { unwritten, .. }) = attempt(&mut self.first, statement, slot) {
                return if unwritten > MOST_UNWRITTEN || !self.has_printer { out.flush() } else { Ok(()) };
            }
        }
        self.answer_with_whole_budget(statement, slot, out)
    }

    /// Answers statements that are no definitions.
    fn answer_all(&mut self, mut statements: &[Statement], out: &mut Output) -> Result<(), Stop> {
        if statements.is_empty() {
            return Ok(());
        }
        let start = Instant::now();
        let is_much = statements.len() >= MANY_STATEMENTS
            || statements.iter().map(|statement| statement.text().len()).sum::<usize>() >= MUCH_TEXT;
        while let Some((next, rest)) = statements.split_first() {
            if !self.helpers.is_empty() && !rest.is_empty() {
                let elapsed = start.elapsed();
                let pays = (is_much || elapsed > LONG_WORK) && elapsed >= self.work_before_sharing;
                if pays && !out.report().carries_warning() && self.can_share() {
                    self.share(statements, out)?;
                    break;
                }
            }
            self.answer_alone(*next, out.last_slot(), out)?;
            statements = rest;
        }
        if !self.work_before_sharing.is_zero() {
            self.work_before_sharing = self.work_before_sharing.saturating_sub(start.elapsed());
        }
        Ok(())
    }

    /// What a worker may keep between statements: its group, its names and its definitions.
    fn allowance(&self) -> usize {
        self.memory / PART_FOR_KEEPING / (self.helpers.len() + 1)
    }

    fn can_share(&mut self) -> bool {
        if self.pool.is_none() && self.has_printer {
            self.pool = rayon::ThreadPoolBuilder::new().num_threads(self.helpers.len() + 1).build().ok();
        }
        if self.pool.is_none() || !holds_at_most(&self.first.budget, self.allowance()) {
            self.dismiss_helpers();
        }
        !self.helpers.is_empty()
    }

    /// Answers statements on all threads, in rounds. After each, the first worker finishes the chunks in
    /// which a thread has stopped.
    fn share(&mut self, statements: &[Statement], out: &mut Output) -> Result<(), Stop> {
        self.has_begun = true;
        let size =
            (statements.len() / (self.helpers.len() + 1) / CHUNKS_FOR_A_THREAD).clamp(1, MOST_IN_CHUNK);
        let slots = out.reserve(statements.len().div_ceil(size));
        let chunks: Vec<Chunk> = statements
            .chunks(size)
            .zip(&slots)
            .map(|(statements, slot)| Chunk { statements, slot })
            .collect();
        let mut waiting = &chunks[..];
        while !waiting.is_empty() {
            let round = Round::new(waiting, self.allowance());
            for Chunk { statements, slot } in self.run_round(&round) {
                for statement in statements {
                    self.answer_alone(*statement, slot, out)?;
                }
                slot.report().is_complete = true;
            }
            out.flush()?;
            waiting = round.into_rest();
        }
        Ok(())
    }

    /// Sets all threads to work. Gives the rest of each chunk that was left unfinished, in their order.
    fn run_round<'r>(&mut self, round: &Round<'r>) -> Vec<Chunk<'r>> {
        let (allowance, share) = (self.allowance(), self.memory / 2 / (self.helpers.len() + 1));
        let Self { task, first, helpers, pool, definitions, .. } = self;
        let mut lead = || {
            first.budget.set_share(Some(share));
            round.work(first)
        };
        let help = |helper: &mut Helper| {
            helper.budget.set_share(Some(share));
            let unfinished = round.work(helper.catch_up(*task, definitions)?);
            helper.worker.take_if(|_| !holds_at_most(&helper.budget, allowance));
            unfinished
        };
        let (own, mut unfinished): (_, Vec<_>) = match pool {
            Some(pool) => {
                pool.join(lead, || helpers.par_iter_mut().with_max_len(1).filter_map(help).collect())
            }
            None => (lead(), Vec::new()),
        };
        unfinished.extend(own);
        unfinished.sort_by_key(|(number, _)| *number);
        unfinished.into_iter().map(|(_, chunk)| chunk).collect()
    }
}
