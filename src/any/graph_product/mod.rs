//! Graph products: a group at each vertex of a graph, where the groups at neighbours commute.
//!
//! Right-angled Artin and Coxeter groups are those of Z and of Z/2, and a direct product is that of a complete
//! graph. An element is a product of *pieces*, each in one vertex group. It is *reduced* if no piece is trivial,
//! and no two at one vertex can be brought together by swapping neighbours that commute. By Green's theorem, two
//! reduced products of one element differ only by such swaps. That is Britton's lemma for the amalgam over the link
//! of each vertex, for all vertices at once.
//!
//! - [`vertex`]: the pieces at one vertex.
//! - [`piles`]: reduced products.
//! - [`conjugacy`]: cyclic reduction, with powers, orders and conjugacy.
//! - [`subgroups`]: the subgroups that are decided.

mod conjugacy;
mod piles;
mod subgroups;
mod vertex;

use std::sync::Arc;

use piles::{End, Piles};
use vertex::{Piece, Vertex};

use super::Size;
use crate::group::{PlacedWord, Trace, confirmed, letter};
use crate::limits::Lease;
use crate::word::Abbreviations;
use crate::{
    AnyGroup, Circuit, Error, Group, Integer, NormalForms, Order, Result, Sign, Spell, Subgroup, Subgroups,
    Syllables, Word,
};

/// A graph product. Its generators are those of each vertex group in turn. A letter takes one comparison for
/// each vertex with which it does not commute.
#[derive(Clone, Debug)]
pub(crate) struct GraphProduct(Arc<Graph>);

#[derive(Debug)]
struct Graph {
    vertices: Vec<Vertex>,
    /// For each generator, its vertex.
    owners: Vec<usize>,
    /// About what a piece takes in its pile.
    piece_bytes: usize,
    /// How many special subgroups lie between this group and the one that was asked about.
    level: usize,
    circuit: Circuit,
    _lease: Lease,
}

impl GraphProduct {
    /// The product of some groups of these sizes, in which those commute that are `adjacent`.
    pub fn new(
        groups: Vec<(AnyGroup, Size)>,
        adjacent: &dyn Fn(usize, usize) -> bool,
        circuit: &Circuit,
    ) -> Result<Self> {
        Self::at_level(0, groups, adjacent, circuit)
    }

    fn at_level(
        level: usize,
        groups: Vec<(AnyGroup, Size)>,
        adjacent: &dyn Fn(usize, usize) -> bool,
        circuit: &Circuit,
    ) -> Result<Self> {
        let (mut vertices, mut owners) = (Vec::new(), Vec::new());
        for (group, size) in groups {
            let first = owners.len();
            owners.resize(first + group.definition().names.len(), vertices.len());
            vertices.push(Vertex::new(group, size, first)?);
        }
        // A trivial group commutes with every other, whatever the graph says.
        let proper: Vec<usize> = (0..vertices.len()).filter(|&v| !vertices[v].is_trivial()).collect();
        let mut lease = circuit.budget().lease();
        for &v in &proper {
            circuit.budget().spend(proper.len())?;
            vertices[v].strangers = proper.iter().copied().filter(|&u| u != v && !adjacent(u, v)).collect();
            lease.resize(lease.bytes() + size_of_val(&vertices[v].strangers[..]))?;
        }
        let piece_bytes = vertices.iter().map(Vertex::piece_bytes).max().unwrap_or_default();
        Ok(Self(Arc::new(Graph {
            vertices,
            owners,
            piece_bytes,
            level,
            circuit: circuit.clone(),
            _lease: lease,
        })))
    }

    /// The order. Two groups that do not commute generate their free product, which is infinite.
    pub fn size(&self) -> Size {
        let mut size = Size::trivial();
        for vertex in self.vertices() {
            size = size.direct_product(if vertex.is_central() { &vertex.size } else { &Size::Infinite });
        }
        size
    }

    fn vertices(&self) -> &[Vertex] {
        &self.0.vertices
    }

    fn commute(&self, u: usize, v: usize) -> bool {
        self.vertices()[u].strangers.binary_search(&v).is_err()
    }

    /// The classes into which some vertices fall if those that are `linked` must stay together. The vertices are
    /// in ascending order, and so is each class.
    fn classes(&self, vertices: &[usize], linked: impl Fn(usize, usize) -> bool) -> Result<Vec<Vec<usize>>> {
        let (mut classes, mut rest) = (Vec::new(), vertices.to_vec());
        while !rest.is_empty() {
            let (mut class, mut next) = (vec![rest.remove(0)], 0);
            while let Some(&v) = class.get(next) {
                self.circuit().budget().spend(4 * rest.len())?;
                class.extend(rest.extract_if(.., |u| linked(*u, v)));
                next += 1;
            }
            class.sort_unstable();
            classes.push(class);
        }
        Ok(classes)
    }

    /// The vertices of each factor, when the group on some vertices is written as a direct product.
    fn direct_factors(&self, vertices: &[usize]) -> Result<Vec<Vec<usize>>> {
        self.classes(vertices, |u, v| !self.commute(u, v))
    }

    /// Spells g with the earliest vertices as far to the left as they go. `spell` spells an element of a vertex
    /// group.
    fn write(
        &self,
        g: &Piles,
        out: &mut Syllables,
        mut spell: impl FnMut(&Vertex, &super::AnyElement, &mut Syllables) -> Result<()>,
    ) -> Result<()> {
        let g = self.closed(g)?;
        for (v, piece) in self.in_order(&g)? {
            let vertex = &self.vertices()[v];
            match piece {
                Piece::Power(exponent) => out(vertex.first, (*exponent).into())?,
                Piece::Element(element) => spell(vertex, element, out)?,
            }
        }
        Ok(())
    }
}

impl Group for GraphProduct {
    type Element = Piles;

    fn generators(&self) -> Vec<String> {
        self.vertices().iter().flat_map(|vertex| vertex.group.generators()).collect()
    }

    fn rank(&self) -> usize {
        self.0.owners.len()
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators = Vec::new();
        for vertex in self.vertices() {
            relators.extend(vertex.group.relators()?.into_iter().map(|word| word.offset(vertex.first)));
        }
        self.add_commutators(&mut relators, self.0.owners.iter().copied().enumerate().collect())?;
        Ok(relators)
    }

    fn circuit(&self) -> &Circuit {
        &self.0.circuit
    }

    fn element_bytes(&self) -> usize {
        self.short_bytes()
    }

    fn generator(&self, index: usize) -> Result<Piles> {
        letter(self, index, Sign::Plus)
    }

    fn identity(&self) -> Piles {
        Piles::new(self.vertices().len())
    }

    #[inline(always)]
    fn append(&self, g: &mut Piles, generator: usize, exponent: i64) -> Result<()> {
        let Some(&v) = self.0.owners.get(generator) else { return Err(Error::UnknownGenerator(generator)) };
        self.append_at(g, v, generator, exponent)
    }

    /// The shorter factor is put on the longer one, piece by piece.
    fn multiply(&self, g: &mut Piles, mut h: Piles) -> Result<()> {
        self.close(g)?;
        self.close(&mut h)?;
        if g.len() < h.len() {
            std::mem::swap(g, &mut h);
            return self.pieces(h)?.rev().try_for_each(|(v, piece)| self.put_piece(g, End::Front, v, piece));
        }
        self.pieces(h)?.try_for_each(|(v, piece)| self.put_piece(g, End::Back, v, piece))
    }

    fn invert(&self, g: &mut Piles) -> Result<()> {
        self.close(g)?;
        self.reverse(g)
    }

    fn is_identity(&self, g: &Piles) -> Result<bool> {
        self.is_empty(g)
    }

    fn power(&self, g: Piles, exponent: &Integer) -> Result<Piles> {
        self.raise(g, exponent)
    }

    fn order_of(&self, g: &Piles) -> Result<Order> {
        self.order(g)
    }

    fn conjugator(&self, g: &Piles, h: &Piles) -> Result<Option<Piles>> {
        confirmed(self, g, h, self.find_conjugator(g, h)?)
    }

    fn cyclically_reduce(&self, g: Piles) -> Result<(Piles, Piles)> {
        self.conjugator_and_core(g)
    }
}

impl GraphProduct {
    /// Adds the commutator of each two letters whose vertices are neighbours. Each letter comes with its vertex.
    fn add_commutators(&self, relators: &mut Vec<Word>, letters: Vec<(usize, usize)>) -> Result<()> {
        /// What one of them takes.
        const BYTES: usize = 144;
        for (place, &(x, u)) in letters.iter().enumerate() {
            self.circuit().budget().spend(letters.len())?;
            self.circuit().budget().admit(relators.len() * BYTES)?;
            for &(y, _) in letters[place..].iter().filter(|&&(_, v)| u != v && self.commute(u, v)) {
                relators.push(Word::from([(x, 1), (y, 1), (x, -1), (y, -1)]));
            }
        }
        Ok(())
    }
}

impl Spell for GraphProduct {
    fn spell(&self, g: &Piles, out: &mut Syllables) -> Result<()> {
        self.write(g, out, |vertex, g, out| vertex.group.spell(g, &mut |x, n| out(vertex.first + x, n)))
    }

    fn __abbreviate(&self, g: &Piles, meanings: &mut Abbreviations, out: &mut Syllables) -> Result<()> {
        self.write(g, out, |vertex, g, out| {
            meanings
                .with_offset(vertex.first, out, |meanings, out| vertex.group.__abbreviate(g, meanings, out))
        })
    }

    fn __retrace(&self, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        trace.directly(
            self,
            word,
            "in a graph product, by joining syllables across those that they commute with",
        )
    }
}

impl NormalForms for GraphProduct {
    fn normalize(&self, g: &mut Piles) -> Result<()> {
        self.close(g)?;
        for (v, piece) in g.pieces_mut() {
            if let Piece::Element(element) = piece {
                self.vertices()[v].group.normalize(element)?;
            }
        }
        Ok(())
    }
}

impl Subgroups for GraphProduct {
    fn subgroup(&self, generators: &[Piles]) -> Result<Subgroup<Piles>> {
        subgroups::subgroup(self, generators)
    }

    fn __nesting(&self) -> usize {
        self.vertices().iter().map(|vertex| vertex.group.__nesting()).max().unwrap_or_default()
    }
}
