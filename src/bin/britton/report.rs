//! Results and messages that wait to be written, and the exit code that they lead to.

use std::borrow::Cow;
use std::fmt::{self, Write as _};
use std::io::{self, Write};
use std::mem::take;
use std::sync::Arc;

use britton::{Budget, Error, Limit, Shortfall, Warning};
use serde_json::{Value, json};

/// A result of more bytes than this is kept as it is, and not copied.
const LONG_RESULT: usize = 16 << 10;
/// A result carries at most so many warnings of each of the two kinds.
const CARRIED_WARNINGS: usize = 16;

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

/// An error, with what is known about a limit.
#[derive(Debug)]
pub struct Failure {
    error: Error,
    shortfall: Option<Shortfall>,
    /// As [`Budget::more_memory_may_help`] tells it. A statement that only uses a name whose definition
    /// met the limit has `None`.
    more_memory_may_help: Option<bool>,
}

impl Failure {
    /// An error that has just arisen on this budget.
    pub fn on(budget: &Budget, error: Error) -> Self {
        let shortfall = error.limit().and_then(|limit| budget.shortfall(limit));
        Self { error, shortfall, more_memory_may_help: budget.more_memory_may_help() }
    }

    /// A text has more bytes than the memory budget allows it.
    pub fn too_long(needed: usize, allowed: usize) -> Self {
        let shortfall =
            Shortfall::Count { what: "bytes of text", needed: needed as u64, allowed: allowed as u64 };
        Self { error: Limit::Memory.into(), shortfall: Some(shortfall), more_memory_may_help: Some(true) }
    }

    /// The time has run out.
    pub fn too_slow(allowed: std::time::Duration) -> Self {
        Self {
            error: Limit::Time.into(),
            shortfall: Some(Shortfall::Time { allowed }),
            more_memory_may_help: None,
        }
    }

    /// The word that stands for it among the results.
    pub fn word(&self) -> &'static str {
        if self.error.limit().is_some() {
            "limit"
        } else if self.error.is_no_method() {
            "unknown"
        } else {
            "error"
        }
    }

    /// The reason, with the figures of a limit.
    pub fn message(&self) -> String {
        self.with_figures(&self.error)
    }

    /// The text of an error, with the figures at the end of its first line.
    fn with_figures(&self, error: &Error) -> String {
        let mut text = error.to_string();
        if let Some(shortfall) = self.shortfall {
            text.insert_str(text.find('\n').unwrap_or(text.len()), &format!(": {shortfall}"));
        }
        text
    }
}

/// Why a command ends early.
#[derive(Debug)]
pub enum Stop {
    /// The library refused something that the whole run needs, on the budget of the run.
    Refused(Error),
    /// The same, where the figures are known already.
    Failed(Failure),
    /// Standard output cannot be written.
    Output(io::Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// The text of a drawing. The budget is checked while it is written.
pub fn drawing_text(drawing: &britton::Dot, budget: &Budget) -> Result<String, Error> {
    struct Checked<'a> {
        text: String,
        next_check: usize,
        budget: &'a Budget,
        outcome: Result<(), Error>,
    }
    impl fmt::Write for Checked<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.text.push_str(piece);
            if self.text.len() > self.next_check {
                self.next_check = self.text.len() + LONG_RESULT;
                self.outcome = self.budget.check();
            }
            if self.outcome.is_ok() { Ok(()) } else { Err(fmt::Error) }
        }
    }
    let mut out = Checked { text: String::new(), next_check: LONG_RESULT, budget, outcome: Ok(()) };
    // Only the budget can stop the writing.
    write!(out, "{drawing}").ok();
    out.outcome.map(|()| out.text)
}

#[derive(Debug)]
enum Segment {
    Text(String),
    Json(Value),
}

/// What a report has gathered since it was last emptied.
#[derive(Debug, Default)]
pub struct Contents {
    /// The results up to the last long one, and their bytes.
    earlier: Vec<Segment>,
    earlier_bytes: usize,
    results: String,
    pub messages: String,
    /// The byte of the messages at which a statement first depended on the convention.
    pub convention_at: Option<usize>,
    /// The line of the last answer.
    pub line: Option<usize>,
    pub status: Status,
    /// Whether a larger memory budget might have given some answer.
    pub out_of_memory: bool,
}

impl Contents {
    pub fn has_text(&self) -> bool {
        self.bytes() > 0 || self.convention_at.is_some()
    }

    fn bytes(&self) -> usize {
        self.earlier_bytes + self.results.len() + self.messages.len()
    }

    pub fn write_results(&self, out: &mut impl Write) -> io::Result<()> {
        for segment in &self.earlier {
            match segment {
                Segment::Text(text) => out.write_all(text.as_bytes())?,
                Segment::Json(object) => serde_json::to_writer(&mut *out, object)?,
            }
        }
        out.write_all(self.results.as_bytes())
    }

    fn push_long(&mut self, segment: Segment, bytes: usize) {
        self.earlier_bytes += self.results.len() + bytes;
        self.earlier.extend([Segment::Text(take(&mut self.results)), segment]);
    }
}

/// Output that waits for its turn.
#[derive(Debug, Default)]
pub struct Report {
    json: bool,
    contents: Contents,
    /// For JSON: the warnings that go with every result, and those that go with the next.
    lasting_warnings: Arc<[String]>,
    next_warnings: Vec<String>,
    /// Whether nothing more will be added, so that the next report has its turn.
    pub is_complete: bool,
}

impl Report {
    pub fn new(json: bool) -> Self {
        Self { json, ..Self::default() }
    }

    /// An empty report in the same format.
    pub fn fresh(&self) -> Self {
        Self { lasting_warnings: Arc::clone(&self.lasting_warnings), ..Self::new(self.json) }
    }

    pub fn take_contents(&mut self) -> Contents {
        take(&mut self.contents)
    }

    /// The bytes that wait to be written.
    pub fn bytes(&self) -> usize {
        self.contents.bytes()
    }

    /// A line for standard error.
    pub fn message(&mut self, text: &str) {
        self.contents.messages.extend([text, "\n"]);
    }

    /// Marks the place for the note on the convention, which is given once in a run.
    pub fn note_convention(&mut self) {
        self.contents.convention_at.get_or_insert(self.contents.messages.len());
    }

    /// Warns of a statement. In JSON, a definition's warning goes with the next result.
    pub fn warn(&mut self, warning: &Warning) {
        self.message(&format!("warning: {warning}"));
        if self.json && self.next_warnings.len() < CARRIED_WARNINGS {
            self.next_warnings.push(warning.message.clone());
        }
    }

    /// In JSON, attaches a warning to every result from now on.
    pub fn attach_to_all(&mut self, warning: String) {
        if self.lasting_warnings.len() < CARRIED_WARNINGS {
            self.lasting_warnings = self.lasting_warnings.iter().cloned().chain([warning]).collect();
        }
    }

    /// Whether a warning waits for the next result.
    pub fn carries_warning(&self) -> bool {
        !self.next_warnings.is_empty()
    }

    fn push_json(&mut self, mut object: Value, bytes: usize) {
        if !self.lasting_warnings.is_empty() || self.carries_warning() {
            let all: Vec<String> =
                self.lasting_warnings.iter().cloned().chain(self.next_warnings.drain(..)).collect();
            object["warning"] = all.join("\n").into();
        }
        if bytes > LONG_RESULT {
            self.contents.push_long(Segment::Json(object), bytes);
        } else {
            self.contents.results.push_str(&object.to_string());
        }
    }

    /// A line of results: `text` after `lead`, or in JSON the object with `text` as this field.
    pub fn field(&mut self, lead: &str, text: Cow<str>, field: &str, object: impl FnOnce() -> Value) {
        let bytes = text.len();
        if self.json {
            let mut object = object();
            object[field] = text.into_owned().into();
            self.push_json(object, bytes);
        } else {
            self.contents.results.push_str(lead);
            if bytes > LONG_RESULT {
                self.contents.push_long(Segment::Text(text.into_owned()), bytes);
            } else {
                self.contents.results.push_str(&text);
            }
        }
        self.contents.results.push('\n');
    }

    /// A line of results, as text or as JSON.
    pub fn line(&mut self, text: &str, object: impl FnOnce() -> Value) {
        if self.json {
            self.push_json(object(), text.len());
        } else {
            self.contents.results.push_str(text);
        }
        self.contents.results.push('\n');
    }

    /// The answer to the statement on this line.
    pub fn answer(&mut self, line: usize, result: Cow<str>) {
        self.contents.line = Some(line);
        self.field("", result, "result", || json!({ "line": line }));
    }

    /// A question that was not answered.
    pub fn failure(&mut self, line: Option<usize>, failure: &Failure) {
        let word = self.complain(failure);
        self.line(word, || match (&failure.error, line) {
            (Error::Located(at), _) => {
                let message = failure.with_figures(&at.cause);
                json!({ "line": at.line, "column": at.column, "result": word, "message": message })
            }
            (error, Some(line)) => {
                json!({ "line": line, "result": word, "message": failure.with_figures(error) })
            }
            (error, None) => json!({ "result": word, "message": failure.with_figures(error) }),
        });
    }

    /// A failure that ends the run before any question is asked. It has a result only in JSON.
    pub fn fatal(&mut self, failure: &Failure) {
        if self.json {
            self.failure(None, failure);
        } else {
            self.complain(failure);
        }
    }

    /// Writes the message of a failure, and gives the word that stands for it among the results.
    fn complain(&mut self, failure: &Failure) -> &'static str {
        let (error, word) = (&failure.error, failure.word());
        let is_open = error.limit().is_some() || error.is_no_method();
        let status = if is_open { Status::Unanswered } else { Status::Error };
        self.contents.status = self.contents.status.max(status);
        self.message(&format!("{word}: {}", failure.message()));
        match (error.limit(), failure.more_memory_may_help) {
            (Some(Limit::Memory), Some(true)) => self.contents.out_of_memory = true,
            (Some(Limit::Memory), Some(false)) => self.message(
                "note: no budget would do: by the methods known here, this takes more memory than any \
                 machine has",
            ),
            _ => {}
        }
        word
    }
}
