//! Finitely generated abelian groups, and all their subgroups.
//!
//! Both are a matter of one lattice in Zⁿ: a group is Zⁿ modulo its relations, and the cosets of a
//! subgroup are Zⁿ modulo the relations and the subgroup's generators.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::circuit::Arithmetic;
use crate::group::{
    DoubleCoset, Exponent, MembershipTest, PlacedWord, Quotient, Row, Sparse, Trace, VertexGroup,
    admit_generators, letter, membership_test, numbered, sparse,
};
use crate::limits::TryVec;
use crate::{
    Circuit, Error, Group, Integer, Membership, NormalForms, Order, Progression, Result, Sign, Spell,
    Subgroup, Subgroups, Syllables, Word,
};

/// A finitely generated abelian group, on generators x1, ..., xn. Exponents may be towers.
///
/// ```
/// use britton::groups::Abelian;
/// use britton::{Circuit, Group, Order, Parse};
///
/// let group = Abelian::new([0, 0, 6], Circuit::default())?; // Z × Z × Z/6
/// assert!(group.is_identity(&group.parse("[x1^tower(9), x2] x3^6")?)?);
/// assert_eq!(group.order_of(&group.parse("x3^tower(9)")?)?, Order::Finite(3.into()));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Abelian(Arc<(Quotient, Vec<Word>)>);

/// An element of an [`Abelian`] group: an exponent for each generator.
#[derive(Clone, Debug)]
pub struct AbelianElement(Vec<Integer>);

impl Abelian {
    /// The product of cyclic groups of these orders, where 0 stands for Z.
    ///
    /// # Errors
    /// A limit.
    pub fn new(orders: impl IntoIterator<Item = u64>, circuit: Circuit) -> Result<Self> {
        let powers: Vec<Word> = orders.into_iter().enumerate().map(|power| Word::new([power])).collect();
        Self::with_relators(powers.len(), powers, circuit)
    }

    /// The abelian group with so many generators and these relators, beside the commutators.
    ///
    /// # Errors
    /// [`Error::UnknownGenerator`], or a limit.
    pub fn with_relators(rank: usize, relators: Vec<Word>, circuit: Circuit) -> Result<Self> {
        admit_generators(rank, &circuit)?;
        Ok(Self(Arc::new(Quotient::by_relators(rank, relators, &circuit)?)))
    }

    /// The orders of cyclic groups whose product this is, with 0 for Z, and without any 1.
    pub(crate) fn cyclic_factors(&self) -> impl Iterator<Item = &Integer> {
        self.quotient().factors.iter().map(|factor| &factor.order).filter(|order| !order.is_one())
    }

    /// A basis of the homomorphisms to Z, each as its values on the generators.
    pub(crate) fn homomorphisms_to_z(&self) -> impl Iterator<Item = &Vec<BigInt>> {
        self.quotient().homomorphisms_to_z()
    }

    fn quotient(&self) -> &Quotient {
        &self.0.0
    }

    fn exponents<'a>(&self, g: &'a AbelianElement) -> Result<&'a [Integer]> {
        if g.0.len() == self.rank() { Ok(&g.0) } else { Err(Error::Foreign) }
    }
}

impl Group for Abelian {
    type Element = AbelianElement;

    fn generators(&self) -> Vec<String> {
        numbered("x", self.rank())
    }

    fn rank(&self) -> usize {
        self.quotient().factors.len()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = commutators(self.rank(), self.circuit())?;
        relators.extend_from_slice(&self.0.1);
        Ok(relators)
    }

    fn circuit(&self) -> &Circuit {
        &self.quotient().circuit
    }

    fn element_bytes(&self) -> usize {
        (self.rank() + 1) * size_of::<Integer>()
    }

    fn generator(&self, index: usize) -> Result<AbelianElement> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> AbelianElement {
        AbelianElement(vec![Integer::zero(); self.rank()])
    }

    fn append(&self, g: &mut AbelianElement, generator: usize, exponent: i64) -> Result<()> {
        self.circuit()
            .add_to(g.0.get_mut(generator).ok_or(Error::UnknownGenerator(generator))?, exponent.into())
    }

    fn multiply(&self, g: &mut AbelianElement, h: AbelianElement) -> Result<()> {
        self.exponents(g).and(self.exponents(&h))?;
        g.0.iter_mut().zip(h.0).try_for_each(|(sum, addend)| self.circuit().add_to(sum, addend))
    }

    fn invert(&self, g: &mut AbelianElement) -> Result<()> {
        g.0.iter_mut().try_for_each(|exponent| self.circuit().flip(exponent))
    }

    fn is_identity(&self, g: &AbelianElement) -> Result<bool> {
        self.quotient().is_zero(self.exponents(g)?)
    }

    fn power(&self, g: AbelianElement, exponent: &Integer) -> Result<AbelianElement> {
        self.power_by(&g, exponent.clone().into())
    }

    fn conjugator(&self, g: &AbelianElement, h: &AbelianElement) -> Result<Option<AbelianElement>> {
        Ok(self.equal(g, h)?.then(|| self.identity()))
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<AbelianElement>> {
        Some(self)
    }

    fn order_of(&self, g: &AbelianElement) -> Result<Order> {
        let (circuit, mut order) = (self.circuit(), BigInt::one());
        for (factor, size) in self.quotient().factors.iter().zip(&self.quotient().smith.diagonal) {
            let exponent = self.quotient().exponent(factor, self.exponents(g)?)?;
            match (exponent.is_zero(), size.is_zero()) {
                (true, _) => {}
                (false, true) => return Ok(Order::Infinite),
                (false, false) => {
                    let bigs = circuit.bigs();
                    let own = bigs.div_rem(size, &bigs.gcd(size, &circuit.to_bigint(&exponent)?)?)?.0;
                    order = bigs.multiply(&order, &bigs.div_rem(&own, &bigs.gcd(&own, &order)?)?.0)?;
                }
            }
        }
        circuit.integer(&order).map(Order::Finite)
    }
}

/// The commutator of each two of so many generators.
fn commutators(count: usize, circuit: &Circuit) -> Result<Vec<Word>> {
    /// What one of them takes.
    const BYTES: usize = 144;
    circuit.budget().admit(count.saturating_mul(count / 2).saturating_mul(BYTES))?;
    let pairs = (0..count).flat_map(|x| (x + 1..count).map(move |y| (x, y)));
    Ok(pairs.map(|(x, y)| Word::from([(x, 1), (y, 1), (x, -1), (y, -1)])).collect())
}

impl VertexGroup<AbelianElement> for Abelian {
    /// In an abelian group, an element is its only conjugate.
    fn conjugate_into(&self, _: &AbelianElement, _: &[AbelianElement]) -> Result<Option<AbelianElement>> {
        Ok(Some(self.identity()))
    }

    fn label(&self, g: &AbelianElement) -> Result<Word> {
        self.word(g)
    }

    fn power_by(&self, g: &AbelianElement, exponent: Exponent) -> Result<AbelianElement> {
        let times = |own: &Integer| {
            if own.is_zero() { Ok(own.clone()) } else { exponent.clone().times(own, self.circuit()) }
        };
        g.0.iter().map(times).try_vec().map(AbelianElement)
    }

    fn double_coset(
        &self,
        u: &AbelianElement,
        g: &AbelianElement,
        v: &AbelianElement,
    ) -> Result<DoubleCoset> {
        double_coset(self, u, g, v)
    }

    fn membership_test(&self, generators: &[Word]) -> Result<Option<MembershipTest>> {
        membership_test(self.clone(), generators)
    }
}

/// In an abelian group, a double coset is a coset of ⟨u, v⟩.
fn double_coset(
    group: &Abelian,
    u: &AbelianElement,
    g: &AbelianElement,
    v: &AbelianElement,
) -> Result<DoubleCoset> {
    let circuit = group.circuit();
    let both = group.subgroup(&[u.clone(), v.clone()])?;
    let sums = |word: &Word| Ok::<_, Error>([word.exponent_sum(0, circuit)?, word.exponent_sum(1, circuit)?]);
    // Where u and v have infinite order, the relations between them are the multiples of one.
    let (mut p, mut q) = (BigInt::ZERO, BigInt::ZERO);
    for relator in both.relators()? {
        let [i, j] = sums(&relator)?;
        let (bigs, i, j) = (circuit.bigs(), circuit.to_bigint(&i)?, circuit.to_bigint(&j)?);
        // The greatest common divisor is x p + y i.
        let (gcd, x) = bigs.bezout(&p, &i)?;
        let y =
            if i.is_zero() { BigInt::ZERO } else { bigs.div_rem(&(&gcd - bigs.multiply(&x, &p)?), &i)?.0 };
        (p, q) = (gcd, bigs.multiply(&x, &q)? - bigs.multiply(&y, &j)?);
    }
    let chosen = both.representative(g)?;
    let rest = both.express(&group.product(g, &group.inverse(&chosen)?)?)?;
    let [left, right] = sums(&rest.ok_or(Error::Internal("a coset representative lies outside its coset"))?)?;
    Ok(DoubleCoset {
        name: group.word(&chosen)?,
        left,
        right,
        slide: (circuit.integer(&p)?, circuit.integer(&q)?),
    })
}

impl Spell for Abelian {
    fn spell(&self, g: &AbelianElement, out: &mut Syllables) -> Result<()> {
        let chosen = self.quotient().chosen(self.exponents(g)?)?;
        chosen.into_iter().enumerate().try_for_each(|(generator, exponent)| out(generator, exponent))
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.directly(self, word, "from the exponent sums, in an abelian group")
    }
}

impl NormalForms for Abelian {}

/// Every subgroup. The exponents in its generators must fit big integers.
impl Subgroups for Abelian {
    fn subgroup(&self, generators: &[AbelianElement]) -> Result<Subgroup<AbelianElement>> {
        let mut rows: Vec<Row> = Vec::new();
        for g in generators {
            let chosen = self.quotient().chosen(self.exponents(g)?)?;
            rows.push(chosen.iter().map(|exponent| self.circuit().to_bigint(exponent)).try_vec()?);
        }
        rows.extend(self.quotient().echelon.iter().map(|relation| relation.1.clone()));
        let cosets = Quotient::new(rows, self.rank(), generators.len(), self.circuit())?;
        let rank = cosets.smith.diagonal.iter().filter(|entry| !entry.is_zero()).count();
        let relations = cosets.smith.left[rank..].to_vec();
        let words = Quotient::new(relations, generators.len(), 0, self.circuit())?;
        let combinations =
            cosets.smith.left[..rank].iter().map(|row| sparse(row, self.circuit())).try_vec()?;
        Ok(Subgroup::new(generators.to_vec(), Lattice { group: self.clone(), cosets, combinations, words }))
    }
}

/// A subgroup of an abelian group.
struct Lattice {
    group: Abelian,
    /// The group modulo the subgroup.
    cosets: Quotient,
    /// For each finite factor of that: its generator to the power of its order, in the subgroup's
    /// generators.
    combinations: Vec<Sparse>,
    /// The subgroup itself, as a quotient of the free abelian group on its generators.
    words: Quotient,
}

impl Membership<AbelianElement> for Lattice {
    fn contains(&self, g: &AbelianElement) -> Result<bool> {
        self.cosets.is_zero(self.group.exponents(g)?)
    }

    fn express(&self, g: &AbelianElement) -> Result<Option<Word>> {
        if !self.contains(g)? {
            return Ok(None);
        }
        let (circuit, mut exponents) =
            (self.group.circuit(), vec![Integer::zero(); self.words.factors.len()]);
        for (factor, combination) in self.cosets.factors.iter().zip(&self.combinations) {
            let times = Exponent::Quotient(self.cosets.coordinate(factor, &g.0)?, factor.order.clone());
            for (generator, weight) in combination {
                circuit.add_to(&mut exponents[*generator], times.clone().times(weight, circuit)?)?;
            }
        }
        if !self.words.echelon.is_empty() {
            exponents = self.words.chosen(&exponents)?;
        }
        Ok(Some(exponents.into_iter().enumerate().collect()))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = commutators(self.words.factors.len(), self.group.circuit())?;
        for (_, relation) in &self.words.echelon {
            relators.push(Word::new(sparse(relation, self.group.circuit())?));
        }
        Ok(relators)
    }

    fn representative(&self, g: &AbelianElement) -> Result<AbelianElement> {
        self.cosets.chosen(self.group.exponents(g)?).map(AbelianElement)
    }

    fn index(&self) -> Result<Order> {
        let mut index = Integer::one();
        for factor in &self.cosets.factors {
            index = self.group.circuit().multiply(&index, &factor.order)?;
        }
        Ok(Order::of(index))
    }

    /// Each cyclic factor of the quotient asks for one congruence.
    fn exponents(&self, g: &AbelianElement, u: &AbelianElement) -> Result<Option<Progression>> {
        let (g, u, mut solutions) = (self.group.exponents(g)?, self.group.exponents(u)?, Progression::all());
        for factor in &self.cosets.factors {
            let (a, b) = (self.cosets.exponent(factor, g)?, self.cosets.exponent(factor, u)?);
            let Some(narrowed) = solutions.narrowed((&a, &b), &factor.order, self.group.circuit())? else {
                return Ok(None);
            };
            solutions = narrowed;
        }
        Ok(Some(solutions))
    }
}
