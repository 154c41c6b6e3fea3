//! A text that was rewritten in steps, and the way back to the original.

use std::ops::Range;

/// A byte of a new text, and the byte of the old one that it comes from.
type Anchor = (usize, usize);

#[derive(Debug)]
pub struct Translation {
    pub text: String,
    /// For each step, an anchor wherever the new text stops following the old.
    steps: Vec<Vec<Anchor>>,
}

impl Translation {
    pub fn of(text: &str) -> Self {
        Self { text: text.to_owned(), steps: Vec::new() }
    }

    /// Replaces the text by what `write` makes of it.
    pub fn rewrite<T>(&mut self, write: impl FnOnce(&mut Rewrite) -> T) -> T {
        let mut rewrite = Rewrite { old: &self.text, new: String::new(), anchors: vec![(0, 0)], done: 0 };
        let outcome = write(&mut rewrite);
        let Rewrite { new, anchors, .. } = rewrite;
        self.text = new;
        self.steps.push(anchors);
        outcome
    }

    /// Keeps the text, but for the parts that `edit` replaces, from left to right.
    pub fn edit(&mut self, edit: impl FnOnce(&mut Rewrite)) {
        self.rewrite(|rewrite| {
            edit(rewrite);
            rewrite.copy(rewrite.done..rewrite.old.len());
        });
    }

    /// The byte of the `original` that a byte of the text comes from.
    pub fn origin(&self, original: &str, at: usize) -> usize {
        trace(&self.steps, original, at)
    }

    /// Does the same for a byte of the text that the last step started from.
    pub fn origin_before_last_step(&self, original: &str, at: usize) -> usize {
        trace(&self.steps[..self.steps.len().saturating_sub(1)], original, at)
    }
}

fn trace(steps: &[Vec<Anchor>], original: &str, mut at: usize) -> usize {
    for anchors in steps.iter().rev() {
        let (new, old) = anchors[anchors.partition_point(|anchor| anchor.0 <= at) - 1];
        at = old + (at - new);
    }
    original.floor_char_boundary(at)
}

/// One step of a translation, being written.
pub struct Rewrite<'a> {
    pub old: &'a str,
    new: String,
    anchors: Vec<Anchor>,
    /// The end of the last part that was copied or replaced.
    done: usize,
}

impl Rewrite<'_> {
    /// Appends new text, which stands for the old one at this byte.
    pub fn put_for(&mut self, text: &str, at: usize) {
        if self.anchors.last().is_none_or(|&(new, old)| old + (self.new.len() - new) != at) {
            self.anchors.push((self.new.len(), at));
        }
        self.new.push_str(text);
    }

    /// Appends new text.
    pub fn put(&mut self, text: &str) {
        self.new.push_str(text);
    }

    /// Appends a part of the old text.
    pub fn copy(&mut self, part: Range<usize>) {
        self.put_for(&self.old[part.clone()], part.start);
        self.done = part.end;
    }

    /// Copies up to a part, and appends new text in its place.
    pub fn replace(&mut self, part: Range<usize>, text: &str) {
        self.copy(self.done..part.start);
        self.put(text);
        self.done = part.end;
    }

    /// Appends some parts, with commas between them.
    pub fn copy_list(&mut self, parts: impl IntoIterator<Item = Range<usize>>) {
        for part in parts {
            self.copy(part);
            self.put(",");
        }
    }
}
