//! A diagonal form of a sparse integer matrix, without the change of basis that [`smith`](super::smith)
//! keeps. The work depends on the entries that are not zero, and on how many more of them arise.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::circuit::Arithmetic;
use crate::limits::Lease;
use crate::{Circuit, Integer, Result, Word};

/// The bytes that a row or a column takes, and an entry without its digits.
const LINE_BYTES: usize = 640;
const ENTRY_BYTES: usize = 128;
/// The steps for changing an entry, beside one for each of its bytes.
const ENTRY_STEPS: usize = 64;

#[derive(Default)]
struct Row {
    /// The entries that are not zero, by their columns.
    entries: BTreeMap<usize, BigInt>,
    /// No entry has fewer bits than this.
    least_bits: u64,
}

struct Matrix<'a> {
    rows: Vec<Row>,
    /// The rows that have an entry in each column.
    columns: BTreeMap<usize, BTreeSet<usize>>,
    /// The rows that are not zero, as (least bits, length, row). Small pivots keep the entries small, and
    /// short rows keep the matrix sparse.
    queue: BTreeSet<(u64, usize, usize)>,
    circuit: &'a Circuit,
    lease: Lease,
}

/// The positive entries in a diagonal form of the matrix of exponent sums. They need not divide each other.
pub(crate) fn diagonal(relators: &[Word], circuit: &Circuit) -> Result<Vec<BigInt>> {
    let mut matrix = Matrix::of_exponent_sums(relators, circuit)?;
    let mut diagonal = Vec::new();
    // Each round either splits off a pivot, or leaves a remainder with fewer bits than any entry before.
    while let Some((row, column)) = matrix.pivot()? {
        let pivot = matrix.rows[row].entries[&column].clone();
        if matrix.reduce_column(row, column, &pivot)? && matrix.reduce_row(row, column, &pivot)? {
            matrix.add(row, column, -&pivot)?;
            diagonal.push(pivot.abs());
        }
    }
    Ok(diagonal)
}

fn bytes(entry: &BigInt) -> usize {
    if entry.is_zero() { 0 } else { ENTRY_BYTES + entry.bits() as usize / 8 }
}

impl<'a> Matrix<'a> {
    fn of_exponent_sums(relators: &[Word], circuit: &'a Circuit) -> Result<Self> {
        let lease = circuit.budget().lease();
        let mut matrix =
            Self { rows: Vec::new(), columns: BTreeMap::new(), queue: BTreeSet::new(), circuit, lease };
        for (row, relator) in relators.iter().enumerate() {
            // The sums are taken on the circuit, where towers can cancel.
            let mut sums = BTreeMap::<usize, Integer>::new();
            for (generator, exponent) in relator.syllables() {
                circuit.budget().round()?;
                circuit.add_to(sums.entry(*generator).or_default(), exponent.clone())?;
            }
            matrix.lease.resize(matrix.lease.bytes() + LINE_BYTES)?;
            matrix.rows.push(Row::default());
            for (column, sum) in sums {
                matrix.add(row, column, circuit.to_bigint(&sum)?)?;
            }
        }
        Ok(matrix)
    }

    /// Adds a number to an entry.
    fn add(&mut self, row: usize, column: usize, addend: BigInt) -> Result<()> {
        if addend.is_zero() {
            return Ok(());
        }
        self.circuit.budget().spend(ENTRY_STEPS + addend.bits() as usize / 8)?;
        let Row { entries, least_bits } = &mut self.rows[row];
        self.queue.remove(&(*least_bits, entries.len(), row));
        let old = entries.remove(&column).unwrap_or_default();
        let mut held = self.lease.bytes() - bytes(&old);
        let new = old + addend;
        held += bytes(&new);
        let rows_of_column = self.columns.entry(column).or_insert_with(|| {
            held += LINE_BYTES;
            BTreeSet::new()
        });
        if new.is_zero() {
            rows_of_column.remove(&row);
        } else {
            rows_of_column.insert(row);
            *least_bits = new.bits().min(*least_bits);
            entries.insert(column, new);
        }
        if !entries.is_empty() {
            self.queue.insert((*least_bits, entries.len(), row));
        }
        self.lease.resize(held)
    }

    /// The row and the column of an entry with the fewest bits, unless the matrix is zero.
    fn pivot(&mut self) -> Result<Option<(usize, usize)>> {
        while let Some((bound, length, row)) = self.queue.pop_first() {
            self.circuit.budget().spend(ENTRY_STEPS * length)?;
            let merit =
                |(column, entry): (&usize, &BigInt)| (entry.bits(), self.columns[column].len(), *column);
            let Some((bits, _, column)) = self.rows[row].entries.iter().map(merit).min() else { continue };
            self.rows[row].least_bits = bits;
            self.queue.insert((bits, length, row));
            if bits == bound {
                return Ok(Some((row, column)));
            }
        }
        Ok(None)
    }

    /// The quotient that leaves the least remainder, by a division that can be interrupted.
    fn quotient(&self, entry: &BigInt, pivot: &BigInt) -> Result<BigInt> {
        let (quotient, rest) = self.circuit.bigs().div_rem(entry, pivot)?;
        let is_far = rest.magnitude() * 2_u8 > *pivot.magnitude();
        Ok(if is_far { quotient + rest.signum() * pivot.signum() } else { quotient })
    }

    /// Subtracts multiples of the pivot's row from the others. Tells whether that clears its column.
    fn reduce_column(&mut self, row: usize, column: usize, pivot: &BigInt) -> Result<bool> {
        let entries = self.rows[row].entries.clone();
        for other in self.columns[&column].clone() {
            if other == row {
                continue;
            }
            let factor = -self.quotient(&self.rows[other].entries[&column], pivot)?;
            for (place, entry) in &entries {
                self.add(other, *place, self.circuit.bigs().multiply(&factor, entry)?)?;
            }
        }
        Ok(self.columns[&column].len() == 1)
    }

    /// Subtracts multiples of the pivot's column, which is clear, from the others. Tells whether that clears
    /// its row.
    fn reduce_row(&mut self, row: usize, column: usize, pivot: &BigInt) -> Result<bool> {
        for (place, entry) in self.rows[row].entries.clone() {
            if place != column {
                let factor = -self.quotient(&entry, pivot)?;
                self.add(row, place, self.circuit.bigs().multiply(&factor, pivot)?)?;
            }
        }
        Ok(self.rows[row].entries.len() == 1)
    }
}
