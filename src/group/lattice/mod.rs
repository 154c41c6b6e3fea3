//! Zⁿ modulo a lattice. In the basis of the Smith form it is a product of cyclic groups. Only small
//! multiples and remainders of a vector's entries are taken, so those may be towers.

mod elimination;
mod invariants;
mod smith;

use num_bigint::BigInt;
use num_traits::{One, Zero};

pub use invariants::AbelianInvariants;
pub(crate) use smith::Row;

use crate::circuit::Arithmetic;
use crate::{Circuit, Integer, Result, Word};
use smith::{Smith, hermite, nearest_quotient};

/// The entries of a vector that are not zero, each with its place.
pub(crate) type Sparse = Vec<(usize, Integer)>;

pub(crate) fn sparse(row: &Row, circuit: &Circuit) -> Result<Sparse> {
    let entries = row.iter().enumerate().filter(|entry| !entry.1.is_zero());
    entries.map(|(place, entry)| Ok((place, circuit.integer(entry)?))).collect()
}

/// One cyclic factor of Zⁿ modulo a lattice.
#[derive(Debug)]
pub(crate) struct CyclicFactor {
    /// Zero for an infinite one.
    pub order: Integer,
    /// The linear form that gives a vector's exponent in this factor.
    coordinate: Sparse,
    generator: Sparse,
}

/// Zⁿ modulo a lattice.
#[derive(Debug)]
pub(crate) struct Quotient {
    pub factors: Vec<CyclicFactor>,
    pub echelon: Vec<(usize, Row)>,
    pub smith: Smith,
    pub circuit: Circuit,
}

impl Quotient {
    /// Modulo the lattice that these rows span. Combinations of the first `tracked` are recorded.
    pub fn new(rows: Vec<Row>, rank: usize, tracked: usize, circuit: &Circuit) -> Result<Self> {
        let smith = Smith::new(rows.clone(), rank, tracked, circuit.budget())?;
        let mut factors = Vec::new();
        for place in 0..rank {
            factors.push(CyclicFactor {
                order: circuit.integer(&smith.diagonal[place])?,
                coordinate: sparse(&smith.right[place], circuit)?,
                generator: sparse(&smith.right_inverse[place], circuit)?,
            });
        }
        Ok(Self { factors, echelon: hermite(rows, rank, circuit.budget())?, smith, circuit: circuit.clone() })
    }

    /// The abelianisation of a presentation, and those of its relators that still say something there.
    pub fn by_relators(rank: usize, relators: Vec<Word>, circuit: &Circuit) -> Result<(Self, Vec<Word>)> {
        let (mut rows, mut kept) = (Vec::new(), Vec::new());
        for relator in relators {
            relator.check_generators(rank)?;
            let mut row = vec![BigInt::ZERO; rank];
            for (generator, exponent) in relator.syllables() {
                row[*generator] += circuit.to_bigint(exponent)?;
            }
            if !row.iter().all(Zero::is_zero) {
                circuit.budget().admit((rows.len() + 1).saturating_mul(size_of_val(&row[..])))?;
                rows.push(row);
                kept.push(relator);
            }
        }
        Ok((Self::new(rows, rank, 0, circuit)?, kept))
    }

    /// A basis of the homomorphisms to Z, each as its values on the generators.
    pub fn homomorphisms_to_z(&self) -> impl Iterator<Item = &Vec<BigInt>> {
        let smith = &self.smith;
        smith.diagonal.iter().zip(&smith.right).filter(|factor| factor.0.is_zero()).map(|factor| factor.1)
    }

    /// The exponent of a vector in a factor.
    pub fn coordinate(&self, factor: &CyclicFactor, vector: &[Integer]) -> Result<Integer> {
        let mut sum = Integer::zero();
        for (place, weight) in &factor.coordinate {
            self.circuit.add_to(&mut sum, self.circuit.multiply(&vector[*place], weight)?)?;
        }
        Ok(sum)
    }

    /// The least exponent of a vector in a factor.
    pub fn exponent(&self, factor: &CyclicFactor, vector: &[Integer]) -> Result<Integer> {
        if factor.order.is_one() {
            return Ok(Integer::zero());
        }
        let coordinate = self.coordinate(factor, vector)?;
        if factor.order.is_zero() {
            Ok(coordinate)
        } else {
            self.circuit.balanced_remainder(&coordinate, &factor.order)
        }
    }

    pub fn is_zero(&self, vector: &[Integer]) -> Result<bool> {
        for factor in &self.factors {
            if !self.exponent(factor, vector)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// One chosen vector of a class. Unless it holds a tower, its last entries are as small as can be.
    pub fn chosen(&self, vector: &[Integer]) -> Result<Vec<Integer>> {
        /// Longer entries than this are left as the Smith form gives them.
        const SHORT_BITS: f64 = 4096.0;
        let mut chosen = vec![Integer::zero(); vector.len()];
        for factor in &self.factors {
            let exponent = self.exponent(factor, vector)?;
            for (place, weight) in &factor.generator {
                self.circuit.add_to(&mut chosen[*place], self.circuit.multiply(&exponent, weight)?)?;
            }
        }
        let short: Option<Row> = chosen.iter().map(|entry| entry.to_short_bigint(SHORT_BITS)).collect();
        let Some(mut short) = short.filter(|_| !self.echelon.is_empty()) else { return Ok(chosen) };
        for (column, row) in &self.echelon {
            let factor = nearest_quotient(&short[*column], &row[*column]);
            short.iter_mut().zip(row).for_each(|(entry, other)| *entry -= &factor * other);
        }
        short.iter().map(|entry| self.circuit.integer(entry)).collect()
    }
}
