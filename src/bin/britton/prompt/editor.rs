//! Reading one entry: through the line editor, or plainly where the terminal cannot move its cursor.

use std::io::{self, IsTerminal, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use britton::Error;
use rustyline::error::ReadlineError;
use rustyline::{
    Behavior, Cmd, ConditionalEventHandler, Config, DefaultEditor, Event, EventContext, EventHandler,
    KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::terminal::input_is_waiting;

/// From this length on, a line is too long to be drawn again for each row that a paste adds.
const LONG_LINE: usize = 1000;
/// A paste has ended when nothing has come for this long.
const END_OF_PASTE: Duration = Duration::from_millis(50);
const HISTORY_ENTRIES: usize = 1000;

pub enum Entry {
    /// A line, or the lines of a paste, without the last line break.
    Text(String),
    Interrupted,
    End,
}

/// Whether the line editor can draw on this terminal, and not into the results.
pub fn is_available() -> bool {
    let kind = std::env::var("TERM").unwrap_or_default().to_lowercase();
    let has_screen = io::stdout().is_terminal() || std::fs::File::open("/dev/tty").is_ok();
    has_screen && !["dumb", "emacs", "cons25"].contains(&kind.as_str())
}

/// The part of a long paste that has arrived, and has not yet been handed to the editor.
///
/// Some terminals send a paste as single keys. The editor would draw the whole line again for each
/// row of it, which takes quadratic time.
#[derive(Clone, Default)]
pub struct Burst(Arc<Mutex<String>>);

impl Burst {
    fn text(&self) -> MutexGuard<'_, String> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ConditionalEventHandler for Burst {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let mut held = self.text();
        let typed = match *event.get(0)? {
            KeyEvent(KeyCode::Char(typed), Modifiers::NONE) => typed,
            // A tab is kept, so that the reader can warn of it.
            KeyEvent(KeyCode::Tab, Modifiers::NONE) => '\t',
            // A Ctrl-D that was typed before the program started arrives as a zero byte.
            KeyEvent(KeyCode::Char('@'), Modifiers::CTRL) if context.line().is_empty() => {
                return Some(Cmd::EndOfFile);
            }
            // These end the entry, and `Editor::read` then takes what is held.
            KeyEvent(KeyCode::Enter, _) | KeyEvent(KeyCode::Char('J' | 'M' | 'C'), Modifiers::CTRL) => {
                return None;
            }
            KeyEvent(KeyCode::Backspace, _) => return held.pop().map(|_| Cmd::Noop),
            _ => return (!held.is_empty()).then(|| Cmd::Insert(1, std::mem::take(&mut held))),
        };
        let is_at_end_of_long_line = context.pos() == context.line().len() && context.pos() >= LONG_LINE;
        let patience = if held.is_empty() { Duration::ZERO } else { END_OF_PASTE };
        if is_at_end_of_long_line && input_is_waiting(patience) {
            held.push(typed);
            Some(Cmd::Noop)
        } else if held.is_empty() && typed != '\t' {
            None
        } else {
            held.push(typed);
            Some(Cmd::Insert(1, std::mem::take(&mut held)))
        }
    }
}

pub enum Editor {
    Full(Box<DefaultEditor>, Burst),
    Plain,
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::Io(format!("cannot read the terminal: {error}"))
}

impl Editor {
    pub fn new() -> Result<Self, Error> {
        if !is_available() {
            return Ok(Self::Plain);
        }
        let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)
            .map_err(unreadable)?
            .behavior(behavior)
            .build();
        let (mut editor, burst) = (DefaultEditor::with_config(config).map_err(unreadable)?, Burst::default());
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(burst.clone())));
        Ok(Self::Full(Box::new(editor), burst))
    }

    pub fn read(&mut self, prompt: &str) -> Result<Entry, Error> {
        let Self::Full(editor, burst) = self else {
            eprint!("{prompt}");
            return read_plainly().map_err(unreadable);
        };
        let line = editor.readline(prompt);
        let held = std::mem::take(&mut *burst.text());
        match line {
            Ok(line) => {
                let line = line + &held;
                editor.add_history_entry(&line).map_err(unreadable)?;
                Ok(Entry::Text(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Entry::Interrupted),
            Err(ReadlineError::Eof) => Ok(Entry::End),
            Err(error) => Err(unreadable(error)),
        }
    }
}

/// Reads a line of any length, with the keys that the terminal's own editing would have known.
fn read_plainly() -> io::Result<Entry> {
    const END: [u8; 2] = [0x04, 0x00];
    const ERASE: [u8; 2] = [0x08, 0x7f];
    const ERASE_LINE: u8 = 0x15;
    let mut line = Vec::new();
    for byte in io::stdin().lock().bytes() {
        match byte? {
            b'\n' => return Ok(Entry::Text(String::from_utf8_lossy(&line).into_owned())),
            byte if END.contains(&byte) && line.is_empty() => break,
            byte if END.contains(&byte) => {}
            // The later bytes of a character all start with the bits 10.
            byte if ERASE.contains(&byte) => while line.pop().is_some_and(|erased| erased >> 6 == 0b10) {},
            ERASE_LINE => line.clear(),
            byte => line.push(byte),
        }
    }
    Ok(Entry::End)
}
