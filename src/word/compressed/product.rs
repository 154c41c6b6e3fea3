//! The product of two compressed words: cancel at the seam, and parse the seam again.

use super::{Arena, Compressed, Shape, Symbol, scramble};
use crate::circuit::Arithmetic;
use crate::{Integer, Limit, Result};

/// Some copies of a symbol, from a node that has been opened.
struct Piece {
    symbol: Symbol,
    count: Integer,
    /// The round in which that node had been made. Until then the symbol stood for itself.
    until: u32,
}

/// A word as the largest nodes that are still whole, with the end at the seam on top. The right
/// factor is kept inverted, so that both ends are treated alike.
type End = Vec<Piece>;

/// The symbols around the seam, each with its number of copies.
type Seam = Vec<(Symbol, Integer)>;

fn one() -> Integer {
    1.into()
}

impl Arena {
    /// The reduced product. It makes a few nodes for each round.
    pub fn product(&mut self, left: Compressed, right: Compressed) -> Result<Compressed> {
        let (Some(first), Some(second)) = (left, right) else { return Ok(left.or(right)) };
        let whole = |symbol| vec![Piece { symbol, count: one(), until: u32::MAX }];
        let mut left = whole(first);
        let mut right = whole(second.inverse());
        self.cancel(&mut left, &mut right)?;

        let (mut seam, mut wider) = (Seam::new(), Seam::new());
        for round in 1..u32::MAX {
            if left.is_empty() && right.is_empty() && seam.len() <= 1 {
                return Ok(seam.pop().map(|only| only.0));
            }
            self.circuit.budget().round()?;
            self.loosen(&mut left, round, &mut wider)?;
            wider.reverse();
            wider.append(&mut seam);
            let known = wider.len();
            self.loosen(&mut right, round, &mut wider)?;
            wider[known..].iter_mut().for_each(|piece| piece.0 = piece.0.inverse());
            if round % 2 == 1 {
                self.join_runs(&mut wider, round, &mut seam)?
            } else {
                self.join_pairs(&mut wider, round, &mut seam)?
            }
        }
        Err(Limit::Size.into())
    }

    /// Takes the common suffix off two ends. It is parsed alike in both, but for a few symbols in
    /// each round, so it comes off in large nodes.
    fn cancel(&self, left: &mut End, right: &mut End) -> Result<()> {
        while let (Some(ours), Some(theirs)) = (left.last_mut(), right.last_mut()) {
            if ours.symbol == theirs.symbol {
                let common = self.circuit.negate((&ours.count).min(&theirs.count))?;
                self.take(left, common.clone())?;
                self.take(right, common)?;
                continue;
            }
            match (self.round(ours.symbol), self.round(theirs.symbol)) {
                (0, 0) => break,
                (ours, theirs) => self.open(if ours >= theirs { left } else { right })?,
            }
        }
        Ok(())
    }

    /// Changes the number of copies of the last symbol by a negative amount.
    fn take(&self, end: &mut End, change: Integer) -> Result<()> {
        if let Some(last) = end.last_mut() {
            self.circuit.add_to(&mut last.count, change)?;
        }
        end.pop_if(|last| last.count.sign().is_eq());
        Ok(())
    }

    /// Puts its children in place of the last symbol.
    fn open(&self, end: &mut End) -> Result<()> {
        let Some(symbol) = end.last().map(|last| last.symbol) else { return Ok(()) };
        self.take(end, (-1).into())?;
        let until = self.round(symbol);
        let inverted = symbol.is_inverted();
        let piece = |child: Symbol, count| Piece { symbol: child.inverted_if(inverted), count, until };
        match self.shape(symbol.node()) {
            Shape::Pair(left, right) if inverted => end.extend([piece(*right, one()), piece(*left, one())]),
            Shape::Pair(left, right) => end.extend([piece(*left, one()), piece(*right, one())]),
            Shape::Run(inner, count) => end.push(piece(*inner, count.clone())),
            Shape::Letter(_) => {}
        }
        Ok(())
    }

    /// Moves out, from the seam outwards, the symbols that this round may join in a new way: those
    /// whose node was opened, and those of one more node. What is left then ends between two symbols
    /// that were neighbours before, and were not joined.
    fn loosen(&self, end: &mut End, round: u32, out: &mut Seam) -> Result<()> {
        let mut move_loose = |end: &mut End| {
            while let Some(piece) = end.pop_if(|piece| piece.until <= round) {
                out.push((piece.symbol, piece.count));
            }
        };
        move_loose(end);
        while end.last().is_some_and(|last| self.round(last.symbol) > round) {
            self.open(end)?;
        }
        match end.last().map(|last| last.symbol) {
            Some(symbol) if self.round(symbol) == round => self.open(end).map(|()| move_loose(end)),
            Some(symbol) => self.take(end, (-1).into()).map(|()| out.push((symbol, one()))),
            None => Ok(()),
        }
    }

    fn join_runs(&mut self, symbols: &mut Seam, round: u32, out: &mut Seam) -> Result<()> {
        let mut symbols = symbols.drain(..).peekable();
        while let Some((symbol, mut count)) = symbols.next() {
            while let Some((_, more)) = symbols.next_if(|next| next.0 == symbol) {
                self.circuit.add_to(&mut count, more)?;
            }
            out.push((self.run(symbol, count, round)?, one()));
        }
        Ok(())
    }

    /// After a round of runs, every symbol stands once.
    fn join_pairs(&mut self, symbols: &mut Seam, round: u32, out: &mut Seam) -> Result<()> {
        let mut symbols = symbols.drain(..).map(|piece| piece.0).peekable();
        while let Some(mut symbol) = symbols.next() {
            if self.points_right(symbol, round)
                && let Some(next) = symbols.next_if(|&next| !self.points_right(next, round))
            {
                symbol = self.pair(symbol, next, round)?;
            }
            out.push((symbol, one()));
        }
        Ok(())
    }

    fn points_right(&self, symbol: Symbol, round: u32) -> bool {
        (scramble(self.nodes[symbol.node()].hash.wrapping_add(round.into())) & 1 == 1) != symbol.is_inverted()
    }
}
