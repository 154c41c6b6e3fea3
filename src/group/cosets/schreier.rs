//! The rewriting of Reidemeister and Schreier, for a subgroup H of finite index.
//!
//! Each coset c has a representative r(c), which is a shortest word. The *value* of the edge from c to c x is
//! a word in the generators of H that equals r(c) x r(c x)⁻¹. So r(c) w = v r(c w) for any word w, where v is the
//! product of the values along the path that w reads from c.

use num_traits::ToPrimitive;

use super::column;
use crate::limits::TryVec;
use crate::{Circuit, Result, Word};

/// The graph of the right cosets of a subgroup, which itself is the coset 0, with a value on each edge.
#[derive(Clone, Debug)]
pub(crate) struct SchreierGraph {
    pub rank: usize,
    /// For each coset and each [`column`], the coset to which that letter leads.
    targets: Vec<u32>,
    pub representatives: Vec<Word>,
    /// For each coset and each generator of the group, the value of that edge.
    values: Vec<Word>,
    /// The generators of the subgroup, as words in those of the group.
    pub generators: Vec<Word>,
}

impl SchreierGraph {
    /// Makes the graph of a transitive action, from its complete coset table. The subgroup gets a generator for
    /// each edge that is not in the tree of the representatives.
    pub fn new(rank: usize, targets: Vec<u32>) -> Self {
        let index = targets.len() / (2 * rank);
        let mut representatives = vec![Word::default(); index];
        let (mut reached, mut next) = (vec![0], 0);
        while let Some(&coset) = reached.get(next) {
            next += 1;
            for letter in 0..2 * rank {
                let target = targets[coset * 2 * rank + letter] as usize;
                if target != 0 && representatives[target].is_empty() {
                    representatives[target] = representatives[coset].clone();
                    representatives[target].push(letter / 2, [1, -1][letter % 2]);
                    reached.push(target);
                }
            }
        }
        let mut graph = Self { rank, targets, representatives, values: Vec::new(), generators: Vec::new() };
        for (coset, generator) in graph.edges() {
            let word = graph.closed_path(coset, generator);
            if word.is_empty() {
                graph.values.push(word);
            } else {
                graph.values.push(Word::letter(graph.generators.len()));
                graph.generators.push(word);
            }
        }
        graph
    }

    /// Returns the graph for other generators of the subgroup. `values` has a word in those for each of the
    /// [edges](Self::edges), and may rest on other representatives.
    pub fn on_generators(self, generators: Vec<Word>, values: Vec<Word>, circuit: &Circuit) -> Result<Self> {
        let graph = Self { values, generators, ..self };
        let value = |(coset, generator)| Ok(graph.along(0, &graph.closed_path(coset, generator), circuit)?.0);
        Ok(Self { values: graph.edges().map(value).try_vec()?, ..graph })
    }

    /// Returns the graph of a subgroup of the subgroup, from its graph in that.
    pub fn then(&self, inner: &Self, circuit: &Circuit) -> Result<Self> {
        let (rank, index) = (self.rank, self.index() * inner.index());
        let (mut targets, mut values) = (vec![0; index * 2 * rank], Vec::new());
        for coset in 0..index {
            let (outer_coset, inner_coset) = ((coset / inner.index()) as u32, (coset % inner.index()) as u32);
            for generator in 0..rank {
                let (value, end) = inner.along(inner_coset, self.value(outer_coset, generator), circuit)?;
                let target =
                    self.target(outer_coset, generator, false) as usize * inner.index() + end as usize;
                targets[coset * 2 * rank + column(generator, false)] = target as u32;
                targets[target * 2 * rank + column(generator, true)] = coset as u32;
                values.push(value);
            }
        }
        let generators = inner.generators.iter().map(|word| word.substitute(&self.generators, circuit));
        Self::new(rank, targets).on_generators(generators.try_vec()?, values, circuit)
    }

    pub fn index(&self) -> usize {
        self.representatives.len()
    }

    /// Lists each coset with each generator of the group.
    pub fn edges(&self) -> impl Iterator<Item = (u32, usize)> + use<> {
        let rank = self.rank;
        (0..self.index() as u32).flat_map(move |coset| (0..rank).map(move |generator| (coset, generator)))
    }

    pub fn target(&self, coset: u32, generator: usize, is_inverted: bool) -> u32 {
        self.targets[coset as usize * 2 * self.rank + column(generator, is_inverted)]
    }

    pub fn value(&self, coset: u32, generator: usize) -> &Word {
        &self.values[coset as usize * self.rank + generator]
    }

    /// Returns r(c) x r(c x)⁻¹, in the generators of the group.
    pub fn closed_path(&self, coset: u32, generator: usize) -> Word {
        let way_back = self.representatives[self.target(coset, generator, false) as usize].inverse();
        self.representatives[coset as usize].clone().then(&Word::letter(generator)).then(&way_back)
    }

    /// Returns the product of the values along the path that a word reads from a coset, and where it ends. The
    /// word is read letter by letter.
    pub fn along(&self, mut coset: u32, word: &Word, circuit: &Circuit) -> Result<(Word, u32)> {
        let mut product = Word::default();
        for (generator, exponent) in word.syllables() {
            let is_inverted = exponent.sign().is_lt();
            for _ in 0..exponent.to_i64().map_or(u64::MAX, i64::unsigned_abs) {
                let target = self.target(coset, *generator, is_inverted);
                let value = self.value(if is_inverted { target } else { coset }, *generator);
                circuit.budget().spend(4 + 4 * value.len())?;
                product = if is_inverted { product.then(&value.inverse()) } else { product.then(value) };
                coset = target;
            }
            circuit.budget().admit(product.bytes())?;
        }
        Ok((product, coset))
    }

    /// Returns, for each cycle in which a word w moves the cosets, its length l and the value of wˡ along it.
    pub fn lifts(&self, word: &Word, circuit: &Circuit) -> Result<Vec<(usize, Word)>> {
        let (mut lifts, mut is_passed) = (Vec::new(), vec![false; self.index()]);
        for mut coset in 0..self.index() as u32 {
            let (mut length, mut lift) = (0, Word::default());
            while !std::mem::replace(&mut is_passed[coset as usize], true) {
                let (value, target) = self.along(coset, word, circuit)?;
                lift.append(value);
                (coset, length) = (target, length + 1);
            }
            lifts.extend((length > 0).then_some((length, lift)));
        }
        Ok(lifts)
    }
}
