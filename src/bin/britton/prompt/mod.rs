//! The prompt, which answers statements as they are typed at a terminal.

mod editor;
mod terminal;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use britton::{Budget, Error, Group, Limit, Statement};

use crate::input::count_lines;
use crate::output::Output;
use crate::printer::INTERRUPTED;
use crate::report::Stop;
use crate::worker::{Task, Worker};
use editor::{Editor, Entry};
use terminal::Terminal;
pub use terminal::edits_lines;

const PROMPT: &str = "> ";
const CONTINUATION: &str = "... ";
/// So many Ctrl-C during one statement end the program, in case the work cannot be stopped.
const INTERRUPTS_TO_QUIT: usize = 3;

const HELP_ON_WORDS: &str = "\
  a b A    a*b*a^-1     a word; a capital is an inverse
  a^tower(9)    [a,b]   a power with any integer as its exponent; a commutator
  U = V                 an equation, for `solve`
  U, V    U ~ V         two words, for `conjugate`
  x -> U, y -> V        the images of the generators, for `hom`
  w := a b              a definition, which holds from here on";
const HELP_ON_INTEGERS: &str = "\
  2^tower(9) - 1        an integer, with + - * / % ^ and brackets
  x < y    x = y        a comparison
  x := tower(9)         a definition, which holds from here on";
const HELP_ON_KEYS: &str = "\
  help    quit          this text; leave, as does Ctrl-D
  Up, Down, Ctrl-R      earlier lines
  Ctrl-C                stop a statement, and keep the definitions
An unfinished statement goes on after `...`, and an empty line ends it.";

fn help(worker: &Worker) -> String {
    /// So many generators are listed.
    const LISTED: usize = 26;
    let Some(group) = worker.group() else { return format!("{HELP_ON_INTEGERS}\n{HELP_ON_KEYS}") };
    let names = group.generators();
    let more = if names.len() > LISTED { ", ..." } else { "" };
    format!(
        "The generators are {}{more}.\n{HELP_ON_WORDS}\n{HELP_ON_KEYS}",
        names[..names.len().min(LISTED)].join(", ")
    )
}

/// Makes Ctrl-C cancel the work on a budget. The counter tells how often it was pressed.
fn catch_interrupts(budget: &Budget, terminal: &Terminal) -> Result<Arc<AtomicUsize>, Error> {
    let interrupts = Arc::new(AtomicUsize::new(0));
    let (budget, counter, settings) = (budget.clone(), Arc::clone(&interrupts), terminal.settings());
    let handler = ctrlc::set_handler(move || {
        if counter.fetch_add(1, Relaxed) + 1 >= INTERRUPTS_TO_QUIT {
            settings.restore();
            std::process::exit(INTERRUPTED);
        }
        budget.cancel();
    });
    handler.map_err(|error| Error::Io(format!("cannot catch Ctrl-C: {error}")))?;
    Ok(interrupts)
}

struct Prompt {
    worker: Worker,
    interrupts: Arc<AtomicUsize>,
    /// The lines that have been entered and not yet answered, and the number of the first.
    pending: String,
    line: usize,
    /// The lines that were answered last.
    before: String,
}

impl Prompt {
    /// Answers so many bytes of the pending lines. Ctrl-C drops them all.
    fn answer(&mut self, mut length: usize, out: &mut Output) -> Result<(), Stop> {
        if length == 0 {
            return Ok(());
        }
        self.interrupts.store(0, Relaxed);
        for statement in Statement::split_after(&self.before, &self.pending[..length], self.line) {
            out.progress.busy(|| "working; Ctrl-C stops".into(), 0, None);
            let outcome = self.worker.answer(statement);
            out.progress.idle();
            let is_interrupted = self.interrupts.load(Relaxed) > 0;
            if !(is_interrupted
                && outcome.as_ref().is_err_and(|error| error.limit() == Some(Limit::Cancelled)))
            {
                self.worker.record(statement.line(), outcome, &mut out.report());
            }
            if is_interrupted {
                out.note("interrupted; the definitions made so far are kept");
                length = self.pending.len();
                break;
            }
            out.flush()?;
        }
        self.take(length);
        out.flush()
    }

    fn take(&mut self, length: usize) {
        self.before = self.pending.drain(..length).collect();
        self.line += count_lines(&self.before);
    }

    fn push(&mut self, line: &str) {
        // The prompt that the user saw tells the reader, too, that this line goes on with the last.
        if !self.pending.is_empty() && !self.pending.ends_with("\\\n") && !line.trim().is_empty() {
            self.pending += CONTINUATION;
        }
        self.pending += line;
        self.pending.push('\n');
    }
}

pub fn run(task: Task, budget: &Budget, out: &mut Output) -> Result<(), Stop> {
    // The terminal comes first, so that a paste is safe even while the group is being found.
    let terminal = Terminal::prepare(editor::is_available());
    let interrupts = catch_interrupts(budget, &terminal)?;
    let worker = Worker::first(task, budget, out)?;
    let mut editor = Editor::new()?;
    let mut prompt = Prompt { worker, interrupts, pending: String::new(), line: 1, before: String::new() };
    out.tell("Type a statement, `help` or `quit`.")?;
    if terminal.may_have_lost_input() {
        return Err(Error::Io(
            "the terminal may have cut what was pasted before the prompt; paste it after".into(),
        )
        .into());
    }
    loop {
        let is_fresh = prompt.pending.is_empty();
        let entry = editor.read(if is_fresh { PROMPT } else { CONTINUATION })?;
        if prompt.interrupts.swap(0, Relaxed) > 0 {
            prompt.take(prompt.pending.len());
        }
        match entry {
            Entry::End => return prompt.answer(prompt.pending.len(), out),
            Entry::Interrupted => prompt.take(prompt.pending.len()),
            Entry::Text(text) => {
                // A paste may have several lines. Only its first was typed after the prompt.
                for (number, line) in text.split('\n').enumerate() {
                    let command = line.trim().trim_end_matches(';').trim_end_matches("()");
                    if ["quit", "exit", "help", "?"].contains(&command) {
                        prompt.answer(prompt.pending.len(), out)?;
                        if ["quit", "exit"].contains(&command) {
                            return Ok(());
                        }
                        out.tell(&help(&prompt.worker))?;
                        prompt.line += 1;
                    } else if number == 0 {
                        prompt.push(line);
                    } else {
                        prompt.pending += line;
                        prompt.pending.push('\n');
                    }
                }
                prompt.answer(Statement::settled(&prompt.pending), out)?;
            }
        }
    }
}
