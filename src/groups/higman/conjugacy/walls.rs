//! Elements of H₄ that lie in a half, and are hyperbolic in its tree.
//!
//! Such an element has an axis in each copy of a half that it keeps. These copies form a subtree of the amalgam's
//! tree, whose edges are the walls that the element keeps. Two elements are conjugate exactly when some axis of
//! one has the lift of a given axis of the other.
//!
//! Let w be a word in c₀ and c₂, so that it keeps the wall of F. It keeps further walls of that half only if the
//! exponents of c₂ add up to zero, and then the subtree *branches* there. Its leaves need not be listed, unless it
//! is a single edge.

use std::collections::VecDeque;

use num_traits::Zero;

use super::boundary::Boundary;
use super::{Piece, Reduced};
use crate::circuit::Arithmetic;
use crate::group::undecided;
use crate::groups::Triple;
use crate::limits::guess;
use crate::{Circuit, Error, Group, Integer, Result, Word};

/// So many halves are visited, at the default setting.
const MOST_HALVES: usize = 256;
/// The walls of a half are tried one by one, as many as the exponents have bits, if those are no more than this.
const MOST_BITS: f64 = 4096.0;
const NO_WALL: Error = Error::Internal("an element has left its wall");

/// The element `conjugator · piece · conjugator⁻¹`, where the piece is a word in the generators of F.
#[derive(Clone)]
struct InWall<'a> {
    conjugator: Word,
    piece: Piece<'a>,
}

/// Decides two elements with one piece each.
pub fn conjugator(boundary: &Boundary, [g, h]: &[Reduced; 2]) -> Result<Option<Word>> {
    if let Some(c) = boundary.conjugator_in_halves(g, h)? {
        return Ok(Some(c));
    }
    let (Some(g), Some(h)) = (InWall::find(boundary, g)?, InWall::find(boundary, h)?) else {
        return Ok(None);
    };
    let budget = g.piece.half.circuit().budget();
    let lift = |g: &InWall| boundary.lift(&g.conjugator, &g.piece);
    // If the subtree branches anywhere, it does so at one end of any edge.
    let goals = [lift(&h)?, lift(&h.crossed())?];
    let mut lease = budget.lease();
    let (mut pending, mut is_complete) = (VecDeque::from([g.clone(), g.crossed()]), true);
    for _ in 0..MOST_HALVES.saturating_mul(budget.search() as usize) {
        let Some(here) = pending.pop_front() else {
            return if is_complete { Ok(None) } else { Err(undecided()) };
        };
        let lifted = lift(&here)?;
        for goal in &goals {
            if let Some(c) = boundary.conjugator(&lifted, goal)? {
                return Ok(Some(c));
            }
        }
        if here.branches()? {
            let listed = guess(|| {
                here.further_branches(&mut |next| {
                    lease.resize(lease.bytes() + next.conjugator.bytes() + next.piece.word.bytes())?;
                    pending.push_back(next);
                    Ok(())
                })
            })?;
            is_complete &= listed == Some(true);
        }
    }
    Err(undecided())
}

impl<'a> InWall<'a> {
    /// Conjugates an element into F within its half, if that can be done.
    ///
    /// A wall that it keeps holds its axis, and so differs from F by some c₁^x at an edge of that axis. Killing c₀
    /// maps the half onto the affine maps, and F onto those that fix 0. So x is a fixed point of the image.
    fn find(boundary: &Boundary, g: &Reduced<'a>) -> Result<Option<Self>> {
        let half = g.pieces[0].half;
        let (bs, z) = (half.vertex_group(), half.circuit());
        let (to_axis, word) = boundary.along_axis(&g.pieces[0])?;
        let mut g = Self { conjugator: g.conjugator.clone().then(&to_axis), piece: Piece { half, word } };
        let height = g.piece.word.exponent_sum(half.generator(2), z)?;
        let x = if height.is_zero() {
            // If any x will do, then at the highest place every x does that is low enough.
            g = g.started_at_the_top()?;
            z.negate(&size(&g.piece.word, half.generator(1), z)?)?
        } else {
            let kept =
                |(generator, n): &(usize, Integer)| Some((half.own(*generator).checked_sub(1)?, n.clone()));
            let image = bs.evaluate(&g.piece.word.syllables().iter().filter_map(kept).collect())?;
            let Some(mut c) = bs.conjugator(&Triple::t_power(height), &image)? else { return Ok(None) };
            let Some((x, _)) = bs.take_a_then_t(&mut c)? else { return Ok(None) };
            x
        };
        g.in_another_wall(x)
    }

    /// The same element, with the piece conjugated by c₁^−x, if that lies in F.
    fn in_another_wall(&self, x: Integer) -> Result<Option<Self>> {
        let Piece { half, word } = &self.piece;
        let c = Word::new([(half.generator(1), x)]);
        let Some(word) = half.in_free(&word.conjugated(&c.inverse()))? else { return Ok(None) };
        Ok(Some(Self { conjugator: self.conjugator.clone().then(&c), piece: Piece { half: *half, word } }))
    }

    /// The same element, on the other side of its wall.
    fn crossed(mut self) -> Self {
        self.piece.half = self.piece.half.other();
        self
    }

    fn branches(&self) -> Result<bool> {
        let Piece { half, word } = &self.piece;
        Ok(word.exponent_sum(half.generator(2), half.circuit())?.is_zero())
    }

    /// The same element, with the piece rotated so that no prefix has a positive exponent sum in c₂.
    fn started_at_the_top(&self) -> Result<Self> {
        let Piece { half, word } = &self.piece;
        let (z, mut height, mut highest) = (half.circuit(), Integer::zero(), (Integer::zero(), 0));
        for (place, (generator, exponent)) in word.syllables().iter().enumerate() {
            z.budget().round()?;
            if half.own(*generator) == 2 {
                z.add_to(&mut height, exponent.clone())?;
                if z.compare(&height, &highest.0)?.is_gt() {
                    highest = (height.clone(), place + 1);
                }
            }
        }
        let (before, after) = word.syllables().split_at(highest.1);
        let conjugator = self.conjugator.clone().then(&before.iter().cloned().collect());
        Ok(Self {
            conjugator,
            piece: Piece { half: *half, word: after.iter().chain(before).cloned().collect() },
        })
    }

    /// Hands out the element beyond each other wall of this half where it branches again, and tells whether that
    /// was all of them.
    ///
    /// From the top, conjugating by c₁^x multiplies each exponent of c₀ by q^(x λ), where λ is a power of q that
    /// grows with the depth. Once q^x exceeds the exponents, they add up to zero only if they do so at each depth,
    /// and then they do for every x.
    fn further_branches(&self, out: &mut dyn FnMut(Self) -> Result<()>) -> Result<bool> {
        let (half, top) = (self.piece.half, self.started_at_the_top()?);
        let (z, room) = (half.circuit(), top.room()?);
        let mut wall = top.in_another_wall(room.clone())?.ok_or(NO_WALL)?;
        let Some(exponents) = size(&wall.piece.word, half.generator(0), z)?.to_short_bigint(MOST_BITS) else {
            return Ok(false);
        };
        let mut branches = false;
        for x in 0..=exponents.bits() {
            let beyond = wall.clone().crossed();
            branches = beyond.branches()?;
            if branches && room != x.into() {
                out(beyond)?;
            }
            wall = wall.in_another_wall((-1).into())?.ok_or(NO_WALL)?;
        }
        Ok(!branches)
    }

    /// The largest x for which there is [another wall](Self::in_another_wall), seen from the top.
    fn room(&self) -> Result<Integer> {
        let Piece { half, word } = &self.piece;
        let (z, mut depth, mut rooms) = (half.circuit(), Integer::zero(), Vec::new());
        for (generator, exponent) in word.syllables() {
            z.budget().round()?;
            if half.own(*generator) == 2 {
                depth = z.subtract(&depth, exponent)?;
            } else {
                let (factors, scale) = (z.valuation(exponent)?, z.shift_left(&1.into(), &depth)?);
                rooms.push(z.shift_right(&z.subtract(&factors, &z.remainder(&factors, &scale)?)?, &depth)?);
            }
        }
        rooms.into_iter().min().ok_or(NO_WALL)
    }
}

/// The number of letters of one generator in a word.
fn size(word: &Word, generator: usize, circuit: &Circuit) -> Result<Integer> {
    let mut size = Integer::zero();
    for (_, exponent) in word.syllables().iter().filter(|syllable| syllable.0 == generator) {
        circuit.add_to(&mut size, exponent.abs())?;
    }
    Ok(size)
}
