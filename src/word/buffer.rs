//! A stretch of a long word, freely reduced as its letters are read.

use std::hint::select_unpredictable;

/// A stretch of a word, freely reduced.
#[derive(Debug)]
pub struct SyllableBuffer {
    /// The first is a sentinel that matches no generator.
    buffer: Box<[(usize, i64); 256]>,
    len: u8,
}

impl Default for SyllableBuffer {
    fn default() -> Self {
        Self { buffer: Box::new([(usize::MAX, 0); 256]), len: 0 }
    }
}

impl SyllableBuffer {
    /// The number of syllables in a full buffer.
    pub const MOST: usize = u8::MAX as usize;

    pub fn as_slice(&self) -> &[(usize, i64)] {
        &self.buffer[1..usize::from(self.len) + 1]
    }

    pub fn is_full(&self) -> bool {
        self.len == u8::MAX
    }

    /// Replaces the stretch by the syllables that `write` pushes.
    #[inline(always)]
    pub fn fill(&mut self, write: impl FnOnce(&mut SyllableWriter)) {
        let mut writer = SyllableWriter { top: self.buffer[0], buffer: &mut self.buffer, len: 0 };
        write(&mut writer);
        self.len = writer.len;
    }
}

/// [`SyllableBuffer`] being filled, with the last one at hand.
#[derive(Debug)]
pub struct SyllableWriter<'a> {
    buffer: &'a mut [(usize, i64); 256],
    len: u8,
    top: (usize, i64),
}

impl SyllableWriter<'_> {
    /// How many more syllables fit.
    #[inline(always)]
    pub fn room(&self) -> u8 {
        u8::MAX - self.len
    }

    /// Appends a syllable, for which there must be room, and cancels what it can.
    #[inline(always)]
    pub fn push(&mut self, (generator, exponent): (usize, i64)) {
        let merges = self.top.0 == generator;
        self.len += u8::from(!merges);
        self.top = (generator, exponent + select_unpredictable(merges, self.top.1, 0));
        self.buffer[usize::from(self.len)] = self.top;
        if self.top.1 == 0 {
            self.len -= 1;
            self.top = self.buffer[usize::from(self.len)];
        }
    }
}
