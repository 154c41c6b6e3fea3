//! The same subgroup, for another representation of the elements.

use std::borrow::Cow;

use super::Exponent;
use crate::group::SubgroupGraph;
use crate::{Membership, Order, Progression, Result, Shareable, Subgroup, Word};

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
        let generators = lift_all(self.generators.clone(), &lift)?;
        let is_decided = self.is_decided;
        Ok(Subgroup { is_decided, ..Subgroup::new(generators, Transported { subgroup: self, view, lift }) })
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

    fn index(&self) -> Result<Order> {
        self.subgroup.index()
    }

    fn exponents(&self, g: &Outer, u: &Outer) -> Result<Option<Progression>> {
        self.subgroup.exponents(&*(self.view)(g)?, &*(self.view)(u)?)
    }

    fn __graph(&self) -> Result<SubgroupGraph<Outer>> {
        let SubgroupGraph { vertices, edges, elements } = self.subgroup.graph()?;
        Ok(SubgroupGraph { vertices, edges, elements: lift_all(elements, &self.lift)? })
    }

    fn __logarithm(&self, g: &Outer) -> Result<Option<Exponent>> {
        self.subgroup.logarithm(&*(self.view)(g)?)
    }
}

fn lift_all<Inner, Outer>(elements: Vec<Inner>, lift: &dyn Fn(Inner) -> Result<Outer>) -> Result<Vec<Outer>> {
    let mut lifted = Vec::with_capacity(elements.len());
    for g in elements {
        lifted.push(lift(g)?);
    }
    Ok(lifted)
}
