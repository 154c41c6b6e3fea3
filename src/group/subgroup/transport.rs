//! The same subgroup, for another representation of the elements.

use std::borrow::Cow;

use super::Exponent;
use crate::{Membership, Result, Shareable, Subgroup, Word};

struct Transported<Inner, View, Lift> {
    subgroup: Subgroup<Inner>,
    view: View,
    lift: Lift,
}

impl<Inner: Clone + Shareable> Subgroup<Inner> {
    /// The subgroup in an isomorphic group: `view` leads from there to here, and `lift` back.
    pub(crate) fn transport<Outer: 'static>(
        self,
        view: impl for<'a> Fn(&'a Outer) -> Result<Cow<'a, Inner>> + Shareable,
        lift: impl Fn(Inner) -> Result<Outer> + Shareable,
    ) -> Result<Subgroup<Outer>> {
        let generators = self.generators.iter().cloned().map(&lift).collect::<Result<_>>()?;
        Ok(Subgroup::new(generators, Transported { subgroup: self, view, lift }))
    }
}

impl<Outer, Inner, View, Lift> Membership<Outer> for Transported<Inner, View, Lift>
where
    Inner: Clone + Shareable,
    View: for<'a> Fn(&'a Outer) -> Result<Cow<'a, Inner>> + Shareable,
    Lift: Fn(Inner) -> Result<Outer> + Shareable,
{
    fn express(&self, g: &Outer) -> Result<Option<Word>> {
        self.subgroup.express(&*(self.view)(g)?)
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.subgroup.relators()
    }

    fn representative(&self, g: &Outer) -> Result<Outer> {
        (self.lift)(self.subgroup.representative(&*(self.view)(g)?)?)
    }

    fn contains(&self, g: &Outer) -> Result<bool> {
        self.subgroup.contains(&*(self.view)(g)?)
    }

    fn __logarithm(&self, g: &Outer) -> Result<Option<Exponent>> {
        self.subgroup.logarithm(&*(self.view)(g)?)
    }
}
