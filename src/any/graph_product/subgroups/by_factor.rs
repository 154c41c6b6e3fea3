//! Subgroups of a direct product A × B.
//!
//! A subgroup H is an extension of its image P in A by its intersection K with B. The values that the relators of
//! P take in H generate K as a normal subgroup. If finitely many of their conjugates generate K, and both P and K
//! are decided, then so is H. No method can do without the first condition: by Mihailova's theorem, some subgroups
//! of F₂ × F₂ cannot be decided.

use std::collections::VecDeque;

use super::super::GraphProduct;
use super::super::piles::Piles;
use super::{Special, product_of_indices};
use crate::group::substitute;
use crate::word::SortStably;
use crate::{Error, Group, Membership, Order, Result, Subgroup, Subgroups, Word};

/// K may have so many generators, and two more for each of those of B and of H.
const SPARE_GENERATORS: usize = 16;

struct ByFactor {
    factors: [Special; 2],
    image: Subgroup<Piles>,
    /// The part in B of each generator of H.
    shadows: Vec<Piles>,
    kernel: Subgroup<Piles>,
    /// Each generator of K, in those of H.
    witnesses: Vec<Word>,
}

/// The subgroup, in a group with direct factors on these sets of vertices.
pub(super) fn subgroup(
    group: &GraphProduct,
    mut factors: Vec<Vec<usize>>,
    generators: Vec<Piles>,
) -> Result<Subgroup<Piles>> {
    // The exponents that are found in A are tried in B, so B gets the factors that may take towers.
    factors.sort_stably_by(|vertices| vertices.len() == 1);
    let half = |factors: &[Vec<usize>]| {
        let mut vertices = factors.concat();
        vertices.sort_unstable();
        Special::new(group, vertices)
    };
    let factors = [half(&factors[..factors.len() / 2])?, half(&factors[factors.len() / 2..])?];
    let parts = |factor: &Special| generators.iter().map(|g| factor.retracted(g.clone())).collect();
    let (images, shadows): (Result<Vec<_>>, Result<Vec<_>>) = (parts(&factors[0]), parts(&factors[1]));
    let (image, shadows, second) = (factors[0].group.subgroup(&images?)?, shadows?, &factors[1].group);

    let (mut kernel, mut witnesses) = (second.subgroup(&[])?, Vec::new());
    let mut waiting = VecDeque::from(image.relators()?);
    while let Some(word) = waiting.pop_front() {
        let value = substitute(second, &shadows, &word)?;
        if kernel.contains(&value)? {
            continue;
        }
        if witnesses.len() >= SPARE_GENERATORS + 2 * (second.rank() + generators.len()) {
            return Err(Error::no_method("there is no method for this subgroup of a direct product"));
        }
        kernel = second.subgroup(&[kernel.generators(), &[value]].concat())?;
        for letter in (0..generators.len()).map(Word::letter) {
            waiting.extend([word.conjugated(&letter), word.conjugated(&letter.inverse())]);
        }
        witnesses.push(word);
    }
    Ok(Subgroup::new(generators, ByFactor { factors, image, shadows, kernel, witnesses }))
}

impl ByFactor {
    /// The parts of g in A and in B.
    fn parts(&self, g: &Piles) -> Result<[Piles; 2]> {
        let [first, second] = self.factors.each_ref().map(|factor| factor.retracted(factor.whole.copy(g)?));
        Ok([first?, second?])
    }

    /// The part in B of a word in the generators of H.
    fn shadow(&self, word: &Word) -> Result<Piles> {
        substitute(&self.factors[1].group, &self.shadows, word)
    }

    /// A word for some h in H that has the same part in A as g, and g h⁻¹.
    fn lowered(&self, g: &Piles) -> Result<Option<(Word, Piles)>> {
        let [a, mut b] = self.parts(g)?;
        let Some(word) = self.image.express(&a)? else { return Ok(None) };
        self.factors[1].group.multiply(&mut b, self.shadow(&word.inverse())?)?;
        Ok(Some((word, b)))
    }

    /// An element of K, in the generators of H.
    fn in_kernel(&self, k: &Piles) -> Result<Option<Word>> {
        let circuit = self.factors[1].group.circuit();
        self.kernel.express(k)?.map(|word| word.substitute(&self.witnesses, circuit)).transpose()
    }
}

impl Membership<Piles> for ByFactor {
    fn contains(&self, g: &Piles) -> Result<bool> {
        self.lowered(g)?.map_or(Ok(false), |(_, rest)| self.kernel.contains(&rest))
    }

    fn express(&self, g: &Piles) -> Result<Option<Word>> {
        let Some((word, rest)) = self.lowered(g)? else { return Ok(None) };
        Ok(self.in_kernel(&rest)?.map(|start| start.then(&word)))
    }

    /// Those of K, and the value in K of each relator of P and of each conjugate of a generator of K.
    fn relators(&self) -> Result<Vec<Word>> {
        let (circuit, mut relators) = (self.factors[1].group.circuit(), Vec::new());
        for relator in self.kernel.relators()? {
            relators.push(relator.substitute(&self.witnesses, circuit)?);
        }
        let mut members = self.image.relators()?;
        for letter in (0..self.shadows.len()).map(Word::letter) {
            members.extend(self.witnesses.iter().map(|witness| witness.conjugated(&letter)));
        }
        for word in members {
            let value = self.in_kernel(&self.shadow(&word)?)?;
            relators.push(word.then(&value.ok_or(Error::Internal("a kernel is not normal"))?.inverse()));
        }
        relators.retain(|relator| !relator.is_empty());
        Ok(relators)
    }

    /// The representative in A leaves a coset of K in B.
    fn representative(&self, g: &Piles) -> Result<Piles> {
        let ([first, second], [mut a, mut b]) = (&self.factors, self.parts(g)?);
        let chosen_in_a = self.image.representative(&a)?;
        first.group.invert(&mut a)?;
        first.group.multiply(&mut a, chosen_in_a.clone())?;
        let way =
            self.image.express(&a)?.ok_or(Error::Internal("a representative lies outside its coset"))?;
        second.group.multiply(&mut b, self.shadow(&way)?)?;
        let mut chosen = first.whole.identity();
        first.append(&mut chosen, chosen_in_a)?;
        second.append(&mut chosen, self.kernel.representative(&b)?).map(|()| chosen)
    }

    fn index(&self) -> Result<Order> {
        product_of_indices(self.image.index(), self.kernel.index(), self.factors[0].group.circuit())
    }
}
