//! An invariant for the groups in which normal forms are long or missing: the images of an element in the
//! abelianisation and in a few finite quotients. Elements with equal images are left to the word problem.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::group::quotients::{Permutation, PermutationWord};
use crate::group::{Abelianised, stated_relators};
use crate::limits::{attempt, steps};
use crate::word::scramble;
use crate::{AnyElement, AnyGroup, Group, NormalForms, Result, Word};

/// The quotients are chosen among the actions on at most so many points.
const MOST_DEGREE: usize = 8;
/// They are enough once they tell apart so many random words of so many letters.
const SAMPLE_WORDS: u64 = 256;
const SAMPLE_LETTERS: u64 = 32;
/// The steps in which a group must say that it has no normal forms.
const TRIAL_STEPS: u64 = 10_000_000;

#[derive(Debug)]
pub(in crate::any) struct Fingerprint {
    abelianised: Abelianised,
    /// The images of the generators in each quotient.
    actions: Vec<Vec<Permutation>>,
}

impl AnyGroup {
    /// The images of g, unless normal forms serve better in this group.
    pub(in crate::any) fn fingerprint(&self, g: &AnyElement) -> Result<Option<Word>> {
        let chosen = match self.0.fingerprint.get() {
            Some(chosen) => chosen,
            None => {
                let chosen = attempt(self.choose_quotients())?.flatten().map(Arc::new);
                self.0.fingerprint.get_or_init(|| chosen)
            }
        };
        let Some(Fingerprint { abelianised, actions }) = chosen.as_deref() else { return Ok(None) };
        let (word, circuit) = (self.abbreviated(g)?, self.circuit());
        let mut exponents = abelianised.image(word.collected(circuit)?.syllables().iter().cloned())?;
        let word = PermutationWord::new(&word, circuit)?;
        for action in actions {
            exponents.push(word.evaluate(action, circuit)?.code().into());
        }
        Ok(Some(Word::new(exponents.into_iter().enumerate())))
    }

    fn choose_quotients(&self) -> Result<Option<Fingerprint>> {
        let (rank, circuit, has_normal_forms) =
            (self.0.names.len(), self.circuit(), self.has_normal_forms()?);
        if has_normal_forms && !self.0.has_long_forms {
            return Ok(None);
        }
        let relators = stated_relators(self)?;
        let abelianised = Abelianised::new(rank, relators.clone(), circuit)?;
        let letter = |draw: u64| ((draw / 2) as usize % rank, if draw.is_multiple_of(2) { 1 } else { -1 });
        let letters = |word: u64| (0..SAMPLE_LETTERS).map(move |place| letter(scramble(word << 32 | place)));
        let sample: Vec<_> =
            (0..SAMPLE_WORDS).map(|word| PermutationWord::of_letters(letters(word))).collect();

        // An action is kept if it tells more of the sample apart.
        let (mut actions, mut hashes, mut classes) = (Vec::new(), vec![0; sample.len()], 1);
        for degree in 2..=MOST_DEGREE {
            // The setting of the search is ignored, so that equal groups choose alike.
            for image in &self.0.quotients.stage(degree, 1, rank, &relators, circuit)?.images {
                let mut finer = Vec::new();
                for (word, hash) in sample.iter().zip(&hashes) {
                    finer.push(scramble(hash ^ word.evaluate(&image.generators, circuit)?.code()));
                }
                let count = finer.iter().collect::<FxHashSet<_>>().len();
                if count > classes {
                    (hashes, classes) = (finer, count);
                    actions.push(image.generators.clone());
                }
                if classes == sample.len() {
                    return Ok(Some(Fingerprint { abelianised, actions }));
                }
            }
        }
        Ok((!has_normal_forms).then_some(Fingerprint { abelianised, actions }))
    }

    /// A part without normal forms refuses each of its elements, so one word with all the generators tells.
    fn has_normal_forms(&self) -> Result<bool> {
        let mut g = self.evaluate(&(0..self.rank()).map(|generator| (generator, 1)).collect())?;
        match steps::within(TRIAL_STEPS, || self.normalize(&mut g)) {
            Err(error) if error.is_no_method() => Ok(false),
            Err(error) if !error.is_too_large() => Err(error),
            _ => Ok(true),
        }
    }
}
