//! Unreduced dags, ExtendTree and DOT, against exact arithmetic.

use britton::{Budget, Circuit, Dag, DotFile, Error, Integer, Limit, Marking, NodeId, TreeRepresentation};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use petgraph::graph::DiGraph;

use crate::common::{Random, check};

fn random_marking(dag: &Dag, weight: usize, random: &mut Random) -> Marking {
    let mut nodes: Vec<NodeId> = dag.nodes().collect();
    random.shuffle(&mut nodes);
    nodes.into_iter().take(random.below(weight + 1)).map(|node| (node, [1, 1, -1][random.below(3)])).collect()
}

/// Adds nodes whose exponents are not negative.
fn grow(dag: &mut Dag, nodes: usize, random: &mut Random) {
    for _ in 0..nodes {
        let successors = random_marking(dag, 3, random);
        let negative =
            Circuit::default().extend_tree(dag).unwrap().value(&successors).unwrap().sign().is_lt();
        dag.add_node(if negative { -successors } else { successors }).unwrap();
    }
}

/// Exact values, scaled by 2^SCALE so that fractions are integers too. `None` where a value is
/// irrational or too large.
const SCALE: i64 = 200;

fn exact(values: &[Option<BigInt>], marking: &Marking) -> Option<BigInt> {
    marking.terms().map(|(node, digit)| Some(values[node.index()].clone()? * digit)).sum()
}

fn exact_nodes(dag: &Dag) -> Vec<Option<BigInt>> {
    let mut values = Vec::new();
    for node in dag.nodes() {
        let exponent = exact(&values, dag.successors(node).unwrap())
            .filter(|e| e.trailing_zeros().is_none_or(|z| z >= SCALE as u64));
        let exponent =
            exponent.and_then(|exponent| (exponent >> SCALE).to_i64()).filter(|e| (-SCALE..3000).contains(e));
        values.push(exponent.map(|exponent| BigInt::from(1) << (exponent + SCALE)));
    }
    values
}

fn size(tree: &TreeRepresentation) -> (usize, usize) {
    (tree.node_count(), tree.chains().count())
}

const NO_MARKINGS: [(&str, &Marking); 0] = [];

#[test]
fn the_test_for_power_circuits_agrees_with_exact_rationals() {
    let (mut random, mut verdicts) = (Random::new(1), [0, 0]);
    for _ in 0..2000 {
        let mut dag = Dag::default();
        for _ in 0..random.below(9) {
            dag.add_node(random_marking(&dag, 3, &mut random)).unwrap();
        }
        let values = exact_nodes(&dag);
        let exponent = |node: NodeId| exact(&values, dag.successors(node).unwrap());
        match Circuit::default().extend_tree(&dag) {
            Ok(reduction) => {
                verdicts[0] += 1;
                for (node, exponent) in dag.nodes().filter_map(|node| Some((node, exponent(node)?))) {
                    assert!(!exponent.is_negative());
                    assert_eq!(reduction.exponent(node).unwrap(), Integer::from(exponent >> SCALE));
                }
            }
            Err(Error::NotPowerCircuit(node)) => {
                verdicts[1] += 1;
                assert!(
                    exponent(dag.nodes().nth(node).unwrap()).is_none_or(|exponent| exponent.is_negative())
                );
            }
            Err(other) => panic!("{other}"),
        }
    }
    assert!(verdicts[0] > 200 && verdicts[1] > 200, "{verdicts:?}");
}

#[test]
fn extend_tree_keeps_values_and_the_theorems_bounds() {
    fn property(seed: u64, paper: bool) {
        let (mut random, mut dag) = (Random::new(seed), Dag::default());
        let circuit = Circuit::with_inline_digits(2, &Budget::default(), if paper { 0 } else { 63 }).unwrap();
        let first = random.below(25);
        grow(&mut dag, first, &mut random);
        let old_marking = random_marking(&dag, 6, &mut random);
        let old = circuit.extend_tree(&dag).unwrap();
        circuit.collect_garbage();
        let old_value = old.value(&old_marking).unwrap();
        let old_tree = old.tree_representation([("m", &old_marking)]).unwrap();
        assert!(old_tree.node_count() <= 3 * first);

        let (mut extended, added) = (Dag::from(&old_tree), 1 + random.below(12));
        grow(&mut extended, added, &mut random);
        let marking = random_marking(&extended, 8, &mut random);
        let new = circuit.extend_tree(&extended).unwrap();
        let tree = new.tree_representation([("m", &marking)]).unwrap();
        let ((before, chains_before), (after, chains_after)) = (size(&old_tree), size(&tree));
        assert!(after + chains_after <= before + 3 * added + chains_before);
        assert!(tree.markings().next().unwrap().1.len() <= marking.weight());

        let nodes: Vec<NodeId> = extended.nodes().collect();
        let same: Marking =
            old_tree.markings().next().unwrap().1.iter().map(|&(node, digit)| (nodes[node], digit)).collect();
        assert_eq!(new.value(&same).unwrap(), old_value);
        assert_eq!(old.value(&old_marking).unwrap(), old_value);
        assert!(new.is_compact(&same).unwrap());
        if let Some(value) = exact(&exact_nodes(&extended), &marking) {
            assert_eq!(new.value(&marking).unwrap(), (value >> SCALE).into());
        }

        // The tree representation, as the definition has it.
        let reduced = Dag::from(&tree);
        let exponents = circuit.extend_tree(&reduced).unwrap();
        let exponents: Vec<Integer> = reduced.nodes().map(|node| exponents.exponent(node).unwrap()).collect();
        for (node, pair) in exponents.windows(2).enumerate() {
            assert!(pair[0] < pair[1]);
            assert_eq!(tree.doubles()[node], &pair[0] + 1 == pair[1]);
        }
        assert!(nodes.iter().all(|&node| exponents.contains(&new.exponent(node).unwrap())));
        assert_eq!(tree.ternary_tree().node_weights().map(Vec::len).sum::<usize>(), after + 1);
    }
    check(300, 10, property as fn(u64, bool));
}

#[test]
fn the_papers_edits_have_the_papers_values() {
    fn property(seed: u64) {
        let (mut random, mut dag, circuit) = (Random::new(seed), Dag::default(), Circuit::default());
        grow(&mut dag, 10, &mut random);
        let (u, mut x) = (random_marking(&dag, 5, &mut random), random_marking(&dag, 5, &mut random));
        if circuit.extend_tree(&dag).unwrap().value(&x).unwrap().sign().is_lt() {
            x = -x;
        }
        let (copy, sum, shifted) =
            (dag.clone_marking(&u).unwrap(), dag.add(&u, &x).unwrap(), dag.shift(&u, &x).unwrap());
        assert!(dag.is_source(&copy).unwrap() && dag.is_source(&shifted).unwrap());
        assert!(shifted.weight() == u.weight() && sum.weight() <= u.weight() + x.weight());

        let reduction = circuit.extend_tree(&dag).unwrap();
        let value = |marking: &Marking| reduction.value(marking).unwrap();
        assert_eq!(value(&copy), value(&u));
        assert_eq!(value(&-copy), -value(&u));
        assert_eq!(value(&sum), value(&u) + value(&x));
        assert_eq!(value(&shifted), value(&u) << value(&x));
    }
    check(200, 10, property as fn(u64));
}

#[test]
fn compact_and_source_can_be_false() {
    let mut dag = Dag::default();
    let one = dag.add_node(Marking::default()).unwrap();
    let (twin, two) = (dag.clone_node(one).unwrap(), dag.add_node([(one, 1)].into()).unwrap());
    let four = dag.add_node([(two, 1)].into()).unwrap();
    let reduction = Circuit::default().extend_tree(&dag).unwrap();
    assert_eq!(reduction.is_compact(&[(one, -1), (four, 1)].into()), Ok(true));
    assert_eq!(reduction.is_compact(&[(one, -1), (two, 1)].into()), Ok(false));
    assert_eq!(reduction.is_compact(&[(one, -1), (twin, 1)].into()), Ok(false));
    assert_eq!(dag.is_source(&[(two, 1)].into()), Ok(false));
}

#[test]
fn cycles_and_foreign_nodes_are_errors_of_their_own() {
    let graph = DiGraph::<(), i8>::from_edges([(0, 1, 1), (1, 2, -1), (2, 1, 1)]);
    let mut dag = Dag::from_graph(2, &graph).unwrap();
    assert!(matches!(Circuit::default().extend_tree(&dag), Err(Error::Cycle(1 | 2))));
    assert_eq!(dag.to_graph().edge_count(), 3);

    let stranger = Dag::default().add_node(Marking::default()).unwrap();
    assert_eq!(dag.clone_node(stranger), Err(Error::Foreign));
    let own = dag.nodes().next().unwrap();
    assert!(matches!(dag.add_node([(own, 2)].into()), Err(Error::Invalid(_))));
}

fn values_in(text: &str) -> Result<Vec<(String, Integer)>, Error> {
    let file = DotFile::parse(text, &Budget::default())?;
    let reduction = Circuit::new(file.dag.base(), &Budget::default())?.extend_tree(&file.dag)?;
    file.markings.into_iter().map(|(name, marking)| Ok((name, reduction.value(&marking)?))).collect()
}

#[test]
fn a_drawing_reads_back_with_its_names() {
    fn property(recipe: britton::laws::Recipe, choice: u8, name: String) {
        let circuit = crate::common::circuit(choice);
        let names =
            [name.replace('\0', ""), "\"q\" \\N \\ &amp; <b>\n".into(), String::new(), "long ".repeat(500)];
        let named: Vec<(String, Integer)> =
            names.into_iter().zip(recipe.build(&circuit).unwrap().into_iter().rev()).collect();
        let tree = circuit.tree_representation(named.iter().map(|(name, value)| (name, value))).unwrap();
        assert_eq!(values_in(&tree.dot().with_caption(&name).to_string()).unwrap(), named);
    }
    check(150, 25, property as fn(britton::laws::Recipe, u8, String));
}

#[test]
fn an_unreduced_dag_reads_back_as_it_is() {
    let mut dag = Dag::default();
    grow(&mut dag, 12, &mut Random::new(3));
    let file = DotFile::parse(&dag.dot(NO_MARKINGS).unwrap().to_string(), &Budget::default()).unwrap();
    let arcs = |dag: &Dag| {
        dag.to_graph()
            .raw_edges()
            .iter()
            .map(|arc| (arc.source(), arc.target(), arc.weight))
            .collect::<Vec<_>>()
    };
    assert_eq!(arcs(&file.dag), arcs(&dag));
}

/// This text is format 1 as stored by users. It must keep its meaning in every later version.
#[test]
fn format_one_keeps_its_meaning() {
    let text = r#"digraph {
        graph [base=3, britton=1]; node [label="\N"];
        subgraph cluster_0 { graph [label=""]; 0 [label=1]; 1 [label=3]; }
        2 [label=<3<SUP>2</SUP>>];
        1 -> 0 [digit=1, label=" +"]; 2 -> 1 [digit=1]; 2 -> 0 [digit=-1, label=" −"];
        4 [label="a \"b\" &amp; \
c", marking=1]; 3 [marking=0];
        4 -> 2 [digit=-1]; 3 -> 0 [digit=2];
    }"#;
    assert_eq!(values_in(text).unwrap(), [("3".into(), 2.into()), ("a \"b\" & c".into(), (-9).into())]);
}

#[test]
fn handwritten_files_follow_the_rules_of_dot() {
    let text = "# by hand\nstrict DiGraph G { /* a chain */ vier -> zwei -> eins\n\
                größe [marking=0] { edge [label=\"-\"]; größe -> eins } größe -> vier; größe -> vier }";
    assert_eq!(values_in(text).unwrap(), [("größe".into(), 3.into())]);
}

#[test]
fn bad_files_name_their_fault() {
    for (text, cause) in [
        ("My circuit\ndigraph {}", "line 1, column 1: expected `digraph`"),
        ("digraph {\n a -> ; }", "line 2, column 7"),
        ("graph { a -- b }", "are directed"),
        ("// nothing\n", "no graph"),
        ("digraph {} digraph {}", "a second graph"),
        ("digraph { a -> b; a -> b }", "a -> b: it is given twice"),
        ("digraph { a -> b [label=minus] }", "not a sign or a digit"),
        ("digraph { a -> b [digit=2] }", "not a non-zero digit in base 2"),
        ("digraph { m [marking=0]; a -> m }", "points at a marking"),
        ("digraph { britton=2 }", "format 2"),
        ("digraph { a [label=\"x] }", "never closed"),
    ] {
        let message = values_in(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
    assert_eq!(
        values_in(&format!("digraph {}", "{".repeat(100_000))).unwrap_err().limit(),
        Some(Limit::Depth)
    );
    let tree = Circuit::default().tree_representation([("x", &5.into())]).unwrap();
    assert!(values_in(&tree.ternary_dot().to_string()).unwrap_err().to_string().contains("not a circuit"));
}
