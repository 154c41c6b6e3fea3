//! Applying the rules to a word that is written out, from its highest letters down or its lowest up.
//!
//! The word is a linked list, so that a rule is applied in place and what then cancels is gone before
//! the next height has its turn. The cost is about the area that the word encloses.

use std::collections::BTreeMap;

use super::rules::{Cover, Letters};
use crate::Result;
use crate::limits::Lease;

/// The sweep gives up when the word has grown by this factor, beyond `SLACK` letters.
const GROWTH: usize = 24;
const SLACK: usize = 1 << 14;
/// The letter of the link at which the list starts and ends, and of those that are not in use.
const NONE: i32 = 0;

#[derive(Clone, Copy)]
struct Link {
    letter: i32,
    height: i64,
    before: u32,
    after: u32,
}

struct Sweep<'a> {
    cover: &'a Cover,
    links: Vec<Link>,
    unused: Vec<u32>,
    /// For each height, the links that hold or once held a letter with a rule there.
    levels: BTreeMap<i64, Vec<u32>>,
    entries: usize,
    most: usize,
    lease: Lease,
}

impl<'a> Sweep<'a> {
    fn new(cover: &'a Cover, letters: &Letters) -> Self {
        let links = vec![Link { letter: NONE, height: 0, before: 0, after: 0 }];
        let budget = cover.circuit.budget();
        let most = (GROWTH * letters.len() + SLACK).min(budget.max_memory() / 8 / size_of::<Link>());
        let mut sweep = Self {
            cover,
            links,
            unused: Vec::new(),
            levels: BTreeMap::new(),
            entries: 0,
            most,
            lease: budget.lease(),
        };
        sweep.insert(0, cover.path(letters.iter().copied(), 0));
        sweep
    }

    #[inline]
    fn remove(&mut self, link: u32) -> u32 {
        let Link { before, after, .. } = self.links[link as usize];
        (self.links[before as usize].after, self.links[after as usize].before) = (after, before);
        self.links[link as usize].letter = NONE;
        self.unused.push(link);
        before
    }

    /// Puts letters after a link, and cancels on both sides of them.
    fn insert(&mut self, mut place: u32, letters: impl Iterator<Item = (i32, i64)>) {
        for (letter, height) in letters {
            if self.links[place as usize].letter == -letter {
                place = self.remove(place);
                continue;
            }
            let after = self.links[place as usize].after;
            let fresh = self.unused.pop().unwrap_or(self.links.len() as u32);
            let link = Link { letter, height, before: place, after };
            if let Some(unused) = self.links.get_mut(fresh as usize) {
                *unused = link
            } else {
                self.links.push(link)
            }
            (self.links[place as usize].after, self.links[after as usize].before) = (fresh, fresh);
            if self.cover.rule(letter).is_some() {
                self.levels.entry(height).or_default().push(fresh);
                self.entries += 1;
            }
            place = fresh;
        }
        while let Link { letter, after, .. } = self.links[place as usize]
            && letter != NONE
            && self.links[after as usize].letter == -letter
        {
            self.remove(after);
            place = self.remove(place);
        }
    }

    /// The least and the greatest height at which there may still be a letter with a rule.
    fn span(&self) -> Option<(i64, i64)> {
        Some((*self.levels.first_key_value()?.0, *self.levels.last_key_value()?.0))
    }

    /// Replaces the letters at one height by lower or by higher ones. Tells whether the word is still short.
    fn clear(&mut self, height: i64, upwards: bool) -> Result<bool> {
        let cover = self.cover;
        let level = self.levels.remove(&height).unwrap_or_default();
        self.entries -= level.len();
        for link in level.into_iter() {
            let Link { letter, height: own, .. } = self.links[link as usize];
            let Some(rule) = (letter != NONE && own == height).then(|| cover.rule(letter)).flatten() else {
                continue;
            };
            let word = rule.up.as_ref().filter(|_| upwards).unwrap_or(&rule.down);
            let place = self.remove(link);
            if letter > 0 {
                self.insert(place, cover.path(word.iter().copied(), height));
            } else {
                self.insert(
                    place,
                    cover.path(word.iter().rev().map(|letter| -letter), cover.step(-letter, height).1),
                );
            }
            if self.links.len() > self.most {
                return Ok(false);
            }
            self.lease.budget().round()?;
        }
        self.lease.budget().check()?;
        self.lease.resize(
            size_of_val(&self.links[..]) + 2 * size_of::<u32>() * (self.entries + self.unused.len()),
        )?;
        Ok(true)
    }

    fn letters(&self) -> Vec<i32> {
        let next = |link: &Link| Some(self.links[link.after as usize]);
        std::iter::successors(next(&self.links[0]), next)
            .map(|link| link.letter)
            .take_while(|&letter| letter != NONE)
            .collect()
    }
}

impl Cover {
    /// An equal reduced word whose letters with rules fit some window, unless it grows too long.
    pub(super) fn sweep_flat(&self, letters: &Letters) -> Result<Option<Vec<i32>>> {
        let mut sweep = Sweep::new(self, letters);
        let may_rise = self.is_free_by_cyclic();
        while let Some((low, high)) = sweep.span().filter(|(low, high)| high - low >= self.width) {
            let upwards = may_rise && sweep.levels[&low].len() < sweep.levels[&high].len();
            if !sweep.clear(if upwards { low } else { high }, upwards)? {
                return Ok(None);
            }
        }
        Ok(Some(sweep.letters()))
    }

    /// The same for the window from height 0 up. In an ascending extension no letter may lie below it.
    pub(super) fn sweep_into_window(&self, letters: &Letters) -> Result<Option<Vec<i32>>> {
        let mut sweep = Sweep::new(self, letters);
        while let Some((low, high)) = sweep.span().filter(|&(low, high)| low < 0 || high >= self.width) {
            if !sweep.clear(if low < 0 { low } else { high }, low < 0)? {
                return Ok(None);
            }
        }
        Ok(Some(sweep.letters()))
    }
}
