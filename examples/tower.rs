//! Draws a tower of powers as a line of nodes, and the ternary tree of a small circuit.

mod common;

use britton::Circuit;

fn main() -> common::Outcome {
    let circuit = Circuit::default();
    let tower = circuit.tower(7)?;
    let less = &tower - circuit.tower(5)? - 3;
    let tree = circuit.tree_representation([("τ(7)", &tower), ("τ(7) − τ(5) − 3", &less)])?;
    common::save("tower", &tree.dot())?;

    let tree = circuit.tree_representation([("x", &circuit.parse("2^2^13 - 2^11 + 3")?)])?;
    common::save("ternary", &tree.ternary_dot())
}
