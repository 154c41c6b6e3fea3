//! A half of Higman's group, on words in the generators of the whole.
//!
//! The half acts on its Bass–Serre tree, and F on a subtree S. The *walls* of the complex are copies of F's own
//! tree, and each copy g S is the side of a wall.

use crate::circuit::Arithmetic;
use crate::groups::higman::Higman;
use crate::groups::higman::path::{Path, PathElement};
use crate::groups::{FreeElement, Semidirect};
use crate::word::Syllable;
use crate::{Circuit, Group, Hnn, Integer, Result, Spell, Word};

/// The path on the generators c₀, ..., c_(top + 1).
#[derive(Clone, Copy)]
pub struct Half<'a> {
    group: &'a Higman,
    is_left: bool,
}

impl<'a> Half<'a> {
    pub fn left(group: &'a Higman) -> Self {
        Self { group, is_left: true }
    }

    pub fn right(group: &'a Higman) -> Self {
        Self { group, is_left: false }
    }

    pub fn other(self) -> Self {
        Self { is_left: !self.is_left, ..self }
    }

    fn path(self) -> &'a Path<Circuit> {
        let halves = self.group.amalgam.definition();
        if self.is_left { &halves.left.0 } else { &halves.right.0 }
    }

    pub fn circuit(self) -> &'a Circuit {
        self.group.circuit()
    }

    pub fn vertex_group(self) -> &'a Semidirect {
        self.path().edges().base()
    }

    /// The last vertex.
    fn top(self) -> u32 {
        if self.is_left { self.group.f() as u32 - 3 } else { 1 }
    }

    /// The index of cᵢ in the whole group.
    pub fn generator(self, own: usize) -> usize {
        if self.is_left { own } else { self.group.amalgam.definition().in_whole(own) }
    }

    /// The i for which a generator of the whole group is cᵢ.
    pub fn own(self, generator: usize) -> usize {
        if self.is_left { generator } else { self.group.amalgam.definition().to_right_half(generator) }
    }

    /// The vertex whose group has this generator of F.
    pub fn vertex_with(self, generator: usize) -> u32 {
        if self.own(generator) == 0 { 0 } else { self.top() }
    }

    fn evaluate(self, word: &Word) -> Result<PathElement<Integer>> {
        let mut g = self.path().identity();
        for (generator, exponent) in word.syllables() {
            self.circuit().budget().round()?;
            self.path().times_letter(&mut g, self.own(*generator) as u32, exponent.clone())?;
        }
        Ok(g)
    }

    fn spell_free(self, g: &FreeElement) -> Word {
        let generator = |letter| self.generator(self.path().end_generator(letter == 1) as usize);
        g.syllables().map(|(letter, exponent)| (generator(letter), exponent.clone())).collect()
    }

    /// The same element as a word in the two generators of F, if it lies there.
    pub fn in_free(self, word: &Word) -> Result<Option<Word>> {
        Ok(self.path().as_free(self.evaluate(word)?)?.map(|g| self.spell_free(&g)))
    }

    /// Finds the gate at which S is entered from the gate `from` of g S. A gate is given by the generator of F
    /// that fixes it. Returns that gate, with c in F and r such that g = c r, and the gate is c's copy.
    pub fn gate(self, g: &Word, from: usize) -> Result<(usize, Word, Word)> {
        let (path, top, mut rest) = (self.path(), self.top(), self.evaluate(g)?);
        let (passed, vertex) = path.project(&mut rest, self.vertex_with(from))?;
        // An inner vertex stands for one end of its copy of the path. Where S and g S share an end, that one is
        // taken, so that all which they share has one gate.
        let is_top =
            vertex == top || (vertex > 0 && self.seen_from_beyond(&rest, top)?.without_edges().is_some());
        let gate = self.generator(if is_top { top as usize + 1 } else { 0 });
        Ok((gate, self.spell_free(&passed), path.word(&rest)?.renamed(|own| self.generator(own))))
    }

    /// An element of F r⁻¹ whose walk leads from the nearest vertex of r S to this vertex of S.
    fn seen_from_beyond(self, r: &PathElement<Integer>, vertex: u32) -> Result<PathElement<Integer>> {
        let mut inverse = self.path().inverse(r)?;
        self.path().project(&mut inverse, vertex).map(|_| inverse)
    }

    /// In a half on three generators, c₁^m if g⁻¹ lies in F c₁^m F and q does not divide m, up to factors q
    /// that the double coset does not tell apart. Then S and g S share infinitely many edges. For any other
    /// g outside F, they have a bridge, or they share what one gate stands for.
    pub fn middle_syllable(self, g: &Word) -> Result<Option<Syllable>> {
        if self.top() > 1 {
            return Ok(None);
        }
        let (bs, z, mut rest) = (self.vertex_group(), self.circuit(), self.evaluate(g)?);
        let (_, vertex) = self.path().project(&mut rest, 0)?;
        let Some(mut d) = self.seen_from_beyond(&rest, vertex)?.without_edges().cloned() else {
            return Ok(None);
        };
        let m = if vertex == 1 {
            let [u, ..] = bs.parts(&d)?;
            u
        } else if let Some((_, m)) = bs.take_a_then_t(&mut d)? {
            m
        } else if let Some((m, _)) = bs.take_t_then_a(&mut d)? {
            m
        } else {
            return Ok(None);
        };
        Ok(Some((self.generator(1), z.shift_right(&m, &z.valuation(&m)?)?)))
    }
}
