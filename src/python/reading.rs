//! Words as Python gives them: elements, texts, Tietze lists, and the words of other systems.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use super::element::Element;
use super::errors::{warn, wrong_type};
use super::group::Group;
use super::numbers::Number;
use crate::{AnyElement, Error, Group as _, Result, Session, Statement, Warning, Word};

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

/// A word, before it is evaluated.
enum Given {
    Element(Arc<AnyElement>),
    Text(String),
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
                element.text(py).map(Given::Text)
            } else {
                Err(PyValueError::new_err("the element belongs to another group"))
            };
        }
        if word.is_instance_of::<PyString>() {
            return word.extract().map(Given::Text);
        }
        // A word of SymPy is a tuple too, but of a class of its own.
        if word.is_instance_of::<PyList>() || word.is_exact_instance_of::<PyTuple>() {
            return tietze_word(word, self.inner.rank()).map(Given::Letters);
        }
        if let Some(Number::Small(1)) = Number::of(word)? {
            return Ok(Given::Letters(Word::default()));
        }
        let text =
            py.import("britton._foreign")?.call_method1("word_text", (word, self.inner.generators()))?;
        text.extract().map(Given::Text)
    }

    /// The element that a word of any kind stands for.
    pub fn read(&self, word: &Bound<'_, PyAny>) -> PyResult<Arc<AnyElement>> {
        let py = word.py();
        match self.classify(word)? {
            Given::Element(g) => Ok(g),
            Given::Letters(word) => self.call(py, move |group| group.evaluate(&word)).map(Arc::new),
            Given::Text(text) => {
                let session = Arc::clone(&self.session);
                let (g, warnings) = self.limits.call(py, move || {
                    last_answer(&text, &mut Session::clone(&session), Session::element, Session::warnings)
                })?;
                warn(py, &warnings).map(|()| Arc::new(g))
            }
        }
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
            let word = word?;
            // Otherwise the Tietze list [1] would pass for a list that holds the identity.
            if Number::of(&word)?.is_some() {
                return Err(wrong_type("a list of words holds words", &word));
            }
            elements.push(Arc::unwrap_or_clone(self.read(&word)?));
            py.check_signals()?;
        }
        Ok(elements)
    }

    /// A word of any kind as a text. Only an element has been reduced.
    pub fn as_text(&self, word: &Bound<'_, PyAny>) -> PyResult<String> {
        let py = word.py();
        match self.classify(word)? {
            Given::Text(text) => Ok(text),
            Given::Letters(word) => {
                self.call(py, move |group| Ok(word.display(&group.generators()).to_string()))
            }
            Given::Element(g) => self.print(py, g),
        }
    }
}
