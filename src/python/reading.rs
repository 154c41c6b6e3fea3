//! Words as Python gives them: elements, texts, Tietze lists, and the words of other systems.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use super::element::Element;
use super::errors::{unplaced, warn, wrong_type};
use super::group::Group;
use super::numbers::Number;
use crate::{AnyElement, AnyGroup, Error, Group as _, Result, Session, Statement, Warning, Word};

/// The answer to the last statement of a text, which only definitions may precede, and all the warnings.
pub fn last_answer<'t, Reader, T>(
    text: &'t str,
    reader: &mut Reader,
    answer: impl Fn(&mut Reader, Statement<'t>) -> Result<Option<T>>,
    warnings: impl Fn(&Reader) -> &[Warning],
) -> Result<(T, Vec<String>)> {
    let (mut found, mut messages) = (None, Vec::new());
    let empty = text.trim().is_empty().then(|| Statement::on_line("", 1));
    for statement in Statement::split(text, 1).chain(empty) {
        if found.is_some() {
            return Err(Error::Invalid("the text has several statements, and only one is wanted".into()));
        }
        found = answer(reader, statement)?;
        messages.extend(warnings(reader).iter().map(Warning::to_string));
    }
    let found =
        found.ok_or_else(|| Error::Invalid("the text has nothing but definitions and comments".into()))?;
    Ok((found, messages))
}

/// A word or an equation as a text.
#[derive(Debug)]
pub struct Text {
    text: String,
    /// Whether the user wrote it. No message may point into any other.
    is_users: bool,
}

impl Text {
    fn written(text: String) -> Self {
        Self { text, is_users: false }
    }

    /// Asks a copy of the session about the text. The result comes with the warnings.
    pub fn answer<T>(
        &self,
        session: &Session<'static, AnyGroup>,
        question: fn(&mut Session<'static, AnyGroup>, Statement) -> Result<Option<T>>,
    ) -> Result<(T, Vec<String>)> {
        let outcome = last_answer(&self.text, &mut session.clone(), question, Session::warnings);
        if self.is_users { outcome } else { outcome.map_err(unplaced) }
    }
}

/// A word, before it is evaluated.
enum Given {
    Element(Arc<AnyElement>),
    Text(Text),
    Letters(Word),
}

fn tietze_word(list: &Bound<'_, PyAny>, rank: usize) -> PyResult<Word> {
    let mut word = Word::default();
    for entry in list.try_iter()? {
        let entry = entry?;
        match entry.extract::<isize>() {
            Ok(letter) if (1..=rank).contains(&letter.unsigned_abs()) => {
                word.push(letter.unsigned_abs() - 1, letter.signum() as i64);
            }
            _ if Number::of(&entry)?.is_none() => {
                return Err(wrong_type("a Tietze list holds integers", &entry));
            }
            _ => {
                return Err(PyValueError::new_err(format!(
                    "a Tietze list for this group holds the numbers from 1 to {rank}, and their negatives"
                )));
            }
        }
    }
    Ok(word)
}

impl Group {
    fn classify(&self, word: &Bound<'_, PyAny>) -> PyResult<Given> {
        let py = word.py();
        if let Ok(element) = word.cast::<Element>() {
            let (element, owner) = (element.get(), element.get().group.get());
            return if std::ptr::eq(owner, self) {
                Ok(Given::Element(Arc::clone(&element.value)))
            } else if owner == self {
                element.text(py).map(Text::written).map(Given::Text)
            } else {
                Err(PyValueError::new_err("the element belongs to another group"))
            };
        }
        if word.is_instance_of::<PyString>() {
            return Ok(Given::Text(Text { text: word.extract()?, is_users: true }));
        }
        // A word of SymPy is a tuple too, but of a class of its own.
        if word.is_instance_of::<PyList>() || word.is_exact_instance_of::<PyTuple>() {
            return tietze_word(word, self.inner.rank()).map(Given::Letters);
        }
        if let Some(Number::Small(1)) = Number::of(word)? {
            return Ok(Given::Letters(Word::default()));
        }
        let foreign = py.import("britton._foreign")?;
        if foreign.call_method1("is_sequence", (word,))?.is_truthy()? {
            return tietze_word(word, self.inner.rank()).map(Given::Letters);
        }
        let text = foreign.call_method1("word_text", (word, self.inner.generators()))?;
        text.extract().map(Text::written).map(Given::Text)
    }

    /// The element that a word of any kind stands for.
    pub fn read(&self, word: &Bound<'_, PyAny>) -> PyResult<Arc<AnyElement>> {
        let py = word.py();
        match self.classify(word)? {
            Given::Element(g) => Ok(g),
            Given::Letters(word) => self.call(py, move |group| group.evaluate(&word)).map(Arc::new),
            Given::Text(text) => {
                let session = Arc::clone(&self.session);
                let (g, warnings) =
                    self.limits.call(py, move || text.answer(&session, |s, t| s.element(t)))?;
                warn(py, &warnings).map(|()| Arc::new(g))
            }
        }
    }

    /// An entry of a list of words.
    fn read_entry(&self, word: &Bound<'_, PyAny>) -> PyResult<Arc<AnyElement>> {
        // Otherwise the Tietze list [1] would pass for a list that holds the identity.
        if Number::of(word)?.is_some() {
            return Err(wrong_type("a list of words holds words", word));
        }
        self.read(word)
    }

    /// The same in a free group, where it may also be an element of another with the same generators.
    pub fn read_relator(&self, word: &Bound<'_, PyAny>) -> PyResult<Arc<AnyElement>> {
        let Ok(element) = word.cast::<Element>() else { return self.read_entry(word) };
        let (py, g, names) = (word.py(), Arc::clone(&element.get().value), self.inner.generators());
        let letters = element.get().group.get().call(py, move |owner| {
            if owner.generators() != names || !owner.relators()?.is_empty() {
                return Err(Error::invalid(
                    "an element is a relator only if its group is free on the generators",
                ));
            }
            owner.standard_word(&g)
        })?;
        self.call(py, move |free| free.evaluate(&letters)).map(Arc::new)
    }

    /// The elements of a collection of words, or of a text with commas between the words.
    pub fn read_all(&self, words: &Bound<'_, PyAny>) -> PyResult<Vec<AnyElement>> {
        let py = words.py();
        if words.is_instance_of::<PyString>() {
            let (text, session): (String, _) = (words.extract()?, Arc::clone(&self.session));
            let (elements, warnings) = self.limits.call(py, move || {
                let mut session = Session::clone(&session);
                let elements = session.list(&text)?;
                Ok((elements, session.warnings().iter().map(Warning::to_string).collect::<Vec<_>>()))
            })?;
            return warn(py, &warnings).map(|()| elements);
        }
        let mut elements = Vec::new();
        for word in words.try_iter()? {
            elements.push(Arc::unwrap_or_clone(self.read_entry(&word?)?));
            py.check_signals()?;
        }
        Ok(elements)
    }

    /// A word of any kind as a text. Only an element has been reduced.
    pub fn as_text(&self, word: &Bound<'_, PyAny>) -> PyResult<Text> {
        let py = word.py();
        let written = match self.classify(word)? {
            Given::Text(text) => return Ok(text),
            Given::Letters(word) => {
                self.call(py, move |group| Ok(word.display(&group.generators()).to_string()))
            }
            Given::Element(g) => self.print(py, g),
        };
        written.map(Text::written)
    }
}
