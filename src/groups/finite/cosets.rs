//! Finite groups from presentations, by the coset enumeration of Todd and Coxeter.
//!
//! Each coset in turn is traced through every relator, and new cosets fill the gaps (the strategy of
//! Haselgrove, Leech and Trotter). When the table is full, a look ahead traces the relators without
//! defining anything, and the cosets that it finds equal make room.

use std::sync::Arc;

use num_traits::ToPrimitive;

use super::{Finite, Table, admit_size, column};
use crate::budget::Lease;
use crate::{Circuit, Result, Word};

const UNDEFINED: u32 = u32::MAX;

/// A relator that is a power is traced once around each cycle of its root, from this length on.
const LONG_POWER: usize = 32;

/// An enumeration is not started unless its steps would let it trace all relators this often.
const LEAST_TRACES: i64 = 16;

/// A relator, as columns.
struct Relator {
    letters: Vec<usize>,
    /// For a long power, the length of its root and its bit in [`Enumeration::closed`].
    power: Option<(usize, u8)>,
}

struct Enumeration {
    columns: usize,
    /// The column of each column's inverse. An involution has one column for both.
    inverses: Vec<usize>,
    relators: Vec<Relator>,
    table: Vec<u32>,
    /// For each coset, an earlier one that it has turned out to be, or itself.
    merged: Vec<u32>,
    /// For each coset, the long powers that are known to lead from it back to it.
    closed: Vec<u8>,
    live: usize,
    most_cosets: usize,
    /// The table entries that may still be looked at.
    steps_left: i64,
    lease: Lease,
}

/// Returns the group, if the enumeration ends within so many cosets at once and so many steps. What is
/// left of the steps is handed back.
pub fn enumerate(
    rank: usize,
    relators: &[Word],
    most_cosets: usize,
    steps_left: &mut i64,
    circuit: &Circuit,
) -> Result<Option<Finite>> {
    let letters = relators.iter().map(Word::letter_count).fold(0, usize::saturating_add);
    if letters.to_i64().is_none_or(|letters| letters > *steps_left / LEAST_TRACES) {
        return Ok(None);
    }
    circuit.budget().admit(letters * size_of::<usize>())?;
    let is_square = |relator: &Word| relator.len() == 1 && relator.letter_count() == 2;
    let (mut own_columns, mut inverses) = (Vec::new(), Vec::new());
    for generator in 0..rank {
        let first = inverses.len();
        let is_involution = relators.iter().any(|relator| is_square(relator) && relator.mentions(generator));
        inverses.extend(if is_involution { vec![first] } else { vec![first + 1, first] });
        own_columns.extend([first, inverses[first]]);
    }
    let mut traced = Vec::new();
    let mut bits = (0..u8::BITS).map(|place| 1 << place);
    for relator in relators.iter().filter(|relator| !is_square(relator)) {
        let mut path = Vec::new();
        for (generator, exponent) in relator.syllables() {
            let count = exponent.to_isize().map_or(0, isize::unsigned_abs);
            path.resize(path.len() + count, own_columns[column(*generator, exponent.sign().is_lt())]);
        }
        let is_period = |&period: &usize| {
            path.len().is_multiple_of(period) && path[period..] == path[..path.len() - period]
        };
        let period = (1..=path.len() / 4).filter(|_| path.len() >= LONG_POWER).find(is_period);
        traced.push(Relator { power: period.and_then(|period| Some((period, bits.next()?))), letters: path });
    }
    traced.sort_by_key(|relator| relator.letters.len());

    let mut enumeration = Enumeration {
        columns: inverses.len(),
        table: vec![UNDEFINED; inverses.len()],
        inverses,
        relators: traced,
        merged: vec![0],
        closed: vec![0],
        live: 1,
        most_cosets: admit_size(most_cosets.saturating_add(letters))
            .map_or(i32::MAX as usize / 2, |_| most_cosets),
        steps_left: *steps_left,
        lease: circuit.budget().lease(),
    };
    let is_complete = enumeration.run()?;
    *steps_left = enumeration.steps_left;
    if !is_complete {
        return Ok(None);
    }
    let action = |coset, column: usize| enumeration.get(coset, own_columns[column]);
    let table = Arc::new(Table::new(rank, enumeration.merged.len(), action, circuit)?);
    Ok(Some(Finite { table, relators: Some(relators.into()), circuit: circuit.clone() }))
}

impl Enumeration {
    fn get(&self, coset: u32, column: usize) -> u32 {
        self.table[coset as usize * self.columns + column]
    }

    fn set(&mut self, coset: u32, column: usize, target: u32) {
        self.table[coset as usize * self.columns + column] = target;
    }

    fn join(&mut self, coset: u32, column: usize, target: u32) {
        self.set(coset, column, target);
        self.set(target, self.inverses[column], coset);
    }

    fn is_live(&self, coset: u32) -> bool {
        self.merged[coset as usize] == coset
    }

    /// Tells whether the table became complete.
    fn run(&mut self) -> Result<bool> {
        let relators = std::mem::take(&mut self.relators);
        let mut coset = 0;
        while (coset as usize) < self.merged.len() {
            if self.steps_left < 0 {
                return Ok(false);
            }
            self.lease.budget().check_round(coset as usize)?;
            if self.merged.len() >= self.most_cosets {
                self.look_ahead(&relators, coset)?;
                coset = self.compact(coset);
                // With little room gained, the next look would come too soon to pay.
                if self.live > self.most_cosets / 8 * 7 {
                    return Ok(false);
                }
                continue;
            }
            for relator in &relators {
                self.trace(coset, relator, true);
            }
            for column in 0..self.columns {
                if self.is_live(coset) && self.get(coset, column) == UNDEFINED {
                    self.define(coset, column);
                }
            }
            let bytes = size_of_val(&self.table[..]) + size_of_val(&self.merged[..]) + self.closed.len();
            if bytes > self.lease.bytes() {
                self.lease.resize(bytes + bytes / 16)?;
            }
            coset += 1;
        }
        Ok(true)
    }

    fn look_ahead(&mut self, relators: &[Relator], from: u32) -> Result<()> {
        for coset in from..self.merged.len() as u32 {
            self.lease.budget().check_round(coset as usize)?;
            if self.steps_left < 0 {
                break;
            }
            for relator in relators {
                self.trace(coset, relator, false);
            }
        }
        Ok(())
    }

    fn define(&mut self, coset: u32, column: usize) {
        let fresh = self.merged.len() as u32;
        self.merged.push(fresh);
        self.closed.push(0);
        self.table.resize(self.table.len() + self.columns, UNDEFINED);
        self.live += 1;
        self.steps_left -= self.columns as i64;
        self.join(coset, column, fresh);
    }

    /// Follows a relator from a coset, forwards and backwards, and draws the conclusion where the
    /// two meet. A wider gap is filled with new cosets, if that is allowed.
    fn trace(&mut self, coset: u32, relator: &Relator, may_define: bool) {
        if !self.is_live(coset)
            || relator.power.is_some_and(|(_, bit)| self.closed[coset as usize] & bit != 0)
        {
            return;
        }
        let mut front = coset;
        let mut back = coset;
        let mut gap = &relator.letters[..];
        loop {
            while let [first, rest @ ..] = gap
                && self.get(front, *first) != UNDEFINED
            {
                (front, gap) = (self.get(front, *first), rest);
            }
            while let [rest @ .., last] = gap
                && self.get(back, self.inverses[*last]) != UNDEFINED
            {
                (back, gap) = (self.get(back, self.inverses[*last]), rest);
            }
            match gap {
                [] => self.identify(front, back),
                [only] => self.join(front, *only, back),
                [first, ..] if may_define => {
                    self.define(front, *first);
                    continue;
                }
                _ => {}
            }
            self.steps_left -= (relator.letters.len() - gap.len()) as i64 + 2;
            if gap.len() <= 1 {
                self.mark_cycle(coset, relator);
            }
            return;
        }
    }

    /// If wⁿ leads from a coset c back to c, then it does so from each c w^k.
    fn mark_cycle(&mut self, coset: u32, relator: &Relator) {
        let Some((period, bit)) = relator.power else { return };
        let mut coset = self.survivor(coset);
        for root in relator.letters.chunks(period) {
            self.closed[coset as usize] |= bit;
            coset = root.iter().fold(coset, |coset, &column| self.get(coset, column));
        }
        self.steps_left -= relator.letters.len() as i64;
    }

    /// The live coset that this one has turned out to be.
    fn survivor(&mut self, mut coset: u32) -> u32 {
        while !self.is_live(coset) {
            let next = self.merged[self.merged[coset as usize] as usize];
            self.merged[coset as usize] = next;
            coset = next;
        }
        coset
    }

    /// Marks the later of two cosets as the earlier, and notes that its row is still to be moved.
    fn merge(&mut self, first: u32, second: u32, lost: &mut Vec<u32>) {
        let (first, second) = (self.survivor(first), self.survivor(second));
        if first != second {
            self.merged[first.max(second) as usize] = first.min(second);
            self.closed[first.min(second) as usize] |= self.closed[first.max(second) as usize];
            self.live -= 1;
            lost.push(first.max(second));
        }
    }

    /// Makes two cosets one, with all that follows from it.
    fn identify(&mut self, first: u32, second: u32) {
        if first == second {
            return;
        }
        let (mut lost, mut next) = (Vec::new(), 0);
        self.merge(first, second, &mut lost);
        while let Some(&coset) = lost.get(next) {
            next += 1;
            self.steps_left -= 4 * self.columns as i64;
            for column in 0..self.columns {
                let target = self.get(coset, column);
                let inverse = self.inverses[column];
                if target == UNDEFINED {
                    continue;
                }
                self.set(target, inverse, UNDEFINED);
                let (source, target) = (self.survivor(coset), self.survivor(target));
                match (self.get(source, column), self.get(target, inverse)) {
                    (UNDEFINED, UNDEFINED) => self.join(source, column, target),
                    (UNDEFINED, known) => self.merge(source, known, &mut lost),
                    (known, _) => self.merge(target, known, &mut lost),
                }
            }
        }
    }

    /// Closes the gaps that lost cosets have left. Gives the new number of the first live coset
    /// from `place` on.
    fn compact(&mut self, place: u32) -> u32 {
        let mut numbers = Vec::with_capacity(self.merged.len());
        let mut count = 0;
        for coset in 0..self.merged.len() as u32 {
            numbers.push(count);
            count += u32::from(self.is_live(coset));
        }
        for coset in 0..self.merged.len() as u32 {
            if self.is_live(coset) {
                self.closed[numbers[coset as usize] as usize] = self.closed[coset as usize];
                for column in 0..self.columns {
                    let target = numbers.get(self.get(coset, column) as usize).copied();
                    self.set(numbers[coset as usize], column, target.unwrap_or(UNDEFINED));
                }
            }
        }
        self.steps_left -= self.table.len() as i64;
        self.table.truncate(count as usize * self.columns);
        self.closed.truncate(count as usize);
        self.merged = (0..count).collect();
        numbers[place as usize]
    }
}
