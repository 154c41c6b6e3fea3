//! Telling what some words generate, without the test that is on trial.
//!
//! This cannot be decided in every group. Each answer here is proved, and otherwise the result is
//! [`Error::NoMethod`].

use std::cell::{LazyCell, OnceCell, RefCell};

use super::ladder::is_small;
use super::trial::{if_possible, leniently};
use crate::group::{MembershipTest, numbered, stated_relators};
use crate::groups::Abelian;
use crate::limits::TryVec;
use crate::{AnyGroup, Budget, Circuit, Error, Group, Order, Result, Subgroups, Word};

/// So many elements of a subgroup are listed.
const MOST_LISTED: usize = 256;

/// So many powers of an element are multiplied out.
const MOST_POWERS: usize = 24;

/// Returns the order of g, if one of its first powers is the identity.
pub fn small_order<G: Group>(group: &G, g: &G::Element) -> Result<Option<usize>> {
    first_power(group, g, &|power| group.is_identity(power))
}

/// Returns the least exponent for which a power of g has a property, if that is small.
fn first_power<G: Group>(
    group: &G,
    g: &G::Element,
    has_property: &dyn Fn(&G::Element) -> Result<bool>,
) -> Result<Option<usize>> {
    let mut power = group.identity();
    for exponent in 1..=MOST_POWERS {
        group.multiply(&mut power, g.clone())?;
        if has_property(&power)? {
            return Ok(Some(exponent));
        }
        if !is_small(&power) {
            break;
        }
    }
    Ok(None)
}

/// Returns a test for a subgroup of the group with this presentation. It looks at the abelianisation
/// first, and searches for the structure of the group only when that shows nothing.
pub fn presented_subgroup(rank: usize, relators: Vec<Word>, generators: Vec<Word>) -> Result<MembershipTest> {
    let abelian = Abelian::with_relators(rank, relators.clone(), Circuit::default())?;
    let image = abelian.subgroup_of(&generators)?;
    let exact = LazyCell::new(move || {
        let group = match AnyGroup::from_presentation(numbered("x", rank), relators, &Budget::default()) {
            Err(Error::Unrecognised(..)) => Err(Error::no_method("no structure was found in the relators")),
            group => group,
        }?;
        let subgroup = if generators.is_empty() { None } else { Some(group.subgroup_of(&generators)?) };
        Ok((group, subgroup))
    });
    Ok(Box::new(move |word| {
        if !image.contains(&abelian.evaluate(word)?)? {
            return Ok(false);
        }
        let (group, subgroup) = exact.as_ref().map_err(Error::clone)?;
        let g = group.evaluate(word)?;
        subgroup.as_ref().map_or_else(|| group.is_identity(&g), |subgroup| subgroup.contains(&g))
    }))
}

/// The subgroup that some words generate, in a group that need not know its subgroups.
pub struct Generated<'a, G: Group> {
    group: &'a G,
    words: &'a [Word],
    built_in: Option<MembershipTest>,
    listing: OnceCell<Result<Listing<G::Element>>>,
    presented: OnceCell<Result<MembershipTest>>,
    /// The powers of single generators of the group that have turned out to be members.
    known_powers: RefCell<Vec<(usize, i64)>>,
}

/// The shortest products of the generators.
struct Listing<E> {
    generators: Vec<E>,
    elements: Vec<E>,
    is_whole_subgroup: bool,
}

fn is_among<G: Group>(group: &G, g: &G::Element, elements: &[G::Element]) -> Result<bool> {
    for element in elements {
        if group.equal(g, element)? {
            return Ok(true);
        }
    }
    Ok(false)
}

impl<'a, G: Group> Generated<'a, G> {
    pub fn new(group: &'a G, words: &'a [Word]) -> Result<Self> {
        let built_in = if_possible(leniently(|| {
            group.__as_vertex().map_or(Ok(None), |own| own.membership_test(words))
        }))?
        .flatten();
        Ok(Self {
            group,
            words,
            built_in,
            listing: OnceCell::new(),
            presented: OnceCell::new(),
            known_powers: RefCell::default(),
        })
    }

    /// Tells whether a word, whose value is g, lies in the subgroup.
    pub fn contains(&self, word: &Word, g: &G::Element) -> Result<bool> {
        if let Some(test) = &self.built_in {
            return test(word);
        }
        let power = match word.syllables() {
            [(x, exponent)] => exponent.as_inline().map(|exponent| (*x, exponent)),
            _ => None,
        };
        let divides = |&(y, m): &(usize, i64)| power.is_some_and(|(x, n)| x == y && n % m == 0);
        if self.known_powers.borrow().iter().any(divides) {
            return Ok(true);
        }
        if let Some(answer) = if_possible(leniently(|| self.by_products(g)))?.flatten() {
            self.known_powers.borrow_mut().extend(power.filter(|_| answer));
            return Ok(answer);
        }
        if_possible(leniently(|| self.by_relators(word)))?.ok_or_else(|| {
            let (names, remedy) = (self.group.generators(), "`Group::relators` or `Group::order_of`");
            Error::no_method(format!(
                "{} crosses, and no short product of the edge generators equals it. Whether a long one \
                 does is not known, but {remedy} may tell",
                word.display(&names)
            ))
        })
    }

    fn by_relators(&self, word: &Word) -> Result<bool> {
        let rank = self.group.generators().len();
        let make = || presented_subgroup(rank, stated_relators(self.group)?, self.words.to_vec());
        self.presented.get_or_init(make).as_ref().map_err(Error::clone)?(word)
    }

    /// Answers from the short products of the generators, if they suffice.
    fn by_products(&self, g: &G::Element) -> Result<Option<bool>> {
        let group = self.group;
        let listing = self.listing.get_or_init(|| self.list()).as_ref().map_err(Error::clone)?;
        let is_listed = |g: &G::Element| is_among(group, g, &listing.elements);
        if is_listed(g)? {
            return Ok(Some(true));
        }
        if listing.is_whole_subgroup {
            return Ok(Some(false));
        }
        // What commutes with all the generators commutes with every member.
        let commute = |g, h| group.is_identity(&group.commutator(g, h)?);
        for u in &listing.generators {
            let mut is_central = true;
            for v in &listing.generators {
                is_central &= commute(u, v)?;
            }
            if is_central && !commute(u, g)? {
                return Ok(Some(false));
            }
        }
        // In an infinite cyclic group, a root of a short power is a shorter one, and would be listed.
        if let [u] = &listing.generators[..]
            && if_possible(group.order_of(u))? == Some(Order::Infinite)
            && first_power(group, g, &is_listed)?.is_some()
        {
            return Ok(Some(false));
        }
        Ok(None)
    }

    fn list(&self) -> Result<Listing<G::Element>> {
        let group = self.group;
        let generators: Vec<_> = self.words.iter().map(|word| group.evaluate(word)).try_vec()?;
        let mut elements = vec![group.identity()];
        let extend = || {
            let mut next = 0;
            while let Some(g) = elements.get(next).cloned() {
                if elements.len() > MOST_LISTED || !is_small(&g) {
                    return Ok(false);
                }
                for u in &generators {
                    for product in [group.product(&g, u)?, group.product(&g, &group.inverse(u)?)?] {
                        if !is_among(group, &product, &elements)? {
                            elements.push(product);
                        }
                    }
                }
                next += 1;
            }
            Ok(true)
        };
        let outcome = if_possible(leniently(extend))?;
        if outcome.is_none() {
            // The last ones are too near to a limit or an overflow to be compared with anything.
            elements.truncate(elements.len().div_ceil(2));
        }
        Ok(Listing { generators, elements, is_whole_subgroup: outcome == Some(true) })
    }
}
