//! The paper's T(0) = t and T(n + 1) = b T(n) a T(n)⁻¹ b⁻¹ in the Baumslag group: T(n) = t^τ(n).

mod common;

use britton::groups::Baumslag;
use britton::{Circuit, Group, HnnExtension, Parse, Spell};

fn main() -> common::Outcome {
    let group = HnnExtension::new(Baumslag::new(Circuit::default()));
    let (a, b, mut tower) = (group.parse("a")?, group.parse("b")?, group.parse("t")?);
    for n in 1..=6 {
        tower = group.conjugate(&group.conjugate(&a, &tower)?, &b)?;
        println!("T({n}) = {}", group.word(&tower)?.display(&group.generators()));
    }
    common::save("baumslag", &group.word(&tower)?.dot(&group)?.with_caption("T(6) = t^τ(6)"))
}
