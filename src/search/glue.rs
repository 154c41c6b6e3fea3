//! Putting a group together from a splitting whose parts have been found.

use std::sync::Arc;

use num_traits::ToPrimitive;

use super::splittings::Candidate;
use crate::any::{Size, Sketch, list};
use crate::groups::Free;
use crate::one_relator::{Cover, Method, Rule, WordGroup};
use crate::presentation::{Found, Problem, Reliance};
use crate::splitting::Gluing;
use crate::word::spell_out;
use crate::{
    AnyElement, AnyGroup, Circuit, GraphOfGroups, Group, HnnExtension, MatchedHnn, Result, Sign, Word,
};

/// A splitting whose match has been found to be an isomorphism.
pub(super) struct CheckedEdge {
    pub groups: Vec<AnyGroup>,
    /// The edge between the first and the last of those groups.
    pub gluing: Gluing<AnyElement>,
    /// The matched words, each in the generators of its own group.
    pub pairs: Vec<(Word, Word)>,
}

/// The group of a splitting, whose vertex groups were found like this.
pub(super) fn glue(
    problem: &Problem,
    splitting: &Candidate,
    edge: CheckedEdge,
    vertices: &[Found],
    circuit: &Circuit,
) -> Result<Found> {
    let CheckedEdge { groups, mut gluing, pairs } = edge;
    let names = &problem.names;
    let letter = splitting.stable_letter.map(|letter| &*names[letter]);
    if letter.is_some() {
        gluing = gluing.into_loop(&groups[0])?;
    }
    let ratio = gluing.ratio().and_then(|ratio| ratio.to_i64()).map(i64::unsigned_abs);
    let extends_free_group = letter.is_some() && groups[0].relators()?.is_empty();
    let cover = if extends_free_group { cover(&groups[0], &gluing, &pairs)? } else { None };
    let size = if letter.is_some() { Size::Infinite } else { size_of_amalgam(vertices, &gluing)? };
    let mut group = fundamental_group(groups, letter, gluing, pairs)?;
    let kind = match &cover {
        Some(cover) if cover.is_free_by_cyclic() => "free-by-cyclic group",
        Some(_) => "ascending extension of a free group",
        None if letter.is_some() => "HNN extension",
        None => "amalgam",
    };
    let is_compressed = cover.is_some();
    if let Some(cover) = cover {
        let free = Free::new(names.len(), circuit.clone())?;
        group = AnyGroup::part(WordGroup {
            free,
            cover: Some(Arc::new(cover)),
            method: Method::Splitting(group),
        })?;
    }

    // A shared generator is read in the first factor.
    let places: Vec<usize> =
        splitting.vertices.iter().flatten().copied().chain(splitting.stable_letter).collect();
    let group = group.on_permuted_generators(names, places)?;

    let mut found = Found::new(group, kind, size, names, circuit);
    found.ratio = ratio.filter(|ratio| (2..=Circuit::MAX_BASE).contains(ratio));
    found.account.steps[0].text = describe(problem, splitting, kind);
    (found.reliance, found.is_compressed) = (Reliance::Split, is_compressed);
    let mut sketch = Sketch::default();
    let mut ends = Vec::new();
    for (index, vertex) in vertices.iter().enumerate() {
        found.include(vertex);
        // The subgroups of such a vertex group are decided on words that are written out.
        if vertex.is_compressed {
            found.reliance = Reliance::General;
        }
        // The edge is drawn at a vertex inside this one, if one of those holds it.
        let own = &vertex.account.sketch;
        let holders = [
            own.holder(splitting.pairs.iter().map(|pair| &pair.0), names),
            own.holder(splitting.pairs.iter().map(|pair| &pair.1), names),
        ];
        let wanted = if letter.is_some() { &holders[..] } else { &holders[index..=index] };
        let is_inside = wanted.iter().all(Option::is_some);
        let first = sketch.include(if is_inside {
            own.clone()
        } else {
            Sketch::vertex(&vertex.group.definition().names, vertex.kind())
        });
        ends.extend(wanted.iter().map(|holder| first + holder.filter(|_| is_inside).unwrap_or(0)));
    }
    sketch.join([ends[0], ends[1]], letter, splitting.pairs.clone(), names);
    found.account.sketch = sketch;
    Ok(found)
}

/// An amalgam is infinite, unless its edge group is the whole of one factor. Then it is the other factor.
fn size_of_amalgam(factors: &[Found], gluing: &Gluing<AnyElement>) -> Result<Size> {
    let sizes = [&factors[0].account.size, &factors[1].account.size];
    if sizes.contains(&&Size::Infinite) {
        return Ok(Size::Infinite);
    }
    'sides: for (side, edge_group) in [&gluing.inner, &gluing.outer].into_iter().enumerate() {
        let factor = &factors[side].group;
        for generator in 0..factor.rank() {
            if !edge_group.contains(&factor.generator(generator)?)? {
                continue 'sides;
            }
        }
        return Ok(sizes[1 - side].clone());
    }
    Ok(Size::Infinite)
}

/// The group of one edge between the first and the last of these groups.
fn fundamental_group(
    groups: Vec<AnyGroup>,
    letter: Option<&str>,
    gluing: Gluing<AnyElement>,
    pairs: Vec<(Word, Word)>,
) -> Result<AnyGroup> {
    if let Some(letter) = letter {
        return AnyGroup::part(
            HnnExtension::new(MatchedHnn::glued(groups[0].clone(), letter, pairs, gluing)).0,
        );
    }
    let mut graph = GraphOfGroups::builder();
    let [first, second] = [0, 1].map(|side| graph.vertex(groups[side].clone()));
    graph.glue(None, first, second, Some(gluing), pairs)?;
    AnyGroup::part(graph.build()?.0)
}

fn describe(problem: &Problem, splitting: &Candidate, kind: &str) -> String {
    let show = |word: &Word| problem.show(word);
    match splitting.stable_letter.map(|letter| &problem.names[letter]) {
        Some(s) => {
            let relations: Vec<String> =
                splitting.pairs.iter().map(|(u, v)| format!("{} to {}", show(u), show(v))).collect();
            format!("{kind} in which {s} conjugates {}, of", list(&relations))
        }
        None => {
            let relation =
                |(u, v): &(Word, Word)| if u == v { show(u) } else { format!("{} = {}", show(u), show(v)) };
            format!(
                "{kind} along {}, of",
                splitting.pairs.iter().map(relation).collect::<Vec<_>>().join(", ")
            )
        }
    }
}

/// The cover of an HNN extension of a free group, on its generators and then the stable letter, if
/// one of the edge subgroups is the whole of it.
fn cover(free: &AnyGroup, gluing: &Gluing<AnyElement>, pairs: &[(Word, Word)]) -> Result<Option<Cover>> {
    /// An image with more letters than this gives no rule.
    const MOST_LETTERS: usize = 1 << 20;
    let stable = free.rank();
    let circuit = free.circuit();
    // If s^±1 x s^∓1 = w for every generator x, then x = s^∓1 w s^±1.
    let rules = |sign: Sign| -> Result<Option<Vec<Word>>> {
        let images: Vec<Word> =
            pairs.iter().map(|(u, v)| if sign == Sign::Plus { v } else { u }.clone()).collect();
        let letter = Word::from([(stable, sign.into())]);
        let mut rules = Vec::new();
        for generator in 0..stable {
            let Some(word) = gluing.end(sign).express(&free.generator(generator)?)? else { return Ok(None) };
            rules.push(letter.inverse().then(&word.substitute(&images, circuit)?).then(&letter));
        }
        Ok(Some(rules).filter(|rules| rules.iter().all(|rule| rule.letter_count() <= MOST_LETTERS)))
    };
    let (rise, down, up) = match (rules(Sign::Plus)?, rules(Sign::Minus)?) {
        (Some(down), up) => (1, down, up),
        (None, Some(down)) => (-1, down, None),
        (None, None) => return Ok(None),
    };
    // An extension that only permutes the letters distorts nothing, and takes towers as it is.
    if down.iter().all(|rule| rule.letter_count() == 3) {
        return Ok(None);
    }
    let rule =
        |x: usize| Some(Rule { down: spell_out(&down[x]), up: up.as_ref().map(|up| spell_out(&up[x])) });
    let rises = [vec![0; stable], vec![rise]].concat();
    let rules = (0..stable).map(rule).chain([None]).collect();
    Ok(Some(Cover { rises, rules, width: 1, circuit: circuit.clone() }))
}
