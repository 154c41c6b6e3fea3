//! The table of a coset enumeration, and the moves that every strategy makes in it.

use num_traits::ToPrimitive;

use crate::limits::{BOX_OVERHEAD, Lease};
use crate::word::SortStably;
use crate::{Budget, Result, Word};

pub const UNDEFINED: u32 = u32::MAX;

/// A relator that is a power is traced once around each cycle of its root, from this length on.
const LONG_POWER: usize = 32;

/// An enumeration is not started unless its steps would let it trace all relators this often.
const LEAST_TRACES: i64 = 16;

/// Column 2x of a table belongs to the generator x, and column 2x + 1 to its inverse.
pub fn column(generator: usize, inverted: bool) -> usize {
    2 * generator + usize::from(inverted)
}

/// A change of the table. From the list of them, the enumeration can be gone through again.
pub enum Move {
    /// A new coset filled this entry.
    Definition(u32, usize),
    /// This word fixes this coset, and that gave a new entry or made two cosets one.
    Conclusion(u32, Box<[usize]>),
    /// One more generator of the subgroup has been traced. After the last, all words are relators.
    EndOfGenerator,
    /// The live cosets were numbered anew, in their order.
    Compaction,
}

/// How far an enumeration may go, and whether it keeps its [moves](Move).
#[derive(Clone, Copy)]
pub struct Terms {
    pub most_cosets: usize,
    pub steps: i64,
    pub keeps_moves: bool,
}

/// A relator, or a generator of the subgroup, as columns.
pub struct Relator {
    pub letters: Vec<usize>,
    /// For a long power, the length of its root and its bit in [`CosetTable::closed`].
    power: Option<(usize, u8)>,
}

/// What is known so far of the action of a group on the right cosets of a subgroup. The subgroup itself
/// is the coset 0.
pub struct CosetTable {
    pub columns: usize,
    /// The column of each column's inverse. An involution has one column for both.
    pub inverses: Vec<usize>,
    /// The column of each generator, and then that of its inverse.
    pub own_columns: Vec<usize>,
    entries: Vec<u32>,
    /// For each coset, an earlier one that it has turned out to be, or itself.
    merged: Vec<u32>,
    /// For each coset, the long powers that are known to lead from it back to it.
    closed: Vec<u8>,
    /// The new entries whose consequences are still to be drawn, if the strategy asks for them.
    pub deductions: Option<Vec<(u32, usize)>>,
    pub moves: Option<Vec<Move>>,
    bytes_of_moves: usize,
    pub live: usize,
    pub most_cosets: usize,
    /// The table entries that may still be looked at.
    pub steps_left: i64,
    lease: Lease,
}

/// Returns the length of the shortest word of which this one is a power.
pub fn root_length(letters: &[usize]) -> usize {
    let length = letters.len();
    let is_period =
        |&period: &usize| length.is_multiple_of(period) && letters[period..] == letters[..length - period];
    (1..length).find(is_period).unwrap_or(length)
}

impl CosetTable {
    /// Returns the table in which these generators of the subgroup fix the coset 0, and the relators that
    /// are to be traced in it, the shortest first. There is none if the words are too long for the steps.
    pub fn new(
        rank: usize,
        relators: &[Word],
        subgroup: &[Word],
        Terms { most_cosets, steps, keeps_moves }: Terms,
        budget: &Budget,
    ) -> Result<Option<(Self, Vec<Relator>)>> {
        let letters = relators.iter().chain(subgroup).map(Word::letter_count).fold(0, usize::saturating_add);
        if letters.to_i64().is_none_or(|letters| letters > steps / LEAST_TRACES) {
            return Ok(None);
        }
        budget.admit(letters * size_of::<usize>())?;
        let is_square = |relator: &Word| relator.len() == 1 && relator.letter_count() == 2;
        let (mut own_columns, mut inverses) = (Vec::new(), Vec::new());
        for generator in 0..rank {
            let first = inverses.len();
            let is_involution =
                relators.iter().any(|relator| is_square(relator) && relator.mentions(generator));
            inverses.extend(if is_involution { vec![first] } else { vec![first + 1, first] });
            own_columns.extend([first, inverses[first]]);
        }

        let mut table = Self {
            columns: inverses.len(),
            entries: vec![UNDEFINED; inverses.len()],
            inverses,
            own_columns,
            merged: vec![0],
            closed: vec![0],
            deductions: None,
            moves: keeps_moves.then(Vec::new),
            bytes_of_moves: 0,
            live: 1,
            most_cosets: most_cosets
                .saturating_add(letters)
                .to_i32()
                .map_or(i32::MAX as usize / 2, |_| most_cosets),
            steps_left: steps,
            lease: budget.lease(),
        };
        for generator in subgroup {
            table.trace(0, &Relator { letters: table.spelled(generator), power: None }, true);
            table.record(|| Move::EndOfGenerator);
            table.charge()?;
        }

        let mut traced = Vec::new();
        let mut bits = (0..u8::BITS).map(|place| 1 << place);
        for relator in relators.iter().filter(|relator| !is_square(relator)) {
            let letters = table.spelled(relator);
            let root = root_length(&letters);
            let is_long_power = letters.len() >= LONG_POWER && root <= letters.len() / 4;
            let power = if is_long_power { bits.next().map(|bit| (root, bit)) } else { None };
            traced.push(Relator { letters, power });
        }
        traced.sort_stably_by(|relator| relator.letters.len());
        Ok(Some((table, traced)))
    }

    /// Returns the column of each letter of a word.
    fn spelled(&self, word: &Word) -> Vec<usize> {
        let mut letters = Vec::new();
        for (generator, exponent) in word.syllables() {
            let count = exponent.to_isize().map_or(0, isize::unsigned_abs);
            let letter = self.own_columns[column(*generator, exponent.sign().is_lt())];
            letters.resize(letters.len() + count, letter);
        }
        letters
    }

    /// Returns the number of rows, among which are those of the cosets that were lost since the table
    /// was last [compacted](Self::compact).
    pub fn rows(&self) -> usize {
        self.merged.len()
    }

    /// Returns the image of a coset under a letter, which is numbered as by [`column`].
    #[inline]
    pub fn image(&self, coset: u32, letter: usize) -> u32 {
        self.get(coset, self.own_columns[letter])
    }

    pub fn budget(&self) -> &Budget {
        self.lease.budget()
    }

    /// Charges the table to the budget, as far as it has grown.
    #[inline]
    pub fn charge(&mut self) -> Result<()> {
        let deductions = self.deductions.as_ref().map_or(0, Vec::capacity) * size_of::<(u32, usize)>();
        let bytes = size_of_val(&self.entries[..])
            + size_of_val(&self.merged[..])
            + self.closed.len()
            + deductions
            + self.bytes_of_moves;
        if bytes > self.lease.bytes() {
            self.lease.resize(bytes + bytes / 16)?;
        }
        Ok(())
    }

    fn record(&mut self, change: impl FnOnce() -> Move) {
        let Some(moves) = &mut self.moves else { return };
        let change = change();
        self.bytes_of_moves += 2 * size_of::<Move>();
        if let Move::Conclusion(_, letters) = &change {
            self.bytes_of_moves += size_of_val(&letters[..]) + BOX_OVERHEAD;
        }
        moves.push(change);
    }

    /// Returns the bytes that the list of moves takes.
    pub fn bytes_of_moves(&self) -> usize {
        self.bytes_of_moves
    }

    pub fn get(&self, coset: u32, column: usize) -> u32 {
        self.entries[coset as usize * self.columns + column]
    }

    fn set(&mut self, coset: u32, column: usize, target: u32) {
        self.entries[coset as usize * self.columns + column] = target;
    }

    #[inline]
    fn join(&mut self, coset: u32, column: usize, target: u32) {
        self.set(coset, column, target);
        self.set(target, self.inverses[column], coset);
        if let Some(deductions) = &mut self.deductions {
            deductions.push((coset, column));
        }
    }

    pub fn is_live(&self, coset: u32) -> bool {
        self.merged[coset as usize] == coset
    }

    /// Fills an empty entry with a new coset.
    #[inline]
    pub fn define(&mut self, coset: u32, column: usize) {
        self.record(|| Move::Definition(coset, column));
        let fresh = self.merged.len() as u32;
        self.merged.push(fresh);
        self.closed.push(0);
        self.entries.resize(self.entries.len() + self.columns, UNDEFINED);
        self.live += 1;
        self.steps_left -= self.columns as i64;
        self.join(coset, column, fresh);
    }

    /// Follows a relator from a coset, and draws the conclusion. A gap is filled with new cosets, if that
    /// is allowed.
    #[inline]
    pub fn trace(&mut self, coset: u32, relator: &Relator, may_define: bool) {
        if !self.is_live(coset)
            || relator.power.is_some_and(|(_, bit)| self.closed[coset as usize] & bit != 0)
        {
            return;
        }
        if self.scan(coset, &relator.letters, may_define).is_none() {
            self.mark_cycle(coset, relator);
        }
    }

    /// Follows a word that fixes a live coset, forwards and backwards, and draws the conclusion where the
    /// two meet. A wider gap is filled with new cosets, if that is allowed. Otherwise it is returned, with
    /// the coset at which it begins.
    pub fn scan<'a>(
        &mut self,
        coset: u32,
        letters: &'a [usize],
        may_define: bool,
    ) -> Option<(u32, &'a [usize])> {
        let mut front = coset;
        let mut back = coset;
        let mut gap = letters;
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
                [] if front == back => {}
                [] => {
                    self.record(|| Move::Conclusion(coset, letters.into()));
                    self.identify(front, back);
                }
                [only] => {
                    self.record(|| Move::Conclusion(coset, letters.into()));
                    self.join(front, *only, back);
                }
                [first, ..] if may_define => {
                    self.define(front, *first);
                    continue;
                }
                _ => {}
            }
            self.steps_left -= (letters.len() - gap.len()) as i64 + 2;
            return (gap.len() > 1).then_some((front, gap));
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
    #[inline]
    fn survivor(&mut self, mut coset: u32) -> u32 {
        while !self.is_live(coset) {
            let next = self.merged[self.merged[coset as usize] as usize];
            self.merged[coset as usize] = next;
            coset = next;
        }
        coset
    }

    /// Marks the later of two cosets as the earlier, and notes that its row is still to be moved.
    #[inline]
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
    pub fn compact(&mut self, place: u32) -> u32 {
        self.record(|| Move::Compaction);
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
        self.steps_left -= self.entries.len() as i64;
        self.entries.truncate(count as usize * self.columns);
        self.closed.truncate(count as usize);
        self.merged = (0..count).collect();
        numbers[place as usize]
    }
}
