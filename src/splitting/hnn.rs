//! HNN extensions: a loop in a graph of groups.

use std::cmp::Ordering;
use std::fmt::Debug;

use super::{Home, Splitting, Transversals};
use crate::group::forward;
use crate::splitting::{Fundamental, Presented, Walk, wraps_a_walk};
use crate::{Error, Group, Integer, Result, Shareable, Sign, Word};

type Base<H> = <<H as Hnn>::Base as Group>::Element;
type Element<H> = HnnElement<Base<H>>;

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

    /// Returns what a built-in extension knows beyond its definition.
    #[doc(hidden)]
    fn __shortcuts(&self) -> Option<&dyn HnnShortcuts<Self>>
    where
        Self: Sized,
    {
        None
    }
}

/// What a built-in extension knows beyond its definition.
pub trait HnnShortcuts<H: Hnn> {
    /// For an infinite cyclic edge group, and a *height*: a homomorphism from the base group to Z that kills
    /// one end, but not the generator v of the other. Returns the sign of that other end, and the n for which
    /// vⁿ is as high as g, or zero if there is none.
    fn descent(&self, _g: &Base<H>) -> Result<Option<(Sign, Integer)>> {
        Ok(None)
    }

    /// Whether two elements that are not conjugate in the base group surely stay so. This spares the
    /// conjugators along the [descent](Self::descent), which may be too large to write down.
    fn keeps_apart(&self, _g: &Base<H>, _h: &Base<H>) -> Result<bool> {
        Ok(false)
    }

    /// See [`Transversals::split`].
    fn split(&self, _sign: Sign, _g: &mut Base<H>) -> Result<Option<Base<H>>> {
        Ok(None)
    }

    /// Solves the conjugacy problem. An extension that is known to have normal forms can also guess.
    fn conjugator(
        &self,
        group: &HnnExtension<H>,
        g: &Element<H>,
        h: &Element<H>,
    ) -> Result<Option<Element<H>>> {
        group.0.conjugator(g, h)
    }
}

/// Coset representatives, which give an [`HnnExtension`] its [`NormalForms`](crate::NormalForms).
pub trait HnnCosets: Hnn {
    /// One chosen element of the coset g A if the sign is plus, and of g B if it is minus. For the
    /// subgroup itself it must be the identity.
    ///
    /// # Errors
    /// A limit.
    fn representative(&self, sign: Sign, g: &Base<Self>) -> Result<Base<Self>>;
}

/// The graph with one vertex and one edge.
#[derive(Clone, Debug)]
pub(crate) struct Loop<H> {
    pub definition: H,
    /// The index of the stable letter.
    stable: usize,
}

impl<H: Hnn> Loop<H> {
    pub fn new(definition: H) -> Self {
        Self { stable: definition.base().generators().len(), definition }
    }
}

impl<H: Hnn> Splitting for Loop<H> {
    type Local = Base<H>;
    type Vertices = H::Base;
    type Edge = ();

    fn vertices(&self) -> &H::Base {
        self.definition.base()
    }

    fn end_generators(&self, (): (), sign: Sign) -> Result<Vec<Word>> {
        let pairs = self.definition.edge_generators()?;
        Ok(pairs.into_iter().map(|(u, v)| if sign == Sign::Plus { u } else { v }).collect())
    }

    fn stable_letters(&self) -> Vec<String> {
        vec![self.definition.stable_letter().into()]
    }

    fn stable_letter(&self, (): ()) -> Option<usize> {
        Some(self.stable)
    }

    #[inline(always)]
    fn home(&self, generator: usize) -> Result<Home<()>> {
        match generator.cmp(&self.stable) {
            Ordering::Less => Ok(Home::Vertex(0)),
            Ordering::Equal => Ok(Home::Edge(())),
            Ordering::Greater => Err(Error::UnknownGenerator(generator)),
        }
    }

    #[inline(always)]
    fn cross(&self, (): (), sign: Sign, g: &mut Base<H>) -> Result<Option<Base<H>>> {
        self.definition.cross(sign, g)
    }

    fn cross_run(
        &self,
        (): (),
        sign: Sign,
        g: &mut Base<H>,
        most: &Integer,
    ) -> Result<Option<(Integer, Base<H>)>> {
        self.definition.cross_run(sign, g, most)
    }

    fn untwist(&self, (): (), h: &Base<H>) -> Result<Option<Base<H>>> {
        self.definition.untwist(h)
    }

    fn descent(&self, g: &Base<H>) -> Result<Option<((), Sign, Integer)>> {
        let descent = self.definition.__shortcuts().map_or(Ok(None), |shortcuts| shortcuts.descent(g))?;
        Ok(descent.map(|(sign, exponent)| ((), sign, exponent)))
    }

    fn keeps_apart(&self, g: &Base<H>, h: &Base<H>) -> Result<bool> {
        self.definition.__shortcuts().map_or(Ok(false), |shortcuts| shortcuts.keeps_apart(g, h))
    }
}

impl<H: HnnCosets> Transversals for Loop<H> {
    fn representative(&self, (): (), sign: Sign, g: &Base<H>) -> Result<Base<H>> {
        self.definition.representative(sign, g)
    }

    fn split(&self, (): (), sign: Sign, g: &mut Base<H>) -> Result<Option<Base<H>>> {
        self.definition.__shortcuts().map_or(Ok(None), |shortcuts| shortcuts.split(sign, g))
    }
}

/// The group that an [`Hnn`] defines. Its generators are the base group's and then the stable
/// letter, with a number appended if its name is taken.
///
/// Elements are always Britton-reduced. Reading a single stable letter costs at most one call of
/// [`Hnn::cross`] and one multiplication in the base group. For a ready-made extension, see
/// [`along`](Self::along).
#[derive(Clone, Debug)]
pub struct HnnExtension<H>(pub(crate) Fundamental<Loop<H>>);

/// An element of an [`HnnExtension`] whose base group has elements `E`.
#[derive(Clone, Debug)]
pub struct HnnElement<E>(Walk<E, ()>);

wraps_a_walk!(HnnElement<E>(Walk<E, ()>));

impl<E: Clone + Debug> HnnElement<E> {
    /// The reduced form g₀ s^n₁ g₁ ... s^nₖ gₖ, as the pairs (gᵢ₋₁, nᵢ) and then gₖ.
    pub fn syllables(&self) -> (impl Iterator<Item = (&E, &Integer)>, &E) {
        (self.0.steps().map(|step| (step.local, step.count)), &self.0.last)
    }

    /// The element of the base group that this is, if it is one.
    pub fn as_base(&self) -> Option<&E> {
        self.0.stays().then_some(&self.0.last)
    }
}

impl<H: Hnn> HnnExtension<H> {
    /// The extension.
    pub fn new(definition: H) -> Self {
        Self(Fundamental(Loop::new(definition)))
    }

    /// What it was made from.
    pub fn definition(&self) -> &H {
        &self.0.0.definition
    }

    /// An element of the base group, as an element of the extension.
    pub fn embed(&self, g: Base<H>) -> HnnElement<Base<H>> {
        HnnElement(Walk::new(g))
    }
}

impl<H: Hnn> Presented for Loop<H> {
    type Element = Element<H>;
}

forward! {
    [H] HnnExtension<H> => Fundamental<Loop<H>>, HnnElement<Base<H>>, |this| &this.0;
    Group[H: Hnn]
    Spell[H: Hnn<Base: Spell>]
    NormalForms[H: HnnCosets<Base: NormalForms>]
    Subgroups[H: HnnCosets<Base: Subgroups> + Clone + Shareable];
    this.0.generators(),
    |g, h| match this.definition().__shortcuts() {
        Some(shortcuts) => shortcuts.conjugator(this, g, h),
        None => this.0.conjugator(g, h),
    }
}
