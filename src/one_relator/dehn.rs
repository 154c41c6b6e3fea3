//! Dehn's algorithm: wherever more than half of the relator occurs, put the rest in its place.
//!
//! That never changes the element. For a relator that is a proper power it also decides the word
//! problem, by Newman's spelling theorem.

use rustc_hash::FxHashMap;

use crate::word::{gather, spell_out};
use crate::{Budget, Result, Word};

/// Longer words are left as they are.
const MOST_LETTERS: usize = 1 << 24;
/// The base of the rolling hash that finds the places to compare.
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Debug)]
pub struct Dehn {
    /// The relator twice, and its inverse twice, letter by letter.
    turns: [Vec<i32>; 2],
    /// The length of the pieces that are looked for.
    piece: usize,
    /// For the hash of each piece: the turn and the place where it starts.
    places: FxHashMap<u64, Vec<(usize, usize)>>,
    /// `BASE` to the length of a piece.
    weight: u64,
}

fn roll(hash: u64, letter: i32) -> u64 {
    hash.wrapping_add(letter as u64).wrapping_mul(BASE)
}

impl Dehn {
    /// Prepares the algorithm for a cyclically reduced relator whose root has `period` letters, unless
    /// it is too long.
    pub fn new(relator: &Word, period: usize) -> Option<Self> {
        const LONGEST_RELATOR: usize = MOST_LETTERS / 256;
        let length = Some(relator.letter_count()).filter(|length| (1..=LONGEST_RELATOR).contains(length))?;
        let turns = [relator, &relator.inverse()].map(|word| spell_out(word).repeat(2));
        let piece = length / 2 + 1;
        let weight = BASE.wrapping_pow(piece as u32);
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for (turn, letters) in turns.iter().enumerate() {
            let mut hashes = vec![0];
            letters.iter().for_each(|&letter| hashes.push(roll(hashes[hashes.len() - 1], letter)));
            for start in 0..period {
                places
                    .entry(hashes[start + piece].wrapping_sub(hashes[start].wrapping_mul(weight)))
                    .or_default()
                    .push((turn, start));
            }
        }
        Some(Self { turns, piece, places, weight })
    }

    /// An equal word in which there is no such piece, unless the word is too long to write out.
    pub fn shorten(&self, word: &Word, budget: &Budget) -> Result<Option<Word>> {
        if word.letter_count() > MOST_LETTERS {
            return Ok(None);
        }
        budget.admit(word.letter_count() * (2 * size_of::<i32>() + size_of::<u64>()) + word.bytes())?;
        let letters = spell_out(word).into_iter().map(|letter| (letter, ())).collect();
        let shortened = self.shorten_marked(letters, budget, |_, _| Ok(()))?;
        Ok(Some(gather(shortened.into_iter().map(|letter| letter.0))))
    }

    /// The same for letters that each carry a mark. `observe` sees each piece that is replaced, with the rest
    /// of the relator, and gives the mark of the new letters.
    pub fn shorten_marked<Mark: Copy>(
        &self,
        mut ahead: Vec<(i32, Mark)>,
        budget: &Budget,
        mut observe: impl FnMut(&[(i32, Mark)], &[i32]) -> Result<Mark>,
    ) -> Result<Vec<(i32, Mark)>> {
        let mut behind: Vec<(i32, Mark)> = Vec::new();
        let mut hashes = vec![0_u64];
        ahead.reverse();
        while let Some((letter, mark)) = ahead.pop() {
            budget.round()?;
            if behind.pop_if(|last| last.0 == -letter).is_some() {
                hashes.pop();
                continue;
            }
            hashes.push(roll(hashes[behind.len()], letter));
            behind.push((letter, mark));
            let Some(start) = behind.len().checked_sub(self.piece) else { continue };
            let hash = hashes[behind.len()].wrapping_sub(hashes[start].wrapping_mul(self.weight));
            for &(turn, place) in self.places.get(&hash).into_iter().flatten() {
                let (piece, rest) =
                    self.turns[turn][place..place + self.turns[turn].len() / 2].split_at(self.piece);
                if behind[start..].iter().map(|letter| &letter.0).eq(piece) {
                    let mark = observe(&behind[start..], rest)?;
                    behind.truncate(start);
                    hashes.truncate(start + 1);
                    ahead.extend(rest.iter().map(|letter| (-letter, mark)));
                    break;
                }
            }
        }
        Ok(behind)
    }
}
