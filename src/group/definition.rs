//! The trait [`Group`], which every group implements.

use std::cell::Cell;
use std::fmt::Debug;

use num_traits::Zero;

use super::undecided;
use crate::group::VertexGroup;
use crate::{Circuit, Error, Integer, Order, Result, Sign, Word};

/// A finitely generated group with a solvable word problem.
///
/// The group is a context object, and its elements are plain data. An element has many
/// representations, so equality goes through the group. Elements are only meaningful to the group
/// that made them, or an equal one.
///
/// The required operations work in place, so that a large element is edited and not copied. When one of
/// them fails, the element that it was editing is arbitrary: drop it. The group and all other elements
/// stay valid. [`product`](Self::product) and its like leave their operands alone.
///
/// ```
/// use britton::{Error, Group, Result, Word};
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
/// assert_eq!(Clock.evaluate(&Word::from([(0, -1000)]))?, 8);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// Every method that returns a `Result` may report a limit, and a limit is never a "no". Those that
/// take a generator's index report [`Error::UnknownGenerator`].
pub trait Group {
    /// The data that stands for an element. Several values may stand for the same element.
    type Element: Clone + Debug;

    /// Returns the names of the generators. Their order gives the indices used everywhere else.
    fn generators(&self) -> Vec<String>;

    /// Returns the generator with this index.
    fn generator(&self, index: usize) -> Result<Self::Element>;

    /// Returns the identity element.
    fn identity(&self) -> Self::Element;

    /// Replaces g by the product g h.
    fn multiply(&self, g: &mut Self::Element, h: Self::Element) -> Result<()>;

    /// Replaces g by its inverse.
    fn invert(&self, g: &mut Self::Element) -> Result<()>;

    /// Tells whether g is the identity. This is the word problem.
    fn is_identity(&self, g: &Self::Element) -> Result<bool>;

    /// Returns the defining relators, which the law kit checks and
    /// [`Presentation::of`](crate::Presentation::of) prints.
    ///
    /// The default gives none, and leaves the presentation unknown. A free group says that it has
    /// none by overriding this with an empty list. An empty list alone cannot tell the two apart, so
    /// use `Presentation::of` or [`Homomorphism::from_group`](crate::Homomorphism::from_group), which can.
    fn relators(&self) -> Result<Vec<Word>> {
        RELATORS_UNSTATED.set(true);
        Ok(Vec::new())
    }

    /// Returns how many of the generators, counted from the first, are the standard ones. The others
    /// only abbreviate words in those. By default all are standard.
    fn rank(&self) -> usize {
        self.generators().len()
    }

    /// Returns the circuit in which exponents are read and written, and whose budget bounds the work.
    /// The default is one circuit for the whole process, in base 2 and on a default budget.
    fn circuit(&self) -> &Circuit {
        Circuit::global()
    }

    /// Estimates how many bytes an element keeps on the heap. An extension or an amalgam charges that
    /// much to the budget for each element that it stores. The default is 0.
    fn element_bytes(&self) -> usize {
        0
    }

    /// Multiplies g on the right by a power of a generator. Every word is read through this method, so
    /// it is worth overriding.
    fn append(&self, g: &mut Self::Element, generator: usize, exponent: i64) -> Result<()> {
        let letter = self.generator(generator)?;
        self.multiply(g, if exponent == 1 { letter } else { self.power(letter, &exponent.into())? })
    }

    /// Multiplies g on the right by each (generator, exponent) in turn. A group that passes its calls on
    /// to another can save time by passing on all of them at once.
    fn append_all(&self, g: &mut Self::Element, syllables: &[(usize, i64)]) -> Result<()> {
        for &(generator, exponent) in syllables {
            self.append(g, generator, exponent)?;
        }
        Ok(())
    }

    /// Raises g to a power. The default squares repeatedly, so the exponent must fit a big integer.
    fn power(&self, g: Self::Element, exponent: &Integer) -> Result<Self::Element> {
        power_by_squaring(self, g, exponent)
    }

    /// Returns the product g h.
    fn product(&self, g: &Self::Element, h: &Self::Element) -> Result<Self::Element> {
        let mut product = g.clone();
        self.multiply(&mut product, h.clone()).map(|()| product)
    }

    /// Returns the inverse of g.
    fn inverse(&self, g: &Self::Element) -> Result<Self::Element> {
        let mut inverse = g.clone();
        self.invert(&mut inverse).map(|()| inverse)
    }

    /// Tells whether g and h are the same element.
    fn equal(&self, g: &Self::Element, h: &Self::Element) -> Result<bool> {
        let mut quotient = self.inverse(g)?;
        self.multiply(&mut quotient, h.clone())?;
        self.is_identity(&quotient)
    }

    /// Returns the conjugate h g h⁻¹, which the paper writes g^h.
    fn conjugate(&self, g: &Self::Element, h: &Self::Element) -> Result<Self::Element> {
        let mut conjugate = self.product(h, g)?;
        self.multiply(&mut conjugate, self.inverse(h)?).map(|()| conjugate)
    }

    /// Returns the commutator g h g⁻¹ h⁻¹.
    fn commutator(&self, g: &Self::Element, h: &Self::Element) -> Result<Self::Element> {
        let mut commutator = self.conjugate(h, g)?;
        self.multiply(&mut commutator, self.inverse(h)?).map(|()| commutator)
    }

    /// Returns the element that a word stands for.
    fn evaluate(&self, word: &Word) -> Result<Self::Element> {
        let mut g = self.identity();
        append_word(self, &mut g, word).map(|()| g)
    }

    /// Returns the order of g. By default only that of the identity is known, and any other element
    /// gives [`Error::NoMethod`]. An extension or an amalgam knows the order wherever its parts do.
    fn order_of(&self, g: &Self::Element) -> Result<Order> {
        if self.is_identity(g)? {
            return Ok(Order::Finite(1.into()));
        }
        Err(Error::no_method("there is no method for the order of an element in this group"))
    }

    /// Solves the conjugacy problem: returns some c with c g c⁻¹ = h, or `None` if there is none.
    ///
    /// `None` is always proved. Where the group cannot tell, the result is [`Error::NoMethod`]. The
    /// default settles only equal elements and the identity. [The manual](crate::manual::questions)
    /// says what the built-in groups decide.
    ///
    /// ```
    /// use britton::{AnyGroup, Group, Parse};
    ///
    /// let group: AnyGroup = "baumslag".parse()?;
    /// let (g, h) = (group.parse("a")?, group.parse("t^tower(50)")?);
    /// let c = group.conjugator(&g, &h)?.unwrap();
    /// assert!(group.equal(&group.conjugate(&g, &c)?, &h)?);
    /// assert!(group.conjugator(&g, &group.parse("t^(tower(50) + 1)")?)?.is_none());
    /// # Ok::<(), britton::Error>(())
    /// ```
    fn conjugator(&self, g: &Self::Element, h: &Self::Element) -> Result<Option<Self::Element>> {
        if self.equal(g, h)? {
            return Ok(Some(self.identity()));
        }
        if self.is_identity(g)? || self.is_identity(h)? {
            return Ok(None);
        }
        Err(undecided())
    }

    /// Writes g as c w c⁻¹, and returns the conjugator c and the *core* w. In extensions, amalgams and
    /// free groups the core is cyclically reduced: no rotation of it has a pinch. By default it is g
    /// itself.
    ///
    /// ```
    /// use britton::{AnyGroup, Group, Parse};
    ///
    /// let group: AnyGroup = "baumslag".parse()?;
    /// let (conjugator, core) = group.cyclically_reduce(group.parse("b^2 a t B^2")?)?;
    /// assert!(group.equal(&conjugator, &group.parse("b^2")?)?);
    /// assert!(group.equal(&core, &group.parse("a t")?)?);
    /// # Ok::<(), britton::Error>(())
    /// ```
    fn cyclically_reduce(&self, g: Self::Element) -> Result<(Self::Element, Self::Element)> {
        Ok((self.identity(), g))
    }

    /// Returns what a built-in group knows as a vertex of a splitting.
    #[doc(hidden)]
    fn __as_vertex(&self) -> Option<&dyn VertexGroup<Self::Element>> {
        None
    }
}

thread_local! {
    /// Set by the default of [`Group::relators`], whose result cannot tell "unknown" from "none".
    static RELATORS_UNSTATED: Cell<bool> = const { Cell::new(false) };
}

/// Returns the relators, unless the group or some part of it has left them at their default.
pub(crate) fn stated_relators<G: Group + ?Sized>(group: &G) -> Result<Vec<Word>> {
    let outer = RELATORS_UNSTATED.replace(false);
    let relators = group.relators();
    if RELATORS_UNSTATED.replace(outer) {
        return Err(unstated());
    }
    relators
}

/// Returns the error for a group that has no relators to state.
pub(crate) fn unstated() -> Error {
    Error::no_method("the presentation is not known: a group does not state its relators")
}

pub(crate) fn power_by_squaring<G: Group + ?Sized>(
    group: &G,
    mut g: G::Element,
    exponent: &Integer,
) -> Result<G::Element> {
    if exponent.is_zero() || group.is_identity(&g)? {
        return Ok(group.identity());
    }
    if exponent.sign().is_lt() {
        group.invert(&mut g)?;
    }
    let count = group.circuit().to_bigint(exponent)?;
    let mut power = g.clone();
    for bit in (0..count.bits() - 1).rev() {
        group.circuit().budget().check()?;
        let copy = power.clone();
        group.multiply(&mut power, copy)?;
        if count.magnitude().bit(bit) {
            group.multiply(&mut power, g.clone())?;
        }
    }
    Ok(power)
}

/// Returns a generator or its inverse, through [`Group::append`]. A group that overrides `append` can
/// implement [`Group::generator`] with this.
pub(crate) fn letter<G: Group>(group: &G, generator: usize, sign: Sign) -> Result<G::Element> {
    let mut g = group.identity();
    group.append(&mut g, generator, sign.into()).map(|()| g)
}

/// Multiplies g on the right by a word.
#[inline]
pub(crate) fn append_word<G: Group + ?Sized>(group: &G, g: &mut G::Element, word: &Word) -> Result<()> {
    for (generator, exponent) in word.syllables().iter() {
        group.circuit().budget().round()?;
        match exponent.as_inline() {
            Some(exponent) => group.append(g, *generator, exponent)?,
            None => group.multiply(g, group.power(group.generator(*generator)?, exponent)?)?,
        }
    }
    Ok(())
}
