//! Higman's groups: two paths of BS(1,q)s, amalgamated over the free group on their ends.

mod conjugacy;
mod path;
mod prefix;
mod relation;
mod retrace;
mod side;
mod subgroups;

use std::fmt::Debug;

use super::Triple;
use crate::group::{
    PlacedWord, Trace, admit_generators, confirmed, letter, numbered, or_further, with_basic_methods,
};
use crate::limits::attempt;
use crate::splitting::{AmalgamShortcuts, Walk, Wrapper, retrace_splitting};
use crate::{
    Amalgam, AmalgamCosets, AmalgamElement, AmalgamatedProduct, Circuit, Error, Factor, Group, Integer,
    Integers, NormalForms, Order, Result, Sign, Spell, Subgroup, Subgroups, Syllables, Word,
};
use path::Path;
use relation::{STRETCH, Shortened};
use side::{Side, SideElement};

type EitherSide<Int> = Factor<SideElement<Int>, SideElement<Int>>;

/// The paths a₁ ... a_(f−1) and a_(f−1) a_f a₁. For f = 4 they are the paper's G₁₂₃ and G₃₄₁.
#[derive(Clone, Debug)]
pub(super) struct Halves<Z> {
    left: Side<Z>,
    right: Side<Z>,
    f: usize,
}

impl<Z: Integers> AmalgamatedProduct for Halves<Z> {
    type Left = Side<Z>;
    type Right = Side<Z>;

    fn left(&self) -> &Side<Z> {
        &self.left
    }

    fn right(&self) -> &Side<Z> {
        &self.right
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        let word = |generator| Word::from([(generator, 1)]);
        Ok(vec![(word(0), word(2)), (word(self.f - 2), word(0))])
    }

    fn to_right(&self, g: &mut SideElement<Z::Int>) -> Result<Option<SideElement<Z::Int>>> {
        self.left.cross(g)
    }

    fn to_left(&self, g: &mut SideElement<Z::Int>) -> Result<Option<SideElement<Z::Int>>> {
        self.right.cross(g)
    }

    fn __shortcuts(&self) -> Option<&dyn AmalgamShortcuts<Self>> {
        Some(self)
    }
}

impl<Z: Integers> AmalgamCosets for Halves<Z> {
    fn left_representative(&self, g: &SideElement<Z::Int>) -> Result<SideElement<Z::Int>> {
        self.left.representative(g)
    }

    fn right_representative(&self, g: &SideElement<Z::Int>) -> Result<SideElement<Z::Int>> {
        self.right.representative(g)
    }
}

impl<Z: Integers> AmalgamShortcuts<Self> for Halves<Z> {
    fn split(&self, g: &mut EitherSide<Z::Int>) -> Result<Option<EitherSide<Z::Int>>> {
        Ok(Some(match g {
            Factor::Left(g) => Factor::Right(self.left.split(g)?),
            Factor::Right(g) => Factor::Left(self.right.split(g)?),
        }))
    }
}

/// H_f(1,q) = ⟨a₁, ..., a_f | a_p a_(p−1) a_p⁻¹ = a_(p−1)^q, indices mod f⟩, for f ≥ 4, where q is
/// the base of the integers. Higman's own group has f = 4 and q = 2.
///
/// It is an [`Amalgam`] whose two factors share a₁ and a_(f−1), with those listed once.
///
/// ```
/// use britton::groups::Higman;
/// use britton::{Circuit, Group, Parse};
///
/// let group = Higman::new(4, Circuit::default())?;
/// let conjugate = group.parse("a1^tower(70) a4 a1^-tower(70)")?;
/// assert!(group.equal(&conjugate, &group.parse("a4^tower(71)")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Higman<Z = Circuit> {
    pub(super) amalgam: Amalgam<Halves<Z>>,
}

/// An element of a [`Higman`] group.
#[derive(Clone, Debug)]
pub struct HigmanElement<Int = Integer> {
    factors: AmalgamElement<SideElement<Int>, SideElement<Int>>,
    /// How many letters were appended to it.
    letters: usize,
}

impl<Int> HigmanElement<Int> {
    fn new(factors: AmalgamElement<SideElement<Int>, SideElement<Int>>) -> Self {
        Self { factors, letters: 0 }
    }
}

type Factors<Int> = Walk<EitherSide<Int>, ()>;

impl<Int: Clone + Debug> Wrapper<Factors<Int>> for HigmanElement<Int> {
    fn wrap(walk: Factors<Int>) -> Self {
        Self::new(AmalgamElement::wrap(walk))
    }

    fn walk(&self) -> &Factors<Int> {
        self.factors.walk()
    }

    fn walk_mut(&mut self) -> &mut Factors<Int> {
        self.factors.walk_mut()
    }

    fn into_walk(self) -> Factors<Int> {
        self.factors.into_walk()
    }
}

impl<Int: Clone + Debug> HigmanElement<Int> {
    /// Whether most of the letters so far have cancelled, so that the next ones are likely to as well.
    fn mostly_cancels(&self) -> bool {
        const LETTERS_TO_A_FACTOR: usize = 64;
        self.walk().len() < self.letters / LETTERS_TO_A_FACTOR
    }
}

/// The relators for any number of generators.
pub(crate) fn relators(f: usize, q: u64) -> Vec<Word> {
    let relator = |a, t| Word::new([(t, 1), (a, 1), (t, -1), (a, -i128::from(q))]);
    (0..f).map(|p| relator(p, (p + 1) % f)).collect()
}

impl<Z: Integers> Higman<Z> {
    /// The group on f generators over these integers.
    ///
    /// # Errors
    /// [`Error::Invalid`] for f < 4, where the group is no such amalgam. A limit if so many
    /// generators do not fit the budget.
    pub fn new(f: usize, integers: Z) -> Result<Self> {
        if f < 4 {
            return Err(Error::invalid("Higman's group is an amalgam only with at least 4 generators"));
        }
        admit_generators(f, integers.exponents())?;
        let (left, right) =
            (Path::new(integers.clone(), f as u32 - 3, false)?, Path::new(integers, 1, true)?);
        Ok(Self {
            amalgam: Amalgam::with_generator_counts(
                Halves { left: Side(left), right: Side(right), f },
                (f - 1, 3),
            ),
        })
    }

    /// The paper's triple of type (p, p + 1), in which a is the generator with this index and t is
    /// the next. The paper's compressed input is a product of these.
    ///
    /// # Errors
    /// [`Error::UnknownGenerator`], or a limit.
    pub fn embed(&self, generator: usize, triple: Triple<Z::Int>) -> Result<HigmanElement<Z::Int>> {
        let Halves { left, right, f } = self.amalgam.definition();
        let factor = match generator.checked_sub(f - 2) {
            None => Factor::Left(left.boxed(left.0.at_vertex(generator as u32, triple))?),
            Some(vertex @ (0 | 1)) => Factor::Right(right.boxed(right.0.at_vertex(vertex as u32, triple))?),
            Some(_) => return Err(Error::UnknownGenerator(generator)),
        };
        self.amalgam.embed(factor).map(HigmanElement::new)
    }

    fn f(&self) -> usize {
        self.amalgam.definition().f
    }
}

impl<Z: Integers> Group for Higman<Z> {
    type Element = HigmanElement<Z::Int>;

    fn generators(&self) -> Vec<String> {
        numbered("a", self.f())
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(relators(self.f(), self.circuit().base()))
    }

    fn circuit(&self) -> &Circuit {
        self.amalgam.circuit()
    }

    fn generator(&self, index: usize) -> Result<Self::Element> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> Self::Element {
        HigmanElement::new(self.amalgam.identity())
    }

    /// A shared generator goes to whichever factor the word is in.
    #[inline(always)]
    fn append(&self, g: &mut Self::Element, generator: usize, exponent: i64) -> Result<()> {
        let (f, right) = (self.f(), matches!(g.walk().last, Factor::Right(_)));
        if generator >= f {
            return Err(Error::UnknownGenerator(generator));
        }
        // The amalgam lists a₁ ... a_(f−1), and then a_(f−1), a_f, a₁.
        let moves_on = usize::from(generator == f - 1) | usize::from(right & (generator == f - 2));
        let own = if right & (generator == 0) { f + 1 } else { generator + moves_on };
        self.amalgam.append(&mut g.factors, own, exponent)?;
        g.letters += 1;
        if g.mostly_cancels() {
            // This factor is likely to be multiplied again.
            let Halves { left, right, .. } = self.amalgam.definition();
            match &mut g.walk_mut().last {
                Factor::Left(g) => left.open(g)?,
                Factor::Right(g) => right.open(g)?,
            };
        }
        Ok(())
    }

    fn append_all(&self, g: &mut Self::Element, syllables: &[(usize, i64)]) -> Result<()> {
        let mut shortened = Shortened::new(self.f(), self.circuit().base());
        for written in syllables.chunks(STRETCH) {
            let stretch = if g.mostly_cancels() { shortened.of(written) } else { written };
            g.letters += written.len() - stretch.len();
            for &(generator, exponent) in stretch {
                self.append(g, generator, exponent)?;
            }
        }
        Ok(())
    }

    fn multiply(&self, g: &mut Self::Element, h: Self::Element) -> Result<()> {
        self.amalgam.multiply(&mut g.factors, h.factors)
    }

    fn invert(&self, g: &mut Self::Element) -> Result<()> {
        self.amalgam.invert(&mut g.factors)
    }

    fn is_identity(&self, g: &Self::Element) -> Result<bool> {
        self.amalgam.is_identity(&g.factors)
    }

    fn power(&self, g: Self::Element, exponent: &Integer) -> Result<Self::Element> {
        self.amalgam.power(g.factors, exponent).map(HigmanElement::new)
    }

    fn conjugator(&self, g: &Self::Element, h: &Self::Element) -> Result<Option<Self::Element>> {
        let on_circuit = Higman::new(self.f(), self.circuit().clone())?;
        let found = conjugacy::conjugator(&on_circuit, &self.word(g)?, &self.word(h)?)?;
        confirmed(self, g, h, found.map(|c| self.evaluate(&c)).transpose()?)
    }

    fn order_of(&self, g: &Self::Element) -> Result<Order> {
        self.is_identity(g).map(Order::torsion_free)
    }

    fn cyclically_reduce(&self, g: Self::Element) -> Result<(Self::Element, Self::Element)> {
        let (conjugator, core) = self.amalgam.cyclically_reduce(g.factors)?;
        Ok((HigmanElement::new(conjugator), HigmanElement::new(core)))
    }
}

impl<Z: Integers> Spell for Higman<Z> {
    fn spell(&self, g: &Self::Element, out: &mut Syllables) -> Result<()> {
        let f = self.f();
        self.amalgam.spell(&g.factors, &mut |own, exponent| {
            out(if own < f - 1 { own } else { (own - 1) % f }, exponent)
        })
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        retrace_splitting(self.amalgam.definition(), word, trace)
    }
}

impl<Z: Integers> NormalForms for Higman<Z> {
    fn normalize(&self, g: &mut Self::Element) -> Result<()> {
        self.amalgam.normalize(&mut g.factors)
    }
}

#[cfg(feature = "quickcheck")]
impl Higman {
    /// The definition of the amalgam, on which the tests try the laws of an edge.
    #[doc(hidden)]
    pub fn __halves(&self) -> impl crate::AmalgamCosets<Left: NormalForms, Right: NormalForms> + use<> {
        self.amalgam.definition().clone()
    }
}

/// The cyclic subgroups, the finitely generated subgroups of each free group ⟨a_p, a_(p+2)⟩, and those of each
/// path ⟨a_p, ..., a_(p+f−2)⟩ that folding decides, like the path itself.
impl Subgroups for Higman {
    fn subgroup(&self, generators: &[HigmanElement]) -> Result<Subgroup<HigmanElement>> {
        let basic = with_basic_methods(|| self.subgroup_of_amalgam(generators));
        or_further(basic, || attempt(self.subgroup_of_amalgam(generators)))
    }
}
