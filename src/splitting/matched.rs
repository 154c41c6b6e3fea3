//! The ready-made HNN extension and amalgam, each from two matched lists of words.

use num_traits::Zero;

use super::gluing::{Gluing, Pairs, carry, read_pairs};
use crate::group::{guess_conjugator, stated_relators};
use crate::limits::attempt;
use crate::splitting::{AmalgamShortcuts, HnnShortcuts};
use crate::{
    Amalgam, AmalgamCosets, AmalgamElement, AmalgamatedProduct, Circuit, Error, Group, Hnn, HnnCosets,
    HnnElement, HnnExtension, Integer, Result, Sign, Subgroups, ToWord, Word,
};

/// The base group and the matched subgroups of an extension that [`HnnExtension::along`] has made.
#[derive(Clone, Debug)]
pub struct MatchedHnn<G: Subgroups> {
    base: G,
    stable_letter: String,
    pairs: Pairs,
    gluing: Gluing<G::Element>,
}

impl<G: Subgroups> MatchedHnn<G> {
    pub(crate) fn new(base: G, stable_letter: &str, pairs: Pairs) -> Result<Self> {
        let gluing = Gluing::new(&base, &base, &pairs)?.into_loop(&base)?;
        Ok(Self::glued(base, stable_letter, pairs, gluing))
    }

    /// Extends a group along a loop that has been checked.
    pub(crate) fn glued(base: G, stable_letter: &str, pairs: Pairs, gluing: Gluing<G::Element>) -> Self {
        Self { base, stable_letter: stable_letter.into(), pairs, gluing }
    }
}

impl<G: Subgroups> HnnExtension<MatchedHnn<G>> {
    /// Extends a group by a stable letter s with s u s⁻¹ = v for each pair (u, v). The words may be
    /// given as text.
    ///
    /// ```
    /// use britton::groups::Free;
    /// use britton::{Circuit, Group, HnnExtension, Named, Parse};
    ///
    /// let free = Named::new(Free::new(2, Circuit::default())?, ["a", "b"])?;
    /// let sapir = HnnExtension::along(free.clone(), "t", [("a", "a b"), ("b", "b a")])?;
    /// assert!(sapir.equal(&sapir.parse("t^2 a t^-2")?, &sapir.parse("a b b a")?)?);
    ///
    /// let refusal = HnnExtension::along(free, "t", [("a^2", "a"), ("b^2", "a")]).unwrap_err();
    /// assert!(refusal.to_string().contains("no isomorphism"));
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails with [`Error::NotIsomorphism`](crate::Error::NotIsomorphism) if a relation holds among the
    /// words on one side only, and with [`Error::NoMethod`](crate::Error::NoMethod) if the base group
    /// cannot decide one of the two subgroups. It also fails if a word cannot be read, or if a limit is
    /// reached.
    pub fn along(
        base: G,
        stable_letter: &str,
        pairs: impl IntoIterator<Item = (impl ToWord, impl ToWord)>,
    ) -> Result<Self> {
        let pairs = read_pairs(&base, &base, pairs)?;
        MatchedHnn::new(base, stable_letter, pairs).map(Self::new)
    }
}

impl<G: Subgroups> Hnn for MatchedHnn<G> {
    type Base = G;

    fn base(&self) -> &G {
        &self.base
    }

    fn stable_letter(&self) -> &str {
        &self.stable_letter
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(self.pairs.clone())
    }

    fn cross(&self, sign: Sign, g: &mut G::Element) -> Result<Option<G::Element>> {
        self.gluing.cross(sign, g, &self.base)
    }

    fn cross_run(
        &self,
        sign: Sign,
        g: &mut G::Element,
        most: &Integer,
    ) -> Result<Option<(Integer, G::Element)>> {
        self.gluing.cross_run(sign, g, most, &self.base)
    }

    fn untwist(&self, h: &G::Element) -> Result<Option<G::Element>> {
        self.gluing.untwist(h, &self.base)
    }

    fn __shortcuts(&self) -> Option<&dyn HnnShortcuts<Self>> {
        Some(self)
    }
}

impl<G: Subgroups> HnnShortcuts<Self> for MatchedHnn<G> {
    fn descent(&self, g: &G::Element) -> Result<Option<(Sign, Integer)>> {
        let [(u, v)] = &self.pairs[..] else { return Ok(None) };
        let Some(relators) = attempt(stated_relators(&self.base))? else { return Ok(None) };
        descent_by_a_letter([u, v], &relators, &|| self.base.word(g), self.base.circuit())
    }

    fn conjugator(
        &self,
        group: &HnnExtension<Self>,
        g: &HnnElement<G::Element>,
        h: &HnnElement<G::Element>,
    ) -> Result<Option<HnnElement<G::Element>>> {
        guess_conjugator(&group.0, g, h, &|| group.0.conjugator(g, h))
    }
}

/// The [descent](HnnShortcuts::descent) of g, if the exponent sum of some generator serves as the height.
fn descent_by_a_letter(
    [u, v]: [&Word; 2],
    relators: &[Word],
    g: &dyn Fn() -> Result<Word>,
    circuit: &Circuit,
) -> Result<Option<(Sign, Integer)>> {
    for (sign, high, low) in [(Sign::Plus, u, v), (Sign::Minus, v, u)] {
        let mut letters: Vec<usize> = high.syllables().iter().map(|syllable| syllable.0).collect();
        letters.sort_unstable();
        letters.dedup();
        'letters: for letter in letters {
            let height = |word: &Word| {
                circuit.budget().spend(word.len())?;
                word.exponent_sum(letter, circuit)
            };
            for word in [low].into_iter().chain(relators) {
                if !height(word)?.is_zero() {
                    continue 'letters;
                }
            }
            let unit = height(high)?;
            if !unit.is_zero() {
                return match circuit.divide(&height(&g()?)?, &unit) {
                    Err(Error::Inexact) => Ok(Some((sign, Integer::zero()))),
                    exponent => Ok(Some((sign, exponent?))),
                };
            }
        }
    }
    Ok(None)
}

impl<G: Subgroups> HnnCosets for MatchedHnn<G> {
    fn representative(&self, sign: Sign, g: &G::Element) -> Result<G::Element> {
        self.gluing.end(sign).representative(g)
    }
}

/// The factors and the matched subgroups of an amalgam that [`Amalgam::along`] has made.
#[derive(Clone, Debug)]
pub struct MatchedAmalgam<L: Subgroups, R: Subgroups> {
    left: L,
    right: R,
    pairs: Pairs,
    gluing: Gluing<L::Element, R::Element>,
    /// If it stands for a proper subgroup of itself, not every generator may conjugate, and this is the
    /// method of that subgroup.
    in_subgroup: Option<Conjugacy<Self, L::Element, R::Element>>,
}

/// A solution of the conjugacy problem in an amalgam whose factors have elements `L` and `R`.
type Conjugacy<A, L, R> =
    fn(&Amalgam<A>, &AmalgamElement<L, R>, &AmalgamElement<L, R>) -> Result<Option<AmalgamElement<L, R>>>;

impl<L: Subgroups, R: Subgroups> MatchedAmalgam<L, R> {
    /// Joins two groups along an edge whose inner end lies in the left factor.
    pub(crate) fn glued(left: L, right: R, pairs: Pairs, gluing: Gluing<L::Element, R::Element>) -> Self {
        Self { left, right, pairs, gluing, in_subgroup: None }
    }

    /// Joins two groups of which one stands for a proper subgroup of itself.
    pub(crate) fn ambient(
        left: L,
        right: R,
        pairs: Pairs,
        conjugacy: Conjugacy<Self, L::Element, R::Element>,
    ) -> Result<Self> {
        let gluing = Gluing::new(&left, &right, &pairs)?;
        Ok(Self { in_subgroup: Some(conjugacy), ..Self::glued(left, right, pairs, gluing) })
    }
}

impl<L: Subgroups, R: Subgroups> Amalgam<MatchedAmalgam<L, R>> {
    /// Amalgamates two groups, so that u = v for each pair of a word u in the left factor and a word v
    /// in the right one. The words may be given as text.
    ///
    /// ```
    /// use britton::groups::Cyclic;
    /// use britton::{Amalgam, Circuit, Group, Parse};
    ///
    /// let cyclic = |order: u32, name| Cyclic::new(order, Circuit::default()).named(name);
    /// let sl2z = Amalgam::along(cyclic(4, "s"), cyclic(6, "u"), [("s^2", "u^3")])?;
    /// assert!(sl2z.is_identity(&sl2z.parse("[s^2, u]")?)?);
    ///
    /// let refusal = Amalgam::along(cyclic(4, "s"), cyclic(6, "u"), [("s^2", "u^2")]).unwrap_err();
    /// assert_eq!(
    ///     refusal.to_string(),
    ///     "the match is no isomorphism: (s^2)^2 = 1, but its image (u^2)^2 is not 1"
    /// );
    /// # Ok::<(), britton::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails in the same cases as [`HnnExtension::along`].
    pub fn along(
        left: L,
        right: R,
        pairs: impl IntoIterator<Item = (impl ToWord, impl ToWord)>,
    ) -> Result<Self> {
        let pairs = read_pairs(&left, &right, pairs)?;
        let gluing = Gluing::new(&left, &right, &pairs)?;
        Ok(Self::new(MatchedAmalgam::glued(left, right, pairs, gluing)))
    }
}

impl<L: Subgroups, R: Subgroups> AmalgamatedProduct for MatchedAmalgam<L, R> {
    type Left = L;
    type Right = R;

    fn left(&self) -> &L {
        &self.left
    }

    fn right(&self) -> &R {
        &self.right
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok(self.pairs.clone())
    }

    fn to_right(&self, g: &mut L::Element) -> Result<Option<R::Element>> {
        carry(g, &self.gluing.inner, &self.gluing.outer, &self.right)
    }

    fn to_left(&self, g: &mut R::Element) -> Result<Option<L::Element>> {
        carry(g, &self.gluing.outer, &self.gluing.inner, &self.left)
    }

    fn __shortcuts(&self) -> Option<&dyn AmalgamShortcuts<Self>> {
        Some(self)
    }
}

impl<L: Subgroups, R: Subgroups> AmalgamShortcuts<Self> for MatchedAmalgam<L, R> {
    fn conjugator(
        &self,
        group: &Amalgam<Self>,
        g: &AmalgamElement<L::Element, R::Element>,
        h: &AmalgamElement<L::Element, R::Element>,
    ) -> Result<Option<AmalgamElement<L::Element, R::Element>>> {
        if let Some(conjugacy) = self.in_subgroup {
            return conjugacy(group, g, h);
        }
        guess_conjugator(&group.0, g, h, &|| group.0.conjugator(g, h))
    }

    #[inline(always)]
    fn shared_syllable(&self) -> Option<[(usize, i64); 2]> {
        let [(u, v)] = &self.pairs[..] else { return None };
        let ([(x, m)], [(y, n)]) = (u.syllables(), v.syllables()) else { return None };
        Some([(*x, m.as_inline()?), (*y, n.as_inline()?)])
    }
}

impl<L: Subgroups, R: Subgroups> AmalgamCosets for MatchedAmalgam<L, R> {
    fn left_representative(&self, g: &L::Element) -> Result<L::Element> {
        self.gluing.inner.representative(g)
    }

    fn right_representative(&self, g: &R::Element) -> Result<R::Element> {
        self.gluing.outer.representative(g)
    }
}
