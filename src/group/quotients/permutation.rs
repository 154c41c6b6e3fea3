//! Permutations of a few points, and the groups that they generate.

use rustc_hash::FxHashSet;

use crate::group::Abbreviated;
use crate::{Circuit, Integer, Result};

pub const MOST_DEGREE: usize = 16;
/// The least common multiple of the numbers up to [`MOST_DEGREE`]. The order of every permutation divides it.
const PERIOD: u64 = 720_720;
/// About the steps of one product.
pub const PRODUCT_STEPS: usize = 8;

/// The image of each point. Products act from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Permutation(pub(super) [u8; MOST_DEGREE]);

impl Permutation {
    pub const IDENTITY: Self = Self([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

    fn image(self, point: usize) -> usize {
        self.0[point].into()
    }

    /// A number that tells permutations apart, and is 0 for the identity.
    pub fn code(self) -> u64 {
        self.0.iter().zip(0..).fold(0, |code, (image, point)| code << 4 | u64::from(image ^ point))
    }

    pub fn then(mut self, other: Self) -> Self {
        for image in &mut self.0 {
            *image = other.0[usize::from(*image) % MOST_DEGREE];
        }
        self
    }

    pub fn inverse(self) -> Self {
        let mut inverse = self;
        for point in 0..MOST_DEGREE {
            inverse.0[self.image(point)] = point as u8;
        }
        inverse
    }

    fn power(self, exponent: i32) -> Self {
        let mut square = if exponent < 0 { self.inverse() } else { self };
        let (mut power, mut rest) = (Self::IDENTITY, exponent.unsigned_abs());
        while rest > 1 {
            if rest % 2 == 1 {
                power = power.then(square);
            }
            (square, rest) = (square.then(square), rest / 2);
        }
        if rest == 1 { power.then(square) } else { power }
    }

    /// Returns the length of the cycle through each point, in ascending order.
    pub(super) fn cycle_type(self) -> [u8; MOST_DEGREE] {
        let mut lengths = [1; MOST_DEGREE];
        for (start, length) in lengths.iter_mut().enumerate() {
            let mut point = self.image(start);
            while point != start {
                (point, *length) = (self.image(point), *length + 1);
            }
        }
        lengths.sort_unstable();
        lengths
    }

    /// Tells whether the conjugacy class of this permutation under a group has at most `most` elements, and the
    /// other one is not among them. Also returns the steps taken.
    pub(super) fn is_in_another_class(self, other: Self, generators: &[Self], most: usize) -> (bool, usize) {
        let inverses: Vec<Self> = generators.iter().map(|generator| generator.inverse()).collect();
        let (mut class, mut seen, mut next) = (vec![self], FxHashSet::from_iter([self]), 0);
        while next < class.len() && class.len() <= most && !seen.contains(&other) {
            for (&generator, inverse) in generators.iter().zip(&inverses) {
                let conjugate = inverse.then(class[next]).then(generator);
                if seen.insert(conjugate) {
                    class.push(conjugate);
                }
            }
            next += 1;
        }
        (next == class.len() && !seen.contains(&other), 4 * PRODUCT_STEPS * next * generators.len())
    }
}

/// A word whose exponents are reduced so far that it is cheap to apply to permutations.
pub(crate) struct PermutationWord {
    /// As in [`Abbreviated::lines`].
    lines: Vec<Vec<(usize, i32)>>,
    /// About the steps that one evaluation takes.
    steps: usize,
}

impl PermutationWord {
    pub fn new(word: &Abbreviated, circuit: &Circuit) -> Result<Self> {
        let (mut lines, mut products) = (Vec::new(), 0);
        for line in word.lines() {
            let mut reduced = Vec::new();
            for (letter, exponent) in line {
                circuit.budget().round()?;
                let exponent = balanced_residue(exponent, PERIOD, circuit)?;
                products += 2 + 2 * exponent.unsigned_abs().max(1).ilog2() as usize;
                reduced.push((*letter, exponent));
            }
            lines.push(reduced);
        }
        Ok(Self { lines, steps: PRODUCT_STEPS * (products + 4) })
    }

    /// The word with these syllables.
    pub fn of_letters(letters: impl Iterator<Item = (usize, i32)>) -> Self {
        let line: Vec<_> = letters.collect();
        Self { steps: 2 * PRODUCT_STEPS * line.len(), lines: vec![line] }
    }

    /// Returns the value of the word, with these permutations for the generators.
    pub fn evaluate(&self, generators: &[Permutation], circuit: &Circuit) -> Result<Permutation> {
        circuit.budget().spend(self.steps)?;
        let mut letters = generators.to_vec();
        let mut product = Permutation::IDENTITY;
        for line in &self.lines {
            product = Permutation::IDENTITY;
            for &(letter, exponent) in line {
                product = product.then(letters[letter].power(exponent));
            }
            letters.push(product);
        }
        Ok(product)
    }
}

/// Returns the residue of least absolute value, for a modulus that divides [`PERIOD`].
pub(super) fn balanced_residue(exponent: &Integer, modulus: u64, circuit: &Circuit) -> Result<i32> {
    let residue = circuit.residue(exponent, modulus)?;
    Ok(residue as i32 - if 2 * residue > modulus { modulus as i32 } else { 0 })
}

/// A group of permutations as a chain of stabilisers, by the method of Schreier and Sims. Level k of the chain
/// is the subgroup that fixes the points before k.
pub(super) struct Chain {
    generators: [Vec<Permutation>; MOST_DEGREE],
    /// For each level k and each point in the orbit of k, an element of the level that takes that point to k.
    ways_back: [[Option<Permutation>; MOST_DEGREE]; MOST_DEGREE],
    /// About the steps that have been taken.
    pub steps: usize,
}

impl Chain {
    pub fn new(generators: &[Permutation]) -> Self {
        let ways_back = [[None; MOST_DEGREE]; MOST_DEGREE];
        let mut chain = Self { generators: Default::default(), ways_back, steps: MOST_DEGREE * MOST_DEGREE };
        for level in 0..MOST_DEGREE {
            chain.ways_back[level][level] = Some(Permutation::IDENTITY);
        }
        for &generator in generators {
            chain.add(0, generator);
        }
        chain
    }

    pub fn contains(&mut self, mut g: Permutation) -> bool {
        for level in 0..MOST_DEGREE {
            if g.image(level) != level {
                let Some(way_back) = self.ways_back[level][g.image(level)] else { return false };
                g = g.then(way_back);
                self.steps += PRODUCT_STEPS;
            }
        }
        true
    }

    pub fn order(&self) -> u64 {
        self.ways_back.iter().map(|orbit| orbit.iter().flatten().count() as u64).product()
    }

    /// Enlarges a level by an element that fixes the points before it. The deeper levels are complete before
    /// and after, so [`contains`](Self::contains) tells the truth about this level.
    fn add(&mut self, level: usize, generator: Permutation) {
        if self.contains(generator) {
            return;
        }
        self.generators[level].push(generator);
        let mut products: Vec<Permutation> = self.ways_back[level]
            .iter()
            .flatten()
            .map(|way_back| way_back.inverse().then(generator))
            .collect();
        while let Some(product) = products.pop() {
            self.steps += 4 * PRODUCT_STEPS;
            match self.ways_back[level][product.image(level)] {
                // By Schreier's lemma, these elements generate the next level.
                Some(way_back) => self.add(level + 1, product.then(way_back)),
                None => {
                    self.ways_back[level][product.image(level)] = Some(product.inverse());
                    products.extend(self.generators[level].iter().map(|&other| product.then(other)));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::scramble;

    #[test]
    fn a_chain_holds_the_elements_that_a_listing_finds() {
        let mut numbers = (0..).map(scramble);
        let mut random = |swaps: usize| {
            let mut g = Permutation::IDENTITY;
            for number in numbers.by_ref().take(swaps) {
                g.0.swap(number as usize % 6, (number >> 32) as usize % 6);
            }
            g
        };
        for case in 0..60 {
            let generators = [random(1 + case % 4), random(1 + case % 3)];
            let (mut elements, mut pending) = (FxHashSet::default(), vec![Permutation::IDENTITY]);
            while let Some(g) = pending.pop() {
                if elements.insert(g) {
                    pending.extend(generators.map(|generator| g.then(generator)));
                }
            }
            let mut chain = Chain::new(&generators);
            assert_eq!(chain.order(), elements.len() as u64, "{generators:?}");
            for g in (0..20).map(|swaps| random(swaps % 5)) {
                assert_eq!(chain.contains(g), elements.contains(&g), "{g:?} in {generators:?}");
            }
        }
    }
}
