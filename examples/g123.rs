//! The paper's G₁₂₃, in which a₂ doubles a₁ and a₃ doubles a₂.

use britton::groups::Semidirect;
use britton::laws::Laws;
use britton::{Circuit, HnnExtension, Named, Parse};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let g12 = Named::new(Semidirect::new(Circuit::default()), ["a1", "a2"])?;
    let group = HnnExtension::along(g12, "a3", [("a2", "a2^2")])?;
    Laws::default().check_hnn_cosets(group.definition().clone())?;
    assert!(group.holds("w := a3^tower(9) a2 A3^tower(9); w a1 W = a1^tower(11)")?);
    Ok(())
}
