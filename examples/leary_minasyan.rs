//! The group of Leary and Minasyan: Z², extended along a rotation by an irrational angle.

use britton::groups::Abelian;
use britton::laws::Laws;
use britton::{Circuit, HnnExtension, Named, Spheres};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let plane = Named::new(Abelian::new([0, 0], Circuit::default())?, ["a", "b"])?;
    let group = HnnExtension::along(plane, "t", [("a^2 B", "a^2 b"), ("a b^2", "A b^2")])?;
    Laws::default().check_hnn_cosets(group.definition().clone())?;
    let mut spheres = Spheres::new(&group)?;
    assert_eq!([spheres.grow()?, spheres.grow()?, spheres.grow()?, spheres.grow()?], [6, 26, 110, 426]);
    Ok(())
}
