//! A splitting, as folding sees it: on words in the generators of the whole group.

use std::borrow::Cow;

use crate::group::words_of;
use crate::limits::{Lease, TryVec};
use crate::splitting::conjugacy::finite_end;
use crate::splitting::erased::End;
use crate::splitting::subgroups::Shared;
use crate::splitting::{EdgeName, Fundamental, Presented, Walk, WalkStep, Wrapper};
use crate::{Circuit, Group, Integer, NormalForms, Result, Shareable, Spell, Subgroup, Subgroups, Word};

/// About what a step of a walk takes with a short word.
const STEP_BYTES: usize = 192;

/// A reduced walk that ends at the base vertex, with a word for each element.
pub(in crate::splitting) struct SpelledWalk {
    pub steps: Vec<WalkStep<Word, usize>>,
    pub last: Word,
    _lease: Lease,
}

/// The methods of [`Splitting`](crate::splitting::Splitting), and those of its vertex groups at a given vertex.
pub(in crate::splitting) trait SplitOnWords: Shareable {
    fn exponents(&self) -> &Circuit;
    fn edge_count(&self) -> usize;
    fn beyond(&self, end: End) -> usize;
    fn stable_letter(&self, edge: usize) -> Option<usize>;
    fn end_generators(&self, end: End) -> Result<Vec<Word>>;
    /// The elements of an end, if it is finite.
    fn end_elements(&self, end: End) -> Result<Option<Vec<Word>>>;
    fn cross(&self, end: End, g: &Word) -> Result<Option<Word>>;
    /// The normal form of the chosen element of the coset of g modulo an end.
    fn representative(&self, end: End, g: &Word) -> Result<Word>;

    /// The walk from a vertex along the spanning tree to the base vertex, and then along a word.
    fn walk(&self, start: usize, word: &Word, is_normal: bool) -> Result<SpelledWalk>;
    /// A vertex, a word c and an element w there with u = c w c⁻¹, if u is conjugate into a vertex group.
    fn conjugate_to_vertex(&self, u: &Word) -> Result<Option<(usize, Word, Word)>>;

    /// The vertex group's own word for gⁿ. It is empty for the identity.
    fn power_at(&self, vertex: usize, g: &Word, n: &Integer) -> Result<Word>;
    fn normal_at(&self, vertex: usize, g: &Word) -> Result<Word>;
    /// The subgroup that some words generate, if it is decided. There is at least one.
    fn subgroup_at(&self, vertex: usize, generators: &[Word]) -> Result<Subgroup<Word>>;
}

/// A splitting behind a pointer, which the subgroups of its vertex groups share.
pub(in crate::splitting) struct Spelling<S>(pub std::sync::Arc<Fundamental<S>>);

impl<S: Presented + Shared> Spelling<S> {
    fn splitting(&self) -> &S {
        &self.0.0
    }

    #[inline(never)]
    fn at(&self, vertex: usize, word: &Word) -> Result<S::Local> {
        self.splitting().evaluate_at(vertex, word)
    }

    #[inline(never)]
    fn word(&self, g: &S::Local) -> Result<Word> {
        self.splitting().vertices().word(g)
    }

    fn normal_word(&self, mut g: S::Local) -> Result<Word> {
        self.splitting().vertices().normalize(&mut g)?;
        self.word(&g)
    }
}

impl<S: Presented + Shared> SplitOnWords for Spelling<S> {
    fn exponents(&self) -> &Circuit {
        self.splitting().circuit()
    }

    fn edge_count(&self) -> usize {
        self.splitting().edge_count()
    }

    fn beyond(&self, (edge, sign): End) -> usize {
        self.splitting().beyond(EdgeName::numbered(edge), sign)
    }

    fn stable_letter(&self, edge: usize) -> Option<usize> {
        self.splitting().stable_letter(EdgeName::numbered(edge))
    }

    fn end_generators(&self, (edge, sign): End) -> Result<Vec<Word>> {
        self.splitting().end_generators(EdgeName::numbered(edge), sign)
    }

    fn end_elements(&self, end: End) -> Result<Option<Vec<Word>>> {
        let elements = finite_end(self.splitting(), end)?;
        elements.map(|elements| words_of(self.splitting().vertices(), &elements)).transpose()
    }

    fn cross(&self, end: End, g: &Word) -> Result<Option<Word>> {
        let image =
            self.splitting().cross(EdgeName::numbered(end.0), end.1, &mut self.at(self.beyond(end), g)?)?;
        image.map(|image| self.word(&image)).transpose()
    }

    fn representative(&self, end: End, g: &Word) -> Result<Word> {
        let g = self.at(self.beyond(end), g)?;
        self.normal_word(self.splitting().representative(EdgeName::numbered(end.0), end.1, &g)?)
    }

    fn walk(&self, start: usize, word: &Word, is_normal: bool) -> Result<SpelledWalk> {
        let splitting = self.splitting();
        let mut walk = Walk::new(splitting.identity_at(start));
        walk.multiply(splitting, self.0.evaluate(word)?.into_walk())?;
        if is_normal {
            walk.normalize(splitting)?
        } else {
            walk.close(splitting)?
        }
        let (mut steps, mut lease) = (Vec::new(), splitting.circuit().budget().lease());
        lease.resize(walk.len() * STEP_BYTES + word.bytes())?;
        for step in walk.steps() {
            steps.push(WalkStep {
                local: self.word(step.local)?,
                edge: step.edge.number(),
                count: step.count.clone(),
            });
        }
        Ok(SpelledWalk { steps, last: self.word(&walk.last)?, _lease: lease })
    }

    fn conjugate_to_vertex(&self, u: &Word) -> Result<Option<(usize, Word, Word)>> {
        let splitting = self.splitting();
        let mut core = self.0.evaluate(u)?.into_walk();
        core.close(splitting)?;
        let conjugator = core.reduce_cyclically(splitting)?;
        if !core.stays() {
            return Ok(None);
        }
        let c = self.0.word(&Wrapper::wrap(conjugator))?;
        Ok(Some((splitting.vertex_of(&core.last), c, self.word(&core.last)?)))
    }

    fn power_at(&self, vertex: usize, g: &Word, n: &Integer) -> Result<Word> {
        let (groups, mut power) = (self.splitting().vertices(), self.at(vertex, g)?);
        if n.as_inline() != Some(1) {
            power = groups.power(power, n)?;
        }
        if groups.is_identity(&power)? { Ok(Word::default()) } else { self.word(&power) }
    }

    fn normal_at(&self, vertex: usize, g: &Word) -> Result<Word> {
        self.normal_word(self.at(vertex, g)?)
    }

    fn subgroup_at(&self, vertex: usize, generators: &[Word]) -> Result<Subgroup<Word>> {
        let elements = generators.iter().map(|word| self.at(vertex, word)).try_vec()?;
        let subgroup = self.splitting().vertices().subgroup(&elements)?.decided()?;
        let (there, back) = (Self(self.0.clone()), Self(self.0.clone()));
        subgroup.transport(move |word: &Word| there.at(vertex, word).map(Cow::Owned), move |g| back.word(&g))
    }
}
