//! The *engine* of an [`AnyGroup`](super::AnyGroup): the typed group that does its work, behind one
//! interface and with its elements in boxes.

use std::any::Any;
use std::borrow::Cow;
use std::fmt::Debug;

use crate::group::{DoubleCoset, Exponent, PlacedWord, Sketch, Trace, as_vertex, copies, kind, power_by};
use crate::limits::{BOX_OVERHEAD, known};
use crate::word::Abbreviations;
use crate::{Circuit, Integer, Order, Result, Shareable, Subgroup, Subgroups, Syllables, Word};

/// A number that tells the elements of one run-time group from those of another.
pub(super) type Stamp = u64;

/// An element of an [`AnyGroup`](super::AnyGroup).
#[derive(Debug)]
pub struct AnyElement(Box<dyn Value>);

#[derive(Clone, Debug)]
struct Stamped<E> {
    stamp: Stamp,
    element: E,
}

trait Value: Any + Debug + Shareable {
    fn duplicate(&self) -> Box<dyn Value>;
}

impl<E: Clone + Debug + Shareable> Value for E {
    fn duplicate(&self) -> Box<dyn Value> {
        Box::new(self.clone())
    }
}

impl Clone for AnyElement {
    fn clone(&self) -> Self {
        Self((*self.0).duplicate())
    }
}

impl AnyElement {
    #[inline]
    fn new(stamp: Stamp, element: impl Clone + Debug + Shareable) -> Self {
        Self(Box::new(Stamped { stamp, element }))
    }

    fn get<E: 'static>(&self, stamp: Stamp) -> Result<&E> {
        let value: &dyn Any = &*self.0;
        Ok(&known(value.downcast_ref::<Stamped<E>>().filter(|own| own.stamp == stamp))?.element)
    }

    fn get_mut<E: 'static>(&mut self, stamp: Stamp) -> Result<&mut E> {
        let value: &mut dyn Any = &mut *self.0;
        Ok(&mut known(value.downcast_mut::<Stamped<E>>().filter(|own| own.stamp == stamp))?.element)
    }

    fn take<E: 'static>(self, stamp: Stamp) -> Result<E> {
        let value: Box<dyn Any> = self.0;
        Ok(known(value.downcast::<Stamped<E>>().ok().filter(|own| own.stamp == stamp))?.element)
    }
}

/// The capabilities of a group, on elements that carry the given stamp.
pub(super) trait Engine: Any + Debug + Shareable {
    fn circuit(&self) -> &Circuit;

    fn relators(&self) -> Result<Vec<Word>>;

    fn element_bytes(&self) -> usize;

    fn kind(&self) -> Option<String>;

    fn sketch(&self, names: &[String]) -> Result<Sketch>;

    fn identity(&self, stamp: Stamp) -> AnyElement;

    fn append(&self, stamp: Stamp, g: &mut AnyElement, generator: usize, exponent: i64) -> Result<()>;

    fn append_all(&self, stamp: Stamp, g: &mut AnyElement, syllables: &[(usize, i64)]) -> Result<()>;

    fn evaluate(&self, stamp: Stamp, word: &Word) -> Result<AnyElement>;

    fn multiply(&self, stamp: Stamp, g: &mut AnyElement, h: AnyElement) -> Result<()>;

    fn invert(&self, stamp: Stamp, g: &mut AnyElement) -> Result<()>;

    fn is_identity(&self, stamp: Stamp, g: &AnyElement) -> Result<bool>;

    fn power(&self, stamp: Stamp, g: AnyElement, exponent: &Integer) -> Result<AnyElement>;

    fn power_by(&self, stamp: Stamp, g: &AnyElement, exponent: Exponent) -> Result<AnyElement>;

    fn order_of(&self, stamp: Stamp, g: &AnyElement) -> Result<Order>;

    fn conjugator(&self, stamp: Stamp, g: &AnyElement, h: &AnyElement) -> Result<Option<AnyElement>>;

    fn conjugate_into(&self, stamp: Stamp, g: &AnyElement, u: &[AnyElement]) -> Result<Option<AnyElement>>;

    fn double_coset(
        &self,
        stamp: Stamp,
        u: &AnyElement,
        g: &AnyElement,
        v: &AnyElement,
    ) -> Result<DoubleCoset>;

    fn invariant(&self, stamp: Stamp, g: &AnyElement) -> Result<Option<Word>>;

    fn cyclically_reduce(&self, stamp: Stamp, g: AnyElement) -> Result<(AnyElement, AnyElement)>;

    fn spell(&self, stamp: Stamp, g: &AnyElement, out: &mut Syllables) -> Result<()>;

    fn abbreviate(
        &self,
        stamp: Stamp,
        g: &AnyElement,
        meanings: &mut Abbreviations,
        out: &mut Syllables,
    ) -> Result<()>;

    fn retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord>;

    fn normalize(&self, stamp: Stamp, g: &mut AnyElement) -> Result<()>;

    fn subgroup(&self, stamp: Stamp, generators: &[AnyElement]) -> Result<Subgroup<AnyElement>>;
}

/// A group, as an [`Engine`].
#[derive(Debug)]
pub(super) struct Typed<G>(pub G);

impl<G: Subgroups + Debug + Shareable> Engine for Typed<G> {
    fn circuit(&self) -> &Circuit {
        self.0.circuit()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.0.relators()
    }

    fn element_bytes(&self) -> usize {
        size_of::<Stamped<G::Element>>() + BOX_OVERHEAD + self.0.element_bytes()
    }

    fn kind(&self) -> Option<String> {
        kind(&self.0, &self.0.identity())
    }

    fn sketch(&self, names: &[String]) -> Result<Sketch> {
        self.0.__sketch(names)
    }

    fn identity(&self, stamp: Stamp) -> AnyElement {
        AnyElement::new(stamp, self.0.identity())
    }

    fn append(&self, stamp: Stamp, g: &mut AnyElement, generator: usize, exponent: i64) -> Result<()> {
        self.0.append(g.get_mut(stamp)?, generator, exponent)
    }

    fn append_all(&self, stamp: Stamp, g: &mut AnyElement, syllables: &[(usize, i64)]) -> Result<()> {
        self.0.append_all(g.get_mut(stamp)?, syllables)
    }

    fn evaluate(&self, stamp: Stamp, word: &Word) -> Result<AnyElement> {
        Ok(AnyElement::new(stamp, self.0.evaluate(word)?))
    }

    fn multiply(&self, stamp: Stamp, g: &mut AnyElement, h: AnyElement) -> Result<()> {
        self.0.multiply(g.get_mut(stamp)?, h.take(stamp)?)
    }

    fn invert(&self, stamp: Stamp, g: &mut AnyElement) -> Result<()> {
        self.0.invert(g.get_mut(stamp)?)
    }

    fn is_identity(&self, stamp: Stamp, g: &AnyElement) -> Result<bool> {
        self.0.is_identity(g.get(stamp)?)
    }

    fn power(&self, stamp: Stamp, g: AnyElement, exponent: &Integer) -> Result<AnyElement> {
        Ok(AnyElement::new(stamp, self.0.power(g.take(stamp)?, exponent)?))
    }

    fn power_by(&self, stamp: Stamp, g: &AnyElement, exponent: Exponent) -> Result<AnyElement> {
        Ok(AnyElement::new(stamp, power_by(&self.0, g.get(stamp)?, exponent)?))
    }

    fn order_of(&self, stamp: Stamp, g: &AnyElement) -> Result<Order> {
        self.0.order_of(g.get(stamp)?)
    }

    fn conjugator(&self, stamp: Stamp, g: &AnyElement, h: &AnyElement) -> Result<Option<AnyElement>> {
        Ok(self.0.conjugator(g.get(stamp)?, h.get(stamp)?)?.map(|c| AnyElement::new(stamp, c)))
    }

    fn conjugate_into(&self, stamp: Stamp, g: &AnyElement, u: &[AnyElement]) -> Result<Option<AnyElement>> {
        let typed = copies(u, |g| g.get::<G::Element>(stamp))?;
        Ok(as_vertex(&self.0)?.conjugate_into(g.get(stamp)?, &typed)?.map(|c| AnyElement::new(stamp, c)))
    }

    fn double_coset(
        &self,
        stamp: Stamp,
        u: &AnyElement,
        g: &AnyElement,
        v: &AnyElement,
    ) -> Result<DoubleCoset> {
        as_vertex(&self.0)?.double_coset(u.get(stamp)?, g.get(stamp)?, v.get(stamp)?)
    }

    fn invariant(&self, stamp: Stamp, g: &AnyElement) -> Result<Option<Word>> {
        self.0.__as_vertex().map_or(Ok(None), |vertex| vertex.invariant(g.get(stamp)?))
    }

    fn cyclically_reduce(&self, stamp: Stamp, g: AnyElement) -> Result<(AnyElement, AnyElement)> {
        let (conjugator, core) = self.0.cyclically_reduce(g.take(stamp)?)?;
        Ok((AnyElement::new(stamp, conjugator), AnyElement::new(stamp, core)))
    }

    fn spell(&self, stamp: Stamp, g: &AnyElement, out: &mut Syllables) -> Result<()> {
        self.0.spell(g.get(stamp)?, out)
    }

    fn abbreviate(
        &self,
        stamp: Stamp,
        g: &AnyElement,
        meanings: &mut Abbreviations,
        out: &mut Syllables,
    ) -> Result<()> {
        self.0.__abbreviate(g.get(stamp)?, meanings, out)
    }

    fn retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        self.0.__retrace(word, trace)
    }

    fn normalize(&self, stamp: Stamp, g: &mut AnyElement) -> Result<()> {
        self.0.normalize(g.get_mut(stamp)?)
    }

    fn subgroup(&self, stamp: Stamp, generators: &[AnyElement]) -> Result<Subgroup<AnyElement>> {
        let typed = copies(generators, |g| g.get::<G::Element>(stamp))?;
        let subgroup = self.0.subgroup(&typed)?;
        subgroup.transport(
            move |g: &AnyElement| g.get(stamp).map(Cow::Borrowed),
            move |g| Ok(AnyElement::new(stamp, g)),
        )
    }
}
