//! The commands that take no stream of statements: `circuit`, `growth` and `groups`.

use std::path::Path;

use britton::{
    AnyGroup, Budget, Circuit, DotFile, Error, Group, Options, Presentation, Session, Spell, Spheres, Step,
    Word,
};
use serde_json::json;

use crate::args::Growth;
use crate::input::Source;
use crate::output::Output;
use crate::report::{Failure, Stop, drawing_text};
use crate::{group, memory};

/// A DOT file may take this part of the memory budget, and the words of a sphere as text that one.
const PART_FOR_FILE: usize = 8;
const PART_FOR_WORDS: usize = 6;

/// Reports a drawing, which is the last work of its command.
fn drawing(dot: &britton::Dot, budget: &Budget, out: &mut Output) -> Result<(), Stop> {
    let text = drawing_text(dot, budget)?;
    out.lift_deadline();
    out.report().field("", text.into(), "result", || json!({}));
    Ok(())
}

/// A user's name, kept to one line.
fn one_line(name: &str) -> String {
    name.replace(char::is_control, " ")
}

pub fn circuit(path: Option<&Path>, reduce: bool, budget: &Budget, out: &mut Output) -> Result<(), Stop> {
    let text = Source::open(path)?.read_all(budget.max_memory() / PART_FOR_FILE)?;
    memory::start_work(budget);
    out.set_deadline(false);
    let file = DotFile::parse(&text, budget)?;
    for warning in &file.warnings {
        out.warn_about_all(warning.clone(), Error::Invalid(warning.clone()))?;
    }
    let circuit = Circuit::new(file.dag.base(), budget)?;
    let reduction = match circuit.extend_tree(&file.dag) {
        Ok(reduction) => reduction,
        Err(Error::NotPowerCircuit(node)) => {
            let name = &file.node_names[node];
            let text = format!("not a power circuit: node {} has a negative exponent", one_line(name));
            if reduce {
                return Err(Error::Invalid(text).into());
            }
            out.report().line(&text, || json!({ "result": "not a power circuit", "node": name }));
            return Ok(());
        }
        Err(Error::Cycle(node)) => {
            let name = one_line(&file.node_names[node]);
            return Err(Error::Invalid(format!("the graph has a cycle through node {name}")).into());
        }
        Err(error) => return Err(error.into()),
    };
    if reduce {
        let tree =
            reduction.tree_representation(file.markings.iter().map(|(name, marking)| (name, marking)))?;
        return drawing(&tree.dot(), budget, out);
    }
    out.report().line("power circuit", || json!({ "result": "power circuit" }));
    for (name, marking) in &file.markings {
        let value = circuit.print(&reduction.value(marking)?)?;
        out.report().field(
            &format!("{} = ", one_line(name)),
            value.into(),
            "value",
            || json!({ "marking": name }),
        );
        out.flush()?;
    }
    out.lift_deadline();
    Ok(())
}

/// The list with `;` for each comma outside brackets.
fn as_statements(list: &str) -> String {
    let mut depth = 0;
    let separate = |c: char| {
        depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
        if c == ',' && depth == 0 { ';' } else { c }
    };
    list.chars().map(separate).collect()
}

/// How the chosen generators are written as letters of a longer word.
fn generator_texts(generators: &[Word], names: &[String], out: &mut Output) -> Vec<String> {
    let mut texts = Vec::new();
    for (number, generator) in (1..).zip(generators) {
        texts.push(match generator.display(names).to_string() {
            text if text.contains(":=") => {
                out.note(&format!("h{number} stands for {text}"));
                format!("h{number}")
            }
            text if text.contains(['*', '^']) => format!("({text})"),
            text => text,
        });
    }
    texts
}

/// The words of a sphere as text, which is copied a few times on its way out.
fn texts(
    words: impl Iterator<Item = Word>,
    names: &[String],
    budget: &Budget,
) -> Result<Vec<String>, Failure> {
    let (mut texts, mut bytes, room) = (Vec::new(), 0, budget.max_memory() / PART_FOR_WORDS);
    for word in words {
        budget.check().map_err(|error| Failure::on(budget, error))?;
        let text = spell(&word, names);
        bytes += text.len() + size_of::<String>();
        if bytes > room {
            return Err(Failure::too_long(bytes, room));
        }
        texts.push(text);
    }
    Ok(texts)
}

/// A word as text. Only the names that it uses are handed over, since a group can have very many.
fn spell(word: &Word, names: &[String]) -> String {
    let own: Vec<&String> = word.syllables().iter().map(|syllable| &names[syllable.0]).collect();
    let exponents = word.syllables().iter().map(|syllable| syllable.1.clone());
    exponents.enumerate().collect::<Word>().display(&own).to_string()
}

pub fn growth(
    request: &Growth,
    options: Options,
    threads: usize,
    budget: &Budget,
    out: &mut Output,
) -> Result<(), Stop> {
    let text = group::required_text(&request.group, budget)?;
    let group = group::open(&text, options, budget, out)?;
    let mut names = group.generators();
    let mut spheres = if request.generators.is_empty() {
        Spheres::new(&group)?
    } else {
        let (mut session, mut words) = (Session::with_options(&group, options.for_group(&text))?, Vec::new());
        for g in session.list(&as_statements(&request.generators.join("\n")))? {
            words.push(group.word(&g)?);
            budget.check()?;
        }
        for warning in session.warnings() {
            out.warn_about_all(warning.message.clone(), warning.clone().into())?;
        }
        out.note_convention(session.used_convention());
        if request.words {
            names = generator_texts(&words, &names, out);
        }
        Spheres::with_generators(&group, &words)?
    };
    if request.words {
        spheres = spheres.with_words()?;
    }
    if request.dot {
        out.progress.busy(|| "finding the ball".into(), 0, None);
        let dot = spheres.into_ball(request.radius)?.dot(&group.generators());
        return drawing(&dot, budget, out);
    }
    let mut spheres = spheres.into_growth()?;
    out.set_deadline(true);
    let mut size = 1;
    for radius in 0..=request.radius {
        if radius > 0 {
            let total = Some(size as u64);
            match spheres.grow_on_threads(threads, |done| {
                out.progress.busy(|| format!("radius {radius}"), done as u64, total)
            }) {
                Ok(grown) => size = grown,
                Err(error) => {
                    out.lift_deadline();
                    out.report().failure(None, &Failure::on(budget, error));
                    break;
                }
            }
        }
        if request.words {
            let words = match texts(spheres.words()?, &names, budget) {
                Ok(words) => words,
                Err(failure) => {
                    out.lift_deadline();
                    out.report().failure(None, &failure);
                    break;
                }
            };
            out.report()
                .line(&words.join(", "), || json!({ "radius": radius, "size": size, "words": words }));
        } else {
            out.report().line(&size.to_string(), || json!({ "radius": radius, "size": size }));
        }
        if radius == request.radius {
            out.lift_deadline();
        }
        out.flush()?;
    }
    Ok(())
}

pub fn groups(
    group: Option<&str>,
    dot: bool,
    options: Options,
    budget: &Budget,
    out: &mut Output,
) -> Result<(), Stop> {
    let Some(group) = group else {
        if dot {
            return Err(Error::Invalid("--dot draws a group: give one with -g or --group-file".into()).into());
        }
        for (name, presentation) in AnyGroup::families() {
            out.report().line(
                &format!("{name:32}{presentation}"),
                || json!({ "name": name, "presentation": presentation }),
            );
        }
        return Ok(());
    };
    let group = group::open(group, options, budget, out)?;
    if dot {
        return drawing(&group.dot(), budget, out);
    }
    let (presentation, names) = (Presentation::of(&group)?.to_string(), group.generators());
    out.report().line(&presentation, || json!({ "presentation": presentation }));
    for Step { depth, text, .. } in group.steps() {
        out.report()
            .line(&format!("{}{text}", "  ".repeat(*depth)), || json!({ "depth": depth, "step": text }));
    }
    for (number, part) in group.parts().iter().enumerate() {
        let matched: Vec<(&String, String)> =
            part.generators.iter().map(|(name, word)| (name, spell(word, &names))).collect();
        let list: Vec<String> = matched.iter().map(|(name, word)| format!("{name} = {word}")).collect();
        let lead = if number == 0 { "recognised as" } else { "in free product with" };
        out.report().line(
            &format!("{lead} {}: {}", part.family, list.join(", ")),
            || json!({ "family": part.family, "generators": matched }),
        );
    }
    out.lift_deadline();
    Ok(())
}
