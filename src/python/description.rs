//! What a group is made from: a text of the user's, or one that is written for other objects.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::errors::{unplaced, warn};
use super::group::{Group, Settings};
use crate::limits::abridged;
use crate::{AnyGroup, Budget, Convention, Error, Group as _, Presentation, Result, Spell, Warning, Word};

/// A name or a presentation.
#[derive(Clone, Debug)]
pub struct Description {
    pub text: String,
    /// Whether the user wrote the text. No message may point into any other.
    is_users: bool,
}

/// The names in a text like `a, b`, in a collection of names or generators, or of a free group.
fn names_of(generators: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
    generators.py().import("britton._foreign")?.call_method1("generator_names", (generators,))?.extract()
}

impl Description {
    /// The description of a name, of a presentation, or of an object of another system.
    pub fn of(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyString>() {
            return Ok(Self { text: object.extract()?, is_users: true });
        }
        let text = object.py().import("britton._foreign")?.call_method1("presentation_text", (object,))?;
        Ok(Self { text: text.extract()?, is_users: false })
    }

    /// The description that the arguments of `Group` give.
    pub fn of_arguments(
        first: Option<&Bound<'_, PyAny>>,
        relators: Option<&Bound<'_, PyAny>>,
        names: Option<&Bound<'_, PyAny>>,
        settings: &Settings,
    ) -> PyResult<Self> {
        let description = match (first, relators, names) {
            (Some(object), None, _) => Self::of(object)?,
            (Some(generators), Some(relators), _) | (None, Some(relators), Some(generators)) => {
                Self::of_relators(names_of(generators)?, relators, settings)?
            }
            _ => {
                return Err(PyTypeError::new_err("`Group` needs a description, or generators and relators"));
            }
        };
        let Some(names) = names else { return Ok(description) };
        description.renamed(names.py(), names_of(names)?, settings)
    }

    fn written(generators: Vec<String>, relators: Vec<Word>) -> Self {
        Self {
            text: Presentation { generators, relators, used_convention: false }.to_string(),
            is_users: false,
        }
    }

    /// Each relator is read by itself, so that a fault in one cannot change the meaning of another.
    fn of_relators(names: Vec<String>, relators: &Bound<'_, PyAny>, settings: &Settings) -> PyResult<Self> {
        let py = relators.py();
        let free = Group::find(py, Self::written(names, Vec::new()), settings.clone())?;
        let relators: Vec<Bound<PyAny>> = if relators.is_instance_of::<PyString>() {
            vec![relators.clone()]
        } else {
            relators.try_iter()?.collect::<PyResult<_>>()?
        };
        let mut words = Vec::new();
        for relator in relators {
            if relator.is_instance_of::<PyString>() {
                let (text, convention): (String, _) = (relator.extract()?, settings.convention);
                let (found, warnings) = free.call(py, move |free| read_relations(&text, free, convention))?;
                warn(py, &warnings)?;
                words.extend(found);
            } else {
                let g = free.read_relator(&relator)?;
                words.push(free.call(py, move |free| free.word(&g))?);
            }
            py.check_signals()?;
        }
        words.retain(|word| !word.is_empty());
        Ok(Self::written(free.inner.generators(), words))
    }

    /// The same group with these names for its standard generators.
    fn renamed(self, py: Python<'_>, names: Vec<String>, settings: &Settings) -> PyResult<Self> {
        let (this, Settings { convention, limits, .. }) = (self.clone(), settings.clone());
        let (Presentation { generators, relators, .. }, warnings) =
            settings.limits.call(py, move || this.presentation(convention, limits.budget()))?;
        if names == generators {
            return Ok(self);
        }
        let own = generators.join(", ");
        if names.len() != generators.len() {
            return Err(PyValueError::new_err(format!("give one name for each generator: {own}")));
        }
        // Words of other systems are matched by name, and would silently change their meaning.
        if names.iter().zip(&generators).any(|(new, old)| new != old && generators.contains(new)) {
            return Err(PyValueError::new_err(format!(
                "the generators are {own}, and none of these names can pass to another of them"
            )));
        }
        warn(py, &warnings).map(|()| Self::written(names, relators))
    }

    /// An error that arose from the text, with its place only if the user knows the text.
    pub fn blame(&self, error: Error) -> Error {
        if self.is_users { error } else { unplaced(error) }
    }

    /// The same for a warning.
    pub fn word(&self, warning: &Warning) -> String {
        if self.is_users { warning.to_string() } else { warning.message.clone() }
    }

    /// The warnings about the text. A name has none, and an error shows when the text is read in earnest.
    pub fn warnings(&self, convention: Convention, budget: &Budget) -> Result<Vec<String>> {
        match Presentation::parse_with_warnings(&self.text, convention, budget) {
            Ok((_, warnings)) => Ok(warnings.iter().map(|warning| self.word(warning)).collect()),
            Err(error) if error.limit().is_some() => Err(self.blame(error)),
            Err(_) => Ok(Vec::new()),
        }
    }

    /// The presentation on the standard generators, and the warnings. No structure is looked for.
    pub fn presentation(
        &self,
        convention: Convention,
        budget: &Budget,
    ) -> Result<(Presentation, Vec<String>)> {
        let presentation = Presentation::from_text(&self.text, convention, budget);
        Ok((presentation.map_err(|error| self.blame(error))?, self.warnings(convention, budget)?))
    }
}

/// The relators of a text that holds words or equations, and the warnings about it.
fn read_relations(text: &str, free: &AnyGroup, convention: Convention) -> Result<(Vec<Word>, Vec<String>)> {
    let about = |message: &str| format!("in the relator `{}`: {message}", abridged(text));
    let whole = format!("<{} | {text}\n>", free.generators().join(", "));
    match Presentation::parse_with_warnings(&whole, convention, free.circuit().budget()).map_err(unplaced) {
        Ok((presentation, warnings)) => {
            Ok((presentation.relators, warnings.iter().map(|warning| about(&warning.message)).collect()))
        }
        Err(Error::Invalid(reason)) => Err(Error::Invalid(about(&reason))),
        Err(error) => Err(error),
    }
}
