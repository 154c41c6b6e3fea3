//! Felsch's strategy, with a share of that of Haselgrove, Leech and Trotter.
//!
//! Before another coset is defined, every relator is scanned through each new entry of the table. That
//! takes more steps for each coset, but a hard presentation needs far fewer of them. Alone it is slow to
//! reach the ends of long relators, so a third of the cosets are defined by tracing those.

use std::collections::VecDeque;

use super::hlt;
use super::table::{CosetTable, Relator, UNDEFINED, root_length};
use crate::Result;

/// So many of the latest narrow gaps are remembered.
const MOST_GAPS: usize = 256;

/// Narrow gaps are preferred only while one row in so many is full, so that no entry waits for ever.
const FILL_FACTOR: usize = 10;

struct Felsch<'a> {
    table: &'a mut CosetTable,
    /// For each column, the rotations of the relators and of their inverses that begin with it.
    rotations: Vec<Vec<&'a [usize]>>,
    /// The entries that begin a gap of two letters. A new coset there closes a relator at once.
    narrow_gaps: VecDeque<(u32, usize)>,
}

/// Tells whether the table became complete. Then every relator has been seen to fix every coset.
pub fn complete(table: &mut CosetTable, relators: &[Relator]) -> Result<bool> {
    // Each letter is kept twice in each direction, and begins a rotation in each.
    let letters: usize = relators.iter().map(|relator| relator.letters.len()).sum();
    let mut lease = table.budget().lease();
    lease.resize(letters.saturating_mul(4 * size_of::<usize>() + 2 * size_of::<&[usize]>()))?;
    let mut doubled = Vec::new();
    for Relator { letters, .. } in relators {
        let inverse: Vec<usize> = letters.iter().rev().map(|&column| table.inverses[column]).collect();
        doubled.extend([letters.repeat(2), inverse.repeat(2)]);
    }
    let mut rotations = vec![Vec::new(); table.columns];
    for twice in &doubled {
        for start in 0..root_length(twice) {
            rotations[twice[start]].push(&twice[start..start + twice.len() / 2]);
        }
    }

    table.deductions = Some(Vec::new());
    let is_full = Felsch { table, rotations, narrow_gaps: VecDeque::new() }.fill(relators)?;
    table.deductions = None;
    // One more pass proves the table right, whichever consequences were drawn on the way.
    Ok(is_full && hlt::complete(table, relators)?)
}

impl Felsch<'_> {
    /// Defines cosets until no entry is empty, and tells whether the bounds allowed that.
    fn fill(&mut self, relators: &[Relator]) -> Result<bool> {
        // The rows before `full` have no empty entry, and those before `traced` have closed every relator.
        let (mut full, mut traced) = (0, 0);
        let (mut defined_singly, mut defined_by_tracing) = (0, 0);
        while (full as usize) < self.table.rows() {
            if self.table.steps_left < 0 || self.table.rows() >= self.table.most_cosets {
                return Ok(false);
            }
            let is_empty = |&column: &usize| self.is_empty(full, column);
            let Some(column) = (0..self.table.columns).find(is_empty) else {
                full += 1;
                continue;
            };
            let rows = self.table.rows();
            if 2 * defined_by_tracing <= defined_singly && (traced as usize) < rows {
                for relator in relators {
                    self.table.trace(traced, relator, true);
                    self.draw_consequences()?;
                }
                traced += 1;
                defined_by_tracing += self.table.rows() - rows;
            } else {
                let gap = if rows / FILL_FACTOR <= full as usize { self.narrow_gap() } else { None };
                let (coset, column) = gap.unwrap_or((full, column));
                self.table.define(coset, column);
                self.draw_consequences()?;
                defined_singly += 1;
            }
            self.table.charge()?;
        }
        Ok(true)
    }

    fn is_empty(&self, coset: u32, column: usize) -> bool {
        self.table.is_live(coset) && self.table.get(coset, column) == UNDEFINED
    }

    /// Takes the oldest of the narrow gaps that are still open.
    fn narrow_gap(&mut self) -> Option<(u32, usize)> {
        while let Some((coset, column)) = self.narrow_gaps.pop_front() {
            if self.is_empty(coset, column) {
                return Some((coset, column));
            }
        }
        None
    }

    /// Scans the relators through each new entry, and through the entries that follow from that.
    fn draw_consequences(&mut self) -> Result<()> {
        while let Some((coset, column)) = self.table.deductions.as_mut().and_then(Vec::pop) {
            for rotation in &self.rotations[column] {
                if self.table.steps_left < 0 || !self.table.is_live(coset) {
                    break;
                }
                self.table.budget().round()?;
                if let Some((front, &[first, _])) = self.table.scan(coset, rotation, false) {
                    if self.narrow_gaps.len() == MOST_GAPS {
                        self.narrow_gaps.pop_front();
                    }
                    self.narrow_gaps.push_back((front, first));
                }
            }
        }
        Ok(())
    }
}
