//! Reading a dag and its markings from DOT.

use std::collections::hash_map::Entry;
use std::fmt::Write;

use layout::gv::DotParser;
use layout::gv::parser::ast::{AttrStmtTarget, AttributeList, Graph, Stmt};
use rustc_hash::FxHashMap;

use super::FORMAT;
use super::screen::screen;
use crate::circuit::{Dag, Marking, NodeId};
use crate::error::abridged;
use crate::{Budget, Error, Result};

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
    /// The name that the file gives each node, by [index](NodeId::index).
    pub node_names: Vec<String>,
    /// The markings with their names, in the order of their numbers.
    pub markings: Vec<(String, Marking)>,
    /// A sentence for each attribute that is ignored though it looks meant for us, such as `sign=-1`.
    pub warnings: Vec<String>,
}

/// The attributes that matter. For a vertex, `role` is `marking`; for an arc it is `digit`.
#[derive(Clone, Copy, Debug, Default)]
struct Attributes<'a> {
    role: &'a str,
    label: &'a str,
}

impl<'a> Attributes<'a> {
    fn with(mut self, role: &str, list: &'a AttributeList) -> Self {
        for (key, value) in &list.list {
            if key == role {
                self.role = value;
            } else if key == "label" {
                self.label = value;
            }
        }
        self
    }

    /// The `digit`, or else a label that is a sign or a number, or else +1.
    fn digit(self) -> Result<i64> {
        let text = if self.role.is_empty() { self.label } else { self.role };
        match text.trim().replace(['−', '–'], "-").as_str() {
            "" | "+" => Ok(1),
            "-" => Ok(-1),
            number => number
                .parse()
                .map_err(|_| Error::invalid(format!("{:?} is not a sign or a digit", abridged(text)))),
        }
    }
}

#[derive(Debug, Default)]
struct Reader<'a> {
    strict: bool,
    settings: FxHashMap<&'a str, &'a str>,
    vertices: Vec<(&'a str, Attributes<'a>)>,
    index: FxHashMap<&'a str, usize>,
    arcs: Vec<(usize, usize, Attributes<'a>)>,
    arc_index: FxHashMap<(usize, usize), usize>,
}

impl<'a> Reader<'a> {
    fn vertex(&mut self, name: &'a str, defaults: Attributes<'a>) -> usize {
        *self.index.entry(name).or_insert_with(|| {
            self.vertices.push((name, defaults));
            self.vertices.len() - 1
        })
    }

    /// Defaults hold from their statement to the end of their subgraph.
    fn visit(
        &mut self,
        graph: &'a Graph,
        top: bool,
        mut node: Attributes<'a>,
        mut edge: Attributes<'a>,
    ) -> Result<()> {
        for statement in &graph.list.list {
            match statement {
                Stmt::SubGraph(inner) => self.visit(inner, false, node, edge)?,
                Stmt::Attribute(defaults) => match defaults.target {
                    AttrStmtTarget::Node => node = node.with("marking", &defaults.list),
                    AttrStmtTarget::Edge => edge = edge.with("digit", &defaults.list),
                    AttrStmtTarget::Graph if top => {
                        self.settings
                            .extend(defaults.list.list.iter().map(|(key, value)| (&key[..], &value[..])));
                    }
                    AttrStmtTarget::Graph => {}
                },
                Stmt::Node(statement) => {
                    let vertex = self.vertex(&statement.id.name, node);
                    self.vertices[vertex].1 = self.vertices[vertex].1.with("marking", &statement.list);
                }
                Stmt::Edge(path) => {
                    let mut from = self.vertex(&path.from.name, node);
                    for (to, _) in &path.to {
                        let to = self.vertex(&to.name, node);
                        self.arc(from, to, edge, &path.list)?;
                        from = to;
                    }
                }
            }
        }
        Ok(())
    }

    fn arc(
        &mut self,
        from: usize,
        to: usize,
        defaults: Attributes<'a>,
        list: &'a AttributeList,
    ) -> Result<()> {
        match self.arc_index.entry((from, to)) {
            Entry::Vacant(entry) => {
                entry.insert(self.arcs.len());
                self.arcs.push((from, to, defaults.with("digit", list)));
            }
            Entry::Occupied(entry) if self.strict => {
                let attributes = &mut self.arcs[*entry.get()].2;
                *attributes = attributes.with("digit", list);
            }
            Entry::Occupied(_) => return Err(self.blame(from, to, Error::invalid("it is given twice"))),
        }
        Ok(())
    }

    fn blame(&self, from: usize, to: usize, error: Error) -> Error {
        let (from, to) = (abridged(self.vertices[from].0), abridged(self.vertices[to].0));
        Error::invalid(format!("the arc {from} -> {to}: {error}"))
    }

    fn empty_dag(&self) -> Result<Dag> {
        if let Some(picture) = self.settings.get("picture") {
            return Err(Error::invalid(format!(
                "this is a picture of a {}, not a circuit",
                abridged(picture)
            )));
        }
        if let Some(format) = self.settings.get("britton").filter(|format| **format != FORMAT) {
            return Err(Error::invalid(format!(
                "format {} is not known to this version of britton",
                abridged(format)
            )));
        }
        let base = self.settings.get("base").unwrap_or(&"2");
        Dag::new(base.parse().map_err(|_| Error::invalid(format!("{:?} is not a base", abridged(base))))?)
    }

    fn finish(self) -> Result<DotFile> {
        let mut dag = self.empty_dag()?;
        let is_node = |vertex: &&(&str, Attributes)| vertex.1.role.is_empty();
        let nodes: Vec<Option<NodeId>> = self
            .vertices
            .iter()
            .map(|vertex| is_node(&vertex).then(|| dag.push(Marking::default())))
            .collect();
        let mut terms = vec![Vec::new(); nodes.len()];
        for &(from, to, attributes) in &self.arcs {
            let mut join = || {
                let target = nodes[to].ok_or(Error::invalid("it points at a marking"))?;
                let digit = attributes.digit()?;
                match nodes[from] {
                    Some(source) => dag.add_arc(source, target, digit),
                    None => dag.check_term(target, digit).map(|()| terms[from].push((target, digit))),
                }
            };
            join().map_err(|error| self.blame(from, to, error))?;
        }
        let mut markings = Vec::new();
        for (vertex @ (name, attributes), terms) in self.vertices.iter().zip(terms) {
            if !is_node(&vertex) {
                let number: u64 = attributes.role.parse().map_err(|_| {
                    Error::invalid(format!(
                        "the `marking` of {} must be a number, its place in the list",
                        abridged(name)
                    ))
                })?;
                markings.push((number, unescape(attributes.label, name), terms.into_iter().collect()));
            }
        }
        markings.sort_by_key(|marking| marking.0);
        Ok(DotFile {
            dag,
            warnings: Vec::new(),
            node_names: self.vertices.iter().filter(is_node).map(|vertex| vertex.0.to_owned()).collect(),
            markings: markings.into_iter().map(|(_, name, marking)| (name, marking)).collect(),
        })
    }
}

/// A label as Graphviz shows it.
fn unescape(label: &str, name: &str) -> String {
    let mut pieces = label.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (entity, rest) = piece.split_once(';').unwrap_or_default();
        let code = entity.strip_prefix('#').and_then(|code| char::from_u32(code.parse().ok()?));
        match (entity, code) {
            (_, Some(c)) => text.push(c),
            ("amp", _) => text.push('&'),
            ("name", _) => text.push_str(name),
            _ => {
                text.extend(["&", piece]);
                continue;
            }
        }
        text.push_str(rest);
    }
    text
}

/// How many characters the parser has read. It tells this only in its debug text, after the input.
fn position(parser: &DotParser) -> usize {
    struct AfterPos(bool, usize);
    impl Write for AfterPos {
        fn write_str(&mut self, piece: &str) -> std::fmt::Result {
            if let (true, Ok(position)) = (self.0, piece.parse()) {
                self.1 = position;
                return Err(std::fmt::Error);
            }
            self.0 |= piece == "pos";
            Ok(())
        }
    }
    let mut finder = AfterPos(false, 0);
    write!(finder, "{parser:?}").map_or(finder.1, |()| 0)
}

impl DotFile {
    /// Reads DOT text.
    ///
    /// # Errors
    /// Bad syntax, with its place; an arc or an attribute that no dag can have; or a limit.
    pub fn parse(text: &str, budget: &Budget) -> Result<Self> {
        let mut lease = budget.lease();
        lease.resize(text.len().saturating_mul(12))?;
        let screened = screen(text)?;
        lease.resize(screened.bytes_to_parse())?;
        let mut parser = DotParser::new(&screened.text);
        let graph = parser.process().map_err(|reason| {
            let error =
                Error::invalid(format!("this is not DOT that can be read here ({})", reason.to_lowercase()));
            error.at(text, screened.origin(position(&parser).saturating_sub(1)))
        })?;
        budget.check()?;
        let mut reader = Reader { strict: screened.strict, ..Reader::default() };
        let unlabelled = Attributes { role: "", label: "&name;" };
        reader.visit(&graph, true, unlabelled, Attributes::default())?;
        budget.check()?;
        reader.finish()
    }
}
