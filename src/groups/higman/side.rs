//! A [`Path`] whose elements take little room.
//!
//! A long word has a factor for every few letters, and touching new memory would be half the time
//! spent on it. So a short factor is kept as its letters, and evaluated afresh for a test; only one
//! that is long or is multiplied is opened, into a box. Nothing here is mathematics.

use std::mem::take;

use super::path::{Path, PathElement};
use crate::group::{PlacedWord, Trace};
use crate::limits::{BOX_OVERHEAD, Lease};
use crate::splitting::retrace_splitting;
use crate::word::ShortWord;
use crate::{Circuit, Error, Group, Integer, Integers, NormalForms, Order, Result, Spell, Syllables, Word};

#[derive(Clone, Debug)]
pub struct Side<Z>(pub Path<Z>);

#[derive(Clone, Debug)]
pub enum SideElement<Int> {
    Packed(ShortWord),
    /// The letters of a normal form, which are spelled as they are.
    Normal(ShortWord),
    Open(Box<(PathElement<Int>, Lease)>),
}

impl<Int> Default for SideElement<Int> {
    fn default() -> Self {
        Self::Packed(ShortWord::default())
    }
}

type Element<Z> = SideElement<<Z as Integers>::Int>;

impl<Z: Integers> Side<Z> {
    pub fn boxed(&self, g: PathElement<Z::Int>) -> Result<Element<Z>> {
        let mut lease = self.circuit().budget().lease();
        lease.resize(size_of::<(PathElement<Z::Int>, Lease)>() + BOX_OVERHEAD)?;
        Ok(SideElement::Open(Box::new((g, lease))))
    }

    #[inline]
    pub fn open<'a>(&self, g: &'a mut Element<Z>) -> Result<&'a mut PathElement<Z::Int>> {
        if !matches!(g, SideElement::Open(_)) {
            self.unpack(g)?;
        }
        match g {
            SideElement::Open(open) => Ok(&mut open.0),
            _ => Err(Error::Internal("a factor did not open")),
        }
    }

    #[inline(never)]
    fn unpack(&self, g: &mut Element<Z>) -> Result<()> {
        let packed = std::mem::replace(g, self.boxed(self.0.identity())?);
        match (&packed, g) {
            (SideElement::Packed(syllables) | SideElement::Normal(syllables), SideElement::Open(open)) => {
                self.append_packed(&mut open.0, syllables)
            }
            _ => Err(Error::Internal("a factor did not open")),
        }
    }

    #[inline(never)]
    fn open_and_append(&self, g: &mut Element<Z>, generator: usize, exponent: i64) -> Result<()> {
        self.0.append(self.open(g)?, generator, exponent)
    }

    fn append_packed(&self, g: &mut PathElement<Z::Int>, word: &ShortWord) -> Result<()> {
        for (generator, exponent) in word.syllables() {
            self.0.append(g, generator, exponent)?;
        }
        Ok(())
    }

    fn read<T>(&self, g: &Element<Z>, work: impl FnOnce(&PathElement<Z::Int>) -> Result<T>) -> Result<T> {
        match g {
            SideElement::Open(open) => work(&open.0),
            _ => work(&self.unboxed(g.clone())?),
        }
    }

    pub fn unboxed(&self, g: Element<Z>) -> Result<PathElement<Z::Int>> {
        let mut unpacked = self.0.identity();
        match g {
            SideElement::Open(open) => Ok(open.0),
            SideElement::Packed(syllables) | SideElement::Normal(syllables) => {
                self.append_packed(&mut unpacked, &syllables).map(|()| unpacked)
            }
        }
    }

    /// g as an element of either side, if it lies in the free group that they share.
    #[inline]
    pub fn cross(&self, g: &mut Element<Z>) -> Result<Option<Element<Z>>> {
        match g {
            SideElement::Open(open) => Ok(self.0.lies_in_free(&mut open.0)?.then(|| take(g))),
            SideElement::Packed(word) | SideElement::Normal(word) if !self.0.may_lie_in_free(word) => {
                Ok(None)
            }
            SideElement::Packed(syllables) | SideElement::Normal(syllables) => {
                let mut unpacked = self.0.identity();
                self.append_packed(&mut unpacked, syllables)?;
                if self.0.lies_in_free(&mut unpacked)? { self.boxed(unpacked).map(Some) } else { Ok(None) }
            }
        }
    }

    pub fn representative(&self, g: &Element<Z>) -> Result<Element<Z>> {
        self.boxed(self.read(g, |g| self.0.representative(g))?)
    }

    /// Leaves the representative in g, and returns the rest as an element of either side.
    pub fn split(&self, g: &mut Element<Z>) -> Result<Element<Z>> {
        self.boxed(self.0.split(self.open(g)?)?)
    }
}

impl<Z: Integers> Group for Side<Z> {
    type Element = Element<Z>;

    fn generators(&self) -> Vec<String> {
        self.0.generators()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.0.relators()
    }

    fn circuit(&self) -> &Circuit {
        self.0.circuit()
    }

    fn generator(&self, index: usize) -> Result<Element<Z>> {
        self.boxed(self.0.generator(index)?)
    }

    fn identity(&self) -> Element<Z> {
        SideElement::default()
    }

    #[inline(always)]
    fn append(&self, g: &mut Element<Z>, generator: usize, exponent: i64) -> Result<()> {
        if let SideElement::Packed(syllables) = g
            && syllables.try_push(generator, exponent)
        {
            return Ok(());
        }
        self.open_and_append(g, generator, exponent)
    }

    fn multiply(&self, g: &mut Element<Z>, h: Element<Z>) -> Result<()> {
        match h {
            SideElement::Open(mut open) => self.0.absorb(self.open(g)?, &mut open.0),
            SideElement::Packed(syllables) | SideElement::Normal(syllables) => syllables
                .syllables()
                .try_for_each(|(generator, exponent)| self.append(g, generator, exponent)),
        }
    }

    fn invert(&self, g: &mut Element<Z>) -> Result<()> {
        match g {
            SideElement::Packed(syllables) | SideElement::Normal(syllables) => {
                syllables.invert();
                *g = SideElement::Packed(take(syllables));
                Ok(())
            }
            _ => self.0.invert(self.open(g)?),
        }
    }

    fn is_identity(&self, g: &Element<Z>) -> Result<bool> {
        self.read(g, |g| self.0.is_identity(g))
    }

    fn power(&self, g: Element<Z>, exponent: &Integer) -> Result<Element<Z>> {
        self.boxed(self.0.power(self.unboxed(g)?, exponent)?)
    }

    fn order_of(&self, g: &Element<Z>) -> Result<Order> {
        self.read(g, |g| self.0.order_of(g))
    }

    fn cyclically_reduce(&self, g: Element<Z>) -> Result<(Element<Z>, Element<Z>)> {
        let (conjugator, core) = self.0.cyclically_reduce(self.unboxed(g)?)?;
        Ok((self.boxed(conjugator)?, self.boxed(core)?))
    }
}

impl<Z: Integers> Spell for Side<Z> {
    fn spell(&self, g: &Element<Z>, out: &mut Syllables) -> Result<()> {
        match g {
            SideElement::Normal(word) => word.syllables().try_for_each(|(letter, n)| out(letter, n.into())),
            SideElement::Packed(_) => self.0.spell_closed(&self.0.closed(self.unboxed(g.clone())?)?, out),
            SideElement::Open(open) => self.0.spell(&open.0, out),
        }
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        retrace_splitting(&self.0, word, trace)
    }
}

impl<Z: Integers> NormalForms for Side<Z> {
    fn normalize(&self, g: &mut Element<Z>) -> Result<()> {
        if let SideElement::Normal(_) = g {
            return Ok(());
        }
        let open = self.open(g)?;
        self.0.normalize(open)?;
        let (mut word, mut is_short) = (ShortWord::default(), true);
        self.0.spell_closed(open, &mut |letter, exponent| {
            is_short &= exponent.as_inline().is_some_and(|exponent| word.try_push(letter, exponent));
            Ok(())
        })?;
        if is_short {
            *g = SideElement::Normal(word);
        }
        Ok(())
    }
}
