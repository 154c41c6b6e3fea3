//! Standard output and standard error, as the commands use them.

use std::sync::{Arc, MutexGuard};
use std::time::{Duration, Instant};

use britton::{Budget, Error};

use crate::printer::{Printer, Slot};
use crate::progress::Progress;
use crate::report::{Failure, Report, Status, Stop};

/// Work has this long after its deadline to stop by itself, with a message that tells where it was.
const GRACE: Duration = Duration::from_millis(200);

/// The two streams of the process.
#[derive(Debug)]
pub struct Output {
    printer: Printer,
    /// The last report in the order of the output.
    last: Arc<Slot>,
    pub progress: Progress,
    strict: bool,
    timeout: Option<Duration>,
}

impl Output {
    pub fn new(json: bool, strict: bool, timeout: Option<Duration>) -> Self {
        let progress = Progress::new();
        let printer = Printer::new(progress.clone());
        let last = printer.queue().push(Report::new(json));
        Self { printer, last, progress, strict, timeout }
    }

    /// The report that comes after all output so far.
    pub fn report(&self) -> MutexGuard<'_, Report> {
        self.last.report()
    }

    pub fn last_slot(&self) -> &Slot {
        &self.last
    }

    /// So many reports for other threads to fill. Later output waits until they are complete.
    pub fn reserve(&mut self, count: usize) -> Vec<Arc<Slot>> {
        let mut queue = self.printer.queue();
        let earlier = Arc::clone(&self.last);
        let mut earlier = earlier.report();
        earlier.is_complete = true;
        let slots = (0..count).map(|_| queue.push(earlier.fresh())).collect();
        self.last = queue.push(earlier.fresh());
        slots
    }

    pub fn assume_convention_known(&mut self, known: bool) {
        self.printer.queue().convention_known = known;
    }

    pub fn note(&mut self, text: &str) {
        self.report().message(&format!("note: {text}"));
    }

    /// Says something to the person at the terminal, at once.
    pub fn tell(&mut self, text: &str) -> Result<(), Stop> {
        self.report().message(text);
        self.flush()
    }

    /// Warns of something on which all results depend, such as the group. With `--strict`, this ends
    /// the run. `located` is the same message, with its place if it has one.
    pub fn warn_about_all(&mut self, message: String, located: Error) -> Result<(), Stop> {
        if self.strict {
            return Err(located.into());
        }
        self.report().attach_to_all(message);
        self.tell(&format!("warning: {located}"))
    }

    pub fn note_convention(&mut self, used: bool) {
        if used {
            self.report().note_convention();
        }
    }

    /// Writes everything whose turn has come.
    pub fn flush(&self) -> Result<(), Stop> {
        self.printer.queue().flush().map_err(Stop::Output)
    }

    /// Starts or stops the writing of answers as their turn comes. Tells whether it goes on, which it
    /// cannot without a thread.
    pub fn write_in_background(&mut self, is_wanted: bool) -> bool {
        self.printer.queue().is_busy = is_wanted;
        is_wanted && self.printer.wake()
    }

    pub fn catch_interrupts(&mut self) {
        self.printer.catch_interrupts();
    }

    /// Starts the clock for work without which the run cannot go on. If that work passes `--timeout` and
    /// does not notice, the process ends with a limit. `has_result` tells whether that prints a result.
    /// A clock that is running already goes on.
    pub fn set_deadline(&mut self, has_result: bool) {
        let Some(timeout) = self.timeout else { return };
        let (mut last, failure) = (self.report().fresh(), Failure::too_slow(timeout));
        if has_result {
            last.failure(None, &failure);
        } else {
            last.fatal(&failure);
        }
        let mut queue = self.printer.queue();
        let running = queue.deadline.take().map(|deadline| deadline.0);
        let end = running.or(Instant::now().checked_add(timeout.saturating_add(GRACE)));
        queue.deadline = end.map(|end| (end, last));
        drop(queue);
        self.printer.wake();
    }

    pub fn lift_deadline(&mut self) {
        self.printer.queue().deadline = None;
    }

    /// Reports how the command ended.
    pub fn finish(self, ending: Result<(), Stop>, budget: &Budget) -> Status {
        let mut written = Ok(());
        // With the queue in hand, no deadline can add a second failure.
        let mut queue = self.printer.queue();
        match ending {
            Ok(()) => {}
            Err(Stop::Refused(error)) => self.report().fatal(&Failure::on(budget, error)),
            Err(Stop::Failed(failure)) => self.report().fatal(&failure),
            Err(Stop::Output(error)) => written = Err(error),
        }
        queue.finish(written, Report::default())
    }
}
