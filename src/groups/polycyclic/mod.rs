//! Polycyclic groups: towers of extensions by cyclic groups.
//!
//! Each generator x normalises the subgroup of the later ones. So it is the stable letter of an HNN extension whose
//! edge group is the whole base, and every letter of the base crosses it. Letting all of them cross leaves the
//! *collected* word, with one power of each generator in turn. If some x^m lies in the later subgroup, then m is the
//! *relative order* of x, and the exponents of x lie between 0 and m − 1.
//!
//! - [`collect`]: multiplication, by collecting from the left.
//! - [`extend`]: one more generator at the top, after a check that the extension exists.
//! - [`subgroups`]: all subgroups, in echelon form.
//! - [`conjugacy`]: conjugacy, if the series is central.

mod collect;
mod conjugacy;
mod extend;
mod subgroups;

use std::sync::Arc;

use num_bigint::BigInt;

use collect::Collected;
pub(crate) use collect::Series;

use crate::group::{PlacedWord, Trace, confirmed, letter, numbered, undecided};
use crate::{
    Circuit, Error, Group, Integer, NormalForms, Order, Result, Sign, Spell, Subgroup, Subgroups, Syllables,
    Word,
};

/// The group of a [`Series`] that is complete.
#[derive(Clone, Debug)]
pub(crate) struct Polycyclic(Arc<Series>);

impl From<Series> for Polycyclic {
    fn from(series: Series) -> Self {
        Self(Arc::new(series))
    }
}

impl Polycyclic {
    /// The relative order of each generator, with 0 for an infinite one.
    pub fn relative_orders(&self) -> Result<Vec<BigInt>> {
        (0..self.rank()).map(|x| self.circuit().to_bigint(&self.0.relative_order(x))).collect()
    }

    /// Whether each generator is central modulo the later ones. Then the group is nilpotent.
    pub fn is_central(&self) -> bool {
        let keeps_lead =
            |(y, image): (usize, &Collected)| image.lead().is_some_and(|lead| *lead == (y, 1.into()));
        self.0.levels.iter().all(|level| level.actions[0].moved().all(keeps_lead))
    }
}

impl Group for Polycyclic {
    type Element = Collected;

    fn generators(&self) -> Vec<String> {
        numbered("x", self.rank())
    }

    fn rank(&self) -> usize {
        self.0.levels.len()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let relations = (0..self.rank()).flat_map(|x| self.0.relations(x));
        Ok(relations.map(|(word, value)| word.then(&value.inverse())).collect())
    }

    fn circuit(&self) -> &Circuit {
        &self.0.circuit
    }

    fn element_bytes(&self) -> usize {
        (self.rank() + 1) * size_of::<(usize, Integer)>()
    }

    fn generator(&self, index: usize) -> Result<Collected> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> Collected {
        Collected::default()
    }

    fn append(&self, g: &mut Collected, generator: usize, exponent: i64) -> Result<()> {
        if generator >= self.rank() {
            return Err(Error::UnknownGenerator(generator));
        }
        self.0.append(g, generator, exponent.into())
    }

    fn multiply(&self, g: &mut Collected, h: Collected) -> Result<()> {
        self.0.multiply(g, &h.0)
    }

    fn invert(&self, g: &mut Collected) -> Result<()> {
        self.0.power(g, &(-1).into()).map(|inverse| *g = inverse)
    }

    fn is_identity(&self, g: &Collected) -> Result<bool> {
        Ok(g.0.is_empty())
    }

    fn power(&self, g: Collected, exponent: &Integer) -> Result<Collected> {
        // An exponent that is too large to be halved still has a remainder modulo the order.
        if exponent.as_inline().is_none()
            && let Order::Finite(order) = self.order_of(&g)?
        {
            return self.0.power(&g, &self.circuit().remainder(exponent, &order)?);
        }
        self.0.power(&g, &self.circuit().import(exponent)?)
    }

    /// The least power that loses the first generator is taken, until nothing is left.
    fn order_of(&self, g: &Collected) -> Result<Order> {
        let (circuit, mut g, mut order) = (self.circuit(), g.clone(), Integer::from(1));
        while let Some((x, exponent)) = g.lead() {
            let Some((m, _)) = &self.0.levels[*x].power else { return Ok(Order::Infinite) };
            let common = circuit.bigs().gcd(&circuit.to_bigint(m)?, &circuit.to_bigint(exponent)?)?;
            let factor = circuit.divide(m, &circuit.integer(&common)?)?;
            (g, order) = (self.0.power(&g, &factor)?, circuit.multiply(&order, &factor)?);
        }
        Ok(Order::Finite(order))
    }

    fn conjugator(&self, g: &Collected, h: &Collected) -> Result<Option<Collected>> {
        if g == h || g.0.is_empty() || h.0.is_empty() {
            return Ok((g == h).then(Collected::default));
        }
        if !self.is_central() {
            return Err(undecided());
        }
        confirmed(self, g, h, self.0.conjugator(g, h)?)
    }
}

impl Spell for Polycyclic {
    fn spell(&self, g: &Collected, out: &mut Syllables) -> Result<()> {
        g.0.iter().try_for_each(|(x, exponent)| out(*x, exponent.clone()))
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.directly(
            self,
            word,
            "in a polycyclic group, by collecting the powers of each generator in turn",
        )
    }
}

impl NormalForms for Polycyclic {}

impl Subgroups for Polycyclic {
    fn subgroup(&self, generators: &[Collected]) -> Result<Subgroup<Collected>> {
        subgroups::subgroup(self, generators)
    }
}
