//! Reading a dag and its markings from DOT.
//!
//! Text goes through the [`lexer`] and the [`parser`] into a [`graph`], which is then turned into a
//! dag. On the way, [`warnings`] notes what the writer probably meant otherwise.

mod graph;
mod lexer;
mod parser;
mod warnings;

use super::FORMAT;
use crate::circuit::{Dag, Marking};
use crate::limits::abridged;
use crate::word::SortStably;
use crate::{Budget, Error, Result};
use graph::{Arc, Graph, Vertex};
use lexer::{Id, Quoting, digit_in};
use parser::parse;
use warnings::DotWarnings;

/// A dag with named markings, read from DOT: our own drawing, Graphviz's rewriting of it, or a
/// file written by hand.
///
/// ```
/// use britton::{Budget, Circuit, DotFile};
///
/// let text = "digraph { two -> one; x [marking=0]; x -> two; x -> one [digit=-1] }";
/// let file = DotFile::parse(text, &Budget::default())?;
/// let (name, marking) = &file.markings[0];
/// let value = Circuit::default().extend_tree(&file.dag)?.value(marking)?;
/// assert_eq!((name.as_str(), value), ("x", 1.into()));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DotFile {
    /// The nodes and arcs. It need not be a power circuit, nor free of cycles.
    pub dag: Dag,
    /// The name that the file gives each node, by [index](crate::NodeId::index).
    pub node_names: Vec<String>,
    /// The markings with their names, in the order of their numbers.
    pub markings: Vec<(String, Marking)>,
    /// Sentences on what was probably meant otherwise, such as `sign=-1`, which is ignored.
    pub warnings: Vec<String>,
}

impl DotFile {
    /// Reads DOT text. All of Graphviz's grammar for one directed graph is understood.
    ///
    /// # Errors
    /// Bad syntax, with its place; an arc or an attribute that no dag can have; or a limit.
    pub fn parse(text: &str, budget: &Budget) -> Result<Self> {
        let (mut graph, mut warnings) = parse(text, budget)?;
        let mut dag = empty_dag(&graph)?;
        let (mut nodes, mut node_names) = (Vec::new(), Vec::new());
        for vertex in &graph.vertices {
            let is_node = vertex.attributes.role().is_none();
            nodes.push(is_node.then(|| dag.push(Marking::default())));
            node_names.extend(is_node.then(|| vertex.name.to_string()));
        }

        let mut terms = vec![Vec::new(); nodes.len()];
        for arc in &graph.arcs {
            budget.check()?;
            let mut join = || {
                let target = nodes[arc.to].ok_or_else(|| Error::invalid("it points at a marking"))?;
                let digit = digit_of(&graph, arc, &mut warnings)?;
                match nodes[arc.from] {
                    Some(source) => dag.add_arc(source, target, digit),
                    None => dag.check_term(target, digit).map(|()| terms[arc.from].push((target, digit))),
                }
            };
            join().map_err(|error| {
                Error::invalid(format!("{}: {error}", graph.describe_arc(arc.from, arc.to)))
            })?;
        }

        let mut markings = Vec::new();
        for (vertex, terms) in std::mem::take(&mut graph.vertices).iter().zip(terms) {
            let Some(number) = vertex.attributes.role() else { continue };
            let number: u64 = number.parse().map_err(|_| {
                let name = abridged(&vertex.name);
                Error::invalid(format!("the `marking` of {name} must be a number, its place in the list"))
            })?;
            markings.push((number, marking_name(&mut graph, vertex)?, terms.into_iter().collect()));
        }
        markings.sort_stably_by(|marking| marking.0);
        let markings = markings.into_iter().map(|(_, name, marking)| (name, marking)).collect();
        Ok(Self { dag, node_names, markings, warnings: warnings.sentences })
    }
}

fn empty_dag(graph: &Graph) -> Result<Dag> {
    if let Some(picture) = graph.settings.get("picture") {
        return Err(Error::invalid(format!("this is a picture of a {}, not a circuit", abridged(picture))));
    }
    if let Some(format) = graph.settings.get("britton").filter(|format| ***format != *FORMAT) {
        let format = abridged(format);
        return Err(Error::invalid(format!("format {format} is not known to this version of britton")));
    }
    let base = graph.settings.get("base").map_or("2", |base| base);
    Dag::new(base.parse().map_err(|_| Error::invalid(format!("{:?} is not a base", abridged(base))))?)
}

/// The `digit` of an arc, or else its label, or else +1.
fn digit_of(graph: &Graph, arc: &Arc, warnings: &mut DotWarnings) -> Result<i64> {
    // A label may be padded, and may end its line, to sit better beside the arc.
    let label = arc.attributes.label.as_ref().map_or("", |label| &label.text);
    let label = label.replace("\\n", " ").replace("\\l", " ").replace("\\r", " ");
    let text = arc.attributes.role().unwrap_or(&label);
    let digit = digit_in(text)
        .ok_or_else(|| Error::invalid(format!("{:?} is not a sign or a digit", abridged(text))))?;
    if let Some(shown) = digit_in(&label).filter(|_| !label.trim().is_empty())
        && shown.signum() != digit.signum()
    {
        warnings.misleading_label(&graph.describe_arc(arc.from, arc.to), digit, shown);
    }
    Ok(digit)
}

/// The label of a marking with its escapes resolved, or else the name of its vertex.
fn marking_name(graph: &mut Graph, vertex: &Vertex) -> Result<String> {
    let name = vertex.name.replace("\\\\", "\\");
    let Some(Id { text, quoting }) = &vertex.attributes.label else { return Ok(name) };
    // One default label can stand on many markings, and can repeat their names.
    graph.charge(text.matches("\\N").count().saturating_mul(name.len()).saturating_add(text.len()))?;
    let (mut shown, mut rest) = (String::new(), &**text);
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        if first == '&'
            && let Some((c, after)) = entity(rest)
        {
            shown.push(c);
            rest = after;
        } else if first == '\\' && *quoting != Quoting::Html && rest.starts_with(['N', 'n', 'l', 'r', '\\']) {
            shown.push_str(match &rest[..1] {
                "N" => &name,
                "\\" => "\\",
                _ => "\n",
            });
            rest = &rest[1..];
        } else {
            shown.push(first);
        }
    }
    Ok(shown)
}

/// The character for an `amp;` or a `#123;` at the start of a text, and what follows it.
fn entity(text: &str) -> Option<(char, &str)> {
    if let Some(after) = text.strip_prefix("amp;") {
        return Some(('&', after));
    }
    let number = text.strip_prefix('#')?;
    let after = number.trim_start_matches(|c: char| c.is_ascii_digit());
    let code = number[..number.len() - after.len()].parse().ok()?;
    Some((char::from_u32(code)?, after.strip_prefix(';')?))
}
