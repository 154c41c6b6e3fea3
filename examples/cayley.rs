//! Counts the spheres of BS(1,2), and draws a ball in its Cayley graph.

mod common;

use britton::{AnyGroup, Group, Spheres};

fn main() -> common::Outcome {
    let group: AnyGroup = "bs(1,2)".parse()?;
    let mut spheres = Spheres::new(&group)?;
    for radius in 1..=8 {
        println!("radius {radius}: {} elements", spheres.grow()?);
    }
    common::save("cayley", &Spheres::new(&group)?.into_ball(2)?.dot(&group.generators()))
}
