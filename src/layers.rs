//! A test of the order of the layers: no layer names a module or an item of a higher one.
//!
//! Comments and tests may name anything. The test reads paths, so it cannot see a call of a method
//! that a higher layer adds to a type of a lower one.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The folders of `src`, lowest first.
const LAYERS: [&str; 16] = [
    "limits",
    "circuit",
    "word",
    "group",
    "splitting",
    "groups",
    "any",
    "hydra",
    "presentation",
    "one_relator",
    "search",
    "dot",
    "text",
    "session",
    "laws",
    "python",
];
/// The program is a crate of its own, and the manual has no code.
const OTHER_FOLDERS: [&str; 2] = ["bin", "manual"];

/// A source without its lines of comment and its module of tests.
fn code_of(source: &str) -> String {
    let (mut code, mut previous, mut in_tests) = (String::new(), "", false);
    for line in source.lines() {
        if previous == "#[cfg(test)]" && line.ends_with('{') {
            in_tests = true;
        }
        if !in_tests && !line.trim_start().starts_with("//") {
            code += line;
            code += "\n";
        }
        if line == "}" {
            in_tests = false;
        }
        previous = line;
    }
    code
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The name, or the `*`, that a text starts with.
fn first_name(text: &str) -> &str {
    let text = text.trim_start();
    &text[..text.find(|c| !is_in_name(c) && c != '*').unwrap_or(text.len())]
}

/// What follows a `::`, which is one name or the first name of each entry in braces.
fn next_names(text: &str) -> Vec<&str> {
    if !text.starts_with('{') {
        return vec![first_name(text)];
    }
    let (mut names, mut depth) = (Vec::new(), 0);
    for (at, c) in text.char_indices() {
        match c {
            '{' => depth += 1,
            '}' if depth == 1 => break,
            '}' => depth -= 1,
            _ => {}
        }
        if depth == 1 && (c == '{' || c == ',') {
            names.push(first_name(&text[at + 1..]));
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

/// The names that follow a prefix, wherever a path starts with it.
fn names_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (at, _) in code.match_indices(prefix) {
        if !code[..at].ends_with(is_in_name) {
            names.extend(next_names(&code[at + prefix.len()..]));
        }
    }
    names
}

/// The height of each name at the root of the crate: the layers, and what is exported from them.
fn heights() -> HashMap<String, usize> {
    let root = code_of(include_str!("lib.rs"));
    let mut heights = HashMap::new();
    for (height, layer) in LAYERS.into_iter().enumerate() {
        heights.insert(layer.to_owned(), height);
        for item in names_after(&root, &format!("use {layer}::")) {
            heights.insert(item.to_owned(), height);
        }
    }
    heights
}

/// The names that a source takes from the root of the crate, though its layer may not know them.
/// Its module lies `depth` levels below the root.
fn forbidden_names(source: &str, layer: &str, depth: usize) -> Vec<String> {
    let (code, heights) = (code_of(source), heights());
    let mut forbidden = Vec::new();
    for prefix in ["crate::", &"super::".repeat(depth)] {
        for name in names_after(&code, prefix) {
            if heights.get(name).is_none_or(|&height| height > heights[layer]) {
                forbidden.push(name.to_owned());
            }
        }
    }
    forbidden
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// Adds a complaint for each forbidden name in a folder, whose module lies `depth` levels below the root.
fn check_folder(folder: &Path, layer: &str, depth: usize, complaints: &mut Vec<String>) {
    for path in entries(folder) {
        if path.is_dir() {
            check_folder(&path, layer, depth + 1, complaints);
        } else if path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with("tests.rs") {
            let depth = if path.ends_with("mod.rs") { depth } else { depth + 1 };
            for name in forbidden_names(&fs::read_to_string(&path).unwrap(), layer, depth) {
                complaints.push(format!("{} names `{name}`", path.display()));
            }
        }
    }
}

fn sources() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

#[test]
fn no_layer_names_a_higher_one() {
    let mut complaints = Vec::new();
    for layer in LAYERS {
        check_folder(&sources().join(layer), layer, 1, &mut complaints);
    }
    assert!(complaints.is_empty(), "these lie in a higher layer, or in none:\n{}", complaints.join("\n"));
}

#[test]
fn every_folder_has_its_place() {
    for path in entries(&sources()) {
        let is_listed = LAYERS.iter().chain(&OTHER_FOLDERS).any(|name| path.ends_with(name));
        assert!(is_listed || !path.is_dir(), "{} is missing from `LAYERS`", path.display());
    }
}

#[test]
fn each_way_of_naming_a_higher_layer_is_found() {
    let found = |source| forbidden_names(source, "word", 2);
    assert_eq!(found("use crate::text::scan::Fault;"), ["text"]);
    assert_eq!(
        found("use crate::{\n    Circuit, circuit::{Dag, Sign},\n    Session, Word,\n};"),
        ["Session"]
    );
    assert_eq!(found("fn draw() -> $crate::Dot {}"), ["Dot"]);
    assert_eq!(found("use super::super::Group;"), ["Group"]);
    assert_eq!(found("use crate::*;"), ["*"]);
    assert_eq!(found("#[cfg(test)]\nmod tests {\n    use crate::Dot;\n}\nuse crate::Group;"), ["Group"]);
    assert!(found("/// See [`crate::Session`].\nuse super::Syllable;\nuse crate::limits::Lease;").is_empty());
}
