//! Elements of vertex groups. They are conjugate exactly when a chain of conjugations at vertices
//! and crossings of edges leads from one to the other.

use num_traits::Zero;

use super::bridge;
use super::edges::{EdgeGroup, EdgeGroups};
use crate::group::undecided;
use crate::limits::{attempt, guess};
use crate::splitting::erased::{End, Erased, Handle};
use crate::splitting::{Splitting, WalkIn};
use crate::{Error, Group, Result, Sign};

/// Beside its steps, a chain that may be endless is held to so many classes over infinite edge groups.
/// That lets it give up early in a group whose words are cheap.
const MOST_CLASSES: usize = 256;
/// Once some question on the way has had no answer, only this many classes are followed.
const MOST_AFTER_UNANSWERED: usize = 16;

/// The element `path · element · path⁻¹`.
pub(super) struct Conjugate<'a> {
    pub path: WalkIn<Erased<'a>>,
    pub element: Handle<'a>,
}

impl<'a> Conjugate<'a> {
    fn copy(&self) -> Self {
        Self { path: self.path.clone(), element: self.element.clone() }
    }

    /// Conjugates the element by c and takes it across, if it then lies in this end.
    fn cross(&mut self, graph: &Erased<'a>, c: &Handle<'a>, (edge, sign): End) -> Result<bool> {
        let back = graph.inverse(c)?;
        let mut moved = c.clone();
        graph.multiply(&mut moved, self.element.clone())?;
        graph.multiply(&mut moved, back.clone())?;
        let Some(image) = graph.cross(edge, sign, &mut moved)? else { return Ok(false) };
        self.element = image;
        graph.multiply(&mut self.path.last, back)?;
        self.path.travel(graph, edge, -sign).map(|_| true)
    }

    /// A conjugator from this element to the other, if their vertex group has one.
    fn meet(&self, graph: &Erased<'a>, other: &Self) -> Result<Option<WalkIn<Erased<'a>>>> {
        let Some(c) = graph.conjugator(&self.element, &other.element)? else { return Ok(None) };
        bridge(graph, other.path.clone(), c, self.path.clone()).map(Some)
    }
}

/// The first question that had no answer. While there is one, not finding a chain proves nothing.
#[derive(Default)]
struct Unanswered(Option<Error>);

impl Unanswered {
    fn note<T>(&mut self, answer: Result<Option<T>>) -> Result<Option<T>> {
        match answer {
            Err(error) if error.is_inconclusive() => {
                self.0.get_or_insert(error);
                Ok(None)
            }
            answer => answer,
        }
    }
}

pub(super) fn conjugator<'a>(
    edges: &mut EdgeGroups<'a>,
    mut g: Conjugate<'a>,
    mut h: Conjugate<'a>,
) -> Result<Option<WalkIn<Erased<'a>>>> {
    let graph = edges.graph;
    let mut unanswered = Unanswered::default();
    if graph.is_identity(&g.element)? != graph.is_identity(&h.element)? {
        return Ok(None);
    }
    if let Some(c) = unanswered.note(g.meet(graph, &h))? {
        return Ok(Some(c));
    }
    let are_apart = || graph.store()?.keeps_apart(&g.element, &h.element).map(Some);
    if unanswered.0.is_none() && Unanswered::default().note(are_apart())? == Some(true) {
        return Ok(None);
    }
    if let Some(end) = way_down(edges)? {
        let (g_moved, h_moved) = (descend(edges, &mut g, end)?, descend(edges, &mut h, end)?);
        return if g_moved || h_moved { g.meet(graph, &h) } else { unanswered.0.map_or(Ok(None), Err) };
    }
    match attempt(by_height(edges, &mut g, &mut h, &unanswered))? {
        Some(Descent::Settles(answer)) => return Ok(answer),
        Some(Descent::HasNoHeight) => {}
        None => drop(unanswered.0.get_or_insert_with(undecided)),
    }
    let (mut of_g, mut of_h) = (Classes::new(g, &unanswered), Classes::new(h, &unanswered));
    if let Some(c) = of_g.follow(edges, &|class| class.meet(graph, &of_h.found[0]))? {
        return Ok(Some(c));
    }
    let Some(error) = of_g.doubt() else { return Ok(None) };
    // The classes of h may be few where those of g are not, or the two may meet halfway.
    let meets_g = |other: &Conjugate<'a>| {
        let mut unanswered = Unanswered::default();
        for class in &of_g.found {
            if let Some(c) = unanswered.note(class.meet(graph, other))? {
                return Ok(Some(c));
            }
        }
        unanswered.0.map_or(Ok(None), Err)
    };
    match of_h.follow(edges, &meets_g)? {
        None if of_h.doubt().is_some() => Err(error),
        found => Ok(found),
    }
}

/// Looks for a conjugator that joins a class to the other element.
type Goal<'g, 'a> = &'g dyn Fn(&Conjugate<'a>) -> Result<Option<WalkIn<Erased<'a>>>>;

/// The conjugacy classes of vertex groups that chains from one element reach, its own first.
struct Classes<'a> {
    found: Vec<Conjugate<'a>>,
    /// So many of them have had their edges tried.
    followed: usize,
    /// So many were reached over an infinite edge group.
    over_infinite: usize,
    /// What was left open on the way, and in comparing a class with the goal.
    on_the_way: Unanswered,
    at_the_goal: Unanswered,
}

impl<'a> Classes<'a> {
    fn new(g: Conjugate<'a>, unanswered: &Unanswered) -> Self {
        let (on_the_way, at_the_goal) = (Unanswered(unanswered.0.clone()), Unanswered::default());
        Self { found: vec![g], followed: 0, over_infinite: 0, on_the_way, at_the_goal }
    }

    /// Why it proves nothing that the goal was not met, if there is a reason.
    fn doubt(&self) -> Option<Error> {
        self.on_the_way.0.clone().or_else(|| self.at_the_goal.0.clone())
    }

    /// Lists classes until one meets the goal. Over finite edge groups that ends by itself. Otherwise it
    /// is a guess.
    fn follow(
        &mut self,
        edges: &mut EdgeGroups<'a>,
        goal: Goal<'_, 'a>,
    ) -> Result<Option<WalkIn<Erased<'a>>>> {
        while self.followed == 0
            || (self.followed < self.found.len() && self.over_infinite == 0 && self.doubt().is_none())
        {
            if let Some(c) = self.follow_next(edges, goal)? {
                return Ok(Some(c));
            }
        }
        let factor = edges.graph.circuit().budget().search() as usize;
        let found = guess(|| {
            while self.followed < self.found.len()
                && self.over_infinite <= MOST_CLASSES.saturating_mul(factor)
                && (self.on_the_way.0.is_none()
                    || self.followed < MOST_AFTER_UNANSWERED.saturating_mul(factor))
            {
                if let Some(c) = self.follow_next(edges, goal)? {
                    return Ok(Some(c));
                }
            }
            Ok(None)
        })?;
        if self.followed < self.found.len() {
            self.on_the_way.0.get_or_insert_with(undecided);
        }
        Ok(found.flatten())
    }

    /// Takes the next class across each edge at its vertex, and tries the goal on the classes that are new.
    fn follow_next(
        &mut self,
        edges: &mut EdgeGroups<'a>,
        goal: Goal<'_, 'a>,
    ) -> Result<Option<WalkIn<Erased<'a>>>> {
        let graph = edges.graph;
        for end in graph.ends_at(&self.found[self.followed].element) {
            let group = edges.list(end)?;
            'ways: for c in self.ways_into(graph, group, end)? {
                let mut beyond = self.found[self.followed].copy();
                if !beyond.cross(graph, &c, end)? {
                    continue;
                }
                for known in &self.found {
                    if self.on_the_way.note(graph.conjugator(&known.element, &beyond.element))?.is_some() {
                        continue 'ways;
                    }
                }
                if let Some(c) = self.at_the_goal.note(goal(&beyond))? {
                    return Ok(Some(c));
                }
                self.over_infinite += usize::from(!matches!(group, EdgeGroup::Finite(_)));
                self.found.push(beyond);
            }
        }
        self.followed += 1;
        Ok(None)
    }

    /// The conjugators that may take the next class into an end.
    fn ways_into(
        &mut self,
        graph: &Erased<'a>,
        group: &EdgeGroup<Handle<'a>>,
        end: End,
    ) -> Result<Vec<Handle<'a>>> {
        let (element, unanswered) = (&self.found[self.followed].element, &mut self.on_the_way);
        let mut ways = Vec::new();
        match group {
            EdgeGroup::Finite(members) => {
                for member in &members[1..] {
                    ways.extend(unanswered.note(graph.conjugator(element, member))?);
                }
            }
            EdgeGroup::Cyclic(u) => ways.extend(unanswered.note(graph.store()?.conjugate_into(element, u))?),
            EdgeGroup::Other(u) => ways.extend(unanswered.note(graph.store()?.conjugate_into(element, u))?),
        }
        if unanswered.0.is_some() {
            // The element may lie in the subgroup as it is.
            ways.push(graph.identity_beyond(end.0, end.1));
        }
        Ok(ways)
    }
}

enum Descent<'a> {
    Settles(Option<WalkIn<Erased<'a>>>),
    HasNoHeight,
}

/// Settles the question where [heights](crate::splitting::HnnShortcuts::descent) tell the two ends of each
/// edge apart. The elements are not known to be conjugate at a vertex.
///
/// A class of height zero meets only the ends that the height kills. Any other class meets at most one power
/// vⁿ, which crosses to height zero. So the classes that chains join form a star, and its centre stands for
/// them all.
fn by_height<'a>(
    edges: &mut EdgeGroups<'a>,
    g: &mut Conjugate<'a>,
    h: &mut Conjugate<'a>,
    unanswered: &Unanswered,
) -> Result<Descent<'a>> {
    let (graph, mut has_moved) = (edges.graph, false);
    for class in [&mut *g, &mut *h] {
        let Some((end, n)) = graph.store()?.descent(&class.element)? else { return Ok(Descent::HasNoHeight) };
        if !n.is_zero()
            && let Some(c) = graph.conjugator(&class.element, &graph.power(edges.generator(end)?, &n)?)?
        {
            has_moved |= class.cross(graph, &c, end)?;
        }
    }
    let answer = if has_moved { g.meet(graph, h) } else { unanswered.0.clone().map_or(Ok(None), Err) };
    answer.map(Descent::Settles)
}

/// Returns a direction in which every chain ends, if the graph is a single cyclic loop and one is
/// known.
///
/// Where u^p = v^q with |p| ≠ |q|, each crossing scales an exponent by the same ratio. The classes
/// that a chain joins then form a line, and its small end stands for them all.
fn way_down<'a>(edges: &mut EdgeGroups<'a>) -> Result<Option<End>> {
    let graph = edges.graph;
    let edge = 0;
    if graph.0.edge_count() != 1 || graph.beyond(edge, Sign::Plus) != graph.beyond(edge, Sign::Minus) {
        return Ok(None);
    }
    let mut slide = || {
        let (u, v) = (edges.generator((edge, Sign::Plus))?, edges.generator((edge, Sign::Minus))?);
        graph.store()?.double_coset(&u, &graph.identity(), &v).map(|coset| Some(coset.slide))
    };
    let Some((p, q)) = Unanswered::default().note(slide())? else { return Ok(None) };
    Ok((p.abs() != q.abs()).then(|| (edge, Sign::minus_if(p.abs() > q.abs()))))
}

/// Takes an element other than the identity across this end as often as it goes, and tells whether
/// it went at all.
fn descend<'a>(edges: &mut EdgeGroups<'a>, g: &mut Conjugate<'a>, end: End) -> Result<bool> {
    let graph = edges.graph;
    let circuit = edges.graph.circuit();
    let (edge, sign) = end;
    let u = [edges.generator(end)?];
    let v = edges.generator((edge, -sign))?;
    let mut has_moved = false;
    while let Some(c) = graph.store()?.conjugate_into(&g.element, &u)?
        && g.cross(graph, &c, end)?
    {
        if std::mem::replace(&mut has_moved, true) {
            continue;
        }
        // The element is now vⁿ, which cannot shrink more than |n| times.
        let power = graph.store()?.double_coset(&v, &g.element, &v)?;
        let most = circuit.add(&power.left, &power.right)?.abs().max(1.into());
        if let Some((count, image)) = graph.cross_run(edge, sign, &mut g.element, &most)? {
            g.element = image;
            g.path.travel_run(
                graph,
                edge,
                if sign == Sign::Plus { circuit.negate(&count)? } else { count },
            )?;
        }
    }
    Ok(has_moved)
}
