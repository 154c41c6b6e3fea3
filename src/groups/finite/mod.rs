//! Finite groups, as their Cayley graphs.

mod conjugacy;
mod cosets;
mod permutations;
mod subgroup;

use std::sync::Arc;

use num_traits::ToPrimitive;

pub(crate) use cosets::{Strategy, enumerate};

use crate::group::cosets::column;
use crate::group::{
    Exponent, MembershipTest, PlacedWord, Trace, VertexGroup, confirmed, letter, membership_test, numbered,
    power_in_full,
};
use crate::limits::Lease;
use crate::{
    Circuit, Error, Group, Integer, Limit, NormalForms, Order, Result, Sign, Spell, Syllables, Word,
};

/// The last syllable of an element's word, and the element before it.
#[derive(Clone, Copy, Debug, Default)]
struct Ending {
    before: u32,
    generator: u32,
    exponent: i32,
}

/// The Cayley graph, with the elements numbered in the order of their shortest words.
#[derive(Debug)]
struct Table {
    rank: usize,
    size: usize,
    /// For each element and each column, the product.
    products: Vec<u32>,
    endings: Vec<Ending>,
    /// For each generator, the cycles in which it moves the elements, one after another; and the
    /// place of each element among them. All cycles of a generator have its order for their length.
    cycles: Vec<Cycles>,
    _lease: Lease,
}

#[derive(Debug)]
struct Cycles {
    length: usize,
    elements: Vec<u32>,
    places: Vec<u32>,
}

impl Table {
    /// The table of a regular action on points below `points`, of which 0 is one.
    fn new(
        rank: usize,
        points: usize,
        action: impl Fn(u32, usize) -> u32,
        circuit: &Circuit,
    ) -> Result<Self> {
        const CHECKED_ELEMENTS: usize = 1024;
        const UNSEEN: u32 = u32::MAX;
        let mut lease = circuit.budget().lease();
        let mut numbers = vec![UNSEEN; points];
        let mut found = vec![0];
        let mut products = Vec::new();
        let mut endings = vec![Ending::default()];
        numbers[0] = 0;
        let mut next = 0;
        while let Some(&point) = found.get(next) {
            if next % CHECKED_ELEMENTS == 0 {
                circuit.budget().check()?;
                lease.resize(found.len() * (4 * rank * size_of::<u32>() + size_of::<Ending>()))?;
            }
            for column in 0..2 * rank {
                let target = action(point, column);
                if numbers[target as usize] == UNSEEN {
                    numbers[target as usize] = found.len() as u32;
                    found.push(target);
                    let generator = column as u32 / 2;
                    let step = [1, -1][column % 2];
                    let ending = endings[next];
                    endings.push(match ending.generator == generator && next > 0 {
                        true => Ending { exponent: ending.exponent + step, ..ending },
                        false => Ending { before: next as u32, generator, exponent: step },
                    });
                }
                products.push(numbers[target as usize]);
            }
            next += 1;
        }
        let size = found.len();
        let mut cycles = Vec::new();
        for generator in 0..rank {
            let mut elements = Vec::with_capacity(size);
            let mut places = vec![UNSEEN; size];
            let mut length = 0;
            for start in 0..size {
                let mut g = start;
                while places[g] == UNSEEN {
                    places[g] = elements.len() as u32;
                    elements.push(g as u32);
                    g = products[g * 2 * rank + column(generator, false)] as usize;
                }
                if start == 0 {
                    length = elements.len();
                }
            }
            cycles.push(Cycles { length, elements, places });
        }
        Ok(Self { rank, size, products, endings, cycles, _lease: lease })
    }

    /// Returns g xⁿ, for the generator x.
    fn times_power(&self, g: u32, generator: usize, exponent: i64) -> u32 {
        if exponent.unsigned_abs() == 1 {
            return self.products[g as usize * 2 * self.rank + column(generator, exponent < 0)];
        }
        let Cycles { length, elements, places } = &self.cycles[generator];
        let place = places[g as usize] as usize;
        let steps = exponent.rem_euclid(*length as i64) as usize;
        elements[place - place % length + (place + steps) % length]
    }

    /// The syllables of the shortest word of g, from the last to the first.
    fn backwards(&self, g: u32) -> impl Iterator<Item = (usize, i64)> {
        let before = |&g: &u32| Some(self.endings[g as usize].before);
        let endings =
            std::iter::successors(Some(g), before).take_while(|&g| g != 0).map(|g| self.endings[g as usize]);
        endings.map(|ending| (ending.generator as usize, ending.exponent.into()))
    }

    /// Returns g h⁻¹.
    fn quotient(&self, g: u32, h: u32) -> u32 {
        self.backwards(h).fold(g, |g, (generator, exponent)| self.times_power(g, generator, -exponent))
    }

    fn inverse(&self, g: u32) -> u32 {
        self.quotient(0, g)
    }

    fn product(&self, g: u32, h: u32) -> u32 {
        self.quotient(g, self.inverse(h))
    }

    fn power(&self, g: u32, exponent: u64) -> u32 {
        let mut power = 0;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.product(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.product(power, g);
            }
        }
        power
    }

    /// The order of g divides that of the group, so it is found by taking out one prime at a time.
    fn order(&self, g: u32) -> u64 {
        let mut order = self.size as u64;
        let mut rest = self.size as u64;
        let mut prime = 2;
        while rest > 1 {
            if prime * prime > rest {
                prime = rest;
            }
            while rest.is_multiple_of(prime) {
                rest /= prime;
                if self.power(g, order / prime) == 0 {
                    order /= prime;
                }
            }
            prime += 1;
        }
        order
    }

    fn word(&self, g: u32) -> Word {
        Word::new(self.backwards(g).map(|(generator, exponent)| (generator, -exponent))).inverse()
    }
}

/// A finite group on generators x1, ..., xn, stored as its Cayley graph. That takes 16 n + 12 bytes for
/// each element. The normal form is a shortest word, and exponents may be towers.
///
/// ```
/// use britton::groups::Finite;
/// use britton::{Circuit, Group, Parse};
///
/// let a5 = Finite::from_cycles(&["(1 2)(3 4)", "(1 3 5)"], Circuit::default())?;
/// assert_eq!(a5.size(), 60);
/// assert!(a5.is_identity(&a5.parse("(x1 x2)^(tower(9) - 1)")?)?);
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Finite {
    table: Arc<Table>,
    /// The relators that the group was made from, if any.
    relators: Option<Arc<[Word]>>,
    circuit: Circuit,
}

/// An element of a [`Finite`] group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FiniteElement(u32);

impl Finite {
    /// Returns the order of the group.
    pub fn size(&self) -> usize {
        self.table.size
    }

    /// Lists every element, in the order of their shortest words.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = FiniteElement> + use<> {
        (0..self.table.size as u32).map(FiniteElement)
    }

    fn number(&self, g: FiniteElement) -> Result<u32> {
        if (g.0 as usize) < self.table.size { Ok(g.0) } else { Err(Error::Foreign) }
    }
}

/// Refuses a number of elements that the tables could not index.
fn admit_size(size: usize) -> Result<u32> {
    size.to_i32().map(i32::unsigned_abs).ok_or(Limit::Size.into())
}

impl Group for Finite {
    type Element = FiniteElement;

    fn generators(&self) -> Vec<String> {
        numbered("x", self.table.rank)
    }

    /// A group of permutations gets one relator for each cycle that an edge closes in the Cayley graph.
    fn relators(&self) -> Result<Vec<Word>> {
        use crate::Subgroups;
        match &self.relators {
            Some(relators) => Ok(relators.to_vec()),
            None => self.subgroup_of(&(0..self.table.rank).map(Word::letter).collect::<Vec<_>>())?.relators(),
        }
    }

    fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    fn generator(&self, index: usize) -> Result<FiniteElement> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> FiniteElement {
        FiniteElement(0)
    }

    fn append(&self, g: &mut FiniteElement, generator: usize, exponent: i64) -> Result<()> {
        if generator >= self.table.rank {
            return Err(Error::UnknownGenerator(generator));
        }
        g.0 = self.table.times_power(self.number(*g)?, generator, exponent);
        Ok(())
    }

    fn multiply(&self, g: &mut FiniteElement, h: FiniteElement) -> Result<()> {
        g.0 = self.table.product(self.number(*g)?, self.number(h)?);
        Ok(())
    }

    fn invert(&self, g: &mut FiniteElement) -> Result<()> {
        g.0 = self.table.inverse(self.number(*g)?);
        Ok(())
    }

    fn is_identity(&self, g: &FiniteElement) -> Result<bool> {
        Ok(self.number(*g)? == 0)
    }

    fn power(&self, g: FiniteElement, exponent: &Integer) -> Result<FiniteElement> {
        let g = self.number(g)?;
        Ok(FiniteElement(match exponent.as_inline() {
            Some(small @ ..0) => self.table.power(self.table.inverse(g), small.unsigned_abs()),
            Some(small) => self.table.power(g, small.unsigned_abs()),
            None => self.table.power(g, self.circuit.residue(exponent, self.table.size as u64)?),
        }))
    }

    fn conjugator(&self, g: &FiniteElement, h: &FiniteElement) -> Result<Option<FiniteElement>> {
        let answer = self.table.conjugator(self.number(*g)?, self.number(*h)?, self.circuit.budget())?;
        confirmed(self, g, h, answer.map(FiniteElement))
    }

    fn __as_vertex(&self) -> Option<&dyn VertexGroup<FiniteElement>> {
        Some(self)
    }

    fn order_of(&self, g: &FiniteElement) -> Result<Order> {
        Ok(Order::Finite(self.table.order(self.number(*g)?).into()))
    }
}

impl VertexGroup<FiniteElement> for Finite {
    fn power_by(&self, g: &FiniteElement, exponent: Exponent) -> Result<FiniteElement> {
        power_in_full(self, g, exponent)
    }

    fn kind(&self, _: &FiniteElement) -> Option<String> {
        Some(format!("finite group of order {}", self.size()))
    }

    fn label(&self, g: &FiniteElement) -> Result<Word> {
        Ok(Word::from([(0, g.0.into())]))
    }

    fn membership_test(&self, generators: &[Word]) -> Result<Option<MembershipTest>> {
        membership_test(self.clone(), generators)
    }
}

impl Spell for Finite {
    fn spell(&self, g: &FiniteElement, out: &mut Syllables) -> Result<()> {
        let word = self.table.word(self.number(*g)?);
        word.syllables().iter().try_for_each(|(generator, exponent)| out(*generator, exponent.clone()))
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.directly(self, word, "in the table of a finite group")
    }
}

impl NormalForms for Finite {}
