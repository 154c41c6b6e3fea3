//! `britton.is_homomorphism` and `britton.failing_relator`.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFrozenSet, PyList, PySet, PyString};

use super::description::Description;
use super::element::Element;
use super::errors::{warn, wrong_type};
use super::group::Group;
use crate::{AnyElement, Group as _, Homomorphism, Presentation};

/// The presentation of a source on its standard generators. No structure is looked for.
fn presentation(source: &Bound<'_, PyAny>, target: &Group) -> PyResult<Presentation> {
    let py = source.py();
    let (description, convention) = match source.cast::<Group>() {
        Ok(group) => (group.get().description.clone(), group.get().convention),
        Err(_) => (Description::of(source)?, target.convention),
    };
    let (presentation, warnings) =
        target.call(py, move |group| description.presentation(convention, group.circuit().budget()))?;
    warn(py, &warnings).map(|()| presentation)
}

/// The name that a key of a mapping stands for. It is that name, or a generator of any system.
fn name_of_key(key: &Bound<'_, PyAny>, names: &[String]) -> PyResult<String> {
    let py = key.py();
    if key.is_instance_of::<PyString>() {
        return key.extract();
    }
    let Ok(element) = key.cast::<Element>() else {
        return py.import("britton._foreign")?.call_method1("word_text", (key, names))?.extract();
    };
    let group = element.get().group.bind(py);
    for (index, name) in group.get().inner.generators().into_iter().enumerate() {
        if key.eq(Group::generator(group, index)?)? {
            return Ok(name);
        }
    }
    Err(PyValueError::new_err("the keys of a map are generators or their names"))
}

/// An image for each of the generators with these names.
fn read_images(images: &Bound<'_, PyAny>, names: &[String], target: &Group) -> PyResult<Vec<AnyElement>> {
    let mismatch = || {
        PyValueError::new_err(format!(
            "give exactly one image for each generator of the source: {}",
            names.join(", ")
        ))
    };
    let py = images.py();
    let is_set = images.is_instance_of::<PySet>() || images.is_instance_of::<PyFrozenSet>();
    if is_set && images.len()? > 1 {
        return Err(wrong_type("the images are wanted in their order, or by name", images));
    }
    let mut elements = Vec::new();
    let mut words = Vec::new();
    // Like `dict` itself, this takes anything with keys for a mapping.
    if images.hasattr("keys")? {
        let (given, by_name) =
            (py.get_type::<PyDict>().call1((images,))?.cast_into::<PyDict>()?, PyDict::new(py));
        // Generators that are equal in their group have become one key, which is then too few.
        if given.len() != names.len() {
            return Err(mismatch());
        }
        for (key, image) in given {
            by_name.set_item(name_of_key(&key, names)?, image)?;
        }
        for name in names {
            let image = by_name.get_item(name)?.ok_or_else(mismatch)?;
            elements.push(Arc::unwrap_or_clone(target.read(&image)?));
            words.push(image);
        }
    } else if let Ok(text) = images.cast::<PyString>() {
        elements = target.read_all(text)?;
        words = text.call_method1("split", (",",))?.extract()?;
    } else {
        let list = py.get_type::<PyList>().call1((images,))?;
        elements = target.read_all(&list)?;
        words = list.extract()?;
    }
    if elements.len() != names.len() {
        return Err(mismatch());
    }
    if target.inner.rank() == 1 && !words.is_empty() && words.iter().all(is_written_as_one) {
        let message = "`1` is read as the identity, and not as the generator of a cyclic group that is \
            written additively; write the generator by its name, or `one()` for the identity";
        warn(py, &[message.into()])?;
    }
    Ok(elements)
}

/// Whether a word is the number 1, or that digit as a text.
fn is_written_as_one(word: &Bound<'_, PyAny>) -> bool {
    word.extract::<i64>().is_ok_and(|number| number == 1)
        || word.extract::<String>().is_ok_and(|text| text.trim() == "1")
}

/// A relator of `source` that `images` do not send to the identity, as a text; or None if there is none.
///
/// The arguments are those of `is_homomorphism`.
///
/// >>> failing_relator("psl2z", Group("sl2z"), ["s", "u^2"])
/// 's^2'
#[pyfunction]
pub fn failing_relator(
    source: &Bound<'_, PyAny>,
    target: &Group,
    images: &Bound<'_, PyAny>,
) -> PyResult<Option<String>> {
    let py = source.py();
    let Presentation { generators, relators, .. } = presentation(source, target)?;
    let images = read_images(images, &generators, target)?;
    target.call(py, move |group| {
        let failed = Homomorphism::new(&relators, group, images.clone())?.err();
        Ok(failed.map(|failed| failed.relator.display(&generators).to_string()))
    })
}

/// Whether sending the standard generators of `source` to `images` defines a homomorphism into `target`.
///
/// `source` is a `Group` or any description of one, even of a group that `Group` refuses, since only its
/// relators are used. `images` holds words of `target`: a list in the order of the generators, or a
/// mapping whose keys are the generators or their names.
///
/// >>> is_homomorphism("sl2z", Group("psl2z"), {"s": "s", "u": "u"})
/// True
#[pyfunction]
pub fn is_homomorphism(
    source: &Bound<'_, PyAny>,
    target: &Group,
    images: &Bound<'_, PyAny>,
) -> PyResult<bool> {
    Ok(failing_relator(source, target, images)?.is_none())
}
