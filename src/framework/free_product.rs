//! Free products: a star of groups with trivial edge groups.

use super::names::distinct;
use super::{Graph, Group, NormalForms, Spell, Syllables, Transversals, Walk, Word, fundamental_group};
use crate::{Circuit, Error, Integer, Result, Sign};

/// The first factor is the centre, and edge i leads from it to factor i.
#[derive(Clone, Debug)]
struct Star<G>(Vec<G>);

/// An element, with the index of its factor.
type Local<G> = (usize, <G as Group>::Element);

impl<G: Group> Star<G> {
    fn factor(&self, index: usize) -> Result<&G> {
        self.0.get(index).ok_or(Error::Foreign)
    }
}

impl<G: Group> Graph for Star<G> {
    type Local = Local<G>;
    type Edge = usize;

    fn circuit(&self) -> &Circuit {
        self.0[0].circuit()
    }

    fn identity(&self) -> Local<G> {
        (0, self.0[0].identity())
    }

    fn identity_beyond(&self, edge: usize, sign: Sign) -> Local<G> {
        let factor = self.0.get(edge).filter(|_| sign == Sign::Plus);
        factor.map_or_else(|| self.identity(), |factor| (edge, factor.identity()))
    }

    fn way_home(&self, from: &Local<G>) -> Option<(usize, Sign)> {
        (from.0 != 0).then_some((from.0, Sign::Minus))
    }

    fn multiply(&self, g: &mut Local<G>, h: Local<G>) -> Result<()> {
        self.factor(g.0)?.multiply(&mut g.1, h.1)
    }

    fn invert(&self, g: &mut Local<G>) -> Result<()> {
        self.factor(g.0)?.invert(&mut g.1)
    }

    fn is_identity(&self, g: &Local<G>) -> Result<bool> {
        self.factor(g.0)?.is_identity(&g.1)
    }

    fn power(&self, g: Local<G>, exponent: &Integer) -> Result<Local<G>> {
        Ok((g.0, self.factor(g.0)?.power(g.1, exponent)?))
    }

    fn cross(&self, edge: usize, sign: Sign, g: &mut Local<G>) -> Result<Option<Local<G>>> {
        Ok(self.is_identity(g)?.then(|| self.identity_beyond(edge, -sign)))
    }
}

impl<G: NormalForms> Transversals for Star<G> {
    fn representative(&self, _: usize, _: Sign, g: &Local<G>) -> Result<Local<G>> {
        Ok(g.clone())
    }

    fn normalize(&self, g: &mut Local<G>) -> Result<()> {
        self.factor(g.0)?.normalize(&mut g.1)
    }
}

/// The free product of groups of one type; [`AnyGroup`](crate::AnyGroup) lets families be mixed.
///
/// Its generators are those of each factor in turn, with a number appended to a name that is
/// taken. The first factor's circuit and budget serve the whole product.
///
/// ```
/// use britton::groups::Cyclic;
/// use britton::{Circuit, FreeProduct, Group, Parse};
///
/// let circuit = Circuit::default();
/// let modular = FreeProduct::new([Cyclic::new(2, circuit.clone()), Cyclic::new(3, circuit)])?;
/// assert_eq!(modular.generators(), ["a", "a2"]);
/// assert!(modular.is_identity(&modular.parse("a a2^3 a")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FreeProduct<G> {
    graph: Star<G>,
    /// The index of each factor's first generator, and then the number of all.
    starts: Vec<usize>,
}

/// An element of a [`FreeProduct`] whose factors have elements `E`.
#[derive(Clone, Debug)]
pub struct FreeProductElement<E>(Walk<(usize, E), usize>);

impl<G: Group> FreeProduct<G> {
    /// The product.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no factor.
    pub fn new(factors: impl IntoIterator<Item = G>) -> Result<Self> {
        let factors: Vec<G> = factors.into_iter().collect();
        if factors.is_empty() {
            return Err(Error::invalid("a free product needs at least one factor"));
        }
        let mut starts = vec![0];
        factors.iter().for_each(|factor| starts.push(starts[starts.len() - 1] + factor.generators().len()));
        Ok(Self { graph: Star(factors), starts })
    }

    /// The factors.
    pub fn factors(&self) -> &[G] {
        &self.graph.0
    }
}

impl<G: Group> Group for FreeProduct<G> {
    type Element = FreeProductElement<G::Element>;

    fn generators(&self) -> Vec<String> {
        distinct(self.factors().iter().flat_map(G::generators))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = Vec::new();
        for (factor, &start) in self.factors().iter().zip(&self.starts) {
            relators.extend(factor.relators()?.into_iter().map(|word| word.offset(start)));
        }
        Ok(relators)
    }

    fn append(&self, g: &mut Self::Element, generator: usize, exponent: i64) -> Result<()> {
        let index = self.starts.partition_point(|&start| start <= generator) - 1;
        let factor = self.factors().get(index).ok_or(Error::UnknownGenerator(generator))?;
        if g.0.last.0 != index {
            g.0.close(&self.graph)?;
            if index != 0 {
                g.0.travel(&self.graph, index, Sign::Plus)?;
            }
        }
        factor.append(&mut g.0.last.1, generator - self.starts[index], exponent)
    }

    fundamental_group!(FreeProductElement);
}

impl<G: Spell> Spell for FreeProduct<G> {
    fn spell(&self, g: &Self::Element, out: &mut Syllables) -> Result<()> {
        let factor = |(index, g): &Local<G>, out: &mut Syllables| {
            self.graph.factor(*index)?.spell(g, &mut |x, exponent| out(x + self.starts[*index], exponent))
        };
        g.0.visit(&self.graph, out, |g, out| factor(g, out), |_, _, _| Ok(()))
    }
}

impl<G: NormalForms> NormalForms for FreeProduct<G> {
    fn normalize(&self, g: &mut Self::Element) -> Result<()> {
        g.0.normalize(&self.graph)
    }
}
