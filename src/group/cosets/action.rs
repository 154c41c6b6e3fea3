//! The action of a group on finitely many cosets. It is stored by cycles, so exponents may be towers.

use super::{CosetTable, column};
use crate::group::Abbreviated;
use crate::limits::Lease;
use crate::word::Syllable;
use crate::{Circuit, Integer, Result, Word};

/// A permutation, as its cycles.
pub(super) struct Cycles {
    /// The cycles, one after another.
    points: Vec<u32>,
    places: Vec<Place>,
}

/// Where the cycle of a point starts, how long it is, and how far into it the point lies.
#[derive(Clone, Copy, Default)]
struct Place {
    start: u32,
    length: u32,
    offset: u32,
}

const POINT_BYTES: usize = size_of::<u32>() + size_of::<Place>();

impl Cycles {
    fn new(degree: usize, image: &dyn Fn(u32) -> Result<u32>) -> Result<Self> {
        let (mut points, mut places) = (Vec::with_capacity(degree), vec![Place::default(); degree]);
        for first in 0..degree as u32 {
            let (start, mut point) = (points.len(), first);
            while places[point as usize].length == 0 {
                places[point as usize].length = 1;
                points.push(point);
                point = image(point)?;
            }
            let length = (points.len() - start) as u32;
            for (offset, &point) in (0..).zip(&points[start..]) {
                places[point as usize] = Place { start: start as u32, length, offset };
            }
        }
        Ok(Self { points, places })
    }

    /// Returns the length of the cycle through a point.
    pub fn length(&self, point: u32) -> u64 {
        self.places[point as usize].length.into()
    }

    /// Returns the point that lies so many places further along the cycle.
    pub fn after(&self, point: u32, places: u64) -> u32 {
        let Place { start, length, offset } = self.places[point as usize];
        self.points[start as usize + ((u64::from(offset) + places) % u64::from(length)) as usize]
    }

    /// Returns the image of a point under a power of the permutation.
    pub fn image(&self, point: u32, exponent: &Integer, circuit: &Circuit) -> Result<u32> {
        circuit.budget().round()?;
        Ok(self.after(point, circuit.residue(exponent, self.length(point))?))
    }
}

/// The action on the right cosets of a subgroup, which itself is the coset 0.
pub(crate) struct Action {
    pub(super) generators: Vec<Cycles>,
    /// For each coset, the column of a letter that leads one step nearer to the coset 0.
    homeward: Vec<Option<u32>>,
    circuit: Circuit,
    _lease: Lease,
}

/// The permutation by which one word acts.
pub(crate) struct Acting<'a> {
    action: &'a Action,
    abbreviations: Vec<Cycles>,
    word: &'a [Syllable],
    _lease: Lease,
}

impl Action {
    /// Reads the action off a table that is complete and compact.
    pub(super) fn new(table: &CosetTable, rank: usize, circuit: &Circuit) -> Result<Self> {
        let degree = table.rows();
        let mut lease = circuit.budget().lease();
        lease.resize(degree * (rank + 1) * POINT_BYTES)?;
        let mut generators = Vec::new();
        for generator in 0..rank {
            generators.push(Cycles::new(degree, &|coset| Ok(table.image(coset, column(generator, false))))?);
        }
        let mut homeward = vec![None; degree];
        let (mut reached, mut next) = (vec![0], 0);
        while let Some(&coset) = reached.get(next) {
            next += 1;
            for letter in 0..2 * rank {
                let target = table.image(coset, letter);
                if target != 0 && homeward[target as usize].is_none() {
                    homeward[target as usize] = Some(letter as u32 ^ 1);
                    reached.push(target);
                }
            }
        }
        Ok(Self { generators, homeward, circuit: circuit.clone(), _lease: lease })
    }

    /// Returns the number of cosets.
    pub fn degree(&self) -> usize {
        self.homeward.len()
    }

    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// Returns the image of a coset under a generator.
    pub fn successor(&self, coset: u32, generator: usize) -> u32 {
        self.generators[generator].after(coset, 1)
    }

    /// Returns a shortest word that leads from a coset to the coset 0.
    pub fn way_home(&self, mut coset: u32) -> Result<Word> {
        let mut word = Word::default();
        while let Some(letter) = self.homeward[coset as usize] {
            let (generator, exponent) = (letter as usize / 2, [1, -1][letter as usize % 2]);
            coset = self.generators[generator].image(coset, &exponent.into(), &self.circuit)?;
            word.push(generator, exponent);
        }
        Ok(word)
    }

    /// Returns the permutation of a word. Each abbreviation is applied to every coset, once and for all.
    pub fn of<'a>(&'a self, word: &'a Abbreviated) -> Result<Acting<'a>> {
        let mut lease = self.circuit.budget().lease();
        lease.resize(word.meanings.len().saturating_mul(self.degree() * POINT_BYTES))?;
        let mut acting = Acting { action: self, abbreviations: Vec::new(), word: &word.word, _lease: lease };
        for meaning in &word.meanings {
            let cycles = Cycles::new(self.degree(), &|coset| acting.follow(coset, meaning))?;
            acting.abbreviations.push(cycles);
        }
        Ok(acting)
    }
}

impl Acting<'_> {
    pub fn image(&self, coset: u32) -> Result<u32> {
        self.follow(coset, self.word)
    }

    fn follow(&self, mut coset: u32, syllables: &[Syllable]) -> Result<u32> {
        let Action { generators, circuit, .. } = self.action;
        for (letter, exponent) in syllables {
            let cycles =
                generators.get(*letter).unwrap_or_else(|| &self.abbreviations[letter - generators.len()]);
            coset = cycles.image(coset, exponent, circuit)?;
        }
        Ok(coset)
    }
}
