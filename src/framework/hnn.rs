//! HNN extensions: a loop in a graph of groups.

use std::cmp::Ordering;
use std::fmt::Debug;

use super::names::distinct;
use super::{
    Abbreviations, Order, PlacedWord, Shareable, Subgroup, Subgroups, Trace, VertexSubgroups,
    fundamental_subgroups, retrace_extension,
};
use super::{Graph, Group, NormalForms, Spell, Syllables, Transversals, Walk, Word, fundamental_group};
use crate::{Circuit, Error, Integer, Result, Sign};

type Base<H> = <<H as Hnn>::Base as Group>::Element;

/// The data of an HNN extension: a base group with subgroups A and B, and a stable letter s with
/// s A s⁻¹ = B. Wrap it in an [`HnnExtension`] to get the group.
///
/// ```
/// use britton::groups::{Cyclic, CyclicElement};
/// use britton::{Circuit, Group, Hnn, HnnExtension, Parse, Result, Sign, Word};
///
/// /// The Klein bottle group: s a s⁻¹ = a⁻¹.
/// struct Klein(Cyclic);
///
/// impl Hnn for Klein {
///     type Base = Cyclic;
///     fn base(&self) -> &Cyclic { &self.0 }
///     fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
///         Ok(vec![(Word::from([(0, 1)]), Word::from([(0, -1)]))])
///     }
///     fn cross(&self, _: Sign, g: &mut CyclicElement) -> Result<Option<CyclicElement>> {
///         self.0.inverse(g).map(Some)
///     }
/// }
///
/// let group = HnnExtension::new(Klein(Cyclic::new(0, Circuit::default())));
/// assert!(group.is_identity(&group.parse("s^2 a s^-2 A")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
pub trait Hnn {
    /// The group that is extended.
    type Base: Group;

    /// That group.
    fn base(&self) -> &Self::Base;

    /// The name of the stable letter: `s` by default.
    fn stable_letter(&self) -> &str {
        "s"
    }

    /// Pairs (u, v) of words in the base group with s u s⁻¹ = v, where the u generate A. They
    /// give the presentation, and the law kit checks [`cross`](Self::cross) against them.
    ///
    /// # Errors
    /// A limit.
    fn edge_generators(&self) -> Result<Vec<(Word, Word)>>;

    /// s g s⁻¹ if the sign is plus and g lies in A; s⁻¹ g s if it is minus and g lies in B; else
    /// `None`.
    ///
    /// After `Some`, g is not used again, so its parts may be taken. After `None` it must be the
    /// same element, but may be rewritten so that the next test is quicker.
    ///
    /// # Errors
    /// A limit, which must never be reported as `None`.
    fn cross(&self, sign: Sign, g: &mut Base<Self>) -> Result<Option<Base<Self>>>;

    /// A shortcut for a run of the stable letter: (n, sⁿ g s⁻ⁿ) if the sign is plus and
    /// (n, s⁻ⁿ g sⁿ) if it is minus, for some n from 1 to `most` such that g
    /// [crosses](Self::cross) n times in a row. It may treat g as `cross` does.
    ///
    /// This is optional, and `None` is never wrong. Without it a run is crossed letter by letter,
    /// so that its exponent cannot be a tower.
    ///
    /// # Errors
    /// A limit.
    fn cross_run(
        &self,
        sign: Sign,
        g: &mut Base<Self>,
        most: &Integer,
    ) -> Result<Option<(Integer, Base<Self>)>> {
        let _ = (sign, g, most);
        Ok(None)
    }

    /// An element c of B with s h = c s c⁻¹, if there is one. This is optional, and `None` is
    /// never wrong: it only lets *every* conjugate of s be raised to a power that is too large to
    /// write out, and not just those that look like one.
    ///
    /// # Errors
    /// A limit.
    fn untwist(&self, h: &Base<Self>) -> Result<Option<Base<Self>>> {
        let _ = h;
        Ok(None)
    }

    /// For an infinite cyclic edge group: a direction that settles conjugacy in the base group.
    /// Conjugating into the subgroup and crossing that way must come to an end, and what two
    /// conjugate elements end in must be conjugate in the base group.
    #[doc(hidden)]
    fn descent(&self) -> Option<Sign> {
        None
    }

    /// Whether two elements that are not conjugate in the base group surely stay so. This spares the
    /// conjugators along the [descent](Self::descent), which may be too large to write down.
    #[doc(hidden)]
    fn keeps_apart(&self, g: &Base<Self>, h: &Base<Self>) -> Result<bool> {
        let _ = (g, h);
        Ok(false)
    }
}

/// Coset representatives, which give an [`HnnExtension`] its [`NormalForms`].
pub trait HnnCosets: Hnn {
    /// One chosen element of the coset g A if the sign is plus, and of g B if it is minus. For the
    /// subgroup itself it must be the identity.
    ///
    /// # Errors
    /// A limit.
    fn representative(&self, sign: Sign, g: &Base<Self>) -> Result<Base<Self>>;

    /// Writes g as r h with its representative r, leaves r in g, and returns what h crosses to. This is
    /// a shortcut, and with `None` g stays as it is.
    #[doc(hidden)]
    fn split(&self, sign: Sign, g: &mut Base<Self>) -> Result<Option<Base<Self>>> {
        let _ = (sign, g);
        Ok(None)
    }
}

/// The graph with one vertex and one edge.
#[derive(Clone, Debug)]
pub(crate) struct Loop<H>(pub H);

impl<H: Hnn> Graph for Loop<H> {
    type Local = Base<H>;
    type Edge = ();

    fn circuit(&self) -> &Circuit {
        self.0.base().circuit()
    }

    fn identity(&self) -> Base<H> {
        self.0.base().identity()
    }

    #[inline(always)]
    fn multiply(&self, g: &mut Base<H>, h: Base<H>) -> Result<()> {
        self.0.base().multiply(g, h)
    }

    fn invert(&self, g: &mut Base<H>) -> Result<()> {
        self.0.base().invert(g)
    }

    fn is_identity(&self, g: &Base<H>) -> Result<bool> {
        self.0.base().is_identity(g)
    }

    fn power(&self, g: Base<H>, exponent: &Integer) -> Result<Base<H>> {
        self.0.base().power(g, exponent)
    }

    fn order_of(&self, g: &Base<H>) -> Result<Order> {
        self.0.base().order_of(g)
    }

    fn cyclically_reduce(&self, g: Base<H>) -> Result<(Base<H>, Base<H>)> {
        self.0.base().cyclically_reduce(g)
    }

    fn local_bytes(&self) -> usize {
        self.0.base().element_bytes()
    }

    fn cross_run(
        &self,
        (): (),
        sign: Sign,
        g: &mut Base<H>,
        most: &Integer,
    ) -> Result<Option<(Integer, Base<H>)>> {
        self.0.cross_run(sign, g, most)
    }

    fn untwist(&self, (): (), h: &Base<H>) -> Result<Option<Base<H>>> {
        self.0.untwist(h)
    }

    #[inline(always)]
    fn cross(&self, (): (), sign: Sign, g: &mut Base<H>) -> Result<Option<Base<H>>> {
        self.0.cross(sign, g)
    }
}

impl<H: HnnCosets<Base: NormalForms>> Transversals for Loop<H> {
    fn representative(&self, (): (), sign: Sign, g: &Base<H>) -> Result<Base<H>> {
        self.0.representative(sign, g)
    }

    fn split(&self, (): (), sign: Sign, g: &mut Base<H>) -> Result<Option<Base<H>>> {
        self.0.split(sign, g)
    }

    fn normalize(&self, g: &mut Base<H>) -> Result<()> {
        self.0.base().normalize(g)
    }
}

impl<H: HnnCosets<Base: Subgroups> + Clone + Shareable> VertexSubgroups for Loop<H> {
    fn subgroup(&self, generators: &[Base<H>]) -> Result<Subgroup<Base<H>>> {
        self.0.base().subgroup(generators)
    }

    fn word(&self, g: &Base<H>) -> Result<Word> {
        self.0.base().word(g)
    }
}

/// The group that an [`Hnn`] defines. Its generators are the base group's and then the stable
/// letter, with a number appended if its name is taken.
///
/// Elements are always Britton-reduced. Reading a single stable letter costs at most one call of
/// [`Hnn::cross`] and one multiplication in the base group. For a ready-made extension, see
/// [`along`](Self::along).
#[derive(Clone, Debug)]
pub struct HnnExtension<H> {
    graph: Loop<H>,
    stable: usize,
}

/// An element of an [`HnnExtension`] whose base group has elements `E`.
#[derive(Clone, Debug)]
pub struct HnnElement<E>(Walk<E, ()>);

impl<E: Clone + Debug> HnnElement<E> {
    /// The reduced form g₀ s^n₁ g₁ ... s^nₖ gₖ, as the pairs (gᵢ₋₁, nᵢ) and then gₖ.
    pub fn syllables(&self) -> (impl Iterator<Item = (&E, &Integer)>, &E) {
        (self.0.steps().map(|step| (&step.local, &step.count)), &self.0.last)
    }

    /// The element of the base group that this is, if it is one.
    pub fn as_base(&self) -> Option<&E> {
        self.0.stays().then_some(&self.0.last)
    }
}

impl<H: Hnn> HnnExtension<H> {
    /// The extension.
    pub fn new(definition: H) -> Self {
        Self { stable: definition.base().generators().len(), graph: Loop(definition) }
    }

    /// What it was made from.
    pub fn definition(&self) -> &H {
        &self.graph.0
    }

    /// An element of the base group, as an element of the extension.
    pub fn embed(&self, g: Base<H>) -> HnnElement<Base<H>> {
        HnnElement(Walk::new(g))
    }
}

impl<H: Hnn> Group for HnnExtension<H> {
    type Element = HnnElement<Base<H>>;

    fn generators(&self) -> Vec<String> {
        let definition = self.definition();
        distinct(definition.base().generators().into_iter().chain([definition.stable_letter().into()]))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let stable = Word::from([(self.stable, 1)]);
        let relator =
            |(u, v): (Word, Word)| stable.clone().then(&u).then(&stable.inverse()).then(&v.inverse());
        let mut relators = self.definition().base().relators()?;
        relators.extend(self.definition().edge_generators()?.into_iter().map(relator));
        Ok(relators)
    }

    #[inline(always)]
    fn append(&self, g: &mut Self::Element, generator: usize, exponent: i64) -> Result<()> {
        match generator.cmp(&self.stable) {
            Ordering::Less => self.definition().base().append(&mut g.0.last, generator, exponent),
            Ordering::Equal => g.0.travel_run(&self.graph, (), exponent.into()).map(drop),
            Ordering::Greater => Err(Error::UnknownGenerator(generator)),
        }
    }

    fn letters_to_gather(&self, g: &Self::Element) -> u64 {
        self.definition().base().letters_to_gather(&g.0.last)
    }

    fundamental_group!(HnnElement);
}

impl<H: Hnn<Base: Spell>> Spell for HnnExtension<H> {
    fn spell(&self, g: &Self::Element, out: &mut Syllables) -> Result<()> {
        let base = self.definition().base();
        g.0.visit(
            &self.graph,
            out,
            |g, out| base.spell(g, out),
            |(), count, out| out(self.stable, count.clone()),
        )
    }

    fn abbreviate(&self, g: &Self::Element, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        let base = self.definition().base();
        let run = |(), count: &Integer, out: &mut Syllables| out(self.stable, count.clone());
        g.0.visit(
            &self.graph,
            out,
            |g, out| base.abbreviate(g, meanings, out),
            |edge, n, out| run(edge, n, out),
        )
    }

    fn retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        let in_base = |word, trace: &mut Trace| self.definition().base().retrace(word, trace);
        retrace_extension(self, self.stable, &in_base, word, trace)
    }
}

impl<H: HnnCosets<Base: NormalForms>> NormalForms for HnnExtension<H> {
    fn normalize(&self, g: &mut Self::Element) -> Result<()> {
        g.0.normalize(&self.graph)
    }
}

impl<H: HnnCosets<Base: Subgroups> + Clone + Shareable> Subgroups for HnnExtension<H> {
    fundamental_subgroups!(HnnElement);

    fn depth(&self) -> usize {
        self.definition().base().depth()
    }
}
