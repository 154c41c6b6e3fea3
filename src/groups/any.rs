//! A built-in group chosen at run time, in the user's own generators.

use arrayvec::ArrayVec;
use rustc_hash::FxHashMap;

use super::engine::{Element, Engine};
use super::recognise::{Match, Shape, recognise};
use super::{Family, higman};
use crate::framework;
use crate::{
    Budget, Circuit, Error, FreeProduct, Group, Integer, NormalForms, Result, Sign, Spell, Syllables, Word,
};

/// A group given by its name or by a presentation. `docs/groups.md` lists what is supported.
///
/// ```
/// use britton::{AnyGroup, Group, Parse};
///
/// let group: AnyGroup = "<x, y | y^-1 x y = x^2>".parse()?;
/// assert_eq!(group.parts()[0].family, "bs(1,2)");
/// assert!(group.is_identity(&group.parse("y^-tower(9) x y^tower(9) x^-tower(10)")?)?);
/// assert!("<x, y | x^2, y^3, (x y)^7>".parse::<AnyGroup>().is_err());
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnyGroup {
    engine: Engine,
    circuit: Circuit,
    names: Vec<String>,
    rank: usize,
    /// The relators, where they are not the engine's.
    relators: Option<Vec<Word>>,
    /// Each generator is a generator of the engine, or the inverse of one.
    letters: Vec<(usize, i64)>,
    /// Each generator of the engine, in ours.
    spellings: Vec<Spelling>,
    parts: Vec<Part>,
}

/// An element of an [`AnyGroup`].
#[derive(Clone, Debug)]
pub struct AnyElement(Element);

/// A free factor of an [`AnyGroup`], as it was recognised.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The name of the family with its parameters, or `graph of cyclic groups`.
    pub family: String,
    /// The family's generators by name, each as a word in the group's own.
    pub generators: Vec<(String, Word)>,
}

/// A generator to the power ±1.
pub(super) type Letter = (usize, Sign);

/// `by · letter · by⁻¹`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spelling {
    pub letter: Letter,
    pub by: Option<Letter>,
}

impl From<Letter> for Spelling {
    fn from(letter: Letter) -> Self {
        Self { letter, by: None }
    }
}

impl Spelling {
    #[inline(never)]
    fn spell(self, exponent: Integer, out: &mut Syllables) -> Result<()> {
        let Self { letter: (letter, sign), by } = self;
        by.map(|(by, sign)| out(by, i64::from(sign).into())).transpose()?;
        out(letter, if sign == Sign::Plus { exponent } else { -exponent })?;
        by.map(|(by, sign)| out(by, i64::from(-sign).into())).transpose().map(drop)
    }

    fn append_to(self, word: &mut Word, exponent: Integer) -> Result<()> {
        self.spell(exponent, &mut |letter, exponent| {
            word.push(letter, exponent);
            Ok(())
        })
    }
}

impl AnyGroup {
    /// Recognises a presentation, up to renaming and inverting generators, and reordering, rotating
    /// and inverting relators. It takes time about linear in their length.
    ///
    /// # Errors
    /// [`Error::Unrecognised`], with the relator that did not fit; [`Error::UnknownGenerator`]; or
    /// a limit.
    pub fn from_presentation(generators: Vec<String>, relators: Vec<Word>, budget: &Budget) -> Result<Self> {
        let matches = recognise(generators.len(), &relators, &Circuit::binary(budget))?;
        let group = Self::assemble(matches, budget)?;
        Ok(Self { rank: generators.len(), names: generators, relators: Some(relators), ..group })
    }

    pub(crate) fn from_family(family: Family, budget: &Budget) -> Result<Self> {
        // Built once here for its names, which also refuses absurd parameters early.
        let engine = family.engine(Circuit::new(family.base().unwrap_or(2), budget)?)?;
        let mut names = family.names().unwrap_or_else(|| engine.generators());
        let mut order: Vec<usize> = (0..names.len()).collect();
        let (mut rank, mut relators) = (names.len(), None);
        match family {
            // a and b are the standard generators, and t abbreviates b a b⁻¹.
            Family::Baumslag { .. } => {
                names.swap(1, 2);
                order.swap(1, 2);
                rank = 2;
            }
            Family::Higman { f: f @ 1..=3, q } => relators = Some(higman::relators(f, q)),
            Family::Surface(1) => relators = Some(vec![Word::from([(0, 1), (1, 1), (0, -1), (1, -1)])]),
            _ => {}
        }
        let spellings = order.into_iter().map(|generator| (generator, Sign::Plus).into()).collect();
        let group = Self::assemble(vec![Match { shape: Shape::Family(family), spellings }], budget)?;
        Ok(Self { names, rank, relators, ..group })
    }

    /// The free product of the matches, still without names and relators.
    fn assemble(matches: Vec<Match>, budget: &Budget) -> Result<Self> {
        // Words are read in the base of the power circuits, and in the least if there are several.
        let circuit =
            Circuit::new(matches.iter().filter_map(|found| found.shape.base()).min().unwrap_or(2), budget)?;
        let mut circuits = FxHashMap::from_iter([(circuit.base(), circuit.clone())]);
        let (mut engines, mut parts, mut spellings, mut letters) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for found in matches {
            let base = found.shape.base().unwrap_or(circuit.base());
            let own = circuits.entry(base).or_insert(Circuit::new(base, budget)?).clone();
            let (family, names) = (found.shape.to_string(), found.shape.names());
            let engine = found.shape.engine(own)?;
            let engine_names = engine.generators();
            let (start, count) = (spellings.len(), engine_names.len());
            let mut generators = Vec::new();
            for (index, (spelling, name)) in
                found.spellings.iter().zip(names.unwrap_or(engine_names)).enumerate()
            {
                let mut word = Word::default();
                spelling.append_to(&mut word, 1.into())?;
                generators.push((name, word));
                if let Spelling { letter: (letter, sign), by: None } = *spelling {
                    letters.resize(letters.len().max(letter + 1), (0, 1));
                    // The engine of a trivial group has one generator, which stands for all.
                    letters[letter] = (start + index.min(count - 1), sign.into());
                }
            }
            spellings.extend_from_slice(&found.spellings[..count]);
            parts.push(Part { family, generators });
            engines.push(engine);
        }
        let engine = if engines.len() == 1 {
            engines.remove(0)
        } else {
            Engine::Product(FreeProduct::new(engines)?.into())
        };
        Ok(Self { engine, circuit, names: Vec::new(), rank: 0, relators: None, letters, spellings, parts })
    }

    /// What was recognised: the free factors, and how their generators were matched.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }
}

impl Group for AnyGroup {
    type Element = AnyElement;

    fn generators(&self) -> Vec<String> {
        self.names.clone()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let translate = |relator: Word| {
            let mut word = Word::default();
            for (generator, exponent) in relator.syllables() {
                self.spellings[*generator].append_to(&mut word, exponent.clone())?;
            }
            Ok(word)
        };
        self.relators.clone().map_or_else(|| self.engine.relators()?.into_iter().map(translate).collect(), Ok)
    }

    fn rank(&self) -> usize {
        self.rank
    }

    #[inline]
    fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    fn generator(&self, index: usize) -> Result<AnyElement> {
        framework::letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> AnyElement {
        AnyElement(self.engine.identity())
    }

    fn append(&self, g: &mut AnyElement, generator: usize, exponent: i64) -> Result<()> {
        let &(letter, sign) = self.letters.get(generator).ok_or(Error::UnknownGenerator(generator))?;
        match exponent.checked_mul(sign) {
            Some(exponent) => self.engine.append(&mut g.0, letter, exponent),
            None => (0..2).try_for_each(|_| self.append(g, generator, exponent / 2)),
        }
    }

    fn append_all(&self, g: &mut AnyElement, syllables: &[(usize, i64)]) -> Result<()> {
        let translate = |&(generator, exponent): &(usize, i64)| {
            let &(letter, sign) = self.letters.get(generator)?;
            Some((letter, exponent.checked_mul(sign)?))
        };
        for chunk in syllables.chunks(256) {
            let mut own = ArrayVec::<_, 256>::new();
            own.extend(chunk.iter().map_while(translate));
            self.engine.append_all(&mut g.0, &own)?;
            chunk[own.len()..]
                .iter()
                .try_for_each(|&(generator, exponent)| self.append(g, generator, exponent))?;
        }
        Ok(())
    }

    fn multiply(&self, g: &mut AnyElement, h: AnyElement) -> Result<()> {
        self.engine.multiply(&mut g.0, h.0)
    }

    fn invert(&self, g: &mut AnyElement) -> Result<()> {
        self.engine.invert(&mut g.0)
    }

    fn is_identity(&self, g: &AnyElement) -> Result<bool> {
        self.engine.is_identity(&g.0)
    }

    fn power(&self, g: AnyElement, exponent: &Integer) -> Result<AnyElement> {
        self.engine.power(g.0, exponent).map(AnyElement)
    }
}

impl Spell for AnyGroup {
    fn spell(&self, g: &AnyElement, out: &mut Syllables) -> Result<()> {
        self.engine.spell(&g.0, &mut |generator, exponent| match self.spellings.get(generator) {
            Some(&Spelling { letter: (letter, Sign::Plus), by: None }) => out(letter, exponent),
            Some(spelling) => spelling.spell(exponent, out),
            None => Err(Error::Foreign),
        })
    }
}

impl NormalForms for AnyGroup {
    fn normalize(&self, g: &mut AnyElement) -> Result<()> {
        self.engine.normalize(&mut g.0)
    }
}
