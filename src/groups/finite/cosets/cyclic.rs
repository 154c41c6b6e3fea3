//! A finite group from the cosets of a cyclic subgroup H = ⟨x⟩, which are often far easier to enumerate
//! than the elements.
//!
//! The method of Reidemeister and Schreier turns the coset table into a presentation of H. Choose a
//! representative r(c) of each coset c along a spanning tree. Then each edge from c to c y outside the tree
//! gives a generator r(c) y r(c y)⁻¹, and each relator gives one relator at each coset. Since H is abelian,
//! a Smith form tells the order of x and writes each of those generators as a power of x. So it tells how
//! the group acts on its elements xᵏ r(c).

use num_traits::ToPrimitive;

use crate::group::cosets::{CosetTable, column};
use crate::groups::Abelian;
use crate::groups::finite::Table;
use crate::{Circuit, Error, Group, Order, Result, Subgroups, Word};

/// The steps for one operation on an entry of a matrix, which is a big integer.
const ENTRY_STEPS: usize = 4;

/// The generators of H, one for each edge of the coset table outside a spanning tree.
struct Schreier<'a> {
    cosets: &'a CosetTable,
    rank: usize,
    count: usize,
    /// For each coset and each generator of the group, the number of that edge's generator.
    numbers: Vec<Option<usize>>,
}

impl<'a> Schreier<'a> {
    fn new(cosets: &'a CosetTable, rank: usize) -> Self {
        let mut schreier = Self { cosets, rank, count: 0, numbers: vec![None; cosets.rows() * rank] };
        // In a finite table the generators reach every coset without their inverses.
        let mut is_reached = vec![false; cosets.rows()];
        is_reached[0] = true;
        let (mut reached, mut next) = (vec![0], 0);
        while let Some(&coset) = reached.get(next) {
            next += 1;
            for generator in 0..rank {
                let target = cosets.image(coset, column(generator, false));
                if std::mem::replace(&mut is_reached[target as usize], true) {
                    schreier.numbers[coset as usize * rank + generator] = Some(schreier.count);
                    schreier.count += 1;
                } else {
                    reached.push(target);
                }
            }
        }
        schreier
    }

    /// Follows a letter from a coset. Returns the coset at the end, and the generator of the edge with
    /// its exponent, if the edge has one.
    fn follow(&self, coset: u32, letter: usize) -> (u32, Option<(usize, i64)>) {
        let target = self.cosets.image(coset, letter);
        let (source, exponent) = if letter.is_multiple_of(2) { (coset, 1) } else { (target, -1) };
        (target, self.numbers[source as usize * self.rank + letter / 2].map(|number| (number, exponent)))
    }

    /// Returns r(c) w r(c w)⁻¹ for the coset c and the word w, with its letters collected.
    fn rewrite(&self, mut coset: u32, word: &Word) -> Word {
        let mut sums = vec![0; self.count];
        for (generator, exponent) in word.syllables() {
            for _ in 0..exponent.to_isize().map_or(0, isize::unsigned_abs) {
                let (target, edge) = self.follow(coset, column(*generator, exponent.sign().is_lt()));
                if let Some((number, exponent)) = edge {
                    sums[number] += exponent;
                }
                coset = target;
            }
        }
        Word::new(sums.into_iter().enumerate())
    }
}

/// Returns the Cayley graph of the group, from the complete table of the cosets of ⟨x⟩. There is none if x
/// has infinite order, or if the bounds of the table do not suffice.
pub fn cayley_graph(
    cosets: &mut CosetTable,
    rank: usize,
    relators: &[Word],
    x: &Word,
    circuit: &Circuit,
) -> Result<Option<Table>> {
    cosets.compact(0);
    let index = cosets.rows();
    let (height, width) = (index.saturating_mul(relators.len()), index * (rank - 1) + 1);
    let steps = (height.max(width).saturating_mul(width)).saturating_mul(ENTRY_STEPS * (16 + width));
    let letters: usize = relators.iter().map(Word::letter_count).sum();
    let steps = steps.saturating_add(index.saturating_mul(letters));
    let Some(steps) = steps.to_i64().filter(|&steps| steps <= cosets.steps_left) else { return Ok(None) };
    cosets.steps_left -= steps;

    let schreier = Schreier::new(cosets, rank);
    let mut rewritten = Vec::new();
    for coset in 0..index as u32 {
        circuit.budget().check()?;
        rewritten.extend(relators.iter().map(|relator| schreier.rewrite(coset, relator)));
    }
    let subgroup = Abelian::with_relators(schreier.count, rewritten, circuit.clone())?;
    let x = subgroup.evaluate(&schreier.rewrite(0, x))?;
    let Order::Finite(order) = subgroup.order_of(&x)? else { return Ok(None) };
    let Some(order) = order.to_usize().filter(|&order| order <= cosets.most_cosets / index) else {
        return Ok(None);
    };
    let powers = subgroup.subgroup(&[x])?;
    let mut logarithms = Vec::new();
    for number in 0..schreier.count {
        let power = powers.express(&subgroup.generator(number)?)?;
        let power =
            power.ok_or(Error::Internal("a cyclic subgroup is larger than its generator's powers"))?;
        let exponent = power.syllables().first().map(|only| only.1.clone()).unwrap_or_default();
        logarithms.push(circuit.residue(&exponent, order as u64)? as i64);
    }

    // The element xᵏ r(c) is the point k · index + c.
    let action = |point: u32, letter| {
        let (target, edge) = schreier.follow(point % index as u32, letter);
        let shift = edge.map_or(0, |(number, exponent)| exponent * logarithms[number]);
        let power = (i64::from(point / index as u32) + shift).rem_euclid(order as i64);
        power as u32 * index as u32 + target
    };
    circuit.budget().admit((order * index).saturating_mul(size_of::<u32>()))?;
    Table::new(rank, order * index, action, circuit).map(Some)
}
