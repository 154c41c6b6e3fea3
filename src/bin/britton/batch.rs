//! Answering statements in their order, on every core.
//!
//! The first worker makes the definitions, and the others repeat them before they help. Between two
//! definitions the workers share the statements and the memory budget. A statement that does not
//! fit a share is done again by the first worker alone, so the answers do not depend on the threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use britton::{Budget, Limit, Statement};
use rayon::prelude::*;

use crate::input::{count_lines, line_ends};
use crate::report::{Output, Report, Stop};
use crate::worker::{Task, Worker};

/// Work that has taken this long alone is worth sharing.
const ALONE: Duration = Duration::from_millis(1);
/// So is this much text, from the start.
const MUCH_TEXT: usize = 32 << 10;
/// A worker that is made within this time costs nothing to speak of.
const QUICK_SETUP: Duration = Duration::from_millis(20);
/// Results are written about this often.
const ROUND: Duration = Duration::from_millis(200);

/// A thread's worker, once it was needed, and how many definitions it knows.
#[derive(Debug)]
struct ThreadState {
    budget: Budget,
    worker: Option<Worker>,
    /// Whether making the worker has been tried, which happens once.
    is_taken: bool,
    known: usize,
}

/// The output of some statements, and then those that are left to the first worker.
type Piece<'s, 't> = (Report, &'s [Statement<'t>]);

#[derive(Debug)]
pub struct Batch<'a> {
    task: Task<'a>,
    threads: Vec<ThreadState>,
    pool: Option<rayon::ThreadPool>,
    definitions: Vec<String>,
    definition_bytes: usize,
    /// The budget of all workers together.
    memory: usize,
    /// So many more answers of this block are written one by one.
    eager_writes: usize,
    /// Each worker finds the group for itself. That pays only after the first has worked alone for
    /// as long as it takes, and this much of that time is left.
    work_before_sharing: Duration,
}

/// Whether a budget's holdings fit so many bytes, once its garbage is gone.
fn fits(budget: &Budget, bytes: usize) -> bool {
    budget.set_max_memory(bytes);
    budget.restart();
    budget.check().is_ok()
}

impl<'a> Batch<'a> {
    /// There must be a budget, and there is one for each thread.
    pub fn new(task: Task<'a>, budgets: Vec<Budget>, out: &mut Output) -> Result<Self, Stop> {
        let first = Worker::first(task, &budgets[0], out)?;
        let (memory, setup) = (budgets[0].max_memory(), first.setup);
        let empty = |budget| ThreadState { budget, worker: None, is_taken: false, known: 0 };
        let mut threads: Vec<ThreadState> = budgets.into_iter().map(empty).collect();
        (threads[0].worker, threads[0].is_taken) = (Some(first), true);
        Ok(Self {
            task,
            threads,
            pool: None,
            definitions: Vec::new(),
            definition_bytes: 0,
            memory,
            eager_writes: 0,
            work_before_sharing: setup.saturating_sub(QUICK_SETUP),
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
        let Some(pool) = self.pool.as_ref().filter(|_| (MUCH_TEXT..1 << 20).contains(&text.len())) else {
            return self.run(Statement::split_after(before, text, first_line), text.len(), out);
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
        self.run(found.into_iter().flatten(), text.len(), out)
    }

    /// Answers statements, while `held` bytes of the budget are taken by their text.
    pub fn run<'t>(
        &mut self,
        statements: impl Iterator<Item = Statement<'t>>,
        held: usize,
        out: &mut Output,
    ) -> Result<(), Stop> {
        let whole = self.memory;
        self.eager_writes = 64;
        self.memory -= held.min(whole / 2);
        let mut waiting = Vec::with_capacity((held / 16).min(1 << 15));
        for statement in statements {
            if statement.is_definition() {
                self.answer_all(&std::mem::take(&mut waiting), out)?;
                if self.eager_writes > 0 {
                    out.flush()?;
                }
                // The others would repeat the definition without the lines around it, and so without
                // the doubt for which `--strict` may have refused it.
                if !self.answer_alone(statement, out) && self.task.options.strict {
                    self.threads.truncate(1);
                }
                self.remember(statement);
            } else {
                waiting.push(statement);
                if waiting.len() == 1 << 15 {
                    self.answer_all(&std::mem::take(&mut waiting), out)?;
                }
            }
        }
        self.answer_all(&waiting, out)?;
        self.memory = whole;
        out.flush()
    }

    fn remember(&mut self, definition: Statement) {
        self.definition_bytes += definition.text().len() + 48;
        if self.definition_bytes > self.memory / 32 {
            self.threads.truncate(1);
            self.definitions = Vec::new();
        } else if self.threads.len() > 1 {
            self.definitions.push(definition.text().to_owned());
            self.threads[0].known += 1;
        }
    }

    /// Tells whether there was no failure.
    fn answer_alone(&mut self, statement: Statement, out: &mut Output) -> bool {
        let helpers: usize = self.threads[1..].iter().map(|thread| thread.budget.used_memory()).sum();
        let ThreadState { budget, worker: Some(worker), .. } = &mut self.threads[0] else { return false };
        budget.set_max_memory(self.memory.saturating_sub(helpers));
        let outcome = worker.answer(statement);
        worker.record(statement.line(), &outcome, &mut out.report);
        out.note_convention(worker.used_convention());
        outcome.is_ok()
    }

    /// Answers statements that are no definitions.
    fn answer_all(&mut self, mut statements: &[Statement], out: &mut Output) -> Result<(), Stop> {
        let start = Instant::now();
        let mut flushed = Duration::ZERO;
        let much = statements.len() >= 4096
            || statements.iter().map(|statement| statement.text().len()).sum::<usize>() >= MUCH_TEXT;
        while let Some((first, rest)) = statements.split_first() {
            let elapsed = start.elapsed();
            // No answer should wait behind a slow statement, but a write for each would be slow too.
            if self.eager_writes > 0 || elapsed - flushed > ALONE * 20 || out.report.bytes() > 1 << 16 {
                (flushed, self.eager_writes) = (elapsed, self.eager_writes.saturating_sub(1));
                out.flush()?;
                out.progress.reach(first.line());
            }
            let pays = (much || elapsed > ALONE) && elapsed >= self.work_before_sharing;
            if pays && !rest.is_empty() && !out.report.carries_warning() && self.can_share() {
                statements = self.share(statements, out)?;
            } else {
                self.answer_alone(*first, out);
                statements = rest;
            }
        }
        if !self.work_before_sharing.is_zero() {
            self.work_before_sharing = self.work_before_sharing.saturating_sub(start.elapsed());
        }
        Ok(())
    }

    /// What a worker may keep between statements: its names and definitions.
    fn allowance(&self) -> usize {
        self.memory / self.threads.len() / 4
    }

    fn can_share(&mut self) -> bool {
        if self.threads.len() > 1 && self.pool.is_none() {
            self.pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.len()).build().ok();
        }
        if self.threads.len() > 1 && !(self.pool.is_some() && fits(&self.threads[0].budget, self.allowance()))
        {
            self.threads.truncate(1);
        }
        self.threads.len() > 1
    }

    /// One round on all threads. Gives the statements that it did not get to.
    fn share<'s, 't>(
        &mut self,
        statements: &'s [Statement<'t>],
        out: &mut Output,
    ) -> Result<&'s [Statement<'t>], Stop> {
        let (allowance, share) = (self.allowance(), self.memory / self.threads.len());
        let Self { task, threads, pool: Some(pool), definitions, .. } = self else { return Ok(statements) };
        let size = (statements.len() / threads.len() / 16).clamp(1, 256);
        let (next, start, blank) = (AtomicUsize::new(0), Instant::now(), out.report.fresh());
        let work = |thread: &mut ThreadState| {
            thread.budget.set_max_memory(share);
            let (mut pieces, mut room) = (Vec::new(), allowance.max(1));
            if let Some(worker) = thread.catch_up(*task, definitions) {
                while room > 0 && (pieces.is_empty() || start.elapsed() < ROUND) {
                    let number = next.fetch_add(1, Relaxed);
                    let Some(chunk) = statements.chunks(size).nth(number) else { break };
                    pieces.extend(
                        answer_chunk(worker, chunk, &blank, &mut room)
                            .into_iter()
                            .map(|piece| (number, piece)),
                    );
                }
            }
            fits(&thread.budget, allowance);
            pieces
        };
        let mut pieces: Vec<(usize, Piece)> =
            pool.install(|| threads.par_iter_mut().with_max_len(1).flat_map_iter(work).collect());
        pieces.sort_by_key(|piece| piece.0);
        for (_, (report, left)) in pieces {
            out.write(report)?;
            for statement in left {
                self.answer_alone(*statement, out);
                out.flush()?;
            }
        }
        out.note_convention(
            self.threads.iter().flat_map(|thread| &thread.worker).any(Worker::used_convention),
        );
        Ok(statements.get(next.into_inner().saturating_mul(size)..).unwrap_or_default())
    }
}

impl ThreadState {
    /// The worker, with all definitions made. One that meets a limit on the way does not help.
    fn catch_up(&mut self, task: Task, definitions: &[String]) -> Option<&mut Worker> {
        if !std::mem::replace(&mut self.is_taken, true) {
            self.worker = Worker::new(task, &self.budget).ok();
        }
        for definition in &definitions[std::mem::replace(&mut self.known, definitions.len())..] {
            self.worker.take_if(|worker| {
                worker.answer(definition.as_str().into()).is_err_and(|error| error.limit().is_some())
            });
        }
        self.worker.as_mut()
    }
}

/// Answers what fits the worker's share, until there is no `room` for more output.
fn answer_chunk<'s, 't>(
    worker: &mut Worker,
    chunk: &'s [Statement<'t>],
    blank: &Report,
    room: &mut usize,
) -> Vec<Piece<'s, 't>> {
    let (mut pieces, mut report, mut left) = (Vec::new(), blank.fresh(), &chunk[..0]);
    for (index, statement) in chunk.iter().enumerate() {
        if report.bytes() >= *room {
            left = &chunk[index..];
            break;
        }
        match worker.answer(*statement) {
            Err(error) if error.limit() == Some(Limit::Memory) => {
                *room -= report.bytes();
                pieces.push((std::mem::replace(&mut report, blank.fresh()), &chunk[index..=index]));
            }
            outcome => worker.record(statement.line(), &outcome, &mut report),
        }
    }
    *room = room.saturating_sub(report.bytes());
    pieces.push((report, left));
    pieces
}
