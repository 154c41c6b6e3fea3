//! The short way from a group of your own to a vertex of a splitting.

use std::panic::RefUnwindSafe;

use crate::group::forward;
use crate::{
    Error, Group, Integer, Membership, NormalForms, Order, Result, Shareable, Spell, Subgroup, Subgroups,
    Syllables, Word,
};

/// A cyclic subgroup that is known by its order and a logarithm.
struct ByLogarithm<F> {
    order: Order,
    logarithm: F,
}

impl<E, F: Fn(&E) -> Result<Option<Integer>> + Send + Sync + RefUnwindSafe> Membership<E> for ByLogarithm<F> {
    fn express(&self, g: &E) -> Result<Option<Word>> {
        Ok((self.logarithm)(g)?.map(|exponent| Word::new([(0, exponent)])))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(self.order.clone().relators())
    }
}

impl<E> Subgroup<E> {
    /// Makes the cyclic subgroup ⟨u⟩, where u has this order. The logarithm gives an n with g = uⁿ, or
    /// `None` if there is none. [`WithSubgroups`] has an example.
    ///
    /// Such a subgroup can be an edge. It has no coset representatives, so a splitting along it has no
    /// normal forms.
    pub fn from_logarithm(
        u: E,
        order: Order,
        logarithm: impl Fn(&E) -> Result<Option<Integer>> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self::new(vec![u], ByLogarithm { order, logarithm })
    }
}

/// Any [`Group`] with a list of its subgroups, along which it can then be extended or amalgamated.
///
/// That is enough for the word problem. Reduced words and normal forms fail with [`Error::NoMethod`]; for
/// those, implement [`Spell`], [`NormalForms`] and [`Subgroups`] on the group itself.
///
/// ```
/// use britton::{Error, Group, HnnExtension, Order, Parse, Result, Subgroup, WithSubgroups};
///
/// /// The integers modulo 12.
/// struct Clock;
///
/// impl Group for Clock {
///     type Element = u8;
///     fn generators(&self) -> Vec<String> { vec!["h".into()] }
///     fn generator(&self, index: usize) -> Result<u8> {
///         if index == 0 { Ok(1) } else { Err(Error::UnknownGenerator(index)) }
///     }
///     fn identity(&self) -> u8 { 0 }
///     fn multiply(&self, g: &mut u8, h: u8) -> Result<()> { *g = (*g + h) % 12; Ok(()) }
///     fn invert(&self, g: &mut u8) -> Result<()> { *g = (12 - *g) % 12; Ok(()) }
///     fn is_identity(&self, g: &u8) -> Result<bool> { Ok(*g == 0) }
/// }
///
/// let quarters = |&g: &u8| Ok((g % 3 == 0).then(|| (g / 3).into()));
/// let clock = WithSubgroups::new(Clock, [Subgroup::from_logarithm(3, Order::Finite(4.into()), quarters)]);
/// let group = HnnExtension::along(clock, "s", [("h^3", "h^3")])?;
/// assert!(group.holds("s h^6 = h^6 s")? && !group.holds("s h^4 = h^4 s")?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WithSubgroups<G: Group> {
    group: G,
    subgroups: Vec<Subgroup<G::Element>>,
}

impl<G: Group> WithSubgroups<G> {
    /// Offers these subgroups. Each is found by its generators, which must be asked for in their order.
    pub fn new(group: G, subgroups: impl IntoIterator<Item = Subgroup<G::Element>>) -> Self {
        Self { group, subgroups: subgroups.into_iter().collect() }
    }

    /// Returns the group itself.
    pub fn inner(&self) -> &G {
        &self.group
    }
}

forward! {
    [G: Group] WithSubgroups<G> => G, G::Element, |this| &this.group;
    Group[];
    this.group.generators(), |g, h| this.group.conjugator(g, h)
}

fn unspelled() -> Error {
    Error::no_method("a group in `WithSubgroups` does not write its elements as words")
}

impl<G: Group> Spell for WithSubgroups<G> {
    fn spell(&self, _: &G::Element, _: &mut Syllables) -> Result<()> {
        Err(unspelled())
    }
}

impl<G: Group> NormalForms for WithSubgroups<G> {
    fn normalize(&self, _: &mut G::Element) -> Result<()> {
        Err(unspelled())
    }
}

impl<G: Group<Element: Shareable>> Subgroups for WithSubgroups<G> {
    fn subgroup(&self, generators: &[G::Element]) -> Result<Subgroup<G::Element>> {
        'subgroups: for subgroup in
            self.subgroups.iter().filter(|own| own.generators.len() == generators.len())
        {
            for (own, given) in subgroup.generators.iter().zip(generators) {
                if !self.group.equal(own, given)? {
                    continue 'subgroups;
                }
            }
            return Ok(subgroup.clone());
        }
        Err(Error::no_method("no subgroup in `WithSubgroups` has just these generators, in this order"))
    }
}
