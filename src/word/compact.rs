//! A freely reduced word on its way to being printed. It may have millions of syllables, nearly all
//! of them small, and it keeps those in two bytes.

use num_traits::CheckedAdd;

use super::Syllable;
use crate::{Integer, Limit, Result};

#[derive(Debug, Default)]
pub(crate) struct CompactWord {
    /// A letter and an exponent for each syllable. The exponent 0 stands for the next of `others`.
    small: Vec<(u8, i8)>,
    others: Vec<Syllable>,
}

impl CompactWord {
    /// The number of syllables.
    pub fn len(&self) -> usize {
        self.small.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.small) + size_of_val(&*self.others)
    }

    pub fn syllables(&self) -> impl Iterator<Item = (usize, &Integer)> {
        let mut others = self.others.iter();
        self.small.iter().map_while(move |&(letter, exponent)| match exponent {
            0 => others.next().map(|(letter, exponent)| (*letter, exponent)),
            _ => Some((letter.into(), Integer::tiny(exponent))),
        })
    }

    /// The syllables whose letter or exponent is not small, in their order.
    pub fn others(&self) -> &[Syllable] {
        &self.others
    }

    /// Appends a power of a letter, and cancels what it can.
    #[inline]
    pub fn push(&mut self, letter: usize, mut exponent: Integer) -> Result<()> {
        let last_letter = match self.small.last() {
            Some((_, 0)) => self.others.last().map(|last| last.0),
            last => last.map(|last| last.0.into()),
        };
        if last_letter == Some(letter) {
            exponent = self.pop_exponent().checked_add(&exponent).ok_or(Limit::Memory)?;
        }
        match (u8::try_from(letter), exponent.as_inline().map(i8::try_from)) {
            (_, Some(Ok(0))) => {}
            (Ok(letter), Some(Ok(exponent))) => self.small.push((letter, exponent)),
            _ => {
                self.small.push((0, 0));
                self.others.push((letter, exponent));
            }
        }
        Ok(())
    }

    fn pop_exponent(&mut self) -> Integer {
        match self.small.pop() {
            Some((_, 0)) | None => self.others.pop().unwrap_or_default().1,
            Some((_, exponent)) => i64::from(exponent).into(),
        }
    }
}
