//! Subgroups by their heights under a homomorphism φ to Z.
//!
//! Euclid's algorithm on the heights leaves one generator h of least positive height, and others in the kernel
//! of φ. Their conjugates by the powers of h generate K = H ∩ ker φ. If finitely many do, and K is decided, then
//! H = K ⋊ ⟨h⟩ is decided too: g lies in it when its height is that of some hⁿ, and g h⁻ⁿ lies in K. That is so
//! for every subgroup of a polycyclic group, and for the peripheral subgroup of a knot.

use std::sync::Arc;

use num_traits::Zero;

use super::words::{OnWords, with_definitions};
use crate::group::{Quotient, unknown_index};
use crate::limits::{attempt, known, steps};
use crate::word::Witness;
use crate::{Circuit, Error, Integer, Membership, Order, Result, Subgroup, Word};

/// The conjugates are added in at most so many rounds, and one more for each generator of the group.
const SPARE_ROUNDS: usize = 8;
/// The steps for finding K, and those for each syllable of the generators.
const MOST_STEPS: u64 = 10_000_000;
const SYLLABLE_STEPS: u64 = 20_000;
/// A group with more generators than this is not abelianised in search of φ.
const MOST_RANK: usize = 64;

/// Gives the index in ker φ of the subgroup that some words generate.
pub(crate) type KernelIndex = Box<dyn Fn(&[Word]) -> Result<Order> + Send + Sync + std::panic::RefUnwindSafe>;

/// The height of each generator of the group.
pub(crate) type Rises = Vec<Integer>;

fn height(word: &Word, rises: &[Integer], circuit: &Circuit) -> Result<Integer> {
    let mut height = Integer::zero();
    for (generator, exponent) in word.syllables() {
        circuit.budget().round()?;
        height = circuit.add(&height, &circuit.multiply(exponent, known(rises.get(*generator))?)?)?;
    }
    Ok(height)
}

/// An element of H, with a word for it in the given generators.
#[derive(Clone)]
struct Member {
    word: Word,
    witness: Witness,
}

struct ByHeight {
    group: Arc<dyn OnWords>,
    generators: Vec<Word>,
    rises: Rises,
    /// The element h, and its height.
    climber: Member,
    step: Integer,
    kernel: Subgroup<Word>,
    /// A witness for each generator of K.
    witnesses: Vec<Witness>,
    kernel_index: Option<KernelIndex>,
}

/// The subgroup, if this method decides it. φ is the `preferred` homomorphism if that does not kill the
/// subgroup, and otherwise one from the abelianisation. With `preferred` may come the index in its kernel; it must
/// then be onto Z.
pub(crate) fn by_height(
    group: Arc<dyn OnWords>,
    generators: &[Word],
    preferred: Option<(Rises, Option<KernelIndex>)>,
) -> Result<Option<Subgroup<Word>>> {
    let circuit = group.exponent_circuit().clone();
    let moves = |rises: &Rises| -> Result<bool> {
        for generator in generators {
            if !height(generator, rises, &circuit)?.is_zero() {
                return Ok(true);
            }
        }
        Ok(false)
    };
    let syllables = generators.iter().map(Word::len).sum::<usize>() as u64;
    let most = MOST_STEPS.saturating_mul(circuit.budget().search().into()) + SYLLABLE_STEPS * syllables;
    let found = steps::within(most, || {
        if let Some((rises, kernel_index)) = preferred
            && moves(&rises)?
        {
            return ByHeight::new(group, generators, rises, kernel_index);
        }
        for rises in homomorphisms(&*group)? {
            if moves(&rises)? {
                return ByHeight::new(group, generators, rises, None);
            }
        }
        Ok(None)
    });
    Ok(attempt(found)?.flatten().flatten().map(|method| Subgroup::new(generators.to_vec(), method)))
}

/// A basis of the homomorphisms to Z.
fn homomorphisms(group: &dyn OnWords) -> Result<Vec<Rises>> {
    let (rank, circuit) = (group.generator_count(), group.exponent_circuit());
    if rank > MOST_RANK {
        return Ok(Vec::new());
    }
    let abelianised = Quotient::by_relators(rank, group.stated()?, circuit)?.0;
    abelianised
        .homomorphisms_to_z()
        .map(|row| row.iter().map(|rise| circuit.integer(rise)).collect())
        .collect()
}

impl ByHeight {
    fn new(
        group: Arc<dyn OnWords>,
        generators: &[Word],
        rises: Rises,
        kernel_index: Option<KernelIndex>,
    ) -> Result<Option<Self>> {
        let circuit = group.exponent_circuit();
        let (mut climber, mut step) =
            (Member { word: Word::default(), witness: Witness::default() }, Integer::zero());
        let mut kernel = Vec::new();
        for (index, word) in generators.iter().enumerate() {
            let mut other = Member { word: word.clone(), witness: Witness::letter(index, circuit)? };
            let mut rest = height(word, &rises, circuit)?;
            while !rest.is_zero() {
                circuit.budget().round()?;
                if !step.is_zero() {
                    let remainder = circuit.remainder(&rest, &step)?;
                    let times = circuit.divide(&circuit.subtract(&remainder, &rest)?, &step)?;
                    other.word = group.times_power(&other.word, &climber.word, &times)?;
                    other.witness = Witness::product(
                        [(other.witness, 1.into()), (climber.witness.clone(), times)],
                        circuit,
                    )?;
                    rest = remainder;
                }
                if !rest.is_zero() {
                    std::mem::swap(&mut other, &mut climber);
                    std::mem::swap(&mut rest, &mut step);
                }
            }
            if !group.is_trivial(&other.word)? {
                kernel.push(other);
            }
        }
        let Some((kernel, witnesses)) = close(&*group, kernel, &climber)? else { return Ok(None) };
        let generators = generators.to_vec();
        Ok(Some(Self { group, generators, rises, climber, step, kernel, witnesses, kernel_index }))
    }

    /// The n for which g h⁻ⁿ has the least height that is not negative, and whether that height is 0.
    fn climb(&self, g: &Word) -> Result<(Integer, bool)> {
        let circuit = self.group.exponent_circuit();
        let height = height(g, &self.rises, circuit)?;
        let rest = circuit.remainder(&height, &self.step)?;
        Ok((circuit.divide(&circuit.subtract(&height, &rest)?, &self.step)?, rest.is_zero()))
    }

    /// g h⁻ⁿ.
    fn lowered(&self, g: &Word, n: &Integer) -> Result<Word> {
        self.group.times_power(g, &self.climber.word, &self.group.exponent_circuit().negate(n)?)
    }

    fn witness_in_kernel(&self, g: &Word) -> Result<Option<Witness>> {
        let word = self.kernel.express(g)?;
        word.map(|word| Witness::substituted(&word, &self.witnesses, self.group.exponent_circuit()))
            .transpose()
    }
}

/// The least subgroup with these members that h normalises, and a witness for each of its generators.
fn close(
    group: &dyn OnWords,
    mut members: Vec<Member>,
    h: &Member,
) -> Result<Option<(Subgroup<Word>, Vec<Witness>)>> {
    let (circuit, mut conjugated) = (group.exponent_circuit(), 0);
    if members.is_empty() {
        members.push(Member { word: Word::default(), witness: Witness::default() });
    }
    for _ in 0..SPARE_ROUNDS + group.generator_count() {
        let words: Vec<Word> = members.iter().map(|member| member.word.clone()).collect();
        let subgroup = group.subgroup_on_words(&words)?;
        for index in std::mem::replace(&mut conjugated, words.len())..words.len() {
            for sign in [1, -1] {
                let start = if sign > 0 { h.word.clone() } else { h.word.inverse() }.then(&words[index]);
                let word = group.times_power(&start, &h.word, &(-sign).into())?;
                if !subgroup.contains(&word)? {
                    let factors = [(&h.witness, sign), (&members[index].witness, 1), (&h.witness, -sign)];
                    members.push(Member { word, witness: Witness::of(factors, circuit)? });
                }
            }
        }
        if members.len() == words.len() {
            return Ok(Some((subgroup, members.into_iter().map(|member| member.witness).collect())));
        }
    }
    Ok(None)
}

impl Membership<Word> for ByHeight {
    fn contains(&self, g: &Word) -> Result<bool> {
        let (n, fits) = self.climb(g)?;
        Ok(fits && self.kernel.contains(&self.lowered(g, &n)?)?)
    }

    fn express(&self, g: &Word) -> Result<Option<Word>> {
        let (circuit, (n, true)) = (self.group.exponent_circuit(), self.climb(g)?) else { return Ok(None) };
        let Some(start) = self.witness_in_kernel(&self.lowered(g, &n)?)? else { return Ok(None) };
        Witness::product([(start, 1.into()), (self.climber.witness.clone(), n)], circuit)?
            .word(circuit)
            .map(Some)
    }

    /// Those of K, and those that tell how h acts on K.
    fn relators(&self) -> Result<Vec<Word>> {
        let (circuit, h) = (self.group.exponent_circuit(), &self.climber);
        let mut relators = Vec::new();
        for relator in self.kernel.relators()? {
            relators.push(Witness::substituted(&relator, &self.witnesses, circuit)?.word(circuit)?);
        }
        for (word, witness) in self.kernel.generators().iter().zip(&self.witnesses) {
            let image = self.witness_in_kernel(&word.conjugated(&h.word))?;
            let image = image.ok_or(Error::Internal("a subgroup is not closed under conjugation"))?;
            let factors = [(&h.witness, 1), (witness, 1), (&h.witness, -1), (&image, -1)];
            relators.push(Witness::of(factors, circuit)?.word(circuit)?);
        }
        with_definitions(relators, &self.generators, |g| self.express(g))
    }

    fn representative(&self, g: &Word) -> Result<Word> {
        self.kernel.representative(&self.lowered(g, &self.climb(g)?.0)?)
    }

    fn index(&self) -> Result<Order> {
        let in_kernel = self.kernel_index.as_ref().ok_or_else(unknown_index)?(self.kernel.generators())?;
        in_kernel.times(&self.step.abs(), self.group.exponent_circuit())
    }
}
