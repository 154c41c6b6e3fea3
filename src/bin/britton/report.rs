//! What goes to standard output and standard error, and the exit code.

use std::io::{self, Write};
use std::sync::Arc;

use britton::{Budget, Error, Limit, Warning};
use serde_json::json;

use crate::progress::Progress;

/// How the run went, from best to worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Answered,
    /// Some question met a limit, or has no method.
    Unanswered,
    Error,
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Self::Answered => 0,
            Self::Error => 2,
            Self::Unanswered => 3,
        }
    }
}

/// Why a command ends early.
#[derive(Debug)]
pub enum Stop {
    /// The library refused something that the whole run needs.
    Refused(Error),
    /// Standard output cannot be written.
    Output(io::Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// Output that waits for its turn.
#[derive(Debug, Default)]
pub struct Report {
    json: bool,
    results: String,
    messages: String,
    status: Status,
    /// Whether a larger memory budget might have given some answer.
    out_of_memory: bool,
    /// Why it would not help with the next failure, if that is known.
    vain: Option<Vain>,
    /// For JSON: the warnings that go with every result, and those that go with the next.
    lasting_warnings: Arc<[String]>,
    next_warnings: Vec<String>,
}

/// Why a larger memory budget is not worth suggesting.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Vain {
    BeyondAnyMachine,
    /// The statement only uses a name whose definition met the limit.
    AlreadyReported,
}

/// A result carries at most so many warnings of each of the two kinds.
const CARRIED_WARNINGS: usize = 16;

impl Report {
    fn new(json: bool) -> Self {
        Self { json, ..Self::default() }
    }

    /// An empty report in the same format.
    pub fn fresh(&self) -> Self {
        Self { lasting_warnings: Arc::clone(&self.lasting_warnings), ..Self::new(self.json) }
    }

    /// Warns of a statement. In JSON, a definition's warning goes with the next result.
    pub fn warn(&mut self, warning: &Warning) {
        self.messages += &format!("warning: {warning}\n");
        if self.json && self.next_warnings.len() < CARRIED_WARNINGS {
            self.next_warnings.push(warning.message.clone());
        }
    }

    /// Whether a warning waits for the next result.
    pub fn carries_warning(&self) -> bool {
        !self.next_warnings.is_empty()
    }

    fn push_json(&mut self, mut object: serde_json::Value) {
        if !self.lasting_warnings.is_empty() || self.carries_warning() {
            let all: Vec<String> =
                self.lasting_warnings.iter().cloned().chain(self.next_warnings.drain(..)).collect();
            object["warning"] = all.join("\n").into();
        }
        self.results.push_str(&object.to_string());
    }

    pub fn bytes(&self) -> usize {
        self.results.len() + self.messages.len()
    }

    /// A line of results, as text or as JSON.
    #[inline]
    pub fn line(&mut self, text: &str, json: impl FnOnce() -> serde_json::Value) {
        if self.json {
            self.push_json(json());
        } else {
            self.results.push_str(text);
        }
        self.results.push('\n');
    }

    #[inline]
    pub fn answer(&mut self, line: usize, result: &str) {
        self.line(result, || json!({ "line": line, "result": result }));
    }

    /// Asks the budget on which the next failure arose whether more memory would help.
    pub fn consult(&mut self, budget: &Budget) {
        self.vain = match budget.more_memory_may_help() {
            Some(true) => None,
            Some(false) => Some(Vain::BeyondAnyMachine),
            None => Some(Vain::AlreadyReported),
        };
    }

    /// A question that was not answered.
    pub fn failure(&mut self, line: Option<usize>, error: &Error) {
        let word = self.complain(error);
        self.line(word, || match (error, line) {
            (Error::Located(at), _) => {
                let message = at.cause.to_string();
                json!({ "line": at.line, "column": at.column, "result": word, "message": message })
            }
            (_, Some(line)) => json!({ "line": line, "result": word, "message": error.to_string() }),
            (_, None) => json!({ "result": word, "message": error.to_string() }),
        });
    }

    fn complain(&mut self, error: &Error) -> &'static str {
        let (status, word) = if error.limit().is_some() {
            (Status::Unanswered, "limit")
        } else if error.is_no_method() {
            (Status::Unanswered, "unknown")
        } else {
            (Status::Error, "error")
        };
        self.status = self.status.max(status);
        self.messages += &format!("{word}: {error}\n");
        match (error.limit(), self.vain.take()) {
            (Some(Limit::Memory), None) => self.out_of_memory = true,
            (Some(Limit::Memory), Some(Vain::BeyondAnyMachine)) => {
                self.messages += "note: no budget would do: by the methods known here, this takes more memory \
                                  than any machine has\n";
            }
            _ => {}
        }
        word
    }
}

/// The two streams of the process.
#[derive(Debug)]
pub struct Output {
    pub report: Report,
    pub progress: Progress,
    /// Whether the user has chosen a convention, or has been told of the default.
    convention_known: bool,
    strict: bool,
}

impl Output {
    pub fn new(json: bool, strict: bool) -> Self {
        Self { report: Report::new(json), progress: Progress::new(), convention_known: false, strict }
    }

    fn json(&self) -> bool {
        self.report.json
    }

    pub fn assume_convention_known(&mut self, known: bool) {
        self.convention_known = known;
    }

    pub fn note(&mut self, text: &str) {
        self.report.messages += &format!("note: {text}\n");
    }

    /// Says something to the person at the terminal, at once.
    pub fn tell(&mut self, text: &str) -> Result<(), Stop> {
        self.report.messages += &format!("{text}\n");
        self.flush()
    }

    /// Warns of something on which all results depend, such as the group. With `--strict`, this ends
    /// the run. `located` is the same message, with its place if it has one.
    pub fn warn_about_all(&mut self, message: String, located: Error) -> Result<(), Stop> {
        if self.strict {
            return Err(located.into());
        }
        let lasting = &mut self.report.lasting_warnings;
        if lasting.len() < CARRIED_WARNINGS {
            *lasting = lasting.iter().cloned().chain([message]).collect();
        }
        self.tell(&format!("warning: {located}"))
    }

    pub fn note_convention(&mut self, used: bool) {
        if used && !std::mem::replace(&mut self.convention_known, true) {
            self.note(
                "x^y is read as y x y^-1 and [x,y] as x y x^-1 y^-1, as in the paper; \
                 --convention gap reads them as GAP does, and --convention paper silences this note",
            );
        }
    }

    /// Writes what is waiting, and then `report`.
    pub fn write(&mut self, mut report: Report) -> Result<(), Stop> {
        self.flush()?;
        report.status = report.status.max(self.report.status);
        report.out_of_memory |= self.report.out_of_memory;
        self.report = report;
        self.flush()
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        let Report { results, messages, .. } = &mut self.report;
        if results.is_empty() && messages.is_empty() {
            return Ok(());
        }
        let written = self.progress.suspend(|| {
            let mut out = io::stdout().lock();
            let written = out.write_all(results.as_bytes()).and_then(|()| out.flush());
            // Nobody is left to tell if standard error is closed.
            io::stderr().write_all(messages.as_bytes()).ok();
            written
        });
        for text in [results, messages] {
            text.clear();
            text.shrink_to(1 << 17);
        }
        written.map_err(Stop::Output)
    }

    /// Reports how the command ended.
    pub fn finish(mut self, ending: Result<(), Stop>) -> Status {
        self.progress.idle();
        match &ending {
            Err(Stop::Refused(error)) if self.json() => self.report.failure(None, error),
            Err(Stop::Refused(error)) => _ = self.report.complain(error),
            _ => {}
        }
        if self.report.out_of_memory {
            self.note("the memory budget is 2 GiB unless --max-memory sets another");
        }
        match (self.flush(), ending) {
            (_, Err(Stop::Output(error))) | (Err(Stop::Output(error)), _)
                if error.kind() != io::ErrorKind::BrokenPipe =>
            {
                writeln!(io::stderr(), "error: cannot write the results: {error}").ok();
                Status::Error
            }
            _ => self.report.status,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_method_is_unknown() {
        let mut report = Report::new(false);
        report.failure(Some(1), &Error::NoMethod("no method is known".into()));
        assert_eq!((&*report.results, &*report.messages), ("unknown\n", "unknown: no method is known\n"));
        assert_eq!(report.status.code(), 3);
    }
}
