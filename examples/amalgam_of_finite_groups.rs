//! S₃ and A₄, amalgamated over a cyclic group of order 3.

use britton::groups::Finite;
use britton::laws::Laws;
use britton::{Amalgam, Circuit, Named, Parse, Spell};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let s3 = Finite::from_cycles(&["(1 2 3)", "(1 2)"], Circuit::default())?;
    let a4 = Finite::from_cycles(&["(1 2 3)", "(1 2)(3 4)"], Circuit::default())?;
    let group = Amalgam::along(Named::new(s3, ["a", "b"])?, Named::new(a4, ["c", "d"])?, [("a", "c")])?;
    Laws::default().check_amalgam_cosets(group.definition().clone())?;
    assert!(group.holds("(a d)^3 = (b c)^2")? && !group.holds("(b d)^1000 = 1")?);
    assert_eq!(group.display(&group.parse("b c b")?)?, "a^-1");
    Ok(())
}
