//! A second solver for the Baumslag group and for Higman's group, to compare the library with.
//!
//! It rewrites plain words with big integers as exponents, and shares no code with the library. It
//! rescans the whole word after each step, and gives up where a power of q would be long.

use britton::{AnyGroup, Group, Parse, Spell};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::common::{Random, group};

/// Generators by index, with their exponents.
type Word = Vec<(usize, BigInt)>;

/// The numbers have outgrown this solver.
struct TooLarge;

const HIGHEST: i64 = 3000;

fn letter(generator: usize, exponent: i64) -> Word {
    vec![(generator, exponent.into())]
}

fn inverse(word: &Word) -> Word {
    word.iter().rev().map(|(generator, exponent)| (*generator, -exponent)).collect()
}

fn conjugate(word: Word, by: Word) -> Word {
    let back = inverse(&by);
    [by, word, back].concat()
}

/// The element a^(numerator / q^depth) t^height of BS(1,q), where t a t⁻¹ = a^q.
struct Affine {
    q: BigInt,
    numerator: BigInt,
    depth: i64,
    height: i64,
}

impl Affine {
    /// The value of a word in which `a` is the index of a, and any other index is t.
    fn of(word: &[(usize, BigInt)], a: usize, q: u32) -> Result<Self, TooLarge> {
        let mut g = Self { q: q.into(), numerator: BigInt::ZERO, depth: 0, height: 0 };
        for (generator, exponent) in word {
            if *generator == a {
                g.numerator += exponent * g.q.pow((g.depth + g.height) as u32);
                continue;
            }
            g.height = (exponent + g.height).to_i64().filter(|h| h.abs() <= HIGHEST).ok_or(TooLarge)?;
            if g.depth < -g.height {
                g.numerator *= g.q.pow((-g.height - g.depth) as u32);
                g.depth = -g.height;
            }
        }
        Ok(g)
    }

    fn numerator_over(&self, exponent: i64) -> Option<BigInt> {
        let divisor = self.q.pow(exponent as u32);
        (&self.numerator % &divisor).is_zero().then(|| &self.numerator / divisor)
    }

    /// The integer n for which this is aⁿ t^height.
    fn a_before_t(&self) -> Option<BigInt> {
        self.numerator_over(self.depth)
    }

    /// The integer n for which this is t^height aⁿ.
    fn a_after_t(&self) -> Option<BigInt> {
        self.numerator_over(self.depth + self.height)
    }

    fn as_power_of_a(&self) -> Option<BigInt> {
        self.a_before_t().filter(|_| self.height == 0)
    }

    fn as_power_of_t(&self) -> Option<BigInt> {
        self.numerator.is_zero().then(|| self.height.into())
    }
}

trait Solver {
    fn is_trivial(&mut self, word: &Word) -> Result<bool, TooLarge>;

    /// How often a subword other than 1 has crossed to another vertex group.
    fn pinches(&self) -> usize;

    /// A word that is often, but not always, a power of this generator.
    fn near_power(&self, generator: usize, depth: usize, random: &mut Random) -> Word;
}

const A: usize = 0;
const B: usize = 1;
const T: usize = 2;

struct Baumslag {
    q: u32,
    pinches: usize,
}

impl Solver for Baumslag {
    /// Replaces b aⁿ b⁻¹ by tⁿ and b⁻¹ tⁿ b by aⁿ, as long as there is one. Then Britton's lemma decides.
    fn is_trivial(&mut self, word: &Word) -> Result<bool, TooLarge> {
        let mut spelled = Word::new();
        for (generator, exponent) in word {
            if *generator == B {
                let count = exponent.magnitude().to_usize().ok_or(TooLarge)?;
                spelled.extend(vec![(B, exponent.signum()); count]);
            } else {
                spelled.push((*generator, exponent.clone()));
            }
        }
        let mut word = spelled;
        'rescan: loop {
            let stable: Vec<usize> = (0..word.len()).filter(|&at| word[at].0 == B).collect();
            if stable.is_empty() {
                return Ok(Affine::of(&word, A, self.q)?.as_power_of_t() == Some(BigInt::ZERO));
            }
            for pair in stable.windows(2).filter(|pair| word[pair[0]].1 != word[pair[1]].1) {
                let between = Affine::of(&word[pair[0] + 1..pair[1]], A, self.q)?;
                let image = if word[pair[0]].1.is_positive() {
                    between.as_power_of_a().map(|n| (T, n))
                } else {
                    between.as_power_of_t().map(|n| (A, n))
                };
                if let Some(image) = image {
                    self.pinches += usize::from(!image.1.is_zero());
                    word.splice(pair[0]..=pair[1], [image]);
                    continue 'rescan;
                }
            }
            return Ok(false);
        }
    }

    fn pinches(&self) -> usize {
        self.pinches
    }

    fn near_power(&self, generator: usize, depth: usize, random: &mut Random) -> Word {
        if depth == 0 || generator == B {
            return letter(generator, *random.pick(&[1, 1, 1, 2, 3, -1, -2]));
        }
        let (choice, mut part) = (random.below(4), |of| self.near_power(of, depth - 1, random));
        match (generator, choice) {
            (_, 0) => [part(generator), part(generator)].concat(),
            (T, _) => conjugate(part(A), letter(B, 1)),
            (_, 1) => conjugate(part(T), letter(B, -1)),
            _ => conjugate(part(A), part(T)),
        }
    }
}

/// A subword that lies in one factor of an amalgam, and which factor that is.
type Block = (bool, Word);

/// Reduces a word of an amalgam: while there are several blocks, one that lies in the common subgroup
/// moves to the other factor. `in_common` writes such a block in the generators of that subgroup.
fn reduce_blocks(
    word: &Word,
    factor_of: impl Fn(usize) -> bool,
    mut in_common: impl FnMut(&Block) -> Result<Option<Word>, TooLarge>,
) -> Result<Vec<Block>, TooLarge> {
    let mut blocks: Vec<Block> = word.iter().map(|s| (factor_of(s.0), vec![s.clone()])).collect();
    'rescan: loop {
        let runs = blocks.chunk_by(|left, right| left.0 == right.0);
        blocks = runs.map(|run| (run[0].0, run.iter().flat_map(|block| block.1.clone()).collect())).collect();
        if blocks.len() > 1 {
            for block in &mut blocks {
                if let Some(common) = in_common(block)? {
                    *block = (!block.0, common);
                    continue 'rescan;
                }
            }
        }
        return Ok(blocks);
    }
}

/// Higman's group is the amalgam of ⟨a1, a2, a3⟩ and ⟨a3, a4, a1⟩ over the free group ⟨a1, a3⟩. Each
/// half ⟨x, y, z⟩ is the amalgam of two copies ⟨x, y⟩ and ⟨y, z⟩ of BS(1,q) over ⟨y⟩.
struct Higman {
    q: u32,
    pinches: usize,
}

impl Higman {
    /// A word of the half with the middle generator y, as a reduced word in x and z, if it is one.
    fn in_free_group(&self, word: &Word, y: usize) -> Result<Option<Word>, TooLarge> {
        let (x, z) = (y - 1, (y + 1) % 4);
        let value = |upper: bool, word: &Word| Affine::of(word, if upper { y } else { x }, self.q);
        let as_power_of_y = |(upper, word): &Block| {
            let g = value(*upper, word)?;
            Ok(if *upper { g.as_power_of_a() } else { g.as_power_of_t() }.map(|n| vec![(y, n)]))
        };
        // Each block must be a power of x or z times a power of y, which is carried into the next.
        let (mut free, mut carry) = (Word::new(), BigInt::ZERO);
        for (upper, block) in reduce_blocks(word, |generator| generator == z, as_power_of_y)? {
            let g = value(upper, &[vec![(y, carry)], block].concat())?;
            let Some(n) = (if upper { g.a_after_t() } else { g.a_before_t() }) else { return Ok(None) };
            let (syllable, rest) = if upper { ((z, g.height.into()), n) } else { ((x, n), g.height.into()) };
            free.push(syllable);
            carry = rest;
        }
        free.retain(|syllable| !syllable.1.is_zero());
        Ok(carry.is_zero().then_some(free))
    }
}

impl Solver for Higman {
    fn is_trivial(&mut self, word: &Word) -> Result<bool, TooLarge> {
        let middle = |second_half: bool| if second_half { 3 } else { 1 };
        let mut pinches = 0;
        let in_common = |(half, word): &Block| {
            let free = self.in_free_group(word, middle(*half))?;
            let has_middle = word.iter().any(|syllable| syllable.0 == middle(*half));
            pinches += usize::from(has_middle && free.as_ref().is_some_and(|free| !free.is_empty()));
            Ok(free)
        };
        let blocks = reduce_blocks(word, |generator| generator == 3, in_common)?;
        self.pinches += pinches;
        Ok(match &blocks[..] {
            [] => true,
            [(half, word)] => self.in_free_group(word, middle(*half))? == Some(Word::new()),
            _ => false,
        })
    }

    fn pinches(&self) -> usize {
        self.pinches
    }

    fn near_power(&self, generator: usize, depth: usize, random: &mut Random) -> Word {
        if depth == 0 {
            return letter(generator, *random.pick(&[1, 1, 1, 2, 3, -1, -2]));
        }
        let (choice, mut part) = (random.below(3), |of| self.near_power(of, depth - 1, random));
        match choice {
            0 => [part(generator), part(generator)].concat(),
            _ => conjugate(part(generator), part((generator + 1) % 4)),
        }
    }
}

/// A product of near powers, or a commutator of two, which is trivial if both really are powers.
fn pinching_word(solver: &impl Solver, generators: usize, random: &mut Random) -> Word {
    let mut word = Word::new();
    for _ in 0..1 + random.below(3) {
        let (generator, depth) = (random.below(generators), random.below(4));
        let first = solver.near_power(generator, depth, random);
        if random.below(3) == 0 {
            word.extend(first);
            continue;
        }
        let second = solver.near_power(generator, depth, random);
        let commutator = [conjugate(second.clone(), first), inverse(&second)].concat();
        word.extend(conjugate(commutator, letter(random.below(generators), random.sign())));
    }
    if random.below(4) == 0 {
        // Two neighbours change places, which spoils a pinch and keeps all exponent sums.
        let (place, length) = (random.below(word.len()), word.len());
        word.swap(place, (place + 1) % length);
    }
    let turn = random.below(word.len());
    word.rotate_left(turn);
    word
}

/// Compares the verdicts, and checks that the library's reduced word is the same element.
fn compare(group: &AnyGroup, names: &[&str], mut solver: impl Solver) {
    let (mut random, mut verdicts, mut reductions) = (Random::new(7), [0, 0], 0);
    let generators = group.generators();
    for _ in 0..1000 {
        let word = pinching_word(&solver, names.len(), &mut random);
        let text: String =
            word.iter().map(|(generator, n)| format!("{}^({n}) ", names[*generator])).collect();
        let Ok(trivial) = solver.is_trivial(&word) else { continue };
        let element = group.parse(&text).unwrap();
        assert_eq!(group.is_identity(&element), Ok(trivial), "{text}");
        verdicts[usize::from(trivial)] += 1;

        let mut reduced = Word::new();
        for (generator, exponent) in group.word(&element).unwrap().syllables() {
            let generator = names.iter().position(|name| *name == generators[*generator]).unwrap();
            reduced.push((generator, exponent.try_into().unwrap()));
        }
        if let Ok(same) = solver.is_trivial(&[word, inverse(&reduced)].concat()) {
            assert!(same, "{text} is not {reduced:?}");
            reductions += 1;
        }
    }
    let tally = (verdicts, reductions, solver.pinches());
    assert!(
        verdicts[0] > 300 && verdicts[1] > 150 && reductions > 700 && solver.pinches() > 2000,
        "{tally:?}"
    );
}

#[test]
fn the_baumslag_groups_agree_with_plain_rewriting() {
    for q in [2, 3] {
        compare(&group(&format!("baumslag(1,{q})")), &["a", "b", "t"], Baumslag { q, pinches: 0 });
    }
}

#[test]
fn higmans_groups_agree_with_plain_rewriting() {
    for q in [2, 3] {
        compare(&group(&format!("higman(4,{q})")), &["a1", "a2", "a3", "a4"], Higman { q, pinches: 0 });
    }
}
