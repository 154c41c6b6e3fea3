//! Reading a file or a pipe in blocks of whole lines, each as soon as it has arrived.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use britton::{Decoder, Error, Limit};

const CHUNK: usize = 128 << 10;
/// A block ends here, once it also has a few lines for each thread.
const BLOCK: usize = 512 << 10;
/// After a chunk this long the writer is no typist, and the next is worth a short wait.
const FLOWING: usize = 4096;

pub struct Source {
    name: String,
    reader: Box<dyn Read + Send>,
    /// The length, if it is a regular file.
    pub length: Option<u64>,
}

fn unreadable(name: &str, error: &io::Error) -> Error {
    Error::Io(format!("cannot read {name}: {error}"))
}

impl Source {
    /// The file, or standard input for none or `-`.
    pub fn open(path: Option<&Path>) -> Result<Self, Error> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self { name: "standard input".into(), reader: Box::new(io::stdin()), length: None });
        };
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        let length = file.metadata().ok().filter(|data| data.is_file()).map(|data| data.len());
        Ok(Self { name, reader: Box::new(file), length })
    }

    /// All the text, unless there are more bytes than this.
    pub fn read_all(self, most: usize) -> Result<String, Error> {
        let mut bytes = Vec::new();
        self.reader
            .take(most as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| unreadable(&self.name, &error))?;
        if bytes.len() > most { Err(Limit::Memory.into()) } else { Ok(Decoder::decode(&bytes)) }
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
    fn threaded(mut reader: Box<dyn Read + Send>) -> Self {
        let (sender, receiver) = sync_channel(4);
        std::thread::spawn(move || {
            let mut chunk = Vec::new();
            loop {
                let read = read_chunk(&mut reader, &mut chunk).map(|()| chunk.clone());
                let more = read.as_ref().is_ok_and(|chunk| !chunk.is_empty());
                if sender.send(read).is_err() || !more {
                    return;
                }
            }
        });
        Self::Threaded(receiver)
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
        text: &'a str,
        first_line: usize,
    },
    /// A line that was too long to hold, and whether it may have had a definition.
    TooLong {
        line: usize,
        defines: bool,
    },
}

pub struct Blocks {
    name: String,
    chunks: Chunks,
    chunk: Vec<u8>,
    /// `None` at the end of the input.
    decoder: Option<Decoder>,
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
        if self.decoder.is_none() && self.given == self.text.len() {
            return Ok(None);
        }
        let given = std::mem::take(&mut self.given);
        self.discard(given);
        let mut lines = 0;
        while self.decoder.is_some() {
            let before = self.text.len();
            if self.whole > 0
                && (self.text.len() > self.longest / 8 || (self.whole >= BLOCK && lines >= 4 * self.threads))
            {
                break;
            } else if self.whole == 0 && self.text.len() > self.longest.max(CHUNK) {
                return self.skip_line().map(Some);
            } else if !self.read(Duration::from_millis(if self.chunk.len() >= FLOWING { 2 } else { 0 }))? {
                if self.whole > 0 {
                    break;
                }
                waiting();
                self.read(Duration::MAX)?;
            }
            lines += count_lines(&self.text[before..]);
        }
        self.given = self.whole;
        Ok(Some(Block::Lines { text: &self.text[..self.whole], first_line: self.line }))
    }

    fn skip_line(&mut self) -> Result<Block<'_>, Error> {
        let (line, mut defines) = (self.line, false);
        loop {
            let end = line_ends(&self.text, 0).next().or(self.decoder.is_none().then_some(self.text.len()));
            // A final backslash stays, since it may join the line to the next.
            let skipped = end.unwrap_or(self.text.len() - usize::from(self.text.ends_with('\\')));
            defines |= self.text[..skipped].contains(':');
            self.discard(skipped);
            if end.is_some() {
                return Ok(Block::TooLong { line, defines });
            }
            self.read(Duration::MAX)?;
        }
    }
}
