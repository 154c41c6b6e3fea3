//! Members of a subgroup that have towers as exponents. A test may report a limit on them, but it must not
//! say "no".

use super::ladder::Ladder;
use super::members::small_order;
use super::search::Finding;
use super::trial::leniently;
use super::{Checked, Trial};
use crate::{Circuit, Error, Group, Integer, Result, Word};

/// A tower of this height fits no memory as a big integer.
const HEIGHT: u64 = 9;

/// A product of powers of words.
type Powers = Vec<(Word, Integer)>;

/// Returns members of a subgroup that contains u and v.
fn tall_members(u: &Word, v: &Word, circuit: &Circuit) -> Result<Vec<Powers>> {
    let tower = circuit.tower(HEIGHT)?;
    let (next, negative) = (circuit.add(&tower, &1.into())?, circuit.negate(&tower)?);
    let mut members: Vec<Powers> = [&tower, &next, &negative].map(|n| vec![(u.clone(), n.clone())]).into();
    // In ⟨x^m⟩ this is a member whose exponent over m need not have a small circuit.
    if let [(x, m)] = u.syllables() {
        let multiple = circuit.subtract(&tower, &circuit.remainder(&tower, m)?)?;
        members.push(vec![(Word::letter(*x), multiple)]);
    }
    if u != v {
        members.push(vec![(u.clone(), tower), (v.clone(), 1.into()), (u.clone(), negative)]);
    }
    Ok(members)
}

fn refusal(member: &Powers, names: &[String]) -> Finding {
    let show = |(word, exponent): &(Word, Integer)| {
        let base = match word.syllables() {
            [(x, own)] if *own == 1.into() => names[*x].clone(),
            _ => format!("({})", word.display(names)),
        };
        Word::new([(0, exponent.clone())]).display(&[base]).to_string()
    };
    let product = member.iter().map(show).collect::<Vec<_>>().join("*");
    Finding::Fails(format!(
        "{product} lies in the subgroup, but is refused. Has a limit been turned into a \"no\"?"
    ))
}

impl Trial<'_> {
    /// Checks that a test for the subgroup with these generators refuses none of its tall members.
    pub fn check_towers<G: Group>(
        &self,
        law: &'static str,
        group: &G,
        generators: &[Word],
        accepts: &dyn Fn(&G::Element) -> Result<bool>,
    ) -> Checked {
        let check = |u: &Word, v: &Word| {
            let g = group.evaluate(u)?;
            if small_order(group, &g)?.is_some() {
                return Ok(Finding::Holds);
            }
            // A group or a test that counts up to an exponent would never be done with a tower.
            if !Ladder::new(group, g).is_quick_to_the_top(accepts) {
                return Err(Error::no_method("large powers overflow, are written out, or are slow"));
            }
            let mut is_tried = false;
            for member in tall_members(u, v, group.circuit())? {
                let product = member.iter().try_fold(group.identity(), |product, (word, exponent)| {
                    group.product(&product, &group.power(group.evaluate(word)?, exponent)?)
                });
                let g = match product {
                    Err(error) if error.limit().is_some() => continue,
                    product => product?,
                };
                is_tried = true;
                match accepts(&g) {
                    Ok(false) => return Ok(refusal(&member, &group.generators())),
                    Err(error) if error.limit().is_none() => return Err(error),
                    _ => {}
                }
            }
            if is_tried {
                Ok(Finding::Holds)
            } else {
                Err(Error::no_method("a generator of the subgroup cannot be raised to a tower"))
            }
        };
        for (u, v) in generators.iter().zip(generators.iter().cycle().skip(1)) {
            self.once(law, &|| leniently(|| check(u, v)))?;
        }
        Ok(())
    }
}
