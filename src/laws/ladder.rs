//! The powers c, c², c⁴, c⁸, ... of an element, as far as a stranger's group can be trusted with them.
//!
//! Such a group may keep its exponents in machine integers, write its words out, or search step by
//! step. None of that is a fault of its edge, so the ladder ends where one of them shows.

use std::fmt::{self, Write};
use std::time::{Duration, Instant};

use super::search::Finding;
use super::trial::leniently;
use crate::{Group, Result};

/// The last power is c^(2^RUNGS), well beyond 128 bits.
const RUNGS: usize = 150;
/// Where a machine integer overflows, so many of the last rungs are left for a crossing to overflow in.
const MARGIN: usize = 16;
/// An element whose `Debug` text is longer than this is not squared again.
const MOST_TEXT: usize = 30_000;
/// After a crossing that took this long, the next would take twice as long and is not tried.
const PATIENCE: Duration = Duration::from_millis(20);

pub struct Ladder<'a, G: Group> {
    group: &'a G,
    rungs: Vec<G::Element>,
}

/// A writer that fails once it has been given so many bytes.
struct Room(usize);

impl Write for Room {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.checked_sub(text.len()).map(|left| self.0 = left).ok_or(fmt::Error)
    }
}

/// Tells whether an element is small enough to be multiplied further.
pub fn is_small(g: &dyn fmt::Debug) -> bool {
    write!(Room(MOST_TEXT), "{g:?}").is_ok()
}

/// Does some work, and tells whether it was quick. Slow work gets a second try, since the machine may
/// have been busy.
fn timed<T>(work: impl Fn() -> T) -> (T, bool) {
    let attempt = || {
        let start = Instant::now();
        (work(), start.elapsed() <= PATIENCE)
    };
    let (outcome, is_quick) = attempt();
    (outcome, is_quick || attempt().1)
}

impl<'a, G: Group> Ladder<'a, G> {
    pub fn new(group: &'a G, c: G::Element) -> Self {
        let mut rungs = vec![c];
        while let Some(top) = rungs.last().filter(|top| rungs.len() <= RUNGS && is_small(top)) {
            // A square that is trivial or no different has wrapped round or saturated, or has finite order.
            let square = || -> Result<Option<G::Element>> {
                let square = group.product(top, top)?;
                Ok((!group.is_identity(&square)? && !group.equal(&square, top)?).then_some(square))
            };
            let Ok((Ok(Some(square)), is_quick)) = leniently(|| Ok(timed(square))) else {
                rungs.truncate(rungs.len().saturating_sub(MARGIN));
                break;
            };
            rungs.push(square);
            if !is_quick {
                break;
            }
        }
        Self { group, rungs }
    }

    /// Tells whether the ladder has all its rungs, and a test is quick on each.
    pub fn is_quick_to_the_top(&self, test: &dyn Fn(&G::Element) -> Result<bool>) -> bool {
        self.rungs.len() > RUNGS && self.rungs.iter().all(|rung| timed(|| test(rung)).1)
    }

    /// Tries a law on the same powers of the two elements: the (2^k + 1)-th, and its inverse.
    pub fn climb_beside<H: Group>(
        &self,
        other: &Ladder<H>,
        law: impl Fn(&G::Element, &H::Element) -> Result<Finding>,
    ) -> Result<Finding> {
        for (height, (ours, theirs)) in self.rungs.iter().zip(&other.rungs).enumerate() {
            let (g, h) =
                (self.group.product(ours, &self.rungs[0])?, other.group.product(theirs, &other.rungs[0])?);
            for (sign, g, h) in [("-", self.group.inverse(&g)?, other.group.inverse(&h)?), ("", g, h)] {
                let (outcome, is_quick) = timed(|| law(&g, &h));
                match outcome {
                    Ok(Finding::Fails(detail)) => {
                        return Ok(Finding::Fails(format!("for c^{sign}(2^{height} + 1), {detail}")));
                    }
                    Err(error) if error.limit().is_none() => return Err(error),
                    Ok(Finding::Holds) if is_quick => {}
                    _ => return Ok(Finding::Holds),
                }
            }
        }
        Ok(Finding::Holds)
    }
}
