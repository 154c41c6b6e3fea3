//! Explanations: the [reducer](Walk) runs on words in the place of elements, and its pinches are recorded.

use std::cell::{Cell, RefCell};

use num_traits::Zero;

use super::walk::overlap;
use super::{EdgeName, Home, Splitting};
use crate::group::{Place, PlacedWord, Trace, joined};
use crate::splitting::{Fundamental, Presented, Walk, WalkIn, direction};
use crate::{Circuit, Error, Group, Integer, Result, Sign, Spell, Word};

/// A longer local word is reduced only when it may be part of a pinch, and at the end. Otherwise one
/// that keeps growing would be read again at every edge.
const LONG_WORD: usize = 64;
/// A word is taken across this many edges of a run on trial, to see whether it grows.
const TRIAL_EDGES: u64 = 32;
/// It counts as growing if it then has this many more syllables.
const GROWTH: usize = 16;
const IN_EDGE_GROUP: &str = "it lies in the amalgamated subgroup";

/// A [`Splitting`] as an explanation sees it. A *local* word lies at one vertex, and is written in the
/// generators of the whole group. The defaults describe vertices that stand in a row.
pub(crate) trait Explained {
    /// Where a generator is read if the walk is at this vertex.
    fn home(&self, generator: usize, at: usize) -> Result<Home<usize>>;

    fn stable_letter(&self, _edge: usize) -> Option<usize> {
        None
    }

    fn beyond(&self, edge: usize, sign: Sign) -> usize {
        edge + usize::from(sign == Sign::Plus)
    }

    fn way(&self, from: usize, to: usize) -> Option<(usize, Sign)> {
        (from != to).then(|| if from < to { (from, Sign::Plus) } else { (from - 1, Sign::Minus) })
    }

    /// Lets a vertex group reduce a local word.
    fn retrace_at(&self, vertex: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord>;

    /// Takes a local word along an edge as often as it can go, but at most `count` times. Gives that
    /// number, and the local word that arrives. Both numbers have the sign of the direction.
    fn cross(&self, edge: usize, count: &Integer, word: &Word) -> Result<Option<(Integer, Word)>>;
}

impl<S: Presented<Vertices: Spell>> Explained for Fundamental<S> {
    fn home(&self, generator: usize, _: usize) -> Result<Home<usize>> {
        Ok(match self.0.home(generator)? {
            Home::Vertex(vertex) => Home::Vertex(vertex),
            Home::Edge(edge) => Home::Edge(edge.number()),
        })
    }

    fn stable_letter(&self, edge: usize) -> Option<usize> {
        self.0.stable_letter(EdgeName::numbered(edge))
    }

    fn beyond(&self, edge: usize, sign: Sign) -> usize {
        self.0.beyond(EdgeName::numbered(edge), sign)
    }

    fn way(&self, from: usize, to: usize) -> Option<(usize, Sign)> {
        self.0.way(from, to).map(|(edge, sign)| (edge.number(), sign))
    }

    fn retrace_at(&self, _: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord> {
        self.0.vertices().__retrace(word, trace)
    }

    /// The walk goes against the run, reads the word and comes back.
    fn cross(&self, edge: usize, count: &Integer, word: &Word) -> Result<Option<(Integer, Word)>> {
        let (splitting, edge, sign) = (&self.0, EdgeName::numbered(edge), direction(count));
        let mut walk = Walk::new(splitting.identity_beyond(edge, sign));
        walk.travel_run(splitting, edge, -count)?;
        walk.last = splitting.evaluate_at(splitting.beyond(edge, -sign), word)?;
        walk.travel_run(splitting, edge, count.clone())?;
        let (crossed, image) = match walk.steps().next_back() {
            Some(stuck) if stuck.count == count => return Ok(None),
            Some(stuck) => (count - stuck.count, stuck.local),
            None => (count.clone(), &walk.last),
        };
        Ok(Some((crossed, splitting.vertices().word(image)?)))
    }
}

/// A local word, in the place of an element.
#[derive(Clone, Debug, Default)]
struct Piece {
    vertex: usize,
    word: PlacedWord,
    /// The place of the run of a stable letter that comes before it.
    run: Option<Place>,
}

/// The splitting on pieces. It serves as its own vertex groups, in which a piece counts as the identity
/// only if it is empty. So a piece is [reduced](Self::reduce) before the walk goes on from it.
struct Recorder<'a, 't> {
    splitting: &'a dyn Explained,
    trace: RefCell<&'a mut Trace<'t>>,
    circuit: Circuit,
    /// The place of the syllable that is being read.
    place: Cell<Place>,
}

/// An equal word that has no pinch of this splitting.
pub(crate) fn retrace_splitting(
    splitting: &dyn Explained,
    word: PlacedWord,
    trace: &mut Trace,
) -> Result<PlacedWord> {
    trace.spend(word.syllables().len())?;
    let circuit = trace.circuit().clone();
    let recorder = Recorder { splitting, trace: RefCell::new(trace), circuit, place: Cell::default() };
    let mut walk = Walk::new(Piece::default());
    for ((generator, exponent), place) in word.iter() {
        recorder.place.set(place);
        recorder.read(&mut walk, *generator, exponent.clone())?;
    }
    recorder.go_to(&mut walk, 0)?;
    recorder.finish(&walk)
}

impl Group for Recorder<'_, '_> {
    type Element = Piece;

    fn generators(&self) -> Vec<String> {
        Vec::new()
    }

    fn generator(&self, index: usize) -> Result<Piece> {
        Err(Error::UnknownGenerator(index))
    }

    fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    fn identity(&self) -> Piece {
        Piece::default()
    }

    fn multiply(&self, g: &mut Piece, h: Piece) -> Result<()> {
        g.word.append(&h.word);
        Ok(())
    }

    fn invert(&self, _: &mut Piece) -> Result<()> {
        Err(Error::Internal("an explanation reads its word forwards only"))
    }

    fn is_identity(&self, g: &Piece) -> Result<bool> {
        Ok(g.word.is_empty())
    }
}

impl Splitting for Recorder<'_, '_> {
    type Local = Piece;
    type Vertices = Self;
    type Edge = usize;

    /// The pinches of a run are one step.
    const SHORT_RUN: u64 = 0;

    fn vertices(&self) -> &Self {
        self
    }

    fn identity_at(&self, vertex: usize) -> Piece {
        Piece { vertex, ..Piece::default() }
    }

    fn beyond(&self, edge: usize, sign: Sign) -> usize {
        self.splitting.beyond(edge, sign)
    }

    fn cross(&self, edge: usize, sign: Sign, g: &mut Piece) -> Result<Option<Piece>> {
        Ok(self.cross_run(edge, sign, g, &1.into())?.map(|crossed| crossed.1))
    }

    fn cross_run(
        &self,
        edge: usize,
        sign: Sign,
        g: &mut Piece,
        most: &Integer,
    ) -> Result<Option<(Integer, Piece)>> {
        let mut image = self.identity_beyond(edge, -sign);
        let Some(place) = g.word.place() else { return Ok(Some((most.clone(), image))) };
        let run = if sign == Sign::Plus { -most } else { most.clone() };
        let Some((crossed, word)) = self.splitting.cross(edge, &run, &g.word.word())? else {
            return Ok(None);
        };
        self.trace.borrow().spend(word.len())?;
        image.word = PlacedWord::at(place, &word);
        Ok(Some((crossed.abs(), image)))
    }

    fn observe(&self, edge: usize, count: &Integer, g: &Piece, image: &mut Piece) -> Result<()> {
        image.run = g.run;
        let Some(mut place) = g.word.place() else { return Ok(()) };
        let (mut subword, mut reason) = (g.word.word(), String::from(IN_EDGE_GROUP));
        if let Some((stable, opening)) = self.splitting.stable_letter(edge).zip(g.run) {
            let run = Word::new([(stable, count.clone())]);
            subword = run.inverse().then(&subword).then(&run);
            reason = format!("pinch of {}", self.stable_name(stable)?);
            place = joined(opening, self.place.get());
        }
        let word = image.word.word();
        image.word = PlacedWord::at(place, &word);
        self.trace.borrow_mut().step(place, &subword, &word, &reason)
    }
}

impl Recorder<'_, '_> {
    fn read(&self, walk: &mut WalkIn<Self>, generator: usize, mut exponent: Integer) -> Result<()> {
        let edge = match self.splitting.home(generator, walk.last.vertex)? {
            Home::Edge(edge) => edge,
            Home::Vertex(vertex) => {
                self.go_to(walk, vertex)?;
                walk.last.word.push(generator, exponent, self.place.get());
                return Ok(());
            }
        };
        let sign = direction(&exponent);
        let start = self.beyond(edge, -sign);
        while !exponent.is_zero() {
            self.go_to(walk, start)?;
            self.prepare(walk, edge, sign)?;
            let count = self.next_stretch(walk, edge, &exponent)?;
            exponent += -&count;
            if !walk.travel_run(self, edge, count)? {
                let place = self.place.get();
                walk.last.run = Some(walk.last.run.map_or(place, |earlier| joined(earlier, place)));
            }
        }
        Ok(())
    }

    /// The part of a run that the walk takes next. It ends where the last piece may change.
    fn next_stretch(&self, walk: &WalkIn<Self>, edge: usize, run: &Integer) -> Result<Integer> {
        let sign = direction(run);
        let single = i64::from(sign).into();
        if self.beyond(edge, sign) != self.beyond(edge, -sign) {
            return Ok(single);
        }
        let Some(top) = walk.steps().next_back().filter(|_| walk.turns_back(edge, sign)) else {
            return Ok(run.clone());
        };
        let stretch = overlap(&self.circuit, run, top.count)?;
        Ok(if self.grows(edge, &stretch, walk.last.word.word())? { single } else { stretch })
    }

    /// Whether a word gets much longer along a run. It then goes edge by edge, since the whole run at
    /// once could take exponential room before any of that work is counted.
    fn grows(&self, edge: usize, run: &Integer, mut word: Word) -> Result<bool> {
        let edges = run.as_inline().map_or(u64::MAX, i64::unsigned_abs);
        let (one, length) = (i64::from(direction(run)).into(), word.len());
        for _ in 1..if length == 0 { 0 } else { edges.min(TRIAL_EDGES) } {
            let Some((_, image)) = self.splitting.cross(edge, &one, &word)? else { break };
            self.trace.borrow().spend(image.len())?;
            if image.len() > length + GROWTH {
                return Ok(true);
            }
            word = image;
        }
        Ok(false)
    }

    fn go_to(&self, walk: &mut WalkIn<Self>, vertex: usize) -> Result<()> {
        while let Some((edge, sign)) = self.splitting.way(walk.last.vertex, vertex) {
            self.prepare(walk, edge, sign)?;
            let carried = if walk.stays() { self.take_along(&mut walk.last, edge, sign)? } else { None };
            walk.travel(self, edge, sign)?;
            if let Some(piece) = carried {
                walk.last = piece;
            }
        }
        Ok(())
    }

    /// Reduces the last piece, before the walk leaves it by this edge.
    fn prepare(&self, walk: &mut WalkIn<Self>, edge: usize, sign: Sign) -> Result<()> {
        self.trace.borrow().spend(1)?;
        if walk.last.word.syllables().len() <= LONG_WORD || walk.turns_back(edge, sign) {
            walk.last.word = self.reduce(&walk.last, false)?;
        }
        Ok(())
    }

    /// Lets the vertex group reduce a piece.
    fn reduce(&self, piece: &Piece, is_last: bool) -> Result<PlacedWord> {
        if piece.word.is_empty() {
            return Ok(PlacedWord::default());
        }
        let mut trace = self.trace.borrow_mut();
        trace.spend(piece.word.syllables().len())?;
        trace.in_part(&|generator| generator, is_last, |trace| {
            self.splitting.retrace_at(piece.vertex, piece.word.clone(), trace)
        })
    }

    /// Takes the first piece across the first edge, if it lies in the edge's group. There it may be part of
    /// a pinch of the next vertex group.
    fn take_along(&self, first: &mut Piece, edge: usize, sign: Sign) -> Result<Option<Piece>> {
        if first.word.is_empty() || first.word.syllables().len() > LONG_WORD {
            return Ok(None);
        }
        let Some(mut image) = self.cross(edge, -sign, first)? else { return Ok(None) };
        self.observe(edge, &i64::from(sign).into(), first, &mut image)?;
        first.word = PlacedWord::default();
        Ok(Some(image))
    }

    /// A stable letter or its inverse, whichever reads better.
    fn stable_name(&self, stable: usize) -> Result<String> {
        let trace = self.trace.borrow();
        let name = trace.text(&[(stable, 1.into())])?;
        let inverse = trace.text(&[(stable, (-1).into())])?;
        Ok(if inverse.len() < name.len() { inverse } else { name })
    }

    /// The reduced word of a closed walk.
    fn finish(&self, walk: &WalkIn<Self>) -> Result<PlacedWord> {
        let (mut rest, mut pieces) = (PlacedWord::default(), 0);
        let following = walk.steps().map(|step| step.local).chain([&walk.last]).skip(1);
        for (step, next) in walk.steps().zip(following) {
            let is_long = step.local.word.syllables().len() > LONG_WORD;
            let word = if is_long { self.reduce(step.local, false)? } else { step.local.word.clone() };
            pieces += usize::from(!word.is_empty());
            rest.append(&word);
            if let Some((stable, place)) = self.splitting.stable_letter(step.edge).zip(next.run) {
                rest.push(stable, step.count.clone(), place);
            }
        }
        // Only a word that lies in the base group leaves the conclusion to that group.
        let last = self.reduce(&walk.last, walk.stays())?;
        rest.append(&last);
        if !walk.stays() && self.trace.borrow().is_last() {
            let reason = self.reason(walk, pieces + usize::from(!last.is_empty()))?;
            self.trace.borrow_mut().conclude(&rest, &reason)?;
        }
        Ok(rest)
    }

    /// Why a reduced walk with edges, and with so many pieces that are not empty, is not the identity.
    fn reason(&self, walk: &WalkIn<Self>, pieces: usize) -> Result<String> {
        if let Some(stable) = walk.steps().find_map(|step| self.splitting.stable_letter(step.edge)) {
            let name = self.stable_name(stable)?;
            return Ok(format!("it has the stable letter {name} and no pinch, so Britton's lemma applies"));
        }
        Ok(match pieces {
            1 => "it lies in one factor of an amalgam or a free product, and not in the subgroup that the \
                  factors share"
                .into(),
            count => format!(
                "it has {count} pieces from the factors of an amalgam or a free product and no pinch, \
                 so the normal form theorem applies"
            ),
        })
    }
}
