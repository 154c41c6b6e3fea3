//! Builds a dag with the paper's operations, and draws it before and after reduction.

mod common;

use britton::{Circuit, Dag, Marking};

fn main() -> common::Outcome {
    let mut dag = Dag::default();
    let one = dag.add_node(Marking::default())?;
    let two = dag.add_node([(one, 1)].into())?;
    let four = dag.add_node([(two, 1)].into())?;
    let (u, x) = (Marking::from([(two, 1), (one, 1)]), Marking::from([(four, 1), (one, -1)]));
    let (sum, product) = (dag.add(&u, &u)?, dag.shift(&u, &x)?);
    let markings = [("U + U", &sum), ("U · 2^X", &product)];
    common::save("before", &dag.dot(markings)?.with_caption("U = 2 + 1 and X = 4 − 1, unreduced"))?;

    let reduction = Circuit::default().extend_tree(&dag)?;
    println!("U + U = {}, and U · 2^X = {}", reduction.value(&sum)?, reduction.value(&product)?);
    common::save("after", &reduction.tree_representation(markings)?.dot().with_caption("The same, reduced"))
}
