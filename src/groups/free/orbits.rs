//! The powers of a word that lead from one coset of a subgroup of a free group to another.
//!
//! The graph of the cosets H g is Stallings' graph with a tree hanging from each place where a letter cannot be
//! read. The powers of a cyclically reduced word w move a coset round a cycle within Stallings' graph, or along a
//! line that leaves it on both sides.

use crate::word::Syllable;
use crate::{Circuit, Integer, Progression, Result, Word};
use num_traits::Zero;

/// Reads as much of a syllable from a vertex as Stallings' graph allows, and gives the end and the exponent that
/// is left. The base vertex is 0.
type Follow<'a> = &'a dyn Fn(usize, &Syllable) -> Result<(usize, Integer)>;

/// A coset: a vertex of Stallings' graph, and the way from there into a hanging tree.
#[derive(Clone, Default, PartialEq)]
struct Coset {
    vertex: usize,
    way_out: Word,
}

impl Coset {
    fn advance(&mut self, follow: Follow, word: &Word, circuit: &Circuit) -> Result<()> {
        for (generator, exponent) in word.syllables() {
            circuit.budget().round()?;
            self.way_out.push(*generator, exponent.clone());
            if let [only] = self.way_out.syllables() {
                let (vertex, left) = follow(self.vertex, only)?;
                (self.vertex, self.way_out) = (vertex, Word::new([(only.0, left)]));
            }
        }
        Ok(())
    }

    /// Takes a power of this generator off the end of the way out, and gives its exponent.
    fn strip(&mut self, generator: usize) -> Integer {
        let last = self.way_out.syllables().last().filter(|last| last.0 == generator);
        let exponent = last.map(|last| last.1.clone()).unwrap_or_default();
        self.way_out.push(generator, -&exponent);
        exponent
    }
}

/// The n for which g uⁿ lies in H. For u = c w c⁻¹, they are those with H g c wⁿ = H c.
pub(super) fn exponents(
    follow: Follow,
    g: &Word,
    u: &Word,
    circuit: &Circuit,
) -> Result<Option<Progression>> {
    let (c, w) = u.cyclically_reduced();
    let (mut start, mut goal) = (Coset::default(), Coset::default());
    start.advance(follow, &g.clone().then(&c), circuit)?;
    goal.advance(follow, &c, circuit)?;
    match w.syllables() {
        [] => Ok((start == goal).then(Progression::all)),
        [(generator, step)] => {
            let gap = circuit.subtract(&start.strip(*generator), &goal.strip(*generator))?;
            let Some(along) = orbit(follow, &start, &goal, &Word::letter(*generator), circuit)? else {
                return Ok(None);
            };
            Progression::solving(&circuit.subtract(&gap, &along.first)?, step, &along.period, circuit)
        }
        _ => orbit(follow, &start, &goal, &w, circuit),
    }
}

/// The n with `start` wⁿ = `goal`, found one by one. If w is a letter, neither way out may end in it.
fn orbit(
    follow: Follow,
    start: &Coset,
    goal: &Coset,
    w: &Word,
    circuit: &Circuit,
) -> Result<Option<Progression>> {
    let mut first = (start == goal).then_some(0);
    for (sign, word) in [(1, w.clone()), (-1, w.inverse())] {
        let mut coset = start.clone();
        for n in 1_i64.. {
            let before = coset.way_out.len();
            coset.advance(follow, &word, circuit)?;
            if coset == *start {
                return Ok(first.map(|first| Progression::new(first.into(), &n.into())));
            }
            first = first.or((coset == *goal).then_some(sign * n));
            // Once the way out has grown by the end of w, nothing cancels any more.
            let length = coset.way_out.len();
            if length > before && (w.len() == 1 || length > goal.way_out.len()) {
                break;
            }
        }
    }
    Ok(first.map(|first| Progression::new(first.into(), &Integer::zero())))
}
