//! A subgroup K is decided if H decides K ∩ H.
//!
//! The cosets of K ∩ H in K are the cosets of H that K reaches. So they are few, and Schreier's lemma gives
//! generators of K ∩ H. Witnesses, relators, representatives and the index all follow from those of K ∩ H.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{FiniteCover, Lift};
use crate::group::label;
use crate::limits::Lease;
use crate::{AnyElement, Error, Group, Membership, Order, Result, Subgroup, Subgroups, Word};

/// H is not asked about an intersection with more generators than this.
const MOST_GENERATORS: usize = 512;

struct Intersected {
    group: FiniteCover,
    /// For each coset of H that K reaches, an element of K that leads there from the coset 0, and a word for it.
    transversal: BTreeMap<u32, (Lift, Word)>,
    intersection: Subgroup<AnyElement>,
    /// The generators of the intersection, as words in those of K.
    words: Vec<Word>,
    /// The relators that say that one of Schreier's generators is trivial, or equals another.
    repetitions: Vec<Word>,
    _lease: Lease,
}

impl Subgroups for FiniteCover {
    fn subgroup(&self, generators: &[Lift]) -> Result<Subgroup<Lift>> {
        let (inner, mut lease) = (&self.0.subgroup, self.circuit().budget().lease());
        let mut transversal = BTreeMap::from([(0, (self.identity(), Word::default()))]);
        let (mut elements, mut words, mut repetitions) = (Vec::new(), Vec::<Word>::new(), Vec::new());
        let mut by_label = FxHashMap::<Word, usize>::default();
        let (mut reached, mut next) = (vec![0], 0);
        while let Some(&coset) = reached.get(next) {
            next += 1;
            for (number, generator) in generators.iter().enumerate() {
                let (mut product, mut word) = transversal[&coset].clone();
                self.append_element(&mut product, generator.clone())?;
                word.push(number, 1);
                lease.resize(lease.bytes() + self.element_bytes() + size_of::<Word>() + 2 * word.bytes())?;
                let Some((known, known_word)) = transversal.get(&product.end) else {
                    reached.push(product.end);
                    transversal.insert(product.end, (product, word));
                    continue;
                };
                let (h, word) = (self.quotient(product, known)?, word.then(&known_word.inverse()));
                if inner.is_identity(&h)? {
                    repetitions.push(word);
                    continue;
                }
                // Only many generators are worth the labels.
                if self.index() * generators.len() > MOST_GENERATORS / 16 && generators.len() > 1 {
                    let twin = *by_label.entry(label(inner, &h)?).or_insert(elements.len());
                    if twin < elements.len() && inner.equal(&elements[twin], &h)? {
                        repetitions.push(word.then(&words[twin].inverse()));
                        continue;
                    }
                }
                if elements.len() == MOST_GENERATORS {
                    return Err(Error::no_method(
                        "there is no method for a subgroup with so many generators",
                    ));
                }
                elements.push(h);
                words.push(word);
            }
        }
        let intersection = inner.subgroup(&elements)?.decided()?;
        let method =
            Intersected { group: self.clone(), transversal, intersection, words, repetitions, _lease: lease };
        Ok(Subgroup::new(generators.to_vec(), method))
    }

    fn __nesting(&self) -> usize {
        self.0.subgroup.__nesting()
    }
}

impl FiniteCover {
    /// Returns g t⁻¹ as an element of H, for two paths from the coset 0 to the same coset.
    fn quotient(&self, mut g: Lift, t: &Lift) -> Result<AnyElement> {
        self.append_element(&mut g, self.inverse(t)?).map(|()| g.h)
    }
}

impl Intersected {
    /// Writes g as h t with h in H and t in the transversal, if K reaches its coset, and returns h and a word for t.
    fn divided(&self, g: &Lift) -> Result<Option<(AnyElement, &Word)>> {
        let g = self.group.lifted(g, 0)?;
        let Some((t, word)) = self.transversal.get(&g.end) else { return Ok(None) };
        Ok(Some((self.group.quotient(g, t)?, word)))
    }

    fn in_own_generators(&self, word: &Word) -> Result<Word> {
        word.substitute(&self.words, self.group.circuit())
    }
}

impl Membership<Lift> for Intersected {
    fn contains(&self, g: &Lift) -> Result<bool> {
        self.divided(g)?.map_or(Ok(false), |(h, _)| self.intersection.contains(&h))
    }

    fn express(&self, g: &Lift) -> Result<Option<Word>> {
        let Some((h, t)) = self.divided(g)? else { return Ok(None) };
        self.intersection.express(&h)?.map(|word| Ok(self.in_own_generators(&word)?.then(t))).transpose()
    }

    /// A word that is trivial is a closed path, and those are free on Schreier's generators.
    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = self.repetitions.clone();
        for relator in self.intersection.relators()? {
            relators.push(self.in_own_generators(&relator)?);
        }
        Ok(relators)
    }

    /// The elements of g K that lead from one coset of H to the coset 0 are a single coset of K ∩ H. Its
    /// representative is taken, for the first coset of H that has any.
    fn representative(&self, g: &Lift) -> Result<Lift> {
        let (group, inverse) = (&self.group, self.group.inverse(g)?);
        let mut first: Option<Lift> = None;
        for (t, _) in self.transversal.values() {
            let mut product = t.clone();
            group.append_element(&mut product, inverse.clone())?;
            first = first.filter(|first| first.end < product.end).or(Some(product));
        }
        let first = group.inverse(&first.ok_or(Error::Internal("a transversal is empty"))?)?;
        Ok(Lift { h: self.intersection.representative(&first.h)?, ..first })
    }

    fn index(&self) -> Result<Order> {
        let circuit = self.group.circuit();
        match self.intersection.index()?.times(&self.group.index().into(), circuit)? {
            Order::Finite(index) => circuit.divide(&index, &self.transversal.len().into()).map(Order::Finite),
            Order::Infinite => Ok(Order::Infinite),
        }
    }
}
