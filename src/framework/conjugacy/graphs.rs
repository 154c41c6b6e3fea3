//! The loop of an HNN extension and the edge of an amalgam, as conjugacy sees them.

use super::{Conjugacy, DoubleCoset, End};
use crate::framework::amalgam::{Segment, WRONG_FACTOR};
use crate::framework::{AmalgamatedProduct, Factor, Group, Hnn, Loop, Word};
use crate::{Result, Sign};

impl<H: Hnn> Conjugacy for Loop<H> {
    fn number((): ()) -> usize {
        0
    }

    fn ends_at(&self, _: &Self::Local) -> Vec<End<Self>> {
        vec![((), Sign::Plus), ((), Sign::Minus)]
    }

    fn end_generators(&self, ((), sign): End<Self>) -> Result<Vec<Self::Local>> {
        let pairs = self.0.edge_generators()?;
        pairs.iter().map(|(u, v)| self.0.base().evaluate(if sign == Sign::Plus { u } else { v })).collect()
    }

    fn only_loop(&self) -> Option<()> {
        Some(())
    }

    fn descent(&self) -> Option<Sign> {
        self.0.descent()
    }

    fn keeps_apart(&self, g: &Self::Local, h: &Self::Local) -> Result<bool> {
        self.0.keeps_apart(g, h)
    }

    fn conjugator(&self, g: &Self::Local, h: &Self::Local) -> Result<Option<Self::Local>> {
        self.0.base().conjugator(g, h)
    }

    fn conjugate_into(&self, g: &Self::Local, u: &[Self::Local]) -> Result<Option<Self::Local>> {
        self.0.base().conjugate_into(g, u)
    }

    fn double_coset(&self, u: &Self::Local, g: &Self::Local, v: &Self::Local) -> Result<DoubleCoset> {
        self.0.base().double_coset(u, g, v)
    }

    fn label(&self, g: &Self::Local) -> Result<Word> {
        self.0.base().label(g)
    }
}

impl<A: AmalgamatedProduct> Conjugacy for Segment<A> {
    fn number((): ()) -> usize {
        0
    }

    fn ends_at(&self, g: &Self::Local) -> Vec<End<Self>> {
        vec![((), Sign::minus_if(matches!(g, Factor::Left(_))))]
    }

    fn end_generators(&self, ((), sign): End<Self>) -> Result<Vec<Self::Local>> {
        let evaluate = |(left, right): &(Word, Word)| match sign {
            Sign::Minus => self.0.left().evaluate(left).map(Factor::Left),
            Sign::Plus => self.0.right().evaluate(right).map(Factor::Right),
        };
        self.0.edge_generators()?.iter().map(evaluate).collect()
    }

    fn only_loop(&self) -> Option<()> {
        None
    }

    fn conjugator(&self, g: &Self::Local, h: &Self::Local) -> Result<Option<Self::Local>> {
        Ok(match (g, h) {
            (Factor::Left(g), Factor::Left(h)) => self.0.left().conjugator(g, h)?.map(Factor::Left),
            (Factor::Right(g), Factor::Right(h)) => self.0.right().conjugator(g, h)?.map(Factor::Right),
            _ => None,
        })
    }

    fn conjugate_into(&self, g: &Self::Local, u: &[Self::Local]) -> Result<Option<Self::Local>> {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for generator in u.iter().cloned() {
            match generator {
                Factor::Left(u) => left.push(u),
                Factor::Right(u) => right.push(u),
            }
        }
        Ok(match g {
            Factor::Left(g) => self.0.left().conjugate_into(g, &left)?.map(Factor::Left),
            Factor::Right(g) => self.0.right().conjugate_into(g, &right)?.map(Factor::Right),
        })
    }

    fn double_coset(&self, u: &Self::Local, g: &Self::Local, v: &Self::Local) -> Result<DoubleCoset> {
        match (u, g, v) {
            (Factor::Left(u), Factor::Left(g), Factor::Left(v)) => self.0.left().double_coset(u, g, v),
            (Factor::Right(u), Factor::Right(g), Factor::Right(v)) => self.0.right().double_coset(u, g, v),
            _ => Err(WRONG_FACTOR),
        }
    }

    fn label(&self, g: &Self::Local) -> Result<Word> {
        match g {
            Factor::Left(g) => self.0.left().label(g),
            Factor::Right(g) => self.0.right().label(g),
        }
    }
}
