//! A group whose elements remember the words that they came from.
//!
//! In the basis of a fibre or of a Seifert surface, a short word of the user's can be very long. Its element is
//! then spelled by the user's word again.

use std::borrow::Cow;

use super::{AnyElement, AnyGroup};
use crate::group::{DoubleCoset, Exponent, PlacedWord, Trace, VertexGroup, copies, letter, power_in_full};
use crate::groups::Free;
use crate::groups::free::LongWord;
use crate::word::Abbreviations;
use crate::{
    Circuit, Group, Integer, NormalForms, Order, Result, Sign, Spell, Subgroup, Subgroups, Syllables, Word,
};

#[derive(Debug)]
pub(super) struct Remembering {
    pub group: AnyGroup,
    free: Free,
}

#[derive(Clone, Debug)]
pub(super) struct Remembered {
    value: AnyElement,
    /// There is none for a normal form, or for what a method of the group has found.
    origin: Option<LongWord>,
}

impl From<AnyElement> for Remembered {
    fn from(value: AnyElement) -> Self {
        Self { value, origin: None }
    }
}

impl AnyGroup {
    /// The same group, which never spells an element by a longer word than it was made from.
    pub(crate) fn remembering_words(self) -> Result<Self> {
        let free = Free::new(self.rank(), self.circuit().clone())?;
        Self::part(Remembering { group: self, free })
    }
}

impl Remembering {
    /// The word by which g is spelled, unless that is left to the group.
    fn chosen<'a>(&self, g: &'a Remembered, is_written_out: bool) -> Result<Option<Cow<'a, LongWord>>> {
        match &g.origin {
            None => Ok(None),
            Some(_) if self.is_identity(g)? => Ok(Some(Cow::default())),
            Some(origin) => origin
                .or_shorter(&|out| self.group.spell(&g.value, out), is_written_out, &self.free)
                .map(Some),
        }
    }
}

/// Conjugacy and subgroups are asked of the engine, since the group around this one adds all other methods.
impl Group for Remembering {
    type Element = Remembered;

    fn generators(&self) -> Vec<String> {
        self.group.generators()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.group.relators()
    }

    fn circuit(&self) -> &Circuit {
        self.group.circuit()
    }

    fn element_bytes(&self) -> usize {
        self.group.element_bytes() + self.free.element_bytes()
    }

    fn generator(&self, index: usize) -> Result<Remembered> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> Remembered {
        Remembered { value: self.group.identity(), origin: Some(LongWord::default()) }
    }

    fn append(&self, g: &mut Remembered, generator: usize, exponent: i64) -> Result<()> {
        self.append_all(g, &[(generator, exponent)])
    }

    fn append_all(&self, g: &mut Remembered, syllables: &[(usize, i64)]) -> Result<()> {
        self.group.append_all(&mut g.value, syllables)?;
        g.origin.as_mut().map_or(Ok(()), |origin| origin.append(syllables, &self.free))
    }

    fn multiply(&self, g: &mut Remembered, h: Remembered) -> Result<()> {
        self.group.multiply(&mut g.value, h.value)?;
        if let Some((mut origin, other)) = g.origin.take().zip(h.origin) {
            origin.multiply(other, &self.free)?;
            g.origin = Some(origin);
        }
        Ok(())
    }

    fn invert(&self, g: &mut Remembered) -> Result<()> {
        g.origin = g.origin.take().map(|origin| origin.power(&(-1).into(), &self.free)).transpose()?;
        self.group.invert(&mut g.value)
    }

    fn is_identity(&self, g: &Remembered) -> Result<bool> {
        self.group.is_identity(&g.value)
    }

    fn power(&self, g: Remembered, exponent: &Integer) -> Result<Remembered> {
        let origin = g.origin.map(|origin| origin.power(exponent, &self.free)).transpose()?;
        Ok(Remembered { value: self.group.power(g.value, exponent)?, origin })
    }

    fn order_of(&self, g: &Remembered) -> Result<Order> {
        self.group.order_of(&g.value)
    }

    fn conjugator(&self, g: &Remembered, h: &Remembered) -> Result<Option<Remembered>> {
        Ok(self.group.engine().conjugator(self.group.0.stamp, &g.value, &h.value)?.map(Into::into))
    }

    fn cyclically_reduce(&self, g: Remembered) -> Result<(Remembered, Remembered)> {
        self.group.cyclically_reduce(g.value).map(|(conjugator, core)| (conjugator.into(), core.into()))
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<Remembered>> {
        Some(self)
    }
}

impl VertexGroup<Remembered> for Remembering {
    fn power_by(&self, g: &Remembered, exponent: Exponent) -> Result<Remembered> {
        power_in_full(self, g, exponent)
    }

    fn conjugate_into(&self, g: &Remembered, u: &[Remembered]) -> Result<Option<Remembered>> {
        Ok(self.group.conjugate_into(&g.value, &copies(u, |u| Ok(&u.value))?)?.map(Into::into))
    }

    fn double_coset(&self, u: &Remembered, g: &Remembered, v: &Remembered) -> Result<DoubleCoset> {
        self.group.double_coset(&u.value, &g.value, &v.value)
    }

    fn invariant(&self, g: &Remembered) -> Result<Option<Word>> {
        self.group.invariant(&g.value)
    }
}

impl Spell for Remembering {
    fn spell(&self, g: &Remembered, out: &mut Syllables) -> Result<()> {
        match self.chosen(g, true)? {
            Some(word) => word.spell(&self.free, out),
            None => self.group.spell(&g.value, out),
        }
    }

    fn __abbreviate(&self, g: &Remembered, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        match self.chosen(g, false)? {
            Some(word) => word.abbreviate(meanings, &self.free, out),
            None => self.group.__abbreviate(&g.value, meanings, out),
        }
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        self.group.__retrace(word, trace)
    }
}

impl NormalForms for Remembering {
    fn normalize(&self, g: &mut Remembered) -> Result<()> {
        g.origin = None;
        self.group.normalize(&mut g.value)
    }
}

impl Subgroups for Remembering {
    fn subgroup(&self, generators: &[Remembered]) -> Result<Subgroup<Remembered>> {
        let subgroup =
            self.group.engine().subgroup(self.group.0.stamp, &copies(generators, |g| Ok(&g.value))?)?;
        subgroup.transport(|g: &Remembered| Ok(Cow::Borrowed(&g.value)), |value| Ok(value.into()))
    }

    fn __nesting(&self) -> usize {
        self.group.__nesting()
    }
}
