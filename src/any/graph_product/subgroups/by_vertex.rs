//! Subgroups whose generators are single pieces. Such a subgroup is the graph product of its parts in the vertex
//! groups, and an element lies in it when each of its pieces does.

use super::super::GraphProduct;
use super::super::piles::{End, Piles};
use super::index_by_vertex;
use crate::{AnyElement, Group, Membership, Order, Result, Subgroup, Subgroups, Word};

struct ByVertex {
    group: GraphProduct,
    /// The part at each vertex, unless it is trivial.
    parts: Vec<Option<Part>>,
    /// The generators that are the identity.
    trivial: Vec<usize>,
}

struct Part {
    subgroup: Subgroup<AnyElement>,
    /// Which generators of the whole subgroup its own are.
    letters: Vec<usize>,
}

pub(super) fn subgroup(group: &GraphProduct, generators: Vec<Piles>) -> Result<Subgroup<Piles>> {
    let mut parts = Vec::new();
    for (v, vertex) in group.vertices().iter().enumerate() {
        let (mut elements, mut letters) = (Vec::new(), Vec::new());
        for (letter, g) in generators.iter().enumerate().filter(|(_, g)| g.count(v) > 0) {
            elements.extend(group.take_element(&mut g.clone(), End::Back, v)?);
            letters.push(letter);
        }
        parts.push(match elements[..] {
            [] => None,
            _ => Some(Part { subgroup: vertex.group.subgroup(&elements)?.decided()?, letters }),
        });
    }
    let trivial = (0..generators.len()).filter(|&letter| generators[letter].len() == 0).collect();
    Ok(Subgroup::new(generators, ByVertex { group: group.clone(), parts, trivial }))
}

impl ByVertex {
    /// Hands each piece of g to `visit` with the part at its vertex, and tells whether all were accepted.
    fn all_pieces(
        &self,
        g: &Piles,
        mut visit: impl FnMut(&Part, AnyElement) -> Result<bool>,
    ) -> Result<bool> {
        let g = self.group.closed(g)?;
        if self.parts.iter().enumerate().any(|(v, part)| part.is_none() && g.count(v) > 0) {
            return Ok(false);
        }
        for (v, piece) in self.group.in_order(&g)? {
            if let Some(part) = &self.parts[v]
                && !visit(part, self.group.vertices()[v].element(piece.clone())?)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn parts(&self) -> impl Iterator<Item = (usize, &Part)> {
        self.parts.iter().enumerate().filter_map(|(v, part)| Some((v, part.as_ref()?)))
    }
}

impl Membership<Piles> for ByVertex {
    fn contains(&self, g: &Piles) -> Result<bool> {
        self.all_pieces(g, |part, element| part.subgroup.contains(&element))
    }

    fn express(&self, g: &Piles) -> Result<Option<Word>> {
        let mut word = Word::default();
        let is_member = self.all_pieces(g, |part, element| {
            let Some(own) = part.subgroup.express(&element)? else { return Ok(false) };
            word.append(own.renamed(|x| part.letters[x]));
            self.group.circuit().budget().admit_copy(word.bytes()).map(|()| true)
        })?;
        Ok(is_member.then_some(word))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        let mut relators: Vec<Word> = self.trivial.iter().copied().map(Word::letter).collect();
        let mut letters = Vec::new();
        for (v, part) in self.parts() {
            relators
                .extend(part.subgroup.relators()?.into_iter().map(|own| own.renamed(|x| part.letters[x])));
            letters.extend(part.letters.iter().map(|&letter| (letter, v)));
        }
        self.group.add_commutators(&mut relators, letters).map(|()| relators)
    }

    /// Each piece that is exposed at the back gives way to the representative of its coset. Where that is the
    /// identity, further pieces are exposed.
    fn representative(&self, g: &Piles) -> Result<Piles> {
        let (group, mut chosen) = (&self.group, self.group.copy(g)?);
        let (mut last, mut before) = (Vec::new(), usize::MAX);
        while std::mem::replace(&mut before, chosen.len()) > chosen.len() {
            for (v, part) in self.parts() {
                // A representative is put aside, so that it is found only once. It still covers what lies below.
                if last.iter().all(|&(u, _)| u != v && group.commute(u, v))
                    && let Some(element) = group.take_element(&mut chosen, End::Back, v)?
                {
                    let piece = group.vertices()[v].piece(part.subgroup.representative(&element)?)?;
                    last.extend(piece.map(|piece| (v, piece)));
                }
            }
        }
        last.into_iter().try_for_each(|(v, piece)| group.put_piece(&mut chosen, End::Back, v, piece))?;
        Ok(chosen)
    }

    fn index(&self) -> Result<Order> {
        index_by_vertex(&self.group, |v| self.parts[v].as_ref().map(|part| part.subgroup.index()))
    }
}
