//! The hydra groups.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::any::{Size, Sketch};
use crate::group::{admit_generators, numbered};
use crate::presentation::relator::{Relator, unit};
use crate::presentation::shape::{Family, Match, Shape, signed_letter, strings};
use crate::presentation::standard_relator;
use crate::{AnyGroup, Circuit, Error, HnnExtension, Hydra, Result, Sign, Word};

/// Γ_k, on a₁, …, a_k, t and p.
pub(crate) struct HydraFamily(usize);

/// t⁻¹ a t = a b, where b is the letter before a, or empty.
fn growth(t: &Word, a: &Word, b: &Word) -> Word {
    t.inverse().then(a).then(t).then(&b.inverse()).then(&a.inverse())
}

/// p commutes with a t.
fn commutation(t: &Word, a: &Word, p: &Word) -> Word {
    let h = a.clone().then(t);
    h.conjugated(p).then(&h.inverse())
}

fn relators(a: &[Word], t: &Word, p: &Word) -> Vec<Word> {
    let empty = Word::default();
    let growths = a.iter().zip([&empty].into_iter().chain(a)).map(|(a, b)| growth(t, a, b));
    growths.chain(a.iter().map(|a| commutation(t, a, p))).collect()
}

impl HydraFamily {
    pub fn new(k: usize) -> Result<Self> {
        if k == 0 { Err(Error::invalid("hydra(k) needs a k of at least 1")) } else { Ok(Self(k)) }
    }

    fn own_relators(&self) -> Vec<Word> {
        let a: Vec<Word> = (0..self.0).map(Word::letter).collect();
        relators(&a, &Word::letter(self.0), &Word::letter(self.0 + 1))
    }
}

impl Shape for HydraFamily {
    fn names(&self) -> Vec<String> {
        [numbered("a", self.0), strings(["t", "p"])].concat()
    }

    fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        let k = self.0;
        let group = AnyGroup::part(HnnExtension::new(Hydra::new(k, circuit)?))?;
        // There t comes first.
        let images = (1..=k).chain([0, k + 1]).map(Word::letter).collect();
        let spellings = [k].into_iter().chain(0..k).chain([k + 1]).map(Word::letter).collect();
        Ok(group.on_generators(self.names(), images, spellings)?.stating(self.own_relators()))
    }

    fn size(&self, _: &Circuit) -> Result<Size> {
        Ok(Size::Infinite)
    }

    fn is_basic(&self) -> bool {
        false
    }

    fn sketch(&self, names: &[String]) -> Sketch {
        let k = self.0;
        let pairs = (0..k).map(|a| Word::from([(a, 1), (k, 1)])).map(|h| (h.clone(), h)).collect();
        let mut sketch = Sketch::vertex(&names[..=k], "free-by-cyclic group");
        sketch.join([0, 0], Some(&names[k + 1]), pairs, names);
        sketch
    }
}

impl Family for HydraFamily {
    fn relators(&self, circuit: &Circuit) -> Result<Vec<Word>> {
        admit_generators(self.0.saturating_mul(2), circuit)?;
        Ok(self.own_relators())
    }
}

impl fmt::Display for HydraFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "hydra({})", self.0)
    }
}

/// The presentation of Γ_k for k ≥ 2. The lengths of the relators suggest what each generator is, and the
/// relators of Γ_k are then compared with the given ones. Γ₁ is better found as a graph of cyclic groups.
pub(crate) fn recognise(given: &[Relator]) -> Option<Match> {
    let word = |relator: &Relator| {
        relator.syllables.iter().map(|(x, n)| Some((*x, i64::from(unit(n)?)))).collect::<Option<Word>>()
    };
    let given: Vec<Word> = given.iter().map(word).collect::<Option<_>>()?;
    let letters = |relator: &Word| relator.syllables().iter().map(|letter| letter.0).collect::<Vec<_>>();
    let of_length = |length| given.iter().filter(move |relator| relator.len() == length);
    let (k, first) = (of_length(6).count(), letters(of_length(4).next()?));
    if k < 2 || given.len() != 2 * k {
        return None;
    }

    let is_in_all = |x, length| of_length(length).all(|relator| relator.mentions(x));
    let t = *first.iter().find(|&&x| is_in_all(x, 6))?;
    let p = letters(of_length(6).next()?).into_iter().find(|&x| x != t && is_in_all(x, 6))?;
    // In t⁻¹ a t b⁻¹ a⁻¹, only b occurs once.
    let mut successors = FxHashMap::default();
    for letters in of_length(5).map(letters) {
        let b = *letters.iter().find(|&x| letters.iter().filter(|&y| y == x).count() == 1)?;
        successors.insert(b, *letters.iter().find(|&&x| x != t && x != b)?);
    }
    let start = first.into_iter().find(|&x| x != t);
    let chain: Vec<usize> = std::iter::successors(start, |b| successors.get(b).copied()).take(k).collect();
    if chain.iter().chain([&t, &p]).collect::<FxHashSet<_>>().len() != k + 2 {
        return None;
    }

    let given: FxHashSet<Word> = given.iter().map(standard_relator).collect();
    let is_given = |relator: &Word| given.contains(&standard_relator(relator));
    let both_signs = |x| [Sign::Plus, Sign::Minus].map(|sign| signed_letter((x, sign))).into_iter();
    let p = Word::letter(p);
    both_signs(t).find_map(|t| {
        let signed = |&x: &usize| both_signs(x).find(|a| is_given(&commutation(&t, a, &p)));
        let a: Vec<Word> = chain.iter().map(signed).collect::<Option<_>>()?;
        let fits = relators(&a, &t, &p).iter().all(is_given);
        fits.then(|| Match { shape: Box::new(HydraFamily(k)), spellings: [a, vec![t, p.clone()]].concat() })
    })
}
