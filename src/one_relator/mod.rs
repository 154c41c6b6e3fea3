//! One-relator groups, and ascending extensions of free groups.
//!
//! - [`alphabet`]: the lift of a word to a cyclic cover, which the search uses for many relators too.
//! - [`magnus`]: the hierarchy of HNN extensions that decides every one-relator group.
//! - [`cover`]: a polynomial method for the free-by-cyclic ones, and for ascending extensions.
//! - [`dehn`]: Dehn's algorithm, which shortens words, and decides a relator that is a proper power.
//! - [`words`]: the group on words that asks these in turn.

mod alphabet;
mod climber;
mod cover;
mod dehn;
mod heights;
mod magnus;
mod retrace;
mod words;

use std::sync::Arc;

pub(crate) use alphabet::Alphabet;
pub(crate) use cover::{Cover, Rule};
pub(crate) use heights::{combination, homomorphisms};
pub(crate) use words::{Method, WordGroup};

use crate::group::{forward, stated_relators, words_of};
use crate::groups::Free;
use crate::groups::free::LongWord;
use crate::limits::attempt;
use crate::{AnyElement, AnyGroup, Circuit, Group, Result, Subgroup, Word};
use magnus::Magnus;

/// The one-relator group ⟨x1, ..., xn | r⟩, for any relator r other than the empty word.
///
/// Its word problem is solved in polynomial time if r is a proper power, or if the group is
/// free-by-cyclic or an ascending extension of a free group. Otherwise Magnus' method can take more
/// memory than there is, and the answer is then a limit. Its [subgroups](crate::Subgroups) are the cyclic
/// ones, and those that lie in a Magnus subgroup: one that omits a generator of r.
///
/// ```
/// use britton::{Circuit, Group, Named, OneRelator, Parse, Subgroups, Word};
///
/// let circuit = Circuit::default();
/// let relator = Word::parse("aaabABBAb", &["a", "b"], &circuit)?;
/// let figure_eight = Named::new(OneRelator::new(2, &relator, circuit)?, ["a", "b"])?;
/// assert!(figure_eight.is_identity(&figure_eight.parse("[(a b)^100, aBAbABab]")?)?);
/// assert!(figure_eight.subgroup_of(&["a"])?.contains(&figure_eight.parse("bABBAb")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OneRelator {
    group: WordGroup,
    magnus: Arc<Magnus>,
}

forward! {
    [] OneRelator => WordGroup, LongWord, |this| &this.group;
    Group[] Spell[] NormalForms[] Subgroups[];
    this.group.generators(), |g, h| this.group.conjugator(g, h)
}

impl OneRelator {
    /// Makes the group with `rank` generators and this relator. Its Magnus hierarchy is built as words
    /// need it.
    ///
    /// # Errors
    /// Fails with [`Error::Invalid`](crate::Error::Invalid) for the empty relator, with [`Error::UnknownGenerator`](crate::Error::UnknownGenerator) for an
    /// index of `rank` or more, or if a limit is reached.
    pub fn new(rank: usize, relator: &Word, circuit: Circuit) -> Result<Self> {
        let free = Free::new(rank, circuit)?;
        let magnus = Arc::new(Magnus::new(relator, &free)?);
        let cover = if magnus.is_known() { None } else { heights::cover(rank, &magnus.core, free.circuit()) };
        let group = WordGroup { free, cover: cover.map(Arc::new), method: Method::Magnus(magnus.clone()) };
        Ok(Self { group, magnus })
    }

    /// Whether it works on compressed words.
    pub(crate) fn is_compressed(&self) -> bool {
        self.group.cover.is_some()
    }

    /// What kind of group this is, in a few words.
    pub(crate) fn kind(&self) -> &'static str {
        match &self.group.cover {
            Some(cover) if cover.is_free_by_cyclic() => "one-relator group, free-by-cyclic",
            Some(_) => "one-relator group, an ascending extension of a free group",
            None if self.magnus.torsion() > 1 => "one-relator group with torsion",
            None => "one-relator group",
        }
    }

    /// Describes each level of the hierarchy in a line, down to a known group. Also returns the base of
    /// the power circuit that this group needs, if any.
    pub(crate) fn describe(&self, names: &[String]) -> Result<(Vec<String>, Option<u64>)> {
        self.magnus.describe(names)
    }
}

impl AnyGroup {
    /// The same group, which if it states one relator also decides the subgroups of Magnus subgroups. The
    /// groups at which a hierarchy ends are never given that, since they must not ask it in turn.
    pub(crate) fn with_magnus_subgroups(self) -> Self {
        self.edited(|definition| definition.further_subgroups = Some(magnus_subgroup))
    }
}

/// The subgroup that these elements generate, if it lies in a Magnus subgroup of the stated presentation.
fn magnus_subgroup(group: &AnyGroup, generators: &[AnyElement]) -> Result<Option<Subgroup<AnyElement>>> {
    let mut relators = attempt(stated_relators(group))?.unwrap_or_default();
    relators.retain(|relator| !relator.is_empty());
    let [relator] = &relators[..] else { return Ok(None) };
    let words = words_of(group, generators)?;
    let free = Free::new(group.definition().names.len(), group.circuit().clone())?;
    Magnus::new(relator, &free)?.subgroup(&words)?.map(|subgroup| subgroup.on_elements(group)).transpose()
}
