//! Which generators of a presentation are seen to commute.

use num_integer::Integer as _;

use crate::limits::Lease;
use crate::presentation::Problem;
use crate::{Budget, Integer, Result, Sign, Word};

/// With more generators than this, no table is made.
const MOST_RANK: usize = 2048;
/// The relators are searched for consequences at most so often.
const MOST_PASSES: usize = 8;

pub(super) struct Commutators {
    /// For each generator x, some n for which xⁿ is a relator or follows from such relators. It may be 0.
    orders: Vec<i64>,
    /// A row for each generator.
    table: Vec<bool>,
    _lease: Lease,
}

impl Commutators {
    /// The pairs whose commutator is a relator, and some that follow. Gives `None` for too many generators.
    pub fn new(problem: &Problem, budget: &Budget) -> Result<Option<Self>> {
        let (rank, mut lease) = (problem.rank(), budget.lease());
        if rank > MOST_RANK {
            return Ok(None);
        }
        lease.resize(rank * rank)?;
        let mut own = Self { orders: vec![0; rank], table: vec![false; rank * rank], _lease: lease };
        for relator in &problem.relators {
            if let [(x, exponent)] = relator.syllables()
                && let Some(order) = exponent.as_inline().and_then(i64::checked_abs)
            {
                own.orders[*x] = own.orders[*x].gcd(&order);
            }
        }
        let mut others = Vec::new();
        for relator in &problem.relators {
            match own.pair(relator) {
                Some([x, y]) => own.insert(x, y),
                None => others.extend((relator.len() > 1).then_some(relator)),
            }
        }
        for _ in 0..MOST_PASSES {
            if !own.add_consequences(&others, budget)? {
                break;
            }
        }
        Ok(Some(own))
    }

    /// Whether two different generators commute.
    pub fn commute(&self, x: usize, y: usize) -> bool {
        self.table[x * self.orders.len() + y]
    }

    fn insert(&mut self, x: usize, y: usize) {
        let rank = self.orders.len();
        (self.table[x * rank + y], self.table[y * rank + x]) = (true, true);
    }

    /// If x commutes with all of a relator but one letter, it commutes with that too. Tells whether that is new.
    fn add_consequences(&mut self, relators: &[&Word], budget: &Budget) -> Result<bool> {
        let mut is_new = false;
        for relator in relators {
            budget.spend(8 * self.orders.len())?;
            for x in 0..self.orders.len() {
                let mut rest = relator.syllables().iter().filter(|(y, _)| *y != x && !self.commute(x, *y));
                if let (Some(only), None) = (rest.next(), rest.next())
                    && self.is_letter(only, Sign::Plus) | self.is_letter(only, Sign::Minus)
                {
                    self.insert(x, only.0);
                    is_new = true;
                }
            }
        }
        Ok(is_new)
    }

    /// Whether a syllable is its generator to the power ±1, in view of the order of that.
    pub fn is_letter(&self, (x, exponent): &(usize, Integer), sign: Sign) -> bool {
        let excess = exponent.as_inline().and_then(|exponent| exponent.checked_sub(sign.into()));
        excess.is_some_and(|excess| excess == 0 || excess.checked_rem(self.orders[*x]) == Some(0))
    }

    /// The sign s, if two syllables are x^s and x^−s.
    pub fn bracket(&self, first: &(usize, Integer), second: &(usize, Integer)) -> Option<Sign> {
        let fits = |&sign: &Sign| self.is_letter(first, sign) && self.is_letter(second, -sign);
        [Sign::Plus, Sign::Minus].into_iter().find(fits).filter(|_| first.0 == second.0)
    }

    /// The two generators, if a relator is their commutator. For involutions, x y x y is one.
    pub fn pair(&self, relator: &Word) -> Option<[usize; 2]> {
        let [x, y, back_x, back_y] = relator.syllables() else { return None };
        self.bracket(x, back_x).and(self.bracket(y, back_y)).map(|_| [x.0, y.0])
    }
}
