//! Explanations in groups whose elements are words.

use super::dehn::Dehn;
use super::words::{Method, WordGroup};
use crate::group::{Place, PlacedWord, Trace, joined};
use crate::word::{gather, spell_out};
use crate::{Group, Result, Spell, Word};

/// Dehn's algorithm is not shown for a word with more letters than this.
const MOST_LETTERS: usize = 1 << 20;

impl WordGroup {
    pub(super) fn retrace_word(&self, mut word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        let magnus = match &self.method {
            Method::Splitting(group) => return group.__retrace(word, trace),
            Method::Magnus(magnus) => magnus,
        };
        if let Some(dehn) = magnus.dehn.as_ref().filter(|_| word.word().letter_count() <= MOST_LETTERS) {
            word = replace_halves(dehn, &word, trace)?;
            if magnus.torsion() > 1 {
                let reason = "it has no more than half of the relator in one piece, and the relator is a \
                              proper power, so Newman's spelling theorem applies";
                return trace.conclude(&word, reason).map(|()| word);
            }
        }
        let (Some(place), rest) = (word.place(), word.word()) else { return Ok(word) };
        trace.spend(rest.len())?;
        let method = match &self.cover {
            Some(_) => "in the free basis of the kernel of a homomorphism to Z",
            None => "by Magnus' method, through the HNN extensions of the one-relator group",
        };
        if self.is_identity(&self.evaluate(&rest)?)? {
            trace.step(place, &rest, &Word::default(), &format!("rewritten {method}"))?;
            return Ok(PlacedWord::default());
        }
        trace.conclude(&word, &format!("it was rewritten {method}, and did not vanish")).map(|()| word)
    }
}

/// [`Dehn::shorten`], with a step for each replacement.
fn replace_halves(dehn: &Dehn, word: &PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
    const COMPARISONS_TO_A_STEP: usize = 16;
    let mut ahead: Vec<(i32, Place)> = Vec::new();
    for (syllable, place) in word.iter() {
        let letters = spell_out(&Word::new([syllable.clone()]));
        trace.spend(letters.len())?;
        ahead.extend(letters.into_iter().map(|letter| (letter, place)));
    }
    ahead.reverse();
    let (mut behind, mut places) = (Vec::new(), Vec::new());
    while let Some((letter, place)) = ahead.pop() {
        if behind.pop_if(|last: &mut i32| *last == -letter).is_some() {
            places.pop();
            continue;
        }
        behind.push(letter);
        places.push(place);
        let Some(start) = behind.len().checked_sub(dehn.piece_length()) else { continue };
        trace.spend(dehn.piece_length() / COMPARISONS_TO_A_STEP)?;
        let Some(rest) = dehn.rest_after(&behind[start..]) else { continue };
        let place = places.drain(start..).fold(place, joined);
        let piece = gather(behind.drain(start..));
        let image = gather(rest.iter().copied()).inverse();
        trace.step(place, &piece, &image, "more than half of the relator")?;
        ahead.extend(rest.iter().map(|letter| (-letter, place)));
    }
    let mut shortened = PlacedWord::default();
    for (letter, place) in behind.into_iter().zip(places) {
        shortened.extend_at(place, &gather([letter].into_iter()));
    }
    Ok(shortened)
}
