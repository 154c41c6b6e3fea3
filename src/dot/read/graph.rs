//! A DOT graph as Graphviz builds it: vertices and arcs, with the defaults of their subgraphs.
//!
//! Of all attributes it keeps those that a circuit is read from.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::Id;
use crate::limits::{Lease, abridged};
use crate::{Budget, Error, Result};

/// What a vertex, an arc or a subgraph takes here and then in the dag, with room for tables to grow.
const ITEM_BYTES: usize = 384;
/// What it takes to list a vertex in one subgraph, or in one statement.
const MENTION_BYTES: usize = 48;

/// The index of the subgraph that is the whole graph.
pub const ROOT: usize = 0;

/// What an attribute is given to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Graph,
    Subgraph,
    Vertex,
    Arc,
}

#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// The `marking` of a vertex, or the `digit` of an arc.
    role: Option<Id>,
    pub label: Option<Id>,
    /// Arcs with the same ends and the same key are one arc.
    key: Option<Id>,
}

impl Attributes {
    pub fn set(&mut self, target: Target, name: &str, value: Id) {
        match (target, name) {
            (Target::Vertex, "marking") | (Target::Arc, "digit") => self.role = Some(value),
            (Target::Arc, "key") => self.key = Some(value),
            (_, "label") => self.label = Some(value),
            _ => {}
        }
    }

    /// The `marking` or the `digit`. Graphviz writes an empty value for one that is absent.
    pub fn role(&self) -> Option<&str> {
        self.role.as_ref().map(|role| &*role.text).filter(|role| !role.is_empty())
    }

    /// These attributes, with `older` ones where they are silent. A key is never inherited.
    fn over(&self, older: &Self) -> Self {
        Self {
            role: self.role.as_ref().or(older.role.as_ref()).cloned(),
            label: self.label.as_ref().or(older.label.as_ref()).cloned(),
            key: self.key.clone(),
        }
    }
}

#[derive(Debug)]
pub struct Vertex {
    pub name: Rc<str>,
    pub attributes: Attributes,
}

#[derive(Debug)]
pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub attributes: Attributes,
}

#[derive(Debug, Default)]
struct Subgraph {
    parent: Option<usize>,
    /// The defaults that were set in this subgraph itself. They still hold when it is opened again.
    vertex_defaults: Attributes,
    arc_defaults: Attributes,
    /// Its vertices and those of the subgraphs inside it. The root lists none.
    members: BTreeSet<usize>,
}

#[derive(Debug)]
pub struct Graph {
    /// Whether a repeated arc is the same arc.
    pub strict: bool,
    /// The attributes of the whole graph.
    pub settings: FxHashMap<Rc<str>, Rc<str>>,
    pub vertices: Vec<Vertex>,
    pub arcs: Vec<Arc>,
    subgraphs: Vec<Subgraph>,
    vertex_index: FxHashMap<Rc<str>, usize>,
    arc_index: FxHashMap<(usize, usize), usize>,
    /// A subgraph is known by its parent and its name.
    subgraph_index: FxHashMap<(usize, Rc<str>), usize>,
    lease: Lease,
}

impl Graph {
    pub fn new(budget: &Budget) -> Self {
        Self {
            strict: false,
            settings: FxHashMap::default(),
            vertices: Vec::new(),
            arcs: Vec::new(),
            subgraphs: vec![Subgraph::default()],
            vertex_index: FxHashMap::default(),
            arc_index: FxHashMap::default(),
            subgraph_index: FxHashMap::default(),
            lease: budget.lease(),
        }
    }

    /// Counts a step of work that takes so many bytes.
    pub fn charge(&mut self, bytes: usize) -> Result<()> {
        self.lease.budget().round()?;
        self.lease.resize(self.lease.bytes().saturating_add(bytes))
    }

    /// The subgraph of this name directly inside `parent`, which is made if it is new or nameless.
    pub fn subgraph(&mut self, parent: usize, name: Option<Rc<str>>) -> Result<usize> {
        let fresh = self.subgraphs.len();
        let index = name.map_or(fresh, |name| *self.subgraph_index.entry((parent, name)).or_insert(fresh));
        if index == fresh {
            self.charge(ITEM_BYTES)?;
            self.subgraphs.push(Subgraph { parent: Some(parent), ..Subgraph::default() });
        }
        Ok(index)
    }

    pub fn members(&self, subgraph: usize) -> &BTreeSet<usize> {
        &self.subgraphs[subgraph].members
    }

    pub fn set_setting(&mut self, name: Rc<str>, value: Rc<str>) -> Result<()> {
        if self.settings.insert(name, value).is_none() { self.charge(ITEM_BYTES) } else { Ok(()) }
    }

    pub fn set_defaults(&mut self, scope: usize, target: Target, attributes: &Attributes) {
        let Subgraph { vertex_defaults, arc_defaults, .. } = &mut self.subgraphs[scope];
        let defaults = if target == Target::Vertex { vertex_defaults } else { arc_defaults };
        *defaults = attributes.over(defaults);
    }

    /// The attributes of something new: its own, and then the defaults from the inside out.
    fn with_defaults(&self, scope: usize, target: Target, mut attributes: Attributes) -> Attributes {
        for index in std::iter::successors(Some(scope), |&index| self.subgraphs[index].parent) {
            let Subgraph { vertex_defaults, arc_defaults, .. } = &self.subgraphs[index];
            attributes =
                attributes.over(if target == Target::Vertex { vertex_defaults } else { arc_defaults });
        }
        attributes
    }

    /// The vertex of this name, which is made if it is new, and joins the subgraph.
    pub fn vertex(&mut self, mut scope: usize, name: Rc<str>) -> Result<usize> {
        let fresh = self.vertices.len();
        let vertex = *self.vertex_index.entry(name.clone()).or_insert(fresh);
        if vertex == fresh {
            let attributes = self.with_defaults(scope, Target::Vertex, Attributes::default());
            self.vertices.push(Vertex { name, attributes });
        }
        self.charge(if vertex == fresh { ITEM_BYTES } else { MENTION_BYTES })?;
        while let Some(parent) = self.subgraphs[scope].parent
            && self.subgraphs[scope].members.insert(vertex)
        {
            self.charge(MENTION_BYTES)?;
            scope = parent;
        }
        Ok(vertex)
    }

    pub fn update_vertex(&mut self, vertex: usize, attributes: &Attributes) {
        self.vertices[vertex].attributes = attributes.over(&self.vertices[vertex].attributes);
    }

    /// Makes an arc, or updates the one that DOT takes to be the same. A circuit has no parallel arcs.
    pub fn arc(&mut self, scope: usize, from: usize, to: usize, attributes: &Attributes) -> Result<()> {
        let arc = match self.arc_index.entry((from, to)) {
            Entry::Occupied(entry) => &mut self.arcs[*entry.get()],
            Entry::Vacant(entry) => {
                entry.insert(self.arcs.len());
                let attributes = self.with_defaults(scope, Target::Arc, attributes.clone());
                self.arcs.push(Arc { from, to, attributes });
                return self.charge(ITEM_BYTES);
            }
        };
        let keys = arc.attributes.key.as_ref().zip(attributes.key.as_ref());
        if !self.strict && keys.is_none_or(|(old, new)| old.text != new.text) {
            return Err(Error::invalid(format!("{}: it is given twice", self.describe_arc(from, to))));
        }
        arc.attributes = attributes.over(&arc.attributes);
        self.charge(0)
    }

    pub fn describe_arc(&self, from: usize, to: usize) -> String {
        format!("the arc {} -> {}", abridged(&self.vertices[from].name), abridged(&self.vertices[to].name))
    }
}
