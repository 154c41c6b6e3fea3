//! The operations of an [`AnyGroup`]: those of its engine, through its dictionary, and then the general methods.

use std::sync::Arc;

use arrayvec::ArrayVec;

use super::{AnyElement, AnyGroup, Sketch, by_relators};
use crate::group::{
    DoubleCoset, Exponent, MembershipTest, OnWords, PlacedWord, Trace, VertexGroup, guess_conjugator, letter,
    membership_test, or_further, retract, unstated, whole_group, with_basic_methods, words_of,
};
use crate::limits::{abridged, attempt, on_trial, or_else, question, steps};
use crate::word::{Abbreviations, CompactWord};
use crate::{
    Circuit, Error, Group, Integer, NormalForms, Order, Result, Sign, Spell, Subgroup, Subgroups, Syllables,
    Word,
};

/// The steps that Magnus' method gets for a subgroup before folding is tried.
const FIRST_TURN_STEPS: u64 = 2_000_000;

impl AnyGroup {
    /// Multiplies g on the right by xⁿ, for a generator x whose image in the engine may be any word.
    fn append_image(&self, g: &mut AnyElement, image: &Word, exponent: i64) -> Result<()> {
        /// A short image with a small exponent is appended letter by letter, which needs no new element.
        const SHORT_IMAGE: usize = 64;
        const SMALL_EXPONENT: u64 = 4;
        let mut short = ArrayVec::<_, SHORT_IMAGE>::new();
        if image.len() <= short.capacity() && exponent.unsigned_abs() <= SMALL_EXPONENT {
            let syllable =
                |(x, own): &(usize, Integer)| Some((*x, own.as_inline()?.checked_mul(exponent.signum())?));
            short.extend(image.syllables().iter().map_while(syllable));
        }
        if short.len() < image.len() {
            return self
                .multiply(g, self.power(self.engine().evaluate(self.0.stamp, image)?, &exponent.into())?);
        }
        if exponent < 0 {
            short.reverse();
        }
        for _ in 0..if short.is_empty() { 1 } else { exponent.unsigned_abs() } {
            self.engine().append_all(self.0.stamp, g, &short)?;
        }
        Ok(())
    }
}

impl Group for AnyGroup {
    type Element = AnyElement;

    fn generators(&self) -> Vec<String> {
        self.0.names.clone()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        match (&self.0.relators, &self.0.dictionary) {
            (Some(relators), _) => Ok(relators.clone()),
            (None, None) => self.engine().relators(),
            (None, Some(_)) => Err(unstated()),
        }
    }

    fn rank(&self) -> usize {
        self.0.names.len() - self.0.further_generators.len()
    }

    fn circuit(&self) -> &Circuit {
        &self.0.circuit
    }

    fn element_bytes(&self) -> usize {
        self.engine().element_bytes()
    }

    fn generator(&self, index: usize) -> Result<AnyElement> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> AnyElement {
        self.engine().identity(self.0.stamp)
    }

    #[inline]
    fn append(&self, g: &mut AnyElement, generator: usize, exponent: i64) -> Result<()> {
        let Some(dictionary) = &self.0.dictionary else {
            return self.engine().append(self.0.stamp, g, generator, exponent);
        };
        match dictionary.letters.get(generator) {
            None => Err(Error::UnknownGenerator(generator)),
            Some(&Some((letter, sign))) if exponent != i64::MIN => {
                self.engine().append(self.0.stamp, g, letter, sign * exponent)
            }
            _ => self.append_image(g, &dictionary.images[generator], exponent),
        }
    }

    fn append_all(&self, g: &mut AnyElement, syllables: &[(usize, i64)]) -> Result<()> {
        let Some(dictionary) = &self.0.dictionary else {
            return self.engine().append_all(self.0.stamp, g, syllables);
        };
        /// This many syllables are translated at a time, on the stack.
        const CHUNK: usize = 256;
        for chunk in syllables.chunks(CHUNK) {
            let mut copy = ArrayVec::<_, CHUNK>::new();
            copy.try_extend_from_slice(chunk).map_err(|_| Error::Internal("a chunk is too long"))?;
            let mut unread = &mut copy[..];
            loop {
                let translated = dictionary.translate_letters(unread);
                self.engine().append_all(self.0.stamp, g, &unread[..translated])?;
                let [(generator, exponent), rest @ ..] = &mut unread[translated..] else { break };
                self.append(g, *generator, *exponent)?;
                unread = rest;
            }
        }
        Ok(())
    }

    fn multiply(&self, g: &mut AnyElement, h: AnyElement) -> Result<()> {
        self.engine().multiply(self.0.stamp, g, h)
    }

    fn invert(&self, g: &mut AnyElement) -> Result<()> {
        self.engine().invert(self.0.stamp, g)
    }

    fn is_identity(&self, g: &AnyElement) -> Result<bool> {
        self.engine().is_identity(self.0.stamp, g)
    }

    fn power(&self, g: AnyElement, exponent: &Integer) -> Result<AnyElement> {
        self.engine().power(self.0.stamp, g, exponent)
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<AnyElement>> {
        Some(self)
    }

    fn order_of(&self, g: &AnyElement) -> Result<Order> {
        self.engine().order_of(self.0.stamp, g)
    }

    fn conjugator(&self, g: &AnyElement, h: &AnyElement) -> Result<Option<AnyElement>> {
        let decide = || self.engine().conjugator(self.0.stamp, g, h);
        question(self.circuit().budget(), || match guess_conjugator(self, g, h, &decide) {
            Err(error)
                if error.is_inconclusive() && on_trial(|| by_relators::are_not_conjugate(self, g, h))? =>
            {
                Ok(None)
            }
            answer => answer,
        })
    }

    fn cyclically_reduce(&self, g: AnyElement) -> Result<(AnyElement, AnyElement)> {
        self.engine().cyclically_reduce(self.0.stamp, g)
    }
}

impl VertexGroup<AnyElement> for AnyGroup {
    fn power_by(&self, g: &AnyElement, exponent: Exponent) -> Result<AnyElement> {
        self.engine().power_by(self.0.stamp, g, exponent)
    }

    fn conjugate_into(&self, g: &AnyElement, u: &[AnyElement]) -> Result<Option<AnyElement>> {
        self.engine().conjugate_into(self.0.stamp, g, u)
    }

    fn double_coset(&self, u: &AnyElement, g: &AnyElement, v: &AnyElement) -> Result<DoubleCoset> {
        self.engine().double_coset(self.0.stamp, u, g, v)
    }

    fn kind(&self, _: &AnyElement) -> Option<String> {
        match self.parts() {
            [] => self.engine().kind(),
            parts => Some(abridged(&parts.iter().map(|part| &*part.family).collect::<Vec<_>>().join(" * "))),
        }
    }

    /// Without an invariant from the engine it is the normal form, followed by its definitions if it has any.
    fn label(&self, g: &AnyElement) -> Result<Word> {
        if let Some(invariant) = self.engine().invariant(self.0.stamp, g)? {
            return Ok(invariant);
        }
        let (mut g, mut meanings, mut word) = (g.clone(), Abbreviations::default(), CompactWord::default());
        self.normalize(&mut g)?;
        let budget = self.circuit().budget();
        self.__abbreviate(&g, &mut meanings, &mut |letter, exponent| {
            word.push(letter, exponent)?;
            budget.round()?;
            budget.admit(word.bytes())
        })?;
        let meanings = meanings.used_by(&mut word)?;
        let mut label = Word::default();
        let definitions =
            meanings.iter().flat_map(Word::syllables).map(|(letter, exponent)| (*letter, exponent));
        for (letter, exponent) in word.syllables().chain(definitions) {
            label.try_push(letter, exponent.clone())?;
        }
        Ok(label)
    }

    fn invariant(&self, g: &AnyElement) -> Result<Option<Word>> {
        match self.engine().invariant(self.0.stamp, g)? {
            // A part leaves that to the whole group.
            None if self.0.stamp != 0 => self.fingerprint(g),
            invariant => Ok(invariant),
        }
    }

    fn membership_test(&self, generators: &[Word]) -> Result<Option<MembershipTest>> {
        membership_test(self.clone(), generators)
    }
}

impl Spell for AnyGroup {
    #[inline]
    fn spell(&self, g: &AnyElement, out: &mut Syllables) -> Result<()> {
        let Some(dictionary) = &self.0.dictionary else { return self.engine().spell(self.0.stamp, g, out) };
        let circuit = self.engine().circuit();
        self.engine()
            .spell(self.0.stamp, g, &mut |letter, n| dictionary.spell((letter, n), &[], circuit, out))
    }

    fn __abbreviate(&self, g: &AnyElement, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        let (engine, stamp) = (self.engine(), self.0.stamp);
        let Some(dictionary) = &self.0.dictionary else { return engine.abbreviate(stamp, g, meanings, out) };
        let letters = dictionary.abbreviate(meanings);
        let circuit = engine.circuit();
        let earlier = meanings.0.len();
        engine.abbreviate(stamp, g, meanings, &mut |letter, n| {
            dictionary.spell((letter, n), &letters, circuit, out)
        })?;
        for meaning in &mut meanings.0[earlier..] {
            for syllable in std::mem::take(meaning).syllables() {
                dictionary.spell(syllable.clone(), &letters, circuit, &mut |letter, exponent| {
                    meaning.try_push(letter, exponent)
                })?;
            }
        }
        Ok(())
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        let Some(dictionary) = &self.0.dictionary else { return self.engine().retrace(word, trace) };
        let spelling = |letter| dictionary.spelling(letter);
        trace
            .translated(word, &dictionary.images, &spelling, |word, trace| self.engine().retrace(word, trace))
    }
}

impl NormalForms for AnyGroup {
    #[inline]
    fn normalize(&self, g: &mut AnyElement) -> Result<()> {
        self.engine().normalize(self.0.stamp, g)
    }
}

/// The subgroups that are decided are those of the wrapped group, the whole group, those inside a Magnus
/// subgroup if there is only one relator, and those whose cosets can be enumerated. Any other subgroup answers
/// what can be proved, and otherwise fails with [`Error::NoMethod`].
impl Subgroups for AnyGroup {
    fn subgroup(&self, generators: &[AnyElement]) -> Result<Subgroup<AnyElement>> {
        let by_engine = || self.engine().subgroup(self.0.stamp, generators);
        type Method = fn(Arc<dyn OnWords>, &[Word], &[Word]) -> Result<Option<Subgroup<Word>>>;
        let on_words = |method: Method| {
            let subgroup =
                method(Arc::new(self.clone()), &self.0.further_generators, &words_of(self, generators)?)?;
            subgroup.map(|subgroup| subgroup.on_elements(self)).transpose()
        };
        let mut subgroup = or_else(with_basic_methods(by_engine), || on_words(whole_group));
        // Magnus' method can take far longer to fail than folding takes to succeed, so the two take turns.
        let by_magnus = || self.0.further_subgroups.map_or(Ok(None), |method| method(self, generators));
        let mut is_cut_short = false;
        subgroup = or_else(subgroup, || {
            let outcome = steps::within(FIRST_TURN_STEPS, by_magnus)?;
            is_cut_short = outcome.is_none();
            Ok(outcome.flatten())
        });
        subgroup = or_further(subgroup, || attempt(by_engine()));
        if is_cut_short && subgroup.as_ref().is_err_and(Error::is_inconclusive) {
            subgroup = by_magnus()?.map_or(subgroup, Ok);
        }
        by_relators::complete(or_further(subgroup, || on_words(retract)), self, generators)
    }

    fn __sketch(&self, names: &[String]) -> Result<Sketch> {
        match &self.0.account.sketch {
            found if !found.vertices.is_empty() && names == self.0.names => Ok(found.clone()),
            _ if self.parts().is_empty() && self.0.dictionary.is_none() => self.engine().sketch(names),
            _ => Sketch::of_group(self, names),
        }
    }

    fn __nesting(&self) -> usize {
        self.0.depth
    }
}
