//! What a program was found to build, and the same as a presentation of ours.
//!
//! The program's variables for words become definitions before the first relator. They get fresh
//! names, since a variable `a` need not hold the generator that is printed as `a`.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::translation::Rewrite;
use super::words::identifier_length;
use crate::Error;
use crate::limits::abridged;
use crate::text::scan::cutting::{entries, inside, nesting};
use crate::text::scan::spelling::whole_name;
use crate::text::scan::{Fault, fault};
use crate::word::SortStably;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Gap,
    Magma,
    /// Sage or SymPy.
    Python,
}

/// What a variable holds.
pub enum Bound {
    /// The free group or its quotient, which have the same generators.
    Group,
    Generators,
    Generator(usize),
    /// The definition with this number.
    Word(usize),
    /// The list with this inside.
    List(Range<usize>),
}

pub struct Quotient<'a> {
    pub language: Language,
    /// The names of the generators, as the relators use them.
    pub generators: Vec<String>,
    /// The names that the quotient gives them, if it has its own.
    new_names: Option<Vec<String>>,
    pub relators: Option<Range<usize>>,
    definitions: Vec<Range<usize>>,
    /// The values of each variable, each with the byte from which on it holds.
    variables: FxHashMap<&'a str, Vec<(usize, Bound)>>,
}

impl<'a> Quotient<'a> {
    pub fn new(language: Language) -> Self {
        let (generators, definitions, variables) = Default::default();
        Self { language, generators, new_names: None, relators: None, definitions, variables }
    }

    pub fn bind(&mut self, name: &'a str, value: Bound, from: usize) {
        self.variables.entry(name).or_default().push((from, value));
    }

    pub fn define(&mut self, name: &'a str, word: Range<usize>) {
        self.bind(name, Bound::Word(self.definitions.len()), word.end);
        self.definitions.push(word);
    }

    /// From this byte on, a variable with the name of a generator holds that generator.
    pub fn restore_names(&mut self, from: usize) {
        for (index, name) in self.generators.iter().enumerate() {
            if let Some(values) = self.variables.get_mut(name.as_str()) {
                values.push((from, Bound::Generator(index)));
            }
        }
    }

    /// Follows the names in `G<x, y> := ...` or `G.<x, y> = ...`.
    ///
    /// In Sage they are only variables, and the generators are printed as before. So there they can
    /// stand for the generators only if no printed name would get another meaning.
    pub fn name_quotient(&mut self, names: Vec<String>) {
        let printed: FxHashSet<String> = self.generators.iter().map(|name| name.to_lowercase()).collect();
        if self.language != Language::Python
            || names.iter().all(|name| !printed.contains(&name.to_lowercase()))
        {
            self.new_names = Some(names);
        }
    }

    /// What a variable holds at a byte of the program.
    pub fn lookup(&self, name: &str, at: usize) -> Option<&Bound> {
        let values = self.variables.get(name)?;
        values[..values.partition_point(|value| value.0 <= at)].last().map(|value| &value.1)
    }

    pub fn is_group(&self, name: &str, at: usize) -> bool {
        matches!(self.lookup(name, at), Some(Bound::Group))
    }

    pub fn write(&self, rewrite: &mut Rewrite) -> Result<(), Fault> {
        let text = rewrite.old;
        let names = self.new_names.as_ref().unwrap_or(&self.generators);
        for name in names {
            whole_name(name).map_err(|error| (error, text.find(name).unwrap_or(0)))?;
        }
        let numbers =
            self.generators.iter().enumerate().map(|(index, name)| (name.as_str(), index)).collect();
        let has_words = self
            .variables
            .values()
            .flatten()
            .any(|value| matches!(value.1, Bound::Word(_) | Bound::Generator(_)));
        let writer = QuotientWriter {
            quotient: self,
            names,
            numbers,
            names_are_plain: !has_words && *names == self.generators,
        };
        rewrite.put(&format!("<{}|", names.join(",")));
        for (number, word) in self.definitions.iter().enumerate() {
            rewrite.put(&format!("{}:=", variable(number)));
            writer.word(rewrite, word.clone())?;
            rewrite.put(";");
        }
        for relator in self.relators.iter().flat_map(|list| entries(text, list.clone())) {
            writer.relator(rewrite, relator)?;
            rewrite.put(",");
        }
        rewrite.put(">");
        Ok(())
    }
}

fn variable(number: usize) -> String {
    format!("_variable{number}")
}

struct QuotientWriter<'q> {
    quotient: &'q Quotient<'q>,
    names: &'q [String],
    numbers: FxHashMap<&'q str, usize>,
    /// Whether each generator goes by its own name alone, so that `abA` can only mean one thing.
    names_are_plain: bool,
}

impl QuotientWriter<'_> {
    /// Writes an entry of the list of relators. Where that is itself a list, Magma takes each of its
    /// words as a relator, and GAP takes a pair as an equation.
    fn relator(&self, rewrite: &mut Rewrite, part: Range<usize>) -> Result<(), Fault> {
        let (text, language) = (rewrite.old, self.quotient.language);
        let brackets = if language == Language::Magma { "[]{}" } else { "[]" };
        let list = match self.quotient.lookup(&text[part.clone()], part.start) {
            Some(Bound::List(list)) if language == Language::Magma => Some(list.clone()),
            _ => inside(text, part.clone(), brackets),
        };
        let Some(list) = list else { return self.word(rewrite, part) };
        let words: Vec<Range<usize>> = entries(text, list).collect();
        let separator = match language {
            Language::Magma => ",",
            Language::Gap if words.len() == 2 => "=",
            _ => return fault("a relator should stand here, and not a list", part.start),
        };
        for (index, word) in words.into_iter().enumerate() {
            rewrite.put(if index == 0 { "" } else { separator });
            self.word(rewrite, word)?;
        }
        Ok(())
    }

    /// Writes an expression, with our name for each variable and generator.
    fn word(&self, rewrite: &mut Rewrite, part: Range<usize>) -> Result<(), Fault> {
        let text = &rewrite.old[..part.end];
        let mut at = part.start;
        let commutators = if self.quotient.language == Language::Magma {
            commutators(text, part.start)
        } else {
            Vec::new()
        };
        while let Some(next) = text[at..].chars().next() {
            let length = identifier_length(&text[at..]);
            if next == '[' {
                let commutator = match self.quotient.language {
                    Language::Gap => "Comm(u, v)",
                    Language::Magma => "(u, v)",
                    Language::Python => "u**-1*v**-1*u*v",
                };
                return fault(
                    format!("square brackets make a list here; a commutator is `{commutator}`"),
                    at,
                );
            } else if length == 0 {
                if commutators.binary_search(&at).is_ok() {
                    rewrite.put(" Comm");
                }
                rewrite.copy(at..at + next.len_utf8());
                at += next.len_utf8();
            } else if let Some((name, end)) = self.reference(text, at..at + length)? {
                rewrite.put_for(&name, at);
                at = end;
            } else {
                rewrite.copy(at..at + length);
                at += length;
            }
        }
        Ok(())
    }

    /// Our name for what starts with this identifier, and its end; or `None` to leave it as it is.
    fn reference(&self, text: &str, identifier: Range<usize>) -> Result<Option<(String, usize)>, Fault> {
        let name = &text[identifier.clone()];
        let rest = &text[identifier.end..];
        let at = identifier.start;
        let refuse = |reason: &str| Err((Error::invalid(format!("`{}` {reason}", abridged(name))), at));
        let generator = |index: Option<usize>, end| match index.and_then(|index| self.names.get(index)) {
            Some(name) => Ok(Some((name.clone(), end))),
            None => refuse("has no such generator"),
        };
        match self.quotient.lookup(name, at) {
            Some(Bound::Word(number)) => Ok(Some((variable(*number), identifier.end))),
            Some(Bound::Generator(index)) => generator(Some(*index), identifier.end),
            Some(Bound::Group | Bound::Generators) => match self.selection(rest) {
                Some((index, length)) => generator(index, identifier.end + length),
                // As in `One(F)` or `F.one()`.
                None if rest.starts_with([')', '.']) => Ok(None),
                None => refuse("is a group, and a word should stand here"),
            },
            Some(Bound::List(_)) => refuse("is a list, and a word should stand here"),
            None if self.numbers.contains_key(name) => {
                generator(self.numbers.get(name).copied(), identifier.end)
            }
            None if self.names_are_plain || rest.starts_with('(') || text[..at].ends_with(['.', '<']) => {
                Ok(None)
            }
            None if ["Id(", "One("].iter().any(|call| text[..at].ends_with(call)) => Ok(None),
            None => refuse("is not known here; a product is written with `*`"),
        }
    }

    /// The generator that `.1`, `[1]`, `.gen(1)` or `.a` selects, and the length of that.
    fn selection(&self, text: &str) -> Option<(Option<usize>, usize)> {
        let first = usize::from(self.quotient.language != Language::Python);
        for (open, close) in [(".gen(", ")"), ("[", "]"), (".", "")] {
            let Some(rest) = text.strip_prefix(open) else { continue };
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            if digits > 0 && rest[digits..].starts_with(close) {
                let index = rest[..digits].parse::<usize>().ok().and_then(|number| number.checked_sub(first));
                return Some((index, open.len() + digits + close.len()));
            }
        }
        let member = text.strip_prefix('.')?;
        let length = identifier_length(member);
        self.numbers.get(&member[..length]).map(|&index| (Some(index), 1 + length))
    }
}

/// The bytes, in order, at which Magma's commutators `(x, y)` open.
fn commutators(text: &str, start: usize) -> Vec<usize> {
    let bytes = text.as_bytes();
    let mut open = Vec::new();
    let mut found = Vec::new();
    for (at, &byte) in bytes.iter().enumerate().skip(start) {
        match nesting(byte) {
            1 => open.push(at),
            -1 => _ = open.pop(),
            _ if byte == b',' => found.extend(open.last()),
            _ => {}
        }
    }
    found.retain(|&at: &usize| bytes[at] == b'(' && !text[..at].ends_with("Comm"));
    found.sort_stably();
    found
}
