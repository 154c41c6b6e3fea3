//! The presentations of the named families, for any parameters and without building the group.

use num_bigint::BigInt;

use super::family::{Family, commutators};
use crate::group::admit_generators;
use crate::{Circuit, Result, Word};

impl Family {
    /// The standard generators, and the relators in those.
    pub(crate) fn presentation(&self, circuit: &Circuit) -> Result<(Vec<String>, Vec<Word>)> {
        let power = |generator, exponent: &BigInt| -> Result<Word> {
            Ok(Word::new([(generator, circuit.integer(exponent)?)]))
        };
        // t x^m t⁻¹ x⁻ⁿ
        let solitar = |x, t: Word, m: &BigInt, n: &BigInt| -> Result<Word> {
            Ok(t.clone().then(&power(x, m)?).then(&t.inverse()).then(&power(x, &-n)?))
        };
        let mut relators = Vec::new();
        match self {
            Self::BaumslagSolitar(m, n) => relators.push(solitar(0, Word::letter(1), m, n)?),
            Self::Baumslag(m, n) => relators.push(solitar(0, Word::from([(1, 1), (0, 1), (1, -1)]), m, n)?),
            &Self::Higman { f, q } => {
                admit_generators(f, circuit)?;
                for p in 0..f {
                    relators.push(solitar(p, Word::letter((p + 1) % f), &1.into(), &q.into())?);
                }
            }
            &Self::Free(rank) => admit_generators(rank, circuit)?,
            Self::Cyclic(order) => relators.push(power(0, order)?),
            Self::Torus(p, q) => relators.push(power(0, p)?.then(&power(1, &-q)?)),
            Self::Sl2z => {
                relators = vec![Word::from([(0, 4)]), Word::from([(1, 6)]), Word::from([(0, 2), (1, -3)])];
            }
            Self::Psl2z => relators = vec![Word::from([(0, 2)]), Word::from([(1, 3)])],
            &Self::Surface(genus) => {
                admit_generators(genus.saturating_mul(2), circuit)?;
                relators.push(commutators(genus));
            }
        }
        relators.retain(|relator| !relator.is_empty());
        let names = if let Self::Baumslag(..) = self { vec!["a".into(), "b".into()] } else { self.names() };
        Ok((names, relators))
    }
}
