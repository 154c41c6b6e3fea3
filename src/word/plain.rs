//! Words as lists of syllables.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use num_traits::{CheckedAdd, ToPrimitive, Zero};

use crate::circuit::Arithmetic;
use crate::{Circuit, Error, Integer, Limit, Result};

/// A generator's index and its exponent.
pub(crate) type Syllable = (usize, Integer);

/// The callback to which [`Spell::spell`](crate::Spell::spell) sends each syllable, as a generator's index
/// and an exponent.
pub type Syllables<'a> = dyn FnMut(usize, Integer) -> Result<()> + 'a;

/// A freely reduced word: a sequence of *syllables* (generator, exponent).
///
/// Generators are indices into [`Group::generators`](crate::Group::generators). `==` compares
/// words, not the elements that they stand for. Words are ordered by their number of syllables,
/// and then syllable by syllable.
///
/// ```
/// use britton::{Integer, Word};
///
/// let word = Word::from([(0, 2), (1, 1), (1, -1), (0, 1), (1, -4)]);
/// assert_eq!(word, Word::from([(0, 3), (1, -4)]));
/// assert_eq!(word.inverse().display(&["a", "b"]).to_string(), "b^4*a^-3");
///
/// let tall = Word::new([(0, Integer::tower(9)?)]);
/// assert_eq!(tall.display(&["a"]).to_string(), "a^tower(9)");
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Default)]
pub struct Word {
    /// The syllables stand from `start` on. The room before them lets a word grow leftwards.
    storage: Vec<Syllable>,
    start: usize,
}

impl Word {
    /// The product of these syllables. An exponent may be an [`Integer`] or any machine integer.
    pub fn new<Exponent: Into<Integer>>(syllables: impl IntoIterator<Item = (usize, Exponent)>) -> Self {
        syllables.into_iter().collect()
    }

    /// The syllables. No exponent is zero, and no two neighbours have the same generator.
    #[inline]
    pub fn syllables(&self) -> &[(usize, Integer)] {
        &self.storage[self.start..]
    }

    /// Appends a power of a generator, and cancels what it can.
    #[inline]
    pub fn push(&mut self, generator: usize, exponent: impl Into<Integer>) {
        let exponent = exponent.into();
        if self.syllables().last().is_some_and(|last| last.0 == generator) {
            self.merge(exponent);
        } else if !exponent.is_zero() {
            self.storage.push((generator, exponent));
        }
    }

    #[inline(never)]
    fn merge(&mut self, exponent: Integer) {
        self.storage.pop_if(|last| {
            last.1 += exponent;
            last.1.is_zero()
        });
    }

    /// [`push`](Self::push), for exponents that may be towers in different bases.
    pub(crate) fn try_push(&mut self, generator: usize, exponent: Integer) -> Result<()> {
        let is_large = |exponent: &Integer| exponent.as_inline().is_none();
        match self.syllables().last().filter(|last| last.0 == generator) {
            Some((_, last)) if is_large(last) && is_large(&exponent) => {
                let sum = last.checked_add(&exponent).ok_or(Limit::Memory)?;
                self.storage.pop();
                self.push(generator, sum);
            }
            _ => self.push(generator, exponent),
        }
        Ok(())
    }

    /// The word backwards, with every exponent negated.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let backwards = self.syllables().iter().rev().map(|(generator, exponent)| (*generator, -exponent));
        Self { storage: backwards.collect(), start: 0 }
    }

    /// This word followed by another.
    #[must_use]
    pub fn then(mut self, other: &Self) -> Self {
        self.extend(other.syllables().iter().cloned());
        self
    }

    /// The conjugate c w c⁻¹ of this word w.
    pub(crate) fn conjugated(&self, c: &Self) -> Self {
        c.clone().then(self).then(&c.inverse())
    }

    /// [`inverse`](Self::inverse), in place.
    pub(crate) fn invert(&mut self) {
        self.storage[self.start..].reverse();
        for syllable in &mut self.storage[self.start..] {
            syllable.1 = -std::mem::take(&mut syllable.1);
        }
    }

    /// The word of one letter.
    pub(crate) fn letter(generator: usize) -> Self {
        Self::from([(generator, 1)])
    }

    /// The number of syllables.
    pub(crate) fn len(&self) -> usize {
        self.storage.len() - self.start
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of letters, or `usize::MAX` if that is larger.
    pub(crate) fn letter_count(&self) -> usize {
        let size = |syllable: &Syllable| syllable.1.to_isize().map_or(usize::MAX, isize::unsigned_abs);
        self.syllables().iter().map(size).fold(0, usize::saturating_add)
    }

    /// The sum of the exponents of one generator.
    pub(crate) fn exponent_sum(&self, generator: usize, circuit: &Circuit) -> Result<Integer> {
        let mut sum = Integer::zero();
        for (_, exponent) in self.syllables().iter().filter(|syllable| syllable.0 == generator) {
            circuit.add_to(&mut sum, exponent.clone())?;
        }
        Ok(sum)
    }

    pub(crate) fn mentions(&self, generator: usize) -> bool {
        self.syllables().iter().any(|syllable| syllable.0 == generator)
    }

    /// Refuses a word that uses a generator beyond the first `count`.
    pub(crate) fn check_generators(&self, count: usize) -> Result<()> {
        match self.syllables().iter().find(|syllable| syllable.0 >= count) {
            Some(unknown) => Err(Error::UnknownGenerator(unknown.0)),
            None => Ok(()),
        }
    }

    /// Appends another word. It costs what cancels, plus the shorter of the two remainders.
    #[inline]
    pub(crate) fn append(&mut self, mut other: Self) {
        while let Some(first) = other.storage.get_mut(other.start)
            && self.syllables().last().is_some_and(|last| last.0 == first.0)
        {
            self.merge(std::mem::take(&mut first.1));
            other.start += 1;
        }
        if self.len() >= other.len() {
            self.storage.extend(other.storage.drain(other.start..));
            return;
        }
        if other.start < self.len() {
            let room = self.len() + other.len() / 2;
            other.storage.splice(0..0, std::iter::repeat_with(Syllable::default).take(room));
            other.start += room;
        }
        for syllable in self.storage.drain(self.start..).rev() {
            other.start -= 1;
            other.storage[other.start] = syllable;
        }
        *self = other;
    }

    /// (c, w) with this word equal to c w c⁻¹, where w does not start and end in one generator
    /// unless it is a single syllable.
    pub(crate) fn cyclically_reduced(&self) -> (Self, Self) {
        let (mut conjugator, mut core) = (Self::default(), self.clone());
        while let [first, .., last] = core.syllables()
            && first.0 == last.0
        {
            let (generator, exponent) = std::mem::take(&mut core.storage[core.start]);
            core.start += 1;
            core.push(generator, exponent.clone());
            conjugator.push(generator, exponent);
        }
        (conjugator, core)
    }

    /// The word in the other generators that this one equals where this word is a relator, if the
    /// generator occurs exactly once in it.
    pub(crate) fn solved_for(&self, generator: usize) -> Option<Self> {
        let place = self.syllables().iter().position(|syllable| syllable.0 == generator)?;
        let (before, from_there) = self.syllables().split_at(place);
        let rest = Self::new(from_there[1..].iter().chain(before).cloned());
        match from_there[0].1.as_inline().filter(|_| !rest.mentions(generator))? {
            1 => Some(rest.inverse()),
            -1 => Some(rest),
            _ => None,
        }
    }

    /// This word to a power. Any exponent will do for a conjugate of a syllable; otherwise the
    /// result must fit the budget.
    #[inline]
    pub(crate) fn power(&self, exponent: &Integer, circuit: &Circuit) -> Result<Self> {
        match exponent.as_inline() {
            Some(1) => return Ok(self.clone()),
            Some(-1) => return Ok(self.inverse()),
            _ if exponent.is_zero() || self.is_empty() => return Ok(Self::default()),
            _ => {}
        }
        let (mut power, mut core) = self.cyclically_reduced();
        let way_back = power.inverse();
        if let [(generator, own)] = core.syllables() {
            power.push(*generator, circuit.multiply(own, exponent)?);
        } else {
            let times = exponent.to_isize().map_or(usize::MAX, isize::unsigned_abs);
            circuit.budget().spend(times.saturating_mul(core.bytes()))?;
            circuit.budget().admit(times.saturating_mul(core.bytes()))?;
            power.storage.reserve_exact(times * core.len() + way_back.len());
            if exponent.sign().is_lt() {
                core = core.inverse();
            }
            for _ in 0..times {
                circuit.budget().round()?;
                power = power.then(&core);
            }
        }
        Ok(power.then(&way_back))
    }

    /// The word with `images[x]` in place of each generator x.
    pub(crate) fn substitute(&self, images: &[Self], circuit: &Circuit) -> Result<Self> {
        self.check_generators(images.len())?;
        self.replaced(&|generator| images.get(generator), circuit)
    }

    /// The word with an image in place of each generator that has one.
    pub(crate) fn replaced<'a>(
        &self,
        image: &dyn Fn(usize) -> Option<&'a Self>,
        circuit: &Circuit,
    ) -> Result<Self> {
        let mut result = Self::default();
        for (generator, exponent) in self.syllables() {
            let Some(image) = image(*generator) else {
                result.push(*generator, exponent.clone());
                continue;
            };
            result.append(image.power(exponent, circuit)?);
            circuit.budget().spend(image.bytes())?;
            circuit.budget().admit(result.bytes())?;
        }
        Ok(result)
    }

    /// The word with its generators renamed. No two may get the same name.
    pub(crate) fn renamed(mut self, rename: impl Fn(usize) -> usize) -> Self {
        for syllable in &mut self.storage[self.start..] {
            syllable.0 = rename(syllable.0);
        }
        self
    }

    /// The same word in a group that has `offset` other generators first.
    pub(crate) fn offset(self, offset: usize) -> Self {
        self.renamed(|generator| generator + offset)
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.storage.clear();
        self.start = 0;
    }

    /// The bytes of the syllables.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.syllables())
    }

    /// The bytes of the syllables and of the room around them.
    pub(crate) fn heap_bytes(&self) -> usize {
        self.storage.capacity() * size_of::<Syllable>()
    }
}

impl Clone for Word {
    #[inline]
    fn clone(&self) -> Self {
        Self { storage: self.syllables().to_vec(), start: 0 }
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Word").field(&self.syllables()).finish()
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.syllables() == other.syllables()
    }
}

impl Eq for Word {}

impl Hash for Word {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.syllables().hash(state);
    }
}

impl Ord for Word {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.len(), self.syllables()).cmp(&(other.len(), other.syllables()))
    }
}

impl PartialOrd for Word {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<Exponent: Into<Integer>> Extend<(usize, Exponent)> for Word {
    fn extend<I: IntoIterator<Item = (usize, Exponent)>>(&mut self, syllables: I) {
        syllables.into_iter().for_each(|(generator, exponent)| self.push(generator, exponent));
    }
}

impl<Exponent: Into<Integer>> FromIterator<(usize, Exponent)> for Word {
    fn from_iter<I: IntoIterator<Item = (usize, Exponent)>>(syllables: I) -> Self {
        let mut word = Self::default();
        word.extend(syllables);
        word
    }
}

impl<const N: usize> From<[(usize, i64); N]> for Word {
    fn from(syllables: [(usize, i64); N]) -> Self {
        syllables.into_iter().collect()
    }
}

/// A [`Word`], or text that is read as one. The ready-made constructions take either.
pub trait ToWord {
    /// The word over generators with these names, with its exponents read in this circuit.
    ///
    /// # Errors
    /// Bad text with its place, [`Error::UnknownGenerator`], or a limit.
    fn to_word(&self, generators: &[String], circuit: &Circuit) -> Result<Word>;
}

impl ToWord for Word {
    fn to_word(&self, generators: &[String], _: &Circuit) -> Result<Word> {
        self.check_generators(generators.len()).map(|()| self.clone())
    }
}

impl<T: ToWord + ?Sized> ToWord for &T {
    fn to_word(&self, generators: &[String], circuit: &Circuit) -> Result<Word> {
        (**self).to_word(generators, circuit)
    }
}
