//! Collection from the left: g xᵏ is found by moving xᵏ past the later generators of g, which conjugates them.

use std::sync::OnceLock;

use num_traits::Zero;

use crate::circuit::Arithmetic;
use crate::limits::{Lease, cached};
use crate::{Circuit, Integer, Limit, Result, Word};

/// The steps for appending one power.
const APPEND_STEPS: usize = 12;
/// An automorphism is squared at most so often.
const MOST_SQUARINGS: u64 = 1024;

pub(super) type Syllable = (usize, Integer);

/// An element: powers of some generators in ascending order, none of them trivial.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Collected(pub(super) Vec<Syllable>);

impl Collected {
    pub(super) fn lead(&self) -> Option<&Syllable> {
        self.0.first()
    }

    pub(super) fn exponent(&self, x: usize) -> Integer {
        self.0.iter().find(|own| own.0 == x).map(|own| own.1.clone()).unwrap_or_default()
    }

    pub(super) fn word(&self) -> Word {
        self.0.iter().cloned().collect()
    }
}

/// An automorphism φ of the subgroup below some generator.
#[derive(Debug, Default)]
pub(super) struct Automorphism {
    /// The image of each generator y that is moved.
    images: Vec<Option<Collected>>,
    /// The z with φ(y) = y z, where φ fixes its letters. Then φⁿ(y) = y zⁿ.
    drifts: Vec<Option<Collected>>,
    square: OnceLock<Box<Automorphism>>,
    _lease: Option<Lease>,
}

impl Automorphism {
    pub fn image(&self, y: usize) -> Option<&Collected> {
        self.images.get(y)?.as_ref()
    }

    pub fn moved(&self) -> impl Iterator<Item = (usize, &Collected)> {
        self.images.iter().enumerate().filter_map(|(y, image)| Some((y, image.as_ref()?)))
    }
}

/// What is known of one generator x.
#[derive(Debug, Default)]
pub(super) struct Level {
    /// The maps g ↦ x⁻¹ g x and g ↦ x g x⁻¹.
    pub actions: [Automorphism; 2],
    /// The relative order m and the value of x^m, if m is finite.
    pub power: Option<(Integer, Collected)>,
}

/// A polycyclic series, which is filled in from its last generator.
#[derive(Debug)]
pub(crate) struct Series {
    pub(super) levels: Vec<Level>,
    pub(super) circuit: Circuit,
}

impl Series {
    pub fn new(rank: usize, circuit: Circuit) -> Self {
        Self { levels: std::iter::repeat_with(Level::default).take(rank).collect(), circuit }
    }

    /// The relative order of a generator, with 0 for an infinite one.
    pub(super) fn relative_order(&self, x: usize) -> Integer {
        self.levels[x].power.as_ref().map(|power| power.0.clone()).unwrap_or_default()
    }

    /// The defining relations of a generator, each as two words that are equal.
    pub(super) fn relations(&self, x: usize) -> impl Iterator<Item = (Word, Word)> {
        let level = &self.levels[x];
        let conjugate = move |y: usize| {
            let value = level.actions[0].image(y).map_or(Word::letter(y), Collected::word);
            (Word::from([(x, -1), (y, 1), (x, 1)]), value)
        };
        let power = level.power.iter().map(move |(m, value)| (Word::new([(x, m.clone())]), value.word()));
        (x + 1..self.levels.len()).map(conjugate).chain(power)
    }

    /// Whether each letter of g commutes with each of h.
    pub(super) fn commute_letterwise(&self, g: &Collected, h: &Collected) -> bool {
        let commute = |x: usize, y: usize| self.levels[x.min(y)].actions[0].image(x.max(y)).is_none();
        g.0.iter().all(|x| h.0.iter().all(|y| commute(x.0, y.0)))
    }

    /// The quotient and the remainder, which is not negative.
    pub(super) fn divide(&self, n: &Integer, divisor: &Integer) -> Result<(Integer, Integer)> {
        let rest = self.circuit.remainder(n, divisor)?;
        Ok((self.circuit.divide(&self.circuit.subtract(n, &rest)?, divisor)?, rest))
    }

    /// Multiplies g on the right by xᵏ.
    pub(super) fn append(&self, g: &mut Collected, x: usize, k: Integer) -> Result<()> {
        self.circuit.budget().spend(APPEND_STEPS + g.0.len())?;
        match &self.levels[x].power {
            None => self.append_small(g, x, k),
            Some((m, value)) if value.0.is_empty() => self.append_small(g, x, self.circuit.remainder(&k, m)?),
            Some((m, value)) => {
                let (times, rest) = self.divide(&k, m)?;
                self.append_small(g, x, rest)?;
                self.append_power(g, value, &times)
            }
        }
    }

    /// The same, for a k that may stand in a collected word.
    fn append_small(&self, g: &mut Collected, x: usize, k: Integer) -> Result<()> {
        if k.is_zero() {
            return Ok(());
        }
        let (level, place) = (&self.levels[x], g.0.partition_point(|own| own.0 < x));
        if g.0.get(place).is_none_or(|own| own.0 != x) {
            g.0.insert(place, (x, Integer::zero()));
        }
        let exponent = &mut g.0[place].1;
        self.circuit.add_to(exponent, k.clone())?;
        let mut carried: &[Syllable] = &[];
        if let Some((m, value)) = &level.power
            && *exponent >= *m
        {
            *exponent = self.circuit.subtract(exponent, m)?;
            carried = &value.0;
        }
        // The first of the later powers stay where they are, as far as nothing touches them.
        let action = &level.actions[usize::from(k.sign().is_lt())];
        let stays = |own: &&Syllable| carried.is_empty() && action.image(own.0).is_none();
        let kept = place + 1 + g.0[place + 1..].iter().take_while(stays).count();
        let tail = g.0.split_off(kept);
        if g.0[place].1.is_zero() {
            g.0.remove(place);
        }
        self.multiply(g, carried)?;
        if tail.is_empty() { Ok(()) } else { self.append_iterated(g, action, &k.abs(), tail) }
    }

    /// Multiplies g on the right by some powers.
    pub(super) fn multiply(&self, g: &mut Collected, h: &[Syllable]) -> Result<()> {
        h.iter().try_for_each(|(x, k)| self.append(g, *x, k.clone()))
    }

    pub(super) fn evaluate(&self, h: &[Syllable]) -> Result<Collected> {
        let mut g = Collected::default();
        self.multiply(&mut g, h).map(|()| g)
    }

    /// Multiplies g on the right by hⁿ. If the letters of h commute, n may be a tower.
    pub(super) fn append_power(&self, g: &mut Collected, h: &Collected, n: &Integer) -> Result<()> {
        let scaled = |(x, k): &Syllable| self.append(g, *x, self.circuit.multiply(k, n)?);
        match n.as_inline() {
            Some(0) => Ok(()),
            Some(-1) => h.0.iter().rev().try_for_each(scaled),
            _ if n.as_inline() == Some(1) || self.commute_letterwise(h, h) => h.0.iter().try_for_each(scaled),
            _ => {
                let (count, base) = (self.circuit.to_bigint(n)?, self.power(h, &(n.sign() as i64).into())?);
                let mut power = base.clone();
                for bit in (0..count.bits() - 1).rev() {
                    let copy = power.clone();
                    self.multiply(&mut power, &copy.0)?;
                    if count.magnitude().bit(bit) {
                        self.multiply(&mut power, &base.0)?;
                    }
                }
                self.multiply(g, &power.0)
            }
        }
    }

    pub(super) fn power(&self, h: &Collected, n: &Integer) -> Result<Collected> {
        let mut g = Collected::default();
        self.append_power(&mut g, h, n).map(|()| g)
    }

    /// c⁻¹ g c.
    pub(super) fn conjugate(&self, g: &Collected, c: &Collected) -> Result<Collected> {
        let mut conjugate = self.power(c, &(-1).into())?;
        self.multiply(&mut conjugate, &g.0)?;
        self.multiply(&mut conjugate, &c.0).map(|()| conjugate)
    }

    /// φ(h).
    pub(super) fn apply(&self, map: &Automorphism, h: &[Syllable]) -> Result<Collected> {
        let mut g = Collected::default();
        self.append_image(&mut g, map, h).map(|()| g)
    }

    fn append_image(&self, g: &mut Collected, map: &Automorphism, h: &[Syllable]) -> Result<()> {
        h.iter().try_for_each(|(y, k)| match map.image(*y) {
            Some(image) => self.append_power(g, image, k),
            None => self.append(g, *y, k.clone()),
        })
    }

    /// Multiplies g on the right by φⁿ(h), for a positive n. If the letters of h only drift, n may be a tower.
    pub(super) fn append_iterated(
        &self,
        g: &mut Collected,
        mut map: &Automorphism,
        n: &Integer,
        mut h: Vec<Syllable>,
    ) -> Result<()> {
        if n.as_inline() == Some(1) {
            return self.append_image(g, map, &h);
        }
        if h.iter().all(|(y, _)| map.image(*y).is_none() || map.drifts[*y].is_some()) {
            for (y, k) in h {
                let Some(Some(drift)) = map.drifts.get(y) else {
                    self.append(g, y, k)?;
                    continue;
                };
                let mut image = self.evaluate(&[(y, 1.into())])?;
                self.append_power(&mut image, drift, n)?;
                self.append_power(g, &image, &k)?;
            }
            return Ok(());
        }
        let n = self.circuit.to_bigint(n)?;
        if n.bits() > MOST_SQUARINGS {
            let what = "bits in the power of an automorphism";
            return Err(self.circuit.budget().exceed(Limit::Size, what, n.bits(), MOST_SQUARINGS));
        }
        for bit in 0..n.bits() {
            if bit > 0 {
                let square =
                    || self.automorphism(map.moved().map(|(y, image)| Ok((y, self.apply(map, &image.0)?))));
                map = cached(&map.square, || square().map(Box::new))?;
            }
            if n.bit(bit) {
                h = self.apply(map, &h)?.0;
            }
        }
        self.multiply(g, &h)
    }

    /// The map with these images, which fixes the other generators.
    pub(super) fn automorphism(
        &self,
        images: impl Iterator<Item = Result<(usize, Collected)>>,
    ) -> Result<Automorphism> {
        let (rank, mut lease) = (self.levels.len(), self.circuit.budget().lease());
        let mut map =
            Automorphism { images: vec![None; rank], drifts: vec![None; rank], ..Default::default() };
        lease.resize(size_of::<Automorphism>() + 2 * size_of_val(&map.images[..]))?;
        for image in images {
            let (y, image) = image?;
            lease.resize(lease.bytes() + 4 * size_of_val(&image.0[..]))?;
            map.images[y] = Some(image).filter(|image| image.0 != [(y, 1.into())]);
        }
        for y in 0..rank {
            let Some(image) = map.image(y) else { continue };
            let mut drift = self.evaluate(&[(y, (-1).into())])?;
            self.multiply(&mut drift, &image.0)?;
            map.drifts[y] = Some(drift).filter(|drift| drift.0.iter().all(|z| map.image(z.0).is_none()));
        }
        Ok(Automorphism { _lease: Some(lease), ..map })
    }
}
