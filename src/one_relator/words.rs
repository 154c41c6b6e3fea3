//! Groups whose elements are simply words, on which all the work is done when a question is asked:
//! one-relator groups, and ascending extensions of free groups.

use std::borrow::Cow;
use std::sync::Arc;

use super::climber;
use super::cover::{Cover, Spelled};
use super::magnus::Magnus;
use crate::group::{
    Exponent, OnWords, PlacedWord, Trace, VertexGroup, by_height, cyclic_subgroup, letter, or_further,
    power_in_full, undecided, with_basic_methods,
};
use crate::groups::Free;
use crate::groups::free::LongWord;
use crate::limits::{TryVec, attempt, steps};
use crate::word::{Abbreviations, Syllable, free_conjugator};
use crate::{
    AnyGroup, Circuit, Error, Group, Integer, NormalForms, Order, Result, Sign, Spell, Subgroup, Subgroups,
    Syllables, Word,
};

/// How a group works on words that are written out.
#[derive(Clone, Debug)]
pub(crate) enum Method {
    Magnus(Arc<Magnus>),
    /// The same group on the same generators, as a torsion-free splitting.
    Splitting(AnyGroup),
}

impl Method {
    fn is_trivial(&self, word: &Word) -> Result<bool> {
        match self {
            Self::Magnus(magnus) => magnus.is_trivial(word),
            Self::Splitting(group) => group.is_trivial(word),
        }
    }

    fn normal_word(&self, word: &Word) -> Result<Word> {
        match self {
            Self::Magnus(magnus) => magnus.normal_word(word),
            Self::Splitting(group) => group.normal_word(word),
        }
    }

    /// An equal word that is empty if the word is trivial.
    fn reduced_word(&self, word: &Word) -> Result<Word> {
        if let Self::Magnus(magnus) = self { magnus.reduced_word(word) } else { self.normal_word(word) }
    }

    /// An equal word that is perhaps shorter, and depends on nothing but this one.
    fn tidy(&self, word: Word) -> Result<Word> {
        if let Self::Magnus(magnus) = self { magnus.tidy(word) } else { Ok(word) }
    }

    /// A number that the order of each element of finite order divides.
    fn torsion(&self) -> usize {
        if let Self::Magnus(magnus) = self { magnus.torsion() } else { 1 }
    }

    /// The subgroup that these words generate, if it is of a kind that is known beside the cyclic ones.
    fn subgroup(&self, generators: &[Word]) -> Result<Option<Subgroup<Word>>> {
        match self {
            Self::Magnus(magnus) => magnus.subgroup(generators),
            Self::Splitting(group) => attempt(group.subgroup_on_words(generators)),
        }
    }

    /// The cyclic subgroup that a word generates.
    fn powers(&self, word: &Word) -> Result<Subgroup<Word>> {
        match self {
            Self::Magnus(magnus) => magnus.powers(word),
            Self::Splitting(group) => group.subgroup_on_words(std::slice::from_ref(word)),
        }
    }
}

/// A quotient of a free group. If it has a [`Cover`], that decides the word problem and gives the
/// normal forms, in polynomial time. All else is left to the method.
#[derive(Clone, Debug)]
pub(crate) struct WordGroup {
    pub(crate) free: Free,
    pub(crate) cover: Option<Arc<Cover>>,
    pub(crate) method: Method,
}

impl WordGroup {
    fn plain(&self, word: Word) -> Result<LongWord> {
        LongWord::plain(word, &self.free)
    }

    pub(super) fn spelled<'a>(&self, g: &'a LongWord) -> Result<Spelled<'a>> {
        if g.head.is_some() {
            return g.program(&self.free).map(Spelled::Shared);
        }
        g.tail.word().check_generators(self.rank()).map_err(|_| Error::Foreign)?;
        Ok(Spelled::Plain(g.tail.word()))
    }

    fn written_out<'a>(&self, g: &'a LongWord) -> Result<Cow<'a, Word>> {
        match self.spelled(g)? {
            Spelled::Plain(word) => Ok(word),
            Spelled::Shared(program) => program.expand(self.circuit()).map(Cow::Owned),
        }
    }

    /// A word for g that the cover can take. The cover visits each height that a word reaches, so high
    /// powers of the stable letter are first left to the splitting, which may cross them by doubling.
    fn for_cover<'a>(&self, g: &'a LongWord) -> Result<Spelled<'a>> {
        const HIGH_POWER: u64 = 1 << 12;
        const SYLLABLE_STEPS: u64 = 1 << 20;
        let (spelled, stable) = (self.spelled(g)?, self.rank() - 1);
        let (Method::Splitting(group), Spelled::Plain(word)) = (&self.method, &spelled) else {
            return Ok(spelled);
        };
        let is_high =
            |(x, n): &Syllable| *x == stable && n.as_inline().is_none_or(|n| n.unsigned_abs() > HIGH_POWER);
        let high_powers = word.syllables().iter().filter(|syllable| is_high(syllable)).count() as u64;
        if high_powers == 0 {
            return Ok(spelled);
        }
        let rise = Word::new([(stable, word.exponent_sum(stable, self.circuit())?)]);
        let flatten =
            || Ok(group.word(&group.evaluate(&word.as_ref().clone().then(&rise.inverse()))?)?.then(&rise));
        match steps::within(SYLLABLE_STEPS * (4 + high_powers), flatten) {
            Ok(Some(flat)) => Ok(Spelled::Plain(Cow::Owned(flat))),
            Err(error) if !error.is_too_large() => Err(error),
            _ => Ok(spelled),
        }
    }

    /// The form in which g is spelled.
    fn reduced<'a>(&self, g: &'a LongWord, is_written_out: bool) -> Result<Cow<'a, LongWord>> {
        if g.is_normal {
            return Ok(Cow::Borrowed(g));
        }
        if self.cover.is_none() {
            let word = self.method.reduced_word(&*self.written_out(g)?)?;
            return self.plain(self.method.tidy(word)?).map(Cow::Owned);
        }
        if self.is_identity(g)? {
            return Ok(Cow::Owned(self.identity()));
        }
        let normal = |out: &mut Syllables| {
            let mut g = g.clone();
            self.normalize(&mut g)?;
            g.spell(&self.free, out)
        };
        g.or_shorter(&normal, is_written_out, &self.free)
    }
}

impl Group for WordGroup {
    type Element = LongWord;

    fn generators(&self) -> Vec<String> {
        self.free.generators()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        match &self.method {
            Method::Magnus(magnus) => Ok(vec![magnus.relator.clone()]),
            Method::Splitting(group) => group.relators(),
        }
    }

    fn rank(&self) -> usize {
        self.free.rank()
    }

    fn circuit(&self) -> &Circuit {
        self.free.circuit()
    }

    fn element_bytes(&self) -> usize {
        self.free.element_bytes()
    }

    fn generator(&self, index: usize) -> Result<LongWord> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> LongWord {
        LongWord::default()
    }

    fn append(&self, g: &mut LongWord, generator: usize, exponent: i64) -> Result<()> {
        g.append(&[(generator, exponent)], &self.free)
    }

    fn multiply(&self, g: &mut LongWord, h: LongWord) -> Result<()> {
        g.multiply(h, &self.free)
    }

    fn invert(&self, g: &mut LongWord) -> Result<()> {
        self.power(std::mem::take(g), &(-1).into()).map(|inverse| *g = inverse)
    }

    fn is_identity(&self, g: &LongWord) -> Result<bool> {
        match &self.cover {
            _ if g.is_normal => Ok(g.head.is_none() && g.tail.is_empty()),
            Some(cover) => cover.is_trivial(self.for_cover(g)?),
            None => self.method.is_trivial(&*self.written_out(g)?),
        }
    }

    fn power(&self, g: LongWord, exponent: &Integer) -> Result<LongWord> {
        g.power(exponent, &self.free)
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<LongWord>> {
        Some(self)
    }

    /// Only words that are conjugate in the free group are known to be conjugate.
    fn conjugator(&self, g: &LongWord, h: &LongWord) -> Result<Option<LongWord>> {
        let core = |g: &LongWord| self.method.tidy(self.written_out(g)?.into_owned());
        let budget = self.circuit().budget();
        if let Some(c) = free_conjugator(&*self.written_out(g)?, &*self.written_out(h)?, budget)? {
            return self.plain(c).map(Some);
        }
        if self.equal(g, h)? {
            return Ok(Some(self.identity()));
        }
        if self.is_identity(g)? || self.is_identity(h)? {
            return Ok(None);
        }
        self.plain(free_conjugator(&core(g)?, &core(h)?, budget)?.ok_or_else(undecided)?).map(Some)
    }

    fn order_of(&self, g: &LongWord) -> Result<Order> {
        let (torsion, mut order) = (self.method.torsion(), self.method.torsion());
        let kills = |exponent: usize| self.is_identity(&self.power(g.clone(), &exponent.into())?);
        if !kills(torsion)? {
            return Ok(Order::Infinite);
        }
        for factor in (1..=torsion.isqrt())
            .filter(|factor| torsion % factor == 0)
            .flat_map(|factor| [factor, torsion / factor])
        {
            if factor < order && kills(factor)? {
                order = factor;
            }
        }
        Ok(Order::Finite(order.into()))
    }

    /// The core is freely and cyclically reduced, and no more.
    fn cyclically_reduce(&self, g: LongWord) -> Result<(LongWord, LongWord)> {
        let (conjugator, core) = self.method.tidy(self.written_out(&g)?.into_owned())?.cyclically_reduced();
        Ok((self.plain(conjugator)?, self.plain(core)?))
    }
}

impl VertexGroup<LongWord> for WordGroup {
    fn power_by(&self, g: &LongWord, exponent: Exponent) -> Result<LongWord> {
        power_in_full(self, g, exponent)
    }

    fn invariant(&self, g: &LongWord) -> Result<Option<Word>> {
        let cover = self.cover.as_ref().filter(|cover| cover.is_free_by_cyclic());
        cover.map(|cover| cover.invariant(self.for_cover(g)?)).transpose()
    }
}

/// With a cover, an element is spelled by its normal form if that is no longer than its own word.
impl Spell for WordGroup {
    fn spell(&self, g: &LongWord, out: &mut Syllables) -> Result<()> {
        self.reduced(g, true)?.spell(&self.free, out)
    }

    fn __abbreviate(&self, g: &LongWord, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        self.reduced(g, false)?.abbreviate(meanings, &self.free, out)
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        self.retrace_word(word, trace)
    }
}

impl NormalForms for WordGroup {
    fn normalize(&self, g: &mut LongWord) -> Result<()> {
        if g.is_normal {
            return Ok(());
        }
        let form = match &self.cover {
            Some(cover) => cover.normal_form(self.for_cover(g)?)?,
            None => Spelled::Plain(Cow::Owned(self.method.normal_word(&*self.written_out(g)?)?)),
        };
        *g = match form {
            Spelled::Plain(word) => self.plain(self.method.tidy(word.into_owned())?)?,
            Spelled::Shared(program) => LongWord { head: Some(program), ..LongWord::default() },
        };
        g.is_normal = true;
        Ok(())
    }
}

impl Subgroups for WordGroup {
    fn subgroup(&self, generators: &[LongWord]) -> Result<Subgroup<LongWord>> {
        if let ([u], Method::Magnus(_)) = (generators, &self.method)
            && let Some(subgroup) = climber::subgroup(self, u)?
        {
            return Ok(subgroup);
        }
        let words = generators.iter().map(|g| Ok(self.written_out(g)?.into_owned())).try_vec()?;
        let on_long_words = |subgroup: Subgroup<Word>| {
            let (there, back) = (self.clone(), self.clone());
            subgroup.transport(move |g: &LongWord| there.written_out(g), move |word| back.plain(word))
        };
        let basic = match with_basic_methods(|| self.method.subgroup(&words))? {
            Some(subgroup) => on_long_words(subgroup),
            None => cyclic_subgroup(self, generators, |g| {
                on_long_words(self.method.powers(&*self.written_out(g)?)?)
            }),
        };
        or_further(basic, || {
            let rises = self
                .cover
                .as_ref()
                .map(|cover| (cover.rises.iter().map(|&rise| rise.into()).collect(), None));
            let further = match (by_height(Arc::new(self.clone()), &words, rises)?, &self.method) {
                (None, Method::Splitting(_)) => self.method.subgroup(&words)?,
                (subgroup, _) => subgroup,
            };
            further.map(on_long_words).transpose()
        })
    }

    fn __nesting(&self) -> usize {
        /// The levels of a method take about as much stack as so many nested groups.
        const DEPTH: usize = 4;
        DEPTH
    }
}
