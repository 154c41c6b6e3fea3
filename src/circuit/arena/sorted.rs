//! A sorted sequence whose order the caller supplies at each search.
//!
//! The standard ordered maps need keys that compare by themselves. Nodes compare through the
//! arena, so this keeps its items in short chunks instead: a search is two binary searches, and an
//! edit moves one chunk.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::VecDeque;

/// In a very long sequence there are so many chunks for each item of a full one.
const CHUNKS_TO_AN_ITEM: usize = 64;
/// The length of a full chunk, until the sequence is so long that a root of its length is more.
/// It is small under test, so that short sequences already split.
const CHUNK: usize = if cfg!(test) { 4 } else { 128 };

#[derive(Clone, Debug)]
pub struct Sorted<T> {
    /// None of them is empty.
    chunks: VecDeque<VecDeque<T>>,
    len: usize,
    /// Where the last search ended. Carries and sums go on close by.
    finger: Cell<Slot>,
}

/// The place of an item, or of a gap. An edit outdates it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot {
    chunk: usize,
    index: usize,
}

impl<T> Default for Sorted<T> {
    fn default() -> Self {
        Self { chunks: VecDeque::new(), len: 0, finger: Cell::default() }
    }
}

impl<T> Sorted<T> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// An estimate of the heap memory, for chunks that are two thirds full.
    pub fn bytes(&self) -> usize {
        /// What a chunk takes beside its items.
        const CHUNK_BYTES: usize = 96;
        self.len * size_of::<T>() * 3 / 2 + self.chunks.len() * CHUNK_BYTES
    }

    #[inline]
    pub fn first(&self) -> Option<&T> {
        self.chunks.front()?.front()
    }

    #[inline]
    pub fn last(&self) -> Option<&T> {
        self.chunks.back()?.back()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.chunks.iter().flatten()
    }

    /// The slot of the item that `compare` calls equal, or else the gap where it belongs.
    /// O(1) at either end, and beside the last search.
    #[inline]
    pub fn search(&self, compare: impl Fn(&T) -> Ordering) -> Result<Slot, Slot> {
        let (Some(first), Some(top)) = (self.first(), self.chunks.back()) else {
            return Err(Slot::default());
        };
        let (chunk, index) = (self.chunks.len() - 1, top.len() - 1);
        match compare(&top[index]) {
            Ordering::Less => return Err(Slot { chunk, index: index + 1 }),
            Ordering::Equal => return Ok(Slot { chunk, index }),
            Ordering::Greater => {}
        }
        match compare(first) {
            Ordering::Greater => return Err(Slot::default()),
            Ordering::Equal => return Ok(Slot::default()),
            Ordering::Less => {}
        }
        let found = self.search_nearby(&compare).unwrap_or_else(|| {
            let chunk = self.chunks.partition_point(|chunk| compare(&chunk[0]).is_le()) - 1;
            let slot = |index| Slot { chunk, index };
            self.chunks[chunk].binary_search_by(&compare).map(slot).map_err(slot)
        });
        let (Ok(slot) | Err(slot)) = found;
        self.finger.set(slot);
        found
    }

    fn search_nearby(&self, compare: &impl Fn(&T) -> Ordering) -> Option<Result<Slot, Slot>> {
        let Slot { chunk, index } = self.finger.get();
        let items = self.chunks.get(chunk)?;
        let mut index = index.min(items.len() - 1);
        let side = compare(&items[index]);
        if side.is_eq() {
            return Some(Ok(Slot { chunk, index }));
        }
        for _ in 0..3 {
            let next = if side.is_lt() { index + 1 } else { index.checked_sub(1)? };
            match compare(items.get(next)?) {
                Ordering::Equal => return Some(Ok(Slot { chunk, index: next })),
                other if other != side => return Some(Err(Slot { chunk, index: index.max(next) })),
                _ => index = next,
            }
        }
        None
    }

    pub fn get(&self, slot: Slot) -> &T {
        &self.chunks[slot.chunk][slot.index]
    }

    pub fn get_mut(&mut self, slot: Slot) -> &mut T {
        &mut self.chunks[slot.chunk][slot.index]
    }

    /// The item just before a gap that [`search`](Self::search) found.
    pub fn before(&self, gap: Slot) -> Option<&T> {
        Some(&self.chunks.get(gap.chunk)?[gap.index.checked_sub(1)?])
    }

    #[inline]
    pub fn insert(&mut self, Slot { chunk, index }: Slot, item: T) {
        self.len += 1;
        let Some(items) = self.chunks.get_mut(chunk) else {
            self.chunks.reserve_exact(1);
            return self.chunks.push_back([item].into());
        };
        let length = items.len();
        if length < CHUNK || CHUNKS_TO_AN_ITEM * length * length < self.len {
            match index {
                0 => items.push_front(item),
                _ if index == items.len() => items.push_back(item),
                _ => items.insert(index, item),
            }
        } else if index == 0 || index == length {
            // Growth at one end leaves full chunks behind.
            self.chunks.insert(chunk + usize::from(index > 0), [item].into());
        } else {
            let mut upper = items.split_off(length / 2);
            match index.checked_sub(length / 2) {
                Some(index) => upper.insert(index, item),
                None => items.insert(index, item),
            }
            self.chunks.insert(chunk + 1, upper);
        }
    }

    pub fn remove(&mut self, slot: Slot) -> Option<T> {
        self.len -= 1;
        let items = &mut self.chunks[slot.chunk];
        let item = match slot.index {
            0 => items.pop_front(),
            index if index + 1 == items.len() => items.pop_back(),
            index => items.remove(index),
        };
        if items.is_empty() {
            self.chunks.remove(slot.chunk);
        } else if items.len() * 4 + 8 < items.capacity() {
            items.shrink_to(items.len() * 2);
        }
        item
    }

    pub fn pop_first_if(&mut self, test: impl FnOnce(&T) -> bool) -> Option<T> {
        test(self.first()?).then(|| self.remove(Slot { chunk: 0, index: 0 }))?
    }

    /// Appends an item greater than all others.
    pub fn push(&mut self, item: T) {
        let (Ok(end) | Err(end)) = self.search(|_| Ordering::Less);
        self.insert(end, item);
    }
}
