//! The subgroups of a polycyclic group, by Gaussian elimination without commutativity.
//!
//! For each generator x, the *row* of a subgroup H is an element that starts with the least positive power of x with
//! which any element of H starts. Multiplying g by powers of the rows in turn makes each exponent as small as it
//! can be, and leaves the representative of g H.

use num_traits::Zero;

use super::Polycyclic;
use super::collect::{Collected, Series};
use crate::limits::Lease;
use crate::word::Witness;
use crate::{Error, Integer, Membership, Order, Result, Subgroup, Word};

/// An element of H, with a word for it in the given generators.
#[derive(Clone)]
struct Member {
    element: Collected,
    witness: Witness,
}

impl Member {
    fn product<const N: usize>(series: &Series, factors: [(&Self, Integer); N]) -> Result<Self> {
        let mut element = Collected::default();
        factors.iter().try_for_each(|(factor, n)| series.append_power(&mut element, &factor.element, n))?;
        let witness =
            Witness::product(factors.map(|(factor, n)| (factor.witness.clone(), n)), &series.circuit)?;
        Ok(Self { element, witness })
    }

    /// c⁻¹ g c.
    fn conjugate(&self, series: &Series, c: &Self) -> Result<Self> {
        Self::product(series, [(c, (-1).into()), (self, 1.into()), (c, 1.into())])
    }

    /// The least power that starts with at least x^m, where this starts with a power of x of relative order m.
    fn overflow(&self, series: &Series, x: usize) -> Result<Option<Self>> {
        let Some((m, _)) = &series.levels[x].power else { return Ok(None) };
        let times = series.divide(&-m, &self.element.exponent(x))?.0;
        Self::product(series, [(self, -times)]).map(Some)
    }
}

/// The rows of a subgroup.
pub(super) struct Echelon {
    rows: Vec<Option<Member>>,
    /// Whether each row has changed since it last met the others.
    is_new: Vec<bool>,
    _lease: Lease,
}

impl Echelon {
    /// The rows are complete when each normalises the later ones, and has its powers among them.
    pub fn new(series: &Series, generators: &[Collected]) -> Result<Self> {
        let (rank, mut lease) = (series.levels.len(), series.circuit.budget().lease());
        lease.resize(rank * (size_of::<Member>() + rank * size_of::<(usize, Integer)>()))?;
        let mut own = Self { rows: vec![None; rank], is_new: vec![false; rank], _lease: lease };
        for (index, g) in generators.iter().enumerate() {
            own.insert(
                series,
                Member { element: g.clone(), witness: Witness::letter(index, &series.circuit)? },
            )?;
        }
        while let Some(x) = own.is_new.iter().rposition(|&is_new| is_new) {
            own.is_new[x] = false;
            series.circuit.budget().spend(4 * rank)?;
            for y in (0..rank).filter(|&y| y != x) {
                if let (Some(upper), Some(lower)) = (&own.rows[x.min(y)], &own.rows[x.max(y)])
                    && !series.commute_letterwise(&upper.element, &lower.element)
                {
                    own.insert(series, lower.conjugate(series, upper)?)?;
                }
            }
            if let Some(power) = own.rows[x].as_ref().map_or(Ok(None), |row| row.overflow(series, x))? {
                own.insert(series, power)?;
            }
        }
        Ok(own)
    }

    /// Euclid's algorithm on the first exponents.
    fn insert(&mut self, series: &Series, mut g: Member) -> Result<()> {
        while let Some((x, exponent)) = g.element.lead().cloned() {
            let Some(row) = &mut self.rows[x] else {
                self.rows[x] = Some(Member::product(series, [(&g, (exponent.sign() as i64).into())])?);
                self.is_new[x] = true;
                break;
            };
            let (times, rest) = series.divide(&exponent, &row.element.exponent(x))?;
            g = Member::product(series, [(&g, 1.into()), (row, -times)])?;
            if !rest.is_zero() {
                std::mem::swap(row, &mut g);
                self.is_new[x] = true;
            }
        }
        Ok(())
    }

    /// A word for g in the generators, if it lies in the subgroup.
    pub fn witness(&self, series: &Series, g: &Collected) -> Result<Option<Witness>> {
        let (mut g, mut factors) = (g.clone(), Vec::new());
        while let Some((x, exponent)) = g.lead() {
            let Some(row) = &self.rows[*x] else { return Ok(None) };
            let step = row.element.exponent(*x);
            if !series.circuit.remainder(exponent, &step)?.is_zero() {
                return Ok(None);
            }
            let times = series.circuit.divide(exponent, &step)?;
            series.append_power(&mut g, &row.element, &-&times)?;
            factors.push((row.witness.clone(), times));
        }
        Witness::product(factors.into_iter().rev(), &series.circuit).map(Some)
    }

    fn rows(&self) -> impl Iterator<Item = (usize, &Member)> {
        self.rows.iter().enumerate().filter_map(|(x, row)| Some((x, row.as_ref()?)))
    }
}

struct InEchelon {
    group: Polycyclic,
    generators: Vec<Collected>,
    echelon: Echelon,
}

pub(super) fn subgroup(group: &Polycyclic, generators: &[Collected]) -> Result<Subgroup<Collected>> {
    let echelon = Echelon::new(&group.0, generators)?;
    Ok(Subgroup::new(
        generators.to_vec(),
        InEchelon { group: group.clone(), generators: generators.to_vec(), echelon },
    ))
}

impl Membership<Collected> for InEchelon {
    fn contains(&self, g: &Collected) -> Result<bool> {
        Ok(self.echelon.witness(&self.group.0, g)?.is_some())
    }

    fn express(&self, g: &Collected) -> Result<Option<Word>> {
        let series = &self.group.0;
        self.echelon.witness(series, g)?.map(|witness| witness.word(&series.circuit)).transpose()
    }

    /// The rows are a polycyclic series of their own. Its relations write some members in the rows, and so do
    /// those that define the generators.
    fn relators(&self) -> Result<Vec<Word>> {
        let (series, circuit, mut relators) = (&self.group.0, &self.group.0.circuit, Vec::new());
        let mut lease = circuit.budget().lease();
        let mut add = |member: Member| {
            let in_rows = self.echelon.witness(series, &member.element)?;
            let in_rows = in_rows.ok_or(Error::Internal("the rows of a subgroup are not complete"))?;
            let relator = Witness::of([(&member.witness, 1), (&in_rows, -1)], circuit)?.word(circuit)?;
            lease.resize(lease.bytes() + relator.bytes())?;
            relators.extend((!relator.is_empty()).then_some(relator));
            Ok::<_, Error>(())
        };
        for (x, upper) in self.echelon.rows() {
            for (_, lower) in self.echelon.rows().filter(|row| row.0 > x) {
                add(lower.conjugate(series, upper)?)?;
            }
            upper.overflow(series, x)?.map(&mut add).transpose()?;
        }
        for (index, g) in self.generators.iter().enumerate() {
            add(Member { element: g.clone(), witness: Witness::letter(index, circuit)? })?;
        }
        Ok(relators)
    }

    fn representative(&self, g: &Collected) -> Result<Collected> {
        let (series, mut g) = (&self.group.0, g.clone());
        for (x, row) in self.echelon.rows() {
            let times = series.divide(&g.exponent(x), &row.element.exponent(x))?.0;
            series.append_power(&mut g, &row.element, &-times)?;
        }
        Ok(g)
    }

    fn index(&self) -> Result<Order> {
        let (series, mut index) = (&self.group.0, Integer::from(1));
        for (x, row) in self.echelon.rows.iter().enumerate() {
            let cosets = row.as_ref().map_or_else(|| series.relative_order(x), |row| row.element.exponent(x));
            index = series.circuit.multiply(&index, &cosets)?;
        }
        Ok(Order::of(index))
    }
}
