//! What a splitting asks of its vertex groups beyond [`Group`]. Only built-in groups answer.

use crate::group::{DoubleCoset, Exponent, MembershipTest, undecided};
use crate::limits::TryVec;
use crate::{Group, Result, Word};

/// The further methods of a group with elements `E`.
pub trait VertexGroup<E> {
    /// Raises g to a power whose exponent is still in the form in which a cyclic subgroup has found it.
    fn power_by(&self, g: &E, exponent: Exponent) -> Result<E>;

    /// Tells how many letters are best multiplied among themselves before they meet g, because each
    /// change of g is costly.
    fn letters_to_gather(&self, _g: &E) -> u64 {
        0
    }

    /// Finds the one conjugate of g that can lie in the subgroup that the u generate, and returns the c
    /// for which it is c g c⁻¹, or `None` if no conjugate can. Here g is not the identity.
    fn conjugate_into(&self, _g: &E, _u: &[E]) -> Result<Option<E>> {
        Err(undecided())
    }

    /// Locates g in the double coset ⟨u⟩ g ⟨v⟩, where each of u and v has infinite order or is the
    /// identity.
    fn double_coset(&self, _u: &E, _g: &E, _v: &E) -> Result<DoubleCoset> {
        Err(undecided())
    }

    /// Returns a word that depends on the element alone, and serves as its hash key when a finite
    /// subgroup is listed. Different elements may share it.
    fn label(&self, _g: &E) -> Result<Word> {
        Ok(Word::default())
    }

    /// Returns such a word, which is empty for the identity, if the group has one that tells nearly all elements
    /// apart and costs far less than a normal form.
    fn invariant(&self, _g: &E) -> Result<Option<Word>> {
        Ok(None)
    }

    /// Tells in a few words which group g lies in, if that says more than its relators do.
    fn kind(&self, _g: &E) -> Option<String> {
        None
    }

    /// Returns a test for the subgroup that some words generate. The law kit holds crossings against it.
    fn membership_test(&self, _generators: &[Word]) -> Result<Option<MembershipTest>> {
        Ok(None)
    }
}

/// Returns the further methods of a group, for a question of conjugacy that needs them.
pub(crate) fn as_vertex<G: Group>(group: &G) -> Result<&dyn VertexGroup<G::Element>> {
    group.__as_vertex().ok_or_else(undecided)
}

/// Copies of some elements, as a part of their group sees them.
pub(crate) fn copies<Outer, Inner: Clone>(
    elements: &[Outer],
    view: impl Fn(&Outer) -> Result<&Inner>,
) -> Result<Vec<Inner>> {
    elements.iter().map(|g| view(g).cloned()).try_vec()
}

/// [`VertexGroup::label`] in any group.
pub(crate) fn label<G: Group>(group: &G, g: &G::Element) -> Result<Word> {
    group.__as_vertex().map_or(Ok(Word::default()), |vertex| vertex.label(g))
}

/// [`VertexGroup::kind`] in any group.
pub(crate) fn kind<G: Group + ?Sized>(group: &G, g: &G::Element) -> Option<String> {
    group.__as_vertex()?.kind(g)
}

/// [`VertexGroup::power_by`] in any group.
#[inline(always)]
pub(crate) fn power_by<G: Group>(group: &G, g: &G::Element, exponent: Exponent) -> Result<G::Element> {
    match group.__as_vertex() {
        Some(vertex) => vertex.power_by(g, exponent),
        None => power_in_full(group, g, exponent),
    }
}

/// Raises g to a power, after working the exponent out.
pub(crate) fn power_in_full<G: Group>(group: &G, g: &G::Element, exponent: Exponent) -> Result<G::Element> {
    group.power(g.clone(), &exponent.into_integer(group.circuit())?)
}

/// [`Group::append_all`] for a group in which some [letters are best gathered](VertexGroup::letters_to_gather).
#[inline(always)]
pub(crate) fn append_gathering<G: Group>(
    group: &G,
    g: &mut G::Element,
    mut syllables: &[(usize, i64)],
    letters_to_gather: impl Fn(&G::Element) -> u64,
) -> Result<()> {
    while let [(generator, exponent), rest @ ..] = syllables {
        let letters = letters_to_gather(g);
        if letters > exponent.unsigned_abs() {
            syllables = append_gathered(group, g, syllables, letters)?;
        } else {
            group.append(g, *generator, *exponent)?;
            syllables = rest;
        }
    }
    Ok(())
}

/// Multiplies g by the product of the first syllables, which have at most so many letters, and returns
/// the others.
#[inline(never)]
fn append_gathered<'a, G: Group>(
    group: &G,
    g: &mut G::Element,
    mut syllables: &'a [(usize, i64)],
    mut letters: u64,
) -> Result<&'a [(usize, i64)]> {
    let mut product = group.identity();
    while let [(generator, exponent), rest @ ..] = syllables
        && exponent.unsigned_abs() <= letters
    {
        group.append(&mut product, *generator, *exponent)?;
        letters -= exponent.unsigned_abs();
        syllables = rest;
    }
    group.multiply(g, product).map(|()| syllables)
}
