//! The names that are known, and finding the longest one in a text.

pub mod letters;
pub mod meaning;

use rustc_hash::FxHashMap;

use super::doubt::Doubt;
use super::scan::spelling::{capital, closest, extend, index, read_name, whole_name};
use crate::limits::{Lease, abridged};
use crate::{Error, Result, Sign};
use letters::QuickLetters;
use meaning::{Function, Meaning};

/// What an entry of the table takes beside its letters, with the room for the table to grow.
const ENTRY_BYTES: usize = 112;
/// A near name is looked for only in a table with fewer entries than this.
const SEARCHED_ENTRIES: usize = 1000;

#[derive(Clone, Debug, Default)]
pub struct Names {
    /// Every name, and with `None` every other prefix of one.
    meanings: FxHashMap<Box<str>, Option<Meaning>>,
    /// What the entries take.
    bytes: usize,
    pub quick: QuickLetters,
    /// The generators, briefly, for messages.
    summary: String,
    /// By slot, the definitions whose name was a word before.
    hiding: FxHashMap<usize, Hidden>,
    /// By slot, the word that the capital of a defined name was before.
    hiding_capitals: FxHashMap<usize, String>,
}

/// The word that the letters of a defined name used to spell.
#[derive(Clone, Debug)]
struct Hidden {
    word: String,
    /// Whether the name is defined as just that word, as in `ab := a b`.
    is_same: bool,
}

fn lower_case(name: &str) -> String {
    let mut chars = name.chars();
    chars.next().into_iter().flat_map(char::to_lowercase).chain(chars).collect()
}

impl Names {
    pub fn of_functions(functions: &[(&str, Function)]) -> Self {
        let mut names = Self::default();
        functions.iter().for_each(|&(name, function)| names.insert(name, Meaning::Function(function)));
        names
    }

    /// The names of these generators and functions, whose memory is charged to the lease.
    pub fn new(generators: &[String], functions: &[(&str, Function)], lease: &mut Lease) -> Result<Self> {
        let mut names = Self::of_functions(functions);
        for (generator, name) in generators.iter().enumerate() {
            let name = whole_name(name)?;
            lease.budget().round()?;
            lease.resize(names.bytes + names.bytes_for(&name))?;
            match names.get(&name) {
                Some(Meaning::Generator(_, Sign::Plus)) => {
                    return Err(Error::invalid(format!("two generators are called `{name}`")));
                }
                Some(Meaning::Function(_)) => {
                    return Err(Error::invalid(format!("`{name}` is a function, and cannot be a generator")));
                }
                _ => names.insert(&name, Meaning::Generator(generator, Sign::Plus)),
            }
            names.add_capital(&name, Meaning::Generator(generator, Sign::Minus));
        }
        lease.force(names.bytes);
        names.summary = match generators {
            [] => String::new(),
            [first, second, _, _, _, _, _, .., last] => {
                format!("; the generators are {first}, {second}, ..., {last}")
            }
            _ => format!("; the generators are {}", generators.join(", ")),
        };
        Ok(names)
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// At most so many bytes are added by this name and its capital, each with all its prefixes.
    pub fn bytes_for(&self, name: &str) -> usize {
        if matches!(self.get(name), Some(Meaning::Defined(_, Sign::Plus))) {
            return 0;
        }
        name.len().saturating_mul(2 * ENTRY_BYTES + name.len())
    }

    pub fn get(&self, name: &str) -> Option<Meaning> {
        *self.meanings.get(name)?
    }

    /// Whether this name is that of the generator with this index.
    pub fn is_generator(&self, name: &str, index: usize) -> bool {
        self.get(name) == Some(Meaning::Generator(index, Sign::Plus))
    }

    /// Whether some name starts with this text.
    pub fn has_prefix(&self, text: &str) -> bool {
        self.meanings.contains_key(text)
    }

    /// The name of each generator, by its index. This goes through the whole table.
    pub fn generators(&self) -> FxHashMap<usize, &str> {
        let mut generators = FxHashMap::default();
        for (name, meaning) in &self.meanings {
            if let Some(Meaning::Generator(index, Sign::Plus)) = meaning {
                generators.insert(*index, &**name);
            }
        }
        generators
    }

    fn insert(&mut self, name: &str, meaning: Meaning) {
        for (end, _) in name.char_indices().skip(1) {
            if !self.meanings.contains_key(&name[..end]) {
                self.meanings.insert(name[..end].into(), None);
                self.bytes += ENTRY_BYTES + end;
            }
        }
        if self.meanings.insert(name.into(), Some(meaning)).is_none() {
            self.bytes += ENTRY_BYTES + name.len();
        }
        self.quick.note(name, meaning);
    }

    fn add_capital(&mut self, name: &str, meaning: Meaning) {
        if let Some(capital) = capital(name).filter(|capital| self.get(capital).is_none()) {
            self.insert(&capital, meaning);
        }
    }

    /// The slot that a definition of `name` as the text `value` fills: its old one, or else `fresh`.
    pub fn define(&mut self, name: &str, value: &str, fresh: usize) -> Result<usize> {
        let slot = match self.get(name) {
            Some(Meaning::Defined(slot, Sign::Plus)) => slot,
            Some(Meaning::Generator(_, Sign::Plus)) => {
                return Err(Error::invalid(format!("`{name}` is a generator, and cannot be defined")));
            }
            Some(Meaning::Function(_)) => {
                return Err(Error::invalid(format!("`{name}` is a function, and cannot be defined")));
            }
            _ => {
                self.add_definition(name, fresh);
                fresh
            }
        };
        if let Some(hidden) = self.hiding.get_mut(&slot) {
            let letters = value.chars().filter(|&c| !c.is_whitespace() && c != '*');
            hidden.is_same = letters.eq(name.chars());
        }
        Ok(slot)
    }

    fn add_definition(&mut self, name: &str, slot: usize) {
        // A letter and an index, like most names, cannot be cut into shorter ones.
        let may_split = !name.chars().skip(1).all(|c| c.is_ascii_digit());
        let hidden = match self.get(name) {
            Some(Meaning::Generator(..)) => Some(format!("{}^-1", lower_case(name))),
            Some(_) => None,
            None => may_split.then(|| self.split(name)).flatten(),
        };
        self.bytes += hidden.as_ref().map_or(0, |word| ENTRY_BYTES + word.len());
        self.hiding.extend(hidden.map(|word| (slot, Hidden { word, is_same: false })));
        self.insert(name, Meaning::Defined(slot, Sign::Plus));
        if let Some(capital) = capital(name).filter(|capital| self.get(capital).is_none()) {
            let hidden = may_split.then(|| self.split(&capital)).flatten();
            self.bytes += hidden.as_ref().map_or(0, |word| ENTRY_BYTES + word.len());
            self.hiding_capitals.extend(hidden.map(|word| (slot, word)));
            self.insert(&capital, Meaning::Defined(slot, Sign::Minus));
        }
    }

    /// The longest name at the start of `text`, and its length. No name ends before an index.
    pub fn longest(&self, text: &str) -> Option<(Meaning, usize)> {
        let (mut name, mut length, mut best) = (String::new(), 0, None);
        while let Some(step) = extend(&mut name, &text[length..]) {
            length += step;
            let Some(&meaning) = self.meanings.get(name.as_str()) else { break };
            let fits = index(&text[length..]).is_none();
            best = meaning.filter(|_| fits).map(|meaning| (meaning, length)).or(best);
        }
        best
    }

    /// The text as a product, if it is nothing but known names.
    pub fn split(&self, mut text: &str) -> Option<String> {
        let mut factors = Vec::new();
        while !text.is_empty() {
            let (factor, rest) = text.split_at(self.longest(text)?.1);
            factors.push(factor);
            text = rest;
        }
        Some(factors.join("*"))
    }

    /// The second reading of a defined name, or of its capital, which is spelled like this.
    pub fn doubt(&self, slot: usize, sign: Sign, spelling: &str) -> Option<Doubt> {
        if sign == Sign::Minus {
            let word = self.hiding_capitals.get(&slot)?;
            return Some(Doubt::HidingCapital(spelling.into(), word.clone(), lower_case(spelling)));
        }
        let hidden = self.hiding.get(&slot).filter(|hidden| !hidden.is_same)?;
        Some(Doubt::HidingName(spelling.into(), hidden.word.clone()))
    }

    /// Says why no name starts `text`, and what may have been meant.
    pub fn explain(&self, text: &str) -> Error {
        let (whole, _) = read_name(text);
        let stem = whole.find(|c: char| c.is_ascii_digit() || c == '.').unwrap_or(whole.len());
        let end = whole[stem..]
            .find(|c: char| !c.is_ascii_digit() && !"_.".contains(c))
            .map_or(whole.len(), |digits| stem + digits);
        let (name, (stem, digits)) = (&whole[..end], whole[..end].split_at(stem));
        let hint = match self.get(stem) {
            Some(Meaning::Function(_)) => format!("; did you mean `{stem}(...)`?"),
            Some(_) if !digits.is_empty() && !digits.contains('.') => {
                format!("; did you mean `{stem}^{digits}`?")
            }
            _ if ["F", "G", "f", "g"].contains(&stem) && digits.starts_with('.') => {
                format!(
                    "; give the generator by its name, since GAP counts from 1 and Sage from 0{}",
                    self.summary
                )
            }
            _ if ["e", "id", "Id", "One"].contains(&name) => "; the identity is written `1`".into(),
            _ => self
                .nearest(name)
                .map_or_else(|| self.summary.clone(), |near| format!("; did you mean `{near}`?")),
        };
        Error::invalid(format!("unknown name `{}`{hint}", abridged(name)))
    }

    fn nearest(&self, name: &str) -> Option<&str> {
        let known = self.meanings.iter().filter(|entry| entry.1.is_some()).map(|entry| &**entry.0);
        (name.chars().count() > 3 && self.meanings.len() < SEARCHED_ENTRIES).then(|| closest(name, known))?
    }
}
