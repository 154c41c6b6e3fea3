//! Names: their spellings, what they mean, and finding the longest one in a text.

use rustc_hash::FxHashMap;

use super::letters::QuickLetters;
use super::lexer::is_space;
use crate::error::abridged;
use crate::{Error, Result, Sign};

const MAX_LENGTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Tower,
    Comm,
    Swap,
}

/// With [`Sign::Minus`], the name is the capital of another and means its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Generator(usize, Sign),
    Defined(usize, Sign),
    Function(Function),
}

#[derive(Debug, Default)]
pub struct Names {
    /// Every name, and with `None` every other prefix of one.
    meanings: FxHashMap<Box<str>, Option<Meaning>>,
    pub quick: QuickLetters,
    /// The generators, briefly, for messages.
    summary: String,
}

fn digit(c: char) -> Option<char> {
    match c {
        '0'..='9' => Some(c),
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
        _ => None,
    }
}

pub fn starts_name(c: char) -> bool {
    c.is_alphabetic()
}

/// The digits of an index at the start of `text`, and its length: `12`, `₁₂`, `_12` or `_{12}`.
fn index(text: &str) -> Option<(impl Iterator<Item = char>, usize)> {
    let start = if text.starts_with("_{") { 2 } else { usize::from(text.starts_with('_')) };
    let digits = &text[start..];
    let digits = &digits[..digits.find(|c| digit(c).is_none()).unwrap_or(digits.len())];
    let closed = start < 2 || text[start + digits.len()..].starts_with('}');
    (closed && !digits.is_empty())
        .then(|| (digits.chars().filter_map(digit), start + digits.len() + usize::from(start == 2)))
}

/// Appends the next letter or whole index of `text` to `name`, and gives its length in `text`.
/// `a1`, `a_1`, `a_{1}` and `a₁` come out alike, and `w1_2` stays apart from `w12`.
fn extend(name: &mut String, text: &str) -> Option<usize> {
    if let Some((digits, length)) = index(text).filter(|_| !name.is_empty()) {
        if name.ends_with(|c: char| c.is_ascii_digit()) {
            name.push('_');
        }
        name.extend(digits.take(MAX_LENGTH + 1));
        return Some(length);
    }
    let c = text.chars().next().filter(|&c| starts_name(c) || (c == '_' && !name.is_empty()))?;
    name.push(c);
    Some(c.len_utf8())
}

/// As much of `text` as could be one name, in its standard spelling, and its length in `text`.
pub fn read_name(text: &str) -> (String, usize) {
    let (mut name, mut length) = (String::new(), 0);
    while name.len() <= MAX_LENGTH
        && let Some(step) = extend(&mut name, &text[length..])
    {
        length += step;
    }
    (name, length)
}

/// The standard spelling of a text that must be exactly one name.
pub fn whole_name(text: &str) -> Result<String> {
    let text = text.trim_matches(is_space);
    match read_name(text) {
        (name, _) if name.len() > MAX_LENGTH => Err(Error::invalid("a name can have at most 100 bytes")),
        (name, length) if length == text.len() && !name.is_empty() => Ok(name),
        _ => Err(Error::invalid(format!(
            "`{}` is not a name: a name is a letter, then letters, digits or `_`",
            abridged(text)
        ))),
    }
}

fn capital(name: &str) -> Option<String> {
    let mut chars = name.chars();
    let mut upper = chars.next().filter(|c| c.is_lowercase())?.to_uppercase();
    (upper.len() == 1).then(|| upper.by_ref().chain(chars).collect())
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

/// The candidate that `word` is most likely a slip for.
pub fn closest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distances = candidates.map(|candidate| (strsim::damerau_levenshtein(word, candidate), candidate));
    distances.filter(|found| found.0 <= word.chars().count().div_ceil(4)).min().map(|found| found.1)
}
