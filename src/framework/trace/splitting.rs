//! Britton reduction of a [`PlacedWord`], with a step in the trace for each pinch.
//!
//! It follows [`Walk`](crate::framework::Walk), but keeps a word at each vertex and not an element.

use num_traits::Zero;

use super::{Place, PlacedWord, Trace, joined};
use crate::framework::direction;
use crate::{Error, Integer, Result, Sign, Word};

/// A longer local word is reduced only when it may be part of a pinch, and at the end. Otherwise one
/// that keeps growing would be read again at every edge.
const LONG_WORD: usize = 64;
/// A word is taken across this many edges of a run on trial, to see whether it grows.
const TRIAL_EDGES: u64 = 32;
/// It counts as growing if it then has this many more syllables.
const GROWTH: usize = 16;
const IN_EDGE_GROUP: &str = "it lies in the amalgamated subgroup";

/// An edge in one direction, and the vertex that it leads to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub edge: usize,
    pub sign: Sign,
    pub to: usize,
}

/// A graph of groups, as far as words are concerned. Vertex 0 is the base. A *local* word is in the
/// generators of a vertex group.
pub(crate) trait WordSplitting {
    /// Where a generator is read if the walk is at this vertex: that vertex, and its local index.
    fn locate(&self, generator: usize, at: usize) -> Result<(usize, usize)>;

    /// The generator of the whole group that a local one is.
    fn generator(&self, vertex: usize, local: usize) -> usize;

    /// If the generator is a stable letter: the vertex where it starts with this sign, and its edge.
    fn stable_letter(&self, _generator: usize, _sign: Sign) -> Option<(usize, Move)> {
        None
    }

    /// The way along the spanning tree. By default the vertices stand in a row.
    fn route(&self, from: usize, to: usize) -> Vec<Move> {
        let up = (from..to).map(|edge| Move { edge, sign: Sign::Plus, to: edge + 1 });
        up.chain((to..from).rev().map(|edge| Move { edge, sign: Sign::Minus, to: edge })).collect()
    }

    /// [`Spell::retrace`](crate::Spell::retrace) in a vertex group.
    fn retrace_at(&self, vertex: usize, word: PlacedWord, trace: &mut Trace) -> Result<PlacedWord>;

    /// Takes a local word along an edge as often as it can go, but at most `count` times. Gives that
    /// number, and the local word that arrives. Both numbers have the sign of the direction.
    fn cross(
        &self,
        vertex: usize,
        edge: usize,
        count: &Integer,
        word: &Word,
    ) -> Result<Option<(Integer, Word)>>;
}

/// A local word, and then a run along one edge.
struct Stage {
    vertex: usize,
    word: PlacedWord,
    edge: usize,
    count: Integer,
    /// The stable letter of the edge, if it has one, and the place of the run.
    letter: Option<(usize, Place)>,
}

struct Reducer<'a, 't> {
    splitting: &'a dyn WordSplitting,
    trace: &'a mut Trace<'t>,
    stages: Vec<Stage>,
    vertex: usize,
    last: PlacedWord,
}

/// An equal word that has no pinch of this splitting.
pub(crate) fn retrace_splitting(
    splitting: &dyn WordSplitting,
    word: PlacedWord,
    trace: &mut Trace,
) -> Result<PlacedWord> {
    trace.spend(word.syllables().len())?;
    let mut reducer =
        Reducer { splitting, trace, stages: Vec::new(), vertex: 0, last: PlacedWord::default() };
    for ((generator, exponent), place) in word.iter() {
        reducer.read(*generator, exponent.clone(), place)?;
    }
    reducer.go_to(0)?;
    reducer.finish()
}

impl Reducer<'_, '_> {
    fn read(&mut self, generator: usize, mut exponent: Integer, place: Place) -> Result<()> {
        let Some((start, way)) = self.splitting.stable_letter(generator, direction(&exponent)) else {
            let (vertex, local) = self.splitting.locate(generator, self.vertex)?;
            self.go_to(vertex)?;
            self.last.push(local, exponent, place);
            return Ok(());
        };
        while !exponent.is_zero() {
            // Only a loop can be followed several times in a row.
            let count = if way.to == start { exponent.clone() } else { i64::from(way.sign).into() };
            exponent += -&count;
            self.go_to(start)?;
            self.travel(way, count, Some((generator, place)))?;
        }
        Ok(())
    }

    fn go_to(&mut self, vertex: usize) -> Result<()> {
        for way in self.splitting.route(self.vertex, vertex) {
            self.travel(way, i64::from(way.sign).into(), None)?;
        }
        Ok(())
    }

    /// Lets a vertex group reduce a local word.
    fn reduce(&mut self, vertex: usize, word: PlacedWord, is_last: bool) -> Result<PlacedWord> {
        if word.is_empty() {
            return Ok(word);
        }
        self.trace.spend(word.syllables().len())?;
        let splitting = self.splitting;
        let outer = self.trace.outward;
        let outward = |local| outer(splitting.generator(vertex, local));
        let mut inner = Trace { record: self.trace.record, outward: &outward, is_last };
        splitting.retrace_at(vertex, word, &mut inner)
    }

    fn reduce_last(&mut self, is_last: bool) -> Result<()> {
        let word = std::mem::take(&mut self.last);
        self.last = self.reduce(self.vertex, word, is_last)?;
        Ok(())
    }

    fn in_whole_group(&self, vertex: usize, word: Word) -> Word {
        word.renamed(|local| self.splitting.generator(vertex, local))
    }

    fn travel(&mut self, way: Move, mut count: Integer, letter: Option<(usize, Place)>) -> Result<()> {
        while !count.is_zero() {
            self.trace.spend(1)?;
            if self.last.syllables().len() <= LONG_WORD || self.turning_back(way).is_some() {
                self.reduce_last(false)?;
            }
            match self.pinch(way, &count, letter)? {
                Some(crossed) => count += -crossed,
                None => break,
            }
        }
        if count.is_zero() {
            return Ok(());
        }
        if letter.is_none() && self.stages.is_empty() && self.take_along(way, &count)? {
            return Ok(());
        }
        let goes_on = |top: &&mut Stage| top.edge == way.edge && direction(&top.count) == way.sign;
        match self.stages.last_mut().filter(goes_on) {
            Some(top) if self.last.is_empty() && way.to == self.vertex => {
                top.count += count;
                top.letter = top.letter.zip(letter).map(|(own, new)| (own.0, joined(own.1, new.1)));
            }
            _ => {
                let word = std::mem::take(&mut self.last);
                self.stages.push(Stage { vertex: self.vertex, word, edge: way.edge, count, letter });
            }
        }
        self.vertex = way.to;
        Ok(())
    }

    /// The last run, if this move goes against it.
    fn turning_back(&self, way: Move) -> Option<&Stage> {
        self.stages.last().filter(|top| top.edge == way.edge && direction(&top.count) != way.sign)
    }

    /// Carries the first word along the first edge, if it lies in the edge's group. There it may be
    /// part of a pinch of the next vertex group.
    fn take_along(&mut self, way: Move, count: &Integer) -> Result<bool> {
        let Some(place) = self.last.place().filter(|_| self.last.syllables().len() <= LONG_WORD) else {
            return Ok(false);
        };
        let word = self.last.word();
        let Some((_, image)) = self.splitting.cross(self.vertex, way.edge, count, &word)? else {
            return Ok(false);
        };
        self.trace.spend(image.len())?;
        let from = self.in_whole_group(self.vertex, word);
        let to = self.in_whole_group(way.to, image.clone());
        self.trace.step(place, &from, &to, IN_EDGE_GROUP)?;
        let word = PlacedWord::default();
        self.stages.push(Stage {
            vertex: self.vertex,
            word,
            edge: way.edge,
            count: count.clone(),
            letter: None,
        });
        (self.vertex, self.last) = (way.to, PlacedWord::at(place, &image));
        Ok(true)
    }

    /// Whether a word gets much longer along a run. It then goes edge by edge, since the whole run at
    /// once could take exponential room before any of that work is counted.
    fn grows(&mut self, way: Move, run: &Integer, word: &Word) -> Result<bool> {
        let edges = run.as_inline().map_or(u64::MAX, i64::unsigned_abs);
        let mut moved = word.clone();
        let one = i64::from(way.sign).into();
        for _ in 1..edges.min(TRIAL_EDGES) {
            let Some((_, image)) = self.splitting.cross(self.vertex, way.edge, &one, &moved)? else { break };
            self.trace.spend(image.len())?;
            if image.len() > word.len() + GROWTH {
                return Ok(true);
            }
            moved = image;
        }
        Ok(false)
    }

    /// Removes the pinch that a run closes, if there is one, and tells how much of the run it took.
    fn pinch(&mut self, way: Move, run: &Integer, letter: Option<(usize, Place)>) -> Result<Option<Integer>> {
        let Some(top) = self.turning_back(way) else { return Ok(None) };
        let (before, back) = (top.letter, -&top.count);
        let most = if way.sign == Sign::Plus { run.min(&back) } else { run.max(&back) }.clone();

        let mut crossed = most.clone();
        let mut arrived = PlacedWord::default();
        if let Some(mut place) = self.last.place() {
            let middle = self.last.word();
            let most = if self.grows(way, &most, &middle)? { i64::from(way.sign).into() } else { most };
            let Some((count, image)) = self.splitting.cross(self.vertex, way.edge, &most, &middle)? else {
                return Ok(None);
            };
            crossed = count;
            self.trace.spend(image.len())?;
            let mut subword = self.in_whole_group(self.vertex, middle);
            let mut reason = String::from(IN_EDGE_GROUP);
            if let Some(((stable, opening), (_, closing))) = before.zip(letter) {
                let run = Word::new([(stable, crossed.clone())]);
                subword = run.inverse().then(&subword).then(&run);
                reason = format!("pinch of {}", self.stable_name(stable)?);
                place = joined(opening, closing);
            }
            self.trace.step(place, &subword, &self.in_whole_group(way.to, image.clone()), &reason)?;
            arrived = PlacedWord::at(place, &image);
        }

        let top = self.stages.last_mut().ok_or(Error::Internal("a pinch has lost its start"))?;
        top.count += crossed.clone();
        self.last = self.stages.pop_if(|top| top.count.is_zero()).map(|top| top.word).unwrap_or_default();
        for ((generator, exponent), place) in arrived.iter() {
            self.last.push(*generator, exponent.clone(), place);
        }
        self.vertex = way.to;
        Ok(Some(crossed))
    }

    /// A stable letter or its inverse, whichever reads better.
    fn stable_name(&self, stable: usize) -> Result<String> {
        let name = self.trace.text(&[(stable, 1.into())])?;
        let inverse = self.trace.text(&[(stable, (-1).into())])?;
        Ok(if inverse.len() < name.len() { inverse } else { name })
    }

    /// The reduced word. The walk is back at the base vertex.
    fn finish(mut self) -> Result<PlacedWord> {
        for index in 0..self.stages.len() {
            let Stage { vertex, word, .. } = &mut self.stages[index];
            if word.syllables().len() > LONG_WORD {
                let (vertex, word) = (*vertex, std::mem::take(word));
                self.stages[index].word = self.reduce(vertex, word, false)?;
            }
        }
        // Only a word that lies in the base group leaves the conclusion to that group.
        self.reduce_last(self.trace.is_last && self.stages.is_empty())?;
        let mut rest = PlacedWord::default();
        let append = |rest: &mut PlacedWord, vertex, word: &PlacedWord| {
            for ((local, exponent), place) in word.iter() {
                rest.push(self.splitting.generator(vertex, *local), exponent.clone(), place);
            }
        };
        for stage in &self.stages {
            append(&mut rest, stage.vertex, &stage.word);
            if let Some((stable, place)) = stage.letter {
                rest.push(stable, stage.count.clone(), place);
            }
        }
        append(&mut rest, self.vertex, &self.last);
        if self.trace.is_last && !self.stages.is_empty() {
            let reason = self.reason()?;
            self.trace.conclude(&rest, &reason)?;
        }
        Ok(rest)
    }

    /// Why a reduced walk with edges is not the identity.
    fn reason(&self) -> Result<String> {
        if let Some((stable, _)) = self.stages.iter().find_map(|stage| stage.letter) {
            let name = self.stable_name(stable)?;
            return Ok(format!("it has the stable letter {name} and no pinch, so Britton's lemma applies"));
        }
        let words = self.stages.iter().map(|stage| &stage.word).chain([&self.last]);
        Ok(match words.filter(|word| !word.is_empty()).count() {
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
