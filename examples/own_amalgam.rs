//! The tutorial's amalgam: two copies of S₄, glued along the S₃ that fixes the last point.

use britton::laws::Laws;
use britton::{Amalgam, AmalgamatedProduct, Error, Group, Parse, Result, Word};

/// Sends i to the i-th entry.
type Permutation = [usize; 4];

/// S₄, on the three transpositions of neighbours, which are named by this letter and a number.
struct S4(char);

impl Group for S4 {
    type Element = Permutation;

    fn generators(&self) -> Vec<String> {
        (1..=3).map(|number| format!("{}{number}", self.0)).collect()
    }

    fn generator(&self, index: usize) -> Result<Permutation> {
        let transpositions = [[1, 0, 2, 3], [0, 2, 1, 3], [0, 1, 3, 2]];
        transpositions.get(index).copied().ok_or(Error::UnknownGenerator(index))
    }

    fn identity(&self) -> Permutation {
        [0, 1, 2, 3]
    }

    fn multiply(&self, g: &mut Permutation, h: Permutation) -> Result<()> {
        *g = h.map(|point| g[point]);
        Ok(())
    }

    fn invert(&self, g: &mut Permutation) -> Result<()> {
        let original = *g;
        (0..4).for_each(|point| g[original[point]] = point);
        Ok(())
    }

    fn is_identity(&self, g: &Permutation) -> Result<bool> {
        Ok(*g == self.identity())
    }
}

struct Glued(S4, S4);

impl AmalgamatedProduct for Glued {
    type Left = S4;
    type Right = S4;

    fn left(&self) -> &S4 {
        &self.0
    }

    fn right(&self) -> &S4 {
        &self.1
    }

    fn edge_generators(&self) -> Result<Vec<(Word, Word)>> {
        Ok([0, 1].map(|x| (Word::from([(x, 1)]), Word::from([(x, 1)]))).to_vec())
    }

    fn to_right(&self, g: &mut Permutation) -> Result<Option<Permutation>> {
        Ok((g[3] == 3).then_some(*g))
    }

    fn to_left(&self, g: &mut Permutation) -> Result<Option<Permutation>> {
        self.to_right(g)
    }
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    Laws::default().check_amalgam(Glued(S4('x'), S4('y')))?;

    let group = Amalgam::new(Glued(S4('x'), S4('y')));
    assert!(group.is_identity(&group.parse("(x2 y3)^3 [y1, x3]")?)?);
    assert!(!group.is_identity(&group.parse("(x3 y3)^1000")?)?);
    Ok(())
}
