//! Freely reduced words of any length, as shared nodes in an arena. This layer knows nothing of
//! groups: it is to long words what a power circuit is to large integers.
//!
//! A word is parsed in rounds until one symbol is left. An odd round joins each run of equal symbols
//! into a node. In an even round each symbol points left or right, by a hash of itself and the round,
//! its inverse points the other way, and two neighbours that point at each other are joined. Whether
//! two neighbours are joined depends on those two alone, and equal nodes are stored once. So equal
//! words are one symbol, and a product has to parse only its seam again.
//!
//! The hash decides how many rounds there are, which is about five for each doubling of the length.
//! It decides no answer.

mod product;
#[cfg(test)]
mod tests;

use hashbrown::HashTable;
use num_traits::{ToPrimitive, Zero};

use crate::limits::Lease;
use crate::{Circuit, Integer, Limit, Result};

/// A node or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

/// A reduced word, or `None` for the empty one.
pub(crate) type Compressed = Option<Symbol>;

impl Symbol {
    fn new(node: usize, inverted: bool) -> Self {
        Self((node as u32) << 1 | u32::from(inverted))
    }

    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Letter(usize),
    Pair(Symbol, Symbol),
    /// A node, not inverted, at least twice.
    Run(Symbol, Integer),
}

#[derive(Debug)]
struct Node {
    shape: Shape,
    /// The round in which it is made, and 0 for a letter.
    round: u32,
    /// It depends on the word alone, so that a word is parsed alike in every arena.
    hash: u64,
}

/// A word that is kept alive until the arena is dropped.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root(usize);

/// What a node takes, with its place in the table and the room for both to grow.
const NODE_BYTES: usize = size_of::<Node>() + 24;
/// Fewer nodes than this are not worth a collection.
const SLACK: usize = if cfg!(test) { 64 } else { 1 << 15 };

#[derive(Debug)]
pub(crate) struct Arena {
    /// Each comes after its children.
    nodes: Vec<Node>,
    table: HashTable<u32>,
    roots: Vec<Compressed>,
    /// Collect once there are more nodes than this.
    threshold: usize,
    circuit: Circuit,
    lease: Lease,
}

/// The finaliser of SplitMix64.
pub(crate) fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

impl Arena {
    /// An empty arena, whose runs are counted in this circuit.
    pub fn new(circuit: &Circuit) -> Self {
        let (nodes, table, roots, lease) =
            (Vec::new(), HashTable::new(), Vec::new(), circuit.budget().lease());
        Self { nodes, table, roots, threshold: SLACK, circuit: circuit.clone(), lease }
    }

    pub fn shape(&self, node: usize) -> &Shape {
        &self.nodes[node].shape
    }

    fn round(&self, symbol: Symbol) -> u32 {
        self.nodes[symbol.node()].round
    }

    fn hash(&self, symbol: Symbol) -> u64 {
        self.nodes[symbol.node()].hash ^ u64::from(symbol.is_inverted())
    }

    fn intern(&mut self, shape: Shape, round: u32, hash: u64) -> Result<Symbol> {
        /// The budget is charged for so many nodes at a time.
        const BATCH: usize = 1024;
        let nodes = &self.nodes;
        if let Some(&known) = self
            .table
            .find(hash, |&node| nodes[node as usize].hash == hash && nodes[node as usize].shape == shape)
        {
            return Ok(Symbol::new(known as usize, false));
        }
        let node = nodes.len();
        if node.is_multiple_of(BATCH) {
            self.circuit.budget().check()?;
            self.lease.resize((node + BATCH) * NODE_BYTES)?;
            if node > i32::MAX as usize - BATCH {
                let most = i32::MAX as u64;
                return Err(self.circuit.budget().exceed(
                    Limit::Size,
                    "nodes of compressed words",
                    most + 1,
                    most,
                ));
            }
        }
        self.table.insert_unique(hash, node as u32, |&node| nodes[node as usize].hash);
        self.nodes.push(Node { shape, round, hash });
        Ok(Symbol::new(node, false))
    }

    /// Of a pair and its inverse, only one is stored.
    fn pair(&mut self, left: Symbol, right: Symbol, round: u32) -> Result<Symbol> {
        let key = |symbol: Symbol| (self.hash(symbol), symbol.0);
        let invert = key(right.inverse()) < key(left);
        let (left, right) = if invert { (right.inverse(), left.inverse()) } else { (left, right) };
        let hash = scramble(scramble(self.hash(left)) ^ self.hash(right));
        Ok(self.intern(Shape::Pair(left, right), round, hash)?.inverted_if(invert))
    }

    /// A symbol so many times, which is at least once.
    fn run(&mut self, symbol: Symbol, count: Integer, round: u32) -> Result<Symbol> {
        /// A prime, by which a large count is hashed.
        const MODULUS: u64 = (1 << 31) - 1;
        let residue = match count.to_i64() {
            Some(1) => return Ok(symbol),
            Some(small) => small as u64,
            None => self.circuit.residue(&count, MODULUS)?,
        };
        let node = Symbol::new(symbol.node(), false);
        let hash = scramble(self.hash(node).rotate_left(17) ^ scramble(residue));
        Ok(self.intern(Shape::Run(node, count), round, hash)?.inverted_if(symbol.is_inverted()))
    }

    /// A power of a generator.
    pub fn syllable(&mut self, generator: usize, exponent: &Integer) -> Result<Compressed> {
        if exponent.is_zero() {
            return Ok(None);
        }
        let letter = self.intern(Shape::Letter(generator), 0, scramble(generator as u64))?;
        let negative = exponent.sign().is_lt();
        let count = if negative { self.circuit.negate(exponent)? } else { exponent.clone() };
        self.run(letter.inverted_if(negative), count, 1).map(Some)
    }

    /// A power of a word. Unless the word is a syllable, the exponent must fit a big integer.
    pub fn power(&mut self, word: Compressed, exponent: &Integer) -> Result<Compressed> {
        /// The repeated squares of a word take time in the square of the exponent's length.
        const MOST_BITS: f64 = 65_536.0;
        let Some(symbol) = word else { return Ok(None) };
        let signed = if symbol.is_inverted() { self.circuit.negate(exponent)? } else { exponent.clone() };
        match self.shape(symbol.node()).clone() {
            Shape::Letter(generator) => return self.syllable(generator, &signed),
            Shape::Run(inner, count) => {
                return self.power(Some(inner), &self.circuit.multiply(&count, &signed)?);
            }
            Shape::Pair(..) => {}
        }
        let count = exponent.to_short_bigint(MOST_BITS).ok_or_else(|| {
            let most = MOST_BITS as u64;
            self.circuit.budget().exceed(Limit::Size, "bits in the exponent of a word", most + 1, most)
        })?;
        let (factor, mut power) = (Some(symbol.inverted_if(exponent.sign().is_lt())), None);
        for bit in (0..count.bits()).rev() {
            power = self.product(power, power)?;
            if count.magnitude().bit(bit) {
                power = self.product(power, factor)?;
            }
        }
        Ok(power)
    }

    /// Keeps a word through all collections.
    pub fn keep(&mut self, word: Compressed) -> Root {
        self.roots.push(word);
        Root(self.roots.len() - 1)
    }

    pub fn get(&self, root: Root) -> Compressed {
        self.roots[root.0]
    }

    /// Hands out a kept word, and keeps the empty one in its place.
    pub fn release(&mut self, root: Root) -> Compressed {
        self.roots[root.0].take()
    }

    /// Multiplies a kept word by another on its right. After this, only kept words are valid.
    pub fn extend(&mut self, root: Root, word: Compressed) -> Result<()> {
        self.roots[root.0] = self.product(self.get(root), word)?;
        if self.nodes.len() > self.threshold {
            self.collect();
        }
        Ok(())
    }

    /// For each node, whether one of these words uses it.
    pub fn used_by(&self, words: &[Compressed]) -> Vec<bool> {
        let mut used = vec![false; self.nodes.len()];
        words.iter().flatten().for_each(|symbol| used[symbol.node()] = true);
        for node in (0..self.nodes.len()).rev() {
            match self.nodes[node].shape {
                Shape::Pair(left, right) if used[node] => {
                    (used[left.node()], used[right.node()]) = (true, true)
                }
                Shape::Run(inner, _) if used[node] => used[inner.node()] = true,
                _ => {}
            }
        }
        used
    }

    /// Reclaims the nodes that no kept word uses, and numbers the others anew.
    fn collect(&mut self) {
        let (used, mut numbers) = (self.used_by(&self.roots), Vec::with_capacity(self.nodes.len()));
        let renumber = |symbol: &mut Symbol, numbers: &[u32]| {
            *symbol = Symbol::new(numbers[symbol.node()] as usize, symbol.is_inverted())
        };
        let mut count = 0;
        self.nodes.retain_mut(|node| {
            let is_used = used[numbers.len()];
            match &mut node.shape {
                Shape::Pair(left, right) if is_used => {
                    [left, right].into_iter().for_each(|child| renumber(child, &numbers))
                }
                Shape::Run(inner, _) if is_used => renumber(inner, &numbers),
                _ => {}
            }
            numbers.push(count);
            count += u32::from(is_used);
            is_used
        });
        self.roots.iter_mut().flatten().for_each(|root| renumber(root, &numbers));
        self.table.clear();
        for (number, node) in self.nodes.iter().enumerate() {
            self.table.insert_unique(node.hash, number as u32, |&node| self.nodes[node as usize].hash);
        }
        self.threshold = 2 * self.nodes.len() + self.roots.len() + SLACK;
    }
}
