//! Drawing circuits, dags and ternary trees.

use std::fmt::{self, Write};

use petgraph::dot::Config;
use petgraph::graph::{DiGraph, NodeIndex};

use super::FORMAT;
use super::names::{NodeName, node_names};
use crate::Result;
use crate::circuit::{Dag, Marking, TreeRepresentation};

/// A drawing. Its `Display` is a file for Graphviz.
///
/// ```
/// use britton::Circuit;
///
/// let circuit = Circuit::default();
/// let tree = circuit.tree_representation([("tower", &circuit.tower(6)?)])?;
/// let text = tree.dot().with_caption("τ(6)").to_string();
/// assert!(text.starts_with("digraph {") && text.contains("65536"));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dot {
    /// Each vertex and edge carries its attributes as text.
    graph: DiGraph<String, Look>,
    /// Statements before and after the graph's own.
    header: String,
    footer: String,
    caption: Option<String>,
    /// Names, each with the colour that stands for it.
    legend: Vec<(String, String)>,
}

/// The attributes of an edge. The arcs of a circuit are many, so theirs are written only on the way out.
#[derive(Clone, Debug)]
enum Look {
    Arc { digit: i64 },
    Other(Box<str>),
}

impl fmt::Display for Look {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Arc { digit } => {
                write!(
                    f,
                    "digit={digit} label=\" {}\" {}",
                    signed(digit),
                    if digit < 0 { NEGATIVE } else { "" }
                )
            }
            Self::Other(ref attributes) => f.write_str(attributes),
        }
    }
}

/// Graphviz refuses a long string without a break, so one comes after so many characters.
const LONGEST_LINE: usize = 1024;
const FONT: &str = "fontname=\"Times\"";
const NEGATIVE: &str = "color=\"#b2182b\" fontcolor=\"#b2182b\" style=dashed";

/// Text for use between double quotes, where Graphviz shows it as it is.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (count, c) in text.chars().enumerate() {
        if count % LONGEST_LINE == LONGEST_LINE - 1 {
            escaped.push_str("\\\n");
        }
        match c {
            '"' => escaped.push_str("\\\""),
            '\\' => escaped.push_str("\\\\"),
            '\n' => escaped.push_str("\\n"),
            '&' => escaped.push_str("&amp;"),
            c if c.is_control() || c == '\u{fffd}' => {
                escaped.extend(["&#", &u32::from(c).max(1).to_string(), ";"])
            }
            c => escaped.push(c),
        }
    }
    escaped
}

/// Text for a cell of an HTML-like label.
fn escape_html(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (count, c) in text.chars().enumerate() {
        if count % LONGEST_LINE == LONGEST_LINE - 1 {
            // Graphviz drops this break again.
            escaped.push('\n');
        }
        match c {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' => escaped.push_str("\\\\"),
            '\n' => escaped.push_str("<BR/>"),
            c if c.is_control() => escaped.push(' '),
            c => escaped.push(c),
        }
    }
    escaped
}

fn signed(digit: i64) -> String {
    let sign = if digit < 0 { '−' } else { '+' };
    if digit.abs() == 1 { sign.into() } else { format!("{sign}{}", digit.abs()) }
}

impl Dot {
    pub(crate) fn new(graph: DiGraph<String, String>, settings: &str) -> Self {
        Self::with_looks(graph.map_owned(|_, vertex| vertex, |_, edge| Look::Other(edge.into())), settings)
    }

    fn with_looks(graph: DiGraph<String, Look>, settings: &str) -> Self {
        let header = format!(
            "    graph [ {FONT} ]\n    node [ {FONT} ]\n    edge [ {FONT} arrowsize=0.7 ]\n    {settings}\n"
        );
        Self { graph, header, footer: String::new(), caption: None, legend: Vec::new() }
    }

    /// The same drawing with a key beneath it, from pairs of a name and a colour.
    pub(crate) fn with_legend(self, legend: Vec<(String, String)>) -> Self {
        Self { legend, ..self }
    }

    /// The same drawing with a line of text beneath it.
    #[must_use]
    pub fn with_caption(self, caption: &str) -> Self {
        Self { caption: Some(caption.into()), ..self }
    }

    /// Writes the label of the graph as a table: rows of the legend, and then the caption.
    fn write_legend(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const COLUMNS: usize = 6;
        writeln!(f, "    label=<<TABLE BORDER=\"0\" CELLSPACING=\"6\">")?;
        for row in self.legend.chunks(COLUMNS) {
            writeln!(f, "        <TR>")?;
            for (name, colour) in row {
                let swatch = format!(
                    "WIDTH=\"24\" HEIGHT=\"3\" CELLPADDING=\"0\" FIXEDSIZE=\"TRUE\" BGCOLOR=\"{colour}\""
                );
                writeln!(f, "            <TD {swatch}></TD><TD ALIGN=\"LEFT\">{}  </TD>", escape_html(name))?;
            }
            writeln!(f, "        </TR>")?;
        }
        if let Some(caption) = &self.caption {
            let width = 2 * self.legend.len().min(COLUMNS);
            writeln!(f, "        <TR><TD COLSPAN=\"{width}\">{}</TD></TR>", escape_html(caption))?;
        }
        writeln!(f, "    </TABLE>>")
    }

    fn circuit(
        base: u64,
        nodes: &[Vec<(usize, i64)>],
        order: &[usize],
        markings: &[(String, Vec<(usize, i64)>)],
    ) -> Self {
        let mut graph = DiGraph::new();
        for name in node_names(base, nodes, order) {
            let label = match name {
                NodeName::Power { base, exponent } => format!("<{base}<SUP>{exponent}</SUP>>"),
                plain => format!("\"{plain}\""),
            };
            graph.add_node(format!("label={label} group=line "));
        }
        for (number, (name, _)) in markings.iter().enumerate() {
            let look = "shape=box style=\"rounded,filled\" fillcolor=\"#e3ecf7\" color=\"#2166ac\"";
            graph.add_node(format!("marking={number} label=\"{}\" {look} ", escape(name)));
        }
        for (from, terms) in nodes.iter().chain(markings.iter().map(|marking| &marking.1)).enumerate() {
            for &(to, digit) in terms {
                graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), Look::Arc { digit });
            }
        }
        let look = "rankdir=RL ranksep=0.3 nodesep=0.3 ]\n    node [ shape=ellipse width=0.45 height=0.4 margin=0.03 ]";
        Self::with_looks(graph, &format!("graph [ britton={FORMAT} base={base} {look}"))
    }
}

impl fmt::Display for Dot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
        let body = petgraph::dot::Dot::with_attr_getters(
            &self.graph,
            &config,
            &|_, edge| edge.weight().to_string(),
            &|_, (_, attributes)| attributes.clone(),
        );
        write!(f, "digraph {{\n{}{body}{}", self.header, self.footer)?;
        if !self.legend.is_empty() {
            self.write_legend(f)?;
        } else if let Some(caption) = &self.caption {
            writeln!(f, "    label=\"{}\"", escape(caption))?;
        }
        f.write_char('}')
    }
}

impl TreeRepresentation {
    fn node_names(&self) -> Vec<NodeName> {
        node_names(self.base, &self.nodes, &Vec::from_iter(0..self.nodes.len()))
    }

    /// For each named marking that is a tower or minus one, what the drawings call it.
    pub(crate) fn tower_names(&self) -> Vec<Option<String>> {
        let names = self.node_names();
        let tower_name = |terms: &[(usize, i64)]| match *terms {
            [(node, digit @ (1 | -1))] if matches!(names[node], NodeName::Tower(_)) => {
                Some(format!("{}{}", if digit < 0 { "−" } else { "" }, names[node]))
            }
            _ => None,
        };
        self.markings().map(|(_, terms)| tower_name(terms)).collect()
    }

    /// Draws the circuit: signed arcs, short values, named markings, and each chain in a grey box.
    pub fn dot(&self) -> Dot {
        let order: Vec<usize> = (0..self.nodes.len()).collect();
        let mut dot = Dot::circuit(self.base, &self.nodes, &order, &self.markings);
        for chain in self.chains().filter(|chain| chain.len() > 1) {
            let members: String = chain.clone().map(|node| format!("{node}; ")).collect();
            let look = "label=\"\" style=\"rounded,filled\" color=\"#ececec\"";
            dot.footer += &format!("    subgraph cluster_{} {{ graph [ {look} ] {members}}}\n", chain.start);
        }
        dot
    }

    /// Draws the [ternary tree](Self::ternary_tree). An edge shows its digit and its node, and a
    /// box the markings that end there.
    pub fn ternary_dot(&self) -> Dot {
        let names = self.node_names();
        let marking = |&index: &usize| match index.checked_sub(self.nodes.len()) {
            Some(named) => escape(&self.markings[named].0),
            None => format!("Λ({})", names[index]),
        };
        let graph = self.ternary_tree().map(
            |_, ends| match ends.is_empty() {
                true => "shape=point width=0.07 height=0.07 ".into(),
                false => format!("label=\"{}\" ", ends.iter().map(marking).collect::<Vec<_>>().join(", ")),
            },
            |_, &(to, digit)| {
                let times = if digit.abs() == 1 { "" } else { "·" };
                format!(
                    "label=\" {}{times}{}\" {}",
                    signed(digit),
                    names[to],
                    if digit < 0 { NEGATIVE } else { "" }
                )
            },
        );
        let look = "node [ shape=box style=rounded height=0.3 width=0.3 ]";
        Dot::new(graph, &format!("graph [ picture=tree ordering=out ranksep=0.4 ]\n    {look}"))
    }
}

impl Dag {
    /// Draws the dag as it is, with these markings.
    ///
    /// # Errors
    /// For a marking with a foreign node or too large a digit.
    pub fn dot<'a, Name: Into<String>>(
        &self,
        markings: impl IntoIterator<Item = (Name, &'a Marking)>,
    ) -> Result<Dot> {
        let list = |marking: &Marking| marking.terms().map(|(node, digit)| (node.index(), digit)).collect();
        let nodes: Vec<Vec<_>> = self.nodes.iter().map(|node| list(&node.1)).collect();
        let named =
            |(name, marking): (Name, &Marking)| self.check(marking).map(|()| (name.into(), list(marking)));
        let markings = markings.into_iter().map(named).collect::<Result<Vec<_>>>()?;
        // A cycle is drawn too, without values.
        Ok(Dot::circuit(self.base(), &nodes, &self.bottom_up().unwrap_or_default(), &markings))
    }
}
