//! Sapir's group: the ascending extension of a free group by a ↦ ab, b ↦ ba.

use britton::groups::Free;
use britton::laws::Laws;
use britton::{Circuit, HnnExtension, Named, Session, Spheres};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let free = Named::new(Free::new(2, Circuit::default())?, ["a", "b"])?;
    let group = HnnExtension::along(free, "t", [("a", "a b"), ("b", "b a")])?;
    Laws::default().check_hnn_cosets(group.definition().clone())?;
    assert_eq!(Session::new(&group)?.reduce("t^2 a T^2")?.as_deref(), Some("a*b^2*a"));
    let mut spheres = Spheres::new(&group)?;
    assert_eq!([spheres.grow()?, spheres.grow()?, spheres.grow()?, spheres.grow()?], [6, 30, 130, 546]);
    Ok(())
}
