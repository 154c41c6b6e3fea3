//! One round of a batch, in which several threads take chunks of statements until one has to stop.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use britton::Statement;

use crate::printer::Slot;
use crate::worker::Worker;

/// Some consecutive statements, and the place of their output.
#[derive(Clone, Copy, Debug)]
pub struct Chunk<'a> {
    pub statements: &'a [Statement<'a>],
    pub slot: &'a Slot,
}

/// The bytes of output that an answer has added to its report, and those that now wait there.
#[derive(Clone, Copy, Debug)]
pub struct Reported {
    pub added: usize,
    pub unwritten: usize,
}

/// Answers a statement on a share of the budget. If any memory was refused, even a successful answer
/// may have come by another method than with the whole budget, so then nothing is reported.
pub fn attempt(worker: &mut Worker, statement: Statement, slot: &Slot) -> Option<Reported> {
    let outcome = worker.answer(statement);
    let mut report = slot.report();
    if worker.was_refused() {
        worker.note_convention(&mut report);
        return None;
    }
    let before = report.bytes();
    worker.record(statement.line(), outcome, &mut report);
    Some(Reported { added: report.bytes() - before, unwritten: report.bytes() })
}

#[derive(Debug)]
pub struct Round<'a> {
    chunks: &'a [Chunk<'a>],
    /// How many of the chunks have been taken.
    taken: AtomicUsize,
    is_over: AtomicBool,
    /// A thread stops once it has reported more bytes than this, which may all be waiting.
    room: usize,
}

impl<'a> Round<'a> {
    pub fn new(chunks: &'a [Chunk<'a>], room: usize) -> Self {
        Self { chunks, taken: AtomicUsize::new(0), is_over: AtomicBool::new(false), room }
    }

    /// The work of one thread. If it stops within a chunk, it gives the number and the rest of that.
    pub fn work(&self, worker: &mut Worker) -> Option<(usize, Chunk<'a>)> {
        let mut reported = 0;
        while !self.is_over.load(Relaxed) {
            let number = self.taken.fetch_add(1, Relaxed);
            let Chunk { statements, slot } = *self.chunks.get(number)?;
            for (index, statement) in statements.iter().enumerate() {
                let answered = if reported > self.room { None } else { attempt(worker, *statement, slot) };
                let Some(Reported { added, .. }) = answered else {
                    self.is_over.store(true, Relaxed);
                    return Some((number, Chunk { statements: &statements[index..], slot }));
                };
                reported += added;
            }
            slot.report().is_complete = true;
        }
        None
    }

    /// The chunks that no thread has taken.
    pub fn into_rest(self) -> &'a [Chunk<'a>] {
        self.chunks.get(self.taken.into_inner()..).unwrap_or_default()
    }
}
