//! Conjugacy in Higman's groups. `docs/conjugacy.md` has the arguments.
//!
//! H_f acts on a complex of f-gons, with trivial face groups. So an element that keeps a path of edges has a
//! *lift* to the graph of groups on the [`Boundary`] of the polygon, whose edge groups are cyclic. If each of
//! two elements has a path that depends on the element alone, they are conjugate exactly when their lifts are.
//! This module finds such paths, and leaves the lifts to the algorithm for all splittings.
//!
//! - An element that fixes a vertex is lifted there.
//! - Any other is hyperbolic in some rotation of the amalgam. Its path leads through the [`gates`] of the
//!   walls that it crosses.
//! - For f = 4 a path may instead run along the [`walls`].
//!
//! Elements are words here, so that all this is compiled only once.

mod boundary;
mod gates;
mod half;
mod walls;

use super::Higman;
use crate::group::undecided;
use crate::limits::{Lease, guess, question};
use crate::splitting::{Splitting, WalkIn, Wrapper};
use crate::word::free_conjugator;
use crate::{Budget, Factor, Group, Result, Spell, Word};
use boundary::Boundary;
use half::Half;

/// A word in the generators of one half.
#[derive(Clone)]
struct Piece<'a> {
    half: Half<'a>,
    word: Word,
}

/// The element `conjugator · pieces · conjugator⁻¹`, cyclically reduced in the amalgam. It has one piece if it
/// is elliptic there.
#[derive(Clone)]
struct Reduced<'a> {
    conjugator: Word,
    pieces: Vec<Piece<'a>>,
    lease: Lease,
}

impl<'a> Reduced<'a> {
    /// Reduces the image of a word under the automorphism that adds `shift` to the index of each generator.
    fn new(group: &'a Higman, word: &Word, shift: usize) -> Result<Self> {
        let (budget, halves) = (group.circuit().budget(), group.amalgam.definition());
        budget.admit(word.bytes())?;
        let rotated = group.evaluate(&word.clone().renamed(|generator| (generator + shift) % group.f()))?;
        let mut reduced = Self { conjugator: Word::default(), pieces: Vec::new(), lease: budget.lease() };
        cut_into_factors(&group.amalgam.0.0, rotated.into_walk(), &mut |factor, is_core| {
            let (half, own) = match factor {
                Factor::Left(g) => (Half::left(group), halves.left.word(g)?),
                Factor::Right(g) => (Half::right(group), halves.right.word(g)?),
            };
            let word = own.renamed(|own| half.generator(own));
            reduced.lease.resize(reduced.lease.bytes() + 2 * size_of::<Piece>() + word.heap_bytes())?;
            if is_core {
                reduced.pieces.push(Piece { half, word })
            } else {
                reduced.conjugator.append(word)
            }
            Ok(())
        })?;
        Ok(reduced)
    }
}

/// Writes a walk as c w c⁻¹ with w cyclically reduced. Hands out the factors of c with `false`, and then those
/// of w with `true`. If w has edges, one follows each of its factors.
fn cut_into_factors<S: Splitting>(
    graph: &S,
    mut walk: WalkIn<S>,
    out: &mut dyn FnMut(&S::Local, bool) -> Result<()>,
) -> Result<()> {
    walk.close(graph)?;
    let conjugator = walk.reduce_cyclically(graph)?;
    conjugator.steps().try_for_each(|step| out(step.local, false))?;
    out(&conjugator.last, false)?;
    let Some(first) = walk.steps().next() else { return out(&walk.last, true) };
    out(&graph.vertices().inverse(&walk.last)?, false)?;
    out(&graph.vertices().product(&walk.last, first.local)?, true)?;
    walk.steps().skip(1).try_for_each(|step| out(step.local, true))
}

/// Some c with c g c⁻¹ = h, or `None` if there is none.
pub(super) fn conjugator(group: &Higman, g: &Word, h: &Word) -> Result<Option<Word>> {
    let (f, budget) = (group.f(), group.circuit().budget());
    let mut lease = budget.lease();
    lease.resize(g.heap_bytes() + h.heap_bytes())?;
    question(budget, || {
        let (shift, found) = in_a_good_rotation(group, g, h)?;
        Ok(found.map(|c| c.renamed(|generator| (generator + f - shift) % f)))
    })
}

/// Returns a shift of the generators, and the answer for the shifted elements.
fn in_a_good_rotation(group: &Higman, g: &Word, h: &Word) -> Result<(usize, Option<Word>)> {
    let (boundary, budget) = (Boundary::new(group), group.circuit().budget());
    let rotated =
        |shift| -> Result<_> { Ok([Reduced::new(group, g, shift)?, Reduced::new(group, h, shift)?]) };
    let first = rotated(0)?;
    let shift = match Kind::of(&first, budget)? {
        Kind::Unlike => return Ok((0, None)),
        Kind::Pinned => return Ok((0, gates::conjugator(group, &first)?)),
        Kind::Degenerate => 1,
        Kind::Elliptic => match boundary.first_edge_of_axis(&first[0].pieces[0])? {
            // With this edge in its wall, the amalgam cuts the axis.
            Some(edge) => group.f() - edge,
            None => return Ok((0, boundary.conjugator_in_halves(&first[0], &first[1])?)),
        },
    };
    let second = rotated(shift)?;
    match Kind::of(&second, budget)? {
        Kind::Unlike => Ok((shift, None)),
        Kind::Pinned => Ok((shift, gates::conjugator(group, &second)?)),
        Kind::Elliptic => Ok((shift, walls::conjugator(&boundary, &second)?)),
        Kind::Degenerate if first[0].pieces.len() == 1 => Ok((0, walls::conjugator(&boundary, &first)?)),
        Kind::Degenerate => Ok((0, guess(|| gates::conjugator(group, &first))?.ok_or_else(undecided)?)),
    }
}

/// What one rotation of the amalgam shows of two elements.
enum Kind {
    /// They are not conjugate.
    Unlike,
    /// Both lie in halves.
    Elliptic,
    /// Both are hyperbolic, and have a piece whose gate does not depend on the gate before it.
    Pinned,
    /// Here f = 4. Every piece of both lies in a double coset F a_p^m F, and their cycles of exponents m differ
    /// only by factors q.
    Degenerate,
}

impl Kind {
    fn of([g, h]: &[Reduced; 2], budget: &Budget) -> Result<Self> {
        if g.pieces.len() != h.pieces.len() {
            return Ok(Self::Unlike);
        }
        if g.pieces.len() == 1 {
            return Ok(Self::Elliptic);
        }
        Ok(match (Self::exponents(g)?, Self::exponents(h)?) {
            (None, None) => Self::Pinned,
            (Some(u), Some(v)) if free_conjugator(&u, &v, budget)?.is_some() => Self::Degenerate,
            _ => Self::Unlike,
        })
    }

    /// The word of the [middle syllables](Half::middle_syllable) of the pieces, if they all have one.
    fn exponents(g: &Reduced) -> Result<Option<Word>> {
        g.pieces.iter().map(|piece| piece.half.middle_syllable(&piece.word)).collect()
    }
}
