//! The Heisenberg group, written by hand, with a square root added to the generator of its centre.

use britton::groups::Cyclic;
use britton::laws::Laws;
use britton::{Amalgam, Circuit, Error, Group, Limit, Order, Parse, Result, Subgroup, WithSubgroups};

/// The entries above the diagonal of a unitriangular matrix, with the corner last.
type Matrix = [i64; 3];

struct Heisenberg;

impl Group for Heisenberg {
    type Element = Matrix;

    fn generators(&self) -> Vec<String> {
        vec!["x".into(), "y".into()]
    }

    fn generator(&self, index: usize) -> Result<Matrix> {
        [[1, 0, 0], [0, 1, 0]].get(index).copied().ok_or(Error::UnknownGenerator(index))
    }

    fn identity(&self) -> Matrix {
        [0, 0, 0]
    }

    fn multiply(&self, g: &mut Matrix, h: Matrix) -> Result<()> {
        *g = [g[0] + h[0], g[1] + h[1], g[2] + h[2] + g[0] * h[1]];
        if g.iter().all(|entry| entry.abs() < 1 << 30) { Ok(()) } else { Err(Limit::Size.into()) }
    }

    fn invert(&self, g: &mut Matrix) -> Result<()> {
        *g = [-g[0], -g[1], g[0] * g[1] - g[2]];
        Ok(())
    }

    fn is_identity(&self, g: &Matrix) -> Result<bool> {
        Ok(*g == [0, 0, 0])
    }
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let logarithm = |&[x, y, z]: &Matrix| Ok((x == 0 && y == 0).then(|| z.into()));
    let centre = Subgroup::from_logarithm([0, 0, 1], Order::Infinite, logarithm);
    let vertex = WithSubgroups::new(Heisenberg, [centre]);
    Laws::default().check_subgroup(&vertex, &["[x, y]"])?;

    let group = Amalgam::along(vertex, Cyclic::new(0, Circuit::default()).named("r"), [("[x, y]", "r^2")])?;
    assert!(group.holds("[x^3, y] = r^6")? && !group.holds("x r = r x")?);
    Ok(())
}
