//! Groups that pass every question on to another: references, shared groups and renamed ones.

use std::sync::Arc;

use super::names::check_names;
use crate::{Group, Result};

/// A group with other names for its generators, so that words can be read and printed in yours. Its
/// elements are those of the group itself.
///
/// ```
/// use britton::groups::Semidirect;
/// use britton::{Circuit, Group, Named, Parse};
///
/// let group = Named::new(Semidirect::new(Circuit::default()), ["a1", "a2"])?;
/// assert!(group.is_identity(&group.parse("a2 a1 A2 a1^-2")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Named<G> {
    group: G,
    names: Vec<String>,
}

impl<G: Group> Named<G> {
    /// Gives these names to the generators of a group, in their order.
    ///
    /// # Errors
    /// Fails with [`Error::Invalid`](crate::Error::Invalid) unless each generator gets a name of its
    /// own.
    pub fn new(group: G, names: impl IntoIterator<Item: Into<String>>) -> Result<Self> {
        let names = check_names(names, group.generators().len())?;
        Ok(Self { group, names })
    }

    /// Returns the group that was renamed.
    pub fn inner(&self) -> &G {
        &self.group
    }
}

/// Defines methods that call their namesakes on the group `$inner`.
macro_rules! pass_on {
    ($G:ty, $this:ident => $inner:expr; $(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name(&self, $($argument: $type),*) -> $result {
            let $this = self;
            <$G>::$name($inner, $($argument),*)
        }
    )*};
}

/// Implements [`Group`], and if they are listed `Spell`, `NormalForms` and `Subgroups`, for a type that holds a
/// group, each under the bounds that follow its name. The last two expressions are the holder's generators and
/// its conjugator.
macro_rules! forward {
    (
        [$($parameter:tt)*] $Holder:ty => $G:ty, $Element:ty, |$this:ident| $inner:expr;
        Group[$($group:tt)*];
        $generators:expr, |$g:ident, $h:ident| $conjugator:expr
    ) => {
        const _: () = {
            use $crate::group::VertexGroup;
            use $crate::{Circuit, Group, Integer, Order, Result, Word};

            impl<$($parameter)*> Group for $Holder where $($group)* {
                type Element = $Element;

                fn generators(&self) -> Vec<String> {
                    let $this = self;
                    $generators
                }

                fn conjugator(&self, $g: &Self::Element, $h: &Self::Element) -> Result<Option<Self::Element>> {
                    let $this = self;
                    $conjugator
                }

                $crate::group::pass_on! { $G, $this => $inner;
                    fn generator(index: usize) -> Result<Self::Element>;
                    fn identity() -> Self::Element;
                    fn multiply(g: &mut Self::Element, h: Self::Element) -> Result<()>;
                    fn invert(g: &mut Self::Element) -> Result<()>;
                    fn is_identity(g: &Self::Element) -> Result<bool>;
                    fn relators() -> Result<Vec<Word>>;
                    fn rank() -> usize;
                    fn circuit() -> &Circuit;
                    fn element_bytes() -> usize;
                    fn append(g: &mut Self::Element, generator: usize, exponent: i64) -> Result<()>;
                    fn append_all(g: &mut Self::Element, syllables: &[(usize, i64)]) -> Result<()>;
                    fn power(g: Self::Element, exponent: &Integer) -> Result<Self::Element>;
                    fn product(g: &Self::Element, h: &Self::Element) -> Result<Self::Element>;
                    fn inverse(g: &Self::Element) -> Result<Self::Element>;
                    fn equal(g: &Self::Element, h: &Self::Element) -> Result<bool>;
                    fn conjugate(g: &Self::Element, h: &Self::Element) -> Result<Self::Element>;
                    fn commutator(g: &Self::Element, h: &Self::Element) -> Result<Self::Element>;
                    fn evaluate(word: &Word) -> Result<Self::Element>;
                    fn order_of(g: &Self::Element) -> Result<Order>;
                    fn cyclically_reduce(g: Self::Element) -> Result<(Self::Element, Self::Element)>;
                    fn __as_vertex() -> Option<&dyn VertexGroup<Self::Element>>;
                }
            }
        };
    };
    (
        [$($parameter:tt)*] $Holder:ty => $G:ty, $Element:ty, |$this:ident| $inner:expr;
        Group[$($group:tt)*] Spell[$($spell:tt)*] NormalForms[$($normal:tt)*] Subgroups[$($subgroups:tt)*];
        $generators:expr, |$g:ident, $h:ident| $conjugator:expr
    ) => {
        $crate::group::forward! {
            [$($parameter)*] $Holder => $G, $Element, |$this| $inner;
            Group[$($group)*];
            $generators, |$g, $h| $conjugator
        }

        const _: () = {
            use $crate::group::{PlacedWord, Trace};
            use $crate::word::Abbreviations;
            use $crate::{NormalForm, NormalForms, Result, Spell, Subgroup, Subgroups, Syllables, Word};

            impl<$($parameter)*> Spell for $Holder where $($spell)* {
                $crate::group::pass_on! { $G, $this => $inner;
                    fn spell(g: &Self::Element, out: &mut Syllables) -> Result<()>;
                    fn word(g: &Self::Element) -> Result<Word>;
                    fn __abbreviate(g: &Self::Element, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()>;
                    fn __retrace(word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord>;
                }
            }

            impl<$($parameter)*> NormalForms for $Holder where $($normal)* {
                $crate::group::pass_on! { $G, $this => $inner;
                    fn normalize(g: &mut Self::Element) -> Result<()>;
                    fn normal_form(g: &Self::Element) -> Result<NormalForm>;
                }
            }

            impl<$($parameter)*> Subgroups for $Holder where $($subgroups)* {
                $crate::group::pass_on! { $G, $this => $inner;
                    fn subgroup(generators: &[Self::Element]) -> Result<Subgroup<Self::Element>>;
                    fn __sketch(names: &[String]) -> Result<$crate::group::Sketch>;
                    fn __nesting() -> usize;
                }
            }
        };
    };
}

pub(crate) use {forward, pass_on};

forward! {
    [G: ?Sized] &G => G, G::Element, |this| this;
    Group[G: Group] Spell[G: Spell] NormalForms[G: NormalForms] Subgroups[G: Subgroups];
    G::generators(this), |g, h| G::conjugator(this, g, h)
}

forward! {
    [G: ?Sized] Arc<G> => G, G::Element, |this| this;
    Group[G: Group] Spell[G: Spell] NormalForms[G: NormalForms] Subgroups[G: Subgroups];
    G::generators(this), |g, h| G::conjugator(this, g, h)
}

forward! {
    [G] Named<G> => G, G::Element, |this| &this.group;
    Group[G: Group] Spell[G: Spell] NormalForms[G: NormalForms] Subgroups[G: Subgroups];
    this.names.clone(), |g, h| this.group.conjugator(g, h)
}
