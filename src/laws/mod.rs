//! The law kit: one call checks a group, an HNN extension or an amalgam. It needs the feature
//! `quickcheck`, which also makes [`Word`] and [`Recipe`] `Arbitrary`.
//!
//! ```
//! use britton::Circuit;
//! use britton::groups::BaumslagSolitar;
//! use britton::laws::Laws;
//!
//! Laws::default().check_hnn(BaumslagSolitar::new(2, 3, Circuit::default())?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arbitrary;
mod edges;
mod groups;
mod ladder;
mod members;
mod search;
mod subgroups;
mod towers;
mod trial;
mod wording;

pub use arbitrary::Recipe;

use crate::{
    Amalgam, AmalgamCosets, AmalgamatedProduct, Group, Hnn, HnnCosets, HnnExtension, NormalForms, Sign,
    Subgroups, ToWord, Word,
};
use edges::Side;
use search::Alphabet;
use trial::Trial;

/// A law that does not hold, and a smallest case that shows it.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("the law \"{law}\" fails: {counterexample}")]
#[non_exhaustive]
pub struct Violation {
    /// The law, in words.
    pub law: &'static str,
    /// The words for which it fails, shrunk as far as they go, and what their names stand for.
    pub counterexample: String,
}

/// The same as `Display`, so that `unwrap` and `?` in a test print it well.
impl std::fmt::Debug for Violation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

/// How the laws are tried. Start from the default, and set fields.
///
/// Every check fails with the first [`Violation`] that it finds. A case that meets a limit is
/// skipped, but a law for which all cases do is reported; any other error is a violation.
///
/// Some laws cannot be checked in every group: it may state no relators, have no method for a question,
/// or hold no towers. That is no violation, unless the check is [`strict`](Self::strict). Each such law
/// is named on standard error with the reason, once in a process.
///
/// No law can tell that a group is a *quotient* of the intended one, so also test a few words that
/// must not be trivial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Laws {
    /// The same seed gives the same cases, on every machine and with every version of quickcheck.
    pub seed: u64,
    /// The cases for each law: 100 by default.
    pub cases: usize,
    /// The most syllables in a random word: 10 by default.
    pub size: usize,
    /// Whether a check that finds no other violation fails if some law could not be checked. The
    /// violation then lists those laws, one on each line. This is off by default.
    pub strict: bool,
}

impl Default for Laws {
    fn default() -> Self {
        Self { seed: 0, cases: 100, size: 10, strict: false }
    }
}

type Checked = Result<(), Violation>;

fn stated<T>(result: crate::Result<T>) -> Result<T, Violation> {
    result.map_err(|error| Violation {
        law: "the group can state its relations",
        counterexample: error.to_string(),
    })
}

/// Refuses a word that uses a generator that the group does not have.
fn within(group: &impl Group, word: &Word, what: impl Fn() -> String) -> Checked {
    let count = group.generators().len();
    let Some((index, _)) = word.syllables().iter().find(|syllable| syllable.0 >= count) else {
        return Ok(());
    };
    let counterexample =
        format!("{} uses the index {index}, but there are {count} generators, counted from 0", what());
    Err(Violation { law: "words use the group's own generators", counterexample })
}

type Sides<'a, G, H> = (Side<'a, G, H>, Side<'a, H, G>);

fn sides<'a, G: Group, H: Group>(
    (near, far): (&'a G, &'a H),
    directions: [&'static str; 2],
    generators: crate::Result<Vec<(Word, Word)>>,
    forth: impl Fn(&mut G::Element) -> crate::Result<Option<H::Element>> + 'a,
    back: impl Fn(&mut H::Element) -> crate::Result<Option<G::Element>> + 'a,
) -> Result<Sides<'a, G, H>, Violation> {
    let generators = stated(generators)?;
    for (index, (u, v)) in generators.iter().enumerate() {
        within(near, u, || format!("the first word of edge generator {index}"))?;
        within(far, v, || format!("the second word of edge generator {index}"))?;
    }
    let (ours, theirs) = generators.into_iter().unzip();
    Ok((
        Side {
            direction: directions[0],
            group: near,
            subgroup: Alphabet::of_words(near, ours),
            cross: Box::new(forth),
        },
        Side {
            direction: directions[1],
            group: far,
            subgroup: Alphabet::of_words(far, theirs),
            cross: Box::new(back),
        },
    ))
}

fn hnn_sides<H: Hnn>(hnn: &H) -> Result<Sides<'_, H::Base, H::Base>, Violation> {
    sides(
        (hnn.base(), hnn.base()),
        ["`Sign::Plus`", "`Sign::Minus`"],
        hnn.edge_generators(),
        |g| hnn.cross(Sign::Plus, g),
        |g| hnn.cross(Sign::Minus, g),
    )
}

fn amalgam_sides<A: AmalgamatedProduct>(product: &A) -> Result<Sides<'_, A::Left, A::Right>, Violation> {
    sides(
        (product.left(), product.right()),
        ["`to_right`", "`to_left`"],
        product.edge_generators(),
        |g| product.to_right(g),
        |g| product.to_left(g),
    )
}

impl Laws {
    /// Checks the axioms of a group, that its relators hold, and that the provided methods agree
    /// with the required ones.
    pub fn check_group<G: Group>(&self, group: &G) -> Checked {
        self.run(|trial| trial.check_group(group))
    }

    /// All of [`check_group`](Self::check_group), and then that words and normal forms spell the
    /// right element, and that two elements have one normal form exactly when they are equal.
    pub fn check_normal_forms<G: NormalForms>(&self, group: &G) -> Checked {
        self.run(|trial| trial.check_normal_forms(group))
    }

    /// Checks the subgroup that these words generate: that its elements are recognised and rewritten,
    /// towers included; that its relators hold and none is missing; that each coset has one
    /// representative; and its [index](crate::Membership::index) and [exponents](crate::Membership::exponents), if it gives them.
    pub fn check_subgroup<G: Subgroups>(&self, group: &G, generators: &[impl ToWord]) -> Checked {
        let read = |word: &_| ToWord::to_word(word, &group.generators(), group.circuit());
        let words = stated(generators.iter().map(read).collect())?;
        self.run(|trial| trial.check_subgroup(group, words))
    }

    /// Checks the base group; that crossing is a homomorphism between the stated subgroups, large
    /// powers and towers included, which crossing back undoes; that nothing else crosses; that a run is
    /// crossed as its letters are; and then the extension as a group.
    pub fn check_hnn<H: Hnn>(&self, definition: H) -> Checked {
        self.run(|trial| {
            trial.check_hnn_edge(&definition)?;
            trial.check_group(&HnnExtension::new(definition))
        })
    }

    /// The same for an amalgam and its two factors.
    pub fn check_amalgam<A: AmalgamatedProduct>(&self, definition: A) -> Checked {
        self.run(|trial| {
            trial.check_amalgam_edge(&definition)?;
            trial.check_group(&Amalgam::new(definition))
        })
    }

    /// All of [`check_hnn`](Self::check_hnn), and then that each coset has one representative, which
    /// lies in it, and [the normal forms](Self::check_normal_forms) that result.
    pub fn check_hnn_cosets<H: HnnCosets<Base: NormalForms>>(&self, definition: H) -> Checked {
        self.run(|trial| {
            trial.check_hnn_edge(&definition)?;
            trial.check_forms(definition.base())?;
            {
                let (inner, outer) = hnn_sides(&definition)?;
                trial.check_cosets(&inner, &|g| definition.representative(Sign::Plus, g))?;
                trial.check_cosets(&outer, &|g| definition.representative(Sign::Minus, g))?;
            }
            trial.check_normal_forms(&HnnExtension::new(definition))
        })
    }

    /// The same for an amalgam.
    pub fn check_amalgam_cosets<A: AmalgamCosets<Left: NormalForms, Right: NormalForms>>(
        &self,
        definition: A,
    ) -> Checked {
        self.run(|trial| {
            trial.check_amalgam_edge(&definition)?;
            trial.check_forms(definition.left())?;
            trial.check_forms(definition.right())?;
            {
                let (left, right) = amalgam_sides(&definition)?;
                trial.check_cosets(&left, &|g| definition.left_representative(g))?;
                trial.check_cosets(&right, &|g| definition.right_representative(g))?;
            }
            trial.check_normal_forms(&Amalgam::new(definition))
        })
    }
}

impl Trial<'_> {
    fn check_hnn_edge<H: Hnn>(&self, definition: &H) -> Checked {
        self.check_group(definition.base())?;
        let (inner, outer) = hnn_sides(definition)?;
        self.check_crossing(&inner, &outer)?;
        self.check_crossing(&outer, &inner)?;
        self.check_runs(&inner, &outer, &|g, most| definition.cross_run(Sign::Plus, &mut g.clone(), most))?;
        self.check_runs(&outer, &inner, &|g, most| definition.cross_run(Sign::Minus, &mut g.clone(), most))?;
        self.check_untwisting(&inner, &outer, &|h| definition.untwist(h))
    }

    fn check_amalgam_edge<A: AmalgamatedProduct>(&self, definition: &A) -> Checked {
        self.check_group(definition.left())?;
        self.check_group(definition.right())?;
        let (left, right) = amalgam_sides(definition)?;
        self.check_crossing(&left, &right).and_then(|()| self.check_crossing(&right, &left))
    }
}
