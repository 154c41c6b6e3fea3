//! The named families, and how each is assembled.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::cyclic_graph::CyclicGraph;
use crate::any::Sketch;
use crate::group::{admit_generators, numbered};
use crate::groups::{
    Baumslag, BaumslagSolitar, Cyclic, CyclicAmalgam, Free, HigherBaumslag, Higman, InfiniteCyclic,
    Semidirect,
};
use crate::{Amalgam, AnyGroup, Circuit, Error, GraphOfGroups, HnnExtension, Result, Sign, Word};

/// A named group with more generators than this looks at the clock while it is built.
pub(crate) const MANY_GENERATORS: usize = 1024;

#[derive(Clone, Debug, Hash)]
pub(crate) enum Family {
    BaumslagSolitar(BigInt, BigInt),
    /// G(m,n), on a, t and b.
    Baumslag(BigInt, BigInt),
    Higman {
        f: usize,
        q: u64,
    },
    Free(usize),
    Cyclic(BigInt),
    Torus(BigInt, BigInt),
    Sl2z,
    Psl2z,
    Surface(usize),
}

/// The relation t a^m t⁻¹ = aⁿ read as t a^p t⁻¹ = a^(±q p), with t inverted if n divides m.
struct Proportion {
    p: u64,
    q: u64,
    sign: Sign,
    t: Sign,
}

impl Proportion {
    /// `None` unless one of m and n properly divides the other, with a quotient that can be a base.
    fn of(m: &BigInt, n: &BigInt) -> Option<Self> {
        let t = Sign::minus_if(m.abs() > n.abs());
        let (smaller, larger) = if t == Sign::Plus { (m, n) } else { (n, m) };
        let p = smaller.abs().to_i64().filter(|&p| p > 0)?.unsigned_abs();
        let (quotient, rest) = larger.div_rem(smaller);
        let q = quotient.abs().to_u64().filter(|q| rest.is_zero() && (2..=Circuit::MAX_BASE).contains(q))?;
        Some(Self { p, q, sign: Sign::minus_if(quotient.is_negative()), t })
    }
}

fn strings<const N: usize>(names: [&str; N]) -> Vec<String> {
    names.map(String::from).into()
}

/// [a₁, b₁] ... [a_g, b_g].
pub(crate) fn commutators(genus: usize) -> Word {
    (0..genus).flat_map(|i| [(2 * i, 1), (2 * i + 1, 1), (2 * i, -1), (2 * i + 1, -1)]).collect()
}

impl Family {
    /// The base of its power circuits, if it needs one.
    pub(crate) fn base(&self) -> Option<u64> {
        match self {
            Self::BaumslagSolitar(m, n) if m.is_one() => {
                n.to_u64().filter(|n| (2..=Circuit::MAX_BASE).contains(n))
            }
            Self::Baumslag(m, n) => Proportion::of(m, n).map(|proportion| proportion.q),
            Self::Higman { q, .. } => Some(*q),
            _ => None,
        }
    }

    /// The group on the generators of [`names`](Self::names), on a circuit of the family's base.
    pub(crate) fn group(&self, circuit: Circuit) -> Result<AnyGroup> {
        match self.clone() {
            Self::BaumslagSolitar(..) if self.base().is_some() => AnyGroup::part(Semidirect::new(circuit)),
            Self::BaumslagSolitar(m, n) => solitar(&m, &n, circuit),
            Self::Baumslag(m, n) => baumslag(&m, &n, circuit),
            Self::Higman { f: f @ 1..=3, q: 2 } => AnyGroup::part(Free::new(0, circuit)?)?.on_generators(
                self.names(),
                vec![Word::default(); f],
                Vec::new(),
            ),
            Self::Higman { f, .. } => AnyGroup::part(Higman::new(f, circuit)?),
            Self::Free(rank) => AnyGroup::part(Free::new(rank, circuit)?),
            Self::Cyclic(order) if order.is_zero() => AnyGroup::part(Free::new(1, circuit)?),
            Self::Cyclic(order) => AnyGroup::part(Cyclic::new(order, circuit)),
            Self::Torus(p, q) => AnyGroup::part(Amalgam::new(CyclicAmalgam::torus_knot(p, q, circuit)?)),
            Self::Sl2z => AnyGroup::part(Amalgam::new(CyclicAmalgam::sl2z(circuit))),
            Self::Psl2z => {
                let [s, u] = [2, 3].map(|order| Cyclic::new(order, circuit.clone()));
                AnyGroup::part(Amalgam::new(CyclicAmalgam::new(s, 2, u, 3)?))
            }
            Self::Surface(0) => AnyGroup::part(Free::new(0, circuit)?),
            Self::Surface(1) => solitar(&1.into(), &1.into(), circuit),
            Self::Surface(genus) => {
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
                AnyGroup::part(graph.build()?.0)
            }
        }
    }

    /// The names of the generators. Their number must have been admitted.
    pub(crate) fn names(&self) -> Vec<String> {
        match self {
            Self::BaumslagSolitar(..) => strings(["a", "t"]),
            Self::Baumslag(..) => strings(["a", "t", "b"]),
            Self::Higman { f, .. } => numbered("a", *f),
            Self::Free(rank) => numbered("x", *rank),
            Self::Cyclic(_) => strings(["a"]),
            Self::Torus(..) => strings(["a", "b"]),
            Self::Sl2z | Self::Psl2z => strings(["s", "u"]),
            Self::Surface(genus) => (1..=*genus).flat_map(|i| [format!("a{i}"), format!("b{i}")]).collect(),
        }
    }

    /// The splitting by which the group is solved, with these names for its generators.
    pub(crate) fn sketch(&self, names: &[String]) -> Sketch {
        let segment = |orders: [u8; 2], m: &BigInt, n: &BigInt| {
            let forest = vec![[(1, n.clone()), (0, m.clone())]];
            CyclicGraph { orders: orders.map(BigInt::from).into(), stable: Vec::new(), forest }.sketch(names)
        };
        let letter = |generator| (Word::letter(generator), Word::letter(generator));
        let halves = |left: &[String], right: &[String], kind: &str, pairs| {
            let mut sketch = Sketch::vertex(left, kind);
            sketch.include(Sketch::vertex(right, kind));
            sketch.join([0, 1], None, pairs, names);
            sketch
        };
        match self {
            Self::BaumslagSolitar(m, n) => CyclicGraph::solitar(m, n).sketch(names),
            Self::Baumslag(m, n) => {
                let mut sketch = Sketch::vertex(&names[..2], &format!("bs({m},{n})"));
                sketch.join([0, 0], Some(&names[2]), vec![(Word::letter(0), Word::letter(1))], names);
                sketch
            }
            Self::Higman { f: f @ 4.., q } => {
                let right = [&names[f - 2..], &names[..1]].concat();
                halves(&names[..f - 1], &right, &format!("path of bs(1,{q})"), vec![letter(0), letter(f - 2)])
            }
            Self::Torus(p, q) => segment([0, 0], p, q),
            Self::Sl2z => segment([4, 6], &2.into(), &3.into()),
            Self::Psl2z => segment([2, 3], &0.into(), &0.into()),
            Self::Surface(genus @ 2..) => {
                let curve = (commutators(1), commutators(genus - 1).inverse().offset(2));
                halves(&names[..2], &names[2..], "free", vec![curve])
            }
            _ => Sketch::vertex(names, &self.to_string()),
        }
    }
}

/// BS(m,n), on a power circuit if its base suits, and otherwise on big integers.
fn solitar(m: &BigInt, n: &BigInt, circuit: Circuit) -> Result<AnyGroup> {
    let on_big_integers = BaumslagSolitar::new(m.clone(), n.clone(), circuit.clone())?;
    if !CyclicGraph::solitar(m, n).takes_towers(circuit.base()) {
        return AnyGroup::part(HnnExtension::new(on_big_integers));
    }
    let power = |exponent: &BigInt| Word::new([(0, exponent.clone())]);
    AnyGroup::part(HnnExtension::along(InfiniteCyclic(circuit), "t", [(power(m), power(n))])?.0)
}

/// G(m,n): the extension of BS(m,n) in which b a b⁻¹ = t.
fn baumslag(m: &BigInt, n: &BigInt, circuit: Circuit) -> Result<AnyGroup> {
    if m.is_zero() || n.is_zero() {
        return Err(Error::invalid("baumslag(m,n) needs m and n that are not zero"));
    }
    let [a, t, b] = [0, 1, 2].map(Word::letter);
    let Some(Proportion { p, sign, t: direction, .. }) = Proportion::of(m, n) else {
        return AnyGroup::part(HnnExtension::along(solitar(m, n, circuit)?, "b", [(a, t)])?.0);
    };
    // Inverting both a and t keeps b a b⁻¹ = t, and exchanges m and n.
    let turn = |word: &Word| if direction == Sign::Plus { word.clone() } else { word.inverse() };
    let names = strings(["a", "t", "b"]);
    let turned = vec![turn(&a), turn(&t), b];
    if p == 1 && sign == Sign::Plus {
        return AnyGroup::part(HnnExtension::new(Baumslag::new(circuit)))?.on_generators(
            names,
            turned.clone(),
            turned,
        );
    }
    let [own_t, own_a, own_b] = [1, 2, 3].map(Word::letter);
    let images = vec![turn(&own_a), turn(&own_t), own_b];
    let spellings = [0, 1, 0, 2].map(|generator| turned[generator].clone()).into();
    AnyGroup::part(HnnExtension::new(HigherBaumslag::new(p, sign, circuit)?))?
        .on_generators(names, images, spellings)
}

impl fmt::Display for Family {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BaumslagSolitar(m, n) => write!(out, "bs({m},{n})"),
            Self::Baumslag(m, n) => write!(out, "baumslag({m},{n})"),
            Self::Higman { f, q } => write!(out, "higman({f},{q})"),
            Self::Free(rank) => write!(out, "free({rank})"),
            Self::Cyclic(order) => write!(out, "cyclic({order})"),
            Self::Torus(p, q) => write!(out, "torus({p},{q})"),
            Self::Sl2z => write!(out, "sl2z"),
            Self::Psl2z => write!(out, "psl2z"),
            Self::Surface(genus) => write!(out, "surface({genus})"),
        }
    }
}
