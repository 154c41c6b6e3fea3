//! The paper's w(p,0) = a_p and w(p,n+1) = w(p+1,n) a_p w(p+1,n)⁻¹ in Higman's group:
//! w(p,n) = a_p^τ(n).

mod common;

use britton::groups::Higman;
use britton::{Circuit, Group, Spell};

fn w(group: &Higman, p: usize, n: usize) -> britton::Result<<Higman as Group>::Element> {
    let letter = group.generator(p - 1)?;
    if n == 0 { Ok(letter) } else { group.conjugate(&letter, &w(group, p % 4 + 1, n - 1)?) }
}

fn main() -> common::Outcome {
    let group = Higman::new(4, Circuit::default())?;
    let product = group.product(&w(&group, 1, 6)?, &group.inverse(&w(&group, 3, 4)?)?)?;
    let word = group.word(&product)?;
    println!("w(1,6) w(3,4)^-1 = {}", word.display(&group.generators()));
    common::save("higman", &word.dot(&group)?.with_caption("w(1,6) w(3,4)⁻¹ = a₁^τ(6) a₃⁻⁶⁵⁵³⁶"))
}
