//! The names that are known, and finding the longest one in a text.

use rustc_hash::FxHashMap;

use super::letters::QuickLetters;
use super::meaning::{Function, Meaning};
use super::spelling::{capital, closest, extend, index, read_name, whole_name};
use crate::error::abridged;
use crate::{Error, Result, Sign};

#[derive(Clone, Debug, Default)]
pub struct Names {
    /// Every name, and with `None` every other prefix of one.
    meanings: FxHashMap<Box<str>, Option<Meaning>>,
    pub quick: QuickLetters,
    /// The generators, briefly, for messages.
    summary: String,
}

impl Names {
    pub fn of_functions(functions: &[(&str, Function)]) -> Self {
        let mut names = Self::default();
        functions.iter().for_each(|&(name, function)| names.insert(name, Meaning::Function(function)));
        names
    }

    pub fn new(generators: &[String], functions: &[(&str, Function)]) -> Result<Self> {
        let mut names = Self::of_functions(functions);
        for (generator, name) in generators.iter().enumerate() {
            let name = whole_name(name)?;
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
        names.summary = match generators {
            [] => String::new(),
            [first, second, _, _, _, _, _, .., last] => {
                format!("; the generators are {first}, {second}, ..., {last}")
            }
            _ => format!("; the generators are {}", generators.join(", ")),
        };
        Ok(names)
    }

    pub fn get(&self, name: &str) -> Option<Meaning> {
        *self.meanings.get(name)?
    }

    fn insert(&mut self, name: &str, meaning: Meaning) {
        for (end, _) in name.char_indices().skip(1) {
            if !self.meanings.contains_key(&name[..end]) {
                self.meanings.insert(name[..end].into(), None);
            }
        }
        self.meanings.insert(name.into(), Some(meaning));
        self.quick.note(name, meaning);
    }

    fn add_capital(&mut self, name: &str, meaning: Meaning) {
        if let Some(capital) = capital(name).filter(|capital| self.get(capital).is_none()) {
            self.insert(&capital, meaning);
        }
    }

    /// The slot that a definition of `name` fills: its old one, or else `fresh`.
    pub fn define(&mut self, name: &str, fresh: usize) -> Result<usize> {
        match self.get(name) {
            Some(Meaning::Defined(slot, Sign::Plus)) => return Ok(slot),
            Some(Meaning::Generator(_, Sign::Plus)) => {
                return Err(Error::invalid(format!("`{name}` is a generator, and cannot be defined")));
            }
            Some(Meaning::Function(_)) => {
                return Err(Error::invalid(format!("`{name}` is a function, and cannot be defined")));
            }
            _ => self.insert(name, Meaning::Defined(fresh, Sign::Plus)),
        }
        // After `ab := ...`, the text `Ab` must still be a⁻¹ b.
        if capital(name).is_some_and(|capital| self.longest(&capital).is_none()) {
            self.add_capital(name, Meaning::Defined(fresh, Sign::Minus));
        }
        Ok(fresh)
    }

    /// The longest name at the start of `text`, and its length. No name ends before an index.
    pub fn longest(&self, text: &str) -> Option<(Meaning, usize)> {
        let (mut name, mut length, mut best) = (String::new(), 0, None);
        while let Some(step) = extend(&mut name, &text[length..]) {
            length += step;
            let Some(&meaning) = self.meanings.get(name.as_str()) else { break };
            let rest = &text[length..];
            let fits = index(rest).is_none();
            best = meaning.filter(|_| fits).map(|meaning| (meaning, length)).or(best);
        }
        best
    }

    /// Says why no name starts `text`, and what may have been meant.
    pub fn explain(&self, text: &str) -> Error {
        let (whole, _) = read_name(text);
        let stem = whole.find(|c: char| c.is_ascii_digit()).unwrap_or(whole.len());
        let end = whole[stem..]
            .find(|c: char| !c.is_ascii_digit() && c != '_')
            .map_or(whole.len(), |digits| stem + digits);
        let (name, (stem, digits)) = (&whole[..end], whole[..end].split_at(stem));
        let hint = match self.get(stem) {
            Some(Meaning::Function(_)) => format!("; did you mean `{stem}(...)`?"),
            Some(_) if !digits.is_empty() => format!("; did you mean `{stem}^{digits}`?"),
            _ if ["e", "id", "Id", "One"].contains(&name) => "; the identity is written `1`".into(),
            _ => self
                .nearest(name)
                .map_or_else(|| self.summary.clone(), |near| format!("; did you mean `{near}`?")),
        };
        Error::invalid(format!("unknown name `{}`{hint}", abridged(name)))
    }

    fn nearest(&self, name: &str) -> Option<&str> {
        let known = self.meanings.iter().filter(|entry| entry.1.is_some()).map(|entry| &**entry.0);
        (name.chars().count() > 3 && self.meanings.len() < 1000).then(|| closest(name, known))?
    }
}
