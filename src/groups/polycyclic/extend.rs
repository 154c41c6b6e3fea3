//! Extending a polycyclic group N by a cyclic group ⟨x⟩.
//!
//! The extension exists exactly when x acts as an automorphism φ and, if x^m = w, when φ fixes w and φ^m is
//! conjugation by w. A map of N onto itself is an automorphism, since polycyclic groups are Hopfian.

use super::collect::{Automorphism, Collected, Series};
use super::subgroups::Echelon;
use crate::{Integer, Result, Word};

impl Series {
    /// Fills in the generator x, after all later ones, by the relations x u x⁻¹ = v for some pairs [u, v], and
    /// x^m = w. Tells whether those determine an extension. It need not be one in which all pairs hold.
    pub fn extend(&mut self, x: usize, pairs: &[[Word; 2]], power: Option<(Integer, Word)>) -> Result<bool> {
        let side = |side: usize| pairs.iter().map(|pair| self.evaluate(pair[side].syllables())).collect();
        let [us, vs]: [Result<Vec<Collected>>; 2] = [0, 1].map(side);
        let (us, vs) = (us?, vs?);
        let (Some(map), Some(inverse)) = (self.matching(x, &vs, &us)?, self.matching(x, &us, &vs)?) else {
            return Ok(false);
        };
        for y in x + 1..self.levels.len() {
            let letter = self.evaluate(&[(y, 1.into())])?;
            if self.apply(&map, &self.apply(&inverse, &letter.0)?.0)? != letter {
                return Ok(false);
            }
            for (left, right) in self.relations(y) {
                self.circuit.budget().round()?;
                let is_moved = |word: &Word| word.syllables().iter().any(|own| map.image(own.0).is_some());
                if (is_moved(&left) || is_moved(&right))
                    && self.apply(&map, left.syllables())? != self.apply(&map, right.syllables())?
                {
                    return Ok(false);
                }
            }
        }
        if let Some((m, w)) = power {
            let w = self.evaluate(w.syllables())?;
            if self.apply(&map, &w.0)? != w {
                return Ok(false);
            }
            for y in x + 1..self.levels.len() {
                let (letter, mut image) = (self.evaluate(&[(y, 1.into())])?, Collected::default());
                self.append_iterated(&mut image, &map, &m, letter.0.clone())?;
                if image != self.conjugate(&letter, &w)? {
                    return Ok(false);
                }
            }
            self.levels[x].power = Some((m, w));
        }
        self.levels[x].actions = [map, inverse];
        Ok(true)
    }

    /// The only map of the subgroup below x that can send each source to its target, if the sources generate it.
    fn matching(
        &self,
        x: usize,
        sources: &[Collected],
        targets: &[Collected],
    ) -> Result<Option<Automorphism>> {
        let (echelon, mut images) = (Echelon::new(self, sources)?, Vec::new());
        for y in x + 1..self.levels.len() {
            let Some(witness) = echelon.witness(self, &self.evaluate(&[(y, 1.into())])?)? else {
                return Ok(None);
            };
            let mut image = Collected::default();
            for (source, exponent) in witness.word(&self.circuit)?.syllables() {
                self.append_power(&mut image, &targets[*source], exponent)?;
            }
            images.push(Ok((y, image)));
        }
        self.automorphism(images.into_iter()).map(Some)
    }
}
