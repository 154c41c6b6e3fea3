//! Elements that are hyperbolic in the amalgam.
//!
//! Such an element crosses a wall between any two of its pieces. A *gate* is an edge of the complex that passes
//! through a wall. From a gate of one wall, the tree of the half leads to a nearest gate of the next. That map
//! moves no two gates apart. So if gates come back to themselves after a round, and no other wall runs along with
//! the element, they are the only gates that do. The path through them then depends on the element alone.

use super::boundary::{Boundary, Lift};
use super::{Piece, Reduced};
use crate::groups::higman::{Higman, HigmanElement};
use crate::limits::{attempt, steps};
use crate::{Group, Result, Spell, Word};

/// Nearly all words have their gates after so many steps for each byte of their pieces.
const STEPS_PER_BYTE: u64 = 64;

/// Decides two elements with equally many pieces. If they are degenerate, this need not end.
///
/// The gates may be followed forwards or backwards, and one way can take far longer than the other, or for ever.
/// So the two take turns, with more steps each time.
pub fn conjugator(group: &Higman, [g, h]: &[Reduced; 2]) -> Result<Option<Word>> {
    let boundary = Boundary::new(group);
    let at_first = STEPS_PER_BYTE * (g.lease.bytes() + h.lease.bytes()) as u64;
    let mut most = at_first;
    loop {
        for is_inverted in [false, true] {
            let lifts = || Ok([lift(&boundary, g, is_inverted)?, lift(&boundary, h, is_inverted)?]);
            if let Some([g, h]) = steps::within(most, lifts)? {
                return boundary.conjugator(&g, &h);
            }
        }
        if most == at_first
            && let Some(Some(c)) = attempt(plain_rotation(group, g, h))?
        {
            return Ok(Some(c));
        }
        most = most.saturating_mul(4);
    }
}

/// What the amalgam finds by itself, in linear time.
fn plain_rotation(group: &Higman, g: &Reduced, h: &Reduced) -> Result<Option<Word>> {
    let element = |g: &Reduced| {
        let core = g.pieces.iter().fold(Word::default(), |core, piece| core.then(&piece.word));
        group.evaluate(&core.conjugated(&g.conjugator)).map(|g| g.factors)
    };
    let found = group.amalgam.conjugator(&element(g)?, &element(h)?)?;
    found.map(|c| group.word(&HigmanElement::new(c))).transpose()
}

/// The lift of g, or of its inverse, to the path through its gates.
fn lift(boundary: &Boundary, g: &Reduced, is_inverted: bool) -> Result<Lift> {
    let mut g = g.clone();
    g.lease.budget().check()?;
    if is_inverted {
        g.pieces.reverse();
        g.pieces.iter_mut().for_each(|piece| piece.word.invert());
    }
    let gates = find_gates(&mut g)?;
    let mut lift = boundary.start(g.conjugator, g.pieces[0].half)?;
    for (piece, &next) in g.pieces.iter().zip(gates.iter().cycle().skip(1)) {
        boundary.read(&mut lift, piece)?;
        boundary.leave(&mut lift, piece.half, next)?;
    }
    Ok(lift)
}

/// Goes round the cycle from the right, and carries elements of F from each piece to the one before, until a gate
/// stays where it is. Then each piece starts at a gate, and these are returned.
fn find_gates(g: &mut Reduced) -> Result<Vec<usize>> {
    let mut gates = vec![None; g.pieces.len()];
    let (mut from, mut carry) = (0, Word::default());
    loop {
        for (place, Piece { half, word }) in g.pieces.iter_mut().enumerate().rev() {
            let (gate, passed, rest) = half.gate(&word.clone().then(&carry), from)?;
            g.lease.resize((g.lease.bytes() + rest.heap_bytes()).saturating_sub(word.heap_bytes()))?;
            let stays =
                gates[place] == Some(gate) && passed.syllables().iter().all(|syllable| syllable.0 == gate);
            if stays {
                *word = passed.then(&rest);
                return Ok(gates.into_iter().flatten().collect());
            }
            (*word, gates[place], from, carry) = (rest, Some(gate), gate, passed);
        }
        g.lease.resize(g.lease.bytes() + 2 * carry.bytes())?;
        g.conjugator.append(carry.clone());
    }
}
