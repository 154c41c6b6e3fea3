//! A drawing of any kind, and its text.

use std::fmt::{self, Write};

use petgraph::dot::Config;
use petgraph::graph::DiGraph;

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
    pub(super) footer: String,
    caption: Option<String>,
    /// Names, each with the colour that stands for it.
    legend: Vec<(String, String)>,
}

/// The attributes of an edge. The arcs of a circuit are many, so theirs are written only on the way out.
#[derive(Clone, Debug)]
pub(super) enum Look {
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
pub(super) const NEGATIVE: &str = "color=\"#b2182b\" fontcolor=\"#b2182b\" style=dashed";
pub(super) const BASE_POINT: &str = "fillcolor=\"#ffe08a\" color=black";
/// Graphviz takes too long to lead edges around the vertices of a graph with more edges than this.
pub(super) const MOST_ROUTED_EDGES: usize = 400;

/// A colour for one of so many generators, unlike those of the others.
pub(super) fn colour(generator: usize, count: usize) -> String {
    const PALETTE: [&str; 6] = ["#2166ac", "#c51b2b", "#1b9e4b", "#e08a00", "#8e44ad", "#4d4d4d"];
    match PALETTE.get(generator) {
        Some(colour) if count <= PALETTE.len() => (*colour).into(),
        // Hue, saturation and value. Neighbours in hue differ in value.
        _ => format!("{:.4} 0.9 {}", generator as f64 / count as f64, [0.9, 0.55][generator % 2]),
    }
}

/// Text for use between double quotes, where Graphviz shows it as it is.
pub(super) fn escape(text: &str) -> String {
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

pub(super) fn signed(digit: i64) -> String {
    let sign = if digit < 0 { '−' } else { '+' };
    if digit.abs() == 1 { sign.into() } else { format!("{sign}{}", digit.abs()) }
}

impl Dot {
    pub(super) fn new(graph: DiGraph<String, String>, settings: &str) -> Self {
        Self::with_looks(graph.map_owned(|_, vertex| vertex, |_, edge| Look::Other(edge.into())), settings)
    }

    pub(super) fn with_looks(graph: DiGraph<String, Look>, settings: &str) -> Self {
        let header = format!(
            "    graph [ {FONT} ]\n    node [ {FONT} ]\n    edge [ {FONT} arrowsize=0.7 ]\n    {settings}\n"
        );
        Self { graph, header, footer: String::new(), caption: None, legend: Vec::new() }
    }

    /// The same drawing with a key beneath it, from pairs of a name and a colour.
    pub(super) fn with_legend(self, legend: Vec<(String, String)>) -> Self {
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
