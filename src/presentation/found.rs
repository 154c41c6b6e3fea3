//! A group that has been found for a presentation, with the account of how.

use super::problem::Problem;
use crate::any::{Account, Size, Sketch, list};
use crate::{AnyGroup, Circuit, GraphOfGroups, Part, Result, Step, Word};

/// The kinds of method by which a group is solved, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reliance {
    /// It is a named family, a finite, abelian or polycyclic group, or a graph product of those.
    Direct,
    /// It is a splitting that was searched for.
    Split,
    /// It is left to a general method, which can take exponential time or knows less than the others do.
    General,
}

#[derive(Clone, Debug)]
pub(crate) struct Found {
    /// The group, on the generators of the presentation.
    pub group: AnyGroup,
    pub account: Account,
    /// The circuit in which the group's words are read.
    pub circuit: Circuit,
    /// The least base that a part needs.
    pub base: Option<u64>,
    /// The least ratio of two nested cyclic edge groups. As a base, it lets towers cross that edge.
    pub ratio: Option<u64>,
    /// Roughly the steps that it takes to make a subgroup.
    pub weight: usize,
    /// The weakest method on which some part relies.
    pub reliance: Reliance,
    /// Whether it works on compressed words.
    pub is_compressed: bool,
    /// Whether it may spell an element by a far longer word than the element came from.
    pub is_distorted: bool,
}

impl Found {
    /// A group of this kind and size that is not taken apart any further.
    pub fn new(group: AnyGroup, kind: &str, size: Size, names: &[String], circuit: &Circuit) -> Self {
        let part = Part {
            family: kind.into(),
            generators: names.iter().cloned().zip((0..).map(Word::letter)).collect(),
        };
        let step = Step { depth: 0, text: format!("{kind}, on {}", list(names)) };
        let account =
            Account { parts: vec![part], steps: vec![step], sketch: Sketch::vertex(names, kind), size };
        Self {
            group,
            account,
            circuit: circuit.clone(),
            base: None,
            ratio: None,
            weight: 0,
            reliance: Reliance::Direct,
            is_compressed: false,
            is_distorted: false,
        }
    }

    /// What kind of group this is, in a few words.
    pub fn kind(&self) -> &str {
        if let [only] = &self.account.parts[..] { &only.family } else { "free product" }
    }

    /// Takes note of a part of this group.
    pub fn include(&mut self, part: &Self) {
        self.base = self.base.into_iter().chain(part.base).min();
        self.ratio = self.ratio.into_iter().chain(part.ratio).min();
        self.weight = self.weight.max(part.weight);
        self.reliance = self.reliance.max(part.reliance);
        self.is_compressed |= part.is_compressed;
        self.is_distorted |= part.is_distorted || part.is_compressed;
        self.account
            .steps
            .extend(part.account.steps.iter().map(|step| Step { depth: step.depth + 1, ..step.clone() }));
    }

    /// The same group on other generators. `images` gives the new ones in the old, and `spellings`
    /// the old ones in the new.
    pub fn on_generators(
        mut self,
        names: &[String],
        images: Vec<Word>,
        spellings: Vec<Word>,
    ) -> Result<Self> {
        for (_, word) in self.account.parts.iter_mut().flat_map(|part| &mut part.generators) {
            *word = word.substitute(&spellings, &self.circuit)?;
        }
        self.group = self.group.on_generators(names.to_vec(), images, spellings)?;
        Ok(self)
    }

    /// The group of a presentation, from those of its free factors. Each comes with the places of its
    /// generators in ascending order, and each relator lies in one of them.
    pub fn free_product(
        mut factors: Vec<(Vec<usize>, Self)>,
        problem: &Problem,
        circuit: &Circuit,
    ) -> Result<Self> {
        let names = &problem.names;
        let places: Vec<usize> = factors.iter().flat_map(|factor| factor.0.iter().copied()).collect();
        let mut images = vec![Word::default(); names.len()];
        places.iter().enumerate().for_each(|(own, &place)| images[place] = Word::letter(own));
        let spellings = places.into_iter().map(Word::letter).collect();
        if factors.len() == 1 {
            return factors.remove(0).1.on_generators(names, images, spellings);
        }
        let relators = problem.relators_by_factor(factors.iter().map(|factor| &factor.0[..]))?;
        let groups = factors.iter().zip(relators).map(|(factor, own)| factor.1.group.clone().stating(own));
        let group = free_product(groups)?;
        let size = factors
            .iter()
            .map(|factor| factor.1.account.size.clone())
            .fold(Size::trivial(), Size::free_product);
        let mut product = Self::new(group, "free product", size, names, circuit);
        product.account.parts.clear();
        product = product.on_generators(names, images, spellings)?;
        for (places, factor) in &mut factors {
            product.include(factor);
            for mut part in factor.account.parts.drain(..) {
                for (_, word) in &mut part.generators {
                    *word = std::mem::take(word).renamed(|own| places[own]);
                }
                product.account.parts.push(part);
            }
        }
        product.account.sketch =
            Sketch::free_product(factors.into_iter().map(|factor| factor.1.account.sketch));
        Ok(product)
    }

    /// Returns the group with its account, as users get it.
    pub fn finish(self) -> Result<AnyGroup> {
        let mut group = self.group.edited(|definition| definition.circuit = self.circuit);
        if self.is_distorted {
            group = group.remembering_words()?;
        }
        let has_long_forms = self.is_distorted || self.reliance == Reliance::General;
        Ok(group.edited(|definition| {
            (definition.account, definition.has_long_forms) = (self.account, has_long_forms)
        }))
    }
}

/// The free product of some groups, of which there is at least one. It is built as a graph without edges,
/// so that it shares its code with the amalgams.
pub(crate) fn free_product(factors: impl IntoIterator<Item = AnyGroup>) -> Result<AnyGroup> {
    let mut graph = GraphOfGroups::builder();
    for factor in factors {
        graph.vertex(factor);
    }
    AnyGroup::part(graph.build()?.0)
}
