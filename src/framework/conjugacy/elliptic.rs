//! Elements of vertex groups. They are conjugate exactly when a chain of conjugations at vertices
//! and crossings of edges leads from one to the other.

use super::edges::{EdgeGroup, EdgeGroups};
use super::{Conjugacy, End, Path, bridge, inverse, is_inconclusive, undecided};
use crate::{Error, Result, Sign};

/// After so many classes reached over infinite edge groups, the chain is taken to be endless.
const MOST_CLASSES: usize = 256;
/// Once some question on the way has had no answer, only this many classes are followed.
const MOST_AFTER_UNANSWERED: usize = 16;

/// The element `path · element · path⁻¹`.
pub(super) struct Conjugate<G: Conjugacy> {
    pub path: Path<G>,
    pub element: G::Local,
}

impl<G: Conjugacy> Conjugate<G> {
    fn copy(&self) -> Self {
        Self { path: self.path.clone(), element: self.element.clone() }
    }

    /// Conjugates the element by c and takes it across, if it then lies in this end.
    fn cross(&mut self, graph: &G, c: &G::Local, (edge, sign): End<G>) -> Result<bool> {
        let back = inverse(graph, c)?;
        let mut moved = c.clone();
        graph.multiply(&mut moved, self.element.clone())?;
        graph.multiply(&mut moved, back.clone())?;
        let Some(image) = graph.cross(edge, sign, &mut moved)? else { return Ok(false) };
        self.element = image;
        graph.multiply(&mut self.path.last, back)?;
        self.path.travel(graph, edge, -sign).map(|_| true)
    }

    /// A conjugator from this element to the other, if their vertex group has one.
    fn meet(&self, graph: &G, other: &Self) -> Result<Option<Path<G>>> {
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
            Err(error) if is_inconclusive(&error) => {
                self.0.get_or_insert(error);
                Ok(None)
            }
            answer => answer,
        }
    }
}

pub(super) fn conjugator<G: Conjugacy>(
    edges: &mut EdgeGroups<G>,
    mut g: Conjugate<G>,
    mut h: Conjugate<G>,
) -> Result<Option<Path<G>>> {
    let graph = edges.graph;
    let mut unanswered = Unanswered::default();
    if graph.is_identity(&g.element)? != graph.is_identity(&h.element)? {
        return Ok(None);
    }
    if let Some(c) = unanswered.note(g.meet(graph, &h))? {
        return Ok(Some(c));
    }
    let are_apart = || graph.keeps_apart(&g.element, &h.element).map(Some);
    if unanswered.0.is_none() && Unanswered::default().note(are_apart())? == Some(true) {
        return Ok(None);
    }
    if let Some(end) = way_down(edges)? {
        let (g_moved, h_moved) = (descend(edges, &mut g, end)?, descend(edges, &mut h, end)?);
        return if g_moved || h_moved { g.meet(graph, &h) } else { unanswered.0.map_or(Ok(None), Err) };
    }
    let mut second_unanswered = Unanswered(unanswered.0.clone());
    let of_g = classes(edges, g, &mut unanswered)?;
    for class in &of_g[1..] {
        if let Some(c) = unanswered.note(class.meet(graph, &h))? {
            return Ok(Some(c));
        }
    }
    let Some(error) = unanswered.0 else { return Ok(None) };
    // The classes of h may be few where those of g are not, or the two may meet halfway.
    for other in &classes(edges, h, &mut second_unanswered)?[1..] {
        for class in &of_g {
            graph.circuit().budget().check()?;
            if let Some(c) = second_unanswered.note(class.meet(graph, other))? {
                return Ok(Some(c));
            }
        }
    }
    if second_unanswered.0.is_none() { Ok(None) } else { Err(error) }
}

/// The conjugacy classes of vertex groups that chains from this element reach, its own first.
fn classes<G: Conjugacy>(
    edges: &mut EdgeGroups<G>,
    g: Conjugate<G>,
    unanswered: &mut Unanswered,
) -> Result<Vec<Conjugate<G>>> {
    let graph = edges.graph;
    let mut found = vec![g];
    let mut next = 0;
    let mut over_infinite = 0;
    while next < found.len() {
        if over_infinite > MOST_CLASSES || (unanswered.0.is_some() && next >= MOST_AFTER_UNANSWERED) {
            unanswered.0.get_or_insert_with(undecided);
            break;
        }
        for end in graph.ends_at(&found[next].element) {
            let group = edges.list(end)?;
            let element = &found[next].element;
            let mut ways_in = Vec::new();
            match group {
                EdgeGroup::Finite(members) => {
                    for member in &members[1..] {
                        graph.circuit().budget().check()?;
                        ways_in.extend(unanswered.note(graph.conjugator(element, member))?);
                    }
                }
                EdgeGroup::Cyclic(u) => ways_in.extend(unanswered.note(graph.conjugate_into(element, u))?),
                EdgeGroup::Other(u) => ways_in.extend(unanswered.note(graph.conjugate_into(element, u))?),
            }
            if unanswered.0.is_some() {
                // The element may lie in the subgroup as it is.
                ways_in.push(graph.identity_beyond(end.0, end.1));
            }
            'ways: for c in ways_in {
                let mut beyond = found[next].copy();
                if !beyond.cross(graph, &c, end)? {
                    continue;
                }
                for known in &found {
                    graph.circuit().budget().check()?;
                    if unanswered.note(graph.conjugator(&known.element, &beyond.element))?.is_some() {
                        continue 'ways;
                    }
                }
                over_infinite += usize::from(!matches!(group, EdgeGroup::Finite(_)));
                found.push(beyond);
            }
        }
        next += 1;
    }
    Ok(found)
}

/// Returns a direction in which every chain ends, if the graph is a single cyclic loop and one is
/// known.
///
/// Where u^p = v^q with |p| ≠ |q|, each crossing scales an exponent by the same ratio. The classes
/// that a chain joins then form a line, and its small end stands for them all.
fn way_down<G: Conjugacy>(edges: &mut EdgeGroups<G>) -> Result<Option<End<G>>> {
    let graph = edges.graph;
    let Some(edge) = graph.only_loop() else { return Ok(None) };
    if let Some(sign) = graph.descent() {
        return Ok(Some((edge, sign)));
    }
    let mut slide = || {
        let (u, v) = (edges.generator((edge, Sign::Plus))?, edges.generator((edge, Sign::Minus))?);
        graph.double_coset(&u, &graph.identity(), &v).map(|coset| Some(coset.slide))
    };
    let Some((p, q)) = Unanswered::default().note(slide())? else { return Ok(None) };
    Ok((p.abs() != q.abs()).then(|| (edge, Sign::minus_if(p.abs() > q.abs()))))
}

/// Takes an element other than the identity across this end as often as it goes, and tells whether
/// it went at all.
fn descend<G: Conjugacy>(edges: &mut EdgeGroups<G>, g: &mut Conjugate<G>, end: End<G>) -> Result<bool> {
    let graph = edges.graph;
    let circuit = edges.graph.circuit();
    let (edge, sign) = end;
    let u = [edges.generator(end)?];
    let v = edges.generator((edge, -sign))?;
    let mut has_moved = false;
    while let Some(c) = graph.conjugate_into(&g.element, &u)?
        && g.cross(graph, &c, end)?
    {
        circuit.budget().check()?;
        if std::mem::replace(&mut has_moved, true) {
            continue;
        }
        // The element is now vⁿ, which cannot shrink more than |n| times.
        let power = graph.double_coset(&v, &g.element, &v)?;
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
