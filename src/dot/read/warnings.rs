//! Warnings about DOT that is read as documented, but was probably meant otherwise.

use super::graph::Target;
use super::lexer::digit_in;
use crate::limits::abridged;

/// No file gets more warnings than this.
const MOST: usize = 20;

/// An attribute that a circuit is read from.
struct Meaningful {
    name: &'static str,
    target: Target,
    /// Other names that a writer may guess for it. Graphviz has no use for any of them.
    guesses: &'static [&'static str],
    advice: &'static str,
}

const DIGIT: Meaningful = Meaningful {
    name: "digit",
    target: Target::Arc,
    guesses: &["sign", "signum", "negative", "neg", "minus", "coefficient", "coeff", "coef", "value"],
    advice: "an arc gets its sign or digit from `digit`, as in `a -> b [digit=-1]`",
};

const MEANINGFUL: [Meaningful; 4] = [
    DIGIT,
    Meaningful {
        name: "marking",
        target: Target::Vertex,
        guesses: &["mark", "marked", "marker"],
        advice: "a marking is a vertex with arcs to the marked nodes, as in `x [marking=0]; x -> a`",
    },
    Meaningful {
        name: "base",
        target: Target::Graph,
        guesses: &["q", "radix", "basis"],
        advice: "the base is set for the whole graph, outside all subgraphs, as in `graph [base=3]`",
    },
    Meaningful {
        name: "britton",
        target: Target::Graph,
        guesses: &[],
        advice: "the format is set for the whole graph, as in `graph [britton=1]`",
    },
];

impl Meaningful {
    /// Whether a name in lower case is this one, a slip of the pen for it, or a guess at it.
    fn resembles(&self, target: Target, name: &str) -> bool {
        let is_slip = name.len().abs_diff(self.name.len()) <= 1 && strsim::osa_distance(name, self.name) <= 1;
        // A `value` on a vertex is likely a note on what the node comes to.
        is_slip || (self.guesses.contains(&name) && (name != "value" || target == Target::Arc))
    }
}

/// The advice for an attribute that is ignored, if it looks meant for us.
fn advice(target: Target, name: &str, value: &str) -> Option<&'static str> {
    // Graphviz writes an empty value for an attribute that is absent.
    if value.is_empty() || MEANINGFUL.iter().any(|known| (known.target, known.name) == (target, name)) {
        return None;
    }
    let lower = name.to_ascii_lowercase();
    let is_label = ["label", "xlabel", "headlabel", "taillabel"].contains(&lower.as_str());
    let may_carry_a_sign = target == Target::Arc && name != "label" && (is_label || lower == "weight");
    if may_carry_a_sign && digit_in(value).is_some_and(i64::is_negative) {
        return Some(DIGIT.advice);
    }
    MEANINGFUL.iter().find(|known| known.resembles(target, &lower)).map(|known| known.advice)
}

/// The warnings of one text. Each kind is given once, at its first place.
#[derive(Debug)]
pub struct DotWarnings<'a> {
    source: &'a str,
    kinds: Vec<String>,
    pub sentences: Vec<String>,
}

impl<'a> DotWarnings<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, kinds: Vec::new(), sentences: Vec::new() }
    }

    fn add(&mut self, kind: String, at: Option<usize>, sentence: String) {
        if self.kinds.len() == MOST || self.kinds.contains(&kind) {
            return;
        }
        self.kinds.push(kind);
        let place = at.map_or(String::new(), |at| {
            let before = &self.source[..at];
            format!("line {}: ", 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count())
        });
        self.sentences.push(place + &sentence.replace(char::is_control, " "));
    }

    pub fn check_attribute(&mut self, target: Target, name: &str, value: &str, at: usize) {
        let Some(advice) = advice(target, name, value) else { return };
        let owner = match target {
            Target::Graph => "the graph",
            Target::Subgraph => "a subgraph",
            Target::Vertex => "a vertex",
            Target::Arc => "an arc",
        };
        let sentence = format!("`{name}={}` on {owner} is ignored; {advice}", abridged(value));
        self.add(format!("{name} on {owner}"), Some(at), sentence);
    }

    pub fn irregular_word(&mut self, word: &str, at: usize) {
        let word = abridged(word);
        let sentence =
            format!("`{word}` is read as one word, which Graphviz does only if it is written \"{word}\"");
        self.add("irregular word".into(), Some(at), sentence);
    }

    pub fn misleading_label(&mut self, arc: &str, digit: i64, shown: i64) {
        let sentence = format!(
            "{arc} counts with its digit {digit}, though its label shows {shown}; change `digit` to change the arc"
        );
        self.add("misleading label".into(), None, sentence);
    }
}
