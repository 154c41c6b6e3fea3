//! Reading a file or a pipe in blocks of whole lines, each as soon as it has arrived.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use britton::{Decoder, Error, Statement};

use crate::prompt::edits_lines;
use crate::report::{Failure, Stop};

/// The most bytes of one line that Linux keeps while the terminal edits lines itself.
pub const LINE_LIMIT: usize = 4095;

const CHUNK: usize = 128 << 10;
/// A block ends here, once it also has a few lines for each thread.
const BLOCK: usize = 512 << 10;
const LINES_FOR_A_THREAD: usize = 4;
/// A block also ends once it takes this part of the memory budget.
const PART_FOR_BLOCK: usize = 8;
/// The thread that reads a pipe may be so many chunks ahead.
const CHUNKS_AHEAD: usize = 4;
/// After a chunk this long the writer is no typist, and the next is worth a short wait.
const FLOWING: usize = 4096;
const SHORT_WAIT: Duration = Duration::from_millis(2);
/// A line that is either a mistake or unfinished waits this long for the next. Whoever writes one
/// line and then waits for its answer must get the error.
const PATIENCE: Duration = Duration::from_secs(1);
/// So much of each end of a block's last line is kept for the next block.
const CONTEXT: usize = 2048;

pub struct Source {
    name: String,
    reader: Box<dyn Read + Send>,
    /// The length, if it is a regular file.
    pub length: Option<u64>,
    pub is_terminal: bool,
    /// Whether it is a terminal that edits lines itself, and so keeps only the start of a long one.
    cuts_lines: bool,
}

fn unreadable(name: &str, error: &io::Error) -> Error {
    Error::Io(format!("cannot read {name}: {error}"))
}

/// Away from the prompt, a terminal drops the end of a long line without a word.
fn check_for_cut_lines(typed: &[u8]) -> io::Result<()> {
    if typed.split(|&byte| byte == b'\n').any(|line| line.len() >= LINE_LIMIT) {
        return Err(io::Error::other("the terminal has cut a long line short; put the text in a file"));
    }
    Ok(())
}

impl Source {
    /// The file, or standard input for none or `-`.
    pub fn open(path: Option<&Path>) -> Result<Self, Error> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            let (name, is_terminal) = ("standard input".into(), io::stdin().is_terminal());
            let cuts_lines = is_terminal && edits_lines();
            return Ok(Self { name, reader: Box::new(io::stdin()), length: None, is_terminal, cuts_lines });
        };
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        let length = file.metadata().ok().filter(|data| data.is_file()).map(|data| data.len());
        let is_terminal = file.is_terminal();
        Ok(Self { name, reader: Box::new(file), length, is_terminal, cuts_lines: is_terminal })
    }

    /// All the text, unless there are more bytes than this.
    pub fn read_all(self, most: usize) -> Result<String, Stop> {
        let mut bytes = Vec::new();
        self.reader
            .take(most as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| unreadable(&self.name, &error))?;
        if self.cuts_lines {
            check_for_cut_lines(&bytes).map_err(|error| unreadable(&self.name, &error))?;
        }
        if bytes.len() > most {
            let length = self.length.and_then(|length| usize::try_from(length).ok()).unwrap_or(0);
            return Err(Stop::Failed(Failure::too_long(length.max(bytes.len()), most)));
        }
        Ok(Decoder::decode(&bytes))
    }
}

/// Where chunks of bytes come from. A pipe is read by a thread, so that we can look without waiting.
enum Chunks {
    Direct(Box<dyn Read + Send>),
    Threaded(Receiver<io::Result<Vec<u8>>>),
}

fn read_chunk(reader: &mut dyn Read, chunk: &mut Vec<u8>) -> io::Result<()> {
    chunk.resize(CHUNK, 0);
    loop {
        match reader.read(chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            read => return read.map(|length| chunk.truncate(length)),
        }
    }
}

impl Chunks {
    /// Reads on a thread of its own, or directly if the system has none to give.
    fn threaded(reader: Box<dyn Read + Send>) -> Self {
        let (sender, receiver) = sync_channel(CHUNKS_AHEAD);
        let (hand_over, handed) = sync_channel::<Box<dyn Read + Send>>(1);
        let thread = std::thread::Builder::new().spawn(move || {
            let Ok(mut reader) = handed.recv() else { return };
            let mut chunk = Vec::new();
            loop {
                let read = read_chunk(&mut reader, &mut chunk).map(|()| chunk.clone());
                let more = read.as_ref().is_ok_and(|chunk| !chunk.is_empty());
                if sender.send(read).is_err() || !more {
                    return;
                }
            }
        });
        if thread.is_err() {
            return Self::Direct(reader);
        }
        hand_over.send(reader).map_or_else(|unsent| Self::Direct(unsent.0), |()| Self::Threaded(receiver))
    }

    /// Fills `chunk`, with nothing at the end of the input. False if none came within `wait`.
    fn next(&mut self, chunk: &mut Vec<u8>, wait: Duration) -> io::Result<bool> {
        match self {
            Self::Direct(reader) => read_chunk(reader, chunk)?,
            Self::Threaded(receiver) => match receiver.recv_timeout(wait) {
                Ok(read) => *chunk = read?,
                Err(RecvTimeoutError::Timeout) => return Ok(false),
                Err(RecvTimeoutError::Disconnected) => chunk.clear(),
            },
        }
        Ok(true)
    }
}

pub enum Block<'a> {
    Lines {
        /// The line before, perhaps without its middle.
        before: &'a str,
        text: &'a str,
        first_line: usize,
    },
    /// A line that was too long to hold, and whether it may have had a definition.
    TooLong { line: usize, defines: bool },
}

pub struct Blocks {
    name: String,
    chunks: Chunks,
    chunk: Vec<u8>,
    /// `None` at the end of the input.
    decoder: Option<Decoder>,
    cuts_lines: bool,
    /// An error of reading, which waits until the lines before it have been handed out.
    error: Option<Error>,
    before: String,
    text: String,
    /// So much of `text` has been handed out, and so much is whole lines.
    given: usize,
    whole: usize,
    line: usize,
    threads: usize,
    longest: usize,
    pub bytes_read: u64,
}

/// The ends of the lines from this byte on, but for those that a backslash joins to the next.
pub fn line_ends(text: &str, from: usize) -> impl DoubleEndedIterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr_iter(b'\n', &bytes[from..])
        .map(move |at| from + at + 1)
        .filter(|&end| !bytes[..end].ends_with(b"\\\n"))
}

pub fn count_lines(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count()
}

/// The last line of a text, without the middle of a long one.
fn last_line(text: &str) -> String {
    let before_break = &text.as_bytes()[..text.len().saturating_sub(1)];
    let line = &text[memchr::memrchr(b'\n', before_break).map_or(0, |at| at + 1)..];
    if line.len() <= 4 * CONTEXT {
        return line.to_owned();
    }
    [&line[..line.floor_char_boundary(CONTEXT)], &line[line.ceil_char_boundary(line.len() - CONTEXT)..]]
        .concat()
}

impl Blocks {
    /// No line may have more than `longest` bytes.
    pub fn new(source: Source, threads: usize, longest: usize) -> Self {
        let chunks = if source.length.is_some() {
            Chunks::Direct(source.reader)
        } else {
            Chunks::threaded(source.reader)
        };
        let (chunk, text, decoder) = (Vec::new(), String::new(), Some(Decoder::default()));
        Self {
            name: source.name,
            cuts_lines: source.cuts_lines,
            error: None,
            before: String::new(),
            chunks,
            chunk,
            decoder,
            text,
            given: 0,
            whole: 0,
            line: 1,
            threads,
            longest,
            bytes_read: 0,
        }
    }

    /// Reads on. False if nothing came in time.
    fn read(&mut self, wait: Duration) -> Result<bool, Error> {
        let before = self.text.len();
        if !self.chunks.next(&mut self.chunk, wait).map_err(|error| unreadable(&self.name, &error))? {
            return Ok(false);
        }
        if self.cuts_lines {
            check_for_cut_lines(&self.chunk).map_err(|error| unreadable(&self.name, &error))?;
        }
        self.bytes_read += self.chunk.len() as u64;
        if let Some(decoder) = self.decoder.take_if(|_| self.chunk.is_empty()) {
            decoder.finish(&mut self.text);
            self.whole = self.text.len();
        } else if let Some(decoder) = &mut self.decoder {
            decoder.feed(&self.chunk, &mut self.text);
            let last = line_ends(&self.text, before).next_back();
            self.whole = last.unwrap_or(self.whole);
        }
        Ok(true)
    }

    fn discard(&mut self, bytes: usize) {
        self.line += count_lines(&self.text[..bytes]);
        self.text.drain(..bytes);
        self.text.shrink_to(4 * BLOCK);
        self.whole = self.whole.saturating_sub(bytes);
    }

    /// The next block. `waiting` is called before a wait for input.
    pub fn next(&mut self, waiting: impl Fn()) -> Result<Option<Block<'_>>, Error> {
        if let Some(error) = self.error.take() {
            return Err(error);
        }
        if self.decoder.is_none() && self.given == self.text.len() {
            return Ok(None);
        }
        let given = std::mem::take(&mut self.given);
        self.before = last_line(&self.text[..given]);
        self.discard(given);
        self.given = match self.fill(waiting) {
            Ok(Some(length)) => length,
            Ok(None) => return self.skip_statement().map(Some),
            Err(error) => {
                self.error = Some(error);
                self.settled()
            }
        };
        Ok(Some(Block::Lines { before: &self.before, text: &self.text[..self.given], first_line: self.line }))
    }

    /// Reads until there is a block, and gives its length; or `None` if the next statement is too long.
    fn fill(&mut self, waiting: impl Fn()) -> Result<Option<usize>, Error> {
        // A statement that goes on over many lines is looked at again only once the text has doubled.
        let (mut lines, mut next_look) = (0, 0);
        loop {
            let (length, is_full) = (self.text.len(), self.text.len() > self.longest.max(CHUNK));
            if self.decoder.is_none() {
                return Ok(Some(length));
            }
            let is_enough = length > self.longest / PART_FOR_BLOCK
                || (self.whole >= BLOCK && lines >= LINES_FOR_A_THREAD * self.threads);
            if self.whole > 0 && is_enough && (length >= next_look || is_full) {
                match self.settled() {
                    0 => next_look = 2 * length,
                    settled => return Ok(Some(settled)),
                }
            }
            if is_full {
                return Ok(None);
            }
            if !self.read(if self.chunk.len() >= FLOWING { SHORT_WAIT } else { Duration::ZERO })?
                && let Some(ready) = self.ready_or_wait(&waiting)?
            {
                return Ok(Some(ready));
            }
            // Only so many lines need counting.
            lines += line_ends(&self.text, length).take(LINES_FOR_A_THREAD * self.threads).count();
        }
    }

    fn settled(&self) -> usize {
        Statement::settled(&self.text[..self.whole])
    }

    /// When the input pauses: the bytes that can be answered now, or else `None` after more has come.
    fn ready_or_wait(&mut self, waiting: impl Fn()) -> Result<Option<usize>, Error> {
        // Much text may be costly to look through, and its writer is likely to go on.
        if self.whole > BLOCK && self.whole < self.text.len() && self.read(PATIENCE / 10)? {
            return Ok(None);
        }
        if let settled @ 1.. = self.settled() {
            return Ok(Some(settled));
        }
        waiting();
        let may_be_mistake =
            self.whole > 0 && self.whole == self.text.len() && !Statement::awaits_more(&self.text);
        let has_come = self.read(if may_be_mistake { PATIENCE } else { Duration::MAX })?;
        Ok((!has_come).then_some(self.whole))
    }

    /// Gives up on a statement that does not fit the budget.
    fn skip_statement(&mut self) -> Result<Block<'_>, Error> {
        if self.whole == 0 {
            return self.skip_line();
        }
        // There is no telling where a statement of several lines ends, or what it defines.
        Ok(Block::TooLong { line: self.line, defines: true })
    }

    fn skip_line(&mut self) -> Result<Block<'_>, Error> {
        let (line, mut defines) = (self.line, false);
        loop {
            let end = line_ends(&self.text, 0).next().or(self.decoder.is_none().then_some(self.text.len()));
            // A final backslash stays, since it may join the line to the next.
            let skipped = end.unwrap_or(self.text.len() - usize::from(self.text.ends_with('\\')));
            defines |=
                self.text[..skipped].contains([':', '≔']) || self.text[..skipped].contains("\\coloneqq");
            self.discard(skipped);
            if end.is_some() {
                return Ok(Block::TooLong { line, defines });
            }
            self.read(Duration::MAX)?;
        }
    }
}
