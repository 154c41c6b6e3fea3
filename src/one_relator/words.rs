//! Groups whose elements are simply words, on which all the work is done when a question is asked:
//! one-relator groups, and ascending extensions of free groups.

use std::borrow::Cow;
use std::sync::Arc;

use super::cover::{Cover, Spelled};
use super::magnus::Magnus;
use crate::group::{
    OnWords, PlacedWord, Trace, by_height, cyclic_subgroup, letter, or_further, undecided, with_basic_methods,
};
use crate::groups::{Free, FreeElement};
use crate::limits::{attempt, steps};
use crate::word::{Abbreviations, Operand, Program, Syllable, free_conjugator};
use crate::{
    AnyGroup, Circuit, Error, Group, Integer, NormalForms, Order, Result, Sign, Spell, Subgroup, Subgroups,
    Syllables, Word,
};

/// A factor with at most so many syllables is copied into a product, and a longer one is shared.
const SHORT_FACTOR: usize = 256;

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

/// An element of a [`OneRelator`](crate::OneRelator) group. It is a word whose long parts are shared,
/// so that products and powers cost little until a question is asked.
#[derive(Clone, Debug, Default)]
pub struct LongWord {
    head: Option<Arc<Program>>,
    tail: FreeElement,
    is_normal: bool,
}

impl WordGroup {
    fn plain(&self, word: Word) -> Result<LongWord> {
        Ok(LongWord { tail: self.free.element(word)?, ..LongWord::default() })
    }

    fn shared(&self, factors: Vec<(Operand, Integer)>) -> Result<LongWord> {
        Ok(LongWord { head: Some(Program::new(factors, self.circuit())?), ..LongWord::default() })
    }

    fn program(&self, g: &LongWord) -> Result<Arc<Program>> {
        match &g.head {
            Some(head) if g.tail.is_empty() => Ok(head.clone()),
            head => {
                self.circuit().budget().admit(g.tail.len() * size_of::<(Operand, Integer)>())?;
                let head = head.clone().map(|head| (Operand::Part(head), 1.into()));
                Program::new(
                    head.into_iter().chain(Operand::letters(&g.tail.word())).collect(),
                    self.circuit(),
                )
            }
        }
    }

    fn spelled<'a>(&self, g: &'a LongWord) -> Result<Spelled<'a>> {
        if g.head.is_some() {
            return self.program(g).map(Spelled::Shared);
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
    fn reduced<'a>(&self, g: &'a LongWord) -> Result<Cow<'a, LongWord>> {
        if g.is_normal {
            Ok(Cow::Borrowed(g))
        } else if self.cover.is_some() {
            let mut g = g.clone();
            self.normalize(&mut g).map(|()| Cow::Owned(g))
        } else {
            let word = self.method.reduced_word(&*self.written_out(g)?)?;
            self.plain(self.method.tidy(word)?).map(Cow::Owned)
        }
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
        g.is_normal = false;
        self.free.append(&mut g.tail, generator, exponent)
    }

    fn multiply(&self, g: &mut LongWord, h: LongWord) -> Result<()> {
        g.is_normal = false;
        if g.head.is_none() && g.tail.is_empty() {
            *g = h;
        } else if h.head.is_none() && h.tail.len() <= SHORT_FACTOR {
            self.free.multiply(&mut g.tail, h.tail)?;
        } else {
            *g = self.shared(
                [self.program(g)?, self.program(&h)?].map(|part| (Operand::Part(part), 1.into())).into(),
            )?;
        }
        Ok(())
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
        const FEW_COPIES: u64 = 16;
        let is_short = |word: &Word| {
            let times = exponent.as_inline().map_or(u64::MAX, i64::unsigned_abs);
            word.len() <= SHORT_FACTOR && (times <= FEW_COPIES || word.cyclically_reduced().1.len() <= 1)
        };
        if exponent.sign().is_eq() {
            Ok(self.identity())
        } else if g.head.is_none() && is_short(&g.tail.word()) {
            Ok(LongWord { tail: self.free.power(g.tail, exponent)?, ..LongWord::default() })
        } else {
            self.shared(vec![(Operand::Part(self.program(&g)?), self.circuit().import(exponent)?)])
        }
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

/// With a cover, an element is spelled by its normal form.
impl Spell for WordGroup {
    fn spell(&self, g: &LongWord, out: &mut Syllables) -> Result<()> {
        let g = self.reduced(g)?;
        if let Some(head) = &g.head {
            self.circuit().budget().admit(head.syllables.saturating_mul(size_of::<Integer>()))?;
        }
        self.written_out(&g)?
            .syllables()
            .iter()
            .try_for_each(|(generator, exponent)| out(*generator, exponent.clone()))
    }

    fn __abbreviate(&self, g: &LongWord, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        let g = self.reduced(g)?;
        match &g.head {
            Some(head) => head.abbreviate(meanings, out),
            None => g.tail.syllables().try_for_each(|(generator, exponent)| out(generator, exponent.clone())),
        }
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
        let words =
            generators.iter().map(|g| Ok(self.written_out(g)?.into_owned())).collect::<Result<Vec<_>>>()?;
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
