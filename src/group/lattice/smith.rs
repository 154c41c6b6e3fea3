//! The Smith and Hermite normal forms of an integer matrix.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, Zero};

use crate::limits::Lease;
use crate::{Budget, Result};

pub type Row = Vec<BigInt>;

/// Invertible U and V for which U A V is diagonal. The diagonal entries need not divide each other.
#[derive(Debug)]
pub struct Smith {
    /// One for each column. They are not negative, and the zeros come last.
    pub diagonal: Row,
    /// The first columns of U, as many as were asked for.
    pub left: Vec<Row>,
    /// The columns of V.
    pub right: Vec<Row>,
    /// The rows of V⁻¹.
    pub right_inverse: Vec<Row>,
    _lease: Lease,
}

/// rows[target] ← rows[target] − factor · rows[source].
fn subtract(rows: &mut [Row], target: usize, factor: &BigInt, source: usize) {
    let mut row = std::mem::take(&mut rows[target]);
    for (entry, other) in row.iter_mut().zip(&rows[source]).filter(|pair| !pair.1.is_zero()) {
        *entry -= factor * other;
    }
    rows[target] = row;
}

fn negate(row: &mut Row) {
    row.iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
}

fn identity(rows: usize, columns: usize) -> Vec<Row> {
    (0..rows).map(|row| (0..columns).map(|column| u8::from(row == column).into()).collect()).collect()
}

fn bytes(rows: &[Row]) -> usize {
    rows.iter().flatten().map(|entry| size_of::<BigInt>() + entry.bits() as usize / 8).sum()
}

/// The quotient that leaves the least remainder.
pub fn nearest_quotient(value: &BigInt, divisor: &BigInt) -> BigInt {
    let size = divisor.abs();
    (value * 2_u8 + &size - 1_u8).div_floor(&(size * 2_u8)) * divisor.signum()
}

impl Smith {
    /// The form of the matrix with these rows, with `tracked` columns of U.
    pub fn new(mut rows: Vec<Row>, columns: usize, tracked: usize, budget: &Budget) -> Result<Self> {
        let mut lease = budget.lease();
        let entries = (2 * columns + rows.len()).saturating_mul(columns + tracked);
        lease.resize(entries.saturating_mul(size_of::<BigInt>()))?;
        let mut left = identity(rows.len(), tracked);
        let mut right = identity(columns, columns);
        let mut right_inverse = right.clone();
        let mut diagonal = Vec::new();

        // The least entry goes to the corner and reduces its row and its column, until they are clear.
        while let Some((row, column)) = least_entry(&rows, diagonal.len()) {
            let corner = diagonal.len();
            budget.check()?;
            rows.swap(corner, row);
            left.swap(corner, row);
            rows.iter_mut().for_each(|row| row.swap(corner, column));
            right.swap(corner, column);
            right_inverse.swap(corner, column);
            if rows[corner][corner].is_negative() {
                negate(&mut rows[corner]);
                negate(&mut left[corner]);
            }
            let pivot = rows[corner][corner].clone();
            let mut is_clear = true;
            for row in corner + 1..rows.len() {
                let factor = nearest_quotient(&rows[row][corner], &pivot);
                if !factor.is_zero() {
                    subtract(&mut rows, row, &factor, corner);
                    subtract(&mut left, row, &factor, corner);
                }
                is_clear &= rows[row][corner].is_zero();
            }
            if is_clear {
                for (column, entry) in rows[corner].iter_mut().enumerate().skip(corner + 1) {
                    let factor = nearest_quotient(entry, &pivot);
                    if !factor.is_zero() {
                        *entry -= &factor * &pivot;
                        subtract(&mut right, column, &factor, corner);
                        subtract(&mut right_inverse, corner, &-factor, column);
                    }
                    is_clear &= entry.is_zero();
                }
            }
            if is_clear {
                diagonal.push(pivot);
            } else {
                lease.resize(
                    [&rows, &left, &right, &right_inverse].map(|matrix| bytes(matrix)).iter().sum(),
                )?;
            }
        }
        diagonal.resize(columns, BigInt::ZERO);
        Ok(Self { diagonal, left, right, right_inverse, _lease: lease })
    }
}

/// The place of a least entry other than zero, from the row and the column `corner` on.
fn least_entry(rows: &[Row], corner: usize) -> Option<(usize, usize)> {
    let mut least: Option<(&BigInt, (usize, usize))> = None;
    for (row, entries) in rows.iter().enumerate().skip(corner) {
        for (column, entry) in entries.iter().enumerate().skip(corner) {
            if entry.bits() == 1 {
                return Some((row, column));
            }
            if !entry.is_zero() && least.is_none_or(|least| entry.magnitude() < least.0.magnitude()) {
                least = Some((entry, (row, column)));
            }
        }
    }
    least.map(|least| least.1)
}

/// A basis of the lattice that the rows span, as (column, row) from the last column down, where each
/// row ends in a positive entry at its column.
pub fn hermite(mut rows: Vec<Row>, columns: usize, budget: &Budget) -> Result<Vec<(usize, Row)>> {
    let mut basis = Vec::new();
    for column in (0..columns).rev() {
        loop {
            let active: Vec<usize> = (0..rows.len()).filter(|&row| !rows[row][column].is_zero()).collect();
            let Some(&least) = active.iter().min_by_key(|&&row| rows[row][column].magnitude()) else { break };
            if active.len() == 1 {
                let mut row = rows.swap_remove(least);
                if row[column].is_negative() {
                    negate(&mut row);
                }
                basis.push((column, row));
                break;
            }
            budget.check()?;
            budget.admit(bytes(&rows))?;
            for row in active.into_iter().filter(|&row| row != least) {
                let factor = nearest_quotient(&rows[row][column], &rows[least][column]);
                subtract(&mut rows, row, &factor, least);
            }
        }
    }
    Ok(basis)
}
