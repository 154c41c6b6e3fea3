//! The reader of DOT against Graphviz itself, and the drawings as Graphviz lays them out.
//!
//! These tests are skipped where Graphviz is not installed.

use std::collections::{BTreeSet, HashMap};
use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

use britton::{Budget, DotFile, Group, Spheres};

use crate::common::{Random, cases, group};

fn is_installed() -> bool {
    let absent =
        Command::new("nop").stdin(Stdio::null()).output().is_err_and(|e| e.kind() == ErrorKind::NotFound);
    if absent {
        eprintln!("skipped: Graphviz is not installed");
    }
    !absent
}

/// What a program of Graphviz prints for a short text, unless it reports an error.
fn graphviz(program: &str, arguments: &[&str], text: &str) -> Option<String> {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let failed = !output.status.success() || String::from_utf8_lossy(&output.stderr).contains("Error");
    (!failed).then(|| String::from_utf8(output.stdout).unwrap())
}

/// A circuit by the names of its vertices.
#[derive(Debug, Default, PartialEq)]
struct Meaning {
    nodes: BTreeSet<String>,
    markings: BTreeSet<String>,
    arcs: BTreeSet<(String, String, i64)>,
}

fn our_meaning(text: &str) -> britton::Result<Meaning> {
    let file = DotFile::parse(text, &Budget::default())?;
    let mut meaning = Meaning::default();
    let mut sources = file.markings.clone();
    meaning.markings.extend(sources.iter().map(|(name, _)| name.clone()));
    meaning.nodes.extend(file.node_names.iter().cloned());
    for node in file.dag.nodes() {
        sources.push((file.node_names[node.index()].clone(), file.dag.successors(node)?.clone()));
    }
    for (from, marking) in sources {
        for (to, digit) in marking.terms() {
            meaning.arcs.insert((from.clone(), file.node_names[to.index()].clone(), digit));
        }
    }
    Ok(meaning)
}

/// The same from Graphviz's own list of vertices and arcs, or `None` where they make no dag.
fn graphviz_meaning(text: &str) -> Option<Meaning> {
    let script = r#"N { printf("%s|%s\n", $.name, aget($, "marking")); }
        E { printf("%s|%s|%s|%s\n", $.tail.name, $.head.name, aget($, "digit"), aget($, "label")); }"#;
    let (mut meaning, mut ends) = (Meaning::default(), BTreeSet::new());
    for line in graphviz("gvpr", &["-q", script], text).unwrap().lines() {
        let is_new = match line.split('|').collect::<Vec<_>>()[..] {
            [name, ""] => meaning.nodes.insert(name.into()),
            [name, _] => meaning.markings.insert(name.into()),
            [from, to, digit, label] => {
                let digit = digit.parse().or(label.parse()).unwrap_or(1);
                meaning.arcs.insert((from.into(), to.into(), digit));
                ends.insert((from.to_owned(), to.to_owned()))
            }
            _ => panic!("{line}"),
        };
        if !is_new {
            return None;
        }
    }
    ends.iter().all(|(_, to)| meaning.nodes.contains(to)).then_some(meaning)
}

/// Writes random DOT, token by token.
struct Writer {
    random: Random,
    tokens: Vec<&'static str>,
    strict: bool,
}

impl Writer {
    /// Writes one of the choices, each of which is a list of tokens with spaces between.
    fn one_of(&mut self, choices: &[&'static str]) {
        self.tokens.extend(self.random.pick(choices).split_whitespace());
    }

    fn vertices(&mut self) {
        loop {
            self.one_of(&[
                "a",
                "\"a\"",
                "<a>",
                "b",
                "c",
                "d",
                "_e1",
                "größe",
                "7",
                "-1.5",
                ".5",
                "alpha",
                r#""\alpha""#,
                r#""al" + "pha""#,
                r#""q\"""#,
                "\"node\"",
                "nodes",
                "\"{\"",
                "\"//\"",
                "<<i>x</i>>",
            ]);
            self.one_of(&["", "", "", "", "", "", ": n", ": \"p\" : sw"]);
            if self.random.below(6) > 0 {
                return;
            }
            self.one_of(&[","]);
        }
    }

    fn end(&mut self, depth: usize) {
        if depth == 0 || self.random.below(4) > 0 {
            return self.vertices();
        }
        self.subgraph(depth);
    }

    fn subgraph(&mut self, depth: usize) {
        self.one_of(&["", "subgraph", "subgraph s", "subgraph s", "SubGraph \"s\"", "subgraph cluster_t"]);
        self.body(depth - 1, 3);
    }

    fn lists(&mut self, attributes: &[&'static str]) {
        for _ in 0..1 + self.random.below(4) / 3 {
            self.one_of(&["["]);
            for _ in 0..self.random.below(3) {
                self.one_of(attributes);
                self.one_of(&["", ",", ";"]);
            }
            self.one_of(&["]"]);
        }
    }

    fn body(&mut self, depth: usize, most: usize) {
        const VERTEX: [&str; 4] = ["marking = 0", "marking = \"\"", "shape = box", "color = \"red\""];
        const ARC: [&str; 7] = [
            "digit = -1",
            "digit = 2",
            "\"digit\" = \"-\" + \"3\"",
            "digit = \"\"",
            "label = 4",
            "label = <-5>",
            "color = red",
        ];
        self.one_of(&["{"]);
        for _ in 0..self.random.below(most + 1) {
            match self.random.below(12) {
                0 => self.one_of(&["rankdir = LR", "graph [ rank = same ]", "GRAPH [ ] [ ]"]),
                1 => {
                    self.one_of(&["node", "Node"]);
                    self.lists(&VERTEX);
                }
                2 | 3 => {
                    self.one_of(&["edge", "EDGE"]);
                    self.lists(&ARC);
                }
                4 => {
                    self.end(depth);
                    self.lists(&VERTEX);
                }
                5 => self.end(depth),
                6 | 7 if depth > 0 => self.subgraph(depth),
                _ => {
                    self.end(depth);
                    for _ in 0..1 + self.random.below(4) / 3 {
                        self.one_of(&["->"]);
                        self.end(depth);
                    }
                    if self.random.below(2) == 0 {
                        self.lists(&ARC);
                    }
                    if !self.strict {
                        self.one_of(&["", "[ key = k ]"]);
                    }
                }
            }
            self.one_of(&["", ";"]);
        }
        self.one_of(&["}"]);
    }

    fn graph(seed: u64) -> Self {
        let mut writer =
            Self { random: Random::new(seed), tokens: Vec::new(), strict: seed.is_multiple_of(2) };
        writer.one_of(if writer.strict {
            &["strict digraph", "STRICT DiGraph G"]
        } else {
            &["digraph", "digraph \"G\""]
        });
        let start = writer.tokens.len();
        writer.body(2, 7);
        writer.tokens.splice(start + 1..start + 1, ["base", "=", "10"]);
        writer
    }

    fn text(&mut self) -> String {
        let gaps = [" ", " ", " ", " ", "\n", "\t", "\r\n", " /* -> { */ ", " // \"\n", "\n# note\n"];
        self.tokens.iter().flat_map(|token| [token, *self.random.pick(&gaps)]).collect()
    }
}

#[test]
fn random_files_mean_what_they_mean_to_graphviz() {
    if !is_installed() {
        return;
    }
    let (files, mut arcs) = (cases(100, 400), 0);
    for seed in 0..files as u64 {
        let text = Writer::graph(seed).text();
        let meaning = graphviz_meaning(&text);
        assert_eq!(our_meaning(&text).ok(), meaning, "{text}");
        // `nop` does not always keep the meaning, so its output is put to Graphviz again.
        let rewritten = graphviz("nop", &[], &text).unwrap();
        assert_eq!(our_meaning(&rewritten).ok(), graphviz_meaning(&rewritten), "{rewritten}");
        arcs += meaning.map_or(0, |meaning| meaning.arcs.len());
    }
    assert!(arcs > files, "{arcs}");
}

#[test]
fn damaged_files_are_syntax_errors_exactly_where_nop_says_so() {
    if !is_installed() {
        return;
    }
    let mut verdicts = [0, 0];
    for seed in 0..500 {
        let mut writer = Writer::graph(seed);
        let place = 1 + writer.random.below(writer.tokens.len() - 1);
        let stray = ["->", "--", "-", "[", "]", "=", ",", ":", "+", "{", "x", "\"y\"", "node", "subgraph"];
        match writer.random.below(3) {
            0 => _ = writer.tokens.remove(place),
            1 => writer.tokens[place] = *writer.random.pick(&stray),
            _ => writer.tokens.insert(place, *writer.random.pick(&stray)),
        }
        // Unlike Graphviz, the reader passes over a spare `;` and takes a bare `-` as a value.
        let is_lenient = |pair: &[&str]| matches!(pair, ["{" | ";", ";"] | ["=", "-"]);
        let text = writer.text();
        let is_syntax_error = match our_meaning(&text) {
            Err(britton::Error::Located(_)) => true,
            // A repeated arc is reported before the rest is read.
            Err(error) if error.to_string().contains("twice") => continue,
            _ => false,
        };
        if !writer.tokens.windows(2).any(is_lenient) {
            assert_eq!(is_syntax_error, graphviz("nop", &[], &text).is_none(), "{text}");
            verdicts[usize::from(is_syntax_error)] += 1;
        }
    }
    assert!(verdicts[0] > 30 && verdicts[1] > 200, "{verdicts:?}");
}

#[test]
fn the_plane_is_laid_out_flat() {
    if !is_installed() {
        return;
    }
    let plane = group("bs(1,1)");
    for radius in 2..7 {
        let ball = Spheres::new(&plane).unwrap().into_ball(radius).unwrap();
        let layout = graphviz("dot", &["-Tplain"], &ball.dot(&plane.generators()).to_string()).unwrap();
        let mut places = HashMap::<usize, [f64; 2]>::new();
        for line in layout.lines() {
            if let ["node", index, x, y, ..] = line.split(' ').collect::<Vec<_>>()[..] {
                places.insert(index.parse().unwrap(), [x.parse().unwrap(), y.parse().unwrap()]);
            }
        }
        // In a flat grid, all arrows of one generator point about the same way.
        let mut first = HashMap::new();
        for edge in ball.graph.raw_edges() {
            let (from, to) = (places[&edge.source().index()], places[&edge.target().index()]);
            let way = [to[0] - from[0], to[1] - from[1]];
            let model: [f64; 2] = *first.entry(edge.weight).or_insert(way);
            assert!(way[0] * model[0] + way[1] * model[1] > 0.0, "radius {radius}");
        }
    }
}

#[test]
fn graphviz_accepts_a_ball_with_any_names_and_caption() {
    if !is_installed() {
        return;
    }
    for (name, radius) in
        [("cyclic(1)", 0), ("cyclic(1)", 2), ("cyclic(2)", 1), ("free(1)", 1), ("free(9)", 1)]
    {
        let ball = Spheres::new(&group(name)).unwrap().into_ball(radius).unwrap();
        let dot = ball.dot(&["<&\"\\N>"]).with_caption(&"a < b & \"c\"\n".repeat(100));
        let picture = graphviz("dot", &["-Tsvg"], &dot.to_string()).unwrap();
        assert_eq!(picture.matches("a &lt; b &amp; &quot;c&quot;").count(), 100, "{dot}");
    }
}
