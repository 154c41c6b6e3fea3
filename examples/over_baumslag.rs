//! The Baumslag group, extended once more so that s b s⁻¹ = b².

use britton::groups::Baumslag;
use britton::laws::Laws;
use britton::{Circuit, Group, HnnExtension, Parse};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let baumslag = HnnExtension::new(Baumslag::new(Circuit::default()));
    let group = HnnExtension::along(baumslag, "s", [("b", "b^2")])?;
    Laws::default().check_hnn_cosets(group.definition().clone())?;
    assert!(group.equal(&group.parse("s^tower(9) b S^tower(9)")?, &group.parse("b^tower(10)")?)?);
    assert!(group.equal(&group.parse("s t b A S")?, &group.parse("b^2")?)?);
    Ok(())
}
