//! Amalgamated products: an edge in a graph of groups.

use std::borrow::Cow;
use std::fmt::Debug;

use super::names::distinct;
use super::{
    Abbreviations, Factors, Order, PlacedWord, Shareable, Subgroup, Subgroups, Trace, VertexSubgroups,
    fundamental_subgroups, retrace_splitting, spell_part,
};
use super::{Graph, Group, NormalForms, Spell, Syllables, Transversals, Walk, Word, fundamental_group};
use crate::{Circuit, Error, Integer, Result, Sign};

type Left<A> = <<A as AmalgamatedProduct>::Left as Group>::Element;
type Right<A> = <<A as AmalgamatedProduct>::Right as Group>::Element;
type Local<A> = Factor<Left<A>, Right<A>>;

/// The data of an amalgamated product: two groups, and a subgroup C that they share. Wrap it in an
/// [`Amalgam`] to get the group. [The tutorial](crate::tutorial) has an example.
///
/// Both crossings may treat their argument as [`Hnn::cross`](crate::Hnn::cross) does. Their
/// errors are limits, which must never be reported as `None`.
pub trait AmalgamatedProduct {
    /// The first factor. Its circuit and budget serve the whole product.
    type Left: Group;
    /// The second factor.
    type Right: Group;

    /// The first factor.
    fn left(&self) -> &Self::Left;

    /// The second factor.
    fn right(&self) -> &Self::Right;

    /// Generators of C, each as a word in the left and in the right factor. They give the
    /// presentation, and the law kit checks the crossings against them.
    fn edge_generators(&self) -> Result<Vec<(Word, Word)>>;

    /// g as an element of the right factor, if it lies in C.
    fn to_right(&self, g: &mut Left<Self>) -> Result<Option<Right<Self>>>;

    /// g as an element of the left factor, if it lies in C.
    fn to_left(&self, g: &mut Right<Self>) -> Result<Option<Left<Self>>>;
}

/// Coset representatives, which give an [`Amalgam`] its [`NormalForms`]. The representative of C
/// itself must be the identity. The errors are limits.
pub trait AmalgamCosets: AmalgamatedProduct {
    /// One chosen element of the coset g C in the left factor.
    fn left_representative(&self, g: &Left<Self>) -> Result<Left<Self>>;

    /// One chosen element of the coset g C in the right factor.
    fn right_representative(&self, g: &Right<Self>) -> Result<Right<Self>>;
}

/// An element of one of the two factors of an [`Amalgam`]. There will never be a third.
#[derive(Clone, Debug)]
pub enum Factor<L, R> {
    /// In the left factor.
    Left(L),
    /// In the right factor.
    Right(R),
}

impl<L: Clone, R: Clone> Factor<L, R> {
    fn as_left(&self) -> Result<Cow<'_, L>> {
        if let Self::Left(g) = self { Ok(Cow::Borrowed(g)) } else { Err(WRONG_FACTOR) }
    }

    fn as_right(&self) -> Result<Cow<'_, R>> {
        if let Self::Right(g) = self { Ok(Cow::Borrowed(g)) } else { Err(WRONG_FACTOR) }
    }
}

pub(super) const WRONG_FACTOR: Error = Error::Internal("elements of different factors have met");

/// The graph with two vertices. Its one edge leads from the left, the base, to the right.
#[derive(Clone, Debug)]
pub(super) struct Segment<A>(pub A);

impl<A: AmalgamatedProduct> Graph for Segment<A> {
    type Local = Local<A>;
    type Edge = ();

    #[inline]
    fn circuit(&self) -> &Circuit {
        self.0.left().circuit()
    }

    #[inline]
    fn identity(&self) -> Local<A> {
        Factor::Left(self.0.left().identity())
    }

    #[inline]
    fn identity_beyond(&self, (): (), sign: Sign) -> Local<A> {
        if sign == Sign::Plus { Factor::Right(self.0.right().identity()) } else { self.identity() }
    }

    #[inline]
    fn way_home(&self, from: &Local<A>) -> Option<((), Sign)> {
        matches!(from, Factor::Right(_)).then_some(((), Sign::Minus))
    }

    #[inline]
    fn multiply(&self, g: &mut Local<A>, h: Local<A>) -> Result<()> {
        match (g, h) {
            (Factor::Left(g), Factor::Left(h)) => self.0.left().multiply(g, h),
            (Factor::Right(g), Factor::Right(h)) => self.0.right().multiply(g, h),
            _ => Err(WRONG_FACTOR),
        }
    }

    fn invert(&self, g: &mut Local<A>) -> Result<()> {
        match g {
            Factor::Left(g) => self.0.left().invert(g),
            Factor::Right(g) => self.0.right().invert(g),
        }
    }

    fn is_identity(&self, g: &Local<A>) -> Result<bool> {
        match g {
            Factor::Left(g) => self.0.left().is_identity(g),
            Factor::Right(g) => self.0.right().is_identity(g),
        }
    }

    fn power(&self, g: Local<A>, exponent: &Integer) -> Result<Local<A>> {
        match g {
            Factor::Left(g) => self.0.left().power(g, exponent).map(Factor::Left),
            Factor::Right(g) => self.0.right().power(g, exponent).map(Factor::Right),
        }
    }

    fn order_of(&self, g: &Local<A>) -> Result<Order> {
        match g {
            Factor::Left(g) => self.0.left().order_of(g),
            Factor::Right(g) => self.0.right().order_of(g),
        }
    }

    fn cyclically_reduce(&self, g: Local<A>) -> Result<(Local<A>, Local<A>)> {
        match g {
            Factor::Left(g) => {
                self.0.left().cyclically_reduce(g).map(|(c, w)| (Factor::Left(c), Factor::Left(w)))
            }
            Factor::Right(g) => {
                self.0.right().cyclically_reduce(g).map(|(c, w)| (Factor::Right(c), Factor::Right(w)))
            }
        }
    }

    fn local_bytes(&self) -> usize {
        self.0.left().element_bytes().midpoint(self.0.right().element_bytes())
    }

    #[inline]
    fn cross(&self, (): (), _: Sign, g: &mut Local<A>) -> Result<Option<Local<A>>> {
        Ok(match g {
            Factor::Left(g) => self.0.to_right(g)?.map(Factor::Right),
            Factor::Right(g) => self.0.to_left(g)?.map(Factor::Left),
        })
    }
}

impl<A: AmalgamCosets<Left: NormalForms, Right: NormalForms>> Transversals for Segment<A> {
    fn representative(&self, (): (), _: Sign, g: &Local<A>) -> Result<Local<A>> {
        match g {
            Factor::Left(g) => self.0.left_representative(g).map(Factor::Left),
            Factor::Right(g) => self.0.right_representative(g).map(Factor::Right),
        }
    }

    fn normalize(&self, g: &mut Local<A>) -> Result<()> {
        match g {
            Factor::Left(g) => self.0.left().normalize(g),
            Factor::Right(g) => self.0.right().normalize(g),
        }
    }
}

impl<A: AmalgamCosets<Left: Subgroups, Right: Subgroups> + Clone + Shareable> VertexSubgroups for Segment<A> {
    fn subgroup(&self, generators: &[Local<A>]) -> Result<Subgroup<Local<A>>> {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for g in generators.iter().cloned() {
            match g {
                Factor::Left(g) => left.push(g),
                Factor::Right(g) => right.push(g),
            }
        }
        if right.is_empty() {
            self.0.left().subgroup(&left)?.transport(Factor::as_left, |g| Ok(Factor::Left(g)))
        } else {
            self.0.right().subgroup(&right)?.transport(Factor::as_right, |g| Ok(Factor::Right(g)))
        }
    }

    fn word(&self, g: &Local<A>) -> Result<Word> {
        match g {
            Factor::Left(g) => self.0.left().word(g),
            Factor::Right(g) => self.0.right().word(g),
        }
    }
}

/// The group that an [`AmalgamatedProduct`] defines. Its generators are the left factor's and then
/// the right one's, with a number appended to a name that is taken.
///
/// Elements are always reduced. Each change of factor in a word costs at most one crossing and one
/// multiplication in a factor. For a ready-made product, see [`along`](Self::along).
///
/// ```
/// use britton::groups::CyclicAmalgam;
/// use britton::{Amalgam, Circuit, Group, Parse};
///
/// let trefoil = Amalgam::new(CyclicAmalgam::torus_knot(2, 3, Circuit::default())?);
/// assert!(trefoil.is_identity(&trefoil.parse("[a^2, b]")?)?);
/// assert_eq!(trefoil.factors(&trefoil.parse("a b^4 a b^3 a")?)?.len(), 3);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Amalgam<A> {
    graph: Segment<A>,
    left_count: usize,
    count: usize,
}

/// An element of an [`Amalgam`] whose factors have elements `L` and `R`.
#[derive(Clone, Debug)]
pub struct AmalgamElement<L, R>(Walk<Factor<L, R>, ()>);

impl<L: Clone + Debug, R: Clone + Debug> AmalgamElement<L, R> {
    /// The number of factors before the last.
    pub(crate) fn length(&self) -> usize {
        self.0.len()
    }

    /// The last factor, to be rewritten as an equal element.
    #[inline]
    pub(crate) fn last_mut(&mut self) -> &mut Factor<L, R> {
        &mut self.0.last
    }

    /// Whether the last letter went to the right factor.
    #[inline]
    pub(crate) fn ends_right(&self) -> bool {
        matches!(self.0.last, Factor::Right(_))
    }
}

impl<A: AmalgamatedProduct> Amalgam<A> {
    /// The product.
    pub fn new(definition: A) -> Self {
        let counts = (definition.left().generators().len(), definition.right().generators().len());
        Self::with_generator_counts(definition, counts)
    }

    /// The product, without listing the generators to count them.
    pub(crate) fn with_generator_counts(definition: A, (left, right): (usize, usize)) -> Self {
        Self { graph: Segment(definition), left_count: left, count: left + right }
    }

    /// What it was made from.
    pub fn definition(&self) -> &A {
        &self.graph.0
    }

    /// An element of a factor, as an element of the product.
    ///
    /// # Errors
    /// A limit.
    pub fn embed(&self, g: Local<A>) -> Result<AmalgamElement<Left<A>, Right<A>>> {
        let mut walk = Walk::new(self.graph.identity());
        if matches!(g, Factor::Right(_)) {
            walk.travel(&self.graph, (), Sign::Plus)?;
        }
        walk.last = g;
        Ok(AmalgamElement(walk))
    }

    /// The reduced form of g. The factors alternate, from left to left, and none but the first and
    /// the last lies in the shared subgroup. Linear in their size.
    ///
    /// # Errors
    /// A limit.
    pub fn factors(&self, g: &AmalgamElement<Left<A>, Right<A>>) -> Result<Vec<Local<A>>> {
        let closed = g.0.closed(&self.graph)?;
        Ok(closed.steps().map(|step| &step.local).chain([&closed.last]).cloned().collect())
    }
}

impl<A: AmalgamatedProduct> Group for Amalgam<A> {
    type Element = AmalgamElement<Left<A>, Right<A>>;

    fn generators(&self) -> Vec<String> {
        distinct([self.definition().left().generators(), self.definition().right().generators()].concat())
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let (definition, right) = (self.definition(), |word: Word| word.offset(self.left_count));
        let mut relators = definition.left().relators()?;
        relators.extend(definition.right().relators()?.into_iter().map(right));
        relators.extend(definition.edge_generators()?.into_iter().map(|(u, v)| u.then(&right(v).inverse())));
        Ok(relators)
    }

    #[inline]
    fn append(&self, g: &mut Self::Element, generator: usize, exponent: i64) -> Result<()> {
        if generator >= self.count {
            return Err(Error::UnknownGenerator(generator));
        }
        if (generator >= self.left_count) != g.ends_right() {
            g.0.travel(&self.graph, (), Sign::minus_if(g.ends_right()))?;
        }
        match &mut g.0.last {
            Factor::Left(g) => self.definition().left().append(g, generator, exponent),
            Factor::Right(g) => self.definition().right().append(g, generator - self.left_count, exponent),
        }
    }

    fundamental_group!(AmalgamElement);
}

impl<A: AmalgamatedProduct<Left: Spell, Right: Spell>> Amalgam<A> {
    fn write(
        &self,
        g: &AmalgamElement<Left<A>, Right<A>>,
        mut meanings: Option<&mut Abbreviations>,
        out: &mut Syllables,
    ) -> Result<()> {
        let (left, right) = (self.definition().left(), self.definition().right());
        let mut factor = |g: &Local<A>, out: &mut Syllables| match g {
            Factor::Left(g) => spell_part(left, 0, g, meanings.as_deref_mut(), out),
            Factor::Right(g) => spell_part(right, self.left_count, g, meanings.as_deref_mut(), out),
        };
        g.0.visit(&self.graph, out, |g, out| factor(g, out), |(), _, _| Ok(()))
    }
}

impl<A: AmalgamatedProduct<Left: Spell, Right: Spell>> Spell for Amalgam<A> {
    fn spell(&self, g: &Self::Element, out: &mut Syllables) -> Result<()> {
        self.write(g, None, out)
    }

    fn abbreviate(&self, g: &Self::Element, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        self.write(g, Some(meanings), out)
    }

    fn retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        retrace_splitting(&Factors { product: self.definition(), left_count: self.left_count }, word, trace)
    }
}

impl<A: AmalgamCosets<Left: NormalForms, Right: NormalForms>> NormalForms for Amalgam<A> {
    fn normalize(&self, g: &mut Self::Element) -> Result<()> {
        g.0.normalize(&self.graph)
    }
}

impl<A: AmalgamCosets<Left: Subgroups, Right: Subgroups> + Clone + Shareable> Subgroups for Amalgam<A> {
    fundamental_subgroups!(AmalgamElement);

    fn depth(&self) -> usize {
        self.definition().left().depth().max(self.definition().right().depth())
    }
}
