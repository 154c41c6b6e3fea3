//! Reading the letters of a long word on one thread, while another reduces them.
//!
//! The group sees the same syllables in the same order as without the second thread.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use crate::Budget;
use crate::text::names::letters::QuickLetters;
use crate::text::scan::Fault;
use crate::word::SyllableBuffer;

/// A second thread pays once so many bytes of plain letters have been read, and as many may follow.
const LONG_TEXT: usize = 128 << 10;
/// The batches take about a megabyte, which only a budget of so many bytes can overlook.
const LEAST_BUDGET: usize = 32 << 20;

/// So many stretches are handed over at once, since waking a thread takes as long as reading many.
const STRETCHES: usize = 256;
/// One batch is being filled, one is being reduced, and one waits.
const BATCHES: usize = 3;

/// Stretches of a word. They are kept small, since every byte has to move to another core's cache.
///
/// A [`CompactWord`](crate::word::CompactWord) would be smaller still, but it keeps the exponents
/// beyond 127 apart. Where those are common, the reducing thread would unpack several times as slowly.
struct Batch {
    /// The generators and exponents. The exponent 0 stands for the next of `large`.
    syllables: Vec<(u16, i16)>,
    large: Vec<i64>,
    /// For each stretch, its number of syllables and the byte at which it ends.
    stretches: Vec<(usize, usize)>,
}

impl Batch {
    fn new() -> Self {
        let syllables = Vec::with_capacity(STRETCHES * SyllableBuffer::MOST);
        Self { syllables, large: Vec::new(), stretches: Vec::with_capacity(STRETCHES) }
    }

    /// Adds a stretch of plain letters. Their generators fit 16 bits, like all that [`QuickLetters`] knows.
    fn push(&mut self, stretch: &[(usize, i64)], end: usize) {
        self.syllables.extend(stretch.iter().map(|&(generator, exponent)| {
            let small = i16::try_from(exponent).unwrap_or_else(|_| {
                self.large.push(exponent);
                0
            });
            (generator as u16, small)
        }));
        self.stretches.push((stretch.len(), end));
    }

    /// Hands out each stretch with the byte at which it ends, and leaves the batch empty.
    fn drain(
        &mut self,
        mut take: impl FnMut(&[(usize, i64)], usize) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut stretch = Vec::with_capacity(SyllableBuffer::MOST);
        let (mut unread, mut large) = (&self.syllables[..], self.large.drain(..));
        for (length, end) in self.stretches.drain(..) {
            let own;
            (own, unread) = unread.split_at(length);
            stretch.clear();
            stretch.extend(
                own.iter().map(|&(generator, exponent)| (usize::from(generator), i64::from(exponent))),
            );
            if large.len() > 0 {
                for (syllable, exponent) in
                    stretch.iter_mut().filter(|syllable| syllable.1 == 0).zip(&mut large)
                {
                    syllable.1 = exponent;
                }
            }
            take(&stretch, end)?;
        }
        self.syllables.clear();
        Ok(())
    }
}

/// Whether a second thread is worth starting, with so many bytes of plain letters behind and so many
/// bytes of text ahead.
pub fn pays(behind: usize, ahead: usize, budget: &Budget) -> bool {
    behind.min(ahead) >= LONG_TEXT && budget.max_memory() >= LEAST_BUDGET
}

/// Hands each stretch of the plain letters from a byte on to `take`, with the byte at which it starts,
/// and tells where they end. It gives `None`, and has read nothing, if no thread is to be had.
pub fn read_ahead(
    quick: &QuickLetters,
    text: &str,
    start: usize,
    mut take: impl FnMut(&[(usize, i64)], usize) -> Result<(), Fault>,
) -> Result<Option<usize>, Fault> {
    thread::scope(|scope| {
        let ((send_full, full), (send_empty, empty)) = (channel(), channel());
        // The reader may finish at any time, and then needs no more batches.
        let hand_back = |batch| _ = send_empty.send(batch);
        (0..BATCHES).for_each(|_| hand_back(Batch::new()));
        let reader = move || fill_batches(quick, text, start, &empty, &send_full);
        if thread::Builder::new().spawn_scoped(scope, reader).is_err() {
            return Ok(None);
        }
        let mut at = start;
        for mut batch in full {
            batch.drain(|stretch, end| take(stretch, std::mem::replace(&mut at, end)))?;
            hand_back(batch);
        }
        Ok(Some(at))
    })
}

/// Reads until the plain letters end, or until nobody takes them any more.
fn fill_batches(
    quick: &QuickLetters,
    text: &str,
    mut at: usize,
    empty: &Receiver<Batch>,
    full: &Sender<Batch>,
) {
    let mut buffer = SyllableBuffer::default();
    // The first batches are short, so that the other thread need not wait for them.
    for (number, mut batch) in empty.iter().enumerate() {
        let mut has_ended = false;
        while !has_ended && batch.stretches.len() < STRETCHES >> BATCHES.saturating_sub(number) {
            at = quick.run(text, at, &mut buffer);
            batch.push(buffer.as_slice(), at);
            has_ended = !buffer.is_full();
        }
        if full.send(batch).is_err() || has_ended {
            return;
        }
    }
}
