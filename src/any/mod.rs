//! The group that is assembled at run time, in the user's own generators.

mod account;
mod by_relators;
mod dictionary;
mod engine;
mod finite_cover;
mod graph_product;
mod operations;
mod remembering;
mod size;

use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

pub(crate) use account::{Account, list};
pub use account::{Part, Step};
pub use engine::AnyElement;
pub(crate) use finite_cover::FiniteCover;
pub(crate) use graph_product::GraphProduct;
pub(crate) use size::Size;

pub(crate) use crate::group::Sketch;
use crate::group::quotients::Quotients;
use crate::limits::TryVec;
use crate::{Circuit, Group, Limit, NormalForms, Result, Shareable, Spell, Subgroup, Subgroups, Word};
use dictionary::Dictionary;
use engine::{Engine, Stamp, Typed};

/// The most run-time groups that may nest in each other. Each level takes some of the stack.
pub(crate) const MOST_DEPTH: usize = 64;

/// A group that is chosen at run time: by its name, by a presentation, or [from any other
/// group](Self::new). This is the type to start with. [The manual](crate::manual::groups) lists the
/// names, and says which presentations are accepted.
///
/// A clone is another handle to the same group. An element of another group is an
/// [`Error::Foreign`](crate::Error::Foreign); two groups that were made from the same name count as one.
///
/// ```
/// use britton::{AnyGroup, Group, Parse};
///
/// let group: AnyGroup = "<x, y | y^-1 x y = x^2>".parse()?;
/// assert_eq!(group.parts()[0].family, "bs(1,2)");
/// assert!(group.is_identity(&group.parse("y^-tower(9) x y^tower(9) x^-tower(10)")?)?);
///
/// let braids: AnyGroup = "<x, y | x y x = y x y>".parse()?;
/// assert!(braids.is_identity(&braids.parse("[(x y)^3, x]")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnyGroup(Arc<Definition>);

pub(crate) type FurtherSubgroups = fn(&AnyGroup, &[AnyElement]) -> Result<Option<Subgroup<AnyElement>>>;

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    engine: Arc<dyn Engine>,
    /// `None` where the generators are the engine's own.
    dictionary: Option<Dictionary>,
    stamp: Stamp,
    depth: usize,
    pub circuit: Circuit,
    pub names: Vec<String>,
    /// The generators after the standard ones, as words in those.
    pub further_generators: Vec<Word>,
    /// The defining relators. Where there are none here, the engine's serve if the generators are its
    /// own. They are never translated, since the generators may give only a subgroup of the engine.
    pub relators: Option<Vec<Word>>,
    /// A method for the subgroups that the engine does not decide, from a higher layer.
    pub further_subgroups: Option<FurtherSubgroups>,
    pub account: Account,
    /// The finite quotients that questions have needed so far.
    quotients: Arc<Quotients>,
    /// Whether a normal form can cost far more than the word problem.
    pub has_long_forms: bool,
    fingerprint: OnceLock<Option<Arc<by_relators::Fingerprint>>>,
}

impl AnyGroup {
    /// A word for g in the [standard generators](Group::rank) alone.
    ///
    /// ```
    /// use britton::{AnyGroup, Group, Parse};
    ///
    /// let group: AnyGroup = "baumslag".parse()?;
    /// let word = group.standard_word(&group.parse("t^5")?)?;
    /// assert_eq!(word.display(&group.generators()).to_string(), "b*a^5*b^-1");
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// A limit.
    pub fn standard_word(&self, g: &AnyElement) -> Result<Word> {
        let word = self.word(g)?;
        if self.0.further_generators.is_empty() {
            return Ok(word);
        }
        let mut images: Vec<Word> = (0..self.rank()).map(Word::letter).collect();
        images.extend(self.0.further_generators.iter().cloned());
        word.substitute(&images, self.circuit())
    }

    /// A group that is used inside another, and so needs no stamp of its own.
    pub(crate) fn part(group: impl Subgroups + Debug + Shareable) -> Result<Self> {
        let depth = group.__nesting() + 1;
        let circuit = group.circuit().clone();
        let names = group.generators();
        if depth > MOST_DEPTH {
            return Err(circuit.budget().exceed(
                Limit::Depth,
                "groups in each other",
                depth as u64,
                MOST_DEPTH as u64,
            ));
        }
        let engine = Arc::new(Typed(group));
        Ok(Self(Arc::new(Definition {
            engine,
            dictionary: None,
            stamp: 0,
            depth,
            circuit,
            names,
            further_generators: Vec::new(),
            relators: None,
            further_subgroups: None,
            account: Account::default(),
            quotients: Arc::default(),
            has_long_forms: false,
            fingerprint: OnceLock::new(),
        })))
    }

    pub(crate) fn definition(&self) -> &Definition {
        &self.0
    }

    pub(crate) fn edited(mut self, edit: impl FnOnce(&mut Definition)) -> Self {
        let definition = Arc::make_mut(&mut self.0);
        edit(definition);
        // They are written in the generators, which may have changed.
        (definition.quotients, definition.fingerprint) = Default::default();
        self
    }

    /// Marks the group so that no other group accepts its elements.
    pub(crate) fn stamped_anew(self) -> Self {
        static STAMPS: AtomicU64 = AtomicU64::new(1);
        self.stamped(STAMPS.fetch_add(1, Relaxed))
    }

    /// Marks the group so that only a group of the same origin accepts its elements.
    pub(crate) fn stamped_by(self, origin: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        origin.hash(&mut hasher);
        self.stamped(hasher.finish())
    }

    fn stamped(self, stamp: Stamp) -> Self {
        self.edited(|definition| definition.stamp = stamp)
    }

    /// Returns the group with these defining relators.
    pub(crate) fn stating(self, relators: Vec<Word>) -> Self {
        self.edited(|definition| definition.relators = Some(relators))
    }

    /// Returns the same group on other generators. `images` gives the new ones in the old, and
    /// `spellings` the old ones in the new. It states no relators until it is [given some](Self::stating).
    pub(crate) fn on_generators(
        self,
        names: Vec<String>,
        mut images: Vec<Word>,
        mut spellings: Vec<Word>,
    ) -> Result<Self> {
        let circuit = self.circuit();
        let substitute = |words: &[Word], images: &[Word]| {
            words.iter().map(|word| word.substitute(images, circuit)).try_vec()
        };
        if let Some(old) = &self.0.dictionary {
            (images, spellings) =
                (substitute(&images, &old.images)?, substitute(&old.spellings(), &spellings)?);
        }
        let is_plain =
            |words: &[Word]| words.iter().enumerate().all(|(index, word)| *word == Word::letter(index));
        let dictionary =
            (!(is_plain(&images) && is_plain(&spellings))).then(|| Dictionary::new(images, &spellings));
        Ok(self.edited(|definition| {
            definition.names = names;
            definition.dictionary = dictionary;
            definition.further_generators.clear();
            definition.relators = None;
        }))
    }

    /// Returns the same group on these names, of which each of its own generators is the one at its place. Of
    /// several generators at one place, which must be equal, the first is read.
    pub(crate) fn on_permuted_generators(self, names: &[String], places: Vec<usize>) -> Result<Self> {
        let mut images = vec![Word::default(); names.len()];
        places.iter().enumerate().rev().for_each(|(own, &place)| images[place] = Word::letter(own));
        self.on_generators(names.to_vec(), images, places.into_iter().map(Word::letter).collect())
    }

    /// The normal form of a word.
    pub(crate) fn normal_word(&self, word: &Word) -> Result<Word> {
        Ok(self.normal_form(&self.evaluate(word)?)?.0)
    }

    /// The number of the engine's generators, and its relators. Tests compare these with the input.
    #[cfg(feature = "quickcheck")]
    #[doc(hidden)]
    pub fn __presentation_of_engine(&self) -> Result<(usize, Vec<Word>)> {
        let engine: &dyn std::any::Any = self.engine();
        if let Some(Typed(remembering::Remembering { group, .. })) = engine.downcast_ref() {
            return group.__presentation_of_engine();
        }
        let rank = self.0.dictionary.as_ref().map_or(self.0.names.len(), |own| own.spellings().len());
        Ok((rank, self.engine().relators()?))
    }

    fn engine(&self) -> &dyn Engine {
        &*self.0.engine
    }
}
