//! Finite quotients of a presented group, which prove "not a member" and "not conjugate".
//!
//! They are the images of the transitive actions that [`low_index`] finds. Each degree is a *stage* with a bound
//! of its own. A stage is searched when a question first needs it, and is then remembered. What it holds
//! depends on nothing but the presentation and [`Budget::set_search`](crate::Budget::set_search).
//!
//! A quotient can only tell elements apart. Where two images agree, nothing follows.

mod low_index;
mod permutation;

use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

pub(crate) use low_index::{MOST_INDEX, Wanted, coset_tables};
pub(crate) use permutation::{PRODUCT_STEPS, Permutation, PermutationWord};

use crate::limits::{BOX_OVERHEAD, Lease, steps};
use crate::{Circuit, Result, Word};
use permutation::Chain;

/// The stages that take next to no time, and the others.
pub(crate) const LOW_DEGREES: RangeInclusive<usize> = 2..=5;
pub(crate) const HIGH_DEGREES: RangeInclusive<usize> = 6..=14;

/// No quotients are sought for a group with more generators than this.
const MOST_RANK: usize = 64;
/// The most actions of one degree that are kept, at the default setting.
const MOST_ACTIONS: usize = 128;
/// Conjugacy classes are listed in images up to this order, and up to so many elements.
const SMALL_ORDER: u64 = 6000;
const SMALL_CLASS: usize = 500;

/// Returns the steps that the search for one degree may take, at the default setting.
fn stage_steps(degree: usize) -> u64 {
    match degree {
        ..6 => 400_000,
        6..9 => 12_000_000,
        _ => 5_000_000,
    }
}

/// The stages that have been searched for one group, by their degree and the setting of the search.
#[derive(Debug, Default)]
pub(crate) struct Quotients(Mutex<FxHashMap<(usize, u32), Arc<Stage>>>);

/// The actions of one degree.
#[derive(Debug)]
pub(crate) struct Stage {
    pub images: Vec<Image>,
    _lease: Lease,
}

/// The image of the group in one action.
#[derive(Debug)]
pub(crate) struct Image {
    pub generators: Vec<Permutation>,
    /// Whether it is small, and has more classes than the cycle types show.
    is_worth_listing: bool,
}

impl Quotients {
    /// Returns the actions of this degree, for this setting of the search. The presentation must be the same in every call.
    ///
    /// It is refused if a bound on steps is in force that leaves no room for the search, whether or not that has
    /// been done before.
    pub fn stage(
        &self,
        degree: usize,
        factor: u32,
        rank: usize,
        relators: &[Word],
        circuit: &Circuit,
    ) -> Result<Arc<Stage>> {
        let allowed = stage_steps(degree) * u64::from(factor);
        steps::admit(allowed)?;
        let stages = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(stage) = stages().get(&(degree, factor)) {
            return Ok(stage.clone());
        }

        let (mut images, mut lease) = (Vec::new(), circuit.budget().lease());
        if (1..=MOST_RANK).contains(&rank) {
            relators.iter().try_for_each(|relator| relator.check_generators(rank))?;
            let most = MOST_ACTIONS * (1 + factor.ilog2() as usize);
            let bytes = size_of::<Image>() + BOX_OVERHEAD + rank * size_of::<Permutation>();
            lease.resize(most * bytes)?;
            let symmetric: u64 = (1..=degree as u64).product();
            for generators in low_index::actions(rank, relators, degree, (most, allowed as i64), circuit)? {
                let order = Chain::new(&generators).order();
                images
                    .push(Image { generators, is_worth_listing: order <= SMALL_ORDER && order < symmetric });
            }
            lease.resize(images.len() * bytes)?;
        }
        Ok(stages().entry((degree, factor)).or_insert(Arc::new(Stage { images, _lease: lease })).clone())
    }
}

impl Image {
    /// Tells whether the image of g lies outside that of the subgroup which some words generate.
    pub fn excludes(
        &self,
        g: &PermutationWord,
        subgroup: &[PermutationWord],
        circuit: &Circuit,
    ) -> Result<bool> {
        let g = g.evaluate(&self.generators, circuit)?;
        if g == Permutation::IDENTITY {
            return Ok(false);
        }
        let mut generators = Vec::new();
        for word in subgroup {
            generators.push(word.evaluate(&self.generators, circuit)?);
        }
        let mut chain = Chain::new(&generators);
        let is_inside = chain.contains(g);
        circuit.budget().spend(chain.steps).map(|()| !is_inside)
    }

    /// Tells whether the images of two words are seen to lie in different conjugacy classes.
    pub fn separates_classes(
        &self,
        g: &PermutationWord,
        h: &PermutationWord,
        circuit: &Circuit,
    ) -> Result<bool> {
        let (g, h) = (g.evaluate(&self.generators, circuit)?, h.evaluate(&self.generators, circuit)?);
        if g.cycle_type() != h.cycle_type() {
            return Ok(true);
        }
        if !self.is_worth_listing {
            return Ok(false);
        }
        let (are_apart, steps) = g.is_in_another_class(h, &self.generators, SMALL_CLASS);
        circuit.budget().spend(steps).map(|()| are_apart)
    }
}
