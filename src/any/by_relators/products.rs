//! Searches for an element among the products of some generators. Each returns a word in those generators if it
//! finds one, and proves nothing if it does not.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::group::quotients::{LOW_DEGREES, PRODUCT_STEPS, Permutation};
use crate::group::{meet, stated_relators, substitute, with_basic_methods};
use crate::limits::{attempt, on_trial};
use crate::{AnyElement, AnyGroup, Error, Group, NormalForms, Result, Subgroups, Word};

/// So many actions of each low degree serve to tell products apart.
const ACTIONS_OF_A_DEGREE: usize = 6;
/// The most products of one length that are listed, and the most word problems that are solved, at the default
/// setting.
const MOST_PRODUCTS: usize = 5000;
const MOST_COMPARISONS: usize = 6000;
/// The longest products that are listed. Only a single generator gets so far.
const MOST_LENGTH: usize = 16;
/// About the steps of a word problem, beside those that the group counts itself.
const COMPARISON_STEPS: usize = 2000;
/// Shortening stops at a normal form with more syllables than this.
const MOST_SYLLABLES: usize = 20_000;

/// Returns each generator of a subgroup and its inverse, as words.
fn letters(generators: usize) -> Vec<Word> {
    (0..generators).flat_map(|index| [Word::letter(index), Word::letter(index).inverse()]).collect()
}

/// Compares g with the generators, their inverses and the identity. Each comparison is a guess of its own, so that
/// a hard one does not hide an easy one.
pub(super) fn as_generator(
    group: &AnyGroup,
    generators: &[AnyElement],
    g: &AnyElement,
) -> Result<Option<Word>> {
    for word in [Word::default()].into_iter().chain(letters(generators.len())) {
        if on_trial(|| group.equal(&substitute(group, generators, &word)?, g))? {
            return Ok(Some(word));
        }
    }
    Ok(None)
}

/// Looks for g in the cyclic subgroup of each generator, where its exponent may be a tower.
pub(super) fn as_power(group: &AnyGroup, generators: &[AnyElement], g: &AnyElement) -> Result<Option<Word>> {
    for (index, generator) in generators.iter().enumerate() {
        let power = || with_basic_methods(|| group.subgroup(std::slice::from_ref(generator))?.express(g));
        if let Some(word) = attempt(power())?.flatten() {
            return Ok(Some(word.offset(index)));
        }
    }
    Ok(None)
}

/// Multiplies g and the identity by generators, always going on from the shortest normal form, until the two
/// sides meet. This finds long products in which little cancels.
pub(super) fn by_shortening(
    group: &AnyGroup,
    generators: &[AnyElement],
    g: &AnyElement,
) -> Result<Option<Word>> {
    let normal = |mut g: AnyElement| {
        group.normalize(&mut g)?;
        let form = group.abbreviated(&g)?.written_out(MOST_SYLLABLES, group.circuit())?;
        form.ok_or_else(|| Error::no_method("a normal form is too long to be searched from"))
    };
    let product = |form: &Word, letter: &Word| {
        normal(group.product(&group.evaluate(form)?, &substitute(group, generators, letter)?)?)
    };
    let forms = [normal(g.clone())?, Word::default()];
    let meeting = meet(forms, &|_| letters(generators.len()), &product, group.circuit().budget())?;
    Ok(meeting.map(|[from_g, from_identity]| from_identity.then(&from_g.inverse())))
}

/// A word in the generators of the subgroup, with its images in some finite quotients.
struct Product {
    word: Word,
    images: Vec<Permutation>,
}

impl Product {
    fn then(&self, other: &Self) -> Self {
        let images = self.images.iter().zip(&other.images).map(|(own, &other)| own.then(other)).collect();
        Self { word: self.word.clone().then(&other.word), images }
    }

    fn inverse(&self) -> Self {
        Self { word: self.word.inverse(), images: self.images.iter().map(|image| image.inverse()).collect() }
    }
}

/// Returns the images of an element in some actions, each given by the permutations of the group's generators.
fn images(group: &AnyGroup, g: &AnyElement, actions: &[Vec<Permutation>]) -> Result<Vec<Permutation>> {
    let word = group.permutation_word(g)?;
    actions.iter().map(|action| word.evaluate(action, group.circuit())).collect()
}

/// Returns a few actions of each low degree, spread over those that are known.
fn some_actions(group: &AnyGroup) -> Result<Vec<Vec<Permutation>>> {
    let mut actions = Vec::new();
    let Some(relators) = attempt(stated_relators(group))? else { return Ok(actions) };
    for degree in LOW_DEGREES {
        let stage = group.stage(degree, &relators)?;
        let spacing = stage.images.len().div_ceil(ACTIONS_OF_A_DEGREE).max(1);
        actions.extend(stage.images.iter().rev().step_by(spacing).map(|image| image.generators.clone()));
    }
    Ok(actions)
}

/// Looks for g = u v among the reduced words in the generators, the shortest first, by meeting in the middle.
///
/// No normal forms are compared. The word problem is solved only for those u and v for which u⁻¹ g and v have
/// the same images in some finite quotients.
pub(super) fn as_short_product(
    group: &AnyGroup,
    generators: &[AnyElement],
    g: &AnyElement,
) -> Result<Option<Word>> {
    let (budget, actions) = (group.circuit().budget(), some_actions(group)?);
    let factor = budget.search() as usize;
    let mut letters = Vec::new();
    for (index, generator) in generators.iter().enumerate() {
        let letter = Product { word: Word::letter(index), images: images(group, generator, &actions)? };
        letters.extend([letter.inverse(), letter]);
    }
    let goal = Product { word: Word::default(), images: images(group, g, &actions)? };
    let product_steps = PRODUCT_STEPS * (2 * actions.len() + 16);

    let mut comparisons_left = MOST_COMPARISONS.saturating_mul(factor);
    let mut lease = budget.lease();
    let mut shorter =
        vec![Product { word: Word::default(), images: vec![Permutation::IDENTITY; actions.len()] }];
    for length in 1..=MOST_LENGTH {
        let (mut sphere, mut by_images) = (Vec::new(), FxHashMap::<u64, Vec<usize>>::default());
        for start in &shorter {
            for product in letters.iter().map(|letter| start.then(letter)) {
                budget.spend(product_steps)?;
                if product.word.letter_count() == length {
                    let bytes = 2 * size_of::<Product>()
                        + size_of_val(&product.images[..])
                        + product.word.heap_bytes();
                    lease.resize(lease.bytes() + bytes)?;
                    by_images.entry(FxBuildHasher.hash_one(&product.images)).or_default().push(sphere.len());
                    sphere.push(product);
                }
            }
            if sphere.len() > MOST_PRODUCTS.saturating_mul(factor) {
                return Ok(None);
            }
        }
        for u in shorter.iter().chain(&sphere) {
            budget.spend(product_steps)?;
            let wanted = FxBuildHasher.hash_one(&u.inverse().then(&goal).images);
            for &v in by_images.get(&wanted).into_iter().flatten() {
                budget.round()?;
                let word = u.word.clone().then(&sphere[v].word);
                if word.letter_count() < u.word.letter_count() + length {
                    continue;
                }
                budget.spend(COMPARISON_STEPS)?;
                if group.equal(&substitute(group, generators, &word)?, g)? {
                    return Ok(Some(word));
                }
                comparisons_left -= 1;
                if comparisons_left == 0 {
                    return Ok(None);
                }
            }
        }
        shorter = sphere;
    }
    Ok(None)
}
