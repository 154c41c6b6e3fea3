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
    let mut letters: Vec<(i32, Place)> = Vec::new();
    for (syllable, place) in word.iter() {
        let own = spell_out(&Word::new([syllable.clone()]));
        trace.spend(own.len())?;
        letters.extend(own.into_iter().map(|letter| (letter, place)));
    }
    let budget = trace.circuit().budget().clone();
    let letters = dehn.shorten_marked(letters, &budget, |piece, rest| {
        let place = piece.iter().map(|letter| letter.1).reduce(joined).unwrap_or_default();
        let (piece, image) = (gather(piece.iter().map(|letter| letter.0)), gather(rest.iter().copied()));
        trace.step(place, &piece, &image.inverse(), "more than half of the relator").map(|()| place)
    })?;
    let mut shortened = PlacedWord::default();
    for (letter, place) in letters {
        shortened.append(&PlacedWord::at(place, &gather([letter].into_iter())));
    }
    Ok(shortened)
}
