//! Free groups, on freely reduced words.

mod conjugacy;
mod long;
mod orbits;
mod powers;
mod stallings;

use std::borrow::Cow;

pub use long::LongWord;
pub(crate) use long::SHORT_FORM;
pub(crate) use stallings::Folded;

use crate::group::{
    DoubleCoset, Exponent, MembershipTest, PlacedWord, Trace, VertexGroup, admit_generators, confirmed,
    letter, membership_test, numbered, power_in_full, undecided,
};
use crate::limits::Lease;
use crate::word::{ShortWord, free_conjugator};
use crate::{
    Circuit, Error, Group, Integer, NormalForms, Order, Result, Sign, Spell, Subgroup, Subgroups, Syllables,
    Word,
};

/// A word with less room than this holds no lease of its own.
const SHORT_BYTES: usize = 200;
/// About what such a word takes, with the allocator's share.
const TYPICAL_BYTES: usize = 128;

/// The free group on x1, ..., xn. Exponents may be towers.
///
/// ```
/// use britton::groups::Free;
/// use britton::{Circuit, Parse};
///
/// let group = Free::new(2, Circuit::default())?;
/// let g = group.parse("(x1 x2 X1)^tower(9) x1")?;
/// assert_eq!(g.syllables().map(|(generator, _)| generator).collect::<Vec<_>>(), [0, 1]);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Free {
    circuit: Circuit,
    rank: usize,
}

/// An element of a [`Free`] group.
#[derive(Clone, Debug, Default)]
pub struct FreeElement(Stored);

#[derive(Clone, Debug)]
enum Stored {
    Short(ShortWord),
    OnHeap(Box<HeapWord>),
}

#[derive(Clone, Debug)]
struct HeapWord {
    word: Word,
    lease: Option<Lease>,
}

impl Default for Stored {
    fn default() -> Self {
        Self::Short(ShortWord::default())
    }
}

impl FreeElement {
    /// The reduced word, as (generator, exponent).
    pub fn syllables(&self) -> impl DoubleEndedIterator<Item = (usize, &Integer)> {
        let (short, long) = match &self.0 {
            Stored::Short(word) => (Some(word), &[][..]),
            Stored::OnHeap(long) => (None, long.word.syllables()),
        };
        let long = long.iter().map(|(generator, exponent)| (*generator, exponent));
        short.into_iter().flat_map(ShortWord::integer_syllables).chain(long)
    }

    /// The number of syllables.
    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Stored::Short(word) => word.len(),
            Stored::OnHeap(long) => long.word.len(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn word(&self) -> Cow<'_, Word> {
        match &self.0 {
            Stored::Short(word) => Cow::Owned(word.syllables().collect()),
            Stored::OnHeap(long) => Cow::Borrowed(&long.word),
        }
    }
}

impl Free {
    /// The free group of this rank.
    ///
    /// # Errors
    /// A limit, if so many generators do not fit the budget.
    pub fn new(rank: usize, circuit: Circuit) -> Result<Self> {
        admit_generators(rank, &circuit)?;
        Ok(Self { circuit, rank })
    }

    /// The element that a word is. Its large exponents must belong to this group's circuit.
    pub(crate) fn element(&self, word: Word) -> Result<FreeElement> {
        let mut long = Box::new(HeapWord { word, lease: None });
        self.charge(&mut long)?;
        Ok(FreeElement(Stored::OnHeap(long)))
    }

    /// g ← g xⁿ.
    #[inline]
    pub(crate) fn push(&self, g: &mut FreeElement, generator: usize, exponent: Integer) -> Result<()> {
        if let (Stored::Short(word), Some(exponent)) = (&mut g.0, exponent.as_inline())
            && word.try_push(generator, exponent)
        {
            return Ok(());
        }
        self.edit(g, |word| word.push(generator, exponent))
    }

    /// Edits the word of g on the heap.
    fn edit(&self, g: &mut FreeElement, edit: impl FnOnce(&mut Word)) -> Result<()> {
        match &mut g.0 {
            Stored::Short(short) => {
                let mut word = short.syllables().collect();
                edit(&mut word);
                *g = self.element(word)?;
                Ok(())
            }
            Stored::OnHeap(long) => {
                edit(&mut long.word);
                self.charge(long)
            }
        }
    }

    #[inline]
    fn charge(&self, HeapWord { word, lease }: &mut HeapWord) -> Result<()> {
        const PAGE: usize = 4096;
        if word.heap_bytes() < SHORT_BYTES {
            return Ok(());
        }
        // Room that has never been written to takes no memory yet.
        let bytes = word.heap_bytes().min(word.bytes().next_multiple_of(PAGE));
        let lease = lease.get_or_insert_with(|| self.circuit.budget().lease());
        lease.resize(bytes.max(lease.bytes()))
    }

    /// The word with every large exponent in this group's circuit.
    fn imported<'a>(&self, word: &'a Word) -> Result<Cow<'a, Word>> {
        if word.syllables().iter().all(|syllable| syllable.1.as_inline().is_some()) {
            return Ok(Cow::Borrowed(word));
        }
        let import =
            |(generator, exponent): &(usize, Integer)| Ok((*generator, self.circuit.import(exponent)?));
        word.syllables().iter().map(import).collect::<Result<_>>().map(Cow::Owned)
    }
}

impl Group for Free {
    type Element = FreeElement;

    fn generators(&self) -> Vec<String> {
        numbered("x", self.rank)
    }

    fn relators(&self) -> Result<Vec<Word>> {
        Ok(Vec::new())
    }

    fn rank(&self) -> usize {
        self.rank
    }

    fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    fn element_bytes(&self) -> usize {
        TYPICAL_BYTES
    }

    fn generator(&self, index: usize) -> Result<FreeElement> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> FreeElement {
        FreeElement::default()
    }

    fn append(&self, g: &mut FreeElement, generator: usize, exponent: i64) -> Result<()> {
        if generator >= self.rank {
            return Err(Error::UnknownGenerator(generator));
        }
        self.push(g, generator, exponent.into())
    }

    fn evaluate(&self, word: &Word) -> Result<FreeElement> {
        word.check_generators(self.rank)?;
        self.element(self.imported(word)?.into_owned())
    }

    fn multiply(&self, g: &mut FreeElement, h: FreeElement) -> Result<()> {
        match h.0 {
            Stored::Short(word) => {
                for (generator, exponent) in word.syllables() {
                    self.push(g, generator, exponent.into())?;
                }
                Ok(())
            }
            long if g.is_empty() => {
                g.0 = long;
                Ok(())
            }
            Stored::OnHeap(long) => {
                let HeapWord { word, lease } = *long;
                drop(lease);
                self.edit(g, |own| own.append(word))
            }
        }
    }

    fn invert(&self, g: &mut FreeElement) -> Result<()> {
        match &mut g.0 {
            Stored::Short(word) => word.invert(),
            Stored::OnHeap(long) => long.word.invert(),
        }
        Ok(())
    }

    fn is_identity(&self, g: &FreeElement) -> Result<bool> {
        Ok(g.is_empty())
    }

    fn power(&self, g: FreeElement, exponent: &Integer) -> Result<FreeElement> {
        self.element(g.word().power(&self.circuit.import(exponent)?, &self.circuit)?)
    }

    fn conjugator(&self, g: &FreeElement, h: &FreeElement) -> Result<Option<FreeElement>> {
        let answer = free_conjugator(&g.word(), &h.word(), self.circuit.budget())?;
        confirmed(self, g, h, answer.map(|c| self.element(c)).transpose()?)
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<FreeElement>> {
        Some(self)
    }

    fn order_of(&self, g: &FreeElement) -> Result<Order> {
        Ok(Order::torsion_free(g.is_empty()))
    }

    fn cyclically_reduce(&self, g: FreeElement) -> Result<(FreeElement, FreeElement)> {
        let (conjugator, core) = g.word().cyclically_reduced();
        Ok((self.element(conjugator)?, self.element(core)?))
    }
}

impl VertexGroup<FreeElement> for Free {
    fn power_by(&self, g: &FreeElement, exponent: Exponent) -> Result<FreeElement> {
        power_in_full(self, g, exponent)
    }

    fn conjugate_into(&self, g: &FreeElement, u: &[FreeElement]) -> Result<Option<FreeElement>> {
        let [u] = u else { return Err(undecided()) };
        conjugacy::conjugate_beside(&g.word(), &u.word(), &self.circuit)?.map(|c| self.element(c)).transpose()
    }

    fn double_coset(&self, u: &FreeElement, g: &FreeElement, v: &FreeElement) -> Result<DoubleCoset> {
        conjugacy::double_coset(&u.word(), &g.word(), &v.word(), &self.circuit)
    }

    fn membership_test(&self, generators: &[Word]) -> Result<Option<MembershipTest>> {
        membership_test(self.clone(), generators)
    }
}

impl Spell for Free {
    fn spell(&self, g: &FreeElement, out: &mut Syllables) -> Result<()> {
        g.syllables().try_for_each(|(generator, exponent)| out(generator, exponent.clone()))
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.freely(word)
    }
}

impl NormalForms for Free {}

/// Every subgroup, by Stallings' folding. The exponents in its generators must be small enough to
/// write out, unless there is only one generator. Those of the elements may be towers.
impl Subgroups for Free {
    fn subgroup(&self, generators: &[FreeElement]) -> Result<Subgroup<FreeElement>> {
        let [only] = generators else { return self.folded(generators) };
        if only.is_empty() {
            return self.folded(generators);
        }
        let (group, generator) = (self.clone(), only.clone());
        let cyclic = Subgroup::cyclic(only.clone(), powers::WordPowers::new(self, &only.word()));
        Ok(cyclic.with_reserve(move || group.folded(std::slice::from_ref(&generator))))
    }
}

impl Free {
    fn folded(&self, generators: &[FreeElement]) -> Result<Subgroup<FreeElement>> {
        let words: Vec<_> = generators.iter().map(FreeElement::word).collect();
        Ok(Subgroup::new(generators.to_vec(), Folded::new(words.iter().map(Cow::as_ref), self)?))
    }
}
