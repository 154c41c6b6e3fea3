//! What DOT files are read as, what they are warned of, and what the drawings show.

use britton::{
    AnyGroup, Budget, Circuit, Dag, DotFile, GraphOfGroups, Group, Limit, Parse, Spell, Spheres, Subgroups,
};

use crate::common::group;

fn parse(text: &str) -> britton::Result<DotFile> {
    DotFile::parse(text, &Budget::default())
}

fn values(text: &str) -> String {
    let file = parse(text).unwrap();
    let circuit = Circuit::new(file.dag.base(), &Budget::default()).unwrap();
    let reduction = circuit.extend_tree(&file.dag).unwrap();
    file.markings
        .iter()
        .map(|(name, marking)| format!("{name} = {}", reduction.value(marking).unwrap()))
        .collect()
}

#[test]
fn the_whole_grammar_is_read() {
    for (body, expected) in [
        ("subgraph s { edge [digit=-1] } m [marking=0]; subgraph s { m -> a }", "m = -1"),
        ("subgraph s { edge [digit=-1] } m [marking=0]; { subgraph s { m -> a } }", "m = 1"),
        (r#"x [marking=0]; "\alpha" -> z; x -> alpha"#, "x = 1"),
        (r#""\alpha" [marking=0]"#, r"\alpha = 0"),
        (r#"x [marking=0 label="\N\\\beta&#33;"]"#, r"x\\beta! = 0"),
        ("one\n edge [color=red]\n x [marking=0] [label=\"x\"]\n x -> one:n", "x = 1"),
        ("x [marking=0]; x -> {a b}; b, c -> a", "x = 3"),
        (r#"x [marking=0]; x -> "t" + "wo"; two -> one"#, "x = 2"),
        ("x [marking=0]; x -> a [key=1]; x -> a [key=1 digit=-1]", "x = -1"),
    ] {
        let text = format!("digraph {{ {body} }}");
        assert_eq!(values(&text), expected, "{text}");
        assert_eq!(parse(&text).unwrap().warnings, [""; 0], "{text}");
    }
}

#[test]
fn broken_syntax_is_placed_and_named() {
    for (text, cause) in [
        ("digraph { x -> a; a - b }", "column 21: an arc is written `->`"),
        ("digraph { a -b }", "an arc is written `->`"),
        ("digraph { a -- b }", "arcs are directed"),
        ("digraph { a -> b [digit=+1] }", "needs double quotes"),
        ("digraph { a -> node }", "needs double quotes"),
        ("digraph { a [marking] }", "expected `=`"),
        ("digraph { a -> b\n", "line 1, column 17: expected a statement or `}`, but the text ends"),
        ("digraph { a } b", "nothing after the graph"),
    ] {
        let message = parse(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn what_looks_meant_for_us_is_ignored_with_one_warning() {
    for (body, warning) in [
        ("\nx -> a [sign=-1]; b -> a [sign=-1]", "line 2: `sign=-1` on an arc is ignored"),
        ("x -> a [Digit=-1]", "`Digit=-1` on an arc"),
        ("edge [digt=-1] x -> a", "`digt=-1` on an arc"),
        ("x -> a [weight=-1]", "`weight=-1` on an arc"),
        ("x -> a [xlabel=\"-\"]", "`xlabel=-` on an arc"),
        ("x -> a; a [digit=-1]", "`digit=-1` on a vertex"),
        ("x -> a [marking=1]", "`marking=1` on an arc"),
        ("x -> a; { a } [marking=1]", "`marking=1` on a subgraph"),
        ("x -> a; { base=3 }", "`base=3` on a subgraph"),
        ("x -> a; q=3", "`q=3` on the graph"),
        ("x -> a [digit=1 label=\"-\"]", "x -> a counts with its digit 1"),
        ("x -> 2a", "`2a` is read as one word"),
    ] {
        let text = format!("digraph {{ x [marking=0] {body} }}");
        assert_eq!(values(&text), "x = 1", "{text}");
        let warnings = parse(&text).unwrap().warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(warning), "{text}: {warnings:?}");
    }
    let clean = "digraph { margin=0 a [margin=1 value=2 sign=\"\"] a -> b [weight=2 dir=back label=\"-\"] }";
    assert_eq!(parse(clean).unwrap().warnings, [""; 0]);
    let circuit = Circuit::new(10, &Budget::default()).unwrap();
    let tree = circuit.tree_representation([("x", &circuit.parse("tower(5) - 4321").unwrap())]).unwrap();
    assert_eq!(parse(&tree.dot().to_string()).unwrap().warnings, [""; 0]);
}

#[test]
fn a_short_file_that_stands_for_much_keeps_to_the_budget() {
    let names: String = (0..3000).map(|index| format!("v{index} ")).collect();
    let long = "x".repeat(50_000);
    for body in [
        format!("{{ {names} }} -> {{ {names} }}"),
        format!("{}{names}{}", "{".repeat(99), "}".repeat(99)),
        format!("node [marking=0 label={long}] {names}"),
        format!("{long} [marking=0 label=\"{}\"]", "\\N".repeat(10_000)),
    ] {
        let budget = Budget::new(4 << 20);
        let refusal = DotFile::parse(&format!("digraph {{ {body} }}"), &budget).unwrap_err();
        assert_eq!((refusal.limit(), budget.used_memory()), (Some(Limit::Memory), 0));
    }
}

#[test]
fn nodes_have_the_same_names_in_every_drawing() {
    for (base, towers) in [(2, ["65536", "τ(5)", "τ(7)"]), (3, ["27", "τ(3)", "τ(7)"])] {
        let circuit = Circuit::new(base, &Budget::default()).unwrap();
        let tree = circuit.tree_representation([("x", &circuit.tower(7).unwrap())]).unwrap();
        let dag = Dag::from(&tree).dot::<&str>([]).unwrap();
        for drawing in [tree.dot(), tree.ternary_dot(), dag].map(|dot| dot.to_string()) {
            assert!(towers.iter().all(|name| drawing.contains(name)), "{drawing}");
            assert!(!drawing.contains("τ(8)") && !drawing.contains('P'), "{drawing}");
        }
    }
    let circuit = Circuit::default();
    let tree = circuit.tree_representation([("x", &circuit.parse("2^(tower(6) + 1)").unwrap())]).unwrap();
    assert!(!tree.dot().to_string().contains("τ(7)"));
}

#[test]
fn a_caption_spells_small_exponents_and_towers() {
    let free = group("free(2)");
    let word = free.word(&free.parse("x1^5 x2^-1 x1^-tower(6) x2^(2^70) x1^5 x2").unwrap()).unwrap();
    let drawing = word.dot(&free).unwrap().to_string();
    assert!(drawing.contains(r"x1⁵ x2⁻¹ x1^−τ(6) x2^e3 x1⁵ x2\ne1 = 5,  e2 = −τ(6)"), "{drawing}");
    assert_eq!(values(&drawing), "e1 = 5e2 = -tower(6)e3 = 1180591620717411303424");
}

#[test]
fn a_ball_has_a_legend_an_identity_and_one_line_for_an_involution() {
    let modular = group("<s, u | s^2, u^3>");
    let ball = Spheres::new(&modular).unwrap().into_ball(1).unwrap();
    let drawing = ball.dot(&modular.generators()).to_string();
    let count = |text: &str| drawing.matches(text).count();
    // The line from 1 to s, and the triangle of u.
    assert_eq!((count("->"), count("dir=none"), count("shape=circle"), count("BGCOLOR")), (4, 1, 1, 2));
}

/// The drawing of a subgroup, as the attributes of its vertices and its edges (from, to, attributes).
fn folded(text: &str, generators: &[&str]) -> (Vec<String>, Vec<(usize, usize, String)>) {
    let group = group(text);
    let drawing = group.subgroup_of(generators).unwrap().dot(&group).unwrap().to_string();
    assert!(parse(&drawing).unwrap_err().to_string().contains("picture of a subgroup"));
    let (mut vertices, mut edges) = (Vec::new(), Vec::new());
    for (head, look) in drawing.lines().filter_map(|line| line.trim().split_once(" [")) {
        if let Some((from, to)) = head.split_once(" -> ") {
            edges.push((from.parse().unwrap(), to.parse().unwrap(), look.into()));
        } else if head.parse::<usize>().is_ok() {
            vertices.push(look.into());
        }
    }
    (vertices, edges)
}

#[test]
fn a_subgroup_of_a_free_group_is_drawn_as_its_stallings_graph() {
    // The kernel of x1 ↦ 1, x2 ↦ 0 in Z/3 has a triangle of x1, with a loop of x2 at each corner.
    let (vertices, edges) = folded("free(2)", &["x1^-3", "x2", "x1 X2 X1", "X1 x2 x1"]);
    let marked: Vec<bool> = vertices.iter().map(|look| look.contains("peripheries=2")).collect();
    assert_eq!(marked, [true, false, false]);
    assert!(vertices.iter().all(|look| !look.contains("label")));
    assert_eq!(edges.len(), 6);
    for vertex in 0..3 {
        let mut leaving: Vec<_> = edges.iter().filter(|edge| edge.0 == vertex).collect();
        leaving.sort_by_key(|edge| edge.1 == vertex);
        let [side, own] = leaving[..] else { panic!("{edges:?}") };
        assert!(side.1 != vertex && side.2.contains("\" x1 \"") && side.2.contains("#2166ac"), "{side:?}");
        assert!(own.1 == vertex && own.2.contains("\" x2 \"") && own.2.contains("#c51b2b"), "{own:?}");
    }
}

#[test]
fn a_folded_graph_shows_its_vertex_groups() {
    // This subgroup of index 2 in Z/2 * Z/3 is Z/3 * Z/3, so its graph is a tree with two such vertices.
    let (vertices, edges) = folded("psl2z", &["u", "s u s"]);
    assert_eq!(vertices.iter().filter(|look| look.contains("⟨u")).count(), 2, "{vertices:?}");
    assert!(vertices.iter().all(|look| !look.contains("⟨s")));
    assert_eq!(edges.len() + 1, vertices.len());
}

#[test]
fn a_vertex_shows_which_group_it_is() {
    let extension = group("<a, b, s | a^2, b^3, (ab)^2, s b S = B>").dot().to_string();
    assert!(extension.contains("⟨a, b⟩\\nfinite group of order 6"), "{extension}");

    let mut graph = GraphOfGroups::builder();
    let [left, right] = ["bs(1,2)", "<x, y | x^2, y^3, (xy)^2>"].map(|text| graph.vertex(group(text)));
    graph.edge(left, right, [("1", "1")]).unwrap();
    let drawing = AnyGroup::new(graph.build().unwrap()).unwrap().dot().to_string();
    assert_eq!(drawing.matches("->").count(), 1, "{drawing}");
    assert!(drawing.contains("bs(1,2)") && drawing.contains("order 6"), "{drawing}");
}
