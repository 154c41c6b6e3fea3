//! A vertex of a graph product, and the pieces that lie in its group.

use num_traits::ToPrimitive;

use super::piles::End;
use crate::any::Size;
use crate::{AnyElement, AnyGroup, Group, Result, Spell};

/// An element of a vertex group other than the identity.
#[derive(Clone, Debug)]
pub(super) enum Piece {
    /// A power of the only generator. Every element that can be written so is.
    Power(i64),
    Element(AnyElement),
}

#[derive(Debug)]
pub(super) struct Vertex {
    pub group: AnyGroup,
    pub size: Size,
    /// The index of the group's first generator in the product.
    pub first: usize,
    /// The other vertices with which this one does not commute, in ascending order.
    pub strangers: Vec<usize>,
    /// The order of the only generator, with 0 for an infinite one, if its powers are kept as machine words.
    order: Option<i64>,
}

impl Vertex {
    /// A vertex without strangers.
    pub fn new(group: AnyGroup, mut size: Size, first: usize) -> Result<Self> {
        if size == Size::Unknown && is_trivial(&group)? {
            size = Size::trivial();
        }
        let order = match &size {
            _ if group.definition().names.len() != 1 => None,
            Size::Finite(order) => order.to_i32().map(i64::from),
            Size::Infinite => Some(0),
            Size::Unknown => None,
        };
        Ok(Self { group, size, first, strangers: Vec::new(), order })
    }

    pub fn is_trivial(&self) -> bool {
        self.size == Size::trivial()
    }

    pub fn is_central(&self) -> bool {
        self.strangers.is_empty()
    }

    /// About what a piece takes, with its time and the spare room in its pile.
    pub fn piece_bytes(&self) -> usize {
        3 * size_of::<(i64, Piece)>() / 2 + if self.order.is_some() { 0 } else { self.group.element_bytes() }
    }

    /// The exponent by which xⁿ is kept, if it is kept as a machine word. That of the identity is 0.
    #[inline(always)]
    pub fn exponent(&self, n: i64) -> Option<i64> {
        match self.order? {
            0 => (n != i64::MIN).then_some(n),
            order => Some(n.rem_euclid(order)).map(|rest| if 2 * rest > order { rest - order } else { rest }),
        }
    }

    pub fn element(&self, piece: Piece) -> Result<AnyElement> {
        match piece {
            Piece::Element(g) => Ok(g),
            Piece::Power(n) => {
                let mut g = self.group.identity();
                self.group.append(&mut g, 0, n).map(|()| g)
            }
        }
    }

    /// The piece that g is, unless it is the identity.
    pub fn piece(&self, g: AnyElement) -> Result<Option<Piece>> {
        if self.group.is_identity(&g)? {
            return Ok(None);
        }
        if self.order.is_some()
            && let [(_, n)] = self.group.word(&g)?.syllables()
            && let Some(n) = n.to_i64().and_then(|n| self.exponent(n))
        {
            return Ok(Some(Piece::Power(n)));
        }
        Ok(Some(Piece::Element(g)))
    }

    /// The product of a piece and another at this end of it, unless that is the identity.
    #[inline(always)]
    pub fn join(&self, own: Piece, end: End, other: Piece) -> Result<Option<Piece>> {
        if let (Piece::Power(m), Piece::Power(n)) = (&own, &other)
            && let Some(sum) = m.checked_add(*n).and_then(|sum| self.exponent(sum))
        {
            return Ok((sum != 0).then_some(Piece::Power(sum)));
        }
        if end == End::Back { self.product(own, other) } else { self.product(other, own) }
    }

    #[inline(never)]
    fn product(&self, left: Piece, right: Piece) -> Result<Option<Piece>> {
        let mut product = self.element(left)?;
        self.group.multiply(&mut product, self.element(right)?)?;
        self.piece(product)
    }

    pub fn invert(&self, piece: &mut Piece) -> Result<()> {
        match piece {
            Piece::Power(n) => *n = self.exponent(-*n).unwrap_or(-*n),
            Piece::Element(g) => self.group.invert(g)?,
        }
        Ok(())
    }

    pub fn equal(&self, g: &Piece, h: &Piece) -> Result<bool> {
        match (g, h) {
            (Piece::Power(m), Piece::Power(n)) => Ok(m == n),
            (Piece::Element(g), Piece::Element(h)) => self.group.equal(g, h),
            _ => Ok(false),
        }
    }
}

fn is_trivial(group: &AnyGroup) -> Result<bool> {
    for generator in 0..group.rank() {
        if !group.is_identity(&group.generator(generator)?)? {
            return Ok(false);
        }
    }
    Ok(true)
}
