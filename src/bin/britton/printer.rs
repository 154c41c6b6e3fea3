//! Writing reports in their order, while other threads are still filling them.
//!
//! A write for each answer would halve the speed of a batch, and an answer must not wait behind a slow
//! statement either. So a thread of its own writes whatever has had its turn, a hundred times a second.
//! That thread also ends the process where the others cannot: on Ctrl-C, on a closed pipe, and when
//! work that cannot be interrupted has passed its deadline.

use std::collections::VecDeque;
use std::io::{self, BufWriter, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use crate::progress::Progress;
use crate::report::{Contents, Report, Status};

/// An answer whose turn has come waits at most about this long.
const INTERVAL: Duration = Duration::from_millis(10);
/// The exit code of a program that Ctrl-C has ended.
pub const INTERRUPTED: i32 = 130;

const CONVENTION_NOTE: &str = "note: x^y is read as y x y^-1 and [x,y] as x y x^-1 y^-1, as in the paper; \
                               --convention gap reads them as GAP does, and --convention paper silences this note\n";
const MEMORY_NOTE: &str = "note: the memory budget is 2 GiB unless --max-memory sets another";

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A report with its place in the order of the output.
// Aligned so that the slots of two threads never share a cache line.
#[repr(align(128))]
#[derive(Debug)]
pub struct Slot(Mutex<Report>);

impl Slot {
    /// The report. Its guard must be dropped before the queue is locked.
    pub fn report(&self) -> MutexGuard<'_, Report> {
        lock(&self.0)
    }
}

/// The reports that are still to be written, and what has come of the others.
#[derive(Debug)]
pub struct Queue {
    slots: VecDeque<Arc<Slot>>,
    progress: Progress,
    status: Status,
    out_of_memory: bool,
    /// Whether the user has chosen a convention, or has been told of the default.
    pub convention_known: bool,
    /// Whether statements are being answered.
    pub is_busy: bool,
    /// When the process ends at the latest, and what it then reports.
    pub deadline: Option<(Instant, Report)>,
}

impl Queue {
    /// Gives a report the place after all others.
    pub fn push(&mut self, report: Report) -> Arc<Slot> {
        let slot = Arc::new(Slot(Mutex::new(report)));
        self.slots.push_back(Arc::clone(&slot));
        slot
    }

    /// Writes everything whose turn has come.
    pub fn flush(&mut self) -> io::Result<()> {
        let mut due = Vec::new();
        while let Some(slot) = self.slots.front() {
            let mut report = slot.report();
            due.push(report.take_contents());
            if !report.is_complete {
                break;
            }
            drop(report);
            self.slots.pop_front();
        }
        self.write(due)
    }

    fn write(&mut self, mut due: Vec<Contents>) -> io::Result<()> {
        due.retain(Contents::has_text);
        if due.is_empty() {
            return Ok(());
        }
        for contents in &mut due {
            self.status = self.status.max(contents.status);
            self.out_of_memory |= contents.out_of_memory;
            if let Some(at) = contents.convention_at.filter(|_| !self.convention_known) {
                contents.messages.insert_str(at, CONVENTION_NOTE);
                self.convention_known = true;
            }
        }
        if let Some(line) = due.iter().rev().find_map(|contents| contents.line) {
            self.progress.reach(line);
        }
        self.progress.suspend(|| {
            let mut out = BufWriter::new(io::stdout().lock());
            let written = due.iter().try_for_each(|contents| contents.write_results(&mut out));
            let written = written.and_then(|()| out.flush());
            for contents in &due {
                // Nobody is left to tell if standard error is closed.
                io::stderr().write_all(contents.messages.as_bytes()).ok();
            }
            written
        })
    }

    /// Writes what is left and then the last report, and tells how the run went. `written` is the
    /// outcome of the writing so far.
    pub fn finish(&mut self, written: io::Result<()>, mut last: Report) -> Status {
        self.progress.idle();
        (self.is_busy, self.deadline) = (false, None);
        let written =
            written.and_then(|()| self.flush()).and_then(|()| self.write(vec![last.take_contents()]));
        if self.out_of_memory {
            writeln!(io::stderr(), "{MEMORY_NOTE}").ok();
        }
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                writeln!(io::stderr(), "error: cannot write the results: {error}").ok();
                Status::Error
            }
            _ => self.status,
        }
    }
}

/// The queue, and the thread that looks after it.
#[derive(Debug)]
pub struct Printer {
    queue: Arc<Mutex<Queue>>,
    is_interrupted: Arc<AtomicBool>,
    thread: Option<Thread>,
}

impl Printer {
    pub fn new(progress: Progress) -> Self {
        let queue = Queue {
            slots: VecDeque::new(),
            progress,
            status: Status::Answered,
            out_of_memory: false,
            convention_known: false,
            is_busy: false,
            deadline: None,
        };
        Self { queue: Arc::new(Mutex::new(queue)), is_interrupted: Arc::default(), thread: None }
    }

    pub fn queue(&self) -> MutexGuard<'_, Queue> {
        lock(&self.queue)
    }

    /// Has the thread look at the queue, and tells whether the system has one to give.
    pub fn wake(&mut self) -> bool {
        if self.thread.is_none() {
            let (queue, is_interrupted) = (Arc::clone(&self.queue), Arc::clone(&self.is_interrupted));
            let spawned = thread::Builder::new().spawn(move || watch(&queue, &is_interrupted));
            self.thread = spawned.ok().map(|handle| handle.thread().clone());
        }
        self.thread.as_ref().inspect(|thread| thread.unpark()).is_some()
    }

    /// Makes Ctrl-C write the answers whose turn has come before it ends the process. A second one ends
    /// it at once, in case nobody reads them.
    pub fn catch_interrupts(&mut self) {
        self.wake();
        let Some(thread) = self.thread.clone() else { return };
        let is_interrupted = Arc::clone(&self.is_interrupted);
        // This fails where the signal is ignored, and then it should stay so.
        ctrlc::try_set_handler(move || {
            if is_interrupted.swap(true, SeqCst) {
                std::process::exit(INTERRUPTED);
            }
            thread.unpark();
        })
        .ok();
    }
}

/// The work of the printer's thread. It ends the process only while it holds the queue, so that no
/// line is left half written.
fn watch(queue: &Mutex<Queue>, is_interrupted: &AtomicBool) -> ! {
    loop {
        let mut queue = lock(queue);
        if is_interrupted.load(SeqCst) {
            queue.finish(Ok(()), Report::default());
            std::process::exit(INTERRUPTED);
        }
        if let Some((_, last)) = queue.deadline.take_if(|deadline| deadline.0 <= Instant::now()) {
            std::process::exit(queue.finish(Ok(()), last).code().into());
        }
        if queue.is_busy
            && let Err(error) = queue.flush()
        {
            std::process::exit(queue.finish(Err(error), Report::default()).code().into());
        }
        let is_idle = !queue.is_busy && queue.deadline.is_none();
        drop(queue);
        if is_idle { thread::park() } else { thread::park_timeout(INTERVAL) }
    }
}
