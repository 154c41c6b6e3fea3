//! Homomorphisms from a finitely presented group, checked on its relators.

use super::stated_relators;
use crate::group::substitute;
use crate::{Error, Group, Limit, Result, Word};

/// A homomorphism from a finitely presented group into a group `G`.
///
/// By von Dyck's theorem, images of the generators define one exactly when every relator goes to
/// the identity. So only the word problem of the target is needed, and the relators of the source.
///
/// ```
/// use britton::{AnyGroup, Group, Homomorphism, Parse};
///
/// let trefoil: AnyGroup = "<a, b | a^2 = b^3>".parse()?;
/// let braids: AnyGroup = "<x, y | x y x = y x y>".parse()?;
/// let images = vec![braids.parse("x y x")?, braids.parse("x y")?];
/// let map = Homomorphism::from_group(&trefoil, &braids, images)?.unwrap();
/// assert!(braids.equal(&map.apply(&[(1, -1), (0, 1)].into())?, &braids.parse("x")?)?);
///
/// let images = vec![braids.parse("x")?, braids.parse("y")?];
/// assert_eq!(Homomorphism::from_group(&trefoil, &braids, images)?.unwrap_err().index, 0);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Homomorphism<G: Group> {
    target: G,
    images: Vec<G::Element>,
}

/// A relator that does not go to the identity, and so shows that a map is not a [`Homomorphism`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the map is no homomorphism: the relator with index {index} does not go to the identity")]
#[non_exhaustive]
pub struct FailedRelator {
    /// Its place in the list of relators, counted from 0.
    pub index: usize,
    /// The relator, in the generators of the source.
    pub relator: Word,
}

impl<G: Group> Homomorphism<G> {
    /// Checks whether sending each generator of a group to its image defines a homomorphism. Returns the
    /// homomorphism if so, and otherwise a relator that fails. It is enough to give the images of the
    /// [standard generators](Group::rank). The target may be a reference. It costs one word problem for
    /// each relator.
    ///
    /// # Errors
    /// Fails with [`Error::NoMethod`] if the source, or a part of it, does not state its
    /// [relators](Group::relators); with [`Error::Invalid`] for a wrong number of images; and where
    /// [`new`](Self::new) does.
    pub fn from_group(
        source: &impl Group,
        target: G,
        images: Vec<G::Element>,
    ) -> Result<Result<Self, FailedRelator>> {
        let (relators, count) = (stated_relators(source)?, source.generators().len());
        let given = images.len();
        let wrong_number = || Error::invalid(format!("there are {count} generators, but {given} images"));
        if given != count && given != source.rank() {
            return Err(wrong_number());
        }
        let mut map = Self { target, images };
        for generator in given..count {
            let meaning = relators.iter().find_map(|relator| definition(generator, relator));
            map.images.push(map.apply(&meaning.ok_or_else(wrong_number)?)?);
        }
        Self::new(&relators, map.target, map.images)
    }

    /// Does what [`from_group`](Self::from_group) does, for a source that is given by its relators. They
    /// are taken to be all there are, so an empty list means a free group.
    ///
    /// # Errors
    /// Fails with [`Error::UnknownGenerator`] if a relator has a generator without an image, or if a
    /// limit is reached. A relator whose image does not fit the memory is no obstacle if another one
    /// fails.
    pub fn new(relators: &[Word], target: G, images: Vec<G::Element>) -> Result<Result<Self, FailedRelator>> {
        relators.iter().try_for_each(|relator| relator.check_generators(images.len()))?;
        let map = Self { target, images };
        let mut undecided = None;
        for (index, relator) in relators.iter().enumerate() {
            match map.apply(relator).and_then(|image| map.target.is_identity(&image)) {
                Ok(true) => {}
                Ok(false) => return Ok(Err(FailedRelator { index, relator: relator.clone() })),
                Err(error) if matches!(error.limit(), Some(Limit::Memory | Limit::Size)) => {
                    undecided = Some(error);
                }
                Err(error) => return Err(error),
            }
        }
        undecided.map_or(Ok(Ok(map)), Err)
    }

    /// Returns the image of a word in the generators of the source.
    ///
    /// # Errors
    /// Fails with [`Error::UnknownGenerator`] for an index that is no generator's, or if a limit is
    /// reached.
    pub fn apply(&self, word: &Word) -> Result<G::Element> {
        substitute(&self.target, &self.images, word)
    }

    /// Returns the group that the homomorphism maps into.
    pub fn target(&self) -> &G {
        &self.target
    }
}

/// Solves a relator for a generator, if that occurs once in it and all its other letters are earlier ones.
fn definition(generator: usize, relator: &Word) -> Option<Word> {
    relator.solved_for(generator).filter(|meaning| meaning.check_generators(generator).is_ok())
}
