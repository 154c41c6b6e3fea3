//! Drawing circuits, dags and ternary trees.

use std::fmt::{self, Write};

use num_traits::checked_pow;
use petgraph::dot::Config;
use petgraph::graph::{DiGraph, NodeIndex};

use super::FORMAT;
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
    graph: DiGraph<String, String>,
    /// Statements before and after the graph's own.
    header: String,
    footer: String,
    caption: Option<String>,
}

const FONT: &str = "fontname=\"Times\"";
const NEGATIVE: &str = "color=\"#b2182b\" fontcolor=\"#b2182b\" style=dashed";

/// Text for use between double quotes, where Graphviz shows it as it is.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (count, c) in text.chars().enumerate() {
        if count % 1024 == 1023 {
            // Graphviz refuses a long string without a break.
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

fn signed(digit: i64) -> String {
    let sign = if digit < 0 { '−' } else { '+' };
    if digit.abs() == 1 { sign.into() } else { format!("{sign}{}", digit.abs()) }
}

fn subscript(number: usize) -> String {
    number.to_string().bytes().filter_map(|digit| char::from_u32(0x2080 + u32::from(digit - b'0'))).collect()
}

fn arc(digit: i64) -> String {
    format!("digit={digit} label=\" {}\" {}", signed(digit), if digit < 0 { NEGATIVE } else { "" })
}

/// The exponent and the value of each node that comes after its successors, where they are short.
fn short_values(base: u64, nodes: &[Vec<(usize, i64)>], order: &[usize]) -> Vec<(Option<i64>, Option<i64>)> {
    let mut values: Vec<(Option<i64>, Option<i64>)> = vec![(None, None); nodes.len()];
    for &node in order {
        let add = |sum: i64, &(to, digit): &(usize, i64)| sum.checked_add(values[to].1?.checked_mul(digit)?);
        let exponent = nodes[node].iter().try_fold(0, add);
        let value = exponent.and_then(|exponent| checked_pow(base as i64, exponent.try_into().ok()?));
        values[node] = (exponent, value);
    }
    values
}

fn node_label(base: u64, index: usize, short: (Option<i64>, Option<i64>)) -> String {
    const SHORT: i64 = 1_000_000;
    match short {
        (_, Some(value)) if value < SHORT => format!("\"{value}\""),
        (Some(exponent), _) if exponent.abs() < SHORT * SHORT => format!("<{base}<SUP>{exponent}</SUP>>"),
        _ => format!("\"P{}\"", subscript(index)),
    }
}

impl Dot {
    pub(crate) fn new(graph: DiGraph<String, String>, settings: &str) -> Self {
        let header = format!(
            "    graph [ {FONT} ]\n    node [ {FONT} ]\n    edge [ {FONT} arrowsize=0.7 ]\n    {settings}\n"
        );
        Self { graph, header, footer: String::new(), caption: None }
    }

    /// The same drawing with a line of text beneath it.
    #[must_use]
    pub fn with_caption(self, caption: &str) -> Self {
        Self { caption: Some(escape(caption)), ..self }
    }

    fn circuit(
        base: u64,
        nodes: &[Vec<(usize, i64)>],
        order: &[usize],
        markings: &[(String, Vec<(usize, i64)>)],
    ) -> Self {
        let mut graph = DiGraph::new();
        for (index, short) in short_values(base, nodes, order).into_iter().enumerate() {
            graph.add_node(format!("label={} group=line ", node_label(base, index, short)));
        }
        for (number, (name, _)) in markings.iter().enumerate() {
            let look = "shape=box style=\"rounded,filled\" fillcolor=\"#e3ecf7\" color=\"#2166ac\"";
            graph.add_node(format!("marking={number} label=\"{}\" {look} ", escape(name)));
        }
        for (from, terms) in nodes.iter().chain(markings.iter().map(|marking| &marking.1)).enumerate() {
            for &(to, digit) in terms {
                graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), arc(digit));
            }
        }
        let look = "rankdir=RL ranksep=0.3 nodesep=0.3 ]\n    node [ shape=ellipse width=0.45 height=0.4 margin=0.03 ]";
        Self::new(graph, &format!("graph [ britton={FORMAT} base={base} {look}"))
    }
}

impl fmt::Display for Dot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
        let body = petgraph::dot::Dot::with_attr_getters(
            &self.graph,
            &config,
            &|_, edge| edge.weight().clone(),
            &|_, (_, attributes)| attributes.clone(),
        );
        write!(f, "digraph {{\n{}{body}{}", self.header, self.footer)?;
        if let Some(caption) = &self.caption {
            writeln!(f, "    label=\"{caption}\"")?;
        }
        f.write_char('}')
    }
}

impl TreeRepresentation {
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
        let order: Vec<usize> = (0..self.nodes.len()).collect();
        let values = short_values(self.base, &self.nodes, &order);
        let node = |index: usize| match values[index].1 {
            Some(value) if value < 1_000_000 => value.to_string(),
            _ => format!("P{}", subscript(index)),
        };
        let marking = |&index: &usize| match index.checked_sub(self.nodes.len()) {
            Some(named) => escape(&self.markings[named].0),
            None => format!("Λ({})", node(index)),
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
                    node(to),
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
