//! Shortening words by some relators: wherever more than half of one occurs, the rest is put in its place.
//!
//! That never changes the element, takes linear time, and depends on nothing but the word. It decides nothing.

use rustc_hash::FxHashMap;

use super::spell_out;
use crate::limits::Lease;
use crate::{Budget, Integer, Result, Syllables, Word};

/// A longer relator is not used, and a higher power is passed on as it is.
const LONGEST_RELATOR: usize = 64;
/// Relators are used up to so many letters in all.
const MOST_LETTERS: usize = 2000;
/// About what a node of the tree takes.
const NODE_BYTES: usize = 64;

/// The pieces of the relators. Letters are those of [`spell_out`].
#[derive(Debug)]
pub(crate) struct Shortener {
    is_involution: Vec<bool>,
    /// A tree of the pieces, each read backwards from the node 0.
    children: FxHashMap<(u32, i32), u32>,
    /// For each node at which a piece ends, the shorter word that equals it, backwards.
    replacements: Vec<Option<Box<[i32]>>>,
    lease: Lease,
}

impl Shortener {
    pub fn new(rank: usize, relators: &[Word], budget: &Budget) -> Result<Self> {
        let mut is_involution = vec![false; rank];
        for square in relators.iter().filter(|relator| relator.len() == 1 && relator.letter_count() == 2) {
            is_involution[square.syllables()[0].0] = true;
        }
        let (children, lease) = (FxHashMap::default(), budget.lease());
        let mut shortener = Self { is_involution, children, replacements: vec![None], lease };
        let mut letters = 0;
        for relator in relators.iter().filter(|relator| relator.letter_count() <= LONGEST_RELATOR) {
            letters += relator.letter_count();
            if letters > MOST_LETTERS {
                break;
            }
            for word in [relator, &relator.inverse()] {
                let twice: Vec<i32> =
                    spell_out(word).repeat(2).iter().map(|&x| shortener.letter(x)).collect();
                let length = twice.len() / 2;
                for start in 0..length {
                    let (piece, rest) = twice[start..start + length].split_at(length / 2 + 1);
                    shortener.add(piece, rest);
                }
            }
            shortener.lease.resize(shortener.replacements.len() * NODE_BYTES)?;
        }
        Ok(shortener)
    }

    /// An involution is never written with a negative exponent.
    fn letter(&self, letter: i32) -> i32 {
        if self.is_involution[letter.unsigned_abs() as usize - 1] { letter.abs() } else { letter }
    }

    fn add(&mut self, piece: &[i32], rest: &[i32]) {
        let mut node = 0;
        for &letter in piece.iter().rev() {
            let fresh = self.replacements.len() as u32;
            node = *self.children.entry((node, letter)).or_insert(fresh);
            if node == fresh {
                self.replacements.push(None);
            }
        }
        self.replacements[node as usize] = Some(rest.iter().map(|&letter| self.letter(-letter)).collect());
    }

    /// Returns the length of the shortest piece in which a word ends, and its replacement.
    fn piece_at_end(&self, letters: &[i32]) -> Option<(usize, &[i32])> {
        let mut node = 0;
        for (passed, &letter) in letters.iter().rev().enumerate() {
            node = *self.children.get(&(node, letter))?;
            if let Some(replacement) = &self.replacements[node as usize] {
                return Some((passed + 1, replacement));
            }
        }
        None
    }

    /// Sends on the syllables that `spell` sends, shortened. High powers and letters beyond the generators stay
    /// as they are, and nothing is shortened across them.
    pub fn shorten(
        &self,
        spell: &mut dyn FnMut(&mut Syllables) -> Result<()>,
        out: &mut Syllables,
    ) -> Result<()> {
        let (mut behind, mut ahead) = (Vec::new(), Vec::new());
        let mut lease = self.lease.budget().lease();
        spell(&mut |generator, exponent| {
            let is_low = |n: &i64| n.unsigned_abs() <= LONGEST_RELATOR as u64;
            let low = exponent.as_inline().filter(|n| is_low(n) && generator < self.is_involution.len());
            let Some(low) = low else {
                send(&mut behind, out)?;
                return out(generator, exponent);
            };
            let letter = (generator as i32 + 1) * if low < 0 { -1 } else { 1 };
            ahead.resize(low.unsigned_abs() as usize, self.letter(letter));
            while let Some(letter) = ahead.pop() {
                lease.budget().round()?;
                if behind.pop_if(|last| *last == -letter).is_none() {
                    behind.push(letter);
                    if let Some((length, replacement)) = self.piece_at_end(&behind) {
                        behind.truncate(behind.len() - length);
                        ahead.extend_from_slice(replacement);
                    }
                }
            }
            let bytes = behind.capacity() * size_of::<i32>();
            if bytes > lease.bytes().max(LONGEST_RELATOR * NODE_BYTES) { lease.resize(bytes) } else { Ok(()) }
        })?;
        send(&mut behind, out)
    }
}

fn send(letters: &mut Vec<i32>, out: &mut Syllables) -> Result<()> {
    for run in letters.chunk_by(|x, y| x == y) {
        out(
            run[0].unsigned_abs() as usize - 1,
            Integer::from(run.len() as i64 * i64::from(run[0].signum())),
        )?;
    }
    letters.clear();
    Ok(())
}
