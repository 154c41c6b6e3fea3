//! Surface groups: two free groups, amalgamated along the curve that cuts off one handle.

use std::mem::replace;

use num_traits::Zero;

use super::{Free, FreeElement};
use crate::{
    AmalgamCosets, AmalgamatedProduct, Circuit, Group, Integer, NormalForms, Result, Spell, Syllables, Word,
};

/// A surface with one boundary curve: a free group, and a product w of commutators in it.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    free: Free,
    first_handle: usize,
    /// w and w⁻¹. Their letters have exponents ±1, and the first and the last differ.
    boundary: [FreeElement; 2],
}

/// `w^turns · rest`, so that the test for ⟨w⟩ reads each letter once and crossing copies nothing.
#[derive(Clone, Debug)]
pub(super) struct PieceElement {
    turns: Integer,
    rest: FreeElement,
}

impl Piece {
    fn new(first_handle: usize, handles: usize, reversed: bool, circuit: Circuit) -> Result<Self> {
        let free = Free::new(handles.saturating_mul(2), circuit)?;
        let word: Word =
            (0..handles).flat_map(|i| [(2 * i, 1), (2 * i + 1, 1), (2 * i, -1), (2 * i + 1, -1)]).collect();
        let mut boundary = [free.evaluate(&word)?, free.evaluate(&word.inverse())?];
        if reversed {
            boundary.reverse();
        }
        Ok(Self { free, first_handle, boundary })
    }

    /// n, if g = wⁿ.
    fn take_turns(&self, g: &mut PieceElement) -> Result<Option<Integer>> {
        for (side, turn) in [(0, 1), (1, -1)] {
            let curve = &self.boundary[side];
            while curve
                .syllables()
                .zip(g.rest.syllables().map(Some).chain([None]))
                .all(|(own, other)| Some(own) == other)
            {
                self.circuit().budget().check()?;
                let rest = replace(&mut g.rest, self.boundary[1 - side].clone());
                self.free.multiply(&mut g.rest, rest)?;
                g.turns = self.circuit().add(&g.turns, &turn.into())?;
            }
        }
        Ok(g.rest.is_empty().then(|| std::mem::take(&mut g.turns)))
    }

    fn turned(&self, turns: Integer) -> PieceElement {
        PieceElement { turns, rest: self.free.identity() }
    }

    fn written_out(&self, g: PieceElement) -> Result<FreeElement> {
        if g.turns.is_zero() {
            return Ok(g.rest);
        }
        let mut word = self.free.power(self.boundary[0].clone(), &g.turns)?;
        self.free.multiply(&mut word, g.rest).map(|()| word)
    }

    /// The one p in g ⟨w⟩ that does not end in w, and after which w does not cancel.
    fn representative(&self, g: &PieceElement) -> Result<PieceElement> {
        let ([curve, back], mut p) = (&self.boundary, self.written_out(g.clone())?);
        let ends_in = |p: &FreeElement, word: &FreeElement, letters: usize| {
            let mut own = p.syllables().rev();
            word.syllables().rev().take(letters).enumerate().all(|(place, (letter, exponent))| {
                // Only the leftmost letter may be part of a longer syllable.
                let agrees = |found: &Integer| {
                    found == exponent || (place + 1 == letters && found.sign() == exponent.sign())
                };
                own.next().is_some_and(|found| found.0 == letter && agrees(found.1))
            })
        };
        while ends_in(&p, back, 1) {
            self.free.multiply(&mut p, curve.clone())?;
        }
        let letters = curve.syllables().count();
        while ends_in(&p, curve, letters) {
            self.free.multiply(&mut p, back.clone())?;
        }
        Ok(p.into())
    }
}

impl From<FreeElement> for PieceElement {
    fn from(rest: FreeElement) -> Self {
        Self { turns: Integer::zero(), rest }
    }
}

impl Group for Piece {
    type Element = PieceElement;

    fn generators(&self) -> Vec<String> {
        let handles = self.first_handle..self.first_handle + self.free.rank() / 2;
        handles.flat_map(|handle| [format!("a{handle}"), format!("b{handle}")]).collect()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(Vec::new())
    }

    fn circuit(&self) -> &Circuit {
        self.free.circuit()
    }

    fn generator(&self, index: usize) -> Result<PieceElement> {
        self.free.generator(index).map(Into::into)
    }

    fn identity(&self) -> PieceElement {
        self.free.identity().into()
    }

    fn append(&self, g: &mut PieceElement, generator: usize, exponent: i64) -> Result<()> {
        self.free.append(&mut g.rest, generator, exponent)
    }

    fn multiply(&self, g: &mut PieceElement, mut h: PieceElement) -> Result<()> {
        if g.rest.is_empty() {
            g.turns = self.circuit().add(&g.turns, &std::mem::take(&mut h.turns))?;
        }
        self.free.multiply(&mut g.rest, self.written_out(h)?)
    }

    fn invert(&self, g: &mut PieceElement) -> Result<()> {
        let turns = self.circuit().negate(&std::mem::take(&mut g.turns))?;
        self.free.invert(&mut g.rest)?;
        self.multiply(g, self.turned(turns))
    }

    fn is_identity(&self, g: &PieceElement) -> Result<bool> {
        Ok(self.take_turns(&mut g.clone())?.is_some_and(|turns| turns.is_zero()))
    }

    fn power(&self, g: PieceElement, exponent: &Integer) -> Result<PieceElement> {
        self.free.power(self.written_out(g)?, exponent).map(Into::into)
    }
}

impl Spell for Piece {
    fn spell(&self, g: &PieceElement, out: &mut Syllables) -> Result<()> {
        self.free.spell(&self.written_out(g.clone())?, out)
    }
}

impl NormalForms for Piece {}

/// ⟨a₁, b₁, ..., a_g, b_g | \[a₁, b₁\] ... \[a_g, b_g\]⟩ for a genus g ≥ 2.
#[derive(Clone, Debug)]
pub(super) struct Surface {
    left: Piece,
    right: Piece,
}

impl Surface {
    pub fn new(genus: usize, circuit: Circuit) -> Result<Self> {
        Ok(Self {
            left: Piece::new(1, 1, false, circuit.clone())?,
            right: Piece::new(2, genus - 1, true, circuit)?,
        })
    }
}

impl AmalgamatedProduct for Surface {
    type Left = Piece;
    type Right = Piece;

    fn left(&self) -> &Piece {
        &self.left
    }

    fn right(&self) -> &Piece {
        &self.right
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        let curve = |piece: &Piece| piece.free.word(&piece.boundary[0]);
        Ok(vec![(curve(&self.left)?, curve(&self.right)?)])
    }

    fn to_right(&self, g: &mut PieceElement) -> Result<Option<PieceElement>> {
        Ok(self.left.take_turns(g)?.map(|turns| self.right.turned(turns)))
    }

    fn to_left(&self, g: &mut PieceElement) -> Result<Option<PieceElement>> {
        Ok(self.right.take_turns(g)?.map(|turns| self.left.turned(turns)))
    }
}

impl AmalgamCosets for Surface {
    fn left_representative(&self, g: &PieceElement) -> Result<PieceElement> {
        self.left.representative(g)
    }

    fn right_representative(&self, g: &PieceElement) -> Result<PieceElement> {
        self.right.representative(g)
    }
}
