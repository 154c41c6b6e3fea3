//! Higman's groups.

use std::fmt;

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use crate::any::{Size, Sketch};
use crate::group::{admit_generators, numbered};
use crate::groups::{Free, Higman, higman_relators};
use crate::presentation::relator::{Relator, Scaling};
use crate::presentation::shape::{Family, Match, Shape};
use crate::{AnyGroup, Circuit, Result, Sign, Word};

/// H_f(1,q), in which each generator raises the one before it to the power q.
pub(crate) struct HigmanFamily {
    pub f: usize,
    pub q: u64,
}

impl Shape for HigmanFamily {
    fn names(&self) -> Vec<String> {
        numbered("a", self.f)
    }

    fn base(&self) -> Option<u64> {
        Some(self.q)
    }

    fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        let Self { f: f @ 1..=3, q: 2 } = *self else { return AnyGroup::part(Higman::new(self.f, circuit)?) };
        // With so few generators the group is trivial.
        let trivial = AnyGroup::part(Free::new(0, circuit)?)?;
        Ok(trivial
            .on_generators(self.names(), vec![Word::default(); f], Vec::new())?
            .stating(higman_relators(f, 2)))
    }

    fn size(&self, _: &Circuit) -> Result<Size> {
        Ok(match self {
            Self { f: 4.., q: 2.. } => Size::Infinite,
            Self { q: 2, .. } => Size::trivial(),
            _ => Size::Unknown,
        })
    }

    fn sketch(&self, names: &[String]) -> Sketch {
        let Self { f: f @ 4.., q } = *self else { return Sketch::vertex(names, &self.to_string()) };
        let right = [&names[f - 2..], &names[..1]].concat();
        let shared = [0, f - 2].map(|generator| (Word::letter(generator), Word::letter(generator)));
        Sketch::amalgam([&names[..f - 1], &right], &format!("path of bs(1,{q})"), shared.into(), names)
    }
}

impl Family for HigmanFamily {
    fn relators(&self, circuit: &Circuit) -> Result<Vec<Word>> {
        admit_generators(self.f, circuit)?;
        Ok(higman_relators(self.f, self.q))
    }

    fn is_degenerate(&self) -> bool {
        matches!(self, Self { f: 1..=3, q: 3.. })
    }
}

impl fmt::Display for HigmanFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "higman({},{})", self.f, self.q)
    }
}

/// Each generator scales one other, by the same q, and they form one cycle.
pub(crate) fn recognise(relators: &[Relator]) -> Option<Match> {
    let scalings: Vec<Scaling> = relators.iter().map(Relator::scaling).collect::<Option<_>>()?;
    let scaled_by: FxHashMap<usize, (usize, Sign)> =
        scalings.iter().map(|found| (found.a, found.t)).collect();
    let start = *scaled_by.keys().min()?;
    let mut cycle = vec![scaled_by[&start]];
    let q = &scalings[0].q;
    while let Some(&(last, _)) = cycle.last().filter(|last| last.0 != start && cycle.len() < relators.len()) {
        cycle.push(*scaled_by.get(&last)?);
    }
    cycle.rotate_right(1);
    if cycle.len() != relators.len() || cycle[0].0 != start {
        return None;
    }
    let is_uniform = scalings.iter().all(|found| found.q == *q);
    let q = q.to_u64().filter(|&q| is_uniform && q <= Circuit::MAX_BASE && (q == 2 || cycle.len() >= 4))?;
    Some(Match::new(HigmanFamily { f: cycle.len(), q }, cycle))
}
