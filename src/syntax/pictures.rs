//! Drawings that have words in them.

use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{escape, superscript};
use crate::word::WordPrinter;
use crate::{Ball, Dot, Group, Integer, Result, Word};

/// An exponent below this in absolute value is written into a caption.
const SHORT: u64 = 1_000_000;
/// What a syllable takes while its word is drawn, beside its text, which is held in so many copies.
const SYLLABLE_BYTES: usize = 96;
const CAPTION_COPIES: usize = 4;
/// A line of a caption has so many items.
const LINE: usize = 16;
/// A ball with at most so many elements is laid out in another way.
const SMALL_BALL: usize = 20;
/// Graphviz takes too long to lead edges around the vertices of a ball with more edges than this.
const MOST_ROUTED_EDGES: usize = 400;

/// An exponent as it follows its generator.
fn raised(exponent: i64) -> String {
    if exponent == 1 { String::new() } else { superscript(exponent) }
}

/// A word as it would be printed in a paper, as far as its exponents allow.
fn typeset(printer: &WordPrinter, word: &Word) -> String {
    let mut syllables = Vec::new();
    for (generator, exponent) in word.syllables() {
        let power = match exponent.as_inline() {
            Some(short) => raised(short),
            None => match exponent.to_string() {
                text if text.contains(":=") => return with_tau(&printer.display(word).to_string()),
                text if text.contains([' ', '^']) => format!("^({})", with_tau(&text)),
                text => format!("^{}", with_tau(&text)),
            },
        };
        syllables.push(format!("{}{power}", printer.name(*generator)));
    }
    if syllables.is_empty() { "1".into() } else { syllables.join(" ") }
}

fn with_tau(text: &str) -> String {
    text.replace("tower(", "τ(").replace('-', "−")
}

fn in_lines(items: &[String], separator: &str) -> Vec<String> {
    items.chunks(LINE).map(|line| line.join(separator)).collect()
}

impl Word {
    /// Draws the circuit of the exponents other than ±1, as markings e1, e2, ..., with the word as
    /// the caption. There, small exponents and towers are written out, and the others are named.
    ///
    /// # Errors
    /// A limit.
    pub fn dot(&self, group: &impl Group) -> Result<Dot> {
        let (circuit, printer) = (group.circuit(), WordPrinter::new(group.generators()));
        let mut lease = circuit.budget().lease();
        lease.resize(self.len().saturating_mul(SYLLABLE_BYTES))?;
        let (mut index, mut markings) = (FxHashMap::<Integer, usize>::default(), Vec::new());
        let mut marking_of_syllable = Vec::new();
        for (_, exponent) in self.syllables().iter() {
            circuit.budget().round()?;
            if matches!(exponent.as_inline(), Some(1 | -1)) {
                marking_of_syllable.push(None);
                continue;
            }
            let marking = index.entry(circuit.import(exponent)?).or_insert_with_key(|exponent| {
                markings.push((format!("e{}", markings.len() + 1), exponent.clone()));
                markings.len() - 1
            });
            marking_of_syllable.push(Some(*marking));
        }
        let tree = circuit.tree_representation(markings.iter().map(|(name, exponent)| (name, exponent)))?;

        // How each marking is written in the word, and a key to those that are not written by name.
        let (mut powers, mut key) = (Vec::new(), Vec::new());
        for ((name, exponent), tower) in markings.iter().zip(tree.tower_names()) {
            if let Some(short) = exponent.as_inline().filter(|value| value.unsigned_abs() < SHORT) {
                powers.push(raised(short));
                key.push(format!("{name} = {short}").replace('-', "−"));
            } else {
                powers.push(format!("^{}", tower.as_ref().unwrap_or(name)));
                key.extend(tower.map(|tower| format!("{name} = {tower}")));
            }
        }
        let mut syllables = Vec::new();
        for ((generator, exponent), marking) in self.syllables().iter().zip(marking_of_syllable) {
            circuit.budget().round()?;
            let power = marking.map_or_else(|| raised(exponent.sign() as i64), |at| powers[at].clone());
            let text = format!("{}{power}", printer.name(*generator));
            lease.resize(lease.bytes() + CAPTION_COPIES * text.len())?;
            syllables.push(text);
        }
        if syllables.is_empty() {
            syllables.push("1".into());
        }
        let lines = [in_lines(&syllables, " "), in_lines(&key, ",  ")].concat();
        Ok(tree.dot().with_caption(&lines.join("\n")))
    }
}

/// A colour for one of so many generators, unlike those of the others.
fn colour(generator: usize, count: usize) -> String {
    const PALETTE: [&str; 6] = ["#2166ac", "#c51b2b", "#1b9e4b", "#e08a00", "#8e44ad", "#4d4d4d"];
    match PALETTE.get(generator) {
        Some(colour) if count <= PALETTE.len() => (*colour).into(),
        // Hue, saturation and value. Neighbours in hue differ in value.
        _ => format!("{:.4} 0.9 {}", generator as f64 / count as f64, [0.9, 0.55][generator % 2]),
    }
}

impl Ball {
    /// Draws the ball, with the normal forms over these names and the identity highlighted.
    ///
    /// Each generator has a colour, which a legend explains. The two arrows of an involution are
    /// drawn as one line without a head.
    pub fn dot(&self, names: &[impl AsRef<str>]) -> Dot {
        let printer = WordPrinter::new(names.iter().map(|name| name.as_ref().to_owned()).collect());
        let mut graph = DiGraph::new();
        for form in self.graph.node_weights() {
            let is_identity = form.word().syllables().is_empty();
            let look =
                if is_identity { "shape=circle fillcolor=\"#ffe08a\" color=black penwidth=1.5 " } else { "" };
            graph.add_node(format!("label=\"{}\" {look}", escape(&typeset(&printer, form.word()))));
        }
        let count = self.generators.len();
        let arrows: FxHashSet<_> =
            self.graph.edge_references().map(|edge| (edge.source(), edge.target(), *edge.weight())).collect();
        for edge in self.graph.edge_references() {
            let (from, to, generator) = (edge.source(), edge.target(), *edge.weight());
            let both_ways = from != to && arrows.contains(&(to, from, generator));
            if !both_ways || from < to {
                let head = if both_ways { "dir=none " } else { "" };
                graph.add_edge(from, to, format!("color=\"{}\" {head}", colour(generator, count)));
            }
        }

        // From a random start the layout often ends up folded. `start=self` starts from the distances,
        // which fails only on small graphs. Those unfold from a circle.
        let start = if graph.node_count() <= SMALL_BALL { "mode=KK start=regular" } else { "start=self" };
        let routed = graph.edge_count() <= MOST_ROUTED_EDGES;
        let settings = [
            &format!(
                "graph [ picture=ball layout=neato {start} overlap=scale sep=\"+8\" splines={routed} outputorder=edgesfirst ]"
            ),
            "node [ shape=box style=\"rounded,filled\" fillcolor=white color=gray width=0 height=0 margin=0.04 fontsize=11 ]",
            "edge [ penwidth=1.2 ]",
        ];
        let entry = |(generator, word)| (typeset(&printer, word), colour(generator, count));
        Dot::new(graph, &settings.join("\n    "))
            .with_legend(self.generators.iter().enumerate().map(entry).collect())
    }
}
