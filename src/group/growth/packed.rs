//! Sets of words at a few bytes a syllable.

use std::hash::{BuildHasher, Hash};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hashbrown::HashTable;
use num_traits::ToPrimitive;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::limits::Lease;
use crate::{Budget, Integer, Limit, Result, Word};

/// What a large exponent takes in the table, and a word in a set beside its own bytes.
const EXPONENT_BYTES: usize = 96;
const ENTRY_BYTES: usize = 40;

/// Turns words into bytes and back. Each number is a varint, and a large exponent is the number of
/// an entry in a table.
#[derive(Debug)]
pub struct Packer(Mutex<Table>);

#[derive(Debug)]
struct Table {
    large: Vec<Integer>,
    /// By generator too, since the factors of a free product can have different bases.
    index: FxHashMap<(usize, Integer), u64>,
    lease: Lease,
}

#[inline]
fn put(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 128 {
        bytes.push(number as u8 | 128);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn take(bytes: &mut &[u8]) -> Option<u64> {
    let (mut number, mut shift) = (0, 0);
    loop {
        let byte = *bytes.split_off_first()?;
        number |= u64::from(byte & 127) << shift;
        if byte < 128 {
            return Some(number);
        }
        shift += 7;
    }
}

impl Packer {
    pub fn new(budget: &Budget) -> Self {
        Self(Mutex::new(Table { large: Vec::new(), index: FxHashMap::default(), lease: budget.lease() }))
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Appends the word to `bytes`.
    pub fn pack(&self, word: &Word, bytes: &mut Vec<u8>) {
        for (generator, exponent) in word.syllables() {
            // The kinds: an exponent 1, −1, positive, negative, large.
            let head = *generator as u64 * 5;
            match exponent.to_i64() {
                Some(unit @ (1 | -1)) => put(bytes, head + u64::from(unit < 0)),
                Some(small) => [head + 2 + u64::from(small < 0), small.unsigned_abs()]
                    .into_iter()
                    .for_each(|number| put(bytes, number)),
                None => [head + 4, self.number_of(*generator, exponent)]
                    .into_iter()
                    .for_each(|number| put(bytes, number)),
            }
        }
    }

    fn number_of(&self, generator: usize, exponent: &Integer) -> u64 {
        let Table { large, index, lease } = &mut *self.table();
        *index.entry((generator, exponent.clone())).or_insert_with(|| {
            large.push(exponent.clone());
            lease.force(large.len() * EXPONENT_BYTES);
            large.len() as u64 - 1
        })
    }

    pub fn unpack(&self, mut bytes: &[u8], word: &mut Word) {
        word.clear();
        while let Some(head) = take(&mut bytes) {
            let number = if head % 5 < 2 { 1 } else { take(&mut bytes).unwrap_or_default() };
            let exponent = match head % 5 {
                0 | 2 => (number as i64).into(),
                1 | 3 => (number as i64).wrapping_neg().into(),
                _ => self.table().large[number as usize].clone(),
            };
            word.push((head / 5) as usize, exponent);
        }
    }
}

/// How an element was found: the index of its neighbour in the sphere before, and of the move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Origin {
    pub parent: u32,
    pub step: u32,
}

/// Packed words in the order of their insertion, each with its origin.
#[derive(Debug)]
pub struct WordSet {
    bytes: Vec<u8>,
    /// Where each word ends in `bytes`, and its origin.
    entries: Vec<(usize, Origin)>,
    /// Each word's index, and half its hash so that the table can grow without reading words.
    table: HashTable<(u32, u32)>,
    lease: Lease,
}

#[inline]
pub fn hash(word: &(impl Hash + ?Sized)) -> u32 {
    // On a 32-bit target the hash has only its lower half.
    let hash = FxBuildHasher.hash_one(word);
    (hash ^ (hash >> 32)) as u32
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

    pub fn get(&self, index: usize) -> (&[u8], Origin) {
        let start = index.checked_sub(1).map_or(0, |before| self.entries[before].0);
        (&self.bytes[start..self.entries[index].0], self.entries[index].1)
    }

    /// The words that were inserted with this hash.
    #[inline]
    pub fn with_hash(&self, hash: u32) -> impl Iterator<Item = &[u8]> {
        let entries = self.table.iter_hash(spread(hash)).filter(move |entry| entry.1 == hash);
        entries.map(|entry| self.get(entry.0 as usize).0)
    }

    /// Adds a word that is not in the set.
    #[inline]
    pub fn insert(&mut self, word: &[u8], hash: u32, origin: Origin) -> Result<()> {
        let index = u32::try_from(self.len()).map_err(|_| {
            let most = u64::from(u32::MAX) + 1;
            self.lease.budget().exceed(Limit::Size, "elements in a sphere", most + 1, most)
        })?;
        let needed = self.bytes.len() + word.len() + (self.len() + 1) * ENTRY_BYTES;
        if needed > self.lease.bytes() {
            self.lease.resize(needed + needed / 16)?;
        }
        self.bytes.extend_from_slice(word);
        self.entries.push((self.bytes.len(), origin));
        self.table.insert_unique(spread(hash), (index, hash), |entry| spread(entry.1));
        Ok(())
    }
}
