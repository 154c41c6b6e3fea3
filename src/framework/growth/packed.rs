//! Sets of words at a few bytes a syllable.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use num_traits::ToPrimitive;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::budget::Lease;
use crate::{Budget, Integer, Limit, Result, Word};

/// Turns words into bytes and back. Each number is a varint, and a large exponent is the number of
/// an entry in a table.
#[derive(Debug, Default)]
pub struct Packer {
    large: Vec<Integer>,
    /// By generator too, since the factors of a free product can have different bases.
    index: FxHashMap<(usize, Integer), u64>,
}

fn put(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 128 {
        bytes.push(number as u8 | 128);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn take(bytes: &mut &[u8]) -> Option<u64> {
    let number = bytes.split_off(..=bytes.iter().position(|&byte| byte < 128)?)?;
    Some(number.iter().rev().fold(0, |number, byte| number << 7 | u64::from(byte & 127)))
}

impl Packer {
    pub fn pack(&mut self, word: &Word, bytes: &mut Vec<u8>) {
        bytes.clear();
        for (generator, exponent) in word.syllables() {
            let (kind, number) = match exponent.to_i64() {
                Some(small) => (u64::from(small < 0), small.unsigned_abs()),
                None => (2, self.number_of(*generator, exponent)),
            };
            put(bytes, *generator as u64 * 3 + kind);
            put(bytes, number);
        }
    }

    fn number_of(&mut self, generator: usize, exponent: &Integer) -> u64 {
        *self.index.entry((generator, exponent.clone())).or_insert_with(|| {
            self.large.push(exponent.clone());
            self.large.len() as u64 - 1
        })
    }

    pub fn unpack(&self, mut bytes: &[u8], word: &mut Word) {
        word.clear();
        while let Some((head, number)) = take(&mut bytes).zip(take(&mut bytes)) {
            let exponent = match head % 3 {
                0 => (number as i64).into(),
                1 => (number as i64).wrapping_neg().into(),
                _ => self.large[number as usize].clone(),
            };
            word.push((head / 3) as usize, exponent);
        }
    }
}

/// Packed words in the order of their insertion, each with a tag.
#[derive(Debug)]
pub struct WordSet {
    bytes: Vec<u8>,
    /// Where each word ends in `bytes`, and its tag.
    entries: Vec<(usize, usize)>,
    /// Each word's index, and half its hash so that the table can grow without reading words.
    table: HashTable<(u32, u32)>,
    lease: Lease,
}

pub fn hash(word: &[u8]) -> u32 {
    (FxBuildHasher.hash_one(word) >> 16) as u32
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl WordSet {
    pub fn new(budget: &Budget) -> Self {
        Self { bytes: Vec::new(), entries: Vec::new(), table: HashTable::new(), lease: budget.lease() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, index: usize) -> (&[u8], usize) {
        let start = index.checked_sub(1).map_or(0, |before| self.entries[before].0);
        (&self.bytes[start..self.entries[index].0], self.entries[index].1)
    }

    pub fn contains(&self, word: &[u8], hash: u32) -> bool {
        self.table
            .find(spread(hash), |entry| entry.1 == hash && self.get(entry.0 as usize).0 == word)
            .is_some()
    }

    /// Adds a word that is not in the set.
    pub fn insert(&mut self, word: &[u8], hash: u32, tag: usize) -> Result<()> {
        let index = u32::try_from(self.len()).map_err(|_| Limit::Size)?;
        let needed = self.bytes.len() + word.len() + (self.len() + 1) * 40;
        if needed > self.lease.bytes() {
            self.lease.resize(needed + needed / 16)?;
        }
        self.bytes.extend_from_slice(word);
        self.entries.push((self.bytes.len(), tag));
        self.table.insert_unique(spread(hash), (index, hash), |entry| spread(entry.1));
        Ok(())
    }
}
