//! The Baumslag–Solitar groups.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use crate::any::{Size, Sketch};
use crate::groups::{BaumslagSolitar, InfiniteCyclic, Semidirect};
use crate::presentation::cyclic_graph::CyclicGraph;
use crate::presentation::relator::{Relator, Scaling};
use crate::presentation::shape::{Family, Match, Shape, strings};
use crate::{AnyGroup, Circuit, HnnExtension, Result, Sign, Word};

/// BS(m,n) = ⟨a, t | t a^m t⁻¹ = aⁿ⟩.
pub(crate) struct Solitar {
    pub m: BigInt,
    pub n: BigInt,
}

impl Solitar {
    /// The relator, with any word in the place of t.
    pub fn relator(&self, t: &Word, circuit: &Circuit) -> Result<Word> {
        let power = |exponent: &BigInt| circuit.integer(exponent).map(|exponent| Word::new([(0, exponent)]));
        Ok(t.clone().then(&power(&self.m)?).then(&t.inverse()).then(&power(&-&self.n)?))
    }

    /// The group as an HNN extension of Z: on the power circuit if its base suits, and otherwise on big
    /// integers.
    pub fn extension(&self, circuit: Circuit) -> Result<AnyGroup> {
        let Self { m, n } = self;
        let on_big_integers = BaumslagSolitar::new(m.clone(), n.clone(), circuit.clone())?;
        if !CyclicGraph::solitar(m, n).takes_towers(circuit.base()) {
            return AnyGroup::part(HnnExtension::new(on_big_integers));
        }
        let power = |exponent: &BigInt| Word::new([(0, exponent.clone())]);
        AnyGroup::part(HnnExtension::along(InfiniteCyclic(circuit), "t", [(power(m), power(n))])?.0)
    }
}

impl Shape for Solitar {
    fn names(&self) -> Vec<String> {
        strings(["a", "t"])
    }

    fn base(&self) -> Option<u64> {
        self.n.to_u64().filter(|n| self.m.is_one() && (2..=Circuit::MAX_BASE).contains(n))
    }

    fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        if self.base().is_some() { AnyGroup::part(Semidirect::new(circuit)) } else { self.extension(circuit) }
    }

    fn size(&self, _: &Circuit) -> Result<Size> {
        Ok(Size::Infinite)
    }

    fn sketch(&self, names: &[String]) -> Sketch {
        CyclicGraph::solitar(&self.m, &self.n).sketch(names)
    }
}

impl Family for Solitar {
    fn relators(&self, circuit: &Circuit) -> Result<Vec<Word>> {
        Ok(vec![self.relator(&Word::letter(1), circuit)?])
    }
}

impl fmt::Display for Solitar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "bs({},{})", self.m, self.n)
    }
}

/// Recognises BS(1,q). The others are recognised as graphs of cyclic groups.
pub(crate) fn recognise(relator: &Relator) -> Option<Match> {
    let Scaling { t, a, q } = relator.scaling()?;
    Some(Match::new(Solitar { m: 1.into(), n: q }, [(a, Sign::Plus), t]))
}
