//! Words whose syllables remember where they came from.

use crate::word::Syllable;
use crate::{Integer, Word};

/// The first and the last of some syllables of the user's word, counted from 1.
pub(crate) type Place = (usize, usize);

/// The least place that holds two others.
pub(crate) fn joined(first: Place, second: Place) -> Place {
    (first.0.min(second.0), first.1.max(second.1))
}

/// A word, with a place in the user's word for each syllable.
#[derive(Clone, Debug, Default)]
pub struct PlacedWord {
    word: Word,
    places: Vec<Place>,
}

impl PlacedWord {
    /// The user's word itself.
    pub(crate) fn of(word: &Word) -> Self {
        Self { word: word.clone(), places: (1..=word.len()).map(|place| (place, place)).collect() }
    }

    /// A word that stems from one place as a whole.
    pub(crate) fn at(place: Place, word: &Word) -> Self {
        Self { word: word.clone(), places: vec![place; word.len()] }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.word.is_empty()
    }

    pub(crate) fn syllables(&self) -> &[Syllable] {
        self.word.syllables()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Syllable, Place)> {
        self.syllables().iter().zip(self.places.iter().copied())
    }

    pub(crate) fn word(&self) -> Word {
        self.word.clone()
    }

    /// The place of the whole word, unless it is empty.
    pub(crate) fn place(&self) -> Option<Place> {
        Some(joined(*self.places.first()?, *self.places.last()?))
    }

    /// Appends a power of a generator, and cancels what it can.
    pub(crate) fn push(&mut self, generator: usize, exponent: Integer, mut place: Place) {
        if self.syllables().last().is_some_and(|last| last.0 == generator) {
            place = joined(self.places.pop().unwrap_or(place), place);
        }
        self.word.push(generator, exponent);
        self.places.resize(self.word.len(), place);
    }

    /// The word with its generators renamed. No two may get the same name.
    pub(crate) fn renamed(self, rename: impl Fn(usize) -> usize) -> Self {
        Self { word: self.word.renamed(rename), places: self.places }
    }

    /// Appends another word.
    pub(crate) fn append(&mut self, other: &Self) {
        for ((generator, exponent), place) in other.iter() {
            self.push(*generator, exponent.clone(), place);
        }
    }
}
