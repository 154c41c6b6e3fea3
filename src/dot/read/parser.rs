//! The grammar of DOT, by recursive descent. Only braces recurse, and their depth is limited.
//!
//! ```text
//! graph     = ["strict"] "digraph" [id] body
//! body      = "{" { statement | ";" } "}"
//! statement = id "=" id | ("graph" | "node" | "edge") [id "="] list { list } | end { "->" end } { list }
//! end       = vertex { "," vertex } | ["subgraph" [id]] body
//! vertex    = id [":" id [":" id]]
//! list      = "[" { id "=" id [";" | ","] } "]"
//! id        = word | string { "+" string }
//! ```

use super::graph::{Attributes, Graph, ROOT, Target};
use super::lexer::{DotToken, Id, Lexer, Quoting};
use super::warnings::DotWarnings;
use crate::limits::abridged;
use crate::{Budget, Error, Limit, Result};

const MAX_DEPTH: usize = 100;
/// The strings of a text are held about this many times: in tokens, in the graph and in the result.
const TEXT_COPIES: usize = 3;

/// One end of the arcs of a statement.
enum End {
    Vertices(Vec<usize>),
    Subgraph(usize),
}

struct DotParser<'a> {
    source: &'a str,
    lexer: Lexer<'a>,
    /// The token that comes next, and the byte at which it starts.
    token: DotToken,
    at: usize,
    /// How many braces are open.
    depth: usize,
    graph: Graph,
    budget: Budget,
    warnings: DotWarnings<'a>,
}

/// Reads the one directed graph of a text.
pub fn parse<'a>(source: &'a str, budget: &Budget) -> Result<(Graph, DotWarnings<'a>)> {
    let mut graph = Graph::new(budget);
    graph.charge(source.len().saturating_mul(TEXT_COPIES))?;
    let mut lexer = Lexer::new(source);
    let (token, at) = lexer.next_token()?;
    let mut parser = DotParser {
        source,
        lexer,
        token,
        at,
        depth: 0,
        graph,
        budget: budget.clone(),
        warnings: DotWarnings::new(source),
    };
    parser.file()?;
    Ok((parser.graph, parser.warnings))
}

impl DotParser<'_> {
    fn advance(&mut self) -> Result<()> {
        (self.token, self.at) = self.lexer.next_token()?;
        self.graph.charge(0)
    }

    fn sees(&self, fixed: &'static str) -> bool {
        self.token == DotToken::Fixed(fixed)
    }

    /// Passes this keyword or punctuation, if it comes next.
    fn eat(&mut self, fixed: &'static str) -> Result<bool> {
        let seen = self.sees(fixed);
        if seen {
            self.advance()?;
        }
        Ok(seen)
    }

    fn expect(&mut self, fixed: &'static str) -> Result<()> {
        if self.eat(fixed)? { Ok(()) } else { Err(self.expected(&format!("`{fixed}`"))) }
    }

    fn fault(&self, reason: impl Into<String>) -> Error {
        Error::invalid(reason).at(self.source, self.at)
    }

    fn expected(&self, what: &str) -> Error {
        self.fault(match &self.token {
            DotToken::Fixed("--") => "arcs are directed: write `->`".into(),
            DotToken::Fixed(mark) if *mark == "+" || mark.starts_with(char::is_alphabetic) => {
                format!("expected {what}, but found `{mark}`; in a name or a value it needs double quotes")
            }
            DotToken::Fixed(mark) => format!("expected {what}, but found `{mark}`"),
            DotToken::Id(id) => format!("expected {what}, but found `{}`", abridged(&id.text)),
            DotToken::End => format!("expected {what}, but the text ends"),
        })
    }

    fn file(&mut self) -> Result<()> {
        if self.token == DotToken::End {
            return Err(Error::invalid("there is no graph in this text"));
        }
        self.graph.strict = self.eat("strict")?;
        if self.sees("graph") {
            return Err(self.fault("expected `digraph`: the arcs of a circuit are directed"));
        }
        if !self.eat("digraph")? {
            return Err(self.fault("expected `digraph`; a title needs `//` before it"));
        }
        self.optional_name()?;
        self.body(ROOT)?;
        match self.token {
            DotToken::End => Ok(()),
            DotToken::Fixed("strict" | "digraph" | "graph") => {
                Err(self.fault("a second graph starts here; give one at a time"))
            }
            _ => Err(self.expected("nothing after the graph")),
        }
    }

    fn body(&mut self, scope: usize) -> Result<()> {
        if self.depth == MAX_DEPTH {
            let error =
                self.budget.exceed(Limit::Depth, "levels of braces", MAX_DEPTH as u64 + 1, MAX_DEPTH as u64);
            return Err(error.at(self.source, self.at));
        }
        self.expect("{")?;
        self.depth += 1;
        while !self.eat("}")? {
            if !self.eat(";")? {
                self.statement(scope)?;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn statement(&mut self, scope: usize) -> Result<()> {
        let (start, whole) = (self.at, if scope == ROOT { Target::Graph } else { Target::Subgraph });
        match self.token {
            DotToken::Fixed("graph") => self.defaults(scope, whole),
            DotToken::Fixed("node") => self.defaults(scope, Target::Vertex),
            DotToken::Fixed("edge") => self.defaults(scope, Target::Arc),
            DotToken::Fixed("subgraph" | "{") => {
                let first = self.end(scope)?;
                self.path(scope, first)
            }
            _ => {
                let name = self.name("a statement or `}`")?;
                if self.sees("=") {
                    return self.assignment(whole, (name, start), &mut Attributes::default());
                }
                let first = self.vertices(scope, name)?;
                self.path(scope, first)
            }
        }
    }

    fn defaults(&mut self, scope: usize, target: Target) -> Result<()> {
        self.advance()?;
        // Graphviz reads a name for the list here, and ignores it.
        if self.optional_name()?.is_some() {
            self.expect("=")?;
        }
        if !self.sees("[") {
            return Err(self.expected("`[`"));
        }
        let attributes = self.lists(target)?;
        if matches!(target, Target::Vertex | Target::Arc) {
            self.graph.set_defaults(scope, target, &attributes);
        }
        Ok(())
    }

    /// The rest of a statement that starts with an end. Its arcs are made only when all of it is read.
    fn path(&mut self, scope: usize, first: End) -> Result<()> {
        let mut ends = vec![first];
        while self.eat("->")? {
            ends.push(self.end(scope)?);
        }
        match &ends[..] {
            [End::Subgraph(_)] => drop(self.lists(Target::Subgraph)?),
            [End::Vertices(vertices)] => {
                let attributes = self.lists(Target::Vertex)?;
                vertices.iter().for_each(|&vertex| self.graph.update_vertex(vertex, &attributes));
            }
            _ => {
                let attributes = self.lists(Target::Arc)?;
                for pair in ends.windows(2) {
                    self.join(scope, &pair[0], &pair[1], &attributes)?;
                }
            }
        }
        Ok(())
    }

    /// Makes an arc from each vertex of one end to each of the other.
    fn join(&mut self, scope: usize, tail: &End, head: &End, attributes: &Attributes) -> Result<()> {
        let is_empty =
            |end: &End| matches!(end, End::Subgraph(inner) if self.graph.members(*inner).is_empty());
        if is_empty(tail) || is_empty(head) {
            return Ok(());
        }
        let [tails, heads] = [tail, head].map(|end| match end {
            End::Vertices(vertices) => vertices.clone(),
            End::Subgraph(inner) => self.graph.members(*inner).iter().copied().collect(),
        });
        for from in tails {
            for &to in &heads {
                self.graph.arc(scope, from, to, attributes)?;
            }
        }
        Ok(())
    }

    fn end(&mut self, scope: usize) -> Result<End> {
        if !(self.sees("subgraph") || self.sees("{")) {
            let name = self.name("a vertex or a subgraph")?;
            return self.vertices(scope, name);
        }
        let name = if self.eat("subgraph")? { self.optional_name()? } else { None };
        let subgraph = self.graph.subgraph(scope, name.map(|name| name.text))?;
        self.body(subgraph)?;
        Ok(End::Subgraph(subgraph))
    }

    /// A list of vertices, whose first name has been read.
    fn vertices(&mut self, scope: usize, mut name: Id) -> Result<End> {
        let mut vertices = Vec::new();
        loop {
            vertices.push(self.graph.vertex(scope, name.text)?);
            // A port and a compass point say only where an arc is drawn.
            for what in ["a port", "a compass point"] {
                if self.eat(":")? {
                    self.name(what)?;
                }
            }
            if !self.eat(",")? {
                return Ok(End::Vertices(vertices));
            }
            name = self.name("a vertex")?;
        }
    }

    /// Any number of attribute lists.
    fn lists(&mut self, target: Target) -> Result<Attributes> {
        let mut attributes = Attributes::default();
        while self.eat("[")? {
            while !self.eat("]")? {
                let start = self.at;
                let name = self.name("an attribute or `]`")?;
                self.assignment(target, (name, start), &mut attributes)?;
                if !self.eat(",")? {
                    self.eat(";")?;
                }
            }
        }
        Ok(attributes)
    }

    /// The `= value` after the name of an attribute, which starts at the given byte.
    fn assignment(
        &mut self,
        target: Target,
        (name, start): (Id, usize),
        into: &mut Attributes,
    ) -> Result<()> {
        self.expect("=")?;
        let value = self.id("a value")?;
        self.warnings.check_attribute(target, &name.text, &value.text, start);
        if target == Target::Graph {
            return self.graph.set_setting(name.text, value.text);
        }
        into.set(target, &name.text, value);
        Ok(())
    }

    fn optional_name(&mut self) -> Result<Option<Id>> {
        if matches!(self.token, DotToken::Id(_)) { self.name("a name").map(Some) } else { Ok(None) }
    }

    /// An id in any place but that of a value. A stray `-` here is most likely a broken arrow.
    fn name(&mut self, what: &str) -> Result<Id> {
        match &self.token {
            DotToken::Id(Id { text, quoting: Quoting::Irregular }) if text.starts_with('-') => {
                Err(self.fault("an arc is written `->`, and a name with `-` in it needs double quotes"))
            }
            _ => self.id(what),
        }
    }

    fn id(&mut self, what: &str) -> Result<Id> {
        let DotToken::Id(id) = self.token.clone() else { return Err(self.expected(what)) };
        if id.quoting == Quoting::Irregular {
            self.warnings.irregular_word(&id.text, self.at);
        }
        self.advance()?;
        let is_string = |id: &Id| matches!(id.quoting, Quoting::Quoted | Quoting::Html);
        if !(is_string(&id) && self.sees("+")) {
            return Ok(id);
        }
        let mut joined = id.text.to_string();
        while self.eat("+")? {
            match &self.token {
                DotToken::Id(next) if is_string(next) => joined.push_str(&next.text),
                _ => return Err(self.expected("a quoted string after `+`")),
            }
            self.advance()?;
        }
        Ok(Id { text: joined.into(), quoting: Quoting::Quoted })
    }
}
