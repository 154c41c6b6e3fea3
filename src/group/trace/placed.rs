//! Words whose syllables remember where they came from.

use num_traits::Zero;

use crate::word::Syllable;
use crate::{Integer, Word};

/// The first and the last of some syllables of the user's word, counted from 1.
pub(crate) type Place = (usize, usize);

/// The least place that holds two others.
pub(crate) fn joined(first: Place, second: Place) -> Place {
    (first.0.min(second.0), first.1.max(second.1))
}

/// A freely reduced word, with a place in the user's word for each syllable.
#[derive(Clone, Debug, Default)]
pub struct PlacedWord {
    syllables: Vec<Syllable>,
    places: Vec<Place>,
}

impl PlacedWord {
    /// The user's word itself.
    pub(crate) fn of(word: &Word) -> Self {
        let places = (1..=word.len()).map(|place| (place, place)).collect();
        Self { syllables: word.syllables().to_vec(), places }
    }

    /// A word that stems from one place as a whole.
    pub(crate) fn at(place: Place, word: &Word) -> Self {
        Self { syllables: word.syllables().to_vec(), places: vec![place; word.len()] }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.syllables.is_empty()
    }

    pub(crate) fn syllables(&self) -> &[Syllable] {
        &self.syllables
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Syllable, Place)> {
        self.syllables.iter().zip(self.places.iter().copied())
    }

    pub(crate) fn word(&self) -> Word {
        self.syllables.iter().cloned().collect()
    }

    /// The place of the whole word, unless it is empty.
    pub(crate) fn place(&self) -> Option<Place> {
        Some(joined(*self.places.first()?, *self.places.last()?))
    }

    /// Appends a power of a generator, and cancels what it can.
    pub(crate) fn push(&mut self, generator: usize, mut exponent: Integer, mut place: Place) {
        if let Some((_, earlier)) = self.syllables.pop_if(|last| last.0 == generator) {
            exponent += earlier;
            place = joined(self.places.pop().unwrap_or(place), place);
        }
        if !exponent.is_zero() {
            self.syllables.push((generator, exponent));
            self.places.push(place);
        }
    }

    /// The word with its generators renamed, and reduced again.
    pub(crate) fn renamed(&self, rename: impl Fn(usize) -> usize) -> Self {
        let mut renamed = Self::default();
        for ((generator, exponent), place) in self.iter() {
            renamed.push(rename(*generator), exponent.clone(), place);
        }
        renamed
    }

    /// Appends another word.
    pub(crate) fn append(&mut self, other: &Self) {
        for ((generator, exponent), place) in other.iter() {
            self.push(*generator, exponent.clone(), place);
        }
    }

    /// Appends a word that stems from one place as a whole.
    pub(crate) fn extend_at(&mut self, place: Place, word: &Word) {
        for (generator, exponent) in word.syllables() {
            self.push(*generator, exponent.clone(), place);
        }
    }
}
