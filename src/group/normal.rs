//! Normal forms, which let elements be compared and hashed without their group.

use crate::{Result, Spell, Word};

/// A group that can choose one word for each element, its normal form.
///
/// An [`HnnExtension`](crate::HnnExtension) or an [`Amalgam`](crate::Amalgam) can when its parts
/// can and it has coset representatives: see [`HnnCosets`](crate::HnnCosets) and
/// [`AmalgamCosets`](crate::AmalgamCosets). Where [`Spell`] already writes equal elements alike,
/// an empty `impl` will do.
///
/// ```
/// use std::collections::HashSet;
/// use britton::{AnyGroup, NormalForms, Parse};
///
/// let group: AnyGroup = "baumslag".parse()?;
/// let mut seen = HashSet::new();
/// for text in ["t^tower(9) b", "b a^tower(9)", "b t"] {
///     seen.insert(group.normal_form(&group.parse(text)?)?);
/// }
/// assert_eq!(seen.len(), 2);
/// # Ok::<(), britton::Error>(())
/// ```
pub trait NormalForms: Spell {
    /// Rewrites g as the representation whose [word](Spell::word) depends on the element alone.
    ///
    /// # Errors
    /// Fails only if a limit is reached, and g is then arbitrary.
    fn normalize(&self, g: &mut Self::Element) -> Result<()> {
        let _ = g;
        Ok(())
    }

    /// Returns the normal form of g.
    ///
    /// # Errors
    /// Fails only if a [limit](crate::Limit) is reached.
    fn normal_form(&self, g: &Self::Element) -> Result<NormalForm> {
        let mut g = g.clone();
        self.normalize(&mut g)?;
        self.word(&g).map(NormalForm)
    }
}

/// The chosen word of an element. Two normal forms in one group are `==` exactly when the elements
/// are equal, so they can be the keys of sets and maps.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NormalForm(pub(crate) Word);

impl NormalForm {
    /// Returns the word, which [`Group::evaluate`](crate::Group::evaluate) turns back into an element.
    pub fn word(&self) -> &Word {
        &self.0
    }
}
