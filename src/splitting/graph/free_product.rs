//! Free products: a star of groups with trivial edge groups.

use super::layout::Layout;
use super::vertices::AtVertex;
use crate::group::forward;
use crate::splitting::{Fundamental, Presented, Splitting, Walk, wraps_a_walk};
use crate::{Error, Group, Result, Shareable};

/// The free product of groups of one type; [`AnyGroup`](crate::AnyGroup) lets families be mixed.
///
/// Its generators are those of each factor in turn, with a number appended to a name that is
/// taken. The first factor's circuit and budget serve the whole product.
///
/// ```
/// use britton::groups::Cyclic;
/// use britton::{Circuit, FreeProduct, Group, Parse};
///
/// let circuit = Circuit::default();
/// let modular = FreeProduct::new([Cyclic::new(2, circuit.clone()), Cyclic::new(3, circuit)])?;
/// assert_eq!(modular.generators(), ["a", "a2"]);
/// assert!(modular.is_identity(&modular.parse("a a2^3 a")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FreeProduct<G>(Fundamental<Layout<G, ()>>);

/// An element of a [`FreeProduct`] whose factors have elements `E`.
#[derive(Clone, Debug)]
pub struct FreeProductElement<E>(Walk<AtVertex<E>, usize>);

wraps_a_walk!(FreeProductElement<E>(Walk<AtVertex<E>, usize>));

impl<G: Group> Presented for Layout<G, ()> {
    type Element = FreeProductElement<G::Element>;
}

impl<G: Group> FreeProduct<G> {
    /// The product.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no factor.
    pub fn new(factors: impl IntoIterator<Item = G>) -> Result<Self> {
        let factors: Vec<G> = factors.into_iter().collect();
        if factors.is_empty() {
            return Err(Error::invalid("a free product needs at least one factor"));
        }
        Ok(Self(Fundamental(Layout::new(factors, Vec::new(), Vec::new()))))
    }

    /// The factors.
    pub fn factors(&self) -> &[G] {
        &self.0.0.vertices().groups
    }
}

forward! {
    [G] FreeProduct<G> => Fundamental<Layout<G, ()>>, FreeProductElement<G::Element>, |this| &this.0;
    Group[G: Group] Spell[G: Spell] NormalForms[G: NormalForms] Subgroups[G: Subgroups + Clone + Shareable];
    this.0.generators(), |g, h| this.0.conjugator(g, h)
}
