//! A progress bar on standard error, if that is a terminal and the work has become long.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);

#[derive(Debug, Default)]
struct State {
    busy_since: Option<Instant>,
    label: String,
    done: u64,
    total: Option<u64>,
    /// The first line of the current block, the bytes before it, and the bytes of an average line.
    block: Option<(usize, u64, u64)>,
    bar: Option<ProgressBar>,
}

impl State {
    fn draw(&mut self) {
        let Some(since) = self.busy_since.filter(|since| since.elapsed() > PATIENCE) else { return };
        let bar = self.bar.get_or_insert_with(|| {
            ProgressBar::no_length().with_elapsed(since.elapsed()).with_finish(ProgressFinish::AndClear)
        });
        let template = if self.total.is_some() {
            "{spinner} {msg} {wide_bar} {percent}% {elapsed}"
        } else {
            "{spinner} {msg} {elapsed}"
        };
        bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
        bar.set_length(self.total.unwrap_or(0));
        bar.set_position(self.done);
        bar.set_message(self.label.clone());
        bar.tick();
    }
}

#[derive(Clone, Debug)]
pub struct Progress(Option<Arc<Mutex<State>>>);

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Progress {
    pub fn new() -> Self {
        // Without a thread to draw it, no progress is shown.
        let start = || {
            let state = Arc::new(Mutex::new(State::default()));
            let watched = Arc::downgrade(&state);
            let thread = std::thread::Builder::new().spawn(move || {
                while let Some(state) = watched.upgrade() {
                    lock(&state).draw();
                    std::thread::sleep(REDRAW);
                }
            });
            thread.ok().map(|_| state)
        };
        Self(std::io::stderr().is_terminal().then(start).flatten())
    }

    /// Work is going on, and has got this far.
    pub fn busy(&self, label: impl FnOnce() -> String, done: u64, total: Option<u64>) {
        if let Some(mut state) = self.0.as_deref().map(lock) {
            state.busy_since.get_or_insert_with(Instant::now);
            (state.label, state.done, state.total) = (label(), done, total);
        }
    }

    /// Work starts on some lines, after so many bytes of the input.
    pub fn start_block(&self, text: &str, first_line: usize, done: u64, total: Option<u64>) {
        self.busy(|| format!("line {first_line}"), done, total);
        if let Some(mut state) = self.0.as_deref().map(lock) {
            state.block = Some((first_line, done, (text.len() / text.lines().count().max(1)) as u64));
        }
    }

    /// Work on the block has reached this line.
    pub fn reach(&self, line: usize) {
        if let Some(mut state) = self.0.as_deref().map(lock)
            && let Some((first_line, before, average)) = state.block
        {
            (state.label, state.done) =
                (format!("line {line}"), before + line.saturating_sub(first_line) as u64 * average);
        }
    }

    /// The work is done, or waits for input.
    pub fn idle(&self) {
        if let Some(mut state) = self.0.as_deref().map(lock) {
            *state = State::default();
        }
    }

    /// Takes the bar away while something else is written.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        let state = self.0.as_deref().map(lock);
        match state.as_ref().and_then(|state| state.bar.as_ref()) {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}
