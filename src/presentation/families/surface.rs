//! The groups of closed orientable surfaces.

use std::fmt;

use super::solitar::Solitar;
use crate::any::{Size, Sketch};
use crate::group::admit_generators;
use crate::groups::Free;
use crate::presentation::relator::{Relator, unit};
use crate::presentation::shape::{Family, MANY_GENERATORS, Match, Shape};
use crate::{AnyGroup, Circuit, GraphOfGroups, Result, Word};

/// The group of the surface of this genus.
pub(crate) struct Surface(pub usize);

/// [a₁, b₁] ... [a_g, b_g].
fn commutators(genus: usize) -> Word {
    (0..genus).flat_map(|i| [(2 * i, 1), (2 * i + 1, 1), (2 * i, -1), (2 * i + 1, -1)]).collect()
}

impl Shape for Surface {
    fn names(&self) -> Vec<String> {
        (1..=self.0).flat_map(|i| [format!("a{i}"), format!("b{i}")]).collect()
    }

    fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        let group = match self.0 {
            0 => return AnyGroup::part(Free::new(0, circuit)?),
            1 => Solitar { m: 1.into(), n: 1.into() }.extension(circuit)?,
            genus => {
                // Two free groups, glued along the curve that cuts off one handle.
                // The copies of that curve take as much room again as the 2 g generators.
                admit_generators(genus.saturating_mul(4), &circuit)?;
                let mut graph = GraphOfGroups::builder();
                let handle = graph.vertex(Free::new(2, circuit.clone())?);
                let rest = graph.vertex(Free::new(2 * genus - 2, circuit.clone())?);
                graph.edge(handle, rest, [(commutators(1), commutators(genus - 1).inverse())])?;
                if genus > MANY_GENERATORS {
                    circuit.budget().check()?;
                }
                AnyGroup::part(graph.build()?.0)?
            }
        };
        Ok(group.stating(vec![commutators(self.0)]))
    }

    fn size(&self, _: &Circuit) -> Result<Size> {
        Ok(if self.0 == 0 { Size::trivial() } else { Size::Infinite })
    }

    fn sketch(&self, names: &[String]) -> Sketch {
        let genus @ 2.. = self.0 else { return Sketch::vertex(names, &self.to_string()) };
        let curve = (commutators(1), commutators(genus - 1).inverse().offset(2));
        Sketch::amalgam([&names[..2], &names[2..]], "free", vec![curve], names)
    }
}

impl Family for Surface {
    fn relators(&self, circuit: &Circuit) -> Result<Vec<Word>> {
        admit_generators(self.0.saturating_mul(2), circuit)?;
        Ok(vec![commutators(self.0)])
    }
}

impl fmt::Display for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "surface({})", self.0)
    }
}

/// A product of at least two commutators, of distinct generators.
pub(crate) fn recognise(relator: &Relator, generators: usize) -> Option<Match> {
    let mut letters: Vec<_> =
        relator.syllables.iter().map(|(x, exponent)| Some((*x, unit(exponent)?))).collect::<Option<_>>()?;
    if letters.len() != 2 * generators || letters.len() % 4 != 0 || letters.len() < 8 {
        return None;
    }
    (0..4).find_map(|_| {
        letters.rotate_left(1);
        let commutators =
            letters.chunks(4).all(|four| (0..2).all(|i| four[i + 2] == (four[i].0, -four[i].1)));
        let handles = letters.chunks(4).flat_map(|four| [four[0], four[1]]);
        commutators.then(|| Match::new(Surface(generators / 2), handles))
    })
}
