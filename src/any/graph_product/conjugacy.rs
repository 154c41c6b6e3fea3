//! Cyclic reduction in a graph product, and what follows from it: powers, orders and conjugacy.
//!
//! A *core* is an element that has no two pieces at one vertex of which one is exposed at the front and the other
//! at the back. It is the product of *factors* that commute, one for each direct factor of the group on its support.
//! A factor is either one piece, or its powers are reduced as they stand. Two cores are conjugate exactly when they
//! have the same support, and the factors are conjugate: in the vertex group, or by a rotation.

use num_integer::Integer as _;
use num_traits::ToPrimitive;

use super::GraphProduct;
use super::piles::{End, Piles};
use super::vertex::Piece;
use crate::word::rotations;
use crate::{AnyElement, Error, Group, Integer, Order, Result};

/// A factor of a core.
enum Factor {
    Piece(usize, AnyElement),
    Long(Piles),
}

impl GraphProduct {
    /// Turns c w c⁻¹ into its core w, and gives c.
    pub(super) fn reduce_cyclically(&self, g: &mut Piles) -> Result<Piles> {
        self.close(g)?;
        let mut conjugator = self.identity();
        self.rotate_while(g, &mut conjugator, |g, v| g.count(v) > 1 && self.is_exposed(g, End::Back, v))?;
        Ok(conjugator)
    }

    /// Moves pieces from the front of w to its back as long as their vertices are `wanted`, and keeps c w c⁻¹.
    fn rotate_while(
        &self,
        w: &mut Piles,
        c: &mut Piles,
        wanted: impl Fn(&Piles, usize) -> bool,
    ) -> Result<()> {
        let (support, mut has_moved) = (w.support(), true);
        while std::mem::take(&mut has_moved) {
            self.circuit().budget().spend(support.len())?;
            for &v in &support {
                if wanted(w, v)
                    && let Some(piece) = self.take(w, End::Front, v)?
                {
                    self.put_piece(c, End::Back, v, piece.clone())?;
                    self.put_piece(w, End::Back, v, piece)?;
                    has_moved = true;
                }
            }
        }
        Ok(())
    }

    fn factors(&self, mut core: Piles) -> Result<Vec<Factor>> {
        let mut factors = Vec::new();
        for vertices in self.direct_factors(&core.support())? {
            let only =
                if let [v] = vertices[..] { self.take_element(&mut core, End::Back, v)? } else { None };
            factors.push(match only {
                Some(element) => Factor::Piece(vertices[0], element),
                None => Factor::Long(self.split_off(&mut core, &vertices)?),
            });
        }
        Ok(factors)
    }

    /// Elements c and w with g = c w c⁻¹, where w is cyclically reduced, within the vertex groups too.
    pub(super) fn conjugator_and_core(&self, mut g: Piles) -> Result<(Piles, Piles)> {
        let (mut conjugator, mut core) = (self.reduce_cyclically(&mut g)?, self.identity());
        for factor in self.factors(g)? {
            match factor {
                Factor::Long(w) => self.multiply(&mut core, w)?,
                Factor::Piece(v, element) => {
                    let (c, w) = self.vertices()[v].group.cyclically_reduce(element)?;
                    self.put_element(&mut conjugator, End::Back, v, c)?;
                    self.put_element(&mut core, End::Back, v, w)?;
                }
            }
        }
        Ok((conjugator, core))
    }

    /// (c w c⁻¹)ⁿ = c wⁿ c⁻¹. A factor of one piece takes any exponent that its group takes.
    pub(super) fn raise(&self, mut g: Piles, exponent: &Integer) -> Result<Piles> {
        match exponent.as_inline() {
            Some(0) => return Ok(self.identity()),
            Some(1) => return Ok(g),
            Some(-1) => return self.invert(&mut g).map(|()| g),
            _ => {}
        }
        let mut power = self.reduce_cyclically(&mut g)?;
        let way_back = self.inverse(&power)?;
        for factor in self.factors(g)? {
            match factor {
                Factor::Long(w) => self.append_copies(&mut power, w, exponent)?,
                Factor::Piece(v, element) => {
                    let own = self.vertices()[v].group.power(element, exponent)?;
                    self.put_element(&mut power, End::Back, v, own)?;
                }
            }
        }
        self.multiply(&mut power, way_back).map(|()| power)
    }

    /// Multiplies g by wⁿ, after a check that so many copies fit.
    fn append_copies(&self, g: &mut Piles, mut w: Piles, n: &Integer) -> Result<()> {
        let copies = n.to_isize().map_or(usize::MAX, isize::unsigned_abs);
        self.circuit().budget().admit(copies.saturating_mul(w.len()).saturating_mul(self.0.piece_bytes))?;
        if n.sign().is_lt() {
            self.reverse(&mut w)?;
        }
        let pieces: Vec<(usize, Piece)> = self.pieces(w)?.collect();
        for _ in 0..copies {
            pieces.iter().try_for_each(|(v, piece)| self.put_piece(g, End::Back, *v, piece.clone()))?;
        }
        Ok(())
    }

    /// The least common multiple of the orders of the factors.
    pub(super) fn order(&self, g: &Piles) -> Result<Order> {
        let (circuit, mut core) = (self.circuit(), self.copy(g)?);
        self.reduce_cyclically(&mut core)?;
        let mut order = Ok(num_bigint::BigInt::from(1));
        for factor in self.factors(core)? {
            let Factor::Piece(v, element) = factor else { return Ok(Order::Infinite) };
            match (self.vertices()[v].group.order_of(&element), &mut order) {
                (Ok(Order::Finite(own)), Ok(order)) => {
                    let own = circuit.to_bigint(&own)?;
                    *order =
                        circuit.bigs().multiply(order, &own.div_floor(&circuit.bigs().gcd(order, &own)?))?;
                }
                (Ok(Order::Finite(_)), Err(_)) => {}
                (Err(error), _) if error.is_no_method() => order = Err(error),
                (infinite, _) => return infinite,
            }
        }
        circuit.integer(&order?).map(Order::Finite)
    }

    /// Some c with c g c⁻¹ = h. Where one factor is left open, another may still say no.
    pub(super) fn find_conjugator(&self, g: &Piles, h: &Piles) -> Result<Option<Piles>> {
        let (mut g, mut h) = (self.copy(g)?, self.copy(h)?);
        let (mut to_g, mut conjugator) = (self.reduce_cyclically(&mut g)?, self.reduce_cyclically(&mut h)?);
        if (0..self.vertices().len()).any(|v| g.count(v) != h.count(v)) {
            return Ok(None);
        }
        let mut doubt = None;
        for pair in self.factors(g)?.into_iter().zip(self.factors(h)?) {
            match pair {
                (Factor::Long(g), Factor::Long(h)) => match self.rotation(g, h)? {
                    Some(c) => self.multiply(&mut conjugator, c)?,
                    None => return Ok(None),
                },
                (Factor::Piece(v, g), Factor::Piece(_, h)) => {
                    match self.vertices()[v].group.conjugator(&g, &h) {
                        Ok(Some(c)) => self.put_element(&mut conjugator, End::Back, v, c)?,
                        Ok(None) => return Ok(None),
                        Err(error) if error.is_inconclusive() => doubt = Some(error),
                        Err(error) => return Err(error),
                    }
                }
                _ => return Err(Error::Internal("two cores with one support have different factors")),
            }
        }
        self.reverse(&mut to_g)?;
        self.multiply(&mut conjugator, to_g)?;
        doubt.map_or(Ok(Some(conjugator)), Err)
    }

    /// Some c with c g c⁻¹ = h, for two long factors with one support.
    ///
    /// Each is rotated until only a piece at the last vertex is exposed at its front. In the order that puts that
    /// vertex off as long as it can, the pieces then fall into blocks that belong to the endless product
    /// ... g g g ... alone. So it remains to compare two cyclic words. This is the method of Crisp, Godelle and Wiest.
    fn rotation(&self, mut g: Piles, mut h: Piles) -> Result<Option<Piles>> {
        let apex = g.support().pop();
        let (mut to_g, mut to_h) = (self.identity(), self.identity());
        self.rotate_while(&mut g, &mut to_g, |_, v| Some(v) != apex)?;
        self.rotate_while(&mut h, &mut to_h, |_, v| Some(v) != apex)?;
        let (g, h) = (self.in_order(&g)?, self.in_order(&h)?);
        let found = rotations(&g, &h, self.circuit().budget(), |&(u, x), &(v, y)| {
            Ok(u == v && self.vertices()[v].equal(x, y)?)
        })?;
        let Some(&start) = found.first() else { return Ok(None) };
        for &(v, piece) in &g[..start] {
            self.put_piece(&mut to_g, End::Back, v, piece.clone())?;
        }
        self.reverse(&mut to_g)?;
        self.multiply(&mut to_h, to_g).map(|()| Some(to_h))
    }
}
