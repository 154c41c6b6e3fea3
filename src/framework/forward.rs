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
        fn $name(&self, $($argument: $type),*) -> $result {
            let $this = self;
            <$G>::$name($inner, $($argument),*)
        }
    )*};
}

/// Implements every capability of a group for a type that holds one. A holder that is generic in its
/// group names that parameter after `where`, and has each capability if the parameter has it.
macro_rules! forward {
    (
        [$($parameter:tt)*] $Holder:ty => $G:ty $(where $Generic:ident)?, $Element:ty,
        |$this:ident| $inner:expr, $generators:expr
    ) => {
        const _: () = {
            use $crate::framework::{PlacedWord, Trace, Abbreviations, Exponent, MembershipTest, DoubleCoset};
            use $crate::{Circuit, Group, Integer, NormalForm, NormalForms, Order, Result, Spell, Subgroup, Subgroups};
            use $crate::{Syllables, Word};

            impl<$($parameter)*> Group for $Holder $(where $Generic: Group)? {
                type Element = $Element;

                fn generators(&self) -> Vec<String> {
                    let $this = self;
                    $generators
                }

                $crate::framework::pass_on! { $G, $this => $inner;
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
                    fn letters_to_gather(g: &Self::Element) -> u64;
                    fn power(g: Self::Element, exponent: &Integer) -> Result<Self::Element>;
                    fn power_by(g: &Self::Element, exponent: Exponent) -> Result<Self::Element>;
                    fn product(g: &Self::Element, h: &Self::Element) -> Result<Self::Element>;
                    fn inverse(g: &Self::Element) -> Result<Self::Element>;
                    fn equal(g: &Self::Element, h: &Self::Element) -> Result<bool>;
                    fn conjugate(g: &Self::Element, h: &Self::Element) -> Result<Self::Element>;
                    fn commutator(g: &Self::Element, h: &Self::Element) -> Result<Self::Element>;
                    fn evaluate(word: &Word) -> Result<Self::Element>;
                    fn membership_test(generators: &[Word]) -> Result<Option<MembershipTest>>;
                    fn conjugator(g: &Self::Element, h: &Self::Element) -> Result<Option<Self::Element>>;
                    fn conjugate_into(g: &Self::Element, u: &[Self::Element]) -> Result<Option<Self::Element>>;
                    fn double_coset(u: &Self::Element, g: &Self::Element, v: &Self::Element) -> Result<DoubleCoset>;
                    fn label(g: &Self::Element) -> Result<Word>;
                    fn order_of(g: &Self::Element) -> Result<Order>;
                    fn cyclically_reduce(g: Self::Element) -> Result<(Self::Element, Self::Element)>;
                }
            }

            impl<$($parameter)*> Spell for $Holder $(where $Generic: Spell)? {
                $crate::framework::pass_on! { $G, $this => $inner;
                    fn spell(g: &Self::Element, out: &mut Syllables) -> Result<()>;
                    fn word(g: &Self::Element) -> Result<Word>;
                    fn retrace(word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord>;
                    fn abbreviate(g: &Self::Element, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()>;
                }
            }

            impl<$($parameter)*> NormalForms for $Holder $(where $Generic: NormalForms)? {
                $crate::framework::pass_on! { $G, $this => $inner;
                    fn normalize(g: &mut Self::Element) -> Result<()>;
                    fn normal_form(g: &Self::Element) -> Result<NormalForm>;
                }
            }

            impl<$($parameter)*> Subgroups for $Holder $(where $Generic: Subgroups)? {
                $crate::framework::pass_on! { $G, $this => $inner;
                    fn subgroup(generators: &[Self::Element]) -> Result<Subgroup<Self::Element>>;
                    fn depth() -> usize;
                }
            }
        };
    };
}

pub(crate) use {forward, pass_on};

forward!([G: ?Sized] &G => G where G, G::Element, |this| this, G::generators(this));
forward!([G: ?Sized] Arc<G> => G where G, G::Element, |this| this, G::generators(this));
forward!([G] Named<G> => G where G, G::Element, |this| &this.group, this.names.clone());
