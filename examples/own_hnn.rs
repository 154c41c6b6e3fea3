//! The tutorial's HNN extension: ⟨a, t, s | t a t⁻¹ = a², s a s⁻¹ = t²⟩, on top of BS(1,2).

use britton::groups::{Semidirect, Triple};
use britton::laws::Laws;
use britton::{Circuit, Group, Hnn, HnnExtension, Parse, Result, Session, Sign, Word};

#[derive(Clone)]
struct Squared(Semidirect);

impl Hnn for Squared {
    type Base = Semidirect;

    fn base(&self) -> &Semidirect {
        &self.0
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        let (a, t) = (0, 1);
        Ok(vec![(Word::from([(a, 1)]), Word::from([(t, 2)]))])
    }

    fn cross(&self, sign: Sign, g: &mut Triple) -> Result<Option<Triple>> {
        let circuit = self.0.circuit();
        if sign == Sign::Plus {
            // s a^n s⁻¹ = t^2n
            let Some(n) = self.0.take_a_power(g)? else { return Ok(None) };
            return Ok(Some(Triple::t_power(circuit.add(&n, &n)?)));
        }
        // s⁻¹ t^2n s = a^n. Test a copy, since g must stay as it is if the exponent is odd.
        let Some(n) = self.0.take_t_power(&mut g.clone())? else { return Ok(None) };
        match circuit.shift_right(&n, &1.into()) {
            Err(britton::Error::Inexact) => Ok(None),
            half => Ok(Some(Triple::a_power(half?))),
        }
    }
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let definition = Squared(Semidirect::new(Circuit::default()));
    Laws::default().check_hnn(definition.clone())?;

    let group = HnnExtension::new(definition);
    assert!(group.is_identity(&group.parse("S t^tower(99) s a^-(tower(99) / 2)")?)?);
    assert!(!group.is_identity(&group.parse("[S t s, t]")?)?);
    let reduced = Session::new(&group)?.reduce("s t^tower(99) a T^tower(99) S")?;
    assert_eq!(reduced.as_deref(), Some("t^(2^(tower(99) + 1))"));
    Ok(())
}
