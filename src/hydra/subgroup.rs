//! Members of H_k as words in its free generators h_i = a_i t, and the subgroups of H_k.

use num_traits::Zero;

use super::base::u_power;
use super::cosets::{highest_level, letter_count, pieces};
use super::states::State;
use super::{HydraBase, T};
use crate::group::OnWords;
use crate::groups::Free;
use crate::word::Syllable;
use crate::{AnyElement, Error, Group, Integer, Membership, Order, Result, Sign, Spell, Subgroup, Word};

/// A witness is given up where a state has more bits than this.
const MOST_STATE_BITS: u64 = 4096;

impl HydraBase {
    /// Writes a reduced word that lies in H in the h_i, where h_i has the index i − 1.
    ///
    /// At the state n, t⁻ⁿ a_i = h_i t⁻¹ u_iⁿ. So each letter of the highest level gives one h_i, and each piece
    /// between them, with these factors at its ends, is a member of a lower level. That is about as long as the
    /// states are large.
    fn witness(&self, word: &Word) -> Result<Word> {
        let (circuit, level) = (self.circuit(), highest_level(word.syllables()));
        if level <= 1 {
            return Ok(Word::new([(0, word.exponent_sum(1, circuit)?)]));
        }
        let runs = word.syllables().iter().filter(|run| run.0 == level);
        let letters = runs.map(letter_count).fold(0, u64::saturating_add).try_into().unwrap_or(usize::MAX);
        let _held = circuit.budget().hold(letters.saturating_mul(2 * size_of::<Syllable>()))?;

        // All the states are found first, since one that is too large ends the work.
        let (mut state, mut states) = (State::zero(circuit), vec![Integer::zero()]);
        for piece in pieces(level, word.syllables()) {
            if !self.pass(level, &mut state, &piece)? {
                return Err(Error::Internal("a member of a hydra subgroup leaves its cosets"));
            }
            let n = state.as_plain().filter(|n| n.bits() <= MOST_STATE_BITS);
            states.push(circuit.integer(n.ok_or_else(|| self.too_long(MOST_STATE_BITS))?)?);
        }

        let from_home = |n: &Integer, is_beyond_letter: bool| match is_beyond_letter {
            true => u_power(level, n, circuit).map(|power| Word::from([(T, -1)]).then(&power)),
            false => Ok(Word::new([(T, -n)])),
        };
        let mut witness = Word::default();
        for (piece, ends) in pieces(level, word.syllables()).zip(states.windows(2)) {
            let mut member = from_home(&ends[0], piece.before == Some(Sign::Plus))?;
            member.extend(piece.word.iter().cloned());
            member.append(from_home(&ends[1], piece.after == Some(Sign::Minus))?.inverse());
            let _held = circuit.budget().hold(witness.bytes() + 2 * member.bytes())?;
            witness.append(self.witness(&self.reduced(&member)?)?);
            witness.push(level - 1, piece.after.map_or(0, i64::from));
        }
        Ok(witness)
    }

    /// Returns the witness of an element, if it lies in H.
    fn in_free_generators(&self, g: &AnyElement) -> Result<Option<Word>> {
        let word = self.extensions.word(g)?;
        self.leads_home(&word)?.then(|| self.witness(&word)).transpose()
    }

    /// Returns the subgroup that these elements generate, if it is not cyclic and they are members of H with
    /// witnesses that can be written out.
    pub(super) fn inside_hydra_subgroup(
        &self,
        generators: &[AnyElement],
    ) -> Result<Option<Subgroup<AnyElement>>> {
        if generators.len() < 2 {
            return Ok(None);
        }
        let witnesses = match generators.iter().map(|g| self.in_free_generators(g)).collect() {
            Err(error) if Error::is_too_large(&error) => None,
            witnesses => witnesses?,
        };
        let Some(witnesses): Option<Vec<Word>> = witnesses else { return Ok(None) };
        let in_free_group = Free::new(self.k, self.circuit().clone())?.subgroup_on_words(&witnesses)?;
        let mut whole_levels = 0;
        while whole_levels < self.k && in_free_group.contains(&Word::letter(whole_levels))? {
            whole_levels += 1;
        }
        let method = InsideHydra { group: self.clone(), in_free_group, whole_levels };
        Ok(Some(Subgroup::new(generators.to_vec(), method)))
    }
}

/// A subgroup of H_k.
struct InsideHydra {
    group: HydraBase,
    /// The same subgroup, in the free group on the h_i.
    in_free_group: Subgroup<Word>,
    /// The largest j for which it contains H_j. Below that level, membership needs no witness.
    whole_levels: usize,
}

impl Membership<AnyElement> for InsideHydra {
    fn contains(&self, g: &AnyElement) -> Result<bool> {
        let word = self.group.extensions.word(g)?;
        let level = highest_level(word.syllables());
        // A member has the same highest level as its witness.
        Ok(self.group.leads_home(&word)?
            && (level <= self.whole_levels || self.in_free_group.contains(&self.group.witness(&word)?)?))
    }

    fn express(&self, g: &AnyElement) -> Result<Option<Word>> {
        self.group.in_free_generators(g)?.map_or(Ok(None), |witness| self.in_free_group.express(&witness))
    }

    fn relators(&self) -> Result<Vec<Word>> {
        self.in_free_group.relators()
    }

    fn representative(&self, _: &AnyElement) -> Result<AnyElement> {
        Err(super::base::no_normal_forms())
    }

    fn index(&self) -> Result<Order> {
        Ok(Order::Infinite)
    }
}
