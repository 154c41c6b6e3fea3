//! Reading the letters of a long word on one thread, while another reduces them.
//!
//! The group sees the same syllables in the same order as without the second thread.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use super::letters::{QuickLetters, SyllableBuffer};
use super::value::Fault;

/// A second thread pays once so many bytes of plain letters have been read, and as many may follow.
pub const LONG_TEXT: usize = 128 << 10;
/// The batches take about a megabyte, which only a budget of so many bytes can overlook.
pub const LEAST_BUDGET: usize = 32 << 20;

/// So many stretches are handed over at once, since waking a thread takes as long as reading several.
const STRETCHES: usize = 64;
/// One batch is being filled, one is being reduced, and one waits.
const BATCHES: usize = 3;

/// Stretches of a word, each with the byte at which it ends.
type Batch = Vec<(SyllableBuffer, usize)>;

/// Hands each stretch of the plain letters from a byte on to `take`, with the byte at which it starts,
/// and tells where they end. It gives `None`, and has read nothing, if no thread is to be had.
pub fn read_ahead(
    quick: &QuickLetters,
    text: &str,
    start: usize,
    mut take: impl FnMut(&SyllableBuffer, usize) -> Result<(), Fault>,
) -> Result<Option<usize>, Fault> {
    thread::scope(|scope| {
        let ((send_full, full), (send_empty, empty)) = (channel(), channel());
        let reader = move || fill_batches(quick, text, start, &empty, &send_full);
        if thread::Builder::new().spawn_scoped(scope, reader).is_err() {
            return Ok(None);
        }
        let mut at = start;
        for batch in full {
            for (stretch, end) in &batch {
                take(stretch, at)?;
                at = *end;
            }
            // The reader may have finished already, and then needs no more batches.
            let _ = send_empty.send(batch);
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
    let new_batch = || (0..STRETCHES).map(|_| Default::default()).collect();
    for mut batch in std::iter::repeat_with(new_batch).take(BATCHES).chain(empty) {
        for index in 0..STRETCHES {
            at = quick.run(text, at, &mut batch[index].0);
            batch[index].1 = at;
            if !batch[index].0.is_full() {
                batch.truncate(index + 1);
                let _ = full.send(batch);
                return;
            }
        }
        if full.send(batch).is_err() {
            return;
        }
    }
}
